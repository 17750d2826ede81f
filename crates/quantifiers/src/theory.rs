//! Quantifiers as a theory: one round of instances for each final check.

use igitur_simplify::Rewriter;
use igitur_terms::{Args, Op, Term, TermMap, TermSet, TermTable, Terms};
use igitur_theory::{Context, Effort, Fact, Halt, ModelBuilder, Report, Rule, Status, Theory};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::axiom::{Axiom, axioms};
use crate::enumerate::{Pools, tuples};
use crate::ground::{self, Effect};
use crate::index::Index;
use crate::matching::{Found, Harvest, Matcher};
use crate::prepare::witness_body;
use crate::profile::Profile;
use crate::program::Instruction;
use crate::queue::{Candidate, Queue};
use crate::rearrange::Rearranger;

static INSTANCE: Rule = Rule("instance");
static WITNESS: Rule = Rule("witness");

/// How many tuples of one axiom a round of enumeration looks at.
const TUPLES_PER_ROUND: usize = 200;

/// What triggers are for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Triggers {
    /// They come first, but ground terms are enumerated before giving up.
    #[default]
    Hints,
    /// A quantifier with patterns is instantiated through those alone, and nothing is enumerated.
    Strict,
}

/// How [`Quantifiers`] works. No one setting proves most goals, so a driver tries several in turn.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Config {
    /// What triggers are for.
    pub triggers: Triggers,
    /// Infer triggers even where the user gave patterns, at a higher cost.
    pub second_guess: bool,
    /// Add triggers of several terms even where one term would do.
    pub extra_multiples: bool,
    /// Pull nested universals out, always.
    pub prenex: bool,
    /// Split the conjunctions and `ite`s that a body implies, and not just those that it is.
    pub split_deep: bool,
    /// The extra cost of a trigger that feeds itself.
    pub loop_penalty: u32,
    /// The extra cost of a trigger of several terms.
    pub multiple_penalty: u32,
    /// The generation of the input's terms that are not the goal's, which have 0.
    pub distance: u32,
    /// An axiom's cost rises by 1 each time that its instances in use multiply by 4 from this many on.
    pub allowance: usize,
    /// The most instances of one round.
    pub round_size: usize,
    /// Enumerate after every so many rounds of matching, and not just when that is exhausted.
    pub enumeration_period: u64,
    /// The rounds of enumeration after which to give up.
    pub max_enumerations: u64,
    /// Matches that cost more are never used.
    pub max_cost: u32,
    /// The instances after which to give up.
    pub max_instances: usize,
    /// Tuning.
    pub x: [u32; 4],
}

impl Default for Config {
    fn default() -> Self {
        Self {
            triggers: Triggers::Hints,
            second_guess: false,
            extra_multiples: false,
            prenex: false,
            split_deep: false,
            loop_penalty: 1,
            multiple_penalty: 0,
            distance: 1,
            allowance: 16,
            round_size: 300,
            enumeration_period: u64::MAX,
            max_enumerations: 30,
            max_cost: 2000,
            max_instances: 200_000,
            x: [0; 4],
        }
    }
}

/// An axiom with what the search has done with it.
struct Entry {
    axiom: Axiom,
    profile: usize,
    weight: u32,
    /// The values of each instance, and the terms that it is about.
    instances: Vec<(Args, Args)>,
}

/// The instances of some axioms that are in use, by the roots of their values.
type InUse = FxHashMap<usize, FxHashSet<Args>>;

/// The theory of quantifiers. It needs congruence closure beside it, and an engine that tracks relevancy.
pub struct Quantifiers {
    config: Config,
    entries: Vec<Entry>,
    /// For each quantifier that has been true, the range of its entries.
    compiled: TermMap<std::ops::Range<usize>>,
    witnessed: TermSet,
    /// How many instances away from the goal each term is.
    generations: TermTable<Option<u32>>,
    index: Index,
    queue: Queue,
    /// Matching that the budget has cut short: quantifiers that have become relevant, and changed terms.
    unmatched: (Vec<Term>, Vec<Term>),
    pools: Pools,
    rearranger: Rearranger,
    rewriter: Rewriter,
    profile: Profile,
    rounds: u64,
    enumerations: u64,
    rearrangements: usize,
}

