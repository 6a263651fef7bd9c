//! Mistakes in a rule file, and in what is read or run by one.

mod grammar;
mod layout;

pub use grammar::{doubt, several_trees};
pub use layout::{extends, layout};

use crate::words::{grouped, listed, quoted};
use crate::{Code, Diagnostic, lookalikes};
use impcore_ast::SourceMap;
use impcore_rulebook::{self as rulebook, Fault, Limit, Mistake};

/// Of the things that could have come next.
const MOST_LISTED: usize = 12;

/// `unknown` ends the sentence about a word that the grammar lacks.
pub fn mistake(
    Mistake { fault, span }: &Mistake,
    unknown: &str,
    sources: &SourceMap,
) -> Diagnostic {
    let text = quoted(sources.text(*span));
    let new = |code, message: String, label: &str| Diagnostic::new(code, message).at(*span, label);
    match fault {
        Fault::Past(limit) => new(Code::TooHard, past(*limit), "the limit is reached here"),
        Fault::NamedTwice { first } => {
            let diagnostic =
                new(Code::RuleFile, format!("the name {text} is taken already"), "the second time");
            first
                .iter()
                .fold(diagnostic, |diagnostic, &first| diagnostic.at(first, "the first time"))
        }
        Fault::Unexpected { expected, is_unknown } => {
            let more = (expected.len() > MOST_LISTED).then(|| "others".to_string());
            let expected = listed(expected.iter().take(MOST_LISTED).chain(&more), "or");
            let expected = if expected.is_empty() { "nothing more".into() } else { expected };
            let found = match span.range().is_empty() {
                true => "the end".into(),
                false if *is_unknown => format!("{text}, which is {unknown}"),
                false => text,
            };
            let message = format!("expected {expected}, but found {found}");
            lookalikes::point_out(
                new(Code::NotInTheGrammar, message, "the grammar allows no more from here"),
                sources,
            )
        }
    }
}

fn past(limit: Limit) -> String {
    let number = |most: usize| grouped(most as u64);
    match limit {
        Limit::Symbols => format!(
            "this grammar is past the limit of {} symbols",
            number(rulebook::grammar::MOST_SYMBOLS)
        ),
        Limit::Parsing => {
            "this text is past the parser's limit: it is too long, or has too many readings".into()
        }
        Limit::Nodes => format!(
            "the parse tree is past the limit of {} nodes",
            number(rulebook::grammar::MOST_NODES)
        ),
    }
}

pub fn too_large_to_show(what: &str) -> Diagnostic {
    Diagnostic::new(
        Code::DisplayLimit,
        format!("{what}; `--format json` shows a parse tree of any size"),
    )
}
