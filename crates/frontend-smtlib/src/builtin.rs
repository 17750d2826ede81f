//! The operators of the standard theories, written with the few that terms have.

use igitur_numbers::Rational;
use igitur_terms::{Args, Op, Sort, SortError, Term, Terms};

type Built = Result<Term, SortError>;

fn left_fold(terms: &mut Terms, args: &[Term], step: impl Fn(&mut Terms, &[Term]) -> Built) -> Built {
    let first = step(terms, &args[..args.len().min(2)])?;
    args[2..].iter().try_fold(first, |folded, &next| step(terms, &[folded, next]))
}

fn chain(terms: &mut Terms, args: &[Term], op: Op, swap: bool, negate: bool) -> Built {
    let mut link = |pair: &[Term]| {
        let mut atom = terms.checked(op, pair)?;
        if swap {
            atom = terms.checked(op, &[pair[1], pair[0]])?;
        }
        Ok(terms.when(atom, !negate))
    };
    if args.len() <= 2 {
        return link(args);
    }
    let links = args.windows(2).map(link).collect::<Result<Args, _>>()?;
    Ok(terms.and(&links))
}

fn negate(terms: &mut Terms, term: Term) -> Built {
    let term = terms.checked(Op::Add, &[term])?;
    Ok(terms.scale(Rational::MINUS_ONE, term))
}

fn subtract(terms: &mut Terms, args: &[Term]) -> Built {
    let kept = usize::from(args.len() > 1);
    let mut addends = Args::from_slice(&args[..kept]);
    for &arg in &args[kept..] {
        addends.push(negate(terms, arg)?);
    }
    terms.checked(Op::Add, &addends)
}

fn imply(terms: &mut Terms, args: &[Term]) -> Built {
    let mut clause = terms.coerce_all(args, &vec![Sort::BOOL; args.len().max(2)])?;
    clause[..args.len() - 1].iter_mut().for_each(|premise| *premise = terms.not(*premise));
    Ok(terms.or(&clause))
}

fn equivalent(terms: &mut Terms, pair: &[Term], value: bool) -> Built {
    let pair = terms.coerce_all(pair, &[Sort::BOOL; 2])?;
    let same = terms.eq(pair[0], pair[1]);
    Ok(terms.when(same, value))
}

fn absolute(terms: &mut Terms, args: &[Term]) -> Built {
    let term = terms.coerce_all(args, &[terms.common_sort(args)])?[0];
    let (negated, zero) = (negate(terms, term)?, terms.number(Rational::ZERO, terms.sort(term)));
    let sign = terms.le(zero, term);
    Ok(terms.ite(sign, term, negated))
}

fn is_int(terms: &mut Terms, args: &[Term]) -> Built {
    let floor = terms.checked(Op::ToInt, args)?;
    terms.checked(Op::Eq, &[floor, args[0]])
}

/// Applies the built-in operator of this name, if there is one.
pub(crate) fn apply(terms: &mut Terms, name: &str, args: &[Term]) -> Option<Built> {
    let op = match name {
        "true" => Op::Bool(true),
        "false" => Op::Bool(false),
        "not" => Op::Not,
        "and" => Op::And,
        "or" => Op::Or,
        "ite" | "if" => Op::Ite,
        "distinct" => Op::Distinct,
        "+" => Op::Add,
        "*" => Op::Mul,
        "mod" => Op::Mod,
        "to_real" => Op::ToReal,
        "to_int" => Op::ToInt,
        "select" => Op::Select,
        "store" => Op::Store,
        "=" => return Some(chain(terms, args, Op::Eq, false, false)),
        "<=" => return Some(chain(terms, args, Op::Le, false, false)),
        ">=" => return Some(chain(terms, args, Op::Le, true, false)),
        "<" => return Some(chain(terms, args, Op::Le, true, true)),
        ">" => return Some(chain(terms, args, Op::Le, false, true)),
        "=>" | "implies" => return Some(imply(terms, args)),
        "xor" => return Some(left_fold(terms, args, |terms, pair| equivalent(terms, pair, false))),
        "iff" => return Some(equivalent(terms, args, true)),
        "-" => return Some(subtract(terms, args)),
        "/" => return Some(left_fold(terms, args, |terms, pair| terms.checked(Op::Div, pair))),
        "div" => return Some(left_fold(terms, args, |terms, pair| terms.checked(Op::IntDiv, pair))),
        "abs" => return Some(absolute(terms, args)),
        "is_int" => return Some(is_int(terms, args)),
        _ => Op::Theory(terms.find_theory_symbol(name)?),
    };
    Some(terms.checked(op, args))
}

/// Whether the name belongs to a standard theory that is not supported.
pub(crate) fn is_unsupported(name: &str) -> bool {
    ["bv", "str.", "re.", "seq.", "fp.", "set."].iter().any(|prefix| name.starts_with(prefix))
        || matches!(name, "concat" | "fp" | "^" | "exp" | "sin" | "cos" | "lambda")
}
