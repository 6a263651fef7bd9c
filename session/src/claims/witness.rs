//! From environments in which two sides differ, to commands that show it.

use super::side::Side;
use impcore_ast::{FileId, Name, text::joined};
use impcore_eval::{Host, OutputFailed};
use impcore_rulebook::small::{Effort, State, Trial};
use impcore_rulebook::trial::{Ending, Job, Results, agree};

const MOST_SEEDS: u64 = 5_000;
const MOST_PROBES: usize = 4;

/// What is evaluated on each side, and in what.
#[derive(Clone, Copy)]
pub(super) struct Witness<'a> {
    pub sides: [&'a Side; 2],
    pub state: &'a State,
    /// Their definitions, with a space after each.
    pub functions: &'a str,
    pub subjects: [&'a str; 2],
    pub is_expression: bool,
}

/// A program for each side, of which one prints or gives what the other cannot.
pub(super) type Programs = [String; 2];

/// The coin of a run with `--seed`.
struct Coin(fastrand::Rng);

impl Witness<'_> {
    /// `None` if the difference is in the environments alone, and reading a variable does not bring it out.
    pub(super) fn programs(&self, results: &[Results; 2], effort: &mut Effort) -> Option<Programs> {
        let endings: Vec<&Ending> = results.iter().flat_map(|side| &side.endings).collect();
        let names = Ending::differing(&endings).into_iter().take(MOST_PROBES);
        let after = names.clone().map(|(_, name)| (None, Some(name)));
        let inside = names.filter(|_| self.is_expression).map(|(_, name)| (Some(name), None));
        let mut candidates =
            [(None, None)].into_iter().chain(after).chain(inside).map(|(inside, after)| {
                self.subjects.map(|subject| self.program(subject, inside, after))
            });
        candidates.find(|programs| {
            matches!(self.run(programs, FileId::default(), effort).1, Trial::Fails(_))
        })
    }

    pub(super) fn run(
        &self,
        programs: &Programs,
        file: FileId,
        effort: &mut Effort,
    ) -> ([Results; 2], Trial<usize>) {
        let mut results = [0, 1].map(|side| {
            self.sides[side].run_text(&programs[side], file, &State::default(), false, effort)
        });
        let trial = agree(&mut results, Ending::looks_like);
        (results, trial)
    }

    /// They run the programs, or if there are none, derive the judgments whose `results` these are.
    pub(super) fn commands(
        &self,
        programs: Option<&Programs>,
        results: &[Results; 2],
    ) -> Vec<String> {
        let (empty, run) = (
            State::default(),
            programs.map(|programs| self.run(programs, FileId::default(), &mut Effort::ample()).0),
        );
        let command = |index: usize| {
            let (side, results) = (self.sides[index], &run.as_ref().unwrap_or(results)[index]);
            let text = programs.map_or_else(
                || format!("{}{}", self.functions, self.subjects[index]),
                |programs| programs[index].clone(),
            );
            let (state, is_expression) =
                if programs.is_some() { (&empty, false) } else { (self.state, self.is_expression) };
            let forms = side.read(&text, FileId::default()).unwrap_or_default();
            let gives_the_first = |seed: &u64| {
                let job = Job { state, forms: &forms, is_expression };
                side.runner
                    .run(job, &mut Coin(fastrand::Rng::with_seed(*seed)), &mut Effort::ample())
                    .0
                    .ok()
                    .as_ref()
                    == results.endings.first()
            };
            let seed = results.has_chance.then(|| (0..MOST_SEEDS).find(gives_the_first)).flatten();
            let bindings = ["--xi", "--rho"]
                .into_iter()
                .zip(state.sides())
                .filter(|(_, (_, all))| !all.is_empty())
                .map(|(option, (_, all))| {
                    [
                        option.into(),
                        joined(all.iter().map(|(name, value)| format!("{name}={value}")), ","),
                    ]
                });
            let words: Vec<String> = seed
                .map(|seed| ["--seed".into(), seed.to_string()])
                .into_iter()
                .chain(bindings)
                .chain([["-e".into(), text.clone()]])
                .flatten()
                .collect();
            let before: &[&str] =
                if programs.is_some() { &[] } else { &["derive", "--depth", "0"] };
            let input = if results.has_read { "seq 10000 | " } else { "" };
            input.to_string()
                + &side.command(before, &words.iter().map(String::as_str).collect::<Vec<_>>())
        };
        vec![command(0), command(1)]
    }

    /// A variable may be read just after the subject, or in a form of its own.
    fn program(&self, subject: &str, inside: Option<Name>, after: Option<Name>) -> String {
        let State { globals, formals } = self.state;
        let mut text: String =
            globals.iter().map(|(name, value)| format!("(val {name} {value}) ")).collect();
        text += self.functions;
        let subject = inside.map_or(subject.into(), |name| format!("(begin {subject} {name})"));
        let is_free = |name: &String| {
            self.sides.iter().all(|side| {
                side.runner.basis.environments().functions.get(Name::new(name)).is_none()
            })
        };
        let main = (0..)
            .map(|count| format!("main{}", "*".repeat(count)))
            .find(is_free)
            .unwrap_or_default();
        text += &match formals.is_empty() {
            true => subject,
            false => {
                let (names, values): (Vec<_>, Vec<_>) = formals.iter().copied().unzip();
                format!(
                    "(define {main} ({}) {subject}) ({main} {})",
                    joined(names, " "),
                    joined(values, " ")
                )
            }
        };
        text + &after.map(|name| format!(" {name}")).unwrap_or_default()
    }
}

impl Host for Coin {
    fn print(&mut self, _: &str) -> Result<(), OutputFailed> {
        Ok(())
    }

    fn flip(&mut self) -> bool {
        self.0.bool()
    }
}
