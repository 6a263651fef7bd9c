//! Premises in braces, with `;` between them, `//` comments, and line breaks anywhere:
//!
//! ```text
//! S(Z) plus Z is S(Z) by P-Succ { Z plus Z is Z by P-Zero {} }
//! ```

use super::brackets::pieces;
use super::citation::by;
use super::error::{Errors, of_language};
use super::openers::{LONGEST_CITATION, LONGEST_JUDGMENT, first_closer};
use super::reader::Reader;
use super::statements::{self, Statement, longest_first};
use super::{Notation, Place, Problem, Slip, SyntaxError, Text};
use crate::document::Node;
use impcore_ast::{Span, edit::Edit};

type NodeOf<N> = Node<<N as Notation>::Judgment, <N as Notation>::Fact>;

/// A judgment whose brace is open.
struct Open {
    brace: usize,
    /// Its indentation, if it begins a line.
    indent: Option<usize>,
}

impl<'t, N: Notation> Reader<'_, 't, N> {
    /// Whether a judgment runs from this line to a `by Rule {`.
    pub(super) fn begins_braces(&self, line: &'t str) -> bool {
        self.up_to_opener(line)
            .is_some_and(|part| exactly(self.notation, self.text, self.text.span_of(part)).is_ok())
    }

    /// The same for one that cannot be read.
    pub(super) fn may_begin_braces(&self, line: &'t str) -> bool {
        let is_one_paragraph = |part: &str| part.lines().all(|line| !line.trim().is_empty());
        self.up_to_opener(line).is_some_and(is_one_paragraph)
    }

    /// Whether a line has a `by Rule {` of a rule that there is.
    pub(super) fn opens_premises(&self, line: &str) -> bool {
        let span = self.text.span_of(line);
        self.braces.next_opener(span.start()).is_some_and(|opener| {
            opener.start < span.end() && self.notation.is_rule(&self.text.respelt[opener.name])
        })
    }

    /// Gives what is left of the line on which it ends.
    pub(super) fn tree_in_braces(&mut self, line: &'t str, indent: usize) -> Option<&'t str> {
        let base = self.enter(self.text.span_of(line), indent);
        let (mut rest, mut open) =
            (&self.text.respelt[self.text.span_of(line).start()..], Vec::<Open>::new());
        loop {
            let at = self.text.span_of(rest).start();
            if self.has_seen_enough() {
                self.outline.spoil();
                return None;
            } else if open.last().is_some_and(|last| self.lacks_closer(last, rest)) {
                open.pop();
            } else if let Some(last) = open.last().filter(|_| rest.is_empty()) {
                self.fail(Problem::UnclosedBrace, self.brace_at(last.brace));
                open.clear();
            } else if let Some(after) = rest.strip_prefix('}') {
                if !open.last().is_some_and(|last| self.has_extra_closer(last, rest)) {
                    open.pop();
                }
                rest = after;
            } else {
                let indent = self.text.indentation_before(at);
                let (after, brace) = self.up_to_brace(rest, base + open.len(), open.last());
                open.extend(brace.map(|brace| Open { brace, indent }));
                rest = after;
            }
            if open.is_empty() {
                return self.after_tree(rest);
            }
            rest = skipped(rest);
        }
    }

    fn up_to_opener(&self, line: &'t str) -> Option<&'t str> {
        let start = self.text.span_of(line).start();
        let opener = self
            .braces
            .next_opener(start)
            .filter(|opener| opener.start - start <= LONGEST_JUDGMENT)?;
        Some(self.text.respelt[start..opener.start].trim_end())
    }

    /// Reads up to the next brace that opens premises or closes them. Gives the rest, and the place of one that opens.
    fn up_to_brace(
        &mut self,
        rest: &'t str,
        depth: usize,
        open: Option<&Open>,
    ) -> (&'t str, Option<usize>) {
        let (text, start) = (self.text, self.text.span_of(rest).start());
        let opener = self.braces.next_opener(start);
        let part = &rest[..opener.as_ref().map_or(rest.len(), |opener| opener.start - start)];
        let closer = first_closer(part, self.notation.has_strings()).filter(|_| open.is_some());
        let before_closer = &part[..closer.unwrap_or(part.len())];
        if let Some(end) = open.and_then(|open| self.unclosed_end(open, before_closer)) {
            self.premises(&part[..end], depth, None);
            return (&rest[end..], None);
        }
        let Some(opener) = opener.filter(|_| closer.is_none_or(|at| self.is_of_judgment(part, at)))
        else {
            let (part, after) = rest.split_at(closer.unwrap_or(part.len()));
            self.premises(part, depth, None);
            return (after, None);
        };
        self.premises(part, depth, Some(&text.respelt[opener.name]));
        (&text.respelt[opener.end..], Some(opener.end - 1))
    }

    /// If the file lacks a `}`, where in this part the indentation says that the premises end.
    fn unclosed_end(&self, open: &Open, part: &'t str) -> Option<usize> {
        let own = open.indent.filter(|_| self.braces.surplus > 0)?;
        let start = self.text.span_of(part).start();
        part.match_indices('\n').map(|(at, _)| at).find(|&at| {
            let line = part[at + 1..].split('\n').next().unwrap_or_default();
            let first = start + at + 1 + line.len() - line.trim_start().len();
            !line.trim().is_empty() && self.text.indentation_at(first) <= own
        })
    }

    /// Whether a `}` that nothing opens is a slip inside a judgment, and no end of premises.
    fn is_of_judgment(&self, part: &str, closer: usize) -> bool {
        let after = part[closer + 1..].split('\n').next().unwrap_or_default().trim_start();
        self.braces.surplus < 0
            && !after.starts_with([';', '}'])
            && (!after.is_empty() || part[closer + 1..].trim().is_empty())
    }

    /// The statements of a text, the last of which is by this `rule`, if there is one.
    fn premises(&mut self, part: &'t str, depth: usize, rule: Option<&'t str>) {
        let (notation, text) = (&*self.notation, self.text);
        let mut pieces = pieces(part, notation, |_, next| ";\n".contains(next));
        let is_judgment = |first: &usize| {
            exactly(notation, text, text.span_of(text.between(pieces[*first], part.trim_end())))
                .is_ok()
        };
        // Where no judgment can be read before the rule, it is taken to begin after the last statement that can.
        let cited = rule.and_then(|_| {
            (0..pieces.len()).rev().take(LONGEST_CITATION).filter(is_judgment).last()
        });
        let cited = cited.map(|first| text.between(pieces.split_off(first)[0], part.trim_end()));
        let read = |span| {
            statements::one(notation, text, span, Place::UnderNode, false)
                .or_else(|errors| self.in_words(span).ok_or(errors))
        };
        let uncited = if rule.is_some() && cited.is_none() {
            pieces.len().saturating_sub(1)
        } else {
            pieces.len()
        };
        let (statements, stop) = longest_first(text, &pieces[..uncited], read);
        statements.into_iter().for_each(|statement| self.add_at(statement, depth));
        let unread = stop.map_or(uncited, |(first, _)| first);
        if let (Some(first), Some(last)) = (pieces.get(unread), pieces.last()) {
            self.one_premise(text.between(first, last), depth, rule.filter(|_| cited.is_none()));
        } else if rule.is_some() && cited.is_none() {
            self.one_premise(&part[part.len()..], depth, rule);
        }
        if let Some(judgment) = cited {
            self.one_premise(judgment, depth, rule);
        }
    }

    fn one_premise(&mut self, source: &'t str, depth: usize, rule: Option<&'t str>) {
        let (span, by) = (self.text.span_of(source), rule.map(|name| by(self.text, name)));
        let read = |notation: &N, text: Text, span| match by {
            Some(_) => {
                exactly(notation, text, span).map(|node| Statement::Node(Node { by, ..node }))
            }
            None => statements::one(notation, text, span, Place::UnderNode, false),
        };
        let statement = read(self.notation, self.text, span).unwrap_or_else(|errors| {
            let mended =
                self.read_mended([span], |notation, text, span| read(notation, text, span).ok());
            mended.map(|(statement, _)| statement.mended(span)).unwrap_or_else(|| {
                let unreadable = SyntaxError::Layout(Problem::Unreadable, span);
                self.errors.extend(if errors.is_empty() { vec![unreadable] } else { errors });
                Statement::Node(Node::unread(span))
            })
        });
        self.add_at(statement, depth);
    }

    fn in_words(&self, span: Span) -> Option<Statement<N>> {
        let source = self.text.at(span);
        if source.contains([';', '\n']) || self.is_judgment(source, false) {
            return None;
        }
        self.notation.facts_in_words(self.text, span, Place::UnderNode).map(Statement::Facts)
    }

    fn add_at(&mut self, statement: Statement<N>, depth: usize) {
        match statement {
            Statement::Node(node) => self.outline.node(node, depth),
            Statement::Facts(facts) => self.outline.facts(facts, depth),
        }
    }

    /// Reports a missing `}`, if the file lacks one and what comes next is no further in than this judgment.
    fn lacks_closer(&mut self, open: &Open, rest: &'t str) -> bool {
        let at = self.text.span_of(rest).start();
        let indents = self.text.indentation_before(at).zip(open.indent);
        let is_outside = |(next, own)| next < own || next == own && !rest.starts_with('}');
        if self.braces.surplus <= 0 || !(rest.is_empty() || indents.is_some_and(is_outside)) {
            return false;
        }
        let end = self.text.respelt[..at]
            .trim_end_matches(|last: char| last.is_whitespace() || last == ';')
            .len();
        self.braces.surplus -= 1;
        self.slip(Span::new(self.text.file, end, end), "}");
        true
    }

    /// Reports the `}` that begins `rest`, if the file has one too many and what follows is still further in.
    fn has_extra_closer(&mut self, open: &Open, rest: &'t str) -> bool {
        let next = skipped(&rest[1..]);
        let indents =
            self.text.indentation_before(self.text.span_of(next).start()).zip(open.indent);
        let is_inside = |(indent, own)| indent > own || indent == own && next.starts_with('}');
        if self.braces.surplus >= 0 || next.is_empty() || !indents.is_some_and(is_inside) {
            return false;
        }
        self.braces.surplus += 1;
        self.slip(self.text.span_of(&rest[..1]), "");
        true
    }

    fn after_tree(&mut self, mut rest: &'t str) -> Option<&'t str> {
        while skipped(rest).starts_with('}') {
            self.braces.surplus += 1;
            self.slip(self.text.span_of(&skipped(rest)[..1]), "");
            rest = &skipped(rest)[1..];
        }
        self.lines.position = self.text.span_of(rest).start();
        if self.text.indentation_before(self.lines.position).is_some() {
            self.lines.position =
                self.text.respelt[..self.lines.position].rfind('\n').map_or(0, |end| end + 1);
            return None;
        }
        Some(skipped(self.lines.next_line().0)).filter(|rest| !rest.is_empty())
    }

    fn slip(&mut self, span: Span, text: &str) {
        self.errors.push(SyntaxError::Slip(Slip {
            edit: Edit { span, text: text.into() },
            is_certain: false,
        }));
    }

    fn brace_at(&self, at: usize) -> Span {
        Span::new(self.text.file, at, at + 1)
    }
}

/// A judgment with nothing after it, not even a comment.
fn exactly<N: Notation>(
    notation: &N,
    text: Text,
    span: Span,
) -> Result<NodeOf<N>, Errors<N::Error>> {
    let judgment = notation.judgment(text, span, Place::Cited).map_err(of_language)?;
    if judgment.span.end() < span.end() {
        return Err(vec![]);
    }
    let node = Node::new(judgment, None);
    Ok(Node { span: text.as_written(node.span), ..node })
}

fn skipped(rest: &str) -> &str {
    rest.trim_start_matches(|next: char| next.is_whitespace() || next == ';')
}
