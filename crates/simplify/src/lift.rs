//! Comparisons of an `ite` with a number, moved into its branches (Iguernelala 2013, section 3.6.1).
//!
//! Program counters and flags of model checkers are nests of `ite` with numbers at the leaves. Each nest has a small
//! domain, so most comparisons are decided high up, and the rest become Boolean structure with no arithmetic.

use igitur_budget::{Budget, Stop};
use igitur_numbers::{Linear, Rational};
use igitur_terms::{Op, Term, TermMap, Terms, Walk};
use rustc_hash::FxHashMap;

use crate::logic;

/// Larger domains are not tracked.
const MAX_DOMAIN: usize = 512;
/// Lifting multiplies a nest by the numbers that it is compared with. It stops after this many new nodes.
const MAX_NODES: usize = 600_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Relation {
    Equal,
    AtMost,
    AtLeast,
}

impl Relation {
    fn holds(self, value: &Rational, bound: &Rational) -> bool {
        match self {
            Self::Equal => value == bound,
            Self::AtMost => value <= bound,
            Self::AtLeast => value >= bound,
        }
    }
}

#[derive(Default)]
pub(crate) struct Lifter {
    /// The numbers that a term can be, in rising order, if it can be nothing else.
    domains: TermMap<Option<Box<[Rational]>>>,
    lifted: FxHashMap<(Relation, Rational), TermMap<Term>>,
    nodes: usize,
}

fn branches(terms: &Terms, term: Term) -> &[Term] {
    if terms.op(term) == Op::Ite { &terms.args(term)[1..] } else { &[] }
}

impl Lifter {
    /// `form = 0` or `form <= 0` with no arithmetic, if its one variable is a nest with a known domain.
    pub fn lift(
        &mut self,
        terms: &mut Terms,
        op: Op,
        form: &Linear<Term>,
        budget: &mut Budget,
    ) -> Result<Option<Term>, Stop> {
        let [(nest, coefficient)] = form.terms() else { return Ok(None) };
        if terms.op(*nest) != Op::Ite || self.nodes > MAX_NODES || !self.has_domain(terms, *nest, budget)? {
            return Ok(None);
        }
        let bound = -&form.constant / coefficient;
        let relation = match op {
            Op::Eq => Relation::Equal,
            _ if coefficient.is_positive() => Relation::AtMost,
            _ => Relation::AtLeast,
        };
        let decided = |term: Term| {
            let domain = self.domains[&term].as_deref()?;
            let (least, greatest) = (&domain[0], &domain[domain.len() - 1]);
            match relation {
                Relation::Equal if domain.len() > 1 => domain.binary_search(&bound).is_err().then_some(false),
                _ => Some(relation.holds(least, &bound)).filter(|&holds| holds == relation.holds(greatest, &bound)),
            }
        };
        let lifted = self.lifted.entry((relation, bound.clone())).or_default();
        let known =
            |lifted: &TermMap<Term>, term: Term| decided(term).map(Term::from).or_else(|| lifted.get(&term).copied());
        let mut walk = Walk::new(*nest);
        while let Some(term) = walk.next_over(|term| branches(terms, term), |term| known(lifted, term).is_some()) {
            budget.spend(10)?;
            self.nodes += 1;
            let [condition, then, otherwise] = terms.operands(term);
            let [then, otherwise] = [then, otherwise].map(|branch| known(lifted, branch).expect("branches come first"));
            lifted.insert(term, logic::ite(terms, condition, then, otherwise));
        }
        Ok(known(lifted, *nest))
    }

    fn has_domain(&mut self, terms: &Terms, nest: Term, budget: &mut Budget) -> Result<bool, Stop> {
        let mut walk = Walk::new(nest);
        while let Some(term) = walk.next_over(|term| branches(terms, term), |term| self.domains.contains_key(&term)) {
            let domain = match branches(terms, term) {
                [then, otherwise] => {
                    self.domains[then].as_deref().zip(self.domains[otherwise].as_deref()).map(|(a, b)| {
                        let mut union = [a, b].concat();
                        union.sort();
                        union.dedup();
                        union
                    })
                }
                _ => terms.as_number(term).map(|value| vec![value.clone()]),
            };
            budget.spend(domain.as_ref().map_or(1, Vec::len))?;
            self.domains.insert(term, domain.filter(|domain| domain.len() <= MAX_DOMAIN).map(Vec::into_boxed_slice));
        }
        Ok(self.domains[&nest].is_some())
    }
}
