//! `impcore laws`: which comments are laws, what their variables range over, and how one is refuted.

use crate::equivalence::assert_replays;
use impcore_tests::{Folder, Outcome};
use serde_json::{Value, json};

const FUNCTIONS: &str = "
(define digits (n) (if (< n 10) 1 (+ 1 (digits (/ n 10)))))
(define same (n) n)
(define per (n) (/ 60 n))
(define spin (n) (spin n))
(define fact (n) (if (= n 0) 1 (* n (fact (- n 1)))))
(val base 10)
(val n 5)
(println 7)
(check-expect (same 1) 2)
";

fn laws(comments: &str, options: &[&str]) -> (Folder, Outcome) {
    let folder = Folder::with(&[("a.imp", &format!("{comments}\n{FUNCTIONS}"))]);
    let outcome =
        folder.run(&[&["laws", "--trials", "60", "--max-steps", "300", "a.imp"], options].concat());
    (folder, outcome)
}

/// Each text stands apart from the others. It must have one law, unless no verdict is `expected`.
#[track_caller]
fn assert_verdicts(expected: Option<&str>, texts: &[&str]) -> Vec<Value> {
    let (folder, outcome) = laws(&texts.join("\n\n"), &["--format", "json"]);
    let rows = outcome.json().as_array().unwrap().clone();
    let lines = texts
        .iter()
        .scan(1, |line, text| Some(std::mem::replace(line, *line + text.lines().count() + 1)));
    let wanted: Vec<Value> = lines.filter_map(|line| Some(json!([line, expected?]))).collect();
    assert_eq!(
        rows.iter().map(|row| json!([row["line"], row["verdict"]])).collect::<Vec<_>>(),
        wanted,
        "{rows:#?}"
    );
    assert_eq!(outcome.status, Some(matches!(expected, Some("refuted" | "malformed")).into()));
    assert_eq!(
        outcome.codes().len(),
        if outcome.status == Some(1) { rows.len() } else { 0 },
        "{}",
        outcome.stderr
    );
    rows.iter()
        .filter(|row| row["verdict"] == "refuted")
        .for_each(|row| assert_replays(&folder, row));
    rows
}

#[test]
fn laws_that_hold_by_the_convention_and_their_conditions() {
    let rows = assert_verdicts(
        Some("tested"),
        &[
            ";; (digits d) == 1",
            ";; (/ (same b) 2) == 0",
            "; (digits 100)==3.",
            ";; (digits (+ (* 10 m) d)) ==\n;;     (+ 1 (digits m))",
            ";; (digits (+ r (* m 100)))\n;;   == (+ 2\n;;   (digits m))",
            ";; (digits n) == 2, where (and (> n 9) (< n 100))",
            ";; (digits n) == 1; if n < 10",
            ";; (digits n) === 1,\n;; when n<=9",
            ";; (digits n) == 1 (where (/ n 10) = 0)",
            ";; (digits n) == 1 If (n < base) ; one digit",
            ";; (digits n) == 1, n ≤ 9",
            ";; 1. (per n) == (/ 60 n)",
            ";; Law: (digits (* base n)) == (+ 1 (digits n)) where n != 0",
            ";; base case: (fact 0) == 1 ; by definition\n;; if you like",
            ";; (same n) == (- k 1), where k = (+ n 1)",
            ";; (fact n) == (/ (fact (+ n 1)) (+ n 1))",
            ";; Base case: (digits d) == 1 ; base case\n;; When d is a digit, that is all.",
            ";; (digits n) == 1,\n;; n < 10",
            ";; (digits n) == 1\n;;    (n < 10)",
            ";; (digits n) == 1 for n < 10",
            "(val other 1) ; (same n) == n",
        ],
    );
    assert_eq!([0, 1, 2, 3].map(|index| &rows[index]["trials"]), [10, 2, 1, 60]);
}

#[test]
fn a_false_law_is_refuted_by_the_least_values() {
    let rows = assert_verdicts(
        Some("refuted"),
        &[
            ";; (digits n) == 1",
            ";; (digits (+ (* 10 m) d)) == (+ 1 (digits (/ m 10)))",
            ";; (same n) == (/ (* n n) n)",
            ";; (digits n) == 4, where n > 4116",
            ";; (digits (+ d 0)) == 1",
        ],
    );
    let values: Vec<&Value> = rows.iter().map(|row| &row["counterexample"]["formals"]).collect();
    assert_eq!(
        json!(values),
        json!([{ "n": 10 }, { "m": 10, "d": 0 }, { "n": 0 }, { "n": 10000 }, { "d": 10 }])
    );
}

