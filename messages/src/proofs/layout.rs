//! What is wrong with the layout of a file of derivations, in any language.

use crate::impcore::mended_lines;
use crate::words::quoted;
use crate::{Code, Diagnostic, limits, lookalikes};
use impcore_ast::SourceMap;
use impcore_proofs::read::{Problem, Slip, SyntaxError};

/// In bytes, either side of a slip: enough that the mended line of a judgment is whole.
const CONTEXT: usize = 300;

const IMPCORE_TREE: &str = "⟨(set x 3), ξ, φ, ρ⟩ ⇓ ⟨3, ξ, φ, ρ{x ↦ 3}⟩ by FormalAssign\n  x ∈ dom ρ\n  ⟨3, ξ, φ, ρ⟩ ⇓ ⟨3, ξ, φ, ρ⟩ by Literal";
const JAVASCRIPTY_TREE: &str =
    "E ⊢ 1 + 2 ⇓ 3 by EvalArith\n  E ⊢ 1 ⇓ 1 by EvalVal\n  E ⊢ 2 ⇓ 2 by EvalVal";

/// Which language's examples a message shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Sample {
    Impcore,
    JavaScripty,
    Own,
}

impl Sample {
    pub(crate) fn how_to_type(self) -> String {
        let tree = match self {
            Sample::Impcore => IMPCORE_TREE,
            Sample::JavaScripty => JAVASCRIPTY_TREE,
            Sample::Own => "CONCLUSION by RULE\n  PREMISE by RULE\n  SIDE CONDITION",
        };
        format!("a tree is written like this:\n{tree}")
    }
}

/// `explain` words what is the language's own.
pub fn reading_error<E>(
    error: &SyntaxError<E>,
    sample: Sample,
    sources: &SourceMap,
    explain: impl FnOnce(&E) -> Diagnostic,
) -> Diagnostic {
    let (problem, span) = match error {
        SyntaxError::Language(own) => return explain(own),
        SyntaxError::Slip(slip) => return slipped(slip, sources),
        SyntaxError::Layout(problem, span) => (*problem, *span),
    };
    let symbol = if sample == Sample::Impcore { "ρ" } else { "E" };
    let new = |message: &str, label: &str| Diagnostic::new(Code::Notation, message).at(span, label);
    match problem {
        Problem::UnevenIndentation => new(
            "this judgment lines up with none above it",
            "premises of one rule have the same indentation",
        ),
        Problem::PremiseOfNothing => new(
            "this judgment is indented, but there is none above for it to support",
            "a conclusion starts its line",
        ),
        Problem::UpsideDown => new(
            "a conclusion goes above its premises, which are indented under it, with no bar",
            "this is drawn as on paper",
        )
        .note(sample.how_to_type()),
        Problem::NoRuleName => new("expected the name of one rule after `by`", "this names none"),
        Problem::NoFact { after: "where" } => new(
            &format!("`where` takes definitions such as `{symbol}′ = {symbol}{{x ↦ 3}}`"),
            "this is none",
        ),
        Problem::NoFact { after } => new(
            &format!("`{after}` takes facts such as `x ∈ dom {symbol}, {symbol}(y) = 1`"),
            "this is none",
        ),
        Problem::MisspeltKeyword(word) => new(
            &format!("this line cannot be read; did you mean `{word}`?"),
            "it has a fact in it, so it is no heading",
        ),
        Problem::Assumption => new(
            "a derivation in a language of your own has no `given` or `case`",
            "write the bindings in the judgments",
        ),
        Problem::Unreadable => lookalikes::point_out(
            new(
                &format!("expected a judgment or a fact, but found {}", quoted(sources.text(span))),
                "it states something, so it is no heading",
            )
            .note("a comment begins with `;`"),
            sources,
        ),
        Problem::UnclosedBrace => {
            new("the premises of this rule have no closing `}`", "they begin here")
        }
        Problem::Pdf => {
            new("this is a PDF; a derivation must be typed as plain text", "a PDF begins so")
                .note(sample.how_to_type())
        }
        Problem::Latex => {
            new("this is a LaTeX file; a derivation must be typed as plain text", "this is LaTeX")
                .note(sample.how_to_type())
                .note("LaTeX's names for the symbols, such as `\\Downarrow`, can stay")
        }
        Problem::OutOfMemory => limits::out_of_memory(span),
    }
}

pub fn no_judgment(name: &str) -> Diagnostic {
    Diagnostic::new(Code::Notation, format!("`{name}` holds no judgment to verify"))
}

fn slipped(Slip { edit, is_certain }: &Slip, sources: &SourceMap) -> Diagnostic {
    let (old, new) = (quoted(sources.text(edit.span)), quoted(&edit.text));
    let [is, should, verb] =
        if *is_certain { ["is", "should", "mended"] } else { ["may be", "may have to", "perhaps"] };
    let (message, label) = match (edit.span.range().is_empty(), edit.text.is_empty()) {
        (true, _) => (
            format!("a {new} {is} missing here"),
            format!("{new} {} here", if *is_certain { "belongs" } else { "may belong" }),
        ),
        (_, true) => (format!("this {old} {is} one too many"), "it pairs with nothing".into()),
        (false, false) => {
            (format!("this {old} {should} be {new}"), "it does not match its partner".into())
        }
    };
    let edits = vec![edit.clone()];
    let diagnostic = Diagnostic::new(Code::Notation, message)
        .at(edit.span, label)
        .note(format!("{verb}: {}", mended_lines(&edits, CONTEXT, sources)));
    Diagnostic { edits: if *is_certain { edits } else { vec![] }, ..diagnostic }
}
