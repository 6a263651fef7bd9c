//! `verify` on JavaScripty's small steps: trees, traces and goals.

use impcore_tests::generate::{JavaScripty, seeds};
use impcore_tests::{Folder, Outcome};
use serde_json::{Value, json};

const VARIANTS: &[&str] =
    &["", "right-to-left", "no-short-circuit", "stuck", "right-to-left,no-short-circuit"];

fn verify(text: &str) -> Outcome {
    Folder::default().pipe(text, &["verify", "--error-format", "json", "-"])
}

/// Each error's line and code.
fn errors(text: &str) -> Vec<String> {
    let place = |error: &Value| {
        format!("{} {}", error["labels"][0]["line"], error["code"].as_str().unwrap())
    };
    verify(text).diagnostics().iter().map(place).collect()
}

fn mark(goal: &str, answer: &str) -> f64 {
    let folder = Folder::with(&[("goal.proof", goal), ("a.proof", answer)]);
    let report =
        folder.run(&["verify", "--goal", "goal.proof", "--error-format", "json", "a.proof"]);
    report.json()["mark"].as_f64().unwrap_or_else(|| panic!("{report:?}"))
}

#[test]
fn every_trace_verifies_and_none_with_a_state_changed_or_dropped() {
    let (folder, mut random, mut tried) = (Folder::default(), fastrand::Rng::with_seed(0), 0);
    for seed in seeds(40) {
        let variant = VARIANTS[seed as usize % VARIANTS.len()];
        let first = format!(
            "// lang: javascripty{}\n",
            variant
                .split(',')
                .filter(|name| !name.is_empty())
                .map(|name| format!(" +{name}"))
                .collect::<String>()
        );
        folder.write("a.jsy", first.clone() + &JavaScripty::faulty(seed));
        let printed = folder.run(&["step", "--format", "json", "a.jsy"]).json();
        let states: Vec<&str> = printed
            .as_array()
            .unwrap()
            .iter()
            .map(|state| state["program"].as_str().unwrap())
            .collect();
        if states.len() < 3 {
            continue;
        }
        let at = random.usize(1..states.len() - 1);
        let (mut dropped, mut changed, other) =
            (states.clone(), states.clone(), format!("!({{ ; {} }})", states[at]));
        dropped.remove(at);
        changed[at] = &other;
        let files = [
            ("printed", folder.run(&["step", "a.jsy"]).stdout),
            (
                "derived",
                folder
                    .run(&["derive", "--judgment", "step", "--format", "outline", "a.jsy"])
                    .stdout,
            ),
            ("written", states.join("\n→ ")),
            ("claimed", format!("{} -->* {}", states[0], states[at])),
            ("dropped", dropped.join("\n→ ")),
            ("changed", changed.join("\n→ ")),
        ];
        files.iter().for_each(|(name, text)| folder.write(name, first.clone() + text));
        let outcome = folder.run(
            &[&["verify", "--error-format", "json"][..], &files.each_ref().map(|file| file.0)]
                .concat(),
        );
        let verdicts: Vec<Value> = outcome
            .stdout
            .lines()
            .map(|line| serde_json::from_str::<Value>(line).unwrap()["ok"].clone())
            .collect();
        assert_eq!(
            json!(verdicts),
            json!([true, true, true, true, false, false]),
            "{files:#?}\n{}",
            outcome.stderr
        );
        assert_eq!(outcome.diagnostics().len(), 2, "{files:#?}\n{}", outcome.stderr);
        tried += 1;
    }
    assert!(tried > 25);
}

