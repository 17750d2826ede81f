//! Making values: a default for each sort, and as many different ones as are asked for.

use std::collections::VecDeque;

use crate::{Args, Constructor, Op, Size, Sort, SortKind, Term, Terms};

/// A place for a value inside a value of a larger sort, such that different contents give different wholes.
#[derive(Clone, Copy)]
enum Slot {
    Field(Constructor, usize),
    Element(Sort),
    Index(Sort),
}

impl Terms {
    /// The value of a sort that a model gives to whatever it does not define.
    pub fn default_value(&mut self, sort: Sort) -> Term {
        self.remembered(sort, None, |terms| terms.build_default(sort))
    }

    /// A record of records shares its parts, and so must the work of making it.
    fn remembered(&mut self, sort: Sort, n: Option<u64>, build: impl FnOnce(&mut Self) -> Term) -> Term {
        if self.constructors(sort).is_empty() {
            return build(self);
        }
        let value = self.datatype_values.get(&(sort, n)).copied().unwrap_or_else(|| build(self));
        self.datatype_values.insert((sort, n), value);
        value
    }

    fn build_default(&mut self, sort: Sort) -> Term {
        match (self.kind(sort), self.base_constructor(sort)) {
            (SortKind::Bool, _) => Term::FALSE,
            (SortKind::Int | SortKind::Real, _) => self.number(0.into(), sort),
            (&SortKind::Array(_, element), _) => {
                let element = self.default_value(element);
                self.const_array(sort, element)
            }
            (_, Some(base)) => {
                let fields = self.default_fields(base);
                self.app(Op::Construct(base), &fields)
            }
            (_, None) => self.element(0, sort),
        }
    }

    fn default_fields(&mut self, constructor: Constructor) -> Args {
        let sorts: Vec<Sort> = self.field_sorts(constructor).collect();
        sorts.into_iter().map(|sort| self.default_value(sort)).collect()
    }

    /// The `n`th of a sequence of different values of the sort. For a finite sort the sequence lists all values,
    /// and starts again after the last. Uninterpreted sorts count as infinite.
    pub fn nth_value(&mut self, sort: Sort, n: u64) -> Term {
        match (self.kind(sort), self.size(sort)) {
            (SortKind::Bool, _) => (n % 2 == 1).into(),
            (SortKind::Int | SortKind::Real, _) => self.number((n as i64).into(), sort),
            (SortKind::Uninterpreted, _) => self.element(n as u32, sort),
            (&SortKind::Array(index, element), Size::Finite(size)) => self.nth_array(sort, index, element, n % size),
            (_, Size::Finite(size)) => {
                self.remembered(sort, Some(n % size), |terms| terms.nth_construction(sort, n % size))
            }
            _ => self.nth_unbounded(sort, n),
        }
    }

    /// Takes from `n` a digit whose base is the size of the finite `sort`, as a value of that sort.
    fn take_digit(&mut self, sort: Sort, n: &mut u64) -> Term {
        let value = self.nth_value(sort, *n);
        *n /= if let Size::Finite(size) = self.size(sort) { size } else { u64::MAX };
        value
    }

    fn nth_array(&mut self, sort: Sort, index: Sort, element: Sort, mut n: u64) -> Term {
        let mut entries = Vec::new();
        while n > 0 {
            entries.push((self.nth_value(index, entries.len() as u64), self.take_digit(element, &mut n)));
        }
        let default = self.nth_value(element, 0);
        self.array_value(sort, default, entries, None)
    }

    fn nth_construction(&mut self, sort: Sort, mut n: u64) -> Term {
        let constructors = self.constructors(sort);
        let mut position = 0;
        while let Size::Finite(size) = self.constructor_size(constructors[position])
            && n >= size
        {
            n -= size;
            position += 1;
        }
        let constructor = constructors[position];
        let sorts: Vec<Sort> = self.field_sorts(constructor).collect();
        let fields: Args = sorts.into_iter().map(|sort| self.take_digit(sort, &mut n)).collect();
        self.app(Op::Construct(constructor), &fields)
    }

