//! `impcore rules`.

use crate::args::{Common, RulesArgs, RulesFormat};
use impcore_ast::text::joined;
use impcore_derivation::latex;
use impcore_session::rules::{rule_named, rules_of};
use impcore_session::{Choice, Context, Exit};

pub(super) fn rules(args: &RulesArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    let dialect = Choice::of(&[], &options.preference(), context)?.dialect;
    let rules = match &args.name {
        Some(name) => vec![rule_named(name, dialect, context)?],
        None => rules_of(dialect),
    };
    context.say(&match args.format {
        RulesFormat::Text => joined(rules.iter().map(|rule| rule.to_text()), "\n"),
        RulesFormat::Latex if args.standalone => latex::standalone(&latex::rules(&rules)),
        RulesFormat::Latex => latex::rules(&rules),
    });
    Ok(())
}
