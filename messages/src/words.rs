//! Small pieces of English that many messages share.

use impcore_ast::{SourceMap, Span, text};
use impcore_eval::Trace;
use std::fmt::Display;

/// A piece of the user's program, in backquotes, cut short if it is long.
pub fn quoted(code: impl Display) -> String {
    format!("`{}`", text::shortened(code, 60))
}

/// "1 argument", "2 arguments".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// "100,000".
pub fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// "a", "a and b", "a, b and c".
pub fn listed(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {conjunction} {last}", items.join(", ")) }
}

/// "a.imp:3:7".
pub fn place(span: Span, sources: &SourceMap) -> String {
    let position = sources.position(span);
    format!("{}:{}:{}", sources.file(span.file).name(), position.line, position.column)
}

/// The candidate that a misspelling most likely meant. A name of one letter resembles nothing.
pub fn most_similar<T: Display>(
    wrong: &str,
    candidates: impl Iterator<Item = T>,
) -> Option<String> {
    const LONGEST: usize = 64;
    // A guess is not worth a long wait.
    const MOST_CANDIDATES: usize = 5000;
    let length = wrong.chars().count();
    let allowed = (length / 3).max(usize::from(length > 2));
    let scored = candidates
        .take(MOST_CANDIDATES)
        .map(|candidate| text::shortened(candidate, LONGEST))
        .filter_map(|candidate| {
            let is_close = length < LONGEST
                && candidate != wrong
                && candidate.chars().count().abs_diff(length) <= allowed + 1;
            let plain = |name: &str| super::lookalikes::plain(name).to_lowercase();
            let distance =
                is_close.then(|| strsim::osa_distance(&plain(wrong), &plain(&candidate)))?;
            (distance <= allowed).then_some((distance, candidate))
        });
    scored.min().map(|(_, candidate)| candidate)
}

/// The call trace as one note, without the calls that `is_hidden` picks out.
pub fn call_trace(
    trace: &Trace,
    sources: &SourceMap,
    is_hidden: impl Fn(Span) -> bool,
) -> Option<String> {
    let mut lines = vec!["unfinished calls, innermost first:".to_string()];
    for call in trace.calls() {
        if !is_hidden(call.site) {
            lines.push(format!(
                "  {} at {}",
                text::shortened(&call.text, 70),
                place(call.site, sources)
            ));
        }
        if call.folded > 0 {
            lines.push(format!("  ... {}", counted(call.folded as usize, "more call")));
        }
    }
    let caveat = if trace.is_abridged {
        "\ncompiled code leaves out tail calls and arguments; `--engine rules` keeps them"
    } else {
        ""
    };
    (lines.len() > 1).then(|| lines.join("\n") + caveat)
}

/// Like [`quoted`]. A judgment is of no use if it is cut as short as a program may be.
pub(crate) fn at_length(text: &str) -> String {
    format!("`{}`", impcore_ast::text::shortened(text, 200))
}
