//! Goes down a derivation file: its definitions, its assumptions, its cases and its trees.

use super::goal::Goal;
use super::outline::{self, Part, Tree};
use super::scope::{Definition, Undefined};
use super::tree::Reader;
use super::written::Read;
use super::{Fault, Finding, Scope, System};
use crate::unknowns::{Assumed, Case};
use impcore_ast::notation::Line;
use impcore_ast::proof::{Formulas, Remark, spelling};
use impcore_ast::{Ident, Span, impcore::Def};
use impcore_derivation::Rule;

/// The lines of a goal come before this position, and those of the file after it.
pub(super) const FIRST_POSITION: usize = usize::MAX / 2;

/// What an undefined ξ, ρ, E or Γ is.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Unknown,
    Empty,
}

#[derive(Default)]
pub struct Verdict {
    /// The file holds only if there is none, and it had no syntax error.
    pub findings: Vec<Finding>,
    /// Each judgment that was checked, and whether it holds.
    pub judgments: Vec<(Span, bool)>,
    /// The names that are defined again in the middle of a tree.
    pub redefined: Vec<Ident>,
    /// The first ξ, ρ, E or Γ that has no definition.
    pub undefined: Option<Ident>,
    /// Under a goal: the judgments that meet it, and if there is a fault, how many of the needed nodes are right, and how many those are.
    pub conclusions: Vec<Span>,
    pub right: usize,
    pub needed: usize,
}

pub(super) struct File<'a, S: System> {
    pub system: S,
    pub scope: Scope<'a>,
    pub rules: Vec<&'static Rule>,
    pub verdict: Verdict,
    pub goal: Option<Goal<'a, S>>,
    /// Each with its place, and whether a tree has followed it.
    pub cases: Vec<(Case, Span, bool)>,
    /// What is assumed outside the cases, once one has begun.
    pub givens: Option<Assumed>,
    /// The names that the case in force defines.
    pub case_names: Vec<Ident>,
    pub facts_read: usize,
    has_trees: bool,
    /// Whether a line that the trees depend on could not be read.
    is_spoilt: bool,
    pub is_in_impossible_case: bool,
}

impl<'a, S: System> File<'a, S> {
    pub(super) fn new(system: S, formulas: Vec<&'a Formulas>, reading: Reading) -> Self {
        File {
            rules: system.rules(),
            system,
            scope: Scope::new(formulas, reading == Reading::Empty),
            verdict: Verdict::default(),
            goal: None,
            cases: vec![],
            givens: None,
            case_names: vec![],
            facts_read: 0,
            has_trees: false,
            is_spoilt: false,
            is_in_impossible_case: false,
        }
    }

    /// A judgment that cannot be read leaves its conclusion unchecked. Any other such line leaves them all.
    pub(super) fn verify(mut self, lines: &'a [Line], remarks: &'a [(usize, Remark)]) -> Verdict {
        let parts = outline::parts(lines, remarks, FIRST_POSITION);
        // An answer to a goal earns what it can, whatever else in the file cannot be read.
        if self.goal.is_none()
            && lines.iter().any(|line| matches!(line, Line::Broken { depth: None }))
        {
            return self.verdict;
        }
        // A function that is defined too late is reported, but no tree is blamed for lacking it.
        let is_late = |pair: &[Part]| matches!(pair, [Part::Tree(_), Part::Function(_)]);
        self.is_spoilt |= self.goal.is_none() && parts.windows(2).any(is_late);
        self.declare(&parts);
        parts.into_iter().for_each(|part| self.part(part));
        self.givens.take().into_iter().for_each(|givens| self.system.facts().restore(givens));
        if !self.is_spoilt {
            self.check_cases();
        }
        self.mark(!lines.iter().any(|line| matches!(line, Line::Broken { .. })));
        self.verdict.undefined = self.scope.first_undefined.get();
        self.verdict.findings.sort_by_key(|finding| finding.span);
        self.verdict
            .findings
            .dedup_by_key(|finding| (finding.span, std::mem::discriminant(&finding.fault)));
        self.verdict
    }

