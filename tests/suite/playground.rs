//! What the playground's page is told. The page itself is tried in a browser, by `web/tests`.

use crate::files_below;
use impcore_tests::{Folder, root};
use serde_json::{Value, json};
use std::{cell::RefCell, fs, rc::Rc};

struct Reply {
    events: Vec<Value>,
    answer: Value,
}

/// `settings` replaces fields of the request.
fn ask_with(action: Value, documents: &[(&str, &str)], settings: Value) -> Reply {
    let document = |&(key, text): &(&str, &str)| (key.into(), json!({ "name": key, "text": text }));
    let mut request = json!({
        "action": action, "language": "impcore", "extensions": [], "current": "source",
        "documents": documents.iter().map(document).collect::<serde_json::Map<_, _>>(),
        "columns": 200, "echo": true, "seed": 1, "mostSteps": 1_000_000, "mostDepth": 1_000,
    });
    settings.as_object().unwrap().iter().for_each(|(field, value)| request[field] = value.clone());
    let sent = Rc::new(RefCell::new(vec![]));
    let kept = sent.clone();
    impcore_web::answer(request.to_string().as_bytes(), move |event| kept.borrow_mut().push(event))
        .unwrap();
    let mut events = sent.take();
    Reply { answer: events.pop().unwrap()["answer"].take(), events }
}

fn ask(kind: &str, documents: &[(&str, &str)]) -> Reply {
    let has_rules = documents.iter().any(|(key, _)| *key == "rules");
    ask_with(
        json!({ "kind": kind }),
        documents,
        if has_rules { json!({ "language": "rules" }) } else { json!({}) },
    )
}

impl Reply {
    fn each(&self, kind: &str) -> Vec<&Value> {
        self.events.iter().filter_map(|event| event.get(kind)).collect()
    }

    fn codes(&self) -> Vec<&str> {
        self.each("problem").iter().map(|problem| problem["code"].as_str().unwrap()).collect()
    }

    fn output(&self) -> String {
        self.each("output").iter().map(|text| text.as_str().unwrap()).collect()
    }

    /// The texts of the drawing that have this class, each with its node's line and standing, in the order of the lines.
    fn drawn(&self, class: &str) -> Vec<String> {
        let svg =
            roxmltree::Document::parse(self.answer["drawing"]["svg"].as_str().unwrap()).unwrap();
        let texts = svg.descendants().filter(|node| node.attribute("class") == Some(class));
        let mut found: Vec<_> = texts
            .map(|text| {
                let [line, standing] = ["data-line", "class"]
                    .map(|name| text.parent().unwrap().attribute(name).unwrap_or(""));
                format!("{line} {standing} {}", text.text().unwrap()).trim().to_string()
            })
            .collect();
        found.sort();
        found
    }
}

#[test]
fn a_proof_in_ascii_is_drawn_in_the_books_symbols_with_each_node_marked() {
    let proof = "given rho(x) = 99, y notin dom rho
<(begin (set x 3) (<= x 1)), xi, phi, rho> => <0, xi, phi, rho1> by Begin
  <(set x 3), xi, phi, rho> => <3, xi, phi, rho{x -> 3}> by GlobalAssign
    x in dom rho
    <3,xi,phi,rho>=><3,xi,phi,rho> (Literal)
  <(<= x 1), \\xi, \\phi, \\rho_1> => <0, xi, phi, rho1> by ?
where rho1 = rho{x -> 3}";
    let reply = ask("verdict", &[("proof", proof)]);
    assert_eq!(
        reply.drawn("rule"),
        ["2 right Begin ✓", "3 wrong GlobalAssign ✗", "5 right Literal ✓", "6 hole ?"]
    );
    assert_eq!(
        reply.drawn("judgment"),
        [
            "2 right ⟨(begin (set x 3) (<= x 1)), ξ, φ, ρ⟩ ⇓ ⟨0, ξ, φ, ρ₁⟩",
            "3 wrong ⟨(set x 3), ξ, φ, ρ⟩ ⇓ ⟨3, ξ, φ, ρ{x ↦ 3}⟩",
            "5 right ⟨3, ξ, φ, ρ⟩ ⇓ ⟨3, ξ, φ, ρ⟩",
            "6 hole ⟨(<= x 1), ξ, φ, ρ₁⟩ ⇓ ⟨0, ξ, φ, ρ₁⟩",
            "y ∉ dom ρ",
            "ρ(x) = 99",
            "ρ₁ = ρ{x ↦ 3}",
        ]
    );
    assert_eq!(reply.drawn("condition"), ["x ∈ dom ρ"]);
    assert_eq!(
        reply.answer["counts"],
        json!({ "right": 2, "wrong": 1, "hole": 1, "unchecked": 0 })
    );
    assert!(
        !reply.answer["drawing"]["latex"].as_str().unwrap().contains("U+"),
        "the marks are left out"
    );
}

