//! What the reader needs from a language.

use super::{Lines, Text, respelt, spelling::Vocabulary};
use crate::document::{Fact, Judgment};
use impcore_ast::Span;

/// Where a piece of text stands, which may decide what `a = b` is.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Margin,
    Where,
    UnderNode,
    /// Before a rule's name, so that it can only be a judgment.
    Cited,
}

/// Lines that the language has read in its own way.
pub struct Passage<D, E> {
    pub declaration: Option<D>,
    pub errors: Vec<E>,
    /// Whether the trees may depend on what could not be read.
    pub spoils: bool,
}

pub trait Notation: Vocabulary {
    type Judgment;
    type Fact;
    type Declaration;
    type Error;

    /// Whether there is `given` and `case`.
    const TAKES_ASSUMPTIONS: bool;

    /// One judgment, without its rule. With no error to give, the text is simply something else.
    fn judgment(
        &self,
        text: Text,
        span: Span,
        place: Place,
    ) -> Result<Judgment<Self::Judgment>, Vec<Self::Error>>;

    /// One fact or more, likewise.
    fn facts(
        &self,
        text: Text,
        span: Span,
        place: Place,
    ) -> Result<Vec<Fact<Self::Fact>>, Vec<Self::Error>>;

    /// Side conditions that only a rule can vouch for, such as `3 printed`.
    fn facts_in_words(
        &self,
        _text: Text,
        _span: Span,
        _place: Place,
    ) -> Option<Vec<Fact<Self::Fact>>> {
        None
    }

    /// What begins with this line, if it is no judgment or fact. The lines are then left after it.
    fn passage<'t>(
        &mut self,
        _lines: &mut Lines<'t>,
        _line: &'t str,
    ) -> Option<Passage<Self::Declaration, Self::Error>> {
        None
    }

    /// The whole of a judgment that begins with this line, if only the language can tell where it ends.
    fn whole_judgment<'t>(&mut self, _lines: &mut Lines<'t>, _line: &'t str) -> Option<&'t str> {
        None
    }

    /// Whether an error says only that the text ends too soon.
    fn stops_short(&self, _error: &Self::Error) -> bool {
        false
    }

    /// Whether a line is meant as a judgment, however wrongly it is written.
    fn looks_like_judgment(&self, line: &str, is_above_trees: bool) -> bool;

    fn is_rule(&self, name: &str) -> bool;

    /// Whether a name in brackets after a judgment is likelier a rule's than part of the judgment.
    fn may_be_rule(&self, name: &str) -> bool {
        self.is_rule(name)
    }

    /// It must keep every offset.
    fn respell(&self, text: &str) -> String {
        respelt(text, self)
    }
}
