//! Mistakes in a rule file, and in what is read or run by one.

mod changes;
mod declarations;
mod grammar;
mod layout;
mod running;
mod search;

pub use changes::{concern, syntax_error};
pub(crate) use changes::{misshapen, no_rule};
pub use declarations::{cannot_extend, lint, no_rule_to_remove, remark};
pub use grammar::{grammar_lint, several_trees};
pub use layout::{extends, layout};
pub use running::{false_condition, halt, more_answers, no_normal_form, part_of_graph, stuck};
pub use search::no_derivation;

use crate::words::{at_length, counted, grouped, listed, most_similar, quoted};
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
        Fault::TwoReadings([one, other], lines) => {
            let message = format!("this has more than one reading, such as {} and {}", at_length(one), at_length(other));
            let offer = format!("under `precedence`, {} would choose the first", listed(lines.iter().map(quoted), "and then"));
            new(Code::TwoReadings, message, "brackets would say which is meant").notes((!lines.is_empty()).then_some(offer))
        }
        Fault::Declaration(flaw) => declarations::flaw(flaw, *span, sources),
        Fault::NoSuchTerm => new(
            Code::NotInTheGrammar,
            format!("{text} is no term of the grammar"),
            "expected a term",
        ),
        Fault::OnlyATerm { has_steps } => {
            let why = if *has_steps { "no step starts from that alone" } else { "this language has no small steps" };
            new(Code::NotInTheGrammar, format!("expected a judgment, but found a term, and {why}"), "a whole judgment has `?` for what is to be found")
        }
        Fault::NoValue => new(
            Code::FalseFact,
            format!("{text} has no value"),
            "a name is unbound or defined by itself, a divisor is 0, or no clause fits",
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

        Fault::NoSuchRule(known) => {
            let similar = most_similar(sources.text(*span), known.iter().copied());
            let hint = similar.map(|rule| format!("; did you mean {rule}?")).unwrap_or_default();
            new(Code::UnknownRule, format!("there is no rule {text}{hint}"), "`impcore rules` lists them")
        }

        Fault::NotOfEveryMap => new(
            Code::NotGiven,
            format!("the side condition {text} is not known to hold of every environment"),
            "a name with no definition stands for any",
        ),
        Fault::Underivable(failure) => {
            let code = if failure.is_certain { Code::WrongConclusion } else { Code::Unsettled };
            Diagnostic { code, ..no_derivation(failure, *span, sources) }
        }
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
            "this rule is past the limit of {} premises, or of {} levels",
            rulebook::MOST_PREMISES,
            rulebook::DEEPEST
        ),
        Limit::Term => format!(
            "this is past the limit of {} nodes or 64 bits, or `--max-steps` is spent",
            number(rulebook::language::LARGEST)
        ),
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
