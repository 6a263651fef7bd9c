//! Reports the errors of a run. Each is blamed as `check` would blame it, and a mistake is reported once.

use super::ImpcoreSession;
use super::blame::{Program, Repairs, is_about, is_about_a_name};
use crate::Context;
use impcore_ast::{FileId, Span};
use impcore_eval::impcore::Error;
use impcore_messages::{Diagnostic, impcore::repaired, rulebook::syntax_error};
use impcore_parser::impcore::{Form, Habit, Problem, SyntaxError};
use std::collections::HashSet;

#[derive(Default)]
pub(super) struct Complaints {
    repairs: Repairs,
    /// A new file, or a new line from a person, is told everything afresh.
    occasion: usize,
    /// The places of the repairs that have been shown, and the names of the definitions that have been faulted.
    places: HashSet<Span>,
    names: Vec<Span>,
    typed: Vec<FileId>,
}

pub(super) fn is_typed(error: &SyntaxError) -> bool {
    error.problem == Problem::Habit(Habit::Typed)
}

impl ImpcoreSession {
    pub(super) fn report_syntax_errors(&mut self, form: &Form, context: &mut Context) {
        let whole = form.def.span;
        if form.errors.is_empty() || self.spoilt.hides(whole, context) {
            return;
        } else if context.tally.is_full() {
            return context.tally.errors += form.errors.len();
        }
        let errors = form.errors.iter().take(if context.is_classic { 1 } else { usize::MAX });
        let errors = errors
            .map(|error| {
                syntax_error(error, whole, self.interpreter.added_forms(), &context.sources)
            })
            .collect();
        self.shown_for(errors, whole, context).into_iter().for_each(|error| context.report(error));
        self.complaints.typed.extend(form.errors.iter().any(is_typed).then_some(whole.file));
        self.complaints
            .names
            .extend(self.broken.iter().rev().take_while(|name| whole.contains(**name)));
    }

    /// Lost output is reported once, when the run ends. An interrupt is always shown.
    pub(super) fn report_error(&mut self, error: &Error, form: Span, context: &mut Context) {
        if error.is_fatal() || context.is_classic {
            context.tally.make_room();
        }
        if context.tally.is_full() {
            context.tally.errors += 1;
        } else if !context.has_failed() {
            let plain = self.setting(form, &context.sources).runtime_error(error);
            self.shown_for_run(&plain, plain.clone(), context)
                .into_iter()
                .for_each(|error| context.report(error));
        }
    }

    /// What to show in place of a message whose `cause` is a run-time error.
    pub(super) fn shown_for_run(
        &mut self,
        cause: &Diagnostic,
        message: Diagnostic,
        context: &mut Context,
    ) -> Vec<Diagnostic> {
        self.complaints.keep_up(context);
        let is_known =
            self.complaints.names.iter().any(|&name| {
                self.broken.contains(&name) && is_about(cause, name, &context.sources)
            });
        match cause.span().filter(|_| is_about_a_name(cause) && !context.is_classic) {
            Some(_) if is_known => vec![],
            Some(span) => self.shown_for(vec![message], span, context),
            None => vec![message],
        }
    }

    fn shown_for(
        &mut self,
        errors: Vec<Diagnostic>,
        extent: Span,
        context: &mut Context,
    ) -> Vec<Diagnostic> {
        self.complaints.keep_up(context);
        if self.complaints.typed.contains(&extent.file) && !context.is_classic {
            return vec![];
        }
        let program = Program {
            environments: self.interpreter.environments(),
            dialect: self.dialect,
            basis: self.basis,
            is_incomplete: false,
        };
        let mut repairs = self.complaints.repairs.explaining(extent, program, context);
        if repairs.is_empty() {
            return errors;
        }
        repairs.retain(|repair| self.complaints.places.insert(repair.place));
        let spoilt = repairs.iter().filter_map(|repair| repair.spoils);
        self.broken.extend(spoilt.clone());
        self.complaints.names.extend(spoilt);
        repairs
            .iter()
            .map(|repair| repaired(repair, &errors.iter().collect::<Vec<_>>(), &context.sources))
            .collect()
    }
}

impl Complaints {
    fn keep_up(&mut self, context: &Context) {
        if self.occasion != context.tally.occasion() {
            *self = Complaints { occasion: context.tally.occasion(), ..Complaints::default() };
        }
    }
}
