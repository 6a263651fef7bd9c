//! `impcore verify`.

use super::Exit;
use crate::args::{Common, Sources};
use crate::console::Console;
use crate::input::{Choice, Inputs};
use crate::messages::{javascripty, proofs, words::counted};
use crate::session::{Settings, impcore::ImpcoreSession};
use impcore_ast::notation::Line;
use impcore_ast::{Dialect, FileId, Language, text::visible};
use impcore_eval::verify::{self, Cause, Fault};
use impcore_parser::notation;

pub(super) fn verify(
    sources: &Sources,
    options: &Common,
    console: &mut Console,
) -> Result<(), Exit> {
    for file in Inputs::read(sources, console)?.files {
        let choice = Choice::of(&[file], options, console)?;
        let has_turnstile = !choice.is_explicit
            && notation::is_about_javascripty(console.sources.file(file).text());
        console.make_room();
        verify_file(
            file,
            if has_turnstile { Language::JavaScripty.into() } else { choice.dialect },
            &Settings::new(options),
            console,
        );
    }
    Ok(())
}

fn verify_file(file: FileId, dialect: Dialect, settings: &Settings, console: &mut Console) {
    let name = console.sources.file(file).name().to_string();
    let (lines, errors) = notation::parse(console.sources.file(file).text(), file, dialect);
    let judgments = lines.iter().filter(|line| matches!(line, Line::Node(_))).count();
    if !errors.is_empty() {
        return errors
            .iter()
            .for_each(|error| console.error(|sources| proofs::syntax_error(error, sources)));
    } else if judgments == 0 {
        return console.report(proofs::no_judgment(&name));
    }
    let findings = match dialect.language {
        Language::JavaScripty => verify::javascripty(&lines, settings.limits.clone()),
        _ => verify::impcore(
            &lines,
            ImpcoreSession::on_the_rules(dialect, settings, console).interpreter,
        ),
    };
    // Only its wording is used, for a judgment that is stuck.
    let impcore = ImpcoreSession::on_the_rules(dialect, settings, console);
    let is_right_so_far = findings.iter().all(|finding| matches!(finding.fault, Fault::Hole));
    for finding in &findings {
        console.error(|sources| {
            let explain = |cause: &Cause| match cause {
                Cause::Impcore(error) => {
                    impcore.setting(finding.node, sources).runtime_error(error).message
                }
                Cause::JavaScripty(error) => javascripty::runtime_error(error, sources).message,
                Cause::Typing(error) => javascripty::type_error(error, sources).message,
                _ => "it is stuck".into(),
            };
            proofs::finding(finding, is_right_so_far, sources, &explain)
        });
    }
    if findings.is_empty() {
        console.say(&format!("{}: verified, {}\n", visible(&name), counted(judgments, "judgment")));
    }
}
