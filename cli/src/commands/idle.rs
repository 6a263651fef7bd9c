//! What becomes of an option that cannot apply. It is refused, unless the first release ran that command line.

use crate::args::{Command, Common, Notation};
use impcore_ast::{Extension, FileId, Language};
use impcore_messages::input::idle_option;
use impcore_session::{Choice, Context, Exit, Preference, by_ending, rulebook::parse::ParseFormat};
use std::path::Path;

const FIRST_EXTENSIONS: [Extension; 10] = [
    Extension::Locals,
    Extension::For,
    Extension::Read,
    Extension::Awk,
    Extension::Icon,
    Extension::ByReference,
    Extension::Floats,
    Extension::Flip,
    Extension::RightToLeft,
    Extension::Wrap,
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum IdleOptions {
    Warn,
    Refuse,
}

impl IdleOptions {
    /// The first release passed over them, so a command line in its words alone only gets warnings.
    pub(super) fn of(command: &Command, options: &Common) -> IdleOptions {
        let had_options = options.rules.is_none()
            && options.ext.iter().all(|extension| FIRST_EXTENSIONS.contains(extension));
        if had_options && is_of_first_release(command) { Self::Warn } else { Self::Refuse }
    }

    /// `reason` names the option. After `Ok`, the caller is to go on as if it had not been given.
    pub(super) fn report(self, reason: &str, context: &mut Context) -> Result<(), Exit> {
        match self {
            Self::Refuse => Err(context.usage(reason)),
            Self::Warn => {
                // It is not counted, or `--deny-warnings` would fail a command that used to pass.
                context.show(&idle_option(reason));
                Ok(())
            }
        }
    }

    /// For sources that are taken to be JavaScripty, to which Impcore's extensions do not apply.
    pub(super) fn for_javascripty(
        self,
        files: &[FileId],
        options: &Common,
        context: &mut Context,
    ) -> Result<Preference, Exit> {
        let mut preference = options.preference();
        if self.tolerates_extensions(files, options, context) {
            let applies = |extension: &Extension| Language::JavaScripty.allows(*extension);
            for extension in options.ext.iter().filter(|extension| !applies(extension)) {
                let reason = format!("`--ext {}` does not apply to javascripty", extension.name());
                self.report(&reason, context)?;
            }
            preference.extensions.retain(applies);
        }
        Ok(preference)
    }

    /// For sources that are to be typed, on which no extension bears.
    pub(super) fn for_types(
        self,
        files: &[FileId],
        options: &Common,
        context: &mut Context,
    ) -> Result<Preference, Exit> {
        let is_tolerated = self.tolerates_extensions(files, options, context);
        let policy = if is_tolerated { Self::Warn } else { Self::Refuse };
        for extension in &options.ext {
            let reason = format!("`--ext {}` does not apply to types", extension.name());
            policy.report(&reason, context)?;
        }
        Ok(Preference { extensions: vec![], ..options.preference() })
    }

    /// The first release took a source for Impcore while it checked `--ext`, unless its language was named.
    fn tolerates_extensions(self, files: &[FileId], options: &Common, context: &Context) -> bool {
        let has_later_ending = |path: &Path| {
            by_ending(path) == Some(Language::JavaScripty)
                && !path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("jsy"))
        };
        let mut deciding = files.to_vec();
        deciding.retain(|&file| !context.loader.path(file).is_some_and(has_later_ending));
        let choice = Choice::work_out(&deciding, &options.preference(), context);
        self == Self::Warn && choice.is_ok_and(|choice| !choice.is_explicit)
    }
}

/// Whether that release had this subcommand, and all of these options of its own.
fn is_of_first_release(command: &Command) -> bool {
    use Command::*;
    match command {
        Type(_) | Rules(_) | Profile(_) => true,
        Explain { .. } | Lsp { .. } | Completions { .. } | Man => true,
        Run(args) | Repl(args) => !args.all,
        Step(args) => !args.all,
        Check(args) => !args.fix,
        Parse(args) => matches!(args.format, ParseFormat::Plain(_)),
        Derive(args) => {
            args.given.is_empty()
                && args.notation == Notation::Concrete
                && args.width.is_none()
                && !args.fold_leaves
                && !args.all
        }
        Verify(args) => args.goal.is_none(),
        Test(args) => args.class.file.is_none() && !args.class.flat,
        Fmt(_) | Equiv(_) | Compare(_) | Laws(_) | Trace(_) => false,
    }
}
