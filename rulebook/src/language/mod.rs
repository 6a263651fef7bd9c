//! A language of the user's own: a grammar, forms of judgment, and rules.
//!
//! The grammar is abstract syntax. `sorts` says which terms each nonterminal has, and `notation` adds brackets,
//! maps and side conditions to it, for `reading`. `search` finds derivations over `terms`, and
//! `derive`, `step` and `proof` put it to use.

mod compare;
mod derive;
mod guesses;
mod notation;
mod pieces;
mod proof;
mod reading;
mod schedule;
mod search;
mod sorts;
mod spellings;
mod step;
mod style;
mod tables;
mod terms;
mod unknowns;
mod written;

pub use crate::failure::{Failure, Obstacle};
pub use compare::Question;
pub use derive::Derived;
pub use proof::{Proof, Prover, Written};
pub use sorts::MOST_SORTS;
pub use step::{Step, Stepper};
pub use terms::LARGEST;

use crate::engine::{Head, Inference, Metavariables, Pattern};
use crate::{Grammar, Mistake, grammar::Doubt};
use impcore_ast::Span;
use impcore_ast::rule_file::{RuleFile, WrittenRule};
use impcore_derivation::Rule;
use notation::Notation;
use sorts::{Kind, Sorts};
use spellings::Voice;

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

    /// The metavariables that a rule lets be any integer or any map, where it was likelier meant to work one out.
    pub fn undetermined(&self) -> Vec<(String, Span)> {
        let mut found = vec![];
        for rule in &self.rules {
            let Head::Shape(shape) = rule.conclusion.head else { continue };
            let premises = || rule.premises.iter().map(|premise| &premise.pattern);
            let uses = |meta| {
                premises()
                    .chain([&rule.conclusion])
                    .flat_map(Pattern::metas)
                    .filter(|&other| other == meta)
                    .count()
            };
            let has_premise = premises().any(|premise| !premise.is_condition());
            let is_doubtful = |sort| {
                self.sorts.has(sort, Kind::Map)
                    || has_premise && self.sorts.has(sort, Kind::Integer)
            };
            let computed = premises()
                .flat_map(Pattern::descendants)
                .filter(|part| matches!(part.head, Head::Operator(_)));
            let results = rule.conclusion.parts[self.sorts.shapes[shape].inputs()..].iter();
            for part in results.chain(computed.flat_map(|operation| &operation.parts)) {
                let meta = part
                    .as_meta()
                    .filter(|&meta| uses(meta) == 1)
                    .map(|meta| &rule.metavariables[meta]);
                found.extend(
                    meta.filter(|meta| meta.sort.is_some_and(is_doubtful))
                        .map(|meta| (meta.name.clone(), part.span)),
                );
            }
        }
        found
    }

    fn rule(&self, written: &WrittenRule, text: &str) -> Result<Inference, Mistake> {
        let (mut metavariables, mut premises) = (Metavariables::default(), vec![]);
        for line in &written.premises {
            premises.extend(line.read(|span| {
                self.read(text, span, self.notation.premise, Voice::Rule(&mut metavariables))
            })?);
        }
        let conclusion = self.read(
            text,
            written.conclusion,
            self.grammar.judgment,
            Voice::Rule(&mut metavariables),
        )?;
        Inference::new(written.name, premises, conclusion, metavariables, &self.sorts)
    }
}
