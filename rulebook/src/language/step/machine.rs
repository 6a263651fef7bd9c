//! The states of a small-step judgment, and the steps from each.

use crate::engine::{Head, Pattern};
use crate::failure::{Failure, Obstacle};
use crate::language::Language;
use crate::language::search::Search;
use crate::language::signature::{Kind, Mark, SortSet};
use crate::language::terms::{Met, Term, Terms};
use crate::{Fault, Mistake};
use impcore_ast::Span;
use impcore_derivation::notation::{Atom, Notation};
use impcore_eval::Limits;
use std::collections::BTreeSet;

pub(super) struct Machine<'a> {
    language: &'a Language,
    pub terms: Terms<'a>,
}

#[derive(Clone)]
pub(super) struct State {
    /// That of a judgment.
    pub shape: usize,
    /// Those before its arrow, or if it `is_final`, those after.
    pub parts: Vec<Term>,
    /// Whether it is of another form than a step can start from.
    pub is_final: bool,
}

pub(super) struct Transition {
    pub to: State,
    /// From the root up, each rule that takes a step on the way.
    pub rules: Vec<&'static str>,
    /// The parts of the judgments that those conclude, and what their contexts are filled with.
    pub subjects: Vec<Term>,
}

impl<'a> Machine<'a> {
    pub(super) fn start(
        language: &'a Language,
        written: &Pattern,
        limits: &Limits,
    ) -> Result<(Machine<'a>, State), Mistake> {
        let mut terms = Terms::new(&language.signature, limits);
        let hole = written.descendants().find(|part| part.head == Head::Hole);
        let (Head::Shape(shape), None) = (written.head, hole) else {
            return Err(Mistake::new(Fault::NoSuchTerm, hole.unwrap_or(written).span));
        };
        let parts = written.parts.iter().map(|part| language.evaluate(part, &mut terms));
        let state = State { shape, parts: parts.collect::<Result<_, _>>()?, is_final: false };
        Ok((Machine { language, terms }, state))
    }

    /// At most so many. With a failure, there may be others that were not found.
    pub(super) fn transitions(
        &mut self,
        state: &State,
        most: usize,
    ) -> (Vec<Transition>, Option<Failure>) {
        let question = self.question(state.shape);
        let is_alike = |&&shape: &&usize| {
            !state.is_final && have_same_terminals(self.question(shape), question)
        };
        let shapes: BTreeSet<usize> =
            self.language.notation.step_shapes.iter().filter(is_alike).copied().collect();
        let mut transitions = vec![];
        for shape in shapes {
            let failure = self
                .search(state, shape, most, &mut transitions)
                .unwrap_or_else(|_| Some(at_limit()));
            if failure.is_some() || transitions.len() == most {
                return (transitions, failure);
            }
        }
        (transitions, None)
    }

    /// The same for all states that differ only in bound names.
    pub(super) fn key(&mut self, state: &State) -> Result<Vec<Term>, Failure> {
        let parts = state.parts.iter().map(|&part| self.terms.nameless(part));
        let mut key = parts.collect::<Met<Vec<Term>>>().map_err(|_| at_limit())?;
        if state.is_final {
            key.push(self.terms.term(Head::Shape(state.shape), &[]).map_err(|_| at_limit())?);
        }
        Ok(key)
    }

    /// Whether the grammar has values, and the state has a term that could have been one and is not.
    pub(super) fn is_stuck(&self, state: &State) -> bool {
        let signature = self.terms.signature;
        let Some(values) = self.language.grammar.named("v").filter(|_| !state.is_final) else {
            return false;
        };
        let is_stuck = |(&part, &sort): (&Term, &usize)| {
            let own = self.terms.node(part).sorts;
            own.contains(sort)
                && !own.contains(values)
                && signature.overlap(sort, values)
                && !signature.is_map(sort)
        };
        signature
            .owners(Kind::Shape(state.shape))
            .iter()
            .any(|(_, sorts)| state.parts.iter().zip(sorts).any(is_stuck))
    }

    pub(super) fn notation(&self, state: &State) -> Notation {
        if !state.is_final {
            return self.terms.signature.notation(&self.pattern(state));
        }
        let shape = &self.terms.signature.shapes[state.shape];
        let (start, mut parts, mut atoms) =
            (shape.arrow().map_or(0, |arrow| arrow + 1), state.parts.iter(), vec![]);
        for (place, mark) in shape.marks.iter().enumerate().skip(start) {
            if place > start && mark.follows_space {
                atoms.push(Atom::Space);
            }
            if let Some(terminal) = &mark.terminal {
                atoms.push(Atom::terminal(terminal));
            } else if let Some(&part) = parts.next() {
                atoms.extend(self.terms.part(part, state.shape, place));
            }
        }
        atoms
    }

