//! `impcore compare`: on Impcore's dialects, on grammars, on languages of one's own, and on a class.

use crate::equivalence::assert_replays;
use impcore_tests::{Folder, generate::slips, root};
use serde_json::{Value, json};

fn example(name: &str) -> String {
    std::fs::read_to_string(root().join(format!("examples/rules/{name}.rules"))).unwrap()
}

/// Each side is a language's name, or the text of a rule file. A refutation is replayed.
fn compare(sides: [&str; 2], trials: &str) -> Value {
    let folder = Folder::with(&[("a.rules", sides[0]), ("it's b.rules", sides[1])]);
    let [one, other] = [0, 1].map(|side| {
        if sides[side].contains('\n') { ["a.rules", "it's b.rules"][side] } else { sides[side] }
    });
    let outcome = folder.run(&["compare", "--format", "json", "--trials", trials, one, other]);
    let verdict = outcome.json();
    assert_eq!(outcome.status, Some((verdict["verdict"] == "refuted").into()), "{outcome:?}");
    if verdict["verdict"] == "refuted" {
        assert_replays(&folder, &verdict);
    }
    verdict
}

fn counterexample(sides: [&str; 2]) -> String {
    let verdict = compare(sides, "20000");
    verdict["counterexample"]["program"]
        .as_str()
        .unwrap_or_else(|| panic!("{sides:?}: {verdict}"))
        .into()
}

#[test]
fn each_example_agrees_with_its_extension() {
    for name in ["awk", "icon", "for", "flip"] {
        let verdict = compare([&example(name), &format!("impcore+{name}")], "300");
        assert_eq!(
            (&verdict["verdict"], &verdict["trials"]),
            (&json!("tested"), &json!(300)),
            "{name}: {verdict}"
        );
    }
}

#[test]
fn each_extension_is_told_from_the_core_by_a_small_program() {
    for extension in impcore_ast::Extension::ALL
        .iter()
        .filter(|&&own| impcore_ast::Language::Impcore.allows(own))
    {
        let program = counterexample(["impcore", &format!("impcore+{}", extension.name())]);
        assert!(program.len() < 70, "{program}");
    }
    assert_eq!(counterexample(["impcore+awk", "impcore+icon"]), "(set x 1) x");
    assert_eq!(counterexample(["impcore", "impcore-2022"]), "(print 0)");
    assert_eq!(counterexample(["impcore", "kamin"]), "(val x 0)");
}

#[test]
fn a_difference_that_no_run_shows_is_given_as_a_judgment() {
    let forgetful = example("awk").replace("⟨0, ξ{x ↦ 0}, φ, ρ⟩", "⟨0, ξ, φ, ρ⟩");
    let verdict = compare([&forgetful, "impcore+awk"], "200");
    assert_eq!(
        verdict["counterexample"]["sides"],
        json!(["gives 0 and leaves x ∉ dom ξ", "gives 0 and leaves ξ(x) = 0"])
    );
}

#[test]
fn overlapping_rules_are_compared_by_all_that_they_can_give() {
    let loaded = example("flip") + "\n--- Again\n⟨FLIP(), ξ, φ, ρ⟩ ⇓ ⟨1, ξ, φ, ρ⟩\n";
    assert_eq!(compare([&loaded, "impcore+flip"], "200")["verdict"], "tested");
    let verdict = compare([&loaded.replacen("⇓ ⟨1", "⇓ ⟨2", 1), "impcore+flip"], "200");
    assert_eq!(verdict["counterexample"]["program"], "(flip)");
    let side = verdict["counterexample"]["sides"][0].as_str().unwrap();
    assert!(side.starts_with("either gives ") && side.contains("gives 2"), "{side}");
}

#[test]
fn a_new_form_is_tried_with_the_constants_of_its_rules() {
    let rules = "extends impcore\n⟨e, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩    v < 700\n--- Small\n⟨CAP(e), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩";
    assert_eq!(counterexample([rules, &rules.replace("v <", "v ≤")]), "(cap 700)");
    assert!(
        counterexample([&example("for").replace("e₄, e₃", "e₃, e₄"), "impcore+for"])
            .contains("(for ")
    );
}

