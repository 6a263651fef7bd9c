//! Line editing with rustyline. The real lexer decides which brackets count.

use super::commands::COMMANDS;
use impcore_ast::{Dialect, Language};
use impcore_parser::impcore::{Lexeme, lexemes};
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::{CompletionType, Config, Context, history::FileHistory};
use std::io::{self, IsTerminal, Write};
use std::{borrow::Cow, env, path::PathBuf};

const HISTORY_ENTRIES: usize = 10_000;

pub(super) struct Editor {
    lines: rustyline::Editor<Assistant, FileHistory>,
    dialect: Dialect,
    history: Option<PathBuf>,
    /// Whether output has left the cursor in the middle of a line, which the editor would erase.
    pub is_mid_line: bool,
}

/// Why no line was typed.
pub(super) enum NoLine {
    /// Ctrl-C
    Cancelled,
    /// Ctrl-D
    Ended,
    NotUtf8,
    Failed(ReadlineError),
}

/// Completes names and shows the matching bracket.
struct Assistant {
    dialect: Dialect,
    names: Vec<String>,
    color: bool,
    is_finished: std::cell::Cell<bool>,
}

impl Editor {
    pub(super) fn open(dialect: Dialect, color: bool) -> rustyline::Result<Editor> {
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .max_history_size(HISTORY_ENTRIES)?;
        let mut lines = rustyline::Editor::with_config(config.build())?;
        lines.set_helper(Some(Assistant {
            dialect,
            names: vec![],
            color,
            is_finished: false.into(),
        }));
        // A history that cannot be read is left alone, not overwritten.
        let history =
            history_path().filter(|path| !path.exists() || lines.load_history(path).is_ok());
        Ok(Editor { lines, dialect, history, is_mid_line: false })
    }

    /// Lines up to the end of a form.
    pub(super) fn read_entry(
        &mut self,
        prompts: [&str; 2],
        names: Vec<String>,
    ) -> Result<String, NoLine> {
        if let Some(assistant) = self.lines.helper_mut() {
            assistant.names = names;
        }
        let dialect = self.dialect;
        self.read_lines(prompts, &|entry| is_unfinished(entry, dialect))
    }

    /// For as long as what has been typed `is_unfinished`. Ctrl-C drops it.
    pub(super) fn read_lines(
        &mut self,
        [first, further]: [&str; 2],
        is_unfinished: &dyn Fn(&str) -> bool,
    ) -> Result<String, NoLine> {
        let mut entry = String::new();
        loop {
            match self.read_line(if entry.is_empty() { first } else { further }) {
                Ok(line) if entry.is_empty() && line.trim().is_empty() => {}
                Ok(line) => {
                    entry += &line;
                    if !is_unfinished(&entry) {
                        self.remember(entry.trim_end());
                        return Ok(entry);
                    }
                }
                Err(NoLine::Ended) if !entry.is_empty() => return Ok(entry),
                Err(reason) => return Err(reason),
            }
        }
    }

    pub(super) fn read_line(&mut self, prompt: &str) -> Result<String, NoLine> {
        self.end_line();
        match self.lines.readline(prompt) {
            Ok(line) => Ok(line + "\n"),
            Err(ReadlineError::Interrupted) => Err(NoLine::Cancelled),
            Err(ReadlineError::Eof) => Err(NoLine::Ended),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Err(NoLine::NotUtf8)
            }
            Err(error) => Err(NoLine::Failed(error)),
        }
    }

    pub(super) fn end_line(&mut self) {
        if std::mem::take(&mut self.is_mid_line) && io::stdout().is_terminal() {
            // If the terminal is gone, the next read will say so.
            let _ = writeln!(io::stdout());
        }
    }

    /// Saves at once, so that a terminal that is closed loses nothing. The prompt works without it.
    fn remember(&mut self, entry: &str) {
        let _ = self.lines.add_history_entry(entry);
        if let Some(path) = &self.history {
            let _ = path.parent().map(std::fs::create_dir_all);
            let _ = self.lines.append_history(path);
        }
    }
}

