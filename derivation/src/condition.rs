//! A side condition as it is recorded: what it says, which environments it means, and whether to draw it.

use crate::notation::{Atom, Metavariable, Notation, spaced, text};
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub struct SideCondition {
    /// As the rule says it, with ρ for whichever environment that is.
    pub(crate) notation: Notation,
    pub(crate) about: Option<About>,
    pub(crate) is_drawn: bool,
}

/// Where the environments are that a side condition calls by their letters. A drawing puts their names for the letters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum About {
    /// `ρ`: before the conclusion's arrow. The condition is drawn before the premises.
    Start,
    /// `ρ′`: after the arrow of the premise before it.
    LastResult,
}

impl SideCondition {
    /// One that is drawn as it stands.
    pub fn new(notation: Notation) -> SideCondition {
        SideCondition { notation, about: None, is_drawn: true }
    }

    /// `x ∈ dom ρ`, or `x ∉ dom ρ`
    pub fn membership(name: impl ToString, holds: bool, letter: &str, about: About) -> Self {
        let mut notation = vec![Atom::code(name)];
        notation.extend(spaced(Atom::symbol(if holds { "∈" } else { "∉" })));
        notation.extend([Atom::word("dom"), Atom::Space, about.environment(letter)]);
        SideCondition { about: Some(about), ..SideCondition::new(notation) }
    }

    /// `ρ(x) = 3`, of the environment that the conclusion starts with
    pub fn lookup(letter: &str, name: impl ToString, meaning: Notation) -> SideCondition {
        let environment = About::Start.environment(letter);
        let mut notation =
            vec![environment, Atom::symbol("("), Atom::code(name), Atom::symbol(")")];
        notation.extend(spaced(Atom::symbol("=")));
        notation.extend(meaning);
        SideCondition { about: Some(About::Start), ..SideCondition::new(notation) }
    }

    /// Both, with a comma between them. They must be about the same place.
    #[must_use]
    pub fn and(mut self, other: SideCondition) -> SideCondition {
        self.notation.extend([Atom::symbol(","), Atom::Space]);
        self.notation.extend(other.notation);
        self
    }

    /// One that tells a reader nothing is left out of drawings. JSON still has it.
    #[must_use]
    pub fn drawn_if(self, is_drawn: bool) -> SideCondition {
        SideCondition { is_drawn, ..self }
    }
}

impl fmt::Display for SideCondition {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&text(&self.notation))
    }
}

impl About {
    fn environment(self, letter: &str) -> Atom {
        let primes = usize::from(self == About::LastResult);
        Metavariable { primes, ..Metavariable::new(letter) }.into()
    }
}
