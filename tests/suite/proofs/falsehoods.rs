//! Put a false statement on any line of a verified file, in any layout, and the file is no longer verified.

use super::course::{COURSES, Course, LAYOUTS, Line};
use fastrand::Rng;
use impcore_tests::generate::seeds;

/// One that is false of the derivation in which the first sum's value is named `v1`, and the second's `v2`.
fn falsehood(course: Course, random: &mut Rng) -> String {
    let (environment, [plus, _, literal]) = (course.environment(), course.rules());
    let (number, other) = (random.u8(30..60), random.u8(60..90));
    let mut all = vec![
        format!("{number} = {other}"),
        format!("{number} + 1 ≥ {other} + 1"),
        format!("z ∈ dom {environment}"),
        format!("y ∉ {environment}"),
        format!("{environment}(y) = {number}"),
        format!("{number} = {environment}(y)"),
        "v1 = v2".into(),
        "v2 = v1".into(),
        "v1 = v2 + 1".into(),
        course.judgment(&number.to_string(), &other.to_string()),
        format!("{} by {literal}", course.judgment(&number.to_string(), &other.to_string())),
        format!("{} by {plus} {{}}", course.judgment(&course.sum("y", "1"), &other.to_string())),
    ];
    if course == Course::JavaScripty {
        all.extend([
            format!("(x + 1)[{number}/x] = {other}"),
            format!("1 + {number} → {other}"),
            format!("prints {number}"),
        ]);
    }
    let statement = all.swap_remove(random.usize(..all.len()));
    let befores = ["", "", "", "", "so ", "Therefore ", "Claim: ", "(b) ", "where ", "given "];
    let before =
        if statement.starts_with("prints") { "" } else { befores[random.usize(..befores.len())] };
    format!("{}{before}{statement}", " ".repeat(random.usize(..4) * random.usize(..3)))
}

fn with_named_results(course: Course) -> Vec<Line> {
    let (mut lines, inner) = (course.lines(), course.sum("1", "2"));
    lines[0].text = course.judgment(&course.sum("y", &inner), "v1");
    lines[5].text = course.judgment(&inner, "v2");
    lines
}

#[test]
fn a_false_statement_on_any_line_is_never_verified() {
    for course in COURSES {
        let originals = LAYOUTS.map(|layout| course.file(&with_named_results(course), layout));
        assert_eq!(course.verdicts(&originals, None, "ok"), [true; LAYOUTS.len()], "{course:?}");
        for seed in seeds(3) {
            let (mut random, mut files) = (Rng::with_seed(seed), vec![]);
            for original in &originals {
                let lines: Vec<&str> = original.lines().collect();
                for place in 0..=lines.len() {
                    let falsehood = falsehood(course, &mut random);
                    files.push(
                        [&lines[..place], &[&falsehood], &lines[place..]].concat().join("\n"),
                    );
                }
            }
            for (file, holds) in files.iter().zip(course.verdicts(&files, None, "ok")) {
                assert_eq!(holds, false, "{course:?}, seed {seed}:\n{file}");
            }
        }
    }
}
