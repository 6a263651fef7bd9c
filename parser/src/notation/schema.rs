//! An expression in a rule of Impcore, which has metavariables.

use super::actions::Actions;
use impcore_ast::{Span, rule_file::Schema};

/// Deeper parts are left unread, and so are refused.
const DEEPEST: usize = 100;

impl Actions<'_> {
    pub(super) fn schema(&self, span: Span) -> Schema {
        within(self.text.at(span).trim(), self, DEEPEST)
    }
}

fn within(text: &str, actions: &Actions, levels: usize) -> Schema {
    let word = |text: &str| {
        let span = actions.span_of(text.trim());
        let is_word = !text.trim().is_empty() && !text.trim().contains([' ', '(', ')', ',']);
        is_word.then(|| actions.ident(span.start(), span.end()))
    };
    let (head, parts, is_concrete) =
        match text.strip_suffix(')').and_then(|text| text.split_once('(')).filter(|_| levels > 0) {
            Some(("", inside)) => {
                let mut items = parted(inside, char::is_whitespace);
                items.retain(|item| !item.is_empty());
                (items.first().and_then(|head| word(head)), items.get(1..).map(<[_]>::to_vec), true)
            }
            Some((head, inside)) if inside.trim().is_empty() => (word(head), Some(vec![]), false),
            Some((head, inside)) => (word(head), Some(parted(inside, |next| next == ',')), false),
            None => (word(text), None, false),
        };
    let parts = parts
        .map(|parts| parts.into_iter().map(|part| within(part, actions, levels - 1)).collect());
    Schema {
        head,
        parts,
        is_concrete,
        formula: actions.formula(actions.span_of(text)),
        span: actions.span_of(text),
    }
}

/// Cut at each separator that is outside all brackets.
fn parted(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let mut depth = 0;
    let is_cut = |next: char| {
        depth += i32::from("({".contains(next)) - i32::from(")}".contains(next));
        depth == 0 && is_separator(next)
    };
    text.split(is_cut).map(str::trim).collect()
}
