//! Checks a derivation in a language of the user's own, each node by applying its rule to the premises under it.

use super::outline::{Line, Outline};
use super::search::Search;
use super::terms::{Term, Terms};
use super::unknowns::Numbering;
use super::{Goal, Language};
use crate::engine::{Head, Inference, Pattern};
use crate::{Fault, Mistake};
use impcore_ast::{FileId, Ident, Name, Span, notation::By};
use impcore_eval::Limits;
use rustc_hash::FxHashSet;

/// The derivations hold only if there is no mistake.
pub struct Verdict {
    pub mistakes: Vec<Mistake>,
    pub nodes: Vec<Checked>,
    /// Under a goal, from 0 to 1.
    pub mark: f64,
    pub conclusion: Option<Span>,
}

pub struct Checked {
    pub span: Span,
    pub depth: usize,
    pub by: Option<By>,
    pub is_claim: bool,
    /// `None` if it was not checked.
    pub is_right: Option<bool>,
}

pub(super) struct Checker<'a> {
    pub language: &'a Language,
    pub terms: Terms<'a>,
    pub lines: &'a [Line],
    pub judgments: Vec<Option<Term>>,
    /// The one thing that is wrong with each line.
    pub mistakes: Vec<Option<Mistake>>,
    /// The lines that could not be checked, because of a premise that is reported.
    unchecked: FxHashSet<usize>,
}

impl Language {
    pub fn verify(
        &self,
        text: &str,
        file: FileId,
        goal: Option<&Goal>,
        limits: &Limits,
    ) -> Verdict {
        let Outline { lines, definitions, mut mistakes } =
            self.outline(text, file, Goal::names(goal));
        let mut checker = Checker {
            language: self,
            terms: Terms::new(&self.sorts, limits),
            lines: &lines,
            judgments: vec![],
            mistakes: vec![],
            unchecked: FxHashSet::default(),
        };
        let in_force = |line: &Line| -> Vec<(Name, &Pattern)> {
            let own =
                definitions.iter().filter(|(.., root)| root.is_none_or(|root| root == line.root));
            own.map(|(name, meaning, _)| (*name, meaning))
                .chain(goal.into_iter().flat_map(Goal::definitions))
                .collect()
        };
        for line in &lines {
            let judgment = line
                .judgment
                .as_ref()
                .map(|pattern| checker.terms.written(pattern, &in_force(line)))
                .transpose();
            checker.judgments.push(judgment.as_ref().ok().copied().flatten());
            checker.mistakes.push(judgment.err());
        }
        for (index, line) in lines.iter().enumerate().rev() {
            if let Some(judgment) = checker.judgments[index] {
                let checked = checker.node(index, judgment, goal.is_some());
                checker.mistakes[index] =
                    checked.and_then(|()| checker.conditions(line, &in_force(line))).err();
            }
        }
        let is_right =
            |index: usize| checker.judgments[index].is_some() && checker.mistakes[index].is_none();
        let nodes: Vec<Checked> = lines
            .iter()
            .enumerate()
            .map(|(index, line)| Checked {
                span: line.span,
                depth: line.depth,
                by: line.by,
                is_claim: line.by.is_none(),
                is_right: Some(is_right(index))
                    .filter(|&is_right| !is_right || !checker.unchecked.contains(&index)),
            })
            .collect();
        mistakes.extend(checker.mistakes.iter_mut().filter_map(Option::take));
        let mut verdict =
            Verdict { mistakes, mark: 0.0, conclusion: nodes.first().map(|root| root.span), nodes };
        goal.into_iter().for_each(|goal| checker.mark(goal, &definitions, &mut verdict));
        verdict.mistakes.sort_by_key(|mistake| mistake.span);
        verdict.mistakes.dedup_by_key(|mistake| mistake.span);
        verdict
    }
}

