//! Which files `fmt` and `--fix` change, and which of their bytes.

use impcore_tests::Folder;
use std::fs;

const PROOF: &str = "<(begin 1), xi, phi, rho> => <1, xi, phi, rho> by Begin\n  <1, xi, phi, rho> => <1, xi, phi, rho> by Literal\n";
const NOTES: &str = "# Notes\n\n- one\n  - two\n\n```\n(* (+ 1 2 3))\n```\n";

fn read(folder: &Folder, name: &str) -> Vec<u8> {
    fs::read(folder.path().join(name)).unwrap()
}

#[test]
fn what_is_no_program_is_named_and_left_alone() {
    let declared = format!("; lang: impcore\n{PROOF}");
    for (name, text) in [
        ("a.proof", PROOF),
        ("a.PROOF", "(+  1 2)"),
        ("proof.txt", PROOF),
        ("proof.imp", PROOF),
        ("proof", &declared),
        ("steps.txt", "1 + 1 → 2   by DoArith\n"),
        ("a.rules", "e ::= z   | s e\n"),
        ("a.md", NOTES),
        ("README", NOTES),
        ("homework.txt", "(define f (x)   x)\n\nProblem 2\n\n(* (+ 1 2 3))\n"),
        ("answers.txt", "(a) It is   three.\n(b) It loops.\n"),
        ("quiz.txt", "(a)   yes\n(b)   no\n"),
        ("list.txt", "fruit\n  apple\n  pear\n"),
        ("table.dat", "1   2\n30  40\n"),
        ("a.tex", "\\begin{document}\n  Hello\n\\end{document}\n"),
        ("a.scm", "(define (f x)\n    (+ x 1))\n"),
        ("a.lisp", "(defun f (x)\n    (+ x 1))\n"),
        ("hello", "(print \"two  spaces\")\n"),
        ("dune", "(library\n (name   mine))\n"),
        ("a.py", "print(1)\n"),
        ("script", "#!/usr/bin/python3\nprint(1)\n"),
        ("a.json", "[\n    1,\n    2\n]\n"),
        ("Makefile", "all:\n\t$(CC) a.c\n"),
    ] {
        let folder = Folder::with(&[(name, text)]);
        for command in [&["fmt"][..], &["fmt", "--check"], &["check", "--fix"]] {
            let outcome = folder.run(&[command, &[name]].concat());
            assert_eq!(read(&folder, name), text.as_bytes(), "{command:?} {name}");
            assert_eq!(outcome.codes().first(), Some(&"W023"), "{command:?} {name}");
            assert!(outcome.stderr.contains(&format!("`{name}` is left")), "{outcome:?}");
            let plain =
                if command[0] == "fmt" { Some(0) } else { folder.run(&["check", name]).status };
            assert_eq!((outcome.status, &*outcome.stdout), (plain, ""), "{command:?} {name}");
        }
    }
}

#[test]
fn what_is_piped_and_is_no_program_comes_out_as_it_went_in() {
    for text in [PROOF, NOTES] {
        let outcome = Folder::default().pipe(text, &["fmt"]);
        assert_eq!((&*outcome.stdout, outcome.codes()), (text, vec!["W023"]));
    }
}

#[test]
fn a_program_is_laid_out_whatever_it_is_called() {
    for (name, text) in [
        ("solution", "(define f (x)   x)\n(val N 1) N\n3\n"),
        ("part2.txt", "(set total   (helper total))\ncount ; from part 1\n"),
        ("session", "3\nit\n(+   it 1)\n"),
        ("driver.in", "(fib   10)\n"),
        ("a.imp.bak", "(+   x y)\n"),
        ("coloured.scm", "(define f (x)   x)\n"),
        ("tool", "#!/usr/bin/env impcore\n(f   x)\n"),
        ("declared.lisp", "; lang: impcore\n(f   x)\nY\n"),
        ("A.IMP", "(f   x)\nY Z\n"),
        ("arrow.imp", "(val =>   1)\n=>\n"),
    ] {
        let folder = Folder::with(&[(name, text)]);
        folder.run(&["fmt", name]).success();
        assert_eq!(read(&folder, name), text.replace("   ", " ").as_bytes(), "{name}");
    }
}

