//! Every layout and every spelling is read, in every language.

use super::course::{COURSES, Course, LAYOUTS, outline};

#[test]
fn each_layout_gives_the_same_tree() {
    for course in COURSES {
        for layout in LAYOUTS {
            let file = course.file(&course.lines(), layout);
            let verdict = course.verify(std::slice::from_ref(&file), Some(&course.goal()));
            assert_eq!(verdict.stderr, "", "{file}");
            let verdict = verdict.json();
            let depths: Vec<_> =
                verdict["nodes"].as_array().unwrap().iter().map(|node| &node["depth"]).collect();
            assert!(
                verdict["mark"] == 1 && verdict["claims"] == 0 && depths == [0, 1, 1, 2, 2],
                "{file}\n{verdict}"
            );
        }
    }
}

#[test]
fn in_braces_a_line_may_break_anywhere() {
    for course in COURSES {
        let file = course.file(&course.lines(), LAYOUTS[9]);
        let (start, end) = (file.find("\n\n").unwrap(), file.find("\nwhere").unwrap());
        let spaces =
            file.match_indices(' ').map(|(at, _)| at).filter(|at| (start..end).contains(at));
        let broken: Vec<String> =
            spaces.map(|at| format!("{}\n{}", &file[..at], &file[at + 1..])).collect();
        for (file, count) in
            broken.iter().zip(course.verdicts(&broken, Some(&course.goal()), "mark"))
        {
            assert_eq!(count, 1, "{file}");
        }
    }
}

#[test]
fn premises_and_side_conditions_may_share_a_line() {
    for course in COURSES {
        let tree = course.file(&course.lines(), LAYOUTS[0]).replace("\n    z ∉", "    z ∉");
        let beside =
            tree.replace(&format!("by {}\nwhere", course.rules()[2]), "   3 = 1 + 2\nwhere");
        assert_eq!(course.faults(&beside), [""; 0], "{beside}");
        assert_eq!(course.faults(&beside.replace("3 = 1", "4 = 1")), ["E611 9"]);
    }
}

#[test]
fn a_heading_is_passed_over_and_a_statement_is_not() {
    for course in COURSES {
        let file = course.file(&course.lines(), LAYOUTS[0]);
        let around = |line: &str| [format!("{line}\n{file}"), format!("{file}\n{line}\n")];
        for heading in [
            "===== Problem 1 =====",
            "Name: Ann <ann@example.edu>",
            "Part (b): evaluation, by Typhaine",
            "Here we take the variable y = 20 as given.",
            "Where the value comes from",
            "Problem 2 = 10 points, in all",
            "This is my answer.",
            "Time spent: < 1 hour",
            "Therefore 1 = 1 (by the tree above) ✓",
            "# Problem 2: 1 < 2",
        ] {
            assert_eq!(
                course.verdicts(&around(heading), None, "ok"),
                [true; 2],
                "{course:?}: {heading}"
            );
        }
        for statement in [
            "1 = 2",
            "Claim: 1 = 2",
            "(b) 1 ≥ 2",
            "Therefore 1 = 2.",
            "It follows that 1 = 2.",
            "Therefore 2 < 1",
            "Therefore 1 = 2 and 2 = 2.",
            "We get 1 = 2 ∎",
            "So we get `1 = 2` (by the two trees)",
            "Therefore 1 = 2, so they are not different.",
            "1 ≡ 2",
            "y + = 7",
            "1 → 2",
            "y ∈ ?",
        ] {
            assert_eq!(
                course.verdicts(&around(statement), None, "ok"),
                [false; 2],
                "{course:?}: {statement}"
            );
        }
    }
}

