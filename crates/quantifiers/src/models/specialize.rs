//! What a formula says in one model, written with no uninterpreted symbol.

use igitur_budget::Budget;
use igitur_terms::{Args, Model, Op, Term, TermMap, Terms, Walk};
use igitur_theory::Undecided;

pub(crate) struct Specializer<'a> {
    pub terms: &'a mut Terms,
    pub model: &'a mut Model,
    pub budget: &'a mut Budget,
}

impl Specializer<'_> {
    /// A term with the same variables that has, for all their values, the value that `root` has in the model.
    pub fn specialize(&mut self, root: Term) -> Result<Term, Undecided> {
        let is_closed = |terms: &Terms, term: Term| terms.is_ground(term) && !terms.has_quantifier(term);
        fn parts(terms: &Terms, term: Term) -> &[Term] {
            if matches!(terms.op(term), Op::Forall(_)) { &terms.args(term)[..1] } else { terms.args(term) }
        }
        let (mut walk, mut done) = (Walk::new(root), TermMap::default());
        while let Some(term) = walk.next_over(
            |term| if is_closed(self.terms, term) { &[] } else { parts(self.terms, term) },
            |term| done.contains_key(&term),
        ) {
            let result = if is_closed(self.terms, term) {
                self.model.evaluate(self.terms, term, self.budget)?
            } else {
                let args: Args = parts(self.terms, term).iter().map(|arg| done[arg]).collect();
                self.budget.spend(8)?;
                self.apply(term, &args)?
            };
            done.insert(term, result);
        }
        Ok(done[&root])
    }

    fn apply(&mut self, term: Term, args: &[Term]) -> Result<Term, Undecided> {
        let is_defined = match (self.terms.op(term), args) {
            (Op::Theory(_), _) => return Err(Undecided::Incomplete("quantifiers over the symbols of a theory")),
            (Op::Select, &[array, index]) => return Ok(self.read(array, index)),
            (Op::Apply(_), _) => return Ok(self.look_up(term, args)),
            (Op::Field(constructor, _), _) => self.terms.app(Op::Is(constructor), args),
            (Op::Div | Op::IntDiv | Op::Mod, &[_, divisor]) => {
                let sort = self.terms.sort(divisor);
                let zero = self.terms.default_value(sort);
                self.terms.ne(divisor, zero)
            }
            _ => return Ok(self.terms.with_args(term, args)),
        };
        let (defined, otherwise) = (self.terms.with_args(term, args), self.look_up(term, args));
        Ok(self.terms.ite(is_defined, defined, otherwise))
    }

    /// What the model's table or definition gives to the head of `term` at `args`.
    fn look_up(&mut self, term: Term, args: &[Term]) -> Term {
        let (op, terms) = (self.terms.op(term), &mut *self.terms);
        if let Some((parameters, body)) = self.model.function(op) {
            let mut map: TermMap<Term> = parameters.iter().copied().zip(args.iter().copied()).collect();
            let call = terms.substitute_variables(body, &mut map);
            self.budget.charge(8 * map.len());
            return call;
        }
        let default = terms.default_value(terms.sort(term));
        self.model.table(op).fold(default, |rest, (point, value)| {
            self.budget.charge(8 * point.len());
            let tests: Args = point.iter().zip(args).map(|(&wanted, &arg)| terms.eq(wanted, arg)).collect();
            let test = terms.and(&tests);
            terms.ite(test, value, rest)
        })
    }

    fn read(&mut self, array: Term, index: Term) -> Term {
        let (terms, mut walk, mut reads) = (&mut *self.terms, Walk::new(array), TermMap::default());
        while let Some(array) = walk.next_over(
            |array| match terms.op(array) {
                Op::Store | Op::StoreFrom => &terms.args(array)[..1],
                Op::Ite => &terms.args(array)[1..],
                _ => &[],
            },
            |array| reads.contains_key(&array),
        ) {
            let read = match (terms.op(array), &Args::from_slice(terms.args(array))[..]) {
                (Op::ConstArray, &[element]) => element,
                (Op::Ite, &[condition, then, otherwise]) => terms.ite(condition, reads[&then], reads[&otherwise]),
                (op @ (Op::Store | Op::StoreFrom), &[inner, written, element]) => {
                    let is_hit = if op == Op::Store { terms.eq(written, index) } else { terms.le(written, index) };
                    terms.ite(is_hit, element, reads[&inner])
                }
                _ => terms.app(Op::Select, &[array, index]),
            };
            reads.insert(array, read);
        }
        self.budget.charge(8 * reads.len());
        reads[&array]
    }
}
