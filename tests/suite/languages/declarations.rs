//! Functions, side conditions, environments and `extends`, and the one message that each mistake gets.

use super::Language;

const NUMBERS: &str = "
n ::= INTEGER
b ::= true | false
op ::= + | - | <
e ::= n | b | e op e | e ∧ e
v ::= n | b
l ::= nil | n :: l
precedence
  right ::
function max(l) = n
  max(n :: nil) = n
  max(n :: l) = n    if n ≥ max(l)
  max(n :: l) = max(l)
function even(n) = b
  even(0) = true
  even(n) = ¬even(n - 1)    if n > 0
judgment e ⇓ v
judgment n is odd
judgment e is done

---
v ⇓ v

e₁ ⇓ n₁    e₂ ⇓ n₂    v = n₁ op n₂
---
e₁ op e₂ ⇓ v

e₁ ⇓ b₁    e₂ ⇓ b₂    b = b₁ ∧ b₂
---
e₁ ∧ e₂ ⇓ b

n < 0 or not even(n)
---
n is odd

not e ⇓ n
---
e is done
";

#[test]
fn the_first_clause_that_fits_is_taken() {
    let language = Language::new(NUMBERS);
    let list: String = (0..40).map(|item| format!("{} :: ", item * 7 % 31)).collect();
    assert_eq!(
        language.answers(&format!("max({list}nil)\neven(7) = ?")),
        ["30", "even(7) = false"]
    );
    assert_eq!(language.run("max(nil)").codes(), ["E611"]);
}

#[test]
fn comparisons_and_connectives_give_truth_values() {
    let language = Language::new(NUMBERS);
    assert_eq!(language.result("((1 + 2) < 4) ∧ (2 < 1) ⇓ ?"), "false");
    let claims = ["3 is odd", "4 is odd", "-2 is odd", "1 < 2 is done", "1 + 2 is done"];
    assert_eq!(language.holds(&claims.map(String::from)), [true, false, true, true, false]);
    language.result("1 < 2 is done");
}

#[test]
fn an_environment_is_a_list_and_a_map() {
    let language = Language::new(
        "x ::= NAME\nn ::= INTEGER\nE ::= ε | E, x = n\njudgment E gives x n\njudgment E lacks x\njudgment E is E
         \n---\nE gives x E(x)\n\nx ∉ dom(E)\n---\nE lacks x\n\n---\nE is E",
    );
    let claims = [
        "a = 1, a = 2 gives a 2",
        "a = 1, a = 2 gives a 1",
        "a = 1 lacks b",
        "a = 1, b = 2 lacks a",
        "a = 1, b = 2 is b = 2, a = 1",
    ];
    assert_eq!(language.holds(&claims.map(String::from)), [true, false, true, false, false]);
}

#[test]
fn a_file_adds_to_replaces_and_removes_what_it_extends() {
    let language = Language::new(
        "extends while-steps.rules\nwithout S-While\na ::= … | a / a\nprecedence\n  left /
         \nfunction A⟦a⟧σ = n\n  A⟦a₁ / a₂⟧σ = A⟦a₁⟧σ ÷ A⟦a₂⟧σ\n  A⟦x⟧σ = 0    if x ∉ dom σ
         \n--- Skip\n⟨skip, σ⟩ ⇓ {}",
    );
    assert_eq!(language.result("⟨a := b + 3 * 7 / 2, {}⟩ ⇓ ?"), "{a ↦ 9}");
    assert_eq!(language.result("⟨a := 1; skip, {}⟩ ⇓ ?"), "{}");
    assert_eq!(language.answer("⟨while false do skip, {}⟩"), "⟨while false do skip, {}⟩");
}

#[test]
fn a_grammar_keeps_the_words_that_begin_declarations() {
    let language = Language::new(
        "e ::= a | function e | bind e\njudgment e ok\n---\na ok\ne ok\n---\nfunction e ok\nfunction e ok\n---\nbind e ok",
    );
    language.run("bind (function a) ok").success();
}

