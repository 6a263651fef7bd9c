//! What is known of an integer: the least and the most that it can be.

use crate::compiler::operators::{Comparison, Operator};

/// It is empty in code that is never reached.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Range {
    pub least: i64,
    pub most: i64,
}

impl Range {
    pub(crate) const ANY: Range = Range { least: i32::MIN as i64, most: i32::MAX as i64 };
    pub(crate) const NATURAL: Range = Range { least: 0, ..Range::ANY };

    pub(crate) fn only(n: i32) -> Range {
        Range { least: n.into(), most: n.into() }
    }

    pub(crate) fn is_within(self, other: Range) -> bool {
        other.least <= self.least && self.most <= other.most
    }

    pub(crate) fn is_empty(self) -> bool {
        self.least > self.most
    }

    pub(crate) fn meet(self, other: Range) -> Range {
        Range { least: self.least.max(other.least), most: self.most.min(other.most) }
    }

    pub(crate) fn hull(self, other: Range) -> Range {
        Range { least: self.least.min(other.least), most: self.most.max(other.most) }
    }

    /// The ranges of a comparison's operands, once it is known to hold or not to.
    pub(crate) fn given(
        comparison: Comparison,
        holds: bool,
        [left, right]: [Range; 2],
    ) -> [Range; 2] {
        let ordered = |low: Range, high: Range, gap: i64| {
            [
                Range { most: low.most.min(high.most - gap), ..low },
                Range { least: high.least.max(low.least + gap), ..high },
            ]
        };
        let swapped = |[one, other]: [Range; 2]| [other, one];
        match (comparison, holds) {
            (Comparison::Less, true) => ordered(left, right, 1),
            (Comparison::Less, false) => swapped(ordered(right, left, 0)),
            (Comparison::Greater, true) => swapped(ordered(right, left, 1)),
            (Comparison::Greater, false) => ordered(left, right, 0),
            (Comparison::Equal, true) => [left.meet(right); 2],
            (Comparison::Equal, false) => [left.without(right), right.without(left)],
        }
    }

    /// That of a result, before it is made to fit in 32 bits.
    pub(crate) fn of(operator: Operator, left: Range, right: Range) -> Range {
        let corners = |operate: fn(i64, i64) -> i64| {
            let all = [left.least, left.most]
                .map(|one| [right.least, right.most].map(|other| operate(one, other)));
            all.as_flattened()
                .iter()
                .map(|&n| Range { least: n, most: n })
                .reduce(Range::hull)
                .unwrap_or(Range::ANY)
        };
        match operator {
            Operator::Add => corners(i64::saturating_add),
            Operator::Sub => corners(i64::saturating_sub),
            Operator::Mul => corners(i64::saturating_mul),
            // Dividing by 0 gives no result.
            Operator::Div if right.least >= 0 => corners(|one, other| one / other.max(1)),
            Operator::Div => Range::ANY,
            Operator::Remainder => {
                let largest = right.least.abs().max(right.most.abs()) - 1;
                Range {
                    least: left.least.min(0).max(-largest),
                    most: left.most.max(0).min(largest),
                }
            }
        }
    }

    /// The values of x for which x + n, x - n or x × n fits in 32 bits.
    pub(crate) fn safe(operator: Operator, n: i64) -> Range {
        let Range { least, most } = Range::ANY;
        Range::ANY.meet(match operator {
            Operator::Add => Range { least: least - n, most: most - n },
            Operator::Sub => Range { least: least + n, most: most + n },
            _ if n > 0 => Range { least: least / n, most: most / n },
            _ if n < 0 => Range { least: most / n, most: least / n },
            _ => Range::ANY,
        })
    }

    /// Only an end can be taken off.
    pub(crate) fn without(self, other: Range) -> Range {
        let is = |end: i64| i64::from(other.least == end && other.most == end);
        Range { least: self.least + is(self.least), most: self.most - is(self.most) }
    }
}

#[test]
fn what_happens_is_within_its_range() {
    let ends =
        [i32::MIN, i32::MIN + 1, -46_341, -3, -1, 0, 1, 2, 7, 46_341, i32::MAX - 1, i32::MAX];
    let mut known = vec![];
    for (at, &n) in ends.iter().enumerate() {
        let around = ends[..=at]
            .iter()
            .step_by(3)
            .chain([&n])
            .flat_map(|&least| ends[at..].iter().step_by(3).map(move |&most| (least, most)));
        known.extend(
            around.map(|(least, most)| (i64::from(n), Range::only(least).hull(Range::only(most)))),
        );
    }
    let is_in = |n, range| Range { least: n, most: n }.is_within(range);
    for (&(x, left), &(y, right)) in
        known.iter().flat_map(|one| known.iter().map(move |other| (one, other)))
    {
        for (comparison, holds) in
            [(Comparison::Less, x < y), (Comparison::Greater, x > y), (Comparison::Equal, x == y)]
        {
            let [left, right] = Range::given(comparison, holds, [left, right]);
            assert!(is_in(x, left) && is_in(y, right), "{x} {y}");
        }
        for (operator, result) in
            [(Operator::Add, x + y), (Operator::Sub, x - y), (Operator::Mul, x * y)]
        {
            assert!(is_in(result, Range::of(operator, left, right)), "{x} {y}");
            assert_eq!(is_in(x, Range::safe(operator, y)), is_in(result, Range::ANY), "{x} {y}");
        }
        if y != 0 && is_in(x / y, Range::ANY) {
            assert!(
                is_in(x / y, Range::of(Operator::Div, left, right))
                    && is_in(x % y, Range::of(Operator::Remainder, left, right)),
                "{x} {y}"
            );
        }
    }
}
