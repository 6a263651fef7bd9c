//! Deriving a form of Impcore or Kamin's language.

use super::{ImpcoreSession, Role};
use crate::given;
use crate::{Context, Exit};
use crate::{Derived, Judgment, Request};
use impcore_ast::impcore::{Def, DefKind};
use impcore_ast::{Dialect, FileId, Language, Name};
use impcore_eval::impcore::Value;
use impcore_eval::verify::Semantics;
use impcore_messages::{proofs, words::quoted};
use impcore_parser::impcore::{Item, parse};

impl ImpcoreSession {
    /// Runs every form but the last quietly, tests aside, and derives the last.
    pub(super) fn derive_last(
        &mut self,
        files: &[FileId],
        request: &Request,
        context: &mut Context,
    ) -> Result<Derived, Exit> {
        if request.judgment != Judgment::Eval {
            return Err(
                context.usage("`--judgment type` and `--judgment step` are for JavaScripty")
            );
        }
        let was_muted = std::mem::replace(&mut context.is_muted, true);
        let derived = self
            .run_all_but_last(files, context)
            .and_then(|def| self.derive_form(def, request, context));
        context.is_muted = was_muted;
        derived
    }

    fn run_all_but_last(&mut self, files: &[FileId], context: &mut Context) -> Result<Def, Exit> {
        self.skips_tests = true;
        let mut last = None;
        for &file in files {
            let mut reading = self.start_reading(file, Role::TopLevel);
            while let Some(item) = reading.reader.next(context.sources.file(file).text(), true) {
                match item {
                    Item::Form(form) if form.def.kind == DefKind::Quit => break,
                    // An error in an earlier form has been reported, and costs only that form.
                    Item::Form(form) => drop(
                        last.replace(form).map(|earlier| self.form(earlier, &mut reading, context)),
                    ),
                    Item::MarkedComment(_) => {}
                }
            }
        }
        self.skips_tests = false;
        let form = last
            .filter(|form| Some(&form.def.span.file) == files.last())
            .ok_or_else(|| context.usage("there is nothing to derive"))?;
        self.report_syntax_errors(&form, context);
        if form.errors.is_empty() { Ok(form.def) } else { Err(Exit::Failure) }
    }

    fn derive_form(
        &mut self,
        mut def: Def,
        request: &Request,
        context: &mut Context,
    ) -> Result<Derived, Exit> {
        if let DefKind::Test(_) = def.kind {
            def = Def { kind: DefKind::Exp(Box::new(def.exps()[0].clone())), span: def.span };
        }
        match def.kind {
            DefKind::Use(_) => {
                return Err(context.usage("`use` has no rule, so there is nothing to derive"));
            }
            DefKind::Val(..) | DefKind::Define(_) if !request.formals.is_empty() => {
                return Err(
                    context.usage("a definition is evaluated with no ρ, so `--rho` does not apply")
                );
            }
            DefKind::Val(..) | DefKind::Define(_) | DefKind::Exp(_) => {}
            DefKind::Test(_) | DefKind::Quit | DefKind::Broken(_) => {}
        }
        for (name, value) in self.bindings(request.globals, context)? {
            self.interpreter.bind_global(name, value);
        }
        let formals = self.bindings(request.formals, context)?;
        let assume = |text| {
            given::assume(
                text,
                &["ξ", "ρ"],
                (Semantics::Impcore(&self.interpreter), self.dialect),
                context,
            )
        };
        let (mut derived, lack) = match request.given.map(assume).transpose()? {
            Some(assumed) => self.interpreter.derive_given(
                &def,
                &formals,
                &assumed.facts,
                &request.recorder(),
                context,
            ),
            None => (self.interpreter.derive(&def, &formals, request.recorder(), context), None),
        };
        if self.dialect != Dialect::from(Language::Impcore) {
            derived.derivation.require(format!("; lang: {}", self.dialect));
        }
        for function in
            derived.functions.iter().filter(|function| function.name.span.file != self.basis)
        {
            derived.derivation.require(function.to_string());
        }
        request.given_line().into_iter().for_each(|line| derived.derivation.require(line));
        let error = derived.error.map(|error| match &lack {
            Some(lack) => proofs::lacking(lack, "this", "--given", error.culprit.span),
            None => self.setting(def.span, &context.sources).runtime_error(&error),
        });
        Ok((derived.derivation, error))
    }

    /// Reads the `x=3` of `--rho` or `--xi`.
    fn bindings(
        &self,
        written: &[String],
        context: &mut Context,
    ) -> Result<Vec<(Name, Value)>, Exit> {
        let binding = |text: &str| {
            let (name, value) =
                text.rsplit_once('=').map(|(name, value)| (name.trim(), value.trim()))?;
            let value = self.interpreter.environments().functions.read(value, self.dialect)?;
            let is_name = |def: Def| matches!(def.kind, DefKind::Exp(exp) if exp.layout().form() == "var" && exp.span.range().len() == name.len());
            let is_sound =
                parse(name, self.basis, self.dialect).next().is_some_and(|form| is_name(form.def))
                    && !matches!(value, Value::Reference(_));
            is_sound.then(|| (Name::new(name), value))
        };
        let refuse = |text: &String, context: &mut Context| {
            context.usage(format!("expected a binding such as `x=3`, but found {}", quoted(text)))
        };
        written.iter().map(|text| binding(text).ok_or_else(|| refuse(text, context))).collect()
    }
}
