//! `set-option` and `get-option`.

use std::io::Read;
use std::time::Duration;

use super::{Interpreter, Reply};

/// The script's Boolean options. Models, assignments and failed assumptions are there whether or not they were asked
/// for, so their options are only remembered.
#[derive(Clone, Copy, Default)]
pub(super) struct Settings {
    pub print_success: bool,
    pub produce_unsat_cores: bool,
    pub has_had_global_declarations: bool,
    global_declarations: bool,
    produce_models: bool,
    produce_assignments: bool,
    produce_assertions: bool,
    produce_unsat_assumptions: bool,
    incremental: bool,
}

impl Settings {
    fn flag(&mut self, option: &str) -> Option<&mut bool> {
        Some(match option {
            ":print-success" => &mut self.print_success,
            ":produce-unsat-cores" => &mut self.produce_unsat_cores,
            ":global-declarations" | ":global-decls" => &mut self.global_declarations,
            ":produce-models" => &mut self.produce_models,
            ":produce-assignments" => &mut self.produce_assignments,
            ":produce-assertions" => &mut self.produce_assertions,
            ":produce-unsat-assumptions" => &mut self.produce_unsat_assumptions,
            ":incremental" => &mut self.incremental,
            _ => return None,
        })
    }
}

impl<R: Read> Interpreter<'_, R> {
    pub(super) fn set_option(&mut self, option: &str, value: &str) -> Reply {
        if let Some(flag) = self.settings.flag(option) {
            *flag = value.parse().map_err(|_| format!("{option} takes true or false"))?;
            self.settings.has_had_global_declarations |= self.settings.global_declarations;
            self.parser.set_global_declarations(self.settings.global_declarations);
            return Ok(None);
        }
        let number = || value.parse::<u64>().map_err(|_| format!("{option} takes a numeral"));
        // A limit of 0 lifts the script's own, and leaves the one that the solver was started with.
        let limit = || number().map(|limit| Some(limit).filter(|&limit| limit > 0));
        let (options, initial) = (self.solver.options(), self.initial.limits);
        match option {
            ":random-seed" => options.seed = number()?,
            ":timeout" => options.limits.time = limit()?.map(Duration::from_millis).or(initial.time),
            ":rlimit" | ":reproducible-resource-limit" => options.limits.steps = limit()?.or(initial.steps),
            // Nothing is ever written to the diagnostic channel.
            ":diagnostic-output-channel" | ":verbosity" => {}
            ":regular-output-channel" if value == "\"stdout\"" => {}
            _ => return Ok(Some("unsupported".to_owned())),
        }
        Ok(None)
    }

    pub(super) fn get_option(&mut self, option: &str) -> String {
        let options = self.solver.options();
        match option {
            ":random-seed" => options.seed.to_string(),
            ":timeout" => options.limits.time.unwrap_or_default().as_millis().to_string(),
            ":rlimit" | ":reproducible-resource-limit" => options.limits.steps.unwrap_or(0).to_string(),
            ":regular-output-channel" => "\"stdout\"".to_owned(),
            _ => self.settings.flag(option).map_or_else(|| "unsupported".to_owned(), |flag| flag.to_string()),
        }
    }
}
