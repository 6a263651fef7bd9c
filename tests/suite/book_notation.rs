//! Derivations as a book or a student writes them, with unknown environments.

use crate::verification::faults;
use impcore_tests::{Folder, generate::seeds};

const VAR: &str = "⟨x, ξ, φ, ρ⟩ ⇓ ⟨ρ(x), ξ, φ, ρ⟩ by FormalVar";
const ONE: &str = "⟨1, ξ, φ, ρ⟩ ⇓ ⟨1, ξ, φ, ρ⟩ by Literal";

/// Each row is a file, and its diagnostics as codes and lines.
fn check(rows: &[(&str, &str)]) {
    let found = |(proof, wanted): &(&str, &str)| {
        let proof = proof.replace("VAR!", VAR).replace("ONE!", ONE);
        let found = faults(&proof).join(", ");
        (found != *wanted).then(|| format!("{proof}\nwanted [{wanted}], found [{found}]\n"))
    };
    let wrong: Vec<String> = rows.iter().filter_map(found).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn message(proof: &str) -> String {
    Folder::default().pipe(proof, &["verify", "--error-format", "short", "-"]).stderr
}

#[test]
fn ordinary_spellings_are_read() {
    check(&[
        ("Ann's homework (problem 3)\n=====\nONE!", ""),
        ("⟨LIT(1), 𝜉, 𝜙, 𝜌⟩ ⇓ ⟨1, 𝜉, ϕ, ρ⟩ (LITERAL)", ""),
        ("〈Literal(1), ∅, φ, {}〉 ⇓ 〈1, {}, φ, ∅〉 by literal", ""),
        (
            r"\langle 1, \xi_0, \varphi, \rho_{1} \rangle \Downarrow \langle 1, \xi_0, \phi, \rho_1 \rangle by Literal",
            "",
        ),
        ("<1,xi,phi,rho> => <1,xi,phi,rho> (Literal)", ""),
        ("⟨1, ξ, φ, ρ⟩\n  ⇓ ⟨1, ξ, φ, ρ⟩\n  by Literal", ""),
        (
            "given x notin dom rho, xi(x) != 0\n<VAR(x), xi, phi, rho> => <xi(x), xi, phi, rho> by Global-Var\n  x notin dom rho  x in dom xi",
            "",
        ),
        (
            "given rho(x) = 1\n<SET(x, (+ x 1)), xi, phi, rho> => <2, xi, phi, rho{x \\mapsto 2}>",
            "",
        ),
        (
            "⟨APPLY(+, 1, LITERAL(1)), ξ, φ, ρ⟩ ⇓ ⟨1 + 1, ξ, φ, ρ⟩ by ApplyAdd\n  φ(+) = PRIMITIVE(+)\n  ONE!\n  ONE!",
            "",
        ),
        ("⟨VAL(y, LITERAL(1)), ξ, φ⟩ → ⟨ξ{y ↦ 1}, φ⟩", ""),
        (
            "(define f (a b) a)\n⟨(f 1 1), ξ, φ, ρ⟩ ⇓ ⟨1, ξ, φ, ρ⟩ by ApplyUser\n  φ(f) = USER(⟨a, b⟩, VAR(a))\n  a, b all distinct\n  ONE!\n  ONE!\n  ⟨a, ξ, φ, {a ↦ 1, b ↦ 1}⟩ ⇓ ⟨1, ξ, φ, ρ′⟩ by FormalVar",
            "",
        ),
        ("⟨(print 1), ξ, φ, ρ⟩ ⇓ ⟨1, ξ, φ, ρ⟩ by ApplyPrint\n  ONE!\n  1 printed", ""),
        ("E ⊢ x ⇒ x ⇓ ⟨x ⇒ x, E⟩ (EvalVal)", ""),
        ("⟨1, ξ, φ, ρ ⇓ ⟨1, ξ, φ, ρ⟩ by Literal", "E601 1"),
        ("given ρ(x) = 3\nVAR!\n  x \\in \\text{dom } \\rho \\quad \\rho(x) = 3", ""),
        (
            "⟨(define g (a) a), ξ, φ⟩ → ⟨ξ, φ′⟩ by DefineFunction\nwhere φ′ = φ{g ↦ USER(⟨a⟩, a)}",
            "",
        ),
        (
            "⟨(define g (a) a), ξ, φ⟩ → ⟨ξ, φ′⟩ by DefineFunction\nwhere φ′ = φ{g ↦ USER(⟨a⟩, 1)}",
            "E606 1",
        ),
        (
            "E ⊢ 'a' + 1 ⇓ 'a1' by EvalPlusString\n  E ⊢ 'a' ⇓ 'a'\n  E ⊢ 1 ⇓ 1\n  \"a\" or 1 is a string",
            "",
        ),
        ("Homework 2 by Typhaine\nONE!", ""),
        ("(x, xi, phi, rho) --> (2, xi, phi, rho)\nONE!", "E601 1"),
        ("ONE!\n(begin 1 2) evaluates to 7 by Begin", "E601 2"),
        ("givn x ∈ dom ρ\nVAR!", "E601 1"),
        ("given x ∈ ρ dom\nVAR!", "E601 1"),
        ("ONE!\n  some words", "E601 2"),
        ("  ONE!\n-------- Begin\n⟨(begin 1), ξ, φ, ρ⟩ ⇓ ⟨1, ξ, φ, ρ⟩", "E601 2"),
    ]);
    assert!(message("  E ⊢ 1 ⇓ 1\n--- EvalNeg\nE ⊢ -1 ⇓ -1").contains("above its premises"));
}

#[test]
fn a_name_is_any_environment_or_a_result() {
    check(&[
        ("⟨1, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩ by Literal\n⟨2, ξ, φ, ρ⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩ by Literal", ""),
        ("⟨1, ξ, φ, ρ₁{x ↦ w}⟩ ⇓ ⟨1, ξ, φ, ρ₁{x ↦ w}⟩ by Literal", ""),
        (
            "given x ∈ dom ρ\n⟨(begin (set x 1) x), ξ, φ, ρ⟩ ⇓ ⟨v₂, ξ, φ, ρ″⟩ by Begin\n  ⟨x, ξ, φ, ρ′⟩ ⇓ ⟨v₂, ξ, φ, ρ″⟩ by FormalVar\n    v₂ = 1\n  ⟨(set x 1), ξ, φ, ρ⟩ ⇓ ⟨v₁, ξ, φ, ρ′⟩ by FormalAssign\n    ONE!",
            "",
        ),
        (
            "given x ∈ dom ρ\n⟨(begin 1 x), ξ, φ, ρ⟩ ⇓ ⟨v, ξ, φ, ρ⟩ by Begin\n  ⟨1, ξ, φ, ρ⟩ ⇓ ⟨v, ξ, φ, ρ⟩ by Literal\n  ⟨x, ξ, φ, ρ⟩ ⇓ ⟨v, ξ, φ, ρ⟩ by FormalVar",
            "E606 4",
        ),
        ("⟨(< 1 2), ξ, φ, ρ⟩ ⇓ ⟨false, ξ, φ, ρ⟩", "E601 1"),
        ("given x ∈ dom ρ\n⟨x, ξ, φ, ρ⟩ ⇓ ⟨x, ξ, φ, ρ⟩ by FormalVar", "E601 2"),
        ("⟨1, ξ, φ, ρ⟩ ⇓ ⟨1, ρ′, φ, ξ′⟩ by Literal", "E601 1"),
        ("case ρ(x) = v, v ≠ 0\nVAR!\ncase ρ(x) = v, v = 0\nVAR!\ncase x ∉ dom ρ\nONE!", ""),
        ("given ρ(x) = v\n⟨1, ξ, φ, ρ⟩ ⇓ ⟨v, ξ, φ, ρ⟩ by Literal", "E606 2"),
        ("given x ∈ dom ρ\n⟨(set x 1), ξ, φ, ρ⟩ ⇓ ⟨1, ξ, φ, ρ′⟩\nwhere ρ′ = ρ{x ↦ 2}", "E606 2"),
        ("given x ∈ dom ρ\n⟨(set x 1), ξ, φ, ρ⟩ ⇓ ⟨1, ξ, φ, ρ′⟩\nρ′ = ρ{x ↦ 2}", "E606 2"),
        ("given x ∈ dom ρ\n⟨(set x 1), ξ, φ, ρ⟩ ⇓ ⟨1, ξ, φ, ρ⟩", "E606 2"),
        ("given ρ(x) = 1\n⟨(set x 1), ξ, φ, ρ⟩ ⇓ ⟨1, ξ, φ, ρ⟩", ""),
        (
            "⟨x, ξ, φ, r⟩ ⇓ ⟨1, ξ, φ, r⟩\nwhere r = {x ↦ 1}\n⟨x, ξ, φ, r⟩ ⇓ ⟨2, ξ, φ, r⟩\nwhere r = {x ↦ v}, v = 2",
            "",
        ),
        ("⟨1, ξ, φ, a⟩ ⇓ ⟨1, ξ, φ, {}⟩\nwhere a = b{x ↦ 1}, b = a{y ↦ 1}", "E606 1"),
        ("given y ∈ dom ρ\n⟨x, ξ, φ, ρ⟩ ⇓ ⟨v, ξ, φ, ρ′⟩ by FormalVar", "E609 2"),
        ("given y ∈ dom ρ\n⟨5, ξ, φ, ρ⟩ ⇓ ⟨5, ρ, φ, ξ⟩ by Literal", "E606 2"),
        ("⟨5, ξ, φ, ρ⟩ ⇓ ⟨5, ρ, φ, ξ⟩ by Literal", "W012 1"),
        (
            "r = {}\n⟨(begin 1), ξ, φ, r⟩ ⇓ ⟨1, ξ, φ, r⟩ by Begin\nr = {}\n  ⟨1, ξ, φ, r⟩ ⇓ ⟨1, ξ, φ, r⟩",
            "W013 3",
        ),
        (
            "; lang: impcore +flip\n⟨(- (flip) (flip)), ξ, φ, ρ⟩ ⇓ ⟨1, ξ, φ, ρ⟩ by ApplySub\n  ⟨(flip), ξ, φ, ρ⟩ ⇓ ⟨0, ξ, φ, ρ⟩ by FlipZero\n  ⟨(flip), ξ, φ, ρ⟩ ⇓ ⟨1, ξ, φ, ρ⟩ by FlipOne",
            "",
        ),
    ]);
}

#[test]
fn an_equation_defines_a_name_only_if_nothing_else_has() {
    let gives = |n, name| format!("⟨{n}, ξ, φ, ρ⟩ ⇓ ⟨{name}, ξ, φ, ρ⟩");
    let (one, two) = (gives(1, "v₁"), gives(2, "v₂"));
    let cases = |first| {
        format!(
            "given x ∈ ρ\n⟨x, ξ, φ, ρ⟩ ⇓ ⟨v₁, ξ, φ, ρ⟩\ncase ρ(x) ≠ 0\n⟨(if x {first} 0), ξ, φ, ρ⟩ ⇓ ⟨v₂, ξ, φ, ρ⟩\n\
             case ρ(x) = 0\n⟨(if x {first} 0), ξ, φ, ρ⟩ ⇓ ⟨v₂, ξ, φ, ρ⟩\n"
        )
    };
    check(&[
        (&format!("{one}\nv₁ = 1\n{two}\nv₂ = v₁ + 1\nv₁ < v₂"), ""),
        (&format!("{one}\nwhere v₁ = 1\n{two}\nwhere v₂ = 2\n\nv₁ = v₂"), "E611 6"),
        (&format!("{one}\n{two}\nv₁ = 2"), "E611 3"),
        (&format!("{one}\nv₁ = 5"), "E606 1"),
        (&format!("{one}\nwhere v₁ = 1\n\nv₁ = 5"), "E611 4"),
        (&format!("{one}\n{two}\nWe must not suppose that v₁ = v₂."), ""),
        (&format!("{}v₁ = v₂", cases("x")), ""),
        (&format!("{}v₁ = v₂", cases("7")), "E609 7"),
        (&cases("7").replace("ρ\n⟨x", "ρ\nv₁ = v₂\n⟨x"), "E609 2"),
        ("given ρ(x) = v\n⟨1, ξ, φ, ρ⟩ ⇓ ⟨w, ξ, φ, ρ⟩\nv = w", "E609 3"),
        ("given ρ(x) = 7\nVAR!\nwhere ρ = ρ{x ↦ 7}", ""),
        ("given ρ(x) = 7\nVAR!\nwhere ρ = {x ↦ 7}", "E601 3"),
        ("given ρ(x) = 7\nρ = ρ{x ↦ 2}\nVAR!", "E601 2"),
        ("case x ∈ ρ\nVAR!\nwhere ρ = {x ↦ 2}\ncase x ∉ ρ\nONE!", "E601 3"),
        ("x ∈ dom ρ\nVAR!", "E601 1"),
        ("given ρ(x) = 7\nVAR!\nx = 3", "E601 3"),
    ]);
}

#[test]
fn a_programs_variable_is_not_its_value_nor_any_expression() {
    let by_cases = |given| message(&format!("given {given}\ncase x = 0\n{VAR}\ncase x ≠ 0\n{VAR}"));
    assert!(by_cases("x ∈ ρ").contains("write `ρ(x) = 0`"), "{}", by_cases("x ∈ ρ"));
    assert!(by_cases("x ∉ ρ, x ∈ ξ").contains("write `ξ(x) = 0`"));
    check(&[
        ("given ρ(x) = x\ncase x = 0\nVAR!\ncase x ≠ 0\nVAR!", ""),
        ("given e1 ∈ ρ\n⟨IF(LIT(1), e1, e1), ξ, φ, ρ⟩ ⇓ ⟨ρ(e1), ξ, φ, ρ⟩", "W024 2"),
        ("⟨e, ξ, φ, {e ↦ 1}⟩ ⇓ ⟨1, ξ, φ, {e ↦ 1}⟩", ""),
    ]);
    let equivalent = Folder::default().run(&["equiv", "(+ e₁ 0)", "e₁"]);
    assert_eq!((equivalent.status, equivalent.codes()), (Some(0), vec!["W024"]));
}

#[test]
fn what_derive_prints_verifies_at_any_depth_of_arithmetic() {
    for seed in seeds(30) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut exp = "x".to_string();
        for _ in 0..random.usize(2..40) {
            let other = ["x", "y", "2", "-3", "(/ y 2)", "(/ x -7)"][random.usize(..6)];
            exp = match random.u8(..8) {
                0 | 1 => format!("(- 0 {exp})"),
                2 => format!("(- {other} {exp})"),
                3 => format!("(+ {exp} {other})"),
                4 if exp.len() < 40 => format!("(* {exp} {other})"),
                5 => format!("(/ {exp} y)"),
                _ => format!("(/ {exp} {})", [2, -3, 5][random.usize(..3)]),
            };
        }
        let derived = Folder::default().run(&[
            "derive",
            "--given",
            "x ∈ ρ, ρ(y) > 0",
            "--format",
            "outline",
            "-e",
            &exp,
        ]);
        assert_eq!(message(&derived.success()), "", "{exp}");
    }
}

