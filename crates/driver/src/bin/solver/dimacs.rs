//! Solving a DIMACS file, with the output of the SAT competition.

use std::io::{self, Read, Write};

use igitur::Budget;
use igitur_cdcl_sat::{Outcome, Solver, Var, dimacs};

use crate::arguments::Arguments;
use crate::report_error;

const VALUES_PER_LINE: usize = 12;

/// Says whether there was no error.
pub fn run(
    arguments: &Arguments,
    mut input: impl Read,
    budget: &mut Budget,
    output: &mut impl Write,
) -> io::Result<bool> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    let formula = match dimacs::parse(&String::from_utf8_lossy(&bytes)) {
        Ok(formula) => formula,
        Err(error) => return report_error(output, &format!("{}:{error}", arguments.source())),
    };
    let mut solver = Solver::default();
    solver.set_seed(arguments.seed);
    formula.add_to(&mut solver);
    let outcome = solver.solve(&[], budget);
    if arguments.stats {
        let statistics = solver.statistics();
        writeln!(
            io::stderr(),
            "c conflicts {}\nc decisions {}\nc steps {}",
            statistics.conflicts,
            statistics.decisions,
            budget.steps()
        )?;
    }
    match outcome {
        Outcome::Unsat => writeln!(output, "s UNSATISFIABLE")?,
        Outcome::Stopped(stop) => writeln!(output, "c {stop}\ns UNKNOWN")?,
        Outcome::Sat
            if !formula.clauses().all(|clause| clause.iter().any(|&lit| solver.model_value(lit) == Some(true))) =>
        {
            writeln!(output, "s UNKNOWN")?;
            return report_error(output, "internal error: a model failed its check; please report this");
        }
        Outcome::Sat => {
            let sign = |var: usize| if solver.model_value(Var::new(var).positive()) == Some(true) { "" } else { "-" };
            let values: Vec<String> = (0..formula.variables())
                .map(|var| format!("{}{}", sign(var), var + 1))
                .chain(["0".to_owned()])
                .collect();
            let lines: String = values.chunks(VALUES_PER_LINE).map(|line| format!("v {}\n", line.join(" "))).collect();
            write!(output, "s SATISFIABLE\n{lines}")?;
        }
    }
    Ok(true)
}
