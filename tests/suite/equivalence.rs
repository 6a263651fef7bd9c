//! `impcore equiv`: a proof is true, and a refutation can be seen by running it.

use impcore_ast::Language;
use impcore_tests::{Folder, generate::seeds, root};
use serde_json::{Value, json};

const DEFINITIONS: &str =
    "(val k 3) (define add-k (n) (+ n k)) (define up (n) (if (< n 1) 0 (+ 1 (up (- n 1)))))
    (define odd-one (n) (if (= n 4117) 1 (up n))) (print 5) (check-expect 1 2)";

fn folder() -> Folder {
    let awk = std::fs::read_to_string(root().join("examples/rules/awk.rules")).unwrap();
    Folder::with(&[("a.imp", DEFINITIONS), ("awk.rules", &awk), ("plus.imp", "(define + (x y) y)")])
}

fn equiv(folder: &Folder, arguments: &[&str]) -> Value {
    let outcome =
        folder.run(&[&["equiv", "--format", "json", "--trials", "200"], arguments].concat());
    assert_eq!(
        outcome.status,
        Some((outcome.json()["verdict"] == "refuted").into()),
        "{outcome:?}"
    );
    outcome.json()
}

/// The two commands of a counterexample must do different things.
#[cfg(unix)]
pub(crate) fn assert_replays(folder: &Folder, verdict: &Value) {
    let [one, other] = [0, 1].map(|side| {
        let outcome = folder.shell(verdict["counterexample"]["commands"][side].as_str().unwrap());
        assert!(matches!(outcome.status, Some(0 | 1)), "{verdict}: {outcome:?}");
        // A derivation's left side is the expression, which differs in any case.
        (!outcome.codes().iter().any(|code| code.starts_with('E') && *code != "E401"))
            .then(|| outcome.stdout.rsplit('⇓').next().unwrap().to_string())
    });
    assert_ne!(one, other, "{verdict}");
}

#[cfg(not(unix))]
pub(crate) fn assert_replays(_: &Folder, _: &Value) {}

#[test]
fn verdicts() {
    let folder = folder();
    for (expected, arguments) in [
        ("proved", &["(if x x 0)", "x"][..]),
        ("proved", &["(begin (set x 3) x)", "(set x 3)"]),
        ("proved", &["(not (and a b))", "(or (not a) (not b))"]),
        ("proved", &["-1", "(- 0 1)"]),
        ("proved", &["(/ 1 0)", "(begin (print 1) (/ 2 0))"]),
        ("proved", &["--given", "ρ(x) > 5", "(> x 0)", "1"]),
        ("proved", &["--with", "a.imp", "--given", "ξ(k) = 3", "(add-k n)", "(+ n 3)"]),
        ("proved", &["--rules", "awk.rules", "(begin x x)", "x"]),
        ("refuted", &["(* x 0)", "0"]),
        ("refuted", &["(begin (print 1) 0)", "0"]),
        ("refuted", &["(+ x (set x 1))", "(+ (set x 1) x)"]),
        ("refuted", &["(and x (set y 1))", "(&& x (set y 1))"]),
        ("refuted", &["(= (+ x 5) (* 3 4117))", "(begin x 0)"]),
        ("refuted", &["--given", "ρ(x) + ρ(y) = 1000, ρ(y) > 600", "(> x 0)", "1"]),
        ("refuted", &["--given", "ρ(x) = 2", "(begin (set x 1) 0)", "0"]),
        ("refuted", &["--with", "a.imp", "(add-k n)", "(+ n k)"]),
        ("refuted", &["--with", "a.imp", "(up n)", "(odd-one n)"]),
        ("refuted", &["--rules", "awk.rules", "(begin x 0)", "0"]),
        (
            "refuted",
            &[
                "--lang",
                "impcore-2022",
                "(begin (print (+ x 1)) (print 2))",
                "(begin (print (+ x 12)) 2)",
            ],
        ),
        ("refuted", &["--ext", "wrap", "(> (+ x 1) x)", "(begin x 1)"]),
        ("refuted", &["--ext", "floats", "(if x x 0)", "x"]),
        ("refuted", &["--ext", "read", "(- (read) (read))", "0"]),
        ("refuted", &["--ext", "read", "(read)", "1"]),
        ("refuted", &["--ext", "floats", "(- (+ x 1.0) 1.0)", "(* x 1.0)"]),
        ("refuted", &["--ext", "flip", "(+ (flip) (flip))", "(* 2 (flip))"]),
        ("tested", &["--ext", "flip", "(flip)", "(- 1 (flip))"]),
        ("tested", &["--with", "a.imp", "(up n)", "(if (< n 1) 0 n)"]),
        ("tested", &["--given", "ρ(y) > 0", "(/ (* x y) y)", "x"]),
    ] {
        let verdict = equiv(&folder, arguments);
        assert_eq!(verdict["verdict"], expected, "{arguments:?}: {verdict}");
        if expected == "refuted" {
            assert_replays(&folder, &verdict);
        }
    }
}