#[test]
fn a_node_is_not_called_wrong_unless_it_is() {
    let rules = |proof| ask("verdict", &[("proof", proof)]).drawn("rule");
    assert_eq!(rules("<(while 1 0), xi, phi, rho> => <0, xi, phi, rho>"), ["1 unchecked claim ○"]);
    assert_eq!(rules("<(+ 1 2), xi, phi, rho> => <4, xi, phi, rho>"), ["1 wrong claim ✗"]);
    assert_eq!(rules("<(+ 1 2), xi, phi, rho> => <4, xi, phi, rho> by ?"), ["1 wrong ? ✗"]);
    assert_eq!(
        rules("<(begin 1), xi, phi, rho> => <1, xi, phi, rho> by Begin\n  <1, xi, ph"),
        ["1 unchecked Begin ○", "2 unchecked unread ○"]
    );
}

#[test]
fn the_variables_of_a_program_keep_their_spelling() {
    let proof =
        "given v1 in dom rho\n<(set v1 2), xi, phi, rho> => <v1, xi, phi, rho{v1 -> rho(v1)}> by ?";
    let drawn = ask("verdict", &[("proof", proof)]).drawn("judgment");
    assert!(drawn[0].ends_with("⟨(set v1 2), ξ, φ, ρ⟩ ⇓ ⟨v₁, ξ, φ, ρ{v1 ↦ ρ(v1)}⟩"), "{drawn:?}");
    assert_eq!(drawn[1], "v1 ∈ dom ρ");
    let proof =
        "given a->b in dom rho\n<a->b, xi, phi, rho> => <rho(a->b), xi, phi, rho> by FormalVar";
    assert_eq!(
        ask("verdict", &[("proof", proof)]).drawn("judgment"),
        ["2 right ⟨a->b, ξ, φ, ρ⟩ ⇓ ⟨ρ(a->b), ξ, φ, ρ⟩", "a->b ∈ dom ρ"]
    );
}

#[test]
fn no_line_is_lost_and_no_name_is_given_two_meanings() {
    let one = "<1, xi, phi, rho> => <1, xi, phi, rho> by Literal";
    let reply =
        ask("verdict", &[("proof", &format!("rho = {{x -> 1}}\n{one}\nrho = {{x->2}}\n{one}"))]);
    assert_eq!(reply.drawn("condition"), ["ρ = {x ↦ 1}", "ρ = {x↦2}"]);
    let reply = ask(
        "verdict",
        &[("proof", &format!("<(+ 1 1), xi, phi, rho> => ? by ApplyAdd\n    {one}\n  {one}"))],
    );
    assert_eq!(reply.drawn("rule")[2], "3 unchecked Literal ○");
    assert_eq!(
        ask(
            "verdict",
            &[(
                "proof",
                &format!("<(begin 1), xi, phi, rho> = <1, xi, phi, rho> by Begin\n  {one}")
            )]
        )
        .codes(),
        ["E601"]
    );
}

