//! The same answer gets the same mark in every language.

use super::course::{COURSES, Course, LAYOUTS, Line, outline};

#[test]
fn a_slip_costs_one_node_and_padding_earns_nothing() {
    type Change = fn(Course, &mut Vec<Line>);
    let changes: [(Change, f64); 12] = [
        (|_, lines| lines.swap(6, 7), 1.0),
        (|_, lines| lines[7].rule = Some("?"), 0.8),
        (|course, lines| lines[7].rule = Some(course.rules()[1]), 0.8),
        (|course, lines| lines[7].text = course.judgment("2", "5"), 0.8),
        (|_, lines| lines[4].text += "0", 0.8),
        (|_, lines| _ = lines.pop(), 0.8),
        (|_, lines| lines.truncate(6), 0.6),
        (|_, lines| lines.extend(vec![lines[7].clone(); 9]), 0.8333),
        (|_, lines| lines.push(Line { depth: 0, text: "1 = 2".into(), rule: None }), 0.8333),
        (|_, lines| *lines = vec![Line { rule: None, ..lines[0].clone() }], 0.0),
        (|_, lines| *lines = vec![Line { depth: 0, ..lines[7].clone() }], 0.0),
        (
            |course, lines| {
                *lines = vec![Line {
                    text: course.judgment(&course.sum("y", &course.sum("1", "2")), "9"),
                    ..lines[0].clone()
                }]
            },
            0.0,
        ),
    ];
    for course in COURSES {
        let answers = changes.map(|(change, _)| {
            let mut lines = course.lines();
            change(course, &mut lines);
            course.file(&lines, LAYOUTS[0])
        });
        let marks = course.verdicts(&answers, Some(&course.goal()), "mark");
        for ((answer, mark), (_, wanted)) in answers.iter().zip(marks).zip(changes) {
            assert_eq!(mark.as_f64(), Some(wanted), "{answer}");
        }
    }
}

#[test]
fn an_answer_must_state_its_value_and_a_side_condition_may_do_that() {
    for course in COURSES {
        let (goal, literal) = (course.judgment_in("{}", "2", "?"), course.rules()[2]);
        let named = format!("{} by {literal}", course.judgment_in("{}", "2", "v"));
        let endings = [
            "",
            "\n  v = 2",
            "\n  2 = v",
            "\nwhere v = 2",
            "\nv = 2",
            "\n  v = v",
            "\n  v = v1\nwhere v1 = v",
            "\n  v = 3",
        ];
        let answers = endings.map(|ending| format!("{named}{ending}"));
        assert_eq!(
            course.verdicts(&answers, Some(&goal), "mark"),
            [0, 1, 1, 1, 1, 0, 0, 0],
            "{course:?}"
        );
    }
}

#[test]
fn an_answer_may_rename_the_goals_environment_but_not_choose_it() {
    for course in COURSES {
        let (any, literal) = (course.environment().trim_end_matches('₁'), course.rules()[2]);
        let tree = |environment: &str| {
            outline(&[Line {
                depth: 0,
                text: course.judgment_in(environment, "2", "2"),
                rule: Some(literal),
            }])
        };
        let answers = [
            tree(&format!("{any}₀")),
            tree("{}"),
            format!("{}where {any} = {{}}", tree(any)),
            format!("{}where {any}₀ = {{}}", tree(&format!("{any}₀"))),
        ];
        let goal = course.judgment_in(any, "2", "?");
        assert_eq!(course.verdicts(&answers, Some(&goal), "mark"), [1, 0, 0, 0], "{course:?}");
    }
}
