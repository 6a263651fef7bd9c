//! Seeded properties of `derive` and `verify` together.

use impcore_ast::{Dialect, Extension, Language};
use impcore_tests::Folder;
use impcore_tests::generate::{Impcore, JavaScripty, seeds};
use std::collections::BTreeSet;

const DIALECTS: &[&str] = &[
    "impcore",
    "impcore",
    "impcore-2022",
    "kamin",
    "impcore +locals +for +wrap",
    "impcore +by-reference +locals",
    "impcore +awk +floats",
    "impcore +icon +right-to-left",
    "impcore +flip +read",
    "impcore +by-reference +right-to-left +icon",
];
const INPUT: &str = "1 2 3 4 5 6 7 8 9";

/// The outline of a generated form, if it finishes within a size, after holding its root against `run`.
fn impcore_outline(folder: &Folder, seed: u64, most_nodes: &str) -> Option<String> {
    let dialect = DIALECTS[seed as usize % DIALECTS.len()];
    let mut generator = Impcore::new(seed, dialect);
    folder.write("a.imp", generator.definitions());
    let (exp, common) =
        (generator.exp(3), ["--seed", &seed.to_string(), "a.imp", "-e"].map(String::from));
    let common = common.each_ref().map(String::as_str);
    let derived = folder.pipe(
        INPUT,
        &[&["derive", "--format", "outline", "--limit", most_nodes], &common[..], &[&exp]].concat(),
    );
    if derived.codes() == ["E304"] {
        return None;
    }
    let end_line = if dialect == "kamin" { "print" } else { "println" };
    let ran = folder.pipe(
        INPUT,
        &[&common[..], &[&format!("(begin (set i {exp}) ({end_line} 0) i)")]].concat(),
    );
    // In the longer form, a wrong count may be explained as a misplaced bracket.
    let codes = ran.codes().join(" ").replace("E117", "E204");
    assert_eq!(derived.codes().join(" ").replace("E117", "E204"), codes, "seed {seed}");
    let root = derived
        .stdout
        .lines()
        .find(|line| line.starts_with('⟨'))
        .filter(|_| derived.status == Some(0))?;
    let value = root.rsplit_once("⇓ ⟨").unwrap().1.split(',').next().unwrap();
    assert_eq!(
        if value.starts_with("CLOSURE") { "<closure>" } else { value },
        ran.stdout.lines().last().unwrap(),
        "seed {seed}"
    );
    Some(derived.stdout)
}

fn javascripty_outline(folder: &Folder, seed: u64, most_nodes: &str) -> Option<String> {
    let (judgment, text) = if seed.is_multiple_of(2) {
        ("eval", JavaScripty::converting(seed))
    } else {
        ("type", JavaScripty::typed(seed))
    };
    folder.write("a.jsy", &text);
    let derived = folder.run(&[
        "derive",
        "--format",
        "outline",
        "--judgment",
        judgment,
        "--limit",
        most_nodes,
        "a.jsy",
    ]);
    if derived.codes() == ["E304"] {
        return None;
    }
    let outline = derived.success();
    let root =
        outline.lines().find(|line| line.contains('⊢')).unwrap().rsplit_once(" by ").unwrap().0;
    if judgment == "type" {
        assert!(
            root.ends_with(&format!(" : {}", folder.run(&["type", "a.jsy"]).success().trim_end())),
            "{text}"
        );
    } else {
        let value = root.rsplit_once(" ⇓ ").unwrap().1;
        let (ran, shown) = (
            folder.run(&["a.jsy"]).success(),
            folder.run(&["--lang", "javascripty", "-e", value]).success(),
        );
        assert_eq!(ran, folder.run(&["-qq", "a.jsy"]).success() + &shown, "{text}");
    }
    Some(outline)
}

/// Whether `verify` accepts each of these files.
fn verdicts(folder: &Folder, texts: &[String]) -> Vec<bool> {
    let names: Vec<String> = (0..texts.len()).map(|number| format!("{number}.txt")).collect();
    names.iter().zip(texts).for_each(|(name, text)| folder.write(name, text));
    let arguments: Vec<&str> = ["verify", "--max-steps", "10000", "--error-format", "short"]
        .into_iter()
        .chain(names.iter().map(String::as_str))
        .collect();
    let outcome = folder.run(&arguments);
    assert!(matches!(outcome.status, Some(0 | 1)), "{}", outcome.stderr);
    names
        .iter()
        .map(|name| {
            outcome.stdout.lines().any(|line| line.starts_with(&format!("{name}: verified")))
        })
        .collect()
}

fn rules_in(outlines: &[String]) -> BTreeSet<&str> {
    outlines
        .iter()
        .flat_map(|outline| outline.lines())
        .filter_map(|line| Some(line.rsplit_once(" by ")?.1))
        .collect()
}

#[test]
fn verify_accepts_what_derive_prints_and_its_rules_are_listed() {
    rules_unused_by_round_trips(40, 12);
}

#[test]
#[ignore = "it takes many programs to reach every rule"]
fn every_listed_rule_is_in_use() {
    let unused = rules_unused_by_round_trips(400, 120);
    assert!(unused.is_empty(), "the last form of no test program uses {unused:?}");
}

