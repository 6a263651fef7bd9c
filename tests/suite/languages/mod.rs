//! Rule files for the languages of the textbooks: each kind of declaration, running, and the library.

mod binders;
mod declarations;
mod library;
mod lists;
mod precedence;
mod running;
mod search;

use impcore_tests::{Folder, Outcome, root};

/// A folder with a rule file in it, beside the library.
struct Language(Folder);

impl Language {
    fn new(rules: &str) -> Language {
        let folder = Folder::with(&[("a.rules", rules)]);
        for path in crate::files_below("examples/rules", &["rules"]) {
            let name = path.file_name().unwrap().to_str().unwrap();
            folder.write(name, std::fs::read_to_string(root().join(&path)).unwrap());
        }
        Language(folder)
    }

    fn of_library(name: &str) -> Language {
        Language::new(&format!("extends {name}.rules"))
    }

    fn command(&self, arguments: &[&str], input: &str) -> Outcome {
        self.0
            .pipe(input, &[arguments, &["--rules", "a.rules", "--error-format", "short"]].concat())
    }

    fn run(&self, input: &str) -> Outcome {
        self.command(&["run"], input)
    }

    /// Of several entries, one a line.
    #[track_caller]
    fn answers(&self, input: &str) -> Vec<String> {
        self.run(input).success().lines().map(String::from).collect()
    }

    #[track_caller]
    fn answer(&self, input: &str) -> String {
        self.answers(input).concat()
    }

    /// What follows the last ` : ` or ` ⇓ ` of the answer. Its derivation must verify too.
    #[track_caller]
    fn result(&self, judgment: &str) -> String {
        let outline = self.command(&["derive", "--format", "outline"], judgment).success();
        self.command(&["verify"], &outline).success();
        let answer = self.answer(judgment);
        let arrow = if answer.contains(" ⇓ ") { " ⇓ " } else { " : " };
        answer.rsplit(arrow).next().unwrap().into()
    }

    /// For each entry, whether it has a derivation.
    #[track_caller]
    fn holds(&self, entries: &[String]) -> Vec<bool> {
        // No more errors than these are shown at a time.
        let holds = |some: &[String]| {
            let outcome = self.run(&some.join("\n"));
            assert!(outcome.codes().iter().all(|&code| code == "E706"), "{}", outcome.stderr);
            let fails = move |line: usize| outcome.stderr.contains(&format!("input:{line}:"));
            (1..=some.len()).map(move |line| !fails(line))
        };
        entries.chunks(15).flat_map(holds).collect()
    }

    fn check(&self) -> Outcome {
        self.0.run(&["check", "--error-format", "short", "a.rules"])
    }
}
