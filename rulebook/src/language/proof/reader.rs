//! Reads the judgments and facts of a derivation by the user's grammar.
//!
//! In `E ⊢ y ⇓ v`, the word `v` may be a name of the language, or a metavariable that names the result.
//! That depends on the rest of the file. So a first reading takes a word for a metavariable wherever it must,
//! and finds those that are defined or name results. The second takes just those.

use super::mentions::{self, as_metavariable, sides, variable};
use super::written::Written;
use crate::engine::{Head, Pattern};
use crate::language::{Language, read::Voice, signature::Kind};
use crate::{Fault, Mistake};
use impcore_ast::{FileId, Name, Span, proof::Relation};
use impcore_proofs::document::{Document, Fact, Judgment};
use impcore_proofs::read::{self, Notation, Place, SyntaxError, Text, Vocabulary};
use rustc_hash::FxHashSet;
use std::cell::{Cell, RefCell};
use std::{convert::Infallible, rc::Rc};

/// In one judgment.
const MOST_GUESSES: usize = 16;

pub struct Proof {
    pub document: Document<Written, Written, Infallible>,
    pub errors: Vec<SyntaxError<Mistake>>,
    /// The metavariables that it defines, which an answer may use if it is a goal.
    defined: FxHashSet<String>,
}

struct Reader<'l> {
    language: &'l Language,
    named: Rc<FxHashSet<String>>,
    may_guess: bool,
    has_guessed: Cell<bool>,
    defined: RefCell<FxHashSet<String>>,
}

impl Language {
    pub fn read_proof(&self, text: &str, file: FileId, goal: Option<&Proof>) -> Proof {
        let read = |named, may_guess| {
            let (has_guessed, defined) = (Cell::new(false), RefCell::default());
            let mut reader =
                Reader { language: self, named: Rc::new(named), may_guess, has_guessed, defined };
            let read::Parsed { document, errors } = read::read(&mut reader, text, file);
            (Proof { document, errors, defined: reader.defined.take() }, reader.has_guessed.get())
        };
        let of_goal = goal.map(|goal| goal.defined.clone()).unwrap_or_default();
        let (first, has_guessed) = read(of_goal.clone(), true);
        let mut named = self.result_names(&first);
        named.extend(first.defined.iter().chain(&of_goal).cloned());
        if has_guessed || named != of_goal { read(named, false).0 } else { first }
    }

    /// A word that some tree starts from, before any has it for a result, is no result's name.
    fn result_names(&self, proof: &Proof) -> FxHashSet<String> {
        let (mut starts, mut results) = (FxHashSet::default(), FxHashSet::default());
        let spelt = |word| Some(as_metavariable(word, self)?.1);
        for tree in proof.document.trees() {
            if let Some(root) = tree.conclusion() {
                starts.extend(root.mentions.question.iter().map(|name| name.to_string()));
                starts.extend(root.mentions.variables.iter().copied().filter_map(spelt));
            }
            for judgment in tree.judgments() {
                let words = sides(&judgment.syntax.pattern, self).1.iter().filter_map(variable);
                let names = judgment.mentions.results.iter().map(|name| name.to_string());
                results.extend(
                    names.chain(words.filter_map(spelt)).filter(|name| !starts.contains(name)),
                );
            }
        }
        results
    }
}

