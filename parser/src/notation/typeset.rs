//! What was typed, with the book's symbols in place of their spellings. Programs stay as they are.

use super::fragments::Spacing;
use super::lexer::{Token, tokens};
use super::spelling::respelt;
use impcore_ast::proof::{letter, spelling};
use impcore_ast::symbols::{RELATIONS, word_length};
use impcore_ast::text::single_spaced;
use impcore_ast::{Dialect, Language};
use impcore_proofs::read::string_length;

pub enum Part {
    Program(String),
    Notation(String),
}

/// The parts up to and including the arrow, and the rest. The judgment need not be whole.
pub fn judgment(text: &str, dialect: Dialect) -> [Vec<Part>; 2] {
    let is_javascripty = dialect.language == Language::JavaScripty;
    let text = respelt(text, dialect);
    // A name may hold commas, so with no spaces one word can swallow a whole state.
    let spacing = if text.contains(", ") { Spacing::Spaced } else { Spacing::Tight };
    let (mut sides, mut side) = ([vec![], vec![]], 0);
    let tokens: Vec<_> = tokens(&text, 0..text.len(), dialect, spacing, false).collect();
    for (index, &(start, token, end)) in tokens.iter().enumerate() {
        let written = single_spaced(&text[start..end]);
        let is_bound = tokens.get(index + 1).is_some_and(|next| next.1 == Token::Symbol('↦'));
        let is_literal =
            is_javascripty && ["\"", "=>", "function"].iter().any(|sign| written.contains(sign));
        sides[side].push(match token {
            Token::Program => Part::Program(written),
            Token::Name if is_bound => Part::Program(written),
            Token::Value if is_literal || written.starts_with("USER") => Part::Program(written),
            Token::Name | Token::Value | Token::TooDeep => {
                Part::Notation(formula(&written, dialect))
            }
            Token::Symbol(',') => Part::Notation(", ".into()),
            Token::Symbol(symbol @ ('⇓' | '→' | '⊢' | ':' | '↦' | '=')) => {
                Part::Notation(format!(" {symbol} "))
            }
            Token::Symbol(symbol) => Part::Notation(symbol.into()),
        });
        side |= usize::from(matches!(token, Token::Symbol('⇓' | '→' | ':')));
    }
    sides
}

/// A side condition, a value or a definition.
pub fn formula(text: &str, dialect: Dialect) -> String {
    const SYMBOLS: &[(&str, &str)] = &[
        ("notin dom", "∉ dom"),
        ("not in dom", "∉ dom"),
        ("in dom", "∈ dom"),
        ("|->", "↦"),
        ("->", "↦"),
    ];
    let is_javascripty = dialect.language == Language::JavaScripty;
    let text = single_spaced(&respelt(text, dialect));
    let (mut done, mut rest, mut open_braces) = (String::new(), &text[..], 0);
    while let Some(first) = rest.chars().next() {
        // JavaScripty's operators are its own, and in Impcore `<=` may name a function.
        let is_apart = |sign: &str| done.ends_with(' ') && rest[sign.len()..].starts_with(' ');
        let relations = RELATIONS.iter().map(|(sign, relation)| (*sign, relation.symbol()));
        let relation = relations
            .filter(|_| !is_javascripty)
            .find(|(sign, _)| rest.starts_with(sign) && is_apart(sign));
        // An arrow may be part of a name, as in `a->b`.
        let is_arrow = |sign: &str| is_apart(sign) || open_braces > 0 && !text.contains("-> ");
        let is_here = |(sign, symbol): &(&str, &str)| {
            rest.starts_with(sign) && (*symbol != "↦" || is_arrow(sign))
        };
        let symbol = SYMBOLS.iter().copied().find(is_here).or(relation);
        open_braces += i32::from("{[".contains(first)) - i32::from("}]".contains(first));
        let length = match symbol {
            Some((sign, _)) => sign.len(),
            None if is_javascripty && first == '"' => string_length(rest),
            None => word_length(rest).max(first.len_utf8()),
        };
        let (word, after) = rest.split_at(length);
        match symbol {
            Some((_, symbol)) => done += symbol,
            None if is_metavariable(word) && !is_variable(&done, after) => done += &spelling(word),
            None => done += word,
        }
        rest = after;
    }
    done
}

fn is_metavariable(word: &str) -> bool {
    letter(word).is_some_and(|letter| "ξρφΓτEv".contains(letter))
}

/// Whether a word between these is one of the program's, as in `ρ(v1)` or `v1 ∈ dom ρ`.
fn is_variable(before: &str, after: &str) -> bool {
    let is_looked_up = before.strip_suffix('(').is_some_and(|before| {
        let name = before.rsplit([' ', '(']).next().unwrap_or_default();
        is_metavariable(name) || name.ends_with('}')
    });
    let signs = ["in ", "notin ", "not in ", "∈", "∉", "->", "|->", "↦"];
    is_looked_up || signs.iter().any(|sign| after.trim_start().starts_with(sign))
}
