//! Looks for a program that tells two dialects of Impcore apart.

use super::difference::{add, refuted};
use crate::Context;
use crate::claims::Verdict;
use crate::claims::side::Side;
use crate::claims::witness::Witness;
use impcore_ast::{Extension, FileId, Language, Span};
use impcore_messages::claims as message;
use impcore_rulebook::small::{Effort, Plan, Scene, State, Trial, Vocabulary, search};
use impcore_rulebook::trial::{Ending, Results, agree};

pub(super) fn verdict(
    sides: [&Side; 2],
    names: [&str; 2],
    plan: Plan,
    context: &mut Context,
) -> Verdict {
    let dialects = sides.map(|side| side.session.dialect);
    let changes: Vec<_> = sides.iter().filter_map(|side| side.changes.as_deref()).collect();
    let vocabulary = Vocabulary::new(dialects, &changes);
    // Then overflow is the very thing in which they differ.
    let has_one_wrap = dialects[0].has(Extension::Wrap) != dialects[1].has(Extension::Wrap);
    sides.iter().for_each(|side| side.runner.overflow_goes_wrong.set(has_one_wrap));
    let make = |picks: &mut _| vocabulary.scene(picks);
    let searched =
        search(plan, vec![], make, |scene, effort| run(sides, scene, FileId::default(), effort));
    let Some((mut scene, results)) = searched.failure else {
        return Verdict::tested(&searched, None);
    };
    let mut programs = witness(sides, &scene).programs(&results, &mut Effort::ample());
    // A difference that a run shows is better than one in the environments alone.
    if programs.is_none() {
        let shows = |scene: &Scene, effort: &mut Effort| {
            let Trial::Fails(results) = run(sides, scene, FileId::default(), effort) else {
                return Trial::Holds;
            };
            witness(sides, scene).programs(&results, effort).map_or(Trial::Holds, Trial::Fails)
        };
        if let Some((plainer, shown)) = search(plan, vec![], make, shows).failure {
            (scene, programs) = (plainer, Some(shown));
        }
    }
    let witness = witness(sides, &scene);
    let text = programs
        .as_ref()
        .map_or_else(|| scene.functions.clone() + &scene.subject, |programs| programs[0].clone());
    // It is run once more from a source, so that an error has somewhere to point.
    let (file, effort) = (add(&text, context), &mut Effort::ample());
    let (state, results) = match (&programs, run(sides, &scene, file, effort)) {
        (Some(programs), _) => (State::default(), witness.run(programs, file, effort).0),
        (None, Trial::Fails(again)) => (scene.state.clone(), again),
        (None, Trial::Holds | Trial::Void | Trial::CutShort) => (scene.state.clone(), results),
    };
    let errors = [0, 1]
        .map(|side| sides[side].error(&results[side], Span::new(file, 0, text.len()), context));
    let behaviours = message::behaviours(&results, errors, programs.is_none());
    refuted(names, (file, text), state, behaviours, witness.commands(programs.as_ref(), &results))
}

fn run(sides: [&Side; 2], scene: &Scene, file: FileId, effort: &mut Effort) -> Trial<[Results; 2]> {
    let text = scene.functions.clone() + &scene.subject;
    let mut results =
        sides.map(|side| side.run_text(&text, file, &scene.state, scene.is_expression, effort));
    // Kamin's ξ holds functions too.
    let has_kamin = sides.iter().any(|side| side.session.dialect.language == Language::Kamin);
    agree(&mut results, if has_kamin { Ending::looks_like } else { Ending::eq }).map(|_| results)
}

fn witness<'a>(sides: [&'a Side; 2], scene: &'a Scene) -> Witness<'a> {
    let Scene { state, functions, subject, is_expression } = scene;
    Witness { sides, state, functions, subjects: [subject; 2], is_expression: *is_expression }
}
