//! Testing a claim, and proving it where that can be done.
//!
//! A `side` is a language that is ready for trials. A `witness` turns a counterexample into commands that show it.

mod compare;
mod equiv;
mod laws;
mod reach;
mod side;
mod witness;

pub use compare::{Contender, compare, compare_each};
pub use equiv::{Equiv, equiv};
pub use laws::laws;

use crate::{Context, Preference, Settings};
use impcore_ast::{text::joined, text::visible};
use impcore_eval::Limits;
use impcore_messages::{Diagnostic, claims as message, words::counted};
use impcore_rulebook::small::{Plan, Searched, State};
use serde_json::{Map, Value, json};

pub const MOST_TRIALS: u32 = 1_000_000;
/// The work of one command, when it makes as many trials as usual. It takes about a second.
const EFFORT: u64 = 6_000_000;
const DEPTH: u64 = 10_000;

pub struct Options {
    pub preference: Preference,
    /// For the files that a claim is about.
    pub settings: Settings,
    /// For each trial. `None` is the usual.
    pub most_steps: Option<u64>,
    pub most_depth: Option<u64>,
    pub trials: Option<usize>,
    pub seed: u64,
    pub as_json: bool,
}

enum Verdict {
    Proved {
        cases: usize,
        assumptions: Vec<String>,
    },
    /// With why there is no proof, if one was looked for.
    Tested {
        trials: usize,
        cut_short: usize,
        reason: Option<String>,
    },
    Refuted(Box<Counterexample>),
    /// With the reason, which has been reported.
    Malformed(String),
    Skipped(&'static str),
}

struct Counterexample {
    diagnostic: Diagnostic,
    state: State,
    program: Option<String>,
    /// What each side does.
    behaviours: [String; 2],
    commands: Vec<String>,
}

impl Options {
    /// For one of so many `searches`.
    fn plan(&self, usual_trials: usize, searches: usize) -> Plan {
        let trials = self.trials.unwrap_or(usual_trials);
        let effort =
            EFFORT * trials.max(usual_trials) as u64 / usual_trials as u64 / searches as u64;
        // A trial may use a sixteenth of half of it.
        Plan {
            trials,
            seed: self.seed,
            effort: effort.max(self.most_steps.unwrap_or(0).saturating_mul(64)),
        }
    }

    fn limits(&self, usual_steps: u64) -> Limits {
        let mut limits = self.settings.limits.clone();
        (limits.steps, limits.depth) =
            (Some(self.most_steps.unwrap_or(usual_steps)), self.most_depth.unwrap_or(DEPTH));
        limits
    }
}

impl Verdict {
    fn tested<C, T>(searched: &Searched<C, T>, reason: Option<String>) -> Verdict {
        Verdict::Tested { trials: searched.trials, cut_short: searched.cut_short, reason }
    }

    /// Its word, unless nothing was tested at all.
    fn in_a_word(&self) -> &'static str {
        if matches!(self, Verdict::Tested { trials: 0, .. }) {
            message::UNTRIED
        } else {
            self.word()
        }
    }

    fn word(&self) -> &'static str {
        match self {
            Verdict::Proved { .. } => "proved",
            Verdict::Tested { .. } => "tested",
            Verdict::Refuted(_) => "refuted",
            Verdict::Malformed(_) => "malformed",
            Verdict::Skipped(_) => "skipped",
        }
    }

    fn to_text(&self) -> String {
        match self {
            Verdict::Proved { cases, assumptions } => message::proved(*cases, assumptions),
            Verdict::Tested { trials, cut_short, reason } => {
                joined([message::tested(*trials, *cut_short)].iter().chain(reason), "\n")
            }
            Verdict::Refuted(_) | Verdict::Malformed(_) | Verdict::Skipped(_) => self.in_brief(),
        }
    }

    /// For a line of a list.
    fn in_brief(&self) -> String {
        match self {
            Verdict::Tested { trials, reason, .. } => joined(
                [format!("tested in {}", counted(*trials, "trial"))].iter().chain(reason),
                ", ",
            ),
            Verdict::Skipped(reason) => format!("skipped, since {reason}"),
            Verdict::Proved { .. } | Verdict::Refuted(_) | Verdict::Malformed(_) => {
                self.word().into()
            }
        }
    }

    fn to_json(&self) -> Value {
        let mut fields = match self {
            Verdict::Proved { cases, assumptions } => {
                json!({ "cases": cases, "assumptions": assumptions })
            }
            Verdict::Tested { trials, cut_short, reason } => {
                json!({ "trials": trials, "cut_short": cut_short, "reason": reason })
            }
            Verdict::Skipped(reason) => json!({ "reason": reason }),
            Verdict::Malformed(reason) => json!({ "reason": reason }),
            Verdict::Refuted(found) => {
                let [globals, formals] = found.state.sides().map(|(_, bindings)| {
                    let number = |text: String| serde_json::from_str(&text).unwrap_or(Value::Null);
                    bindings
                        .iter()
                        .map(|(name, value)| (name.to_string(), number(value.to_string())))
                        .collect::<Map<_, _>>()
                });
                let Counterexample { program, behaviours, commands, .. } = &**found;
                json!({ "counterexample": {
                    "globals": globals, "formals": formals, "program": program, "sides": behaviours, "commands": commands
                } })
            }
        };
        fields["verdict"] = self.word().into();
        fields
    }

    /// Reports a counterexample, or that nothing was tested.
    fn complain(&self, context: &mut Context) {
        match self {
            Verdict::Refuted(found) => {
                context.report(found.diagnostic.clone().note(message::to_repeat(&found.commands)))
            }
            Verdict::Tested { trials: 0, cut_short, .. } => {
                context.report(message::no_trial(*cut_short > 0, None, None))
            }
            Verdict::Proved { .. }
            | Verdict::Tested { .. }
            | Verdict::Malformed(_)
            | Verdict::Skipped(_) => {}
        }
    }

    fn announce(&self, options: &Options, context: &mut Context) {
        let text = if options.as_json { self.to_json().to_string() } else { self.to_text() };
        context.say(&format!("{}\n", visible(&text)));
        self.complain(context);
    }
}
