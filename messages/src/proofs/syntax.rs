//! What is wrong with the syntax of a judgment of Impcore or JavaScripty.

use super::{Sample, reading_error};
use crate::words::{listed, quoted};
use crate::{Code, Diagnostic, impcore, javascripty, limits, lookalikes, unworded::unworded};
use impcore_ast::{Dialect, Language, SourceMap};
use impcore_parser::notation::{Problem, SyntaxError};
use impcore_proofs::read;

pub fn built_in_reading_error(
    error: &read::SyntaxError<SyntaxError>,
    dialect: Dialect,
    sources: &SourceMap,
) -> Diagnostic {
    let is_javascripty = dialect.language == Language::JavaScripty;
    let sample = if is_javascripty { Sample::JavaScripty } else { Sample::Impcore };
    reading_error(error, sample, sources, |own| syntax_error(own, is_javascripty, sources))
}

pub fn syntax_error(error: &SyntaxError, is_javascripty: bool, sources: &SourceMap) -> Diagnostic {
    let new =
        |message: &str, label: &str| Diagnostic::new(Code::Notation, message).at(error.span, label);
    match &error.problem {
        Problem::Impcore(inner) => impcore::syntax_error(inner, error.span, sources),
        Problem::JavaScripty(inner) => javascripty::syntax_error(inner, sources),
        Problem::Unexpected { expected } => {
            let has_three_parts = expected == &["→"];
            // The parser knows both languages' judgments, and would offer Impcore a turnstile.
            let expected = match !is_javascripty && expected.iter().any(|symbol| symbol == "⊢") {
                true => "a judgment alone on its line, or `=` after a name".into(),
                false => expectation(expected),
            };
            let found = Some(sources.text(error.span))
                .filter(|text| !text.is_empty())
                .map_or("the end of the line".into(), quoted);
            lookalikes::point_out(
                new(
                    &format!("expected {expected}, but found {found}"),
                    &format!("expected {expected}"),
                ).notes(has_three_parts.then(|| "a state of three parts is a definition's; an expression's has four, as in `<e, xi, phi, rho>`".into())),
                sources,
            )
        }
        Problem::OtherLanguage => {
            new("this judgment belongs to another language than the file's", "in this judgment")
        }
        Problem::Constructor { expected: Some(shape) } => {
            new(&format!("this is written {}", quoted(shape)), "it has other parts here")
        }
        Problem::Constructor { expected: None } => {
            new("this abstract syntax has the wrong parts", "commas go between them")
        }
        Problem::NoSuchConstructor => new(
            &format!("there is no form {}", quoted(sources.text(error.span))),
            "`impcore rules` shows them all",
        )
        .note("a call is written `APPLY(f, e₁, e₂)` or `(f a b)`"),
        Problem::HugeSubstitution => Diagnostic::new(Code::SizeLimit, "this substitution gives too large an expression")
            .at(error.span, "the sizes of its two parts, multiplied, may be a million"),
        Problem::NoPremise => Diagnostic::new(
            Code::CannotBeRun,
            format!("expected a judgment or a side condition, but found {}", quoted(sources.text(error.span))),
        )
        .at(error.span, "this cannot be run")
        .note("side conditions are like `x ∈ dom ρ`, `v₁ ≠ 0`, `v = ρ(x) + 1`, `φ(f) = PRIMITIVE(+)` and `v printed`"),
        Problem::StepOfNothing => new("this step has no program above it", "a trace begins with a line that has no arrow"),
        Problem::NoArrow => new("each line of a trace after the first begins with `→` (or `-->`)", "this has none")
            .note("a blank line ends a trace"),
        Problem::PremiseInTrace => new("a step of a trace takes no premises", "this is indented under one")
            .note("to give a step its tree, write it apart from the trace, as `e → e′ by Rule`"),
        Problem::OutOfMemory => limits::out_of_memory(error.span),
        Problem::TooDeep => limits::too_deep(error.span),
        other @ (Problem::UnevenIndentation | Problem::PremiseOfNothing | _) => unworded(other, error.span),
    }
}

fn expectation(symbols: &[String]) -> String {
    let has = |symbol: &str| symbols.iter().any(|other| other == symbol);
    if has("name") && has("⟨") {
        return "a judgment, or the name of an environment".into();
    }
    if has("name") && has("·") {
        return "an environment".into();
    }
    // An environment can always take one more update, which is seldom what was meant.
    let wanted =
        symbols.iter().filter(|symbol| !["{", "["].contains(&symbol.as_str())).map(|symbol| {
            match symbol.as_str() {
                "program" => "an expression".into(),
                "value" | "name" => format!("a {symbol}"),
                "⟨" => "`⟨` (or `<`)".into(),
                "⟩" => "`⟩` (or `>`)".into(),
                "⇓" => "`⇓` (or `=>`)".into(),
                "→" | "↦" => format!("`{symbol}` (or `->`)"),
                "⊢" => "`⊢` (or `|-`)".into(),
                _ => quoted(symbol),
            }
        });
    Some(listed(wanted, "or"))
        .filter(|wanted| !wanted.is_empty())
        .unwrap_or("the end of the line".into())
}
