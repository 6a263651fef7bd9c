//! `impcore fmt`.

use impcore_tests::Folder;
use impcore_tests::generate::{Impcore, seeds, words};
use impcore_tests::repairs::programs;

fn fmt(text: &str) -> String {
    Folder::default().pipe(text, &["fmt"]).success()
}

#[test]
fn the_layout_is_the_books() {
    for (before, after) in [
        (
            "(define f(x) ; doubles\n(if (< x 0)\n0\n(* 2   x)\n)\n)",
            "(define f (x) ; doubles\n  (if (< x 0)\n      0\n      (* 2 x)))",
        ),
        (
            "( val x\n1 )(while x\n(begin\n(print x)\n(set x\n0)))",
            "(val x\n  1)\n(while x\n  (begin\n    (print x)\n    (set x\n      0)))",
        ),
        ("(begin 1\n2 ; two\n; last\n) 3", "(begin 1\n       2) ; two\n; last\n3"),
        (
            "\n\n   (check-expect (\n+ 1 1)\n2)   ; so\n\n\n\n\n[+ 1\n\n\n; why\n2]",
            "(check-expect (+ 1 1)\n              2)   ; so\n\n\n[+ 1\n\n   ; why\n   2]",
        ),
        (
            "#!/bin/impcore (\n(begin\n;# shown \n   ;# not shown\n1)\n  ;# nor this",
            "#!/bin/impcore (\n(begin\n;# shown \n  ;# not shown\n  1)\n ;# nor this",
        ),
        ("\n; lang: kamin\n1", "\n; lang: kamin\n1"),
        (
            "(define no-divisor-from? (d n) (if (> d (/ n d)) 1 (&& (!= (mod n d) 0) (no-divisor-from? (+ d 1) (+ n (* d 0))))))",
            "(define no-divisor-from? (d n)\n  (if (> d (/ n d))\n      1\n      (&& (!= (mod n d) 0) (no-divisor-from? (+ d 1) (+ n (* d 0))))))",
        ),
    ] {
        assert_eq!(fmt(before), format!("{after}\n"));
    }
}

#[test]
fn it_keeps_every_word_and_comment_fits_the_page_and_settles_at_once() {
    let generated = seeds(25).map(|seed| {
        let (mut luck, mut generator) =
            (fastrand::Rng::with_seed(seed), Impcore::new(seed, "impcore"));
        let gaps = [
            " ",
            " ",
            " ",
            " ",
            " ",
            " ",
            " ",
            " ",
            "  ",
            "\n",
            "\n\n\t",
            " ; note\n",
            "\n ; remark\n",
        ];
        let text = format!("(use elsewhere) (begin {} {})", generator.exp(4), generator.exp(5));
        let gap = |luck: &mut fastrand::Rng| {
            if seed % 2 == 0 { " " } else { gaps[luck.usize(..gaps.len())] }
        };
        words(&text).into_iter().map(|word| format!("{}{}", &text[word], gap(&mut luck))).collect()
    });
    let mut count = 0;
    for text in programs().into_iter().chain(generated) {
        let outcome = Folder::default().pipe(&text, &["fmt"]);
        // A generated program may give a function too many arguments.
        if outcome.codes().contains(&"E204") {
            continue;
        }
        let (tidy, said) = (outcome.success(), |text: &str| {
            words(text).into_iter().map(|word| text[word].to_string()).collect::<Vec<_>>()
        });
        let comments = |text: &str| {
            text.lines()
                .filter_map(|line| Some(line.split_once(';')?.1.to_string()))
                .collect::<Vec<_>>()
        };
        assert_eq!((said(&tidy), comments(&tidy)), (said(&text), comments(&text)));
        assert!(
            tidy.lines().all(|line| line.split(';').next().unwrap().trim_end().len() <= 80),
            "{tidy}"
        );
        assert_eq!(fmt(&tidy), tidy, "{text}");
        count += 1;
    }
    assert!(count > 20, "{count}");
}

#[test]
fn a_file_with_errors_is_left_alone_and_check_changes_nothing() {
    let files = [
        ("open.imp", "(+  1"),
        ("count.imp", "(*  (+ 1 2 3))"),
        ("untidy.imp", "(+  1 x)"),
        ("tidy.imp", "(+ 1 2)\n"),
    ];
    let folder = Folder::with(&files);
    let contents =
        || files.map(|(name, _)| std::fs::read_to_string(folder.path().join(name)).unwrap());
    let checked = folder.run(&["fmt", "--check", "untidy.imp", "tidy.imp"]);
    assert_eq!(
        (&*checked.stdout, checked.status),
        ("untidy.imp: the layout would change\n", Some(1))
    );
    assert_eq!(contents(), files.map(|(_, text)| text));
    assert_eq!(
        folder.run(&["fmt", "open.imp", "count.imp", "untidy.imp"]).codes(),
        ["E101", "E117"]
    );
    assert_eq!(contents(), ["(+  1", "(*  (+ 1 2 3))", "(+ 1 x)\n", "(+ 1 2)\n"]);
    assert_eq!(folder.run(&["fmt", "--check", "untidy.imp", "tidy.imp"]).success(), "");
    assert_eq!(folder.pipe("(+  1", &["fmt"]).stdout, "(+  1");
    assert_eq!(folder.pipe("1", &["fmt", "--lang", "javascripty"]).status, Some(2));
}

#[test]
fn deep_nesting_takes_no_more_room_than_it_must() {
    let deep = format!("{}1{}", "(not ".repeat(9_000), ")".repeat(9_000));
    assert!(fmt(&deep).len() < 20 * deep.len());
}
