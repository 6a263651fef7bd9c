//! The theorems of the notes, over generated programs.

use impcore_ast::FileId;
use impcore_ast::javascripty::{Exp, Program, Statement, Type};
use impcore_eval::Limits;
use impcore_eval::javascripty::{Interpreter, Stepper};
use impcore_tests::generate::{JavaScripty, seeds};
use impcore_tests::{Folder, Outcome};
use std::{collections::BTreeSet, rc::Rc};

#[track_caller]
fn parse(text: &str) -> Program {
    let (program, errors) = impcore_parser::javascripty::parse(text, FileId::default());
    assert!(errors.is_empty(), "{text}\n{errors:?}");
    program
}

fn as_program(exp: &Rc<Exp>) -> Program {
    Program {
        statements: vec![Statement::Exp(exp.clone())],
        span: exp.span,
        has_annotations: false,
    }
}

/// The output, and the value as it prints unless the program went wrong.
fn big_step(program: &Program) -> (String, Option<String>) {
    let mut output = String::new();
    let value = Interpreter::new(Limits::default()).run(program, &mut output);
    (output, value.ok().map(|value| value.to_output()))
}

/// The same by small steps. `visit` sees each new term, and `rules` gets those that were used.
fn small_steps(
    program: &Program,
    rules: &mut BTreeSet<&str>,
    mut visit: impl FnMut(&Rc<Exp>),
) -> (String, Option<String>) {
    let (mut stepper, mut output) =
        (Stepper::new(program.to_exp(), &Limits::default()), String::new());
    while let Ok(Some(step)) = stepper.step(&mut output) {
        rules.extend(step.reductions.iter().map(|reduction| reduction.rule.name));
        visit(stepper.term());
    }
    (output, stepper.term().is_value().then(|| big_step(&as_program(stepper.term())).1.unwrap()))
}

#[test]
fn big_and_small_steps_agree_and_each_step_parses_back() {
    let mut used = BTreeSet::new();
    for text in
        seeds(300).flat_map(|seed| [JavaScripty::converting(seed), JavaScripty::faulty(seed)])
    {
        let program = parse(&text);
        let stepped = small_steps(&program, &mut used, |term| {
            let printed = term.to_string();
            assert!(parse(&printed).to_exp() == *term, "{text}\n{printed}");
        });
        assert_eq!(stepped, big_step(&program), "{text}");
    }
    let all = Interpreter::rules().into_iter().filter(|rule| rule.conclusion.contains("⟶ "));
    assert_eq!(used, all.map(|rule| rule.name).collect());
}

#[test]
fn a_well_typed_program_keeps_its_type_and_is_never_stuck() {
    for text in seeds(200).map(JavaScripty::typed) {
        let type_of = |program: &Program| -> Type {
            let (type_, errors) = Interpreter::new(Limits::default()).check(program);
            assert!(errors.is_empty(), "{text}\n{}\n{errors:?}", program.to_exp());
            type_
        };
        let program = parse(&text);
        let type_ = type_of(&program);
        let stepped = small_steps(&program, &mut BTreeSet::new(), |term| {
            assert!(
                type_of(&as_program(term)) == type_ && parse(&term.to_string()).to_exp() == *term,
                "{text}\n{term}"
            );
        });
        assert!(stepped.1.is_some() && stepped == big_step(&program), "{text}");
    }
}

#[test]
fn a_trace_can_be_cut_and_says_why_it_ends() {
    let step = |arguments: &[&str]| {
        Folder::default().run(&[&["step", "--format", "json"], arguments].concat())
    };
    let middle = step(&["--from", "1", "--limit", "1", "-e", "console.log(1 + 1), 3"]).json();
    assert_eq!(
        middle,
        serde_json::json!([{ "step": 1, "program": "console.log(2), 3", "redex": { "start": 0, "end": 14 }, "rules": ["SearchBinary1", "DoPrint"], "output": "2\n" }])
    );
    assert_eq!(step(&["-e", "1 + 1 + x"]).codes(), ["E201"]);
    let wrong = step(&["-e", "-(1(2))"]);
    assert_eq!(
        (wrong.codes(), &wrong.json()[2]["program"]),
        (vec!["E210"], &serde_json::json!("typeerror"))
    );
}

#[test]
#[ignore = "needs Node"]
fn node_prints_the_same() {
    let programs: Vec<String> = seeds(2000)
        .map(|seed| {
            format!("{{ console.log('seed {seed}');\n{} }}\n", JavaScripty::converting(seed))
        })
        .collect();
    let folder = Folder::with(&[("all.jsy", &programs.concat())]);
    let theirs = Outcome::of(&mut folder.command("node"), programs.concat().as_bytes()).success();
    let ours = folder.run(&["-qq", "all.jsy"]).success();
    for ((ours, theirs), program) in
        ours.split("seed ").zip(theirs.split("seed ")).skip(1).zip(&programs)
    {
        assert_eq!(ours, theirs, "{program}");
    }
    assert_eq!(ours.len(), theirs.len());
}

#[test]
fn a_later_source_is_type_checked_if_it_uses_a_typed_constant() {
    let folder = Folder::with(&[("t.jsy", "const t = (a: number) => a + 1")]);
    assert_eq!(folder.run(&["t.jsy", "-e", "t(true)"]).codes(), ["E506"]);
    assert_eq!(folder.run(&["t.jsy", "-e", "const u = t", "-e", "u('a')"]).codes(), ["E506"]);
    assert_eq!(
        folder.run(&["t.jsy", "-e", "t(1)", "-e", "(t => t + 1)(true)"]).success(),
        "2\n2\n"
    );
    assert_eq!(
        folder.run(&["t.jsy", "-e", "const t = a => a", "-e", "t(true)"]).success(),
        "true\n"
    );
}
