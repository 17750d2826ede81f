//! Dense tables keyed by terms.

use std::ops::{Index, IndexMut};

use crate::Term;

/// A vector indexed by terms, in which every term that was never written has the default entry.
#[derive(Clone, Debug, Default)]
pub struct TermTable<T> {
    entries: Vec<T>,
    vacant: T,
}

impl<T> Index<Term> for TermTable<T> {
    type Output = T;
    #[inline]
    fn index(&self, term: Term) -> &T {
        self.entries.get(term.index()).unwrap_or(&self.vacant)
    }
}

impl<T: Default> IndexMut<Term> for TermTable<T> {
    #[inline]
    fn index_mut(&mut self, term: Term) -> &mut T {
        if term.index() >= self.entries.len() {
            self.entries.resize_with(term.index() + 1, T::default);
        }
        &mut self.entries[term.index()]
    }
}
