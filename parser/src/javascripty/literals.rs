//! The values of number and string literals.

use std::{iter::Peekable, ops::Range, str::CharIndices};

/// `None` for what is no number in strict JavaScript, such as `010`, whose digits might be octal.
pub(super) fn number(word: &str) -> Option<f64> {
    let bytes = word.as_bytes();
    let is_hexadecimal = matches!(bytes, [b'0', b'x' | b'X', ..]);
    let is_digit = |byte: &u8| byte.is_ascii_digit() || is_hexadecimal && byte.is_ascii_hexdigit();
    let is_between_digits =
        |at: usize| is_digit(&bytes[at - 1]) && bytes.get(at + 1).is_some_and(is_digit);
    let has_leading_zero = matches!(bytes, [b'0', b'0'..=b'9' | b'_', ..]);
    if has_leading_zero || !word.match_indices('_').all(|(at, _)| is_between_digits(at)) {
        return None;
    }
    impcore_ast::javascripty::parse_unsigned(&word.replace('_', ""))
}

/// The code units of a literal that includes its quotes, or the bytes of its first bad escape.
pub(super) fn string(literal: &str) -> Result<Vec<u16>, Range<usize>> {
    let mut units = vec![];
    let mut rest = literal[..literal.len() - 1].char_indices().peekable();
    rest.next();
    while let Some((start, character)) = rest.next() {
        let code = match character {
            '\\' => escape(&mut rest)
                .ok_or_else(|| start..rest.peek().map_or(literal.len() - 1, |next| next.0))?,
            _ => Some(character as u32),
        };
        match code.map(|code| char::from_u32(code).ok_or(code)) {
            Some(Ok(character)) => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
            Some(Err(surrogate)) => units.push(surrogate as u16),
            None => {}
        }
    }
    Ok(units)
}

/// What follows a backslash: `None` if it is wrong, `Some(None)` if it only continues the line.
fn escape(rest: &mut Peekable<CharIndices>) -> Option<Option<u32>> {
    let first = rest.peek()?.1;
    if first.is_digit(8) {
        return digits(rest, 8, 1..if first <= '3' { 3 } else { 2 }).map(Some);
    }
    rest.next();
    Some(Some(match first {
        '\n' | '\u{2028}' | '\u{2029}' => return Some(None),
        'n' => 0x0A,
        't' => 0x09,
        'r' => 0x0D,
        'b' => 0x08,
        'f' => 0x0C,
        'v' => 0x0B,
        'x' => digits(rest, 16, 2..2)?,
        'u' if rest.next_if(|next| next.1 == '{').is_some() => {
            let code = digits(rest, 16, 1..usize::MAX).filter(|&code| code <= char::MAX as u32)?;
            rest.next_if(|next| next.1 == '}').map(|_| code)?
        }
        'u' => digits(rest, 16, 4..4)?,
        itself => itself as u32,
    }))
}

/// A number of at least `count.start` digits and at most `count.end`.
fn digits(rest: &mut Peekable<CharIndices>, radix: u32, count: Range<usize>) -> Option<u32> {
    let digits: String =
        std::iter::from_fn(|| Some(rest.next_if(|next| next.1.is_digit(radix))?.1))
            .take(count.end)
            .collect();
    u32::from_str_radix(&digits, radix).ok().filter(|_| digits.len() >= count.start)
}
