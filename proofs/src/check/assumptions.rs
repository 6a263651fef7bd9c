//! The `given` and `case` lines of a file.

use super::file::File;
use crate::document::Fact;
use crate::names::{Definition, Setting};
use crate::unknowns::{Assumed, Assumption, Case, Lack, MOST_CASES};
use crate::{Fault, Finding, Language, Read};
use impcore_ast::{Ident, Span};

const MOST_FACTS: usize = 200;

#[derive(Default)]
pub(super) struct Cases {
    pub all: Vec<WrittenCase>,
    /// Whether the case in force contradicts what is given.
    pub is_in_impossible: bool,
    /// What is assumed outside the cases, once one has begun.
    givens: Option<Assumed>,
    /// The names that the case in force defines.
    names: Vec<Ident>,
    facts_read: usize,
}

pub(super) struct WrittenCase {
    pub facts: Case,
    pub span: Span,
    pub has_tree: bool,
}

impl Cases {
    pub(super) fn have_begun(&self) -> bool {
        self.givens.is_some()
    }

    pub(super) fn note_tree(&mut self) {
        if let Some(case) = self.all.last_mut().filter(|_| !self.is_in_impossible) {
            case.has_tree = true;
        }
    }
}

impl<'a, L: Language> File<'a, L> {
    pub(super) fn given(&mut self, fact: &'a Fact<L::Fact>) -> Read<(), L::Error> {
        let has_goal = self.goal.is_some();
        if let Some(definition) = self.naming(fact, false) {
            self.names.define(definition);
            let setting = if has_goal { Setting::Inference } else { Setting::Assumption };
            return self.read_definition(definition, setting);
        } else if !has_goal {
            return self.assume(fact).map(drop);
        }
        let read = || self.language.read_fact(&fact.syntax, &self.names);
        match self.names.at(fact.position, Setting::Inference, read) {
            Ok(Some(question)) if matches!(self.language.facts().decide(&question), Ok(true)) => {
                Ok(())
            }
            _ => Err(Finding::at(Fault::BeyondTheGoal, fact.span)),
        }
    }

    pub(super) fn case(&mut self, facts: &'a [Fact<L::Fact>], span: Span) -> Read<(), L::Error> {
        if self.cases.all.len() >= MOST_CASES {
            let lack = Lack::beyond(format!("a proof with more than {MOST_CASES} cases"));
            return Err(Finding::lacking(lack, span));
        }
        let givens = self.cases.givens.get_or_insert_with(|| self.language.facts().save());
        self.language.facts().restore(givens.clone());
        self.names.begin_case();
        std::mem::take(&mut self.cases.names)
            .into_iter()
            .for_each(|name| self.names.undefine(name));
        let given_facts = self.cases.facts_read;
        let assumed: Read<Vec<Case>, _> =
            facts.iter().map(|fact| self.fact_of_case(fact)).collect();
        self.cases.facts_read = given_facts;
        self.cases.is_in_impossible =
            assumed.as_ref().is_err_and(|finding| matches!(finding.fault, Fault::Contradiction));
        self.cases.all.push(WrittenCase { facts: assumed?.concat(), span, has_tree: false });
        Ok(())
    }

    /// Whether a tree has been met since the case in force began, or else since the file did.
    pub(super) fn has_tree_in_case(&self) -> bool {
        self.cases.all.last().map_or(self.nodes_passed > 0, |case| case.has_tree)
    }

    /// The cases must cover all that is given, but for where the goal has no derivation.
    pub(super) fn end_cases(&mut self) {
        let Some(givens) = self.cases.givens.take() else { return };
        self.language.facts().restore(givens);
        let Some(last) = self.cases.all.last().map(|case| case.span) else { return };
        if self.is_spoilt {
            return;
        }
        self.find_underivable_cases();
        let is_unproved = |case: &&WrittenCase| !case.has_tree && !self.is_underivable(&case.facts);
        let unproved = self.cases.all.iter().filter(is_unproved);
        let mut findings: Vec<_> =
            unproved.map(|case| *Finding::at(Fault::EmptyCase, case.span)).collect();
        let written = self.cases.all.iter().map(|case| &case.facts);
        let excused = self.goal.iter().flat_map(|goal| &goal.underivable);
        let covered: Vec<Case> = written.chain(excused).cloned().collect();
        match self.language.facts().missing_case(&covered) {
            Ok(None) => {}
            Ok(Some(case)) => {
                let facts = case.iter().map(Assumption::to_string).collect();
                findings.push(*Finding::at(Fault::MissingCase(facts), last));
            }
            Err(lack) => {
                let lack = Lack::beyond(format!("whether the cases cover {}", lack.about));
                findings.push(*Finding::lacking(lack, last));
            }
        }
        self.verdict.findings.extend(findings);
    }

    fn fact_of_case(&mut self, fact: &'a Fact<L::Fact>) -> Read<Case, L::Error> {
        self.refuse_variable(fact)?;
        let Some(definition) = self.naming(fact, true) else { return self.assume(fact) };
        self.names.define(definition);
        self.cases.names.push(definition.name);
        self.read_definition(definition, Setting::Assumption)?;
        Ok(self.names.implied.take())
    }

    /// `given ρ = {x ↦ 1}` only says what a new name is. So does `ρ(x) = v`, in an answer or a case.
    fn naming(&self, fact: &'a Fact<L::Fact>, is_case: bool) -> Option<Definition<'a, L::Fact>> {
        let equation = fact.equation?;
        let candidates = match (equation.is_of_environments, is_case) {
            (true, false) => [equation.left, None],
            (false, false) if self.goal.is_some() => [equation.left, equation.right],
            (false, true) if equation.has_lookup => [equation.left, equation.right],
            _ => return None,
        };
        let new = || candidates.into_iter().flatten().find(|&name| self.names.is_new(name));
        let name = self.names.at(fact.position, Setting::Inference, new)?;
        Some(self.names.definition_by(name, fact))
    }

    /// Gives what the fact comes to, with what it takes for granted.
    fn assume(&mut self, fact: &Fact<L::Fact>) -> Read<Case, L::Error> {
        let beyond = |lack| Finding::lacking(lack, fact.span);
        self.cases.facts_read += 1;
        if self.cases.facts_read > MOST_FACTS {
            let about = format!("what follows from more than {MOST_FACTS} facts");
            return Err(beyond(Lack::beyond(about)));
        }
        let read = || self.language.read_fact(&fact.syntax, &self.names);
        let read = self.names.at(fact.position, Setting::Assumption, read);
        let implied = self.names.implied.take();
        // Two environments that are written differently may yet be equal, and the facts cannot say so.
        let is_of_environments = fact.equation.is_some_and(|equation| equation.is_of_environments);
        let is_sayable =
            |one: &Assumption| !(is_of_environments && matches!(one, Assumption::Plain(false)));
        let Some(assumption) = read?.filter(is_sayable) else {
            return Err(Finding::expected("a fact such as `x ∈ dom ρ` or `ρ(x) = 1`", fact.span));
        };
        match self.language.facts().assume(&assumption).map_err(beyond)? {
            true => Ok(implied.into_iter().chain([assumption]).collect()),
            false => Err(Finding::at(Fault::Contradiction, fact.span)),
        }
    }
}
