//! `impcore parse`.

use crate::args::{Common, ParseArgs};
use crate::inputs::Inputs;
use impcore_session::rulebook::parse::{self, MOST_TREES, ParseFormat, View};
use impcore_session::{Context, Exit, syntax_tree};

pub(super) fn parse(args: &ParseArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    let (inputs, rulebook) = (Inputs::read(&args.sources, context)?, context.rulebook.clone());
    let most_trees = args.limit.map_or(MOST_TREES, usize::from);
    match (rulebook.as_deref().and_then(|rulebook| rulebook.grammar()), args.format) {
        (Some(grammar), format) => {
            let view = View { format, most_trees, standalone: args.standalone };
            parse::draw(grammar, inputs.only(context)?, &view, context)
        }
        (None, ParseFormat::Plain(format)) if args.limit.is_none() => {
            let dialect = inputs.choose(options, context)?.dialect;
            syntax_tree::draw(&inputs.files, dialect, format, context);
            Ok(())
        }
        (None, _) => Err(context
            .usage("that format and `--limit` are for a grammar of your own, given by `--rules`")),
    }
}
