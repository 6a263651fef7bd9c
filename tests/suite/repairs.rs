//! One mistake, one message, and the exact repair.

use impcore_tests::generate::MISTAKES;
use impcore_tests::repairs::{Score, programs};
use impcore_tests::{Folder, Outcome};
use serde_json::json;
use std::fs;

fn check(text: &str, options: &[&str]) -> Outcome {
    Folder::default().pipe(text, &[&["check", "--error-format", "short"], options].concat())
}

/// The `repairs` benchmark makes many more.
#[test]
fn seeded_mistakes_get_one_message_on_their_line_and_are_restored() {
    let (programs, mut score) = (programs(), Score::default());
    for (index, kind) in
        MISTAKES.iter().enumerate().filter(|(_, kind)| **kind != "argument too many")
    {
        let count = if index < 6 { 2 } else { 1 };
        programs
            .iter()
            .skip(index % 2)
            .step_by(2)
            .for_each(|program| score.add(program, kind, count));
    }
    let least = score.on_the_line.min(score.one_message).min(score.restored);
    assert!(
        score.tried > 70 && least * 100 >= score.tried * 95 && score.changed == 0,
        "{score:#?}"
    );
}

#[test]
fn each_kind_of_mistake_has_its_reason_and_its_repair() {
    for (wrong, right, said) in [
        (
            "(* (+ n 1 n))",
            "(* (+ n 1) n)",
            "E117]: a `)` is in the wrong place, and belongs here: `+` takes 2 arguments",
        ),
        (
            "(* (+ n 1 n)",
            "(* (+ n 1) n)",
            "2:11: error[E101]: a `)` is missing here: `+` takes 2 arguments",
        ),
        (
            "(if n) 1 2)",
            "(if n 1 2)",
            "2:8: error[E102]: there is a `)` too many here: `if` takes 3 parts",
        ),
        (
            "(* + n 1) n)",
            "(* (+ n 1) n)",
            "2:6: error[E102]: a `(` is missing here: `+` is a function",
        ),
        (
            "(* (n 2)",
            "(* n 2)",
            "2:6: error[E101]: there is a `(` too many here: `n` is no function",
        ),
        ("(* [+ n 1 n)", "(* [+ n 1] n)", "a `]` is missing"),
        ("(if= n 0) 1 2)", "(if(= n 0) 1 2)", "a `(` is missing"),
        ("(whiel n 0)", "(while n 0)", "did you mean `while`?"),
        ("(+ (nagated n) (nagated n))", "(+ (negated n) (negated n))", "`nagated` is not defined"),
        ("(n == 1)", "(= n 1)", "infix"),
        ("(if n < 1 0 n)", "(if (< n 1) 0 n)", "operator comes first"),
        ("(+ 1 mod(n, 2))", "(+ 1 (mod n 2))", "bracket before the name"),
        ("(mod(n,2))", "(mod n 2)", "bracket before the name"),
        ("(mod n, 2)", "(mod n 2)", "commas"),
        ("(+ (n) 1)", "(+ n 1)", "written without brackets"),
        ("(not ((- n 1)))", "(not (- n 1))", "E109"),
        ("(+1 n)", "(+ 1 n)", "a space must follow"),
    ] {
        let [wrong, right] =
            [wrong, right].map(|body| format!("(define f (n) ; a )\n  {body})\n(f 1)\n"));
        for outcome in
            [check(&wrong, &[]), Folder::default().pipe(&wrong, &["--error-format", "short"])]
        {
            assert!(
                outcome.stderr.contains(said) && outcome.codes().len() == 1,
                "{wrong}{}",
                outcome.stderr
            );
        }
        assert_eq!(check(&wrong, &["--fix"]).success(), right);
    }
}

