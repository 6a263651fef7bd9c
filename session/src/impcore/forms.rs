//! What each top-level form does, and what an error in one costs.

use super::{ImpcoreSession, Reading, Role, blame::defined_names};
use crate::Context;
use impcore_ast::impcore::{Def, DefKind};
use impcore_ast::{Language, SourceMap, Span, text::visible};
use impcore_eval::Stop;
use impcore_messages::{impcore::Setting, limits};
use impcore_parser::impcore::{Form, Item};

/// Why a form or a file was not finished. It has been reported.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Abandoned {
    /// The next top-level form runs.
    Form,
    /// Nothing more runs: `quit`, an interrupt, or output that cannot be written.
    Run,
}

impl ImpcoreSession {
    /// Carries out the forms that have arrived.
    pub(super) fn read_forms(
        &mut self,
        reading: &mut Reading,
        has_ended: bool,
        context: &mut Context,
    ) -> Result<(), Abandoned> {
        while let Some(item) =
            reading.reader.next(context.sources.file(reading.file).text(), has_ended)
        {
            let outcome = match item {
                Item::Form(form) => self.form(form, reading, context),
                Item::MarkedComment(span) => {
                    if self.dialect.language == Language::Impcore2022 && !context.is_muted {
                        context.say(&format!("{}\n", visible(context.sources.text(span))));
                    }
                    Ok(())
                }
            };
            match outcome {
                _ if context.has_failed() => return Err(Abandoned::Run),
                Err(Abandoned::Form) if reading.role == Role::Used => {
                    self.report_remaining_syntax_errors(reading, context);
                    return outcome;
                }
                Err(Abandoned::Run) => return outcome,
                Ok(()) | Err(Abandoned::Form) => {}
            }
        }
        Ok(())
    }

    pub fn setting<'a>(&'a self, form: Span, sources: &'a SourceMap) -> Setting<'a> {
        let environments = self.interpreter.environments();
        Setting {
            sources,
            environments,
            dialect: self.dialect,
            basis: self.basis,
            form,
            broken: &self.broken,
        }
    }

    pub(super) fn form(
        &mut self,
        form: Form,
        reading: &mut Reading,
        context: &mut Context,
    ) -> Result<(), Abandoned> {
        if let Some(examiner) = &self.examiner {
            examiner.before_form();
        } else if self.interrupt.is_raised() {
            context.report(limits::stopped(Stop::Interrupted, form.def.span));
            return Err(Abandoned::Run);
        }
        self.guess_edition(&form.def, context);
        let echo = self.echo;
        match form.def.kind {
            DefKind::Broken(_) => {
                self.broken.extend(
                    defined_names(&form.def, &context.sources).iter().map(|name| name.span),
                );
                self.report_syntax_errors(&form, context);
                Err(Abandoned::Form)
            }
            DefKind::Test(_) if reading.role == Role::Typed => self.run_tests(&[form.def], context),
            DefKind::Test(_) => {
                reading.tests.push(form.def);
                Ok(())
            }
            DefKind::Use(name) => {
                self.echo &= self.dialect.language == Language::Impcore2022;
                let outcome = context.with_used_file(name, |file, context| {
                    self.read_whole(file, Role::Used, context)
                });
                self.echo = echo;
                outcome.unwrap_or(Err(Abandoned::Form))
            }
            DefKind::Quit => {
                self.has_quit = true;
                Err(Abandoned::Run)
            }
            DefKind::Val(..) | DefKind::Exp(_) | DefKind::Define(_) => {
                self.define(&form.def, context)
            }
        }
    }

    fn define(&mut self, def: &Def, context: &mut Context) -> Result<(), Abandoned> {
        match self.watcher.run(&mut self.interpreter, def, context) {
            Ok(defined) => {
                if let Some(name) = def.defined_name().filter(|_| !self.broken.is_empty()) {
                    self.broken.retain(|&broken| !name.name.is(context.sources.text(broken)));
                }
                if let Some(defined) = defined.filter(|_| self.echo && !context.is_muted) {
                    context.say(&visible(&format!("{defined}\n")));
                }
                Ok(())
            }
            Err(error) => {
                if !self.spoilt.hides(def.span, context) {
                    self.report_error(&error, def.span, context);
                    self.spoilt.after_error_in(def.span, &context.sources);
                }
                // An examiner's interrupt is for one form.
                let is_the_end = error.is_fatal() && self.examiner.is_none();
                Err(if is_the_end { Abandoned::Run } else { Abandoned::Form })
            }
        }
    }

    /// A used file is abandoned at its first error, but its author should see them all at once.
    fn report_remaining_syntax_errors(&mut self, reading: &mut Reading, context: &mut Context) {
        while !context.is_classic
            && let Some(item) = reading.reader.next(context.sources.file(reading.file).text(), true)
        {
            if let Item::Form(form) = item {
                self.report_syntax_errors(&form, context);
            }
        }
    }
}
