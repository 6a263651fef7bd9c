//! The `given` and `case` lines of a file.

use super::file::File;
use super::scope::{Definition, Meaning, Undefined};
use super::written::Read;
use super::{Cause, Fault, Finding, System};
use crate::unknowns::{Assumption, Case, Lack, MOST_CASES};
use impcore_ast::Span;
use impcore_ast::proof::{Fact, FactKind, FormulaKind, Relation};

const MOST_FACTS: usize = 200;

impl<'a, S: System> File<'a, S> {
    pub(super) fn given(&mut self, fact: &'a Fact, position: usize) -> Read<()> {
        if let Some(definition) = self.as_definition(fact, position, false) {
            self.scope.define(definition);
            return self.name(
                definition,
                if self.goal.is_some() { Undefined::Refused } else { Undefined::Assumed },
            );
        } else if self.goal.is_none() {
            return self.assume(fact).map(drop);
        }
        let question = self.system.read_fact(fact, &self.scope).ok().flatten();
        let follows = question
            .is_some_and(|question| self.system.facts().decide(&question).is_ok_and(|holds| holds));
        follows.then_some(()).ok_or_else(|| Finding::unreadable(Fault::BeyondTheGoal, fact.span))
    }

    /// `given ρ = {x ↦ 1}` says what a new name is. So does `ρ(x) = v`, in an answer or a case.
    fn as_definition(
        &self,
        fact: &'a Fact,
        position: usize,
        is_case: bool,
    ) -> Option<Definition<'a>> {
        let (name, meaning) = match &fact.kind {
            FactKind::Same(left, right) if left.updates.is_empty() && !is_case => {
                (left.base?, Meaning::Environment(right))
            }
            FactKind::Compare(left, Relation::Equal, right) if self.goal.is_some() || is_case => {
                [(left, right), (right, left)].into_iter().find_map(|(side, other)| {
                    let FormulaKind::Name(name) = side.kind else { return None };
                    let is_lookup = matches!(other.kind, FormulaKind::Lookup(..));
                    (self.scope.is_new(name) && (is_lookup || !is_case))
                        .then_some((name, Meaning::Value(other)))
                })?
            }
            FactKind::Same(..)
            | FactKind::Compare(..)
            | FactKind::Member { .. }
            | FactKind::Holds(_) => return None,
            FactKind::Primitive { .. }
            | FactKind::User { .. }
            | FactKind::Plain(_)
            | FactKind::Words(_) => return None,
        };
        self.scope.is_new(name).then_some(Definition { name, meaning, position })
    }

    /// Gives what the fact comes to, with what it takes for granted.
    fn assume(&mut self, fact: &Fact) -> Read<Case> {
        let beyond = |lack| Finding::unreadable(Fault::NoAnswer(Cause::Unknown(lack)), fact.span);
        self.facts_read += 1;
        if self.facts_read > MOST_FACTS {
            return Err(beyond(Lack::beyond(format!(
                "what follows from more than {MOST_FACTS} facts"
            ))));
        }
        self.scope.undefined.set(Undefined::Assumed);
        let read = self.system.read_fact(fact, &self.scope);
        self.scope.undefined.set(Undefined::Refused);
        let implied = self.scope.implied.take();
        let assumption = match (read?, &fact.kind) {
            (None, _) | (Some(Assumption::Plain(false)), FactKind::Same(..)) => {
                return Err(Finding::expected(
                    "a fact such as `x ∈ dom ρ` or `ρ(x) = 1`",
                    fact.span,
                ));
            }
            (Some(assumption), _) => assumption,
        };
        match self.system.facts().assume(&assumption).map_err(beyond)? {
            true => Ok(implied.into_iter().chain([assumption]).collect()),
            false => Err(Finding::unreadable(Fault::Contradiction, fact.span)),
        }
    }

    pub(super) fn case(&mut self, facts: &'a [Fact], span: Span, position: usize) -> Read<()> {
        if self.cases.len() >= MOST_CASES {
            let lack = Lack::beyond(format!("a proof with more than {MOST_CASES} cases"));
            return Err(Finding::unreadable(Fault::NoAnswer(Cause::Unknown(lack)), span));
        }
        let givens = self.givens.get_or_insert_with(|| self.system.facts().save());
        self.system.facts().restore(givens.clone());
        self.scope.forget();
        let given_facts = self.facts_read;
        std::mem::take(&mut self.case_names).into_iter().for_each(|name| self.scope.undefine(name));
        self.scope.implied.take();
        let mut assume = |fact| {
            let Some(definition) = self.as_definition(fact, position, true) else {
                return self.assume(fact);
            };
            self.scope.define(definition);
            self.case_names.push(definition.name);
            self.name(definition, Undefined::Assumed).map(|()| self.scope.implied.take())
        };
        let case = facts.iter().map(&mut assume).collect::<Read<Vec<_>>>();
        self.facts_read = given_facts;
        self.is_in_impossible_case =
            case.as_ref().is_err_and(|finding| matches!(finding.fault, Fault::Contradiction));
        self.cases.push((case?.concat(), span, false));
        Ok(())
    }

    pub(super) fn check_cases(&mut self) {
        let Some(&(_, last, _)) = self.cases.last() else { return };
        let unproved = self
            .cases
            .iter()
            .filter(|case| !case.2)
            .map(|case| Finding::unreadable(Fault::EmptyCase, case.1));
        self.verdict.findings.extend(unproved.map(|finding| *finding));
        let cases: Vec<Case> = self.cases.iter().map(|case| case.0.clone()).collect();
        let fault = match self.system.facts().missing_case(&cases) {
            Ok(None) => return,
            Ok(Some(case)) => Fault::MissingCase(case.iter().map(Assumption::to_string).collect()),
            Err(lack) => Fault::NoAnswer(Cause::Unknown(Lack::beyond(format!(
                "whether the cases cover {}",
                lack.about
            )))),
        };
        self.verdict.findings.push(*Finding::unreadable(fault, last));
    }
}
