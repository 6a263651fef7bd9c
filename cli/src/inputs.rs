//! The sources that a command line names.

use crate::args::{Common, Sources};
use impcore_ast::FileId;
use impcore_session::{Choice, Context, Exit};

/// The sources named on the command line, in order.
pub(crate) struct Inputs {
    pub files: Vec<FileId>,
    /// Which of them is standard input. Its text may not have arrived yet.
    pub stdin: Option<FileId>,
}

impl Inputs {
    /// Reads every file before any is run.
    pub(crate) fn open(sources: &Sources, context: &mut Context) -> Result<Inputs, Exit> {
        let mut inputs = Inputs { files: vec![], stdin: None };
        for path in sources.paths() {
            if path != "-" {
                inputs.files.push(context.add_file(path)?);
            } else {
                inputs.add_stdin(context);
            }
        }
        for text in &sources.texts {
            inputs.files.push(context.add_text("<command line>", text).ok_or(Exit::Failure)?);
        }
        Ok(inputs)
    }

    /// The same, with all of standard input read.
    pub(crate) fn read(sources: &Sources, context: &mut Context) -> Result<Inputs, Exit> {
        let inputs = Inputs::open(sources, context)?;
        if let Some(file) = inputs.stdin {
            context.feed_all(file)?;
        }
        Ok(inputs)
    }

    /// Puts standard input at the end of the list, unless it is there already.
    pub(crate) fn add_stdin(&mut self, context: &mut Context) {
        if self.stdin.is_none() {
            self.stdin = Some(context.add_input());
            self.files.extend(self.stdin);
        }
    }

    /// For a rule file's own language, where nothing is carried from one source to the next.
    pub(crate) fn only(&self, context: &mut Context) -> Result<FileId, Exit> {
        let [file] = self.files[..] else {
            return Err(context.usage("with a language of your own, give one file or one `-e`"));
        };
        Ok(file)
    }

    /// The one dialect that these sources are in.
    pub(crate) fn choose(&self, options: &Common, context: &mut Context) -> Result<Choice, Exit> {
        Choice::of(&self.files, &options.preference(), context)
    }
}
