//! Seeded properties of derivations with unknowns, held against runs in actual environments.

use fastrand::Rng;
use impcore_ast::impcore::DefKind;
use impcore_ast::{Dialect, FileId, Name};
use impcore_eval::impcore::{Interpreter, Value};
use impcore_eval::verify::Semantics;
use impcore_eval::{Limits, Silent};
use impcore_parser::notation::parse_proof;
use impcore_tests::{Folder, generate::seeds};

const FUNCTION: &str = "(define f (n) (if (< n 2) (set g n) (* n 2)))";
const GIVENS: &[&str] =
    &["", ", ρ(x) > 0", ", ρ(x) = ρ(y)", ", ρ(y) ≠ 0, ξ(g) = 2", ", ρ(x) < ρ(y), ρ(y) ≤ 1"];
const EDITS: &[(&str, &str)] = &[
    ("ρ(x)", "ρ(y)"),
    ("ρ(y)", "ξ(g)"),
    (" + ", " - "),
    (" - ", " + "),
    ("⟨1,", "⟨0,"),
    ("⟨0,", "⟨1,"),
    ("⟨2,", "⟨ρ(x),"),
    (" ≠ ", " > "),
    (" ≥ ", " > "),
    (" < ", " ≤ "),
    (" = ", " ≥ "),
    ("True", "False"),
    ("x ↦", "y ↦"),
    (", ρ⟩", ", ρ{x ↦ 0}⟩"),
];

fn exp(random: &mut Rng, depth: u32) -> String {
    let (form, count) = match random.u8(..if depth == 0 { 2 } else { 12 }) {
        0 => return ["x", "y", "g"][random.usize(..3)].into(),
        1 => return ["x", "0", "1", "2"][random.usize(..4)].into(),
        2..8 => (["+", "-", "*", "<", "=", ">", "/"][random.usize(..7)], 2),
        8 => ("if", 3),
        9 => (["set x", "set g"][random.usize(..2)], 1),
        10 => ("begin", 2),
        _ => ("f", 1),
    };
    format!(
        "({form}{})",
        (0..count).map(|_| format!(" {}", exp(random, depth - 1))).collect::<String>()
    )
}

fn outline(seed: u64, notation: &str) -> Option<String> {
    let mut random = Rng::with_seed(seed);
    let given = format!(
        "x ∈ dom ρ, y ∈ dom ρ, g ∉ dom ρ, g ∈ dom ξ{}",
        GIVENS[random.usize(..GIVENS.len())]
    );
    let program = format!("{FUNCTION} {}", exp(&mut random, 3));
    let arguments = [
        "derive",
        "--format",
        "outline",
        "--width",
        "90",
        "--notation",
        notation,
        "--given",
        &given,
        "-e",
        &program,
    ];
    let derived = Folder::default().run(&arguments);
    // Only a division can stop these programs.
    assert!(derived.status == Some(0) || program.contains('/'), "{derived:?}");
    (derived.status == Some(0)).then_some(derived.stdout)
}

fn verifies(text: &str) -> bool {
    let proof = parse_proof(text, FileId::default(), Dialect::default().into());
    let basis = Interpreter::new(Dialect::default(), Limits::default());
    proof.errors.is_empty()
        && Semantics::Impcore(&basis).verify(&proof.document, &[], None).findings.is_empty()
}

/// Whether a line of `given` or `case` holds, or what a term comes to, once its lookups are numbers.
/// This is the test's own arithmetic, so that it shares no fault with the checker's.
fn worth(text: &str) -> Option<i64> {
    let text = text.trim();
    let levels: [&[&str]; 4] =
        [&[", "], &[" = ", " ≠ ", " < ", " ≤ ", " > ", " ≥ "], &[" + ", " - "], &[" × ", " ÷ "]];
    let is_outermost =
        |at: &usize| text[..*at].matches('(').count() == text[..*at].matches(')').count();
    for level in levels {
        let places = level.iter().flat_map(|&operator| text.match_indices(operator));
        let Some((at, operator)) = places.filter(|(at, _)| is_outermost(at)).max() else {
            continue;
        };
        let left = worth(&text[..at])?;
        if operator == ", " && left == 0 {
            return Some(0);
        }
        let right = worth(&text[at + operator.len()..])?;
        let truths = [
            ("=", left == right),
            ("≠", left != right),
            ("<", left < right),
            ("≤", left <= right),
            (">", left > right),
            ("≥", left >= right),
        ];
        return match operator.trim() {
            "," => Some(right),
            "+" => Some(left + right),
            "-" => Some(left - right),
            "×" => Some(left * right),
            "÷" => left.checked_div(right),
            relation => truths.iter().find(|truth| truth.0 == relation).map(|truth| truth.1.into()),
        };
    }
    match text.as_bytes()[0] {
        _ if text.contains(" dom ") => Some(1),
        b'-' => Some(-worth(&text[1..])?),
        b'(' => worth(&text[1..text.len() - 1]),
        _ => Some(text.parse().unwrap()),
    }
}

