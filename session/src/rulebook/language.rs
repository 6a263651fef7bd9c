//! Derivations and small steps in a language of the user's own.

use super::source::{NO_TERMINAL, content, refuse};
use crate::steps::{self, State, View};
use crate::{Context, Derived, Exit, Judgment, Request, Settings};
use impcore_ast::FileId;
use impcore_eval::Stop;
use impcore_messages::{
    limits,
    rulebook::{no_derivation, no_step},
};
use impcore_rulebook::{Language, language::Step};

pub fn derive(
    language: &Language,
    file: FileId,
    request: &Request,
    settings: &Settings,
    context: &mut Context,
) -> Result<Derived, Exit> {
    let Request {
        judgment: Judgment::Eval,
        formals: [],
        globals: [],
        given: None,
        is_abstract: false,
        ..
    } = request
    else {
        return Err(context.usage("`--rho`, `--xi`, `--given`, `--notation` and `--judgment` do not apply to a language of your own"));
    };
    let span = content(file, context);
    let derived = language
        .derive(context.sources.file(file).text(), span, &settings.limits, request.recorder())
        .map_err(|mistake| refuse(&[mistake], NO_TERMINAL, context))?;
    let cut_off =
        derived.is_cut_off.then(|| limits::stopped(Stop::Nodes(request.most_nodes), span));
    let failure = derived.failure.map(|failure| no_derivation(&failure, span, &context.sources));
    Ok((derived.derivation, failure.or(cut_off)))
}

pub fn step(
    language: &Language,
    file: FileId,
    view: &View,
    settings: &Settings,
    context: &mut Context,
) -> Result<(), Exit> {
    if !language.has_steps() {
        return Err(context
            .usage("`step` repeats a judgment of the form `e → e`, and this rule file has none"));
    }
    let span = content(file, context);
    let mut stepper = language
        .stepper(context.sources.file(file).text(), span, &settings.limits)
        .map_err(|mistake| refuse(&[mistake], NO_TERMINAL, context))?;
    let next = |_| {
        let Step { state, redex, rules, failure } = stepper.step();
        let goes_on = failure.map_or(Ok(!rules.is_empty()), Err);
        (Some(State { program: state, redex, rules, output: String::new() }), goes_on)
    };
    if let Some(failure) = steps::trace(next, view, context) {
        context.report(no_step(&failure, span));
    }
    Ok(())
}
