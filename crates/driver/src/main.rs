//! The `solver` binary.

fn main() -> std::process::ExitCode {
    igitur::cli::run(|_| {})
}
