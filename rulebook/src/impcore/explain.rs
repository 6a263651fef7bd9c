//! Why no rule applies, in words.

use super::Group;
use super::candidate::{Candidate, State};
use super::family::Family;
use super::forms::{EXP, SET};
use super::run::Run;
use super::things::Thing;
use crate::engine::{Head, Pattern};
use impcore_ast::impcore::{Exp, ExpKind};
use impcore_ast::text::shortened;
use impcore_eval::impcore::amendments::{NoRule, Reason, Unmet};
use impcore_eval::impcore::{Error, Problem};
use std::rc::Rc;

impl<'r, 'e> Run<'r, 'e> {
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
            && group.is_some_and(|group| group.examples().next().is_none() && group.gone.is_empty())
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
                || group.is_some_and(|group| {
                    group.examples().any(|rule| rule.inference.name == one.rule.inference.name)
                })
        };
        let mut reasons: Vec<Reason> = candidates
            .iter()
            .filter(|one| is_near(one) || !has_near && is_own(one))
            .map(|one| self.reason(one))
            .chain(removed)
            .chain(
                group
                    .filter(|_| !has_near)
                    .into_iter()
                    .flat_map(|it| self.unfit_families(it, candidates)),
            )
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

    /// Those that have no member for a form of this length.
    fn unfit_families(&self, group: &Group, candidates: &[Candidate]) -> Vec<Reason> {
        let is_tried = |family: &&Family| {
            candidates.iter().any(|one| one.rule.inference.name == family.example.inference.name)
        };
        let reason = |family: &Family| {
            let rule = &family.example.inference;
            let needed = "another number of parts".into();
            Reason {
                rule: rule.printed.name,
                span: rule.conclusion.parts[0].span,
                unmet: Unmet::Premise(needed, vec![]),
            }
        };
        group.families.iter().filter(|family| !is_tried(family)).map(reason).collect()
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
}
