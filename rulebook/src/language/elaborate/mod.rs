//! Elaboration: from what a file says to the few kinds of thing that a search needs, which are in `program`.
//!
//! - A function is an auxiliary judgment between its arguments and its result (`functions`).
//! - So is `E[t]`, between the context, the term and the whole (`contexts`).
//! - Whatever a judgment computes is a premise of its own, and `not` and `or` are refutations (`lowering`).
//! - A rule with `…` is a family of clauses, each of which is written out when it is first needed.
//!
//! Precedence and binders need no clause: they belong to the signature. `strata` and `lints` check what was written.

mod contexts;
mod freshness;
mod functions;
mod lints;
mod lowering;
mod program;
mod strata;

pub(super) use program::{Clause, Demand, Partial, Premise, Program, plug_number};

use super::read::{Syntax, Voice};
use super::signature::{Kind, Signature};
use crate::engine::lists::{Expansion, Indices, Schema};
use crate::engine::{Draft, Head, Metavariables, Pattern, premise};
use crate::{Fault, Limit, Lint, Mistake};
use impcore_ast::rule_file::{RuleFile, WrittenRule};
use impcore_ast::{SourceMap, Span};
use impcore_derivation::notation::GrammarLine;
use lowering::Lowering;
use program::{Family, Origin};
use std::rc::Rc;

/// In nodes. A larger member of a family is written out anew each time.
const LARGEST_KEPT: usize = 200;
/// In nodes, for a rule whose lists have their lengths written in it.
const LARGEST_RULE: usize = 100_000;

pub(super) struct Elaborated {
    pub program: Program,
    /// The functions, as they are shown.
    pub listing: Vec<GrammarLine>,
    pub lints: Vec<Lint>,
    /// The sorts that the rules have metavariables for.
    pub used: Vec<usize>,
}

struct Elaborator<'l> {
    syntax: Syntax<'l>,
    sources: &'l SourceMap,
    program: Program,
    /// Each rule and each clause of a function, as written, and whether a later clause counts on its not fitting.
    drafts: Vec<(Draft, bool)>,
    listing: Vec<GrammarLine>,
    mistakes: Vec<Mistake>,
}

pub(super) fn elaborate(
    syntax: Syntax,
    file: &RuleFile,
    sources: &SourceMap,
) -> Result<Elaborated, Vec<Mistake>> {
    let (signature, program) = (syntax.signature, Program::default());
    program.auxiliaries.set(plug_number(signature, signature.alternatives.len()));
    let mistakes = crate::repeated_names(file);
    let mut elaborator =
        Elaborator { syntax, sources, program, drafts: vec![], listing: vec![], mistakes };
    elaborator.contexts();
    elaborator.functions(file);
    for rule in &file.rules {
        let outcome = elaborator.rule(rule);
        elaborator.mistakes.extend(outcome.err());
    }
    let Elaborator { program, drafts, listing, mut mistakes, .. } = elaborator;
    mistakes.extend(strata::self_negation(&drafts, syntax));
    if !mistakes.is_empty() {
        mistakes.sort_by_key(|mistake| mistake.span);
        return Err(mistakes);
    }
    let drafts = || drafts.iter().map(|(draft, _)| draft);
    let used =
        drafts().flat_map(|draft| &draft.metavariables.0).filter_map(|meta| meta.sort).collect();
    Ok(Elaborated { program, listing, lints: lints::find(drafts(), syntax), used })
}

impl<'l> Elaborator<'l> {
    fn rule(&mut self, written: &WrittenRule) -> Result<(), Mistake> {
        let (syntax, text) = (self.syntax, self.text(written.conclusion));
        let (mut metavariables, mut premises) = (Metavariables::default(), vec![]);
        let mut read =
            |span, start| syntax.read(text, span, start, Voice::Rule(&mut metavariables));
        for line in &written.premises {
            let found = line.read(text, |span| Ok(vec![read(span, syntax.notation.premise)?]))?;
            premises.extend(found.into_iter().map(premise));
        }
        let conclusion = read(written.conclusion, syntax.grammar.judgment)?;
        let mut draft = Draft { metavariables, premises, conclusion };
        let schema = self.schema(&mut draft, written.name.span)?;
        let rule = Some(draft.printed(written.name, syntax.signature));
        let clause = self.clause(&draft, schema, Origin { rule, ..Origin::default() });
        self.program.rules.push(clause.clone());
        self.program.add(clause);
        self.drafts.push((draft, false));
        Ok(())
    }

    /// Checks a draft, and finds its lists if it has any. `place` is where to report that it is too large.
    fn schema(&self, draft: &mut Draft, place: Span) -> Result<Option<Schema>, Mistake> {
        let signature = self.syntax.signature;
        draft.check_size(place)?;
        let is_judgment = |part: &&Pattern| matches!(part.head, Head::Shape(shape) if signature.shapes[shape].is_judgment());
        let statements = draft.patterns().flat_map(lowering::statements);
        if let Some(inner) = statements.flat_map(|it| it.descendants().skip(1)).find(is_judgment) {
            return Err(Mistake::new(
                Fault::Unwritable("a judgment is a premise, and no truth value"),
                inner.span,
            ));
        }
        let schema = Schema::new(draft, |sort| signature.has_only(sort, Kind::Integer))?;
        if schema.as_ref().is_some_and(|schema| schema.size(&Indices::new()) > LARGEST_RULE) {
            return Err(Mistake::new(Fault::Past(Limit::Rule), place));
        }
        Ok(schema)
    }

    fn clause(&self, draft: &Draft, schema: Option<Schema>, origin: Origin) -> Rc<Clause> {
        let (program, signature) = (&self.program, self.syntax.signature);
        let Some(schema) = schema else {
            return Rc::new(Lowering::new(program, signature, draft).clause(&origin, &[]));
        };
        let family = Rc::new(Family { schema, origin, members: Default::default() });
        program.member(&family, &Indices::new(), signature)
    }

    /// Of the file that a span is in.
    fn text(&self, span: Span) -> &'l str {
        self.sources.file(span.file).text()
    }
}

impl Program {
    /// The clause of a family for these numbers, which is partial if some are still lacking.
    pub(super) fn member(
        &self,
        family: &Rc<Family>,
        indices: &Indices,
        signature: &Signature,
    ) -> Rc<Clause> {
        if let Some(known) = family.members.borrow().get(indices) {
            return known.clone();
        }
        let Expansion { draft, sources, open_lists } = family.schema.expand(indices);
        let lowering = Lowering::new(self, signature, &draft);
        if family.schema.open_letter(indices).is_some() {
            let partial = Partial { family: family.clone(), indices: indices.clone(), open_lists };
            return Rc::new(lowering.partial_clause(&family.origin, &sources, partial));
        }
        let clause = Rc::new(lowering.clause(&family.origin, &sources));
        if family.schema.size(indices) <= LARGEST_KEPT {
            family.members.borrow_mut().insert(indices.clone(), clause.clone());
        }
        clause
    }
}
