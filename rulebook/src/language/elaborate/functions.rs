//! A function is an auxiliary judgment between its arguments and its result.
//!
//! The first clause that fits is taken. So after `f(0) = 1`, the clause `f(n) = n` also refutes that `f(0)` fits its argument.

use super::Elaborator;
use super::program::{Clause, Origin};
use crate::engine::{Draft, Head, Metavariables, Pattern, premise};
use crate::language::read::Voice;
use crate::{Fault, Flaw, Mistake};
use impcore_ast::Span;
use impcore_ast::rule_file::{Function, Pieces, RuleFile};
use impcore_derivation::notation::{Atom, GrammarLine, spaced};
use std::rc::Rc;

const GUARD_WORDS: [&str; 3] = ["if ", "when ", "where "];

/// A clause that has been elaborated.
struct Earlier {
    /// Its place among the elaborator's drafts.
    draft: usize,
    /// Holds of the arguments that it fits.
    fits: Rc<Clause>,
}

impl Elaborator<'_> {
    pub(super) fn functions(&mut self, file: &RuleFile) {
        let syntax = self.syntax;
        // Two `function` lines with one notation declare one function.
        let mut earlier: Vec<Vec<Earlier>> =
            syntax.signature.shapes.iter().map(|_| vec![]).collect();
        for (function, &(production, _)) in file.functions.iter().zip(&syntax.grammar.functions) {
            let shape = syntax.signature.shape_of[production].unwrap_or_default();
            self.list_heading(function);
            for line in &function.clauses {
                match self.function_clause(line, shape, &earlier[shape]) {
                    Ok(clause) => earlier[shape].push(clause),
                    Err(mistake) => self.mistakes.push(mistake),
                }
            }
        }
    }

    fn function_clause(
        &mut self,
        line: &Pieces,
        shape: usize,
        earlier: &[Earlier],
    ) -> Result<Earlier, Mistake> {
        let signature = self.syntax.signature;
        let mut draft = self.read_clause(line)?;
        let (call, span) = (&draft.conclusion.parts[0], draft.conclusion.span);
        if call.head != Head::Call(shape) {
            return Err(Mistake::new(Fault::Declaration(Flaw::OtherFunction), call.span));
        }
        self.schema(&mut draft, span)?;
        self.list_clause(&draft);

        let [call, result] = [0, 1].map(|side| draft.conclusion.parts[side].clone());
        let mut fits = Draft {
            conclusion: Pattern {
                head: self.program.new_auxiliary(),
                parts: call.parts.clone(),
                span,
            },
            ..draft.clone()
        };
        let schema = self.schema(&mut fits, span)?;
        let fits = self.clause(&fits, schema, Origin::default());

        let parts = call.parts.iter().cloned().chain([result]).collect();
        draft.conclusion = Pattern { head: Head::Auxiliary(shape), parts, span };
        let mut origin = Origin::default();
        for Earlier { draft: place, fits } in earlier {
            let (other, is_counted_on) = &mut self.drafts[*place];
            let mut arguments = call.parts.iter().zip(&other.conclusion.parts);
            if arguments.all(|(own, others)| {
                signature.may_agree([own, others], [&draft.metavariables, &other.metavariables])
            }) {
                *is_counted_on = true;
                origin.earlier.push(fits.clone());
            }
        }
        let schema = self.schema(&mut draft, span)?;
        self.program.add(self.clause(&draft, schema, origin));
        self.drafts.push((draft, false));
        Ok(Earlier { draft: self.drafts.len() - 1, fits })
    }

    /// Its conclusion is the equation, and its premises are its conditions.
    fn read_clause(&self, Pieces(pieces): &Pieces) -> Result<Draft, Mistake> {
        let (syntax, text) = (self.syntax, self.text(pieces[0]));
        let mut pieces = &pieces[..];
        if let [before @ .., last] = pieces
            && !before.is_empty()
            && &text[last.range()] == "otherwise"
        {
            pieces = before;
        }
        let draft = |equation: &[Span], guard: &[Span]| {
            let mut metavariables = Metavariables::default();
            let mut read =
                |span, start| syntax.read(text, span, start, Voice::Rule(&mut metavariables));
            let conclusion =
                read(equation[0].to(equation[equation.len() - 1]), syntax.notation.clause)?;
            let found = Pieces(guard.into())
                .read(text, |span| Ok(vec![read(span, syntax.notation.guard)?]))?;
            let premises = found.into_iter().map(premise).collect();
            Ok(Draft { metavariables, premises, conclusion })
        };
        // A right side may begin with the language's own `if`, so each place that could begin a condition is tried.
        let mut outcome = draft(pieces, &[]);
        for place in (1..pieces.len()).rev() {
            let piece = pieces[place];
            let word = GUARD_WORDS.iter().find(|word| text[piece.range()].starts_with(**word));
            if let (Some(word), Err(_)) = (word, &outcome) {
                let first = Span::new(piece.file, piece.start() + word.len(), piece.end());
                let guarded = draft(&pieces[..place], &[&[first], &pieces[place + 1..]].concat());
                let is_further = |new: &Mistake| {
                    outcome.as_ref().is_err_and(|old: &Mistake| old.span <= new.span)
                };
                if guarded.as_ref().err().is_none_or(is_further) {
                    outcome = guarded;
                }
            }
        }
        outcome
    }

    fn list_heading(&mut self, function: &Function) {
        let grammar = self.syntax.grammar;
        let mut atoms = vec![Atom::word("function"), Atom::Space];
        atoms.extend(grammar.as_written(&function.notation, false));
        atoms.extend(spaced(Atom::symbol("=")));
        atoms.extend(grammar.as_written(&[function.result], false));
        self.listing.push(GrammarLine::Declaration(atoms));
    }

    fn list_clause(&mut self, draft: &Draft) {
        let notation =
            |pattern: &Pattern| draft.metavariables.notation(pattern, self.syntax.signature);
        let mut pieces: Vec<_> =
            [&draft.conclusion].into_iter().chain(&draft.premises).map(notation).collect();
        if let Some(guard) = pieces.get_mut(1) {
            guard.splice(..0, [Atom::word("if"), Atom::Space]);
        }
        self.listing.push(GrammarLine::Clause(pieces));
    }
}