#[test]
fn arithmetic_is_decided_or_said_to_be_unsettled() {
    let claim = |given: &str, exp: &str, value: &str| {
        format!("given x ∈ dom ρ, y ∈ dom ρ{given}\n⟨{exp}, ξ, φ, ρ⟩ ⇓ ⟨{value}, ξ, φ, ρ⟩")
    };
    check(&[
        (&claim("", "(* (+ x 1) (- x 1))", "ρ(x) × ρ(x) - 1"), ""),
        (&claim("", "(< x (+ x 1))", "1"), ""),
        (&claim("", "(/ (* 4 x) 2)", "ρ(x) + ρ(x)"), ""),
        (&claim("", "(* (/ x 2) 2)", "ρ(x)"), "E606 2"),
        (&claim("", "(/ x y)", "ρ(x) ÷ ρ(y)"), "E609 2"),
        (&claim(", ρ(y) > 0", "(/ x y)", "ρ(x) ÷ ρ(y)"), ""),
        (&claim(", ρ(x) > ρ(y), ρ(y) ≥ 0", "(if x 1 2)", "1"), ""),
        (&claim(", ρ(x) ≥ 0, ρ(x) ≠ 0, ρ(x) < 2", "x", "1"), ""),
        (&claim("", "(= (* 2 x) 1)", "0"), ""),
        (&claim("", "(< (* x x) 0)", "0"), ""),
        (&claim("", "(= (* x x) (* 2 (* y y)))", "0"), "E609 2"),
        (&claim("", "(= (* x x) 2)", "0"), "E607 2"),
        (&claim("", "(printu x)", "ρ(x)"), "E607 2"),
        (&claim("", "(while 1 (set x (* x x)))", "0"), "E607 2"),
        (&format!("; lang: impcore +wrap\n{}", claim("", "(< x (+ x 1))", "1")), "E607 3"),
        ("; lang: impcore +floats\ngiven ρ(x) ≠ 0\n⟨(< x 1), ξ, φ, ρ⟩ ⇓ ⟨0, ξ, φ, ρ⟩", "E607 3"),
        ("given ρ(x) > 1, ρ(x) < 2\nVAR!", "E610 1"),
        ("given x ∈ dom ρ\ncase ρ(x) < 0\nVAR!\ncase ρ(x) = 0\nVAR!\ncase ρ(x) ≥ 1\nVAR!", ""),
        ("given x ∈ dom ρ\ncase ρ(x) < 0\nVAR!\ncase ρ(x) ≥ 0", "E610 4"),
        ("case ρ(x) = 0\nVAR!\ncase ρ(x) ≠ 0\nVAR!", "E610 3"),
        ("case x ∈ dom ρ\nVAR!\ncase x ∉ dom ρ\nVAR!", "E609 4"),
    ]);
    assert!(
        message(&format!("given x ∈ dom ρ\ncase ρ(x) < 0\n{VAR}\ncase ρ(x) > 0\n{VAR}"))
            .contains("ρ(x) ≥ 0, ρ(x) ≤ 0")
    );
}

