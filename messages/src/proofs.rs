//! What `impcore verify` finds in a derivation.

use super::words::{listed, most_similar, quoted};
use super::{impcore, javascripty, limits, lookalikes};
use crate::unworded::{no_words_for, unworded};
use crate::{Code, Diagnostic};
use impcore_ast::SourceMap;
use impcore_eval::verify::{Cause, Difference, Fault, Finding};
use impcore_parser::notation::{Problem, SyntaxError};

pub fn syntax_error(error: &SyntaxError, sources: &SourceMap) -> Diagnostic {
    let new =
        |message: &str, label: &str| Diagnostic::new(Code::Notation, message).at(error.span, label);
    match &error.problem {
        Problem::Impcore(inner) => impcore::syntax_error(inner, error.span, sources),
        Problem::JavaScripty(inner) => javascripty::syntax_error(inner, sources),
        Problem::Unexpected { expected } => {
            let has_three_parts = expected == &["→"];
            let expected = expectation(expected);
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
        Problem::OutOfMemory => limits::out_of_memory(error.span),
        Problem::TooDeep => limits::too_deep(error.span),
        other => unworded(other, error.span),
    }
}

pub fn no_judgment(name: &str) -> Diagnostic {
    Diagnostic::new(Code::Notation, format!("`{name}` holds no judgment to verify"))
}

/// `is_right_so_far` if the file has nothing worse than holes. `impcore_error` words a run-time error.
pub fn finding(
    finding: &Finding,
    is_right_so_far: bool,
    sources: &SourceMap,
    impcore_error: &dyn Fn(&impcore_eval::impcore::Error) -> Diagnostic,
) -> Diagnostic {
    let (span, text) = (finding.span, quoted(sources.text(finding.span)));
    let rule = finding.rule.map_or("the rule", |rule| rule.name);
    let new = |code, message: String, label: &str| Diagnostic::new(code, message).at(span, label);
    let diagnostic = match &finding.fault {
        Fault::UnknownRule { known } => {
            let written = sources.text(span).to_lowercase();
            let nearest =
                most_similar(&written, known.iter().map(|rule| rule.name)).or_else(|| {
                    known
                        .iter()
                        .min_by_key(|rule| {
                            strsim::osa_distance(
                                &impcore_ast::text::shortened(&written, 40),
                                &rule.name.to_lowercase(),
                            )
                        })
                        .map(|rule| rule.name.into())
                });
            let nearest =
                nearest.map(|name| format!("; the nearest is {name}")).unwrap_or_default();
            new(
                Code::UnknownRule,
                format!("there is no rule {text}{nearest}"),
                "`impcore rules` lists them",
            )
        }
        Fault::DoesNotFit { subject, fitting } => new(
            Code::WrongRule,
            format!("{rule} does not fit the form of {}", quoted(subject)),
            "its conclusion has another form",
        )
        .notes((!fitting.is_empty()).then(|| {
            format!("that form takes {}", listed(fitting.iter().map(|rule| rule.name), "or"))
        })),
        Fault::FalseCondition { applies, conditions } => {
            let facts = if conditions.is_empty() {
                String::new()
            } else {
                format!("here {}, so ", listed(conditions, "and"))
            };
            new(
                Code::WrongRule,
                format!("a side condition of {rule} is false: {facts}the rule is {}", applies.name),
                "this rule does not apply",
            )
        }
        Fault::MissingPremise { needed } => new(
            Code::WrongPremise,
            format!("{rule} needs a premise about {}, which is missing", quoted(needed)),
            "under this judgment",
        ),
        Fault::ExtraPremise => new(
            Code::WrongPremise,
            format!("this premise is one more than {rule} has"),
            "not needed",
        ),
        Fault::OtherPremise { needed, later: Some(later) } => new(
            Code::WrongPremise,
            format!(
                "this premise is extra or out of order: {rule} needs the one about {} next",
                quoted(needed)
            ),
            "this comes too soon",
        )
        .at(*later, "this is the one"),
        Fault::OtherPremise { needed, .. } => new(
            Code::WrongPremise,
            format!(
                "{rule} needs a premise about {} next, but this one is about {text}",
                quoted(needed)
            ),
            "one is missing, or this is wrong",
        ),
        Fault::NotThreaded(difference) => {
            differs(Code::NotThreaded, "this premise starts from the wrong environment", difference)
        }
        Fault::WrongConclusion(difference) => {
            differs(Code::WrongConclusion, &format!("this does not follow by {rule}"), difference)
        }
        Fault::FalseClaim(difference) => {
            differs(Code::WrongConclusion, "this claim is false", difference)
        }
        Fault::NoAnswer(Cause::Chance) => new(
            Code::Unsettled,
            "this claim is unsettled: it depends on `flip` or `read`".into(),
            "it needs a derivation",
        ),
        Fault::NoAnswer(cause) => match cause.stop() {
            Some(stop) => new(
                Code::Unsettled,
                format!("this claim is unsettled: {}", limits::stopped(stop, span).message),
                "evaluating this did not finish",
            ),
            None => new(
                Code::WrongConclusion,
                format!("this judgment cannot hold: {}", explain(cause, sources, impcore_error)),
                "no rule gives this a result",
            ),
        },
        Fault::Hole if is_right_so_far => new(
            Code::Hole,
            "the derivation is right so far, but unfinished".into(),
            "this is still to be proved",
        ),
        Fault::Hole => new(
            Code::Hole,
            "the derivation is unfinished here".into(),
            "this is still to be proved",
        ),
        Fault::PremisesWithoutRule => new(
            Code::Notation,
            "this judgment has premises, but names no rule".into(),
            "expected `by` and a rule after this",
        ),
        Fault::UnknownEnvironment => new(
            Code::Notation,
            format!("there is no environment {text} of the kind needed here"),
            "not defined above",
        )
        .note("a line such as `rho1 = {x -> 1}` defines one"),
        Fault::RepeatedBinding => {
            new(Code::Notation, format!("{text} is bound twice in these braces"), "the second time")
        }
        Fault::Expected(what) => new(
            Code::Notation,
            format!("expected {what}, but found {text}"),
            "this does not belong here",
        ),
        other => unworded(other, span),
    };
    with_rule(diagnostic, finding)
}

fn explain(
    cause: &Cause,
    sources: &SourceMap,
    impcore_error: &dyn Fn(&impcore_eval::impcore::Error) -> Diagnostic,
) -> String {
    match cause {
        Cause::Impcore(error) => impcore_error(error).message,
        Cause::JavaScripty(error) => javascripty::runtime_error(error, sources).message,
        Cause::Typing(error) => javascripty::type_error(error, sources).message,
        Cause::Chance => "it depends on `flip` or `read`".into(),
        other => no_words_for(other),
    }
}

fn with_rule(mut diagnostic: Diagnostic, finding: &Finding) -> Diagnostic {
    let Some(rule) = finding.rule.filter(|_| diagnostic.code != Code::Hole) else {
        return diagnostic;
    };
    if matches!(diagnostic.code, Code::WrongPremise | Code::NotThreaded)
        && finding.span != finding.node
    {
        diagnostic = diagnostic.at(finding.node, "it is a premise of this judgment");
    }
    diagnostic.note(format!("the rule is\n{}", rule.to_text().trim_end()))
}

fn differs(
    code: Code,
    headline: &str,
    Difference { span, what, written, right, .. }: &Difference,
) -> Diagnostic {
    let [written, right] = [written, right].map(|side| {
        side.as_ref().map_or("unbound".into(), |text| impcore_ast::text::shortened(text, 100))
    });
    Diagnostic::new(code, format!("{headline}: {what} should be {right}, but is {written}"))
        .at(*span, format!("{what} should be {right}"))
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
