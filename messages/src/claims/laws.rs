//! A law that fails, and one that cannot be tested.

use crate::words::{counted, listed, quoted};
use crate::{Code, Diagnostic};
use impcore_ast::{Ident, Name, Span};
use impcore_rulebook::small::State;

pub const NO_LAWS: &str = "No laws. A law is a comment such as `;; (double n) == (+ n n)`.";

/// Why a law is not tested.
pub enum Flaw {
    Skipped(Reason),
    Malformed(Slip, Span),
}

#[derive(Clone, Copy)]
pub enum Reason {
    Dots,
    English,
    WordsAfter,
    WordsBefore,
    Assignment,
    BrokenFunction,
}

pub enum Slip {
    Unclosed,
    StrayCloser,
    NoRightSide,
    /// With the headline of the syntax error.
    NotImpcore(String),
    NotOnTheLeft(Ident),
    /// With a name that may have been meant.
    Undefined(Ident, Option<String>),
    Count {
        function: Ident,
        takes: usize,
        found: usize,
    },
}

impl Reason {
    pub fn words(self) -> &'static str {
        match self {
            Reason::Dots => "it has `...` in it",
            Reason::English => "its condition is neither Impcore nor one comparison",
            Reason::WordsAfter => "what follows its right side is not understood",
            Reason::WordsBefore => "the words before it may be a condition",
            Reason::Assignment => "it assigns to one of its variables",
            Reason::BrokenFunction => "it calls a function that has a syntax error",
        }
    }
}

pub fn malformed(slip: &Slip, span: Span) -> Diagnostic {
    let (message, label) = match slip {
        Slip::Unclosed => {
            ("a bracket in this law is never closed".into(), "this lacks a closing bracket")
        }
        Slip::StrayCloser => {
            ("a bracket in this law closes nothing".into(), "this has a closing bracket too many")
        }
        Slip::NoRightSide => {
            ("this law has no right side".into(), "an expression should follow this")
        }
        Slip::NotImpcore(reason) => (format!("this law is not Impcore: {reason}"), "here"),
        Slip::NotOnTheLeft(name) => (
            format!(
                "{} is not on the left side of this law, so nothing gives it a value",
                quoted(name)
            ),
            "this is no global either",
        ),
        Slip::Undefined(name, None)
            if name.name.text().chars().filter(char::is_ascii_alphabetic).count() == 1 =>
        {
            (
                format!(
                    "this law calls {}, which is no function; an operator comes first, as in `(+ m 1)`",
                    quoted(name)
                ),
                "brackets make a call",
            )
        }
        Slip::Undefined(name, meant) => {
            let guess =
                meant.as_ref().map(|meant| format!("; perhaps {} was meant", quoted(meant)));
            (
                format!(
                    "this law calls {}, which is not defined{}",
                    quoted(name),
                    guess.unwrap_or_default()
                ),
                "no function has this name",
            )
        }
        Slip::Count { function, takes, found } => (
            format!(
                "{} takes {}, but this law gives it {found}",
                quoted(function),
                counted(*takes, "argument")
            ),
            "in this call",
        ),
    };
    Diagnostic::new(Code::MalformedLaw, message).at(span, label)
}

pub fn refuted(sides: [Span; 2], state: &State, [left, right]: &[String; 2]) -> Diagnostic {
    let values =
        listed(state.formals.iter().map(|(name, value)| format!("{name} = {value}")), "and");
    let when = if values.is_empty() { values } else { format!(" when {values}") };
    Diagnostic::new(
        Code::LawRefuted,
        format!("this law fails{when}: the left side {left}, but the right side {right}"),
    )
    .at(sides[0], format!("this {left}{when}"))
    .at(sides[1], format!("this {right}"))
}

pub fn too_many(most: usize, span: Span) -> Diagnostic {
    Diagnostic::new(Code::SizeLimit, format!("there are more than {}", counted(most, "law")))
        .at(span, "this one is past the limit")
}

/// For the variables that their names narrow, each with the most that it can be.
pub fn taking(narrowed: Vec<(Name, i32)>) -> Option<String> {
    let each = narrowed
        .iter()
        .map(|(name, most)| format!("{name} as a {}", if *most == 1 { "bit" } else { "digit" }));
    (!narrowed.is_empty()).then(|| format!("taking {}", listed(each, "and")))
}
