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
        Problem::NoConclusion => {
            new("this rule has no conclusion", "expected a judgment on the next line").note(RULE)
        }
        Problem::NoName => new(
            "expected a rule's name after this bar, or nothing",
            "a name has at most 40 characters, and no `;`",
        )
        .note(RULE),
        Problem::Bare => new(&format!("nothing follows {text}"), "expected more on this line"),
        Problem::NoNonterminal => new(
            "expected one nonterminal before `::=`",
            "several names for one have commas between them",
        ),
        Problem::EmptyAlternative => {
            new(&format!("nothing follows this {text}"), "an empty production is written `ε`")
                .notes((text == "`|`").then(|| "as a terminal, the bar is written `\"|\"`".into()))
        }
        Problem::Dots => Diagnostic::new(
            Code::CannotBeRun,
            format!("{text} cannot stand for some of the alternatives"),
        )
        .at(span, "expected each of them")
        .note("only as the first does it have a meaning: `t ::= … | fix t` adds to an earlier `t`"),
        Problem::NoAssociativity => Diagnostic::new(
            Code::Precedence,
            format!("expected `left`, `right` or `none`, but found {text}"),
        )
        .at(span, "each line under `precedence` begins with one of those"),
        Problem::EmptyGroup => {
            Diagnostic::new(Code::Precedence, "a `|` on this line has nothing on one side")
                .at(span, "expected terminals, or productions with `|` between them")
                .note("as a terminal, the bar is written `\"|\"`")
        }
        Problem::MisshapenBind => Diagnostic::new(
            Code::Binder,
            "expected a name, `in`, the parts that it is bound in, a colon and a production",
        )
        .at(span, "as in `bind x in t₂: let x = t₁ in t₂`"),
        Problem::MisshapenFunction => Diagnostic::new(
            Code::Function,
            "expected a function's notation, `=`, and the nonterminal of its result",
        )
        .at(span, "as in `function size(t) = n`"),
        Problem::NoClause => Diagnostic::new(Code::Function, "this function has no clause")
            .at(span, "expected lines such as `size(x) = 1` under this one"),
    }
}

/// What is wrong with the choice between changing Impcore and having a grammar.
pub fn extends(message: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::RuleFile, message)
        .at(span, "here")
        .note("a rule file begins either with `extends impcore` or with a grammar, such as `n ::= z | s(n)`")
}
