//! Makes a clause of a rule that has no `…`.
//!
//! Whatever a judgment computes is hoisted out of it. `E[(λx. t) v] → E[t[v/x]]` becomes `w₁ → w₂`, with the premises
//! plug(E, (λx. t) v, w₁), `r = t[v/x]` and plug(E, r, w₂). The search takes those in whatever order it can.

use super::freshness;
use super::program::{Clause, Demand, Origin, Partial, Premise, Program, plug_number};
use crate::engine::{Connective, Draft, Head, Metavariables, Namespace, Pattern};
use crate::language::signature::Signature;
use std::rc::Rc;

pub(super) struct Lowering<'p> {
    program: &'p Program,
    signature: &'p Signature,
    draft: &'p Draft,
    metavariables: Metavariables,
    /// The premises that hoisting has made.
    implied: Vec<Premise>,
}

impl<'p> Lowering<'p> {
    pub(super) fn new(program: &'p Program, signature: &'p Signature, draft: &'p Draft) -> Self {
        Lowering {
            program,
            signature,
            draft,
            metavariables: draft.metavariables.clone(),
            implied: vec![],
        }
    }

    /// `sources` has that of each premise, or is empty.
    pub(super) fn clause(mut self, origin: &Origin, sources: &[Option<usize>]) -> Clause {
        let (draft, mut premises) = (self.draft, vec![]);
        for (place, written) in draft.premises.iter().enumerate() {
            let conjuncts = conjuncts(written);
            let source = sources.get(place).copied().flatten().filter(|_| conjuncts.len() == 1);
            premises
                .extend(conjuncts.into_iter().map(|one| Premise { source, ..self.premise(one) }));
        }
        let conclusion = self.without_operations(&draft.conclusion);
        premises.append(&mut self.implied);
        for earlier in &origin.earlier {
            let arguments = conclusion.parts[..conclusion.parts.len() - 1].to_vec();
            let pattern =
                Pattern { head: earlier.conclusion.head, parts: arguments, span: conclusion.span };
            premises.push(Premise::implied(
                Demand::Refute(earlier.clone()),
                pattern.clone(),
                pattern,
            ));
        }
        // These go first, so that a binder is renamed before its name can make another premise fail.
        for condition in freshness::variable_convention(draft, self.signature) {
            premises.insert(0, Premise::implied(Demand::Test, condition.clone(), condition));
        }
        freshness::mark_fresh(&mut premises, self.signature);
        let binders = freshness::binders(draft, self.signature);
        Clause {
            rule: origin.rule,
            metavariables: self.metavariables,
            premises,
            conclusion,
            binders,
            partial: None,
        }
    }

    /// It has fewer demands than the whole rule, and refutes nothing, so it fits wherever the whole rule might.
    pub(super) fn partial_clause(
        self,
        origin: &Origin,
        sources: &[Option<usize>],
        partial: Partial,
    ) -> Clause {
        let mut clause = self.clause(origin, sources);
        clause.premises.retain(|premise| !matches!(premise.demand, Demand::Refute(_)));
        Clause { partial: Some(partial), ..clause }
    }

    fn premise(&mut self, written: &Pattern) -> Premise {
        let negated = |operand: &Pattern| Pattern {
            head: Head::Connective(Connective::Not),
            parts: vec![operand.clone()],
            span: operand.span,
        };
        let (demand, pattern) = if written.head == Head::Connective(Connective::Not) {
            self.refutation(written, written.parts.clone())
        } else if written.head == Head::Connective(Connective::Or) {
            // De Morgan's law.
            self.refutation(written, written.parts.iter().map(negated).collect())
        } else if written.is_condition() {
            (Demand::Test, self.without_calls(written))
        } else if matches!(written.head, Head::Shape(shape) if self.signature.shapes[shape].is_judgment())
        {
            (Demand::Prove, self.without_operations(written))
        } else {
            let truth = Pattern::leaf(Head::Shape(self.signature.truth_values[1]), written.span);
            (Demand::Test, Pattern::equation(truth, self.without_calls(written)))
        };
        Premise { is_implied: false, ..Premise::implied(demand, pattern, written.clone()) }
    }

    /// That these premises cannot all be met, whatever the metavariables are that stand only in `whole`.
    fn refutation(&self, whole: &Pattern, premises: Vec<Pattern>) -> (Demand, Pattern) {
        let uses = |pattern: &Pattern, meta| pattern.metas().filter(|&other| other == meta).count();
        let is_shared = |&meta: &usize| {
            self.draft.patterns().map(|it| uses(it, meta)).sum::<usize>() > uses(whole, meta)
        };
        let mut shared: Vec<usize> = whole.metas().filter(is_shared).collect();
        shared.sort_unstable();
        shared.dedup();
        let parts =
            shared.into_iter().map(|meta| Pattern::leaf(Head::Meta(meta), whole.span)).collect();
        let conclusion = Pattern { head: self.program.new_auxiliary(), parts, span: whole.span };
        let draft = Draft { metavariables: self.draft.metavariables.clone(), premises, conclusion };
        let clause =
            Lowering::new(self.program, self.signature, &draft).clause(&Origin::default(), &[]);
        (Demand::Refute(Rc::new(clause)), draft.conclusion)
    }

