//! `impcore check`.

use crate::args::{CheckArgs, Common};
use crate::inputs::Inputs;
use impcore_ast::FileId;
use impcore_session::{self as session, Choice, Context, Exit, rulebook};

/// Files are checked as they would run: in one environment, for as long as the language stays the same.
pub(super) fn check(args: &CheckArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    let mut groups: Vec<(Choice, Vec<FileId>)> = vec![];
    for file in Inputs::read(&args.sources, context)?.files {
        if context.loader.path(file).is_some_and(rulebook::is_rule_file) {
            rulebook::check(file, &options.ext, context);
            continue;
        }
        let choice = Choice::of(&[file], &options.preference(), context)?;
        match groups.last_mut() {
            Some((last, files))
                if *last == choice
                    || !choice.is_explicit && !is_named_for_impcore(file, *last, context) =>
            {
                files.push(file)
            }
            _ => groups.push((choice, vec![file])),
        }
    }
    for (choice, files) in groups {
        context.tally.make_room();
        session::check(&files, choice.dialect, context);
    }
    if args.deny_warnings && context.tally.warnings > 0 { Err(Exit::Failure) } else { Ok(()) }
}

/// A source that names no language follows the one before it, but `a.imp` does not follow `b.jsy`.
fn is_named_for_impcore(file: FileId, previous: Choice, context: &Context) -> bool {
    use impcore_ast::Language::{Impcore, Impcore2022};
    context.loader.path(file).is_some()
        && !matches!(previous.dialect.language, Impcore | Impcore2022)
}