    /// Varies a number or an element deep inside if there is one, and else goes `n` times round a recursion.
    fn nth_unbounded(&mut self, sort: Sort, n: u64) -> Term {
        let is_plain = |sort: Sort| matches!(self.kind(sort), SortKind::Int | SortKind::Real | SortKind::Uninterpreted);
        if let Some((path, inner)) = self.path_to(sort, is_plain) {
            let value = self.nth_value(inner, n);
            return self.wrap(&path, value);
        }
        if let Some((cycle, _)) = self.path_to(sort, |inner| inner == sort) {
            let start = self.default_value(sort);
            return (0..n).fold(start, |value, _| self.wrap(&cycle, value));
        }
        let (slot, inner) = self.unbounded_slots(sort)[0];
        let value = self.nth_value(inner, n);
        self.wrap(&[slot], value)
    }

    fn unbounded_slots(&self, sort: Sort) -> Vec<(Slot, Sort)> {
        let mut slots = Vec::new();
        if let Some((index, element)) = self.as_array(sort) {
            // Varying an index takes two elements, which an element sort that contains this one could not give.
            slots.push(if self.size(element).is_finite() {
                (Slot::Index(sort), index)
            } else {
                (Slot::Element(sort), element)
            });
        }
        for &constructor in self.constructors(sort) {
            slots.extend(
                self.field_sorts(constructor).enumerate().map(|(at, sort)| (Slot::Field(constructor, at), sort)),
            );
        }
        slots.retain(|slot| !self.size(slot.1).is_finite());
        slots
    }

    /// The shortest chain of one or more slots from `start` down to a `wanted` sort.
    fn path_to(&self, start: Sort, wanted: impl Fn(Sort) -> bool) -> Option<(Vec<Slot>, Sort)> {
        let (mut queue, mut seen) = (VecDeque::from([(Vec::new(), start)]), vec![start]);
        while let Some((path, sort)) = queue.pop_front() {
            for (slot, inner) in self.unbounded_slots(sort) {
                let longer = [path.as_slice(), &[slot]].concat();
                if wanted(inner) {
                    return Some((longer, inner));
                } else if !seen.contains(&inner) {
                    seen.push(inner);
                    queue.push_back((longer, inner));
                }
            }
        }
        None
    }

    fn wrap(&mut self, path: &[Slot], value: Term) -> Term {
        path.iter().rev().fold(value, |value, &slot| match slot {
            Slot::Field(constructor, at) => {
                let mut fields = self.default_fields(constructor);
                fields[at] = value;
                self.app(Op::Construct(constructor), &fields)
            }
            Slot::Element(sort) => self.const_array(sort, value),
            Slot::Index(sort) => {
                let element = self.sort_name(sort).1[1];
                let (default, other) = (self.nth_value(element, 0), self.nth_value(element, 1));
                self.array_value(sort, default, vec![(value, other)], None)
            }
        })
    }

    /// The one value that stands for the array with `default` wherever `entries` say nothing; of two entries for an
    /// index, the first counts. `universe` is the size of an uninterpreted index sort that the model keeps finite.
    pub(crate) fn array_value(
        &mut self,
        sort: Sort,
        mut default: Term,
        mut entries: Vec<(Term, Term)>,
        universe: Option<u32>,
    ) -> Term {
        entries.sort_by_key(|entry| entry.0);
        entries.dedup_by_key(|entry| entry.0);
        let index = self.sort_name(sort).1[0];
        let size = universe.map_or(self.size(index), |size| Size::Finite(size.into()));
        // Over few indices one function has several defaults. Its commonest element is the canonical one.
        if let Size::Finite(size) = size
            && size <= 2 * entries.len() as u64
        {
            entries.extend((0..size).map(|n| (self.nth_value(index, n), default)));
            entries.sort_by_key(|entry| entry.0);
            entries.dedup_by_key(|entry| entry.0);
            let mut elements: Vec<Term> = entries.iter().map(|entry| entry.1).collect();
            elements.sort_unstable();
            default = elements.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(default, |run| run[0]);
        }
        entries.retain(|entry| entry.1 != default);
        let constant = self.const_array(sort, default);
        entries.into_iter().fold(constant, |array, (index, element)| self.app(Op::Store, &[array, index, element]))
    }

    /// The default and the entries, outermost first, of writes over a constant array.
    pub fn array_entries(&self, mut array: Term) -> (Term, Vec<(Term, Term)>) {
        let mut entries = Vec::new();
        while let &[inner, index, element] = self.args(array) {
            entries.push((index, element));
            array = inner;
        }
        (self.args(array)[0], entries)
    }
}
