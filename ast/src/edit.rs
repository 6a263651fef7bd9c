//! No promise: a change to a source.

use crate::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// A part of a file's text, with the edits that lie inside it. They must be in order, and must not overlap.
pub fn edited(text: &str, part: Span, edits: &[Edit]) -> String {
    let (mut result, mut done) = (String::new(), part.start());
    for edit in edits.iter().filter(|edit| part.contains(edit.span)) {
        result.extend([&text[done..edit.span.start()], &edit.text]);
        done = edit.span.end();
    }
    result + &text[done..part.end()]
}

/// Puts edits in order, and says whether they can all be made.
pub fn are_apart(edits: &mut [Edit]) -> bool {
    edits.sort_by_key(|edit| edit.span);
    edits.windows(2).all(|pair| pair[0].span.end() <= pair[1].span.start())
}
