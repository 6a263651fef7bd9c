//! No promise: a derivation file in the book's notation, with its assumptions and side conditions.
//!
//! The types of [`notation`](crate::notation) are released and cannot grow, so these stand beside them.

use crate::impcore::Exp;
use crate::javascripty;
use crate::notation::{By, Environment, Judgment, Line, Term, TermKind};
use crate::{Ident, Name, Span};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Default)]
pub struct Proof {
    pub lines: Vec<Line>,
    /// Each with the number of lines that come before it.
    pub remarks: Vec<(usize, Remark)>,
    pub formulas: Rc<Formulas>,
    pub traces: Vec<Trace>,
    /// The judgments that cannot be read, by their place in `lines`.
    pub unread: FxHashMap<usize, Span>,
}

/// `e → e′` or `e →* e′`.
#[derive(Clone, Copy, PartialEq)]
pub enum Arrow {
    One,
    Many,
}

/// A program, and the states that it is said to go through.
pub struct Trace {
    pub start: TraceState,
    pub steps: Vec<TraceStep>,
}

pub struct TraceStep {
    pub arrow: Arrow,
    pub to: TraceState,
    /// Any of the rules of its derivation.
    pub rules: Vec<By>,
    /// Each line that it is said to print, as `step` shows them.
    pub output: Vec<(String, Span)>,
}

pub struct TraceState {
    /// `None` after a syntax error, or if it `is_open`.
    pub exp: Option<Rc<javascripty::Exp>>,
    /// Whether it is `?`.
    pub is_open: bool,
    pub span: Span,
}

/// The released [`Judgment`] cannot grow, so a step is kept as an evaluation in an environment
/// that is named by the arrow. No written name can be.
impl Arrow {
    pub fn judgment(self, from: Rc<javascripty::Exp>, to: TraceState) -> Judgment {
        let base = Some(Ident { name: Name::new(self.symbol()), span: to.span });
        let term = to.exp.map(|exp| Term { kind: TermKind::Value(exp), span: to.span });
        Judgment::Evaluates(Environment { base, updates: vec![], span: to.span }, from, term)
    }

    pub fn of(judgment: &Judgment) -> Option<Arrow> {
        let Judgment::Evaluates(Environment { base: Some(base), .. }, ..) = judgment else {
            return None;
        };
        [Arrow::One, Arrow::Many].into_iter().find(|arrow| *base.name.text() == *arrow.symbol())
    }

    fn symbol(self) -> &'static str {
        if self == Arrow::One { "→" } else { "→*" }
    }
}

/// What each term means that is no plain value, such as `ρ(x) + 1`, by its span.
pub type Formulas = FxHashMap<Span, Formula>;

pub enum Remark {
    /// `given x ∈ dom ρ, ρ(y) = 1`
    Given(Vec<Fact>, Span),
    /// `case ρ(x) = 0`
    Case(Vec<Fact>, Span),
    /// Side conditions of the last judgment whose depth is one less.
    Conditions { facts: Vec<Fact>, depth: usize },
    /// `where ρ′ = ρ{x ↦ 3}`, for the tree above
    Where(Ident, Meaning),
    /// `v = 3`, for what follows
    Value(Ident, Meaning),
}

pub enum Meaning {
    Environment(Environment),
    Value(Formula),
}

pub struct Formula {
    pub kind: FormulaKind,
    pub span: Span,
}

pub enum FormulaKind {
    /// `3`
    Literal(Term),
    /// `v₁`
    Name(Ident),
    /// `ρ(x)`
    Lookup(Environment, Ident),
    /// `v₁ + v₂`, `-v` or `toNumber(v)`. An operator has its spelling in a program.
    Apply(&'static str, Vec<Formula>),
}

pub struct Fact {
    pub kind: FactKind,
    pub span: Span,
}

pub enum FactKind {
    /// `x ∈ dom ρ`, or with `holds` false `x ∉ dom ρ`
    Member { name: Ident, environment: Environment, holds: bool },
    /// `ρ(x) ≠ 0`
    Compare(Formula, Relation, Formula),
    /// `ρ′ = ρ{x ↦ 3}`
    Same(Environment, Environment),
    /// `φ(+) = PRIMITIVE(+)`
    Primitive { name: Ident, primitive: Name },
    /// `φ(f) = USER(⟨x⟩, e)`, where the body may be left out
    User { name: Ident, formals: Vec<Name>, body: Option<Box<Exp>> },
    /// `1 < 2`, in JavaScripty
    Holds(Formula),
    /// One that needs no state to settle it, such as `x, y all distinct`
    Plain(bool),
    /// Anything else, such as `3 printed`. It holds if the rule says it in these words.
    Words(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    pub fn symbol(self) -> &'static str {
        ["=", "≠", "<", "≤", ">", "≥"][self as usize]
    }

    #[must_use]
    pub fn opposite(self) -> Relation {
        use Relation::*;
        [Unequal, Equal, AtLeast, Greater, AtMost, Less][self as usize]
    }

    pub fn holds_of<T: PartialOrd>(self, left: &T, right: &T) -> bool {
        [left == right, left != right, left < right, left <= right, left > right, left >= right]
            [self as usize]
    }
}

/// One spelling for `rho1'` and `ρ₁′`, which is the second.
pub fn spelling(name: &str) -> String {
    const WORDS: &[(&str, &str)] = &[
        ("xi", "ξ"),
        ("rho", "ρ"),
        ("phi", "φ"),
        ("ϕ", "φ"),
        ("Gamma", "Γ"),
        ("gamma", "Γ"),
        ("tau", "τ"),
    ];
    let name = name.replace('_', "").replace('″', "''").replace('‴', "'''").replace('\'', "′");
    let lowered = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
    let name: String =
        name.chars().map(|character| lowered(character).unwrap_or(character)).collect();
    let greek =
        |(word, letter): &(&str, &str)| Some(format!("{letter}{}", name.strip_prefix(word)?));
    WORDS.iter().find_map(greek).unwrap_or(name)
}

/// The one letter of a name such as `v₁′`.
pub fn letter(name: &str) -> Option<char> {
    let name = spelling(name);
    let mut characters = name.chars();
    let first = characters.next().filter(|first| first.is_alphabetic());
    first
        .filter(|_| characters.all(|mark| mark == '′' || mark.is_numeric() || "ₙₘᵢ".contains(mark)))
}
