//! Runs both programs of every lesson in `impcore explain`, and keeps a snapshot of each diagnostic.

use crate::repl::Terminal;
use impcore_tests::markdown::{Block, blocks};
use impcore_tests::{Folder, Outcome, root};
use std::fs;

const LESSONS: &str = include_str!("../../messages/src/lessons.md");

#[test]
fn the_wrong_program_gets_its_code_and_the_mended_one_gets_none() {
    let listed = Folder::default().run(&["explain"]).success();
    assert_eq!(listed.lines().count(), LESSONS.matches("\n## ").count());
    // Only a changed source can give E010, so the exercises in `tests/exercises.md` show that one.
    // Without native code, E301 takes minutes in a debug build, and E302 shows other calls.
    let skipped =
        if impcore_jit::Jit::is_available() { &["E010"][..] } else { &["E010", "E301", "E302"] };
    for title in listed.lines().filter(|title| !skipped.contains(&&title[..4])) {
        let code = &title[..4];
        let lesson = LESSONS.split("\n## ").find(|lesson| lesson.starts_with(code)).expect(code);
        let [wrong, mended] = &blocks(lesson)[..] else { panic!("{code} needs two programs") };
        let (faulty, sound) = (run(wrong, true), run(mended, false));
        assert!(faulty.codes().contains(&code), "{code}: {faulty:?}");
        assert_eq!((sound.status, sound.stderr.as_str()), (Some(0), ""), "{code}");
        let shown = &faulty.stderr[faulty.stderr.find(&format!("[{code}]")).unwrap()..];
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!(code, format!("{}\n{shown}", wrong.text));
        });
        assert!(
            Folder::default().run(&["explain", &code.to_lowercase()]).success().starts_with(title)
        );
    }
}

#[test]
fn the_manual_has_the_same_lessons() {
    let page = fs::read_to_string(root().join("docs/diagnostics.md")).unwrap();
    assert!(page == LESSONS, "run `cargo run -p impcore-tests --example docs`");
}

fn run(program: &Block, interrupts: bool) -> Outcome {
    let folder = Folder::default();
    let name = match &*program.info[0] {
        "sh" => return folder.shell(&program.text),
        "impcore" => "example.imp",
        "kamin" => "example.ch1",
        "javascripty" => "example.jsy",
        _ => "example.txt",
    };
    folder.write(name, &program.text);
    match program.info.get(1).map_or("run", String::as_str) {
        "repl" => {
            let mut terminal = Terminal::open(&folder, "--max-steps 0 2> errors");
            if interrupts {
                terminal.interrupt(program.text.trim());
            } else {
                terminal.enter(program.text.trim());
            }
            Outcome {
                status: terminal.leave(),
                stdout: String::new(),
                stderr: fs::read_to_string(folder.path().join("errors")).unwrap(),
            }
        }
        subcommand => folder.run(&[subcommand, name]),
    }
}
