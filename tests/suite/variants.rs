//! The labs' variants of JavaScripty, and what the later labs add.

use crate::files_below;
use impcore_ast::{Dialect, Extension, FileId, Language};
use impcore_eval::Limits;
use impcore_eval::javascripty::{Interpreter, Stepper};
use impcore_tests::generate::{JavaScripty, seeds};
use impcore_tests::{Folder, Outcome};

fn run(words: &[&str], text: &str) -> Outcome {
    Folder::with(&[("a.js", text)]).run(&[words, &["a.js"]].concat())
}

#[test]
fn big_and_small_steps_agree_under_each_variant() {
    use Extension::{NoShortCircuit, RightToLeft, Stuck};
    for variants in
        [&[RightToLeft][..], &[NoShortCircuit], &[Stuck], &[RightToLeft, NoShortCircuit, Stuck]]
    {
        let dialect = variants.iter().copied().fold(Language::JavaScripty.into(), Dialect::with);
        for text in seeds(150).map(JavaScripty::faulty) {
            let (program, mut outputs) = (
                impcore_parser::javascripty::parse(&text, FileId::default()).0,
                [String::new(), String::new()],
            );
            let value =
                Interpreter::new(Limits::default()).under(dialect).run(&program, &mut outputs[0]);
            let mut stepper = Stepper::new(program.to_exp(), &Limits::default()).under(dialect);
            while let Ok(Some(_)) = stepper.step(&mut outputs[1]) {}
            let last = stepper.term();
            assert_eq!(outputs[0], outputs[1], "{dialect}\n{text}");
            match value.map(|value| value.to_exp(last.span)) {
                Ok(value) if value.kind.children().next().is_none() => {
                    assert!(value == *last, "{dialect}\n{text}")
                }
                outcome => assert_eq!(outcome.is_ok(), last.is_value(), "{dialect}\n{text}"),
            }
            assert!(!dialect.has(Stuck) || !last.to_string().contains("typeerror"), "{text}");
        }
    }
}

#[test]
fn a_big_step_derivation_verifies_under_its_variant() {
    let folder = Folder::default();
    for seed in seeds(24) {
        let variant =
            ["dynamic-scope", "no-short-circuit", "right-to-left", "dynamic-scope,right-to-left"]
                [seed as usize % 4];
        let derived = folder.run(&[
            "derive",
            "--lang",
            "javascripty",
            "--ext",
            variant,
            "--format",
            "outline",
            "-e",
            &JavaScripty::converting(seed),
        ]);
        if derived.status == Some(0) {
            folder.pipe(&derived.stdout, &["verify", "-"]).success();
        }
    }
    let dynamic = run(
        &["derive", "--ext", "dynamic-scope", "--format", "outline"],
        "const f = y => x; (x => f(0))(1)",
    )
    .success();
    folder.pipe(&dynamic, &["verify", "-"]).success();
    assert_eq!(folder.pipe(&dynamic, &["verify", "--lang", "javascripty", "-"]).status, Some(1));
}

#[test]
fn each_example_tells_its_variant_from_the_notes() {
    let paths = files_below("examples/variants", &["jsy"]);
    assert_eq!(
        paths.len(),
        Extension::ALL.iter().filter(|&&own| Language::JavaScripty.allows(own)).count()
    );
    for path in paths {
        let text = std::fs::read_to_string(&path).unwrap();
        let words = if path.ends_with("stuck.jsy") { &["step"][..] } else { &[] };
        assert_ne!(run(words, &text).stdout, run(words, text.split_once('\n').unwrap().1).stdout);
    }
}

#[test]
fn compare_finds_a_program_for_each_variant_and_its_commands_show_it() {
    let folder = Folder::default();
    for variant in Extension::ALL.iter().filter(|&&own| Language::JavaScripty.allows(own)) {
        let verdict = folder
            .run(&[
                "compare",
                "--format",
                "json",
                "javascripty",
                &format!("javascripty+{}", variant.name()),
            ])
            .json();
        let found = &verdict["counterexample"];
        let [one, other] =
            [0, 1].map(|side| folder.shell(found["commands"][side].as_str().unwrap()));
        assert!(found["program"].as_str().unwrap().len() < 70, "{verdict}");
        assert_ne!((&one.stdout, &one.stderr), (&other.stdout, &other.stderr), "{verdict}");
        assert!(
            *variant != Extension::DynamicScope || [one.status, other.status] == [Some(0); 2],
            "{verdict}"
        );
    }
    folder.run(&["compare", "--trials", "300", "javascripty", "javascripty"]).success();
}