#[test]
fn a_verdict_says_what_it_rests_on() {
    let folder = folder();
    assert_eq!(
        equiv(&folder, &["(+ x 0)", "x"])["assumptions"],
        json!(["`+` is the primitive", "there is no overflow"])
    );
    assert_eq!(equiv(&folder, &["--with", "a.imp", "(up n)", "(up (up n))"])["trials"], 200);
    let found = equiv(&folder, &["--with", "plus.imp", "(+ x 0)", "x"]);
    assert_eq!(found["counterexample"]["globals"], json!({ "x": 1 }));
    assert_eq!(found["counterexample"]["sides"], json!(["gives 0", "gives 1"]));
    let least = equiv(&folder, &["--with", "a.imp", "(> (up x) 299)", "(begin x 0)"]);
    assert_eq!(least["counterexample"]["globals"], json!({ "x": 300 }));
}

#[test]
fn what_reaches_a_limit_counts_for_nothing() {
    for first in ["(while 1 0)", "(+ 2147483647 1)"] {
        let outcome = folder().run(&["equiv", "--format", "json", first, "0"]);
        assert_eq!(
            (&outcome.json()["trials"], outcome.codes(), outcome.status),
            (&json!(0), vec!["W020"], Some(0))
        );
    }
}

#[test]
fn what_cannot_be_asked_is_refused() {
    for (status, arguments) in [
        (1, &["(+ x", "x"][..]),
        (1, &["--given", "ρ(x) = 1, ρ(x) = 2", "x", "x"]),
        (2, &["(val x 1)", "1"]),
        (2, &["1 2", "2"]),
        (2, &["--given", "x > 0", "x", "1"]),
        (2, &["", "2"]),
        (2, &["--lang", "javascripty", "1", "1"]),
        (2, &["--engine", "native", "1", "1"]),
        (2, &["--with", "a.imp", "--given", "k ∉ dom ξ", "k", "k"]),
    ] {
        let outcome = folder().run(&[&["equiv"], arguments].concat());
        assert_eq!(
            (outcome.status, outcome.codes().len(), &*outcome.stdout),
            (Some(status), 1, ""),
            "{arguments:?}"
        );
    }
}

#[test]
fn only_what_is_stuck_may_be_said_to_be() {
    let verify = |text: &str| Folder::default().pipe(text, &["verify"]).codes().join(" ");
    assert_eq!(verify("given x ∉ dom ρ, x ∉ dom ξ\n⟨x, ξ, φ, ρ⟩ ⇓ ? by Stuck"), "");
    assert_eq!(verify("given x ∉ dom ρ\n⟨x, ξ, φ, ρ⟩ ⇓ ? by Stuck"), "E609");
    assert_eq!(verify("⟨1, ξ, φ, ρ⟩ ⇓ ? by Stuck"), "E606");
    assert_eq!(verify("⟨(/ 1 0), ξ, φ, ρ⟩ ⇓ ⟨1, ξ, φ, ρ⟩ by Stuck"), "E601");
    assert_eq!(
        verify(
            "⟨(begin (/ 1 0)), ξ, φ, ρ⟩ ⇓ ⟨1, ξ, φ, ρ⟩ by Begin\n  ⟨(/ 1 0), ξ, φ, ρ⟩ ⇓ ? by Stuck"
        ),
        "E602"
    );
}