#[test]
fn indentation_chooses_among_equals() {
    let program = |indent: &str, closers: [&str; 2]| {
        let [first, second] = closers;
        format!(
            "(define f (n)\n  (begin\n    (begin\n      (print n){first}\n{indent}(print 1){second}\n    n))\n"
        )
    };
    assert_eq!(check(&program("    ", ["", ""]), &["--fix"]).success(), program("    ", [")", ""]));
    assert_eq!(
        check(&program("      ", ["", ""]), &["--fix"]).success(),
        program("      ", ["", ")"])
    );
    let lone = "(define f (n)\n  (if n\n    1\n    2\n  )\n)\n";
    assert_eq!(check(&lone.replacen("  )", "  ", 1), &["--fix"]).success(), lone);
}

#[test]
fn what_is_not_certain_is_not_changed() {
    for text in [
        "(define f (ab ac) (+ ab (* ac ad)))",
        "(define f (n) (begin (begin (print n) (print n) n))",
        "(define f (n) (begin (print n n) n))",
        "(check-expect (+ 1 2) 3 4)",
        "(define f (n) 1 n)",
        "(val k 1) (define f (n) k (+ n k))",
        "(define f (a b) (add a b))",
        "(define sum1 (n) n) (sum2 1)",
        "(define f (a b) (nand a b))",
        "(define f (sum) (+ sum num))",
        "(define f (i) (begin (i = 0) i))",
        "(define f (i) (while (< i 9) (i = (+ i 1))))",
        "(define f (n)\n(if (> n 0)\n(f (- n 1))\n0\n",
        "(define f (n) (+ (later n) 1)",
        "(define f (n) n)\nnope",
        "(define f (n))\n(print 1)",
        "(* [+ 1 2) 3)",
        "(val n 1) (begin (while (< 1 n 2) (print n)) n)",
        "(define f (n)\n  (val x n))",
    ] {
        let outcome = check(text, &["--fix"]);
        assert_eq!(
            (&*outcome.stdout, outcome.status, outcome.codes().len()),
            (text, Some(1), 1),
            "{}",
            outcome.stderr
        );
    }
}

#[test]
fn two_definitions_get_a_message_each_and_their_uses_get_none() {
    let wrong = "(defne f (a, b)\n  (+ a b))\n(define (g x)\n  (f x x))\n(define h (n)\n  (g (- n 1 ))\n\n(h 1)\n(check-expect (g (f 1 2)) 6)\n";
    let places = |outcome: Outcome| {
        outcome
            .stderr
            .lines()
            .map(|line| line.split(':').nth(1).unwrap().to_string())
            .collect::<Vec<_>>()
    };
    assert_eq!(places(check(wrong, &[])), ["1", "1", "3", "5"]);
    let run = Folder::default().pipe(wrong, &["--error-format", "short"]);
    assert_eq!((&*run.stdout, run.status), ("The only test failed.\n", Some(1)));
    assert_eq!(places(run), ["1", "1", "3", "5"]);
    assert_eq!(
        Folder::default().pipe(check(wrong, &["--fix"]).success(), &["-qq"]).success(),
        "The only test passed.\n"
    );
}

#[test]
fn a_slip_in_a_definitions_own_name_is_mended_there() {
    let right = "(define count (limit) (if limit (count (- limit 1)) 0))\n(count 2)\n";
    for (name, slip) in [("count", "cuont"), ("limit", "limt")] {
        let wrong = right.replacen(name, slip, 1);
        assert_eq!(check(&wrong, &[]).codes().len(), 1, "{wrong}");
        assert_eq!(check(&wrong, &["--fix"]).success(), right);
    }
}