    pub(super) fn declare(&mut self, parts: &[Part<'a>]) {
        for part in parts {
            let definitions = match part {
                Part::Name(definition) => std::slice::from_ref(definition),
                Part::Tree(tree) => &tree.inner,
                Part::Function(_) | Part::Given(..) | Part::Case(..) => &[],
            };
            for &definition in definitions {
                let earlier = self
                    .scope
                    .definitions
                    .entry(spelling(&definition.name.name.text()))
                    .or_default();
                self.verdict.redefined.extend(
                    (matches!(part, Part::Tree(_)) && !earlier.is_empty())
                        .then_some(definition.name),
                );
                earlier.push(definition);
            }
        }
    }

    pub(super) fn part(&mut self, part: Part<'a>) {
        let read = match part {
            Part::Function(def) => self.function(def),
            Part::Name(definition) => self.name(definition, Undefined::Any),
            Part::Given(_, span, _) if self.has_trees || !self.cases.is_empty() => Err(
                Finding::expected("a `case`, since `given` goes above the trees and cases", span),
            ),
            Part::Given(facts, _, position) => facts.iter().try_for_each(|fact| {
                self.scope.position.set(position);
                self.given(fact, position - 1)
            }),
            Part::Case(facts, span, position) => {
                self.scope.position.set(position);
                self.case(facts, span, position - 1)
            }
            Part::Tree(tree) => return self.tree(&tree),
        };
        self.scope.end_tree(true);
        if let Err(finding) = read {
            self.is_spoilt |= !self.is_in_impossible_case;
            self.verdict.findings.push(*finding);
        }
    }

    fn function(&mut self, def: &Def) -> Read<()> {
        match &self.goal {
            Some(_) if self.system.is_defined(def) => Ok(()),
            Some(_) => Err(Finding::unreadable(Fault::BeyondTheGoal, def.span)),
            None if self.has_trees => {
                Err(Finding::expected("a judgment, since definitions go at the top", def.span))
            }
            None => self.system.define(def),
        }
    }

    pub(super) fn name(&mut self, definition: Definition<'a>, undefined: Undefined) -> Read<()> {
        if spelling(&definition.name.name.text()) == "φ" {
            return Err(Finding::expected(
                "another name, since `define`s supply φ",
                definition.name.span,
            ));
        }
        self.scope.undefined.set(undefined);
        let read = self.system.check_name(definition, &self.scope);
        self.scope.undefined.set(Undefined::Refused);
        read
    }

    fn tree(&mut self, tree: &Tree<'a>) {
        self.has_trees = true;
        if self.is_spoilt || self.is_in_impossible_case {
            return;
        }
        self.cases.last_mut().into_iter().for_each(|case| case.2 = true);
        if let Some(node) = self.said_to_be_stuck(tree) {
            let finding = self.stuck(node, tree.entries[0].position).err();
            self.verdict.judgments.push((node.span, finding.is_none()));
            self.verdict.findings.extend(finding.map(|finding| *finding));
            return self.scope.end_tree(false);
        }
        let last = tree.entries.last().map_or(0, |entry| entry.position);
        self.scope.tree.ends = tree.next.map_or([usize::MAX; 2], |next| [last, next]);
        for &definition in &tree.wheres {
            let earlier =
                self.scope.tree.wheres.insert(spelling(&definition.name.name.text()), definition);
            self.verdict.findings.extend(earlier.map(|_| {
                *Finding::expected("a name that this `where` has not defined", definition.name.span)
            }));
        }
        let mut checked =
            Reader { system: &mut self.system, scope: &self.scope, rules: &self.rules }.check(tree);
        let is_checked: Vec<bool> = checked
            .nodes
            .iter()
            .map(|node| node.as_ref().is_some_and(|node| !node.has_unreadable_premise))
            .collect();
        self.compare_with_goal(tree, &mut checked);
        for ((entry, findings), is_checked) in
            tree.entries.iter().zip(&checked.findings).zip(is_checked)
        {
            let node = entry.node.filter(|_| is_checked || !findings.is_empty());
            self.verdict.judgments.extend(node.map(|node| (node.span, findings.is_empty())));
        }
        let is_right = checked.findings.iter().all(Vec::is_empty);
        for &definition in tree.inner.iter().chain(&tree.wheres).filter(|_| is_right) {
            let finding = self.name(definition, Undefined::Any).err();
            self.verdict.findings.extend(finding.map(|finding| *finding));
        }
        self.verdict.findings.extend(checked.findings.into_iter().flatten());
        self.scope.end_tree(false);
    }
}
