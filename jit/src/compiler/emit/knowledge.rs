//! What the tests on the way here say of each value, which makes some checks needless.

use super::Emitter;
use crate::compiler::ranges::Range;
use crate::compiler::unit::Comparison;
use cranelift_codegen::ir::{InstructionData, Opcode, Value};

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
        let facts = self
            .account
            .facts
            .0
            .iter()
            .filter(|(known, _)| self.resolved(*known) == self.resolved(value));
        facts.fold(self.as_constant(value).map_or(Range::ANY, Range::only), |range, &(_, also)| {
            range.meet(also)
        })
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

    /// From here on `condition` is known to be true, or false.
    pub(super) fn assume(&mut self, mut condition: Value, mut holds: bool) {
        while let Some(&(comparison, operands)) = self.comparisons.get(&self.resolved(condition)) {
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
        let graph = &self.builder.func.dfg;
        match graph.insts[graph.value_def(self.resolved(value)).inst()?] {
            InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } => Some(imm.bits() as i32),
            _ => None,
        }
    }

    fn resolved(&self, value: Value) -> Value {
        self.builder.func.dfg.resolve_aliases(value)
    }
}
