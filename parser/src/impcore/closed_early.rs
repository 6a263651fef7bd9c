//! Recovery from one closing bracket too many, which spoils its form and leaves the last one stray.

use super::unclosed::{Columns, GUESSES, LONGEST_FORM_TO_TRY};
use super::words::{Lexeme, code};
use super::{Problem, SyntaxError, form::parse_form};
use impcore_ast::{Dialect, Span};

/// If a faulty form is followed by a stray closer, and taking out one of its own mends it:
/// the form with that stray closer, and its one error.
pub(super) fn recover(text: &str, form: Span, dialect: Dialect) -> Option<(Span, SyntaxError)> {
    let span = |start: usize| Span::new(form.file, start, start + 1);
    let is_followed = text[form.end()..].starts_with([')', ']']);
    (is_followed && form.range().len() <= LONGEST_FORM_TO_TRY).then_some(())?;
    let whole = form.to(span(form.end()));
    let mends = |&closer: &usize| {
        let mended = [&text[whole.start()..closer], &text[closer + 1..whole.end()]].join(" ");
        parse_form(&mended, Span::new(form.file, 0, mended.len()), dialect).errors.is_empty()
    };
    let guess = suspects(text, form).take(GUESSES).find(mends)?;
    Some((whole, SyntaxError::new(Problem::ClosedEarly { guess: span(guess) }, span(form.end()))))
}

/// Each closer that ends a line, when the next line is indented as if its form went on.
fn suspects(text: &str, form: Span) -> impl Iterator<Item = usize> {
    let (mut columns, mut openers) = (Columns::at(text, form.start()), vec![]);
    let mut just_closed: Option<(usize, usize)> = None;
    code(text, form.range()).filter_map(move |(lexeme, range)| {
        let column = columns.advance(text, range.start);
        let suspect = just_closed.take().filter(|&(closer, opener_column)| {
            column > opener_column && text[closer..range.start].contains('\n')
        });
        if lexeme == Lexeme::Open {
            openers.push(column);
        } else if lexeme == Lexeme::Close {
            just_closed = openers.pop().map(|opener_column| (range.start, opener_column));
        }
        suspect.map(|(closer, _)| closer)
    })
}
