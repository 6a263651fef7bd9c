//! Checked arithmetic. No trap handler is installed, so every case that could trap is tested for first.

use super::Emitter;
use crate::compiler::exits::Point;
use crate::compiler::unit::{Comparison, Operator};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{InstBuilder, InstructionData, Opcode, Value};
use std::ops::RangeInclusive;

impl Emitter<'_, '_> {
    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        left: Value,
        right: Value,
        point: Point,
    ) -> Value {
        if matches!(operator, Operator::Div | Operator::Remainder) {
            return self.divide(operator, left, right, point);
        }
        // With one operand known, overflow is a test of the other's range, which leaves the optimiser a free hand.
        let known = match (self.as_constant(left), self.as_constant(right)) {
            (_, Some(n)) => Some((left, n)),
            (Some(n), _) if operator != Operator::Sub => Some((right, n)),
            _ => None,
        };
        match known {
            _ if self.program.wraps => {}
            Some((other, n)) => {
                if let Some(overflows) = self.is_outside(other, safe_range(operator, n.into())) {
                    self.fail_if(overflows, point, &[left, right]);
                }
            }
            None => {
                let (result, overflows) = match operator {
                    Operator::Add => self.builder.ins().sadd_overflow(left, right),
                    Operator::Sub => self.builder.ins().ssub_overflow(left, right),
                    _ => self.builder.ins().smul_overflow(left, right),
                };
                self.fail_if(overflows, point, &[left, right]);
                return result;
            }
        }
        match operator {
            Operator::Add => self.builder.ins().iadd(left, right),
            Operator::Sub => self.builder.ins().isub(left, right),
            _ => self.builder.ins().imul(left, right),
        }
    }

    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        mut left: Value,
        right: Value,
    ) -> Value {
        if let (Comparison::Equal, Some(0), Some(&(dividend, mask))) =
            (comparison, self.as_constant(right), self.low_bits.get(&left))
        {
            left = self.builder.ins().band_imm_s(dividend, i64::from(mask));
        }
        let condition = match comparison {
            Comparison::Less => IntCC::SignedLessThan,
            Comparison::Greater => IntCC::SignedGreaterThan,
            Comparison::Equal => IntCC::Equal,
        };
        let truth = self.builder.ins().icmp(condition, left, right);
        self.builder.ins().uextend(I32, truth)
    }

    pub(super) fn select(&mut self, condition: Value, yes: Value, no: Value) -> Value {
        match (self.as_constant(yes), self.as_constant(no)) {
            // Negation as a comparison, so that the optimiser can turn the test before it round.
            (Some(0), Some(1)) => self.compare(Comparison::Equal, condition, yes),
            _ => self.builder.ins().select(condition, yes, no),
        }
    }

    fn divide(
        &mut self,
        operator: Operator,
        dividend: Value,
        divisor: Value,
        point: Point,
    ) -> Value {
        let divide = |this: &mut Self| match operator {
            Operator::Div => this.builder.ins().sdiv(dividend, divisor),
            _ => this.builder.ins().srem(dividend, divisor),
        };
        if let Some(n) = self.as_constant(divisor).filter(|n| !matches!(n, 0 | -1)) {
            let result = divide(self);
            if operator == Operator::Remainder && n > 0 && n.count_ones() == 1 {
                self.low_bits.insert(result, (dividend, n - 1));
            }
            return result;
        }
        // One test sends both 0 and -1 aside.
        let (result, awkward, done) =
            (self.builder.declare_var(I32), self.cold_block(), self.builder.create_block());
        let successor = self.builder.ins().iadd_imm_s(divisor, 1);
        let is_awkward =
            self.builder.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, successor, 1);
        self.branch_if(is_awkward, awkward);
        self.aside(awkward, |this| {
            let mut fails = this.builder.ins().icmp_imm_s(IntCC::Equal, divisor, 0);
            if !this.program.wraps {
                let is_least =
                    this.builder.ins().icmp_imm_s(IntCC::Equal, dividend, i64::from(i32::MIN));
                fails = this.builder.ins().bor(fails, is_least);
            }
            this.fail_if(fails, point, &[dividend, divisor]);
            this.builder
                .current_block()
                .into_iter()
                .for_each(|block| this.builder.set_cold_block(block));
            let value = if operator == Operator::Div {
                this.builder.ins().ineg(dividend)
            } else {
                this.constant(0)
            };
            this.builder.def_var(result, value);
            this.builder.ins().jump(done, &[]);
        });
        let value = divide(self);
        self.builder.def_var(result, value);
        self.builder.ins().jump(done, &[]);
        self.builder.seal_block(done);
        self.builder.switch_to_block(done);
        self.builder.use_var(result)
    }

    /// `None` if no integer is outside the range.
    fn is_outside(&mut self, value: Value, range: RangeInclusive<i64>) -> Option<Value> {
        let (least, most) =
            ((*range.start()).max(i32::MIN.into()), (*range.end()).min(i32::MAX.into()));
        Some(match (least > i32::MIN.into(), most < i32::MAX.into()) {
            (false, false) => return None,
            (true, false) => self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, value, least),
            (false, true) => self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThan, value, most),
            (true, true) => {
                let (offset, width) = (
                    self.builder.ins().iadd_imm_s(value, -least),
                    self.constant((most - least) as i32),
                );
                self.builder.ins().icmp(IntCC::UnsignedGreaterThan, offset, width)
            }
        })
    }

    fn as_constant(&self, value: Value) -> Option<i32> {
        let graph = &self.builder.func.dfg;
        match graph.insts[graph.value_def(graph.resolve_aliases(value)).inst()?] {
            InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } => Some(imm.bits() as i32),
            _ => None,
        }
    }
}

/// The values of x for which x + n, x - n or x × n fits in 32 bits.
fn safe_range(operator: Operator, n: i64) -> RangeInclusive<i64> {
    let (least, most) = (i64::from(i32::MIN), i64::from(i32::MAX));
    match operator {
        Operator::Add => least - n..=most - n,
        Operator::Sub => least + n..=most + n,
        _ if n > 0 => least / n..=most / n,
        _ if n < 0 => most / n..=least / n,
        _ => least..=most,
    }
}
