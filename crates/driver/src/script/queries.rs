//! The commands that ask about the last answer.

use std::io::Read;

use igitur_frontend_smtlib::{Command, print};
use igitur_terms::{Op, Sort, Term, TermSet};
use rustc_hash::FxHashMap;

use super::{Interpreter, Origin};
use crate::Error;

fn on_one_line(items: impl IntoIterator<Item = String>) -> String {
    format!("({})", items.into_iter().collect::<Vec<_>>().join(" "))
}

fn on_many_lines(items: impl IntoIterator<Item = String>) -> String {
    format!("(\n{})", items.into_iter().map(|item| format!("  {item}\n")).collect::<String>())
}

/// For each formula of a core, the first text that `candidates` give it.
fn members(core: &[Term], candidates: impl Iterator<Item = (Term, String)>) -> String {
    let mut core: TermSet = core.iter().copied().collect();
    on_one_line(candidates.filter(|candidate| core.remove(&candidate.0)).map(|candidate| candidate.1))
}

impl<R: Read> Interpreter<'_, R> {
    pub(super) fn query(&mut self, command: Command) -> Result<String, Error> {
        Ok(match command {
            Command::GetModel => {
                let (model, terms) = self.solver.model()?;
                let size = |(sort, size): (Sort, u32)| {
                    format!("; cardinality of {} is {size}", print::sort(terms, sort).replace(['\n', '\r'], " "))
                };
                let sizes: Vec<String> = model.universes().into_iter().map(size).collect();
                let symbols = self.parser.undefined_symbols(terms);
                let definitions = symbols.into_iter().map(|symbol| print::definition(terms, model, symbol));
                on_many_lines(sizes.into_iter().chain(definitions))
            }
            #[cfg(feature = "quantifiers")]
            Command::GetQe(formula) => {
                let equivalent = self.solver.eliminate_quantifiers(formula)?;
                print::term(self.solver.terms(), equivalent)
            }
            Command::GetValue(wanted) => self.values(wanted)?,
            Command::GetAssignment => {
                let terms = self.solver.model()?.1;
                let formulas = self
                    .parser
                    .labels()
                    .filter(|label| terms.sort(label.1) == Sort::BOOL && !terms.has_quantifier(label.1));
                let formulas: Vec<(&str, Term)> = formulas.collect();
                // A global label may be given again after `reset-assertions`, and then the newer one has the name.
                let newest: FxHashMap<&str, Term> = formulas.iter().copied().collect();
                let current = formulas.iter().filter(|(name, formula)| newest[name] == *formula);
                let wanted = current.map(|&(name, formula)| (formula, print::symbol(name).into_owned())).collect();
                self.values(wanted)?
            }
            Command::GetAssertions => {
                let assertions: Vec<Term> = self.solver.assertions().collect();
                on_many_lines(assertions.into_iter().map(|formula| print::term(self.solver.terms(), formula)))
            }
            Command::GetUnsatCore => self.unsat_core()?,
            Command::GetUnsatAssumptions => {
                let core = self.solver.unsat_core()?.to_vec();
                members(&core, self.assumptions.iter().cloned())
            }
            _ => "unsupported".to_owned(),
        })
    }

    /// An assertion that was named while `:produce-unsat-cores` was off is not tracked, so the check does not say
    /// whether it is needed. Then the core is found anew.
    fn unsat_core(&mut self) -> Result<String, Error> {
        let named = self.origins.iter().filter(|origin| origin.name.is_some()).map(|origin| origin.formula);
        let core = self.solver.core_among(&named.collect())?;
        let name = |origin: &Origin| Some((origin.formula, print::symbol(origin.name.as_ref()?).into_owned()));
        Ok(members(&core, self.origins.iter().filter_map(name).chain(self.assumptions.iter().cloned())))
    }

    fn values(&mut self, wanted: Vec<(Term, String)>) -> Result<String, Error> {
        self.solver.model()?;
        let asked: Vec<Term> = wanted.iter().map(|entry| entry.0).collect();
        if !self.parser.missing_definitions(self.solver.store(), self.solver.in_force(), &asked).is_empty() {
            return Err(Error::DefinitionNotInForce);
        }
        let pair = |(term, text): (Term, String)| {
            if let (Op::Apply(function), false) = (self.solver.terms().op(term), self.solver.terms().is_ground(term)) {
                let (model, terms) = self.solver.model()?;
                return Ok(format!("({text} {})", print::lambda(terms, model, function)));
            }
            let value = self.solver.evaluate(term)?;
            Ok(format!("({text} {})", print::term(self.solver.terms(), value)))
        };
        Ok(on_one_line(wanted.into_iter().map(pair).collect::<Result<Vec<_>, Error>>()?))
    }
}
