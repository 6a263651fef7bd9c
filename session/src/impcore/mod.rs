//! Running Impcore and Kamin's language: files, `use`, echo, and the tests at a file's end.

mod blame;
mod check;
mod complaints;
mod derive;
mod edition;
mod entry;
mod forms;
mod spoilt;
mod unit_tests;
mod watcher;

pub(crate) use check::check;
pub use unit_tests::Examiner;
pub use watcher::Watcher;

use crate::{Context, Engine, Exit, calls::Tracer, input::Amount};
use crate::{Derived, PROMPT, Prompts, Request, Session, Settings, continuation_prompt};
use complaints::Complaints;
use edition::EditionGuess;
use forms::Abandoned;
use impcore_ast::impcore::{Def, UserFunction};
use impcore_ast::{Dialect, Extension, FileId, Language, SourceMap, Span};
use impcore_eval::impcore::{BASIS, Function, Interpreter, native};
use impcore_eval::{Interrupt, Limits, Silent};
use impcore_parser::impcore::{Reader, parse};
use spoilt::SpoiltLine;
use std::rc::Rc;

pub struct ImpcoreSession {
    pub interpreter: Interpreter,
    pub dialect: Dialect,
    pub basis: FileId,
    pub watcher: Watcher,
    pub examiner: Option<Rc<dyn Examiner>>,
    echo: bool,
    interrupt: Interrupt,
    edition: Option<EditionGuess>,
    /// The names of definitions that had syntax errors.
    pub broken: Vec<Span>,
    spoilt: SpoiltLine,
    complaints: Complaints,
    skips_tests: bool,
    has_quit: bool,
}

/// One file while it is being read.
struct Reading {
    file: FileId,
    reader: Reader,
    role: Role,
    /// They wait for the end of the file.
    tests: Vec<Def>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    TopLevel,
    Used,
    Typed,
}

impl ImpcoreSession {
    /// A session with the initial basis, and the engine that the settings ask for.
    pub fn new(dialect: Dialect, settings: &Settings, context: &mut Context) -> ImpcoreSession {
        let mut session = ImpcoreSession::on_the_rules(dialect, settings, context);
        session.attach(settings.engine);
        session
    }

    pub fn on_the_rules(
        dialect: Dialect,
        settings: &Settings,
        context: &mut Context,
    ) -> ImpcoreSession {
        let basis = context.sources.add("<initial basis>", basis_text(dialect));
        let mut interpreter = initial(dialect, &settings.limits, basis);
        context.changes().into_iter().for_each(|changes| interpreter.amend(changes.clone()));
        ImpcoreSession {
            interpreter,
            dialect,
            basis,
            watcher: Watcher::None,
            examiner: None,
            echo: settings.echo,
            interrupt: settings.limits.interrupt.clone(),
            edition: settings.guesses_edition.then(EditionGuess::default),
            broken: vec![],
            spoilt: SpoiltLine::default(),
            complaints: Complaints::default(),
            skips_tests: false,
            has_quit: false,
        }
    }

    pub fn attach(&mut self, engine: Engine) {
        if let Some(engine) = native_engine(engine) {
            self.interpreter.attach(engine);
        }
    }

    /// Runs a file's definitions, and hands back its tests.
    pub fn load(&mut self, file: FileId, context: &mut Context) -> Vec<Def> {
        let mut reading = self.start_reading(file, Role::TopLevel);
        // Whatever made it stop has been reported.
        let _ = self.read_forms(&mut reading, true, context);
        reading.tests
    }

    /// Runs a file for its definitions alone, with no output and no tests.
    pub(crate) fn load_quietly(&mut self, file: FileId, context: &mut Context) {
        let was_muted = std::mem::replace(&mut context.is_muted, true);
        self.skips_tests = true;
        self.load(file, context);
        (self.skips_tests, context.is_muted) = (false, was_muted);
    }

    /// The functions in force that are not predefined.
    pub fn own_functions(&self) -> impl Iterator<Item = &Rc<UserFunction>> {
        self.interpreter.environments().functions.iter().filter_map(
            |(_, function)| match function {
                Function::User(function) if function.name.span.file != self.basis => Some(function),
                Function::User(_) | Function::Primitive(_) => None,
            },
        )
    }

