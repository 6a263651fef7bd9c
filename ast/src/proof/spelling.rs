//! The spelling of a name such as `ρ₁′`.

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

/// Whether a name is like `e`, `e₁` or `e′`, which in a rule stands for any expression.
pub fn is_spelt_as_expression(name: &str) -> bool {
    letter(name) == Some('e')
}
