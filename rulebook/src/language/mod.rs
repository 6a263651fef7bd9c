//! A language of the user's own: a grammar, forms of judgment, and rules.
//!
//! ```text
//! declarations → signature → read → elaborate → a program of clauses → search, over terms
//! ```
//!
//! `derive`, `run`, `step`, `compare` and `proof` each put the search to one use.

mod compare;
mod declarations;
mod derive;
mod elaborate;
mod evaluate;
#[cfg(test)]
mod fixtures;
mod pieces;
mod proof;
mod read;
mod run;
mod search;
mod signature;
mod step;
mod terms;

pub use crate::failure::{Failure, Obstacle};
pub use compare::Question;
pub use derive::Derived;
pub use proof::{Proof, Prover, Written};
pub use run::Outcome;
pub use search::Extent;
pub use signature::MOST_SORTS;
pub use step::{Halt, Reductions, Standing, Step, Stepper};
pub use terms::LARGEST;

use crate::grammar::{GrammarLint, Role};
use crate::{Grammar, Lint, Mistake};
use elaborate::{Elaborated, Program, elaborate};
use impcore_ast::{SourceMap, rule_file::RuleFile};
use impcore_derivation::{Rule, notation::GrammarLine};
use read::{Notation, Syntax};
use signature::Signature;

pub struct Language {
    pub grammar: Grammar,
    signature: Signature,
    notation: Notation,
    program: Program,
    /// The `bind`, `precedence` and `function` lines, as they are shown.
    declarations: Vec<GrammarLine>,
    lints: Vec<Lint>,
    /// The sorts that its rules have metavariables for.
    used: Vec<usize>,
}

impl Language {
    /// `sources` has the text of the file, and of those that it extends.
    pub fn new(
        grammar: Grammar,
        file: &RuleFile,
        sources: &SourceMap,
    ) -> Result<Language, Vec<Mistake>> {
        let signature = Signature::new(&grammar, file)?;
        let notation = Notation::new(&grammar, &signature);
        let syntax = Syntax { grammar: &grammar, signature: &signature, notation: &notation };
        let Elaborated { program, listing, lints, used } = elaborate(syntax, file, sources)?;
        let declarations = [declarations::listing(file, &grammar, &signature), listing].concat();
        Ok(Language { grammar, signature, notation, program, declarations, lints, used })
    }

    fn syntax(&self) -> Syntax<'_> {
        Syntax { grammar: &self.grammar, signature: &self.signature, notation: &self.notation }
    }

    pub fn rules(&self) -> Vec<&'static Rule> {
        self.program.rules.iter().filter_map(|clause| clause.rule).collect()
    }

    /// All of the file but its rules.
    pub fn listing(&self) -> Vec<GrammarLine> {
        let mut lines = self.grammar.listing();
        let judgments = lines.iter().position(|line| matches!(line, GrammarLine::Judgment(_)));
        let place = judgments.unwrap_or(lines.len());
        lines.splice(place..place, self.declarations.iter().cloned());
        lines
    }

    pub fn lints(&self) -> &[Lint] {
        &self.lints
    }

    pub fn grammar_lints(&self) -> Vec<GrammarLint> {
        let results = self.grammar.functions.iter().map(|&(_, result)| result);
        // `v` says which terms are values, even if no rule mentions it.
        let others = self.grammar.named("v").into_iter().chain(self.grammar.with_role(Role::Call));
        self.grammar.lints_beside(self.used.iter().copied().chain(results).chain(others).collect())
    }
}
