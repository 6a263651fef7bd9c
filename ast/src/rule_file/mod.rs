//! No promise: the syntax of a `.rules` file.
//!
//! A rule's lines are only spans here, since how they read depends on the rest of the file.

mod premises;

pub use premises::{Pieces, Quantifier, Written};

use crate::proof::{Fact, Formula, Judgment};
use crate::{Ident, Name, Span};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct RuleFile {
    /// Each `extends` line, with its words.
    pub extends: Vec<(Span, Vec<Ident>)>,
    /// `without WhileEnd`
    pub without: Vec<Ident>,
    pub productions: Vec<Productions>,
    /// `judgment E ⊢ e ⇓ v`
    pub judgments: Vec<Vec<Symbol>>,
    /// From the loosest to the tightest.
    pub precedence: Vec<PrecedenceLine>,
    pub bindings: Vec<BindLine>,
    pub functions: Vec<Function>,
    pub rules: Vec<WrittenRule>,
}

/// `e, t ::= x | e + e`
pub struct Productions {
    pub names: Vec<Ident>,
    pub alternatives: Vec<Vec<Symbol>>,
    /// Whether `context` stands before it.
    pub is_context: bool,
    /// The `…` of `t ::= … | fix t`
    pub continues: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub struct Symbol {
    pub word: Ident,
    pub is_quoted: bool,
    pub follows_space: bool,
}

/// `left + - | t t`
pub struct PrecedenceLine {
    pub associativity: Associativity,
    /// What stands between the bars: some terminals, or one production.
    pub groups: Vec<Vec<Symbol>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

/// `bind x in t₂: let x = t₁ in t₂`
pub struct BindLine {
    pub names: Vec<Symbol>,
    pub scopes: Vec<Symbol>,
    pub form: Vec<Symbol>,
}

/// `function size(t) = n`, and the lines under it
pub struct Function {
    pub notation: Vec<Symbol>,
    pub result: Symbol,
    pub clauses: Vec<Pieces>,
}

pub struct WrittenRule {
    /// For a rule that has none, its number, at its bar.
    pub name: Ident,
    pub is_numbered: bool,
    pub premises: Vec<Pieces>,
    pub conclusion: Span,
}

impl RuleFile {
    /// Gives the next rule that has no name its place in the file for one.
    pub fn add_rule(&mut self, mut rule: WrittenRule) {
        if rule.is_numbered {
            let is_free = |number: &String| !self.rules.iter().any(|own| own.name.name.is(number));
            let mut numbers = (self.rules.len() + 1..).map(|number| number.to_string());
            rule.name.name = Name::new(&numbers.find(is_free).unwrap_or_default());
        }
        self.rules.push(rule);
    }
}

impl Symbol {
    /// Whether it is one of these, and not quoted.
    pub fn is_among(&self, words: &[&str]) -> bool {
        !self.is_quoted && words.contains(&&*self.word.name.text())
    }
}

impl Associativity {
    pub fn word(self) -> &'static str {
        ["left", "right", "none"][self as usize]
    }
}

/// A rule that changes Impcore, as the reader of derivations has read it.
pub struct ImpcoreRule {
    pub name: Ident,
    pub premises: Vec<Written<Statement>>,
    pub conclusion: Box<Judgment>,
    /// What stands in the place of each expression, by its span.
    pub schemas: FxHashMap<Span, Schema>,
}

pub enum Statement {
    Judgment(Box<Judgment>),
    Fact(Box<Fact>),
    /// `x₁, …, xₙ all distinct`
    Distinct(Vec<Ident>, Span),
}

/// Abstract syntax with metavariables. What a part is depends on its place, so each way to read it is kept.
pub struct Schema {
    /// `e₁`, or the `IF` of a form
    pub head: Option<Ident>,
    /// `IF(e₁, e₂, e₃)` has three, and so has `(if e₁ e₂ e₃)`.
    pub parts: Option<Vec<Schema>>,
    pub is_concrete: bool,
    /// `v₁ - 1`
    pub formula: Option<Formula>,
    pub span: Span,
}
