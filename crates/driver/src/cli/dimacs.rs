//! Solving a DIMACS file, with the output of the SAT competition.

use std::io::{self, Read};

use igitur_cdcl_sat::{Outcome, Var, dimacs};

use crate::script::{Console, Fault};
use crate::{Answer, Solver, Unknown};

const VALUES_PER_LINE: usize = 12;

/// Uses the options and the budget of `solver`. Says whether there was no error.
pub fn run(solver: &mut Solver, mut input: impl Read, console: &mut dyn Console) -> io::Result<bool> {
    let (mut bytes, options) = (Vec::new(), solver.options().clone());
    solver.budget().start(options.limits);
    input.read_to_end(&mut bytes)?;
    let formula = match dimacs::parse(&String::from_utf8_lossy(&bytes)) {
        Ok(formula) => formula,
        Err(error) => {
            let place = (error.line as u32, error.column as u32);
            return console.fault(&Fault { place, cause: error.cause, suggestion: None }).map(|()| false);
        }
    };
    let mut sat = igitur_cdcl_sat::Solver::default();
    sat.set_seed(options.seed);
    formula.add_to(&mut sat);
    console.begin_check();
    let outcome = sat.solve(&[], solver.budget());
    console.end_check();
    solver.count("conflicts", sat.statistics().conflicts);
    solver.count("decisions", sat.statistics().decisions);
    let is_model = || formula.clauses().all(|clause| clause.iter().any(|&lit| sat.model_value(lit) == Some(true)));
    let (answer, text) = match outcome {
        Outcome::Unsat => (Answer::Unsat, "s UNSATISFIABLE".to_owned()),
        Outcome::Stopped(stop) => (Answer::Unknown(Unknown::Stopped(stop)), format!("c {stop}\ns UNKNOWN")),
        Outcome::Sat if !is_model() => (
            Answer::Unknown(Unknown::ModelRejected),
            "c internal error: a model failed its check\ns UNKNOWN".to_owned(),
        ),
        Outcome::Sat => {
            let sign = |var: usize| if sat.model_value(Var::new(var).positive()) == Some(true) { "" } else { "-" };
            let values = (0..formula.variables()).map(|var| format!("{}{}", sign(var), var + 1));
            let values: Vec<String> = values.chain(["0".to_owned()]).collect();
            let lines: String = values.chunks(VALUES_PER_LINE).map(|line| format!("\nv {}", line.join(" "))).collect();
            (Answer::Sat, format!("s SATISFIABLE{lines}"))
        }
    };
    console.answer(answer, &text)?;
    Ok(answer != Answer::Unknown(Unknown::ModelRejected))
}
