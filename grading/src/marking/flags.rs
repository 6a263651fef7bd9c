//! Where a submission and tests that are not sealed touch one another, so that a mark may not be earned.

use crate::assignment::Assignment;
use impcore_ast::impcore::{DefKind, Exp, Usage, UserFunction};
use impcore_ast::{Ident, Name, SourceMap};
use impcore_messages::{Diagnostic, MOST_DIAGNOSTICS, grading as message};
use impcore_session::impcore::ImpcoreSession;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// `functions` are the student's. None of the teacher's forms has run yet.
pub(super) fn shared(
    assignment: &Assignment,
    functions: &[Rc<UserFunction>],
    session: &ImpcoreSession,
    sources: &SourceMap,
) -> Vec<Diagnostic> {
    let mut flags = borrowed_functions(assignment, functions);
    flags.extend(shared_globals(assignment, functions, session));
    flags.extend(tests_itself(assignment, functions));
    flags.truncate(MOST_DIAGNOSTICS);
    flags.iter_mut().for_each(|flag| flag.labels.retain(|label| !sources.is_withheld(label.span)));
    flags
}

fn borrowed_functions(assignment: &Assignment, functions: &[Rc<UserFunction>]) -> Vec<Diagnostic> {
    let mut seen = HashSet::new();
    let mentions = functions.iter().flat_map(|function| function.body.mentions());
    let calls =
        mentions.filter(|mention| mention.usage == Usage::Call && seen.insert(mention.name.name));
    let flag = |call: Ident| {
        Some(message::calls_the_teachers(call, assignment.function(call.name)?.name.span))
    };
    calls.filter_map(|call| flag(call.name)).collect()
}

fn shared_globals(
    assignment: &Assignment,
    functions: &[Rc<UserFunction>],
    session: &ImpcoreSession,
) -> Vec<Diagnostic> {
    let mut students: HashMap<Name, Ident> = HashMap::new();
    for x in functions.iter().flat_map(|function| free_variables(&function.body, Some(function))) {
        students.entry(x.name).or_insert(x);
    }
    let defined: HashSet<Name> = assignment.globals().map(|x| x.name).collect();
    let globals = &session.interpreter.environments().globals;
    let used = assignment.items().into_iter().flat_map(|item| {
        let within =
            if let DefKind::Define(function) = &item.def.kind { Some(&**function) } else { None };
        item.def.exps().into_iter().flat_map(move |exp| free_variables(exp, within))
    });
    // A variable that only the tests use afterwards is shared too, unless they define it anew.
    let is_shared = |x: &Ident| match students.contains_key(&x.name) {
        true => defined.contains(&x.name) || globals.get(x.name).is_some(),
        false => !defined.contains(&x.name) && globals.get(x.name).is_some() && !x.name.is("it"),
    };
    let mut seen = HashSet::new();
    let shared = assignment.globals().chain(used).filter(|x| is_shared(x) && seen.insert(x.name));
    shared.map(|x| message::shared_global(x, students.get(&x.name).map(|own| own.span))).collect()
}

/// As when the tests load the teacher's solution, and so would pass whatever the student wrote.
fn tests_itself(assignment: &Assignment, functions: &[Rc<UserFunction>]) -> Option<Diagnostic> {
    let students: HashMap<_, Ident> =
        functions.iter().map(|f| (f.name.name.text(), f.name)).collect();
    let mut displaced = None;
    for call in assignment.calls() {
        let Some(&own) = students.get(&call.name.text()) else { continue };
        displaced.get_or_insert((own, assignment.function(call.name)?.name.span));
    }
    displaced.map(|(own, teachers)| message::tests_itself(own, teachers))
}

fn free_variables<'a>(
    exp: &'a Exp,
    within: Option<&'a UserFunction>,
) -> impl Iterator<Item = Ident> {
    let is_local =
        move |x: &Ident| within.is_some_and(|f| f.formals.contains(x) || f.locals.contains(x));
    let variables = exp.mentions().filter(|mention| mention.is_free_variable());
    variables.map(|mention| mention.name).filter(move |x| !is_local(x))
}
