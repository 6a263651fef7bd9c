//! `impcore profile`.

use impcore_tests::Folder;
use serde_json::json;

const PROGRAM: &str = "\
(define down (n) (if (= n 0) 0 (down (- n 1))))
(define rounds (i)
  (while (> i 0) (begin (down 2) (set i (- i 1)))))
(print (rounds 4))";

#[test]
fn steps_are_shared_out_and_recursion_counts_once() {
    let profile =
        Folder::with(&[("a.imp", PROGRAM)]).run(&["profile", "--format", "json", "a.imp"]).json();
    assert_eq!(
        profile,
        json!({
            "steps": 33,
            "top_level_steps": 16,
            "functions": [
                { "name": "down", "calls": 12, "own_steps": 12, "total_steps": 12, "file": "a.imp", "line": 1 },
                { "name": "rounds", "calls": 1, "own_steps": 5, "total_steps": 17, "file": "a.imp", "line": 2 },
            ],
            "loops": [{ "iterations": 4, "total_steps": 16, "file": "a.imp", "line": 3, "source": "(while (> i 0) (begin (down 2) (set i (- i 1))))" }],
        })
    );
}

#[test]
fn a_run_that_reaches_the_limit_still_has_a_profile() {
    let outcome =
        Folder::default().run(&["profile", "--format", "json", "--max-steps", "10", "-e", PROGRAM]);
    assert_eq!((outcome.codes(), &outcome.json()["steps"]), (vec!["E301"], &json!(10)));
}
