//! What a drawing could not show as it was written.

use crate::words::{grouped, listed, quoted};
use crate::{Code, Diagnostic};

const MOST_NAMED: usize = 5;

/// `None` if LaTeX lacks nothing.
pub fn not_in_latex(lacking: &[char]) -> Option<Diagnostic> {
    let (named, others) = lacking.split_at(lacking.len().min(MOST_NAMED));
    let mut characters: Vec<String> = named.iter().map(quoted).collect();
    let mut points: Vec<String> =
        named.iter().map(|&character| format!("U+{:04X}", u32::from(character))).collect();
    if !others.is_empty() {
        characters.push(format!("{} more", grouped(others.len() as u64)));
        points.push("so on".into());
    }
    let (characters, points) = (listed(characters, "and"), listed(points, "and"));
    let message = match lacking {
        [] => return None,
        [_] => format!("LaTeX has no symbol for {characters}, so it is shown as {points}"),
        _ => format!("LaTeX has no symbols for {characters}, so they are shown as {points}"),
    };
    Some(Diagnostic::new(Code::NotInLatex, message))
}