#[test]
fn a_program_is_mended_whatever_it_is_called() {
    for (wrong, right) in [
        ("define f (x) (+ x 1))\n", "(define f (x) (+ x 1))\n"),
        ("(define f (x) (+ x 1)\n(f 1)\n", "(define f (x) (+ x 1))\n(f 1)\n"),
        ("(define f (x y) (+ x y))\nf(1, 2)\n", "(define f (x y) (+ x y))\n(f 1 2)\n"),
    ] {
        let folder = Folder::with(&[("a.txt", wrong)]);
        assert_eq!(folder.run(&["fmt", "--check", "a.txt"]).status, Some(1), "{wrong}");
        folder.run(&["check", "--fix", "a.txt"]).success();
        assert_eq!(read(&folder, "a.txt"), right.as_bytes());
    }
}

#[test]
fn of_a_whole_folder_only_the_programs_change() {
    let others = [("hw/a.jsy", "1  +  1"), ("hw/a.md", NOTES), ("hw/a.pdf", "%PDF\0")];
    let programs = ["hw/a.imp", "hw/more/b.ch1"];
    let each = ["hw/a.jsy", "hw/a.md", "hw/a.pdf", "hw/a.imp", "hw/more"];
    for paths in [&["hw"][..], &each] {
        let folder = Folder::with(&others);
        for name in programs.into_iter().chain(["hw/.git/c.imp"]) {
            folder.write(name, "(+  1 2)");
        }
        assert_eq!(folder.run(&[&["fmt", "--check"], paths].concat()).status, Some(1));
        let outcome = folder.run(&[&["fmt"], paths].concat());
        assert_eq!((outcome.status, outcome.codes()), (Some(0), vec!["W023"; 3]));
        assert_eq!(programs.map(|name| read(&folder, name)), [b"(+ 1 2)\n"; 2]);
        assert_eq!(read(&folder, "hw/.git/c.imp"), b"(+  1 2)");
        for (name, text) in others {
            assert_eq!(read(&folder, name), text.as_bytes());
            assert!(outcome.stderr.contains(&name[3..]), "{outcome:?}");
        }
    }
}

#[test]
fn each_line_of_a_mixed_file_keeps_its_encoding() {
    let cases: [(&str, &[u8], &[u8]); 4] = [
        (
            "fmt",
            b"; caf\xC3\xA9\n\n\n\n\n; caf\xE9\n(begin\n1 ; \xC3\xA9\n; \xE9\n)\n;\xC2\xA0a\n;\xA0b\n",
            b"; caf\xC3\xA9\n\n\n; caf\xE9\n(begin\n  1) ; \xC3\xA9\n; \xE9\n;\xC2\xA0a\n;\xA0b\n",
        ),
        // In the Russian code page 866, this comment ends in a letter.
        ("fmt", b"(+  1 2) ; \xA4\xA0\n", b"(+ 1 2) ; \xA4\xA0\n"),
        // One line cannot be of both kinds.
        ("fmt", b"(+ 1 \xE9\n) ; \xCE\xBB\n", b"(+ 1 \xC3\xA9) ; \xCE\xBB\n"),
        (
            "check --fix",
            b"; \xE9\n(define (\xC3\xA9 x)\n  x) ; \xE9\n",
            b"; \xE9\n(define \xC3\xA9 (x)\n  x) ; \xE9\n",
        ),
    ];
    for (command, before, after) in cases {
        let folder = Folder::default();
        folder.write("a.imp", before);
        folder.run(&command.split(' ').chain(["a.imp"]).collect::<Vec<_>>()).success();
        assert_eq!(
            read(&folder, "a.imp").escape_ascii().to_string(),
            after.escape_ascii().to_string()
        );
    }
}

#[test]
fn what_could_not_be_written_back_is_not_laid_out() {
    let half_a_pair = "\u{feff}(+  1 2) ; ".encode_utf16().chain([0xD800, 10]);
    let bytes: Vec<u8> = half_a_pair.flat_map(u16::to_le_bytes).collect();
    let folder = Folder::default();
    folder.write("a.imp", &bytes);
    assert_eq!(folder.run(&["fmt", "a.imp"]).codes(), ["E004"]);
    assert_eq!(read(&folder, "a.imp"), bytes);
}
