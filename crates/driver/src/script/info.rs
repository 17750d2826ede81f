//! `get-info`, and statistics as text.

use std::cmp::Reverse;
use std::io::Read;

use igitur_frontend_smtlib::print;

use super::Interpreter;
use crate::{Answer, Report, Stop, Unknown};

/// A report as an SMT-LIB attribute list, with the busiest quantifiers first.
pub fn statistics(report: &Report) -> String {
    let counters = report.counters.iter().filter(|counter| counter.1 > 0 || counter.0 == "steps");
    let mut lines: Vec<String> = counters.map(|(name, count)| format!(":{name} {count}")).collect();
    let mut instances: Vec<&(String, u64)> = report.instances.iter().collect();
    instances.sort_by_key(|entry| Reverse(entry.1));
    if !instances.is_empty() {
        let entries: String =
            instances.iter().map(|(name, count)| format!("\n  ({} {count})", print::symbol(name))).collect();
        lines.push(format!(":instances-by-quantifier ({entries})"));
    }
    if !report.matching_loop.is_empty() {
        let chain: Vec<_> = report.matching_loop.iter().map(|name| print::symbol(name)).collect();
        lines.push(format!(":suspected-matching-loop ({})", chain.join(" ")));
    }
    format!("({})", lines.join("\n "))
}

fn reason(unknown: Unknown) -> String {
    match unknown {
        Unknown::Stopped(Stop::Time) => "timeout".to_owned(),
        Unknown::Stopped(Stop::Steps) => "resourceout".to_owned(),
        Unknown::Stopped(Stop::Memory) => "memout".to_owned(),
        Unknown::Stopped(_) => "interrupted".to_owned(),
        Unknown::Incomplete(what) => print::string(&format!("(incomplete {what})")),
        Unknown::ModelRejected => "incomplete".to_owned(),
    }
}

impl<R: Read> Interpreter<'_, R> {
    pub(super) fn get_info(&mut self, flag: &str) -> Result<String, String> {
        let value = match (flag, self.last_answer) {
            (":name", _) => print::string("Igitur"),
            (":version", _) => print::string(env!("CARGO_PKG_VERSION")),
            (":authors", _) => print::string("The Igitur developers"),
            (":error-behavior", _) => "continued-execution".to_owned(),
            (":assertion-stack-levels", _) => self.solver.depth().to_string(),
            (":reason-unknown", Some(Answer::Unknown(unknown))) => reason(unknown),
            // Clients ask whatever the answer was, and take an error for a failure.
            (":reason-unknown", _) => print::string(""),
            (":all-statistics", _) => return Ok(statistics(&self.solver.report())),
            _ => return Ok("unsupported".to_owned()),
        };
        Ok(format!("({flag} {value})"))
    }
}
