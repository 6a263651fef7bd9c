//! A file of derivations as it was written, with each node's standing, ready to draw.

use super::{Goal, Summary};
use crate::{Context, rulebook::Rulebook};
use impcore_ast::notation::{By, Judgment, Line, Node, TermKind};
use impcore_ast::proof::{self, Arrow, Meaning, Proof, Trace, TraceState};
use impcore_ast::text::{joined, single_spaced};
use impcore_ast::{Dialect, SourceMap, Span};
use impcore_derivation::Piece;
use impcore_derivation::written::{Inference, Remark, Standing, Written};
use impcore_messages::{Code, Diagnostic};
use impcore_parser::notation::typeset::{self, Part};
use impcore_rulebook::language::Transcript;
use std::collections::{HashMap, HashSet};

const CLAIM: &str = "claim";
const UNREAD: &str = "unread";

struct Scribe<'a> {
    sources: &'a SourceMap,
    written: Written,
    /// Each with the root of the tree that it is the `where` of.
    wheres: Vec<(usize, String)>,
    /// Each with the inference that comes next.
    definitions: Vec<(usize, String)>,
    /// The last inference and those that it supports, root first, each with its number of premises.
    open: Vec<(usize, usize)>,
    case: Option<String>,
}

impl Summary {
    /// `reported` is what judging the file reported.
    pub fn written(
        &self,
        goal: Option<&Goal>,
        reported: &[Diagnostic],
        context: &Context,
    ) -> Written {
        let sources = &context.sources;
        let mut scribe = Scribe {
            sources,
            written: Written::default(),
            wheres: vec![],
            definitions: vec![],
            open: vec![],
            case: None,
        };
        if let Some((proof, dialect)) = &self.proof {
            scribe.built_in(proof, *dialect);
        } else if let Some(Rulebook::Language(language)) = context.rulebook.as_deref() {
            let text = sources.file(self.file).text();
            scribe.own(self, language.transcript(text, self.file, goal.and_then(Goal::own)));
        }
        let mut written = scribe.finish();
        self.judge_each(&mut written.inferences, reported);
        written
    }

    /// A node that does not hold is called wrong only if it is more than unfinished or undecided.
    fn judge_each(&self, inferences: &mut [Inference], reported: &[Diagnostic]) {
        let results: HashMap<Span, Option<bool>> =
            self.nodes.iter().map(|node| (node.span, node.is_right)).collect();
        let mut starts: Vec<usize> =
            inferences.iter().map(|inference| inference.span.start()).collect();
        starts.sort_unstable();
        for inference in inferences {
            let start = inference.span.start();
            let end = starts
                .get(starts.partition_point(|&other| other <= start))
                .copied()
                .unwrap_or(usize::MAX);
            let is_here = |error: &&Diagnostic| {
                !error.is_warning()
                    && error.span().is_some_and(|span| {
                        span.file == self.file && (start..end).contains(&span.start())
                    })
            };
            let codes: Vec<Code> =
                reported.iter().filter(is_here).map(|error| error.code).collect();
            let are_all =
                |kinds: &[Code]| !codes.is_empty() && codes.iter().all(|code| kinds.contains(code));
            inference.remark.standing = match results.get(&inference.span).copied().flatten() {
                _ if inference.rule == UNREAD => Standing::Unchecked,
                Some(true) => Standing::Right,
                None if inference.rule == "?" => Standing::Hole,
                None => Standing::Unchecked,
                Some(false) if are_all(&[Code::Hole]) => Standing::Hole,
                Some(false) if are_all(&[Code::Hole, Code::Unsettled]) => Standing::Unchecked,
                Some(false) => Standing::Wrong,
            };
        }
    }
}