/// The `claims` benchmark tries them all.
#[test]
fn slips_in_the_built_in_rules_are_found() {
    let (folder, broken) = (Folder::default(), slips("impcore", None));
    for (number, (_, text)) in broken.iter().enumerate().step_by(13) {
        folder.write(&format!("{number}.rules"), format!("extends impcore\n\n{text}\n"));
    }
    let rows =
        folder.run(&["compare", "--format", "json", "--trials", "1000", ".", "impcore"]).json();
    let rows = rows.as_array().unwrap();
    let count = |word| rows.iter().filter(|row| row["verdict"] == word).count();
    assert!(count("refuted") > 15 && count("tested") <= 2, "{rows:?}");
    rows.iter()
        .filter(|row| row["verdict"] == "refuted")
        .for_each(|row| assert_replays(&folder, row));
}

#[test]
fn grammars_are_told_apart_by_the_shortest_text() {
    let nested = "S ::= a S b | ε\n";
    assert_eq!(counterexample([nested, "S ::= a S b | S S | ε\n"]), "a b a b");
    assert_eq!(counterexample([nested, "S ::= a S b | a b\n"]), "");
    assert_eq!(
        counterexample([
            "n ::= INTEGER\ne ::= n\n",
            "d ::= 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9\n"
        ]),
        "10"
    );
    assert_eq!(
        compare([&example("figure-2-4-layered"), &example("figure-2-4-ambiguous")], "200")["verdict"],
        "tested"
    );
    assert_eq!(compare(["S ::= a | b\n", "T ::= b | U\nU ::= a | U\n"], "200")["trials"], 2);
}

#[test]
fn languages_of_ones_own_are_told_apart_by_a_judgment() {
    let typed = example("typed");
    assert!(counterexample([&typed, &typed.replace("E′{x ↦ v₂} ⊢", "E′ ⊢")]).contains("⊢"));
    assert_eq!(compare([&typed, &typed.replace("Plus", "Add")], "100")["verdict"], "tested");
    assert_eq!(
        counterexample([&typed, &typed.replace("n₁ ≥ n₂", "n₁ > n₂")]),
        "{} ⊢ 0 < 0 ⇓ false"
    );
    assert!(
        counterexample([&typed, &typed.replace("Γ ⊢ e₃ : τ\n", "Γ ⊢ e₃ : τ₃\n")]).contains("if ")
    );
}

#[test]
fn a_folder_gets_a_row_for_each_file() {
    let awk = example("awk");
    let folder = Folder::with(&[
        ("class/1/a.rules", &awk),
        ("class/2/a.rules", &awk.replace("ξ′{x ↦ v}", "ξ′")),
        ("class/3/a.rules", "extends impcore\nnonsense"),
        ("class/4/a.rules", "S ::= a"),
        ("class/model.rules", &awk),
    ]);
    let outcome = folder.run(&["compare", "--trials", "100", "class/model.rules", "class"]);
    assert_eq!(
        outcome.stdout.replace('\\', "/"),
        "class/1/a.rules: tested in 100 trials\nclass/2/a.rules: refuted\nclass/3/a.rules: malformed\nclass/4/a.rules: malformed\n\
         4 files: 1 tested, 1 refuted, 2 malformed. Testing is no proof.\n"
    );
    assert_eq!((outcome.status, outcome.codes()), (Some(1), vec!["E802", "E701", "E009"]));
}

#[test]
fn what_cannot_be_compared_is_refused() {
    for arguments in [
        &["impcore+awks", "impcore"][..],
        &["impcor", "impcore"],
        &["impcore+awk+icon", "impcore"],
        &["missing.rules", "impcore"],
        &["g.rules", "impcore"],
        &[".", "."],
        &["--ext", "awk", "impcore", "impcore"],
        &["--rules", "g.rules", "impcore", "impcore"],
    ] {
        let outcome =
            Folder::with(&[("g.rules", "S ::= a")]).run(&[&["compare"], arguments].concat());
        assert_eq!(
            (outcome.status, outcome.codes().len(), &*outcome.stdout),
            (Some(2), 1, ""),
            "{arguments:?}"
        );
    }
}
