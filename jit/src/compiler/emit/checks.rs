//! Paying for steps and depth, and leaving when something goes wrong. See `exits.rs` for the scheme.

use super::{DEPTH_LEFT, EXIT, Emitter, FUEL, OPERANDS, Routine, knowledge::Facts};
use crate::compiler::exits::{Charge, Exit, Point};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, Value};

/// What is known about the limits and the values at one point in the code.
#[derive(Clone, Default)]
pub(super) struct Account {
    pub unpaid: Vec<Charge>,
    /// The depth that was left when the innermost real call or repetition began, if it can run out.
    pub depth_left: Option<Value>,
    /// Whether there is known to be fuel for whatever comes before the next loop or real call.
    pub has_enough: bool,
    pub facts: Facts,
}

impl Emitter<'_, '_> {
    pub(super) fn owe(&mut self, charge: Charge) {
        self.charged += charge.steps;
        self.account.unpaid.push(charge);
    }

    /// Pays for every step so far, with one subtraction and at most one test.
    pub(super) fn pay(&mut self) {
        let unpaid = std::mem::take(&mut self.account.unpaid);
        let steps: i64 = unpaid.iter().map(|charge| charge.steps).sum();
        if steps == 0 {
            return;
        }
        let mut fuel = self.builder.use_var(self.fuel);
        if !self.account.has_enough {
            fuel = self.refuel_if_short(fuel, steps, unpaid);
        }
        let left = self.builder.ins().iadd_imm_s(fuel, -steps);
        self.builder.def_var(self.fuel, left);
    }

    /// Before a loop or a real call, which may take any amount of fuel.
    pub(super) fn pay_before_the_unbounded(&mut self) {
        self.pay();
        self.account.has_enough = false;
    }

    /// Gives fuel that is enough for the `steps` of these charges.
    fn refuel_if_short(&mut self, before: Value, steps: i64, unpaid: Vec<Charge>) -> Value {
        let (short, paid) = (self.cold_block(), self.builder.create_block());
        let enough = self.builder.append_block_param(paid, I64);
        // The test comes first, since Cranelift would work a difference out again in each block that used it.
        let is_short = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, before, steps);
        self.builder.ins().brif(is_short, short, &[], paid, &[BlockArg::Value(before)]);
        self.builder.seal_block(short);
        self.builder.switch_to_block(short);
        self.report(Exit::Payment(unpaid), Some(before), &[]);
        self.call_routine(Routine::Attendant, &[]);
        let fuel = self.register(FUEL);
        let has_failed = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, fuel, 0);
        // The attendant has paid, and the caller is about to subtract the steps too.
        let refilled = self.builder.ins().iadd_imm_s(fuel, steps);
        self.builder.ins().brif(has_failed, self.way_out, &[], paid, &[BlockArg::Value(refilled)]);
        self.builder.seal_block(paid);
        self.builder.switch_to_block(paid);
        enough
    }

    /// Goes wrong at `point` if `condition` holds.
    pub(super) fn fail_if(&mut self, condition: Value, point: Point, operands: &[Value]) {
        let failure = self.cold_block();
        self.branch_if(condition, failure);
        self.aside(failure, |this| this.fail(point, operands));
    }

    /// Goes wrong at `point`. This ends the current block.
    pub(super) fn fail(&mut self, at: Point, operands: &[Value]) {
        let (fuel, unpaid) = (self.builder.use_var(self.fuel), self.account.unpaid.clone());
        self.report(Exit::Failure { unpaid, at }, Some(fuel), operands);
        self.builder.ins().jump(self.wrong, &[]);
    }

    /// Passes on the failure of the real call at `point`, if it failed.
    pub(super) fn unwind_if_failed(&mut self, fuel: Value, point: Point) {
        let (has_failed, unwinding) =
            (self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, fuel, 0), self.cold_block());
        self.branch_if(has_failed, unwinding);
        self.aside(unwinding, |this| {
            this.report(Exit::Unwind(point), None, &[]);
            this.builder.ins().jump(this.wrong, &[]);
        });
    }

    pub(super) fn emit_way_out(&mut self) {
        self.builder.set_cold_block(self.wrong);
        self.builder.switch_to_block(self.wrong);
        self.call_routine(Routine::Attendant, &[]);
        self.builder.ins().jump(self.way_out, &[]);
        self.builder.set_cold_block(self.way_out);
        self.builder.switch_to_block(self.way_out);
        self.write_cells_back();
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

    /// Leaves in memory what the attendant needs. As arguments, these would tie up particular registers.
    fn report(&mut self, exit: Exit, fuel: Option<Value>, operands: &[Value]) {
        let mut fields = vec![(EXIT, self.constant(self.program.emitted.exits.len() as i32))];
        fields.extend(fuel.map(|fuel| (FUEL, fuel)));
        fields.extend(
            [OPERANDS, OPERANDS + size_of::<i32>()].into_iter().zip(operands.iter().copied()),
        );
        let needs_depth = match &exit {
            Exit::Payment(_) => true,
            Exit::Failure { unpaid, .. } => unpaid.iter().any(|charge| charge.depth > 0),
            Exit::Unwind(_) => false,
        };
        fields.extend(
            self.account.depth_left.filter(|_| needs_depth).map(|depth| (DEPTH_LEFT, depth)),
        );
        self.set_registers(&fields);
        self.program.emitted.exits.push(exit);
    }
}
