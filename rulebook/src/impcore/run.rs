//! Evaluates one expression of a form that a file has changed: finds its rules, and goes round if the last premise loops.

use super::candidate::Candidate;
use super::family::Family;
use super::forms::{APPLY, BEGIN, EXP, IF, SET, VAL, VAR};
use super::order::Ordered;
use super::race::Conclusion;
use super::things::Thing;
use super::{Changes, Group};
use crate::engine::Domain;
use impcore_ast::impcore::{Def, DefKind, Exp, UserFunction};
use impcore_ast::{Extension, Name};
use impcore_eval::Stop;
use impcore_eval::impcore::amendments::{Controls, Side};
use impcore_eval::impcore::{Error, Function, Functions, Primitive, Problem, Value};

pub(super) type Outcome<T = Value> = Result<T, Box<Error>>;

/// What it costs to apply a rule, to try another, or to go to a premise that is no part of the conclusion.
/// Each takes far longer than a round of `while`, and the limit on steps should come as soon.
pub(super) const STEPS: i64 = 4;
/// In all the expressions that unfinished rules have put together.
const MOST_NODES: usize = 1_000_000;

pub(super) struct Run<'r, 'e> {
    pub changes: &'r Changes,
    pub machine: &'r mut dyn Controls,
    pub functions: &'e Functions,
    /// The expression of the program that all this is for.
    pub origin: &'e Exp,
    /// That of the premise last evaluated.
    pub last_value: Option<Value>,
    pub is_recording: bool,
    /// The function that a side condition last took apart.
    pub function: Option<&'e UserFunction>,
}

impl<'r, 'e> Run<'r, 'e> {
    pub(super) fn new(
        changes: &'r Changes,
        machine: &'r mut dyn Controls,
        functions: &'e Functions,
        origin: &'e Exp,
    ) -> Self {
        Run {
            changes,
            machine,
            functions,
            origin,
            last_value: None,
            is_recording: false,
            function: None,
        }
    }

    #[inline]
    pub(super) fn expression(mut self) -> Option<Outcome> {
        let Some((shape, _)) = self.changes.forms.shape_of(self.origin) else {
            return Some(Err(self
                .machine
                .stuck(Problem::misshapen(self.origin, &self.changes.forms.added)?, self.origin)));
        };
        self.changes.groups[shape].is_changed.then_some(())?;
        let claimed = self.machine.claimed_rule();
        match self.apply(&Thing::Exp(self.origin), claimed.as_deref()) {
            Ok(Conclusion::ByHand) => None,
            conclusion => Some(conclusion.and_then(|conclusion| self.finish(conclusion))),
        }
    }

    /// A `val` echoes what its name is bound to, and an expression its value.
    pub(super) fn definition(mut self, def: &Def) -> Option<Outcome> {
        let (shape, name) = match def.kind {
            DefKind::Val(x, _) => (VAL, Some(x.name)),
            DefKind::Exp(_) => (EXP, None),
            DefKind::Define(_)
            | DefKind::Use(_)
            | DefKind::Test(_)
            | DefKind::Quit
            | DefKind::Broken(_) => return None,
        };
        self.changes.groups[shape].is_changed.then_some(())?;
        let (parts, claimed) = (
            name.map(Thing::Name).into_iter().chain([Thing::Exp(self.origin)]),
            self.machine.claimed_rule(),
        );
        let applied = self
            .built(shape, parts.collect())
            .and_then(|subject| self.apply(&subject, claimed.as_deref()));
        let bound = |name| self.machine.get(Side::Globals, name);
        Some(applied.map(|_| {
            name.and_then(bound)
                .or(self.last_value)
                .or_else(|| bound(Name::new("it")))
                .unwrap_or(Value::Int(0))
        }))
    }

    /// Follows last premises for as long as they are about what a rule has put together, in constant space.
    pub(super) fn finish(&mut self, mut conclusion: Conclusion<'e>) -> Outcome {
        let mut known_value = None;
        loop {
            let (subject, value, is_round) = match conclusion {
                Conclusion::Value(value) => return Ok(known_value.unwrap_or(value)),
                Conclusion::ByHand => return self.machine.by_hand(self.origin),
                Conclusion::Tail { subject, value, is_round } => (subject, value, is_round),
            };
            known_value = known_value.or(value);
            if self.machine.is_recording() || self.machine.claimed_rule().is_some() {
                return self.premise(&subject, true).map(|value| known_value.unwrap_or(value));
            }
            let rest = || subject.tree(&self.changes.forms, self.origin.span);
            conclusion = match is_round.then(|| self.machine.repeat(self.origin, &rest)).flatten() {
                Some(outcome) => Conclusion::Value(outcome?),
                None => self.go_on(&subject)?,
            };
        }
    }

