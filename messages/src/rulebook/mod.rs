//! Mistakes in a rule file, and in what is read or run by one.

mod changes;
mod grammar;
mod layout;
mod search;

pub use changes::{concern, syntax_error};
pub(crate) use changes::{misshapen, no_rule};
pub use grammar::{doubt, several_trees};
pub use layout::{extends, layout};
pub use search::{anything, no_derivation, no_step};

use crate::words::{counted, grouped, listed, most_similar, quoted};
use crate::{Code, Diagnostic, lookalikes};
use impcore_ast::SourceMap;
use impcore_rulebook::{self as rulebook, Fault, Limit, Mistake};

/// Of the things that could have come next.
const MOST_LISTED: usize = 12;

/// `unknown` ends the sentence about a word that the grammar lacks.
pub fn mistake(
    Mistake { fault, span }: &Mistake,
    unknown: &str,
    sources: &SourceMap,
) -> Diagnostic {
    let text = quoted(sources.text(*span));
    let new = |code, message: String, label: &str| Diagnostic::new(code, message).at(*span, label);
    match fault {
        Fault::Past(limit) => new(Code::TooHard, past(*limit), "the limit is reached here"),
        Fault::NamedTwice { first } => {
            let diagnostic =
                new(Code::RuleFile, format!("the name {text} is taken already"), "the second time");
            first
                .iter()
                .fold(diagnostic, |diagnostic, &first| diagnostic.at(first, "the first time"))
        }
        Fault::Unexpected { expected, is_unknown } => {
            let more = (expected.len() > MOST_LISTED).then(|| "others".to_string());
            let expected = listed(expected.iter().take(MOST_LISTED).chain(&more), "or");
            let otherwise = if span.range().is_empty() { "the rest of a judgment" } else { "nothing more" };
            let expected = if expected.is_empty() { otherwise.into() } else { expected };
            let found = match span.range().is_empty() {
                true => "the end".into(),
                false if *is_unknown => format!("{text}, which is {unknown}"),
                false => text,
            };
            let message = format!("expected {expected}, but found {found}");
            lookalikes::point_out(
                new(Code::NotInTheGrammar, message, "the grammar allows no more from here"),
                sources,
            )
        }
        Fault::TwoReadings([one, other]) => new(
            Code::TwoReadings,
            format!("this has more than one reading, such as {} and {}", at_length(one), at_length(other)),
            "brackets would say which is meant",
        ),
        Fault::NoSuchTerm => new(
            Code::NotInTheGrammar,
            format!("{text} is no term of the grammar"),
            "expected a term",
        ),
        Fault::NoValue => new(
            Code::FalseFact,
            format!("{text} has no value"),
            "a name is unbound or defined by itself, or a divisor is 0",
        ),

        Fault::Unwritable(reason) => new(Code::CannotBeRun, format!("{reason}: found {text}"), "this cannot be run"),
        Fault::NoSuchForm => new(Code::CannotBeRun, format!("{text} is no form that can stand here"), "expected a form such as `IF(e₁, e₂, e₃)`")
            .note("a new form is made by a rule whose conclusion is about it"),
        Fault::PartCount(count) => new(Code::CannotBeRun, format!("this form has {}, which {text} does not", counted(*count, "part")), "it has other parts here"),
        Fault::TwoSorts { name, here, elsewhere } => {
            new(Code::CannotBeRun, format!("{name} stands for {here} here, but for {elsewhere} elsewhere"), &format!("expected {here}"))
                .note("`LITERAL(v)` is the expression for a value, and `VAR(x)` for a name; a premise gives the value of an expression")
        }
        Fault::Undetermined { name, is_circular: false } => {
            new(Code::Undetermined, format!("nothing determines {name}"), "no premise gives this, and the conclusion does not start from it")
        }
        Fault::Undetermined { name, is_circular: true } => {
            new(Code::Undetermined, format!("nothing determines {name}: the premises wait for one another"), "the premise that gives this can never start")
        }

        Fault::Misaligned => new(
            Code::Notation,
            "this line belongs under no judgment above it".into(),
            "premises of one rule have the same indentation",
        ),
        Fault::UpsideDown => new(
            Code::Notation,
            "a conclusion goes above its premises, which are indented under it, with no bar".into(),
            "this is drawn as on paper",
        )
        .note("`impcore derive --format outline` shows how a tree is written"),
        Fault::Assumption => new(
            Code::Notation,
            "a derivation in a language of your own has no `given` or `case`".into(),
            "write the bindings in the judgments",
        ),
        Fault::NoRuleNamed => new(
            Code::Notation,
            "this judgment has premises, but names no rule".into(),
            "expected `by` and a rule after this",
        ),
        Fault::UnknownRule { fitting, known } => {
            let similar = most_similar(sources.text(*span), known.iter().map(|rule| rule.name));
            let hint = fitting
                .map(|rule| format!("; {rule} fits this judgment"))
                .or(similar.map(|rule| format!("; did you mean {rule}?")));
            new(
                Code::UnknownRule,
                format!("there is no rule {text}{}", hint.unwrap_or_default()),
                "`impcore rules` lists them",
            )
        }
        Fault::DoesNotFit(rule) => new(
            Code::WrongRule,
            format!("{} does not fit this judgment", rule.name),
            "its conclusion has another form",
        )
        .note(shown(rule)),
        Fault::OtherRule { rule, other } => new(
            Code::WrongRule,
            format!("this follows by {other}, not by {}", rule.name),
            "this rule does not apply",
        )
        .note(shown(rule)),
        Fault::FalseCondition { rule, condition } => {
            let message =
                format!("{} needs {}, which fails", rule.name, at_length(condition));
            new(Code::WrongRule, message, "this rule does not apply").note(shown(rule))
        }
        Fault::MissingPremise { rule, needed, has_other } => {
            let (ending, label) = match has_other {
                true => (format!("but this one is {text}"), "one is missing, or this is wrong"),
                false => ("which is missing".into(), "under this judgment"),
            };
            new(
                Code::WrongPremise,
                format!("{} needs the premise {}, {ending}", rule.name, at_length(needed)),
                label,
            )
            .note(shown(rule))
        }
        Fault::ExtraPremise(rule) => new(
            Code::WrongPremise,
            format!("this premise is one more than {} has", rule.name),
            "not needed",
        )
        .note(shown(rule)),
        Fault::WrongResult { rule, right } => {
            let message =
                format!("this does not follow by {}, which gives {}", rule.name, at_length(right));
            new(Code::WrongConclusion, message, "it differs here").note(shown(rule))
        }
        Fault::Untrue { is_general: false } => {
            new(Code::FalseFact, format!("the side condition {text} is false"), "this is not so")
        }
        Fault::Untrue { is_general: true } => new(
            Code::NotGiven,
            format!("the side condition {text} is not known to hold of every environment"),
            "a name with no definition stands for any",
        ),
        Fault::Underivable(failure) => {
            let code = if failure.is_certain { Code::WrongConclusion } else { Code::Unsettled };
            Diagnostic { code, ..no_derivation(failure, *span, sources) }
        }
        Fault::Unfinished => new(
            Code::Hole,
            "the derivation is unfinished here".into(),
            "this is still to be proved",
        ),
        Fault::Claim => new(
            Code::NotTheGoal,
            "a claim does not meet a goal".into(),
            "this needs a rule and its premises",
        ),
        Fault::NotTheGoal => new(
            Code::NotTheGoal,
            "no tree concludes the goal".into(),
            "expected a derivation of the goal",
        ),
        Fault::ChangesTheGoal => new(
            Code::NotTheGoal,
            "an answer may repeat what the goal says, but not change it".into(),
            "the goal does not say this",
        ),
        Fault::NotOneJudgment => new(
            Code::Notation,
            "a goal is one judgment".into(),
            "expected exactly one in this file",
        ),
    }
}

