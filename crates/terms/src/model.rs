//! Models: a meaning for every symbol.

use rustc_hash::FxHashMap;

use crate::cardinality::Cardinalities;
use crate::reads::Reads;
use crate::values::ValueMaker;
use crate::{Args, Op, Size, Sort, Term, TermMap, Terms};

/// A total interpretation. What it does not define has its sort's [default](crate::Terms::default_value).
///
/// An uninterpreted sort has infinitely many [elements](Op::Element), unless the model [closes](Model::close) it.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) points: FxHashMap<(Op, Args), Term>,
    /// For each operator with arguments, those at which it is defined, in the order of definition.
    domains: FxHashMap<Op, Vec<Args>>,
    /// Parameters and a body, for functions that are more than a table.
    functions: FxHashMap<Op, (Args, Term)>,
    universes: FxHashMap<Sort, u32>,
    /// Whether arrays over the integers have [steps](crate::Terms::step_array) as their canonical form.
    pub(crate) has_steps: bool,
    pub(crate) cache: TermMap<Term>,
    pub(crate) reads: Option<Box<Reads>>,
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

    /// Defines a function everywhere, by a body that agrees with its table and holds no uninterpreted symbol.
    pub fn define_function(&mut self, op: Op, parameters: &[Term], body: Term) {
        self.functions.insert(op, (parameters.into(), body));
    }

    /// The parameters and the body that [`Model::define_function`] gave.
    pub fn function(&self, op: Op) -> Option<(&[Term], Term)> {
        self.functions.get(&op).map(|(parameters, body)| (&parameters[..], *body))
    }

    /// A model in which each value that is an array over the integers is to be a
    /// [step array](crate::Terms::step_array).
    pub fn with_step_arrays() -> Self {
        Self { has_steps: true, ..Self::default() }
    }

    /// Every operator and arguments that were given a value, with that value.
    pub fn points(&self) -> Vec<(Op, Args, Term)> {
        let mut points: Vec<_> = self.points.iter().map(|((op, args), value)| (*op, args.clone(), *value)).collect();
        points.sort_unstable();
        points
    }

    /// The sorts that the model keeps finite, with their sizes.
    pub fn universes(&self) -> Vec<(Sort, u32)> {
        let mut universes: Vec<_> = self.universes.iter().map(|(&sort, &size)| (sort, size)).collect();
        universes.sort_unstable();
        universes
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

    pub(crate) fn cardinalities(&self, terms: &Terms, sort: Sort) -> Cardinalities {
        Cardinalities::new(terms, &self.universes, sort)
    }

    /// How many values a sort has in this model. It is never [`Size::Unknown`].
    pub fn size(&self, terms: &Terms, sort: Sort) -> Size {
        match self.cardinalities(terms, sort).size(terms, sort) {
            Size::Unknown => Size::Infinite,
            size => size,
        }
    }

    /// As [`Terms::nth_value`], but among the values that the sort has in this model.
    pub fn nth_value(&self, terms: &mut Terms, sort: Sort, n: u64) -> Term {
        let cardinalities = self.cardinalities(terms, sort);
        ValueMaker::new(terms, cardinalities).nth_value(sort, n)
    }

    /// The arguments at which an operator is defined, each with its value there.
    pub fn table(&self, op: Op) -> impl Iterator<Item = (&[Term], Term)> {
        self.domains.get(&op).into_iter().flatten().map(move |args| (&args[..], self.points[&(op, args.clone())]))
    }
}