/// Derives and verifies so many generated programs of each language, and every test program.
fn rules_unused_by_round_trips(impcore: u64, javascripty: u64) -> Vec<String> {
    let folder = Folder::default();
    let mut outlines: Vec<String> =
        seeds(impcore).filter_map(|seed| impcore_outline(&folder, seed, "300")).collect();
    outlines
        .extend(seeds(javascripty).filter_map(|seed| javascripty_outline(&folder, seed, "300")));
    outlines.push(
        folder
            .pipe("7", &["derive", "--format", "outline", "--ext", "read", "-e", "(read)"])
            .success(),
    );
    for (language, form) in
        [("impcore", "(val x 1)"), ("impcore", "(define f (x y) x)"), ("kamin", "(define f (x) x)")]
    {
        outlines.push(
            folder
                .run(&["derive", "--format", "outline", "--lang", language, "-e", form])
                .success(),
        );
    }
    // The generator knows no form that a student has added, but a test program's last form may be one.
    for path in crate::files_below("tests/programs", &["imp"]) {
        let derived = folder.run(&[
            "derive",
            "--format",
            "outline",
            "--limit",
            "300",
            "--max-steps",
            "1000",
            path.to_str().unwrap(),
        ]);
        outlines.extend((derived.status == Some(0)).then_some(derived.stdout));
    }
    // `derive` takes an expression as an expression, so this rule is only ever written by hand.
    outlines.push("<1, xi, phi> -> <{it -> 1}, phi> by EvalExp\n  <1, xi, phi, {}> => <1, xi, phi, {}> by Literal".into());
    for (outline, is_accepted) in outlines.iter().zip(verdicts(&folder, &outlines)) {
        assert!(is_accepted, "{outline}\n{}", folder.pipe(outline, &["verify", "-"]).stderr);
    }
    let dialects = Extension::ALL
        .iter()
        .map(|&extension| Dialect::default().with(extension))
        .chain([Language::Kamin.into()]);
    let big_steps_and_types = impcore_eval::javascripty::Interpreter::rules()
        .into_iter()
        .filter(|rule| !rule.conclusion.contains('⟶'));
    let listed =
        dialects.flat_map(impcore_eval::impcore::Interpreter::rules).chain(big_steps_and_types);
    let (used, listed): (_, BTreeSet<&str>) =
        (rules_in(&outlines), listed.map(|rule| rule.name).collect());
    assert_eq!(
        used.difference(&listed).collect::<Vec<_>>(),
        [] as [&&str; 0],
        "used, but not listed"
    );
    listed.difference(&used).map(|name| name.to_string()).collect()
}

#[test]
fn verify_rejects_every_copy_with_one_thing_changed() {
    let folder = Folder::default();
    let mut outlines: Vec<String> =
        seeds(50).filter_map(|seed| impcore_outline(&folder, seed, "25")).collect();
    outlines.extend(seeds(30).filter_map(|seed| javascripty_outline(&folder, seed, "25")));
    let rules: Vec<&str> = rules_in(&outlines).into_iter().collect();
    let (mut random, mut count) = (fastrand::Rng::with_seed(0), 0);
    for outline in outlines.iter().filter(|outline| outline.matches(" by ").count() > 1) {
        let copies = mutations(outline, &rules, &mut random);
        for (copy, is_accepted) in copies.iter().zip(verdicts(&folder, &copies)) {
            assert!(!is_accepted, "{outline}\nwas changed to\n{copy}");
        }
        count += copies.len();
    }
    assert!(count > 1000, "{count}");
}

fn mutations(outline: &str, rules: &[&str], random: &mut fastrand::Rng) -> Vec<String> {
    let lines: Vec<&str> = outline.lines().collect();
    let mut copies = vec![];
    for (at, line) in lines.iter().enumerate() {
        let Some((judgment, rule)) = line.rsplit_once(" by ") else { continue };
        let mut changes = vec![];
        changes.extend(
            random
                .choice(rules)
                .filter(|other| **other != rule)
                .map(|other| format!("{judgment} by {other}")),
        );
        if line.starts_with(' ') {
            changes.extend([String::new(), format!("{line}\n{line}")]);
        }
        if let Some(arrow) = judgment.rfind(" ⇓ ⟨").filter(|_| !judgment.contains('⊢')) {
            let mut places: Vec<usize> =
                judgment.match_indices("↦ ").map(|(place, mark)| place + mark.len()).collect();
            places.push(arrow + " ⇓ ⟨".len());
            changes.extend(
                places
                    .into_iter()
                    .map(|place| {
                        format!(
                            "{}77{}",
                            &line[..place],
                            &line[place..][line[place..].find([',', '}']).unwrap()..]
                        )
                    })
                    .filter(|changed| changed != line),
            );
            changes.extend(judgment.match_indices("φ, {").map(|(place, mark)| {
                format!(
                    "{}extra ↦ 1{}{}",
                    &line[..place + mark.len()],
                    if line[place + mark.len()..].starts_with('}') { "" } else { ", " },
                    &line[place + mark.len()..]
                )
            }));
        } else if let Some((question, _)) = judgment.rsplit_once(" ⇓ ") {
            changes.extend([
                format!("{question} ⇓ 77 by {rule}"),
                line.replacen(" ⊢", "{extra ↦ 1} ⊢", 1),
            ]);
        } else {
            changes.extend([
                format!(
                    "{} : (q: bool, r: bool, s: bool) => bool by {rule}",
                    judgment.rsplit_once(" : ").unwrap().0
                ),
                line.replacen(" ⊢", "{extra ↦ bool} ⊢", 1),
            ]);
        }
        copies.extend(
            changes
                .iter()
                .map(|changed| [&lines[..at], &[changed], &lines[at + 1..]].concat().join("\n")),
        );
    }
    copies
}
