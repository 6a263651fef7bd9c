//! Calls. A small callee is inlined, a tail call that closes a cycle is a jump, and the rest are real.

use super::{Emitter, INLINED_NODES, flow::Branches};
use crate::compiler::exits::{Charge, Point};
use crate::compiler::signs::Holder;
use crate::compiler::unit::{self, Function, Role};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use cranelift_frontend::Variable;
use std::rc::Rc;

const LARGEST_INLINED: usize = 80;
const TINY: usize = 10;
const DEEPEST_INLINING: usize = 16;
/// How many copies of one function may be open at once.
const COPIES: usize = 3;

/// One call, real or inlined, while its body is emitted.
pub(super) struct Frame {
    pub variables: Vec<Variable>,
    /// The sites of the inlined calls that lead here, and their functions with the real one first.
    calls: Rc<[usize]>,
    functions: Vec<usize>,
    /// How much deeper this call is than the account's depth.
    level: i64,
    /// The open calls that a tail call from this one can start again.
    starts: Vec<Start>,
}

/// The top of a function's body, and the variables that a jump there must set.
#[derive(Clone)]
struct Start {
    function: usize,
    block: Block,
    variables: Vec<Variable>,
    depth_left: Variable,
}

impl Frame {
    pub(super) fn point(&self, site: usize) -> Point {
        Point { site, calls: self.calls.clone() }
    }

    pub(super) fn holder(&self, variable: unit::Variable) -> Holder {
        match variable {
            unit::Variable::Local(variable) => {
                Holder::Local { function: self.functions[self.functions.len() - 1], variable }
            }
            unit::Variable::Cell(cell) => Holder::Cell(cell),
        }
    }
}

impl Emitter<'_, '_> {
    pub(super) fn call(
        &mut self,
        site: usize,
        callee: usize,
        arguments: &[Value],
        is_tail: bool,
        frame: &Frame,
    ) -> Option<Value> {
        let starts = if is_tail { &frame.starts[..] } else { &[] };
        let start = starts.iter().find(|start| start.function == callee);
        if start.is_none() && self.decide_to_inline(site, callee, frame) {
            let inner = self.frame(callee, arguments, Some((site, frame)));
            return self.body(callee, Frame { starts: starts.into(), ..inner });
        }
        let level = self.charge(site, callee, frame);
        self.pay_before_the_unbounded();
        let depth_left = self.depth_left_at(level);
        if let Some(start) = start {
            self.builder.def_var(start.depth_left, depth_left);
            self.bind(callee, &start.variables, arguments);
            self.builder.ins().jump(start.block, &[]);
            return None;
        }
        for (variable, &value) in arguments.iter().enumerate() {
            self.give(Holder::Local { function: callee, variable }, value);
        }
        let fuel = self.builder.use_var(self.fuel);
        self.write_cells_back();
        let (fuel, value) = self.call_function(callee, &[&[fuel, depth_left], arguments].concat());
        let cells = &self.program.unit.cells;
        self.reload_cells(|cell| cells[cell].is_set_by_calls);
        self.unwind_if_failed(fuel, frame.point(site));
        self.builder.def_var(self.fuel, fuel);
        self.take(Holder::Result(callee), value);
        Some(value)
    }

    /// A call whose value is only branched on. The branches go straight from an inlined body.
    pub(super) fn test_call(
        &mut self,
        site: usize,
        callee: usize,
        arguments: &[Value],
        frame: &Frame,
    ) -> Branches {
        let function = &self.program.unit.functions[callee];
        if !function.repeats && self.decide_to_inline(site, callee, frame) {
            let inner = self.frame(callee, arguments, Some((site, frame)));
            return self.test(&function.body, &inner);
        }
        self.call(site, callee, arguments, false, frame)
            .map(|value| self.branch_on(value))
            .unwrap_or_default()
    }

