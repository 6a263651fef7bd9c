//! A side condition that a rule has met, as a derivation shows it.

use super::candidate::Candidate;
use super::forms::PRIMITIVE;
use super::order::is_environment;
use super::run::Run;
use crate::engine::{Head, Pattern, Writer};
use impcore_derivation::notation::Atom;
use impcore_derivation::{About, SideCondition};

impl<'r, 'e> Run<'r, 'e> {
    /// The side condition that a rule has just met, with values for its metavariables, and how many premises come before it.
    /// A drawing names only the environments of the conclusion and of the last premise, so one about another is left out.
    pub(super) fn as_it_stands(
        &mut self,
        candidate: &Candidate<'r, 'e>,
    ) -> Option<(usize, SideCondition)> {
        let rule = &candidate.rule.inference;
        let condition =
            Some(&rule.premises[candidate.next]).filter(|premise| !premise.is_implied)?;
        let mut judgments = rule.premises[..candidate.next]
            .iter()
            .map(|premise| &premise.pattern)
            .filter(|one| one.parts.len() == 6);
        let after = judgments.clone().count();
        let (environments, about) = match judgments.next_back() {
            Some(last) => (&last.parts[4..], About::LastResult),
            None => (&rule.conclusion.parts[1..3], About::Start),
        };
        let pattern = self.looked_up(&condition.pattern, candidate);
        let value = |meta: usize| {
            let thing = candidate.application.slots[meta].as_ref();
            thing.and_then(|thing| self.describe(thing)).unwrap_or_default()
        };
        let forms = &self.changes.forms;
        let name = |part| Writer::write(part, forms, &value);
        let notation = |part| Writer::notation(part, forms, &|meta| Atom::code(value(meta)));
        let says = match (pattern.head, &pattern.parts[..]) {
            (Head::Member(holds), [x, map]) if map.as_meta().is_some() => {
                let place = environments.iter().position(|own| own.head == map.head)?;
                SideCondition::membership(name(x), holds, ["ξ", "ρ"][place], about)
            }
            _ if pattern.metas().any(|meta| is_environment(rule, meta)) => return None,
            (Head::Member(holds), [f, map]) if is_phi(map) => {
                SideCondition::membership(name(f), holds, "φ", About::Start)
            }
            (Head::Compare(_), [Pattern { head: Head::Lookup, parts, .. }, meaning])
                if is_phi(&parts[0]) =>
            {
                // The rule's name says which primitive it is.
                SideCondition::lookup("φ", name(&parts[1]), notation(meaning))
                    .drawn_if(meaning.head != Head::Shape(PRIMITIVE))
            }
            _ => SideCondition::new(notation(&pattern)),
        };
        Some((after, says))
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

/// No other environment is written by its name in a rule of Impcore.
fn is_phi(environment: &Pattern) -> bool {
    matches!(environment.head, Head::Defined(..))
}
