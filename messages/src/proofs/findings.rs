//! What is wrong with a derivation, in any language.

use crate::words::{at_length, listed, quoted};
use crate::{Code, Diagnostic};
use impcore_ast::edit::{Edit, edited};
use impcore_ast::{SourceMap, Span, proof::letter};
use impcore_proofs::{Cause, Difference, Fault, Finding, unknowns::Lack};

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

/// `is_right_so_far` if the file has nothing worse than holes. `explain` words what is the language's own.
pub fn finding<E>(
    finding: &Finding<E>,
    is_right_so_far: bool,
    sources: &SourceMap,
    explain: impl FnOnce(&E) -> Diagnostic,
) -> Diagnostic {
    let (span, text) = (finding.span, quoted(sources.text(finding.span)));
    let rule = finding.rule.map_or("the rule", |rule| rule.name);
    let new = |code, message: String, label: &str| Diagnostic::new(code, message).at(span, label);
    let diagnostic = match &finding.fault {
        Fault::UnknownRule { fitting, .. } => {
            let nearest = fitting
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
        Fault::FollowsBy(other) => new(
            Code::WrongRule,
            format!("this follows by {}, not by {rule}", other.name),
            "this rule does not apply",
        ),
        Fault::UnmetCondition(condition) => new(
            Code::WrongRule,
            format!("{rule} needs {}, which fails", at_length(condition)),
            "this rule does not apply",
        ),
        Fault::MissingPremise { needed } => new(
            Code::WrongPremise,
            format!("{rule} needs a premise about {}, which is missing", at_length(needed)),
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
                at_length(needed)
            ),
            "one is missing, or this is wrong",
        ),
        Fault::NotThreaded(difference) => {
            differs(Code::NotThreaded, "this premise starts from the wrong environment", difference)
        }
        Fault::WrongConclusion(difference) => {
            differs(Code::WrongConclusion, &format!("this does not follow by {rule}"), difference)
        }
        Fault::OtherConclusion(right) => new(
            Code::WrongConclusion,
            format!("this does not follow by {rule}, which gives {}", at_length(right)),
            "it differs here",
        ),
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
        Fault::NoAnswer(Cause::Stuck(own) | Cause::NotAlways(own) | Cause::Limit(own))
        | Fault::Language(own) => explain(own),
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
        Fault::TwoMeanings => new(
            Code::FalseFact,
            format!("two trees give {text} different meanings"),
            "this could be either",
        )
        .note("give each result a name of its own"),
        Fault::VariableForValue { fact, lookup } => {
            let edits = vec![Edit { span, text: lookup.clone() }];
            let is_inside = fact.contains(span) && sources.text(span).len() == span.range().len();
            let mended =
                if is_inside { edited_fact(*fact, &edits, sources) } else { lookup.clone() };
            let message = format!(
                "{text} is a variable of the program; for its value, write {}",
                quoted(mended)
            );
            new(Code::Notation, message, &format!("its value is {lookup}"))
        }
        Fault::NoValue => new(
            Code::FalseFact,
            format!("{text} has no value"),
            "the name is unbound, or the operation has no result",
        ),
        Fault::UntrueCondition { instead } | Fault::UntrueFact { instead } => {
            let is_condition = matches!(finding.fault, Fault::UntrueCondition { .. });
            let what = if is_condition { "the side condition" } else { "the statement" };
            let instead =
                instead.as_ref().map(|fact| format!(", since {fact}")).unwrap_or_default();
            new(Code::FalseFact, format!("{what} {text} is false{instead}"), "this is not so")
        }
        Fault::LooseFact => new(
            Code::Notation,
            "this fact belongs to nothing".into(),
            "write `given` before it, or indent it under its judgment",
        ),
        Fault::Redefinition => new(
            Code::Notation,
            format!("{text} cannot be defined here, since a `given` or a `case` speaks of it"),
            "this would change what was assumed",
        )
        .note("give the new one a name of its own, with a prime or a number"),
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
    };
    with_rule(diagnostic, finding)
}

fn edited_fact(fact: Span, edits: &[Edit], sources: &SourceMap) -> String {
    let file = sources.file(fact.file);
    edited(
        file.text(),
        Span::new(fact.file, file.clamp(fact.start()), file.clamp(fact.end())),
        edits,
    )
}

fn with_rule<E>(mut diagnostic: Diagnostic, finding: &Finding<E>) -> Diagnostic {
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
    Difference { span, what, written, right }: &Difference,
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
