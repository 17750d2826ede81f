//! Breaking symmetries among constants (Déharbe, Fontaine, Merz and Woltzenlogel Paleo 2011).
//!
//! If the assertions do not change when some constants are permuted, and a term must equal one of them, then those
//! that nothing has singled out yet are interchangeable, and the term need be tried with only one of them.

use std::cmp::Reverse;

use igitur_budget::{Budget, Stop};
use igitur_terms::{Args, Op, SortKind, Term, TermMap, TermSet, TermTable, Terms};

use crate::{Problem, conjuncts};

/// How many sets of constants are tested for symmetry.
const CANDIDATES: usize = 3;
/// Larger conjunctions and disjunctions are not merged into their parents.
const MAX_FLATTENED: usize = 100;

/// Reads `t = c1 or ... or t = cn`, as the term and the sorted constants.
fn membership(terms: &mut Terms, assertion: Term) -> Option<(Term, Vec<Term>)> {
    if terms.op(assertion) != Op::Or
        || terms.args(assertion).iter().any(|&arg| !matches!(terms.op(arg), Op::Eq | Op::Or))
    {
        return None;
    }
    let denial = terms.not(assertion);
    let as_equation = |terms: &Terms, denied: Term| match terms.strip_not(denied) {
        (atom, false) if terms.op(atom) == Op::Eq => Some(terms.operands::<2>(atom)),
        _ => None,
    };
    let equations: Vec<[Term; 2]> =
        conjuncts(terms, &[denial]).into_iter().map(|d| as_equation(terms, d)).collect::<Option<_>>()?;
    let subject = equations.first()?.iter().copied().find(|side| equations.iter().all(|sides| sides.contains(side)))?;
    let mut constants: Vec<Term> = equations.iter().map(|&[a, b]| if a == subject { b } else { a }).collect();
    constants.sort_unstable();
    let is_free =
        *terms.kind(terms.sort(subject)) == SortKind::Uninterpreted && constants.iter().all(|&c| terms.is_constant(c));
    (is_free && constants.len() > 1).then_some((subject, constants))
}

impl Problem {
    /// Adds clauses that exclude all but one of some symmetric models. It does nothing under assumptions, and no
    /// later assertion may be added.
    pub fn break_symmetries(&mut self, terms: &mut Terms, budget: &mut Budget) -> Result<(), Stop> {
        if !self.assumptions.is_empty() || self.assertions.iter().any(|&assertion| terms.has_quantifier(assertion)) {
            return Ok(());
        }
        let mut memberships: Vec<(Term, Vec<Term>)> =
            self.assertions.iter().filter_map(|&a| membership(terms, a)).collect();
        memberships.sort_by(|a, b| a.1.cmp(&b.1));
        let mut groups: Vec<&[(Term, Vec<Term>)]> = memberships.chunk_by(|a, b| a.1 == b.1).collect();
        groups.sort_by_key(|group| Reverse(group.len() * group[0].1.len()));
        for group in groups.into_iter().take(CANDIDATES) {
            let (constants, subterms) = (&group[0].1, terms.subterms(&self.assertions));
            let (mut swapped, mut rotated) = (constants.clone(), constants.clone());
            swapped.swap(0, 1);
            rotated.rotate_left(1);
            // A swap and a rotation generate every permutation.
            let mut image = |images: &[Term]| self.canonical_image(terms, &subterms, constants, images, budget);
            let original = image(constants)?;
            if image(&swapped)? == original && image(&rotated)? == original {
                self.restrict(terms, &subterms, group.iter().map(|membership| membership.0).collect(), constants);
            }
        }
        Ok(())
    }

    /// The assertions with `constants` renamed, in a form that does not depend on the order of any arguments.
    fn canonical_image(
        &self,
        terms: &mut Terms,
        subterms: &[Term],
        constants: &[Term],
        images: &[Term],
        budget: &mut Budget,
    ) -> Result<Vec<Term>, Stop> {
        let mut map: TermTable<Term> = TermTable::default();
        for &term in subterms {
            let op = terms.op(term);
            let mut args = Args::new();
            for arg in terms.args(term).iter().map(|&arg| map[arg]) {
                let is_nested =
                    matches!(op, Op::And | Op::Or) && terms.op(arg) == op && terms.args(arg).len() <= MAX_FLATTENED;
                if is_nested { args.extend_from_slice(terms.args(arg)) } else { args.push(arg) }
            }
            budget.spend(2 + args.len())?;
            if matches!(op, Op::And | Op::Or | Op::Distinct) {
                args.sort_unstable();
            }
            if matches!(op, Op::And | Op::Or) {
                args.dedup();
            }
            map[term] = constants.binary_search(&term).map_or_else(|_| terms.with_args(term, &args), |at| images[at]);
        }
        let mut image: Vec<Term> = self.assertions.iter().map(|&assertion| map[assertion]).collect();
        image.sort_unstable();
        image.dedup();
        Ok(image)
    }

    fn restrict(&mut self, terms: &mut Terms, subterms: &[Term], subjects: Vec<Term>, constants: &[Term]) {
        let mut uses: TermMap<usize> = TermMap::default();
        subterms.iter().flat_map(|&term| terms.args(term)).for_each(|&arg| *uses.entry(arg).or_default() += 1);
        let within =
            |subject: Term| terms.subterms(&[subject]).into_iter().filter(|term| constants.contains(term)).collect();
        let mut subjects: Vec<(Term, Vec<Term>)> =
            subjects.into_iter().map(|subject| (subject, within(subject))).collect();
        let mut singled = TermSet::default();
        loop {
            let cost = |(subject, inner): &(Term, Vec<Term>)| {
                (inner.iter().filter(|c| !singled.contains(c)).count(), Reverse(uses[subject]))
            };
            let Some(best) = (0..subjects.len()).min_by_key(|&at| cost(&subjects[at])) else { return };
            let (subject, inner) = subjects.remove(best);
            singled.extend(inner);
            singled.extend(constants.iter().copied().find(|constant| !singled.contains(constant)));
            if singled.len() == constants.len() {
                return;
            }
            let options: Args =
                constants.iter().filter(|c| singled.contains(c)).map(|&c| terms.eq(subject, c)).collect();
            self.assertions.push(terms.or(&options));
        }
    }
}
