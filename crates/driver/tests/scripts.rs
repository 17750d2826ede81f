//! Whole scripts: their output is pinned, and their answers are the known ones.

use std::fs;
use std::path::{Path, PathBuf};

use igitur::{IntegerStrategy, Solver, Triggers};

fn files(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests").join(folder);
    let files: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!files.is_empty());
    files
}

fn run_in(solver: &mut Solver, script: &str) -> String {
    let mut output = Vec::new();
    igitur::run_script(solver, "script", script.as_bytes(), &mut output).unwrap();
    String::from_utf8(output).unwrap()
}

fn run(script: &str) -> String {
    run_in(&mut Solver::default(), script)
}

#[test]
fn output_is_pinned() {
    for file in files("scripts") {
        insta::assert_snapshot!(file.file_stem().unwrap().to_str().unwrap(), run(&fs::read_to_string(&file).unwrap()));
    }
}

#[test]
fn answers_are_the_known_ones_with_and_without_the_other_integer_techniques() {
    for file in files("answers") {
        let script = fs::read_to_string(&file).unwrap();
        let expected = script.split(":status ").nth(1).unwrap().split(')').next().unwrap();
        for strategy in [IntegerStrategy::Combined, IntegerStrategy::FmSimplexOnly] {
            let mut solver = Solver::default();
            solver.options().integers = strategy;
            assert_eq!(run_in(&mut solver, &script).trim(), expected, "{}", file.display());
        }
    }
}

const LOOP: &str = "(declare-fun f (Int) Int) (declare-fun g (Int) Int) (declare-fun p (Int) Bool)
    (assert (forall ((x Int)) (! (p (g x)) :pattern ((f x)) :qid there)))
    (assert (forall ((x Int)) (! (p (f (g x))) :pattern ((g x)) :qid back)))
    (assert (p (f 0))) (check-sat)";

#[test]
fn strict_triggers_give_up_and_the_profile_names_the_loop() {
    let mut solver = Solver::default();
    solver.options().triggers = Triggers::Strict;
    assert_eq!(run_in(&mut solver, LOOP), "unknown\n");
    let mut report = solver.report();
    report.matching_loop.sort();
    assert_eq!(report.matching_loop, ["back", "there"]);
    assert!(report.instances.iter().map(|entry| &entry.0).eq(["back", "there"].iter()));
}

#[test]
fn a_step_limit_ends_a_check_the_same_way_each_time_and_the_script_goes_on() {
    let script = format!(
        "(set-option :rlimit 5000) {LOOP} (get-info :reason-unknown) (get-info :all-statistics) (assert false) (check-sat)"
    );
    let output = run(&script);
    assert!(output.starts_with("unknown\n(:reason-unknown resourceout)") && output.ends_with("\nunsat\n"), "{output}");
    assert_eq!(run(&script), output);
}

#[test]
fn deep_and_wide_input_needs_no_stack_and_no_quadratic_space() {
    let nest = |open: &str, core: &str| format!("{}{core}{}", open.repeat(30_000), ")".repeat(30_000));
    let header =
        "(declare-sort U 0) (declare-fun f (U) U) (declare-const u U) (declare-const x Int) (declare-const p Bool)";
    let formulas = [
        format!("(= u {})", nest("(f ", "u")),
        format!("(< x {})", nest("(+ 1 ", "x")),
        nest("(let ((p (not p))) ", "p"),
    ];
    for formula in formulas {
        assert_eq!(run(&format!("{header} (assert {formula}) (check-sat)")), "sat\n");
    }
    let declarations: String = (0..3000).map(|n| format!("(declare-const x{n} Int)")).collect();
    let names: String = (0..3000).map(|n| format!(" x{n}")).collect();
    assert_eq!(
        run(&format!("{declarations} (assert (distinct{names})) (check-sat) (assert (= x7 x2000)) (check-sat)")),
        "sat\nunsat\n"
    );
}

#[test]
fn a_long_incremental_run_reclaims_its_terms() {
    let round =
        |n: usize| format!("(push) (declare-const y Int) (assert (< {n} y (+ x {}))) (check-sat) (pop)", n + n % 2);
    let script: String =
        std::iter::once("(declare-const x Int) (assert (< x 2))".to_owned()).chain((0..8000).map(round)).collect();
    let mut solver = Solver::default();
    assert_eq!(run_in(&mut solver, &script), "unsat\nsat\n".repeat(4000));
    assert!(solver.terms().count() < 25_000);
}
