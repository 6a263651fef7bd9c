//! What is wrong with a declaration of a rule file, or doubtful in one.

use crate::words::{most_similar, quoted};
use crate::{Code, Diagnostic};
use impcore_ast::{Ident, SourceMap, Span};
use impcore_rulebook::{Flaw, Lint};

pub(super) fn flaw(flaw: &Flaw, span: Span, sources: &SourceMap) -> Diagnostic {
    let text = quoted(sources.text(span));
    let new = |code, message: String, label: &str| Diagnostic::new(code, message).at(span, label);
    match flaw {
        Flaw::NoSuchOperator => new(
            Code::Precedence,
            format!("no production has {text} for its operator"),
            "expected the first terminal of a production that has parts",
        )
        .note("a production may also be written out, as in `left t t`"),
        Flaw::NoSuchProduction { is_in_bind } => new(
            if *is_in_bind { Code::Binder } else { Code::Precedence },
            format!("{text} is no production of the grammar"),
            "expected one with the same terminals in the same places",
        )
        .notes(
            (!is_in_bind)
                .then(|| "a `|` parts a production from whatever else is on its line".into()),
        ),
        Flaw::ListedTwice { first } => {
            new(Code::Precedence, format!("{text} has a precedence already"), "the second time")
                .at(*first, "the first time")
        }
        Flaw::PartCount(0) => new(
            Code::Binder,
            format!("the production after the colon has no part {text}"),
            "expected one of its nonterminals, spelt as it is there",
        ),
        Flaw::PartCount(count) => new(
            Code::Binder,
            format!("the production after the colon has {count} parts called {text}"),
            "subscripts would say which is meant",
        ),
        Flaw::NotAName => new(
            Code::Binder,
            format!("{text} cannot be bound, since it is no name"),
            "expected a nonterminal such as `x ::= NAME`",
        ),
        Flaw::BoundInItself => new(
            Code::Binder,
            format!("{text} is both the name and a part that it is bound in"),
            "expected this on one side of `in` only",
        ),
        Flaw::UnevenList => new(
            Code::List,
            "the two sides of these dots are not the first and the last of one list".into(),
            "expected items that differ only in their subscripts",
        )
        .note("a list is written as in `e₁, …, eₙ` or `l_1 = t_1, ..., l_n = t_n`; a subscript that is a letter needs its `_`"),
        Flaw::NoRange => new(
            Code::List,
            format!("nothing says what {text} goes over"),
            "expected a part with this subscript that is also in a list, such as `t₁, …, tₙ`",
        )
        .note("the range may be written out, as in `for each i ∈ 1..n`"),
        Flaw::NoSort => new(
            Code::Function,
            format!("{text} is no nonterminal"),
            "expected the nonterminal of the function's result",
        ),
        Flaw::NamelessFunction => new(
            Code::Function,
            format!("{text} has no terminal to tell a call by"),
            "expected a word or a sign that is no nonterminal",
        ),
        Flaw::OtherFunction => new(
            Code::Function,
            format!("{text} is a call of another function than the one declared above it"),
            "each function has a `function` line of its own",
        ),
        Flaw::HoleCount(0) => new(
            Code::Context,
            "this alternative of a context has no hole".into(),
            "expected `[]` or a context in it",
        ),
        Flaw::HoleCount(count) => new(
            Code::Context,
            format!("this alternative of a context has {count} holes"),
            "expected just one `[]` or context in it",
        ),
        Flaw::NegatesItself { judgment } => new(
            Code::NegatesItself,
            format!("the judgment {} depends on its own negation", quoted(judgment)),
            "a rule applies only if this fails, and this leads back to that rule",
        ),
        Flaw::NothingToContinue(name) => new(
            Code::CannotExtend,
            format!("{} has no alternatives yet to add to", quoted(name)),
            "this stands for those of an earlier line, or of the file that is extended",
        ),
    }
}

pub fn lint(lint: &Lint, sources: &SourceMap) -> Diagnostic {
    match lint {
        Lint::Undetermined { name, span } => Diagnostic::new(
            Code::Anything,
            format!("nothing determines {name}, so the rule holds whatever it is"),
        )
        .at(*span, "the rule has this nowhere else"),
        Lint::NeverMet(span) => Diagnostic::new(
            Code::NeverMet,
            format!("the side condition {} can never hold", quoted(sources.text(*span))),
        )
        .at(*span, "by the grammar, no term is both what is on the left and what is on the right"),
        Lint::NoBinders { substitution, form } => Diagnostic::new(
            Code::NoBinders,
            format!("this file has no `bind` line, so here {} binds nothing", quoted(form)),
        )
        .at(*substitution, "this takes every name to be free"),
    }
}

pub fn remark(span: Span, sources: &SourceMap) -> Diagnostic {
    Diagnostic::new(
        Code::Remark,
        format!(
            "{} is part of this production, and not a remark on it",
            quoted(sources.text(span))
        ),
    )
    .at(span, "these words are terminals")
    .note("a comment begins with two spaces and a `;`")
}

/// `why` ends the sentence.
pub fn cannot_extend(name: Ident, why: &str) -> Diagnostic {
    Diagnostic::new(Code::CannotExtend, format!("cannot extend {}: {why}", quoted(name)))
        .at(name.span, "named here")
}

/// After `without`, in a file that extends one with these rules.
pub fn no_rule_to_remove(name: Ident, known: &[String]) -> Diagnostic {
    let similar = most_similar(&name.name.text(), known.iter().map(String::as_str));
    let hint = similar.map(|rule| format!("; did you mean {rule}?")).unwrap_or_default();
    Diagnostic::new(Code::UnknownRule, format!("there is no rule {}{hint}", quoted(name)))
        .at(name.span, "the file that is extended has none of this name")
}