impl<'a> Checker<'a> {
    fn node(&mut self, index: usize, judgment: Term, is_answer: bool) -> Result<(), Mistake> {
        let line = &self.lines[index];
        let fail = |fault, span| Err(Mistake::new(fault, span));
        let is_open = !self.terms.node(judgment).is_known;
        match line.by {
            Some(By::Rule(name)) => self.inference(index, judgment, name)?,
            None if !line.premises.is_empty() => return fail(Fault::NoRuleNamed, line.span),
            None | Some(By::Hole(_)) => {
                let mut search = Search::run(&self.language.rules, &mut self.terms, judgment);
                match (search.answer().is_none().then(|| search.failure()), line.by) {
                    (Some(failure), by) if failure.is_certain || by.is_none() => {
                        return fail(Fault::Underivable(Box::new(failure)), line.span);
                    }
                    (_, Some(By::Hole(span))) => return fail(Fault::Unfinished, span),
                    _ if is_answer => return fail(Fault::Claim, line.span),
                    _ => {}
                }
            }
        }
        if is_open { fail(Fault::Unfinished, line.span) } else { Ok(()) }
    }

    fn inference(&mut self, index: usize, judgment: Term, name: Ident) -> Result<(), Mistake> {
        let (all, line) = (&self.language.rules[..], &self.lines[index]);
        let premises: Option<Vec<Term>> =
            line.premises.iter().map(|&premise| self.judgments[premise]).collect();
        let Some(rule) = self.language.rule_named(&name.name.text()).map(|rule| &all[rule..=rule])
        else {
            let fitting = premises.and_then(|premises| self.rule_that_gives(judgment, &premises));
            return Err(Mistake::new(
                Fault::UnknownRule { fitting, known: self.language.rules() },
                name.span,
            ));
        };
        let Some(premises) = premises else {
            self.unchecked.insert(index);
            return Ok(());
        };
        let (printed, mut search) =
            (rule[0].printed, Search::check(rule, &mut self.terms, judgment, &premises));
        let halted = search.tables[0].furthest.clone();
        let attempt = search.answer().and_then(|answer| answer.attempt.clone());
        let used = attempt
            .as_ref()
            .or(halted.as_ref().map(|halted| &halted.attempt))
            .map_or(&[][..], |attempt| &attempt.used);
        let unused: Vec<usize> = (0..premises.len())
            .filter(|place| used.iter().all(|(_, used)| used != place))
            .map(|place| line.premises[place])
            .collect();
        if attempt.is_some() {
            return unused.first().map_or(Ok(()), |&extra| {
                Err(Mistake::new(Fault::ExtraPremise(printed), self.lines[extra].span))
            });
        } else if search.terms.is_incomplete {
            return Err(Mistake::new(Fault::Underivable(Box::new(search.failure())), line.span));
        }
        let unmet = halted.as_ref().map(|halted| {
            (search.unmet(halted).2, rule[0].premises[halted.premise].pattern.is_condition())
        });
        // A slip in a premise is not this node's too, if the node is right once that is mended.
        let is_slip = |premise: usize| {
            self.mistakes[premise].as_ref().is_some_and(|mistake| mistake.fault.may_be_false())
        };
        let (slips, is_about_a_slip) = (
            line.premises.iter().map(|&premise| is_slip(premise)).collect::<Vec<_>>(),
            unused.first().is_some_and(|&other| is_slip(other)),
        );
        let mend = |(&premise, &is_slip): (&Term, &bool)| {
            is_slip.then(|| self.true_judgment(premise)).flatten().unwrap_or(premise)
        };
        let mended: Vec<Term> = premises.iter().zip(&slips).map(mend).collect();
        if mended != premises
            && Search::check(rule, &mut self.terms, judgment, &mended).answer().is_some()
        {
            return Ok(());
        } else if is_about_a_slip && self.result_by(rule, judgment, &premises).is_none() {
            self.unchecked.insert(index);
            return Ok(());
        }
        Err(
            match (
                self.rule_that_gives(judgment, &premises),
                self.result_by(rule, judgment, &premises),
                unmet,
            ) {
                (Some(other), ..) => {
                    Mistake::new(Fault::OtherRule { rule: printed, other }, name.span)
                }
                (_, Some(right), _) => Mistake::new(
                    Fault::WrongResult { rule: printed, right: self.terms.text(right) },
                    self.differing(line, judgment, right),
                ),
                (.., None) => Mistake::new(Fault::DoesNotFit(printed), name.span),
                (.., Some((condition, true))) => {
                    Mistake::new(Fault::FalseCondition { rule: printed, condition }, name.span)
                }
                (.., Some((needed, false))) => {
                    let span = unused.first().map_or(line.span, |&other| self.lines[other].span);
                    Mistake::new(
                        Fault::MissingPremise {
                            rule: printed,
                            needed,
                            has_other: !unused.is_empty(),
                        },
                        span,
                    )
                }
            },
        )
    }

