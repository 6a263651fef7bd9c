//! `impcore rules`.

use crate::args::{Common, RulesArgs, RulesFormat};
use impcore_derivation::latex;
use impcore_session::{Context, Exit, rules::Listing};

pub(super) fn rules(args: &RulesArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    let listing = Listing::new(args.name.as_deref(), &options.preference(), context)?;
    context.say(&match args.format {
        RulesFormat::Text => listing.to_text(),
        RulesFormat::Latex if args.standalone => latex::standalone(&listing.to_latex()),
        RulesFormat::Latex => listing.to_latex(),
    });
    Ok(())
}
