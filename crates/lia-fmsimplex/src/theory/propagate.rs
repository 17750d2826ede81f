//! Bound propagation: atoms that a short row decides are implied, which spares the search a conflict for each.

use igitur_theory::{Context, Halt, Rule};

use super::LinearArithmetic;
use crate::Side;

static ROW: Rule = Rule("row-bound");

/// Longer rows seldom imply anything, and explain it at length.
const MAX_ROW: usize = 24;

impl LinearArithmetic {
    pub(super) fn propagate_bounds(&mut self, cx: &mut Context<'_>) -> Result<(), Halt> {
        let tableau = &self.simplex.tableau;
        let mut rows: Vec<usize> = Vec::new();
        for var in self.touched.drain(..) {
            rows.extend(tableau.row_of(var));
            rows.extend(tableau.columns[var.index()].iter().map(|cell| cell.row as usize));
        }
        cx.budget.charge(rows.len());
        rows.retain(|&row| tableau.rows[row].entries.len() <= MAX_ROW);
        rows.sort_unstable();
        rows.dedup();
        let mut found = Vec::new();
        for row in rows.into_iter().map(|row| &tableau.rows[row]) {
            cx.budget.charge(row.entries.len() / 2);
            for extreme in Side::BOTH {
                self.simplex.implied_bounds(row, extreme, |var| self.atoms.has_open(var), &mut found);
                for (var, side, value) in found.drain(..) {
                    let value = match side {
                        _ if !self.columns.is_int[var.index()] => value,
                        Side::Upper => value.floor().into(),
                        Side::Lower => value.ceil().into(),
                    };
                    if let Some(literal) = self.atoms.implied_by(var, side, &value).filter(|&l| cx.value(l).is_none()) {
                        self.implied_bounds += 1;
                        let token = cx.record(&ROW, self.simplex.implying_reasons(row, extreme, var));
                        cx.imply(literal, token)?;
                    }
                }
            }
        }
        Ok(())
    }
}
