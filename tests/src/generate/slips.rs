//! The built-in rules' printed texts, each broken in one place.

use crate::Folder;

/// What one symbol may become: with a prime dropped, with its neighbour's subscript, or flipped.
#[rustfmt::skip]
const SLIPS: &[(&str, &str)] = &[
    ("′", ""), ("″", "′"), ("‴", "″"), ("₁", "₀"), ("₁", "₂"), ("₂", "₁"), ("₃", "₂"), ("₄", "₃"),
    ("∈", "∉"), ("∉", "∈"), (" = ", " ≠ "), ("≠", "="), (" < ", " ≥ "), (" < ", " ≤ "), ("≥", "<"), ("≥", ">"),
    (" > ", " ≤ "), (" > ", " ≥ "), ("≤", ">"), ("≤", "<"), ("0", "1"), ("⟨1", "⟨0"), (" + ", " - "), (" - ", " + "),
    ("×", "+"), ("÷", "×"), ("dom ρ", "dom ξ"), ("dom ξ", "dom ρ"), ("ρ(", "ξ("), ("ξ(", "ρ("),
];

/// Each with the name of its rule. A rule with `⋯` has none, since a slip on one side of the dots is no list.
pub fn slips(language: &str, extension: Option<&str>) -> Vec<(String, String)> {
    let printed = |options: &[&str]| {
        Folder::default().run(&[&["rules", "--lang", language], options].concat()).success()
    };
    let (core, extended) = (printed(&[]), extension.map(|name| printed(&["--ext", name])));
    let is_wanted =
        |rule: &&str| !rule.contains(['⋯', '…']) && (extension.is_none() || !core.contains(rule));
    let mut all = vec![];
    for rule in
        extended.as_ref().unwrap_or(&core).split("\n\n").map(str::trim_end).filter(is_wanted)
    {
        let name = rule
            .lines()
            .find(|line| line.starts_with('─'))
            .and_then(|bar| bar.split(' ').next_back())
            .unwrap();
        let mut texts = swaps(rule);
        for (right, wrong) in SLIPS {
            texts.extend(
                rule.match_indices(right)
                    .map(|(at, _)| [&rule[..at], wrong, &rule[at + right.len()..]].concat()),
            );
        }
        all.extend(
            texts.into_iter().filter(|text| text != rule).map(|text| (name.to_string(), text)),
        );
    }
    all
}

/// Each environment changes places with the next, and with the next of its own letter.
fn swaps(rule: &str) -> Vec<String> {
    let end = |start: usize| {
        let after = rule[start + 'ξ'.len_utf8()..]
            .trim_start_matches(['′', '″', '‴', '₀', '₁', '₂', '₃', '₄']);
        rule.len() - after.len()
    };
    let places: Vec<_> =
        rule.match_indices(['ξ', 'ρ']).map(|(start, letter)| (start..end(start), letter)).collect();
    let mut texts = vec![];
    for (index, (one, letter)) in places.iter().enumerate() {
        let later = &places[index + 1..];
        for (other, _) in
            later.first().into_iter().chain(later.iter().find(|place| place.1 == *letter))
        {
            texts.push(
                [
                    &rule[..one.start],
                    &rule[other.clone()],
                    &rule[one.end..other.start],
                    &rule[one.clone()],
                    &rule[other.end..],
                ]
                .concat(),
            );
        }
    }
    texts.dedup();
    texts
}
