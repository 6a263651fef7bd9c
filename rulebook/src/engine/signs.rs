//! The signs of a language's operators that a rule can work out.

use super::{Connective, Head, Operator};
use impcore_ast::{proof::Relation, symbols::RELATIONS};

#[rustfmt::skip]
const SIGNS: &[(&[&str], Head)] = &[
    (&["+"], Head::Operator(Operator::Add)), (&["-", "−"], Head::Operator(Operator::Subtract)),
    (&["*", "×"], Head::Operator(Operator::Multiply)), (&["/", "÷"], Head::Operator(Operator::Divide)),
    (&["%", "mod"], Head::Operator(Operator::Remainder)),
    (&["==="], Head::Compare(Relation::Equal)), (&["!=="], Head::Compare(Relation::Unequal)),
    (&["∧", "&&", "and"], Head::Connective(Connective::And)), (&["∨", "||", "or"], Head::Connective(Connective::Or)),
];

/// What an operator of the language means when a rule works it out, as in `n = n₁ op n₂`.
pub(crate) fn meaning_of_sign(sign: &str) -> Option<Head> {
    let relation = RELATIONS.iter().find(|(own, _)| *own == sign).map(|&(_, it)| Head::Compare(it));
    relation.or_else(|| SIGNS.iter().find(|(own, _)| own.contains(&sign)).map(|&(_, head)| head))
}
