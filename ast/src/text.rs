//! Showing users' text safely and briefly.

use std::{borrow::Cow, fmt};

/// Replaces each character that could command a terminal with one that pictures it.
/// The number of characters stays the same, so columns do too.
pub fn visible(text: &str) -> Cow<'_, str> {
    if text.chars().all(|character| picture(character) == character) {
        return Cow::Borrowed(text);
    }
    Cow::Owned(text.chars().map(picture).collect())
}

pub(crate) fn picture(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' | '\n' => character,
        '\0'..'\u{20}' => char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or('?'),
        '\u{7f}' => '␡',
        // More controls; then line separators and changes of writing direction; then what XML bans.
        '\u{80}'..'\u{a0}' => char::REPLACEMENT_CHARACTER,
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// At most `most` characters of a thing, then `...`. Printing stops there, so a huge thing is cheap.
pub fn shortened(thing: impl fmt::Display, most: usize) -> String {
    struct Prefix {
        text: String,
        room: usize,
    }
    impl fmt::Write for Prefix {
        fn write_str(&mut self, more: &str) -> fmt::Result {
            for character in more.chars() {
                self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
                self.text.push(character);
            }
            Ok(())
        }
    }
    let mut prefix = Prefix { text: String::new(), room: most };
    if fmt::write(&mut prefix, format_args!("{thing}")).is_err() {
        prefix.text.push_str("...");
    }
    prefix.text
}

/// Things written one after another, with a separator between them.
pub fn joined<T: fmt::Display>(things: impl IntoIterator<Item = T>, separator: &str) -> String {
    things.into_iter().map(|thing| thing.to_string()).collect::<Vec<_>>().join(separator)
}

/// The words of a text, with one space between each and the next.
#[doc(hidden)]
pub fn single_spaced(text: &str) -> String {
    joined(text.split_whitespace(), " ")
}

/// The column at which a line's text starts.
#[doc(hidden)]
pub fn indentation(line: &str) -> usize {
    line.chars().take_while(|next| next.is_whitespace()).fold(0, |column, space| match space {
        '\t' => (column + 1).next_multiple_of(8),
        '\x0c' => column,
        _ => column + 1,
    })
}
