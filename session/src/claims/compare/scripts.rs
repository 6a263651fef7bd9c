//! Looks for a program that tells two variants of JavaScripty apart.

use super::difference::{add, refuted};
use crate::Context;
use crate::claims::Verdict;
use crate::claims::side::{command, dialect_words};
use impcore_ast::javascripty::Program;
use impcore_ast::{Dialect, Extension, FileId};
use impcore_eval::Limits;
use impcore_eval::javascripty::{Interpreter, Problem};
use impcore_messages::claims::{ScriptEnding as Ending, script_behaviours};
use impcore_parser::javascripty::parse;
use impcore_rulebook::small::{Effort, Plan, State, Trial, script, search};

type Runs = [(String, Ending); 2];

pub(super) fn verdict(
    dialects: [Dialect; 2],
    names: [&str; 2],
    limits: &Limits,
    plan: Plan,
    context: &mut Context,
) -> Verdict {
    let differ = |text: &String, effort: &mut Effort, is_wanted: fn(&Runs) -> bool| {
        effort.spend(text.len());
        let program = parse(text, FileId::default()).0;
        match dialects.map(|dialect| run(&program, dialect, limits)) {
            [Some(one), Some(other)] if one == other => Trial::Holds,
            [Some(one), Some(other)] => {
                Some([one, other]).filter(is_wanted).map_or(Trial::Void, Trial::Fails)
            }
            _ => Trial::CutShort,
        }
    };
    let searched = search(plan, vec![], script, |text, effort| differ(text, effort, |_| true));
    let Some(mut found) = searched.failure else { return Verdict::tested(&searched, None) };
    // A program that runs to its end both ways shows more than one that goes wrong.
    let both_end: fn(&Runs) -> bool =
        |runs| runs.iter().all(|(_, ending)| matches!(ending, Ending::Value(_)));
    let changes_results =
        [Extension::DynamicScope, Extension::RightToLeft, Extension::NoShortCircuit]
            .iter()
            .any(|&variant| dialects[0].has(variant) != dialects[1].has(variant));
    if changes_results && !both_end(&found.1) {
        found = search(plan, vec![], script, |text, effort| differ(text, effort, both_end))
            .failure
            .unwrap_or(found);
    }
    let text = parse(&found.0, FileId::default()).0.to_exp().to_string();
    let commands = dialects.map(|dialect| {
        command(dialect_words(dialect).iter().map(String::as_str).chain(["-e", &text]))
    });
    refuted(
        names,
        (add(&text, context), text),
        State::default(),
        script_behaviours(&found.1),
        commands.into(),
    )
}

/// What it prints, and how it ends. `None` at a limit.
fn run(program: &Program, dialect: Dialect, limits: &Limits) -> Option<(String, Ending)> {
    let (mut interpreter, mut output) =
        (Interpreter::new(limits.clone()).under(dialect), String::new());
    if program.has_annotations
        && !dialect.has(Extension::Untyped)
        && !interpreter.check(program).1.is_empty()
    {
        return Some((output, Ending::IllTyped));
    }
    let ending = match interpreter.run(program, &mut output) {
        Ok(value) => Ending::Value(value.to_string()),
        Err(error) if matches!(error.problem, Problem::Stopped(_)) => return None,
        Err(error) if error.problem.is_type_error() && !dialect.has(Extension::Stuck) => {
            Ending::TypeError
        }
        Err(_) => Ending::Stuck,
    };
    Some((output, ending))
}
