//! The ways in, for all of the book's notation.

use super::book::Book;
use super::{Setting, SyntaxError, spelling, steps};
use impcore_ast::proof::{Fact, Judgment, Trace};
use impcore_ast::{FileId, Language, impcore::Def};
use impcore_proofs::document::Document;
use impcore_proofs::read::{self, Parsed, has_turnstile};

pub struct Proof {
    pub document: Document<Judgment, Fact, Def>,
    pub traces: Vec<Trace>,
    pub errors: Vec<read::SyntaxError<SyntaxError>>,
}

pub fn parse_proof(text: &str, file: FileId, setting: Setting) -> Proof {
    let mut book = Book::new(setting);
    let Parsed { document, errors } = read::read(&mut book, text, file);
    Proof { document, traces: book.traces, errors }
}

/// Facts alone, as `derive --given` has them.
pub fn parse_given(text: &str, file: FileId, setting: Setting) -> Proof {
    let Parsed { document, errors } = read::read_given(&mut Book::new(setting), text, file);
    Proof { document, traces: vec![], errors }
}

/// Whether a file's judgments have a turnstile or are small steps, as only JavaScripty's do.
pub fn is_about_javascripty(text: &str) -> bool {
    let lines = || text.lines().map(str::trim_start).filter(|line| !line.starts_with(';'));
    let is_impcore = |line: &str| line.starts_with(['⟨', '<']) || line.starts_with("(define");
    let is_step = |line: &str| {
        let respelt = spelling::respelt(line, Language::JavaScripty.into());
        !respelt.contains('⇓') && steps::is_step(steps::without_label(&respelt))
            || steps::numbered(line).is_some_and(steps::has_rules)
    };
    match lines().find(|line| is_impcore(line) || has_turnstile(line)) {
        Some(line) => !is_impcore(line),
        None => lines().any(is_step),
    }
}
