//! A line of a rule file that is out of place.

use crate::words::quoted;
use crate::{Code, Diagnostic};
use impcore_ast::{SourceMap, Span};
use impcore_parser::rules::{MOST_BYTES, Problem};

const RULE: &str =
    "a rule is written like this:\npremise    premise\n------------------ Name\nconclusion";

pub fn layout(problem: Problem, span: Span, sources: &SourceMap) -> Diagnostic {
    let text = quoted(sources.text(span));
    let new = |message: &str, label: &str| Diagnostic::new(Code::RuleFile, message).at(span, label);
    match problem {
        Problem::TooLarge => Diagnostic::new(
            Code::TooHard,
            format!("this rule file is past the limit of {} KiB", MOST_BYTES >> 10),
        )
        .at(span, "none of it is read"),
        Problem::NoBar => new(
            "this line is no production, and no bar of three or more `-` follows it",
            "expected `::=` in this line, or a bar under it",
        )
        .note(RULE),
        Problem::NoConclusion => new("this rule has no conclusion", "expected a judgment on the next line").note(RULE),
        Problem::NoName => new("expected a rule's name after this bar", "a name has at most 40 characters, and no `;`").note(RULE),
        Problem::Bare => new(&format!("nothing follows {text}"), "expected more on this line"),
        Problem::NoNonterminal => {
            new("expected one nonterminal before `::=`", "several names for one have commas between them")
        }
        Problem::EmptyAlternative => new(&format!("nothing follows this {text}"), "an empty production is written `ε`")
            .notes((text == "`|`").then(|| "as a terminal, the bar is written `\"|\"`".into())),
        Problem::Dots => Diagnostic::new(
            Code::CannotBeRun,
            format!("rules and productions with {text} cannot be written in a rule file"),
        )
        .at(span, "this stands for any number of things")
        .note("write one for each number that you need, or one that takes the first and leaves the rest to a premise"),
    }
}

/// What is wrong with the choice between changing Impcore and having a grammar.
pub fn extends(message: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::RuleFile, message)
        .at(span, "here")
        .note("a rule file begins either with `extends impcore` or with a grammar, such as `n ::= z | s(n)`")
}
