//! Problems written as SMT-LIB text, which is read before the clock starts.

use igitur::{Answer, Solver, Term, Terms};

/// The text for each number below `count`, joined by spaces.
pub fn each(count: usize, text: impl FnMut(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join(" ")
}

/// Declares `name0`, `name1` and so on.
pub fn constants(name: &str, count: usize, sort: &str) -> String {
    each(count, |n| format!("(declare-const {name}{n} {sort})"))
}

pub fn load(script: &str) -> Solver {
    let mut solver = Solver::new();
    solver.load(script).expect("the script is well formed");
    solver
}

/// A script's assertions, for a procedure that runs without the solver.
pub fn assertions(script: &str) -> (Terms, Vec<Term>) {
    let mut solver = load(script);
    let assertions = solver.assertions().collect();
    (std::mem::take(solver.terms()), assertions)
}

pub fn refute(solver: &mut Solver) {
    assert_eq!(solver.check(), Answer::Unsat);
}

pub fn satisfy(solver: &mut Solver) {
    assert_eq!(solver.check(), Answer::Sat);
}