#[test]
fn a_new_name_names_a_result_and_an_equation_between_results_is_checked() {
    for course in COURSES {
        let gives = |exp: &str, name| course.judgment_in("{}", exp, name);
        let (first, two) = (gives("2", "v1"), course.sum("1", "1"));
        for (second, holds) in [(gives(&two, "v2"), true), (gives("3", "v2"), false)] {
            let files = [
                format!("{first}\n{second}\nv1 = v2"),
                format!("{first}\n{second}\nv2 = v1"),
                format!("v1 = v2\n{first}\n{second}"),
                format!("{first}\nv1 = v2\n{second}"),
                format!("{first}\n{second}\n  v1 = v2"),
                format!("{first}\n{second}\nwhere v1 = v2"),
                format!("{first}\n{second}\nwhere v2 = v1"),
                format!("{first}\n{second}\nThus v1 = v2, QED"),
                format!(
                    "{first}\n{second}\nBoth trees are complete, and we see that v1 = v2 as required."
                ),
            ];
            assert_eq!(course.verdicts(&files, None, "ok"), [holds; 9], "{files:#?}");
        }
        let twice = format!("{}\n{first}\n{}\nv1 = v2", gives("1", "v1"), gives(&two, "v2"));
        assert!(
            course.verify(&[twice], None).stderr.contains("two trees give `v1` different meanings")
        );
    }
}

#[test]
fn another_kind_of_file_gets_one_message() {
    for course in COURSES {
        let paper = course.lines().into_iter().filter(|line| line.rule.is_some()).rev();
        for (file, fact) in [
            ("%PDF-1.5\n1 0 obj << /Length 2 >>\nx = y →\n".into(), "PDF"),
            ("%PDF-1.5\n\0\u{1}".into(), "PDF"),
            ("\\begin{mathpar}\n\\inferrule{ }{1 \\Downarrow 1}\n\\inferrule{ }{2 \\Downarrow 2}".into(), "LaTeX"),
            (outline(&paper.collect::<Vec<_>>()), "above its premises"),
        ] {
            let reports = course.verify(&[file], None).diagnostics();
            let [report] = &reports[..] else { panic!("{reports:#?}") };
            assert!(report["message"].as_str().unwrap().contains(fact), "{report}");
            assert!(report["notes"].to_string().contains("a tree is written like this"), "{report}");
        }
    }
}

#[test]
fn in_braces_a_semicolon_begins_no_comment() {
    for course in COURSES {
        let file = course.file(&course.lines(), LAYOUTS[9]);
        let after_each: Vec<String> = file
            .match_indices("; ")
            .map(|(at, _)| format!("{}; 1 = 2{}", &file[..at], &file[at..]))
            .collect();
        for (file, ok) in after_each.iter().zip(course.verdicts(&after_each, None, "ok")) {
            assert_eq!(ok, false, "{file}");
        }
    }
}

#[test]
fn what_is_concluded_is_checked_on_its_own_line() {
    for course in COURSES {
        let [first, second] =
            if course == Course::RuleFile { ["n₁", "n₂"] } else { ["v₁", "v₂"] };
        let tree = |exp, name| {
            format!("{} by {}\n", course.judgment_in("{}", exp, name), course.rules()[2])
        };
        let faults = |last: &str| course.faults(&(tree("1", first) + &tree("2", second) + last));
        assert_eq!(
            faults(&format!("Therefore {second} = 2 and {first} < {second}.")),
            [""; 0],
            "{course:?}"
        );
        assert_eq!(faults(&format!("Therefore {second} = 5")), ["E611 3"], "{course:?}");
        assert_eq!(faults(&format!("{first} = {second}\n{second} = 2")), ["E611 3"], "{course:?}");
    }
}

#[test]
fn a_false_statement_is_quoted_as_it_is_written() {
    let message = |course: Course, last: &str| {
        let file = format!("{}\n{last}", course.judgment_in("{}", "1", "v_{1}"));
        course.verify(&[file], None).diagnostics()[0]["message"].clone()
    };
    assert_eq!(
        message(Course::Impcore, "v_{1} > v_{1}"),
        "the statement `v_{1} > v_{1}` is false, since 1 ≤ 1"
    );
    assert_eq!(message(Course::JavaScripty, "v₁ === 2"), "the statement `v₁ === 2` is false");
}

#[test]
fn in_braces_any_space_may_precede_a_comment_and_a_garbled_judgment_is_no_heading() {
    for course in COURSES {
        let file = course.file(&course.lines(), LAYOUTS[8]);
        assert_eq!(course.faults(&file.replace(" // ", "\u{a0}//\u{a0}")), [""; 0], "{course:?}");
        let garbled = format!("{file}\nGarbled words here by {} {{}}\n", course.rules()[2]);
        assert_eq!(course.faults(&garbled).len(), 1, "{course:?}");
    }
}
