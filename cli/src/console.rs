//! A run's connection to the world: what it has read, its output, and its diagnostics.

use crate::args::Common;
use crate::diagnostic::{self, Diagnostic, ErrorFormat, Severity};
use crate::input::{Files, Stdin};
use crate::messages;
use clap::ColorChoice;
use impcore_ast::SourceMap;
use impcore_eval::{Host, OutputFailed};
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

/// Diagnostics shown before the rest are only counted, so that junk gives a short answer.
pub(crate) const MOST_DIAGNOSTICS: usize = 100;
pub(crate) const MOST_FAILED_TESTS: usize = 1000;

pub(crate) struct Console {
    pub sources: SourceMap,
    pub files: Files,
    pub stdin: Option<Stdin>,
    pub errors: usize,
    pub warnings: usize,
    /// While set, what the program prints is dropped.
    pub is_muted: bool,
    shown: usize,
    failed_tests: usize,
    coin: fastrand::Rng,
    sink: Sink,
}

enum Sink {
    Process {
        stdout: BufWriter<Stdout>,
        is_terminal: bool,
        failure: Option<io::Error>,
        format: ErrorFormat,
        color: bool,
    },
    Memory {
        captured: Captured,
        most_bytes: usize,
    },
}

#[derive(Default)]
pub(crate) struct Captured {
    pub output: String,
    pub is_truncated: bool,
    pub diagnostics: Vec<Diagnostic>,
}

impl Console {
    /// The process's own streams.
    pub(crate) fn new(options: &Common) -> Console {
        let (format, color) = (options.error_format, wants_color(options.color, &io::stderr()));
        let (stdout, is_terminal) = (BufWriter::new(io::stdout()), io::stdout().is_terminal());
        let mut console =
            Console::to(Sink::Process { stdout, is_terminal, failure: None, format, color });
        console.stdin = Some(Stdin::default());
        console.seed(options.seed);
        console
    }

    /// Keeps diagnostics as data, and output up to a size. There is no input.
    pub(crate) fn capturing(most_bytes: usize) -> Console {
        Console::to(Sink::Memory { captured: Captured::default(), most_bytes })
    }

    pub(crate) fn seed(&mut self, seed: Option<u64>) {
        if let Some(seed) = seed {
            self.coin.seed(seed);
        }
    }

    pub(crate) fn take_captured(&mut self) -> Captured {
        match &mut self.sink {
            Sink::Memory { captured, .. } => std::mem::take(captured),
            Sink::Process { .. } => Captured::default(),
        }
    }

    /// Writes a result. A failure is remembered, for `has_failed` and `finish`.
    pub(crate) fn say(&mut self, text: &str) {
        match &mut self.sink {
            Sink::Process { failure: Some(_), .. } => {}
            Sink::Process { stdout, is_terminal, failure, .. } => {
                let written = stdout.write_all(text.as_bytes());
                *failure =
                    written.and_then(|()| if *is_terminal { stdout.flush() } else { Ok(()) }).err();
            }
            Sink::Memory { captured, .. } if captured.is_truncated => {}
            Sink::Memory { captured, most_bytes } => {
                let fits = text.floor_char_boundary(*most_bytes - captured.output.len());
                captured.output.push_str(&text[..fits]);
                captured.is_truncated = fits < text.len();
            }
        }
    }

    pub(crate) fn flush(&mut self) {
        if let Sink::Process { stdout, failure: failure @ None, .. } = &mut self.sink {
            *failure = stdout.flush().err();
        }
    }

    /// Whether output can no longer be written, so that there is no point in going on.
    pub(crate) fn has_failed(&self) -> bool {
        matches!(self.sink, Sink::Process { failure: Some(_), .. })
    }

    pub(crate) fn is_classic(&self) -> bool {
        matches!(self.sink, Sink::Process { format: ErrorFormat::Classic, .. })
    }

    /// Counts an error, and builds and shows it unless too many have been shown.
    pub(crate) fn error(&mut self, build: impl FnOnce(&SourceMap) -> Diagnostic) {
        self.errors += 1;
        self.show_if_room(build);
    }

    /// Like `error`, but with room of its own: junk elsewhere must not hide a test's result.
    pub(crate) fn failed_test(&mut self, build: impl FnOnce(&SourceMap) -> Diagnostic) {
        self.failed_tests += 1;
        if self.failed_tests <= MOST_FAILED_TESTS || self.is_classic() {
            self.errors += 1;
            self.show(&build(&self.sources));
        } else {
            self.error(build);
        }
    }

    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        match diagnostic.severity() {
            Severity::Warning => self.warnings += 1,
            _ => self.errors += 1,
        }
        self.show_if_room(|_| diagnostic);
    }

    /// Starts counting shown diagnostics again, for a new file or a new line from a person.
    pub(crate) fn make_room(&mut self) {
        (self.shown, self.failed_tests) = (0, 0);
    }

    /// Writes out what is left, and reports if output was lost. A closed pipe needs no words.
    pub(crate) fn finish(&mut self) {
        self.flush();
        if let Sink::Process { failure: Some(error), .. } = &self.sink {
            self.errors += 1;
            if error.kind() != io::ErrorKind::BrokenPipe {
                let diagnostic = messages::input::cannot_write("standard output", error);
                self.show(&diagnostic);
            }
        }
    }

    /// Shows a diagnostic however many came before.
    pub(crate) fn show(&mut self, diagnostic: &Diagnostic) {
        // Flushing first keeps the two streams in order when they go to one place.
        self.flush();
        match &mut self.sink {
            Sink::Process { format, color, .. } => {
                let text = diagnostic::render(diagnostic, &self.sources, *format, *color);
                // If standard error is gone there is nobody to tell.
                let _ = io::stderr().write_all(text.as_bytes());
            }
            Sink::Memory { captured, .. } => captured.diagnostics.push(diagnostic.clone()),
        }
    }

    /// Shows diagnostics that another process has drawn.
    pub(crate) fn relay(&mut self, drawn: &str) {
        self.flush();
        let _ = io::stderr().write_all(drawn.as_bytes());
    }

    fn show_if_room(&mut self, build: impl FnOnce(&SourceMap) -> Diagnostic) {
        self.shown += 1;
        if self.shown <= MOST_DIAGNOSTICS {
            self.show(&build(&self.sources));
        } else if self.shown == MOST_DIAGNOSTICS + 1 {
            self.show(&messages::input::too_many_errors());
        }
    }

    fn to(sink: Sink) -> Console {
        Console {
            sources: SourceMap::default(),
            files: Files::default(),
            stdin: None,
            errors: 0,
            warnings: 0,
            is_muted: false,
            shown: 0,
            failed_tests: 0,
            coin: fastrand::Rng::new(),
            sink,
        }
    }
}

impl Host for Console {
    fn print(&mut self, text: &str) -> Result<(), OutputFailed> {
        if !self.is_muted {
            self.say(text);
        }
        if self.has_failed() { Err(OutputFailed) } else { Ok(()) }
    }

    fn read_word(&mut self) -> Option<String> {
        self.flush();
        self.stdin.as_mut()?.word()
    }

    fn flip(&mut self) -> bool {
        self.coin.bool()
    }
}

pub(crate) fn wants_color(choice: ColorChoice, stream: &impl IsTerminal) -> bool {
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    match choice {
        ColorChoice::Always => true,
        ColorChoice::Never => false,
        ColorChoice::Auto => {
            stream.is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb"
        }
    }
}
