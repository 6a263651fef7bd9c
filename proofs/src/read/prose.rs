//! Tells a heading or a sentence from a line that states something.
//!
//! "Homework 2, problem 10" has no sign, and "Show that the value = 3" is plainly prose.
//! "Therefore v₁ = v₂" is a statement with a word before it.

use super::brackets::pieces;
use super::layout::ARROWS;
use super::{Vocabulary, has_turnstile};
use impcore_ast::symbols::{GREEK, is_greek};

/// They may stand around a statement, and add nothing to it.
#[rustfmt::skip]
const CONNECTIVES: &[&str] = &[
    "then", "and", "finally", "clearly", "also", "now", "holds", "qed", "-", "*", "•",
];
const END_MARKS: &[&str] = &["□", "∎", "✓", "✔"];
/// Likewise, but what follows one is concluded, so it is no definition.
const CONCLUDING: &[&str] = &["therefore", "thus", "hence", "so", "consequently", "∴"];
/// A formula after one of these stands alone, as `2 = 10` does not in "Problem 2 = 10 points".
const INTRODUCING: &[&str] = &["that", "get", "have", "gives", "since", "because", "but"];
/// A sentence with one of these does not claim what it mentions.
#[rustfmt::skip]
const HEDGES: &[&str] = &[
    "not", "no", "never", "cannot", "false", "wrong", "if", "unless", "when", "whether", "suppose", "assume", "assuming",
];
const OF_THE_NOTATION: &[&str] = &["dom", "in", "notin", "by", "mod"];

/// Whether a line has `=`, `∈`, an arrow or a turnstile, other than in a rule across the page.
pub fn has_sign(line: &str) -> bool {
    let line = line.trim_matches(|next: char| "=-#*".contains(next) || next.is_whitespace());
    line.contains(['=', '≠', '≤', '≥', '∈', '∉', '≡', '↦', '⟼', '↝', '⇝'])
        || has_order(line)
        || ARROWS
            .iter()
            .chain(&[" in dom", " notin ", r"\in ", r"\notin"])
            .any(|sign| line.contains(sign))
        || has_turnstile(line)
}

/// Whether `<` or `>` has an operand on either side, unlike those of `Ann <ann@example.edu>`.
fn has_order(line: &str) -> bool {
    let is_operand = |next: char| next.is_alphanumeric() || "()-'′".contains(next);
    !line.contains('@')
        && line.match_indices(['<', '>']).any(|(at, _)| {
            let (before, after) = (&line[..at], &line[at + 1..]);
            before.ends_with(' ') == after.starts_with(' ')
                && before.trim_end().ends_with(is_operand)
                && after.trim_start().starts_with(is_operand)
        })
}

/// Whether a line begins with a word that is no operand, and has another, outside all brackets.
pub(super) fn is_plainly_prose(line: &str, vocabulary: &impl Vocabulary) -> bool {
    let words = words(without_label(line), vocabulary);
    let [first, second, ..] = words[..] else { return false };
    let is_operator =
        !second.starts_with(|next: char| next.is_alphanumeric() || "(⟨`\"".contains(next));
    is_english(first, vocabulary)
        && !is_operator
        && words[1..].iter().any(|word| is_english(word, vocabulary))
}

/// A formula in a sentence, as its first and last words.
pub(super) struct Mentioned<'t> {
    pub first: &'t str,
    pub last: &'t str,
    /// Whether the word before it shows that it is a whole statement.
    pub is_introduced: bool,
}

/// Those of a sentence, up to its first step that hedges. A step begins at a word such as "so".
pub(super) fn claimed_formulas<'t>(
    line: &'t str,
    vocabulary: &impl Vocabulary,
) -> Vec<Mentioned<'t>> {
    let words = words(line, vocabulary);
    let is_hedge = |word: &&str| is_among(word, HEDGES) || word.contains("n't");
    let steps = words
        .chunk_by(|last, next| !(last.ends_with([',', '.', ';']) && is_among(next, CONCLUDING)));
    let claimed: usize = steps.take_while(|step| !step.iter().any(is_hedge)).map(<[_]>::len).sum();
    let is_of_formula = |word: &str| {
        !is_english(word, vocabulary) && word != "in" && !is_trimming(word, vocabulary)
    };
    let (mut formulas, mut before) = (vec![], "");
    for run in words[..claimed].chunk_by(|one, next| is_of_formula(one) && is_of_formula(next)) {
        let (first, last) = (run[0], run[run.len() - 1]);
        if run.iter().any(|word| has_sign(&format!("a{word}a"))) {
            formulas.push(Mentioned {
                first: first.trim_start_matches('`'),
                last: last.trim_end_matches([',', '.', ';', '!', '`']),
                is_introduced: before.ends_with([',', ':'])
                    || is_among(before, INTRODUCING)
                    || is_connective(before),
            });
        }
        before = last;
    }
    formulas.retain(|formula| !formula.first.is_empty() && !formula.last.is_empty());
    formulas
}