#[test]
fn a_malformed_law_gets_one_message() {
    assert_verdicts(
        Some("malformed"),
        &[
            ";; (digits m) == (+ 1 (digits k))",
            ";; (digit m) == 1",
            ";; (digits m 1) == 1",
            ";; (digits (+ m 1) == 1",
            ";; (digits (+ m 1) == (digits m))",
            ";; (digits m)) == 1",
            ";; digits m) == 1",
            ";; (digits m) == (+ 1 (digits m)\n;; which is all",
            ";; (digits m) == (+ 1 m))",
            ";; (digits m) ==",
            ";; (digits m) == (if m 1)",
            ";; (digits m) == 1, where (< m 10",
            ";; (digits m) == 1, where k < 10",
        ],
    );
}

#[test]
fn what_is_not_understood_is_skipped_and_never_refuted() {
    assert_verdicts(
        Some("skipped"),
        &[
            ";; (digits n) == 1, when n is small",
            ";; (digits n) == 1\n;;   for small n",
            ";; (digits n) == 1, where (n is small)",
            ";; (digits n) == 1, where n = small",
            ";; (digits n) == 1, where n+1 < 10",
            ";; (digits n) == 1 if 0 <= n < 10",
            ";; (digits n) == 2 otherwise",
            ";; (digits n) == n + 1",
            ";; (digits n) == the number of digits",
            ";; (digits n) == (+ 1 ...)",
            ";; n < 10: (digits n) == 1",
            ";; (same n) == (set n 1)",
            ";; (digits n) == 1\n;;    n is a single digit",
            ";; (digits n) == 1, where (> n 0)\n;;    (< n 10)",
        ],
    );
}

#[test]
fn other_comments_are_left_alone() {
    assert_verdicts(
        None,
        &[
            ";; (digits n) returns 1 when n == 0",
            ";; digits (which is 1 if n == 0) counts",
            ";; (digits n) is 1 (when n == 0",
            ";; (check-expect (digits 1) 2)",
            ";; (define f (n)\n;;   (if (== n 0) 1 2))",
            ";; (same (n == 0))",
            ";; (n mod 2) == 0",
            ";; ==========",
            ";; (digits 10) ==> 2",
            ";;",
        ],
    );
}

#[test]
fn a_law_that_no_trial_reaches_is_not_passed_in_silence() {
    for (law, reason) in [
        (";; (spin n) == 1", "a limit"),
        (";; (digits d) == 2, where d > 9", "the conditions"),
        (";; (per (* 0 n)) == 1", "division by zero"),
    ] {
        let (_, outcome) = laws(law, &[]);
        assert!(
            outcome.stdout.ends_with("1 law: 1 with no trial.\n")
                && outcome.stderr.contains(reason),
            "{outcome:?}"
        );
        assert_eq!((outcome.status, outcome.codes()), (Some(0), vec!["W020"]));
    }
}

#[test]
fn a_broken_function_gets_its_own_error_and_a_run_reads_no_law() {
    let (_, outcome) = laws(";; (bad n) == n\n(define bad (n) (if n))\n;; (same n) == n", &[]);
    assert!(
        outcome.stdout.ends_with("2 laws: 1 tested, 1 skipped. Testing is no proof.\n"),
        "{outcome:?}"
    );
    assert_eq!(outcome.codes(), ["E105"]);
    assert_eq!(Folder::default().pipe(";; (f 1) == 2\n(define f (n) n)", &["-q"]).success(), "f\n");
}

#[test]
fn a_heading_with_a_condition_and_a_narrow_letter_are_both_mentioned() {
    let (_, outcome) =
        laws(";; Laws, for n < 10:\n;; (digits n) == 1\n\n;; (same b) == (* b b)", &[]);
    assert!(
        outcome
            .success()
            .lines()
            .zip(["a.imp:2: skipped", "a.imp:4: tested in 2 trials, taking b as a bit"])
            .all(|(line, start)| line.starts_with(start))
    );
}
