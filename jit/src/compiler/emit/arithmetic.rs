//! Checked arithmetic. No trap handler is installed, so every case that could trap is tested for first.

use super::Emitter;
use crate::compiler::exits::Point;
use crate::compiler::operators::{Comparison, Operator};
use crate::compiler::ranges::Range;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{InstBuilder, Value};

const SQUARABLE: Range = Range { least: -46_340, most: 46_340 };

impl Emitter<'_, '_> {
    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        left: Value,
        right: Value,
        point: Point,
    ) -> Value {
        let (left, right) = (self.resolved(left), self.resolved(right));
        let mut exact = Range::of(operator, self.range(left), self.range(right));
        if operator == Operator::Mul && left == right {
            exact.least = exact.least.max(0);
        }
        let result = match operator {
            Operator::Div | Operator::Remainder => self.divide(operator, left, right, point),
            _ if self.program.wraps || exact.is_within(Range::ANY) => {
                self.unchecked(operator, left, right)
            }
            _ => self.checked(operator, left, right, point),
        };
        if !self.program.wraps || exact.is_within(Range::ANY) {
            self.results.insert(result, exact.meet(Range::ANY));
        }
        result
    }

    fn checked(&mut self, operator: Operator, left: Value, right: Value, point: Point) -> Value {
        // With one operand known, overflow is a test of the other's range, which leaves the optimiser a free hand.
        let known = match (self.as_constant(left), self.as_constant(right)) {
            (_, Some(n)) => Some((left, Range::safe(operator, n.into()))),
            (Some(n), _) if operator != Operator::Sub => {
                Some((right, Range::safe(operator, n.into())))
            }
            _ if operator == Operator::Mul && left == right => Some((left, SQUARABLE)),
            _ => None,
        };
        if let Some((other, safe)) = known {
            if let Some(overflows) = self.is_outside(other, safe) {
                self.fail_if(overflows, point, &[left, right]);
            }
            self.learn(other, safe);
            return self.unchecked(operator, left, right);
        }
        // A sum of natural numbers overflows into the sign bit.
        if operator == Operator::Add && [left, right].iter().all(|&one| self.range(one).least >= 0)
        {
            let sum = self.unchecked(operator, left, right);
            let overflows = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, sum, 0);
            self.fail_if(overflows, point, &[left, right]);
            return sum;
        }
        // Adding a natural number overflows only by giving less. Cranelift's own test takes longer.
        let natural =
            [(left, right), (right, left)].into_iter().find(|&(_, one)| self.range(one).least >= 0);
        if let (Operator::Add, Some((other, _))) = (operator, natural) {
            let sum = self.unchecked(operator, left, right);
            let overflows = self.builder.ins().icmp(IntCC::SignedLessThan, sum, other);
            self.fail_if(overflows, point, &[left, right]);
            return sum;
        }
        let (result, overflows) = match operator {
            Operator::Add => self.builder.ins().sadd_overflow(left, right),
            Operator::Sub => self.builder.ins().ssub_overflow(left, right),
            _ => self.builder.ins().smul_overflow(left, right),
        };
        self.fail_if(overflows, point, &[left, right]);
        result
    }

    fn unchecked(&mut self, operator: Operator, left: Value, right: Value) -> Value {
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
        let ranges = [self.range(left), self.range(right)];
        for holds in [true, false] {
            if Range::given(comparison, !holds, ranges).into_iter().any(Range::is_empty) {
                return self.constant(holds.into());
            }
        }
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
        let truth = self.builder.ins().uextend(I32, truth);
        self.results.insert(truth, Range { least: 0, most: 1 });
        self.comparisons.insert(truth, (comparison, [left, right]));
        truth
    }

    pub(super) fn select(&mut self, condition: Value, yes: Value, no: Value) -> Value {
        match (self.as_constant(yes), self.as_constant(no)) {
            // Negation as a comparison, so that the optimiser can turn the test before it round.
            (Some(0), Some(1)) => self.compare(Comparison::Equal, condition, yes),
            _ => {
                let chosen = self.builder.ins().select(condition, yes, no);
                self.results.insert(chosen, self.range(yes).hull(self.range(no)));
                chosen
            }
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
        let unsigned = |this: &mut Self| match operator {
            Operator::Div => this.builder.ins().udiv(dividend, divisor),
            _ => this.builder.ins().urem(dividend, divisor),
        };
        let (is_natural, is_positive) =
            (self.range(dividend).least >= 0, self.range(divisor).least > 0);
        if is_natural && is_positive {
            return unsigned(self);
        } else if is_natural && self.range(divisor).least == 0 {
            let is_zero = self.builder.ins().icmp_imm_s(IntCC::Equal, divisor, 0);
            self.fail_if(is_zero, point, &[dividend, divisor]);
            return unsigned(self);
        } else if let Some(n) = self.as_constant(divisor).filter(|n| !matches!(n, 0 | -1)) {
            let result = divide(self);
            if operator == Operator::Remainder && n > 0 && n.count_ones() == 1 {
                self.low_bits.insert(result, (dividend, n - 1));
            }
            return result;
        }
        if is_positive {
            return divide(self);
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
    fn is_outside(&mut self, value: Value, Range { least, most }: Range) -> Option<Value> {
        let known = self.range(value);
        Some(match (least > known.least, most < known.most) {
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
}
