//! Repeats a judgment of the form `e → e`. With `⟨c, σ⟩ → σ` as well, a step may end in something of another form.

use super::search::Search;
use super::signature::{Kind, Mark, SortSet};
use super::terms::{Met, Term, Terms};
use super::{Failure, Language};
use crate::engine::{Head, Pattern, Writer};
use crate::{Fault, Mistake};
use impcore_ast::Span;
use impcore_derivation::notation::{Atom, Notation};
use impcore_eval::Limits;
use std::{ops::Range, rc::Rc};

pub struct Stepper<'a> {
    language: &'a Language,
    terms: Terms<'a>,
    shape: usize,
    /// The parts before the arrow.
    state: Vec<Term>,
    /// What the last step gave, if that is no such state.
    end: Option<Notation>,
}

pub struct Step {
    /// The state that the step is taken from.
    pub state: Notation,
    /// The atoms that the last of the rules is about.
    pub redex: Range<usize>,
    /// From the root up. Empty if no step can be taken.
    pub rules: Vec<&'static str>,
    /// Why it is not known whether a step can be taken.
    pub failure: Option<Failure>,
}

impl Language {
    pub fn has_steps(&self) -> bool {
        !self.notation.step_shapes.is_empty()
    }

    pub fn stepper(&self, text: &str, span: Span, limits: &Limits) -> Result<Stepper<'_>, Mistake> {
        let (written, mut terms) = (
            self.syntax().read_alone(text, span, self.notation.state)?,
            Terms::new(&self.signature, limits),
        );
        let hole = written.descendants().find(|part| part.head == Head::Hole);
        let (Head::Shape(shape), None) = (written.head, hole) else {
            return Err(Mistake::new(Fault::NoSuchTerm, hole.unwrap_or(&written).span));
        };
        let state = written
            .parts
            .iter()
            .map(|part| self.evaluate(part, &mut terms))
            .collect::<Result<_, _>>()?;
        Ok(Stepper { language: self, terms, shape, state, end: None })
    }
}

