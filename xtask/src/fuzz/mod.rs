//! Differential fuzzing. Scripts come from a seed alone, so a seed is enough to show a fault again.

mod judge;
mod peer;
mod script;
mod shrink;
mod term;
mod tree;

use std::collections::BTreeMap;

use anyhow::bail;

use judge::{Tally, judge};
use peer::Peer;
use script::Profile;

#[derive(clap::Args)]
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
    /// The solver to compare with, which must read commands from standard input
    #[arg(long, default_value = "z3 -in -t:200")]
    peer: String,
    /// Compare Igitur only with itself: incremental against fresh, and each core solved again
    #[arg(long)]
    no_peer: bool,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<()> {
    let mut peer = (!arguments.no_peer).then(|| Peer::new(&arguments.peer));
    let profiles =
        if arguments.profile.is_empty() { <Profile as clap::ValueEnum>::value_variants() } else { &arguments.profile };
    let mut tallies: BTreeMap<Profile, Tally> = BTreeMap::new();
    for seed in arguments.seed..arguments.seed + arguments.count {
        let profile = profiles[seed as usize % profiles.len()];
        let script = script::generate(seed, profile);
        if let Some(fault) = judge(&script, seed, peer.as_mut(), tallies.entry(profile).or_default())? {
            let fails = |script: &[tree::Tree]| {
                judge(script, seed, peer.as_mut(), &mut Tally::default()).is_ok_and(|found| found == Some(fault))
            };
            bail!("seed {seed}, {profile:?}: {fault}\n{}", tree::text(&shrink::shrink(script, fails)));
        }
    }
    tallies.iter().for_each(|(profile, tally)| println!("{profile:?}: {tally:?}"));
    println!("{} scripts, no fault", arguments.count);
    Ok(())
}

#[test]
fn random_scripts_agree_with_themselves() {
    run(&Arguments { count: 600, seed: 0, profile: Vec::new(), peer: String::new(), no_peer: true }).unwrap();
}
