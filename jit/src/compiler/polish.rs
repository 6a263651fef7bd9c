//! Changes to a finished function that Cranelift does not make by itself.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::dominator_tree::DominatorTree;
use cranelift_codegen::flowgraph::ControlFlowGraph;
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{
    Function, Inst, InstBuilder, InstructionData, MemFlagsData, Opcode, Value,
};
use cranelift_codegen::loop_analysis::LoopAnalysis;
use rustc_hash::FxHashSet;

/// Adding this to a number leaves the nearest integer in the low bits of the sum.
const ROUNDER: f64 = (3_u64 << 51) as f64;

pub(crate) fn polish(function: &mut Function) {
    function.dfg.resolve_all_aliases();
    let instructions: Vec<Inst> =
        function.layout.blocks().flat_map(|block| function.layout.block_insts(block)).collect();
    test_divisibility_by_floats(function, &instructions);
    let graph = ControlFlowGraph::with_function(function);
    let dominators = DominatorTree::with_function(function, &graph);
    keep_loops_together(function, &instructions, &graph, &dominators);
    spread_cold(function, &graph, &dominators);
}

/// A block that is reached only through rare ones is rare too.
fn spread_cold(function: &mut Function, graph: &ControlFlowGraph, dominators: &DominatorTree) {
    for &block in dominators.cfg_postorder().iter().rev().skip(1) {
        if graph.pred_iter(block).all(|before| function.layout.is_cold(before.block)) {
            function.layout.set_cold(block);
        }
    }
}

/// A processor can start a floating-point division sooner after the last than one of integers.
/// So a remainder that is only compared with 0 becomes m - n × (the integer nearest to m / n).
fn test_divisibility_by_floats(function: &mut Function, instructions: &[Inst]) {
    let graph = &function.dfg;
    let is_zero = |value| constant(function, value) == Some(0);
    let needed_exactly: FxHashSet<Value> = (instructions.iter())
        .filter(|&&user| {
            !matches!(graph.insts[user], InstructionData::IntCompare { cond: IntCC::Equal, args, .. } if args.into_iter().any(is_zero))
        })
        .flat_map(|&user| graph.inst_values(user))
        .collect();
    for &remainder in instructions {
        if let InstructionData::Binary { opcode: Opcode::Urem | Opcode::Srem, args: [m, n] } =
            function.dfg.insts[remainder]
            && constant(function, n).is_none()
            && !needed_exactly.contains(&function.dfg.first_result(remainder))
        {
            let mut here = FuncCursor::new(function).at_inst(remainder);
            let [dividend, divisor] = [m, n].map(|value| here.ins().fcvt_from_sint(F64, value));
            let (quotient, rounder) =
                (here.ins().fdiv(dividend, divisor), here.ins().f64const(ROUNDER));
            let rounded = here.ins().fadd(quotient, rounder);
            let bits = here.ins().bitcast(I64, MemFlagsData::new(), rounded);
            let nearest = here.ins().ireduce(I32, bits);
            let multiple = here.ins().imul(nearest, n);
            function.replace(remainder).isub(m, multiple);
        }
    }
}

/// Cranelift lays out a branch's second target first, so that should be the one that stays in the loop.
fn keep_loops_together(
    function: &mut Function,
    instructions: &[Inst],
    graph: &ControlFlowGraph,
    dominators: &DominatorTree,
) {
    let mut loops = LoopAnalysis::new();
    loops.compute(function, graph, dominators);
    for &branch in instructions {
        let InstructionData::Brif { opcode, arg, blocks: [yes, no] } = function.dfg.insts[branch]
        else {
            continue;
        };
        let [if_yes, if_no] = [yes, no].map(|target| target.block(&function.dfg.value_lists));
        if loops.loop_level(if_yes) > loops.loop_level(if_no) && !function.layout.is_cold(if_yes) {
            let arg = negation(&mut FuncCursor::new(function).at_inst(branch), arg);
            function.dfg.insts[branch] = InstructionData::Brif { opcode, arg, blocks: [no, yes] };
        }
    }
}

fn negation(here: &mut FuncCursor, truth: Value) -> Value {
    let graph = &here.func.dfg;
    match graph.value_def(truth).inst().map(|source| graph.insts[source]) {
        Some(InstructionData::Unary { opcode: Opcode::Uextend, arg }) => negation(here, arg),
        Some(InstructionData::IntCompare { cond, args: [left, right], .. }) => {
            here.ins().icmp(cond.complement(), left, right)
        }
        _ => here.ins().icmp_imm_s(IntCC::Equal, truth, 0),
    }
}

pub(crate) fn constant(function: &Function, value: Value) -> Option<i32> {
    let graph = &function.dfg;
    match graph.insts[graph.value_def(graph.resolve_aliases(value)).inst()?] {
        InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } => Some(imm.bits() as i32),
        _ => None,
    }
}
