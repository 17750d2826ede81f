//! Solving from scratch. Knowing every assertion allows preprocessing that a later one would invalidate, and lets
//! several strategies take turns.

use igitur_ac_completion::Laws;
use igitur_budget::{Budget, Stop};
use igitur_engine::{Engine, Outcome};
use igitur_quantifiers::prepare;
use igitur_simplify::Problem;
use igitur_terms::{EvalError, Op, Term, Terms};
use igitur_theory::Report;

use crate::answer::Finding;
use crate::features::Survey;
use crate::strategy::Strategy;
use crate::{Options, Unknown};

/// How much longer a strategy's turn on a quantified problem is than its last.
const GROWTH: u64 = 4;
/// The steps of the first turn on a ground problem.
const GROUND_TURN: u64 = 1_000_000;
/// Turns double up to this many steps. By then the problem is hard, and a rival strategy joins in.
const LONGEST_TURN: u64 = 8_000_000;

pub(crate) struct OneShot<'a> {
    pub terms: &'a mut Terms,
    pub budget: &'a mut Budget,
    pub options: Options,
    pub report: &'a mut Report,
    pub assertions: &'a [Term],
    pub assumptions: &'a [Term],
}

/// An engine at work on one form of the problem.
struct Attempt {
    problem: Problem,
    engine: Engine,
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
        let is_quantified =
            self.assertions.iter().chain(self.assumptions).any(|&formula| self.terms.has_quantifier(formula));
        let mut attempts = Vec::new();
        let result =
            if is_quantified { self.solve_quantified(&mut attempts) } else { self.solve_ground(&mut attempts) };
        self.retire(&mut attempts);
        result
    }

    fn retire(&mut self, attempts: &mut Vec<Attempt>) {
        attempts.drain(..).for_each(|attempt| attempt.engine.report(self.report));
    }

    /// The attempts keep what they have learnt from turn to turn.
    fn solve_ground(&mut self, attempts: &mut Vec<Attempt>) -> Result<Finding, Stop> {
        let span = tracing::info_span!("preprocess").entered();
        let mut problem = Problem::new(self.assertions.to_vec(), self.assumptions.to_vec());
        problem.rewrite(self.terms, self.budget)?;
        problem.learn_common_equalities(self.terms, self.budget)?;
        problem.use_bounds(self.terms, self.budget)?;
        let unsolved = problem.clone();
        problem.solve_equations(self.terms, self.budget)?;
        let has_arithmetic = Survey::of(self.terms, problem.assertions.iter().copied()).features.arithmetic;
        if has_arithmetic {
            problem.remove_unconstrained(self.terms, self.budget)?;
        }
        problem.break_symmetries(self.terms, self.budget)?;
        span.exit();
        attempts.push(self.start(problem, &Strategy::default(), &[])?);
        if let Some(finding) = self.resume(&mut attempts[0], GROUND_TURN)? {
            return Ok(finding);
        }
        if let Some(clausal) = unsolved.with_counts_as_clauses(self.terms, self.budget)? {
            attempts.insert(0, self.start(clausal, &Strategy::default(), &[])?);
        }
        let mut steps = GROUND_TURN;
        loop {
            steps = steps.saturating_mul(2).min(LONGEST_TURN);
            if steps == LONGEST_TURN && attempts.len() == 1 && has_arithmetic {
                let rival = Strategy { is_rival: true, ..Strategy::default() };
                attempts.insert(0, self.start(attempts[0].problem.clone(), &rival, &[])?);
            }
            for attempt in attempts.iter_mut() {
                if let Some(finding) = self.resume(attempt, steps)? {
                    return Ok(finding);
                }
            }
        }
    }

    /// Each turn starts afresh, which drops the instances that led nowhere.
    fn solve_quantified(&mut self, attempts: &mut Vec<Attempt>) -> Result<Finding, Stop> {
        let (mut strategies, mut scale) = (Strategy::portfolio(&self.options), 1);
        let mut last = Finding::Candidate(None, Some(Unknown::Incomplete("quantifiers")));
        while !strategies.is_empty() {
            let is_alone = strategies.len() == 1;
            for strategy in std::mem::take(&mut strategies) {
                self.retire(attempts);
                let (problem, goal) = self.prepare(&strategy)?;
                attempts.push(self.start(problem, &strategy, &goal)?);
                match self
                    .resume(&mut attempts[0], if is_alone { u64::MAX } else { strategy.steps.saturating_mul(scale) })?
                {
                    None => strategies.push(strategy),
                    Some(gave_up @ Finding::Candidate(_, Some(Unknown::Incomplete(_)))) => last = gave_up,
                    Some(finding) => return Ok(finding),
                }
            }
            scale = scale.saturating_mul(GROWTH);
        }
        Ok(last)
    }

    /// The problem, and terms that hold those of its goal. Verifiers state the goal last.
    fn prepare(&mut self, strategy: &Strategy) -> Result<(Problem, Vec<Term>), Stop> {
        let _span = tracing::info_span!("preprocess").entered();
        let (hypotheses, goal) = self.assertions.split_at(self.assertions.len().saturating_sub(1));
        let goal = prepare::skolemize(self.terms, goal, self.budget)?;
        let mut assertions = [&goal[..], &prepare::skolemize(self.terms, hypotheses, self.budget)?].concat();
        // The goal's terms ride along as one more assumption, so that each pass changes them as it does the rest.
        let mut riders = self.assumptions.to_vec();
        riders.push(self.terms.app(Op::NoPattern, &goal));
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
        Ok((problem, goal))
    }

    fn start(&mut self, problem: Problem, strategy: &Strategy, goal: &[Term]) -> Result<Attempt, Stop> {
        let _span = tracing::info_span!("clausify").entered();
        let features = Survey::of(self.terms, problem.assertions.iter().chain(&problem.assumptions).copied()).features;
        tracing::info!(?features, assertions = problem.assertions.len());
        let mut laws = Vec::new();
        if strategy.completion {
            laws = Laws::among(self.terms, &[&problem.assertions[..], &problem.assumptions].concat());
        }
        let mut engine = strategy.engine(self.terms, features, &self.options, goal, laws);
        problem.assertions.iter().try_for_each(|&assertion| engine.assert(self.terms, self.budget, assertion))?;
        Ok(Attempt { problem, engine })
    }

    /// `None` if `steps` were not enough.
    fn resume(&mut self, Attempt { problem, engine }: &mut Attempt, steps: u64) -> Result<Option<Finding>, Stop> {
        let outcome = self.budget.slice(steps, |budget| engine.check(self.terms, budget, &problem.assumptions));
        if matches!(outcome, Outcome::Stopped(_)) {
            return self.budget.stopped().map_or(Ok(None), Err);
        }
        let mut finding = finding(engine, self.terms, outcome, &problem.assumptions);
        if let Finding::Candidate(Some(model), _) = &mut finding
            && let Err(EvalError::Stopped(stop)) = problem.restore(self.terms, model, self.budget)
        {
            return Err(stop);
        }
        Ok(Some(finding))
    }
}
