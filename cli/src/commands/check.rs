//! `impcore check`.

use crate::args::{CheckArgs, Common};
use crate::{inputs::Inputs, rewrite::Original};
use impcore_ast::{FileId, edit::are_apart};
use impcore_messages::input::{Content, left_alone};
use impcore_messages::{Code, Diagnostic, one_line, words::place, words::quoted};
use impcore_session::programs::other_content;
use impcore_session::{self as session, Choice, Context, Exit, rulebook};

/// One repair can bring another mistake to light, and a check shows only so many at a time.
const MOST_ROUNDS: usize = 10;

pub(super) fn check(args: &CheckArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    let files = if args.fix {
        fix(args, options, context)?
    } else {
        Inputs::read(&args.sources, context)?.files
    };
    check_all(&files, options, context)?;
    if args.deny_warnings && context.tally.warnings > 0 { Err(Exit::Failure) } else { Ok(()) }
}

/// Gives the sources as they then are. A file that is only used is not changed.
fn fix(args: &CheckArgs, options: &Common, context: &mut Context) -> Result<Vec<FileId>, Exit> {
    let (mut originals, was_classic) =
        (Original::read_all(&args.sources, context)?, std::mem::take(&mut context.is_classic));
    let (prints_a_source, mut made) =
        (originals.iter().any(|original| original.path.is_none()), vec![]);
    let files =
        |originals: &[Original]| originals.iter().map(|original| original.file).collect::<Vec<_>>();
    let are_programs: Vec<bool> =
        originals.iter().map(|original| is_mendable(original.file, options, context)).collect();
    for _ in 0..MOST_ROUNDS {
        // A refusal is met again in the last check.
        let (found, before) = (
            context.quietly(|context| _ = check_all(&files(&originals), options, context)),
            made.len(),
        );
        for (original, _) in
            originals.iter_mut().zip(&are_programs).filter(|(_, is_program)| **is_program)
        {
            let mut edits = vec![];
            for error in found.iter().filter(|error| {
                error.edits.first().is_some_and(|edit| edit.span.file == original.file)
            }) {
                let mut more = [&edits[..], &error.edits].concat();
                if are_apart(&mut more) {
                    edits = more;
                    made.push((original.path.clone(), mended(error, context)));
                }
            }
            if !edits.is_empty() {
                original.edit(&edits, context)?;
            }
        }
        if made.len() == before {
            break;
        }
    }
    context.is_classic = was_classic;
    for original in &originals {
        original.save(context)?;
        made.iter()
            .filter(|(path, _)| !prints_a_source && *path == original.path)
            .for_each(|(_, line)| context.say(line));
    }
    Ok(files(&originals))
}

/// Warns of a source that is no program. JavaScripty is one, though it has no repairs.
fn is_mendable(file: FileId, options: &Common, context: &mut Context) -> bool {
    let Some(content) = other_content(file, &options.preference(), context) else { return true };
    if content != Content::JavaScripty {
        // It is not counted, so that the status is that of a plain check.
        context.show(&left_alone(context.sources.file(file).name(), content));
    }
    false
}

fn mended(error: &Diagnostic, context: &Context) -> String {
    let at = error.span().map(|span| place(span, &context.sources)).unwrap_or_default();
    let is_misspelt =
        [Code::UnboundVariable, Code::SetUnbound, Code::UndefinedFunction].contains(&error.code);
    let spelling = error.edits.first().filter(|edit| {
        is_misspelt
            && Some(edit.span) == error.span()
            && !error.message.contains(&quoted(&edit.text))
    });
    let now =
        spelling.map(|edit| format!("; it is now {}", quoted(&edit.text))).unwrap_or_default();
    one_line(&format!("{at}: mended: {}{now}", error.message)) + "\n"
}

/// Files are checked as they would run: in one environment, for as long as the language stays the same.
fn check_all(files: &[FileId], options: &Common, context: &mut Context) -> Result<(), Exit> {
    let mut groups: Vec<(Choice, Vec<FileId>)> = vec![];
    for &file in files {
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
    Ok(())
}

/// A source that names no language follows the one before it, but `a.imp` does not follow `b.jsy`.
fn is_named_for_impcore(file: FileId, previous: Choice, context: &Context) -> bool {
    use impcore_ast::Language::{Impcore, Impcore2022};
    context.loader.path(file).is_some()
        && !matches!(previous.dialect.language, Impcore | Impcore2022)
}
