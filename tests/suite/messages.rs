//! The facts that a message must give. The lessons' snapshots hold the wording.

use impcore::Language::{self, Impcore, JavaScripty};
use impcore_tests::Folder;

#[track_caller]
fn assert_says(language: Language, source: &str, facts: &[&str]) {
    let run = impcore::run("a", source, language);
    let [report] = &run.diagnostics[..] else { panic!("{source}: {:#?}", run.diagnostics) };
    let labels = report
        .labels
        .iter()
        .map(|label| format!("{}:{} {}", label.line, label.column, label.message));
    let all = [report.message.clone()]
        .into_iter()
        .chain(report.notes.clone())
        .chain(labels)
        .collect::<Vec<_>>()
        .join("\n");
    assert!(facts.iter().all(|fact| all.contains(fact)), "{source}: {all}");
}

#[test]
fn habits_from_other_languages_are_named_once() {
    for (source, fact) in [
        ("(define (f x) x)", "Scheme"),
        ("(1 + 2)", "infix"),
        ("(val x 1) (x + 2)", "infix"),
        ("(val x 1) not(x)", "bracket before"),
        ("(val x 1) (x)", "variable"),
        ("(- 5)", "`(- 0 5)`"),
        ("(== 1 1)", "written `=`"),
        ("(% 5 2)", "`mod`"),
        ("#t", "Booleans"),
        ("(if 1 2 else 3)", "no `else`"),
        ("// two words", "begins with `;`"),
        ("(define f (n) // adds one\n (+ n 1))", "begins with `;`"),
        ("(if 1 # gives (1 + 2)\n 3 4)", "begins with `;`"),
        ("use lib.imp", "needs brackets"),
        ("-> (+ 1 2)", "prompt"),
        ("(for 1 0 0 0)", "--ext for"),
        ("(+ 1.5 1)", "--ext floats"),
    ] {
        assert_says(Impcore, source, &[fact]);
    }
}

/// Adding one of these is an exercise, and then there is nothing to say of it.
#[test]
fn a_form_or_an_operator_is_named_for_as_long_as_it_is_missing() {
    use impcore_parser::{impcore::shapes, javascripty::parse};
    for (word, source, fact) in [
        ("let", "(let ((x 1)) x)", "no `let`"),
        ("cond", "(cond ((= 1 1) 2) (else 3))", "no `cond`"),
        ("lambda", "(lambda () 1)", "only by `define`"),
    ] {
        if !shapes(Impcore.into()).any(|shape| shape.keyword == word) {
            assert_says(Impcore, source, &[fact]);
        }
    }
    if !parse("5 % 2", Default::default()).1.is_empty() {
        assert_says(JavaScripty, "5 % 2", &["remainder"]);
    }
}

#[test]
fn a_character_pasted_from_a_pdf_is_named() {
    assert_says(Impcore, "(− 2 1)", &["U+2212"]);
    assert_says(Impcore, "(val n 1) (+ n\u{200b} 1)", &["U+200B"]);
    assert_says(Impcore, "(define f (n)\u{200b} (+ n 1))", &["U+200B", "1:14 "]);
    assert_says(Impcore, "(define f (n \u{200b}) n) (f 1)", &["U+200B", "1:14 "]);
    assert!(Folder::default().run(&["-e", "(+ 1 \u{200b})"]).stderr.contains("(+ 1 ␣)"));
    assert_says(JavaScripty, "console.log(“a”)", &["U+201C"]);
}

#[test]
fn an_unbound_name_comes_with_what_is_known_about_it() {
    assert_says(Impcore, "(val total 1) totl", &["`total`"]);
    assert_says(Impcore, "(define f () 1) (+ f 1)", &["function"]);
    assert_says(Impcore, "(+ n 1)\n\n(val n 1)", &["further down", "3:6 "]);
}

#[test]
fn a_parameter_glued_to_a_comma_or_an_operator_is_explained() {
    assert_says(Impcore, "(define f (a, b) a) (f 1 2)", &["comma"]);
    assert_says(Impcore, "(define f (n) n-1) (f 1)", &["`(- n 1)`"]);
    assert_says(Language::Kamin, "(define f (g x y) 0) (f + 1 2)", &["not a value"]);
    assert_says(Language::Kamin, "(&& 1 0)", &["no such built-in"]);
}

#[test]
fn an_extension_that_is_on_is_not_said_to_be_off() {
    let misplaced = "(define f (x) (begin [locals a] (set a x)))";
    let outcome = Folder::default().run(&["check", "--ext", "locals", "-e", misplaced]);
    assert_eq!(outcome.codes()[0], "E203");
    assert!(outcome.stderr.contains("between a function's parameters and its body"));
}

#[test]
fn one_closing_bracket_too_many_is_one_error() {
    assert_says(
        Impcore,
        "(define f (n)\n  (if (= n 0))\n     1\n     (f (- n 1))))",
        &["2:14 ", "`if` takes 3 parts", "mended: (if (= n 0)"],
    );
}

#[test]
fn a_run_time_error_has_its_values_and_its_calls() {
    assert_says(Impcore, "(+ 2147483647 1)", &["2147483647 + 1"]);
    assert_says(Impcore, "(define f (a b) a)\n(f 1)", &["2 arguments", "2:1 ", "1:9 "]);
    assert_says(
        Impcore,
        "(define f (n) (if n (f (- n 1)) (mod 1 n)))\n(f 500)",
        &["1:33 ", "(f 0)", "(f 500)", "498 more calls"],
    );
}

#[test]
fn javascripty_names_what_it_lacks_and_both_sides_of_a_type_error() {
    for (source, fact) in [
        ("1 == 1", "`===`"),
        ("var x = 1", "`const`"),
        ("if (1) { 2 }", "statement"),
        ("[1, 2]", "array"),
        ("1; /* open", "1:4 "),
        ("const n = x => { return x }(1)", "in brackets"),
    ] {
        assert_says(JavaScripty, source, &[fact]);
    }
    assert_says(JavaScripty, "const f = (n: number) => n;\nf(true)", &["1:15 ", "2:3 "]);
}
