//! The flags.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Parser, ValueEnum};
use igitur::{IntegerStrategy, Options, Triggers};

#[derive(Clone, Copy, ValueEnum)]
enum TriggerMode {
    /// Triggers first, then enumeration of ground terms
    Hints,
    /// A quantifier's own patterns alone; give up as soon as they are exhausted
    Strict,
}

#[derive(Clone, Copy, ValueEnum)]
enum IntegerMode {
    /// Every technique, in turns
    Combined,
    /// FM-simplex alone
    FmSimplex,
    /// Every technique but FM-simplex
    NoFmSimplex,
}

/// Igitur, an SMT solver for proving programs correct.
///
/// The exit status is 1 after any error, and 0 otherwise, whatever the answers.
#[derive(Parser)]
#[command(name = "solver", display_name = "Igitur", version)]
pub struct Arguments {
    /// An SMT-LIB 2.6 script or a DIMACS file. With none, or `-`, commands are read from standard input
    file: Option<PathBuf>,
    /// Answer `unknown` to a check after this time; fractions are allowed, and 0 is no limit
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Answer `unknown` to a check after this many steps, the same on every machine; 0 is no limit
    #[arg(long, value_name = "N")]
    step_limit: Option<u64>,
    /// Answer `unknown` to a check when the process holds this much memory (Linux only); 0 is no limit
    #[arg(long, value_name = "MEGABYTES")]
    memory_limit: Option<u64>,
    /// Vary the search's random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How quantifiers are instantiated
    #[arg(long, value_name = "MODE", default_value = "hints")]
    triggers: TriggerMode,
    /// How linear integer problems are decided
    #[arg(long, value_name = "MODE", default_value = "combined")]
    integers: IntegerMode,
    /// At the end, print counters and the instances of each quantifier to standard error
    #[arg(long)]
    pub stats: bool,
    /// Log the phases of solving to standard error: error, warn, info, debug or trace
    #[arg(long, value_name = "LEVEL")]
    pub log: Option<tracing::Level>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds, 0 or more")
}

impl Arguments {
    /// The input file, or `None` for standard input.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// What messages call the input.
    pub fn source(&self) -> String {
        self.path().map_or_else(|| "<stdin>".to_owned(), |path| path.display().to_string())
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.limits.time = self.time_limit.filter(|time| !time.is_zero());
        options.limits.steps = self.step_limit.filter(|&steps| steps > 0);
        options.limits.memory = self.memory_limit.filter(|&size| size > 0).map(|size| size.saturating_mul(1 << 20));
        options.seed = self.seed;
        options.triggers = match self.triggers {
            TriggerMode::Hints => Triggers::Hints,
            TriggerMode::Strict => Triggers::Strict,
        };
        options.integers = match self.integers {
            IntegerMode::Combined => IntegerStrategy::Combined,
            IntegerMode::FmSimplex => IntegerStrategy::FmSimplexOnly,
            IntegerMode::NoFmSimplex => IntegerStrategy::WithoutFmSimplex,
        };
        options
    }
}
