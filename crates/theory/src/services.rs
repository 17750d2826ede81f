//! What a running theory may offer to the others. A [`Context`](crate::Context) lends it for one call.

use igitur_numbers::Delta;
use igitur_terms::{Op, Term, Terms};

use crate::Graph;

/// Finds terms modulo the graph's equalities.
pub trait Congruence {
    /// A term of the graph that applies `op` to arguments equal to `args`, which are in the graph.
    fn find(&self, terms: &Terms, graph: &Graph, op: Op, args: &[Term]) -> Option<Term>;
}

/// The candidate model of arithmetic.
pub trait Arithmetic {
    /// The value of a linear combination of terms of the graph.
    fn value(&self, terms: &Terms, term: Term) -> Option<Delta>;
}
