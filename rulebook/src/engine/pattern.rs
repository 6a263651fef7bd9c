//! A judgment, a side condition or a term, as it is written.

use impcore_ast::stack::{deeper, release};
use impcore_ast::{Name, Span, proof::Relation};

pub(crate) struct Pattern {
    pub head: Head,
    pub parts: Vec<Pattern>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    /// `e₁`, by its number in the rule
    Meta(usize),
    /// `3`
    Integer(i64),
    /// `it`
    Name(Name),
    /// `IF(e₁, e₂, e₃)` or `E ⊢ e ⇓ v`, by its number in the language
    Shape(usize),
    /// `1, 2, 3`, with the number of its separator
    List(usize),
    /// `{}`
    Empty,
    /// `?`, which no rule has
    Hole,
    /// `E₁` in a derivation, with its sort
    Defined(Name, usize),
    /// A judgment that elaboration has made, such as "this function gives that", by its number
    Auxiliary(usize),

    // These are worked out from their parts.
    /// `E{x ↦ v}`
    Update,
    /// `E(x)`
    Lookup,
    /// `v₁ + v₂`
    Operator(Operator),
    /// `v₁ op v₂`, where `op` stands for the sign of an operator
    Infix,
    /// `t[v/x]`, whose parts are `t` and the map `{x ↦ v}`
    Substitute(Spelling, Namespace),
    /// `size(t)`, by the shape of its function
    Call(usize),
    /// `E[t]`
    Plug,

    // These are side conditions. As part of a term, each is `true` or `false`.
    /// `v₁ ≠ 0`
    Compare(Relation),
    /// `x ∈ dom E`, or if false `x ∉ dom E`
    Member(bool),
    /// `x:T ∈ Γ`, whose first part is `{}, x:T`
    Entry(bool),
    /// `x ∈ fv(t)`
    Free(bool, Namespace),
    /// `op ∈ {+, -}`
    Among(bool),
    /// `x₁, …, xₙ all distinct`
    Distinct,
    /// `b₁ ∧ b₂`, or `not J`
    Connective(Connective),

    // These are gone once a list's length is chosen.
    /// `…` as an item. In a chain such as `E[x₁ ↦ v₁]…[xₙ ↦ vₙ]`, its part is all that stands before it.
    Ellipsis,
    /// `Jᵢ for each i`, with the text after `for each`
    ForEach(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    And,
    Or,
    Not,
}

/// How a substitution is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Spelling {
    pub is_prefix: bool,
    pub has_braces: bool,
    pub sign: Sign,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sign {
    /// `x ↦ v`
    MapsTo,
    /// `x := v`
    Becomes,
    /// `v/x`
    Slash,
}

/// The sorts of the `x` and the `t` of `t[v/x]` or `x ∈ fv(t)`, where metavariables say what they are.
/// They tell a term's variable from a type's that is spelt alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Namespace {
    pub name: Option<u8>,
    pub term: Option<u8>,
    /// Whether only what could be captured counts: a name that is known, and that stands for a term.
    pub only_uses: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Pattern {
    pub(crate) fn leaf(head: Head, span: Span) -> Pattern {
        Pattern { head, parts: vec![], span }
    }

    pub(crate) fn equation(left: Pattern, right: Pattern) -> Pattern {
        let span = right.span;
        Pattern { head: Head::Compare(Relation::Equal), parts: vec![left, right], span }
    }

    /// The same head, over other parts.
    pub(crate) fn map_parts(&self, mut change: impl FnMut(&Pattern) -> Pattern) -> Pattern {
        let parts = self.parts.iter().map(|part| deeper(|| change(part))).collect();
        Pattern { head: self.head, parts, span: self.span }
    }

    /// This pattern and all that are inside it, in the order written.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = &Pattern> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let pattern = pending.pop()?;
            pending.extend(pattern.parts.iter().rev());
            Some(pattern)
        })
    }

    pub(crate) fn as_meta(&self) -> Option<usize> {
        if let Head::Meta(meta) = self.head { Some(meta) } else { None }
    }

    pub(crate) fn metas(&self) -> impl Iterator<Item = usize> {
        self.descendants().filter_map(Pattern::as_meta)
    }

    pub(crate) fn is_condition(&self) -> bool {
        self.head.is_condition()
    }

    /// Whether it has to be worked out, so that it cannot be taken apart.
    pub(crate) fn is_computed(&self) -> bool {
        self.head.is_operation()
    }

    pub(crate) fn is_deeper_than(&self, levels: usize) -> bool {
        levels == 0 || self.parts.iter().any(|part| part.is_deeper_than(levels - 1))
    }
}

impl Head {
    pub(crate) fn is_condition(self) -> bool {
        use Head::*;
        matches!(
            self,
            Compare(_) | Member(_) | Entry(_) | Free(..) | Among(_) | Distinct | Connective(_)
        )
    }

    pub(crate) fn is_operation(self) -> bool {
        use Head::*;
        matches!(self, Update | Lookup | Operator(_) | Infix | Substitute(..) | Call(_) | Plug)
    }

    /// Whether it only puts its parts together, so that a thing can be taken apart by it.
    pub(crate) fn is_constructor(self) -> bool {
        matches!(self, Head::Shape(_) | Head::List(_) | Head::Auxiliary(_))
    }
}

impl Clone for Pattern {
    fn clone(&self) -> Pattern {
        self.map_parts(Pattern::clone)
    }
}

impl Drop for Pattern {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.parts));
    }
}

impl Operator {
    pub(crate) fn symbol(self) -> &'static str {
        ["+", "-", "×", "÷", "mod"][self as usize]
    }

    /// Division rounds toward zero, as Impcore's does. `None` for a divisor of 0, or past 64 bits.
    pub(crate) fn apply(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Operator::Add => left.checked_add(right),
            Operator::Subtract => left.checked_sub(right),
            Operator::Multiply => left.checked_mul(right),
            Operator::Divide => left.checked_div(right),
            Operator::Remainder => left.checked_rem(right),
        }
    }
}
