use super::Language;
use impcore_tests::Folder;

/// First-order functions over a store, in ASCII.
const CALLS: &str = "
n, j ::= INTEGER
x ::= NAME
e ::= n | x | x := e | sum(e_1, ..., e_n) | seq(e_1, ..., e_n) | call(x_1, ..., x_n => e; e_1, ..., e_n) | pick(j; e_1, ..., e_n)
s ::= {x -> n}
judgment <e, s> => <n, s>

---
<n, s> => <n, s>

---
<x, s> => <s(x), s>

<e, s> => <n, s'>
--- Set
<x := e, s> => <n, s'{x -> n}>

<e_1, s_0> => <n_1, s_1>  ...  <e_k, s_{k-1}> => <n_k, s_k>
--- Sum
<sum(e_1, ..., e_k), s_0> => <n_1 + ... + n_k, s_k>

<e_i, s_{i-1}> => <n_i, s_i> for each i
--- Seq
<seq(e_1, ..., e_k), s_0> => <n_k, s_k>

x_1, ..., x_k all distinct    <e_i, s> => <n_i, s> for each i    <e, {x_1 -> n_1, ..., x_k -> n_k}> => <n, s'>
--- Call
<call(x_1, ..., x_k => e; e_1, ..., e_k), s> => <n, s>

<e_j, s> => <n, s'>
--- Pick
<pick(j; e_1, ..., e_k), s> => <n, s'>
";

#[test]
fn premises_repeat_and_thread() {
    let language = Language::new(CALLS);
    for (expression, value) in [
        ("sum()", Some("<0,")),
        ("sum(a := 2, a, seq(a := 5, a))", Some("<9, {a ↦ 5}")),
        ("seq()", None),
        ("call(a, b => sum(a, b, b); 1, 10)", Some("<21,")),
        ("call(a, a => a; 1, 10)", None),
        ("call(a, b => a; 1)", None),
        ("pick(2; 7, 8, 9)", Some("<8,")),
        ("pick(4; 7, 8, 9)", None),
    ] {
        let judgment = format!("<{expression}, {{}}> => ?");
        match value {
            Some(value) => {
                assert!(language.result(&judgment).contains(&format!("=> {value}")), "{expression}")
            }
            None => assert_eq!(language.run(&judgment).codes(), ["E706"], "{expression}"),
        }
    }
    let long = format!("<sum({}), {{}}> => ?", vec!["1"; 300].join(", "));
    assert!(language.answer(&long).ends_with("=> <300, {}>"));
}

#[test]
fn each_repeated_premise_must_be_written_once() {
    let language = Language::of_library("records");
    let root = "⊢ {a=0, b=true} : {a:Nat, b:Bool} by T-Rcd\n  ⊢ 0 : Nat by T-Zero\n";
    let second = "  ⊢ true : Bool by T-True\n";
    language.command(&["verify"], &format!("{root}{second}")).success();
    for proof in [root.into(), format!("{root}{second}{second}")] {
        assert_eq!(language.command(&["verify"], &proof).status, Some(1), "{proof}");
    }
}

#[test]
fn a_list_is_cut_at_its_first_item_that_steps() {
    let (language, id) = (Language::of_library("records"), "(λz:Nat. z)");
    let steps = language.command(&["--all"], &format!("{{a=0, b={id} 0, c={id} 0}} ⟶ ?")).success();
    assert!(
        steps.ends_with(&format!("⟶ {{a=0, b=0, c={id} 0}}\n")) && steps.lines().count() == 1,
        "{steps}"
    );
}

#[test]
fn a_length_that_nothing_says_is_guessed_and_never_denied() {
    let language = Language::new(
        "t ::= a | [t₁, …, tₙ]\nn ::= INTEGER\njudgment t has n\n\n--- Count\n[t₁, …, tₙ] has n",
    );
    assert_eq!(language.answer("? has 2"), "[t₁, t₂] has 2");
    assert!(language.run("? has 50").stderr.contains("gave up guessing"));
}

#[test]
fn a_new_form_of_impcore_may_have_any_number_of_parts() {
    let rules = "extends impcore
<e_1, xi_0, phi, rho_0> => <v_1, xi_1, phi, rho_1>   ...   <e_n, xi_{n-1}, phi, rho_{n-1}> => <v_n, xi_n, phi, rho_n>
<e, xi_n, phi, rho_n{x_1 -> v_1, ..., x_n -> v_n}> => <v, xi', phi, rho'>
--- With'
<WITH(x_1, e_1, ..., x_n, e_n, e), xi_0, phi, rho_0> => <v, xi', phi, rho_n>

⟨e₁, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩
---
⟨FIRST(e₁, …, eₙ), ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩";
    let folder = Folder::with(&[("a.rules", rules)]);
    let run = |arguments: &[&str], input: &str| {
        folder.pipe(input, &[arguments, &["--rules", "a.rules"]].concat())
    };
    assert_eq!(run(&[], "(with a 1 b (first 2 3 4) (+ a b)) (with 5)").success(), "3\n5\n");
    assert_eq!(run(&[], "(first) (with a 1)").codes(), ["E211", "E212"]);
    let outline = run(&["derive", "--format", "outline"], "(with a 1 b (first 2 3) a)").success();
    assert_eq!(outline.lines().filter(|line| line.contains(" by ")).count(), 5);
    run(&["verify"], &outline).success();
    assert_eq!(folder.run(&["check", "a.rules"]).codes(), ["W016"]);
}