impl Reader<'_> {
    /// If it may, it takes a word at which it cannot go on for a metavariable, and tries again.
    fn read(&self, text: Text, span: Span, start: usize) -> Result<Pattern, Mistake> {
        let read =
            |named| self.language.syntax().read(text.respelt, span, start, Voice::Text(named));
        let mistake = match read(&self.named) {
            Err(mistake) if self.may_guess => mistake,
            outcome => return outcome,
        };
        let (mut named, mut place) = (None, mistake.span);
        for _ in 0..MOST_GUESSES {
            let Some(guess) = self.metavariable_at(&text.respelt[place.start()..span.end()]) else {
                break;
            };
            let named = named.get_or_insert_with(|| (*self.named).clone());
            if !named.insert(guess) {
                break;
            }
            match self.language.syntax().read(text.respelt, span, start, Voice::Text(named)) {
                Ok(pattern) => {
                    self.has_guessed.set(true);
                    return Ok(pattern);
                }
                Err(next) => place = next.span,
            }
        }
        Err(mistake)
    }

    fn metavariable_at(&self, rest: &str) -> Option<String> {
        let spellings = &self.language.notation.spellings;
        Some(spellings.metavariable(&rest[..spellings.metavariable_length(rest)?])?.1)
    }

    /// The `E₁` of `E₁ = …`, where that may be a definition, with its sort and the place of its meaning.
    fn defined_name(&self, text: Text, span: Span, place: Place) -> Option<(Pattern, usize, Span)> {
        let Language { notation, signature, .. } = self.language;
        let (name, meaning) =
            text.at(span).split_once('=').filter(|(_, rest)| !rest.starts_with(['=', '>']))?;
        let (sort, spelt) = notation.spellings.metavariable(name.trim())?;
        // At the margin, `x = y` may be a judgment.
        let may_be_a_name = signature.has(sort, Kind::Name) && self.language.has_terminal("=");
        let name = Pattern::leaf(Head::Defined(Name::new(&spelt), sort), text.span_of(name.trim()));
        (place == Place::Where || place == Place::Margin && !may_be_a_name)
            .then(|| (name, sort, text.span_of(meaning.trim())))
    }

    fn fact(&self, text: Text, span: Span, place: Place) -> Result<Pattern, Mistake> {
        let condition = || self.read(text, span, self.language.notation.premise);
        let Some((name, sort, meaning)) = self.defined_name(text, span, place) else {
            return condition();
        };
        self.defined.borrow_mut().extend(mentions::names(&name).map(|name| name.to_string()));
        match self.read(text, meaning, sort) {
            Ok(meaning) => Ok(Pattern {
                head: Head::Compare(Relation::Equal),
                parts: vec![name, meaning],
                span,
            }),
            // It may be arithmetic, or compare terms of a wider sort.
            Err(mistake) => condition().ok().filter(Pattern::is_condition).ok_or(mistake),
        }
    }

    fn written(&self, pattern: Pattern) -> Written {
        Written { pattern: Rc::new(pattern), named: self.named.clone() }
    }
}

impl Notation for Reader<'_> {
    type Judgment = Written;
    type Fact = Written;
    type Declaration = Infallible;
    type Error = Mistake;

    const TAKES_ASSUMPTIONS: bool = false;

    fn judgment(
        &self,
        text: Text,
        span: Span,
        place: Place,
    ) -> Result<Judgment<Written>, Vec<Mistake>> {
        let Language { grammar, notation, .. } = self.language;
        if self.defined_name(text, span, place).is_some() {
            return Err(vec![]);
        }
        let start = if place == Place::Cited { grammar.judgment } else { notation.premise };
        let pattern = self.read(text, span, start).map_err(|mistake| vec![mistake])?;
        if pattern.is_condition() {
            return Err(vec![]);
        }
        let mentions = mentions::in_judgment(&pattern, self.language);
        Ok(Judgment { syntax: self.written(pattern), span, mentions })
    }

    fn facts(
        &self,
        text: Text,
        span: Span,
        place: Place,
    ) -> Result<Vec<Fact<Written>>, Vec<Mistake>> {
        let pattern = self.fact(text, span, place).map_err(|mistake| vec![mistake])?;
        if !pattern.is_condition() {
            return Err(vec![]);
        }
        let (names, equation) =
            (mentions::names(&pattern).collect(), mentions::equation(&pattern, self.language));
        Ok(vec![Fact::new(self.written(pattern), span, names, equation)])
    }

    fn stops_short(&self, mistake: &Mistake) -> bool {
        matches!(mistake.fault, Fault::Unexpected { .. }) && mistake.span.range().is_empty()
    }

    fn looks_like_judgment(&self, line: &str, is_above_trees: bool) -> bool {
        self.language.looks_like_judgment(line, is_above_trees)
    }

    fn is_rule(&self, name: &str) -> bool {
        self.language.rules().iter().any(|rule| rule.is_called(name))
    }
}

impl Vocabulary for Reader<'_> {
    fn spells_symbols(&self) -> bool {
        true
    }

    fn uses(&self, symbol: &str) -> bool {
        self.language.uses_symbol(symbol)
    }

    fn is_keyword(&self, word: &str) -> bool {
        self.language.has_terminal(word)
    }
}
