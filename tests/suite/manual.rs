//! Runs what the manual shows.
//!
//! A block marked `file=NAME` is saved. In a `console` block, each command must print what is under
//! it. A line `...` stands for any lines, and a `...` after some text for the rest of that line.
//! The lessons of `extending.md` are for `.ci/run`.

use crate::files_below;
use impcore_tests::markdown::{Block, blocks};
use impcore_tests::{Folder, root};
use std::fs;
use std::path::{Path, PathBuf};

fn pages() -> Vec<PathBuf> {
    [root().join("README.md")].into_iter().chain(files_below("docs", &["md"])).collect()
}

fn follow(block: &Block, folder: &Folder, before_each: &str) {
    if let Some(name) = block.file() {
        folder.write(name, &block.text);
    } else if block.is("console") {
        for (command, shown) in block.commands() {
            let printed = folder.shell(&format!("exec 2>&1; {before_each}\n{command}")).stdout;
            assert!(
                fits(&shown, &printed),
                "$ {command}\nthe manual shows\n{shown}but it prints\n{printed}"
            );
        }
    }
}

fn fits(shown: &str, printed: &str) -> bool {
    let Some((start, end)) = shown.split_once("...\n") else { return shown == printed };
    let Some(rest) = printed.strip_prefix(start) else { return false };
    let mut later_lines = rest.match_indices('\n').map(|(at, _)| &rest[at + 1..]);
    if start.is_empty() || start.ends_with('\n') {
        fits(end, rest) || later_lines.any(|rest| fits(end, rest))
    } else {
        later_lines.next().is_some_and(|rest| fits(end, rest))
    }
}

/// A path as one word of a shell command, wherever the repository was cloned.
fn quoted(path: &Path) -> String {
    format!("'{}'", path.display().to_string().replace('\'', r"'\''"))
}

#[test]
fn dots_stand_for_whole_lines_or_for_the_rest_of_one() {
    assert!(fits("a\n...\nd\n", "a\nb\nc\nd\n") && fits("a\n...\nd\n", "a\nd\n"));
    assert!(!fits("...\nd\n", "cd\n"));
    assert!(fits("a ...\nd\n", "a b c\nd\n") && !fits("a ...\nd\n", "a b\nc\nd\n"));
}

#[test]
fn every_command_prints_what_is_shown() {
    for page in pages().iter().filter(|page| !page.ends_with("extending.md")) {
        let folder = Folder::default();
        folder.shell(&format!("cp -R {} .", quoted(&root().join("examples")))).success();
        blocks(&fs::read_to_string(page).unwrap())
            .iter()
            .for_each(|block| follow(block, &folder, ""));
    }
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for link in text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|link| !link.starts_with("http"))
        {
            assert!(page.with_file_name(".").join(link).exists(), "{link} in {}", page.display());
        }
    }
}

#[test]
#[ignore = "builds a scratch copy of the workspace"]
fn the_lessons_in_extending_work() {
    let folder = Folder::default();
    let scratch = root().join("target/lessons");
    let [original, copy, built] =
        [root(), &scratch, impcore_tests::binary().parent().unwrap()].map(quoted);
    // A fixed place, seeded with what is built already, spares building the dependencies again.
    let script = format!(
        "set -e; mkdir -p {copy}/target; cd {copy}
        find . -mindepth 1 -maxdepth 1 ! -name target -exec rm -r {{}} +
        tar -C {original} --exclude=target --exclude=node_modules --exclude=.git -cf - . | tar -xmf -
        [ -d target/debug ] || cp -Rp {built} target/debug"
    );
    folder.shell(&script).success();
    let before_each = format!("cd {copy}; export CARGO_TARGET_DIR=target CARGO_TERM_COLOR=never");
    let pages = ["docs/extending.md", "tests/exercises.md"]
        .map(|page| fs::read_to_string(root().join(page)).unwrap());
    for block in blocks(&pages.concat()) {
        match block.file().map(|name| scratch.join(name)) {
            Some(path) if block.is("diff") => {
                fs::write(&path, patched(&fs::read_to_string(&path).unwrap(), &block.text)).unwrap()
            }
            Some(path) => fs::write(path, &block.text).unwrap(),
            None => follow(&block, &folder, &before_each),
        }
    }
}

/// A block's lines without `+` must stand in the file exactly once.
fn patched(text: &str, change: &str) -> String {
    let side = |omitted: char| {
        change
            .lines()
            .filter(|line| !line.starts_with(omitted))
            .flat_map(|line| [line.get(1..).unwrap_or(""), "\n"])
            .collect::<String>()
    };
    assert_eq!(text.matches(&side('+')).count(), 1, "{change}");
    text.replace(&side('+'), &side('-'))
}
