//! `E[t]` is an auxiliary judgment plug(E, t, w), which says that w is E with t in its hole.
//!
//! Each alternative gives one clause. `[]` gives plug([], t, t), and `v E` gives plug(v E, t, v w) if plug(E, t, w).
//! The search runs these forward to put a term together, and backward to take one apart in every way.

use super::Elaborator;
use super::program::{Origin, plug_number};
use crate::Mistake;
use crate::engine::{Draft, Head, Metavariables, Pattern};
use crate::grammar::{ContextAlternative, Role};
use crate::language::read::Voice;
use crate::language::signature::{Kind, Signature};

impl Elaborator<'_> {
    pub(super) fn contexts(&mut self) {
        for alternative in &self.syntax.grammar.contexts {
            let outcome = self.context_clause(alternative);
            self.mistakes.extend(outcome.err());
        }
    }

    fn context_clause(&mut self, alternative: &ContextAlternative) -> Result<(), Mistake> {
        let (syntax, ContextAlternative { context, span, slot, inner, has_list }) =
            (self.syntax, *alternative);
        let signature = syntax.signature;
        let mut metavariables = Metavariables::default();
        let voice = Voice::Context(&mut metavariables, slot);
        let written = syntax.read(self.text(span), span, syntax.notation.term, voice)?;
        let written = with_distinct_parts(&written, &mut metavariables, has_list);

        let mut new = |name: &str, sort| {
            Pattern::leaf(Head::Meta(metavariables.add(name.into(), sort)), slot)
        };
        let filler = new("the filler", None);
        let (in_context, in_whole) = match inner {
            Some(sort) => {
                let context = new("the context", Some(sort));
                (
                    context.clone(),
                    Pattern { head: Head::Plug, parts: vec![context, filler.clone()], span: slot },
                )
            }
            None => (Pattern::leaf(Head::Shape(signature.hole()), slot), filler.clone()),
        };
        let [frame, whole] =
            [in_context, in_whole].map(|part| with_slot(&written, alternative, &part));
        let head = Head::Auxiliary(plug_number(signature, context));
        let conclusion = Pattern { head, parts: vec![frame, filler, whole], span };
        let mut draft = Draft { metavariables, premises: vec![], conclusion };
        let schema = self.schema(&mut draft, span)?;
        self.program.add(self.clause(&draft, schema, Origin::default()));
        Ok(())
    }
}

impl Signature {
    pub(crate) fn first_context(&self) -> usize {
        self.roles.iter().position(|&role| role == Role::Context).unwrap_or_default()
    }

    /// The shape of `[]`.
    fn hole(&self) -> usize {
        let sort = self.roles.iter().position(|&role| role == Role::Hole).unwrap_or_default();
        match self.alternatives[sort].first().map(|only| only.kind) {
            Some(Kind::Shape(shape)) => shape,
            _ => 0,
        }
    }
}

/// In `if E then t else t`, as in any production, the two `t`s need not be equal. In a list, subscripts still count.
fn with_distinct_parts(
    pattern: &Pattern,
    metavariables: &mut Metavariables,
    has_list: bool,
) -> Pattern {
    let is_in_list = has_list && matches!(pattern.head, Head::List(_));
    match pattern.as_meta() {
        _ if is_in_list => pattern.clone(),
        Some(meta) => {
            let name = format!("part {}", metavariables.0.len());
            Pattern::leaf(
                Head::Meta(metavariables.add(name, metavariables.0[meta].sort)),
                pattern.span,
            )
        }
        None => pattern.map_parts(|part| with_distinct_parts(part, metavariables, has_list)),
    }
}

fn with_slot(pattern: &Pattern, alternative: &ContextAlternative, filling: &Pattern) -> Pattern {
    match pattern.span == alternative.slot && !matches!(pattern.head, Head::List(_)) {
        true => filling.clone(),
        false => pattern.map_parts(|part| with_slot(part, alternative, filling)),
    }
}
