//! The interpreter of SMT-LIB scripts.

mod info;
mod queries;
mod settings;

use std::io::{self, Read, Write};

use igitur_frontend_smtlib::{Command, Parser, print};
use igitur_terms::{Term, TermSet};

use crate::{Answer, Options, Solver, Unknown};
pub use info::statistics;
use settings::Settings;

/// What a command prints: `None` if it only succeeds, or the cause of an error.
type Reply = Result<Option<String>, String>;

struct Interpreter<'a, R> {
    solver: &'a mut Solver,
    parser: Parser<R>,
    settings: Settings,
    /// The options that `reset` brings back.
    initial: Options,
    /// The named assertions in force, each with the depth of its scope.
    named: Vec<(Term, String, usize)>,
    /// The assumptions of the last check, with their text.
    assumptions: Vec<(Term, String)>,
    last_answer: Option<Answer>,
    /// The depth of the outermost open scope in which an assertion was refused.
    refused_at: Option<usize>,
}

/// Runs a script command by command, and flushes each reply. Errors name `source` as the place of the input, and
/// the script goes on after them. Gives their number; it fails only if `output` does.
///
/// The script may free terms that it does not use itself, so handles that were made before are not valid after.
///
/// ```
/// let script = "(declare-const p Bool) (assert (and p (not p))) (check-sat)";
/// let mut output = Vec::new();
/// igitur::run_script(&mut igitur::Solver::default(), "example", script.as_bytes(), &mut output)?;
/// assert_eq!(output, b"unsat\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn run_script(solver: &mut Solver, source: &str, input: impl Read, mut output: impl Write) -> io::Result<usize> {
    let mut interpreter = Interpreter {
        initial: solver.options().clone(),
        solver,
        parser: Parser::new(input),
        settings: Settings::default(),
        named: Vec::new(),
        assumptions: Vec::new(),
        last_answer: None,
        refused_at: None,
    };
    let mut errors = 0;
    while let Some(parsed) = interpreter.parser.next_command(interpreter.solver.terms()) {
        let (is_last, was_acknowledging) = (matches!(parsed, Ok(Command::Exit)), interpreter.settings.print_success);
        let is_reset = matches!(parsed, Ok(Command::Reset));
        let (line, column) = interpreter.parser.place();
        let reply = match parsed {
            Ok(command) => interpreter.execute(command).map_err(|cause| format!("{line}:{column}: {cause}")),
            Err(error) => {
                if error.loses_assertion {
                    interpreter.refused_at.get_or_insert(interpreter.solver.depth());
                }
                Err(error.to_string())
            }
        };
        errors += usize::from(reply.is_err());
        let text =
            reply.unwrap_or_else(|cause| Some(format!("(error {})", print::string(&format!("{source}:{cause}")))));
        let acknowledges = interpreter.settings.print_success || (is_reset && was_acknowledging);
        if let Some(text) = text.or_else(|| acknowledges.then(|| "success".to_owned())) {
            output.write_all((text + "\n").as_bytes())?;
            output.flush()?;
        }
        if interpreter.last_answer == Some(Answer::Unknown(Unknown::ModelRejected)) {
            interpreter.last_answer = Some(Answer::Unknown(Unknown::Incomplete("internal error")));
            writeln!(
                output,
                "(error \"{line}:{column}: internal error: a model failed its check; please report this\")"
            )?;
            errors += 1;
        }
        if is_last {
            break;
        }
    }
    Ok(errors)
}

impl<R: Read> Interpreter<'_, R> {
    fn execute(&mut self, command: Command) -> Reply {
        match command {
            Command::Done | Command::Exit => {}
            Command::Assert { formula, name } => self.assert(formula, name).map_err(|error| error.to_string())?,
            Command::CheckSat(assumptions) => return self.check(assumptions),
            Command::Push(count) => (0..count).for_each(|_| self.solver.push()),
            Command::Pop(count) => {
                (0..count).try_for_each(|_| self.solver.pop()).map_err(|error| error.to_string())?;
                let depth = self.solver.depth();
                while self.named.pop_if(|named| named.2 > depth).is_some() {}
                self.refused_at.take_if(|refused| *refused > depth);
                if self.settings.has_had_global_declarations {
                    self.restore_definitions()?;
                }
                self.tidy();
            }
            Command::Reset | Command::ResetAssertions => {
                if command == Command::Reset {
                    (self.settings, *self.solver.options()) = (Settings::default(), self.initial.clone());
                }
                self.solver.reset_assertions();
                (self.named, self.refused_at) = Default::default();
                self.restore_definitions()?;
                self.tidy();
            }
            Command::SetOption(option, value) => return self.set_option(&option, &value),
            Command::GetOption(option) => return Ok(Some(self.get_option(&option))),
            Command::GetInfo(flag) => return self.get_info(&flag).map(Some),
            Command::Echo(text) => return Ok(Some(text)),
            query => return self.query(query).map(Some).map_err(|error| error.to_string()),
        }
        Ok(None)
    }

    fn assert(&mut self, formula: Term, name: Option<String>) -> Result<(), crate::Error> {
        let Some(name) = name.filter(|_| self.settings.produce_unsat_cores) else { return self.solver.assert(formula) };
        self.named.push((formula, name, self.solver.depth()));
        self.solver.assert_tracked(formula)
    }

    fn check(&mut self, assumptions: Vec<(Term, String)>) -> Reply {
        self.tidy_keeping(&assumptions);
        let formulas: Vec<Term> = assumptions.iter().map(|assumption| assumption.0).collect();
        let answer = match self.solver.check_assuming(&formulas).map_err(|error| error.to_string())? {
            Answer::Sat if self.refused_at.is_some() => {
                Answer::Unknown(Unknown::Incomplete("an assertion was refused"))
            }
            answer => answer,
        };
        (self.assumptions, self.last_answer) = (assumptions, Some(answer));
        Ok(Some(answer.to_string()))
    }

    /// Asserts again the recursive definitions whose names have outlived their equations.
    fn restore_definitions(&mut self) -> Result<(), String> {
        let asserted: TermSet = self.solver.assertions().collect();
        let mut lost = self.parser.definitions().filter(|definition| !asserted.contains(definition));
        lost.try_for_each(|definition| self.solver.assert(definition)).map_err(|error| error.to_string())
    }

    fn tidy(&mut self) {
        self.tidy_keeping(&[]);
    }

    /// Reclaims the terms of popped scopes and of earlier searches. Before the first check there are none.
    fn tidy_keeping(&mut self, assumptions: &[(Term, String)]) {
        if self.last_answer.is_some() {
            self.solver
                .collect_garbage(self.parser.terms().chain(assumptions.iter().map(|a| a.0)), self.parser.symbols());
        }
    }
}
