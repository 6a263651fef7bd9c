//! From environments in which two sides differ, to commands that show it.

use super::side::Side;
use impcore_ast::{FileId, Name, text::joined};
use impcore_eval::{Host, OutputFailed};
use impcore_rulebook::small::{Effort, State, Trial};
use impcore_rulebook::trial::{Ending, Job, Results, agree};

const MOST_SEEDS: u64 = 1_000;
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
            self.sides[side].run_text(&programs[side], file, &self.input(), false, effort)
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
        if let Some(programs) = programs {
            let (results, _) = self.run(programs, FileId::default(), &mut Effort::ample());
            return (0..2)
                .map(|side| {
                    command(
                        self.sides[side],
                        &[],
                        &programs[side],
                        (&self.input(), false),
                        &results[side],
                    )
                })
                .collect();
        }
        let mut options: Vec<String> = ["derive", "--depth", "0"].map(String::from).into();
        for (option, (_, bindings)) in ["--xi", "--rho"]
            .into_iter()
            .zip(self.state.sides())
            .filter(|(_, side)| !side.1.is_empty())
        {
            options.extend([
                option.into(),
                joined(bindings.iter().map(|(name, value)| format!("{name}={value}")), ","),
            ]);
        }
        let options: Vec<&str> = options.iter().map(String::as_str).collect();
        let derive = |side: usize| {
            let text = format!("{}{}", self.functions, self.subjects[side]);
            command(
                self.sides[side],
                &options,
                &text,
                (self.state, self.is_expression),
                &results[side],
            )
        };
        vec![derive(0), derive(1)]
    }

    /// A program starts with nothing else.
    fn input(&self) -> State {
        State { input: self.state.input, ..State::default() }
    }

    /// A variable may be read just after the subject, or in a form of its own.
    fn program(&self, subject: &str, inside: Option<Name>, after: Option<Name>) -> String {
        let State { globals, formals, .. } = self.state;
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

/// It runs a program so that it gives the value of the first of its `results`.
pub(super) fn run_command(
    side: &Side,
    options: &[&str],
    program: &str,
    results: &Results,
) -> String {
    command(side, options, program, (&State::default(), false), results)
}

fn command(
    side: &Side,
    options: &[&str],
    text: &str,
    (state, is_expression): (&State, bool),
    results: &Results,
) -> String {
    let forms = side.read(text, FileId::default()).unwrap_or_default();
    let (job, wanted) = (Job { state, forms: &forms, is_expression }, results.endings.first());
    let run = |seed: u64| {
        side.runner.run(job, &mut Coin(fastrand::Rng::with_seed(seed)), &mut Effort::ample()).0.ok()
    };
    let seed_for = |same: fn(&Ending, &Ending) -> bool| {
        (0..MOST_SEEDS)
            .find(|&seed| run(seed).zip(wanted).is_some_and(|(own, wanted)| same(&own, wanted)))
    };
    let seed = (results.has_chance && wanted.is_some())
        .then(|| seed_for(Ending::eq).or_else(|| seed_for(|one, other| one.value == other.value)));
    let seed = seed.flatten().map(|seed| seed.to_string());
    let last: Vec<&str> =
        seed.iter().flat_map(|seed| ["--seed", seed]).chain(["-e", text]).collect();
    let input = results.has_read.then(|| {
        format!("seq {} {} | ", i64::from(state.input) + 1, i64::from(state.input) + 10_000)
    });
    input.unwrap_or_default() + &side.command(options, &last)
}

impl Host for Coin {
    fn print(&mut self, _: &str) -> Result<(), OutputFailed> {
        Ok(())
    }

    fn flip(&mut self) -> bool {
        self.0.bool()
    }
}
