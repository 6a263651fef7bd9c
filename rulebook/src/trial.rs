//! One trial of a claim about Impcore: all that a program can give, whichever way its rules and coins fall.

use crate::small::{Effort, Smallest, State, Trial};
use impcore_ast::Name;
use impcore_ast::impcore::{Def, DefKind};
use impcore_eval::impcore::amendments::Side;
use impcore_eval::impcore::{Defined, Error, Interpreter, Problem, Value};
use impcore_eval::{Host, Limits, OutputFailed};
use std::cell::Cell;

/// Of the ways in which one trial's choices can fall.
pub const MOST_WAYS: usize = 128;
/// The steps that a trial may take however little effort is left.
pub const FEWEST_STEPS: u64 = 512;
/// What it costs to set a machine up.
const COST_OF_A_RUN: usize = 30;

pub struct Runner {
    pub basis: Interpreter,
    pub limits: Limits,
    /// If not, an overflow is a limit like any other, since the chapter's arithmetic has none.
    pub overflow_goes_wrong: Cell<bool>,
}

#[derive(Clone, Copy)]
pub struct Job<'a> {
    /// Its globals are added to those of the basis.
    pub state: &'a State,
    pub forms: &'a [Def],
    /// Whether the last form is evaluated in the state's ρ, and binds no `it`.
    pub is_expression: bool,
}

/// The right side of a judgment, and what was printed on the way.
#[derive(Clone, Debug, PartialEq)]
pub struct Ending {
    pub value: Value,
    pub output: String,
    /// In the order of the names.
    pub state: State,
}

/// With no ending, the program goes wrong. What it did before that does not count, since no rule says.
#[derive(Default)]
pub struct Results {
    pub endings: Vec<Ending>,
    pub error: Option<Box<Error>>,
    /// Whether a limit was reached, so that there may be other endings.
    pub is_cut_short: bool,
    pub has_chance: bool,
    pub has_read: bool,
}

struct World<'a> {
    output: String,
    /// The last number read.
    input: i64,
    luck: &'a mut dyn Host,
}

impl Runner {
    pub fn results(&self, job: Job, effort: &mut Effort) -> Results {
        let (mut results, mut ways) = (Results::default(), Smallest::new());
        for _ in 0..MOST_WAYS {
            let Some(((outcome, has_read), picks)) = ways.next(|luck| self.run(job, luck, effort))
            else {
                break;
            };
            results.has_chance |= picks.count() > 0;
            results.has_read |= has_read;
            match outcome {
                Ok(ending) => {
                    results.endings.extend((!results.endings.contains(&ending)).then_some(ending))
                }
                Err(error) if self.is_limit(&error) => {
                    return Results { is_cut_short: true, ..results };
                }
                Err(error) => results.error = results.error.or(Some(error)),
            }
        }
        Results { is_cut_short: !ways.has_given_all(), ..results }
    }

    /// One way through. It also tells whether any input was read.
    pub fn run(
        &self,
        job: Job,
        luck: &mut dyn Host,
        effort: &mut Effort,
    ) -> (Result<Ending, Box<Error>>, bool) {
        let mut limits = self.limits.clone();
        let steps = (effort.spare() / 16).max(FEWEST_STEPS).min(limits.steps.unwrap_or(u64::MAX));
        limits.steps = Some(steps);
        let (mut interpreter, mut world) = (
            self.basis.fork_within(limits),
            World { output: String::new(), input: i64::from(job.state.input), luck },
        );
        job.state.globals.iter().for_each(|&(name, value)| interpreter.bind_global(name, value));
        let (mut outcome, mut formals, mut used) = (Ok(Value::Int(0)), vec![], 0);
        for (index, def) in job.forms.iter().enumerate() {
            outcome = match (&def.kind, job.is_expression && index + 1 == job.forms.len()) {
                (DefKind::Exp(exp), true) => interpreter.with_controls(&mut world, |_, machine| {
                    machine.replace(Side::Formals, &job.state.formals);
                    let outcome = machine.premise(exp);
                    (formals, used) = (
                        machine.bindings(Side::Formals),
                        steps.saturating_sub(machine.steps_left()),
                    );
                    outcome
                }),
                _ => interpreter.run(def, &mut world).map(|defined| {
                    if let Some(Defined::Value(value)) = defined { value } else { Value::Int(0) }
                }),
            };
            effort.spend(def.span.range().len() / 2);
            if let Err(error) = &outcome {
                used = if matches!(error.problem, Problem::Stopped(_)) { steps } else { used };
                break;
            }
        }
        let environments = interpreter.environments();
        let globals: Vec<(Name, Value)> =
            environments.globals.iter().map(|(name, value)| (name, *value)).collect();
        effort.spend(
            COST_OF_A_RUN
                + used as usize
                + (globals.len() + environments.functions.iter().count()) / 4,
        );
        let [globals, formals] = [globals, formals].map(|mut bindings| {
            bindings.sort_by_key(|(name, _)| *name);
            bindings
        });
        (
            outcome.map(|value| Ending {
                value,
                output: world.output,
                state: State { globals, formals, input: 0 },
            }),
            world.input != i64::from(job.state.input),
        )
    }

    fn is_limit(&self, error: &Error) -> bool {
        matches!(error.problem, Problem::Stopped(_))
            || matches!(error.problem, Problem::Overflow { .. }) && !self.overflow_goes_wrong.get()
    }
}

/// Fails with the side that can end in a way that the other cannot. That ending is moved to the front.
pub fn agree(sides: &mut [Results; 2], same: fn(&Ending, &Ending) -> bool) -> Trial<usize> {
    for side in 0..2 {
        let other = &sides[1 - side];
        let is_alone = |own: &Ending| {
            !other.is_cut_short && !other.endings.iter().any(|ending| same(own, ending))
        };
        if let Some(index) = sides[side].endings.iter().position(is_alone) {
            sides[side].endings.swap(0, index);
            return Trial::Fails(side);
        }
    }
    if sides.iter().any(|side| side.is_cut_short) { Trial::CutShort } else { Trial::Holds }
}

impl Ending {
    /// Whether a run would show the same.
    pub fn looks_like(&self, other: &Ending) -> bool {
        (self.value, &self.output) == (other.value, &other.output)
    }

    /// What ξ, or if `side` is 1 ρ, binds a name to.
    pub fn get(&self, side: usize, name: Name) -> Option<Value> {
        self.state.sides()[side].1.iter().find(|(bound, _)| *bound == name).map(|(_, value)| *value)
    }

    /// The names that these do not all bind alike, each with its side.
    pub fn differing(endings: &[&Ending]) -> Vec<(usize, Name)> {
        let mut names = vec![];
        for (side, (_, bindings)) in
            endings.iter().flat_map(|ending| ending.state.sides().into_iter().enumerate())
        {
            let differs = |(name, value): &&(Name, Value)| {
                endings.iter().any(|other| other.get(side, *name) != Some(*value))
            };
            names.extend(bindings.iter().filter(differs).map(|(name, _)| (side, *name)));
        }
        names.sort();
        names.dedup();
        names
    }
}

impl Host for World<'_> {
    fn print(&mut self, text: &str) -> Result<(), OutputFailed> {
        self.output.print(text)
    }

    fn read_word(&mut self) -> Option<String> {
        self.input += 1;
        Some(self.input.to_string())
    }

    fn flip(&mut self) -> bool {
        self.luck.flip()
    }

    fn choose(&mut self, count: usize) -> usize {
        self.luck.choose(count)
    }
}