#[test]
fn one_mistake_is_one_message_at_its_place() {
    let base =
        "x ::= NAME\nn ::= INTEGER\nt ::= x | n | λx. t | t + t | f(t₁, …, tₙ)\njudgment t ok\n";
    for (more, fact) in [
        ("precedence\n  lft +", "6:3: error[E708]: expected `left`"),
        ("precedence\n  left *", "6:8: error[E708]: no production has `*`"),
        ("precedence\n  left t t", "6:8: error[E708]: `t t` is no production"),
        ("precedence\n  left +\n  right +", "7:9: error[E708]: `+` has a precedence"),
        ("precedence\n  left + |", "6:3: error[E708]"),
        ("bind x in t", "5:1: error[E709]"),
        ("bind x in t: μx. t", "5:14: error[E709]: `μx. t` is no production"),
        ("bind x in t₂: λx. t", "5:11: error[E709]: the production after the colon has no part"),
        ("bind t₁ in t₁: t₁ + t₂", "error[E709]: `t₁` is both"),
        ("t ::= … | g(t₁, …, xₙ)", "5:17: error[E710]"),
        ("\nt ok for each i\n---\nf(t₁, …, tₙ) ok", "6:6: error[E710]: nothing says"),
        ("function g(t)\n  g(t) = 1", "5:1: error[E711]"),
        ("function g(t) = n", "5:1: error[E711]: this function has no clause"),
        ("function g(t) = n\n  g(t) = 1\nfunction h(t) = n\n  g(t) = 2", "8:3: error[E711]"),
        (
            "context E ::= [] | t + t",
            "5:20: error[E712]: this alternative of a context has no hole",
        ),
        (
            "function g(t) = n\n  g(t) = 1  if t ok\n  g(t) = 0\n\ng(t) = 0\n---\nt ok",
            "6:16: error[E713]",
        ),
        ("u ::= … | a", "5:7: error[E714]"),
        ("\nn = λx. t\n---\nn ok", "6:1: warning[W026]"),
        ("t ::= … | nil     the empty list", "5:19: warning[W027]: `the empty list`"),
    ] {
        let outcome = Language::new(&format!("{base}{more}")).check();
        assert!(
            outcome.stderr.contains(fact) && outcome.codes().len() == 1,
            "{more}: {}",
            outcome.stderr
        );
    }
    for (rules, fact) in [
        ("extends a.rules", "leads back"),
        ("extends b.rules", "no such file"),
        ("extends stlc.rules\nwithout T-Ifs", "did you mean T-If?"),
    ] {
        let outcome = Language::new(rules).check();
        assert!(outcome.stderr.contains(fact) && outcome.codes().len() == 1, "{}", outcome.stderr);
    }
}

#[test]
fn what_is_printed_of_a_file_reads_back_the_same() {
    let library = ["lambda", "references", "records", "system-f", "while-steps", "javascripty"];
    for language in library.map(Language::of_library).into_iter().chain([Language::new(NUMBERS)]) {
        let printed = language.command(&["rules"], "").success();
        assert_eq!(Language::new(&printed).command(&["rules"], "").success(), printed);
        assert_eq!(language.check().stderr, "");
        language.command(&["rules", "--format", "latex"], "").success();
    }
}

#[test]
fn a_condition_beside_a_bar_is_not_taken_for_the_name() {
    let with = |beside: &str| {
        Language::new(&format!("n, m ::= INTEGER\njudgment n le m\n\n--- {beside}\nn le m"))
    };
    let claims = ["1 le 2", "2 le 1"].map(String::from);
    for beside in
        ["(n ≤ m)", "if n ≤ m", "(if n <= m)", "n≤m", "where n < m", "if   n ≤ m", "Le n ≤ m"]
    {
        assert_eq!(with(beside).holds(&claims), [true, false], "{beside}");
    }
    for name in ["(≤)", "(if true)", "n≤Refl", "(= intro)"] {
        assert_eq!(with(name).holds(&claims), [true, true], "{name}");
    }
}

#[test]
fn a_store_that_is_a_list_can_be_updated() {
    for update in ["σ[i/x]", "σ[x ↦ i]"] {
        let language = Language::new(&format!(
            "i ::= INTEGER\nx ::= NAME\nσ ::= ε | σ, x = i\na ::= i | x\nc ::= x := a\nbind x in a: x := a
judgment c in σ ⇓ σ\n\n---\nx := i in σ ⇓ {update}"
        ));
        assert_eq!(
            language.result("a := 5 in a = 0, b = 1, a = 2, c = 3 ⇓ ?"),
            "a = 0, b = 1, a = 5, c = 3"
        );
        assert_eq!(language.result("b := 5 in a = 0 ⇓ ?"), "a = 0, b = 5");
        let printed = Language::new(&language.command(&["rules"], "").success());
        assert_eq!(printed.result("a := 5 in a = 0 ⇓ ?"), "a = 5");
    }
}