#[test]
fn a_feature_of_the_later_labs_is_named_once() {
    for (text, name) in [
        ("{ a: 1, f: (x: number) => x }.f(1)", "object"),
        ("const o = { a: 1 }", "object"),
        ("const f = x => { a: x }", "object"),
        ("(p: { a: number; b: bool }) => 1", "type of an object"),
        ("function f(): { a: number } { return 1 }", "type of an object"),
        ("(f: () => { a: number }) => 1", "type of an object"),
        ("(p: {}) => 1", "type of an object"),
        ("(x: name number) => x", "mode `name`"),
        ("(x: const number) => x", "mode `const`"),
        ("(f: ref (x: number) => number) => f", "mode `ref`"),
        ("function f(var x: number) { return x }", "mode `var`"),
        ("(const x: number) => x", "mode `const`"),
        ("const a = 1\nref x = a", "mode `ref`"),
        ("name x = console.log(1)", "mode `name`"),
        ("var x = 1", "`var`"),
        ("null", "`null`"),
        ("(x: Null) => 1", "`null`"),
        ("const n = <number>1", "cast"),
        ("1 as number", "cast"),
        ("const x: number = 1", "a type on a `const`"),
        ("interface A\n{ a: number }\n1", "`interface`"),
        ("interface T { a: number; next: T }\nconst f = (t: T) => 1", "`interface`"),
        ("/^a*$/.test('aa')", "regular expression"),
    ] {
        let outcome = run(&["--error-format", "short"], text);
        assert!(
            outcome.codes() == ["E504"] && outcome.stderr.contains(name),
            "{text}\n{}",
            outcome.stderr
        );
    }
    assert_eq!(run(&[], "const name = 1, ref = 2").codes(), ["E504"]);
    assert_eq!(
        run(&[], "const name = 1\nconst ref = false ? 0 : name\nref\nname").success(),
        "1\n"
    );
}

#[test]
fn what_node_refuses_is_refused() {
    for text in ["1_e5", "1e_5", "0b_1", "0x_1", "1_.5", "const f = x\n=> x", "(x, y) /*\n*/ => x"]
    {
        assert_eq!(run(&[], text).codes().len(), 1, "{text}");
    }
    assert_eq!(
        run(&[], "1_0e1_0 + 0xa_b + ((f: (x: number)\n=> number) => f(1))((x: number) =>\nx)")
            .success(),
        "100000000172\n"
    );
}

#[test]
fn a_declaration_may_stand_in_round_brackets() {
    assert_eq!(
        run(&[], "console.log(const a = 1\nconst b = 2; a + b); (const a = 2; a) * 3").success(),
        "3\n6\n"
    );
}

#[test]
fn check_warns_of_an_outer_name_before_its_inner_declaration() {
    for (text, count) in [
        ("const x = 1; { console.log(x); const x = 2 }", 1),
        ("const x = 1; const f = () => { const x = x + 1; return x }", 1),
        ("const g = 1; { const f = () => g; function g() { return 1 } }", 1),
        ("const x = 1; console.log(x); { const x = 2; x }", 0),
        ("const x = 1; { console.log(x); { const x = 2 } }", 0),
        ("{ const f = x => x; const x = f(1) }", 0),
    ] {
        assert_eq!(run(&["check"], text).codes(), vec!["W021"; count], "{text}");
    }
}

#[test]
fn a_brief_state_cuts_long_values_short() {
    let text = format!("'{}' + (x => {}x)(1)", "a".repeat(1000), "x + ".repeat(200));
    let (brief, _) = impcore_parser::javascripty::parse(&text, FileId::default())
        .0
        .to_exp()
        .print_state(None, true);
    assert_eq!(brief, format!("\"{}\"… /* length 1000 */ + (x => {{ … }})(1)", "a".repeat(30)));
}
