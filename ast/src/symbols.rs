//! No promise: the ways to type each symbol of the notation, in derivations and in rule files alike.

use crate::proof::Relation::{self, *};

/// In plain text. One that begins another comes after it.
#[rustfmt::skip]
pub const SPELLINGS: &[(&str, char)] = &[
    ("==>", '⇓'), ("=>", '⇓'), ("⇒", '⇓'), ("|->", '↦'), ("-->", '→'), ("->", '→'), ("⟶", '→'), ("|-", '⊢'),
    ("<", '⟨'), ("〈", '⟨'), (">", '⟩'), ("〉", '⟩'), (".", '·'), ("∅", '·'),
];
#[rustfmt::skip]
pub const RELATIONS: &[(&str, Relation)] = &[
    ("=/=", Unequal), ("/=", Unequal), ("!=", Unequal), ("<>", Unequal), ("≠", Unequal), ("==", Equal), ("=", Equal),
    ("<=", AtMost), ("≤", AtMost), (">=", AtLeast), ("≥", AtLeast), ("<", Less), (">", Greater),
];
/// In LaTeX, after a backslash.
#[rustfmt::skip]
pub const COMMANDS: &[(&str, &str)] = &[
    ("xi", "ξ"), ("rho", "ρ"), ("varrho", "ρ"), ("phi", "φ"), ("varphi", "φ"), ("Gamma", "Γ"), ("tau", "τ"),
    ("langle", "⟨"), ("rangle", "⟩"), ("Downarrow", "⇓"), ("downarrow", "⇓"), ("mapsto", "↦"), ("longmapsto", "↦"),
    ("to", "→"), ("rightarrow", "→"), ("longrightarrow", "→"), ("Rightarrow", "⇒"), ("vdash", "⊢"),
    ("in", "∈"), ("notin", "∉"), ("ne", "≠"), ("neq", "≠"), ("le", "≤"), ("leq", "≤"), ("ge", "≥"), ("geq", "≥"),
    ("emptyset", "∅"), ("varnothing", "∅"), ("cdot", "·"), ("times", "×"), ("div", "÷"), ("neg", "¬"), ("lnot", "¬"),
    ("land", "∧"), ("wedge", "∧"), ("dom", "dom"), ("prime", "'"), ("ldots", "…"), ("dots", "…"), ("cdots", "…"),
    ("lbrace", "{"), ("rbrace", "}"), ("left", ""), ("right", ""), ("quad", " "), ("qquad", " "),
];
/// Each character of the first text is written as the second.
#[rustfmt::skip]
pub const LOOKALIKES: &[(&str, &str)] = &[
    ("ϕɸΦ𝜙𝜑𝛷𝝓𝝋𝛗𝛟", "φ"), ("ϱ𝜌𝜚𝝆𝛒", "ρ"), ("𝜉𝝃𝛏", "ξ"), ("𝛤𝚪𝜞", "Γ"), ("𝜏𝝉𝛕", "τ"), ("’ʹʼ", "'"),
    ("\u{2329}\u{3008}‹❬⧼", "⟨"), ("\u{232a}\u{3009}›❭⧽", "⟩"), ("↓⤋⇩", "⇓"), ("⟼⤇", "↦"), ("⟹", "⇒"),
    ("∊", "∈"), ("⌀", "∅"), ("Ø", "·"), ("−–", "-"), ("∗", "*"), ("⩽", "≤"), ("⩾", "≥"), ("⋅∙•", "·"), ("├⊦", "⊢"), ("ℎ", "h"),
];
#[rustfmt::skip]
pub const GREEK: &[(&str, char)] = &[
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("eta", 'η'), ("theta", 'θ'), ("kappa", 'κ'),
    ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'), ("pi", 'π'), ("rho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'),
    ("phi", 'φ'), ("psi", 'ψ'), ("omega", 'ω'), ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'), ("Lambda", 'Λ'),
    ("Pi", 'Π'), ("Sigma", 'Σ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
];

/// A Greek letter is a word of its own, so `λx` is two.
pub fn is_greek(character: char) -> bool {
    ('\u{370}'..='\u{3ff}').contains(&character)
}

/// The length of the word that begins `text`, with its digits and primes.
pub fn word_length(text: &str) -> usize {
    let begins_greek = text.starts_with(is_greek);
    let is_part = |&(at, next): &(usize, char)| match next {
        _ if next.is_alphabetic() && !INDEX_LETTERS.contains(next) => {
            at == 0 || !is_greek(next) && (!begins_greek || text[..at].contains('_'))
        }
        _ if PRIMES.contains(next) || "₊₋".contains(next) => at > 0,
        _ => next.is_alphanumeric() || next == '_',
    };
    text.char_indices().find(|next| !is_part(next)).map_or(text.len(), |(at, _)| at)
}

/// The subscripts that can number the items of a list.
pub const INDEX_LETTERS: &str = "ᵢⱼₖₗₘₙₚ";
/// Each stands for the items of a list that are left out.
pub const DOTS: &[&str] = &["…", "⋯", "...", "···", r"\cdots", r"\ldots", r"\dots"];
pub const PRIMES: &str = "'’′″‴";
