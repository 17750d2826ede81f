//! Symbols, sorts, terms and models as SMT-LIB text.

use std::borrow::Cow;

use igitur_numbers::Rational;
use igitur_terms::{Constructor, Model, Op, Sort, Symbol, Term, TermMap, TermSet, Terms};

/// The most stores in which a range of an array is written out.
const MAX_STORES: usize = 64;

const RESERVED: [&str; 13] = [
    "!",
    "_",
    "as",
    "BINARY",
    "DECIMAL",
    "exists",
    "forall",
    "HEXADECIMAL",
    "let",
    "match",
    "NUMERAL",
    "par",
    "STRING",
];

/// A name, between bars if it needs them.
pub fn symbol(name: &str) -> Cow<'_, str> {
    let is_simple = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"~!@$%^&*_-+=<>.?/".contains(&byte))
        && name.bytes().next().is_some_and(|first| !first.is_ascii_digit())
        && !RESERVED.contains(&name);
    if is_simple { name.into() } else { format!("|{name}|").into() }
}

/// A string literal.
pub fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// A sort.
pub fn sort(terms: &Terms, printed: Sort) -> String {
    let (name, args) = terms.sort_name(printed);
    let args: String = args.iter().map(|&arg| format!(" {}", sort(terms, arg))).collect();
    if args.is_empty() { symbol(name).into() } else { format!("({}{args})", symbol(name)) }
}

fn number(value: &Rational, sort: Sort) -> String {
    let (numerator, point) = (value.numerator().abs(), if sort == Sort::REAL { ".0" } else { "" });
    let size = if value.is_integer() {
        format!("{numerator}{point}")
    } else {
        format!("(/ {numerator}.0 {}.0)", value.denominator())
    };
    if value.is_negative() { format!("(- {size})") } else { size }
}

fn constructor_name(terms: &Terms, constructor: Constructor) -> Cow<'_, str> {
    symbol(&terms.constructor(constructor).name)
}

/// The text of a term's head, under `bound` variables.
fn head(terms: &Terms, term: Term, bound: u32) -> Cow<'_, str> {
    let qualified = |name: &str| format!("(as {name} {})", sort(terms, terms.sort(term))).into();
    let text = match terms.op(term) {
        Op::Apply(function) => return symbol(&terms.signature(function).name),
        Op::Theory(id) => return symbol(terms.theory_symbol(id).name()),
        Op::Element(n) => return qualified(&symbol(&format!("@{}_{n}", terms.sort_name(terms.sort(term)).0))),
        Op::ConstArray => return qualified("const"),
        Op::Construct(constructor) if terms.sort_name(terms.sort(term)).1.is_empty() => {
            return constructor_name(terms, constructor);
        }
        Op::Construct(constructor) => return qualified(&constructor_name(terms, constructor)),
        Op::Field(constructor, field) => return symbol(&terms.constructor(constructor).fields[usize::from(field)].0),
        Op::Is(constructor) => return format!("(_ is {})", constructor_name(terms, constructor)).into(),
        Op::Variable(n) => return format!("?{n}").into(),
        Op::Bound(index) => return format!("?x{}", i64::from(bound) - i64::from(index)).into(),
        Op::Forall(_) => {
            let sorts = &terms.binder(term).sorts;
            let variable =
                |(at, &s): (usize, &Sort)| format!("(?x{} {})", bound as usize + sorts.len() - at, sort(terms, s));
            return format!("forall ({})", sorts.iter().enumerate().map(variable).collect::<Vec<_>>().join(" ")).into();
        }
        Op::Bool(true) => "true",
        Op::Bool(false) => "false",
        Op::Not => "not",
        Op::And => "and",
        Op::Or => "or",
        Op::Ite => "ite",
        Op::Eq => "=",
        Op::Distinct => "distinct",
        Op::Add => "+",
        Op::Mul => "*",
        Op::Le => "<=",
        Op::Div => "/",
        Op::IntDiv => "div",
        Op::Mod => "mod",
        Op::ToReal => "to_real",
        Op::ToInt => "to_int",
        Op::Select => "select",
        Op::Store => "store",
        other => {
            return terms.as_number(term).map_or_else(|| format!("{other:?}"), |n| number(n, terms.sort(term))).into();
        }
    };
    text.into()
}

/// A term, less its patterns. Where writing it out as a tree would make it far longer, `let` names its ground parts.
pub fn term(terms: &Terms, root: Term) -> String {
    let (subterms, mut sizes) = (terms.subterms(&[root]), TermMap::<usize>::default());
    for &term in &subterms {
        sizes.insert(term, terms.args(term).iter().fold(1, |size, arg| sizes[arg].saturating_add(size)));
    }
    let (mut text, mut names) = (String::new(), TermSet::default());
    if sizes[&root] > 1000 * subterms.len() {
        let is_worth_naming = |term: &&Term| {
            sizes[term] > 20 && terms.is_ground(**term) && !matches!(terms.op(**term), Op::Pattern | Op::NoPattern)
        };
        for &part in subterms.iter().filter(is_worth_naming) {
            text.push_str(&format!("(let ((?t{} {})) ", part.index(), tree(terms, part, &names)));
            names.insert(part);
        }
    }
    text + &tree(terms, root, &names) + &")".repeat(names.len())
}

