//! `impcore fmt`.

use crate::args::{Common, FmtArgs};
use crate::rewrite::Original;
use impcore_messages::one_line;
use impcore_session::{Choice, Context, Exit, format::format};

/// A source that cannot be laid out does not hold up the others.
pub(super) fn fmt(args: &FmtArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    let mut worst = Ok(());
    for mut original in Original::read_all(&args.sources, context)? {
        context.tally.make_room();
        let edit = Choice::of(&[original.file], &options.preference(), context)
            .and_then(|choice| format(original.file, choice.dialect, context));
        let done = match (edit, args.check) {
            (Ok(Some(_)), true) => {
                context.say(&format!(
                    "{}: the layout would change\n",
                    one_line(context.sources.file(original.file).name())
                ));
                Err(Exit::Failure)
            }
            (edit, true) | (edit @ Err(Exit::Usage), _) => edit.map(drop),
            (Ok(Some(edit)), false) => {
                original.edit(&[edit], context).and_then(|()| original.save(context))
            }
            (edit, false) => original.save(context).and(edit.map(drop)),
        };
        worst = if matches!(worst, Err(Exit::Usage)) { worst } else { done.and(worst) };
    }
    worst
}
