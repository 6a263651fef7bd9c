//! For a language whose rules are an evaluator: checks a node by running the very rule that runs programs.
//!
//! Asked about `(+ 1 2)`, the rule asks for a premise about `1`. It gets the one that is written under the node,
//! provided that is the premise that it asked for. Then it asks about `2`, and gives its own answer.

use crate::{Cause, Fault, Inferred, Language, Premise, Step, TrueNode, Wrong};
use impcore_ast::{Span, stack::deeper};
use impcore_derivation::Rule;
use std::collections::VecDeque;

/// How far from its place a premise may stand.
const MOST_SEARCHED: usize = 200;

pub trait Evaluator: Language {
    /// Applies whichever rule applies, taking its premises as written.
    fn apply(
        &mut self,
        question: &Self::Question,
        premises: &mut Premises<Self>,
    ) -> Result<Self::Answer, Cause<Self::Error>>;

    fn same_subject(written: &Self::Question, needed: &Self::Question) -> bool;

    /// The smallest part of the written subject that holds all the difference, and what belongs there.
    fn differing_part(written: &Self::Question, needed: &Self::Question) -> (Span, String);

    fn value_text(&self, answer: &Self::Answer) -> Option<String>;
}

/// What a rule asks for, one premise at a time, and what it says on the way.
pub struct Premises<'a, L: Language> {
    /// The node's own answer, which says how a coin fell or what was read.
    pub claimed_answer: Option<&'a L::Answer>,
    pub claimed_rule: &'a str,
    pub rule: Option<&'static Rule>,
    pub conditions: Vec<String>,
    written: &'a [Premise<'a, L>],
    remaining: VecDeque<usize>,
    /// Each premise taken, with what it should have asked.
    taken: Vec<(usize, L::Question)>,
    refusal: Option<Refusal<L>>,
}

/// Why a premise was not handed over.
enum Refusal<L: Language> {
    /// None that is left is about this.
    Missing(L::Question),
    /// Its answer is `?`.
    Unfinished,
}

pub fn infer<L: Evaluator>(language: &mut L, step: &Step<L>) -> Inferred<L> {
    infer_from(language, step, Premises::of(step)).or_else(|wrong| {
        if !language.has_choice() {
            return Err(wrong);
        }
        // Only a choice lets two premises ask the same and differ, so that their order matters.
        let mut reversed = Premises::of(step);
        reversed.remaining.make_contiguous().reverse();
        infer_from(language, step, reversed).map_err(|_| wrong)
    })
}

/// Whether a step's rule has a side condition in these words.
pub fn says<L: Evaluator>(language: &mut L, step: &Step<L>, words: &str) -> bool {
    let mut premises = Premises::of(step);
    // The rule is applied only to hear it.
    let _ = language.apply(step.question, &mut premises);
    let value = |(place, _): &(usize, _)| language.value_text(step.premises[*place].answer?);
    let values: Vec<String> = premises.taken.iter().map_while(value).collect();
    let filled = |text: &str| {
        let pairs = ["v₁", "v₂"].iter().zip(&values);
        pairs.fold(text.to_string(), |text, (name, value)| text.replace(name, value))
    };
    let printed = step.rule.or(premises.rule).into_iter().flat_map(|rule| rule.premises);
    let printed = printed.flat_map(|text| [text.to_string(), filled(text)]);
    let mut said = premises.conditions.into_iter().chain(printed);
    said.any(|said| said.split_whitespace().eq(words.split_whitespace()))
}

pub fn true_derivation<L: Evaluator>(
    language: &mut L,
    question: &L::Question,
    most_nodes: usize,
) -> Result<Option<Vec<TrueNode<L>>>, Cause<L::Error>> {
    let mut nodes = vec![];
    let is_whole = derive(language, question, &mut nodes, &mut { most_nodes })?;
    Ok(is_whole.then_some(nodes))
}

/// Applies the rule again and again, each time with the premise that it last asked for. False if there is no more `room`.
fn derive<L: Evaluator>(
    language: &mut L,
    question: &L::Question,
    nodes: &mut Vec<TrueNode<L>>,
    room: &mut usize,
) -> Result<bool, Cause<L::Error>> {
    let Some(less) = room.checked_sub(1) else { return Ok(false) };
    *room = less;
    let mut own: Vec<usize> = vec![];
    loop {
        let premise = |&index: &usize| Premise {
            question: &nodes[index].question,
            answer: Some(&nodes[index].answer),
            span: Span::default(),
        };
        let found: Vec<Premise<L>> = own.iter().map(premise).collect();
        let mut premises = Premises::new(&found);
        let outcome = language.apply(question, &mut premises);
        if let Some(Refusal::Missing(needed)) = premises.refusal {
            if !deeper(|| derive(language, &needed, nodes, room))? {
                return Ok(false);
            }
            own.push(nodes.len() - 1);
            continue;
        }
        let (answer, Some(rule)) = (outcome?, premises.rule) else { return Ok(false) };
        nodes.push(TrueNode { question: question.clone(), answer, rule, premises: own });
        return Ok(true);
    }
}

fn infer_from<L: Evaluator>(
    language: &mut L,
    step: &Step<L>,
    mut premises: Premises<L>,
) -> Inferred<L> {
    let outcome = language.apply(step.question, &mut premises);
    let rule = premises.rule;
    match first_fault(language, step, premises, outcome) {
        Some(wrong) => Err(Box::new(Wrong { rule, ..*wrong })),
        None => Ok(rule),
    }
}

