//! Abstract syntax, such as `SET(x, LIT(3))`, as the tokens of the concrete syntax that it stands for.
//!
//! So every keyword form has it, a student's own included, and the two can be mixed.

use super::{Problem, SyntaxError};
use crate::impcore::lexer::{Token, number};
use crate::impcore::{PartKind, Shape, parse_tokens, shapes};
use impcore_ast::impcore::{AddedForm, Def};
use impcore_ast::{Dialect, Span, limits};

#[derive(Clone, Copy, PartialEq)]
enum Constructor {
    Literal,
    Var,
    /// `EXP(e)`, which is only `e`
    Exp,
    /// `APPLY` or `CALL`
    Apply,
    Keyword(&'static Shape),
    /// One that a rule file adds, which is parsed as a call of its keyword
    Added(&'static str),
}

/// A bracket that is open.
struct Open {
    /// `None` for a bracket of concrete syntax, or a list.
    constructor: Option<Constructor>,
    has_commas: bool,
    closer: char,
    start: usize,
    first_token: usize,
    parts: usize,
}

struct Translation<'a> {
    text: &'a str,
    whole: Span,
    dialect: Dialect,
    added: &'a [AddedForm],
    tokens: Vec<(usize, Token<'a>, usize)>,
    open: Vec<Open>,
    has_constructor: bool,
}

/// `None` if the text is all concrete syntax.
pub(super) fn parse(
    text: &str,
    whole: Span,
    dialect: Dialect,
    added: &[AddedForm],
) -> Option<Result<Def, SyntaxError>> {
    let mut translation = Translation {
        text,
        whole,
        dialect,
        added,
        tokens: vec![],
        open: vec![],
        has_constructor: false,
    };
    let mut position = Ok(whole.start());
    while let Some(&at) = position.as_ref().ok().filter(|&&at| at < whole.end()) {
        position = translation.take(at);
    }
    let Translation { tokens, has_constructor, .. } = translation;
    let malformed =
        || SyntaxError { problem: Problem::Constructor { expected: None }, span: whole };
    has_constructor.then(|| {
        position.and_then(|_| parse_tokens(tokens, whole.file, dialect).ok_or_else(malformed))
    })
}

impl<'a> Translation<'a> {
    /// Takes what stands at an offset, and gives the offset after it.
    fn take(&mut self, at: usize) -> Result<usize, SyntaxError> {
        let rest = &self.text[at..self.whole.end()];
        let first = rest.chars().next().unwrap_or_default();
        let after = at + first.len_utf8();
        let (has_commas, closer) =
            self.open.last().map_or((true, ')'), |open| (open.has_commas, open.closer));
        // ASCII angle brackets are names anywhere but around a function's formals.
        let of_define = parts_of_define(&self.open);
        let is_list =
            has_commas && first == '⟨' || first == '<' && of_define.is_some_and(|parts| parts > 0);
        if first.is_whitespace() || first == ',' && has_commas {
            return Ok(after);
        } else if first == closer {
            return self.close(after).map(|()| after);
        } else if is_list || "([".contains(first) {
            let is_locals = is_list && of_define == Some(2);
            let closer = "([⟨<"
                .chars()
                .zip(")]⟩>".chars())
                .find(|pair| pair.0 == first)
                .map_or(')', |pair| pair.1);
            self.begin(None, is_list, closer, at)?;
            self.tokens.push((at, if is_locals { Token::OpenLocals } else { Token::Open }, after));
            return Ok(after);
        }
        let ends_word = |next: char| {
            next.is_whitespace()
                || "()[]".contains(next)
                || next == closer
                || next == ',' && has_commas
        };
        let word = rest.split(ends_word).next().unwrap_or_default();
        if word.is_empty() {
            return Err(self.error(None, at, after));
        }
        self.word(word, at, has_commas)
    }

    fn word(&mut self, word: &'a str, at: usize, has_commas: bool) -> Result<usize, SyntaxError> {
        let (end, is_head) =
            (at + word.len(), self.open.last().is_some_and(|open| !has_commas && open.parts == 0));
        let rest = &self.text[end..self.whole.end()];
        let bracket = if has_commas { rest.trim_start() } else { rest };
        let constructor = self.constructor(word).filter(|_| bracket.starts_with('(') && !is_head);
        if let Some(constructor) = constructor {
            self.has_constructor = true;
            self.begin(Some(constructor), true, ')', at)?;
            match constructor {
                Constructor::Literal | Constructor::Var | Constructor::Exp => {}
                Constructor::Apply => self.tokens.push((at, Token::Open, end)),
                Constructor::Added(keyword) => {
                    self.tokens.extend([(at, Token::Open, at), (at, Token::Name(keyword), end)])
                }
                Constructor::Keyword(shape) => self
                    .tokens
                    .extend([(at, Token::Open, at), (at, Token::Keyword(shape.keyword), end)]),
            }
            return Ok(self.whole.end() - bracket.len() + 1);
        } else if has_commas && bracket.starts_with('(') {
            self.has_constructor = true;
            return Err(SyntaxError {
                problem: Problem::NoSuchConstructor,
                span: Span::new(self.whole.file, at, end),
            });
        }
        let token = match number(word, self.dialect) {
            Some(number) => number.map_err(|_| self.error(Some(Constructor::Literal), at, end))?,
            None if is_head && shapes(self.dialect).any(|shape| shape.keyword == word) => {
                Token::Keyword(word)
            }
            None => Token::Name(word),
        };
        if let Some(around) = self.open.last_mut() {
            around.parts += 1;
        }
        self.tokens.push((at, token, end));
        Ok(end)
    }

    fn begin(
        &mut self,
        constructor: Option<Constructor>,
        has_commas: bool,
        closer: char,
        start: usize,
    ) -> Result<(), SyntaxError> {
        if let Some(around) = self.open.last_mut() {
            around.parts += 1;
        }
        self.open.push(Open {
            constructor,
            has_commas,
            closer,
            start,
            first_token: self.tokens.len(),
            parts: 0,
        });
        let too_deep = SyntaxError {
            problem: Problem::TooDeep,
            span: Span::new(self.whole.file, start, start + 1),
        };
        if self.open.len() > limits::NESTING { Err(too_deep) } else { Ok(()) }
    }

    fn close(&mut self, end: usize) -> Result<(), SyntaxError> {
        let Open { constructor, start, first_token, parts, .. } =
            self.open.pop().ok_or_else(|| self.error(None, end - 1, end))?;
        match (constructor, &mut self.tokens[first_token..]) {
            (
                Some(Constructor::Literal),
                [only @ (_, Token::Integer(_) | Token::Decimal(_), _)],
            )
            | (Some(Constructor::Var), [only @ (_, Token::Name(_), _)]) => {
                (only.0, only.2) = (start, end)
            }
            (Some(Constructor::Exp), _) if parts == 1 => {}
            (Some(Constructor::Apply), _) if parts > 0 => {
                self.tokens.push((end - 1, Token::Close, end))
            }
            (Some(Constructor::Keyword(shape)), _) if takes(shape, parts) => {
                self.tokens.push((end - 1, Token::Close, end))
            }
            (None | Some(Constructor::Added(_)), _) => {
                self.tokens.push((end - 1, Token::Close, end))
            }
            (Some(_), _) => return Err(self.error(constructor, start, end)),
        }
        Ok(())
    }

    fn constructor(&self, word: &str) -> Option<Constructor> {
        let plain = |word: &str| word.replace(['-', '_'], "").to_lowercase();
        Some(match &*plain(word) {
            "literal" | "lit" => Constructor::Literal,
            "var" => Constructor::Var,
            "exp" => Constructor::Exp,
            "apply" | "call" => Constructor::Apply,
            other
                if let Some(form) = self.added.iter().find(|form| plain(form.keyword) == other) =>
            {
                Constructor::Added(form.keyword)
            }
            other => Constructor::Keyword(
                shapes(self.dialect).find(|shape| plain(shape.keyword) == other)?,
            ),
        })
    }

    fn error(&self, constructor: Option<Constructor>, start: usize, end: usize) -> SyntaxError {
        let expected = constructor.map(|constructor| match constructor {
            Constructor::Literal => "LITERAL(integer)".into(),
            Constructor::Var => "VAR(name)".into(),
            Constructor::Exp => "EXP(expression)".into(),
            Constructor::Apply => "APPLY(function, argument, ...)".into(),
            Constructor::Added(keyword) => format!("{}(...)", keyword.to_uppercase()),
            Constructor::Keyword(shape) => {
                let parts: Vec<_> = shape.parts.iter().map(|part| part.name).collect();
                format!("{}({})", shape.keyword.to_uppercase(), parts.join(", "))
            }
        });
        SyntaxError {
            problem: Problem::Constructor { expected },
            span: Span::new(self.whole.file, start, end),
        }
    }
}

/// How many parts a `DEFINE` has so far, if that is all that is open.
fn parts_of_define(open: &[Open]) -> Option<usize> {
    let [Open { constructor: Some(Constructor::Keyword(shape)), parts, .. }] = open else {
        return None;
    };
    (shape.keyword == "define").then_some(*parts)
}

/// A `define` may have a list of locals too.
fn takes(shape: &Shape, parts: usize) -> bool {
    let fixed = shape.parts.iter().filter(|part| part.kind != PartKind::Exps).count();
    parts == fixed || parts > fixed && (fixed < shape.parts.len() || shape.keyword == "define")
}