    /// A judgment that lacks its results.
    pub(super) fn pattern(&self, state: &State) -> Pattern {
        let parts = state.parts.iter().map(|&part| self.terms.pattern(part)).collect();
        Pattern { head: Head::Shape(state.shape), parts, span: Span::default() }
    }

    /// Adds the steps by the judgment of one shape.
    fn search(
        &mut self,
        state: &State,
        shape: usize,
        most: usize,
        transitions: &mut Vec<Transition>,
    ) -> Met<Option<Failure>> {
        let (language, mut parts) = (self.language, state.parts.clone());
        self.terms.forget_unknowns();
        while parts.len() < language.signature.shapes[shape].places().count() {
            parts.push(self.terms.unknown(SortSet::EMPTY)?);
        }
        let goal = self.terms.term(Head::Shape(shape), &parts)?;
        let wanted = most - transitions.len();
        let search = Search::run_for(wanted, &language.program, &mut self.terms, goal);
        let is_cut_short = search.found().len() < wanted && !search.is_exhaustive();
        let failure = is_cut_short.then(|| search.failure());
        let found: Vec<_> = search
            .found()
            .iter()
            .map(|&it| (search.answers[it].judgment, spine(&search, it, language)))
            .collect();
        for (judgment, (rules, subjects)) in found {
            self.terms.forget_unknowns();
            let judgment =
                self.terms.renamed_apart(judgment).and_then(|it| self.terms.grounded(it))?;
            let to = self.next_state(
                state,
                shape,
                &self.terms.node(judgment).parts[state.parts.len()..],
            );
            transitions.push(Transition { to, rules, subjects });
        }
        Ok(failure)
    }

    /// `results` are the parts after the arrow of a judgment of this shape.
    fn next_state(&self, state: &State, shape: usize, results: &[Term]) -> State {
        let shapes = &self.terms.signature.shapes;
        let question = self.question(shape);
        let answer = &shapes[shape].marks[shapes[shape].arrow().map_or(0, |arrow| arrow + 1)..];
        let is_a_state = |head| matches!(head, Head::Shape(inner) if have_same_terminals(&shapes[inner].marks, question));
        let ends_alike = question.len() >= answer.len()
            && have_same_terminals(&question[question.len() - answer.len()..], answer);
        let changed = match results {
            // `⟨c, σ⟩ → C`, where a `C` may be a `⟨c, σ⟩`
            &[only] if question.len() > 1 && is_a_state(self.terms.node(only).head) => {
                &self.terms.node(only).parts
            }
            _ if ends_alike && self.has_sorts_of_state(state, results) => results,
            _ => return State { shape, parts: results.into(), is_final: true },
        };
        State {
            parts: [&state.parts[..state.parts.len() - changed.len()], changed].concat(),
            ..*state
        }
    }

    /// Whether a step could be asked for with these as the last parts of the state.
    fn has_sorts_of_state(&self, state: &State, parts: &[Term]) -> bool {
        let fits = |sorts: &[usize]| {
            let mut pairs = parts.iter().rev().zip(sorts[..state.parts.len()].iter().rev());
            pairs.all(|(&part, &sort)| self.terms.node(part).sorts.contains(sort))
        };
        self.terms.signature.owners(Kind::Shape(state.shape)).iter().any(|(_, sorts)| fits(sorts))
    }

    /// What stands before the arrow of a judgment.
    fn question(&self, shape: usize) -> &'a [Mark] {
        let own = &self.language.signature.shapes[shape];
        &own.marks[..own.question_length()]
    }
}

/// The rules and the subjects of an answer, and of each premise above it that is a step too.
fn spine(search: &Search, answer: usize, language: &Language) -> (Vec<&'static str>, Vec<Term>) {
    let judgment = |answer: usize| search.terms.node(search.answers[answer].judgment);
    let is_step = |&answer: &usize| matches!(judgment(answer).head, Head::Shape(shape) if language.notation.step_shapes.contains(&shape));
    let (mut rules, mut subjects, mut next) = (vec![], vec![], Some(answer));
    while let Some(answer) = next
        && let Some(attempt) = &search.answers[answer].attempt
    {
        rules.extend(attempt.clause().rule.map(|rule| rule.name));
        subjects.extend(judgment(answer).parts.iter());
        let plugs =
            attempt.used.iter().filter(|&&(place, _)| attempt.clause().premises[place].is_plug());
        subjects.extend(plugs.map(|&(_, plug)| judgment(plug).parts[1]));
        next = attempt.used.iter().map(|&(_, answer)| answer).find(is_step);
    }
    (rules, subjects)
}

fn have_same_terminals(one: &[Mark], other: &[Mark]) -> bool {
    one.iter().map(|mark| &mark.terminal).eq(other.iter().map(|mark| &mark.terminal))
}

fn at_limit() -> Failure {
    Failure {
        is_certain: false,
        is_general: false,
        premise: None,
        obstacle: Obstacle::StillSearching,
    }
}
