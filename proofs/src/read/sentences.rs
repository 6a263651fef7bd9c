//! A line outside every tree that is no statement as it stands: a heading, a sentence, or a statement among words.

use super::citation::without_comment;
use super::prose::{Mentioned, claimed_formulas, is_plainly_prose, without_trimmings};
use super::reader::Reader;
use super::statements::{self, Statement};
use super::{Notation, Place, Problem};
use crate::document::Fact;

impl<'t, N: Notation> Reader<'_, 't, N> {
    /// False if it must be refused.
    pub(super) fn sentence(&mut self, line: &'t str, is_heading: bool, indent: usize) -> bool {
        let (notation, text) = (&*self.notation, self.text);
        let (line, place) = (without_comment(line, notation), Place::Margin);
        if let Some(facts) = notation.facts_in_words(text, text.span_of(line), place) {
            self.outline.facts(facts, 1);
        } else if let Some(meant) = self.misspelt_keyword(line) {
            self.fail(Problem::MisspeltKeyword(meant), text.span_of(line));
        } else if is_heading && is_plainly_prose(line, notation) {
            let formulas = claimed_formulas(line, notation);
            let facts = formulas.iter().flat_map(|formula| self.facts_in_sentence(formula));
            self.outline.asides(facts.collect());
        } else if !is_heading {
            let (bare, is_concluded) = without_trimmings(line, notation);
            let Ok(mut statements) = statements::on_line(notation, text, text.span_of(bare), place)
            else {
                return false;
            };
            for statement in &mut statements {
                if let Statement::Facts(facts) = statement {
                    facts.iter_mut().for_each(|fact| fact.is_concluded = is_concluded);
                }
            }
            self.is_in_where = false;
            self.add(statements, indent);
        }
        self.is_in_where = false;
        true
    }

    fn facts_in_sentence(&self, formula: &Mentioned) -> Vec<Fact<N::Fact>> {
        let source = self.text.between(formula.first, formula.last);
        // In "we have y = 20", y is the program's variable, and the writer means its value.
        let is_variable = formula.first.chars().all(char::is_alphabetic)
            && !self.notation.is_keyword(formula.first);
        let mut facts = statements::facts(self.notation, self.text, source, Place::UnderNode)
            .unwrap_or_default();
        facts.retain(|fact| !fact.names.is_empty() || formula.is_introduced && !is_variable);
        facts
    }
}
