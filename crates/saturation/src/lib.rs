#![doc = include_str!("../README.md")]

mod analysis;
mod calculus;
mod prover;
mod theory;

pub use analysis::{Analysis, Obstacle, Verdict, analyze};
pub use prover::{ImpliedEqualities, Lemma, Outcome, Prover};
pub use theory::Saturation;
