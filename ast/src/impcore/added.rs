//! A form that a rule file adds. It has no tree of its own: `(unless a b)` is parsed as a call.

use super::{Exp, ExpKind};
use crate::Name;
use std::fmt;

#[doc(hidden)]
pub struct AddedForm {
    pub keyword: &'static str,
    pub parts: Vec<AddedPart>,
}

#[doc(hidden)]
#[derive(Clone, Copy, PartialEq)]
pub enum AddedPart {
    Exp,
    Name,
    Integer,
}

impl AddedForm {
    /// The one of these forms that an expression is.
    pub fn of<'a>(exp: &Exp, forms: &'a [AddedForm]) -> Option<&'a AddedForm> {
        let ExpKind::Apply(head, parts) = &exp.kind else { return None };
        forms.iter().find(|form| head.name.is(form.keyword) && form.takes(parts))
    }

    pub fn takes(&self, parts: &[Exp]) -> bool {
        let fits = |(kind, part): (&AddedPart, &Exp)| match kind {
            AddedPart::Exp => true,
            AddedPart::Name => matches!(part.kind, ExpKind::Var(_)),
            AddedPart::Integer => matches!(part.kind, ExpKind::Literal(_)),
        };
        self.parts.len() == parts.len() && self.parts.iter().zip(parts).all(fits)
    }

    /// The parts of an expression of this form that are names, and so are not evaluated.
    pub fn names<'a>(&'a self, exp: &'a Exp) -> impl Iterator<Item = Name> {
        let names =
            self.parts.iter().zip(exp.children()).filter(|(kind, _)| **kind == AddedPart::Name);
        names.filter_map(
            |(_, part)| if let ExpKind::Var(name) = part.kind { Some(name) } else { None },
        )
    }
}

/// `(let name expression expression)`
impl fmt::Display for AddedForm {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "({}", self.keyword)?;
        self.parts.iter().try_for_each(|&part| {
            out.write_str([" expression", " name", " integer"][part as usize])
        })?;
        out.write_str(")")
    }
}
