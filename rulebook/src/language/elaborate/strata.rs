//! Negation must be stratified: no judgment may depend on its own negation, or it would have no clear meaning.
//!
//! This is the usual test, on the graph of what depends on what: no cycle through a judgment has a negative edge.
//! A clause of a function depends negatively on the conditions of the earlier clauses that it gives way to.

use super::lowering::statements;
use crate::engine::{Connective, Draft, Head, Pattern};
use crate::language::read::Syntax;
use crate::{Fault, Flaw, Mistake};
use impcore_ast::Span;
use impcore_derivation::notation::text;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Vertex {
    /// By its place among the forms of judgment. Two may have one shape, as `⟨a, σ⟩ ⇓ n` and `⟨b, σ⟩ ⇓ t` do.
    Judgment(usize),
    Function(usize),
}

/// With each draft, whether a later clause counts on its not fitting.
pub(super) fn self_negation(drafts: &[(Draft, bool)], syntax: Syntax) -> Option<Mistake> {
    let mut edges: FxHashMap<Vertex, FxHashSet<Vertex>> = FxHashMap::default();
    let mut negative: Vec<(Vertex, Vertex, Span)> = vec![];
    for (draft, is_counted_on) in drafts {
        let vertices = |pattern| vertices(pattern, draft, syntax);
        let own = vertices(&draft.conclusion);
        let in_conclusion = draft.conclusion.parts.iter().map(|part| (part, false));
        let in_premises = draft.premises.iter().flat_map(|premise| signed(premise, *is_counted_on));
        for (statement, is_negated) in in_conclusion.chain(in_premises) {
            for needed in statement.descendants().flat_map(vertices) {
                for &vertex in &own {
                    edges.entry(vertex).or_default().insert(needed);
                    negative.extend(is_negated.then_some((vertex, needed, statement.span)));
                }
            }
        }
    }
    let mut seen = FxHashSet::default();
    negative.retain(|&(from, to, _)| seen.insert((from, to)));
    negative.into_iter().find_map(|(from, to, span)| {
        let after = Some(reachable(to, &edges)).filter(|after| after.contains(&from))?;
        let on_the_cycle = after.into_iter().filter_map(|vertex| match vertex {
            Vertex::Judgment(form) => reachable(vertex, &edges).contains(&from).then_some(form),
            Vertex::Function(_) => None,
        });
        let judgment = text(syntax.grammar.listed_judgment(on_the_cycle.min()?));
        Some(Mistake::new(Fault::Declaration(Flaw::NegatesItself { judgment }), span))
    })
}

/// The statements of a premise, each with whether it is under a negation.
fn signed(premise: &Pattern, is_negated: bool) -> Vec<(&Pattern, bool)> {
    // `A ∨ B` is worked out as `¬(¬A ∧ ¬B)`.
    if let Head::Connective(Connective::Not | Connective::Or) = premise.head {
        statements(premise).into_iter().map(|statement| (statement, true)).collect()
    } else if let Head::Connective(Connective::And) | Head::ForEach(_) = premise.head {
        premise.parts.iter().flat_map(|part| signed(part, is_negated)).collect()
    } else {
        vec![(premise, is_negated)]
    }
}

/// What the root of a pattern may be about.
fn vertices(pattern: &Pattern, draft: &Draft, syntax: Syntax) -> Vec<Vertex> {
    let (grammar, signature) = (syntax.grammar, syntax.signature);
    if let Head::Call(function) | Head::Auxiliary(function) = pattern.head {
        return vec![Vertex::Function(function)];
    }
    let Head::Shape(shape) = pattern.head else { return vec![] };
    let forms = grammar.productions.of(signature.judgment).enumerate();
    let fitting = forms.filter(|(_, (number, production))| {
        let mut parts =
            pattern.parts.iter().zip(production.right.iter().filter_map(|&it| signature.sort(it)));
        signature.shape_of[*number] == Some(shape)
            && parts.all(|(part, sort)| signature.may_have(part, sort, &draft.metavariables))
    });
    fitting.map(|(form, _)| Vertex::Judgment(form)).collect()
}

/// It is among them.
fn reachable(start: Vertex, edges: &FxHashMap<Vertex, FxHashSet<Vertex>>) -> FxHashSet<Vertex> {
    let (mut reached, mut pending) = (FxHashSet::default(), vec![start]);
    while let Some(vertex) = pending.pop() {
        if reached.insert(vertex) {
            pending.extend(edges.get(&vertex).into_iter().flatten());
        }
    }
    reached
}
