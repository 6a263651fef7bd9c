//! Goes down a file of derivations: its definitions, its assumptions, its cases and its trees.

use super::assumptions::Cases;
use super::blame::Reason;
use super::equations::{Equations, Purpose};
use super::goal::Goal;
use super::statements::Statements;
use super::tree::{self, CheckedTree};
use super::variables::mere_variables;
use super::{Checked, Verdict};
use crate::document::{Document, Fact, Part, Tree};
use crate::names::{Definition, Setting};
use crate::{Finding, Language, NamesOf, Read};
use impcore_ast::{Ident, Name};
use impcore_derivation::Rule;
use rustc_hash::FxHashSet;

pub type DocumentOf<L> =
    Document<<L as Language>::Judgment, <L as Language>::Fact, <L as Language>::Declaration>;
pub(super) type TreeOf<L> = Tree<<L as Language>::Judgment, <L as Language>::Fact>;
type PartOf<L> =
    Part<<L as Language>::Judgment, <L as Language>::Fact, <L as Language>::Declaration>;

/// What a usual environment is if it has no definition.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Unknown,
    Empty,
}

pub(super) struct File<'a, L: Language> {
    pub language: L,
    pub names: NamesOf<'a, L>,
    pub rules: Vec<&'static Rule>,
    pub verdict: Verdict<L::Error>,
    pub goal: Option<Goal<'a, L>>,
    pub cases: Cases,
    pub equations: Equations,
    pub statements: Statements<'a, L::Fact>,
    pub mere_variables: FxHashSet<Name>,
    /// How many nodes the trees so far have.
    pub nodes_passed: usize,
    /// Whether a line that the trees depend on is at fault.
    pub is_spoilt: bool,
}

impl<'a, L: Language> File<'a, L> {
    pub(super) fn new(language: L, reading: Reading) -> Self {
        let mut names = NamesOf::<L>::default();
        names.usual_environments = L::USUAL_ENVIRONMENTS;
        names.definitions_reach_back = L::DEFINITIONS_REACH_BACK;
        names.reads_usual_as_empty = reading == Reading::Empty;
        File {
            rules: language.rules(),
            language,
            names,
            verdict: Verdict::default(),
            goal: None,
            cases: Cases::default(),
            equations: Equations::default(),
            statements: Statements::default(),
            mere_variables: FxHashSet::default(),
            nodes_passed: 0,
            is_spoilt: false,
        }
    }

    pub(super) fn check(&mut self, document: &'a DocumentOf<L>) {
        self.verdict.nodes = document.nodes().map(Checked::of).collect();
        // An answer to a goal earns what it can, whatever else in the file cannot be read.
        if self.goal.is_none() && document.is_spoilt {
            return;
        }
        self.survey(document);
        self.define_all(document);
        document.parts.iter().for_each(|part| self.part(part));
        self.check_statements(true);
        self.end_cases();
        self.mark(document.is_whole);
        let findings = &mut self.verdict.findings;
        findings.sort_by_key(|finding| finding.span);
        findings.dedup_by_key(|finding| (finding.span, std::mem::discriminant(&finding.fault)));
    }

    /// Finds out what needs the whole file to tell.
    fn survey(&mut self, document: &'a DocumentOf<L>) {
        let given = self.goal.as_ref().map(|goal| goal.names.clone()).unwrap_or_default();
        let spelt = |name: &Ident| self.names.spelt(&name.name.text());
        self.equations = Equations::new(document, given, &spelt);
        self.statements = Statements::new(document, &self.equations);
        self.mere_variables = mere_variables(document);
        self.verdict.expression_variable =
            document.conclusions().find_map(|root| root.mentions.expression_variable);
        // A function that is defined too late is reported, but no tree is blamed for lacking it.
        let is_late = |pair: &[PartOf<L>]| matches!(pair, [Part::Tree(_), Part::Declaration(_)]);
        self.is_spoilt |= self.goal.is_none() && document.parts.windows(2).any(is_late);
    }

    /// A definition may count before its place, so all are known from the start.
    pub(super) fn define_all(&mut self, document: &'a DocumentOf<L>) {
        for part in &document.parts {
            let (facts, is_in_tree) = match part {
                Part::Fact(fact) => (std::slice::from_ref(fact), false),
                Part::Tree(tree) => (&tree.inner[..], true),
                Part::Declaration(_) | Part::Given(..) | Part::Case(..) | Part::Aside(_) => {
                    continue;
                }
            };
            for definition in self.definitions(facts) {
                if self.names.define(definition) && is_in_tree {
                    self.verdict.redefined.push(definition.name);
                }
            }
        }
    }