#[test]
fn javascripty_has_unknown_environments_too() {
    check(&[
        (
            "Lab 2\ngiven E(x) = 3\nE ⊢ x + 1 ⇓ 4 (EvalArith)\n  E ⊢ 1 ⇓ 1 by EvalVal\n  E ⊢ x ⇓ E(x) by EvalVar\n    x ∈ dom E   E(x) = 3\n  4 = 3 + 1",
            "",
        ),
        (
            "given x ∈ dom E\nE ⊢ const y = x; y ⇓ E(x) by EvalConst\n  E ⊢ x ⇓ v by EvalVar\n  E′ ⊢ y ⇓ v by EvalVar\nwhere E′ = E[y ↦ v]",
            "",
        ),
        ("given E(x) = v\nE ⊢ (y => y)(x) ⇓ v", ""),
        ("given x ∈ dom E, y ∈ dom E\nE ⊢ x ⇓ E(y)", "E606 2"),
        ("given x ∈ dom E\nE ⊢ !x ⇓ false", "E607 2"),
        ("given x ∈ dom E\nE ⊢ x === x ⇓ true", "E607 2"),
        (
            "given x ∈ dom E\nE ⊢ x ? 1 : 2 ⇓ 1 by EvalIfTrue\n  E ⊢ x ⇓ E(x) by EvalVar\n  E ⊢ 1 ⇓ 1 by EvalVal",
            "E607 2",
        ),
        (
            "E ⊢ true ? 1 : 2 ⇓ 1 by EvalIfTrue\n  E ⊢ true ⇓ true\n  true = toBoolean(true)\n  E ⊢ 1 ⇓ 1",
            "",
        ),
        ("E ⊢ 1 ⇓ 1 by EvalVal\n  toBoolean(0) = true", "E611 2"),
        ("given y ∈ dom E\nE ⊢ x ⇓ 1 by EvalVar", "E609 2"),
        ("given E(x) = 1, E(x) = \"1\"\nE ⊢ 1 ⇓ 1", "E610 1"),
        (
            "given Γ(x) = number\nΓ ⊢ x < 2 : bool by TypeInequality\n  Γ ⊢ x : number by TypeVar\n    Γ(x) = number\n  Γ ⊢ 2 : τ by TypeNumber",
            "",
        ),
        ("given x ∈ dom Γ\nΓ ⊢ 1, x : Γ(x)", ""),
        ("given x ∈ dom Γ, y ∈ dom Γ\nΓ ⊢ x : Γ(y)", "E606 2"),
        ("given x ∈ dom Γ\nΓ ⊢ -x : number", "E607 2"),
    ]);
}

