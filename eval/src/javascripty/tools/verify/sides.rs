//! The two sides of a judgment, and how one differs from another.

use crate::javascripty::Value;
use crate::javascripty::tools::guard::Guard;
use crate::verify::domain::{Domain, Written};
use impcore_ast::javascripty::{Exp, ExpKind, Family, Type, UnaryOp};
use impcore_ast::{Span, stack::deeper, text::shortened};
use impcore_proofs::{Difference, evaluator::narrowed};
use std::rc::Rc;

/// Of a longer state, a message shows only the part that differs.
const LONGEST_SHOWN: usize = 60;

#[derive(Clone)]
pub(crate) enum Question {
    Evaluates(Written<Value>, Rc<Exp>),
    HasType(Written<Type>, Rc<Exp>),
    Steps(Rc<Exp>),
    /// Any state on the way is an answer, so this has the one that is claimed.
    Reaches(Rc<Exp>, Option<Rc<Exp>>),
}

#[derive(Clone)]
pub(crate) enum Answer {
    Value(Value, Span),
    Type(Type, Span),
    State(Rc<Exp>, Span),
}

impl Question {
    pub(super) fn exp(&self) -> &Rc<Exp> {
        let (Question::Evaluates(_, exp)
        | Question::HasType(_, exp)
        | Question::Steps(exp)
        | Question::Reaches(exp, _)) = self;
        exp
    }
}

pub(super) fn compare_questions(
    written: &Question,
    needed: &Question,
    known: &Guard,
) -> Option<Difference> {
    match (written, needed) {
        (Question::Evaluates(written, _), Question::Evaluates(needed, _)) => {
            written.compare(needed, "E", &known.values())
        }
        (Question::HasType(written, _), Question::HasType(needed, _)) => {
            written.compare(needed, "Γ", &known.types())
        }
        _ => None,
    }
}

pub(super) fn compare_answers(
    written: &Answer,
    right: &Answer,
    known: &Guard,
) -> Option<Difference> {
    let (values, types) = (known.values(), known.types());
    let (what, span, written, right) = match (written, right) {
        (Answer::State(written, span), Answer::State(right, _)) => {
            return (!is_spelling_of(written, right, true))
                .then(|| difference(written, *span, right));
        }
        (Answer::Value(written, span), Answer::Value(right, _)) if !values.same(written, right) => {
            ("the value", span, values.show(written), values.show(right))
        }
        (Answer::Type(written, span), Answer::Type(right, _)) if !types.same(written, right) => {
            ("the type", span, types.show(written), types.show(right))
        }
        _ => return None,
    };
    Some(Difference { span: *span, what: what.into(), written: Some(written), right: Some(right) })
}

/// Whether a student's text means this state. `,` is `;`, and `function` with no name is `=>`.
/// If it `may_negate`, `-3` may be the negation that it is in the notes.
pub(super) fn is_spelling_of(written: &Exp, right: &Exp, may_negate: bool) -> bool {
    let are_alike = match (&written.kind, &right.kind) {
        (ExpKind::Number(n), ExpKind::Unary(UnaryOp::Neg, operand)) => {
            return may_negate
                && n.is_sign_negative()
                && *Exp::new(ExpKind::Number(-n), written.span) == **operand;
        }
        (ExpKind::Binary(one, ..), ExpKind::Binary(other, ..)) => {
            one == other || [one, other].iter().all(|op| op.family() == Family::Sequence)
        }
        (ExpKind::Function(one), ExpKind::Function(other)) => {
            (one.name, &one.parameters, &one.result)
                == (other.name, &other.parameters, &other.result)
        }
        _ => written.size() <= right.size() && hollow(written) == hollow(right),
    };
    let mut pairs = written.kind.children().zip(right.kind.children());
    are_alike && deeper(|| pairs.all(|(written, right)| is_spelling_of(written, right, may_negate)))
}

pub(super) fn difference(written: &Exp, span: Span, right: &Exp) -> Difference {
    let is_long = |exp: &Exp| shortened(exp, LONGEST_SHOWN).chars().count() > LONGEST_SHOWN;
    let (what, span, sides) = match differing_parts(written, right) {
        parts if (is_long(written) || is_long(right)) && !std::ptr::eq(parts[0], written) => {
            ("this part of the result", parts[0].span, parts)
        }
        _ => ("the result", span, [written, right]),
    };
    let [written, right] = sides.map(|exp| Some(format!("`{}`", shortened(exp, 90))));
    Difference { span, what: what.into(), written, right }
}

pub(super) fn differing_parts<'a>(one: &'a Exp, other: &'a Exp) -> [&'a Exp; 2] {
    narrowed(
        [one, other],
        |exp| exp.kind.children().map(|child| &**child).collect(),
        |one, other| hollow(one) == hollow(other),
    )
}

fn hollow(exp: &Exp) -> Rc<Exp> {
    Exp::new(exp.kind.map(|_, _| Exp::new(ExpKind::Undefined, exp.span)), exp.span)
}
