//! How well single mistakes are reported and repaired.

use crate::generate::{Mistake, mistake, words};
use crate::{Folder, root};

#[derive(Debug, Default)]
pub struct Score {
    pub tried: usize,
    pub on_the_line: usize,
    pub one_message: usize,
    /// By `--fix`: to the same words and brackets, and to some other program.
    pub restored: usize,
    pub changed: usize,
    /// What fell short.
    pub misses: Vec<String>,
}

/// The examples that are meant to be right, and some programs in other layouts.
pub fn programs() -> Vec<String> {
    let names = ["binary", "choose", "exp-log", "fib", "primes", "sigma"]
        .map(|name| format!("examples/{name}.imp"));
    let layouts = ["indented-tests", "lone-closers", "untidy"]
        .map(|name| format!("tests/layouts/{name}.imp"));
    names
        .iter()
        .chain(&layouts)
        .map(|path| std::fs::read_to_string(root().join(path)).unwrap())
        .collect()
}

impl Score {
    /// Makes up to so many mistakes of one kind in a program that `check` has nothing to say of.
    pub fn add(&mut self, program: &str, kind: &str, count: usize) {
        let (folder, mut seen) = (Folder::default(), std::collections::HashSet::new());
        let spelling = |text: &str| {
            words(text).into_iter().map(|range| text[range].to_string()).collect::<Vec<_>>()
        };
        let mistakes = (0..200 * count as u64)
            .filter_map(|seed| mistake(program, kind, seed + program.len() as u64));
        for Mistake { text, lines } in
            mistakes.filter(|one| seen.insert(one.text.clone())).take(count)
        {
            let checked = folder.pipe(&text, &["check", "--error-format", "json"]);
            let reports = checked.diagnostics();
            // Some changes leave a right program.
            let Some(first) = reports.first().filter(|_| checked.status == Some(1)) else {
                continue;
            };
            let fixed = spelling(&folder.pipe(&text, &["check", "--fix"]).stdout);
            let (is_there, is_alone) =
                (lines.iter().any(|&line| first["labels"][0]["line"] == line), reports.len() == 1);
            let (is_restored, is_left) = (fixed == spelling(program), fixed == spelling(&text));
            self.tried += 1;
            self.on_the_line += usize::from(is_there);
            self.one_message += usize::from(is_alone);
            self.restored += usize::from(is_restored);
            self.changed += usize::from(!is_restored && !is_left);
            if !(is_there && is_alone && (is_restored || is_left && kind == "argument too many")) {
                let shown: Vec<&str> =
                    lines.iter().filter_map(|line| text.lines().nth(line - 1)).collect();
                let said: Vec<String> = reports
                    .iter()
                    .take(3)
                    .map(|report| {
                        format!(
                            "{}: {}",
                            report["labels"][0]["line"],
                            report["message"].as_str().unwrap()
                        )
                    })
                    .collect();
                let outcome = if is_restored {
                    "restored"
                } else if is_left {
                    "left"
                } else {
                    "CHANGED"
                };
                self.misses.push(format!("{kind}, {outcome}, at {lines:?} {shown:?}: {said:?}"));
            }
        }
    }
}
