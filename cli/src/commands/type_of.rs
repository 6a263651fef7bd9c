//! `impcore type`.

use super::{Exit, usage};
use crate::args::{Common, Sources};
use crate::session::Settings;
use crate::session::javascripty::{JavaScriptySession, read_all};
use crate::{console::Console, input::Inputs};
use impcore_ast::{Language, javascripty::Program};

pub(super) fn type_of(
    sources: &Sources,
    options: &Common,
    console: &mut Console,
) -> Result<(), Exit> {
    let program = javascripty_program("type", sources, options, console)?;
    let type_ = JavaScriptySession::new(&Settings::new(options))
        .type_of(&program, console)
        .ok_or(Exit::Failure)?;
    console.say(&format!("{type_}\n"));
    Ok(())
}

/// The program for a subcommand that only JavaScripty has, and which therefore assumes it.
pub(super) fn javascripty_program(
    command: &str,
    sources: &Sources,
    options: &Common,
    console: &mut Console,
) -> Result<Program, Exit> {
    let inputs = Inputs::read(sources, console)?;
    let choice = inputs.choose(options, console)?;
    let is_impcore_file = |&file| {
        console
            .files
            .path(file)
            .is_some_and(|path| path.extension().is_some_and(|ending| ending == "imp"))
    };
    let language = choice.dialect.language;
    if language != Language::JavaScripty
        && (choice.is_explicit || inputs.files.iter().any(is_impcore_file))
    {
        return Err(usage(
            console,
            format!(
                "`impcore {command}` is for JavaScripty, but this program is {}",
                language.name()
            ),
        ));
    }
    read_all(&inputs.files, console).ok_or(Exit::Failure)
}
