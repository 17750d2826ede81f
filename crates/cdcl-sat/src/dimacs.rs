//! The DIMACS CNF format.

use crate::{Solver, Var};

/// The most variables that a file may use.
const MAX_VARIABLES: usize = 1 << 25;

/// What is wrong with a DIMACS file, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {cause}")]
#[non_exhaustive]
pub struct Error {
    /// The line, from 1.
    pub line: usize,
    /// The column, from 1.
    pub column: usize,
    /// The cause, in words.
    pub cause: String,
}

/// Adds the clauses of `text` to `solver`; variable `n` of the file is variable `n - 1` of the solver. Gives the
/// number of variables, declared or used.
///
/// The header is optional and its counts are not binding. The last clause may lack its `0`, and a line that starts
/// with `%` ends the file, as in SATLIB.
pub fn load(text: &str, solver: &mut Solver) -> Result<usize, Error> {
    let (mut clause, mut declared) = (Vec::new(), 0);
    for (index, line) in text.lines().flat_map(|line| line.split('\r')).enumerate() {
        let fail = |word: &str, cause: String| {
            Error { line: index + 1, column: word.as_ptr() as usize - line.as_ptr() as usize + 1, cause }
        };
        let words = line.split_ascii_whitespace();
        match line.trim_start().bytes().next() {
            Some(b'c') => continue,
            Some(b'%') => break,
            Some(b'p') => {
                declared = declared_variables(&words.collect::<Vec<_>>()).ok_or_else(|| {
                    fail(line, format!("expected `p cnf VARIABLES CLAUSES`, with at most {MAX_VARIABLES} variables"))
                })?;
                continue;
            }
            _ => {}
        }
        for word in words {
            let number: i64 = word.parse().map_err(|_| fail(word, format!("expected a literal, found `{word:.20}`")))?;
            if number.unsigned_abs() > MAX_VARIABLES as u64 {
                return Err(fail(word, format!("variable {number} is beyond the limit of {MAX_VARIABLES}")));
            }
            let Some(var) = (number.unsigned_abs() as usize).checked_sub(1) else {
                solver.add_clause(&clause);
                clause.clear();
                continue;
            };
            while solver.var_count() <= var {
                solver.new_var();
            }
            clause.push(Var::new(var).positive().when(number > 0));
        }
    }
    if !clause.is_empty() {
        solver.add_clause(&clause);
    }
    Ok(declared.max(solver.var_count()))
}

fn declared_variables(header: &[&str]) -> Option<usize> {
    let ["p", "cnf", variables, clauses] = header else { return None };
    clauses.parse::<u64>().ok()?;
    variables.parse().ok().filter(|&count| count <= MAX_VARIABLES)
}
