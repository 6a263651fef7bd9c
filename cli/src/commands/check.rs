//! `impcore check`.

use super::Exit;
use crate::args::{CheckArgs, Common};
use crate::input::{Choice, Inputs};
use crate::{console::Console, session};
use impcore_ast::FileId;

/// Files are checked as they would run: in one environment, for as long as the language stays the same.
pub(super) fn check(args: &CheckArgs, options: &Common, console: &mut Console) -> Result<(), Exit> {
    let mut groups: Vec<(Choice, Vec<FileId>)> = vec![];
    for file in Inputs::read(&args.sources, console)?.files {
        let choice = Choice::of(&[file], options, console)?;
        match groups.last_mut() {
            Some((last, files))
                if *last == choice
                    || !choice.is_explicit && !is_named_for_impcore(file, *last, console) =>
            {
                files.push(file)
            }
            _ => groups.push((choice, vec![file])),
        }
    }
    for (choice, files) in groups {
        console.make_room();
        session::check(&files, choice.dialect, console);
    }
    if args.deny_warnings && console.warnings > 0 { Err(Exit::Failure) } else { Ok(()) }
}

/// A source that names no language follows the one before it, but `a.imp` does not follow `b.jsy`.
fn is_named_for_impcore(file: FileId, previous: Choice, console: &Console) -> bool {
    use impcore_ast::Language::{Impcore, Impcore2022};
    console.files.path(file).is_some()
        && !matches!(previous.dialect.language, Impcore | Impcore2022)
}
