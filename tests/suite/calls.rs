//! `impcore trace`, and the calls that an error lists.

use impcore_tests::Folder;
use serde_json::json;

const FIB: &str = "(define fib (n) (if (<= n 1) n (+ (fib (- n 1)) (fib (- n 2))))) (print 9) (check-expect (fib 1) 1)";

fn trace(arguments: &[&str]) -> impcore_tests::Outcome {
    Folder::with(&[("a.imp", FIB)]).run(&[&["trace"], arguments].concat())
}

#[test]
fn only_the_users_calls_in_the_last_source_are_shown() {
    let tree =
        "(fib 3) => 2\n  (fib 2) => 1\n    (fib 1) => 1\n    (fib 0) => 0\n  (fib 1) => 1\n2\n";
    assert_eq!(trace(&["a.imp", "-e", "(fib 3)"]).success(), tree);
    assert_eq!(trace(&["-qq", "a.imp"]).success(), "9\n(fib 1) => 1\nThe only test passed.\n");
}

#[test]
fn calls_past_a_limit_are_counted() {
    assert_eq!(
        trace(&["-qq", "--depth", "2", "a.imp", "-e", "(fib 4)"]).success(),
        "(fib 4) => 3\n  (fib 3) => 2\n    ... 4 more calls\n  (fib 2) => 1\n    ... 2 more calls\n"
    );
    let rows =
        trace(&["--format", "json", "--limit", "1", "a.imp", "-e", "(+ (fib 2) (print (fib 1)))"])
            .json();
    assert_eq!(
        rows,
        json!([{ "call": "(fib 2)", "result": "1", "depth": 0, "folded": 2 }, { "call": null, "result": null, "depth": 0, "folded": 1 }])
    );
    let runaway = trace(&["-e", "(define f (n) (f (+ n 1))) (f 0)"]);
    assert!(
        runaway.stdout.contains("  (f 29) goes wrong\n")
            && runaway.stdout.ends_with("... 99,970 more calls\n"),
        "{runaway:?}"
    );
    assert_eq!(runaway.codes(), ["E302"]);
}

#[test]
fn the_other_languages_are_traced_too() {
    let script = "function f(s) { return s === 'aa' ? 1 : f(s + 'a') } const g = x => f(x); g('a')";
    assert_eq!(
        trace(&["--lang", "javascripty", "-e", script]).success(),
        "g(\"a\") => 1\n  f(\"a\") => 1\n    f(\"aa\") => 1\n1\n"
    );
    assert_eq!(
        trace(&["-qq", "--lang", "kamin", "-e", "(define f (n) (+ n 1)) (f 1)"]).success(),
        "(f 1) => 2\n"
    );
}

#[test]
fn a_runaway_recursion_shows_its_arguments_on_every_engine() {
    let sum = "(val g 0) (define sum (n) (begin (set g (+ g 1)) (if (= g 5) (print g) 0) (+ n (sum (- n 1)))))";
    for start in ["(sum 3)", "(begin (set g -9) (for 0 1 (set g (+ g 1)) (if g 0 (sum 3))))"] {
        let run = |engine| {
            Folder::default().run(&[
                "--ext",
                "for",
                "--max-depth",
                "9000",
                "--engine",
                engine,
                "-e",
                sum,
                "-e",
                start,
                "-e",
                "g",
            ])
        };
        let on_the_rules = run("rules");
        assert!(on_the_rules.stderr.contains("(sum -8996)"), "{on_the_rules:?}");
        assert_eq!([&run("auto"), &run("native")], [&on_the_rules; 2]);
    }
}
