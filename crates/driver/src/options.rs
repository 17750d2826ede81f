//! What a user can set.

use std::sync::Arc;

use igitur_budget::Limits;
use igitur_theory::Theory;

/// The settings of a [`Solver`](crate::Solver). The same assertions and settings give the same run, unless a limit
/// of time or memory ends it.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// What each check may use.
    pub limits: Limits,
    /// Varies the choices that the search makes at random.
    pub seed: u64,
    /// Make each unsat core minimal by inclusion, as far as the limits allow.
    pub minimal_cores: bool,
    /// What triggers are for.
    #[cfg(feature = "quantifiers")]
    pub triggers: igitur_quantifiers::Triggers,
    /// The techniques for integers.
    #[cfg(feature = "arithmetic")]
    pub integers: igitur_lia_fmsimplex::IntegerStrategy,
    pub(crate) theories: Theories,
}

/// A check may build many engines, and each needs a theory of its own.
pub(crate) type Factory = Arc<dyn Fn() -> Box<dyn Theory> + Send + Sync>;

/// The theories that the user has handed in.
#[derive(Clone, Default)]
pub(crate) struct Theories {
    pub added: Vec<Factory>,
    pub arithmetic: Option<Factory>,
}
