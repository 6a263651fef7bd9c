//! Mistakes in a test file's problems. Each would give every student a wrong mark.

use super::model::{Assignment, Problem};
use impcore_ast::impcore::{DefKind, Test};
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
