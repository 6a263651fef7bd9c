//! One slip gets one message, and costs one node.

use super::course::{COURSES, Course, LAYOUTS};

/// The file with each bracket of each judgment in turn left out, and then doubled. Each comes with the line of its slip.
fn bracket_slips(course: Course, layout: usize) -> Vec<(String, usize)> {
    let (right, mut slips) = (course.file(&course.lines(), LAYOUTS[layout]), vec![]);
    for (place, line) in course.lines().iter().enumerate().filter(|(_, line)| line.rule.is_some()) {
        for (at, bracket) in line.text.match_indices(['(', ')', '⟨', '⟩']) {
            for count in [0, 2] {
                let mut lines = course.lines();
                lines[place].text.replace_range(at..at + bracket.len(), &bracket.repeat(count));
                let file = course.file(&lines, LAYOUTS[layout]);
                let changed = file.lines().zip(right.lines()).position(|(one, other)| one != other);
                slips.push((file, changed.unwrap() + 1));
            }
        }
    }
    slips
}

#[test]
fn a_bracket_slip_is_mended_on_its_own_line_and_costs_its_own_node() {
    for course in COURSES {
        for layout in [0, 1, 8] {
            let (files, lines): (Vec<_>, Vec<_>) =
                bracket_slips(course, layout).into_iter().unzip();
            let reports = course.verify(&files, None).diagnostics();
            for (number, (file, line)) in files.iter().zip(lines).enumerate() {
                let own: Vec<_> = reports
                    .iter()
                    .filter(|report| report["labels"][0]["file"] == format!("{number:04}.proof"))
                    .collect();
                let [report] = own[..] else { panic!("{file}{own:#?}") };
                let note = report["notes"][0].as_str().unwrap_or_default();
                assert!(report["labels"][0]["line"] == line, "{file}{report}");
                assert!(
                    note.starts_with("mended: ") || note.starts_with("perhaps: "),
                    "{file}{report}"
                );
                if let Some(mended) = note.strip_prefix("mended: ") {
                    let slipped = file.lines().nth(line - 1).unwrap().trim();
                    assert_eq!(
                        course.faults(&file.replace(slipped, mended)),
                        [""; 0],
                        "{file}{report}"
                    );
                }
            }
            let marks = course.verdicts(&files, Some(&course.goal()), "mark");
            files.iter().zip(marks).for_each(|(file, mark)| assert_eq!(mark, 0.8, "{file}"));
        }
    }
}

#[test]
fn a_slip_in_a_definition_or_in_the_braces_hides_no_other() {
    for course in COURSES {
        let wrong = |layout| course.file(&course.lines(), LAYOUTS[layout]).replace("= 20", "= 21");
        assert_eq!(course.faults(&wrong(0).replace("20}", "20")), ["E601 11", "E611 7"]);
        assert_eq!(course.faults(&wrong(8).replacen("  };\n", "", 1)), ["E601 7", "E611 7"]);
        assert_eq!(course.faults(&wrong(8).replacen("{};", "{}};", 1)), ["E601 10", "E611 7"]);
    }
}

#[test]
fn a_line_past_mending_brings_no_error_on_the_lines_around() {
    for course in COURSES {
        for place in [0, 1, 5, 7] {
            let mut lines = course.lines();
            lines[place].text = lines[place].text.replace(" ⇓", " ⇓ ⇓");
            let file = course.file(&lines, LAYOUTS[0]);
            let faults = course.faults(&file);
            assert!(
                faults.len() == 1 && faults[0].ends_with(&format!(" {}", place + 3)),
                "{file}{faults:?}"
            );
        }
    }
}

#[test]
fn a_wrong_value_or_rule_is_blamed_on_its_own_node() {
    for course in COURSES {
        for layout in [0, 1, 8] {
            let mut lines = course.lines();
            lines[1].text = course.judgment("y", "21");
            assert_eq!(
                course.faults(&course.file(&lines, LAYOUTS[layout])),
                ["E606 4"],
                "{course:?}"
            );
        }
        let mut lines = course.lines();
        lines[6].rule = Some(course.rules()[1]);
        assert_eq!(course.faults(&course.file(&lines, LAYOUTS[0])), ["E603 9"]);
    }
}

#[test]
fn a_suggested_rule_fits_the_judgment() {
    for course in COURSES {
        let message = |exp: &str, value| {
            let file = format!("{} by Lookup", course.judgment_in("{y ↦ 20}", exp, value));
            course.verify(&[file], None).diagnostics()[0]["message"].as_str().unwrap().to_string()
        };
        let fits = |rule| format!("there is no rule `Lookup`; {rule} fits this judgment");
        assert_eq!(message("y", "20"), fits(course.rules()[1]));
        assert_eq!(message(&course.sum("1", "2"), "3"), fits(course.rules()[0]));
        assert_eq!(message(&course.sum("1", "z").replace('+', "<"), "?").split(';').count(), 1);
    }
}
