//! Igitur, an SMT solver for proving programs correct.
//!
//! ```
//! use igitur::{Answer, Op, Solver, Sort};
//!
//! let mut solver = Solver::default();
//! let terms = solver.terms();
//! let (x, three, twelve) = (terms.constant("x", Sort::INT), terms.int(3), terms.int(12));
//! let triple = terms.checked(Op::Mul, &[three, x])?;
//! let equation = terms.checked(Op::Eq, &[triple, twelve])?;
//! solver.assert(equation)?;
//! assert_eq!(solver.check(), Answer::Sat);
//! assert_eq!(solver.value(x)?, solver.terms().int(4));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`run_script`] interprets SMT-LIB text, as the `solver` binary does.

mod answer;
mod features;
mod ground;
mod judge;
mod one_shot;
mod options;
mod script;
mod session;
mod solver;
mod strategy;

pub use answer::{Answer, Error, Unknown};
pub use igitur_budget::{Budget, Interrupt, Limits, Stop};
#[cfg(feature = "arithmetic")]
pub use igitur_lia_fmsimplex::IntegerStrategy;
#[cfg(feature = "quantifiers")]
pub use igitur_quantifiers::Triggers;
pub use igitur_terms::{Model, Op, Sort, Symbol, Term, Terms};
pub use igitur_theory::Report;
pub use options::Options;
pub use script::{run_script, statistics};
pub use solver::Solver;
