//! Which word may have been meant by another.

const LONGEST: usize = 64;

/// The word here for another language's.
pub(super) fn foreign(word: &str) -> Option<&'static str> {
    Some(match word {
        "==" => "=",
        "%" | "modulo" | "remainder" => "mod",
        "!" => "not",
        "set!" => "set",
        "def" | "defn" | "defun" => "define",
        _ => return None,
    })
}

/// A word of one letter resembles nothing, nor does one of symbols.
pub(super) fn resembles(wrong: &str, right: &str) -> bool {
    let is_word = |word: &str| word.contains(char::is_alphabetic);
    let is_near = || {
        wrong.len().abs_diff(right.len()) <= 4
            && (2..LONGEST).contains(&wrong.chars().count())
            && is_word(wrong)
            && is_word(right)
    };
    foreign(wrong) == Some(right)
        || is_near()
            && (wrong.eq_ignore_ascii_case(right) || strsim::osa_distance(wrong, right) == 1)
}
