//! What is wrong with the syntax of a derivation file.

use crate::words::{listed, quoted};
use crate::{Code, Diagnostic, impcore, javascripty, limits, lookalikes, unworded::unworded};
use impcore_ast::SourceMap;
use impcore_parser::notation::{Problem, SyntaxError};

const IMPCORE_TREE: &str = "⟨(set x 3), ξ, φ, ρ⟩ ⇓ ⟨3, ξ, φ, ρ{x ↦ 3}⟩ by FormalAssign\n  x ∈ dom ρ\n  ⟨3, ξ, φ, ρ⟩ ⇓ ⟨3, ξ, φ, ρ⟩ by Literal";
const JAVASCRIPTY_TREE: &str =
    "E ⊢ 1 + 2 ⇓ 3 by EvalArith\n  E ⊢ 1 ⇓ 1 by EvalVal\n  E ⊢ 2 ⇓ 2 by EvalVal";

pub fn syntax_error(error: &SyntaxError, is_javascripty: bool, sources: &SourceMap) -> Diagnostic {
    let (tree, symbol) =
        if is_javascripty { (JAVASCRIPTY_TREE, "E") } else { (IMPCORE_TREE, "ρ") };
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
        Problem::UnevenIndentation => new(
            "this judgment lines up with none above it",
            "premises of one rule have the same indentation",
        ),
        Problem::PremiseOfNothing => new(
            "this judgment is indented, but there is none above for it to support",
            "a conclusion starts its line",
        ),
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
        Problem::NoFact { after: "where" } => new(
            &format!("`where` takes definitions such as `{symbol}′ = {symbol}{{x ↦ 3}}`"),
            "this is none",
        ),
        Problem::NoFact { after } => new(
            &format!("`{after}` takes facts such as `x ∈ dom {symbol}, {symbol}(y) = 1`"),
            "this is none",
        ),
        Problem::LooseFact { meant: Some(word) } => new(
            &format!("this line cannot be read; did you mean `{word}`?"),
            "it has a fact in it, so it is no heading",
        ),
        Problem::LooseFact { meant: None } => new(
            "this fact belongs to nothing",
            "write `given` before it, or indent it under its judgment",
        ),
        Problem::UpsideDown => new(
            "a conclusion goes above its premises, which are indented under it, with no bar",
            "this is drawn as on paper",
        )
        .note(format!("a tree is written like this:\n{tree}")),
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
        other => unworded(other, error.span),
    }
}

pub fn no_judgment(name: &str) -> Diagnostic {
    Diagnostic::new(Code::Notation, format!("`{name}` holds no judgment to verify"))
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
