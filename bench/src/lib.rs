//! Times whole processes side by side. `docs/performance.md` gives the method and the figures.

#![forbid(unsafe_code)]

use impcore_tests::{Folder, Outcome, root};
use std::process::Stdio;
use std::time::Instant;

/// A command, and what it must print for its time to count.
pub struct Contender {
    words: Vec<String>,
    expected: String,
    may_fail: bool,
}

impl Contender {
    pub fn new(words: &[&str], expected: &str) -> Contender {
        Contender {
            words: words.iter().map(|word| word.to_string()).collect(),
            expected: expected.into(),
            may_fail: false,
        }
    }

    /// One that may report errors.
    pub fn of_any_status(words: &[&str]) -> Contender {
        Contender { may_fail: true, ..Contender::new(words, "") }
    }

    /// By GNU time.
    pub fn peak_mebibytes(&self, folder: &Folder) -> f64 {
        let outcome = Outcome::of(folder.command("time").args(["-f", "%M"]).args(&self.words), b"");
        outcome.stderr.trim().parse::<f64>().unwrap() / 1024.0
    }

    /// By Valgrind. Unlike a time, it is the same in every run.
    pub fn instructions(&self, folder: &Folder) -> f64 {
        let options = [
            "--tool=cachegrind",
            "--cache-sim=no",
            "--smc-check=all-non-file",
            "--cachegrind-out-file=counts",
        ];
        let outcome = Outcome::of(folder.command("valgrind").args(options).args(&self.words), b"");
        assert!(outcome.stdout.ends_with(&self.expected), "{outcome:?}");
        let counts = std::fs::read_to_string(folder.path().join("counts")).unwrap();
        counts.rsplit_once("summary:").unwrap().1.trim().parse().unwrap()
    }

    fn seconds(&self, folder: &Folder) -> f64 {
        let mut command = folder.command(&self.words[0]);
        command.args(&self.words[1..]).stdin(Stdio::null());
        let start = Instant::now();
        let output = command.output().unwrap_or_else(|error| panic!("{}: {error}", self.words[0]));
        let seconds = start.elapsed().as_secs_f64();
        let printed = String::from_utf8_lossy(&output.stdout);
        assert!(
            (output.status.success() || self.may_fail && output.status.code() == Some(1))
                && printed.ends_with(&self.expected),
            "{:?} printed {printed}",
            self.words
        );
        seconds
    }
}

/// The median time of each. They take turns, so that a busy moment falls on them all.
pub fn race<const N: usize>(
    contenders: &[Contender; N],
    rounds: usize,
    folder: &Folder,
) -> [f64; N] {
    let times: Vec<[f64; N]> = (0..rounds)
        .map(|_| contenders.each_ref().map(|contender| contender.seconds(folder)))
        .collect();
    std::array::from_fn(|index| {
        let mut own: Vec<f64> = times.iter().map(|round| round[index]).collect();
        own.sort_by(f64::total_cmp);
        own[rounds / 2]
    })
}

/// The path of a file in `bench/workloads`.
pub fn workload(name: &str) -> String {
    root().join("bench/workloads").join(name).display().to_string()
}
