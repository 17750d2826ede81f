//! Running one script in several ways that must agree. The solver checks its own models, so the work here is to
//! doubt each `unsat`.

use std::panic::catch_unwind;

use igitur::{IntegerStrategy, Solver};

use super::peer::Peer;
use super::tree::{Tree, call, text};

const STEP_LIMIT: u64 = 1_000_000;

#[derive(Debug, Default)]
pub struct Tally {
    sat: u64,
    unsat: u64,
    unknown: u64,
    /// Answers that the peer gave too.
    confirmed: u64,
}

/// The lines that Igitur prints, or `None` if it panics.
fn solve(script: &[Tree], seed: u64) -> Option<Vec<String>> {
    let script = format!("(set-option :produce-unsat-cores true)\n{}", text(script));
    let run = || {
        let (mut solver, mut output) = (Solver::default(), Vec::new());
        let mut rng = fastrand::Rng::with_seed(seed);
        let strategies = [IntegerStrategy::Combined, IntegerStrategy::FmSimplexOnly, IntegerStrategy::WithoutFmSimplex];
        let options = solver.options();
        (options.seed, options.limits.steps) = (rng.u64(..2), Some(STEP_LIMIT));
        options.integers = strategies[rng.usize(..6).saturating_sub(3)];
        igitur::run_script(&mut solver, "fuzz", script.as_bytes(), &mut output).expect("a vector takes any output");
        String::from_utf8_lossy(&output).lines().map(str::to_owned).collect()
    };
    catch_unwind(run).ok()
}

fn contradict(a: &str, b: &str) -> bool {
    matches!((a, b), ("sat", "unsat") | ("unsat", "sat"))
}

/// The commands in force after `script`, with no scopes and no checks.
fn in_force(script: &[Tree]) -> Vec<Tree> {
    let (mut kept, mut scopes) = (Vec::new(), Vec::new());
    for command in script {
        match command.head() {
            "push" => scopes.push(kept.len()),
            "pop" => kept.truncate(scopes.pop().unwrap_or(usize::MAX)),
            "check-sat" | "check-sat-assuming" => {}
            _ => kept.push(command.clone()),
        }
    }
    kept
}

/// One check as a script of its own, with only those named assertions and assumptions that `is_kept`.
fn alone(before: &[Tree], check: &Tree, is_kept: impl Fn(&Tree) -> bool) -> Vec<Tree> {
    let unname = |command: Tree| match command.items().get(1).map(Tree::items) {
        Some([_, formula, _, name]) if command.items()[1].head() == "!" => {
            is_kept(name).then(|| call("assert", [formula.clone()]))
        }
        _ => Some(command),
    };
    let assumptions =
        check.items().get(1).map_or(&[][..], Tree::items).iter().filter(|&assumption| is_kept(assumption));
    let assumed = assumptions.map(|assumption| call("assert", [assumption.clone()]));
    in_force(before).into_iter().filter_map(unname).chain(assumed).chain([call("check-sat", [])]).collect()
}

/// The fault that the script shows, if any.
pub fn judge(
    script: &[Tree],
    seed: u64,
    peer: Option<&mut Peer>,
    tally: &mut Tally,
) -> anyhow::Result<Option<&'static str>> {
    let is_check = |command: &Tree| command.head().starts_with("check-sat");
    let with_cores = script
        .iter()
        .flat_map(|command| [Some(command.clone()), is_check(command).then(|| call("get-unsat-core", []))]);
    let Some(lines) = solve(&with_cores.flatten().collect::<Vec<_>>(), seed) else { return Ok(Some("a panic")) };
    if lines.iter().any(|line| line.contains("internal error")) {
        return Ok(Some("a model that fails its check"));
    } else if lines.iter().any(|line| line.starts_with("(error") && !line.contains("no unsat core")) {
        return Ok(Some("an error"));
    }
    let theirs = peer.map(|peer| peer.run(&text(script))).transpose()?.unwrap_or_default();
    let mut theirs = theirs.iter().take_while(|line| !line.starts_with("(error"));
    for (at, reply) in (0..script.len()).filter(|&at| is_check(&script[at])).zip(lines.chunks_exact(2)) {
        let (answer, core, other) = (reply[0].as_str(), &reply[1], theirs.next().map_or("", String::as_str));
        *match answer {
            "sat" => &mut tally.sat,
            "unsat" => &mut tally.unsat,
            _ => &mut tally.unknown,
        } += 1;
        tally.confirmed += u64::from(answer == other && answer != "unknown");
        if contradict(answer, other) {
            return Ok(Some("the peer disagrees"));
        }
        let is_kept = |name: &Tree| answer != "unsat" || core.contains(&name.to_string());
        match solve(&alone(&script[..at], &script[at], is_kept), seed + 1).as_deref() {
            None => return Ok(Some("a panic in a fresh solver")),
            Some([_, ..] | []) if answer == "unknown" => {}
            Some([fresh]) if !contradict(answer, fresh) => {}
            Some(_) => return Ok(Some("a fresh solver disagrees, on the check or on its core")),
        }
    }
    Ok(None)
}