    pub(super) fn part(&mut self, part: &'a PartOf<L>) {
        let has_trees = self.nodes_passed > 0;
        let read = match part {
            Part::Declaration(one) if self.goal.is_some() => self.language.redeclare(one),
            Part::Declaration(one) if has_trees => self.language.declare_late(one),
            Part::Declaration(one) => self.language.declare(one),
            Part::Given(_, span) if has_trees || self.cases.have_begun() => Err(Finding::expected(
                "a `case`, since `given` goes above the trees and cases",
                *span,
            )),
            Part::Given(facts, _) => facts.iter().try_for_each(|fact| self.given(fact)),
            Part::Case(facts, span) => {
                self.check_statements(false);
                self.case(facts, *span)
            }
            Part::Fact(fact) => self.fact_at_margin(fact),
            Part::Aside(fact) => return self.aside(fact),
            Part::Tree(tree) => {
                self.tree(tree);
                self.nodes_passed += tree.nodes.len();
                return self.names.end_tree();
            }
        };
        self.names.end_line();
        if let Err(finding) = read {
            self.is_spoilt |= !self.cases.is_in_impossible;
            self.verdict.findings.push(*finding);
        }
    }

    /// Those of the facts that define a name.
    pub(super) fn definitions(&self, facts: &'a [Fact<L::Fact>]) -> Vec<Definition<'a, L::Fact>> {
        let definition = |fact: &'a Fact<L::Fact>| match self.equations.purpose(fact) {
            Purpose::Defines(name) => Some(self.names.definition_by(name, fact)),
            Purpose::States | Purpose::Repeats(_) => None,
        };
        facts.iter().filter_map(definition).collect()
    }

    pub(super) fn read_definition(
        &self,
        definition: Definition<'a, L::Fact>,
        setting: Setting,
    ) -> Read<(), L::Error> {
        self.refuse_variable(definition.fact)?;
        let read = || self.language.read_definition(definition, &self.names);
        self.names.at(definition.fact.position, setting, read)
    }

    pub(super) fn report(&mut self, read: Read<(), L::Error>) {
        self.verdict.findings.extend(read.err().map(|finding| *finding));
    }

    fn tree(&mut self, tree: &'a TreeOf<L>) {
        self.cases.note_tree();
        if self.is_spoilt || self.cases.is_in_impossible || self.check_if_stuck(tree) {
            return;
        }
        self.names.begin_tree(tree.nodes[tree.nodes.len() - 1].position, tree.next);
        let wheres = self.definitions(&tree.wheres);
        wheres.iter().for_each(|&definition| self.names.define_in_tree(definition));
        // The tree was written for the new meaning, and would be faulted all over for it.
        if let Err(finding) = self.refuse_redefinitions(tree) {
            self.statements.lack_names = true;
            return self.verdict.findings.push(*finding);
        }
        let mut checked = tree::check(&mut self.language, &self.names, &self.rules, tree);
        self.check_facts_of(tree, &mut checked);
        let is_right = checked.is_right();
        let attempts_goal = self.compare_with_goal(tree, &mut checked);
        self.record(&checked);
        if attempts_goal {
            self.add_attempt(tree, &mut checked);
        }
        self.verdict.findings.extend(checked.findings.into_iter().flatten());
        self.statements.lack_names |= !is_right;
        if is_right {
            for definition in self.definitions(&tree.inner).into_iter().chain(wheres) {
                self.report(self.read_definition(definition, Setting::Question));
            }
        }
    }

    fn record(&mut self, checked: &CheckedTree<L>) {
        let nodes = self.verdict.nodes[self.nodes_passed..].iter_mut();
        for ((node, reason), findings) in nodes.zip(&checked.reasons).zip(&checked.findings) {
            node.is_claim &= !matches!(reason, Reason::Rule(_));
            let is_right = match reason {
                _ if !findings.is_empty() => Some(false),
                Reason::Rule(_) | Reason::Claim => Some(true),
                Reason::Unchecked => None,
            };
            node.is_right = node.is_right.or(is_right);
        }
    }
}
