//! A form that a rule file adds. It has no tree of its own: `(unless a b)` is parsed as a call.

use super::{Exp, ExpKind};
use crate::Name;
use std::{fmt, ops::Range};

#[doc(hidden)]
pub struct AddedForm {
    pub keyword: &'static str,
    pub parts: Vec<AddedPart>,
    /// Which of those may stand any number of times.
    pub repeated: Option<Range<usize>>,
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
        let fits = |(place, part): (usize, &Exp)| match self.part(place, parts.len()) {
            AddedPart::Exp => true,
            AddedPart::Name => matches!(part.kind, ExpKind::Var(_)),
            AddedPart::Integer => matches!(part.kind, ExpKind::Literal(_)),
        };
        self.may_have(parts.len()) && parts.iter().enumerate().all(fits)
    }

    /// Whether it may have so many parts.
    pub fn may_have(&self, count: usize) -> bool {
        let Some(repeated) = &self.repeated else { return count == self.parts.len() };
        let more = count.checked_sub(self.parts.len() - repeated.len());
        more.is_some_and(|more| more.is_multiple_of(repeated.len()))
    }

    /// What stands at a place, where it has a `count` of parts that it may have.
    pub fn part(&self, place: usize, count: usize) -> AddedPart {
        self.parts[match &self.repeated {
            Some(repeated) if place + (self.parts.len() - repeated.end) >= count => {
                place + self.parts.len() - count
            }
            Some(repeated) if place >= repeated.start => {
                repeated.start + (place - repeated.start) % repeated.len()
            }
            Some(_) | None => place,
        }]
    }

    /// What each part of an expression of this form is.
    pub fn parts_of(&self, exp: &Exp) -> impl Iterator<Item = AddedPart> {
        let count = exp.children().count();
        (0..count).map(move |place| self.part(place, count))
    }

    /// The parts of an expression of this form that are names, and so are not evaluated.
    pub fn names<'a>(&'a self, exp: &'a Exp) -> impl Iterator<Item = Name> {
        let names =
            self.parts_of(exp).zip(exp.children()).filter(|(kind, _)| *kind == AddedPart::Name);
        names.filter_map(
            |(_, part)| if let ExpKind::Var(name) = part.kind { Some(name) } else { None },
        )
    }
}

/// `(let name expression expression)`
impl fmt::Display for AddedForm {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "({}", self.keyword)?;
        for (place, &part) in self.parts.iter().enumerate() {
            out.write_str([" expression", " name", " integer"][part as usize])?;
            if self.repeated.as_ref().is_some_and(|repeated| repeated.end == place + 1) {
                out.write_str(" …")?;
            }
        }
        out.write_str(")")
    }
}
