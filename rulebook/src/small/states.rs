//! Numbers, and environments that bind them.

use super::Picks;
use impcore_ast::Name;
use impcore_eval::impcore::Value;
use impcore_proofs::unknowns::Binding;
use std::hash::{Hash, Hasher};
use std::ops::RangeInclusive;

const MOST_FAVOURITES: usize = 64;

/// ξ and ρ, and what there is to read
#[derive(Clone, Default, Debug, PartialEq)]
pub struct State {
    pub globals: Vec<(Name, Value)>,
    pub formals: Vec<(Name, Value)>,
    /// The input counts up from one more than this.
    pub input: i32,
}

/// They are counted from the least, or if there is none as 0, 1, -1, 2, -2 and so on.
#[derive(Clone)]
pub struct Numbers {
    least: Option<i32>,
    count: u64,
    /// The smallest, and the constants of a claim with their neighbours.
    favourites: Vec<u64>,
    has_floats: bool,
}

pub struct Variable {
    pub name: Name,
    /// Each way in which it may be bound: whether in ξ, and whether in ρ.
    pub ways: Vec<[bool; 2]>,
    /// Its values in each of those.
    pub numbers: [Numbers; 2],
}

impl Numbers {
    pub fn any(constants: &[i32], has_floats: bool) -> Numbers {
        Numbers { least: None, count: (1 << 32) + 1, favourites: vec![], has_floats }
            .favouring(constants)
    }

    /// The range must not be empty.
    pub fn within(range: RangeInclusive<i32>, constants: &[i32]) -> Numbers {
        let count = u64::from(range.end().abs_diff(*range.start())) + 1;
        Numbers { least: Some(*range.start()), count, favourites: vec![], has_floats: false }
            .favouring(constants)
    }

    pub(crate) fn pick(&self, picks: &mut Picks) -> Value {
        let integer = self.integer(picks);
        match picks.leaning(if self.has_floats { 4 } else { 1 }, |luck| {
            luck.u8(..8).saturating_sub(4).into()
        }) {
            0 => Value::Int(integer),
            1 => Value::Float(integer.into()),
            2 => Value::Float(f64::from(integer) / 10.0),
            _ => Value::Float(f64::from(integer) * 1e20),
        }
    }

    pub fn integer(&self, picks: &mut Picks) -> i32 {
        let index = picks.number(self.count, &self.favourites) as i64;
        let by_turns = if index % 2 == 1 { index / 2 + 1 } else { -index / 2 };
        self.least.map_or(by_turns, |least| i64::from(least) + index).try_into().unwrap_or(i32::MAX)
    }

    /// The pick that gives an integer, if any does.
    pub(super) fn index(&self, integer: i32) -> Option<u64> {
        let integer = i64::from(integer);
        let by_turns = if integer > 0 { 2 * integer - 1 } else { -2 * integer };
        let index = self.least.map_or(by_turns, |least| integer - i64::from(least));
        u64::try_from(index).ok().filter(|&index| index < self.count)
    }

    fn favouring(mut self, constants: &[i32]) -> Numbers {
        let near = constants.iter().flat_map(|&n| [n, n.saturating_add(1), n.saturating_sub(1)]);
        for integer in [self.least.unwrap_or(0), 0, 1, 2, -1].into_iter().chain(near) {
            let is_wanted = |index: &u64| {
                self.favourites.len() < MOST_FAVOURITES && !self.favourites.contains(index)
            };
            self.favourites.extend(self.index(integer).filter(is_wanted));
        }
        self
    }
}

impl Variable {
    /// One that may be unbound, a global, a formal, or both.
    pub fn new(name: Name, numbers: &Numbers) -> Variable {
        let ways = vec![[false, false], [true, false], [false, true], [true, true]];
        Variable { name, ways, numbers: [numbers.clone(), numbers.clone()] }
    }
}

impl State {
    /// Each variable takes as many picks however it is bound, so that to shrink one does not disturb the next.
    pub fn pick(variables: &[Variable], picks: &mut Picks) -> State {
        let (mut state, unused) = (
            State::default(),
            Numbers { least: Some(0), count: 1, favourites: vec![], has_floats: false },
        );
        for Variable { name, ways, numbers } in variables {
            // One unbound variable can hide all the others, so chance seldom leaves it so.
            let chance =
                |luck: &mut fastrand::Rng| match luck.u32(..4 + 4 * variables.len() as u32) {
                    0 => 0,
                    _ => luck
                        .u32(u32::from(ways.len() > 1 && ways[0] == [false; 2])..ways.len() as u32)
                        as usize,
                };
            let way = ways[picks.leaning(ways.len(), chance)];
            let mut sides = [1, 0].into_iter().filter(|&side| way[side]);
            for side in [sides.next(), sides.next()] {
                let value = side.map_or(&unused, |side| &numbers[side]).pick(picks);
                side.into_iter().for_each(|side| {
                    [&mut state.globals, &mut state.formals][side].push((*name, value))
                });
            }
        }
        state
    }

    /// ξ and then ρ, each with its letter.
    pub fn sides(&self) -> [(&'static str, &[(Name, Value)]); 2] {
        [("ξ", &self.globals), ("ρ", &self.formals)]
    }
}

impl From<Vec<Binding>> for State {
    fn from(bindings: Vec<Binding>) -> State {
        let side = |letter| {
            bindings
                .iter()
                .filter(|binding| &*binding.0 == letter)
                .map(|&(_, name, value)| (name, Value::Int(value)))
                .collect()
        };
        State { globals: side("ξ"), formals: side("ρ"), input: 0 }
    }
}

impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.input.hash(hasher);
        for (letter, bindings) in self.sides() {
            bindings
                .iter()
                .for_each(|(name, value)| (letter, name, value.to_string()).hash(hasher));
        }
    }
}
