//! Syntax errors, and JavaScript that JavaScripty leaves out.

use crate::unworded::{no_words_for, unworded};
use crate::words::{counted, listed, quoted};
use crate::{Code, Diagnostic};
use crate::{brackets, limits, lookalikes};
use impcore_ast::{SourceMap, Span};
use impcore_parser::javascripty::{Expected, Feature, Problem, SyntaxError};

pub fn syntax_error(error: &SyntaxError, sources: &SourceMap) -> Diagnostic {
    let (span, text) = (error.span, sources.text(error.span));
    let new = |code, message: &str, label: &str| Diagnostic::new(code, message).at(span, label);
    match &error.problem {
        Problem::UnterminatedString => new(
            Code::Unterminated,
            "this string is not closed before its line ends",
            "it starts here",
        ),
        Problem::UnterminatedComment => {
            new(Code::Unterminated, "this comment is never closed with `*/`", "it starts here")
        }
        Problem::BadEscape => new(
            Code::BadLiteral,
            &format!("{} is not a complete escape", quoted(text)),
            "in this string",
        )
        .note("the escapes with digits are \\x41, \\u0041 and \\u{41}"),
        Problem::BadNumber => {
            new(Code::BadLiteral, &format!("{} is not a number", quoted(text)), "it starts as one")
                .notes(
                    (text.starts_with('0')
                        && text[1..].starts_with(|next: char| next.is_ascii_digit()))
                    .then(|| "a decimal number cannot start with an extra 0".into()),
                )
        }
        Problem::StrangeCharacter => {
            let character = lookalikes::describe(text).unwrap_or_else(|| {
                format!("U+{:04X}", text.chars().next().unwrap_or_default() as u32)
            });
            new(
                Code::Unexpected,
                &format!("the character {} means nothing here: it is {character}", quoted(text)),
                "not part of the language",
            )
        }
        Problem::Unclosed => brackets::unclosed(span, sources),
        Problem::StrayCloser => brackets::stray(span, sources),
        Problem::Mismatched { opener } => brackets::mismatched(*opener, span, sources),
        Problem::Unexpected(Expected::EndOfArrow) => new(
            Code::Unexpected,
            &format!(
                "{} can follow this arrow function only if the function is in brackets",
                quoted(text)
            ),
            "the function has ended before this",
        ),
        Problem::Unexpected(expected) => {
            let expected = expectation(expected);
            let found =
                if text.is_empty() { "the end of the statement".into() } else { quoted(text) };
            new(
                Code::Unexpected,
                &format!("expected {expected}, but found {found}"),
                &format!("expected {expected}"),
            )
        }
        Problem::Outside(feature) => outside(*feature, text, span),
        Problem::MisplacedReturn => new(
            Code::MisplacedReturn,
            "`return` can only be the last statement of a function's body",
            "not at the end of a body",
        )
        .notes(
            (text == "return")
                .then(|| "a line break straight after `return` ends the statement".into()),
        ),
        Problem::PrintArguments(found) => new(
            Code::ArgumentCount,
            &format!("`console.log` expects 1 argument, but this call gives it {found}"),
            &counted(*found, "argument"),
        ),
        Problem::UnknownType => new(
            Code::Unexpected,
            &format!("expected a type, but found {}", quoted(text)),
            "there is no such type",
        )
        .note("the types are number, bool, string, Undefined and (x: T) => T"),
        Problem::RepeatedParameter { first } => new(
            Code::RepeatedName,
            &format!("the parameter {} appears twice", quoted(text)),
            "the second time",
        )
        .at(*first, "the first time"),
        Problem::BreakBeforeArrow => new(
            Code::Unexpected,
            "`=>` must be on the same line as its parameters",
            "a line break comes before this",
        ),
        Problem::TooDeep => limits::too_deep(span),
        Problem::TooLong => limits::too_long("program", span),
        other => unworded(other, span),
    }
}

/// The error for a piece of JavaScript, whose text is `text`.
pub(super) fn outside(feature: Feature, text: &str, span: Span) -> Diagnostic {
    let of_later_labs = |name: &str| {
        Diagnostic::new(
            Code::OutsideLanguage,
            format!("{name} belongs to the later labs, and is not in the notes' JavaScripty"),
        )
        .at(span, "not in this language")
    };
    let (name, instead) = match (feature, text) {
        (Feature::Mode, _) => return of_later_labs(&format!("the mode {}", quoted(text))),
        (Feature::Cast, _) => return of_later_labs("a cast"),
        (Feature::DeclaredType, _) => {
            let message = "a type on a `const` is TypeScript, but not JavaScripty; only a function's parameters and result have one";
            return Diagnostic::new(Code::OutsideLanguage, message)
                .at(span, "not in this language");
        }
        (Feature::Interface, _) => return of_later_labs("an `interface`"),
        (Feature::ObjectType, _) => return of_later_labs("the type of an object"),
        (Feature::Type, "RegExp") => return of_later_labs("the type of a regular expression"),
        (Feature::Type, _) => return of_later_labs("the type of `null`"),
        (Feature::Operator, "==") => ("`==`".into(), "; equality is written `===`"),
        (Feature::Operator, "!=") => ("`!=`".into(), "; inequality is written `!==`"),
        (Feature::Operator, "%") => ("the remainder operator `%`".into(), ""),
        (Feature::Keyword, "let" | "var") => (quoted(text), "; a name is declared with `const`"),
        (Feature::Keyword, "if" | "else" | "switch") => {
            (format!("the {} statement", quoted(text)), "; a choice is written `c ? a : b`")
        }
        (Feature::Keyword, "for" | "while" | "do") => {
            (format!("the {} loop", quoted(text)), "; a function can call itself")
        }
        (Feature::Keyword, "null") => (quoted(text), "; there is `undefined`"),
        (Feature::Assignment, _) => {
            (format!("assignment with {}", quoted(text)), "; a `const` never changes")
        }
        (Feature::Object, _) => ("an object".into(), ""),
        (Feature::Property, _) => {
            ("access to an object's property".into(), "; only `console.log` has a dot")
        }
        (Feature::Array, _) => ("an array or an index".into(), ""),
        (Feature::Template, _) => ("a template string".into(), "; strings are joined with `+`"),
        (Feature::RegularExpression, _) => ("a regular expression".into(), ""),
        (Feature::UnaryPlus, _) => ("unary `+`".into(), "; `+` needs an operand on each side"),
        (Feature::SeveralConstants, _) => {
            ("declaring several names at once".into(), "; each needs its own `const`")
        }
        (Feature::Operator | Feature::Keyword, _) => (quoted(text), ""),
        (other, _) => return unworded(other, span),
    };
    Diagnostic::new(
        Code::OutsideLanguage,
        format!("{name} is JavaScript, but not JavaScripty{instead}"),
    )
    .at(span, "not in this language")
}

fn expectation(expected: &Expected) -> String {
    let symbol = |&symbol: &char| {
        if symbol == ';' {
            "an operator or the end of the statement".into()
        } else {
            quoted(symbol)
        }
    };
    match expected {
        Expected::Expression => "an expression".into(),
        Expected::Name => "a name".into(),
        Expected::Type => "a type".into(),
        Expected::Arrow => "`=>`".into(),
        Expected::Symbols(symbols) if !symbols.is_empty() => {
            listed(symbols.iter().map(symbol), "or")
        }
        Expected::Symbols(_) | Expected::EndOfArrow => "something else".into(),
        other => no_words_for(other),
    }
}