#[test]
fn steps_are_read_as_they_are_written() {
    for text in [
        "1 + 2 -> 3 by DoPlusNumber ; the labs' name",
        "1 + 2 ⟶ 3   [DoArith]",
        r"$1 + 2 \longrightarrow^{*} 3$",
        "1 + 2 + 3 → 3 + 3 (SearchBinary₁)\n  1 + 2 → 3 (DoArith)\n    3 = 1 + 2",
        "1 ? 2 : 3 → 2 by DoIfTrue\n  true = toBoolean(1)",
        "Problem 1\n1 + 2 + 3\n  --> 3 + 3   // first the left\n\n  --> 6 by DoArith\nThat is all.",
        "1 + 2 + 3 → 3 + 3 → 6",
        "1 + 2 + 3 → 3 + 3 by DoArith\n→ 6",
        "const f = (x) ⇒ x;\nf(1)\n→ (function (x) {\n  return x })(1)\n→ 1",
        "1 + (const a = 1; a + 2)\n→ 1 + (1 + 2) by SearchBinary2, DoConst\n→* 4",
        "'a→b' + '-->' → 'a→b-->' by DoPlusString",
        "-(1 + 2)\n→ -3\n→ -3 by DoNeg",
        "-3 → -3 by DoNeg",
        "Part (a)\n(1 + 2) * 4\n→ 3 * 4\n\n2.1\n1 + 2\nStep 1: → 3\n\n(b) 2 + 2 → 4",
        "const x = 5;\nx + 1 →* 6",
        "const x = 1 + 1\nx * x\n→ const x = 2\n  x * x\n→ 2 * 2",
        "(1 + 2) * 4 →\n3 * 4 →\n12",
        "console.log(1); 2\n→ undefined, 2",
        "3(4) + 1\n→ typeerror + 1 by TypeErrorCall\n→ typeerror",
        "x + 1 → ? by Stuck",
        "console.log('a'), console.log(2)\n→ undefined, console.log(2)\nprints \"a\"\n→* undefined\nprints a\nprints 2",
        "E ⊢ 1, console.log(2) ⇓ undefined\nprints 2",
        "(f => f(y))(x => x)\n→ (f(y))[x => x/f]\n\n(x + (x => x)(y))[1/x][2/y] = 1 + (x => x)(2)",
        "E ⊢ 1 + (x * x)[3/x] ⇓ x[10/x]",
        "E = {x -> 1}\nE ⊢ x ⇓ 1 by EvalVar\n1 + 1 → 2 by DoArith",
    ] {
        assert_eq!((errors(text), verify(text).status), (vec![], Some(0)), "{text}");
    }
}

#[test]
fn one_slip_is_one_error() {
    for (text, error) in [
        ("1 + 2 + 3 + 4\n→ 4 + 3 + 4\n→ 7 + 4\n→ 11", "2 E606"),
        ("1 + 2 + 3 + 4\n→ 4 + 3 + 4\n→ 6 + 4\n→ 10", "2 E606"),
        ("1 + 2 + 3 + 4\n→ 3 + * 4\n→ 6 + 4\n→ 10", "2 E503"),
        ("1 + 2 + 3 + 4\n→ ?\n→ 6 + 4", "2 E608"),
        ("1 + 2 + 3 + 4\n→ 3 + 3 + 4\n7 + 4\n→ 11", "3 E601"),
        ("→ 3\n→ 4", "1 E601"),
        ("1 + 2 → 3\nProblem 2: 2 + 2 → 5 by DoArith", "2 E606"),
        ("1 + 2 → 3\nand so 2 + 2 → 5 by DoArith", "2 E606"),
        ("1 + 2 + 3\n→ 3 + 3\nStep 2: → 7", "3 E606"),
        ("const x = 5;\n1 + 2 → 3", "2 E606"),
        ("1 + 2 + 3\n→ 3 + 3 by SearchBinary1\n    1 + 2 → 3 by DoArith\n→ 6", "3 E601"),
        ("; lang: javascripty +stuck\n3(4) → typeerror by TypeErrorCall", "2 E601"),
        ("1 + 2\n→ 3 by DoConst", "2 E603"),
        ("1 + 2\n→ 3 by DoArithmetic", "2 E602"),
        ("1 + 2\n→ 3\n→ 3", "3 E606"),
        ("-(1 + 2)\n→ -3", "2 E606"),
        ("2 * 3 → 6 by DoPlusNumber", "1 E603"),
        ("'a' + 1 → 'a1' by DoPlusNumber", "1 E603"),
        ("1 + 2 + 3 → 6 by DoArith", "1 E603"),
        ("1 + 2 + 3 → 3 + 3 by SearchBinary1", "1 E604"),
        ("1 + 2 + 3 → 4 + 3 by SearchBinary1\n  1 + 2 → 4 by DoArith", "2 E606"),
        ("1 + 2 →* 3 by ZeroSteps", "1 E606"),
        ("1 + 2 →* 4", "1 E606"),
        ("3 → 3", "1 E606"),
        ("1 + 2 → v by DoArith", "1 E608"),
        ("  0  console.log(1)    [DoPrint]\n     prints 2\n  1  undefined", "2 E611"),
        ("  0  console.log(1)    [DoPrint]\n  1  undefined\n     prints 2", "3 E611"),
        ("console.log(1 + 2)\n→ console.log(3)\n→ undefined\n\nprints 4", "5 E611"),
        ("1 + 2\n→ 3\n  prints 3", "3 E611"),
        ("console.log(3) → undefined by DoPrint\nprints 4", "2 E601"),
        ("1 + 1 → 2\n(x + 1)[2/x] = 3", "2 E611"),
        ("const x = 1; x + x → (x + x)[2/x] by DoConst", "1 E606"),
        ("const x = 1; x + x → x + x[1/x] by DoConst", "1 E606"),
        ("; lang: javascripty +dynamic-scope\n1 + 2 → 3", "2 E601"),
        ("; lang: javascripty +stuck\n3(4) → typeerror", "2 E606"),
        ("; lang: javascripty +untyped\nΓ ⊢ 1 : number", "2 E601"),
    ] {
        assert_eq!(errors(text), [error], "{text}");
    }
}

