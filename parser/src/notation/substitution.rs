//! JavaScripty's `e[v/x]`, which may stand wherever an expression does.
//!
//! It binds as tightly as a call. So it is respelt as one, `e(v,x)`, and the text as written tells the two apart afterwards.

use super::setting::Substitute;
use impcore_ast::javascripty::{Exp, ExpKind};
use impcore_ast::{Span, stack::deeper};
use impcore_proofs::read::{Text, outside_strings};
use std::rc::Rc;

/// Of the nodes in `e` times those in `v`. Each substitution of a chain could square the size.
const LARGEST: usize = 1_000_000;

pub(super) fn respell_as_calls(text: &mut String) {
    let (mut open, mut changes) = (Vec::<(usize, Option<usize>)>::new(), vec![]);
    for (at, next) in outside_strings(text, true) {
        match (next, open.last_mut()) {
            ('[', _) => open.push((at, None)),
            ('/', Some((_, slash))) => *slash = Some(at),
            (']', Some(&mut (opener, slash))) => {
                let is_binding = |slash: usize| {
                    ["↦", "->"].iter().any(|arrow| text[opener..slash].contains(arrow))
                };
                if let Some(slash) =
                    slash.filter(|&slash| is_name(text[slash + 1..at].trim()) && !is_binding(slash))
                {
                    changes.extend([(opener, "("), (slash, ","), (at, ")")]);
                }
                open.pop();
            }
            _ => {}
        }
    }
    for (at, symbol) in changes {
        text.replace_range(at..=at, symbol);
    }
}

pub(super) fn has_one(text: Text, span: Span) -> bool {
    span.range().any(|at| closes_one(text, at))
}

/// `None` if the result would be too large.
pub(super) fn carried_out(exp: &Rc<Exp>, text: Text, substitute: Substitute) -> Option<Rc<Exp>> {
    let mut fits = true;
    let inner = |_, child: &Rc<Exp>| {
        carried_out(child, text, substitute).unwrap_or_else(|| {
            fits = false;
            child.clone()
        })
    };
    let kind = deeper(|| exp.kind.map(inner));
    if let (ExpKind::Call(body, arguments), ExpKind::Call(_, written)) = (&kind, &exp.kind)
        && let ([value, _], [_, variable]) = (&arguments[..], &written[..])
        && let ExpKind::Var(name) = variable.kind
        && closes_one(text, text.span_of(text.respelt[variable.span.end()..].trim_start()).start())
    {
        let fits = fits && body.size().saturating_mul(value.size()) <= LARGEST;
        return fits.then(|| Exp::new(substitute(body, value, name).kind.clone(), exp.span));
    }
    fits.then(|| Exp::new(kind, exp.span))
}

fn closes_one(text: Text, at: usize) -> bool {
    text.respelt.as_bytes().get(at) == Some(&b')') && text.written.as_bytes().get(at) == Some(&b']')
}

fn is_name(word: &str) -> bool {
    let is_in_name = |next: char| next.is_alphanumeric() || "_$".contains(next);
    word.starts_with(|first: char| !first.is_numeric()) && word.chars().all(is_in_name)
}
