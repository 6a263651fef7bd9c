//! The decisions that need more than one token of lookahead, made before the grammar runs.
//!
//! This pass pairs the brackets, puts in the semicolons that JavaScript lets one leave out,
//! and says what each `(`, `{` and `function` is for.

use super::lexer::{self, Fault, Spanned, Token, Token::Fixed};
use super::{Feature, Problem, actions::Actions};
use impcore_ast::{Span, limits};

/// The tokens for the grammar. If a string or a bracket is left open, only the statements before it.
pub(super) fn tokens<'a>(text: &'a str, part: Span, actions: &Actions) -> Vec<Spanned<'a>> {
    let mut written: Vec<Spanned> =
        lexer::tokens(text, part.range()).take(limits::WORDS + 1).collect();
    if let Some(&(start, _, end)) = written.get(limits::WORDS) {
        actions.error(Problem::TooLong, start, end);
        return vec![];
    }
    if !is_all_terminated(&written, actions) || !pair_brackets(&mut written, actions) {
        let end = end_of_whole_statements(text, part.start()..actions.first_error());
        written = lexer::tokens(text, part.start()..end).collect();
        pair_brackets(&mut written, actions);
    }
    let mut layout =
        Layout { text, out: vec![], open: vec![], header: None, after_arrow_body: false };
    for (index, &token) in written.iter().enumerate() {
        layout.add(token, written.get(index + 1).map(|next| next.1));
    }
    layout.end_statement();
    layout.out
}

/// The last place in a range where a top-level statement has surely ended.
fn end_of_whole_statements(text: &str, within: std::ops::Range<usize>) -> usize {
    let (mut depth, mut last) = (0, within.start);
    for (start, token, end) in lexer::tokens(text, within) {
        match token {
            Fixed("(" | "{") => depth += 1,
            Fixed(")" | "}") => depth -= 1,
            Fixed(";") if depth == 0 => last = end,
            Fixed("const") if depth == 0 => last = start,
            _ => {}
        }
    }
    last
}

/// A string or comment that never ends may swallow brackets, so nothing after it is judged.
fn is_all_terminated(tokens: &[Spanned], actions: &Actions) -> bool {
    for &(start, token, _) in tokens {
        match token {
            Token::Faulty(Fault::String) => {
                actions.error(Problem::UnterminatedString, start, start + 1)
            }
            Token::Faulty(Fault::Comment) => {
                actions.error(Problem::UnterminatedComment, start, start + 2)
            }
            _ => {}
        }
    }
    !actions.has_errors()
}

/// Checks the pairs, and marks those that hold parameters or an object.
fn pair_brackets(tokens: &mut [Spanned], actions: &Actions) -> bool {
    // Each open bracket's index, and whether a `;` or `const` stands directly inside it.
    let mut open: Vec<(usize, bool)> = vec![];
    for index in 0..tokens.len() {
        let (start, token, end) = tokens[index];
        let wanted = match (token, open.last_mut()) {
            (Fixed("(" | "{"), _) => {
                open.push((index, false));
                if open.len() > limits::NESTING {
                    actions.error(Problem::TooDeep, start, end);
                    return false;
                }
                continue;
            }
            (Fixed(";" | "const"), Some((_, has_statements))) => {
                *has_statements = true;
                continue;
            }
            (Fixed(")"), _) => Fixed("("),
            (Fixed("}"), _) => Fixed("{"),
            _ => continue,
        };
        match open.pop() {
            None => actions.error(Problem::StrayCloser, start, end),
            Some((opener, _)) if tokens[opener].1 != wanted => {
                actions.error(
                    Problem::Mismatched {
                        opener: actions.span(tokens[opener].0, tokens[opener].2),
                    },
                    start,
                    end,
                );
                return false;
            }
            Some((opener, _))
                if wanted == Fixed("(") && holds_parameters(tokens, opener, index) =>
            {
                tokens[opener].1 = Fixed("parameters(")
            }
            Some((opener, true)) if wanted == Fixed("{") => tokens[opener].1 = Fixed("expression{"),
            Some(_) => {}
        }
    }
    if let Some(&(opener, _)) = open.last() {
        actions.error(Problem::Unclosed, tokens[opener].0, tokens[opener].2);
    }
    !actions.has_errors()
}

fn holds_parameters(tokens: &[Spanned], opener: usize, closer: usize) -> bool {
    let at = |index: Option<usize>| Some(tokens.get(index?)?.1);
    let (before, after) = (at(opener.checked_sub(1)), at(Some(closer + 1)));
    let follows_function = before == Some(Fixed("function"))
        || matches!(before, Some(Token::Name(_)))
            && at(opener.checked_sub(2)) == Some(Fixed("function"));
    let is_annotated = at(Some(opener + 2)) == Some(Fixed(":")) && closer > opener + 2;
    let has_only_result = closer == opener + 1
        && after == Some(Fixed(":"))
        && !before.is_some_and(can_end_expression);
    follows_function || after == Some(Fixed("=>")) || is_annotated || has_only_result
}

fn can_end_expression(token: Token) -> bool {
    matches!(
        token,
        Token::Number(_)
            | Token::Text(_)
            | Token::Name(_)
            | Fixed(")" | "}" | "true" | "false" | "undefined" | "typeerror")
    ) || matches!(
        token,
        Token::Faulty(_) | Token::Outside(Feature::Array | Feature::Template | Feature::Assignment)
    )
}

/// Whether a token can only start something new, and never carries on the expression before it.
fn cannot_continue(token: Token) -> bool {
    match token {
        Token::Number(_) | Token::Text(_) | Token::Name(_) | Token::Faulty(_) => true,
        Fixed(word) => word.starts_with(char::is_alphabetic) || matches!(word, "{" | "!"),
        Token::Outside(_) => false,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    Round,
    /// A block, or the body of a declared function: its `}` ends the statement.
    Statement,
    /// The body of a function expression, or a block used as an expression.
    Expression,
    ArrowBody,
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
            && self.text[end..start].contains(['\n', '\u{2028}', '\u{2029}'])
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
