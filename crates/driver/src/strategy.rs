//! Which theories an engine gets, and with which settings.

use igitur_ac_completion::{Ac, Laws};
use igitur_arrays::Arrays;
use igitur_cc_euf::Euf;
use igitur_difference_logic::DifferenceLogic;
use igitur_engine::Engine;
use igitur_enums::Datatypes;
use igitur_lia_fmsimplex::LinearArithmetic;
use igitur_quantifiers::{Quantifiers, Triggers};
use igitur_terms::{Term, Terms};
use igitur_theory::Theory;

use crate::Options;
use crate::features::Features;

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
    /// The strategies that take turns on a quantified problem.
    pub fn portfolio(options: &Options) -> Vec<Self> {
        let mut first = Self { steps: 1 << 60, solve_equations: true, completion: true, ..Self::default() };
        first.quantifiers.triggers = options.triggers;
        if options.triggers == Triggers::Strict {
            first.quantifiers.max_cost = 100;
        }
        let Ok(spec) = std::env::var("TUNE") else { return vec![first] };
        spec.split(';')
            .map(|spec| {
                let mut s = first;
                for (key, v) in spec.split(',').filter_map(|kv| kv.split_once('=')) {
                    let v: u32 = v.parse().unwrap();
                    let q = &mut s.quantifiers;
                    match key {
                        "guess" => q.second_guess = v > 0,
                        "multi" => q.extra_multiples = v > 0,
                        "prenex" => q.prenex = v > 0,
                        "deep" => q.split_deep = v > 0,
                        "loop" => q.loop_penalty = v,
                        "mp" => q.multiple_penalty = v,
                        "dist" => q.distance = v,
                        "allow" => q.allowance = v as usize,
                        "size" => q.round_size = v as usize,
                        "enum" => q.enumeration_period = v.into(),
                        "x0" => q.x[0] = v,
                        "x1" => q.x[1] = v,
                        "x2" => q.x[2] = v,
                        "x3" => q.x[3] = v,
                        "struct" => s.structural = v > 0,
                        "macro" => s.expand_macros = v > 0,
                        "solve" => s.solve_equations = v > 0,
                        "steps" => s.steps = u64::from(v) * 1000,
                        _ => panic!(),
                    }
                }
                s
            })
            .collect()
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
        if features.arithmetic && !features.beyond_differences && !features.needs_congruence() {
            theories.push(Box::new(DifferenceLogic::default()));
        } else if features.arithmetic {
            let mut config = igitur_lia_fmsimplex::Config::default();
            (config.lazy_equations, config.integers, config.seed) =
                (features.quantifiers, options.integers, options.seed);
            config.small_cuts = self.is_rival;
            theories.push(Box::new(LinearArithmetic::new(config)));
        }
        if features.arrays {
            theories.push(Box::new(if features.quantifiers { Arrays::exposing_reads() } else { Arrays::default() }));
        }
        if !laws.is_empty() {
            theories.push(Box::new(Ac::new(laws)));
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