fn is_active(cx: &Context<'_>, quantifier: Term) -> bool {
    cx.is_relevant(quantifier) && cx.truth(quantifier) == Some(true)
}

fn roots(cx: &Context<'_>, values: &[Term]) -> Args {
    values.iter().map(|&value| if cx.graph().contains(value) { cx.root(value) } else { value }).collect()
}

impl Quantifiers {
    /// The theory for a problem whose `goal` formulas hold the terms to start from.
    pub fn new(terms: &Terms, config: Config, goal: &[Term]) -> Self {
        let mut generations = TermTable::default();
        terms.subterms(goal).into_iter().for_each(|term| generations[term] = Some(0));
        Self {
            config,
            entries: Vec::new(),
            compiled: TermMap::default(),
            witnessed: TermSet::default(),
            generations,
            index: Index::default(),
            queue: Queue::default(),
            unmatched: Default::default(),
            pools: Pools::default(),
            rearranger: Rearranger::default(),
            rewriter: Rewriter::keeping_sides(),
            profile: Profile::default(),
            rounds: 0,
            enumerations: 0,
            rearrangements: 0,
        }
    }

    fn generation(&self, term: Term) -> u32 {
        self.generations[term].unwrap_or(0)
    }

    /// Gives a generation to the subterms of `formula` that have none, and lists them.
    fn date(&mut self, terms: &Terms, formula: Term, generation: u32) -> Vec<Term> {
        let new = terms.subterms_where(&[formula], |term| self.generations[term].is_none());
        new.iter().for_each(|&term| self.generations[term] = Some(generation));
        new
    }

    fn add_witness(&mut self, cx: &mut Context<'_>, quantifier: Term) {
        let body = witness_body(cx.terms, quantifier);
        // A fact must be taken whole, so this rewriting is charged afterwards.
        let mut own = igitur_budget::Budget::default();
        let body = self.rewriter.rewrite(cx.terms, body, &mut own).unwrap_or(body);
        cx.budget.charge(own.steps() as usize);
        self.date(cx.terms, body, self.generation(quantifier));
        let lemma = cx.terms.implies(body, quantifier);
        cx.lemma(&WITNESS, lemma, &[quantifier]);
    }

    fn compile(&mut self, cx: &mut Context<'_>, quantifier: Term) -> Result<(), Halt> {
        let (first, weight) = (self.entries.len(), cx.terms.binder(quantifier).weight);
        let axioms = axioms(cx.terms, quantifier, &self.config, &mut self.rewriter, cx.budget)?;
        let profile = self.profile.enrol(cx.terms, quantifier);
        for axiom in axioms {
            for (number, trigger) in axiom.triggers.iter().enumerate() {
                for (place, program) in trigger.programs.iter().enumerate() {
                    let chosen = program.instructions.iter().filter_map(|i| {
                        if let Instruction::Choose { pattern, .. } = i { Some(*pattern) } else { None }
                    });
                    self.index.add_program(
                        (self.entries.len(), number, place),
                        program.head,
                        chosen.map(|p| cx.terms.op(p)),
                        program.depth,
                    );
                }
            }
            self.entries.push(Entry { axiom, profile, weight, instances: Vec::new() });
        }
        self.compiled.insert(quantifier, first..self.entries.len());
        Ok(())
    }

