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
const FIRST_TURN: u64 = 1_000_000;
/// How often such turns double. By then the problem is hard, and a rival strategy joins in.
const DOUBLINGS: u64 = 3;
/// A problem of more terms gets no rival, which would double its memory.
const MAX_RIVALLED_SIZE: usize = 100_000;
/// The sizes of the boxes in which a model of a non-linear problem is looked for.
const BOX_BITS: [u32; 9] = [1, 2, 3, 4, 5, 6, 8, 12, 16];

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
    /// It has only some of the problem's models, so its `unsat` says nothing.
    is_boxed: bool,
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
        // A verifier shows the candidate of a goal that ran out of time, as a hint at a counterexample.
        let result = match (result, attempts.first_mut().filter(|_| is_quantified)) {
            (Err(stop), Some(Attempt { problem, engine, .. })) => {
                let mut model = engine.model(self.terms);
                model.take_if(|model| problem.restore(self.terms, model, &mut Budget::default()).is_err());
                Ok(Finding::Candidate(model, Some(Unknown::Stopped(stop))))
            }
            (result, _) => result,
        };
        self.retire(&mut attempts);
        result
    }

    fn retire(&mut self, attempts: &mut Vec<Attempt>) {
        attempts.drain(..).for_each(|attempt| attempt.engine.report(self.report));
    }

    /// The attempts keep what they have learnt from turn to turn. More join in as the problem proves hard.
    fn solve_ground(&mut self, attempts: &mut Vec<Attempt>) -> Result<Finding, Stop> {
        let span = tracing::info_span!("preprocess").entered();
        let mut plain = Problem::new(self.assertions.to_vec(), self.assumptions.to_vec());
        plain.rewrite(self.terms, self.budget)?;
        plain.learn_common_equalities(self.terms, self.budget)?;
        plain.use_bounds(self.terms, self.budget)?;
        let mut solved = plain.clone();
        solved.solve_equations(self.terms, self.budget)?;
        let survey = Survey::of(self.terms, solved.assertions.iter().copied());
        let features = survey.features;
        let wants_rival = features.arithmetic && !features.are_differences() && survey.size() < MAX_RIVALLED_SIZE;
        if features.arithmetic {
            solved.remove_unconstrained(self.terms, self.budget)?;
        }
        solved.break_symmetries(self.terms, self.budget)?;
        span.exit();

        attempts.push(self.start(solved.clone(), &Strategy::default(), &[])?);
        let mut boxes = BOX_BITS.iter().filter(|_| features.nonlinear);
        let (mut turn, mut gave_up) = (0, None);
        loop {
            if turn == 1
                && let Some(clausal) = plain.with_counts_as_clauses(self.terms, self.budget)?
            {
                attempts.insert(0, self.start(clausal, &Strategy::default(), &[])?);
            } else if turn == DOUBLINGS && wants_rival && gave_up.is_none() && attempts.len() == 1 {
                attempts
                    .insert(0, self.start(solved.clone(), &Strategy { is_rival: true, ..Strategy::default() }, &[])?);
            }
            if turn > 0 && attempts.iter().all(|attempt| !attempt.is_boxed) {
                self.open_box(&plain, &mut boxes, attempts)?;
            }
            let mut at = 0;
            while let Some(attempt) = attempts.get_mut(at) {
                match self.resume(attempt, FIRST_TURN << turn.min(DOUBLINGS))? {
                    None => at += 1,
                    Some(Finding::Core(_)) if attempt.is_boxed => {
                        attempts.remove(at).engine.report(self.report);
                        self.open_box(&plain, &mut boxes, attempts)?;
                    }
                    Some(doubtful @ Finding::Candidate(_, Some(_))) => {
                        attempts.remove(at).engine.report(self.report);
                        gave_up = Some(doubtful);
                    }
                    Some(finding) => return Ok(finding),
                }
            }
            if let Some(finding) = gave_up.take_if(|_| attempts.is_empty() && turn > 0) {
                return Ok(finding);
            }
            turn += 1;
        }
    }

    /// Starts the search for a model in the next larger box, if there is one that can be encoded.
    fn open_box<'b>(
        &mut self,
        problem: &Problem,
        boxes: &mut impl Iterator<Item = &'b u32>,
        attempts: &mut Vec<Attempt>,
    ) -> Result<(), Stop> {
        match boxes.next().and_then(|&bits| problem.in_box(self.terms, bits, self.budget)) {
            Some(boxed) => attempts.push(Attempt { is_boxed: true, ..self.start(boxed, &Strategy::default(), &[])? }),
            None => boxes.for_each(drop),
        }
        Ok(())
    }

    /// Each turn starts afresh, which drops the instances that led nowhere.
    fn solve_quantified(&mut self, attempts: &mut Vec<Attempt>) -> Result<Finding, Stop> {
        let (mut strategies, mut scale) = (Strategy::portfolio(&self.options), 1);
        let mut last = Finding::Candidate(None, Some(Unknown::Incomplete("quantifiers")));
        while !strategies.is_empty() {
            let is_alone = strategies.len() == 1;
            for strategy in std::mem::take(&mut strategies) {
                let (problem, goal) = self.prepare(&strategy)?;
                let attempt = self.start(problem, &strategy, &goal)?;
                self.retire(attempts);
                attempts.push(attempt);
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
        Ok(Attempt { problem, engine, is_boxed: false })
    }

    /// `None` if `steps` were not enough.
    fn resume(&mut self, Attempt { problem, engine, .. }: &mut Attempt, steps: u64) -> Result<Option<Finding>, Stop> {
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