/// Each is true of some operands, and most are false of others.
const PAIRS: &[[&str; 2]] = &[
    ["(+ A B)", "(+ B A)"],
    ["(if A A 0)", "A"],
    ["(* A 2)", "(+ A A)"],
    ["(begin A B)", "B"],
    ["(< A B)", "(> B A)"],
    ["(not (not A))", "(!= A 0)"],
    ["(/ (* A 2) 2)", "A"],
    ["(* (/ A 2) 2)", "A"],
    ["(/ A A)", "(begin A 1)"],
    ["(<= A B)", "(< A (+ B 1))"],
    ["(if (= A B) A B)", "(begin A B)"],
    ["(or A B)", "(|| A B)"],
    ["(while (> A 0) (set x 0))", "(begin (if (> A 0) (set x 0) 0) 0)"],
];

const OPERANDS: &[&str] = &[
    "x",
    "y",
    "x",
    "0",
    "2",
    "(+ x 1)",
    "(* x y)",
    "(set x 1)",
    "(set y x)",
    "(print x)",
    "(< x y)",
    "(/ 6 x)",
];

/// What a run shows of an expression and the variables. `None` if it goes wrong.
fn observed(exp: &str, globals: &[(&str, i32)], formals: &[(&str, i32)]) -> Option<String> {
    let each = |bindings: &[(&str, i32)], text: fn(&str, i32) -> String| {
        bindings.iter().map(|&(name, value)| text(name, value) + " ").collect::<String>()
    };
    let program = format!(
        "{} (define main ({}) (begin (println {exp}) {} 0)) (main {}) {}",
        each(globals, |name, value| format!("(val {name} {value})")),
        each(formals, |name, _| name.into()),
        each(formals, |name, _| format!("(println {name})")),
        each(formals, |_, value| value.to_string()),
        each(globals, |name, _| name.into()),
    );
    let run = impcore::run("a.imp", &program, Language::Impcore);
    run.diagnostics.is_empty().then_some(run.output)
}

#[test]
fn nothing_proved_is_refuted_by_running_it_and_every_refutation_replays() {
    let (folder, mut proved, mut refuted) = (Folder::default(), 0, 0);
    for seed in seeds(60) {
        let mut luck = fastrand::Rng::with_seed(seed);
        let [a, b] = [0, 1].map(|_| *luck.choice(OPERANDS).unwrap());
        let [one, other] =
            luck.choice(PAIRS).unwrap().map(|side| side.replace('A', a).replace('B', b));
        let verdict = equiv(&folder, &["--max-steps", "200", &one, &other]);
        if verdict["verdict"] == "refuted" {
            refuted += 1;
            assert_replays(&folder, &verdict);
        } else if verdict["verdict"] == "proved" {
            proved += 1;
            for _ in 0..12 {
                let [globals, formals] = [0, 1].map(|_| {
                    ["x", "y"]
                        .map(|name| (name, luck.i32(-3..8)))
                        .into_iter()
                        .filter(|(_, value)| *value < 5)
                        .collect::<Vec<_>>()
                });
                assert_eq!(
                    observed(&one, &globals, &formals),
                    observed(&other, &globals, &formals),
                    "{one} {other} {globals:?} {formals:?}"
                );
            }
            let outline = folder.run(&["equiv", "--format", "outline", &one, &other]).stdout;
            assert!(folder.pipe(&outline, &["verify"]).success().contains("verified"), "{outline}");
        }
    }
    assert!(proved > 15 && refuted > 10, "{proved} {refuted}");
}
