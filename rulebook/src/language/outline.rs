//! Reads a derivation in a language of the user's own: a judgment a line, its premises indented below.

use super::Language;
use super::sorts::Kind;
use super::spellings::Voice;
use crate::engine::Pattern;
use crate::{Fault, Limit, Mistake};
use impcore_ast::rule_file::Pieces;
use impcore_ast::text::indentation;
use impcore_ast::{FileId, Ident, Name, Span, notation::By};
use rustc_hash::FxHashSet;

const MOST_LINES_IN_A_JUDGMENT: usize = 20;
const MOST_DEFINITIONS: usize = 1_000;
const MOST_MISTAKES: usize = 100;

#[derive(Default)]
pub(super) struct Outline {
    /// Each before its premises.
    pub lines: Vec<Line>,
    /// Each with the root of the tree that it is the `where` of, if it is.
    pub definitions: Vec<(Name, Pattern, Option<usize>)>,
    pub mistakes: Vec<Mistake>,
}

pub(super) struct Line {
    /// `None` if it cannot be read.
    pub judgment: Option<Pattern>,
    pub span: Span,
    pub by: Option<By>,
    pub depth: usize,
    pub root: usize,
    pub premises: Vec<usize>,
    pub conditions: Vec<Pattern>,
}

struct Reader<'a> {
    language: &'a Language,
    text: &'a str,
    file: FileId,
    outline: Outline,
    /// The last judgment and those that it supports, root first, each with its indentation.
    open: Vec<(usize, usize)>,
    is_in_where: bool,
    /// The names that are defined anywhere in the file, or in the goal.
    defined: FxHashSet<String>,
}

impl Language {
    pub(super) fn outline(&self, text: &str, file: FileId, defined: FxHashSet<String>) -> Outline {
        let mut reader = Reader {
            language: self,
            text,
            file,
            outline: Outline::default(),
            open: vec![],
            is_in_where: false,
            defined,
        };
        for line in text.lines() {
            let span = reader.enter(line);
            reader.defined.extend(
                reader.definitions(span, line).into_iter().map(|(name, ..)| name.to_string()),
            );
        }
        reader.is_in_where = false;
        let mut lines = text.lines();
        while let Some(line) =
            lines.next().filter(|_| reader.outline.mistakes.len() <= MOST_MISTAKES)
        {
            reader.is_in_where &= !line.trim().is_empty();
            if !line.trim().is_empty()
                && ![";", "//"].iter().any(|comment| line.trim().starts_with(comment))
            {
                reader.line(line, &mut lines);
            }
        }
        reader.outline
    }

    pub(super) fn rule_named(&self, name: &str) -> Option<usize> {
        self.rules.iter().position(|rule| rule.printed.is_called(name))
    }
}

