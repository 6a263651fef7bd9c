//! Marks under a test file that is divided into problems, and what a student is shown of it.

use impcore_tests::generate::seeds;
use impcore_tests::{Folder, Outcome};

const TESTS: &str = "\
; provides: times base
(val base 10)
(define times (a b) (* a b))
(define secret (n) (if (= n 0) 1 (* n (secret (- n 1)))))

; problem: fact (6 points)
; defines: fact
; forbids: while, mod globals
(check-expect (fact 0) 1)
(check-expect (fact 3) (secret 3))
; hidden:
(check-expect (fact 11) 39916800)

; problem: not (1 point)
; defines: not
(check-expect (+ (not 0) (<= 1 2)) 2)

; problem: digit (2.5 points)
; defines: digit
(check-expect (digit 47) (if (not 0) 7 0))
(check-error (digit 1 2))
";
const FACT: &str = "(define fact (n) (if (= n 0) 1 (times n (fact (- n 1)))))";

fn mark(tests: &str, submission: &str, options: &[&str]) -> Outcome {
    let folder = Folder::with(&[("t.imp", tests), ("a.imp", submission)]);
    folder.run(&[&["test", "a.imp", "--with", "t.imp"], options].concat())
}

/// The scores in the gradebook's one row.
fn row(tests: &str, submission: &str, options: &[&str]) -> String {
    let outcome = mark(tests, submission, &[&["--report", "csv"], options].concat());
    outcome.stdout.split_once("a.imp,").unwrap_or_else(|| panic!("{outcome:?}")).1.trim().into()
}

#[test]
fn each_side_sees_only_what_it_should() {
    for (submission, scores) in [
        (FACT, "6,0,0,6"),
        ("", "0,0,0,0"),
        ("(define fact (n) (secret n))", "0,0,0,0"),
        ("(use t.imp) (define fact (n) (secret n))", "0,0,0,0"),
        ("(define * (a b) 0) (define fact (n) (if n 0 1))", "2,0,0,2"),
        ("(define secret (n) 0) (define times (a b) 0) (define fact (n) (times n n))", "0,0,0,0"),
        (&format!("(define * (a b) 0) {FACT}"), "6,0,0,6"),
        ("(define not (b) (if b 0 1))", "0,1,0,1"),
        ("(define not (b) 2) (define digit (n) (mod n base))", "0,0,2.5,2.5"),
        ("(define not (b) 0) (define digit (n) (mod n base))", "0,0,2.5,2.5"),
        ("(val k (times base 1)) (set base 3) (define digit (n) (mod n k))", "0,0,2.5,2.5"),
        ("(define digit (n) 0)", "0,0,1.25,1.25"),
        ("; lang: impcore +awk\n(define digit (n) (+ 7 nothing))", "0,0,1.25,1.25"),
        (&format!("; lang: Impcore, homework 1\n{FACT}"), "6,0,0,6"),
    ] {
        for engine in ["rules", "native"] {
            assert_eq!(row(TESTS, submission, &["--engine", engine]), scores, "{submission}");
        }
    }
}

#[test]
fn a_ban_follows_every_call_and_shows_its_place() {
    for (more, place) in [
        ("(define g (n) (while 0 0))", Some("2:16")),
        ("(define g (n) (mod n 2))", Some("2:16")),
        ("(define g (n) base)", Some("2:15")),
        ("(define not (b) (while 0 0)) (define g (n) (<= n 1))", Some("2:18")),
        ("(define g (base) base) (define unused () (while 0 0))", None),
        ("(define g (while) (mod while 2)) (define mod (a b) 0)", None),
    ] {
        let submission =
            format!("(define fact (n) (if (< n 0) (g n) (if n (* n (fact (- n 1))) 1)))\n{more}");
        let outcome = mark(TESTS, &submission, &["--report", "csv", "--error-format", "short"]);
        let found = outcome
            .stderr
            .lines()
            .find_map(|line| line.split_once(": error[E406]")?.0.strip_prefix("a.imp:"));
        assert_eq!(
            (found, outcome.stdout.contains("a.imp,6,")),
            (place, place.is_none()),
            "{more}"
        );
    }
}

