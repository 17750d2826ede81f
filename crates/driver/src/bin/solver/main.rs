//! The command line.

mod arguments;
mod dimacs;
mod input;

use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use igitur::Solver;
use igitur_frontend_smtlib::print;
use tracing_subscriber::fmt::format::FmtSpan;

use arguments::Arguments;
use input::Input;

/// The resident size of this process in bytes, where the system tells it.
fn resident_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.split_whitespace().next()?;
    Some(kilobytes.parse::<u64>().ok()? << 10)
}

fn report_error(output: &mut impl Write, message: &str) -> io::Result<bool> {
    writeln!(output, "(error {})", print::string(message)).map(|()| false)
}

/// Says whether there was no error.
fn run(arguments: &Arguments) -> io::Result<bool> {
    let (mut output, source) = (io::stdout().lock(), arguments.source());
    let input = match Input::open(arguments.path()) {
        Ok(input) => input,
        Err(cause) => return report_error(&mut output, &format!("{source}: {cause}")),
    };
    let (mut solver, start) = (Solver::default(), Instant::now());
    *solver.options() = arguments.options();
    solver.budget().set_clock(move || start.elapsed());
    solver.budget().set_memory_probe(|| resident_bytes().unwrap_or(0));
    if input.is_dimacs {
        solver.budget().start(arguments.options().limits);
        return dimacs::run(arguments, input.reader, solver.budget(), &mut output);
    }
    let errors = igitur::run_script(&mut solver, &source, input.reader, &mut output)?;
    if arguments.stats {
        writeln!(io::stderr(), "{}", igitur::statistics(&solver.report()))?;
    }
    // The system takes the memory back faster than destructors would.
    std::mem::forget(solver);
    Ok(errors == 0)
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if let Some(level) = arguments.log {
        tracing_subscriber::fmt().with_max_level(level).with_span_events(FmtSpan::CLOSE).with_writer(io::stderr).init();
    }
    match run(&arguments) {
        Ok(true) => ExitCode::SUCCESS,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            _ = writeln!(io::stderr(), "solver: {error}");
            ExitCode::FAILURE
        }
    }
}
