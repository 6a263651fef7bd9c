//! Checking a file of derivations.

use crate::impcore::ImpcoreSession;
use crate::{Choice, Context, Exit, Preference, Settings};
use impcore_ast::notation::Line;
use impcore_ast::{Dialect, FileId, Language};
use impcore_eval::verify::{self, Fault};
use impcore_messages::{one_line, proofs, words::counted};
use impcore_parser::notation;
use serde_json::json;

/// Reports what is wrong in a file, and gives the verdict, as text or as JSON.
pub fn verify(
    file: FileId,
    preference: &Preference,
    settings: &Settings,
    as_json: bool,
    context: &mut Context,
) -> Result<(), Exit> {
    // `--lang` overrules the whole first line, since an extension can make a false judgment true.
    let deciding = if preference.language.is_some() { &[][..] } else { &[file] };
    let choice = Choice::of(deciding, preference, context)?;
    let has_turnstile =
        !choice.is_explicit && notation::is_about_javascripty(context.sources.file(file).text());
    context.tally.make_room();
    let dialect = if has_turnstile { Language::JavaScripty.into() } else { choice.dialect };
    let errors = context.tally.errors;
    let lines = verify_file(file, dialect, settings, context);
    let (name, holds) = (context.sources.file(file).name(), context.tally.errors == errors);
    context.say(&verdict(name, dialect, &lines, holds, as_json));
    Ok(())
}

/// It names what a marker may not allow: claims, and a language that the file chose.
fn verdict(name: &str, dialect: Dialect, lines: &[Line], holds: bool, as_json: bool) -> String {
    let judgments = lines.iter().filter(|line| matches!(line, Line::Node(_))).count();
    let claims =
        lines.iter().filter(|line| matches!(line, Line::Node(node) if node.by.is_none())).count();
    if as_json {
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
    context: &mut Context,
) -> Vec<Line> {
    let name = context.sources.file(file).name().to_string();
    let (lines, errors) = notation::parse(context.sources.file(file).text(), file, dialect);
    for error in &errors {
        context.error(|sources| proofs::syntax_error(error, sources));
    }
    if errors.is_empty() && !lines.iter().any(|line| matches!(line, Line::Node(_))) {
        context.report(proofs::no_judgment(&name));
        return lines;
    }
    let impcore = ImpcoreSession::on_the_rules(dialect, settings, context);
    let findings = match dialect.language == Language::JavaScripty {
        true => verify::javascripty(&lines, settings.limits.clone()),
        false => verify::impcore(&lines, impcore.interpreter.fork()),
    };
    let is_right_so_far =
        errors.is_empty() && findings.iter().all(|finding| matches!(finding.fault, Fault::Hole));
    for finding in &findings {
        context.error(|sources| {
            let explain = |error: &_| impcore.setting(finding.node, sources).runtime_error(error);
            proofs::finding(finding, is_right_so_far, sources, &explain)
        });
    }
    lines
}
