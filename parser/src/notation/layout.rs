//! What the look of a line says, before it is parsed: its depth, its kind, and whether it runs on.

use super::Problem;

const ARROWS: &[&str] = &["⇓", "=>", "⇒", "→", "->", "⊢", "|-"];

pub(super) fn has_turnstile(line: &str) -> bool {
    line.contains(['⊢', '⊦', '├'])
        || line.contains(r"\vdash")
        || line.match_indices("|-").any(|(at, _)| !line[at..].starts_with("|->"))
}

/// Whether a line is meant as a judgment, however wrongly it is written.
pub(super) fn is_judgment(line: &str) -> bool {
    let is_arrow = |arrow: &&str| {
        line.split_once(*arrow).is_some_and(|(left, _)| left.matches(',').count() > 1)
    };
    line.starts_with('⟨')
        || line.starts_with('<') && line.contains(',')
        || ends_with_a_rule(line)
        || line.contains('(')
            && [",ξ,φ", ",xi,phi"].iter().any(|state| line.replace(' ', "").contains(state))
        || ["Γ |", "Gamma |", "E |"].iter().any(|start| line.starts_with(start))
        || line.contains('⇓')
        || has_turnstile(line)
        || ["=>", "⇒"].iter().any(is_arrow)
}

/// `by` in a heading is followed by a person's name, which is seldom made as a rule's is.
fn ends_with_a_rule(line: &str) -> bool {
    const STARTS: &[&str] = &[
        "Apply", "Eval", "Type", "If", "While", "Formal", "Global", "Define", "Empty", "Literal",
        "Begin",
    ];
    let Some((_, name)) =
        line.trim_end().rsplit_once(" by ").filter(|(_, name)| !name.contains(' '))
    else {
        return false;
    };
    STARTS
        .iter()
        .filter_map(|start| name.strip_prefix(start))
        .any(|rest| !rest.starts_with(char::is_lowercase))
}

/// For the bar of an inference, the name beside it, which may be empty.
pub(super) fn bar(line: &str) -> Option<&str> {
    let is_stroke = |next: char| "-─—―━_=".contains(next);
    let is_bar = line.chars().filter(|&next| is_stroke(next)).count() >= 3
        && ["---", "──", "——", "――", "━━", "___", "==="].iter().any(|run| line.contains(run));
    let name = line.trim_matches(|next: char| is_stroke(next) || next.is_whitespace());
    (is_bar
        && name
            .chars()
            .all(|next| next.is_alphanumeric() || is_stroke(next) || " ()[]".contains(next)))
    .then_some(name)
}

/// How many more brackets a line opens than it closes. `<` and `>` count where they are plainly no operators.
pub(super) fn brackets_opened(line: &str, is_javascripty: bool) -> isize {
    let line = if is_javascripty { line } else { line.split(';').next().unwrap_or_default() };
    let (mut count, mut depth_of_program) = (0, 0);
    for (at, character) in line.char_indices() {
        let is_notation = depth_of_program <= 0 && !is_javascripty;
        match character {
            '⟨' | '{' | '[' => count += 1,
            '⟩' | '}' | ']' => count -= 1,
            '(' => (count, depth_of_program) = (count + 1, depth_of_program + 1),
            ')' => (count, depth_of_program) = (count - 1, depth_of_program - 1),
            '<' if is_notation && (at == 0 || ends_at_an_arrow(&line[..at])) => count += 1,
            '>' if is_notation && !line[..at].ends_with(['=', '-', '(']) => count -= 1,
            _ => {}
        }
    }
    count
}

/// Whether `next` carries on `line`, though no bracket is open.
pub(super) fn runs_on(line: &str, next: &str) -> bool {
    let awaits_more = (ends_at_an_arrow(line) || line.trim_end().ends_with(','))
        && !next.contains('⇓')
        && !has_turnstile(next);
    awaits_more
        || next.starts_with("by ")
        || next.starts_with("==>")
        || ARROWS.iter().any(|arrow| next.starts_with(arrow))
}

fn ends_at_an_arrow(line: &str) -> bool {
    ARROWS.iter().any(|arrow| line.trim_end().ends_with(arrow))
}

/// `indents` are those of the last judgment and of those that it supports, root first.
pub(super) fn depth(indents: &mut Vec<usize>, indent: usize) -> Result<usize, Problem> {
    let is_dedent = indents.last().is_some_and(|&last| indent < last);
    let is_aligned = !is_dedent || indents.binary_search(&indent).is_ok();
    indents.truncate(indents.partition_point(|&other| other < indent));
    indents.push(indent);
    match indents.len() - 1 {
        _ if !is_aligned => Err(Problem::UnevenIndentation),
        0 if indent > 0 => Err(Problem::PremiseOfNothing),
        depth => Ok(depth),
    }
}
