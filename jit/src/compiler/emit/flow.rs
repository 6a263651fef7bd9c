//! Variables and control flow. Each function gives `None` if its code never gets to the end.

use super::calls::Frame;
use super::{Emitter, checks::Account};
use crate::compiler::exits::Charge;
use crate::compiler::runtime;
use crate::compiler::unit::{Node, Variable};
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use impcore_eval::Meter;

/// One way of getting somewhere: an empty block, and what is known there.
pub(super) struct Edge {
    block: Block,
    account: Account,
}

/// The ways on from a test: if it holds, and if it does not.
pub(super) type Branches = [Vec<Edge>; 2];

impl Emitter<'_, '_> {
    pub(super) fn value(&mut self, node: &Node, frame: &Frame) -> Option<Value> {
        Some(match node {
            Node::Constant(n) => self.constant(*n),
            Node::Get(variable) => self.get(*variable, frame),
            Node::Set(variable, node) => {
                let value = self.value(node, frame)?;
                self.set(*variable, value, frame);
                value
            }
            Node::If(parts) => self.choice(parts, frame)?,
            Node::While { site, parts } => self.while_loop(*site, parts, frame)?,
            Node::Begin(nodes) => {
                self.values(nodes, frame)?.pop().unwrap_or_else(|| self.constant(0))
            }
            Node::Arithmetic { site, operator, operands } => {
                let (left, right) =
                    (self.value(&operands[0], frame)?, self.value(&operands[1], frame)?);
                self.arithmetic(*operator, left, right, frame.point(*site))
            }
            Node::Compare(comparison, operands) => {
                let (left, right) =
                    (self.value(&operands[0], frame)?, self.value(&operands[1], frame)?);
                self.compare(*comparison, left, right)
            }
            Node::Print { site, operand } => {
                let value = self.value(operand, frame)?;
                self.print(*site, value, frame);
                value
            }
            Node::Call { site, callee, arguments, is_tail } => {
                let arguments = self.values(arguments, frame)?;
                self.call(*site, *callee, &arguments, *is_tail, frame)?
            }
            Node::Stuck { site, first } => {
                self.values(first, frame)?;
                self.fail(frame.point(*site), &[]);
                return None;
            }
        })
    }

    pub(super) fn values(&mut self, nodes: &[Node], frame: &Frame) -> Option<Vec<Value>> {
        nodes.iter().map(|node| self.value(node, frame)).collect()
    }

    /// Evaluates a node only to branch on it, which often needs no 0 or 1 to be made.
    pub(super) fn test(&mut self, node: &Node, frame: &Frame) -> Branches {
        match node {
            Node::Constant(n) => self.decided(*n != 0),
            Node::If(parts) => {
                let [condition, arms @ ..] = &**parts;
                let mut all = Branches::default();
                for ((edges, arm), truth) in
                    self.test(condition, frame).into_iter().zip(arms).zip([true, false])
                {
                    if self.join(edges).is_some() {
                        let branches = if arm.is_same_leaf(condition) {
                            self.decided(truth)
                        } else {
                            self.test(arm, frame)
                        };
                        all.iter_mut().zip(branches).for_each(|(all, more)| all.extend(more));
                    }
                }
                all
            }
            Node::Call { site, callee, arguments, .. } => match self.values(arguments, frame) {
                Some(arguments) => self.test_call(*site, *callee, &arguments, frame),
                None => Branches::default(),
            },
            _ => self.value(node, frame).map(|value| self.branch_on(value)).unwrap_or_default(),
        }
    }

    pub(super) fn branch_on(&mut self, value: Value) -> Branches {
        let [yes, no] = [self.builder.create_block(), self.builder.create_block()];
        self.builder.ins().brif(value, yes, &[], no, &[]);
        let before = self.account.clone();
        [(yes, true), (no, false)].map(|(block, holds)| {
            self.builder.seal_block(block);
            self.assume(value, holds);
            vec![Edge { block, account: std::mem::replace(&mut self.account, before.clone()) }]
        })
    }