    /// A premise, about a part of the program or about what a rule has put together.
    pub(super) fn premise(&mut self, subject: &Thing<'e>, is_round: bool) -> Outcome {
        match subject {
            Thing::Exp(exp)
                if let Some(function) =
                    self.function.filter(|function| std::ptr::eq(&function.body, *exp)) =>
            {
                self.machine.body(function, self.origin)
            }
            Thing::Exp(exp) if !is_round => self.machine.premise(exp),
            Thing::Exp(exp) => self.machine.nested_premise(exp, self.origin),
            Thing::Built(_)
            | Thing::Value(_)
            | Thing::Name(_)
            | Thing::Environment(_)
            | Thing::Functions
            | Thing::Function(_) => {
                self.with_tree(subject, |run, tree| run.machine.nested_premise(tree, run.origin))
            }
        }
    }

    pub(super) fn by_hand(&mut self, subject: &Thing<'e>) -> Outcome {
        if let Thing::Exp(exp) = subject {
            return self.machine.by_hand(exp);
        }
        self.with_tree(subject, |run, tree| run.machine.by_hand(tree))
    }

    /// Applies one of the rules for a subject's form, or only the one that is `claimed` if that is among them.
    #[inline]
    pub(super) fn apply(
        &mut self,
        subject: &Thing<'e>,
        claimed: Option<&str>,
    ) -> Outcome<Conclusion<'e>> {
        let Some((shape, count)) = self.shape_of(subject) else { return Ok(Conclusion::ByHand) };
        self.is_recording = self.machine.is_recording();
        let Group { own, families, built_in, spelt_out, gone, .. } = &self.changes.groups[shape];
        let mut members = vec![];
        for family in families {
            members.extend(self.members(family, count)?);
        }
        let own = || own.iter().chain(members.iter().copied());
        let in_prose = self.rule_in_prose(subject, shape, count);
        let built_in = if in_prose.is_some() { &[] } else { &built_in[..] };
        let is_kept = in_prose
            .is_some_and(|name| self.changes.gone.iter().all(|(rule, _)| rule.name != name));
        if let Some(name) = claimed {
            let named = own().chain(built_in).filter(|rule| rule.inference.printed.is_called(name));
            let mut only =
                named.map(|rule| self.start(rule, subject)).collect::<Outcome<Vec<_>>>()?;
            let mut listed = families.iter().map(|family| family.example.inference.printed);
            if !only.is_empty() || listed.any(|rule| rule.is_called(name)) {
                return self
                    .race(&mut only, true)?
                    .ok_or_else(|| self.no_rule(subject, &only, None, true));
            } else if is_kept && self.changes.in_force.iter().any(|rule| rule.is_called(name)) {
                return Ok(Conclusion::ByHand);
            }
        }
        let mut candidates = Vec::with_capacity(own().count() + built_in.len());
        for rule in own() {
            candidates.push(self.start(rule, subject)?);
        }
        // Most calls are none of the file's business, and the code has better errors for them.
        if (is_kept || shape == APPLY && in_prose.is_none())
            && !candidates.iter().any(Candidate::is_live)
        {
            let mut removed = gone
                .iter()
                .filter(|_| !is_kept)
                .map(|rule| self.start(rule, subject).map(|one| one.is_live()));
            if removed.find(|is_live| !matches!(is_live, Ok(false))).transpose()?.is_none() {
                return Ok(Conclusion::ByHand);
            }
        }
        let is_it =
            |family: &&Family| is_kept && in_prose == Some(family.example.inference.printed.name);
        let spelt_out =
            spelt_out.as_ref().filter(is_it).map(|it| self.members(it, count)).transpose()?;
        let spelt_out = spelt_out.and_then(<[Ordered]>::first);
        self.machine.spend(STEPS, self.origin)?;
        for rule in built_in.iter().chain(spelt_out) {
            candidates.push(self.start(rule, subject)?);
        }
        let conclusion = if is_kept && spelt_out.is_none() {
            self.branch(&mut candidates, Some(subject), true)
        } else {
            self.race(&mut candidates, true)
        };
        conclusion?.ok_or_else(|| self.no_rule(subject, &candidates, in_prose, false))
    }

    /// The value that the rule of this name gives, if it applies.
    pub(super) fn by_rule(&mut self, subject: &Thing<'e>, name: &str) -> Option<Value> {
        let (shape, count) = self.shape_of(subject)?;
        let group = &self.changes.groups[shape];
        let built_in =
            group.built_in.iter().filter(|_| self.rule_in_prose(subject, shape, count).is_none());
        if !group.examples().chain(built_in).any(|rule| rule.inference.printed.name == name) {
            return (self.rule_in_prose(subject, shape, count)? == name)
                .then(|| self.by_hand(subject).ok())?;
        }
        match self.apply(subject, Some(name)).ok()? {
            Conclusion::ByHand => None,
            conclusion @ (Conclusion::Value(_) | Conclusion::Tail { .. }) => {
                self.finish(conclusion).ok()
            }
        }
    }

    fn members(&mut self, family: &'r Family, count: usize) -> Outcome<&'r [Ordered]> {
        family.members(count, &self.changes.forms, || {
            self.machine.spend(family.cost(count), self.origin)
        })
    }

    /// The last premise of a rule, under a judge that keeps no tree.
    fn go_on(&mut self, subject: &Thing<'e>) -> Outcome<Conclusion<'e>> {
        let Thing::Built(built) = subject else {
            return self.premise(subject, false).map(Conclusion::Value);
        };
        let is_changed = self.changes.groups[built.shape].is_changed;
        if let (BEGIN, false, [before @ .., last]) = (built.shape, is_changed, &built.parts[..]) {
            before.iter().try_for_each(|part| self.premise(part, false).map(drop))?;
            return Ok(Conclusion::Tail { subject: last.clone(), value: None, is_round: false });
        }
        match if is_changed || built.shape == IF {
            self.apply(subject, None)?
        } else {
            Conclusion::ByHand
        } {
            Conclusion::ByHand => self.by_hand(subject).map(Conclusion::Value),
            conclusion @ (Conclusion::Value(_) | Conclusion::Tail { .. }) => Ok(conclusion),
        }
    }

    fn with_tree(
        &mut self,
        subject: &Thing,
        work: impl FnOnce(&mut Self, &Exp) -> Outcome,
    ) -> Outcome {
        let (nodes, mut pending, mut size) = (&self.changes.built_nodes, vec![subject], 0);
        while let Some(thing) = pending.pop() {
            size += if let Thing::Exp(exp) = thing { exp.descendants().count() } else { 1 };
            pending.extend(if let Thing::Built(built) = thing { &built.parts[..] } else { &[] });
            if nodes.get() + size > MOST_NODES {
                return Err(self.machine.stuck(Problem::Stopped(Stop::Construction), self.origin));
            }
        }
        self.machine.spend(size as i64, self.origin)?;
        nodes.set(nodes.get() + size);
        let outcome = work(self, &self.tree(subject));
        nodes.set(nodes.get() - size);
        outcome
    }

    /// The name of the built-in rule for a subject, if that is one that cannot be run from its text.
    #[inline]
    fn rule_in_prose(
        &self,
        subject: &Thing<'e>,
        shape: usize,
        count: usize,
    ) -> Option<&'static str> {
        let has = |extension| self.changes.dialect.has(extension);
        let name = || if let Thing::Name(name) = self.part(subject, 0) { Some(name) } else { None };
        match shape {
            BEGIN => (count > 0).then_some("Begin"),
            VAR | SET if has(Extension::ByReference) => {
                matches!(self.machine.get(Side::Formals, name()?)?, Value::Reference(_))
                    .then_some(if shape == VAR { "ReferenceVar" } else { "ReferenceAssign" })
            }
            APPLY => match self.functions.get(name()?)? {
                Function::User(_) if has(Extension::ByReference) => Some("ApplyByReference"),
                Function::User(function) if !function.locals.is_empty() => Some("ApplyLocals"),
                Function::User(_) => Some(if has(Extension::RightToLeft) {
                    "ApplyUserRightToLeft"
                } else {
                    "ApplyUser"
                }),
                Function::Primitive(_) if has(Extension::RightToLeft) && count > 2 => {
                    Some("ApplyPrimitiveRightToLeft")
                }
                Function::Primitive(Primitive::Trunc) => Some("ApplyTrunc"),
                Function::Primitive(primitive) => {
                    (*primitive == Primitive::Round).then_some("ApplyRound")
                }
            },
            _ => None,
        }
    }
}
