//! What a piece of text says: a judgment, some facts, or several of those side by side.

use super::brackets::{outermost, pieces};
use super::citation::{cited_judgment, cites_rule, without_comment};
use super::error::{Errors, of_language};
use super::{Notation, Place, Text};
use crate::document::{Fact, Node};
use impcore_ast::Span;

/// A separator may also stand inside a statement, but not more often than this.
const MOST_JOINED: usize = 12;

#[expect(clippy::large_enum_variant, reason = "most statements are nodes")]
pub(super) enum Statement<N: Notation> {
    Node(Node<N::Judgment, N::Fact>),
    Facts(Vec<Fact<N::Fact>>),
}

pub(super) type Stated<N> = Result<Vec<Statement<N>>, Errors<<N as Notation>::Error>>;

/// Those of one line, with its continuations. Wide spaces part them.
pub(super) fn on_line<N: Notation>(
    notation: &N,
    text: Text,
    span: Span,
    place: Place,
) -> Stated<N> {
    let errors = match one(notation, text, span, place, true) {
        Ok(statement) => return Ok(vec![statement]),
        Err(errors) => errors,
    };
    let source = without_comment(text.at(span), notation);
    let pieces = pieces(source, notation, |at, _| text.has_gap_at(span.start() + at));
    if pieces.len() < 2 {
        return Err(errors);
    }
    match longest_first(text, &pieces, |piece| one(notation, text, piece, place, false)) {
        (statements, None) => Ok(statements),
        (statements, Some((_, own))) if !statements.is_empty() && !own.is_empty() => Err(own),
        (_, Some(_)) => Err(errors),
    }
}

pub(super) fn one<N: Notation>(
    notation: &N,
    text: Text,
    span: Span,
    place: Place,
    takes_comment: bool,
) -> Result<Statement<N>, Errors<N::Error>> {
    let as_judgment = match cited_judgment(notation, text, span, place, takes_comment) {
        Ok((judgment, by)) => {
            let node = Node::new(judgment, by);
            return Ok(Statement::Node(Node { span: text.as_written(node.span), ..node }));
        }
        Err(errors) => errors,
    };
    let source = text.at(span);
    // The language would take what follows the `;` for a comment, and pass it over.
    if !takes_comment
        && notation.may_comment(";")
        && outermost(source, notation).any(|(_, next)| next == ';')
    {
        return Err(as_judgment);
    }
    let uncommented = if takes_comment { without_comment(source, notation) } else { source };
    facts(notation, text, uncommented, place).map(Statement::Facts).map_err(|as_facts| {
        let is_judgment =
            notation.looks_like_judgment(source, false) || cites_rule(source, notation);
        if is_judgment && !as_judgment.is_empty() { as_judgment } else { as_facts }
    })
}

/// A full stop or a colon may end them.
pub(super) fn facts<N: Notation>(
    notation: &N,
    text: Text,
    source: &str,
    place: Place,
) -> Result<Vec<Fact<N::Fact>>, Errors<N::Error>> {
    let read = |source: &str| notation.facts(text, text.span_of(source.trim()), place);
    let unpunctuated = source.trim_end().trim_end_matches([':', '.']);
    let read =
        read(unpunctuated).or_else(|errors| match unpunctuated.len() < source.trim_end().len() {
            true => read(source),
            false => Err(errors),
        });
    let as_written = |fact: Fact<_>| Fact { span: text.with_its_braces(fact.span), ..fact };
    Ok(read.map_err(of_language)?.into_iter().map(as_written).collect())
}

/// Reads as many pieces together as can be, again and again. If it stops, it gives the piece that it could not read.
pub(super) fn longest_first<T, E>(
    text: Text,
    pieces: &[&str],
    read: impl Fn(Span) -> Result<T, E>,
) -> (Vec<T>, Option<(usize, E)>) {
    let (mut all, mut first) = (vec![], 0);
    while first < pieces.len() {
        let up_to = |last: usize| read(text.span_of(text.between(pieces[first], pieces[last])));
        let mut longer = (first + 1..pieces.len().min(first + MOST_JOINED)).rev();
        let joined = longer.find_map(|last| Some((up_to(last).ok()?, last)));
        match joined.map_or_else(|| up_to(first).map(|thing| (thing, first)), Ok) {
            Ok((thing, last)) => {
                all.push(thing);
                first = last + 1;
            }
            Err(error) => return (all, Some((first, error))),
        }
    }
    (all, None)
}

impl<N: Notation> Statement<N> {
    /// As it was read from a mended copy of the text at `span`.
    pub(super) fn mended(self, span: Span) -> Statement<N> {
        let Statement::Node(node) = self else { return self };
        let end = span.end().min(node.span.end());
        Statement::Node(Node {
            is_mended: true,
            span: Span::new(span.file, span.start(), end),
            ..node
        })
    }
}
