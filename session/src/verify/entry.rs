//! The verdict on a file that has no goal.

use super::Summary;
use super::built_in::{BuiltIn, dialect_of};
use super::own::Own;
use super::verifier::{Judge, task};
use crate::rulebook::own_language;
use crate::{Context, Exit, Preference, Settings};
use impcore_ast::FileId;

/// Reports what is wrong in a file, and gives the verdict, as text or as JSON.
pub fn verify(
    file: FileId,
    preference: &Preference,
    settings: &Settings,
    as_json: bool,
    context: &mut Context,
) -> Result<(), Exit> {
    let summary = judge(file, preference, settings, context)?;
    if as_json {
        context.say(&format!("{}\n", summary.to_json(&context.sources)));
    } else if summary.holds {
        context.say(&summary.to_text(&context.sources));
    }
    Ok(())
}

/// Reports what is wrong in it.
pub fn judge(
    file: FileId,
    preference: &Preference,
    settings: &Settings,
    context: &mut Context,
) -> Result<Summary, Exit> {
    context.tally.make_room();
    Ok(judge_for(file, None, preference, settings, context)?.judge(file, context))
}

/// For the language that `file` is in.
pub(super) fn judge_for(
    file: FileId,
    goal: Option<FileId>,
    preference: &Preference,
    settings: &Settings,
    context: &mut Context,
) -> Result<Box<dyn Judge>, Exit> {
    if let Some(language) = own_language(context)? {
        return task(Own { language, limits: settings.limits.clone() }, goal, context);
    }
    let dialect = dialect_of(file, preference, context)?;
    task(BuiltIn::new(dialect, settings, context), goal, context)
}
