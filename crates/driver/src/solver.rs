//! The solver: a stack of assertions, and the check of every model against them.

use igitur_ac_completion::Laws;
use igitur_budget::{Budget, Stop};
use igitur_simplify::conjuncts;
use igitur_terms::{EvalError, Model, Sort, Symbol, Term, Terms};
use igitur_theory::Report;

use crate::answer::Finding;
use crate::features::Survey;
use crate::one_shot::OneShot;
use crate::session::Session;
use crate::{Answer, Error, Options, Unknown};

/// Terms are collected when this many more than twice the survivors of the last collection exist.
const COLLECTION_SLACK: usize = 20_000;

pub(crate) struct Assertion {
    pub formula: Term,
    /// How many scopes were open.
    pub depth: usize,
    pub is_tracked: bool,
}

#[derive(Default)]
enum Outcome {
    #[default]
    None,
    Model(Model),
    /// A model exists, but it is infinite in a way that no table shows.
    Unprintable,
    Core(Vec<Term>),
}

impl Outcome {
    fn model(&mut self) -> Result<&mut Model, Error> {
        match self {
            Self::Model(model) => Ok(model),
            Self::Unprintable => Err(Error::InfiniteModel),
            _ => Err(Error::NoModel),
        }
    }
}

/// An incremental SMT solver.
#[derive(Default)]
pub struct Solver {
    terms: Terms,
    budget: Budget,
    options: Options,
    assertions: Vec<Assertion>,
    depth: usize,
    /// A first check is often the only one, so it is solved in one shot. A session serves the later ones.
    has_checked: bool,
    session: Option<Session>,
    outcome: Outcome,
    /// The counters of the engines that are gone.
    report: Report,
    surviving_terms: usize,
}

impl Solver {
    /// The store in which this solver's terms are built.
    pub fn terms(&mut self) -> &mut Terms {
        &mut self.terms
    }

    /// The budget, to hand in a clock or take an interrupt handle.
    pub fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    /// The settings.
    pub fn options(&mut self) -> &mut Options {
        &mut self.options
    }

    /// Asserts a formula in the innermost scope.
    pub fn assert(&mut self, formula: Term) -> Result<(), Error> {
        self.add(formula, false)
    }

    /// Asserts a formula that [`Solver::unsat_core`] may list.
    pub fn assert_tracked(&mut self, formula: Term) -> Result<(), Error> {
        self.add(formula, true)
    }

    fn add(&mut self, formula: Term, is_tracked: bool) -> Result<(), Error> {
        self.validate(formula)?;
        self.outcome = Outcome::None;
        self.assertions.push(Assertion { formula, depth: self.depth, is_tracked });
        Ok(())
    }

    fn validate(&mut self, formula: Term) -> Result<(), Error> {
        self.terms.coerce(formula, Sort::BOOL)?;
        if self.terms.is_ground(formula) { Ok(()) } else { Err(Error::FreeVariable) }
    }

    /// Asserts that a binary function is associative and commutative, which completion then decides.
    pub fn assert_ac(&mut self, function: Symbol) -> Result<(), Error> {
        Laws::state(&mut self.terms, function)?.into_iter().try_for_each(|law| self.assert(law))
    }

    /// The assertions in force, oldest first.
    pub fn assertions(&self) -> impl Iterator<Item = Term> {
        self.assertions.iter().map(|assertion| assertion.formula)
    }

