//! Fresh names, endless branches, and what is said when there is no answer.

use super::Language;

const CELLS: &str = "
n ::= INTEGER
l ::= NAME
t ::= n | l | ref t | !t
v ::= n | l
μ ::= {l ↦ v}
judgment ⟨t, μ⟩ ⇓ ⟨v, μ⟩

--- Value
⟨v, μ⟩ ⇓ ⟨v, μ⟩

l ∉ dom μ    ⟨t, [l ↦ 0]μ⟩ ⇓ ⟨v, μ′⟩
--- Reserve
⟨ref t, μ⟩ ⇓ ⟨l, μ′{l ↦ v}⟩

⟨t, μ⟩ ⇓ ⟨l, μ′⟩
--- Fetch
⟨!t, μ⟩ ⇓ ⟨μ′(l), μ′⟩
";

#[test]
fn there_are_as_many_fresh_names_as_are_needed_and_any_will_do() {
    let language = Language::new(CELLS);
    let nested = format!("⟨{}{}7, {{}}⟩ ⇓ ?", "!".repeat(30), "ref ".repeat(30));
    assert!(language.result(&nested).starts_with("⟨7, "));
    let claims = [
        "⟨!ref 7, {}⟩ ⇓ ⟨7, {mine ↦ 7}⟩",
        "⟨!ref 7, {mine ↦ 1}⟩ ⇓ ⟨7, {mine ↦ 7}⟩",
        "⟨!!ref 7, {}⟩ ⇓ ?",
    ];
    assert_eq!(language.holds(&claims.map(String::from)), [true, false, false]);
    assert_eq!(language.command(&["--all"], "⟨ref 7, {a ↦ 1}⟩ ⇓ ?").success().lines().count(), 1);
}

#[test]
fn a_small_derivation_is_not_starved_by_an_endless_branch() {
    let language = Language::of_library("records");
    for field in ["x", "y"] {
        assert_eq!(
            language.result(&format!("⊢ (λr:{{{field}:Nat}}. r.{field}) {{x=0, y=0}} : ?")),
            "Nat"
        );
    }
}

#[test]
fn an_endless_negation_is_unsettled_and_holds_up_no_other_rule() {
    let rules = "n ::= z | s(n)\njudgment n up\njudgment n fine\n\ns(n) up\n---\nn up\n\nnot n up\n---\nn fine";
    let run = |rules: &str| Language::new(rules).command(&["--max-steps", "2000000"], "z fine");
    assert_eq!(run(rules).codes(), ["E703"]);
    run(&format!("{rules}\n\n---\nz fine")).success();
}

#[test]
fn a_circular_type_and_a_failed_guess_are_called_so() {
    let by_rules = "extends stlc.rules\njudgment Γ has x:T\n\n--- Here\nΓ, x:T has x:T
        \nx ≠ x′    Γ has x:T\n--- There\nΓ, x′:T′ has x:T\n\nΓ has x:T\n--- T-Var\nΓ ⊢ x : T";
    for language in [Language::of_library("stlc"), Language::new(by_rules)] {
        assert!(
            language.run("⊢ λa:?. a a : ?").stderr.contains("`T₁` = `T₁ → T₂`, which is circular")
        );
    }
    let error = Language::new("n ::= INTEGER\njudgment n big\nn × n = 10000\n---\nn big")
        .run("? big")
        .stderr;
    assert!(error.contains("gave up guessing") && !error.contains("within the limits"), "{error}");
}

#[test]
fn dynamic_scope_is_told_from_static_scope_by_default() {
    let dynamic = "extends typed.rules\n\nE ⊢ e₁ ⇓ ⟨x, e, E′⟩    E ⊢ e₂ ⇓ v₂    E{x ↦ v₂} ⊢ e ⇓ v\n--- Call\nE ⊢ e₁ e₂ ⇓ v";
    assert_eq!(
        Language::new(dynamic).0.run(&["compare", "a.rules", "typed.rules"]).codes(),
        ["E802"]
    );
}

#[test]
fn what_was_substituted_is_found_in_the_result_or_is_known_not_to_exist() {
    let logic = Language::new(
        "x ::= NAME\nt ::= x | f(t)\nA ::= R(t, t) | ∀x. A | ∃x. A\nbind x in A: ∀x. A\nbind x in A: ∃x. A
judgment A gives A\n\n--- ∀E\n∀x. A gives A[t/x]",
    );
    let deep = format!("{}c{}", "f(".repeat(30), ")".repeat(30));
    let claims = [
        format!("∀x. R(x, x) gives R({deep}, {deep})"),
        "∀x. ∃y. R(x, y) gives ∃z. R(y, z)".into(),
        "∀x. R(a, a) gives R(a, a)".into(),
        "∀x. ∃y. R(x, y) gives ∃y. R(y, y)".into(),
        "∀x. R(x, x) gives R(a, b)".into(),
    ];
    assert_eq!(logic.holds(&claims), [true, true, true, false, false]);
}

#[test]
fn a_premise_that_wants_a_narrower_result_is_shown_with_it() {
    let language = Language::new(
        "n ::= INTEGER\nv ::= n | true\ne ::= v | neg e\njudgment e ⇓ v\n\n---\nv ⇓ v\n\ne ⇓ n\n--- Neg\nneg e ⇓ 0 - n",
    );
    let error = language.run("neg true ⇓ ?").stderr;
    assert!(error.contains("Neg needs `true ⇓ n`, which no rule's conclusion fits"), "{error}");
}
