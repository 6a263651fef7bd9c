//! What the tests on the way here say of each value, which makes some checks needless.

use super::Emitter;
use crate::compiler::operators::Comparison;
use crate::compiler::signs::Holder;
use crate::compiler::{polish, ranges::Range};
use cranelift_codegen::ir::Value;

/// Older facts are forgotten, so that a long function takes no more than linear time.
const MOST_FACTS: usize = 24;

/// A value never changes, so what is known of it stays true.
#[derive(Clone, Default)]
pub(super) struct Facts(Vec<(Value, Range)>);

impl Facts {
    /// What is known whichever of two ways was taken.
    pub(super) fn merge(&mut self, other: &Facts) {
        self.0.retain_mut(|(value, range)| {
            other
                .0
                .iter()
                .find(|(same, _)| same == value)
                .map(|&(_, also)| *range = range.hull(also))
                .is_some()
        });
    }
}

impl Emitter<'_, '_> {
    pub(super) fn range(&self, value: Value) -> Range {
        let value = self.resolved(value);
        let always = match self.as_constant(value) {
            Some(n) => Range::only(n),
            None => self.results.get(&value).copied().unwrap_or(Range::ANY),
        };
        let facts = self.account.facts.0.iter().filter(|(known, _)| self.resolved(*known) == value);
        facts.fold(always, |range, &(_, also)| range.meet(also))
    }

    pub(super) fn learn(&mut self, value: Value, range: Range) {
        let (value, old) = (self.resolved(value), self.range(value));
        if !old.is_within(range) {
            let facts = &mut self.account.facts.0;
            facts.retain(|(known, _)| *known != value);
            facts.drain(..facts.len().saturating_sub(MOST_FACTS - 1));
            facts.push((value, old.meet(range)));
        }
    }

    pub(super) fn take(&mut self, holder: Holder, value: Value) {
        let known = self.range(value);
        let range = self.program.emitted.signs.take(holder, known);
        self.learn(value, range);
    }

    pub(super) fn give(&mut self, holder: Holder, value: Value) {
        let given = self.range(value);
        self.program.emitted.signs.give(holder, given);
    }

    /// From here on `condition` is known to be true, or false.
    pub(super) fn assume(&mut self, mut condition: Value, mut holds: bool) {
        loop {
            let (range, zero) = (self.range(condition), Range::only(0));
            self.learn(condition, if holds { range.without(zero) } else { zero });
            let Some(&(comparison, operands)) = self.comparisons.get(&self.resolved(condition))
            else {
                return;
            };
            let ranges =
                Range::given(comparison, holds, operands.map(|operand| self.range(operand)));
            operands
                .into_iter()
                .zip(ranges)
                .for_each(|(operand, range)| self.learn(operand, range));
            if comparison != Comparison::Equal || self.as_constant(operands[1]) != Some(0) {
                return;
            }
            (condition, holds) = (operands[0], !holds);
        }
    }

    pub(super) fn as_constant(&self, value: Value) -> Option<i32> {
        polish::constant(self.builder.func, value)
    }

    pub(super) fn resolved(&self, value: Value) -> Value {
        self.builder.func.dfg.resolve_aliases(value)
    }
}
