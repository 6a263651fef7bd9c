//! Getting source text: from files, standard input and the command line, however it was saved.

mod decode;
mod dialect;
mod files;
mod stdin;

pub(crate) use decode::Refusal;
pub(crate) use dialect::Choice;
pub(crate) use files::{Files, Search};
pub(crate) use stdin::{Amount, Stdin};

use crate::args::{Common, Sources};
use crate::commands::Exit;
use crate::console::Console;
use impcore_ast::FileId;
use std::path::Path;

/// The sources named on the command line, in order.
pub(crate) struct Inputs {
    pub files: Vec<FileId>,
    /// Which of them is standard input. Its text may not have arrived yet.
    pub stdin: Option<FileId>,
}

impl Inputs {
    /// Reads every file before any is run. With no source at all, standard input is the source.
    pub(crate) fn open(sources: &Sources, console: &mut Console) -> Result<Inputs, Exit> {
        let mut inputs = Inputs { files: vec![], stdin: None };
        let default =
            (sources.files.is_empty() && sources.texts.is_empty()).then_some(Path::new("-"));
        for path in sources.files.iter().map(AsRef::as_ref).chain(default) {
            if path != "-" {
                inputs.files.push(console.add_file(path)?);
            } else {
                inputs.add_stdin(console);
            }
        }
        for text in &sources.texts {
            inputs.files.push(console.add_text("<command line>", text).ok_or(Exit::Failure)?);
        }
        Ok(inputs)
    }

    /// The same, with all of standard input read.
    pub(crate) fn read(sources: &Sources, console: &mut Console) -> Result<Inputs, Exit> {
        let inputs = Inputs::open(sources, console)?;
        if let Some(file) = inputs.stdin {
            console.feed_all(file)?;
        }
        Ok(inputs)
    }

    /// Puts standard input at the end of the list, unless it is there already.
    pub(crate) fn add_stdin(&mut self, console: &mut Console) {
        if self.stdin.is_none() {
            self.stdin = Some(console.sources.add(stdin::NAME, ""));
            self.files.extend(self.stdin);
        }
    }

    /// The one dialect that these sources are in.
    pub(crate) fn choose(&self, options: &Common, console: &mut Console) -> Result<Choice, Exit> {
        Choice::of(&self.files, options, console)
    }
}