impl Reader<'_> {
    fn line(&mut self, line: &str, rest: &mut std::str::Lines) {
        let (indent, mut span) = (indentation(line), self.enter(line));
        let definitions = self.definitions(span, line);
        if span.range().is_empty() || !definitions.is_empty() {
            return definitions
                .into_iter()
                .for_each(|(name, sort, meaning)| self.define(name, sort, meaning));
        }
        let (mut read, mut ahead) = (self.statements(span), rest.clone());
        // A judgment that stops short may go on below.
        let stops_short = |read: &Result<_, Mistake>| matches!(read, Err(mistake) if mistake.span.range().is_empty());
        let mut goes_on = stops_short(&read);
        for next in std::iter::from_fn(|| ahead.next().map(|next| (next, ahead.clone())))
            .take(MOST_LINES_IN_A_JUDGMENT)
        {
            let whole = span.to(self.span(next.0.trim()));
            let longer = if goes_on || next.0.trim().starts_with("by ") {
                self.statements(whole)
            } else {
                break;
            };
            goes_on = stops_short(&longer);
            if longer.is_ok() {
                (read, span, *rest) = (longer, whole, next.1);
                break;
            }
        }
        match read {
            Ok((statements, by)) => {
                let (judgments, conditions): (Vec<_>, Vec<_>) =
                    statements.into_iter().partition(|one| !one.is_condition());
                conditions.into_iter().for_each(|condition| self.condition(condition, indent));
                judgments
                    .into_iter()
                    .for_each(|judgment| self.judgment(judgment.span, Some(judgment), by, indent));
            }
            Err(_) if self.is_heading(line) => {}
            Err(mistake) => {
                let is_assumption =
                    ["given ", "case "].iter().any(|word| line.trim().starts_with(word));
                let is_bar = line.trim().starts_with("---") || line.trim().starts_with("───");
                self.outline.mistakes.push(match () {
                    () if is_assumption => Mistake::new(Fault::Assumption, span),
                    () if is_bar => Mistake::new(Fault::UpsideDown, span),
                    () => mistake,
                });
                if !is_assumption {
                    self.judgment(span, None, None, indent);
                }
            }
        }
    }

    /// Notes whether a line is in a `where`, and gives what follows that word.
    fn enter(&mut self, line: &str) -> Span {
        let line = line.trim();
        let after =
            line.strip_prefix("where").filter(|after| !after.starts_with(char::is_alphanumeric));
        self.is_in_where = after.is_some()
            || self.is_in_where && !line.is_empty() && self.rule_apart(line).is_none();
        self.span(after.unwrap_or(line).trim())
    }

    /// Each `E₁ = …` of a line in a `where`, or at the margin: its name, its sort and its meaning.
    fn definitions(&self, span: Span, line: &str) -> Vec<(Ident, usize, Span)> {
        let definition = |piece: &Span| {
            let (name, meaning) = self.text[piece.range()]
                .split_once('=')
                .filter(|(_, meaning)| !meaning.starts_with(['=', '>']))?;
            let (sort, tidy) = self.language.notation.spellings.metavariable(name.trim())?;
            // At the margin, `x = y` may be a judgment.
            let may_be_a_name = self.language.sorts.has(sort, Kind::Name)
                && self.language.grammar.terminals.iter().any(|own| &**own == "=");
            let is_definition = self.is_in_where
                || indentation(line) == 0 && !may_be_a_name && self.rule_apart(line).is_none();
            is_definition.then(|| {
                (
                    Ident { name: Name::new(&tidy), span: self.span(name.trim()) },
                    sort,
                    self.span(meaning),
                )
            })
        };
        let several: Option<Vec<_>> =
            Pieces::new(span, self.text).0.iter().map(definition).collect();
        several.unwrap_or_else(|| definition(&span).into_iter().collect())
    }

    fn define(&mut self, name: Ident, sort: usize, meaning: Span) {
        let root = self.open.first().filter(|_| self.is_in_where).map(|&(_, root)| root);
        let Outline { definitions, mistakes, .. } = &mut self.outline;
        let is_taken = |(other, _, tree): &(Name, Pattern, Option<usize>)| {
            *other == name.name && (*tree == root || tree.is_none() || root.is_none())
        };
        match self.language.read(self.text, meaning, sort, Voice::Text(&self.defined)) {
            _ if definitions.len() >= MOST_DEFINITIONS => {
                mistakes.push(Mistake::new(Fault::Past(Limit::Definitions), name.span))
            }
            _ if definitions.iter().any(is_taken) => {
                mistakes.push(Mistake::new(Fault::NamedTwice { first: None }, name.span))
            }
            Ok(meaning) => definitions.push((name.name, meaning, root)),
            Err(mistake) => mistakes.push(mistake),
        }
    }

    /// A line's judgment or side conditions, and the rule that it names.
    fn statements(&self, span: Span) -> Result<(Vec<Pattern>, Option<By>), Mistake> {
        let Language { notation, grammar, .. } = self.language;
        let read =
            |span, start| self.language.read(self.text, span, start, Voice::Text(&self.defined));
        let plain = || {
            Ok((Pieces::new(span, self.text).read(|piece| read(piece, notation.premise))?, None))
        };
        let Some((judgment, name)) = self.rule_apart(&self.text[span.range()]) else {
            return plain();
        };
        let by = if name == "?" {
            By::Hole(self.span(name))
        } else {
            By::Rule(Ident { name: Name::new(name), span: self.span(name) })
        };
        match read(self.span(judgment), grammar.judgment) {
            Ok(judgment) => Ok((vec![judgment], Some(by))),
            Err(mistake) => plain().map_err(|_| mistake),
        }
    }

    /// Parts a line that ends in `by Rule` or `(Rule)`, perhaps before a comment.
    fn rule_apart<'t>(&self, line: &'t str) -> Option<(&'t str, &'t str)> {
        let after_by = |at: usize| {
            (
                line[..at].trim_end(),
                line[at + " by ".len()..].split(';').next().unwrap_or_default().trim(),
            )
        };
        let in_brackets = || {
            let (judgment, name) = line.strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
            (judgment.ends_with(' ') && self.language.rule_named(name).is_some())
                .then(|| (judgment.trim_end(), name))
        };
        let places: Vec<usize> = line
            .match_indices("by ")
            .filter_map(|(at, _)| {
                at.checked_sub(1).filter(|_| line[..at].ends_with([' ', '\t', '\n']))
            })
            .collect();
        let known = places
            .iter()
            .map(|&at| after_by(at))
            .find(|(_, name)| self.language.rule_named(name).is_some());
        known.or_else(in_brackets).or(places.last().map(|&at| after_by(at)))
    }

    /// A line outside every tree that names no rule, and has nothing of a judgment in it.
    /// Above the first tree, one that begins with an English word may have a judgment's words and punctuation.
    fn is_heading(&self, line: &str) -> bool {
        let Language { sorts, grammar, .. } = self.language;
        let first =
            line.trim().split(|next: char| !next.is_alphabetic()).next().unwrap_or_default();
        let is_english = first.len() > 2
            && first.is_ascii()
            && first.starts_with(char::is_uppercase)
            && !grammar.terminals.iter().any(|terminal| **terminal == *first);
        let is_title = self.open.is_empty() && (is_english || line.starts_with('#'));
        let is_telling = |symbol: &&str| {
            !is_title
                || symbol.contains(|next: char| !next.is_alphanumeric() && !":,().".contains(next))
        };
        let own = sorts
            .shapes
            .iter()
            .filter(|shape| shape.is_judgment)
            .flat_map(|shape| &shape.marks)
            .filter_map(|mark| mark.terminal.as_deref());
        let mut symbols = own.filter(is_telling).chain([
            "=",
            "{",
            "∈",
            "∉",
            "->",
            "|-",
            "---",
            "───",
            "⇓",
            "⊢",
            "→",
            "\\",
        ]);
        let names_a_rule = self
            .rule_apart(line)
            .is_some_and(|(_, name)| name == "?" || self.language.rule_named(name).is_some());
        self.open.first().is_none_or(|&(margin, _)| indentation(line) <= margin)
            && !self.is_in_where
            && !names_a_rule
            && !symbols.any(|symbol| line.contains(symbol))
    }

    /// One in a `where` is the conclusion's.
    fn condition(&mut self, condition: Pattern, indent: usize) {
        let owner = if self.is_in_where {
            self.open.first()
        } else {
            self.open.iter().rfind(|&&(outer, _)| outer < indent)
        };
        match owner {
            Some(&(_, owner)) => self.outline.lines[owner].conditions.push(condition),
            None => self.outline.mistakes.push(Mistake::new(Fault::Misaligned, condition.span)),
        }
    }

    fn judgment(&mut self, span: Span, judgment: Option<Pattern>, by: Option<By>, indent: usize) {
        let is_aligned = self.open.last().is_none_or(|&(last, _)| last < indent)
            || self.open.iter().any(|&(other, _)| other == indent);
        if !is_aligned && self.outline.mistakes.is_empty() {
            let is_outside = self.open.first().is_some_and(|&(margin, _)| indent < margin);
            self.outline.mistakes.push(Mistake::new(
                if is_outside { Fault::UpsideDown } else { Fault::Misaligned },
                span,
            ));
        }
        self.is_in_where = false;
        self.open.retain(|&(outer, _)| outer < indent);
        let (lines, depth) = (&mut self.outline.lines, self.open.len());
        let number = lines.len();
        self.open.last().into_iter().for_each(|&(_, parent)| lines[parent].premises.push(number));
        self.open.push((indent, number));
        lines.push(Line {
            judgment,
            span,
            by,
            depth,
            root: self.open[0].1,
            premises: vec![],
            conditions: vec![],
        });
    }

    fn span(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(self.file, start, start + part.len())
    }
}
