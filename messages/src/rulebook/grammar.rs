//! Warnings about a grammar.

use crate::words::quoted;
use crate::{Code, Diagnostic};
use impcore_ast::Span;
use impcore_rulebook::grammar::{GrammarLint, Parses, Tree};

/// `draw` makes a picture of some trees.
pub fn grammar_lint(lint: &GrammarLint, draw: &dyn Fn(&[Tree]) -> String) -> Diagnostic {
    let idle = |message: String, span, label: &str| {
        Diagnostic::new(Code::IdleNonterminal, message).at(span, label)
    };
    match lint {
        GrammarLint::Unreachable { nonterminal, start } => idle(
            format!(
                "{} is unreachable from the start symbol, {}",
                quoted(nonterminal),
                quoted(start)
            ),
            nonterminal.span,
            "nothing in use leads to this",
        ),
        GrammarLint::DerivesNothing(nonterminal) => idle(
            format!("{} derives nothing", quoted(nonterminal)),
            nonterminal.span,
            "none of its productions ever comes down to terminals",
        ),
        GrammarLint::Glued { terminal, nonterminal } => idle(
            format!(
                "{} is one terminal, and the {} in it is not the nonterminal",
                quoted(terminal),
                quoted(nonterminal)
            ),
            nonterminal.span,
            "spaces around it would make it this",
        ),
        GrammarLint::Ambiguous { text, trees, nonterminal } => {
            let text = if text.is_empty() { "the empty text".into() } else { quoted(text) };
            Diagnostic::new(
                Code::Ambiguous,
                format!("this grammar is ambiguous: {text} has more than one parse tree"),
            )
            .at(nonterminal.span, "two of them differ here")
            .note(format!("those two are\n{}", draw(trees).trim_end()))
        }
    }
}

pub fn several_trees(parses: &Parses, text: Span) -> Diagnostic {
    let count = parses.trees.len();
    let message = match parses.has_more {
        true => {
            format!("this text has more parse trees than the {count} shown, which `--limit` raises")
        }
        false => format!("this text has {count} parse trees"),
    };
    Diagnostic::new(Code::Ambiguous, message).at(text, "so the grammar is ambiguous")
}
