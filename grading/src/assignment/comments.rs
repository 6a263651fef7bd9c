//! What one comment of a test file says, such as `; forbids: while set`.

use impcore_ast::{Ident, Name, Span};
use impcore_messages::words::most_similar;

const WORDS: &[&str] = &["problem", "defines", "forbids", "provides", "hidden"];
const MOST_POINTS: f64 = 1e9;

pub(super) enum Directive {
    Problem {
        name: String,
        points: f64,
    },
    Defines(Vec<Ident>),
    Forbids(Vec<Ident>),
    Provides(Vec<Ident>),
    Hidden,
    /// It is meant to begin a problem, and does not.
    BadHeading,
    /// It is nearly this directive.
    Misspelt(String),
}

/// `None` for an ordinary comment.
pub(super) fn directive(comment: &str, span: Span) -> Option<Directive> {
    let text = comment.trim_start_matches(|first: char| first == ';' || first.is_whitespace());
    let (word, rest) = text.split_once(':').unwrap_or((text, ""));
    let (word, has_colon) = (word.trim().to_lowercase(), text.contains(':'));
    let names = || names(rest, Span::new(span.file, span.end() - rest.len(), span.end()));
    Some(match (&*word, has_colon) {
        ("problem", true) => heading(rest).unwrap_or(Directive::BadHeading),
        ("defines", true) => Directive::Defines(names()),
        ("forbids", true) => Directive::Forbids(names()),
        ("provides", true) => Directive::Provides(names()),
        ("hidden", true) => Directive::Hidden,
        _ if word.starts_with("problem") && heading(text).is_some() => Directive::BadHeading,
        _ if let Some(first) = without_its_colon(&word) => Directive::Misspelt(first.into()),
        (_, true) => Directive::Misspelt(most_similar(&word, WORDS.iter())?),
        (_, false) => return None,
    })
}

/// The directive that begins a comment too short to be a sentence, as in `forbids while`.
fn without_its_colon(text: &str) -> Option<&str> {
    let mut words = text.split_whitespace();
    let first = words.next().filter(|first| *first != "problem" && WORDS.contains(first))?;
    (words.count() <= 3).then_some(first)
}

/// `fact (6 points)`
fn heading(text: &str) -> Option<Directive> {
    let before_remark = text.split_once(") ;").map(|(heading, _)| heading);
    let (name, worth) = before_remark.or(text.trim().strip_suffix(')'))?.rsplit_once('(')?;
    let (number, unit) = worth.split_at(worth.find(char::is_alphabetic)?);
    let points: f64 = number.trim().parse().ok()?;
    let is_unit =
        ["point", "points", "pt", "pts", "mark", "marks"].contains(&&*unit.trim().to_lowercase());
    let is_sound = is_unit && !name.trim().is_empty() && (0.0..=MOST_POINTS).contains(&points);
    is_sound.then(|| Directive::Problem { name: name.trim().into(), points: points.abs() })
}

/// Spaces or commas part them. `list` is the text under `span`.
fn names(list: &str, span: Span) -> Vec<Ident> {
    let list = list.split(';').next().unwrap_or_default();
    let words = list.split(|between: char| between.is_whitespace() || between == ',');
    let ident = |word: &str| {
        let start = span.start() + (word.as_ptr().addr() - list.as_ptr().addr());
        Ident { name: Name::new(word), span: Span::new(span.file, start, start + word.len()) }
    };
    words.filter(|word| !word.is_empty()).map(ident).collect()
}