#[test]
fn a_proofs_judgments_show_its_language() {
    let language = |menu, proof| {
        let settings =
            json!({ "language": menu, "extensions": ["dynamic-scope"], "current": "proof" });
        let answer = ask_with(json!({ "kind": "describe" }), &[("proof", proof)], settings).answer;
        format!("{} {}", answer["language"], answer["extensions"])
    };
    assert_eq!(language("impcore", "E |- 1 ==> ?"), r#""javascripty" ["dynamic-scope"]"#);
    assert_eq!(language("javascripty", "<1, xi, phi, rho> => ?"), r#""impcore" []"#);
}

#[test]
fn proofs_about_javascripty_and_in_a_language_of_ones_own_are_drawn() {
    let drawn = |documents: &[_]| ask("verdict", documents).drawn("judgment");
    assert_eq!(
        drawn(&[("proof", "Gamma |- 1 < 2 : boolean by ?")]),
        ["1 hole Γ ⊢ 1 < 2 : boolean"]
    );
    assert_eq!(
        drawn(&[("proof", "E |- \"a -> b\" ==> \"a -> b\" by EvalVal")]),
        ["1 right E ⊢ \"a -> b\" ⇓ \"a -> b\""]
    );
    assert_eq!(drawn(&[("proof", "1 + 2 --> 3 by DoArith")]), ["1 right 1 + 2 ⟶ 3"]);
    assert_eq!(
        drawn(&[("proof", "; lang: javascripty\n1 + 2 * 3\n--> 1 + 6\n--> 8")]),
        ["3 right 1 + 2 * 3 ⟶ 1 + 6", "4 wrong 1 + 6 ⟶ 8"]
    );
    let rules = fs::read_to_string(root().join("examples/rules/naturals.rules")).unwrap();
    assert_eq!(
        drawn(&[("rules", &rules), ("proof", "s(z) in Nat by Successor\n  z in Nat by ?")]),
        ["1 right s(z) ∈ Nat", "2 hole z ∈ Nat"]
    );
}

#[test]
fn every_beginning_of_a_proof_gets_the_commands_mark() {
    let read = |name| fs::read_to_string(root().join("examples/proofs/10").join(name)).unwrap();
    let (goal, whole) = (read("goal.proof"), read("answer.proof"));
    let beginnings: Vec<&str> =
        whole.char_indices().map(|(at, next)| &whole[..at + next.len_utf8()]).collect();
    let folder = Folder::with(&[("goal.proof", &goal)]);
    (0..)
        .zip(&beginnings)
        .for_each(|(number, proof)| folder.write(&format!("class/{number:03}.proof"), proof));
    let report = folder
        .run(&["verify", "--goal", "goal.proof", "--flat", "class", "--report", "csv"])
        .stdout;
    let marks: Vec<f64> = report
        .lines()
        .skip(1)
        .map(|row| row.rsplit(',').next().unwrap().parse().unwrap())
        .collect();
    assert_eq!((marks.len(), marks.last()), (beginnings.len(), Some(&1.0)));
    for (proof, mark) in beginnings.iter().zip(marks) {
        let answer = ask("verdict", &[("goal", &goal), ("proof", proof)]).answer;
        assert!(
            (answer["mark"].as_f64().unwrap() - mark).abs() < 0.01
                && answer["holds"] == (mark == 1.0),
            "{proof}"
        );
    }
}

#[test]
fn places_are_in_the_editors_units_and_name_their_document() {
    let reply = ask(
        "output",
        &[("source", "(use ./lib.imp)\n(val 𝑥 1) (+ 𝑥 (1 + 2))"), ("file:lib.imp", "\n(/ 1 1)")],
    );
    let edits = &reply.each("problem")[0]["edits"];
    assert_eq!(edits[0]["place"]["from"], json!([2, 18]));
    let reply = ask("output", &[("source", "(use ./lib.imp)"), ("file:lib.imp", "\n(/ 1 0)")]);
    assert_eq!(
        reply.each("problem")[0]["labels"][0]["place"],
        json!({ "document": "file:lib.imp", "from": [2, 0], "to": [2, 7] })
    );
}

#[test]
fn a_first_line_overrules_the_menus() {
    let menus = json!({ "language": "impcore", "extensions": ["for"] });
    let describe = |source| {
        ask_with(json!({ "kind": "describe" }), &[("source", source)], menus.clone()).answer
    };
    assert_eq!(describe("; lang: impcore-2022 +locals")["extensions"], json!(["locals", "for"]));
    let other = describe("// lang: javascripty");
    assert_eq!((&other["language"], &other["extensions"]), (&json!("javascripty"), &json!([])));
    assert!(
        ask("output", &[("source", "(for 1 0 1 1)")]).each("problem")[0]["hints"][0]
            .as_str()
            .unwrap()
            .contains("Extensions menu")
    );
}

#[test]
fn what_is_shown_is_limited_and_says_so() {
    let reply = ask(
        "output",
        &[("source", "(val i 0) (while (< i 20000) (print (set i (+ i 1)))) (/ 1 0)")],
    );
    assert_eq!(reply.codes(), ["E304", "E205"]);
    assert!(reply.output().starts_with("0\n1\n2\n") && reply.output().lines().count() <= 10_000);
    let reply =
        ask("steps", &[("source", "// lang: javascripty\n(function f(x) { return f(x) })(1)")]);
    assert_eq!(
        (reply.codes(), reply.answer["states"].as_array().unwrap().len()),
        (vec!["E304"], 501)
    );
    assert_eq!(ask("derivation", &[("source", "(while 1 0)")]).codes(), ["E304"]);
    let reply = ask("tree", &[("source", &"(+ 1 2)".repeat(400))]);
    assert_eq!(
        (reply.codes(), reply.answer["trees"].as_array().unwrap().len()),
        (vec!["E304"], 250)
    );
    assert_eq!(ask("check", &[("source", &" ".repeat((1 << 20) + 1))]).codes(), ["E003"]);
}

#[test]
fn the_menu_has_every_example_that_needs_no_class() {
    let listed = fs::read_to_string(root().join("web/examples.json")).unwrap();
    for path in files_below("examples", &["imp", "ch1", "jsy", "proof", "rules", "txt"]) {
        let name = path
            .strip_prefix(root().join("examples"))
            .unwrap()
            .to_str()
            .unwrap()
            .replace('\\', "/");
        assert!(
            listed.contains(&format!("\"{name}\""))
                || name.starts_with("grading/")
                || name.starts_with("assignment/"),
            "{name}"
        );
    }
}

#[test]
fn a_language_may_extend_another_tab_and_run() {
    let read = |name: &str| fs::read_to_string(root().join("examples/rules").join(name)).unwrap();
    let (base, references) = (read("stlc.rules"), read("references.rules"));
    let source = ("source", "⊢ λr:Ref Nat. !r : ?");
    let document = |name, text| json!({ "name": name, "text": text });
    let documents = json!({
        "rules": document("references.rules", &*references),
        "file:stlc.rules": document("stlc.rules", &base),
        "source": document("source", source.1),
    });
    let reply = ask_with(
        json!({ "kind": "output" }),
        &[],
        json!({ "language": "rules", "documents": documents }),
    );
    assert!(reply.output().ends_with(" : Ref Nat → Nat\n"), "{:?}", reply.events);
    assert_eq!(ask("output", &[("rules", &references), source]).codes(), ["E714"]);
}
