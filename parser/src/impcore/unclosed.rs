//! Recovery from an unclosed bracket, by indentation.

use super::words::{Lexeme, code};
use super::{Problem, SyntaxError, form::parse_form, shape::shape_of};
use impcore_ast::{Dialect, Span};
use std::ops::Range;

/// Places tried for the missing bracket. Each costs a parse of the form.
pub(super) const GUESSES: usize = 10;
pub(super) const LONGEST_FORM_TO_TRY: usize = 100_000;
/// `define`, the name, the formals and the body.
const ITEMS_OF_DEFINE: usize = 4;

#[derive(Clone, Copy)]
struct Opener {
    offset: usize,
    column: usize,
    never_closed: bool,
}

/// Decides where the unclosed form at the start of `rest` was meant to end.
pub(super) fn recover(
    text: &str,
    rest: Span,
    never_closed: &[usize],
    dialect: Dialect,
) -> (Span, SyntaxError) {
    let span = |range: Range<usize>| Span::new(rest.file, range.start, range.end);
    let head =
        |opener: usize| code(text, opener + 1..text.len()).next().map_or("", |(_, at)| &text[at]);
    let is_define = head(rest.start()) == "define";
    let mut columns = Columns::at(text, rest.start());
    let mut open: Vec<Opener> = vec![];
    let mut suspects: Vec<(Span, usize)> = vec![];
    let mut last = rest.start()..rest.start();
    let (mut items, mut is_unindented) = (0, false);
    for (lexeme, range) in code(text, rest.range()) {
        let column = columns.advance(text, range.start);
        let begins_line = text[last.end..range.start].contains('\n');
        if let (Some(outermost), Some(innermost)) = (open.first(), open.last())
            && lexeme != Lexeme::Close
        {
            // After a suspect place the count is in doubt: the body may be inside the formals' bracket.
            let in_header =
                is_define && open.len() == 1 && items < ITEMS_OF_DEFINE && suspects.is_empty();
            let is_definition = lexeme == Lexeme::Open
                && !(in_header && items < ITEMS_OF_DEFINE - 1)
                && shape_of(head(range.start), dialect).is_some_and(|shape| shape.is_definition);
            let is_at_margin = begins_line && column <= outermost.column;
            // Where a body starts at the margin, a line there says little.
            is_unindented |= is_at_margin && in_header;
            let is_flush_left = is_at_margin && !in_header && !(is_unindented && open.len() > 1);
            // Cutting inside a bracket that does close would leave its closer stray.
            if innermost.never_closed && (is_definition || is_flush_left) {
                break;
            }
            if begins_line && column <= innermost.column && suspects.len() < GUESSES {
                suspects.push((span(last.clone()), innermost.offset));
            }
        }
        items += usize::from(open.len() == 1 && lexeme != Lexeme::Close);
        if lexeme == Lexeme::Open {
            let never_closed = never_closed.binary_search(&range.start).is_ok();
            open.push(Opener { offset: range.start, column, never_closed });
        } else if lexeme == Lexeme::Close {
            open.pop();
        }
        last = range;
    }
    let form = span(rest.start()..last.end);
    let at_end = (span(last), open.last().map_or(form.start(), |opener| opener.offset));
    let (guess, opener) = suspects
        .into_iter()
        .find(|(after, _)| mends(text, form, after.end(), open.len(), dialect))
        .unwrap_or(at_end);
    let guessed_opener = span(opener..opener + 1);
    let problem = Problem::Unclosed { missing: open.len(), guess, guessed_opener };
    (form, SyntaxError::new(problem, span(form.start()..form.start() + 1)))
}

/// Whether the form parses with one closer put in at `offset`, and any others at its end.
fn mends(text: &str, form: Span, offset: usize, missing: usize, dialect: Dialect) -> bool {
    if form.range().len() > LONGEST_FORM_TO_TRY {
        return false;
    }
    let others = ")".repeat(missing.saturating_sub(1));
    let mended = format!("{}){}{others}", &text[form.start()..offset], &text[offset..form.end()]);
    parse_form(&mended, Span::new(form.file, 0, mended.len()), dialect).errors.is_empty()
}

/// The column that an editor would show, kept up to date as the text is passed.
pub(super) struct Columns {
    offset: usize,
    column: usize,
}

impl Columns {
    pub(super) fn at(text: &str, offset: usize) -> Columns {
        // No line is indented further than this, so there is no need to look further back.
        let near = text.floor_char_boundary(offset.saturating_sub(1000));
        Columns { offset: near, column: 0 }
    }

    pub(super) fn advance(&mut self, text: &str, to: usize) -> usize {
        for character in text[self.offset..to].chars() {
            self.column = match character {
                '\n' => 0,
                '\t' => (self.column + 1).next_multiple_of(8),
                _ => self.column + 1,
            };
        }
        self.offset = to;
        self.column
    }
}