    /// Queues the matches that what has changed since the last round makes possible.
    fn find_matches(&mut self, cx: &mut Context<'_>) -> Result<(), Halt> {
        let (new, dirty) = self.index.update(cx);
        self.unmatched.0.extend(new.into_iter().rev().filter(|&term| matches!(cx.terms.op(term), Op::Forall(_))));
        self.unmatched.1.extend(dirty.into_iter().rev());
        let mut found = Harvest::default();
        let waiting: TermSet = self.unmatched.0.iter().copied().collect();
        while let Some(&term) = self.unmatched.1.last() {
            cx.budget.spend(1)?;
            for at in 0..self.index.programs(cx.terms.op(term)).len() {
                let id = self.index.programs(cx.terms.op(term))[at];
                let quantifier = self.entries[id.0].axiom.quantifier;
                if is_active(cx, quantifier) && !waiting.contains(&quantifier) {
                    self.run(cx, id, term, &mut found);
                }
            }
            self.unmatched.1.pop();
        }
        while let Some(&quantifier) = self.unmatched.0.last() {
            if is_active(cx, quantifier) && !cx.ac_matching().is_some_and(|ac| ac.absorbs(quantifier)) {
                self.match_everywhere(cx, quantifier, &mut found)?;
            }
            self.unmatched.0.pop();
        }
        Ok(())
    }

    fn match_everywhere(&mut self, cx: &mut Context<'_>, quantifier: Term, found: &mut Harvest) -> Result<(), Halt> {
        if !self.compiled.contains_key(&quantifier) {
            self.compile(cx, quantifier)?;
        }
        for axiom in self.compiled[&quantifier].clone() {
            if self.entries[axiom].axiom.variables.is_empty() {
                let found = Found { values: Args::new(), witnesses: Args::new(), equalities: Default::default() };
                self.queue.offer(Candidate { axiom, found, cost: self.generation(quantifier), surcharge: 0 });
            }
            for trigger in 0..self.entries[axiom].axiom.triggers.len() {
                let head = self.entries[axiom].axiom.triggers[trigger].programs[0].head;
                for at in 0..self.index.applications(head).len() {
                    cx.budget.spend(1)?;
                    self.run(cx, (axiom, trigger, 0), self.index.applications(head)[at], found);
                }
            }
        }
        Ok(())
    }

    fn run(
        &mut self,
        cx: &mut Context<'_>,
        (axiom, trigger, place): (usize, usize, usize),
        start: Term,
        harvest: &mut Harvest,
    ) {
        let entry = &self.entries[axiom];
        let trigger = &entry.axiom.triggers[trigger];
        Matcher::run(cx, &self.index, &trigger.programs[place], start, harvest);
        harvest.opened.drain(..).for_each(|term| self.rearranger.want(term));
        // A quantifier that an instance exposed is as old as that instance; the input's own have no age.
        let floor = self.generation(entry.axiom.quantifier).saturating_sub(self.config.distance);
        for mut found in harvest.found.drain(..) {
            found.witnesses.sort_unstable();
            let generation = found.witnesses.iter().map(|&term| self.generation(term)).fold(floor, u32::max);
            self.queue.offer(Candidate {
                axiom,
                found,
                cost: generation + 1 + entry.weight + trigger.penalty,
                surcharge: 0,
            });
        }
    }

    fn in_use<'a>(&self, cx: &mut Context<'_>, in_use: &'a mut InUse, axiom: usize) -> &'a mut FxHashSet<Args> {
        in_use.entry(axiom).or_insert_with(|| {
            let instances = &self.entries[axiom].instances;
            cx.budget.charge(instances.len());
            instances
                .iter()
                .filter(|(_, about)| about.iter().all(|&term| cx.is_relevant(term)))
                .map(|(values, _)| roots(cx, values))
                .collect()
        })
    }

    fn body(&mut self, cx: &mut Context<'_>, axiom: usize, values: &[Term]) -> Term {
        let (Axiom { variables, body, .. }, mut own) = (&self.entries[axiom].axiom, igitur_budget::Budget::default());
        let mut map: TermMap<Term> = variables.iter().copied().zip(values.iter().copied()).collect();
        let body = cx.terms.substitute_variables(*body, &mut map);
        let body = self.rewriter.rewrite(cx.terms, body, &mut own).unwrap_or(body);
        cx.budget.charge(20 + 6 * map.len() + own.steps() as usize);
        body
    }

