//! The facts that a file states: side conditions, and such last lines as `v₁ = v₂`.
//!
//! One that stands outside every tree is checked when its case ends, since a later tree may give its names their meanings.

use super::blame::Checker;
use super::equations::{Equations, Purpose};
use super::file::{File, TreeOf};
use super::tree::CheckedTree;
use crate::document::{Document, Fact, Part, Tree};
use crate::names::Setting;
use crate::{Fault, Finding, Language, Read};
use impcore_ast::Ident;

pub(super) struct Statements<'a, F> {
    /// All that stand outside the trees, in order.
    all: Vec<&'a Fact<F>>,
    /// Those of the case in force, or of the file if it has none.
    pending: Vec<&'a Fact<F>>,
    /// Those above the first case that speak of the cases' results.
    opening: Vec<&'a Fact<F>>,
    /// The equations between names after the last tree. They sum up each case that says nothing of its own.
    closing: Vec<&'a Fact<F>>,
    /// Whether a tree that is at fault may have left a name without its meaning.
    pub lack_names: bool,
}

impl<'a, F> Statements<'a, F> {
    pub(super) fn new<J, D>(document: &'a Document<J, F, D>, equations: &Equations) -> Self {
        let mut statements = Statements::default();
        for part in &document.parts {
            if let Part::Fact(fact) | Part::Aside(fact) = part {
                statements.all.push(fact);
            }
        }
        for part in document.parts.iter().rev() {
            let (Part::Fact(fact) | Part::Aside(fact)) = part else { break };
            let is_between_names =
                fact.equation.is_some_and(|sides| sides.left.and(sides.right).is_some());
            if is_between_names && equations.is_only_about_results(fact) {
                statements.closing.push(fact);
            }
        }
        statements
    }

    /// Those between a tree and the next.
    pub(super) fn after<J>(&self, tree: &Tree<J, F>) -> impl Iterator<Item = &'a Fact<F>> {
        let place = |position: usize| self.all.partition_point(|fact| fact.position < position);
        self.all[place(tree.nodes[0].position)..place(tree.next.unwrap_or(usize::MAX))]
            .iter()
            .copied()
    }
}

impl<'a, L: Language> File<'a, L> {
    pub(super) fn fact_at_margin(&mut self, fact: &'a Fact<L::Fact>) -> Read<(), L::Error> {
        match self.equations.purpose(fact) {
            Purpose::Defines(name) => {
                self.read_definition(self.names.definition_by(name, fact), Setting::Question)
            }
            Purpose::Repeats(name) => self.check_repetition(name, fact),
            Purpose::States if self.has_tree_in_case() || self.equations.is_about_results(fact) => {
                self.statements.pending.push(fact);
                Ok(())
            }
            // Above the trees, a fact that does not follow was likeliest meant as an assumption.
            Purpose::States => self.check_fact(fact).map_err(|finding| match fact.names[..] {
                [] => finding,
                _ => Finding::at(Fault::LooseFact, fact.span),
            }),
        }
    }

    /// A sentence may speak of the ρ or x of some other case or later tree, but results and numbers are always themselves.
    pub(super) fn aside(&mut self, fact: &'a Fact<L::Fact>) {
        let is_last_word =
            self.nodes_passed == self.verdict.nodes.len() && !self.cases.have_begun();
        if self.equations.is_only_about_results(fact) {
            self.statements.pending.push(fact);
        } else if fact.names.is_empty() || is_last_word && !self.is_spoilt {
            let is_untrue =
                |finding: &Finding<_>| matches!(finding.fault, Fault::UntrueFact { .. });
            self.verdict
                .findings
                .extend(self.check_fact(fact).err().map(|finding| *finding).filter(is_untrue));
        }
    }

    /// At the end of a case, or of what stands above the first.
    pub(super) fn check_statements(&mut self, is_end_of_file: bool) {
        let own = std::mem::take(&mut self.statements.pending);
        if self.is_spoilt || self.cases.is_in_impossible {
            return;
        }
        let is_in_case = self.cases.have_begun();
        let mut of_all_cases = vec![];
        if is_in_case {
            of_all_cases.extend(&self.statements.opening);
            of_all_cases.extend(self.statements.closing.iter().filter(|_| own.is_empty()));
        }
        for fact in of_all_cases {
            // A case may have no derivation, and so no results.
            let finding =
                self.check_fact(fact).err().filter(|finding| !finding.is_of_unknown_name());
            self.verdict.findings.extend(finding.map(|finding| *finding));
        }
        for fact in own {
            let Err(finding) = self.check_fact(fact) else { continue };
            let awaits_cases =
                !is_in_case && !is_end_of_file && self.equations.is_about_results(fact);
            match finding.is_of_unknown_name() {
                true if awaits_cases => self.statements.opening.push(fact),
                true if self.statements.lack_names => {}
                _ => self.verdict.findings.push(*finding),
            }
        }
    }

