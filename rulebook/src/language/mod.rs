//! A language of the user's own: a grammar, forms of judgment, and rules.
//!
//! The grammar is abstract syntax. `sorts` says which terms each nonterminal has, and `notation` adds brackets,
//! maps and side conditions to it, for `reading`. `search` finds derivations over `terms`, and
//! `derive`, `step` and `verify` put it to use.

mod derive;
mod guesses;
mod marks;
mod notation;
mod outline;
mod pieces;
mod reading;
mod schedule;
mod search;
mod sorts;
mod spellings;
mod step;
mod style;
mod terms;
mod unknowns;
mod verify;
mod written;

pub use derive::{Derived, Failure, Obstacle};
pub use marks::Goal;
pub use sorts::MOST_SORTS;
pub use step::{Step, Stepper};
pub use terms::LARGEST;
pub use verify::{Checked, Verdict};

use crate::engine::{Inference, Metavariables};
use crate::{Grammar, Mistake, grammar::Doubt};
use impcore_ast::rule_file::{RuleFile, WrittenRule};
use impcore_derivation::Rule;
use notation::Notation;
use sorts::Sorts;

pub struct Language {
    pub grammar: Grammar,
    sorts: Sorts,
    notation: Notation,
    rules: Vec<Inference>,
}

impl Language {
    /// `text` is that of the file.
    pub fn new(grammar: Grammar, file: &RuleFile, text: &str) -> Result<Language, Vec<Mistake>> {
        let sorts = Sorts::new(&grammar).map_err(|mistake| vec![mistake])?;
        let notation = Notation::new(&grammar, &sorts);
        let mut language = Language { grammar, sorts, notation, rules: vec![] };
        let mut mistakes = crate::repeated_names(file);
        for written in &file.rules {
            match language.rule(written, text) {
                Ok(rule) => language.rules.push(rule),
                Err(mistake) => mistakes.push(mistake),
            }
        }
        if mistakes.is_empty() { Ok(language) } else { Err(mistakes) }
    }

    pub fn rules(&self) -> Vec<&'static Rule> {
        self.rules.iter().map(|rule| rule.printed).collect()
    }

    pub fn doubts(&self) -> Vec<Doubt> {
        let metavariables = self.rules.iter().flat_map(|rule| &rule.metavariables);
        self.grammar.doubts_beside(metavariables.filter_map(|meta| meta.sort).collect())
    }

    fn rule(&self, written: &WrittenRule, text: &str) -> Result<Inference, Mistake> {
        let (mut metavariables, mut premises) = (Metavariables::default(), vec![]);
        for line in &written.premises {
            premises.extend(line.read(|span| {
                self.read(text, span, self.notation.premise, Some(&mut metavariables))
            })?);
        }
        let conclusion =
            self.read(text, written.conclusion, self.grammar.judgment, Some(&mut metavariables))?;
        Inference::new(written.name, premises, conclusion, metavariables, &self.sorts)
    }
}