fn past(limit: Limit) -> String {
    let number = |most: usize| grouped(most as u64);
    match limit {
        Limit::Symbols => format!(
            "this grammar is past the limit of {} symbols",
            number(rulebook::grammar::MOST_SYMBOLS)
        ),
        Limit::Sorts => format!(
            "a language with judgments has a limit of {} nonterminals",
            rulebook::language::MOST_SORTS
        ),
        Limit::Rule => format!(
            "this rule is past the limit of {} premises and computed parts, or of {} levels",
            rulebook::MOST_PREMISES,
            rulebook::DEEPEST
        ),
        Limit::Term => format!(
            "this is past the limit of {} nodes or 64 bits, or `--max-steps` is spent",
            number(rulebook::language::LARGEST)
        ),
        Limit::Definitions => "a file of derivations has a limit of 1,000 definitions".into(),
        Limit::Integer => "this integer is past the limit of 64 bits".into(),
        Limit::Parsing => {
            "this text is past the parser's limit: it is too long, or has too many readings".into()
        }
        Limit::Nodes => format!(
            "the parse tree is past the limit of {} nodes",
            number(rulebook::grammar::MOST_NODES)
        ),
    }
}

pub fn too_large_to_show(what: &str) -> Diagnostic {
    Diagnostic::new(
        Code::DisplayLimit,
        format!("{what}; `--format json` shows a parse tree of any size"),
    )
}

/// A judgment is of no use if it is cut as short as a program may be.
fn at_length(text: &str) -> String {
    format!("`{}`", impcore_ast::text::shortened(text, 200))
}

fn shown(rule: &impcore_derivation::Rule) -> String {
    format!("the rule is\n{}", rule.to_text().trim_end())
}
