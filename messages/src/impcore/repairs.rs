//! A mistake whose repair is known. The message is at the place to change, and shows the mended line.

use crate::words::{counted, quoted};
use crate::{Code, Diagnostic};
use impcore_ast::edit::{Edit, edited};
use impcore_ast::{SourceMap, Span};
use impcore_parser::impcore::repair::{Mistake, Reason, Repair};

const MOST_LINES: usize = 3;
/// Of a long line, this much is shown on either side of a change.
const CONTEXT: usize = 70;

/// `errors` are those that the mistake caused, of which there is at least one.
pub fn repaired(repair: &Repair, errors: &[&Diagnostic], sources: &SourceMap) -> Diagnostic {
    let Repair { mistake, place, edits, is_certain, .. } = repair;
    let is_there = |error: &&&Diagnostic| {
        error.labels.iter().take(2).any(|label| {
            label.span.file == place.file && label.span.start().abs_diff(place.start()) <= 1
        })
    };
    // These have always been explained where they are.
    let own = errors.iter().find(is_there).filter(|_| match mistake {
        Mistake::Misspelt { is_keyword, .. } => !is_keyword,
        Mistake::Infix | Mistake::Bracketed | Mistake::SchemeDefine => true,
        Mistake::Missing { .. } | Mistake::Extra { .. } | Mistake::Misplaced { .. } => false,
        Mistake::Misnamed { .. } | Mistake::Commas | Mistake::Call | Mistake::Glued => false,
    });
    let diagnostic =
        own.map_or_else(|| described(repair, errors[0].code, sources), |&own| own.clone());
    let verb = if *is_certain { "mended" } else { "perhaps" };
    let (mut notes, edits) = (
        vec![format!("{verb}: {}", mended_lines(edits, CONTEXT, sources))],
        if *is_certain { edits.clone() } else { vec![] },
    );
    notes.extend(diagnostic.notes.iter().cloned());
    Diagnostic { notes, edits, ..diagnostic }
}

fn described(
    Repair { mistake, place, is_certain, .. }: &Repair,
    first: Code,
    sources: &SourceMap,
) -> Diagnostic {
    let (word, guess) = (quoted(sources.text(*place)), if *is_certain { "" } else { ", perhaps" });
    let new = |code, message: String, label: &str| Diagnostic::new(code, message).at(*place, label);
    let belongs = |bracket: char| {
        let side = if place.range().is_empty() {
            "here"
        } else if "([".contains(bracket) {
            "before this"
        } else {
            "after this"
        };
        format!("`{bracket}` {} {side}", if *is_certain { "belongs" } else { "may belong" })
    };
    match *mistake {
        Mistake::Missing { bracket, opener: Some(opener), is_near: true, .. } => {
            crate::brackets::unclosed(opener, sources).at(*place, belongs(bracket))
        }
        Mistake::Missing { bracket, reason, opener, .. } => {
            let code = if "([".contains(bracket) { Code::StrayCloser } else { Code::Unclosed };
            let label = if reason == Reason::Joined {
                format!("`{bracket}` belongs inside this")
            } else {
                belongs(bracket)
            };
            let diagnostic = new(
                code,
                format!("a `{bracket}` is missing{guess} here: {}", because(reason, sources)),
                &label,
            );
            opener
                .into_iter()
                .fold(diagnostic, |diagnostic, opener| diagnostic.at(opener, "to close this"))
        }
        Mistake::Extra { reason: Reason::NothingIsOpen, bracket: ')' | ']' } => {
            crate::brackets::stray(*place, sources)
        }
        Mistake::Extra { bracket, reason } => {
            let code = if "([".contains(bracket) { Code::Unclosed } else { Code::StrayCloser };
            let label = if code == Code::Unclosed {
                "nothing closes this"
            } else {
                "this closes its form too soon"
            };
            new(
                code,
                format!(
                    "there is a `{bracket}` too many{guess} here: {}",
                    because(reason, sources)
                ),
                label,
            )
        }
        Mistake::Misplaced { bracket, reason, from } => new(
            Code::Misplaced,
            format!(
                "a `{bracket}` is in the wrong place, and {} here: {}",
                if *is_certain { "belongs" } else { "may belong" },
                because(reason, sources)
            ),
            &belongs(bracket),
        )
        .at(from, "not here"),
        Mistake::Misspelt { ref meant, is_keyword } => {
            let (code, what) = if is_keyword {
                (Code::UndefinedFunction, "is no keyword or function")
            } else {
                (first, "is not defined")
            };
            new(
                code,
                format!("{word} {what}; did you mean {}?", quoted(meant)),
                &format!("did you mean {}?", quoted(meant)),
            )
        }
        Mistake::Misnamed { ref used } => new(
            first,
            format!("{} is not defined, and {word} is defined but never used", quoted(used)),
            &format!("did you mean {}?", quoted(used)),
        ),
        Mistake::Commas => new(
            Code::Habit,
            "only spaces separate parameters and arguments, not commas".into(),
            "the comma counts as part of a name",
        ),
        Mistake::Infix => new(
            Code::Habit,
            "this is infix notation, but an operator comes first, as in `(+ 1 2)`".into(),
            "the operator is in the middle",
        ),
        Mistake::Call => new(
            Code::Habit,
            format!(
                "a call has its bracket before the name, and only spaces between its arguments, as in {}",
                quoted(format_args!("({} ...)", sources.text(*place)))
            ),
            "the brackets go around this and its arguments",
        ),
        Mistake::Bracketed => new(
            first,
            "brackets always make a call or a form; they never only group".into(),
            "these brackets make a call",
        ),
        Mistake::Glued => new(
            Code::Habit,
            format!("{word} is one word: a space must follow the operator"),
            "this is not a function's name",
        ),
        Mistake::SchemeDefine => {
            super::habits::in_syntax(impcore_parser::impcore::Habit::SchemeDefine, *place, sources)
        }
    }
}

