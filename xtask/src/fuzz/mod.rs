//! Differential fuzzing. Scripts come from a seed alone, so a seed is enough to show a fault again.

mod clauses;
mod fragments;
mod judge;
mod model;
mod mutate;
mod peer;
mod script;
mod shrink;
mod term;

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::ensure;

use crate::tree::{Tree, text};
use judge::{Judge, Tally};
use mutate::Originals;
use peer::Peer;
use script::Profile;

#[derive(clap::Parser)]
pub struct Arguments {
    /// How many scripts to run
    #[arg(long, default_value_t = 1000)]
    count: u64,
    /// The seed of the first; the others follow it
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The theories to draw on; by default each in turn
    #[arg(long, value_delimiter = ',')]
    profile: Vec<Profile>,
    /// Mutate and fuse the small SMT-LIB files under this folder, and generate none
    #[arg(long, value_name = "FOLDER", conflicts_with = "profile")]
    mutate: Option<PathBuf>,
    /// A solver to compare with, which must read commands from standard input. The first also checks models
    #[arg(long, default_values = ["z3 -in -t:100", "cvc5 -q --lang=smt2 --incremental --tlimit-per=100"])]
    peer: Vec<String>,
    /// Compare Igitur only with itself: incremental against fresh, and each core solved again
    #[arg(long)]
    no_peer: bool,
    /// Stop after this many faults
    #[arg(long, default_value_t = 1)]
    faults: usize,
    /// Print a script that shows a fault as it is
    #[arg(long)]
    no_shrink: bool,
    /// Print the scripts, and run none
    #[arg(long)]
    print: bool,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<()> {
    let mut peers: Vec<Peer> = arguments.peer.iter().filter(|_| !arguments.no_peer).map(|it| Peer::new(it)).collect();
    let originals = arguments.mutate.as_deref().map(Originals::under).transpose()?;
    let profiles =
        if arguments.profile.is_empty() { <Profile as clap::ValueEnum>::value_variants() } else { &arguments.profile };
    let (mut tallies, mut faults): (BTreeMap<Option<Profile>, Tally>, usize) = Default::default();
    for seed in arguments.seed..arguments.seed + arguments.count {
        let profile = profiles[seed as usize % profiles.len()];
        let (script, profile) = match &originals {
            Some(originals) => (originals.mutant(seed), None),
            None => (script::generate(seed, profile), Some(profile)),
        };
        if arguments.print {
            println!("{}", text(&script));
            continue;
        }
        let mut judge = Judge { seed, profile, peers: &mut peers };
        if let Some(fault) = judge.fault(&script, tallies.entry(profile).or_default())? {
            let fails = |script: &[Tree]| {
                judge.fault(script, &mut Tally::default()).is_ok_and(|it| it.as_ref() == Some(&fault))
            };
            println!("; seed {seed}, {}: {fault}", name(profile));
            println!("{}", text(&if arguments.no_shrink { script } else { shrink::shrink(script, fails) }));
            faults += 1;
        }
        if faults == arguments.faults {
            break;
        }
    }
    tallies.iter().for_each(|(&profile, tally)| println!("{}: {tally:?}", name(profile)));
    ensure!(faults == 0, "{faults} scripts show a fault");
    println!("{} scripts, no fault", arguments.count);
    Ok(())
}

fn name(profile: Option<Profile>) -> String {
    profile.map_or_else(|| "Mutants".to_owned(), |profile| format!("{profile:?}"))
}

#[test]
fn random_scripts_and_mutants_agree_with_themselves() {
    use clap::Parser;
    let answers = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/answers");
    run(&Arguments::parse_from(["fuzz", "--no-peer", "--count=540"])).unwrap();
    run(&Arguments::parse_from(["fuzz", "--no-peer", "--count=40", "--mutate", answers])).unwrap();
}
