//! Cuts text into top-level forms by matching brackets, as the text arrives.

use super::form::{Form, broken, parse_form};
use super::words::{Lexeme, lexemes};
use super::{Problem, SyntaxError, closed_early, unclosed};
use crate::memory;
use impcore_ast::{Dialect, FileId, Span, limits};

/// Reads one file, which may still be growing. Each character is looked at a fixed number of times.
#[derive(Clone, Debug)]
pub struct Reader {
    file: FileId,
    dialect: Dialect,
    position: usize,
    unfinished: Option<Unfinished>,
    previous_form: Option<Span>,
    /// The brackets that the end of the file showed to be unclosed, in order.
    never_closed: Vec<usize>,
    /// Text before this offset has been read once already.
    comments_from: usize,
    is_out_of_memory: bool,
}

#[derive(Debug)]
pub enum Item {
    Form(Form),
    /// A line that begins `;#`, which the 2022 interpreter copies to its output.
    MarkedComment(Span),
}

/// A form whose last bracket has not been seen yet.
#[derive(Clone, Debug, Default)]
struct Unfinished {
    start: usize,
    /// The brackets now open, up to the nesting limit. `depth` counts them all.
    openers: Vec<usize>,
    depth: usize,
    words: usize,
    /// The first fault in its brackets or its size. Any later one may be a consequence.
    error: Option<SyntaxError>,
}

impl Reader {
    pub fn new(file: FileId, dialect: Dialect) -> Reader {
        Reader::starting_at(file, 0, dialect)
    }

    /// The next item, or `None` if `text` holds no more.
    ///
    /// `text` is all of the file so far. Unless it has `ended`, it must stop at the end of a line.
    pub fn next(&mut self, text: &str, ended: bool) -> Option<Item> {
        if self.is_out_of_memory {
            return None;
        } else if self.position == 0 && text.starts_with("#!") {
            self.position = text.find('\n').unwrap_or(text.len());
        }
        for (lexeme, range) in lexemes(text, self.position..text.len()) {
            self.position = range.end;
            let span = Span::new(self.file, range.start, range.end);
            if lexeme == Lexeme::Comment {
                if range.start >= self.comments_from && is_marked(text, span) {
                    return Some(Item::MarkedComment(span));
                }
            } else if let Some(form) = self.take(text, lexeme, span) {
                return Some(self.deliver(form));
            }
        }
        self.position = text.len();
        let unfinished = self.unfinished.take_if(|_| ended)?;
        let form = self.end_of_file(text, unfinished);
        Some(self.deliver(form))
    }

    /// Whether the text so far stops in the middle of a form.
    pub fn is_inside_form(&self) -> bool {
        self.unfinished.is_some()
    }

    pub(super) fn starting_at(file: FileId, position: usize, dialect: Dialect) -> Reader {
        let (unfinished, previous_form, never_closed) = (None, None, vec![]);
        Reader {
            file,
            dialect,
            position,
            unfinished,
            previous_form,
            never_closed,
            comments_from: 0,
            is_out_of_memory: false,
        }
    }

    fn deliver(&mut self, form: Form) -> Item {
        self.position = form.def.span.end();
        self.previous_form = Some(form.def.span);
        Item::Form(form)
    }

    /// Takes in one bracket or word, and gives the form if that completes one.
    fn take(&mut self, text: &str, lexeme: Lexeme, span: Span) -> Option<Form> {
        if self.unfinished.is_none() {
            if lexeme == Lexeme::Close {
                return Some(self.stray_closers(text, span));
            }
            if self.never_closed.binary_search(&span.start()).is_ok() {
                return Some(self.unclosed_form(text, span.start(), None));
            }
        }
        let start = span.start();
        let form =
            self.unfinished.get_or_insert_with(|| Unfinished { start, ..Unfinished::default() });
        if let Some(problem) = form.advance(text, lexeme, span) {
            form.error.get_or_insert(SyntaxError::new(problem, span));
        }
        let form = self.unfinished.take_if(|form| form.depth == 0)?;
        let whole = Span::new(self.file, form.start, span.end());
        Some(match form.error {
            Some(error) => broken(text, whole, vec![error]),
            None if !memory::has_room(form.words, 0) => {
                self.is_out_of_memory = true;
                broken(text, whole, vec![SyntaxError::new(Problem::OutOfMemory, whole)])
            }
            None => self.balanced_form(text, whole),
        })
    }

    fn balanced_form(&self, text: &str, whole: Span) -> Form {
        let form = parse_form(text, whole, self.dialect);
        let recovered =
            form.errors.first().and_then(|_| closed_early::recover(text, whole, self.dialect));
        recovered.map_or(form, |(span, error)| broken(text, span, vec![error]))
    }

    /// A run of closing brackets on one line is one mistake.
    fn stray_closers(&self, text: &str, first: Span) -> Form {
        let after = text[first.start()..].trim_start_matches([')', ']', '}']);
        let span = Span::new(self.file, first.start(), text.len() - after.len());
        let problem = Problem::StrayCloser { previous: self.previous_form };
        broken(text, span, vec![SyntaxError::new(problem, span)])
    }

    fn end_of_file(&mut self, text: &str, form: Unfinished) -> Form {
        if let Some(error) = form.error.clone().filter(|_| form.depth > limits::NESTING) {
            return broken(text, Span::new(self.file, form.start, text.len()), vec![error]);
        }
        self.never_closed = form.openers;
        self.comments_from = text.len();
        self.unclosed_form(text, form.start, form.error)
    }

    fn unclosed_form(&self, text: &str, start: usize, earlier: Option<SyntaxError>) -> Form {
        let rest = Span::new(self.file, start, text.len());
        let (span, unclosed) = unclosed::recover(text, rest, &self.never_closed, self.dialect);
        // A forgotten `]` shows first as a mismatch, which points nearer to the mistake.
        let mismatch = earlier.filter(|error| {
            span.contains(error.span) && matches!(error.problem, Problem::Mismatched { .. })
        });
        broken(text, span, vec![mismatch.unwrap_or(unclosed)])
    }
}

impl Unfinished {
    fn advance(&mut self, text: &str, lexeme: Lexeme, span: Span) -> Option<Problem> {
        if lexeme == Lexeme::Close {
            self.depth -= 1;
            let opener = self.openers.pop_if(|_| self.depth < limits::NESTING)?;
            let matches =
                matches!((&text[opener..=opener], &text[span.range()]), ("(", ")") | ("[", "]"));
            let opener = Span::new(span.file, opener, opener + 1);
            return (!matches).then_some(Problem::Mismatched { opener });
        }
        self.words += 1;
        if lexeme == Lexeme::Open {
            self.depth += 1;
            if self.depth > limits::NESTING {
                return Some(Problem::TooDeep);
            }
            self.openers.push(span.start());
        }
        if &text[span.range()] == "{" {
            return Some(Problem::Brace);
        }
        (self.words > limits::WORDS).then_some(Problem::TooLong)
    }
}

fn is_marked(text: &str, comment: Span) -> bool {
    let before = &text[..comment.start()];
    text[comment.range()].starts_with(";#") && (before.is_empty() || before.ends_with('\n'))
}