/// What is left of a line without its label and the words around it, and whether those conclude it.
pub(super) fn without_trimmings<'t>(
    line: &'t str,
    vocabulary: &impl Vocabulary,
) -> (&'t str, bool) {
    let (mut rest, mut is_concluded) = (without_label(line), false);
    while let Some((word, after)) = rest.split_once(' ').filter(|(word, _)| is_connective(word)) {
        is_concluded |= is_among(word, CONCLUDING);
        rest = after.trim_start();
    }
    for word in words(rest, vocabulary).into_iter().skip(1).rev() {
        if !is_connective(word) && !is_trimming(word, vocabulary) {
            break;
        }
        let before = rest.trim_end_matches(',').strip_suffix(word.trim_end_matches(','));
        rest = before.unwrap_or(rest).trim_end().trim_end_matches(',');
    }
    (rest, is_concluded)
}

/// A mark such as `∎`, or a remark such as `(by the two trees)`.
fn is_trimming(word: &str, vocabulary: &impl Vocabulary) -> bool {
    let remark = bare(word).strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let is_remark = |inside: &str| {
        let is_word = |word: &str| word == "by" || is_english(word, vocabulary);
        inside.contains(' ') && inside.split(' ').all(is_word)
    };
    END_MARKS.contains(&word) || remark.is_some_and(is_remark)
}

fn is_connective(word: &str) -> bool {
    [CONNECTIVES, END_MARKS, CONCLUDING].iter().any(|list| is_among(word, list))
}

fn is_among(word: &str, list: &[&str]) -> bool {
    list.contains(&&*bare(word).to_lowercase())
}

/// Without `#`, `Problem 2:`, `(a)` or `1.`
fn without_label(line: &str) -> &str {
    let line = line.trim_start_matches(['#', ' ']);
    let is_title = |(title, _): &(&str, &str)| {
        title.starts_with(|first: char| first.is_ascii_uppercase() || first.is_ascii_digit())
            && title.chars().all(|next| next.is_alphanumeric() || " .,()#".contains(next))
            && title.matches('(').count() <= title.matches(')').count()
    };
    let is_number = |(label, _): &(&str, &str)| {
        let inside = label.trim_start_matches('(').strip_suffix([')', '.']);
        inside.is_some_and(|inside| {
            (1..=3).contains(&inside.len()) && inside.chars().all(char::is_alphanumeric)
        })
    };
    let parts = line.split_once(": ").filter(is_title).or(line.split_once(' ').filter(is_number));
    parts.map_or(line, |(_, rest)| rest.trim_start())
}

/// What is in brackets goes with the word before it.
fn words<'t>(line: &'t str, vocabulary: &impl Vocabulary) -> Vec<&'t str> {
    pieces(line, vocabulary, |_, next| next.is_whitespace())
}

fn is_english(word: &str, vocabulary: &impl Vocabulary) -> bool {
    let word = bare(word);
    let is_letter = |next: char| next.is_alphabetic() && !is_greek(next) || "'-".contains(next);
    word.chars().filter(|next| next.is_alphabetic()).count() > 1
        && word.chars().all(is_letter)
        && !word.ends_with('\'')
        && !OF_THE_NOTATION.contains(&word)
        && !GREEK.iter().any(|(name, _)| *name == word)
        && !vocabulary.is_keyword(word)
}

fn bare(word: &str) -> &str {
    word.trim_end_matches([',', '.', ':', ';', '!', '?'])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::spelling::tests::Having;

    #[test]
    fn a_sentence_is_prose_and_a_statement_with_trimmings_is_not() {
        let is_prose = |line| is_plainly_prose(line, &Having(&["succ"]));
        assert!(is_prose("Problem 3: show that the value = 3"));
        assert!(!is_prose("Problem 3: total = count + limit"));
        assert!(!is_prose("succ succ z = z"));
        assert_eq!(without_trimmings("(b) And so v1 = v2, QED", &Having(&[])), ("v1 = v2", true));
        assert!(!has_sign("===== Problem 1 ====="));
    }

    #[test]
    fn a_sentence_claims_its_formulas_until_it_hedges() {
        let claimed = |line| -> Vec<_> {
            claimed_formulas(line, &Having(&[])).iter().map(|one| (one.first, one.last)).collect()
        };
        assert_eq!(claimed("They agree, so v1 = v2 in both cases."), [("v1", "v2")]);
        assert_eq!(
            claimed("We get v1 = 2 and v2 > 3, so it is not so that v1 = v2"),
            [("v1", "2"), ("v2", "3")]
        );
        assert_eq!(claimed("It is not so that v1 = v2."), []);
    }
}