    fn start_reading(&self, file: FileId, role: Role) -> Reading {
        Reading { file, reader: Reader::new(file, self.dialect), role, tests: vec![] }
    }

    fn read_whole(
        &mut self,
        file: FileId,
        role: Role,
        context: &mut Context,
    ) -> Result<(), Abandoned> {
        let mut reading = self.start_reading(file, role);
        self.read_forms(&mut reading, true, context)?;
        self.run_tests(&reading.tests, context)
    }
}

impl Session for ImpcoreSession {
    fn run_file(&mut self, file: FileId, context: &mut Context) {
        context.tally.make_room();
        // Whatever made it stop has been reported.
        let _ = self.read_whole(file, Role::TopLevel, context);
    }

    fn run_stream(
        &mut self,
        file: FileId,
        prompts: Prompts,
        context: &mut Context,
    ) -> Result<(), Exit> {
        let mut reading = self.start_reading(file, Role::TopLevel);
        // Prompts go with lines, and `(read)` takes the lines after its own.
        let by_line = prompts != Prompts::None || self.dialect.has(Extension::Read);
        let mut is_due = prompts == Prompts::All;
        loop {
            if is_due {
                context.say(if reading.reader.is_inside_form() {
                    continuation_prompt(self.dialect)
                } else {
                    PROMPT
                });
            }
            is_due = prompts != Prompts::None;
            let has_more =
                context.feed(file, if by_line { Amount::Line } else { Amount::Available })?;
            if self.read_forms(&mut reading, !has_more, context).is_err() {
                return Ok(());
            }
            if !has_more {
                let _ = self.run_tests(&reading.tests, context);
                return Ok(());
            }
        }
    }

    fn run_entry(&mut self, file: FileId, context: &mut Context) {
        self.answer_entry(file, context);
    }

    fn trace(&mut self, files: &[FileId], tracer: Tracer, context: &mut Context) {
        let Some((&last, earlier)) = files.split_last() else { return };
        earlier.iter().for_each(|&file| self.load_quietly(file, context));
        (context.is_muted, self.watcher) = (tracer.is_json(), Watcher::Calls(tracer, self.basis));
        self.run_file(last, context);
        context.is_muted = false;
        if let Watcher::Calls(tracer, _) = std::mem::replace(&mut self.watcher, Watcher::None) {
            tracer.finish(context);
        }
    }

    fn show(&self, name: &str, sources: &SourceMap) -> Option<String> {
        self.meanings(name, sources)
    }

    fn derive(
        &mut self,
        files: &[FileId],
        request: &Request,
        context: &mut Context,
    ) -> Result<Derived, Exit> {
        self.derive_last(files, request, context)
    }

    fn names(&self) -> Vec<String> {
        let environments = self.interpreter.environments();
        let functions = environments.functions.iter().map(|(name, _)| name);
        functions
            .chain(environments.globals.iter().map(|(name, _)| name))
            .rev()
            .map(|name| name.to_string())
            .collect()
    }

    fn describe_environment(&self) -> Vec<String> {
        let environments = self.interpreter.environments();
        let globals = environments.globals.iter().map(|(name, value)| format!("{name} = {value}"));
        globals.chain(self.own_functions().map(|function| function.signature())).collect()
    }

    fn has_quit(&self) -> bool {
        self.has_quit
    }
}

/// An interpreter with the initial basis, whose source has been added as `basis`.
pub fn initial(dialect: Dialect, limits: &Limits, basis: FileId) -> Interpreter {
    let mut interpreter = Interpreter::new(dialect, limits.clone());
    for form in parse(basis_text(dialect), basis, dialect) {
        // A `define` has nothing to evaluate, so it cannot fail.
        let _ = interpreter.run(&form.def, &mut Silent);
    }
    interpreter
}

fn basis_text(dialect: Dialect) -> &'static str {
    if dialect.language == Language::Kamin { "" } else { BASIS }
}

#[cfg(feature = "jit")]
fn native_engine(choice: Engine) -> Option<Box<dyn native::Engine>> {
    match choice {
        Engine::Auto => Some(Box::new(impcore_jit::Jit::when_hot())),
        Engine::Native => Some(Box::new(impcore_jit::Jit::at_once())),
        Engine::Rules => None,
    }
}

#[cfg(not(feature = "jit"))]
fn native_engine(_: Engine) -> Option<Box<dyn native::Engine>> {
    None
}
