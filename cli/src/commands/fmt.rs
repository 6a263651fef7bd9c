//! `impcore fmt`.

use crate::args::{Common, FmtArgs};
use crate::rewrite::Original;
use impcore_ast::Language;
use impcore_messages::input::{Content, Refusal, left_alone};
use impcore_messages::one_line;
use impcore_session::programs::{is_named_as_program, other_content};
use impcore_session::{Choice, Context, Exit, format::format};
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// A source that cannot be laid out does not hold up the others.
pub(super) fn fmt(args: &FmtArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    let mut paths = vec![];
    for path in args.sources.paths() {
        if path != "-" && path.is_dir() {
            paths.extend(programs_below(path, context)?);
        } else {
            paths.push(path.into());
        }
    }
    let mut originals = vec![];
    for path in &paths {
        let bytes = Original::bytes_of(path, context)?;
        if path != "-" && !is_named_as_program(path) && !impcore_session::is_text(&bytes) {
            skip(path, Content::OtherText, context);
        } else {
            originals.push(Original::of_path(path, bytes, context)?);
        }
    }
    for text in &args.sources.texts {
        originals.push(Original::of_text(text, context)?);
    }
    let mut worst = Ok(());
    for original in originals {
        context.tally.make_room();
        let done = lay_out(original, args.check, options, context);
        worst = if matches!(worst, Err(Exit::Usage)) { worst } else { done.and(worst) };
    }
    worst
}

fn lay_out(
    mut original: Original,
    only_checks: bool,
    options: &Common,
    context: &mut Context,
) -> Result<(), Exit> {
    let preference = options.preference();
    let name = context.sources.file(original.file).name().to_string();
    // To ask for JavaScripty's layout is a mistake in the command, which `format` reports.
    let content = other_content(original.file, &preference, context)
        .filter(|_| options.lang != Some(Language::JavaScripty));
    let edit = match content {
        Some(content) => {
            context.report(left_alone(&name, content));
            Ok(None)
        }
        None => Choice::of(&[original.file], &preference, context)
            .and_then(|choice| format(original.file, choice.dialect, context)),
    };
    match (edit, only_checks) {
        (Ok(Some(_)), true) => {
            context.say(&format!("{}: the layout would change\n", one_line(&name)));
            Err(Exit::Failure)
        }
        (edit, true) | (edit @ Err(Exit::Usage), _) => edit.map(drop),
        (Ok(Some(edit)), false) => {
            original.edit(&[edit], context).and_then(|()| original.save(context))
        }
        (edit, false) => original.save(context).and(edit.map(drop)),
    }
}

/// Nobody has named these files, so only an ending can vouch for one. No link is followed.
fn programs_below(folder: &Path, context: &mut Context) -> Result<Vec<PathBuf>, Exit> {
    let is_hidden = |entry: &DirEntry| entry.file_name().as_encoded_bytes().starts_with(b".");
    let entries = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
    let mut programs = vec![];
    for entry in entries.filter_entry(|entry| !is_hidden(entry)) {
        let entry = entry.map_err(|error| {
            let name = error.path().unwrap_or(folder).to_string_lossy().into_owned();
            let cause = error.into_io_error().unwrap_or(std::io::ErrorKind::Other.into());
            context.refuse(&name, &Refusal::Unreadable(cause))
        })?;
        if entry.file_type().is_file() && is_named_as_program(entry.path()) {
            programs.push(entry.into_path());
        } else if !entry.file_type().is_dir() {
            skip(entry.path(), Content::Unopened, context);
        }
    }
    Ok(programs)
}

fn skip(path: &Path, content: Content, context: &mut Context) {
    context.tally.make_room();
    context.report(left_alone(&path.to_string_lossy(), content));
}
