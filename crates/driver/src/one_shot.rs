//! Solving from scratch. Knowing every assertion allows preprocessing that a later one would invalidate.

use igitur_budget::{Budget, Stop};
use igitur_engine::{Engine, Outcome};
use igitur_quantifiers::prepare;
use igitur_simplify::Problem;
use igitur_terms::{EvalError, Term, Terms};
use igitur_theory::Report;

use crate::answer::Finding;
use crate::features::Survey;
use crate::strategy::Strategy;
use crate::{Options, Unknown};

/// How much longer each strategy's turn is than its last.
const GROWTH: u64 = 4;

pub(crate) struct OneShot<'a> {
    pub terms: &'a mut Terms,
    pub budget: &'a mut Budget,
    pub options: Options,
    pub report: &'a mut Report,
    pub assertions: &'a [Term],
    pub assumptions: &'a [Term],
}

/// Reads an engine's outcome, for an engine that was given `assumptions`.
pub(crate) fn finding(engine: &mut Engine, terms: &mut Terms, outcome: Outcome, assumptions: &[Term]) -> Finding {
    match outcome {
        Outcome::Unsat(failed) => Finding::core(assumptions, &failed),
        Outcome::Consistent => Finding::Candidate(engine.model(terms), None),
        Outcome::Incomplete(reason) => Finding::Candidate(engine.model(terms), Some(Unknown::Incomplete(reason))),
        Outcome::Stopped(stop) => Finding::stopped(stop),
    }
}

impl OneShot<'_> {
    pub fn solve(&mut self) -> Result<Finding, Stop> {
        if !self.assertions.iter().chain(self.assumptions).any(|&formula| self.terms.has_quantifier(formula)) {
            return self.solve_ground();
        }
        let (mut strategies, mut scale) = (Strategy::portfolio(&self.options), 1);
        let mut last = Finding::Candidate(None, Some(Unknown::Incomplete("quantifiers")));
        // Each turn starts afresh, which drops the instances that led nowhere.
        while !strategies.is_empty() {
            let is_alone = strategies.len() == 1;
            for strategy in std::mem::take(&mut strategies) {
                let steps = if is_alone { u64::MAX } else { strategy.steps.saturating_mul(scale) };
                match self.attempt(&strategy, steps)? {
                    None => strategies.push(strategy),
                    Some(gave_up @ Finding::Candidate(_, Some(Unknown::Incomplete(_)))) => last = gave_up,
                    Some(finding) => return Ok(finding),
                }
            }
            scale = scale.saturating_mul(GROWTH);
        }
        Ok(last)
    }

    fn solve_ground(&mut self) -> Result<Finding, Stop> {
        let span = tracing::info_span!("preprocess").entered();
        let mut problem = Problem::new(self.assertions.to_vec(), self.assumptions.to_vec());
        problem.rewrite(self.terms, self.budget)?;
        problem.learn_common_equalities(self.terms, self.budget)?;
        problem.solve_equations(self.terms, self.budget)?;
        problem.break_symmetries(self.terms, self.budget)?;
        span.exit();
        let finding = self.search(&problem, &Strategy::default(), &[], u64::MAX)?;
        Ok(finding.unwrap_or(Finding::stopped(Stop::Steps)))
    }

    fn attempt(&mut self, strategy: &Strategy, steps: u64) -> Result<Option<Finding>, Stop> {
        let span = tracing::info_span!("preprocess").entered();
        // Verifiers state the goal last.
        let (hypotheses, goal) = self.assertions.split_at(self.assertions.len().saturating_sub(1));
        let goal = prepare::skolemize(self.terms, goal, self.budget)?;
        let mut assertions = [&goal[..], &prepare::skolemize(self.terms, hypotheses, self.budget)?].concat();
        // The goal rides along as one more assumption, so that every pass changes it as it does the assertions.
        let mut riders = self.assumptions.to_vec();
        riders
            .extend(goal.iter().map(|&part| self.terms.app(igitur_terms::Op::Pattern, &Self::parts(self.terms, part))));
        if strategy.expand_macros {
            prepare::expand_macros(self.terms, &mut assertions, &mut riders, self.budget)?;
        }
        let mut problem = Problem::new(assertions, riders);
        problem.keep_sides = true;
        problem.rewrite(self.terms, self.budget)?;
        if strategy.solve_equations {
            problem.solve_equations(self.terms, self.budget)?;
        }
        let goal = problem.assumptions.split_off(self.assumptions.len());
        span.exit();
        self.search(&problem, strategy, &goal, steps)
    }

    fn parts(terms: &Terms, formula: Term) -> Vec<Term> {
        vec![terms.strip_not(formula).0]
    }

    /// `None` if `steps` were not enough.
    fn search(
        &mut self,
        problem: &Problem,
        strategy: &Strategy,
        goal: &[Term],
        steps: u64,
    ) -> Result<Option<Finding>, Stop> {
        let features = Survey::of(self.terms, problem.assertions.iter().chain(&problem.assumptions).copied()).features;
        tracing::info!(?features, assertions = problem.assertions.len());
        let mut engine = strategy.engine(self.terms, features, &self.options, goal);
        problem.assertions.iter().try_for_each(|&assertion| engine.assert(self.terms, self.budget, assertion))?;
        let outcome = self.budget.slice(steps, |budget| engine.check(self.terms, budget, &problem.assumptions));
        engine.report(self.report);
        if matches!(outcome, Outcome::Stopped(_)) {
            return self.budget.stopped().map_or(Ok(None), Err);
        }
        let mut finding = finding(&mut engine, self.terms, outcome, &problem.assumptions);
        if let Finding::Candidate(Some(model), _) = &mut finding
            && let Err(EvalError::Stopped(stop)) = problem.restore(self.terms, model, self.budget)
        {
            return Err(stop);
        }
        Ok(Some(finding))
    }
}
