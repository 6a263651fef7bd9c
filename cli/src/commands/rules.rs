//! `impcore rules`.

use crate::args::{Common, RulesArgs, RulesFormat};
use impcore_ast::text::{joined, visible};
use impcore_derivation::latex;
use impcore_session::{Context, Exit, rules::wanted};

pub(super) fn rules(args: &RulesArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    let rules = wanted(args.name.as_deref(), &options.preference(), context)?;
    let grammar = context.rulebook.as_deref().and_then(|rulebook| rulebook.grammar());
    let grammar = grammar.filter(|_| args.name.is_none()).map(|grammar| grammar.listing());
    context.say(&match args.format {
        RulesFormat::Text => {
            let row = |(name, alternatives): &(Option<String>, Vec<String>)| {
                let start = name.as_ref().map_or("judgment".into(), |name| format!("{name} ::="));
                format!("{start} {}\n", visible(&alternatives.join(" | ")))
            };
            let grammar = grammar.map(|rows| rows.iter().map(row).collect());
            joined(grammar.into_iter().chain(rules.iter().map(|rule| rule.to_text())), "\n")
        }
        RulesFormat::Latex => {
            let body = grammar.map(|rows| latex::grammar(&rows)).unwrap_or_default();
            let body = latex::rules_after(&body, &rules);
            if args.standalone { latex::standalone(&body) } else { body }
        }
    });
    Ok(())
}
