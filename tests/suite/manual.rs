//! Runs what the manual shows.
//!
//! A block marked `file=NAME` is saved. In a `console` block, each command must print what is under
//! it, where a line `...` stands for any lines. The lessons of `extending.md` are for `.ci/run`.

use crate::files_below;
use impcore_tests::markdown::{Block, blocks};
use impcore_tests::{Folder, root};
use std::{fs, path::PathBuf};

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
    match shown.split_once("...\n").filter(|(start, _)| start.is_empty() || start.ends_with('\n')) {
        None => shown == printed,
        Some((start, end)) => printed.strip_prefix(start).is_some_and(|rest| {
            (0..=rest.len()).filter_map(|at| rest.get(at..)).any(|rest| fits(end, rest))
        }),
    }
}

#[test]
fn every_command_prints_what_is_shown() {
    for page in pages().iter().filter(|page| !page.ends_with("extending.md")) {
        let folder = Folder::default();
        folder.shell(&format!("cp -R '{}/examples' .", root().display())).success();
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
    let (root, scratch) = (root().display(), root().join("target/lessons"));
    let built = impcore_tests::binary().parent().unwrap().display();
    // A fixed place, seeded with what is built already, spares building the dependencies again.
    let copy = format!(
        "mkdir -p '{0}/target' && cd '{0}' && tar -C '{root}' --exclude=target --exclude=node_modules --exclude=.git -cf - . | tar -xmf -",
        scratch.display()
    );
    folder
        .shell(&format!("{copy} && {{ [ -d target/debug ] || cp -Rp '{built}' target/debug; }}"))
        .success();
    let before_each = format!("cd '{}'; export CARGO_TARGET_DIR=target", scratch.display());
    let page = fs::read_to_string(format!("{root}/docs/extending.md")).unwrap();
    for block in blocks(&page) {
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
