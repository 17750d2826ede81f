//! The methods that take turns on a quantified problem.

use igitur_quantifiers::{Config, Fragment, Triggers};

/// With strict triggers, a matching loop is given up at this depth.
const STRICT_MAX_COST: u32 = 100;
/// The steps of the first turn of the leading method, and of each of the others.
const LEAD: u64 = 2_000_000;
const FOLLOW: u64 = 600_000;

#[derive(Clone, Copy, Debug)]
pub(super) enum Method {
    Matching(Matching),
    /// Model-based instantiation, with uninterpreted sorts kept small or not.
    Models {
        small: bool,
    },
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Matching {
    pub config: Config,
    /// Decide associative and commutative symbols, and do not instantiate their axioms.
    pub completion: bool,
    pub free_variables: bool,
    pub structural: bool,
    pub expand_macros: bool,
    pub solve_equations: bool,
}

/// The method that every problem meets first, unless it is pure arithmetic, with the steps of its first turn.
pub(super) fn leader(triggers: Triggers) -> (Method, u64) {
    (Method::Matching(first(triggers)), LEAD)
}

fn first(triggers: Triggers) -> Matching {
    let mut first = Matching { solve_equations: true, completion: true, ..Matching::default() };
    first.config.triggers = triggers;
    if triggers == Triggers::Strict {
        first.config.max_cost = STRICT_MAX_COST;
    }
    first
}

/// The other methods. Each was picked for what it proves that those before it do not.
pub(super) fn followers(fragment: Fragment) -> Vec<(Method, u64)> {
    let [mut enumerating, mut frugal, mut broad, mut eager, mut unifying] = [first(Triggers::Hints); 5];

    enumerating.completion = false;
    enumerating.config.enumeration_period = 2;
    enumerating.config.after_combination = false;

    frugal.expand_macros = true;
    frugal.config.multiple_penalty = 1;
    frugal.config.allowance = 4;
    frugal.config.round_size = 60;

    broad.structural = true;
    broad.config.window = 1;
    broad.config.enumeration_period = 4;
    broad.config.prenex = true;
    broad.config.split_deep = true;

    eager.completion = false;
    eager.solve_equations = false;
    eager.config.distance = 0;
    eager.config.allowance = 1000;
    eager.config.round_size = 1000;
    eager.config.loop_penalty = 3;

    unifying.completion = false;
    unifying.free_variables = true;
    unifying.config.infer_always = true;
    unifying.config.max_enumerations = u64::MAX;

    let [open, small] = [false, true].map(|small| Method::Models { small });
    let mut methods = [enumerating, frugal, broad, eager, unifying].map(|it| (Method::Matching(it), FOLLOW)).to_vec();
    match fragment {
        Fragment::Arithmetic => methods = vec![(open, 10 * LEAD), (Method::Matching(unifying), FOLLOW)],
        Fragment::Instantiable => methods.insert(0, (open, 5 * LEAD)),
        _ => methods.extend([(small, FOLLOW / 2), (open, FOLLOW / 2)]),
    }
    methods
}
