//! Characters that come with text pasted from a PDF or a web page, and pass for ASCII or for nothing.

use crate::Diagnostic;
use impcore_ast::{SourceMap, Span};
use impcore_parser::impcore::lexemes;

/// Each with what it is, and the ASCII that it resembles.
const LOOKALIKES: &[(char, &str, &str)] = &[
    ('\u{2212}', "a minus sign", "-"),
    ('\u{2010}', "a hyphen", "-"),
    ('\u{2011}', "a non-breaking hyphen", "-"),
    ('\u{2012}', "a figure dash", "-"),
    ('\u{2013}', "an en dash", "-"),
    ('\u{2014}', "an em dash", "-"),
    ('\u{2018}', "a curly quote", "'"),
    ('\u{2019}', "a curly quote", "'"),
    ('\u{201c}', "a curly quote", "\""),
    ('\u{201d}', "a curly quote", "\""),
    ('\u{2217}', "an asterisk operator", "*"),
    ('\u{d7}', "a multiplication sign", "*"),
    ('\u{f7}', "a division sign", "/"),
    ('\u{2044}', "a fraction slash", "/"),
    ('\u{2215}', "a division slash", "/"),
    ('\u{2264}', "a less-or-equal sign", "<="),
    ('\u{2265}', "a greater-or-equal sign", ">="),
    ('\u{2260}', "a not-equal sign", "!="),
    ('\u{21d2}', "a double arrow", "=>"),
    ('\u{37e}', "a Greek question mark", ";"),
    ('\u{ff1b}', "a full-width semicolon", ";"),
    ('\u{ff08}', "a full-width bracket", "("),
    ('\u{ff09}', "a full-width bracket", ")"),
    ('\u{fb00}', "a ligature", "ff"),
    ('\u{fb01}', "a ligature", "fi"),
    ('\u{fb02}', "a ligature", "fl"),
    ('\u{200b}', "a zero-width space", ""),
    ('\u{200c}', "a zero-width non-joiner", ""),
    ('\u{200d}', "a zero-width joiner", ""),
    ('\u{200e}', "a direction mark", ""),
    ('\u{200f}', "a direction mark", ""),
    ('\u{2060}', "a word joiner", ""),
    ('\u{ad}', "a soft hyphen", ""),
    ('\u{1b}', "a terminal's escape code", ""),
];

/// Names the first look-alike in a text, such as "U+2212, a minus sign that is not `-`".
pub fn describe(text: &str) -> Option<String> {
    let (character, what, ascii) = text.chars().take(1000).find_map(find)?;
    let code_point = *character as u32;
    Some(match *ascii {
        "" => format!("U+{code_point:04X}, {what} that cannot be seen"),
        _ => format!("U+{code_point:04X}, {what} that is not `{ascii}`"),
    })
}

/// The text as it looks.
pub fn plain(text: &str) -> String {
    text.chars()
        .map(|character| find(character).map_or(character.to_string(), |row| row.2.into()))
        .collect()
}

/// Adds to the headline any look-alike in the code under the primary label, comments aside.
pub fn point_out(mut diagnostic: Diagnostic, sources: &SourceMap) -> Diagnostic {
    let mut lines = diagnostic.span().map_or("", |span| sources.text(span)).lines().take(100);
    if let Some(description) = lines.find_map(|line| describe(line.split(';').next()?)) {
        diagnostic.message += &format!("; it holds {description}");
    }
    diagnostic
}

/// Adds any word in `form` that cannot be seen at all, and so makes a count come out wrong.
pub fn point_out_unseen(mut diagnostic: Diagnostic, form: Span, sources: &SourceMap) -> Diagnostic {
    let text = sources.file(form.file).text();
    let mut words = lexemes(text, form.range()).take(10_000).map(|(_, word)| word);
    let Some(word) = words.find(|word| text[word.clone()].chars().all(is_unseen)) else {
        return diagnostic;
    };
    let span = Span::new(form.file, word.start, word.end);
    match describe(&text[word]) {
        Some(description) if !diagnostic.message.contains(&description) => {
            diagnostic.message += &format!("; one word is only {description}");
            diagnostic.at(span, "that word is here")
        }
        _ => diagnostic,
    }
}

pub fn is_unseen(character: char) -> bool {
    find(character).is_some_and(|row| row.2.is_empty())
}

fn find(character: char) -> Option<&'static (char, &'static str, &'static str)> {
    LOOKALIKES.iter().find(|row| row.0 == character)
}