    /// With a metavariable for each part that is computed.
    fn without_operations(&mut self, pattern: &Pattern) -> Pattern {
        if let Head::Call(_) | Head::Plug = pattern.head {
            return self.without_calls(pattern);
        } else if !pattern.is_computed() && !pattern.is_condition() {
            return pattern.map_parts(|part| self.without_operations(part));
        }
        let result = self.result_of(pattern);
        let equation = Pattern::equation(result.clone(), self.without_calls(pattern));
        self.implied.push(Premise::implied(
            Demand::Test,
            equation,
            Pattern::equation(result.clone(), pattern.clone()),
        ));
        result
    }

    /// With a metavariable for each part that takes a search to work out.
    fn without_calls(&mut self, pattern: &Pattern) -> Pattern {
        let number = if let Head::Call(function) = pattern.head {
            function
        } else if pattern.head == Head::Plug {
            plug_number(self.signature, self.context_sort(&pattern.parts[0]))
        } else {
            let mut lowered = pattern.map_parts(|part| self.without_calls(part));
            lowered.head = self.with_namespace(pattern);
            return lowered;
        };
        let (mut judgment, result) =
            (pattern.map_parts(|part| self.without_operations(part)), self.result_of(pattern));
        judgment.head = Head::Auxiliary(number);
        judgment.parts.push(result.clone());
        self.implied.push(Premise::implied(
            Demand::Prove,
            judgment,
            Pattern::equation(result.clone(), pattern.clone()),
        ));
        result
    }

    fn result_of(&mut self, computed: &Pattern) -> Pattern {
        Pattern::leaf(Head::Meta(self.metavariables.add(String::new(), None)), computed.span)
    }

    fn context_sort(&self, context: &Pattern) -> usize {
        self.sort_of(context).map_or_else(|| self.signature.first_context(), usize::from)
    }

    /// The head of a substitution or of `x ∈ fv(t)`, with what the metavariables in it say of its sorts.
    fn with_namespace(&self, pattern: &Pattern) -> Head {
        let namespace = |name: Option<&Pattern>, term| Namespace {
            name: name.and_then(|name| self.sort_of(name)),
            term: self.sort_of(term),
            only_uses: false,
        };
        match (pattern.head, &pattern.parts[..]) {
            (Head::Substitute(spelling, _), [term, map]) => {
                Head::Substitute(spelling, namespace(map.parts.get(1), term))
            }
            (Head::Free(holds, _), [name, term]) => Head::Free(holds, namespace(Some(name), term)),
            (head, _) => head,
        }
    }

    fn sort_of(&self, pattern: &Pattern) -> Option<u8> {
        if let Head::Substitute(..) = pattern.head {
            return self.sort_of(&pattern.parts[0]);
        }
        self.metavariables.0[pattern.as_meta()?].sort?.try_into().ok()
    }
}

impl Premise {
    fn implied(demand: Demand, pattern: Pattern, written: Pattern) -> Premise {
        Premise { demand, pattern, written, is_implied: true, source: None, fresh: vec![] }
    }
}

fn conjuncts(premise: &Pattern) -> Vec<&Pattern> {
    match premise.head == Head::Connective(Connective::And) {
        true => premise.parts.iter().flat_map(conjuncts).collect(),
        false => vec![premise],
    }
}

/// The judgments and side conditions that a premise is made of.
pub(super) fn statements(premise: &Pattern) -> Vec<&Pattern> {
    match matches!(premise.head, Head::Connective(_) | Head::ForEach(_)) {
        true => premise.parts.iter().flat_map(statements).collect(),
        false => vec![premise],
    }
}

#[cfg(test)]
mod tests {
    use crate::language::Language;
    use crate::language::elaborate::Demand;

    #[test]
    fn whatever_a_rule_computes_becomes_a_premise() {
        let language = Language::of(
            "x ::= NAME\nt ::= x | λx. t | t t\ncontext E ::= [] | E t\nbind x in t: λx. t\njudgment t → t
             judgment t ok\n\nnot t₂ ok\n---\nE[(λx. t₁) t₂] → E[t₁[t₂/x]]",
        );
        let clause = &language.program.rules[0];
        let demands = clause.premises.iter().map(|premise| match premise.demand {
            Demand::Prove if premise.is_plug() => "plug",
            Demand::Prove => "prove",
            Demand::Test => "test",
            Demand::Refute(_) => "refute",
        });
        assert_eq!(demands.collect::<Vec<_>>(), ["refute", "plug", "test", "plug"]);
        assert!(clause.conclusion.parts.iter().all(|part| part.as_meta().is_some()));
    }
}