    /// How many scopes are open.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.depth += 1;
    }

    /// Closes the innermost scope, and forgets its assertions.
    pub fn pop(&mut self) -> Result<(), Error> {
        self.depth = self.depth.checked_sub(1).ok_or(Error::NoScope)?;
        self.outcome = Outcome::None;
        while self.assertions.pop_if(|assertion| assertion.depth > self.depth).is_some() {}
        self.session.iter_mut().for_each(|session| session.pop(self.depth, self.assertions.len()));
        Ok(())
    }

    /// Forgets every assertion and scope. Terms stay valid.
    pub fn reset_assertions(&mut self) {
        self.end_session();
        (self.assertions, self.depth, self.has_checked, self.outcome) = Default::default();
    }

    fn end_session(&mut self) {
        self.session.take().into_iter().for_each(|session| session.report(&mut self.report));
    }

    /// Decides the assertions.
    pub fn check(&mut self) -> Answer {
        self.decide(&[])
    }

    /// Decides the assertions together with `assumptions`, which [`Solver::unsat_core`] may list.
    pub fn check_assuming(&mut self, assumptions: &[Term]) -> Result<Answer, Error> {
        assumptions.iter().try_for_each(|&assumption| self.validate(assumption))?;
        Ok(self.decide(assumptions))
    }

    fn decide(&mut self, extra: &[Term]) -> Answer {
        let _span = tracing::info_span!("check").entered();
        self.budget.start(self.options.limits);
        let tracked =
            self.assertions.iter().filter(|assertion| assertion.is_tracked).map(|assertion| assertion.formula);
        let assumptions: Vec<Term> = tracked.chain(extra.iter().copied()).collect();
        match self.search(&assumptions).unwrap_or_else(Finding::stopped) {
            Finding::Core(places) => {
                self.outcome = Outcome::Core(places.into_iter().map(|at| assumptions[at]).collect());
                Answer::Unsat
            }
            Finding::Candidate(model, doubt) => {
                let is_built = model.is_some();
                let mut model = model.unwrap_or_default();
                let answer = match doubt {
                    Some(stopped @ Unknown::Stopped(_)) => Answer::Unknown(stopped),
                    _ => self.judge(
                        &mut model,
                        extra,
                        doubt.or((!is_built).then_some(Unknown::Incomplete("model construction"))),
                    ),
                };
                match answer {
                    Answer::Unknown(Unknown::Stopped(Stop::Time)) => self.report.count("stopped-by-time-limit", 1),
                    Answer::Unknown(Unknown::Stopped(Stop::Steps)) => self.report.count("stopped-by-step-limit", 1),
                    _ => {}
                }
                let is_partial = answer == Answer::Sat && self.is_quantified(extra);
                self.outcome = if is_partial { Outcome::Unprintable } else { Outcome::Model(model) };
                answer
            }
        }
    }

    fn is_quantified(&self, extra: &[Term]) -> bool {
        self.assertions().chain(extra.iter().copied()).any(|formula| self.terms.has_quantifier(formula))
    }

    fn search(&mut self, assumptions: &[Term]) -> Result<Finding, Stop> {
        if !std::mem::replace(&mut self.has_checked, true) || self.is_quantified(assumptions) {
            let assertions: Vec<Term> = self.assertions.iter().filter(|a| !a.is_tracked).map(|a| a.formula).collect();
            let Self { terms, budget, options, report, .. } = self;
            return OneShot { terms, budget, options: *options, report, assertions: &assertions, assumptions }.solve();
        }
        let session = self.session.get_or_insert_default();
        let result = session.check(&mut self.terms, &mut self.budget, &self.options, &self.assertions, assumptions);
        if result.is_err() || session.is_worn_out() {
            self.end_session();
        }
        result
    }

    /// `sat` only if the model makes the formulas true as they were given. The laws of an associative and commutative
    /// symbol are the exception: completion has shown that the model's table extends to one that obeys them.
    fn judge(&mut self, model: &mut Model, extra: &[Term], doubt: Option<Unknown>) -> Answer {
        let _span = tracing::info_span!("model check").entered();
        let mut formulas: Vec<Term> = self.assertions().chain(extra.iter().copied()).collect();
        if doubt.is_none() && self.is_quantified(extra) {
            formulas = conjuncts(&mut self.terms, &formulas);
            for laws in Laws::among(&self.terms, &formulas) {
                if model.universe(laws.sort(&self.terms)).is_none() {
                    formulas.retain(|&formula| !laws.is_stated_by(formula));
                }
            }
        }
        for &formula in &formulas {
            match model.evaluate(&mut self.terms, formula, &mut self.budget) {
                Ok(Term::TRUE) => {}
                Err(EvalError::Stopped(stop)) => return Answer::Unknown(Unknown::Stopped(stop)),
                Err(_) => return Answer::Unknown(doubt.unwrap_or(Unknown::Incomplete("quantifiers"))),
                Ok(_) => {
                    let features = Survey::of(&self.terms, self.assertions().chain(extra.iter().copied())).features;
                    let excuses =
                        [(features.nonlinear, "non-linear arithmetic"), (features.quantifiers, "quantifiers")];
                    let excuse =
                        excuses.into_iter().find(|excuse| excuse.0).map(|excuse| Unknown::Incomplete(excuse.1));
                    return Answer::Unknown(doubt.or(excuse).unwrap_or(Unknown::ModelRejected));
                }
            }
        }
        Answer::Sat
    }

    /// The model of the last check, with the store that its values are in. After `unknown` it is a mere candidate.
    pub fn model(&mut self) -> Result<(&mut Model, &mut Terms), Error> {
        Ok((self.outcome.model()?, &mut self.terms))
    }

    /// The value of a term in the [model](Solver::model).
    pub fn value(&mut self, term: Term) -> Result<Term, Error> {
        self.budget.start(self.options.limits);
        Ok(self.outcome.model()?.evaluate(&mut self.terms, term, &mut self.budget)?)
    }

    /// After `unsat`: tracked assertions and assumptions that contradict the other assertions.
    pub fn unsat_core(&self) -> Result<&[Term], Error> {
        if let Outcome::Core(core) = &self.outcome { Ok(core) } else { Err(Error::NoCore) }
    }

    /// What all checks so far have done.
    pub fn report(&self) -> Report {
        let mut report = self.report.clone();
        self.session.iter().for_each(|session| session.report(&mut report));
        report.count("steps", self.budget.steps());
        report
    }

    /// If enough terms have piled up, frees all but the assertions and what `roots` lists. Only for a caller that
    /// knows every handle in use.
    pub(crate) fn collect_garbage(&mut self, roots: impl Iterator<Item = Term>, symbols: impl Iterator<Item = Symbol>) {
        if self.terms.count() > 2 * self.surviving_terms + COLLECTION_SLACK {
            self.end_session();
            self.outcome = Outcome::None;
            self.terms.collect(self.assertions.iter().map(|assertion| assertion.formula).chain(roots), symbols);
            self.surviving_terms = self.terms.count();
        }
    }
}