    fn conditions(&mut self, line: &Line, definitions: &[(Name, &Pattern)]) -> Result<(), Mistake> {
        for condition in &line.conditions {
            if !self.terms.is_true(condition, definitions)? {
                let is_general = condition.descendants().any(|part| {
                    matches!(part.head, Head::Defined(..))
                        && self
                            .terms
                            .written(part, definitions)
                            .is_ok_and(|map| self.terms.node(map).is_general)
                });
                return Err(Mistake::new(Fault::Untrue { is_general }, condition.span));
            }
        }
        Ok(())
    }

    /// With the result that a search finds in place of its own.
    fn true_judgment(&mut self, judgment: Term) -> Option<Term> {
        let question = self.terms.question(judgment)?;
        Some(Search::run(&self.language.rules, &mut self.terms, question).answer()?.judgment)
    }

    fn rule_that_gives(&mut self, judgment: Term, premises: &[Term]) -> Option<&'static str> {
        let search = Search::check(&self.language.rules, &mut self.terms, judgment, premises);
        let attempt = search
            .answer()?
            .attempt
            .as_ref()
            .filter(|attempt| attempt.used.len() == premises.len())?;
        Some(self.language.rules[attempt.rule].printed.name)
    }

    /// What the rule concludes from these premises, if the judgment's own result is left out.
    fn result_by(
        &mut self,
        rule: &'a [Inference],
        judgment: Term,
        premises: &[Term],
    ) -> Option<Term> {
        let question = self.terms.question(judgment)?;
        Some(Search::check(rule, &mut self.terms, question, premises).answer()?.judgment)
    }

    /// The smallest part of a line that holds all that differs from what is right.
    fn differing(&self, line: &Line, mut written: Term, mut right: Term) -> Span {
        let Some(mut pattern) = line.judgment.as_ref() else { return line.span };
        while let [own, other] = [written, right].map(|term| self.terms.node(term))
            && matches!(pattern.head, Head::Shape(_))
            && own.head == other.head
            && let [place] = (0..own.parts.len())
                .filter(|&place| own.parts[place] != other.parts[place])
                .collect::<Vec<_>>()[..]
        {
            (pattern, written, right) =
                (&pattern.parts[place], own.parts[place], other.parts[place]);
        }
        pattern.span
    }
}

impl Terms<'_> {
    /// A judgment with `?` for its result.
    pub(super) fn question(&mut self, judgment: Term) -> Option<Term> {
        self.meanings.clear();
        let judgment = self.adopted(judgment).ok()?;
        let (head, mut parts) = (self.node(judgment).head, self.node(judgment).parts.to_vec());
        let Head::Shape(shape) = head else { return None };
        for part in &mut parts[self.sorts.shapes[shape].inputs()..] {
            *part = self.unknown(0).ok()?;
        }
        let question = self.term(head, &parts).ok()?;
        self.settled(question, &mut Numbering::default()).ok()
    }
}