    fn add_instance(&mut self, cx: &mut Context<'_>, Candidate { axiom, found, cost, .. }: Candidate, body: Term) {
        let new_terms = self.date(cx.terms, body, cost);
        let entry = &mut self.entries[axiom];
        self.profile.record(entry.profile, &found.witnesses, &new_terms);
        let mut about = found.witnesses;
        about.push(entry.axiom.quantifier);
        let mut clause = Args::from_slice(if cx.terms.op(body) == Op::Or {
            cx.terms.args(body)
        } else {
            std::slice::from_ref(&body)
        });
        clause.push(cx.terms.not(entry.axiom.quantifier));
        let lemma = cx.terms.or(&clause);
        cx.lemma(&INSTANCE, lemma, &about);
        entry.instances.push((found.values, about));
    }

    /// Instantiates the matches of the least cost that are of any use. Says whether there was one.
    fn instantiate(&mut self, cx: &mut Context<'_>) -> Result<bool, Halt> {
        let (mut chosen, mut in_use): (Vec<(Effect, Candidate, Term)>, InUse) = Default::default();
        let mut limit = self.config.max_cost;
        while chosen.len() < self.config.round_size
            && cx.budget.spend(0).is_ok()
            && let Some(mut candidate) = self.queue.take(cx, limit)
        {
            let key = roots(cx, &candidate.found.values);
            let used = self.in_use(cx, &mut in_use, candidate.axiom);
            if !is_active(cx, self.entries[candidate.axiom].axiom.quantifier) || used.contains(&key) {
                self.queue.set_aside(candidate);
                continue;
            }
            let surcharge = (used.len() / self.config.allowance)
                .checked_ilog2()
                .map_or(0, |doublings| 1 + doublings / self.config.x[0].max(1));
            if surcharge > candidate.surcharge {
                candidate.cost += surcharge - candidate.surcharge;
                candidate.surcharge = surcharge;
                self.queue.put_back(candidate);
                continue;
            }
            let body = self.body(cx, candidate.axiom, &candidate.found.values);
            match ground::effect(cx, body) {
                Effect::Nothing => self.queue.set_aside(candidate),
                effect => {
                    used.insert(key);
                    limit = limit.min(candidate.cost + self.config.x[1]);
                    chosen.push((effect, candidate, body));
                }
            }
        }
        // A conflict changes the assignment, after which the other instances may not be wanted.
        let has_conflict = chosen.iter().any(|choice| choice.0 == Effect::Conflict) && self.config.x[2] == 0;
        let progress = !chosen.is_empty();
        chosen.sort_by_key(|choice| choice.0);
        for (effect, candidate, body) in chosen {
            if has_conflict && effect == Effect::Other {
                self.queue.put_back(candidate)
            } else {
                self.add_instance(cx, candidate, body)
            }
        }
        if !progress {
            cx.budget.spend(0)?;
        }
        Ok(progress)
    }

    /// Gives each active axiom its first instance over known terms that is not yet true. Says whether there was one.
    fn enumerate(&mut self, cx: &mut Context<'_>, only_untriggered: bool) -> Result<bool, Halt> {
        let is_wanted = |entry: &Entry| {
            is_active(cx, entry.axiom.quantifier) && (!only_untriggered || entry.axiom.triggers.is_empty())
        };
        let wanted: Vec<usize> = (0..self.entries.len()).filter(|&axiom| is_wanted(&self.entries[axiom])).collect();
        if wanted.is_empty() || self.config.triggers == Triggers::Strict {
            return Ok(false);
        }
        self.pools.refill(cx, &self.generations);
        let (mut progress, mut in_use) = (false, InUse::default());
        for axiom in wanted {
            cx.budget.spend(0)?;
            let sorts: Vec<_> =
                self.entries[axiom].axiom.variables.iter().map(|&variable| cx.terms.sort(variable)).collect();
            let pools: Vec<Vec<Term>> = sorts.into_iter().map(|sort| self.pools.of(cx, sort)).collect();
            let used = self.in_use(cx, &mut in_use, axiom);
            for tuple in tuples(pools.iter().map(Vec::len).collect()).take(used.len() + TUPLES_PER_ROUND) {
                let values: Args = tuple.iter().zip(&pools).map(|(&at, pool)| pool[at]).collect();
                cx.budget.charge(6);
                let body = if used.contains(&roots(cx, &values)) { Term::TRUE } else { self.body(cx, axiom, &values) };
                if ground::effect(cx, body) != Effect::Nothing {
                    let cost = 2 + values.iter().map(|&value| self.generation(value)).max().unwrap_or(0);
                    let witnesses = values.iter().copied().filter(|&value| cx.is_relevant(value)).collect();
                    self.add_instance(
                        cx,
                        Candidate {
                            axiom,
                            found: Found { values, witnesses, equalities: Default::default() },
                            cost,
                            surcharge: 0,
                        },
                        body,
                    );
                    progress = true;
                    break;
                }
            }
        }
        Ok(progress)
    }

