//! Development tasks. Run them with `cargo xtask`.

mod fuzz;
mod large;
mod tidy;
mod tree;

use clap::Parser;

#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Check that each crate depends only on lower layers
    Tidy,
    /// Run seeded random scripts, and shrink any that shows a fault
    Fuzz(fuzz::Arguments),
    /// Print the time and peak memory of the release binary on very large scripts
    Large(large::Arguments),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Tidy => tidy::run(),
        Task::Fuzz(arguments) => fuzz::run(&arguments),
        Task::Large(arguments) => large::run(&arguments),
    }
}