fn history_path() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let state = || {
        variable("XDG_STATE_HOME")
            .or(variable("LOCALAPPDATA"))
            .or(env::home_dir().map(|home| home.join(".local/state")))
    };
    variable("IMPCORE_HISTORY").or_else(|| Some(state()?.join("impcore/history")))
}

/// The offset of each bracket outside comments and strings, and whether it opens.
fn brackets(text: &str, dialect: Dialect) -> Vec<(usize, bool)> {
    if dialect.language == Language::JavaScripty {
        return impcore_parser::javascripty::brackets(text).collect();
    }
    let brackets = lexemes(text, 0..text.len())
        .filter(|(lexeme, _)| matches!(lexeme, Lexeme::Open | Lexeme::Close));
    brackets.map(|(lexeme, range)| (range.start, lexeme == Lexeme::Open)).collect()
}

fn is_unfinished(text: &str, dialect: Dialect) -> bool {
    let depth = |depth: usize, (_, opens)| if opens { depth + 1 } else { depth.saturating_sub(1) };
    let awaits_operand = dialect.language == Language::JavaScripty
        && impcore_parser::javascripty::awaits_operand(text);
    // A file's name may hold any bracket.
    !text.starts_with(':') && awaits_operand
        || !text.starts_with(":load ") && brackets(text, dialect).into_iter().fold(0, depth) > 0
}

impl Assistant {
    /// The partner of the bracket under or just before the cursor.
    fn partner(&self, line: &str, cursor: usize) -> Option<usize> {
        let (mut open, mut pairs) = (vec![], vec![]);
        for (at, opens) in brackets(line, self.dialect) {
            if opens {
                open.push(at);
            } else if let Some(opener) = open.pop() {
                pairs.extend([(opener, at), (at, opener)]);
            }
        }
        let partner_of = |at| pairs.iter().find(|pair| pair.0 == at).map(|pair| pair.1);
        partner_of(cursor).or_else(|| partner_of(cursor.checked_sub(1)?))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        // Bold and underline show even where colour is not wanted.
        let style = if self.color { "1;4;34" } else { "1;4" };
        match self.partner(line, cursor).filter(|_| !self.is_finished.get()) {
            Some(at) => {
                format!("{}\x1b[{style}m{}\x1b[0m{}", &line[..at], &line[at..=at], &line[at + 1..])
                    .into()
            }
            None => line.into(),
        }
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.is_finished.set(kind == CmdKind::ForcedRefresh);
        line.contains([')', ']', '}'])
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        context: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        if line.starts_with(":load ") {
            return FilenameCompleter::new().complete(line, cursor, context);
        }
        let is_script = self.dialect.language == Language::JavaScripty;
        let is_in_name = |character: char| match is_script {
            true => {
                character.is_alphanumeric()
                    || "_$.".contains(character)
                    || line.starts_with(':') && character == ':'
            }
            false => !character.is_whitespace() && !"()[]{};".contains(character),
        };
        let start = line[..cursor].trim_end_matches(is_in_name).len();
        let keywords = impcore_session::keywords(self.dialect);
        let commands = COMMANDS
            .iter()
            .map(|command| command.0)
            .filter(|_| line.starts_with(':') && start == 0);
        let all = self.names.iter().map(String::as_str).chain(keywords).chain(commands);
        let mut matches: Vec<&str> =
            all.filter(|name| name.starts_with(&line[start..cursor])).collect();
        matches.sort_unstable();
        matches.dedup();
        let pair = |name: &str| Pair {
            display: impcore_ast::text::visible(name).into(),
            replacement: name.into(),
        };
        Ok((start, matches.into_iter().map(pair).collect()))
    }
}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}
impl rustyline::validate::Validator for Assistant {}
impl rustyline::Helper for Assistant {}