#[test]
fn renaming_helpers_or_adding_unused_definitions_never_changes_a_mark() {
    const NAMES: &[&str] = &[
        "secret", "times", "base", "mod", "and", "<=", "negated", "it", "globals", "print", "h",
        "go",
    ];
    let bodies = ["(* n 1)", "(if n n 1)", "(begin (while 0 0) n)", "(+ n 1)", "(/ 6 n)"];
    let (folder, mut marks) = (Folder::with(&[("t.imp", TESTS)]), std::collections::HashSet::new());
    for seed in seeds(12) {
        let mut random = fastrand::Rng::with_seed(seed);
        let [one, other] = [(); 2].map(|()| bodies[random.usize(..bodies.len())]);
        for variant in 0..5 {
            let mut names = NAMES.to_vec();
            random.shuffle(&mut names);
            let [f, g, x] = if variant == 0 {
                ["first", "second", "x"]
            } else {
                [names[0], names[1], names[2]]
            };
            let mut text = format!(
                "(val {x} 10) (define {f} (n) {one}) (define {g} (n) {other})
                 (define fact (n) (if (= n 0) 1 (* ({f} n) (fact (- n 1)))))
                 (define digit (n) ({g} (- n (* {x} (/ n {x})))))"
            );
            for unused in &names[3..3 + 2 * variant] {
                text += &format!("\n(define {unused} (a) (while a (set base 0))) (val {unused} 0)");
            }
            folder.write(&format!("{seed}/{variant}.imp"), text);
        }
        let book = folder
            .run(&["test", &seed.to_string(), "--flat", "--with", "t.imp", "--report", "csv"])
            .stdout;
        let rows: Vec<&str> =
            book.lines().skip(1).map(|row| row.split_once(',').unwrap().1).collect();
        assert_eq!(rows, [rows[0]; 5], "seed {seed}");
        marks.insert(rows[0].to_string());
    }
    assert!(marks.len() > 3, "{marks:?}");
}

#[test]
fn gradescope_shows_nothing_hidden_and_no_line_of_the_teachers_functions() {
    let tests = "\
; provides: half
(define half (n) (/ 777 (+ n unseen)))
(define secret (n) (fact (* n 1))) ; remark
; problem: fact (2 points)
; defines: fact
(define aside () 555) (check-expect (fact 1) 1) ; remark
; hidden:
(val r (fact 4321))
(check-expect (fact 1234) 0)
; problem: later (2 points)
; defines: later
(check-expect (later) (secret 2))
(check-expect (secret 3) 3)";
    for submission in [
        "(val last 0) (define fact (n) (println (set last (+ last n)))) (define later () (println last))",
        "(define fact (n) (half n)) (define later () (half 1 2)) (half 0) (check-assert (half 0))",
        "(define fact (n) (secre n)) (define later () (asid))",
        "(define fact (n m) n) (define later () unsee)",
        "(define fact (n) (if (> n 9) (while 1 0) n)) (define later () 2)",
    ] {
        for format in ["rich", "classic", "json"] {
            let options = [
                "--report",
                "gradescope",
                "--coverage",
                "--error-format",
                format,
                "--max-steps",
                "1000",
            ];
            let report = mark(tests, submission, &options);
            let without_visible_tests =
                report.stdout.replace("(secret 2)", "").replace("(secret 3)", "");
            for secret in [
                "777", "555", "4321", "4322", "1234", "1235", "unseen", "aside", "remark",
                "secret", "* n 1", "limit",
            ] {
                assert!(!without_visible_tests.contains(secret), "{secret} in {}", report.stdout);
            }
            let hidden = &report.json()["tests"][1];
            assert_eq!(
                [&hidden["name"], &hidden["visibility"]],
                ["fact, hidden test 1", "after_published"]
            );
            assert!(hidden.get("output").is_none());
        }
    }
}

#[test]
fn an_endless_test_or_form_takes_only_its_share() {
    let tests = format!(
        "; problem: a (1 point)\n{}; problem: b (1 point)\n(check-assert (ok))",
        "(check-assert (spin))\n".repeat(20)
    );
    let submission = "(define spin () (while 1 0)) (spin) (spin) (define ok () (not 0))";
    assert_eq!(row(&tests, submission, &["--max-steps", "0", "--timeout", "2"]), "0,1,1");
}

#[test]
fn a_slow_test_gets_the_time_that_others_leave() {
    // Its first share is 10 ms. The count is right only if the second try starts where the first did.
    let tests = format!("(check-expect (slow) 300000)\n{}", "(check-assert 1)".repeat(2999));
    let submission = "(val i 0) (val k 0) (define slow () (begin (set k 0) (while (< k 300000) (begin (set k (+ k 1)) (set i (+ i 1)))) i))";
    assert_eq!(row(&tests, submission, &["--engine", "rules", "--timeout", "30"]), "3000");
}

