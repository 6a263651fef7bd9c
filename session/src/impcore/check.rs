//! `impcore check` for Impcore and Kamin's language: shows the checker each form, following `use`.

use super::blame::{Program, Repairs, Symptom, defined_names};
use super::complaints::is_typed;
use super::{ImpcoreSession, spoilt::SpoiltLine};
use crate::Context;
use crate::Settings;
use impcore_ast::impcore::{Def, DefKind};
use impcore_ast::{Dialect, FileId, SourceMap, Span};
use impcore_eval::impcore::amendments::Amendments;
use impcore_eval::impcore::{Checker, Environments, Finding, Problem};
use impcore_messages::impcore::{Setting, Stuck, holds_comment, spoilt_with, warning};
use impcore_messages::{Code, Diagnostic, MOST_DIAGNOSTICS, rulebook::syntax_error};
use impcore_parser::impcore::{Item, Reader};

/// Checks files that would run in one environment, and reports in the order of the source.
pub(crate) fn check(files: &[FileId], dialect: Dialect, context: &mut Context) {
    let session = ImpcoreSession::on_the_rules(dialect, &Settings::default(), context);
    let found = Found {
        dialect,
        basis: session.basis,
        errors: vec![],
        warnings: vec![],
        spoilt_form: None,
        typed: vec![],
        definitions: vec![],
    };
    let mut walk =
        Walk { checker: Checker::new(&session.interpreter), found, spoilt: SpoiltLine::default() };
    for &file in files {
        walk.file(file, context);
    }
    let Walk { checker, mut found, .. } = walk;
    let (environments, is_incomplete) = checker.knowledge();
    checker.finish(&mut |finding, environments| {
        found.add(finding, None, environments, &context.sources)
    });
    let program =
        Program { environments: &environments, dialect, basis: session.basis, is_incomplete };
    let (errors, warnings) = found.blamed(program, context);
    // If there is not room for all, errors come before warnings.
    let is_crowded = errors.len() + warnings.len() > MOST_DIAGNOSTICS;
    let mut all = [errors, warnings].concat();
    all.sort_by_key(|diagnostic| {
        (is_crowded && diagnostic.is_warning(), diagnostic.span(), diagnostic.code)
    });
    all.dedup_by_key(|diagnostic| (diagnostic.span(), diagnostic.code));
    for diagnostic in all {
        context.report(diagnostic);
    }
}

struct Walk {
    checker: Checker,
    found: Found,
    spoilt: SpoiltLine,
}

struct Found {
    dialect: Dialect,
    basis: FileId,
    errors: Vec<Symptom>,
    warnings: Vec<Diagnostic>,
    /// The last call, or rest of a line, that was blamed as a whole.
    spoilt_form: Option<Span>,
    /// The first sign of Typed Impcore in each file that has one.
    typed: Vec<Span>,
    definitions: Vec<Span>,
}

/// Enough to fill the context even if each is found twice.
const KEPT: usize = 2 * MOST_DIAGNOSTICS + 2;

impl Walk {
    fn file(&mut self, file: FileId, context: &mut Context) {
        let mut reader = Reader::new(file, self.found.dialect);
        let mut tests = vec![];
        while let Some(item) = reader.next(context.sources.file(file).text(), true) {
            let Item::Form(form) = item else { continue };
            if self.spoilt.hides(form.def.span, context) {
                continue;
            }
            let errors = form.errors.iter().take(KEPT.saturating_sub(self.found.errors.len()));
            self.found.errors.extend(errors.map(|error| {
                let added = context.changes().map_or(&[][..], |changes| changes.forms());
                Symptom {
                    diagnostic: syntax_error(error, form.def.span, added, &context.sources),
                    extent: form.def.span,
                }
            }));
            let is_first = self.found.typed.iter().all(|span| span.file != file);
            self.found.typed.extend(
                form.errors
                    .iter()
                    .find(|error| is_first && is_typed(error))
                    .map(|error| error.span),
            );
            self.found
                .definitions
                .extend(matches!(form.def.kind, DefKind::Define(_)).then_some(form.def.span));
            for name in defined_names(&form.def, &context.sources) {
                self.visit(
                    &Def { kind: DefKind::Broken(Some(name)), span: name.span },
                    &context.sources,
                );
            }
            match form.def.kind {
                DefKind::Quit => break,
                DefKind::Test(_) => tests.push(form.def),
                DefKind::Use(name) => {
                    if context
                        .with_used_file(name, |file, context| self.file(file, context))
                        .is_none()
                    {
                        self.checker.skip_unreadable_file();
                    }
                }
                DefKind::Val(..) | DefKind::Exp(_) | DefKind::Define(_) | DefKind::Broken(_) => {
                    self.visit(&form.def, &context.sources)
                }
            }
        }
        for test in tests {
            self.visit(&test, &context.sources);
        }
    }

