//! Mistakes in a test file's problems. Each would give every student a wrong mark.

use super::model::{Assignment, Problem};
use impcore_ast::impcore::{Def, DefKind, Exp, Test, Usage};
use impcore_ast::{FileId, Name};
use impcore_eval::Limits;
use impcore_messages::{Diagnostic, problems as message, words::most_similar};
use impcore_parser::impcore::shapes;
use impcore_session::{Context, impcore::initial};
use std::collections::{HashMap, HashSet};

pub(crate) fn report_faults(assignment: &Assignment, context: &mut Context) {
    let mut faults = match assignment.is_sealed() {
        true => [assignment.faults.clone(), in_problems(assignment), in_names(assignment)].concat(),
        false => assignment.first_directive.map(message::without_problems).into_iter().collect(),
    };
    faults.extend(without_the_student(assignment));
    faults.sort_by_key(Diagnostic::span);
    faults.into_iter().for_each(|fault| context.report(fault));
}

fn in_problems(assignment: &Assignment) -> Vec<Diagnostic> {
    let mut faults = vec![];
    let mut tests: HashMap<Option<usize>, Vec<_>> = HashMap::new();
    assignment.tests().for_each(|test| tests.entry(test.problem).or_default().push(&test.def));
    faults.extend(tests.get(&None).map(|loose| message::earns_nothing(loose[0].span)));
    let mut columns = HashSet::from(["submission", "total"]);
    for (index, Problem { name, heading, defines, .. }) in assignment.problems.iter().enumerate() {
        if !columns.insert(name) {
            faults.push(message::name_taken(name, *heading));
        }
        let Some(own) = tests.get(&Some(index)) else {
            faults.push(message::no_tests(name, *heading));
            continue;
        };
        let lenient = own.iter().find(|test| matches!(test.kind, DefKind::Test(Test::Error(_))));
        faults.extend(
            lenient
                .filter(|_| defines.is_empty())
                .map(|test| message::passes_when_missing(test.span)),
        );
    }
    faults
}

/// Tests that call the teacher's functions and nothing of a student's would pass an empty file.
fn without_the_student(assignment: &Assignment) -> Vec<Diagnostic> {
    let basis = initial(assignment.dialect, &Limits::default(), FileId::default());
    let globals: HashSet<Name> = assignment.globals().map(|x| x.name).collect();
    let mut groups: HashMap<Option<usize>, Vec<&Def>> = HashMap::new();
    assignment
        .items()
        .into_iter()
        .for_each(|item| groups.entry(item.problem).or_default().push(&item.def));
    let warning = |(problem, defs): (Option<usize>, Vec<&Def>)| {
        let is_test = |def: &&&Def| matches!(def.kind, DefKind::Test(_));
        let test = defs.iter().find(is_test)?.span;
        problem.is_none_or(|index| assignment.problems[index].defines.is_empty()).then_some(())?;
        let run = defs.iter().filter(|def| !matches!(def.kind, DefKind::Define(_)));
        let mut pending: Vec<_> = run.flat_map(|def| def.exps()).flat_map(Exp::mentions).collect();
        let is_shared = |name| !assignment.is_sealed() && !globals.contains(&name);
        if pending.iter().any(|x| x.is_free_variable() && is_shared(x.name.name)) {
            return None;
        }
        let (mut seen, mut reached) = (HashSet::new(), None);
        while let Some(call) = pending.pop() {
            if call.usage != Usage::Call || !seen.insert(call.name.name) {
                continue;
            } else if let Some(function) = assignment.function(call.name.name) {
                reached.get_or_insert(function.name.span);
                pending.extend(function.body.mentions());
            } else {
                basis.environments().functions.get(call.name.name)?;
            }
        }
        Some(message::needs_no_student(test, reached?))
    };
    groups.into_iter().filter_map(warning).collect()
}

fn in_names(assignment: &Assignment) -> Vec<Diagnostic> {
    let mut faults = vec![];
    let functions: HashMap<Name, _> = assignment.functions().map(|f| (f.name, f.span)).collect();
    let globals: HashSet<Name> = assignment.globals().map(|x| x.name).collect();
    let called: HashSet<Name> = assignment.calls().map(|f| f.name).collect();
    for name in &assignment.provides {
        if !functions.contains_key(&name.name) && !globals.contains(&name.name) {
            faults.push(message::nothing_to_provide(&name.name.text(), name.span));
        }
    }
    let wanted = || assignment.problems.iter().flat_map(|problem| &problem.defines);
    for name in wanted() {
        if let Some(&definition) = functions.get(&name.name) {
            faults.push(message::defined_by_the_tests(&name.name.text(), name.span, definition));
        } else if !called.contains(&name.name) {
            faults.push(message::never_called(&name.name.text(), name.span));
        }
    }
    let basis = initial(assignment.dialect, &Limits::default(), FileId::default());
    let forms = shapes(assignment.dialect).filter(|shape| !shape.is_definition);
    let known: HashSet<Name> = (forms.map(|shape| shape.keyword).chain(["globals"]).map(Name::new))
        .chain(basis.environments().functions.iter().map(|(name, _)| name))
        .chain(wanted().map(|name| name.name).chain(functions.into_keys()).chain(called))
        .collect();
    for ban in assignment.problems.iter().flat_map(|problem| &problem.forbids) {
        if !known.contains(&ban.name) {
            let similar = most_similar(&ban.name.text(), known.iter());
            faults.push(message::unknown_ban(&ban.name.text(), ban.span, similar));
        }
    }
    faults
}
