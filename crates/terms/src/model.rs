//! Models: a meaning for every symbol.

use rustc_hash::FxHashMap;

use crate::{Args, Op, Sort, Term, TermMap};

/// A total interpretation. What it does not define has its sort's [default](crate::Terms::default_value).
///
/// An uninterpreted sort has infinitely many [elements](Op::Element), unless the model [closes](Model::close) it.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) points: FxHashMap<(Op, Args), Term>,
    /// For each operator with arguments, those at which it is defined, in the order of definition.
    domains: FxHashMap<Op, Vec<Args>>,
    universes: FxHashMap<Sort, u32>,
    pub(crate) cache: TermMap<Term>,
}

impl Model {
    /// Gives `op` the value `value` at the values `args`, unless it has one there. Terms that were evaluated before
    /// are not evaluated again: see [`Model::forget_evaluations`].
    pub fn define(&mut self, op: Op, args: &[Term], value: Term) {
        self.points.entry((op, args.into())).or_insert_with(|| {
            if !args.is_empty() {
                self.domains.entry(op).or_default().push(args.into());
            }
            value
        });
    }

    /// Gives the constant `op` a value, whether or not it has one.
    pub fn redefine(&mut self, op: Op, value: Term) {
        self.points.insert((op, Args::new()), value);
    }

    /// The value that `op` was given at the values `args`.
    pub fn value_at(&self, op: Op, args: &[Term]) -> Option<Term> {
        self.points.get(&(op, args.into())).copied()
    }

    /// Empties the cache of values that evaluation keeps.
    pub fn forget_evaluations(&mut self) {
        self.cache.clear();
    }

    /// Says that an uninterpreted sort has just the elements below `size`.
    pub fn close(&mut self, sort: Sort, size: u32) {
        self.universes.insert(sort, size);
    }

    /// The size of an uninterpreted sort, if the model keeps it finite.
    pub fn universe(&self, sort: Sort) -> Option<u32> {
        self.universes.get(&sort).copied()
    }

    /// The arguments at which an operator is defined, each with its value there.
    pub fn table(&self, op: Op) -> impl Iterator<Item = (&[Term], Term)> {
        self.domains.get(&op).into_iter().flatten().map(move |args| (&args[..], self.points[&(op, args.clone())]))
    }
}
