//! Derivations and small steps in a language of the user's own.

use super::source::{NO_TERMINAL, content, refuse};
use crate::steps::{self, State, View};
use crate::{Context, Derived, Exit, Judgment, Request, Settings};
use impcore_ast::FileId;
use impcore_derivation::notation::text;
use impcore_eval::Stop;
use impcore_messages::{Diagnostic, limits, rulebook as message};
use impcore_rulebook::Language;
use impcore_rulebook::language::{self, Halt, Step};

pub fn derive(
    language: &Language,
    file: FileId,
    request: &Request,
    settings: &Settings,
    context: &mut Context,
) -> Result<Derived, Exit> {
    Ok(derive_all(language, file, request, None, settings, context)?.0.swap_remove(0))
}

/// At least one, and with `most` one for each answer up to that many. The warning says that there are others.
pub fn derive_all(
    language: &Language,
    file: FileId,
    request: &Request,
    most: Option<usize>,
    settings: &Settings,
    context: &mut Context,
) -> Result<(Vec<Derived>, Option<Diagnostic>), Exit> {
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
    let (all, extent) = language
        .derive(context.sources.file(file).text(), span, &settings.limits, most, &|| {
            request.recorder()
        })
        .map_err(|mistake| refuse(&[mistake], NO_TERMINAL, context))?;
    let more = message::more_answers(extent, all.len(), span);
    let with_error = |language::Derived { derivation, failure, is_cut_off }| {
        let cut_off = is_cut_off.then(|| limits::stopped(Stop::Nodes(request.most_nodes), span));
        (
            derivation,
            failure.map(|it| message::no_derivation(&it, span, &context.sources)).or(cut_off),
        )
    };
    Ok((all.into_iter().map(with_error).collect(), more))
}

pub fn step(
    language: &Language,
    file: FileId,
    view: &View,
    settings: &Settings,
    context: &mut Context,
) -> Result<(), Exit> {
    require_steps(language, context)?;
    let span = content(file, context);
    let mut stepper = language
        .stepper(context.sources.file(file).text(), span, &settings.limits, view.limit.is_none())
        .map_err(|mistake| refuse(&[mistake], NO_TERMINAL, context))?;
    let mut number = 0;
    let next = |_| {
        let Step { state, redex, rules, halt } = stepper.step();
        let ending = |halt: Halt| {
            message::halt(&halt, &text(&state), number, span)
                .map_or(Ok(false), |it| Err(Box::new(it)))
        };
        let goes_on = halt.map_or(Ok(true), ending);
        number += 1;
        (Some(State { program: state, redex, rules, output: String::new() }), goes_on)
    };
    if let Some(diagnostic) = steps::trace(next, view, context) {
        context.report(*diagnostic);
    }
    Ok(())
}

pub(super) fn require_steps(language: &Language, context: &mut Context) -> Result<(), Exit> {
    if language.has_steps() {
        return Ok(());
    }
    Err(context.usage("`step` repeats a judgment whose two sides are alike, such as `e → e`, and this rule file has none"))
}
