use super::Language;
use fastrand::Rng;
use impcore_tests::{Folder, generate::seeds};
use serde_json::Value;

/// An expression that gives no function. `bound` are the variables that it may use, and `f` is always a function.
fn expression(random: &mut Rng, depth: u32, bound: &[&str]) -> String {
    let name = random.choice(["a", "b"]).unwrap();
    let operator = random
        .choice([",", "+", "-", "*", "<", "<=", ">", ">=", "===", "!==", "&&", "||"])
        .unwrap();
    let choice = if depth == 0 { random.u8(..3) } else { random.u8(..11) };
    let leaves = [
        random.u8(..4).to_string(),
        random.bool().to_string(),
        random.choice(bound).unwrap_or(&"2").to_string(),
    ];
    let mut part =
        |more: &[&str]| format!("({})", expression(random, depth - 1, &[bound, more].concat()));
    match choice {
        0..3 => leaves[choice as usize].clone(),
        3..6 => format!("{} {operator} {}", part(&[]), part(&[])),
        6 => format!("{}{}", if name == "a" { "-" } else { "!" }, part(&[])),
        7 => format!("{} ? {} : {}", part(&[]), part(&[]), part(&[])),
        8 => format!("(({name}) => {})({})", part(&[name]), part(&[])),
        9 => format!("f({})", part(&[])),
        _ => format!("((g) => g({}))(({name}) => {})", part(&[]), part(&[name])),
    }
}

/// The rules of each step, and the last state.
fn trace(states: Value) -> (Vec<Value>, String) {
    let states = states.as_array().unwrap();
    let last = states.last().unwrap()["program"].as_str().unwrap();
    // The integers have one zero.
    (
        states.iter().map(|state| state["rules"].clone()).collect(),
        if last == "-0" { "0" } else { last }.into(),
    )
}

#[test]
fn javascripty_takes_the_steps_that_the_rust_takes() {
    let language = Language::of_library("javascripty");
    for mut random in seeds(40).map(Rng::with_seed) {
        let [first, body] =
            [(2, &[][..]), (3, &["a"])].map(|(depth, bound)| expression(&mut random, depth, bound));
        let program = format!("const f = (b) => b + 1; const a = ({first}); {body}");
        let by_rules = language.command(&["step", "--format", "json"], &program).json();
        let by_rust = Folder::default()
            .pipe(&program, &["step", "--ext", "untyped", "--format", "json"])
            .json();
        assert_eq!(trace(by_rules), trace(by_rust), "{program}");
    }
}

#[test]
fn big_steps_and_small_steps_agree_on_a_loop() {
    let language = Language::of_library("while-steps");
    let start = "⟨y := 1; while not x = 0 and true do (y := y * x; x := x - 1), {x ↦ 5}⟩";
    assert_eq!(language.result(&format!("{start} ⇓ ?")), "{y ↦ 120, x ↦ 0}");
    assert_eq!(language.answer(start), "⟨skip, {y ↦ 120, x ↦ 0}⟩");
}

#[test]
fn each_typed_language_types_a_term_and_runs_it() {
    for (name, term, store, type_, value) in [
        ("stlc", "(λf:Nat → Nat. f (f 0)) λx:Nat. succ x", "", "Nat", "succ succ 0"),
        (
            "references",
            "(λr:Ref Nat. (λu:Unit. !r) (r := succ !r)) (ref 0)",
            " | {}",
            "Nat",
            "succ 0 | {@0 ↦ succ 0}",
        ),
        ("records", "{a=0, b={c=if true then false else true}}.b.c", "", "Bool", "false"),
        ("system-f", "(ΛX. λx:X. x) [∀Y. Y → Y] ΛZ. λz:Z. z", "", "∀Y. Y → Y", "ΛZ. λz:Z. z"),
    ] {
        let language = Language::of_library(name);
        assert_eq!(language.result(&format!("⊢ {term} : ?")), type_);
        assert_eq!(language.answer(&format!("{term}{store}")), value);
    }
}