fn first_fault<L: Evaluator>(
    language: &L,
    step: &Step<L>,
    mut premises: Premises<L>,
    outcome: Result<L::Answer, Cause<L::Error>>,
) -> Option<Box<Wrong<L>>> {
    for (place, needed) in std::mem::take(&mut premises.taken) {
        let written = step.premises[place].question;
        if let Some(difference) = language.compare_environments(written, &needed) {
            let mut wrong = Wrong::differing(difference, Fault::NotThreaded, language.facts());
            wrong.premise = Some((place, needed));
            return Some(wrong);
        }
    }
    if let Some((named, applies)) = step.rule.zip(premises.rule)
        && named.name != applies.name
    {
        let fault = Fault::FalseCondition { applies, conditions: premises.conditions };
        return Some(Box::new(Wrong { answer: outcome.ok(), ..*Wrong::at(fault, step.rule_span) }));
    }
    let right = match (premises.refusal.take(), outcome) {
        (Some(Refusal::Unfinished), _) => return None,
        (Some(Refusal::Missing(needed)), _) => {
            return Some(premises.lacking(language, needed, step.span));
        }
        (None, Err(Cause::Chance)) => return Some(Wrong::at(Fault::Hole, step.span)),
        (None, Err(cause)) => {
            return Some(Wrong::at(Fault::NoAnswer(cause), language.subject(step.question).1));
        }
        // Every rule names itself. If a new one forgets to, no name can be accepted for it.
        (None, Ok(_)) if premises.rule.is_none() => {
            let fault = Fault::UnknownRule { fitting: None, known: vec![] };
            return Some(Wrong::at(fault, step.rule_span));
        }
        (None, Ok(right)) => right,
    };
    if let Some(&extra) = premises.remaining.front() {
        return Some(Wrong::at(Fault::ExtraPremise, step.premises[extra].span));
    }
    Wrong::of_answer(language, (step.answer, step.span), right, Fault::WrongConclusion)
}

impl<'a, L: Evaluator> Premises<'a, L> {
    /// The answer to a premise about the right subject, and if possible one that `is_threaded`.
    /// The environments are checked afterwards.
    pub fn take(
        &mut self,
        needed: L::Question,
        is_threaded: impl Fn(&L::Question, &L::Question) -> bool,
    ) -> Option<L::Answer> {
        let question = |turn: usize| self.written[self.remaining[turn]].question;
        let searched = 0..self.remaining.len().min(MOST_SEARCHED);
        let mut about_it =
            searched.filter(|&turn| L::same_subject(question(turn), &needed)).peekable();
        let first = about_it.peek().copied();
        let Some(turn) = about_it.find(|&turn| is_threaded(question(turn), &needed)).or(first)
        else {
            self.refusal = Some(Refusal::Missing(needed));
            return None;
        };
        let place = self.remaining.remove(turn)?;
        self.taken.push((place, needed));
        let answer = self.written[place].answer;
        self.refusal = answer.is_none().then_some(Refusal::Unfinished);
        answer.cloned()
    }

    fn new(written: &'a [Premise<'a, L>]) -> Self {
        Premises {
            claimed_answer: None,
            claimed_rule: "",
            rule: None,
            conditions: vec![],
            written,
            remaining: (0..written.len()).collect(),
            taken: vec![],
            refusal: None,
        }
    }

    fn of(step: &'a Step<'a, L>) -> Self {
        let claimed_rule = step.rule.map_or("", |rule| rule.name);
        Premises { claimed_answer: step.answer, claimed_rule, ..Premises::new(&step.premises) }
    }

    /// What is wrong where no premise is about `needed`. One that differs only in a part was likeliest meant.
    fn lacking(&self, language: &L, needed: L::Question, node: Span) -> Box<Wrong<L>> {
        let text = language.subject(&needed).0;
        let compared = |&place: &usize| {
            let question = self.written[place].question;
            (place, language.subject(question).1, L::differing_part(question, &needed))
        };
        let strays = self.remaining.iter().take(MOST_SEARCHED).map(compared);
        let Some((place, whole, (part, right))) =
            strays.min_by_key(|(_, whole, (part, _))| whole == part)
        else {
            return Wrong::at(Fault::MissingPremise { needed: text }, node);
        };
        let fault = match whole == part {
            true => Fault::OtherPremise { needed: text },
            false => Fault::OtherPart { needed: text, right },
        };
        Box::new(Wrong { premise: Some((place, needed)), ..*Wrong::at(fault, part) })
    }
}

/// Goes down two trees for as long as they differ in just one child. `alike` tells if two nodes differ only below.
pub fn narrowed<'a, T: PartialEq>(
    mut pair: [&'a T; 2],
    children: impl Fn(&'a T) -> Vec<&'a T>,
    alike: impl Fn(&T, &T) -> bool,
) -> [&'a T; 2] {
    // Each level compares all that is below it.
    const MOST_LEVELS: usize = 100;
    for _ in 0..MOST_LEVELS {
        let [left, right] = pair.map(&children);
        let differing: Vec<_> =
            left.iter().zip(&right).filter(|(left, right)| left != right).collect();
        match differing[..] {
            [(&one, &other)] if left.len() == right.len() && alike(pair[0], pair[1]) => {
                pair = [one, other]
            }
            _ => break,
        }
    }
    pair
}
