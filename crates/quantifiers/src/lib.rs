//! Quantifier instantiation.
//!
//! To the engine a quantifier is an atom. When it is false, [`Quantifiers`] gives it a witness. When it is true, it
//! is cut into *axioms*, each with triggers; matches of the triggers against the relevant terms wait in a queue, and
//! each final check turns the cheapest into instances. When no match is left, ground terms are enumerated.
//!
//! [`prepare`] holds what is better done once, before the search.

mod axiom;
mod config;
mod enumerate;
mod ground;
mod index;
mod matching;
pub mod prepare;
mod profile;
mod program;
mod queue;
mod rearrange;
mod theory;
mod triggers;

pub use config::{Config, Triggers};
pub use theory::Quantifiers;
