//! What the menus, the tabs and the highlighting need to know of the work in hand.

use crate::desk::Desk;
use crate::request::{GOAL, PROOF, SOURCE};
use impcore_ast::{Dialect, Extension, Language};
use impcore_eval::impcore::amendments::Amendments;
use impcore_session::rulebook::Rulebook;
use impcore_session::{Choice, Exit, Preference, Recording, keywords, verify::dialect_of};
use serde_json::{Value, json};

/// Whatever is wrong is left for a check to report.
pub(crate) fn describe(desk: &mut Desk) -> Value {
    desk.context.switch_to(Recording::new(0));
    let is_in_force = desk.adopt_rules().is_ok();
    let menu = Dialect::from(desk.chosen());
    let program = desk.program().map_or(menu, |(_, choice)| choice.dialect);
    let (dialect, own) = (current_dialect(desk).unwrap_or(menu), first_line(desk));
    let views = match desk.context.rulebook.as_deref() {
        _ if !is_in_force => None,
        Some(Rulebook::Grammar(_)) => Some(&["tree", "rules"][..]),
        Some(Rulebook::Language(own)) if own.has_steps() => {
            Some(&["output", "derivation", "steps", "tree", "verdict", "rules"][..])
        }
        Some(Rulebook::Language(_)) => {
            Some(&["output", "derivation", "tree", "verdict", "rules"][..])
        }
        None if program.language == Language::JavaScripty => Some(
            &["output", "calls", "derivation", "steps", "type", "tree", "verdict", "rules"][..],
        ),
        None | Some(Rulebook::Changes(_)) => {
            Some(&["output", "calls", "derivation", "tree", "verdict", "rules"][..])
        }
    };
    let is_own =
        desk.context.rulebook.as_deref().is_some_and(|rulebook| rulebook.grammar().is_some());
    let added = desk.context.changes().into_iter().flat_map(|changes| changes.forms());
    let keywords = keywords(program)
        .into_iter()
        .map(String::from)
        .chain(added.map(|form| form.keyword.to_string()));
    let names = |dialect: Dialect| dialect.extensions().map(Extension::name).collect::<Vec<_>>();
    let offer = |&language: &Language| {
        let extensions = Extension::ALL.iter().filter(|&&extension| language.allows(extension));
        (language.name().into(), extensions.map(|extension| extension.name()).collect())
    };
    json!({
        "languages": Language::ALL.iter().map(offer).collect::<serde_json::Map<_, _>>(),
        "program": if is_own { None } else { Some(program.language.name()) },
        "keywords": keywords.collect::<Vec<_>>(),
        "views": views,
        "language": dialect.language.name(),
        "extensions": names(dialect),
        "firstLine": own.map(|own| json!({ "namesLanguage": own.is_explicit, "extensions": names(own.dialect) })),
    })
}

/// That of the document in the editor.
pub(crate) fn current_dialect(desk: &mut Desk) -> Result<Dialect, Exit> {
    match deciding_key(desk) {
        SOURCE => Ok(desk.program()?.1.dialect),
        key => {
            let file = desk.open(key)?;
            dialect_of(file, &desk.preference_for_proof(file), &mut desk.context)
        }
    }
}

fn first_line(desk: &mut Desk) -> Option<Choice> {
    let file = desk.open(deciding_key(desk)).ok().filter(|_| desk.context.rulebook.is_none())?;
    Choice::work_out(&[file], &Preference::default(), &desk.context).ok()
}

/// The document whose first line may choose the language of the one in the editor.
fn deciding_key(desk: &Desk) -> &'static str {
    match &*desk.request.current {
        PROOF | GOAL if !desk.request.is_blank(GOAL) => GOAL,
        PROOF | GOAL => PROOF,
        _ => SOURCE,
    }
}