#[test]
fn a_message_shows_the_remedy_and_the_part_that_differs() {
    for (proof, part) in [
        (
            "given y ∈ dom ρ\n⟨x, ξ, φ, ρ⟩ ⇓ ⟨v, ξ, φ, ρ⟩ by GlobalVar",
            "`given x ∉ dom ρ, x ∈ dom ξ`",
        ),
        (
            "given x ∈ dom ρ\n⟨(if x 1 2), ξ, φ, ρ⟩ ⇓ ⟨2, ξ, φ, ρ⟩ by IfFalse\n  ⟨x, ξ, φ, ρ⟩ ⇓ ⟨ρ(x), ξ, φ, ρ⟩",
            "`given ρ(x) = 0`",
        ),
        ("⟨x, ξ, φ, {x ↦ 1}⟩ ⇓ ⟨1, ξ, φ, {x ↦ 1}⟩ by Var", "FormalVar fits"),
        (
            "⟨(begin (+ 1 (* 2 3))), ξ, φ, ρ⟩ ⇓ ⟨7, ξ, φ, ρ⟩ by Begin\n  ⟨(+ 1 (* 2 4)), ξ, φ, ρ⟩ ⇓ ⟨9, ξ, φ, ρ⟩",
            ":2:14: error[E604]",
        ),
        ("⟨1, ξ, φ, ρ{a ↦ 1, b ↦ 2}⟩ ⇓ ⟨1, ξ, φ, ρ{a ↦ 1, b ↦ 3}⟩", ":1:49: error[E606]"),
    ] {
        assert!(message(proof).contains(part), "{}", message(proof));
    }
}

#[test]
fn a_loop_on_an_unknown_is_unsettled() {
    for test in ["x", "(> x 0)"] {
        let exp = format!("(while {test} (set x (- x 1)))");
        assert_eq!(
            Folder::default().run(&["derive", "--given", "x in dom rho", "-e", &exp]).codes(),
            ["E607"]
        );
    }
}
