//! The turns on a quantified problem. Each starts afresh, which drops the instances that led nowhere.

use std::collections::VecDeque;

use igitur_ac_completion::{Ac, Laws};
use igitur_budget::{Budget, Stop};
use igitur_quantifiers::prepare::{self, Macros};
use igitur_quantifiers::{Fragment, ModelSearch, Quantifiers, Triggers};
use igitur_saturation::Saturation;
use igitur_simplify::{Problem, conjuncts};
use igitur_terms::{Op, Sort, Term};
use igitur_theory::{Decision, Theory, Undecided};

use super::portfolio::{FEW_AXIOMS, Matching, Method, followers, for_arithmetic, leaders};
use super::{Attempt, OneShot};
use crate::Unknown;
use crate::answer::Finding;
use crate::features::Survey;
use crate::ground::Ground;
use crate::judge::Judge;
use crate::race::Lane;
use crate::strategy::Strategy;

/// How much longer a method's turn is than its last.
const GROWTH: u64 = 4;

struct Prepared {
    problem: Problem,
    /// Terms that hold those of the goal.
    goal: Vec<Term>,
    macros: Macros,
}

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
        let mut needs_followers = self.options.triggers != Triggers::Strict;
        let axioms = formulas.iter().filter(|&&formula| self.terms.has_quantifier(formula)).count();
        let is_small_theory = axioms <= FEW_AXIOMS && Laws::among(self.terms, &formulas).is_empty();
        let mut queue = VecDeque::from(leaders(self.options.triggers, is_small_theory));
        if Fragment::is_arithmetic(self.terms, &formulas) {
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
            let is_unfinished = outcome.is_none();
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
        Ok(last)
    }

    fn followers(&mut self, is_small_theory: bool) -> Result<Vec<(Method, u64)>, Stop> {
        let Prepared { problem, .. } = self.prepare(true, true)?;
        let mut methods = followers(Fragment::of(self.terms, &[problem.assertions, problem.assumptions].concat()));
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

    /// Verifiers state the goal last.
    fn prepare(&mut self, expand_macros: bool, solve_equations: bool) -> Result<Prepared, Stop> {
        let _span = tracing::info_span!("preprocess").entered();
        let (hypotheses, goal) = self.assertions.split_at(self.assertions.len().saturating_sub(1));
        let goal = prepare::skolemize(self.terms, goal, self.budget)?;
        let mut assertions = [&goal[..], &prepare::skolemize(self.terms, hypotheses, self.budget)?].concat();
        // The goal's terms ride along as one more assumption, so that each pass changes them as it does the rest.
        let (mut riders, mut macros) = (self.assumptions.to_vec(), Macros::default());
        riders.push(self.terms.app(Op::NoPattern, &goal));
        if expand_macros {
            macros = prepare::expand_macros(self.terms, &mut assertions, &mut riders, self.budget)?;
        }
        let mut problem = Problem::new(assertions, riders);
        problem.keep_sides = true;
        problem.rewrite(self.terms, self.budget)?;
        if solve_equations {
            problem.solve_equations(self.terms, self.budget)?;
        }
        let goal = problem.assumptions.split_off(self.assumptions.len());
        Ok(Prepared { problem, goal, macros })
    }

    /// `None` if `steps` were not enough.
    fn match_triggers(
        &mut self,
        method: &Matching,
        steps: u64,
        attempts: &mut Vec<Attempt>,
    ) -> Result<Option<Finding>, Stop> {
        let start = self.budget.steps();
        let Prepared { mut problem, goal, macros } = self.prepare(method.expand_macros, method.solve_equations)?;
        if let Some(selection) = method.selection
            && !selection.narrow(self.terms, &mut problem.assertions, &goal, self.budget)?
        {
            return Ok(Some(Finding::Candidate(None, None)));
        }
        // Compiling the axioms costs a few times what preparing them did, and a turn must get past that.
        let steps = steps.max(8 * (self.budget.steps() - start));
        let formulas = [&problem.assertions[..], &problem.assumptions].concat();
        let features = Survey::of(self.terms, formulas.iter().copied()).features;
        let mut theories: Vec<Box<dyn Theory>> = Vec::new();
        let laws = if method.completion { Laws::among(self.terms, &formulas) } else { Vec::new() };
        let sorts: Vec<Sort> = laws.iter().map(|laws| laws.sort(self.terms)).collect();
        if !laws.is_empty() {
            theories.push(Box::new(Ac::new(self.terms, laws)));
        }
        let mut quantifiers = Quantifiers::new(self.terms, method.config, &goal);
        if method.free_variables {
            quantifiers = quantifiers.with_free_variables(Box::new(Ground::new(self.options)));
        }
        theories.extend(features.quantifiers.then(|| Box::new(quantifiers) as Box<dyn Theory>));
        let strategy = Strategy { structural: method.structural, ..Strategy::default() };
        let mut attempt = self.start_with(problem, &strategy, features, theories)?;
        if method.selection.is_some() {
            // A model of some of the axioms says nothing.
            let finding = self.resume(&mut attempt, steps);
            attempt.engine.report(self.report);
            return Ok(finding?.map(|it| if let Finding::Core(_) = it { it } else { Finding::Candidate(None, None) }));
        }
        self.retire(attempts);
        attempts.push(attempt);
        let mut finding = self.resume(&mut attempts[0], steps)?;
        if let Some(Finding::Candidate(Some(model), _)) = &mut finding
            && let Err(Undecided::Stopped(stop)) = macros.restore(self.terms, self.budget, model)
        {
            return Err(stop);
        }
        Ok(finding.map(|finding| match finding {
            // Completion has shown that the model's tables extend to an infinite semigroup.
            Finding::Candidate(Some(model), None)
                if !sorts.is_empty() && sorts.iter().all(|&sort| model.universe(sort).is_none()) =>
            {
                Finding::Vouched(model, self.stated_laws())
            }
            finding => finding,
        }))
    }

    /// `None` if `steps` were not enough. Preprocessing beyond rewriting would not see the axioms, and be unsound.
    fn saturate(&mut self, steps: u64) -> Result<Option<Finding>, Stop> {
        let _span = tracing::info_span!("saturation").entered();
        let mut formulas = conjuncts(self.terms, self.assertions);
        let Some(theory) = Saturation::new(self.terms, &formulas, self.budget) else {
            return Ok(Some(Finding::Candidate(None, None)));
        };
        let axioms = theory.axioms().to_vec();
        formulas.retain(|&formula| !self.terms.has_quantifier(formula));
        let mut problem = Problem::new(formulas, self.assumptions.to_vec());
        problem.rewrite(self.terms, self.budget)?;
        let features = Survey::of(self.terms, problem.assertions.iter().chain(&problem.assumptions).copied()).features;
        let mut attempt = self.start_with(problem, &Strategy::default(), features, vec![Box::new(theory)])?;
        attempt.axioms.clone_from(&axioms);
        let finding = self.resume(&mut attempt, steps);
        attempt.engine.report(self.report);
        Ok(finding?.map(|finding| match finding {
            Finding::Candidate(Some(model), None) => Finding::Vouched(model, axioms),
            finding => finding,
        }))
    }

    /// The laws of associative and commutative symbols, as the input has them.
    fn stated_laws(&mut self) -> Vec<Term> {
        let mut formulas = conjuncts(self.terms, &[self.assertions, self.assumptions].concat());
        let laws = Laws::among(self.terms, &formulas);
        formulas.retain(|&formula| laws.iter().any(|laws| laws.is_stated_by(formula)));
        formulas
    }

    /// `None` if `steps` were not enough.
    pub fn search_models(&mut self, small: bool, steps: u64) -> Result<Option<Finding>, Stop> {
        let _span = tracing::info_span!("model search").entered();
        self.report.count("model-searches", 1);
        let Prepared { problem, macros, .. } = self.prepare(true, true)?;
        let (terms, ground) = (&mut *self.terms, Ground::new(self.options));
        let outcome = self.budget.slice(steps, |budget| {
            Ok(
                match ModelSearch::new(terms, budget, &ground).solve(
                    &problem.assertions,
                    &problem.assumptions,
                    small,
                )? {
                    Decision::Unsat(failed) => Finding::core(&problem.assumptions, &failed),
                    Decision::Sat(mut model) => {
                        problem.restore(terms, &mut model, budget)?;
                        macros.restore(terms, budget, &mut model)?;
                        Finding::Candidate(Some(model), None)
                    }
                },
            )
        });
        match outcome {
            Ok(finding) => Ok(Some(finding)),
            Err(Undecided::Stopped(_)) => self.budget.spend(0).map(|()| None),
            Err(undecided) => Ok(Some(Finding::Candidate(None, Some(undecided.into())))),
        }
    }
}
