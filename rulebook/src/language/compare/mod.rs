//! Looks for a judgment that only one of two languages derives.

mod questions;

use super::Language;
use super::search::Search;
use super::terms::Terms;
use crate::Fault;
use crate::engine::{Head, Pattern};
use crate::small::{Effort, Picks, Plan, Searched, Trial, search};
use impcore_ast::{FileId, Span};
use impcore_eval::Limits;
use questions::Questions;
use std::hash::{Hash, Hasher};

/// Of the ways to solve one question.
const MOST_ANSWERS: usize = 4;
/// A search's steps are far shorter than a call.
const STEPS_PER_UNIT: usize = 16;
const COST_OF_A_CHARACTER: usize = 16;

/// A judgment whose results are `?`, in the grammar of one side.
pub struct Question {
    text: String,
    pattern: Pattern,
    side: usize,
}

impl Hash for Question {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.text.hash(hasher);
    }
}

impl Language {
    /// Whatever either derives for a question is put to the other. It fails with the judgment, and the one that derives it.
    pub fn compare(
        languages: [&Language; 2],
        limits: &Limits,
        plan: Plan,
    ) -> Searched<Option<Question>, (String, usize)> {
        let premises = || {
            languages
                .iter()
                .flat_map(|language| &language.program.rules)
                .flat_map(|rule| rule.patterns())
        };
        let constant = |part: &Pattern| {
            if let Head::Integer(integer) = part.head { integer.try_into().ok() } else { None }
        };
        let constants: Vec<i32> =
            premises().flat_map(Pattern::descendants).filter_map(constant).collect();
        let questions = [0, 1].map(|side| {
            let Language { signature, program, .. } = languages[side];
            Questions::new(signature, &program.rules, &languages[1 - side].rules(), &constants)
        });
        let make = |picks: &mut Picks| {
            let side = picks.below(2);
            let pattern = questions[side].question(picks)?;
            Some(Question { text: languages[side].signature.text(&pattern), pattern, side })
        };
        let is_one_grammar = languages[0].listing() == languages[1].listing();
        search(plan, vec![], make, |question, effort| {
            let (Some(question), mut is_settled) = (question, true) else { return Trial::Void };
            let answers = [0, 1].map(|side| match is_one_grammar || side == question.side {
                true => languages[side].answers(&question.pattern, limits, effort),
                false => languages[side].answers_to_text(&question.text, limits, effort),
            });
            let mut ask =
                |side: usize, text: &str| languages[side].answers_to_text(text, limits, effort);
            for side in 0..2 {
                is_settled &= answers[side].is_some();
                let theirs = answers[1 - side].as_deref().unwrap_or_default();
                for judgment in
                    answers[side].iter().flatten().filter(|judgment| !theirs.contains(judgment))
                {
                    match ask(1 - side, judgment) {
                        Some(none)
                            if none.is_empty()
                                && ask(side, judgment).is_some_and(|own| !own.is_empty()) =>
                        {
                            return Trial::Fails((judgment.clone(), side));
                        }
                        other => is_settled &= other.is_some_and(|found| !found.is_empty()),
                    }
                }
            }
            if is_settled { Trial::Holds } else { Trial::CutShort }
        })
    }

    fn answers_to_text(
        &self,
        text: &str,
        limits: &Limits,
        effort: &mut Effort,
    ) -> Option<Vec<String>> {
        effort.spend(COST_OF_A_CHARACTER * text.len());
        match self.syntax().read_alone(
            text,
            Span::new(FileId::default(), 0, text.len()),
            self.grammar.judgment,
        ) {
            Ok(question) => self.answers(&question, limits, effort),
            Err(mistake) => matches!(mistake.fault, Fault::Unexpected { .. }).then(Vec::new),
        }
    }

    /// The first few. `None` if there is none, and yet there might be.
    fn answers(
        &self,
        question: &Pattern,
        limits: &Limits,
        effort: &mut Effort,
    ) -> Option<Vec<String>> {
        let mut terms = Terms::new(&self.signature, limits);
        let goal = self.evaluate(question, &mut terms).ok()?;
        let search = Search::run_for(MOST_ANSWERS, &self.program, &mut terms, goal);
        let found: Vec<_> = search.tables[0]
            .answers
            .iter()
            .map(|&answer| search.answers[answer].judgment)
            .collect();
        let is_ground = !found.is_empty() || !terms.budget.is_incomplete;
        effort.spend(terms.budget.spent / STEPS_PER_UNIT);
        terms.budget.lift();
        let mut written = |judgment| {
            let whole =
                terms.renamed_apart(judgment).and_then(|judgment| terms.grounded(judgment)).ok()?;
            Some(terms.text(whole))
        };
        found.into_iter().map(&mut written).collect::<Option<_>>().filter(|_| is_ground)
    }
}