fn tree(terms: &Terms, root: Term, names: &TermSet) -> String {
    let mut text = String::new();
    // `None` is a closing parenthesis.
    let mut pending = vec![Some((root, 0))];
    while let Some(next) = pending.pop() {
        let Some((term, bound)) = next else {
            text.push(')');
            continue;
        };
        let (args, inner) = match terms.op(term) {
            Op::Forall(_) => (&terms.args(term)[..1], bound + terms.binder(term).sorts.len() as u32),
            _ => (terms.args(term), bound),
        };
        text.push_str(if text.is_empty() { "" } else { " " });
        if names.contains(&term) {
            text.push_str(&format!("?t{}", term.index()));
            continue;
        }
        if terms.op(term) == Op::StoreFrom {
            text.push_str(&step_array(terms, term));
            continue;
        }
        if !args.is_empty() {
            text.push('(');
            pending.push(None);
            pending.extend(args.iter().rev().map(|&arg| Some((arg, inner))));
        }
        text.push_str(&head(terms, term, bound));
    }
    text
}

/// Stores over a constant array if a few will do, and else a `lambda`, which SMT-LIB has from version 2.7.
fn step_array(terms: &Terms, array: Term) -> String {
    let (first, steps) = terms.steps(array);
    let runs = steps.windows(2).filter(|pair| pair[0].1 != first);
    let points = runs.flat_map(|pair| {
        let indices = std::iter::successors(Some(pair[0].0.clone()), |index| Some(index + &Rational::ONE));
        indices.take_while(|index| *index < pair[1].0).map(|index| (index, pair[0].1))
    });
    let points: Vec<(Rational, Term)> = points.take(MAX_STORES + 1).collect();
    if points.len() <= MAX_STORES && steps.last().is_none_or(|last| last.1 == first) {
        let constant = format!("((as const {}) {})", sort(terms, terms.sort(array)), term(terms, first));
        return points.iter().fold(constant, |inner, (index, element)| {
            format!("(store {inner} {} {})", number(index, Sort::INT), term(terms, *element))
        });
    }
    let cases = steps
        .iter()
        .rev()
        .map(|(index, element)| format!("(ite (<= {} i!0) {} ", number(index, Sort::INT), term(terms, *element)));
    format!("(lambda ((i!0 Int)) {}{}{})", cases.collect::<String>(), term(terms, first), ")".repeat(steps.len()))
}

/// The `define-fun` that says what a function or constant is in a model.
pub fn definition(terms: &mut Terms, model: &Model, function: Symbol) -> String {
    let ((parameters, body), signature) = (meaning(terms, model, function), terms.signature(function));
    format!("(define-fun {} ({parameters}) {} {body})", symbol(&signature.name), sort(terms, signature.range))
}

/// What a function is in a model, as a `lambda`.
pub fn lambda(terms: &mut Terms, model: &Model, function: Symbol) -> String {
    let (parameters, body) = meaning(terms, model, function);
    format!("(lambda ({parameters}) {body})")
}

/// The text of a function's parameters, and of its body.
fn meaning(terms: &mut Terms, model: &Model, function: Symbol) -> (String, String) {
    let signature = terms.signature(function).clone();
    let default = model.value_at(Op::Apply(function), &[]).unwrap_or_else(|| terms.default_value(signature.range));
    let parameters: Vec<String> =
        signature.domain.iter().enumerate().map(|(at, &s)| format!("(x!{at} {})", sort(terms, s))).collect();
    if let Some((variables, body)) = model.function(Op::Apply(function)) {
        let name =
            |(at, &variable): (usize, &Term)| (variable, terms.constant(&format!("x!{at}"), terms.sort(variable)));
        let mut names: TermMap<Term> = variables.iter().enumerate().map(name).collect();
        let body = terms.substitute_variables(body, &mut names);
        return (parameters.join(" "), term(terms, body));
    }
    let (mut text, mut open) = (String::new(), 0);
    for (args, value) in model.table(Op::Apply(function)).filter(|entry| entry.1 != default) {
        let tests: Vec<String> =
            args.iter().enumerate().map(|(at, &arg)| format!("(= x!{at} {})", term(terms, arg))).collect();
        let test = if let [only] = &tests[..] { only.clone() } else { format!("(and {})", tests.join(" ")) };
        text.push_str(&format!("(ite {test} {} ", term(terms, value)));
        open += 1;
    }
    (parameters.join(" "), text + &term(terms, default) + &")".repeat(open))
}
