//! Changes to Impcore: warnings about them, and a program that they leave stuck.

use super::search::called;
use crate::words::{listed, quoted};
use crate::{Code, Diagnostic};
use impcore_ast::{SourceMap, Span, impcore::AddedForm, text::joined};
use impcore_eval::impcore::amendments::{NoRule, Reason, Unmet};
use impcore_parser::impcore::{Habit, Problem, SyntaxError};
use impcore_rulebook::impcore::{Concern, Example};

pub fn concern(concern: &Concern) -> Diagnostic {
    match concern {
        Concern::Dropped { name, span } => {
            Diagnostic::new(Code::Dropped, format!("the changes in {name} are dropped"))
                .at(*span, "neither a later premise nor the conclusion goes on from this")
        }
        Concern::Overlap {
            rules: [(one, first), (other, second)],
            example: Example { subject, state, values },
        } => {
            let place = crate::claims::place(state);
            let diagnostic = Diagnostic::new(
                Code::Overlap,
                format!("{one} and {other} overlap: both apply to {}{place}", quoted(subject)),
            )
            .at(*first, format!("this gives {}", values[0]));
            match first == second {
                true => diagnostic.note(format!(
                    "{other} gives {}; `without {other}` would remove it",
                    values[1]
                )),
                false => diagnostic.at(*second, format!("this gives {}", values[1])),
            }
        }
    }
}

pub(crate) fn no_rule(NoRule { subject, is_claimed, reasons }: &NoRule, span: Span) -> Diagnostic {
    let why = |Reason { rule, unmet, .. }: &Reason| match (called(rule), unmet) {
        (rule, Unmet::Removed) => format!("{rule} is removed"),
        (rule, Unmet::Form(form)) => format!("{rule} is only for {form}"),
        (rule, Unmet::Premise(needed, values)) if values.is_empty() => {
            format!("{rule} needs {needed}")
        }
        (rule, Unmet::Premise(needed, values)) => {
            format!(
                "{rule} needs {needed}, where {}",
                listed(values.iter().map(|(name, value)| format!("{name} is {value}")), "and")
            )
        }
    };
    let start = if *is_claimed { "this rule does not apply" } else { "no rule applies" };
    let end = if reasons.is_empty() {
        String::new()
    } else {
        format!(": {}", joined(reasons.iter().map(why), "; "))
    };
    let diagnostic = Diagnostic::new(Code::NoRule, format!("{start} to `{subject}`{end}"))
        .at(span, "the machine is stuck here");
    reasons.iter().fold(diagnostic, |diagnostic, reason| {
        diagnostic.at(
            reason.span,
            if !matches!(reason.unmet, Unmet::Removed) {
                "this is not met"
            } else {
                "removed here"
            },
        )
    })
}

pub(crate) fn misshapen(forms: &[String], span: Span) -> Diagnostic {
    Diagnostic::new(Code::Misshapen, format!("the rule file's form is {}", listed(forms, "or")))
        .at(span, "this has other parts")
}

/// The usual message for a `let` or a `cond` as Scheme has it would say that there is no such form.
pub fn syntax_error(
    error: &SyntaxError,
    form: Span,
    added: &[AddedForm],
    sources: &SourceMap,
) -> Diagnostic {
    let meant = added.iter().filter(|form| {
        matches!(error.problem, Problem::Habit(Habit::SchemeForm))
            && form.keyword == sources.text(error.span)
    });
    let forms: Vec<String> = meant.map(AddedForm::to_string).collect();
    if forms.is_empty() {
        crate::impcore::syntax_error(error, form, sources)
    } else {
        misshapen(&forms, error.span)
    }
}
