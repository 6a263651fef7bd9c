//! Rules that are being applied, in words: a side condition for a derivation, and why no rule applies.

use super::candidate::{Candidate, State};
use super::forms::{EXP, SET};
use super::order::is_environment;
use super::run::Run;
use super::things::Thing;
use crate::engine::{Head, Pattern, Writer};
use impcore_ast::impcore::{Exp, ExpKind};
use impcore_ast::text::shortened;
use impcore_eval::impcore::amendments::{NoRule, Reason, Unmet};
use impcore_eval::impcore::{Error, Problem};
use std::rc::Rc;

impl<'r, 'e> Run<'r, 'e> {
    /// The side condition that a rule has just met, with values for its metavariables, and how many premises come before it.
    /// A drawing names only the environments of the conclusion and of the last premise, so one about another is left out.
    pub(super) fn as_it_stands(
        &mut self,
        candidate: &Candidate<'r, 'e>,
    ) -> Option<(usize, String)> {
        let rule = &candidate.rule.inference;
        let condition =
            Some(&rule.premises[candidate.next]).filter(|premise| !premise.is_implied)?;
        let mut judgments = rule.premises[..candidate.next]
            .iter()
            .map(|premise| &premise.pattern)
            .filter(|one| one.parts.len() == 6);
        let (after, last) = (judgments.clone().count(), judgments.next_back());
        let pattern = self.looked_up(&condition.pattern, candidate);
        let (state, names) = last.map_or((&rule.conclusion.parts[1..3], ["ξ", "ρ"]), |last| {
            (&last.parts[4..], ["ξ′", "ρ′"])
        });
        let name = |meta| {
            state
                .iter()
                .zip(names)
                .find(|(part, _)| part.head == Head::Meta(meta))
                .map(|(_, name)| name.to_string())
        };
        let is_named = |meta| {
            matches!(pattern.head, Head::Member(_))
                && pattern.parts[1].head == Head::Meta(meta)
                && name(meta).is_some()
        };
        pattern.metas().all(|meta| !is_environment(rule, meta) || is_named(meta)).then_some(())?;
        let text = |meta: usize| {
            name(meta)
                .or_else(|| self.describe(candidate.application.slots[meta].as_ref()?))
                .unwrap_or_default()
        };
        Some((after, Writer::write(&pattern, &self.changes.forms, &text)))
    }

    /// `in_prose` is the name of a built-in rule that is not among the candidates.
    #[cold]
    pub(super) fn no_rule(
        &self,
        subject: &Thing<'e>,
        candidates: &[Candidate],
        in_prose: Option<&str>,
        is_claimed: bool,
    ) -> Box<Error> {
        let shape = self.shape_of(subject).map(|(shape, _)| shape);
        let group = shape.map(|shape| &self.changes.groups[shape]);
        if let (Some(SET), Thing::Exp(Exp { kind: ExpKind::Set(x, _), .. }), false) =
            (shape, subject, is_claimed)
            && group.is_some_and(|group| group.own.is_empty() && group.gone.is_empty())
        {
            return self.machine.stuck(Problem::SetUnbound(*x), self.origin);
        }
        // A rule for another primitive is no nearer to applying than one for another form.
        let is_near = |one: &&Candidate| {
            let is_about_phi = |premise: &Pattern| {
                premise.descendants().any(|part| matches!(part.head, Head::Defined(..)))
            };
            matches!(one.state, State::Unmet) && !one.premise().is_some_and(is_about_phi)
        };
        let is_removed = |name: &str| {
            let is_of_this_form = in_prose == Some(name)
                || in_prose.is_none()
                    && group.is_some_and(|group| {
                        group.gone.iter().any(|rule| rule.inference.printed.name == name)
                    });
            !is_claimed
                && is_of_this_form
                && !self.changes.in_force.iter().any(|rule| rule.is_called(name))
        };
        let removed = self
            .changes
            .gone
            .iter()
            .filter(|(rule, _)| is_removed(rule.name))
            .map(|&(rule, span)| Reason { rule: rule.name, span, unmet: Unmet::Removed });
        let has_near = candidates.iter().any(|one| is_near(&one));
        let is_own = |one: &Candidate| {
            is_claimed
                || group
                    .is_some_and(|group| group.own.iter().any(|rule| std::ptr::eq(rule, one.rule)))
        };
        let mut reasons: Vec<Reason> = candidates
            .iter()
            .filter(|one| is_near(one) || !has_near && is_own(one))
            .map(|one| self.reason(one))
            .chain(removed)
            .collect();
        reasons.sort_by_key(|reason| reason.rule);
        let subject = self.describe(subject).unwrap_or_default();
        self.machine
            .stuck(Problem::NoRule(Rc::new(NoRule { subject, is_claimed, reasons })), self.origin)
    }

    /// `None` for an environment.
    pub(super) fn describe(&self, thing: &Thing) -> Option<String> {
        const LONGEST: usize = 60;
        match thing {
            Thing::Value(value) => Some(value.to_string()),
            Thing::Name(name) => Some(name.to_string()),
            Thing::Built(built) if built.shape == EXP => self.describe(&built.parts[0]),
            Thing::Exp(exp) => Some(shortened(exp, LONGEST)),
            Thing::Built(_) => Some(shortened(self.tree(thing), LONGEST)),
            Thing::Environment(_) | Thing::Functions | Thing::Function(_) => None,
        }
    }

    fn reason(&self, candidate: &Candidate) -> Reason {
        let rule = &candidate.rule.inference;
        let needed = match (&candidate.state, rule.premises.get(candidate.next)) {
            (State::Unmet, Some(premise)) if premise.is_implied => &premise.pattern.parts[1],
            (State::Unmet, Some(premise)) => &premise.pattern,
            _ => {
                let has_fitted = rule.conclusion.parts[0]
                    .metas()
                    .all(|meta| candidate.application.slots[meta].is_some());
                let form = if has_fitted { &rule.conclusion } else { &rule.conclusion.parts[0] };
                return Reason {
                    rule: rule.printed.name,
                    span: form.span,
                    unmet: Unmet::Form(rule.text(form, &self.changes.forms)),
                };
            }
        };
        let mut values = vec![];
        for meta in needed.metas().filter(|_| needed.is_condition() || needed.is_computed()) {
            let value =
                candidate.application.slots[meta].as_ref().and_then(|thing| self.describe(thing));
            let pair = value.map(|value| (rule.metavariables[meta].name.clone(), value));
            values.extend(pair.filter(|pair| pair.0 != pair.1 && !values.contains(pair)));
        }
        Reason {
            rule: rule.printed.name,
            span: needed.span,
            unmet: Unmet::Premise(rule.text(needed, &self.changes.forms), values),
        }
    }

    /// With its value in place of each `ρ(x)`.
    fn looked_up(&mut self, pattern: &Pattern, candidate: &Candidate<'r, 'e>) -> Pattern {
        let value = (pattern.head == Head::Lookup)
            .then(|| candidate.application.build(pattern, self).ok()?.value())
            .flatten();
        match value {
            Some(value) => {
                Pattern::leaf(Head::Name(impcore_ast::Name::new(&value.to_string())), pattern.span)
            }
            None => Pattern {
                parts: pattern.parts.iter().map(|part| self.looked_up(part, candidate)).collect(),
                ..Pattern::leaf(pattern.head, pattern.span)
            },
        }
    }
}
