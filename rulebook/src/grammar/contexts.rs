//! Finds the one hole in each alternative of a `context` line.

use super::nonterminals::{Names, Nonterminal, Role};
use crate::{Fault, Flaw, Mistake};
use impcore_ast::rule_file::Symbol;
use impcore_ast::{Span, symbols::DOTS};
use std::ops::Range;

/// `E t`, or `[] t`
#[derive(Clone, Copy)]
pub(crate) struct ContextAlternative {
    pub context: usize,
    pub span: Span,
    /// Where the hole is written, or the context that has it.
    pub slot: Span,
    /// That context.
    pub inner: Option<usize>,
    pub has_list: bool,
}

impl ContextAlternative {
    /// Also gives the places of the slot's symbols.
    pub(super) fn new(
        context: usize,
        written: &[Symbol],
        names: &Names,
        nonterminals: &[Nonterminal],
    ) -> Result<(ContextAlternative, Range<usize>), Mistake> {
        let inner_at = |place: usize| {
            names.find(&written[place]).filter(|&own| nonterminals[own].role == Role::Context)
        };
        let places = || 0..written.len();
        let mut slots: Vec<Range<usize>> =
            places().filter(|&place| inner_at(place).is_some()).map(|at| at..at + 1).collect();
        // Beside a context, `[]` may be the language's empty list.
        if slots.is_empty() {
            slots.extend(places().filter_map(|at| Some(at..at + hole_length(&written[at..])?)));
        }
        let span = extent(written).unwrap_or(nonterminals[context].names[0].span);
        let [places] = &slots[..] else {
            return Err(Mistake::new(Fault::Declaration(Flaw::HoleCount(slots.len())), span));
        };
        let slot = extent(&written[places.clone()]).unwrap_or(span);
        let has_list = written.iter().any(|symbol| symbol.is_among(DOTS));
        Ok((
            ContextAlternative { context, span, slot, inner: inner_at(places.start), has_list },
            places.clone(),
        ))
    }
}

/// Of `□`, `[]` or `[·]`, in symbols.
fn hole_length(rest: &[Symbol]) -> Option<usize> {
    let is = |place: usize, words: &[&str]| rest.get(place).is_some_and(|it| it.is_among(words));
    if is(0, &["□"]) {
        return Some(1);
    }
    let closer = 1 + usize::from(is(1, &["·", ".", "•", "⋅"]));
    (is(0, &["["]) && is(closer, &["]"])).then_some(closer + 1)
}

pub(crate) fn extent(symbols: &[Symbol]) -> Option<Span> {
    Some(symbols.first()?.word.span.to(symbols.last()?.word.span))
}
