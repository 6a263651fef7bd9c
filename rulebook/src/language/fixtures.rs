//! Small languages for the unit tests.

use super::Language;
use super::terms::{Term, Terms};
use crate::Grammar;
use impcore_ast::{FileId, SourceMap, Span};

impl Language {
    pub(super) fn of(rules: &str) -> Language {
        let mut sources = SourceMap::default();
        let (file, problems) = impcore_parser::rules::parse(rules, sources.add("a.rules", rules));
        assert!(problems.is_empty(), "{problems:?}");
        Language::new(Grammar::new(&file).unwrap(), &file, &sources)
            .unwrap_or_else(|mistakes| panic!("{mistakes:?}"))
    }

    pub(super) fn lambda() -> Language {
        Language::of(
            "x ::= NAME\nt ::= x | λx. t | t t\nbind x in t: λx. t\nprecedence\n left t t\njudgment t ok",
        )
    }

    pub(super) fn new_terms(&self) -> Terms<'_> {
        Terms::new(&self.signature, &Default::default())
    }

    /// A term or a judgment, as a canonical term.
    pub(super) fn term<'l>(&'l self, text: &str, terms: &mut Terms<'l>) -> Term {
        let read = |start| {
            self.syntax().read_alone(text, Span::new(FileId::default(), 0, text.len()), start)
        };
        let pattern = read(self.notation.term).or_else(|_| read(self.grammar.judgment)).unwrap();
        self.evaluate(&pattern, terms).unwrap()
    }
}
