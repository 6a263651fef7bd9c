//! A syntax tree of any language as a flat list, which is all that drawing one needs.

use crate::Span;

/// One node. A tree is its nodes in the order written, each parent before its children.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sketch {
    pub depth: usize,
    /// The form, such as `if` or `literal`.
    pub kind: &'static str,
    /// The name, value or operator that the node holds, if any.
    pub text: Option<String>,
    pub span: Span,
}

impl Sketch {
    #[doc(hidden)]
    pub fn new(depth: usize, kind: &'static str, text: Option<String>, span: Span) -> Sketch {
        Sketch { depth, kind, text, span }
    }
}
