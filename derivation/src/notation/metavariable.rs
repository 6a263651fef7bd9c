//! A letter or a word, with its subscript and its primes.

use std::fmt;

/// Each character that Unicode has a subscript for, after that subscript.
#[rustfmt::skip]
const LOWERED: &[(char, char)] = &[
    ('₀', '0'), ('₁', '1'), ('₂', '2'), ('₃', '3'), ('₄', '4'), ('₅', '5'), ('₆', '6'), ('₇', '7'), ('₈', '8'), ('₉', '9'),
    ('₊', '+'), ('₋', '-'), ('₌', '='), ('₍', '('), ('₎', ')'), ('ₐ', 'a'), ('ₑ', 'e'), ('ₕ', 'h'), ('ᵢ', 'i'), ('ⱼ', 'j'),
    ('ₖ', 'k'), ('ₗ', 'l'), ('ₘ', 'm'), ('ₙ', 'n'), ('ₒ', 'o'), ('ₚ', 'p'), ('ᵣ', 'r'), ('ₛ', 's'), ('ₜ', 't'), ('ᵤ', 'u'),
    ('ᵥ', 'v'), ('ₓ', 'x'), ('ᵦ', 'β'), ('ᵧ', 'γ'), ('ᵨ', 'ρ'), ('ᵩ', 'φ'),
];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Metavariable {
    pub stem: String,
    pub subscript: Option<Subscript>,
    pub primes: usize,
}

/// The two look alike in print. In text they are spelt apart, since a rule may have both `eₙ` and `e_n`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Subscript {
    /// The `j-1` of `vⱼ₋₁`
    Index(String),
    /// The `arg` of `e_arg`
    Label(String),
}

impl Metavariable {
    pub fn new(stem: &str) -> Metavariable {
        Metavariable { stem: stem.into(), subscript: None, primes: 0 }
    }

    /// The number goes after any subscript that it has: `ρ₂`, `E₁,₂`.
    pub(crate) fn numbered(&self, number: usize) -> Metavariable {
        let subscript = match &self.subscript {
            None => Subscript::Index(number.to_string()),
            Some(Subscript::Index(index)) => Subscript::Index(format!("{index},{number}")),
            Some(Subscript::Label(label)) => Subscript::Label(format!("{label},{number}")),
        };
        Metavariable { subscript: Some(subscript), ..self.clone() }
    }
}

impl fmt::Display for Metavariable {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.stem)?;
        match &self.subscript {
            None => {}
            Some(Subscript::Index(index)) => {
                out.write_str(&index.chars().map(lowered).collect::<String>())?
            }
            Some(Subscript::Label(label)) if label.chars().all(char::is_alphanumeric) => {
                write!(out, "_{label}")?
            }
            Some(Subscript::Label(label)) => write!(out, "_{{{label}}}")?,
        }
        write!(out, "{}{}", "‴".repeat(self.primes / 3), ["", "′", "″"][self.primes % 3])
    }
}

fn lowered(character: char) -> char {
    LOWERED.iter().find(|(_, plain)| *plain == character).map_or(character, |(low, _)| *low)
}

/// The character that this is the subscript of.
pub(crate) fn raised(subscript: char) -> Option<char> {
    LOWERED.iter().find(|(low, _)| *low == subscript).map(|(_, plain)| *plain)
}
