//! The solver: a stack of assertions, and the check of every model against them.

use igitur_budget::{Budget, Stop};
use igitur_terms::{Model, Sort, Symbol, Term, Terms};
use igitur_theory::Report;

use crate::answer::Finding;
use crate::judge::{Judge, Witness};
use crate::one_shot::OneShot;
use crate::session::Session;
use crate::{Answer, Error, Options, Unknown};

/// Terms are collected when this many more than twice the survivors of the last collection exist.
const COLLECTION_SLACK: usize = 20_000;

/// The steps for a model that is asked for after a theorem has given `sat`.
#[cfg(feature = "quantifiers")]
const FINITE_MODEL_STEPS: u64 = 20_000_000;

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
    /// These formulas have a model, which has not been looked for.
    #[cfg(feature = "quantifiers")]
    Satisfiable(Vec<Term>),
    /// A model exists, but no finite one was found.
    #[cfg(feature = "quantifiers")]
    Unprintable,
    Core(Vec<Term>),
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
    #[cfg(feature = "quantifiers")]
    pub fn assert_ac(&mut self, function: Symbol) -> Result<(), Error> {
        igitur_ac_completion::Laws::state(&mut self.terms, function)?.into_iter().try_for_each(|law| self.assert(law))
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
        let finding = self.search(&assumptions).unwrap_or_else(Finding::stopped);
        let formulas: Vec<Term> = self.assertions().chain(extra.iter().copied()).collect();
        let mut judge =
            Judge { terms: &mut self.terms, budget: &mut self.budget, options: &self.options, formulas: &formulas };
        let (verdict, model) = match finding {
            Finding::Core(places) => {
                self.outcome = Outcome::Core(places.into_iter().map(|at| assumptions[at]).collect());
                return Answer::Unsat;
            }
            Finding::Candidate(model, doubt) => {
                let doubt = doubt.or(model.is_none().then_some(Unknown::Incomplete("model construction")));
                let mut model = model.unwrap_or_default();
                (judge.judge(&mut model, doubt), model)
            }
            #[cfg(feature = "quantifiers")]
            Finding::Vouched(mut model, axioms) => (judge.judge_but(&mut model, &axioms), model),
        };
        self.outcome = match verdict {
            Ok(Witness::Model) | Err(_) => Outcome::Model(model),
            #[cfg(feature = "quantifiers")]
            Ok(Witness::Theorem) => Outcome::Satisfiable(formulas),
        };
        match verdict {
            Err(Unknown::Stopped(Stop::Time)) => self.report.count("stopped-by-time-limit", 1),
            Err(Unknown::Stopped(Stop::Steps)) => self.report.count("stopped-by-step-limit", 1),
            _ => {}
        }
        verdict.map_or_else(Answer::Unknown, |_| Answer::Sat)
    }

    fn is_quantified(&self, extra: &[Term]) -> bool {
        self.assertions().chain(extra.iter().copied()).any(|formula| self.terms.has_quantifier(formula))
    }

    fn search(&mut self, assumptions: &[Term]) -> Result<Finding, Stop> {
        if !std::mem::replace(&mut self.has_checked, true) || self.is_quantified(assumptions) {
            let assertions: Vec<Term> = self.assertions.iter().filter(|a| !a.is_tracked).map(|a| a.formula).collect();
            let Self { terms, budget, options, report, .. } = self;
            return OneShot { terms, budget, options, report, assertions: &assertions, assumptions }.solve();
        }
        let session = self.session.get_or_insert_default();
        let result = session.check(&mut self.terms, &mut self.budget, &self.options, &self.assertions, assumptions);
        if result.is_err() || session.is_worn_out() {
            self.end_session();
        }
        result
    }

    /// An equivalent formula with no quantifier. Bound variables must be numbers or Booleans, and stand only under
    /// linear arithmetic. The limits of a check apply.
    #[cfg(feature = "quantifiers")]
    pub fn eliminate_quantifiers(&mut self, formula: Term) -> Result<Term, Error> {
        self.validate(formula)?;
        self.budget.start(self.options.limits);
        igitur_quantifiers::eliminate(
            &mut self.terms,
            &mut self.budget,
            &crate::ground::Ground::new(&self.options),
            formula,
        )
        .map_err(|undecided| Error::Undecided(undecided.into()))
    }

    /// A finite model of formulas that are known to be satisfiable, if a short search finds one.
    #[cfg(feature = "quantifiers")]
    fn finite_model(&mut self, formulas: &[Term]) -> Option<Model> {
        let Self { terms, budget, options, report, .. } = self;
        let mut search = OneShot { terms, budget, options, report, assertions: formulas, assumptions: &[] };
        let Ok(Some(Finding::Candidate(Some(mut model), None))) = search.search_models(true, FINITE_MODEL_STEPS) else {
            return None;
        };
        Judge { terms, budget, options, formulas }.judge(&mut model, None).ok().map(|_| model)
    }

    fn find_model(&mut self) -> Result<(&mut Model, &mut Terms, &mut Budget), Error> {
        self.budget.start(self.options.limits);
        #[cfg(feature = "quantifiers")]
        if let Outcome::Satisfiable(formulas) = &mut self.outcome {
            let formulas = std::mem::take(formulas);
            self.outcome = self.finite_model(&formulas).map_or(Outcome::Unprintable, Outcome::Model);
        }
        match &mut self.outcome {
            Outcome::Model(model) => Ok((model, &mut self.terms, &mut self.budget)),
            #[cfg(feature = "quantifiers")]
            Outcome::Unprintable => Err(Error::InfiniteModel),
            _ => Err(Error::NoModel),
        }
    }

    /// The model of the last check, with the store that its values are in. After `unknown` it is a mere candidate.
    pub fn model(&mut self) -> Result<(&mut Model, &mut Terms), Error> {
        self.find_model().map(|(model, terms, _)| (model, terms))
    }

    /// The value of a term in the [model](Solver::model).
    pub fn value(&mut self, term: Term) -> Result<Term, Error> {
        let (model, terms, budget) = self.find_model()?;
        Ok(model.evaluate(terms, term, budget)?)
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
