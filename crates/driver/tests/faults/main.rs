//! Small scripts on which a tempting shortcut gives a wrong answer or a wrong reply, each with the right one.

mod big_numbers;
mod cores;
mod extensions;
mod finite_sorts;
mod instances;
mod names;
mod replies;
mod resets;
mod triggers;

use igitur::Solver;

fn run_in(solver: &mut Solver, script: &str) -> String {
    let mut output = Vec::new();
    igitur::run_script(solver, "script", script.as_bytes(), &mut output).unwrap();
    String::from_utf8(output).unwrap().trim_end().replace('\n', " ")
}

/// The replies on one line. The limit keeps a lost answer from hanging the test.
fn run(script: &str) -> String {
    let mut solver = Solver::new();
    solver.options().limits.steps = Some(20_000_000);
    run_in(&mut solver, script)
}

fn answer(script: &str) -> String {
    run(&format!("{script} (check-sat)"))
}
