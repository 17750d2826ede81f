//! The commands that ask about the last answer.

use std::io::Read;

use igitur_frontend_smtlib::{Command, print};
use igitur_terms::{Op, Sort, Term, TermSet};

use super::Interpreter;
use crate::Error;

fn on_one_line(items: impl IntoIterator<Item = String>) -> String {
    format!("({})", items.into_iter().collect::<Vec<_>>().join(" "))
}

fn on_many_lines(items: impl IntoIterator<Item = String>) -> String {
    format!("(\n{})", items.into_iter().map(|item| format!("  {item}\n")).collect::<String>())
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
                on_many_lines(
                    sizes
                        .into_iter()
                        .chain(self.parser.symbols().map(|symbol| print::definition(terms, model, symbol))),
                )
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
                let wanted = formulas.map(|(name, formula)| (formula, print::symbol(name).into_owned())).collect();
                self.values(wanted)?
            }
            Command::GetAssertions => {
                let assertions: Vec<Term> = self.solver.assertions().collect();
                on_many_lines(assertions.into_iter().map(|formula| print::term(self.solver.terms(), formula)))
            }
            Command::GetUnsatCore | Command::GetUnsatAssumptions => {
                let mut core: TermSet = self.solver.unsat_core()?.iter().copied().collect();
                let named = self.origins.iter().filter(|_| command == Command::GetUnsatCore);
                let names = named
                    .filter_map(|origin| Some((origin.formula, print::symbol(origin.name.as_ref()?).into_owned())));
                on_one_line(
                    names
                        .chain(self.assumptions.iter().cloned())
                        .filter(|entry| core.remove(&entry.0))
                        .map(|entry| entry.1),
                )
            }
            _ => "unsupported".to_owned(),
        })
    }

    fn values(&mut self, wanted: Vec<(Term, String)>) -> Result<String, Error> {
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