fn because(reason: Reason, sources: &SourceMap) -> String {
    let word = |span| quoted(sources.text(span));
    match reason {
        Reason::Arguments { function, count } => {
            format!("{} takes {}", word(function), counted(count, "argument"))
        }
        Reason::Parts { keyword, has_body: true, .. } => {
            format!("{} takes one body", word(keyword))
        }
        Reason::Parts { keyword, count, .. } => {
            format!("{} takes {}", word(keyword), counted(count, "part"))
        }
        Reason::Parameters => "parameters are names, in one pair of brackets".into(),
        Reason::Name { keyword } => format!("{} is followed by a name", word(keyword)),
        Reason::Indentation => {
            "the forms around it, and the indentation, show where this one ends".into()
        }
        Reason::Begins { word: keyword, is_keyword: true } => {
            format!("{} begins a form", word(keyword))
        }
        Reason::Begins { word: function, .. } => {
            format!("{} is a function, and a call is in brackets", word(function))
        }
        Reason::CannotBegin(span) if sources.text(span).starts_with(['(', '[', ')', ']']) => {
            "a function's name or a keyword comes straight after `(`".into()
        }
        Reason::CannotBegin(span) => format!("{} is no function or keyword", word(span)),
        Reason::NothingIsOpen => "the form is complete without it".into(),
        Reason::Joined => "without it two words are one".into(),
    }
}

/// Each line that changes, up to `context` bytes either side, with its number if there are several.
pub(crate) fn mended_lines(edits: &[Edit], context: usize, sources: &SourceMap) -> String {
    let Some(first) = edits.first() else { return String::new() };
    let (file, id) = (sources.file(first.span.file), first.span.file);
    let lines: Vec<&[Edit]> = edits
        .chunk_by(|one, other| file.line_of(one.span.start()) == file.line_of(other.span.start()))
        .collect();
    let show = |edits: &&[Edit]| {
        let (start, end) = (edits[0].span.start(), edits[edits.len() - 1].span.end());
        let (number, line) = (file.line_of(start), file.line_range(file.line_of(start)));
        let window = file.clamp(start.saturating_sub(context)).max(line.start)
            ..file.clamp(end + context).min(line.end).max(end);
        let text = impcore_ast::text::shortened(
            edited(file.text(), Span::new(id, window.start, window.end), edits).trim(),
            4 * context,
        );
        let [before, after] = [window.start > line.start, window.end < line.end]
            .map(|is_cut| if is_cut { "..." } else { "" });
        match (text.is_empty(), lines.len()) {
            (true, _) => format!("line {number} goes"),
            (_, 1) => format!("{before}{text}{after}"),
            _ => format!("line {number} is {before}{text}{after}"),
        }
    };
    let more = (lines.len() > MOST_LINES).then(|| "and so on".into());
    lines.iter().take(MOST_LINES).map(show).chain(more).collect::<Vec<_>>().join("\n        ")
}
