#![doc = include_str!("../README.md")]

mod black_box;
mod canonizer;
mod cardinality;
mod claims;
mod classes;
mod combination;
mod conflict;
mod error;
mod exchange;
mod explain;
mod functions;
mod graph;
mod literal;
mod minimize;
mod procedure;
mod purify;
mod shostak;
mod sizes;
mod split;

pub use black_box::BlackBox;
pub use canonizer::UnionCanonizer;
pub use combination::Combination;
pub use conflict::{Answer, QuasiConflict, Refutation, SizeCase};
pub use error::Error;
pub use graph::{Edge, ExplanationGraph, Premise, Source};
pub use literal::Literal;
pub use procedure::{Canonizer, Deduction, Finding, Procedure, Reasons};
pub use shostak::ShostakProcedure;
pub use sizes::Sizes;