    /// Goes on from where all these edges meet. Unless they owe the same steps, each pays first.
    pub(super) fn join(&mut self, mut edges: Vec<Edge>) -> Option<()> {
        let is_alike = edges.iter().all(|edge| edge.account.unpaid == edges[0].account.unpaid);
        if edges.len() <= 1 {
            return edges.pop().map(|edge| self.resume(edge));
        }
        let (meeting, mut depth_checked) = (self.builder.create_block(), i64::MAX);
        let mut facts = edges[0].account.facts.clone();
        for edge in edges {
            facts.merge(&edge.account.facts);
            self.resume(edge);
            if !is_alike {
                self.pay();
            }
            depth_checked = depth_checked.min(self.account.depth_checked);
            self.builder.ins().jump(meeting, &[]);
        }
        (self.account.depth_checked, self.account.facts) = (depth_checked, facts);
        self.builder.seal_block(meeting);
        self.builder.switch_to_block(meeting);
        Some(())
    }

    fn choice(&mut self, [condition, arms @ ..]: &[Node; 3], frame: &Frame) -> Option<Value> {
        if arms.iter().all(Node::is_leaf) {
            let (condition, yes, no) = (
                self.value(condition, frame)?,
                self.value(&arms[0], frame)?,
                self.value(&arms[1], frame)?,
            );
            return Some(self.select(condition, yes, no));
        }
        let (result, mut ends) = (self.builder.declare_var(I32), vec![]);
        for (edges, arm) in self.test(condition, frame).into_iter().zip(arms) {
            if let Some(value) = self.join(edges).and_then(|()| self.value(arm, frame)) {
                self.builder.def_var(result, value);
                ends.push(self.suspend());
            }
        }
        self.join(ends)?;
        Some(self.builder.use_var(result))
    }

    fn while_loop(
        &mut self,
        site: usize,
        [condition, body]: &[Node; 2],
        frame: &Frame,
    ) -> Option<Value> {
        self.pay();
        let head = self.builder.create_block();
        self.builder.ins().jump(head, &[]);
        self.builder.switch_to_block(head);
        let [again, done] = self.test(condition, frame);
        if self.join(again).is_some() {
            self.account.unpaid.push(Charge {
                point: frame.point(site),
                steps: 1,
                depth: 0,
                polls: true,
            });
            if self.value(body, frame).is_some() {
                self.pay();
                self.builder.ins().jump(head, &[]);
            }
        }
        self.builder.seal_block(head);
        self.join(done)?;
        Some(self.constant(0))
    }

    fn print(&mut self, site: usize, value: Value, frame: &Frame) {
        self.account.unpaid.push(Charge {
            point: frame.point(site),
            steps: Meter::PRINT_STEPS,
            depth: 0,
            polls: false,
        });
        self.pay();
        let number = self.constant(site as i32);
        let call = self.call_runtime(runtime::print as *const (), &[number, value], &[I32]);
        self.fail_if(self.builder.inst_results(call)[0], frame.point(site), &[value]);
    }

    fn get(&mut self, variable: Variable, frame: &Frame) -> Value {
        match variable {
            Variable::Local(index) => self.builder.use_var(frame.variables[index]),
            Variable::Cell(cell) => self.get_cell(cell),
        }
    }

    fn set(&mut self, variable: Variable, value: Value, frame: &Frame) {
        match variable {
            Variable::Local(index) => self.builder.def_var(frame.variables[index], value),
            Variable::Cell(cell) => self.set_cell(cell, value),
        }
    }

    fn decided(&mut self, truth: bool) -> Branches {
        let edge = vec![self.suspend()];
        if truth { [edge, vec![]] } else { [vec![], edge] }
    }

    /// Ends the current block with an edge whose destination is not known yet.
    fn suspend(&mut self) -> Edge {
        let block = self.builder.create_block();
        self.builder.ins().jump(block, &[]);
        self.builder.seal_block(block);
        Edge { block, account: self.account.clone() }
    }

    fn resume(&mut self, edge: Edge) {
        self.builder.switch_to_block(edge.block);
        self.account = edge.account;
    }
}
