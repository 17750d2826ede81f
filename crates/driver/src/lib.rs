#![doc = include_str!("../README.md")]

mod answer;
#[cfg(feature = "cli")]
pub mod cli;
mod explain;
mod features;
#[cfg(feature = "quantifiers")]
mod ground;
mod judge;
mod one_shot;
mod options;
mod race;
mod script;
mod self_check;
mod session;
mod solver;
mod strategy;
mod value;

#[doc = include_str!("../TUTORIAL.md")]
#[doc = concat!("```no_run\n", include_str!("../examples/partial_order.rs"), "```")]
#[cfg(feature = "cli")]
pub mod tutorial {}

pub use answer::{Answer, Error, Unknown};
pub use explain::{Explanation, Reason, Step};
pub use igitur_budget::{Budget, Interrupt, Limits, Stop};
#[cfg(feature = "arithmetic")]
pub use igitur_lia_fmsimplex::IntegerStrategy;
pub use igitur_numbers::{BigInt, BigRational};
#[cfg(feature = "quantifiers")]
pub use igitur_quantifiers::Triggers;
#[cfg(feature = "quantifiers")]
pub use igitur_saturation::Analysis;
pub use igitur_terms::{Expr, Model, Op, Sort, Symbol, Term, Terms};
pub use igitur_theory::Report;
pub use options::Options;
pub use script::run_script;
pub use solver::Solver;
pub use value::Value;
pub use {igitur_numbers as numbers, igitur_terms as terms, igitur_theory as theory};
