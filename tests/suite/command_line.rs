//! Options, exit statuses and streams.

use impcore_tests::{Folder, Outcome, binary};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

#[test]
fn the_language_is_the_first_of_option_first_line_ending_and_variable() {
    let folder = Folder::with(&[
        ("line.ch1", "; lang: impcore-2022\n(print 1)"),
        ("ending.ch1", "()"),
        ("plain.ic", "(print 1)"),
    ]);
    let run = |arguments: &[&str]| {
        Outcome::of(
            folder.command(binary()).env("IMPCORE_LANG", "impcore-2022").args(arguments),
            b"",
        )
        .success()
    };
    assert_eq!(run(&["--lang", "impcore", "line.ch1"]), "1\n1\n");
    assert_eq!(run(&["line.ch1"]), "11\n");
    assert_eq!(run(&["ending.ch1"]), "()\n");
    assert_eq!(run(&["plain.ic"]), "11\n");
    assert_eq!(folder.run(&["plain.ic"]).success(), "1\n1\n");
}

#[test]
fn the_status_tells_an_error_from_a_wrong_command() {
    let folder = Folder::default();
    let unused = "(define f (n) 1)";
    for (arguments, status) in [
        (&["-e", "-1"][..], 0),
        (&["-e", "x"], 1),
        (&["-e", "(check-assert 0)"], 1),
        (&["absent.imp"], 2),
        (&["--nonsense"], 2),
        (&["--color", "never", "check", "-e", unused], 0),
        (&["check", "--deny-warnings", "-e", unused], 1),
        (&["--ext", "awk,icon", "-e", "1"], 2),
        (&["explain", "E999"], 2),
        (&["rules", "Nonsense"], 2),
        (&["-help"], 0),
    ] {
        assert_eq!(folder.run(arguments).status, Some(status), "{arguments:?}");
    }
    assert!(folder.run(&["--ext", "loops"]).stderr.contains("right-to-left"));
}

#[test]
fn the_2022_edition_answers_as_the_books_interpreter_does() {
    let folder = Folder::with(&[("lib.imp", "(val n 2) (check-assert n)")]);
    let book = ["--lang", "impcore-2022", "--error-format", "classic"];
    assert_eq!(folder.pipe("(+ 1\n2)\n", &book).success(), "->    3\n-> ");
    let outcome =
        folder.pipe("(use lib.imp)\n(check-expect (+ n 1) 4)\n", &[&book[..], &["-q"]].concat());
    assert_eq!(outcome.stdout, "2\nThe only test passed.\nThe only test failed.\n");
    assert_eq!(
        outcome.stderr,
        "Check-expect failed: expected (+ n 1) to evaluate to 4, but it's 3.\n"
    );
    assert!(folder.run(&["-names"]).success().starts_with("negated\nmod\n"));
}

#[test]
fn piped_input_is_answered_as_it_arrives() {
    let folder = Folder::default();
    let mut child =
        folder.command(binary()).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (form, answer) in [("(val n\n 20)", "20"), ("(+ n 1)", "21")] {
        writeln!(child.stdin.as_mut().unwrap(), "{form}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn parse_gives_text_json_and_dot() {
    let parse =
        |format| Folder::default().run(&["parse", "--format", format, "-e", "[f \"a\\  +07]"]);
    assert_eq!(parse("text").success().trim(), "exp\n  apply f\n    var \"a\\\n    literal 7");
    assert!(parse("json").json().to_string().contains(r#""\"a\\""#));
    let graph = parse("dot").success();
    assert!(graph.starts_with("digraph") && graph.contains(r#"\"a\\"#), "{graph}");
}

#[test]
fn a_seed_makes_flip_repeatable() {
    let tosses = |seed| {
        Folder::default()
            .run(&["--ext", "flip", "--seed", seed, "-e", &"(flip) ".repeat(40)])
            .success()
    };
    assert_eq!(tosses("1"), tosses("1"));
    assert_ne!(tosses("1"), tosses("2"));
}

#[test]
fn every_subcommand_has_an_example_a_completion_and_a_part_of_the_manual_page() {
    let folder = Folder::default();
    let [help, page] = ["--help", "man"].map(|word| folder.run(&[word]).success());
    let scripts = ["bash", "zsh", "fish", "powershell"]
        .map(|shell| folder.run(&["completions", shell]).success());
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next());
    let names: Vec<&str> = listed.filter(|name| *name != "help").collect();
    assert_eq!(names.len(), 20);
    for name in names {
        let help = folder.run(&[name, "--help"]).success();
        assert!(
            help.rsplit_once("Example:\n").unwrap().1.starts_with(&format!("  impcore {name}")),
            "{help}"
        );
        assert!(
            page.contains(&format!(".SS \"impcore {name}\""))
                && scripts.iter().all(|script| script.contains(name))
        );
    }
}
