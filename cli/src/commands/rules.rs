//! `impcore rules`.

use super::{Exit, usage};
use crate::args::{Common, RulesArgs, RulesFormat};
use crate::messages::words::{most_similar, quoted};
use crate::{console::Console, input::Choice};
use impcore_ast::{Dialect, Extension, Language, text::joined};
use impcore_derivation::{Rule, latex};
use impcore_eval::{impcore, javascripty};

pub(super) fn rules(args: &RulesArgs, options: &Common, console: &mut Console) -> Result<(), Exit> {
    let dialect = Choice::of(&[], options, console)?.dialect;
    let mut rules = rules_of(dialect);
    if let Some(name) = &args.name {
        rules.retain(|rule| rule.name.eq_ignore_ascii_case(name));
        if rules.is_empty() {
            return Err(usage(
                console,
                format!(
                    "{} has no rule {}{}",
                    dialect.language.name(),
                    quoted(name),
                    hint(name, dialect)
                ),
            ));
        }
    }
    console.say(&match args.format {
        RulesFormat::Text => joined(rules.iter().map(|rule| rule.to_text()), "\n"),
        RulesFormat::Latex if args.standalone => latex::standalone(&latex::rules(&rules)),
        RulesFormat::Latex => latex::rules(&rules),
    });
    Ok(())
}

pub(crate) fn rules_of(dialect: Dialect) -> Vec<&'static Rule> {
    match dialect.language {
        Language::JavaScripty => javascripty::Interpreter::rules(),
        _ => impcore::Interpreter::rules(dialect),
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
