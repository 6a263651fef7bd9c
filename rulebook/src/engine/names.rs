//! The spelling of a metavariable.

use impcore_ast::symbols::PRIMES;

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉ₙₘᵢ";

/// The length of the digits, subscripts and primes that begin `rest`, as in `1'`, `₁′`, `_{1}` or `_arg`.
pub(crate) fn marks_length(rest: &str) -> usize {
    let is_mark =
        |next: char| next.is_ascii_digit() || SUBSCRIPTS.contains(next) || PRIMES.contains(next);
    let mut after = rest.trim_start_matches(is_mark);
    if let Some(subscript) = after.strip_prefix('_') {
        let braced = subscript.strip_prefix('{').and_then(|inside| inside.split_once('}'));
        let end = subscript.trim_start_matches(|next: char| next.is_ascii_alphanumeric());
        after = braced.map_or(end, |(_, end)| end).trim_start_matches(is_mark);
    }
    rest.len() - after.len()
}
