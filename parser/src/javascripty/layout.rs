//! The decisions that need more than one token of lookahead, made before the grammar runs.
//!
//! Once the brackets are paired, this puts in the semicolons that JavaScript lets one leave out,
//! and says what each `(`, `{` and `function` is for.

use super::lexer::{self, Spanned, Token, Token::Fixed, can_end_expression, cannot_continue};
use super::{Problem, actions::Actions, later_labs, pairing};
use impcore_ast::{Span, limits};

const LINE_BREAKS: [char; 3] = ['\n', '\u{2028}', '\u{2029}'];

/// The tokens for the grammar, without the statements in which a string or a bracket is left open.
pub(super) fn tokens<'a>(text: &'a str, part: Span, actions: &Actions) -> Vec<Spanned<'a>> {
    let written: Vec<Spanned> = lexer::tokens(text, part.range()).take(limits::WORDS + 1).collect();
    if let Some(&(start, _, end)) = written.get(limits::WORDS) {
        actions.error(Problem::TooLong, start, end);
        return vec![];
    }
    let mut written = pairing::pair(text, written, actions);
    later_labs::mark(text, &mut written);
    let late = written.windows(2).filter(|pair| {
        pair[1].1 == Fixed("=>") && text[pair[0].2..pair[1].0].contains(LINE_BREAKS)
    });
    actions.late_arrows.replace(late.map(|pair| pair[1].0).collect());
    let mut layout =
        Layout { text, out: vec![], open: vec![], header: None, after_arrow_body: false };
    for (index, &token) in written.iter().enumerate() {
        layout.add(token, written.get(index + 1).map(|next| next.1));
    }
    layout.end_statement();
    layout.out
}

#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    Round,
    /// A block, or the body of a declared function: its `}` ends the statement.
    Statement,
    /// The body of a function expression, or a block used as an expression.
    Expression,
    ArrowBody,
    /// The inside of `(const x = e₁; e₂)`, which is given braces.
    Declaration,
}

struct Layout<'a> {
    text: &'a str,
    out: Vec<Spanned<'a>>,
    open: Vec<Bracket>,
    /// Set from `function` until its body opens, to the kind of that body.
    header: Option<Bracket>,
    after_arrow_body: bool,
}

impl<'a> Layout<'a> {
    fn add(&mut self, (start, token, end): Spanned<'a>, next: Option<Token>) {
        if token == Fixed(")") && self.open.pop_if(|open| *open == Bracket::Declaration).is_some() {
            self.end_statement();
            self.out.push((start, Fixed("}"), start));
        }
        let takes_statements = self.open.last() != Some(&Bracket::Round);
        if takes_statements && self.header.is_none() && self.needs_semicolon(start, token)
            || token == Fixed("}")
        {
            self.end_statement();
        }
        let begins_statement = self.is_between_statements();
        let token = match token {
            Fixed("function") if begins_statement && matches!(next, Some(Token::Name(_))) => {
                self.header = Some(Bracket::Statement);
                Fixed("declare function")
            }
            Fixed("function") => {
                self.header = Some(Bracket::Expression);
                token
            }
            Fixed("{" | "expression{") => self.open_brace(token, begins_statement),
            Fixed("(") if next == Some(Fixed("const")) => {
                self.out.push((start, token, end));
                self.out.push((end, Fixed("expression{"), end));
                return self.open.extend([Bracket::Round, Bracket::Declaration]);
            }
            Fixed("object{") => {
                self.open.push(Bracket::Expression);
                token
            }
            Fixed("(" | "parameters(") => {
                self.open.push(Bracket::Round);
                token
            }
            // Inside round brackets it ends nothing, so recovery must not take it for an end.
            Fixed(";") if !takes_statements => Fixed("misplaced;"),
            _ => token,
        };
        self.out.push((start, token, end));
        let closed = self.open.pop_if(|_| matches!(token, Fixed(")" | "}")));
        self.after_arrow_body = closed == Some(Bracket::ArrowBody);
        if closed == Some(Bracket::Statement) {
            self.end_statement();
        }
        self.header.take_if(|_| matches!(token, Fixed(";" | "}")));
    }

    fn open_brace(&mut self, token: Token<'a>, begins_statement: bool) -> Token<'a> {
        let (bracket, token) = match self.header.take() {
            Some(body) => (body, Fixed("body{")),
            None if self.previous() == Some(Fixed("=>")) => (Bracket::ArrowBody, Fixed("body{")),
            None if begins_statement => (Bracket::Statement, Fixed("{")),
            // Any other `{` is an object, and stays as it is for the grammar to refuse.
            None => (Bracket::Expression, token),
        };
        self.open.push(bracket);
        token
    }

    /// JavaScript's rule: at a line break, if the statement could not otherwise go on.
    fn needs_semicolon(&self, start: usize, token: Token) -> bool {
        let Some(&(_, previous, end)) = self.out.last() else { return false };
        let is_cut_off = self.after_arrow_body && matches!(token, Fixed("(" | "-"));
        (previous == Fixed("return")
            || can_end_expression(previous) && (cannot_continue(token) || is_cut_off))
            && self.text[end..start].contains(LINE_BREAKS)
    }

    fn is_between_statements(&self) -> bool {
        self.previous().is_none_or(|previous| previous == Fixed(";") || previous.braces() > 0)
    }

    fn end_statement(&mut self) {
        if let Some(&(_, _, end)) = self.out.last().filter(|_| !self.is_between_statements()) {
            self.out.push((end, Fixed(";"), end));
        }
    }

    fn previous(&self) -> Option<Token<'a>> {
        self.out.last().map(|last| last.1)
    }
}
