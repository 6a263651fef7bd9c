//! The spelling of a metavariable, and text that lasts.

use impcore_ast::symbols::{INDEX_LETTERS, PRIMES};
use rustc_hash::FxHashSet;
use std::hash::Hash;
use std::sync::{LazyLock, Mutex, PoisonError};

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋";

/// The length of the digits, subscripts and primes that begin `rest`, as in `1'`, `₁′`, `_{1}` or `_arg`.
pub(crate) fn marks_length(rest: &str) -> usize {
    let is_mark = |next: char| {
        next.is_ascii_digit()
            || [SUBSCRIPTS, INDEX_LETTERS, PRIMES].iter().any(|marks| marks.contains(next))
    };
    let mut after = rest.trim_start_matches(is_mark);
    if let Some(subscript) = after.strip_prefix('_') {
        let braced = subscript.strip_prefix('{').and_then(|inside| inside.split_once('}'));
        let end = subscript.trim_start_matches(|next: char| next.is_ascii_alphanumeric());
        after = braced.map_or(end, |(_, end)| end).trim_start_matches(is_mark);
    }
    rest.len() - after.len()
}

/// One spelling for `e1'`, `e_1′` and `e′₁`, which is `e₁′`.
pub(crate) fn tidy(stem: &str, marks: &str) -> String {
    let strokes = |mark: char| PRIMES.chars().zip([1, 1, 1, 2, 3]).find(|prime| prime.0 == mark);
    let primes: usize = marks.chars().filter_map(strokes).map(|(_, count)| count).sum();
    let rest: String =
        marks.chars().filter(|&mark| !PRIMES.contains(mark) && !"_{}".contains(mark)).collect();
    let lowered = |digit: char| SUBSCRIPTS.chars().nth(digit.to_digit(10)? as usize);
    let subscript = match rest.contains(|mark: char| mark.is_ascii_alphabetic()) {
        true if rest.contains(['+', '-']) => format!("_{{{rest}}}"),
        true => format!("_{rest}"),
        false => rest.chars().map(|mark| lowered(mark).unwrap_or(mark)).collect(),
    };
    format!("{stem}{subscript}{}{}", "‴".repeat(primes / 3), ["", "′", "″"][primes % 3])
}

/// Drawings and verdicts hold rules as constants. Each thing is kept once, however often its file is read.
pub(crate) fn kept<T: ?Sized + Eq + Hash + Sync>(shelf: &Shelf<T>, thing: Box<T>) -> &'static T {
    let mut shelf = shelf.lock().unwrap_or_else(PoisonError::into_inner);
    shelf.get(&*thing).copied().unwrap_or_else(|| {
        let lasting: &'static T = Box::leak(thing);
        shelf.insert(lasting);
        lasting
    })
}

pub(crate) type Shelf<T> = LazyLock<Mutex<FxHashSet<&'static T>>>;

pub(crate) fn lasting(text: &str) -> &'static str {
    static TEXTS: Shelf<str> = LazyLock::new(Mutex::default);
    kept(&TEXTS, text.into())
}
