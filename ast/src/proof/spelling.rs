//! The spelling of a name such as `ρ₁′`.

use crate::symbols::INDEX_LETTERS;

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
    let name = with_lowered_index(name)
        .replace('_', "")
        .replace('″', "''")
        .replace('‴', "'''")
        .replace('\'', "′");
    let lowered = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
    let name: String =
        name.chars().map(|character| lowered(character).unwrap_or(character)).collect();
    let greek =
        |(word, letter): &(&str, &str)| Some(format!("{letter}{}", name.strip_prefix(word)?));
    WORDS.iter().find_map(greek).unwrap_or(name)
}

/// `e_n` is `eₙ`, but `e_next` is itself.
fn with_lowered_index(name: &str) -> String {
    let Some((stem, rest)) = name.split_once('_') else { return name.into() };
    let mut marks = rest.trim_start_matches('_').chars();
    let first = marks.next();
    let lowered =
        "ijklmnp".chars().zip(INDEX_LETTERS.chars()).find(|&(plain, _)| Some(plain) == first);
    match lowered.filter(|_| !marks.as_str().contains(char::is_alphabetic)) {
        Some((_, letter)) => format!("{stem}{letter}{}", marks.as_str()),
        None => name.into(),
    }
}

/// The one letter of a name such as `v₁′`.
pub fn letter(name: &str) -> Option<char> {
    let name = spelling(name);
    let mut characters = name.chars();
    let first = characters.next().filter(|first| first.is_alphabetic());
    first.filter(|_| {
        characters.all(|mark| {
            mark == '′' || mark.is_numeric() || INDEX_LETTERS.contains(mark) || "₊₋".contains(mark)
        })
    })
}

/// Whether a name is like `e`, `e₁` or `e′`, which in a rule stands for any expression.
pub fn is_spelt_as_expression(name: &str) -> bool {
    letter(name) == Some('e')
}