impl Stepper<'_> {
    pub fn step(&mut self) -> Step {
        if let Some(state) = self.end.take() {
            return Step { state, redex: 0..0, rules: vec![], failure: None };
        }
        let (before, mut rules, mut subjects) = (self.state.clone(), vec![], vec![]);
        let mut outcome = Ok(None);
        let shapes = self
            .language
            .notation
            .step_shapes
            .iter()
            .filter(|&&shape| self.question(shape) == self.question(self.shape));
        for shape in shapes.copied().collect::<std::collections::BTreeSet<usize>>() {
            outcome = self.advance(shape, &mut rules, &mut subjects);
            if !matches!(&outcome, Ok(Some(failure)) if failure.is_certain) {
                break;
            }
        }
        let failure = outcome.unwrap_or_else(|_| {
            rules.clear();
            Some(Failure {
                is_certain: false,
                is_general: false,
                premise: None,
                obstacle: super::Obstacle::StillSearching,
            })
        });
        let parts = before.iter().map(|&part| self.terms.pattern(part)).collect();
        let pattern = Pattern { head: Head::Shape(self.shape), parts, span: Span::default() };
        let path = self.path(&before, &subjects);
        let redex = path.into_iter().fold(&pattern, |outer, place| &outer.parts[place]);
        let focus = Some(redex).filter(|_| !rules.is_empty());
        let (state, redex) =
            Writer::locating(&pattern, focus, self.terms.signature, &|_| Atom::symbol("?"));
        Step { state, redex, rules, failure: failure.filter(|failure| !failure.is_certain) }
    }

    /// Notes each rule that takes a step on the way, and what that step is from.
    fn advance(
        &mut self,
        shape: usize,
        rules: &mut Vec<&'static str>,
        subjects: &mut Vec<Term>,
    ) -> Met<Option<Failure>> {
        let (mut parts, count) =
            (self.state.clone(), self.terms.signature.shapes[shape].places().count());
        self.terms.forget_unknowns();
        while parts.len() < count {
            parts.push(self.terms.unknown(SortSet::EMPTY)?);
        }
        let goal = self.terms.term(Head::Shape(shape), &parts)?;
        let goal = self.terms.canonical_alone(goal)?;
        let search = Search::run(&self.language.program, &mut self.terms, goal);
        let Some(&root) = search.found().first() else {
            return Ok(Some(search.failure()));
        };
        let mut next = Some(root);
        while let Some(attempt) = next.and_then(|answer| search.answers[answer].attempt.as_ref()) {
            let judgment = |answer: usize| search.terms.node(search.answers[answer].judgment);
            subjects
                .extend(next.into_iter().flat_map(|answer| judgment(answer).parts.iter().copied()));
            rules.extend(attempt.clause().rule.map(|rule| rule.name));
            let is_step = |&answer: &usize| matches!(judgment(answer).head, Head::Shape(shape) if self.language.notation.step_shapes.contains(&shape));
            next = attempt.used.iter().map(|&(_, answer)| answer).find(is_step);
        }
        let judgment = search.answers[root].judgment;
        let judgment = self.terms.renamed_apart(judgment)?;
        let judgment = self.terms.grounded(judgment)?;
        self.go_to(shape, self.terms.node(judgment).parts[self.state.len()..].to_vec());
        Ok(None)
    }

    /// `results` are the parts after the arrow of a judgment of this shape.
    fn go_to(&mut self, shape: usize, results: Vec<Term>) {
        let (question, marks) =
            (self.question(shape), &self.language.signature.shapes[shape].marks);
        let answer = &marks[question.len() + 1..];
        let whole = if let [only] = results[..] { Some(self.terms.node(only)) } else { None };
        let is_a_state = |head| matches!(head, Head::Shape(inner) if terminals(&self.language.signature.shapes[inner].marks) == question);
        let parts = match whole.filter(|whole| question.len() > 1 && is_a_state(whole.head)) {
            Some(whole) => whole.parts.to_vec(),
            None if question.ends_with(&terminals(answer)) && self.has_sorts_of_state(&results) => {
                results
            }
            None => {
                self.end = Some(self.result(shape, question.len() + 1, &results));
                return;
            }
        };
        self.state.splice(self.state.len() - parts.len().., parts);
    }

    /// A judgment from its mark at `start` on, with these parts.
    fn result(&self, shape: usize, start: usize, parts: &[Term]) -> Notation {
        let (mut atoms, mut parts) = (vec![], parts.iter());
        for (place, mark) in self.terms.signature.shapes[shape].marks.iter().enumerate().skip(start)
        {
            if place > start && mark.follows_space {
                atoms.push(Atom::Space);
            }
            if let Some(terminal) = &mark.terminal {
                atoms.push(Atom::terminal(terminal));
            } else if let Some(&part) = parts.next() {
                atoms.extend(self.terms.part(part, shape, place));
            }
        }
        atoms
    }

    /// Whether a step could be asked for with these as the last parts of the state.
    fn has_sorts_of_state(&self, parts: &[Term]) -> bool {
        let fits = |sorts: &[usize]| {
            parts
                .iter()
                .rev()
                .zip(sorts[..self.state.len()].iter().rev())
                .all(|(&part, sort)| self.terms.node(part).sorts.contains(*sort))
        };
        self.terms.signature.owners(Kind::Shape(self.shape)).iter().any(|(_, sorts)| fits(sorts))
    }

    /// What stands before the arrow of a judgment.
    fn question(&self, shape: usize) -> Vec<Option<Rc<str>>> {
        let own = &self.language.signature.shapes[shape];
        terminals(&own.marks[..own.arrow().unwrap_or_default()])
    }

    /// Goes down into what has changed, as far as one of the `subjects`.
    fn path(&self, before: &[Term], subjects: &[Term]) -> Vec<usize> {
        let (mut path, mut length, mut pair) = (vec![], 0, [before, &self.state[..]]);
        while let Some(place) = (0..pair[0].len()).find(|&place| pair[0][place] != pair[1][place]) {
            path.push(place);
            length = if subjects.contains(&pair[0][place]) { path.len() } else { length };
            let [old, new] = pair.map(|parts| self.terms.node(parts[place]));
            if old.head != new.head || !matches!(old.head, Head::Shape(_)) {
                break;
            }
            pair = [&old.parts, &new.parts];
        }
        path.truncate(length);
        path
    }
}

fn terminals(marks: &[Mark]) -> Vec<Option<Rc<str>>> {
    marks.iter().map(|mark| mark.terminal.clone()).collect()
}