#[test]
fn a_claim_about_an_endless_program_is_unsettled() {
    let arguments = ["verify", "--max-steps", "1000", "-e", "(x => x(x))(x => x(x)) →* 1"];
    assert_eq!(Folder::default().run(&arguments).codes(), ["E607"]);
}

#[test]
fn a_trace_or_a_tree_is_marked_against_a_goal() {
    for goal in ["1 + 2 + 3 + 4 + 5 →* 15", "1 + 2 + 3 + 4 + 5 →* v"] {
        for (steps, earned) in [
            ("→ 3 + 3 + 4 + 5\n→ 6 + 4 + 5\n→ 10 + 5\n→ 15", 1.0),
            ("→ 3 + 3 + 4 + 5\n→ 6 + 4 + 5", 0.5),
            ("→ 4 + 3 + 4 + 5\n→ 7 + 4 + 5\n→ 11 + 5\n→ 16", 0.75),
            ("→ (3 + 3 + 4 + 5\n→ 6 + 4 + 5\n→ 10 + 5\n→ 15", 0.75),
            ("→ 6 + 4 + 5\n→ 10 + 5\n→ 15", 0.5),
            ("→ !!!!!1\n→ !!!!false\n→ !!!true\n→ !!false\n→ !true\n→ false", 0.0),
            ("→ 0 + 0 + 0 + 0\n→ 0 + 0 + 0\n→ 0 + 0\n→ 0", 0.0),
            ("→ ?\n→ ?\n→ ?\n→ 15", 0.0),
            ("→* 15", 0.0),
        ] {
            assert_eq!(
                mark(goal, &format!("1 + 2 + 3 + 4 + 5\n{steps}")),
                earned,
                "{goal}\n{steps}"
            );
        }
        assert_eq!(mark(goal, "10 + 5\n→ 15"), 0.0);
    }
    let tree = "1 + 2 →* 3 by AtLeastOneStep\n  1 + 2 → 3 by DoArith\n  3 →* 3 by ZeroSteps";
    assert_eq!(
        [mark("1 + 2 →* ?", tree), mark("1 + 2 →* ?", "1 + 2 →* 1 + 2 by ZeroSteps")],
        [1.0, 0.0]
    );
    assert_eq!(mark("1 + 2 →* 3", &tree.replace("DoArith", "DoNeg")), 0.6667);
    assert_eq!(
        [mark("1 + 2 → ?", "1 + 2 → 3 by DoArith"), mark("1 + 2 → ?", "1 + 2\n→ 3")],
        [1.0, 0.0]
    );
}

#[test]
fn the_printed_conversions_hold() {
    let printed = Folder::default().run(&["rules", "--lang", "javascripty"]).success();
    let is_concrete = |line: &&str| {
        ["(true)", "(false)", "(undefined)"]
            .iter()
            .any(|value| line.starts_with("to") && line.contains(value))
    };
    let equations: Vec<&str> = printed.lines().filter(is_concrete).collect();
    assert!(equations.len() == 4 && printed.contains("x₁[e′/x]"), "{printed}");
    verify(&format!("1 + 1 → 2 by DoArith\n  {}", equations.join("\n  ").replace("  =", " =")))
        .success();
}

#[test]
fn a_program_of_any_length_is_read_whole() {
    let program = "const x = 1;\n".to_string() + &"const y = 2;\n".repeat(300);
    for arrow in [" →*", "\n→*"] {
        verify(&format!("{program}x + y{arrow} 3")).success();
    }
}