    /// A function's body, for a real call or an inlined one.
    pub(super) fn body(&mut self, index: usize, mut frame: Frame) -> Option<Value> {
        let function = &self.program.unit.functions[index];
        // Of functions that call one another in a ring, only the first needs to be a loop.
        let is_loop = function.repeats_alone || function.repeats && frame.starts.is_empty();
        if !is_loop {
            return self.past_its_head(index, &frame);
        }
        // Each repetition is one level deeper, so inside the loop the depth is a variable of its own.
        self.pay_before_the_unbounded();
        let outside = self.account.clone();
        let (start, depth) = (self.builder.create_block(), self.builder.declare_var(I64));
        let depth_left = self.depth_left_at(frame.level);
        self.builder.def_var(depth, depth_left);
        self.builder.ins().jump(start, &[]);
        self.builder.switch_to_block(start);
        self.account.depth_left = Some(self.builder.use_var(depth));
        frame.level = 0;
        frame.starts.push(Start {
            function: index,
            block: start,
            variables: frame.variables.clone(),
            depth_left: depth,
        });
        let value = self.past_its_head(index, &frame).inspect(|_| self.pay());
        self.builder.seal_block(start);
        let range = value.map(|value| self.range(value));
        self.account = outside;
        value.zip(range).inspect(|&(value, range)| self.learn(value, range));
        value
    }

    fn past_its_head(&mut self, index: usize, frame: &Frame) -> Option<Value> {
        let function = &self.program.unit.functions[index];
        if let Role::Rest(known) = &function.role {
            for &(variable, range) in known {
                let value = self.builder.use_var(frame.variables[variable]);
                self.learn(value, range);
            }
        }
        self.value(&function.body, frame)
    }

    /// What a call of this function costs, both in steps and in depth.
    fn cost(&self, callee: usize) -> i64 {
        i64::from(!matches!(self.program.unit.functions[callee].role, Role::Rest(_)))
    }

    /// Gives the callee's level.
    fn charge(&mut self, site: usize, callee: usize, frame: &Frame) -> i64 {
        let (steps, depth) = (self.cost(callee), frame.level + self.cost(callee));
        if steps > 0 {
            self.owe(Charge { point: frame.point(site), steps, depth });
        }
        let deepest_level = &mut self.program.emitted.deepest_level;
        *deepest_level = depth.max(*deepest_level);
        depth
    }

    fn depth_left_at(&mut self, level: i64) -> Value {
        match self.account.depth_left {
            Some(depth_left) => self.builder.ins().iadd_imm_s(depth_left, -level),
            None => self.builder.ins().iconst(I64, 0),
        }
    }

    /// If the call is to be inlined, this also charges for it.
    fn decide_to_inline(&mut self, site: usize, callee: usize, frame: &Frame) -> bool {
        let Function { size, recurs, ref role, .. } = self.program.unit.functions[callee];
        let copies = frame.functions.iter().filter(|&&open| open == callee).count();
        // The room is kept for whatever gains most by it: a tiny function costs less to inline than to call.
        let most = INLINED_NODES
            / if recurs {
                4
            } else if size > TINY {
                2
            } else {
                1
            };
        let inlines = matches!(role, Role::Head)
            || size <= LARGEST_INLINED
                && self.inlined + size <= most
                && copies < COPIES
                && frame.calls.len() < DEEPEST_INLINING;
        if inlines {
            self.inlined += size;
            self.charge(site, callee, frame);
        }
        inlines
    }

    /// For a real call, or for one inlined at a site of its `caller`.
    pub(super) fn frame(
        &mut self,
        index: usize,
        arguments: &[Value],
        caller: Option<(usize, &Frame)>,
    ) -> Frame {
        let variables: Vec<_> = self.program.unit.functions[index]
            .variables
            .iter()
            .map(|_| self.builder.declare_var(I32))
            .collect();
        self.bind(index, &variables, arguments);
        let Some((site, caller)) = caller else {
            return Frame {
                variables,
                calls: Rc::new([]),
                functions: vec![index],
                level: 0,
                starts: vec![],
            };
        };
        let (calls, functions) = (
            [&caller.calls[..], &[site]].concat().into(),
            [&caller.functions[..], &[index]].concat(),
        );
        Frame {
            variables,
            calls,
            functions,
            level: caller.level + self.cost(index),
            starts: vec![],
        }
    }

    /// The formals get the arguments, and the locals get 0.
    fn bind(&mut self, function: usize, variables: &[Variable], arguments: &[Value]) {
        for (index, &variable) in variables.iter().enumerate() {
            let value = arguments.get(index).copied().unwrap_or_else(|| self.constant(0));
            self.give(Holder::Local { function, variable: index }, value);
            self.builder.def_var(variable, value);
        }
    }
}
