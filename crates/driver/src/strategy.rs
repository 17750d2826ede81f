//! Which theories an engine gets, and with which settings.

use igitur_ac_completion::{Ac, Laws};
use igitur_arrays::Arrays;
use igitur_cc_euf::Euf;
use igitur_difference_logic::DifferenceLogic;
use igitur_engine::Engine;
use igitur_enums::Datatypes;
use igitur_lia_fmsimplex::LinearArithmetic;
use igitur_nia_intervals::Nonlinear;
use igitur_quantifiers::{Quantifiers, Triggers};
use igitur_terms::{Term, Terms};
use igitur_theory::Theory;

use crate::Options;
use crate::features::Features;

/// With strict triggers, a matching loop is given up at this depth.
const STRICT_MAX_COST: u32 = 100;

/// One way to attack a problem.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Strategy {
    pub quantifiers: igitur_quantifiers::Config,
    /// Differs from the default in each choice that decides hard ground problems: relevancy, phases and cuts.
    pub is_rival: bool,
    /// Decide associative and commutative symbols, and do not instantiate their axioms.
    pub completion: bool,
    pub structural: bool,
    pub expand_macros: bool,
    pub solve_equations: bool,
    /// The steps that it gets in the first turn.
    pub steps: u64,
}

impl Strategy {
    /// The strategies that take turns on a quantified problem. The first proves most; each of the others was picked
    /// for what it proves that those before it do not.
    pub fn portfolio(options: &Options) -> Vec<Self> {
        let mut first = Self { steps: 2_000_000, solve_equations: true, completion: true, ..Self::default() };
        first.quantifiers.triggers = options.triggers;
        if options.triggers == Triggers::Strict {
            first.quantifiers.max_cost = STRICT_MAX_COST;
            return vec![first];
        }
        let [mut enumerating, mut frugal, mut broad, mut eager] = [Self { steps: 600_000, ..first }; 4];

        enumerating.completion = false;
        enumerating.quantifiers.enumeration_period = 2;
        enumerating.quantifiers.after_combination = false;

        frugal.expand_macros = true;
        frugal.quantifiers.multiple_penalty = 1;
        frugal.quantifiers.allowance = 4;
        frugal.quantifiers.round_size = 60;

        broad.structural = true;
        broad.quantifiers.window = 1;
        broad.quantifiers.enumeration_period = 4;
        broad.quantifiers.prenex = true;
        broad.quantifiers.split_deep = true;

        eager.completion = false;
        eager.solve_equations = false;
        eager.quantifiers.distance = 0;
        eager.quantifiers.allowance = 1000;
        eager.quantifiers.round_size = 1000;
        eager.quantifiers.loop_penalty = 3;

        vec![first, enumerating, frugal, broad, eager]
    }

    /// An engine for problems with these features. Theories are listed from the cheapest up.
    pub fn engine(
        &self,
        terms: &Terms,
        features: Features,
        options: &Options,
        goal: &[Term],
        laws: Vec<Laws>,
    ) -> Engine {
        let mut theories: Vec<Box<dyn Theory>> = Vec::new();
        if features.needs_congruence() {
            theories.push(Box::new(Euf::default()));
        }
        if features.datatypes {
            theories.push(Box::new(Datatypes::default()));
        }
        if features.are_differences() {
            theories.push(Box::new(DifferenceLogic::default()));
        } else if features.arithmetic {
            let mut config = igitur_lia_fmsimplex::Config::default();
            (config.lazy_equations, config.integers, config.seed) =
                (features.quantifiers, options.integers, options.seed);
            config.small_cuts = self.is_rival;
            theories.push(Box::new(LinearArithmetic::new(config)));
        }
        if features.nonlinear {
            theories.push(Box::new(if features.quantifiers { Nonlinear::for_proofs() } else { Nonlinear::default() }));
            theories.push(Box::new(Ac::for_products()));
        }
        if features.arrays {
            theories.push(Box::new(if features.quantifiers { Arrays::exposing_reads() } else { Arrays::default() }));
        }
        if !laws.is_empty() {
            theories.push(Box::new(Ac::new(terms, laws)));
        }
        if features.quantifiers {
            theories.push(Box::new(Quantifiers::new(terms, self.quantifiers, goal)));
        }
        let mut config = igitur_engine::Config::default();
        (config.relevancy, config.structural, config.seed) =
            (features.quantifiers || self.is_rival, self.structural, options.seed);
        config.saved_phases = self.is_rival;
        Engine::new(terms, theories, config)
    }
}
