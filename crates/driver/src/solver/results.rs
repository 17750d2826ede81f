//! What can be asked after a check.

use igitur_budget::Budget;
use igitur_terms::{Expr, Model, Op, Term, Terms};

use super::{Outcome, Solver};
use crate::{Error, Explanation, Value};

/// The steps for a model that is asked for after a theorem has given `sat`, or for the truth of a quantifier in one.
#[cfg(feature = "quantifiers")]
const MODEL_QUERY_STEPS: u64 = 20_000_000;

/// Whether a term names an element past the last of a sort that the model keeps finite.
fn has_absent_element(terms: &Terms, model: &Model, term: Term) -> bool {
    terms.subterms(&[term]).into_iter().any(|part| match terms.op(part) {
        Op::Element(number) => model.universe(terms.sort(part)).is_some_and(|size| number >= size),
        _ => false,
    })
}

impl Solver {
    /// A finite model of formulas that are known to be satisfiable, if a short search finds one.
    #[cfg(feature = "quantifiers")]
    fn finite_model(&mut self) -> Option<Model> {
        let formulas = &self.formulas();
        let Self { terms, budget, options, report, .. } = self;
        let (lane, assumptions) = (crate::race::Lane::ALONE, &[]);
        let mut search =
            crate::one_shot::OneShot { terms, budget, options, report, lane, assertions: formulas, assumptions };
        let finding = search.search_models(true, MODEL_QUERY_STEPS).ok()??;
        let (verdict, model) = crate::judge::Judge { terms, budget, options, formulas }.weigh(finding).ok()?;
        verdict.is_ok().then_some(model)
    }

    fn find_model(&mut self) -> Result<(&mut Model, &mut Terms, &mut Budget), Error> {
        self.budget.start(self.options.limits);
        #[cfg(feature = "quantifiers")]
        if matches!(self.outcome, Outcome::Satisfiable) {
            self.outcome = self.finite_model().map_or(Outcome::Unprintable, Outcome::Model);
        }
        match &mut self.outcome {
            Outcome::Model(model) | Outcome::Candidate(model) => Ok((model, &mut self.terms, &mut self.budget)),
            #[cfg(feature = "quantifiers")]
            Outcome::Unprintable => Err(Error::InfiniteModel),
            _ => Err(Error::NoModel),
        }
    }

    /// The model of the last check, with the store that its values are in. After `unknown` it is a mere candidate.
    pub fn model(&mut self) -> Result<(&mut Model, &mut Terms), Error> {
        self.find_model().map(|(model, terms, _)| (model, terms))
    }

    /// The value of an expression in the [model](Solver::model), as a term. A quantifier has a value if a short search
    /// decides its truth there.
    pub fn evaluate(&mut self, expression: impl Into<Expr>) -> Result<Term, Error> {
        let term = self.terms.build(expression)?;
        let (model, terms, _) = self.find_model()?;
        if has_absent_element(terms, model, term) {
            return Err(Error::NoSuchElement);
        } else if !self.missing_definitions(&[term]).is_empty() {
            return Err(Error::DefinitionNotInForce);
        }
        #[cfg(feature = "quantifiers")]
        let term = self.decide_quantifiers(term)?;
        let (model, terms, budget) = self.find_model()?;
        Ok(model.evaluate(terms, term, budget)?)
    }

    /// The term with the truth that each of its outermost quantifiers has in the model.
    #[cfg(feature = "quantifiers")]
    fn decide_quantifiers(&mut self, term: Term) -> Result<Term, Error> {
        if !self.terms.has_quantifier(term) || !self.terms.is_ground(term) {
            return Ok(term);
        }
        let solver = crate::ground::Ground::new(&self.options);
        let checked = if matches!(self.outcome, Outcome::Model(_)) { self.formulas() } else { Vec::new() };
        let (model, terms, budget) = self.find_model()?;
        let known = [igitur_simplify::conjuncts(terms, &checked), checked].concat();
        if known.contains(&term) {
            return Ok(Term::TRUE);
        }
        let mut truths = igitur_terms::TermMap::default();
        for quantifier in terms.outermost_quantifiers(term) {
            let claims = [true, false].map(|truth| (truth, terms.when(quantifier, truth)));
            let mut holds = |claim: Term| {
                let test = |budget: &mut Budget| igitur_quantifiers::holds(terms, budget, &solver, model, claim);
                budget.slice(MODEL_QUERY_STEPS, test) == Ok(true)
            };
            let found = claims.iter().find(|(_, claim)| known.contains(claim));
            let found = found.or_else(|| claims.iter().find(|(_, claim)| holds(*claim)));
            truths.insert(quantifier, found.ok_or(igitur_terms::EvalError::Quantified)?.0.into());
        }
        Ok(terms.substitute(term, &mut truths))
    }

    /// The value of an expression in the [model](Solver::model), as a `bool`, an `i64`, a
    /// [`BigInt`](crate::BigInt), a [`BigRational`](crate::BigRational), or whatever its sort a [`Value`].
    pub fn value<T: TryFrom<Value>>(&mut self, expression: impl Into<Expr>) -> Result<T, Error> {
        let value = self.evaluate(expression)?;
        let misfit = |_| Error::Conversion { value: self.text(value), wanted: std::any::type_name::<T>() };
        T::try_from(Value::of(&self.terms, value)).map_err(misfit)
    }

    /// After `unsat`: tracked assertions and assumptions that contradict the other assertions.
    pub fn unsat_core(&self) -> Result<&[Term], Error> {
        if let Outcome::Core(core) = &self.outcome { Ok(core) } else { Err(Error::NoCore) }
    }

    /// After `unsat`: the assertions and assumptions that matter, tracked or not, and how they lead to a
    /// contradiction. It solves parts of the problem again, within the limits of one check.
    pub fn explain(&mut self) -> Result<Explanation, Error> {
        self.unsat_core()?;
        let formulas = self.narrow(&[], self.formulas(), true);
        Ok(Explanation::new(&mut self.terms, &mut self.budget, &self.options, formulas))
    }
}
