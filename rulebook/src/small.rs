//! Small things to try a claim on, smallest first.

use impcore_ast::impcore::{Exp, ExpKind};
use impcore_ast::{Ident, Name, Span};

const MOST_CONSTANTS: usize = 6;

#[derive(Clone, Default, Debug, PartialEq)]
pub struct State {
    pub globals: Vec<(Name, i32)>,
    pub formals: Vec<(Name, i32)>,
}

/// The least ones, and then the constants of a claim with their neighbours.
pub(crate) fn integers(constants: &[i32]) -> Vec<i32> {
    let mut all = vec![0, 1, 2, -1];
    for integer in constants
        .iter()
        .flat_map(|&constant| [constant, constant.saturating_add(1), constant.saturating_sub(1)])
    {
        all.extend(
            (!all.contains(&integer) && all.len() < 4 + 3 * MOST_CONSTANTS).then_some(integer),
        );
    }
    all
}

/// A variable, and a function of each kind.
pub(crate) fn names() -> Vec<Name> {
    ["x", "+", "-", "*", "/", "<", ">", "=", "print", "println", "printu", "not", "and"]
        .map(Name::new)
        .into()
}

/// Expressions to stand inside a form: values, a variable, and an assignment that can end a loop.
pub(crate) fn parts(integers: &[i32]) -> Vec<Exp> {
    let (x, span) = (Name::new("x"), Span::default());
    let literal = |&integer: &i32| Exp { kind: ExpKind::Literal(integer), span };
    let others = [ExpKind::Var(x), ExpKind::Set(Ident { name: x, span }, Box::new(literal(&0)))]
        .map(|kind| Exp { kind, span });
    integers[..2]
        .iter()
        .map(literal)
        .chain(others)
        .chain(integers[2..].iter().map(literal))
        .collect()
}

/// Each way for x to be bound or unbound.
pub(crate) fn states() -> Vec<State> {
    let x = |value: Option<i32>| value.map(|value| (Name::new("x"), value)).into_iter().collect();
    let ways = [
        (None, None),
        (Some(1), None),
        (None, Some(1)),
        (Some(0), None),
        (None, Some(0)),
        (Some(1), Some(2)),
    ];
    ways.map(|(global, formal)| State { globals: x(global), formals: x(formal) }).into()
}

/// Each way to pick one of so many things for each place, with the least sum first.
pub(crate) fn combinations(counts: Vec<usize>) -> impl Iterator<Item = Vec<usize>> {
    let mut pending = std::collections::VecDeque::from([(vec![0; counts.len()], 0)]);
    std::iter::from_fn(move || {
        // Only places from the one last raised are raised again, so that each way is made once.
        let (picks, first) = pending.pop_front()?;
        for place in (first..counts.len()).filter(|&place| picks[place] + 1 < counts[place]) {
            let mut next = picks.clone();
            next[place] += 1;
            pending.push_back((next, place));
        }
        Some(picks)
    })
}
