//! What each name means, in each open scope.

use igitur_terms::{Sort, Symbol, Term};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::sexpr::{Name, Names};
use crate::sorts::Templates;

/// A constructor of a datatype that may have parameters: the template's number, and its place there.
pub(crate) type ConstructorRef = (usize, usize);

/// A meaning of a name in terms.
#[derive(Clone, Debug)]
pub(crate) enum Binding {
    Function(Symbol),
    /// A definition or a named term: its parameters and its body.
    Macro(Box<[Term]>, Term),
    Constructor(ConstructorRef),
    Selector(ConstructorRef, u16),
    Tester(ConstructorRef),
}

#[derive(Default)]
pub(crate) struct Entry {
    /// A variable or `let` name, which hides the bindings.
    pub local: Option<Term>,
    /// Overloads, oldest first.
    pub bindings: SmallVec<[Binding; 1]>,
    /// The template that the name stands for in sorts.
    pub template: Option<usize>,
    /// The bindings, or the template, outlived a `reset-assertions`, and give way to a new declaration.
    pub is_leftover: bool,
    pub is_leftover_sort: bool,
}

#[derive(Clone, Copy)]
enum Declaration {
    Binding(Name),
    Label(Name, Term),
    Sort(Name),
    /// The equations of recursive definitions, which last as long as their names.
    Equations(Term),
}

#[derive(Default)]
pub(crate) struct Scope {
    entries: Vec<Entry>,
    declarations: Vec<Declaration>,
    /// For each `push`, how many declarations came before, and how many scopes it opened.
    frames: Vec<(usize, usize)>,
    /// The locals that were bound, each with what it hid.
    hidden: Vec<(Name, Option<Term>)>,
    pub templates: Templates,
    /// The variable for a definition's parameter, by its place and sort.
    pub parameters: FxHashMap<(usize, Sort), Term>,
    /// `:global-declarations`.
    pub is_global: bool,
    /// Whether the logic has reals and no integers, so that a numeral is a real.
    pub numerals_are_real: bool,
}

impl Scope {
    #[inline]
    pub fn get(&self, name: Name) -> Option<&Entry> {
        self.entries.get(name.0 as usize)
    }

    fn entry(&mut self, name: Name) -> &mut Entry {
        if self.entries.len() <= name.0 as usize {
            self.entries.resize_with(name.0 as usize + 1, Entry::default);
        }
        &mut self.entries[name.0 as usize]
    }

    pub fn bindings(&self, name: Name) -> &[Binding] {
        self.get(name).map_or(&[], |entry| &entry.bindings)
    }

    pub fn numeral_sort(&self) -> Sort {
        if self.numerals_are_real { Sort::REAL } else { Sort::INT }
    }

    pub fn bind(&mut self, name: Name, binding: Binding) {
        let entry = self.entry(name);
        if std::mem::take(&mut entry.is_leftover) {
            entry.bindings.clear();
        }
        entry.bindings.push(binding);
        self.declarations.push(Declaration::Binding(name));
    }

    pub fn label(&mut self, name: Name, term: Term) {
        self.bind(name, Binding::Macro(Box::default(), term));
        self.declarations.push(Declaration::Label(name, term));
    }

    pub fn bind_sort(&mut self, name: Name, template: usize) {
        let entry = self.entry(name);
        (entry.template, entry.is_leftover_sort) = (Some(template), false);
        self.declarations.push(Declaration::Sort(name));
    }

    pub fn bind_local(&mut self, name: Name, term: Term) {
        let old = self.entry(name).local.replace(term);
        self.hidden.push((name, old));
    }

    pub fn local_count(&self) -> usize {
        self.hidden.len()
    }

    pub fn keep_locals(&mut self, count: usize) {
        for (name, old) in self.hidden.drain(count..).rev() {
            self.entries[name.0 as usize].local = old;
        }
    }

    pub fn declaration_count(&self) -> usize {
        self.declarations.len()
    }

    pub fn keep_declarations(&mut self, count: usize) {
        for declaration in self.declarations.drain(count..).rev() {
            match declaration {
                Declaration::Binding(name) => _ = self.entries[name.0 as usize].bindings.pop(),
                Declaration::Sort(name) => self.entries[name.0 as usize].template = None,
                Declaration::Label(..) | Declaration::Equations(_) => {}
            }
        }
    }

    pub fn depth(&self) -> usize {
        self.frames.last().map_or(0, |frame| frame.1)
    }

    pub fn push(&mut self, count: usize) {
        self.frames.push((self.declarations.len(), self.depth() + count));
    }

    pub fn pop(&mut self, count: usize) {
        let depth = self.depth() - count;
        while let Some((declarations, _)) = self.frames.pop_if(|frame| frame.1 > depth) {
            if !self.is_global {
                self.keep_declarations(declarations);
            }
            if self.depth() < depth {
                self.push(depth - self.depth());
            }
        }
    }

    /// Closes every scope. The standard also forgets the outermost declarations, while Z3 keeps them and clients
    /// rely on that; so they stay until their names are declared again.
    pub fn reset_assertions(&mut self) {
        self.pop(self.depth());
        self.entries.iter_mut().for_each(|entry| (entry.is_leftover, entry.is_leftover_sort) = (true, true));
        self.declarations.retain(|declaration| !matches!(declaration, Declaration::Label(..)));
    }

    pub fn add_equations(&mut self, formula: Term) {
        self.declarations.push(Declaration::Equations(formula));
    }

    pub fn equations(&self) -> impl Iterator<Item = Term> {
        self.declarations
            .iter()
            .filter_map(|&d| if let Declaration::Equations(formula) = d { Some(formula) } else { None })
    }

    /// The names that are in use, under new numbers. Only between commands, when no local is bound.
    pub fn compact(&mut self, names: &Names) -> Names {
        let (mut kept, mut old) = (Names::default(), std::mem::take(&mut self.entries));
        for declaration in &mut self.declarations {
            if let Declaration::Binding(name) | Declaration::Label(name, _) | Declaration::Sort(name) = declaration {
                let entry = std::mem::take(&mut old[name.0 as usize]);
                *name = kept.intern(names.text(*name).as_bytes());
                self.entries.extend((name.0 as usize == self.entries.len()).then_some(entry));
            }
        }
        kept
    }

    /// The names that mean something, in terms or in sorts, once for each meaning.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        let named = self.entries.iter().zip(0..);
        named.flat_map(|(entry, at)| {
            std::iter::repeat_n(Name(at), entry.bindings.len() + usize::from(entry.template.is_some()))
        })
    }

    /// Binds a name in place of all that it meant.
    pub fn rebind(&mut self, name: Name, binding: Binding) {
        self.entry(name).is_leftover = true;
        self.bind(name, binding);
    }

    /// Every meaning in scope.
    pub fn all_bindings(&self) -> impl Iterator<Item = &Binding> {
        self.entries.iter().flat_map(|entry| &entry.bindings)
    }

    /// The terms that `:named` has labelled, oldest first.
    pub fn labels(&self) -> impl Iterator<Item = (Name, Term)> {
        self.declarations
            .iter()
            .filter_map(|&d| if let Declaration::Label(name, term) = d { Some((name, term)) } else { None })
    }
}
