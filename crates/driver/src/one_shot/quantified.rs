//! The turns on a quantified problem. Each starts afresh, which drops the instances that led nowhere.

use std::collections::VecDeque;

use igitur_ac_completion::Laws;
use igitur_budget::{Budget, Stop};
use igitur_quantifiers::{Fragment, Triggers};
use igitur_terms::{Op, Term};

use super::methods::Prepared;
use super::portfolio::{FEW_AXIOMS, FOLLOW, LEAD, Method, Passes, followers, for_arithmetic, leaders, verbatim};
use super::{Attempt, OneShot};
use crate::Unknown;
use crate::answer::Finding;
use crate::features::Survey;
use crate::judge::Judge;
use crate::race::Lane;

/// How much longer a method's turn is than its last.
const GROWTH: u64 = 4;

impl OneShot<'_> {
    pub(super) fn solve_quantified(&mut self, attempts: &mut Vec<Attempt>) -> Result<Finding, Stop> {
        // A verifier shows the candidate of a goal that ran out of time, as a hint at a counterexample.
        match (self.take_turns(attempts), attempts.first_mut()) {
            (Err(stop), Some(Attempt { problem, engine, .. })) => {
                let mut model = engine.model(self.terms);
                model.take_if(|model| problem.restore(self.terms, model, &mut Budget::default()).is_err());
                Ok(Finding::Candidate(model, Some(Unknown::Stopped(stop))))
            }
            (result, _) => result,
        }
    }

    fn take_turns(&mut self, attempts: &mut Vec<Attempt>) -> Result<Finding, Stop> {
        let formulas = [self.assertions, self.assumptions].concat();
        let start = self.budget.steps();
        let mut needs_followers = self.options.triggers != Triggers::Strict;
        let axioms = formulas.iter().filter(|&&formula| self.terms.has_quantifier(formula)).count();
        let is_small_theory = axioms <= FEW_AXIOMS && Laws::among(self.terms, &formulas).is_empty();
        let mut queue = VecDeque::from(leaders(self.options.triggers, is_small_theory));
        let is_arithmetic = Fragment::is_arithmetic(self.terms, &formulas);
        if is_arithmetic {
            let is_linear = !Survey::of(self.terms, formulas.iter().copied()).features.nonlinear;
            queue = for_arithmetic(self.options.triggers, is_linear).into();
            needs_followers = false;
        }
        if self.lane != Lane::ALONE {
            if std::mem::take(&mut needs_followers) {
                queue.extend(self.followers(is_small_theory)?);
            }
            queue = self.lane.share(queue.into()).collect();
        }
        let mut last = Finding::Candidate(None, Some(Unknown::Incomplete("quantifiers")));
        while let Some((method, steps)) = queue.pop_front() {
            let steps = if queue.is_empty() && !needs_followers { u64::MAX } else { steps };
            let outcome = match method {
                Method::Matching(matching) => {
                    self.match_triggers(&matching, steps, attempts)?.map(|it| self.doubt(it, &formulas))
                }
                Method::Models { small } => self.search_models(small, steps)?,
                Method::Saturation => self.saturate(steps)?,
            };
            let is_unfinished = outcome.is_none() && steps < method.longest_turn();
            match outcome {
                None | Some(Finding::Candidate(None, _)) => {}
                Some(gave_up @ Finding::Candidate(_, Some(_))) => last = gave_up,
                Some(finding) => return Ok(finding),
            }
            // Most goals are proved by now, and never pay for a closer look.
            if std::mem::take(&mut needs_followers) {
                queue.extend(self.followers(is_small_theory)?);
            }
            queue.extend(is_unfinished.then_some((method, steps.saturating_mul(GROWTH))));
        }
        // With strict triggers there are no followers to find a match that preprocessing has removed.
        if self.options.triggers == Triggers::Strict && !is_arithmetic {
            let steps = LEAD + self.budget.steps() - start;
            if let Some(core @ Finding::Core(_)) = self.match_triggers(&verbatim(), steps, attempts)? {
                return Ok(core);
            }
        }
        Ok(last)
    }

    fn followers(&mut self, is_small_theory: bool) -> Result<Vec<(Method, u64)>, Stop> {
        let Prepared { problem, .. } = self.prepare(Passes::FOR_MODELS)?;
        let formulas = [problem.assertions, problem.assumptions].concat();
        let (mut quantifiers, mut patterned) = (0, 0);
        for term in self.terms.subterms(&formulas).into_iter().filter(|&it| matches!(self.terms.op(it), Op::Forall(_)))
        {
            quantifiers += 1;
            patterned += usize::from(self.terms.args(term).len() > 1);
        }
        let mut methods = followers(Fragment::of(self.terms, &formulas), 2 * patterned > quantifiers);
        if patterned > 0 {
            methods.push((Method::Matching(verbatim()), FOLLOW));
        }
        methods.retain(|(method, _)| !is_small_theory || !matches!(method, Method::Saturation));
        Ok(methods)
    }

    /// Matching builds no model of a quantifier. If its candidate fails the check, the other methods get their turns.
    fn doubt(&mut self, finding: Finding, formulas: &[Term]) -> Finding {
        let Finding::Candidate(Some(_), None) = finding else { return finding };
        let mut judge = Judge { terms: self.terms, budget: self.budget, options: self.options, formulas };
        judge
            .weigh(finding)
            .map_or_else(Finding::Core, |(verdict, model)| Finding::Candidate(Some(model), verdict.err()))
    }
}
