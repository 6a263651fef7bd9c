//! `⟨e, ξ, φ, ρ⟩ ⇓ ? by Stuck` claims that there is no derivation, as a proof by cases may have to.

use super::file::{File, TreeOf};
use crate::document::Node;
use crate::names::Setting;
use crate::{Cause, Fault, Finding, Language, Read};
use impcore_ast::notation::By;

const STUCK: &str = "stuck";

impl<L: Language> File<'_, L> {
    /// False if the tree makes no such claim. It must stand alone, since it can be no premise.
    pub(super) fn check_if_stuck(&mut self, tree: &TreeOf<L>) -> bool {
        let [root @ Node { by: Some(By::Rule(name)), is_mended: false, .. }] = &tree.nodes[..]
        else {
            return false;
        };
        let is_said = name.name.text().eq_ignore_ascii_case(STUCK)
            && !self.rules.iter().any(|rule| rule.is_called(STUCK));
        if !is_said || tree.facts().next().is_some() {
            return false;
        }
        let checked = self.stuck(root);
        self.verdict.nodes[self.nodes_passed].is_right = Some(checked.is_ok());
        self.report(checked);
        true
    }

    fn stuck(&mut self, root: &Node<L::Judgment, L::Fact>) -> Read<(), L::Error> {
        let Some(judgment) = &root.judgment else { return Ok(()) };
        let read = || self.language.read_question(&judgment.syntax, &self.names);
        let question = self.names.at(root.position, Setting::Question, read)?;
        if self.language.read_answer(&judgment.syntax, &self.names)?.is_some() {
            return Err(Finding::expected("`?` for the result of what is stuck", root.span));
        }
        match self.language.evaluate(&question, None) {
            Err(Cause::Stuck(_)) => Ok(()),
            Err(cause) => Err(Finding::at(Fault::NoAnswer(cause), root.span)),
            Ok(_) => Err(Finding::at(Fault::NotStuck, root.span)),
        }
    }
}
