//! Variables and control flow. Each function gives `None` if its code never gets to the end.

use super::calls::Frame;
use super::{Emitter, checks::Account};
use crate::compiler::exits::Charge;
use crate::compiler::operators::Comparison;
use crate::compiler::unit::{Node, Variable};
use crate::compiler::{ranges::Range, runtime};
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
            Node::Begin(nodes) => match nodes.split_last() {
                Some((last, earlier)) => {
                    earlier.iter().try_for_each(|node| self.effect(node, frame))?;
                    self.value(last, frame)?
                }
                None => self.constant(0),
            },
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

    /// Evaluates a node whose value is thrown away.
    pub(super) fn effect(&mut self, node: &Node, frame: &Frame) -> Option<()> {
        match node {
            Node::Begin(nodes) => nodes.iter().try_for_each(|node| self.effect(node, frame)),
            Node::If(parts) => {
                let [condition, arms @ ..] = &**parts;
                let (branches, mut ends) = (self.test(condition, frame), vec![]);
                // Two numbers are seldom equal, so what is done only then is moved out of the way.
                let is_rare =
                    arms[1].is_leaf() && matches!(condition, Node::Compare(Comparison::Equal, _));
                if is_rare {
                    branches[0].iter().for_each(|edge| self.builder.set_cold_block(edge.block));
                }
                for (edges, arm) in branches.into_iter().zip(arms) {
                    if self.join(edges).and_then(|()| self.effect(arm, frame)).is_some() {
                        ends.push(self.suspend());
                    }
                }
                self.join(ends)
            }
            _ => self.value(node, frame).map(drop),
        }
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
        let (range, zero) = (self.range(value), Range::only(0));
        if range == zero || !zero.is_within(range) {
            return self.decided(range != zero);
        }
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
        let meeting = self.builder.create_block();
        let has_enough = edges.iter().all(|edge| edge.account.has_enough);
        let mut facts = edges[0].account.facts.clone();
        for edge in edges {
            facts.merge(&edge.account.facts);
            self.resume(edge);
            if !is_alike {
                self.pay();
            }
            self.builder.ins().jump(meeting, &[]);
        }
        (self.account.has_enough, self.account.facts) = (has_enough, facts);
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
        let mut ranges = vec![];
        for (edges, arm) in self.test(condition, frame).into_iter().zip(arms) {
            if let Some(value) = self.join(edges).and_then(|()| self.value(arm, frame)) {
                self.builder.def_var(result, value);
                ranges.push(self.range(value));
                ends.push(self.suspend());
            }
        }
        self.join(ends)?;
        let result = self.builder.use_var(result);
        self.learn(result, ranges.into_iter().reduce(Range::hull)?);
        Some(result)
    }

    fn print(&mut self, site: usize, value: Value, frame: &Frame) {
        self.owe(Charge { point: frame.point(site), steps: Meter::PRINT_STEPS, depth: 0 });
        self.pay();
        let number = self.constant(site as i32);
        let call = self.call_runtime(runtime::print as *const (), &[number, value], &[I32]);
        self.fail_if(self.builder.inst_results(call)[0], frame.point(site), &[value]);
    }

    fn get(&mut self, variable: Variable, frame: &Frame) -> Value {
        let value = match variable {
            Variable::Local(index) => self.builder.use_var(frame.variables[index]),
            Variable::Cell(cell) => self.get_cell(cell),
        };
        self.take(frame.holder(variable), value);
        value
    }

    fn set(&mut self, variable: Variable, value: Value, frame: &Frame) {
        self.give(frame.holder(variable), value);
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
