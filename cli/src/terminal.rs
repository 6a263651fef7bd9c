//! The process's own streams.

use crate::render::{ErrorFormat, render};
use clap::ColorChoice;
use impcore_ast::SourceMap;
use impcore_messages::Diagnostic;
use impcore_session::{Arrival, Streams};
use std::io::{self, BufWriter, IsTerminal, Read, Stdout, Write};
use std::time::{Duration, Instant};

/// After a wait this long, the next lines are a new request from a person or an editor.
const PAUSE: Duration = Duration::from_millis(250);

pub(crate) struct Terminal {
    stdout: BufWriter<Stdout>,
    is_watched: bool,
    failure: Option<io::Error>,
    format: ErrorFormat,
    color: bool,
}

impl Terminal {
    pub(crate) fn new(format: ErrorFormat, color: ColorChoice) -> Terminal {
        Terminal {
            stdout: BufWriter::new(io::stdout()),
            is_watched: io::stdout().is_terminal(),
            failure: None,
            format,
            color: wants_color(color, &io::stderr()),
        }
    }
}

impl Streams for Terminal {
    fn write(&mut self, text: &str) {
        if self.failure.is_none() {
            self.failure = self.stdout.write_all(text.as_bytes()).err();
        }
        if self.is_watched {
            self.flush();
        }
    }

    fn show(&mut self, diagnostic: &Diagnostic, sources: &SourceMap) {
        // Flushing first keeps the two streams in order when they go to one place.
        self.flush();
        complain(&render(diagnostic, sources, self.format, self.color));
    }

    fn flush(&mut self) {
        if self.failure.is_none() {
            self.failure = self.stdout.flush().err();
        }
    }

    fn failure(&self) -> Option<&io::Error> {
        self.failure.as_ref()
    }

    fn read(&mut self) -> io::Result<Arrival> {
        let (mut bytes, asked) = (vec![0; 64 << 10], Instant::now());
        let count = loop {
            match io::stdin().read(&mut bytes) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        bytes.truncate(count);
        Ok(Arrival { bytes, follows_pause: asked.elapsed() > PAUSE })
    }
}

/// Writes to standard error. If that is gone there is nobody to tell.
pub(crate) fn complain(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub(crate) fn wants_color(choice: ColorChoice, stream: &impl IsTerminal) -> bool {
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    // A Windows console shows escape codes as text unless asked not to, and an old one refuses.
    let shows_color = || anstyle_query::windows::enable_ansi_colors().unwrap_or(true);
    match choice {
        ColorChoice::Always => {
            shows_color();
            true
        }
        ColorChoice::Never => false,
        ColorChoice::Auto => {
            stream.is_terminal()
                && variable("NO_COLOR").is_empty()
                && variable("TERM") != "dumb"
                && shows_color()
        }
    }
}

/// The width of the terminal, if standard output is one.
pub(crate) fn columns() -> Option<usize> {
    console::Term::stdout().size_checked().map(|(_, columns)| columns.into())
}
