use super::Language;
use crate::repl::Terminal;
use serde_json::json;

const OMEGA: &str = "(λa. a a) (λb. b b)";

#[test]
fn a_file_has_an_entry_a_line_unless_one_goes_on() {
    let source = "; A comment.\n⟨a := 1;\nb := 2, {}⟩\n\n⟨if true\nthen a := 3\n; Another.\nelse skip, {}⟩ ⇓\n?\n⟨skip, {}⟩\n    ⇓ ?";
    let answers = Language::of_library("while-steps").answers(source);
    assert_eq!(
        answers,
        [
            "⟨skip, {a ↦ 1, b ↦ 2}⟩",
            "⟨if true then a := 3 else skip, {}⟩ ⇓ {a ↦ 3}",
            "⟨skip, {}⟩ ⇓ {}"
        ]
    );
    let outcome = Language::of_library("lambda").run("a\nb )\n(λx. x) c");
    assert_eq!((&*outcome.stdout, outcome.codes()), ("a\nc\n", vec!["E702"]));
}

#[test]
fn the_prompt_answers_each_entry() {
    let language = Language::of_library("lambda");
    let mut terminal = Terminal::open(&language.0, "--rules a.rules");
    assert!(terminal.enter("(λx. x x) apple").contains("apple apple"));
    assert_eq!(terminal.leave(), Some(0));
}

#[test]
fn coming_back_to_a_state_is_an_error_unless_there_is_a_limit() {
    let language = Language::of_library("lambda");
    for command in ["run", "step"] {
        assert_eq!(language.command(&[command], OMEGA).codes(), ["E715"]);
    }
    let limited = language.command(&["step", "--limit", "5", "--max-steps", "0"], OMEGA);
    assert!(limited.stdout.contains("  4  ") && limited.status == Some(0), "{limited:?}");
}

#[test]
fn a_term_that_ends_as_no_value_is_stuck() {
    let language = Language::of_library("references");
    for (term, codes) in
        [("succ true", vec!["W029"]), ("!0 | {}", vec!["W029"]), ("!(ref 0) | {}", vec![])]
    {
        let outcome = language.run(term);
        assert_eq!((outcome.status, outcome.codes()), (Some(0), codes), "{term}");
    }
}

#[test]
fn any_judgment_with_like_sides_steps() {
    for (judgment, rule, term, last) in [
        ("<n, n> -> <n, n>", "<s n1, n2> -> <n1, s n2>", "<s z, z>", "<z, s z>"),
        ("n steps to n", "s n steps to n", "s (s z)", "z"),
        ("[n; n] ↠ [n; n]", "[n1; s n2] ↠ [n1; n2]", "[z; s z]", "[z; z]"),
    ] {
        let language = Language::new(&format!("n ::= z | s n\njudgment {judgment}\n\n---\n{rule}"));
        assert_eq!(language.answer(term), last);
    }
}

#[test]
fn all_gives_every_answer_up_to_its_limit() {
    let (language, question) = (Language::of_library("naturals"), "? plus ? is s(s(z))");
    assert_eq!(language.command(&["--all"], question).success().lines().count(), 3);
    let some = language.command(&["--all", "--limit", "2"], question);
    assert_eq!((some.stdout.lines().count(), some.codes()), (2, vec!["W030"]));
    let trees = language.command(&["derive", "--all", "--format", "json"], question).json();
    assert_eq!(trees.as_array().unwrap().len(), 3);
    let outlines =
        language.command(&["derive", "--all", "--format", "outline"], question).success();
    language.command(&["verify"], &outlines).success();
    assert_eq!(language.0.run(&["--all", "-e", "1"]).status, Some(2));
}

#[test]
fn the_graph_has_every_reduction_and_names_the_normal_forms() {
    let (language, term) = (Language::of_library("lambda"), format!("(λx. y) ({OMEGA})"));
    let draw = |format| language.command(&["step", "--all", "--format", format], &term);
    let graph = draw("json").json();
    assert_eq!(
        graph["states"][1],
        json!({ "id": 1, "program": "y", "normal": true, "stuck": false })
    );
    let step = |to| json!({ "from": 0, "to": to, "rules": ["Beta"] });
    assert_eq!((&graph["steps"], &graph["complete"]), (&json!([step(1), step(0)]), &json!(true)));
    assert!(draw("dot").success().contains("n0 -> n0"));
    roxmltree::Document::parse(&draw("svg").success()).unwrap();
    assert_eq!(language.command(&["--all"], &term).success(), "y\n");
    let growing = language.command(&["step", "--all", "--limit", "4"], "(λa. a a a) (λb. b b b)");
    assert!(growing.codes() == ["W030"] && growing.stdout.contains("no normal form among these"));
}
