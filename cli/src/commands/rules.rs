//! `impcore rules`.

use crate::args::{Common, RulesArgs, RulesFormat};
use impcore_derivation::latex::{self, Typesetter};
use impcore_session::{Context, Exit, rules::Listing};

pub(super) fn rules(args: &RulesArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    let listing = Listing::new(args.name.as_deref(), &options.preference(), context)?;
    let mut typesetter = Typesetter::default();
    context.say(&match args.format {
        RulesFormat::Text => listing.to_text(),
        RulesFormat::Latex if args.standalone => {
            latex::standalone(&listing.typeset(&mut typesetter))
        }
        RulesFormat::Latex => listing.typeset(&mut typesetter),
    });
    context.report_lacking(&typesetter);
    Ok(())
}