    fn round(&mut self, cx: &mut Context<'_>) -> Result<bool, Halt> {
        self.rounds += 1;
        self.find_matches(cx)?;
        let matched = self.instantiate(cx)?;
        let rounds = self.rounds;
        let is_due = |period: u64| matched && rounds.is_multiple_of(period);
        if is_due(self.config.enumeration_period) || is_due(8) {
            self.enumerate(cx, !is_due(self.config.enumeration_period))?;
        }
        let mut rearranged = Vec::new();
        if !matched || is_due(3) {
            rearranged = self.rearranger.advance(cx, |term| self.generations[term].unwrap_or(0));
            rearranged.iter().for_each(|&(new, old)| _ = self.date(cx.terms, new, self.generation(old) + 1));
            self.rearrangements += rearranged.len();
        }
        Ok(matched || !rearranged.is_empty())
    }
}

impl Theory for Quantifiers {
    fn name(&self) -> &'static str {
        "quantifiers"
    }

    fn register(&mut self, cx: &mut Context<'_>, term: Term) -> bool {
        let is_quantifier = matches!(cx.terms.op(term), Op::Forall(_));
        if self.generations[term].is_none() {
            let inherited =
                cx.terms.args(term).iter().filter(|_| !is_quantifier).map(|&arg| self.generation(arg)).max();
            self.generations[term] =
                Some(inherited.unwrap_or(if cx.terms.is_value(term) { 0 } else { self.config.distance }));
        }
        is_quantifier
    }

    fn assert(&mut self, cx: &mut Context<'_>, fact: Fact) -> Result<(), Halt> {
        if let Fact::Literal(quantifier, literal) = fact
            && !literal.is_positive()
            && self.witnessed.insert(quantifier)
        {
            self.add_witness(cx, quantifier);
        }
        Ok(())
    }

    fn propagate(&mut self, _: &mut Context<'_>) -> Result<(), Halt> {
        Ok(())
    }

    fn final_check(&mut self, cx: &mut Context<'_>, effort: Effort) -> Result<Status, Halt> {
        if self.profile.instances() + self.rearrangements >= self.config.max_instances {
            return Ok(Status::Incomplete("quantifiers"));
        }
        match effort {
            Effort::Own if self.config.x[3] == 1 => self.round(cx).map(Status::progress_if),
            Effort::Own => Ok(Status::Consistent),
            Effort::Shared => self.round(cx).map(Status::progress_if),
            _ if self.enumerations < self.config.max_enumerations && self.enumerate(cx, false)? => {
                self.enumerations += 1;
                Ok(Status::Progress)
            }
            _ if self.entries.iter().any(|entry| is_active(cx, entry.axiom.quantifier)) => {
                Ok(Status::Incomplete("quantifiers"))
            }
            _ => Ok(Status::Consistent),
        }
    }

    fn push_level(&mut self) {
        self.queue.push_level();
    }

    fn backtrack(&mut self, cx: &mut Context<'_>) {
        self.index.backtrack(cx);
        self.queue.backtrack(cx.level());
    }

    fn model(&mut self, _: &mut Context<'_>, _: &mut ModelBuilder) {}

    fn report(&self, report: &mut Report) {
        report.count("instance-rounds", self.rounds);
        report.count("enumeration-rounds", self.enumerations);
        self.profile.report(report);
    }
}
