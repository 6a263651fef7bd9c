//! Where a piece of program text ends. Each function gives the length of the one at the start of `rest`.

use crate::impcore::{Lexeme, lexemes};
use crate::javascripty::lexer::{Spanned, Token, tokens};

const MAPS_TO: &[&str] = &["↦", "|->", "->", "→"];
pub(super) const TYPE_WORDS: &[&str] = &["number", "bool", "boolean", "string", "Undefined"];

/// An Impcore name may hold `,` or `->`. The first reading trusts the spaces; the second needs none.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spacing {
    Spaced,
    Tight,
}

/// The length of the name at the start of `rest`, and of that with the updates in braces after it.
pub(super) fn environment_length(rest: &str) -> (usize, usize) {
    let in_name = |next: char| next.is_alphanumeric() || "_'′″‴∅₊₋".contains(next);
    let name = rest.len() - rest.trim_start_matches(in_name).len();
    let mut end = name;
    while let update = rest[end..].trim_start()
        && update.starts_with(['{', '['])
    {
        let mut depth = 0;
        let Some(closer) = update.find(|next| {
            depth += i32::from("{[".contains(next)) - i32::from("}]".contains(next));
            depth == 0
        }) else {
            break;
        };
        end = rest.len() - update.len() + closer + 1;
    }
    (name, end)
}

pub(super) fn impcore_form(rest: &str, spacing: Spacing) -> usize {
    let mut depth = 0;
    for (lexeme, range) in lexemes(rest, 0..rest.len()) {
        match (lexeme, depth) {
            (Lexeme::Open, _) => depth += 1,
            (Lexeme::Close, 0 | 1) => return range.end,
            (Lexeme::Close, _) => depth -= 1,
            // The head of abstract syntax.
            (Lexeme::Word, 0)
                if !rest[range.clone()].contains(',')
                    && rest[range.end..].trim_start().starts_with('(') => {}
            (Lexeme::Word, 0) if spacing == Spacing::Tight => {
                return rest[range.clone()].find(',').unwrap_or(range.end);
            }
            (Lexeme::Word, 0) => return range.end - usize::from(rest[range].ends_with(',')),
            (Lexeme::Word | Lexeme::Comment, _) => {}
        }
    }
    rest.len()
}

/// The name to the left of `↦`.
pub(super) fn bound_name(rest: &str, spacing: Spacing) -> usize {
    let word = word(rest);
    let is_arrow = |text: &str| MAPS_TO.iter().any(|arrow| text.starts_with(arrow));
    if spacing == Spacing::Spaced && is_arrow(rest[word.len()..].trim_start()) {
        return word.len();
    }
    word.char_indices().map(|(at, _)| at).find(|&at| is_arrow(&word[at..])).unwrap_or(word.len())
}

pub(super) fn impcore_value(rest: &str) -> usize {
    // A reference ends in a name, which may hold anything.
    if ["ξ.", "ρ.", "xi.", "rho."].iter().any(|prefix| rest.starts_with(prefix)) {
        let word = word(rest);
        return word.len()
            - usize::from(word.ends_with(',') && rest[word.len()..].starts_with(' '));
    }
    let mut depth = 0;
    let end = rest.find(|character: char| {
        let is_end = depth <= 0 && ",}]⟩>;".contains(character);
        depth += i32::from("({[".contains(character)) - i32::from(")}]".contains(character));
        is_end
    });
    end.unwrap_or(rest.len())
}

/// A rule's name may be written `FormalVar`, `FORMAL-VAR` or `Formal Var`.
pub(super) fn rule_name(rest: &str) -> usize {
    let after =
        rest.trim_start_matches(|next: char| next.is_alphanumeric() || "_- ".contains(next));
    rest[..rest.len() - after.len()].split("  ").next().unwrap_or_default().trim_end().len()
}

/// The expression after `⊢`. It may hold `:` and `=>` itself, but a type or a value after it cannot.
pub(super) fn javascripty_subject(rest: &str) -> usize {
    let (mut last_colon, mut last_arrow, mut is_typing) = (None, None, false);
    let (mut previous, mut open_conditionals, mut stray_colon) = (None, 0, false);
    for (start, token, end) in outermost(rest) {
        match token {
            _ if rest[start..].starts_with(['⇓', '⇒']) || rest[start..].starts_with("==>") => {
                return start;
            }
            _ if is_by(rest, token, end) => break,
            Token::Fixed(";") if is_typing && last_colon.is_some() => break,
            Token::Fixed("?") => open_conditionals += 1,
            Token::Fixed(":") => {
                (last_colon, stray_colon) = (Some(start), open_conditionals == 0);
                open_conditionals -= i32::from(!stray_colon);
            }
            Token::Fixed("=>") => last_arrow = Some(start),
            _ if previous == Some(Token::Fixed("=>")) && rest[start..].starts_with(['⟨', '<']) => {
                return last_arrow.unwrap_or(start);
            }
            _ => {}
        }
        // After a colon that no `?` accounts for, even a misspelt word is meant as a type.
        stray_colon &= !matches!(token, Token::Fixed("=>" | ";" | "{"));
        is_typing =
            stray_colon && token != Token::Fixed(":") || TYPE_WORDS.contains(&&rest[start..end]);
        previous = Some(token);
    }
    if is_typing { last_colon } else { last_arrow }.unwrap_or(rest.len())
}

pub(super) fn javascripty_value(rest: &str) -> usize {
    let is_end = |&(start, token, end): &Spanned| {
        rest[start..].starts_with([',', ';', '}', ']', '⟩']) || is_by(rest, token, end)
    };
    // To JavaScripty's lexer, the prime of `v'` would begin a string.
    let (name, _) = environment_length(rest);
    if rest.starts_with(char::is_alphabetic) && rest[..name].ends_with('\'') {
        return name + javascripty_value(&rest[name..]);
    }
    outermost(rest).find(is_end).map_or(rest.len(), |(start, _, _)| start)
}

/// The tokens outside all brackets, with any closer that has no opener.
fn outermost(rest: &str) -> impl Iterator<Item = Spanned<'_>> {
    let mut depth = 0;
    tokens(rest, 0..rest.len()).filter(move |(_, token, _)| {
        let is_outside = depth == 0;
        depth += i32::from(matches!(token, Token::Fixed("(" | "{")))
            - i32::from(matches!(token, Token::Fixed(")" | "}")));
        is_outside
    })
}

/// Whether this is the `by` before a rule's name, and not a variable that is called so.
pub(super) fn is_by(rest: &str, token: Token, end: usize) -> bool {
    let after = rest[end..].trim_start();
    let is_hole = || {
        after
            .strip_prefix('?')
            .map(str::trim_start)
            .is_some_and(|more| more.is_empty() || more.starts_with(';'))
    };
    token == Token::Name("by")
        && (after.starts_with(char::is_alphabetic) && !after.starts_with("by ") || is_hole())
}

fn word(rest: &str) -> &str {
    rest.split(|character: char| character.is_whitespace() || "{}[]();".contains(character))
        .next()
        .unwrap_or_default()
}