impl Scribe<'_> {
    fn built_in(&mut self, proof: &Proof, dialect: Dialect) {
        let mut remarks = proof.remarks.iter().peekable();
        for index in 0..=proof.lines.len() {
            while let Some((_, remark)) = remarks.next_if(|(before, _)| *before <= index) {
                self.remark(remark, dialect);
            }
            match (proof.lines.get(index), proof.unread.get(&index)) {
                (Some(Line::Node(node)), _) => {
                    self.infer(node.depth, self.sides(node, dialect), rule(node.by), node.span)
                }
                (Some(Line::Broken { depth }), Some(&span)) => {
                    self.unread(depth.unwrap_or(1), span)
                }
                (Some(Line::Environment(name, meaning)), _) => {
                    self.define(self.formula(name.span.to(meaning.span), dialect))
                }
                (Some(Line::Definition(_) | Line::Broken { .. }) | None, _) => {}
            }
        }
        proof.traces.iter().for_each(|trace| self.trace(trace));
    }

    fn remark(&mut self, remark: &proof::Remark, dialect: Dialect) {
        let facts = |facts: &[proof::Fact]| {
            facts.iter().map(|fact| self.formula(fact.span, dialect)).collect::<Vec<_>>()
        };
        match remark {
            proof::Remark::Given(given, _) => self.written.legend.extend(facts(given)),
            proof::Remark::Case(assumed, _) => self.case = Some(facts(assumed).join(", ")),
            proof::Remark::Conditions { facts: conditions, depth } => {
                let conditions = facts(conditions);
                match self.open.get(depth.saturating_sub(1)).or(self.open.last()) {
                    Some(&(owner, after)) => self.written.inferences[owner]
                        .conditions
                        .extend(conditions.into_iter().map(|text| (after, text))),
                    None => self.written.legend.extend(conditions),
                }
            }
            proof::Remark::Where(name, meaning) | proof::Remark::Value(name, meaning) => {
                let end = match meaning {
                    Meaning::Environment(environment) => environment.span,
                    Meaning::Value(formula) => formula.span,
                };
                let text = self.formula(name.span.to(end), dialect);
                match self.open.first().filter(|_| matches!(remark, proof::Remark::Where(..))) {
                    Some(&(root, _)) => self.wheres.push((root, text)),
                    None => self.define(text),
                }
            }
        }
    }

    fn sides(&self, node: &Node, dialect: Dialect) -> [Vec<Piece>; 2] {
        if let (Some(arrow), Judgment::Evaluates(_, from, to)) =
            (Arrow::of(&node.judgment), &node.judgment)
        {
            let to = to.as_ref().map_or("?".into(), |term| match &term.kind {
                TermKind::Value(exp) => exp.to_string(),
                TermKind::Word(_)
                | TermKind::User { .. }
                | TermKind::Closure(..)
                | TermKind::Type(_) => self.as_typed(term.span),
            });
            return step(from.to_string(), arrow, to);
        }
        let piece = |part| match part {
            Part::Program(text) => Piece::code(text),
            Part::Notation(text) => Piece::Mathematics(text.into()),
        };
        typeset::judgment(self.sources.text(node.span), dialect)
            .map(|side| side.into_iter().map(piece).collect())
    }

    /// Each step is a tree of one node.
    fn trace(&mut self, trace: &Trace) {
        let mut from = &trace.start;
        for next in &trace.steps {
            let text = |state: &TraceState| {
                state.exp.as_ref().map_or_else(|| self.as_typed(state.span), ToString::to_string)
            };
            let rules = match (&next.rules[..], next.arrow) {
                ([], Arrow::One) => "step".into(),
                ([], Arrow::Many) => CLAIM.into(),
                (rules, _) => joined(rules.iter().map(|&by| rule(Some(by))), ", "),
            };
            self.infer(0, step(text(from), next.arrow, text(&next.to)), rules, next.to.span);
            from = &next.to;
        }
    }

    fn own(&mut self, summary: &Summary, transcript: Transcript) {
        for (node, judgment) in summary.nodes.iter().zip(transcript.judgments) {
            match judgment {
                Some(text) => self.infer(
                    node.depth,
                    [vec![Piece::Mathematics(text.into())], vec![]],
                    rule(node.by),
                    node.span,
                ),
                None => self.unread(node.depth, node.span),
            }
        }
        for (owner, span, text) in transcript.conditions {
            let depth = summary.nodes[owner].depth;
            let earlier = summary.nodes[owner + 1..]
                .iter()
                .take_while(|node| node.depth > depth && node.span < span);
            let after = earlier.filter(|node| node.depth == depth + 1).count();
            self.written.inferences[owner].conditions.push((after, text));
        }
        for (root, text) in transcript.definitions {
            match root {
                Some(root) => self.wheres.push((root, text)),
                None => self.written.legend.push(text),
            }
        }
    }

    fn define(&mut self, text: String) {
        self.definitions.push((self.written.inferences.len(), text));
    }

    fn unread(&mut self, depth: usize, span: Span) {
        self.infer(depth, [vec![Piece::code(self.as_typed(span))], vec![]], UNREAD.into(), span);
    }

    fn infer(
        &mut self,
        depth: usize,
        [question, answer]: [Vec<Piece>; 2],
        rule: String,
        span: Span,
    ) {
        self.open.truncate(depth);
        self.open.last_mut().into_iter().for_each(|(_, premises)| *premises += 1);
        let (depth, line) = (self.open.len(), self.sources.file(span.file).line_of(span.start()));
        let (case, remark) =
            (self.case.take_if(|_| depth == 0), Remark { standing: Standing::Unchecked, line });
        self.open.push((self.written.inferences.len(), 0));
        self.written.inferences.push(Inference {
            depth,
            question,
            answer,
            rule,
            conditions: vec![],
            case,
            span,
            remark,
        });
    }

    /// Two trees may give one name two meanings, so then each definition goes above its own bar.
    fn finish(mut self) -> Written {
        let names: HashSet<_> = self
            .definitions
            .iter()
            .map(|(_, text)| text.split('=').next().map(str::trim))
            .collect();
        let are_distinct = names.len() == self.definitions.len();
        for (next, text) in self.definitions {
            match self.written.inferences.get_mut(next).filter(|_| !are_distinct) {
                Some(inference) => inference.conditions.push((0, text)),
                None => self.written.legend.push(text),
            }
        }
        let is_alone =
            self.written.inferences.iter().filter(|inference| inference.depth == 0).count() == 1;
        for (root, text) in self.wheres {
            match is_alone {
                true => self.written.legend.push(text),
                false => self.written.inferences[root].conditions.push((usize::MAX, text)),
            }
        }
        self.written
    }

    fn formula(&self, span: Span, dialect: Dialect) -> String {
        typeset::formula(self.sources.text(span), dialect)
    }

    fn as_typed(&self, span: Span) -> String {
        single_spaced(self.sources.text(span))
    }
}

fn rule(by: Option<By>) -> String {
    match by {
        Some(By::Rule(name)) => name.to_string(),
        Some(By::Hole(_)) => "?".into(),
        None => CLAIM.into(),
    }
}

fn step(from: String, arrow: Arrow, to: String) -> [Vec<Piece>; 2] {
    let arrow = Piece::Notation(if arrow == Arrow::One { " ⟶ " } else { " ⟶* " });
    [vec![Piece::code(from), arrow], vec![Piece::code(to)]]
}
