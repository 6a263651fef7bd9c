//! Finding the rules of a language, or one of them.

use crate::{Context, Exit};
use impcore_ast::{Dialect, Extension, Language};
use impcore_derivation::Rule;
use impcore_eval::{impcore, javascripty};
use impcore_messages::words::{most_similar, quoted};

/// The rule of this name, in any case.
pub fn rule_named(
    name: &str,
    dialect: Dialect,
    context: &mut Context,
) -> Result<&'static Rule, Exit> {
    let found = rules_of(dialect).into_iter().find(|rule| rule.name.eq_ignore_ascii_case(name));
    found.ok_or_else(|| {
        let (language, hint) = (dialect.language.name(), hint(name, dialect));
        context.usage(format!("{language} has no rule {}{hint}", quoted(name)))
    })
}

pub fn rules_of(dialect: Dialect) -> Vec<&'static Rule> {
    match dialect.language == Language::JavaScripty {
        true => javascripty::Interpreter::rules(),
        false => impcore::Interpreter::rules(dialect),
    }
}

/// The option that would bring the rule in, or else a similar name.
fn hint(name: &str, dialect: Dialect) -> String {
    let has_it =
        |other: Dialect| rules_of(other).iter().any(|rule| rule.name.eq_ignore_ascii_case(name));
    let extension = Extension::ALL.iter().find(|&&extension| has_it(dialect.with(extension)));
    let language = Language::ALL.iter().find(|&&language| has_it(language.into()));
    let similar = most_similar(name, rules_of(dialect).iter().map(|rule| rule.name));
    (extension.map(|extension| format!("; it comes with `--ext {}`", extension.name())))
        .or(language.map(|language| format!("; it comes with `--lang {}`", language.name())))
        .or(similar.map(|similar| format!("; did you mean {similar}?")))
        .unwrap_or_default()
}
