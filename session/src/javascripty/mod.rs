//! Running JavaScripty. A file is one program: it is parsed whole, and an error ends it.

mod check;

pub(crate) use check::check;

use crate::given;
use crate::{Context, Exit, calls::Tracer};
use crate::{Derived, Judgment, Prompts, Request, Session, Settings};
use impcore_ast::javascripty::{Program, Statement, Type};
use impcore_ast::{Dialect, Extension};
use impcore_ast::{FileId, Name, SourceMap, text::shortened};
use impcore_eval::Silent;
use impcore_eval::javascripty::{Error, Interpreter, Value, resolve};
use impcore_eval::{Limits, verify::Semantics};
use impcore_messages::javascripty::{runtime_error, stuck, syntax_error, type_error};
use impcore_messages::{Diagnostic, proofs};
use impcore_parser::javascripty::parse;
use std::collections::HashSet;

pub struct JavaScriptySession {
    pub interpreter: Interpreter,
    dialect: Dialect,
    echo: bool,
    /// Programs that ran without annotations. A later typed one may need their constants' types.
    untyped: Vec<Program>,
    /// The constants whose latest declaration was type-checked.
    typed: HashSet<Name>,
}

impl JavaScriptySession {
    pub fn new(dialect: Dialect, settings: &Settings) -> JavaScriptySession {
        JavaScriptySession {
            interpreter: Interpreter::new(settings.limits.clone()).under(dialect),
            dialect,
            echo: settings.echo,
            untyped: vec![],
            typed: HashSet::new(),
        }
    }

    /// The program's type. `None`, after diagnostics, if it has none.
    pub fn type_of(&mut self, program: &Program, context: &mut Context) -> Option<Type> {
        self.catch_up_on_types();
        let (type_, mut errors) = self.interpreter.check(program);
        errors.sort_by_key(|error| error.span);
        for error in &errors {
            context.error(|sources| type_error(error, sources));
        }
        errors.is_empty().then_some(type_)
    }

    /// Type-checks a program that has annotations or uses a typed constant. False if it may not run.
    pub fn admits(&mut self, program: &Program, context: &mut Context) -> bool {
        if self.dialect.has(Extension::Untyped) {
            return true;
        }
        let is_typed = program.has_annotations || self.uses_typed_constant(program);
        if !is_typed {
            self.untyped.push(program.clone());
        } else if self.type_of(program, context).is_none() {
            return false;
        }
        for statement in &program.statements {
            match statement {
                Statement::Const(x, ..) if is_typed => _ = self.typed.insert(x.name),
                Statement::Const(x, ..) => _ = self.typed.remove(&x.name),
                Statement::Exp(_) => {}
            }
        }
        true
    }

    fn uses_typed_constant(&self, program: &Program) -> bool {
        let mut uses = false;
        if !self.typed.is_empty() {
            resolve(&program.to_exp(), &mut |found| {
                uses |= found.binder.is_none() && self.typed.contains(&found.variable.name);
            });
        }
        uses
    }

    /// Brings Γ up to date. Untyped programs owe nobody a type, so their errors are dropped.
    fn catch_up_on_types(&mut self) {
        for program in std::mem::take(&mut self.untyped) {
            for statement in program
                .statements
                .into_iter()
                .filter(|statement| matches!(statement, Statement::Const(..)))
            {
                self.interpreter.check(&Program {
                    statements: vec![statement],
                    span: program.span,
                    has_annotations: false,
                });
            }
        }
    }
}

impl JavaScriptySession {
    fn run(&mut self, file: FileId, tracer: Option<&mut Tracer>, context: &mut Context) {
        context.tally.make_room();
        let Some(program) = read(file, context).filter(|program| self.admits(program, context))
        else {
            return;
        };
        let outcome = match tracer {
            None => self.interpreter.run(&program, context),
            Some(tracer) => {
                let outcome = self.interpreter.run_noting(&program, &mut tracer.calls, context);
                tracer.show(context);
                outcome
            }
        };
        match outcome {
            Ok(Value::Undefined) => {}
            Ok(value) if self.echo && !context.is_muted => context.say(&(value.to_output() + "\n")),
            Err(error) if !context.has_failed() => {
                context.error(|sources| explained(&error, self.dialect, sources))
            }
            Ok(_) | Err(_) => {}
        }
    }
}

impl Session for JavaScriptySession {
    fn run_file(&mut self, file: FileId, context: &mut Context) {
        self.run(file, None, context);
    }

    fn trace(&mut self, files: &[FileId], mut tracer: Tracer, context: &mut Context) {
        for (index, &file) in files.iter().enumerate() {
            let is_last = index + 1 == files.len();
            context.is_muted = !is_last || tracer.is_json();
            self.run(file, is_last.then_some(&mut tracer), context);
        }
        context.is_muted = false;
        tracer.finish(context);
    }

    fn show(&self, name: &str, _: &SourceMap) -> Option<String> {
        let value = self.interpreter.values().get(Name::new(name))?;
        Some(if let Value::Function(closure) = value {
            value.to_exp(closure.function.body.span).to_string()
        } else {
            value.to_string()
        })
    }

    fn run_stream(&mut self, file: FileId, _: Prompts, context: &mut Context) -> Result<(), Exit> {
        context.feed_all(file)?;
        self.run_file(file, context);
        Ok(())
    }

