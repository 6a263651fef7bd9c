//! What `impcore verify` finds in a derivation.

mod syntax;

pub use syntax::{no_judgment, syntax_error};

use super::words::{listed, quoted};
use super::{javascripty, limits};
use crate::unworded::{no_words_for, unworded};
use crate::{Code, Diagnostic};
use impcore_ast::{Ident, SourceMap, Span, proof::letter};
use impcore_eval::impcore::Problem;
use impcore_eval::verify::{Cause, Difference, Fault, Finding, Lack};

pub fn read_as_empty(name: Ident) -> Diagnostic {
    let message = format!(
        "{} is taken to be empty, since this does not hold of every environment",
        quoted(name)
    );
    Diagnostic::new(Code::ReadAsEmpty, message)
        .at(name.span, "it has no definition")
        .note("write `{}` for the empty environment, or say what you assume in a `given` line")
}

/// Under a goal it is an error.
pub fn defined_again(name: Ident, is_error: bool) -> Diagnostic {
    let message = format!("{} is defined again in the middle of a tree", quoted(name));
    Diagnostic::new(if is_error { Code::NotTheGoal } else { Code::DefinedAgain }, message)
        .at(name.span, "from here on it means something else")
}

pub fn other_language(first_line: Span) -> Diagnostic {
    Diagnostic::new(Code::NotTheGoal, "an answer cannot change the goal's language")
        .at(first_line, "this names another")
}

/// `who` is the rule, or whatever else asked. `keyword` is how an assumption is written where the user is.
pub fn lacking(lack: &Lack, who: &str, keyword: &str, span: Span) -> Diagnostic {
    let assumed = |facts: &str| {
        quoted(&if keyword == "given" {
            format!("given {facts}")
        } else {
            format!("{keyword} '{facts}'")
        })
    };
    let (about, alternatives) = (&lack.about, lack.alternatives());
    if !lack.is_open {
        let what = if alternatives.is_empty() { about.clone() } else { format!("whether {about}") };
        return Diagnostic::new(
            Code::Unsettled,
            format!("this is unsettled: the checker cannot decide {what}"),
        )
        .at(span, "it may be true or false");
    }
    let message = match &lack.wanted[..] {
        [] => format!(
            "this depends on whether {about}, which is not known; add {}",
            listed(alternatives.iter().map(|fact| assumed(fact)), "or")
        ),
        wanted => format!(
            "{who} needs {}, which is not known; {} would supply it",
            listed(wanted, "and"),
            assumed(&wanted.join(", "))
        ),
    };
    Diagnostic::new(Code::NotGiven, message).at(span, "it does not follow from what is given")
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
            let nearest = known
                .first()
                .map(|rule| format!("; {} fits this judgment", rule.name))
                .unwrap_or_default();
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
        Fault::OtherPart { needed, right } => new(
            Code::WrongPremise,
            format!(
                "{rule} needs a premise about {}, but this one has {text} in place of {}",
                quoted(needed),
                quoted(right)
            ),
            &format!("this should be {}", quoted(right)),
        ),
        Fault::OtherPremise { needed, .. } => new(
            Code::WrongPremise,
            format!(
                "{rule} needs a premise about {}, but this one is about {text}",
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
            "this claim is unsettled: it depends on `flip`, `read` or a choice of rule".into(),
            "it needs a derivation",
        ),
        Fault::NoAnswer(Cause::Unknown(lack)) => {
            lacking(lack, finding.rule.map_or("this", |rule| rule.name), "given", span)
        }
        Fault::NoAnswer(Cause::Impcore(error)) if matches!(&error.problem, Problem::NoRule(why) if why.is_claimed) => {
            new(
                Code::WrongRule,
                impcore_error(error).message,
                "a premise or a side condition is not met",
            )
        }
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
            "it is not defined, and no step gives it",
        )
        .note(format!(
            "a line such as `where {} = {{x ↦ 1}}` after the tree defines one",
            impcore_ast::text::shortened(sources.text(span), 20)
        )),
        Fault::UnknownValue => new(
            Code::Notation,
            format!("there is no value {text}"),
            "it is not defined, and no step gives it",
        ),
        Fault::NoValue => new(
            Code::FalseFact,
            format!("{text} has no value"),
            "the name is unbound, or the operation has no result",
        ),
        Fault::UntrueCondition { instead } => {
            let instead =
                instead.as_ref().map(|fact| format!(", since {fact}")).unwrap_or_default();
            new(
                Code::FalseFact,
                format!("the side condition {text} is false{instead}"),
                "this is not so",
            )
        }
        Fault::Contradiction => new(
            Code::BadCases,
            format!("{text} contradicts what is assumed already"),
            "no environment fits this too",
        ),
        Fault::MissingCase(facts) => new(
            Code::BadCases,
            format!(
                "the cases do not cover everything: {} is missing",
                quoted(format!("case {}", facts.join(", ")))
            ),
            "this is the last",
        ),
        Fault::NotStuck => new(
            Code::WrongConclusion,
            "this is not stuck: it has a derivation".into(),
            "a rule applies",
        ),
        Fault::NoSuchJudgment(variant) => new(
            Code::Notation,
            format!("under `{}` there is no such rule or judgment", variant.name()),
            "`impcore rules` lists those that there are",
        ),
        Fault::SeveralSteps { count, next } => new(
            Code::WrongConclusion,
            format!(
                "this takes {count} steps at once: the first, by {rule}, gives {}",
                quoted(next)
            ),
            "a state is missing before this",
        ),
        Fault::OtherRule { redex } => new(
            Code::WrongRule,
            format!("this step reduces {} by {rule}, and does not use {text}", quoted(redex)),
            &format!("this should be {rule}"),
        ),
        Fault::EmptyCase => {
            new(Code::BadCases, "this case has no derivation".into(), "no tree follows it")
        }
        Fault::BeyondTheGoal => new(
            Code::NotTheGoal,
            "an answer may repeat what the goal says, but not change it or assume more".into(),
            "the goal does not say this",
        ),
        Fault::OtherGoal { goal, difference } => {
            let headline = format!("this does not prove the goal, {}", quoted(sources.text(*goal)));
            let plain = || {
                new(
                    Code::NotTheGoal,
                    headline.clone(),
                    if span == *goal { "no tree concludes this" } else { "the goal differs here" },
                )
            };
            difference
                .as_ref()
                .map_or_else(plain, |difference| differs(Code::NotTheGoal, &headline, difference))
        }
        Fault::Claim => new(
            Code::NotTheGoal,
            "a claim does not meet a goal".into(),
            "this needs a rule and its premises",
        ),
        Fault::Unstated => new(
            Code::NotTheGoal,
            "the answer must state its result, and this only names it".into(),
            "write the result here, or define it with `where`",
        ),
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

/// Why `derive --given` got no further with the program at `span`.
pub fn javascripty_cause(cause: &Cause, span: Span, sources: &SourceMap) -> Diagnostic {
    match cause {
        Cause::JavaScripty(error) => javascripty::runtime_error(error, sources),
        Cause::Typing(error) => javascripty::type_error(error, sources),
        Cause::Unknown(lack) => lacking(lack, "this", "--given", span),
        other @ (Cause::Impcore(_) | Cause::Chance | _) => unworded(other, span),
    }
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
        Cause::Unknown(lack) => format!("it depends on {}", lack.about),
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
        .notes((letter(&written).is_some() && letter(&right).is_none() && what == "the value" && right.ends_with(')')).then(|| {
            format!("{written} stands for any value here; if it is {right}, say `given {right} = {written}`")
        }))
}
