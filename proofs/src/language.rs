//! What the checker needs from a language.

use crate::names::{Definition, Names};
use crate::unknowns::{Assumption, Facts};
use crate::{Cause, Difference, Fault, Finding, Read};
use impcore_ast::{Name, Span};
use impcore_derivation::Rule;
use std::rc::Rc;

pub type NamesOf<'a, L> = Names<'a, <L as Language>::Fact>;

/// If a node follows: the rule, unless a hole in a premise hides which that is.
pub type Inferred<L> = Result<Option<&'static Rule>, Box<Wrong<L>>>;

pub trait Language: Sized {
    /// These three are as they are written.
    type Judgment;
    type Fact;
    type Declaration;
    /// What a judgment means up to its arrow, and what the rest of it means.
    type Question: Clone;
    type Answer: Clone;
    type Error;

    /// A file that holds only if one of these is empty may be read that way.
    const USUAL_ENVIRONMENTS: &'static [&'static str] = &[];
    /// Whether a name's first definition holds for all the trees above it, and not only for the last.
    const DEFINITIONS_REACH_BACK: bool = false;

    // How to read what is written.

    fn declare(&mut self, _declaration: &Self::Declaration) -> Read<(), Self::Error> {
        Ok(())
    }

    /// Refuses one that is not in force already.
    fn redeclare(&self, _declaration: &Self::Declaration) -> Read<(), Self::Error> {
        Ok(())
    }

    /// Refuses one that comes after a tree.
    fn declare_late(&self, _declaration: &Self::Declaration) -> Read<(), Self::Error> {
        Ok(())
    }

    /// Reads a definition where it stands, for the sake of its errors.
    fn read_definition<'a>(
        &self,
        definition: Definition<'a, Self::Fact>,
        names: &NamesOf<'a, Self>,
    ) -> Read<(), Self::Error>;

    /// `None` for one in words.
    fn read_fact(
        &self,
        fact: &Self::Fact,
        names: &NamesOf<Self>,
    ) -> Read<Option<Assumption>, Self::Error>;

    fn read_question(
        &mut self,
        judgment: &Self::Judgment,
        names: &NamesOf<Self>,
    ) -> Read<Self::Question, Self::Error>;

    /// `None` for `?`.
    fn read_answer(
        &self,
        judgment: &Self::Judgment,
        names: &NamesOf<Self>,
    ) -> Read<Option<Self::Answer>, Self::Error>;

    /// Makes each new name in a judgment's answer stand for its part of the `right` one.
    fn name_results(&self, judgment: &Self::Judgment, right: &Self::Answer, names: &NamesOf<Self>);

    /// How the value of a program's variable is written, such as `ρ(x)`, if there is one way.
    fn lookup_of(&self, _variable: Name, _names: &NamesOf<Self>) -> Option<String> {
        None
    }

    // Whether a node follows by a rule.

    fn rules(&self) -> Vec<&'static Rule>;

    /// Whether a rule's conclusion has the form of the question.
    fn fits(&self, rule: &Rule, question: &Self::Question) -> bool;

    /// Why there is no rule of this name, if the name is no slip.
    fn why_absent(&self, _rule: &str) -> Option<Fault<Self::Error>> {
        None
    }

    fn infer(&mut self, step: &Step<Self>) -> Inferred<Self>;

    /// Whether a step's rule has this side condition, which is in words.
    fn says(&mut self, _step: &Step<Self>, _words: &Self::Fact) -> bool {
        false
    }

    // The true derivation.

    /// What is assumed.
    fn facts(&self) -> &Rc<Facts>;

    /// Whether one question can have several answers.
    fn has_choice(&self) -> bool;

    /// Finds an answer. Where there can be several, it is the `claimed` one or none.
    fn evaluate(
        &mut self,
        question: &Self::Question,
        claimed: Option<&Self::Answer>,
    ) -> Result<Self::Answer, Cause<Self::Error>>;

    /// The derivation of that answer, each node after its premises. `Ok(None)` if it has more than `most_nodes`.
    fn true_derivation(
        &mut self,
        question: &Self::Question,
        claimed: Option<&Self::Answer>,
        most_nodes: usize,
    ) -> Result<Option<Vec<TrueNode<Self>>>, Cause<Self::Error>>;

    // How two judgments differ.

    /// What a question is about, as text, and where that is written.
    fn subject(&self, question: &Self::Question) -> (String, Span);

    /// Where the written subject differs, if it does.
    fn compare_subjects(&self, written: &Self::Question, needed: &Self::Question) -> Option<Span>;

    fn compare_environments(
        &self,
        written: &Self::Question,
        needed: &Self::Question,
    ) -> Option<Difference>;

    fn compare_answers(&self, written: &Self::Answer, right: &Self::Answer) -> Option<Difference>;

    /// Whether a judgment has a `?` inside it.
    fn has_hole(&self, _question: &Self::Question, _answer: &Self::Answer) -> bool {
        false
    }
}

/// One node, with its premises in the order written.
pub struct Step<'a, L: Language> {
    pub question: &'a L::Question,
    pub answer: Option<&'a L::Answer>,
    pub span: Span,
    /// If it is `None`, any will do.
    pub rule: Option<&'static Rule>,
    /// Where the rule is named, or else the node.
    pub rule_span: Span,
    pub premises: Vec<Premise<'a, L>>,
}

pub struct Premise<'a, L: Language> {
    pub question: &'a L::Question,
    pub answer: Option<&'a L::Answer>,
    pub span: Span,
}

/// A node that does not hold, with what would mend it.
pub struct Wrong<L: Language> {
    pub fault: Fault<L::Error>,
    pub span: Span,
    /// The rule that applies, if that is known.
    pub rule: Option<&'static Rule>,
    pub answer: Option<L::Answer>,
    /// A premise, by its place in the step, and what it should have asked.
    pub premise: Option<(usize, L::Question)>,
}

pub struct TrueNode<L: Language> {
    pub question: L::Question,
    pub answer: L::Answer,
    pub rule: &'static Rule,
    pub premises: Vec<usize>,
}

impl<L: Language> Wrong<L> {
    pub fn at(fault: Fault<L::Error>, span: Span) -> Box<Wrong<L>> {
        Box::new(Wrong { fault, span, rule: None, answer: None, premise: None })
    }

    /// Two terms that could not be told equal are not thereby different.
    pub(crate) fn differing(
        difference: Difference,
        fault: fn(Difference) -> Fault<L::Error>,
        facts: &Facts,
    ) -> Box<Wrong<L>> {
        let span = difference.span;
        match facts.take_lack().filter(|lack| !lack.is_open) {
            Some(lack) => Wrong::at(Fault::NoAnswer(Cause::Unknown(lack)), span),
            None => Wrong::at(fault(difference), span),
        }
    }

    /// How the `written` answer of the node at `span` falls short of the `right` one, if it does.
    pub(crate) fn of_answer(
        language: &L,
        (written, span): (Option<&L::Answer>, Span),
        right: L::Answer,
        fault: fn(Difference) -> Fault<L::Error>,
    ) -> Option<Box<Wrong<L>>> {
        let mut wrong = match written {
            None => Wrong::at(Fault::Hole, span),
            Some(written) => Wrong::differing(
                language.compare_answers(written, &right)?,
                fault,
                language.facts(),
            ),
        };
        wrong.answer = Some(right);
        Some(wrong)
    }

    pub(crate) fn into_finding(self, node: Span) -> Finding<L::Error> {
        Finding { fault: self.fault, span: self.span, node, rule: self.rule }
    }
}
