//! The solver through its Rust interface.

use igitur::{Answer, Error, Op, Solver, Sort, Stop, Unknown};

#[test]
fn a_symbol_declared_ac_is_decided_within_its_scope() {
    let mut solver = Solver::default();
    let terms = solver.terms();
    let sort = terms.declare_sort("S", &[]);
    let (join, [a, b]) = (terms.declare("join", &[sort; 2], sort), ["a", "b"].map(|name| terms.constant(name, sort)));
    let [ab, ba] = [[a, b], [b, a]].map(|args| terms.app(Op::Apply(join), &args));
    let differ = terms.ne(ab, ba);
    solver.assert_tracked(differ).unwrap();
    solver.push();
    solver.assert_ac(join).unwrap();
    assert_eq!((solver.check(), solver.unsat_core()), (Answer::Unsat, Ok(&[differ][..])));
    solver.pop().unwrap();
    assert_eq!((solver.check(), solver.pop()), (Answer::Sat, Err(Error::NoScope)));
}

#[test]
fn the_solver_moves_between_threads_and_outlives_an_interrupt() {
    let mut solver = Solver::default();
    let (x, p) = (solver.terms().constant("x", Sort::INT), solver.terms().constant("p", Sort::BOOL));
    assert!(matches!(solver.assert(x), Err(Error::Sort(_))));
    solver.assert(p).unwrap();
    solver.budget().interrupt().raise();
    let answers = std::thread::spawn(move || [solver.check(), solver.check()]).join().unwrap();
    assert_eq!(answers, [Answer::Unknown(Unknown::Stopped(Stop::Interrupted)), Answer::Sat]);
}