    fn run_entry(&mut self, file: FileId, context: &mut Context) {
        self.run_file(file, context);
    }

    fn derive(
        &mut self,
        files: &[FileId],
        request: &Request,
        context: &mut Context,
    ) -> Result<Derived, Exit> {
        if !request.formals.is_empty() || !request.globals.is_empty() {
            return Err(context.usage(
                "`--rho` and `--xi` are for Impcore; in JavaScripty a FILE of constants supplies E",
            ));
        }
        if request.is_abstract {
            return Err(context.usage("`--notation abstract` is for Impcore; JavaScripty's rules are written in concrete syntax"));
        } else if request.given.is_some() && request.judgment == Judgment::Step {
            return Err(context.usage("a step has no environment, so `--given` does not apply"));
        }
        has_judgment(self.dialect, request.judgment, context)?;
        let is_typing = request.judgment == Judgment::Type;
        let semantics = Semantics::JavaScripty(&Limits::default(), self.dialect);
        let assume = |text| {
            given::assume(
                text,
                &[if is_typing { "Γ" } else { "E" }],
                (semantics, self.dialect),
                context,
            )
        };
        let assumed = request.given.map(assume).transpose()?;
        // A step has no environment, so for that the files are one program.
        let (earlier, last) = files.split_at(if request.judgment == Judgment::Step {
            0
        } else {
            files.len().saturating_sub(1)
        });
        for &file in earlier {
            let program = read(file, context)
                .filter(|program| self.admits(program, context))
                .ok_or(Exit::Failure)?;
            if request.judgment == Judgment::Eval
                && let Err(error) = self.interpreter.run(&program, &mut Silent)
            {
                context.error(|sources| explained(&error, self.dialect, sources));
            }
        }
        let exp = read_all(last, context).ok_or(Exit::Failure)?.to_exp();
        let dialect = self.dialect;
        let explain = |(derivation, error): (_, Option<Box<Error>>)| {
            (derivation, error.map(|error| explained(&error, dialect, &context.sources)))
        };
        let derived = match request.judgment {
            _ if let Some(assumed) = &assumed => {
                if is_typing {
                    self.catch_up_on_types();
                }
                let (derivation, cause) =
                    self.interpreter.derive_given(&exp, is_typing, assumed, request.recorder());
                Some((
                    derivation,
                    cause
                        .map(|cause| proofs::javascripty_cause(&cause, exp.span, &context.sources)),
                ))
            }
            Judgment::Eval => {
                Some(explain(self.interpreter.derive_value(&exp, request.recorder(), &mut Silent)))
            }
            Judgment::Step => {
                self.interpreter.derive_step(&exp, request.recorder(), &mut Silent).map(explain)
            }
            Judgment::Type => {
                self.catch_up_on_types();
                let (derivation, error) = self.interpreter.derive_type(&exp, request.recorder());
                Some((derivation, error.map(|error| type_error(&error, &context.sources))))
            }
        };
        let (mut derivation, error) = derived
            .ok_or_else(|| context.usage("the program is a value already, so it takes no step"))?;
        derivation.require(format!("; lang: {dialect}"));
        request.given_line().into_iter().for_each(|line| derivation.require(line));
        Ok((derivation, error))
    }

    fn names(&self) -> Vec<String> {
        self.interpreter.values().visible().iter().rev().map(|(name, _)| name.to_string()).collect()
    }

    fn describe_environment(&self) -> Vec<String> {
        self.interpreter
            .values()
            .visible()
            .iter()
            .map(|(name, value)| format!("{name} = {}", shortened(value, 200)))
            .collect()
    }
}

/// Refuses a judgment that a variant does away with.
pub fn has_judgment(
    dialect: Dialect,
    judgment: Judgment,
    context: &mut Context,
) -> Result<(), Exit> {
    Err(context.usage(match judgment {
        Judgment::Step if dialect.has(Extension::DynamicScope) => {
            "substitution is lexical, so under `dynamic-scope` there are no small steps"
        }
        Judgment::Type if dialect.has(Extension::Untyped) => {
            "under `untyped` a program has no type"
        }
        Judgment::Eval | Judgment::Step | Judgment::Type => return Ok(()),
    }))
}

pub(crate) fn explained(error: &Error, dialect: Dialect, sources: &SourceMap) -> Diagnostic {
    match dialect.has(Extension::Stuck) && error.problem.is_type_error() {
        true => stuck(error, sources),
        false => runtime_error(error, sources),
    }
}

/// A file's program. `None`, after diagnostics, if it has syntax errors.
pub fn read(file: FileId, context: &mut Context) -> Option<Program> {
    let (program, errors) = parse(context.sources.file(file).text(), file);
    for error in &errors {
        context.error(|sources| syntax_error(error, sources));
    }
    errors.is_empty().then_some(program)
}

/// Several files as one program.
pub fn read_all(files: &[FileId], context: &mut Context) -> Option<Program> {
    let programs: Vec<_> = files.iter().map(|&file| read(file, context)).collect();
    programs.into_iter().collect::<Option<Vec<_>>>()?.into_iter().reduce(|mut whole, next| {
        whole.statements.extend(next.statements);
        Program {
            has_annotations: whole.has_annotations || next.has_annotations,
            span: next.span,
            ..whole
        }
    })
}
