//! What a user can set.

use igitur_budget::Limits;
use igitur_lia_fmsimplex::IntegerStrategy;
use igitur_quantifiers::Triggers;

/// The settings of a [`Solver`](crate::Solver). The same assertions and settings give the same run, unless a limit
/// of time or memory ends it.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What each check may use.
    pub limits: Limits,
    /// Varies the choices that the search makes at random.
    pub seed: u64,
    /// What triggers are for.
    pub triggers: Triggers,
    /// The techniques for integers.
    pub integers: IntegerStrategy,
}
