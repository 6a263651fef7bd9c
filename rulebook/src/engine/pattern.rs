//! A judgment, a side condition or a term, as it is written.

use impcore_ast::{Name, Span, proof::Relation, stack::release};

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
    /// `{}`
    Empty,
    /// `E{x ↦ v}`
    Update,
    /// `E(x)`
    Lookup,
    /// `v₁ + v₂`
    Operator(Operator),
    /// `v₁ ≠ 0`
    Compare(Relation),
    /// `x ∈ dom E`, or if false `x ∉ dom E`
    Member(bool),
    /// `?`, which no rule has
    Hole,
    /// `E₁` in a derivation, with its sort
    Defined(Name, usize),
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
        matches!(self.head, Head::Compare(_) | Head::Member(_))
    }

    /// Whether it has to be worked out, so that it cannot be taken apart.
    pub(crate) fn is_computed(&self) -> bool {
        matches!(self.head, Head::Update | Head::Lookup | Head::Operator(_))
    }

    pub(super) fn is_deeper_than(&self, levels: usize) -> bool {
        levels == 0 || self.parts.iter().any(|part| part.is_deeper_than(levels - 1))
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
