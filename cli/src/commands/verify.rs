//! `impcore verify`.

use super::Exit;
use crate::args::{Common, Sources};
use crate::console::Console;
use crate::diagnostic::{ErrorFormat, one_line};
use crate::input::{Choice, Inputs};
use crate::messages::{javascripty, proofs, words::counted};
use crate::session::{Settings, impcore::ImpcoreSession};
use impcore_ast::notation::Line;
use impcore_ast::{Dialect, FileId, Language};
use impcore_eval::verify::{self, Cause, Fault};
use impcore_parser::notation;
use serde_json::json;

pub(super) fn verify(
    sources: &Sources,
    options: &Common,
    console: &mut Console,
) -> Result<(), Exit> {
    for file in Inputs::read(sources, console)?.files {
        // `--lang` overrules the whole first line, since an extension can make a false judgment true.
        let deciding = if options.lang.is_some() { &[][..] } else { &[file] };
        let choice = Choice::of(deciding, options, console)?;
        let has_turnstile = !choice.is_explicit
            && notation::is_about_javascripty(console.sources.file(file).text());
        console.make_room();
        let dialect = if has_turnstile { Language::JavaScripty.into() } else { choice.dialect };
        let errors = console.errors;
        let lines = verify_file(file, dialect, &Settings::new(options), console);
        let name = console.sources.file(file).name();
        console.say(&verdict(
            name,
            dialect,
            &lines,
            console.errors == errors,
            options.error_format,
        ));
    }
    Ok(())
}

/// It names what a marker may not allow: claims, and a language that the file chose.
fn verdict(
    name: &str,
    dialect: Dialect,
    lines: &[Line],
    holds: bool,
    format: ErrorFormat,
) -> String {
    let judgments = lines.iter().filter(|line| matches!(line, Line::Node(_))).count();
    let claims =
        lines.iter().filter(|line| matches!(line, Line::Node(node) if node.by.is_none())).count();
    if format == ErrorFormat::Json {
        let language = dialect.to_string();
        return format!(
            "{}\n",
            json!({ "file": one_line(name), "ok": holds, "language": language, "judgments": judgments, "claims": claims })
        );
    } else if !holds {
        return String::new();
    }
    let language =
        if dialect == Dialect::default() { String::new() } else { format!(" of {dialect}") };
    let claims = if claims == 0 { String::new() } else { format!(", {claims} only claimed") };
    format!("{}: verified, {}{language}{claims}\n", one_line(name), counted(judgments, "judgment"))
}

fn verify_file(
    file: FileId,
    dialect: Dialect,
    settings: &Settings,
    console: &mut Console,
) -> Vec<Line> {
    let name = console.sources.file(file).name().to_string();
    let (lines, errors) = notation::parse(console.sources.file(file).text(), file, dialect);
    for error in &errors {
        console.error(|sources| proofs::syntax_error(error, sources));
    }
    if errors.is_empty() && !lines.iter().any(|line| matches!(line, Line::Node(_))) {
        console.report(proofs::no_judgment(&name));
        return lines;
    }
    let impcore = ImpcoreSession::on_the_rules(dialect, settings, console);
    let findings = match dialect.language {
        Language::JavaScripty => verify::javascripty(&lines, settings.limits.clone()),
        _ => verify::impcore(&lines, impcore.interpreter.fork()),
    };
    let is_right_so_far =
        errors.is_empty() && findings.iter().all(|finding| matches!(finding.fault, Fault::Hole));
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
    lines
}
