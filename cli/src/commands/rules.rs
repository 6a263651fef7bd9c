//! `impcore rules`.

use crate::args::{Common, RulesArgs, RulesFormat};
use impcore_ast::text::{joined, visible};
use impcore_derivation::latex;
use impcore_session::{Context, Exit, rules::definitions, rules::wanted};

pub(super) fn rules(args: &RulesArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    let (name, preference) = (args.name.as_deref(), options.preference());
    let definitions = definitions(name, &preference, context);
    let rules = if name.is_some() && !definitions.is_empty() {
        vec![]
    } else {
        wanted(name, &preference, context)?
    };
    let grammar = context.rulebook.as_deref().and_then(|rulebook| rulebook.grammar());
    let grammar = grammar.filter(|_| args.name.is_none()).map(|grammar| grammar.listing());
    context.say(&match args.format {
        RulesFormat::Text => {
            let row = |(name, alternatives): &(Option<String>, Vec<String>)| {
                let start = name.as_ref().map_or("judgment".into(), |name| format!("{name} ::="));
                format!("{start} {}\n", visible(&alternatives.join(" | ")))
            };
            let grammar = grammar.map(|rows| rows.iter().map(row).collect());
            let definitions = definitions.iter().map(|definition| equations(definition.equations));
            joined(
                grammar
                    .into_iter()
                    .chain(rules.iter().map(|rule| rule.to_text()))
                    .chain(definitions),
                "\n",
            )
        }
        RulesFormat::Latex => {
            let body = grammar.map(|rows| latex::grammar(&rows)).unwrap_or_default();
            let body = latex::rules_after(&body, &rules)
                + &joined(
                    definitions.iter().map(|definition| latex::equations(definition.equations)),
                    "",
                );
            if args.standalone { latex::standalone(&body) } else { body }
        }
    });
    Ok(())
}

fn equations(rows: &[[&str; 3]]) -> String {
    let [left, right] = [0, 1].map(|column| {
        rows.iter()
            .filter(|row| column == 0 || !row[2].is_empty())
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    });
    let line = |[defined, value, condition]: &[&str; 3]| {
        format!("{}\n", format!("{defined:left$} = {value:right$}  {condition}").trim_end())
    };
    rows.iter().map(line).collect()
}