    pub(super) fn refuse_redefinitions(&self, tree: &TreeOf<L>) -> Read<(), L::Error> {
        for fact in tree.wheres.iter().chain(&tree.inner) {
            if let Purpose::Repeats(name) = self.equations.purpose(fact) {
                self.check_repetition(name, fact)?;
            }
        }
        Ok(())
    }

    /// The side conditions of each node that holds. What a `where` states is the conclusion's.
    pub(super) fn check_facts_of(&mut self, tree: &TreeOf<L>, checked: &mut CheckedTree<L>) {
        let states = |fact: &&Fact<_>| matches!(self.equations.purpose(fact), Purpose::States);
        let mut of_root: Vec<_> = tree.inner.iter().chain(&tree.wheres).filter(states).collect();
        for (index, written) in tree.nodes.iter().enumerate() {
            let facts = written.conditions.iter().chain(std::mem::take(&mut of_root));
            if checked.nodes[index].is_none() || !checked.findings[index].is_empty() {
                continue;
            }
            for fact in facts {
                let Err(finding) = self.check_condition(fact, index, checked) else { continue };
                if !(checked.lacks_names && finding.is_of_unknown_name()) {
                    checked.findings[index].push(Finding { node: written.span, ..*finding });
                }
            }
        }
    }

    /// In `case x = 0`, the program's x has no meaning, and would pass for some unknown.
    pub(super) fn refuse_variable(&self, fact: &Fact<L::Fact>) -> Read<(), L::Error> {
        let mut variables =
            fact.names.iter().filter(|name| self.mere_variables.contains(&name.name));
        let Some(variable) = variables.next() else { return Ok(()) };
        let Some(lookup) = self.language.lookup_of(variable.name, &self.names) else {
            return Ok(());
        };
        Err(Finding::at(Fault::VariableForValue { fact: fact.span, lookup }, variable.span))
    }

    fn check_repetition(&self, name: Ident, fact: &Fact<L::Fact>) -> Read<(), L::Error> {
        let spelt = self.names.spelt(&name.name.text());
        let is_of_goal = self.goal.as_ref().is_some_and(|goal| goal.names.contains(&spelt));
        self.check_fact(fact).map_err(|_| match is_of_goal {
            true => Finding::at(Fault::BeyondTheGoal, fact.span),
            false => Finding::at(Fault::Redefinition, name.span),
        })
    }

    fn check_fact(&self, fact: &Fact<L::Fact>) -> Read<(), L::Error> {
        match self.decide(fact, |instead| Fault::UntrueFact { instead })? {
            true => Ok(()),
            false => Err(Finding::expected("a judgment, or a fact that can be checked", fact.span)),
        }
    }

    fn check_condition(
        &mut self,
        fact: &Fact<L::Fact>,
        index: usize,
        checked: &CheckedTree<L>,
    ) -> Read<(), L::Error> {
        if self.decide(fact, |instead| Fault::UntrueCondition { instead })? {
            return Ok(());
        }
        let mut checker =
            Checker { nodes: &checked.nodes, language: &mut self.language, rules: &self.rules };
        match checker.says(index, &fact.syntax) {
            true => Ok(()),
            false => {
                Err(Finding::expected("a premise, or a side condition that holds here", fact.span))
            }
        }
    }

    /// True if it holds, and false if it is in words that the facts cannot decide.
    fn decide(
        &self,
        fact: &Fact<L::Fact>,
        untrue: fn(Option<String>) -> Fault<L::Error>,
    ) -> Read<bool, L::Error> {
        self.refuse_variable(fact)?;
        let read = || self.language.read_fact(&fact.syntax, &self.names);
        let Some(question) = self.names.at(fact.position, Setting::Statement, read)? else {
            return Ok(false);
        };
        match self.language.facts().decide(&question) {
            Ok(true) => Ok(true),
            Ok(false) => Err(Finding::at(untrue(question.opposite_in_words()), fact.span)),
            Err(lack) => Err(Finding::lacking(lack.needed(), fact.span)),
        }
    }
}

impl<F> Default for Statements<'_, F> {
    fn default() -> Self {
        Statements {
            all: vec![],
            pending: vec![],
            opening: vec![],
            closing: vec![],
            lack_names: false,
        }
    }
}
