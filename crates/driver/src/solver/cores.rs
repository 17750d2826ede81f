//! Cores that are minimal by inclusion, found by leaving out one formula at a time.

use igitur_budget::Budget;
use igitur_terms::{Term, TermSet};

use super::Solver;
use crate::answer::Finding;
use crate::one_shot::OneShot;
use crate::race::Lane;

/// The steps of one trial with quantifiers. Without a needed formula, the search may well never end.
const QUANTIFIED_TRIAL: u64 = 6_000_000;

impl Solver {
    /// Those of `core` that are needed to contradict `fixed`. What the budget leaves untried is kept.
    pub(super) fn minimize(&mut self, fixed: &[Term], mut core: Vec<Term>) -> Vec<Term> {
        let _span = tracing::info_span!("minimize").entered();
        let is_quantified = fixed.iter().chain(&core).any(|&formula| self.terms.has_quantifier(formula));
        let (steps, mut needed) = (if is_quantified { QUANTIFIED_TRIAL } else { u64::MAX }, TermSet::default());
        while let Some(&left_out) = core.iter().find(|formula| !needed.contains(formula)) {
            let rest: Vec<Term> = core.iter().copied().filter(|&formula| formula != left_out).collect();
            match self.refute(fixed, &rest, steps) {
                Some(smaller) => core = smaller,
                None if self.budget.stopped().is_some() => break,
                None => _ = needed.insert(left_out),
            }
        }
        core
    }

    /// Some of `assumptions` that contradict `assertions`, if `steps` are enough to find them.
    pub(super) fn refute(&mut self, assertions: &[Term], assumptions: &[Term], steps: u64) -> Option<Vec<Term>> {
        let Self { terms, budget, options, report, .. } = self;
        let trial = |budget: &mut Budget| {
            OneShot { terms, budget, options, report, lane: Lane::ALONE, assertions, assumptions }.solve()
        };
        match budget.slice(steps, trial) {
            Ok(Finding::Core(places)) => Some(places.into_iter().map(|at| assumptions[at]).collect()),
            _ => None,
        }
    }
}
