//! Checking a document, and the views of a program that are text or lists.

use crate::desk::Desk;
use crate::limits::{self, STEPS, TEXT_BYTES};
use crate::proofs;
use crate::request::{GOAL, INPUT, PROOF, RULES, SOURCE};
use impcore_ast::Language;
use impcore_session::calls::{DEEPEST, MOST_CALLS, Tracer};
use impcore_session::javascripty::{JavaScriptySession, has_judgment, read};
use impcore_session::steps::{self, StepFormat, View};
use impcore_session::{self as session, Context, Exit, Judgment, Settings, rulebook};
use serde_json::{Value, json};

/// The document in the editor. A file that is used is checked as part of the program.
pub(crate) fn check(desk: &mut Desk) -> Result<Value, Exit> {
    match &*desk.request.current {
        key @ (PROOF | GOAL | RULES) if desk.request.is_blank(key) => {}
        INPUT => {}
        RULES => rulebook::check(desk.open(RULES)?, &[], &mut desk.context),
        GOAL => drop(proofs::goal(desk)?),
        PROOF => drop(proofs::judge(proofs::goal(desk)?.as_ref(), desk)?),
        _ => {
            desk.adopt_rules()?;
            // There, only a view can tell whether the text is meant as a judgment or as a term.
            if desk.context.rulebook.as_deref().is_none_or(|own| own.grammar().is_none()) {
                let (file, choice) = desk.program()?;
                session::check(&[file], choice.dialect, &mut desk.context);
            }
        }
    }
    Ok(json!({}))
}

pub(crate) fn output(desk: &mut Desk) -> Result<Value, Exit> {
    desk.adopt_rules()?;
    if let Some(own) = rulebook::own_language(&mut desk.context)? {
        rulebook::run::run(&own, desk.open(SOURCE)?, None, &desk.settings, &mut desk.context);
        return Ok(json!({}));
    }
    let (file, choice) = desk.program()?;
    session::start(choice.dialect, &desk.settings, &mut desk.context)
        .run_file(file, &mut desk.context);
    Ok(json!({}))
}

pub(crate) fn calls(desk: &mut Desk) -> Result<Value, Exit> {
    let (file, choice) = desk.program()?;
    let kept = desk.keeping(usize::MAX, |context, settings| {
        session::start(choice.dialect, settings, context).trace(
            &[file],
            Tracer::new(MOST_CALLS, DEEPEST, true),
            context,
        );
        Ok(())
    })?;
    if kept.is_cut_short {
        desk.context.report(limits::shows_only(TEXT_BYTES, "bytes of calls"));
    }
    serde_json::from_str(&kept.text).map_err(|_| Exit::Failure)
}

pub(crate) fn type_of(desk: &mut Desk) -> Result<Value, Exit> {
    let (file, dialect) = javascripty("types", desk)?;
    has_judgment(dialect, Judgment::Type, &mut desk.context)?;
    let program = read(file, &mut desk.context).ok_or(Exit::Failure)?;
    let found =
        JavaScriptySession::new(dialect, &desk.settings).type_of(&program, &mut desk.context);
    Ok(json!(found.ok_or(Exit::Failure)?.to_string()))
}

pub(crate) fn steps(desk: &mut Desk) -> Result<Value, Exit> {
    desk.adopt_rules()?;
    let own = rulebook::own_language(&mut desk.context)?;
    let (file, dialect) = if own.is_some() {
        (desk.open(SOURCE)?, Default::default())
    } else {
        javascripty("small steps", desk)?
    };
    let show = |format, limit, context: &mut Context, settings: &Settings| {
        let view = View { from: 0, limit, format, standalone: true, color: false, is_brief: true };
        match &own {
            Some(own) => rulebook::language::step(own, file, &view, settings, context),
            None => steps::show(
                &read(file, context).ok_or(Exit::Failure)?,
                dialect,
                &view,
                settings,
                context,
            ),
        }
    };
    // The opening bracket is one write, and so is each state. The first state is no step.
    let kept = desk
        .keeping(STEPS + 2, |context, settings| show(StepFormat::Json, None, context, settings))?;
    let list = kept.text.strip_suffix("]\n").unwrap_or(&kept.text).to_string() + "]";
    let states: Vec<Value> = serde_json::from_str(&list).map_err(|_| Exit::Failure)?;
    if kept.is_cut_short && states.last().is_none_or(|last| last["rules"] != json!([])) {
        let (most, things) =
            if states.len() > STEPS { (STEPS, "steps") } else { (TEXT_BYTES, "bytes of steps") };
        desk.context.report(limits::shows_only(most, things));
    }
    let latex = desk
        .again(|context, settings| show(StepFormat::Latex, Some(states.len()), context, settings));
    Ok(json!({ "states": states, "latex": latex }))
}

fn javascripty(
    things: &str,
    desk: &mut Desk,
) -> Result<(impcore_ast::FileId, impcore_ast::Dialect), Exit> {
    let (file, choice) = desk.program()?;
    if choice.dialect.language != Language::JavaScripty {
        return Err(desk
            .context
            .usage(format!("{} has no {things}", choice.dialect.language.name())));
    }
    Ok((file, choice.dialect))
}
