//! The binary, as a user or a client runs it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_solver"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The exit status, standard output and standard error.
fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let mut child = start(arguments);
    child.stdin.take().unwrap().write_all(input.as_ref()).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn the_status_tells_of_errors_and_not_of_answers() {
    assert_eq!(run(&[], "(assert false) (check-sat)"), (0, "unsat\n".into(), String::new()));
    assert_eq!(run(&[], "(assert\r x)\r(check-sat)").1, "(error \"<stdin>:2:2: unknown symbol x\")\nunknown\n");
    assert_eq!(run(&[], "(assert x)").0, 1);
    assert_eq!(run(&["no-such-file.smt2"], "").0, 1);
}

#[test]
fn each_reply_comes_before_the_next_command_is_written() {
    let mut child = start(&[]);
    let (mut input, mut lines) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (command, reply) in
        [("(set-option :print-success true)", "success"), ("(check-sat)", "sat"), ("(exit)", "success")]
    {
        input.write_all(command.as_bytes()).unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), reply);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn dimacs_gets_the_competitions_lines() {
    assert_eq!(run(&[], "c two units\np cnf 3 2\n1 0\n-1 -2 0\n%\n0\n").1, "s SATISFIABLE\nv 1 -2 -3 0\n");
    assert_eq!(run(&[], "p cnf 1 2\n1 0 -1").1, "s UNSATISFIABLE\n");
    assert_eq!(run(&[], "p cnf 1 1\n1 x 0").1, "(error \"<stdin>:2:3: expected a literal, found `x`\")\n");
}

#[test]
fn encodings_do_not_change_the_answer() {
    let script = "\u{feff}; caf\u{e9}\r\n(check-sat)";
    let utf16: Vec<u8> = script.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [script.as_bytes(), &utf16, b"; caf\xe9\n(check-sat)"] {
        assert_eq!(run(&[], input).1, "sat\n");
    }
}

#[test]
fn limits_statistics_and_logs_have_their_flags() {
    let script = "(declare-const x Int) (assert (or (< x 0) (> x 1))) (check-sat) (get-info :reason-unknown)";
    assert_eq!(run(&["--step-limit", "1"], script).1, "unknown\n(:reason-unknown resourceout)\n");
    assert_eq!(run(&["--time-limit", "0.000000001"], script).1, "unknown\n(:reason-unknown timeout)\n");
    assert!(run(&["--stats", "--seed", "7"], script).2.contains(":steps"));
    assert!(run(&["--log", "info"], script).2.contains("search"));
    assert!(run(&["--version"], "").1.starts_with("Igitur 0."));
}