/// Runs each conclusion whose assumptions hold of x, y and g. Gives how many there were, or `None` if the givens fail.
fn conclusions_that_hold(outline: &str, [x, y, g]: [i32; 3]) -> Option<usize> {
    let text = [("ρ(x)", x), ("ρ(y)", y), ("ξ(g)", g)]
        .iter()
        .fold(outline.replace("\n    ⇓", " ⇓"), |text, (name, n)| {
            text.replace(name, &format!("({n})"))
        });
    let (mut is_in_force, mut count) = (true, 0);
    for line in text.lines() {
        if let Some(facts) = line.strip_prefix("given ") {
            (worth(facts) == Some(1)).then_some(())?;
        } else if let Some(facts) = line.strip_prefix("case ") {
            is_in_force = worth(facts) == Some(1);
        } else if let Some((question, answer)) =
            line.strip_prefix('⟨').filter(|_| is_in_force).and_then(|line| line.split_once("⟩ ⇓ ⟨"))
        {
            let mut ours = [("x", x), ("y", y), ("g", g)].map(|(name, n)| (name, i64::from(n)));
            let update = |state: &str, values: &mut [(&str, i64)]| {
                for binding in
                    state.split(['{', '}', ',']).filter_map(|part| part.split_once(" ↦ "))
                {
                    values
                        .iter_mut()
                        .filter(|value| value.0 == binding.0.trim())
                        .for_each(|value| value.1 = worth(binding.1).unwrap());
                }
            };
            let mut claimed = ours;
            update(question, &mut ours);
            update(answer, &mut claimed);
            let mut interpreter = Interpreter::new(Dialect::default(), Limits::default());
            // `f` mentions neither x nor y, so globals can stand for those formals.
            ours.iter().for_each(|&(name, n)| {
                interpreter.bind_global(Name::new(name), Value::Int(n as i32))
            });
            let program =
                format!("{FUNCTION} (val result {})", question.split(", ").next().unwrap());
            for form in
                impcore_parser::impcore::parse(&program, FileId::default(), Dialect::default())
            {
                assert!(
                    !matches!(form.def.kind, DefKind::Broken(_))
                        && interpreter.run(&form.def, &mut Silent).is_ok(),
                    "{line}"
                );
            }
            for (name, n) in claimed
                .into_iter()
                .chain([("result", worth(answer.split(", ").next().unwrap()).unwrap())])
            {
                assert_eq!(
                    interpreter.environments().globals.get(Name::new(name)),
                    Some(&Value::Int(n as i32)),
                    "{name} in {line} of\n{outline}"
                );
            }
            count += 1;
        }
    }
    Some(count)
}

/// Gives how many of the environments that it tried fit the givens.
fn assert_true(outline: &str, random: &mut Rng) -> usize {
    let counts = (0..30)
        .filter_map(|_| conclusions_that_hold(outline, [(); 3].map(|()| random.i32(-3..=3))));
    counts.inspect(|&count| assert!(count > 0, "a case is missing from\n{outline}")).count()
}

#[test]
fn what_derive_prints_verifies_in_either_notation_and_is_true() {
    let (mut trials, mut with_cases) = (0, 0);
    for seed in seeds(40) {
        let Some(concrete) = outline(seed, "concrete") else { continue };
        for text in [&concrete, &outline(seed, "abstract").unwrap()] {
            assert!(verifies(text), "{text}");
        }
        trials += assert_true(&concrete, &mut Rng::with_seed(seed));
        with_cases += usize::from(concrete.contains("\ncase "));
    }
    assert!(trials > 200 && with_cases > 5, "{trials} {with_cases}");
}

#[test]
fn one_mutation_is_refused_or_is_true() {
    let (mut refused, mut accepted) = (0, 0);
    for seed in seeds(40) {
        let (Some(text), mut random) = (outline(seed, "concrete"), Rng::with_seed(seed)) else {
            continue;
        };
        // Without its premises each conclusion is a claim, where a mutation has far less to disagree with.
        let roots = text.replace("\n    ⇓", " ⇓");
        let claims: String = roots
            .lines()
            .filter(|line| !line.starts_with(' '))
            .map(|line| format!("{}\n", line.split(" by ").next().unwrap()))
            .collect();
        for text in [&text, &claims].into_iter().filter(|text| text.len() < 6000) {
            for (old, new) in EDITS {
                let Some((at, _)) = random.choice(text.match_indices(old).collect::<Vec<_>>())
                else {
                    continue;
                };
                let mutant = format!("{}{new}{}", &text[..at], &text[at + old.len()..]);
                if verifies(&mutant) {
                    accepted += assert_true(&mutant, &mut random).min(1);
                } else {
                    refused += 1;
                }
            }
        }
    }
    assert!(refused > 150 && accepted > 10, "{refused} {accepted}");
}
