//! Running one script in several ways that must agree.

use std::panic::catch_unwind;

use igitur::{IntegerStrategy, Solver, Triggers};

use super::model;
use super::peer::Peer;
use super::script::Profile;
use crate::tree::{Tree, atom, call, text};

const STEP_LIMIT: u64 = 1_000_000;
/// Enough for the turns that come after the first.
const QUANTIFIED_STEP_LIMIT: u64 = 4_000_000;

type Fault = Option<String>;

#[derive(Debug, Default)]
pub struct Tally {
    scripts: u64,
    sat: u64,
    unsat: u64,
    unknown: u64,
    /// Answers that a peer gave too.
    confirmed: u64,
    /// Answers that one peer gave too, and another contradicted.
    disputed: u64,
    /// Printed models that a peer accepted.
    models: u64,
}

pub struct Judge<'a> {
    pub seed: u64,
    /// A mutant has none, and need not be well sorted.
    pub profile: Option<Profile>,
    pub peers: &'a mut [Peer],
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
            _ => kept.extend((!command.is_check()).then(|| command.clone())),
        }
    }
    kept
}

/// What one check is about, with only those named assertions and assumptions that `is_kept`.
fn alone(before: &[Tree], check: &Tree, is_kept: impl Fn(&Tree) -> bool) -> Vec<Tree> {
    let unname = |command: Tree| match command.items().get(1).map(Tree::items) {
        Some([bang, formula, key, name]) if *bang == atom("!") && *key == atom(":named") => {
            is_kept(name).then(|| call("assert", [formula.clone()]))
        }
        _ => Some(command),
    };
    let assumptions =
        check.items().get(1).map_or(&[][..], Tree::items).iter().filter(|&assumption| is_kept(assumption));
    let assumed = assumptions.map(|assumption| call("assert", [assumption.clone()]));
    in_force(before).into_iter().filter_map(unname).chain(assumed).collect()
}

impl Judge<'_> {
    /// The lines that Igitur prints under random options, or `None` if it panics.
    fn solve(&self, script: &str, seed: u64) -> Option<Vec<String>> {
        let (profile, script) = (self.profile, format!("(set-option :produce-unsat-cores true)\n{script}"));
        let run = || {
            let (mut solver, mut output, mut rng) = (Solver::default(), Vec::new(), fastrand::Rng::with_seed(seed));
            let strategies =
                [IntegerStrategy::Combined, IntegerStrategy::FmSimplexOnly, IntegerStrategy::WithoutFmSimplex];
            let options = solver.options();
            let steps =
                if profile.is_some_and(Profile::needs_later_turns) { QUANTIFIED_STEP_LIMIT } else { STEP_LIMIT };
            (options.seed, options.limits.steps) = (rng.u64(..2), Some(steps));
            options.integers = strategies[rng.usize(..6).saturating_sub(3)];
            (options.minimal_cores, options.self_check) = (rng.u8(..4) == 0, rng.u8(..8) == 0);
            if rng.u8(..8) == 0 && !profile.is_some_and(Profile::is_decided) {
                options.triggers = Triggers::Strict;
            }
            options.threads = if rng.u8(..8) == 0 { rng.usize(2..5) } else { 1 };
            igitur::run_script(&mut solver, "fuzz", script.as_bytes(), &mut output).expect("a vector takes any output");
            String::from_utf8_lossy(&output).lines().map(str::to_owned).collect()
        };
        catch_unwind(run).ok()
    }

    /// The fault that the script shows, if any.
    pub fn fault(&mut self, script: &[Tree], tally: &mut Tally) -> anyhow::Result<Fault> {
        let ask = |command: &Tree| match command.is_check() {
            true => format!("{command} (get-unsat-core) (get-info :reason-unknown)\n"),
            false => format!("{command}\n"),
        };
        let Some(lines) = self.solve(&script.iter().map(ask).collect::<String>(), self.seed) else {
            return Ok(Some("a panic".into()));
        };
        if lines.iter().any(|line| line.contains("internal error")) {
            return Ok(Some("a model or a lemma that fails its check".into()));
        } else if let Some(error) =
            lines.iter().find(|line| line.starts_with("(error") && !line.contains("no unsat core"))
        {
            // The cause is part of the fault, or shrinking would end in any ill-formed script. The place is not.
            let cause = error.split_once(": ").map_or(&**error, |parts| parts.1).trim_end_matches("\")");
            return Ok(self.profile.map(|_| format!("an error: {cause}")));
        }
        tally.scripts += 1;
        let question = text(script);
        self.peers.iter_mut().try_for_each(|peer| peer.ask(&question))?;
        let theirs: Vec<Vec<String>> = self.peers.iter_mut().map(Peer::answers).collect();
        let checks = (0..script.len()).filter(|&at| script[at].is_check());
        for (number, (at, reply)) in checks.zip(lines.chunks_exact(3)).enumerate() {
            let (answer, core, reason) = (reply[0].as_str(), &reply[1], &reply[2]);
            if answer == "unknown" {
                tally.unknown += 1;
                if self.profile.is_some_and(Profile::is_decided) && reason.contains("incomplete") {
                    return Ok(Some("giving up inside a decided fragment".into()));
                }
                continue;
            }
            *if answer == "sat" { &mut tally.sat } else { &mut tally.unsat } += 1;
            let others = || theirs.iter().filter_map(|answers| answers.get(number));
            match (others().any(|other| other == answer), others().any(|other| contradict(answer, other))) {
                (true, false) => tally.confirmed += 1,
                (true, true) => tally.disputed += 1,
                (false, true) => return Ok(Some("a peer disagrees".into())),
                (false, false) => {}
            }
            let problem = alone(&script[..at], &script[at], |name| answer == "sat" || core.contains(&name.to_string()));
            if let Some(fault) = self.solve_again(&problem, answer, at + 1 == script.len(), tally)? {
                return Ok(Some(fault));
            }
        }
        Ok(None)
    }

    /// Solves a check or its core in a fresh solver. A peer checks the model of a script's last check.
    fn solve_again(
        &mut self,
        problem: &[Tree],
        answer: &str,
        is_last: bool,
        tally: &mut Tally,
    ) -> anyhow::Result<Fault> {
        let Some(lines) = self.solve(&(text(problem) + "(check-sat) (get-model)"), self.seed + 1) else {
            return Ok(Some("a panic in a fresh solver".into()));
        };
        match (&lines[..], self.peers.first_mut()) {
            ([fresh, ..], _) if contradict(answer, fresh) => {
                Ok(Some("a fresh solver disagrees, on the check or on its core".into()))
            }
            ([fresh, open, model @ .., _], Some(peer))
                if fresh == "sat" && open == "(" && is_last && self.profile.is_some() =>
            {
                peer.ask(&model::in_model(problem, model))?;
                let verdict = peer.answers();
                tally.models += u64::from(verdict == ["sat"]);
                Ok((verdict == ["unsat"]).then(|| "a peer rejects the printed model".into()))
            }
            _ => Ok(None),
        }
    }
}
