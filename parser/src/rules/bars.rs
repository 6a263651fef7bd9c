//! The lines of a rule: its bar, what stands beside that, and a judgment that is broken over lines.

const STROKES: [char; 4] = ['-', '─', '—', '━'];
const RELATIONS: [char; 8] = ['=', '≠', '<', '>', '≤', '≥', '∈', '∉'];
const CONJUNCTIONS: [&str; 4] = ["if ", "where ", "when ", "provided "];

pub(super) fn is_bar(line: &str) -> bool {
    line.chars().take_while(|next| STROKES.contains(next)).count() >= 3
        || line.chars().rev().take_while(|next| STROKES.contains(next)).count() >= 3
}

/// What stands beside a bar, such as `(Add) if n = n₁ + n₂`. Either may be missing.
pub(super) fn name_and_condition(
    bar: &str,
    is_metavariable: impl Fn(&str) -> bool,
) -> (&str, Option<&str>) {
    fn bare(text: &str) -> &str {
        let inside =
            text.trim().strip_prefix(['(', '[']).and_then(|text| text.strip_suffix([')', ']']));
        inside.unwrap_or(text).trim()
    }
    let text = bar.trim_matches(STROKES).trim();
    if let Some(condition) = lone_condition(bare(text), is_metavariable) {
        return (&text[..0], Some(condition));
    }
    let is_words =
        |text: &str| text.chars().all(|next| next.is_alphanumeric() || " -_".contains(next));
    let begins_condition = |&at: &usize| {
        let rest = &text[at + 1..];
        rest.starts_with(' ')
            || !is_words(rest)
            || CONJUNCTIONS.iter().any(|word| rest.starts_with(word))
    };
    let Some(at) = text
        .match_indices([' ', '\t'])
        .map(|(at, _)| at)
        .find(begins_condition)
        .filter(|_| bare(text) == text || bare(text).contains([')', ']']))
    else {
        return (bare(text), None);
    };
    let condition = bare(&text[at..]);
    (
        bare(&text[..at]),
        Some(
            CONJUNCTIONS.iter().find_map(|word| condition.strip_prefix(word)).unwrap_or(condition),
        ),
    )
}

/// `if n ≤ m` and `n ≤ m` name no rule, as `if-true` and `T<Refl` do.
fn lone_condition(text: &str, is_metavariable: impl Fn(&str) -> bool) -> Option<&str> {
    let (left, right) = text.split_once(RELATIONS)?;
    if let Some(condition) = CONJUNCTIONS.iter().find_map(|word| text.strip_prefix(word)) {
        return (!left.contains("  ")).then_some(condition);
    }
    let right = right.trim_start_matches(RELATIONS);
    let is_operand = |word: &str| is_metavariable(word) || word.parse::<i64>().is_ok();
    let is_spaced = left.ends_with(' ') && right.starts_with(' ');
    (is_metavariable(left.trim_end()) && (is_spaced || is_operand(right))).then_some(text)
}

/// A judgment goes on while a bracket is open, or if it is broken at its arrow.
pub(super) fn runs_on(line: &str, next: &str) -> bool {
    const ARROWS: [&str; 2] = ["⇓", "=>"];
    const LONGEST: usize = 2000;
    let count = |brackets: &str| line.matches(|next| brackets.contains(next)).count();
    line.len() < LONGEST
        && (count("({[⟨") > count(")}]⟩")
            || ARROWS.iter().any(|arrow| {
                line.ends_with(arrow) && !next.contains(arrow) || next.starts_with(arrow)
            }))
}
