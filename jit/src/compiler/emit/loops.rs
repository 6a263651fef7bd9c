//! Loops. A small one that has no other in it is emitted in two versions.
//!
//! One version tests each payment. The other does a few rounds in a row, and is entered only with fuel enough for them
//! all. It comes after a round of the first, so what that has checked of the invariants is not checked again.

use super::{Emitter, INLINED_NODES, calls::Frame, flow::Edge};
use crate::compiler::exits::Charge;
use crate::compiler::unit::{Node, Variable};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use cranelift_frontend::Variable as Register;

/// For all the rounds in a row, with what they inline.
const UNROLLED_NODES: usize = 100;
const MOST_ROUNDS: usize = 4;

impl Emitter<'_, '_> {
    pub(super) fn while_loop(
        &mut self,
        site: usize,
        parts: &[Node; 2],
        frame: &Frame,
    ) -> Option<Value> {
        let (head, inlined_before, mut done) = (self.loop_head(parts, frame), self.inlined, vec![]);
        if self.round(site, parts, frame, &mut done).is_some() {
            match self.decide_to_unroll(parts, self.inlined - inlined_before) {
                0 => self.go_round(head),
                rounds => done = self.unrolled(head, rounds, site, parts, frame, done),
            }
        }
        self.builder.seal_block(head);
        self.join(done)?;
        self.account.has_enough = false;
        Some(self.constant(0))
    }

    /// The second version. It goes back to `careful`, the first, when fuel is short.
    fn unrolled(
        &mut self,
        careful: Block,
        rounds: usize,
        site: usize,
        parts: &[Node; 2],
        frame: &Frame,
        mut done: Vec<Edge>,
    ) -> Vec<Edge> {
        let (head, needed) = (self.loop_head(parts, frame), self.builder.ins().iconst(I64, 0));
        let fuel = self.builder.use_var(self.fuel);
        let (is_short, short) =
            (self.builder.ins().icmp(IntCC::SignedLessThan, fuel, needed), self.cold_block());
        self.branch_if(is_short, short);
        self.aside(short, |this| this.go_round(careful));
        let charged_before = self.charged;
        self.account.has_enough = true;
        if (0..rounds).all(|_| self.round(site, parts, frame, &mut done).is_some()) {
            self.go_round(head);
        }
        self.builder.seal_block(head);
        // Only now is it known how many steps those rounds can take.
        let placeholder = self.builder.func.dfg.value_def(needed).unwrap_inst();
        self.builder.func.replace(placeholder).iconst(I64, self.charged - charged_before);
        done
    }

    fn loop_head(&mut self, parts: &[Node; 2], frame: &Frame) -> Block {
        let (head, invariants) = (self.builder.create_block(), self.invariants(parts, frame));
        self.go_round(head);
        self.builder.switch_to_block(head);
        for (register, value) in invariants {
            self.builder.def_var(register, value);
        }
        head
    }

    fn go_round(&mut self, head: Block) {
        self.pay_before_the_unbounded();
        self.builder.ins().jump(head, &[]);
    }

    /// Adds to `done` the ways on if the condition fails.
    fn round(
        &mut self,
        site: usize,
        [condition, body]: &[Node; 2],
        frame: &Frame,
        done: &mut Vec<Edge>,
    ) -> Option<()> {
        let [again, ways_out] = self.test(condition, frame);
        done.extend(ways_out);
        self.join(again)?;
        self.owe(Charge { point: frame.point(site), steps: 1, depth: 0 });
        self.effect(body, frame)
    }

    /// How many rounds to put in a row, if each inlines this many nodes.
    fn decide_to_unroll(&mut self, parts: &[Node; 2], inlined: usize) -> usize {
        let functions = &self.program.unit.functions;
        let goes_on = |node: &Node| match *node {
            Node::Call { callee, .. } => functions[callee].recurs || functions[callee].has_loop,
            _ => matches!(node, Node::While { .. }),
        };
        let size: usize = parts.iter().map(Node::size).sum();
        let room = (INLINED_NODES / 2).saturating_sub(self.inlined).min(UNROLLED_NODES);
        let rounds = (room / (size + inlined)).min(MOST_ROUNDS);
        if rounds == 0 || parts.iter().any(|part| part.has(&goes_on)) {
            return 0;
        }
        self.inlined += rounds * size;
        rounds
    }

    /// The variables that a loop leaves alone, with their values. What is known of those holds in every round.
    fn invariants(&mut self, parts: &[Node; 2], frame: &Frame) -> Vec<(Register, Value)> {
        let mut changed = vec![];
        for part in parts {
            part.visit(&mut |node| match *node {
                Node::Set(variable, _) if !changed.contains(&variable) => changed.push(variable),
                _ => {}
            });
        }
        let locals = (0..).map(Variable::Local).zip(frame.variables.iter().copied());
        let all: Vec<_> = locals.chain(self.cells_that_no_call_sets()).collect();
        all.into_iter()
            .filter(|(variable, _)| !changed.contains(variable))
            .map(|(_, register)| (register, self.builder.use_var(register)))
            .collect()
    }
}
