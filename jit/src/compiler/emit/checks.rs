//! Paying for steps and depth, and leaving when something goes wrong. See `exits.rs` for the scheme.

use super::{Emitter, knowledge::Facts};
use crate::compiler::exits::{Charge, Exit, Point};
use crate::compiler::runtime;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, MemFlagsData, Value};

/// What is known about the limits and the values at one point in the code.
#[derive(Clone, Default)]
pub(super) struct Account {
    pub unpaid: Vec<Charge>,
    /// The depth that was left when the innermost real call or repetition began.
    pub depth_left: Option<Value>,
    /// It has been checked to be at least this.
    pub depth_checked: i64,
    pub facts: Facts,
}

impl Emitter<'_, '_> {
    /// Pays for every step so far, with one subtraction and at most two tests.
    pub(super) fn pay(&mut self) {
        let unpaid = std::mem::take(&mut self.account.unpaid);
        let Some(depth) = unpaid.iter().map(|charge| charge.depth).max() else { return };
        let steps: i64 = unpaid.iter().map(|charge| charge.steps).sum();
        let before = self.builder.use_var(self.steps_left);
        let after = self.builder.ins().iadd_imm_s(before, -steps);
        self.builder.def_var(self.steps_left, after);
        let is_spent = match unpaid.iter().any(|charge| charge.polls) {
            // An atomic load is never moved out of a loop.
            true => {
                let address = self.builder.ins().iconst(I64, self.program.addresses.floor);
                let floor = self.builder.ins().atomic_load(I64, MemFlagsData::trusted(), address);
                self.builder.ins().icmp(IntCC::SignedLessThan, after, floor)
            }
            // Cranelift would work `after` out again in each block that used it.
            false => self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, before, steps),
        };
        let refused = self.cold_block();
        self.branch_if(is_spent, refused);
        if let Some(depth_left) =
            self.account.depth_left.filter(|_| depth > self.account.depth_checked)
        {
            let is_too_deep =
                self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, depth_left, depth);
            self.branch_if(is_too_deep, refused);
            self.account.depth_checked = depth;
        }
        self.aside(refused, |this| {
            // Working it out again means that the hot path need not keep it.
            let before = this.builder.ins().iadd_imm_s(after, steps);
            this.leave(Exit::Failure { unpaid, at: None }, before, &[]);
        });
    }

    /// Goes wrong at `point` if `condition` holds.
    pub(super) fn fail_if(&mut self, condition: Value, point: Point, operands: &[Value]) {
        let failure = self.cold_block();
        self.branch_if(condition, failure);
        self.aside(failure, |this| this.fail(point, operands));
    }

    /// Goes wrong at `point`. This ends the current block.
    pub(super) fn fail(&mut self, point: Point, operands: &[Value]) {
        let steps_left = self.builder.use_var(self.steps_left);
        self.leave(
            Exit::Failure { unpaid: self.account.unpaid.clone(), at: Some(point) },
            steps_left,
            operands,
        );
    }

    /// Passes on the failure of the real call at `point`, if it failed.
    pub(super) fn unwind_if_failed(&mut self, steps_left: Value, point: Point) {
        let (has_failed, unwinding) = (
            self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, steps_left, 0),
            self.cold_block(),
        );
        self.branch_if(has_failed, unwinding);
        self.aside(unwinding, |this| this.leave(Exit::Unwind(point), steps_left, &[]));
    }

    pub(super) fn emit_way_out(&mut self) {
        let parameters = [I32, I64, I64, I32, I32]
            .map(|type_| self.builder.append_block_param(self.way_out, type_));
        self.builder.set_cold_block(self.way_out);
        self.builder.switch_to_block(self.way_out);
        self.write_cells_back();
        self.call_runtime(runtime::leave as *const (), &parameters, &[]);
        let results = [self.builder.ins().iconst(I64, -1), self.constant(0)];
        self.builder.ins().return_(&results);
    }

    pub(super) fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Goes to `target` if `condition` holds, and otherwise on, in a new block.
    pub(super) fn branch_if(&mut self, condition: Value, target: Block) {
        let next = self.builder.create_block();
        self.builder.ins().brif(condition, target, &[], next, &[]);
        self.builder.seal_block(next);
        self.builder.switch_to_block(next);
    }

    /// Fills another block, and comes back to the current one, which must still be empty.
    pub(super) fn aside(&mut self, block: Block, fill: impl FnOnce(&mut Self)) {
        let current = self.builder.current_block();
        self.builder.seal_block(block);
        self.builder.switch_to_block(block);
        fill(self);
        current.into_iter().for_each(|current| self.builder.switch_to_block(current));
    }

    fn leave(&mut self, exit: Exit, steps_left: Value, operands: &[Value]) {
        // Passing the depth only where it matters keeps it from being live everywhere.
        let needs_depth = self.program.unit.is_recursive
            && matches!(&exit, Exit::Failure { unpaid, .. } if unpaid.iter().any(|charge| charge.depth > 0));
        let depth_left = self
            .account
            .depth_left
            .filter(|_| needs_depth)
            .unwrap_or_else(|| self.builder.ins().iconst(I64, i64::MAX));
        let number = self.constant(self.program.exits.len() as i32);
        self.program.exits.push(exit);
        let [left, right] = [0, 1].map(|index| operands.get(index).copied().unwrap_or(number));
        self.builder.ins().jump(
            self.way_out,
            &[number, steps_left, depth_left, left, right].map(BlockArg::Value),
        );
    }
}
