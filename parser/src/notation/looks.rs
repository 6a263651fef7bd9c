//! What the look of a line says, before it is parsed.

use impcore_proofs::read::has_turnstile;

#[rustfmt::skip]
const RULE_STARTS: &[&str] = &[
    "Apply", "Eval", "Type", "If", "While", "Formal", "Global", "Define", "Empty", "Literal", "Begin",
    "Do", "Search", "Propagate", "Zero", "AtLeast",
];

/// Whether a line is meant as an evaluation or a typing, however wrongly it is written.
pub(super) fn is_judgment(line: &str) -> bool {
    let is_arrow = |arrow: &&str| {
        line.split_once(*arrow).is_some_and(|(left, _)| left.matches(',').count() > 1)
    };
    line.starts_with('⟨')
        || line.starts_with('<') && line.contains(',')
        || line.contains('(')
            && [",ξ,φ", ",xi,phi"].iter().any(|state| line.replace(' ', "").contains(state))
        || ["Γ |", "Gamma |", "E |"].iter().any(|start| line.starts_with(start))
        || line.contains('⇓')
        || has_turnstile(line)
        || ["=>", "⇒"].iter().any(is_arrow)
}

/// `by` in a heading is followed by a person's name, which is seldom made as a rule's is.
pub(super) fn is_rule(name: &str) -> bool {
    let mut rests = RULE_STARTS.iter().filter_map(|start| name.strip_prefix(start));
    !name.contains(' ') && rests.any(|rest| !rest.starts_with(char::is_lowercase))
}

/// Whether a word in brackets after a judgment is likelier a rule's name than an argument.
pub(super) fn may_be_rule(name: &str, is_javascripty: bool) -> bool {
    let starts_as_rule =
        || RULE_STARTS.iter().any(|start| name.to_lowercase().starts_with(&start.to_lowercase()));
    name.len() > 2
        && name.chars().all(|next| next.is_alphanumeric() || "_- ".contains(next))
        && (!is_javascripty || name.starts_with(char::is_uppercase) || starts_as_rule())
}

/// Whether a line begins a `define`, or another form that is no expression.
pub(super) fn is_definition(line: &str) -> bool {
    let Some(head) = line.strip_prefix(['(', '[']).map(str::trim_start) else { return false };
    head.is_empty() || ["def", "val ", "use ", "check-"].iter().any(|word| head.starts_with(word))
}

/// What follows `prints`, if a line begins so.
pub(super) fn printed(line: &str) -> Option<&str> {
    let rest = line.strip_prefix("prints").or(line.strip_prefix("Prints"))?;
    let is_word = rest.is_empty() || rest.starts_with([' ', '\t', ':']);
    is_word.then(|| rest.strip_prefix(':').unwrap_or(rest).trim())
}