    fn visit(&mut self, def: &Def, sources: &SourceMap) {
        let before = self.found.errors.len();
        self.checker.visit(def, &mut |finding, environments| {
            self.found.add(finding, Some(def.span), environments, sources)
        });
        if self.found.errors.len() > before {
            self.spoilt.after_error_in(def.span, sources);
        }
    }
}

impl Found {
    /// The errors and the warnings that follow from no other mistake.
    fn blamed(mut self, program: Program, context: &Context) -> (Vec<Diagnostic>, Vec<Diagnostic>) {
        let is_news = |found: &Diagnostic| {
            found.span().is_none_or(|span| {
                self.typed.iter().all(|first| first.file != span.file || *first == span)
            })
        };
        self.errors.retain(|error| is_news(&error.diagnostic));
        // So many are no slip, and junk must be quick to refuse.
        if self.errors.len() >= KEPT {
            return (
                self.errors.into_iter().map(|error| error.diagnostic).collect(),
                self.warnings,
            );
        }
        // A misspelt use leaves a parameter unused.
        let mut faulty = self.definitions;
        faulty.retain(|form| self.errors.iter().any(|error| form.contains(error.extent)));
        let mut repairs = Repairs::default();
        let covered: Vec<Span> = self
            .errors
            .iter()
            .flat_map(|error| repairs.explaining(error.extent, program, context))
            .flat_map(|repair| repair.covers)
            .collect();
        self.warnings.retain(|warning| {
            let is_in = |forms: &[Span]| {
                warning.span().is_some_and(|span| forms.iter().any(|form| form.contains(span)))
            };
            is_news(warning)
                && !is_in(&covered)
                && !(warning.code == Code::UnusedParameter && is_in(&faulty))
        });
        (repairs.blame(self.errors, program, context), self.warnings)
    }

    fn add(
        &mut self,
        finding: Finding,
        form: Option<Span>,
        environments: &Environments,
        sources: &SourceMap,
    ) {
        match finding {
            Finding::Warning(found) if self.warnings.len() < KEPT => {
                self.warnings.push(warning(&found))
            }
            Finding::Error { culprit, .. }
                if self.spoilt_form.is_some_and(|form| form.contains(culprit.span)) => {}
            Finding::Error { problem: Problem::ArgumentCount { .. }, culprit, .. }
                if holds_comment(culprit) => {}
            Finding::Error { problem, culprit, within } if self.errors.len() < KEPT => {
                self.spoilt_form = spoilt_with(culprit, sources).or(self.spoilt_form);
                let names = within
                    .into_iter()
                    .flat_map(|function| function.formals.iter().chain(&function.locals));
                let formals: Vec<_> = names.map(|ident| ident.name).collect();
                let stuck = Stuck {
                    problem: &problem,
                    culprit,
                    formals: &formals,
                    is_top_level: form == Some(culprit.span),
                };
                let Found { dialect, basis, .. } = *self;
                let setting = Setting {
                    sources,
                    environments,
                    dialect,
                    basis,
                    form: form.unwrap_or(culprit.span),
                    broken: &[],
                };
                let diagnostic = setting.stuck(&stuck);
                self.errors.push(Symptom {
                    extent: diagnostic.span().unwrap_or(culprit.span),
                    diagnostic,
                });
            }
            Finding::Warning(_) | Finding::Error { .. } => {}
            _ => {
                let diagnostic = Diagnostic::new(
                    Code::Unworded,
                    "there is no message yet for a new kind of finding",
                );
                self.errors.push(Symptom { diagnostic, extent: Span::default() })
            }
        }
    }
}
