//! Values that are worked out, such as `ρ(x) + 1` or `toNumber(v₁)`.

use super::actions::Actions;
use super::fragments::{TYPE_WORDS, environment_length};
use super::substitution;
use impcore_ast::proof::{Formula, FormulaKind, letter};
use impcore_ast::{Span, stack::deeper};
use impcore_proofs::read::string_length;

/// More than the largest term on unknowns has, so that all that `derive` prints can be read.
const MOST_PARTS: usize = 2_000;
const CONVERSIONS: &[&str] = &["toNumber", "toBoolean", "toString"];
const CONSTANTS: &[&str] = &["true", "false", "undefined", "NaN", "Infinity"];
/// Loosest first: each operator as it is written, and as a program has it. The first level is JavaScripty's.
#[rustfmt::skip]
const LEVELS: &[&[(&str, &str)]] = &[
    &[("===", "==="), ("!==", "!=="), ("<=", "<="), ("≤", "<="), (">=", ">="), ("≥", ">="), ("<", "<"), (">", ">")],
    &[("+", "+"), ("-", "-")],
    &[("*", "*"), ("×", "*"), ("·", "*"), ("/", "/"), ("÷", "/")],
];

struct Cursor<'a> {
    actions: &'a Actions<'a>,
    position: usize,
    end: usize,
    parts_left: usize,
}

impl Actions<'_> {
    /// `None` unless the whole span is one.
    pub(super) fn formula(&self, span: Span) -> Option<Formula> {
        let mut cursor = Cursor {
            actions: self,
            position: span.start(),
            end: span.end(),
            parts_left: MOST_PARTS,
        };
        cursor.whole().filter(|_| cursor.rest().is_empty())
    }

    /// What an expression gives, or a name is bound to.
    pub(crate) fn value(&self, span: Span) -> Formula {
        let text = self.text.at(span).trim_end();
        let span = self.span_of(text);
        let is_worked_out = |formula: &Formula| match self.is_javascripty() {
            true => mentions_a_name(formula),
            false => !text.starts_with("CLOSURE("),
        };
        let is_literal = self.setting.is_released || substitution::has_one(self.text, span);
        let formula = if is_literal { None } else { self.formula(span) };
        formula.filter(is_worked_out).unwrap_or_else(|| Formula::literal(self.literal(span), span))
    }
}

fn mentions_a_name(formula: &Formula) -> bool {
    match &formula.kind {
        FormulaKind::Literal(_) => false,
        FormulaKind::Name(_) | FormulaKind::Lookup(..) => true,
        FormulaKind::Apply(_, operands) => operands.iter().any(mentions_a_name),
    }
}

impl<'a> Cursor<'a> {
    fn whole(&mut self) -> Option<Formula> {
        self.level(usize::from(!self.actions.is_javascripty()))
    }

    fn level(&mut self, level: usize) -> Option<Formula> {
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let mut left = self.level(level + 1)?;
        while let Some(&(_, operator)) = operators.iter().find(|(written, _)| self.take(written)) {
            let right = self.level(level + 1)?;
            left = Formula {
                span: left.span.to(right.span),
                kind: FormulaKind::Apply(operator, vec![left, right]),
            };
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<Formula> {
        self.parts_left = self.parts_left.checked_sub(1)?;
        let (rest, start) = (self.rest(), self.end - self.rest().len());
        let kind = if let Some(length) = self.literal_length(rest) {
            self.position = start + length;
            FormulaKind::Literal(self.actions.literal(self.actions.span(start, self.position)))
        } else if self.take("(") {
            deeper(|| self.whole()).filter(|_| self.take(")"))?.kind
        } else if self.take("-") {
            FormulaKind::Apply("-", vec![deeper(|| self.operand())?])
        } else if self.take("¬") || self.take("!") {
            FormulaKind::Apply("!", vec![deeper(|| self.operand())?])
        } else {
            self.named(rest, start)?
        };
        Some(Formula { kind, span: self.actions.span(start, self.position) })
    }

    fn named(&mut self, rest: &str, start: usize) -> Option<FormulaKind> {
        let (name, whole) = environment_length(rest);
        self.position = start + whole;
        if let Some(conversion) = CONVERSIONS.iter().find(|&&word| word == &rest[..whole]) {
            return Some(FormulaKind::Apply(conversion, vec![deeper(|| self.operand())?]));
        } else if whole == 0 || !self.take("(") {
            // In JavaScripty a longer word is more likely a misspelt value or type.
            let is_name = name > 0
                && name == whole
                && (!self.actions.is_javascripty() || letter(&rest[..name]).is_some());
            return is_name.then(|| FormulaKind::Name(self.actions.ident(start, start + name)));
        }
        let environment = self.actions.environment(self.actions.span(start, start + whole))?;
        let (variable, from) =
            (self.rest().split(')').next()?.trim_end(), self.end - self.rest().len());
        self.position = from + variable.len();
        let is_whole = !variable.is_empty() && !variable.contains([' ', '(']) && self.take(")");
        is_whole.then(|| {
            FormulaKind::Lookup(environment, self.actions.ident(from, from + variable.len()))
        })
    }

    fn literal_length(&self, rest: &str) -> Option<usize> {
        let unsigned = rest.strip_prefix(['-', '+']).unwrap_or(rest);
        let after = unsigned.trim_start_matches(|next: char| next.is_alphanumeric() || next == '.');
        let word = &rest[..rest.len() - after.len()];
        if unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            // The sign of an exponent, as in `1e-7`.
            let exponent = after.strip_prefix(['-', '+']).filter(|_| word.ends_with(['e', 'E']));
            let after = exponent.map_or(after, |digits| {
                digits.trim_start_matches(|next: char| next.is_ascii_digit())
            });
            return Some(rest.len() - after.len());
        } else if !self.actions.is_javascripty() {
            return None;
        }
        let is_constant = CONSTANTS.contains(&word) || TYPE_WORDS.contains(&word);
        is_constant
            .then_some(word.len())
            .or_else(|| rest.starts_with(['"', '\'']).then(|| string_length(rest)))
    }

    fn take(&mut self, symbol: &str) -> bool {
        let after = self.rest().strip_prefix(symbol);
        after.inspect(|after| self.position = self.end - after.len()).is_some()
    }

    fn rest(&self) -> &'a str {
        self.actions.text.respelt[self.position..self.end].trim_start()
    }
}