#[test]
fn a_fault_in_the_problems_is_told_to_the_teacher() {
    const HEAD: &str = "; problem: a (1 point)\n(check-assert (f))\n";
    for (tests, code) in [
        (format!("{HEAD}; problem: b\n(check-assert 1)"), "E407"),
        (format!("{HEAD};; Problem 2: b (3 points)\n(check-assert 1)"), "E407"),
        (format!("{HEAD}; problem: b (1 point)"), "E407"),
        (format!("{HEAD}{HEAD}"), "E407"),
        (format!("{HEAD}(check-assert 1) ; hidden:"), "E407"),
        (format!("; hidden:\n{HEAD}"), "E407"),
        (format!("; provides: g\n{HEAD}"), "E407"),
        (format!("{HEAD}; defines: f\n(define f () 1)"), "E407"),
        (format!("{HEAD}; hidden\n(check-assert 1)"), "W010"),
        (format!("{HEAD}; forbid: while"), "W010"),
        (format!("{HEAD}; forbids while"), "W010"),
        (format!("{HEAD}; Hidden test:"), "W010"),
        (format!("(define f () 1)\n{HEAD}"), "W010"),
        (format!("{HEAD}(check-error (f 1))"), "W010"),
        (format!("(check-assert 1)\n{HEAD}"), "W010"),
        ("; problem: 1\n; hidden:\n(check-assert (f))".into(), "W010"),
    ] {
        let outcome = mark(&tests, "(define f () 1)", &[]);
        assert_eq!(
            (outcome.codes(), outcome.status),
            (vec![code], Some(i32::from(code == "E407"))),
            "{tests}"
        );
    }
}

#[test]
fn without_problems_functions_do_not_replace_each_other_and_sharing_is_flagged() {
    let tests = "(define helper (n) (* n 2)) (val k 2) (check-expect (f 3) (helper 3))";
    for (submission, flags) in [
        ("(define helper (a b) (+ a b)) (define f (n) (helper n n))", 0),
        ("(define f (n) (helper n))", 1),
        ("(val k 1) (define f (n) (* n k))", 1),
    ] {
        let outcome = mark(tests, submission, &[]);
        assert_eq!(
            (outcome.status, outcome.codes()),
            (Some(0), vec!["W009"; flags]),
            "{submission}"
        );
    }
    assert_eq!(
        mark("(define f (n) 1) (check-assert (f 0))", "(define f (n) 0)", &[]).codes(),
        ["W010", "W009"]
    );
    assert_eq!(
        row("(check-expect (mod 7 2) 9) (check-expect k 1)", "(define mod (a b) 9) (val k 1)", &[]),
        "2"
    );
}

#[test]
fn no_slip_or_side_door_publishes_a_hidden_test() {
    let submission = "(define f (n) (begin (println (last)) (tick n)))";
    let provided = "; provides: tick last\n(val seen 0) (define tick (x) (set seen x)) (define last () seen)\n";
    for rest in [
        "; problem: f (2 marks) ; easy\n(check-expect (f 1) 1)\n; hidden:\n(val r (f 7777))\n(check-expect r 7777)",
        "; Problem 1: f (2 points)\n(check-expect (f 1) 1)\n; hidden:\n(check-expect (f 7777) 0)",
        "; problem: f (2 points)\n(check-expect (f 1) 1)\n; hidden:\n(use more.imp)\n(check-expect (f 7777) 0)",
    ] {
        let more = "; problem: g (1 point)\n(check-expect (f 2) 2)";
        let folder = Folder::with(&[
            ("t.imp", &format!("{provided}{rest}")),
            ("more.imp", more),
            ("a.imp", submission),
        ]);
        let report = folder.run(&["test", "a.imp", "--with", "t.imp", "--report", "gradescope"]);
        assert!(
            report.stdout.contains("after_published") && !report.stdout.contains("7777"),
            "{}",
            report.stdout
        );
    }
}

#[test]
fn under_flat_a_use_that_finds_no_file_means_the_submission() {
    let folder = Folder::with(&[
        ("t.imp", "(use solution.imp) (check-assert (f))"),
        ("class/a.imp", "(define f () 1)"),
        ("class/b.imp", ""),
    ]);
    let outcome = folder.run(&["test", "class", "--flat", "--with", "t.imp", "--report", "csv"]);
    assert_eq!(
        outcome.stdout.lines().skip(1).map(|row| &row[6..]).collect::<Vec<_>>(),
        ["a.imp,1", "b.imp,0"]
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_recursion_that_fills_memory_with_arguments_costs_one_test() {
    let formals: String = (0..400).map(|n| format!("a{n} ")).collect();
    let submission = format!(
        "(define f (n) (if n (g {}) 0)) (define g ({formals}) (+ 1 (f 1)))",
        "n ".repeat(400)
    );
    let tests = "(check-assert (f 1)) (check-expect (f 0) 0)";
    assert_eq!(row(tests, &submission, &["--engine", "rules", "--timeout", "60"]), "1");
}