#[test]
fn the_json_diagnostic_has_the_edits() {
    let reports = Folder::default()
        .pipe("(val é 1) (* (+ é 1 2)", &["check", "--error-format", "json"])
        .diagnostics();
    assert_eq!(
        reports[0]["edits"],
        json!([{ "file": "standard input", "line": 1, "column": 20, "end_line": 1, "end_column": 20, "text": ")" }])
    );
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_endings() {
    let [wrong, right] = ["(* (+ é 1 é))", "(* (+ é 1) é)"]
        .map(|body| format!("; café\r\n(define f (é)\r  {body})\n(f nope)"));
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{text}").into(),
        |text| text.chars().map(|letter| letter as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        let folder = Folder::default();
        folder.write("a.imp", encode(&wrong));
        let outcome = folder.run(&["check", "--fix", "a.imp"]);
        assert_eq!((outcome.status, outcome.codes()), (Some(1), vec!["E201"]));
        assert!(outcome.stdout.starts_with("a.imp:3:11: mended: "), "{outcome:?}");
        assert_eq!(fs::read(folder.path().join("a.imp")).unwrap(), encode(&right));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        folder.write("a.imp", encode(&right.replace("  (*", "(*")));
        folder.run(&["fmt", "a.imp"]).success();
        assert_eq!(
            fs::read(folder.path().join("a.imp")).unwrap(),
            encode("; café\r\n(define f (é)\r\n  (* (+ é 1) é))\r\n(f nope)\r\n")
        );
    }
}

#[cfg(unix)]
#[test]
fn only_a_named_file_is_changed_and_it_keeps_its_link_and_its_mode() {
    let folder = Folder::with(&[("real", "(use used)\n(+ 1 2"), ("used", "(+ 3 4")]);
    folder.shell("chmod 750 real; ln -s real link; impcore link; cp real unrepaired; impcore check --fix link");
    assert_eq!(
        folder.shell("cat real used unrepaired; test -L link -a -x real").success(),
        "(use used)\n(+ 1 2)(+ 3 4(use used)\n(+ 1 2"
    );
    assert_eq!(folder.shell("chmod a-w used; impcore check --fix used").codes(), ["E004"]);
}

#[test]
fn typed_impcore_is_named_once() {
    let typed = "(define int twice ([n : int]) (* 2 n))\n(define bool yes () (= 1 1))\n(check-type-error (twice (yes)))\n(twice 2)";
    for outcome in [check(typed, &[]), Folder::default().pipe(typed, &[])] {
        assert!(
            outcome.stderr.contains("Typed Impcore") && outcome.codes() == ["E110"],
            "{outcome:?}"
        );
    }
}

#[test]
fn smaller_faults_are_named_for_what_they_are() {
    for text in ["(define f (x))", "(define f ())"] {
        assert!(
            check(text, &[])
                .stderr
                .ends_with("1:1: error[E105]: this `define` is missing its body\n")
        );
    }
    assert!(
        check("(define f (n) [locals n] n)", &["--ext", "locals"])
            .stderr
            .contains("hides the parameter")
    );
    let outlived = Folder::default().pipe("(define (sq x) x)\n(define sq (x) x)\nsq", &[]);
    assert!(
        outlived.stderr.contains("`sq` is a function, which can only be called"),
        "{outlived:?}"
    );
    for command in ["step", "type"] {
        assert!(
            Folder::default()
                .run(&[command, "-e", "(+ 1 2)"])
                .stderr
                .contains("is for JavaScripty")
        );
    }
    let part = Folder::default().run(&[
        "step",
        "--from",
        "5",
        "--limit",
        "2",
        "-e",
        "function f(n) { return n < 1 ? 0 : f(n - 1) } f(3000)",
    ]);
    assert_eq!((part.status, part.codes()), (Some(0), vec!["W006"]));
}

#[test]
fn a_call_is_mended_whole_inside_a_check_error() {
    let fixed = check("(define g (a b) (/ a b)) (check-error g(1, 0))", &["--fix"]).success();
    assert_eq!(fixed, "(define g (a b) (/ a b)) (check-error (g 1 0))");
}

#[test]
fn the_report_of_a_respelling_gives_the_new_word() {
    let folder = Folder::with(&[("a.imp", "(define f (total) (+ totl 1))")]);
    assert!(folder.run(&["check", "--fix", "a.imp"]).success().ends_with("it is now `total`\n"));
}
