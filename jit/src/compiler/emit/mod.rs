//! A unit to Cranelift's instructions.
//!
//! Each function takes the steps left, the depth left and its arguments, all in registers. It gives
//! the steps left and its value. A negative number of steps means that it failed.

mod arithmetic;
mod calls;
mod cells;
mod checks;
mod flow;
mod knowledge;

use crate::compiler::exits::Exit;
use crate::compiler::runtime::Shared;
use crate::compiler::unit::{Comparison, Unit};
use cells::Cached;
use checks::Account;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    self, AbiParam, Block, InstBuilder, MemFlagsData, Signature, Type, Value,
};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use cranelift_jit::JITModule;
use cranelift_module::{FuncId, Module};
use impcore_eval::Interrupt;
use rustc_hash::FxHashMap;

/// How many nodes of other functions may be copied into one function, besides the heads of `split.rs`.
pub(crate) const INLINED_NODES: usize = 800;

/// Where things are in memory. The code holds these as constants, which leaves it a register more.
#[derive(Clone, Copy)]
pub(crate) struct Addresses {
    slots: i64,
    steps_left: i64,
    depth_left: i64,
    run: i64,
    floor: i64,
}

/// A unit while its functions are emitted. One that is inlined at every call is never emitted.
pub(crate) struct Program<'a> {
    unit: &'a Unit,
    addresses: Addresses,
    wraps: bool,
    entry: FuncId,
    ids: FxHashMap<usize, FuncId>,
    /// Functions that are called and not yet emitted. `None` is the entry.
    waiting: Vec<Option<usize>>,
    exits: Vec<Exit>,
}

/// One function while it is emitted.
struct Emitter<'a, 'u> {
    program: &'a mut Program<'u>,
    module: &'a mut JITModule,
    builder: FunctionBuilder<'a>,
    steps_left: Variable,
    account: Account,
    /// The block through which every failure leaves.
    way_out: Block,
    /// Cells that are kept in registers, and written back before anything else can see them.
    cached: Vec<Cached>,
    /// How many nodes of other functions it has taken in.
    inlined: usize,
    /// For a remainder by a power of two: the dividend, and the bits that the remainder tests.
    low_bits: FxHashMap<Value, (Value, i32)>,
    /// What each truth value is the truth of.
    comparisons: FxHashMap<Value, (Comparison, [Value; 2])>,
}

impl Addresses {
    pub(crate) fn new(shared: &Shared, interrupt: &Interrupt) -> Addresses {
        fn of<T>(pointer: *const T) -> i64 {
            pointer.expose_provenance() as i64
        }
        let registers = &shared.registers;
        Addresses {
            slots: of(shared.slots.as_ptr()),
            steps_left: of(registers.steps_left.as_ptr()),
            depth_left: of(registers.depth_left.as_ptr()),
            run: of(registers.run.as_ptr()),
            floor: of(interrupt.floor().as_ptr()),
        }
    }
}

impl<'u> Program<'u> {
    pub(crate) fn declare(
        unit: &'u Unit,
        module: &mut JITModule,
        addresses: Addresses,
        wraps: bool,
    ) -> Option<Program<'u>> {
        let entry = module
            .declare_anonymous_function(&signature(module.isa().default_call_conv(), &[], &[I32]))
            .ok()?;
        Some(Program {
            unit,
            addresses,
            wraps,
            entry,
            ids: FxHashMap::default(),
            waiting: vec![None],
            exits: vec![],
        })
    }

    /// A C function of no arguments that calls the unit's first function and gives its value.
    pub(crate) fn entry(&self) -> FuncId {
        self.entry
    }

    /// Fills `function` with the next one that is needed, if there is one.
    pub(crate) fn emit_next(
        &mut self,
        module: &mut JITModule,
        function: &mut ir::Function,
        scratch: &mut FunctionBuilderContext,
    ) -> Option<FuncId> {
        let index = self.waiting.pop()?;
        let id = index.map_or(self.entry, |index| self.ids[&index]);
        function.signature = module.declarations().get_function_decl(id).signature.clone();
        let mut builder = FunctionBuilder::new(function, scratch);
        let (start, way_out, steps_left) =
            (builder.create_block(), builder.create_block(), builder.declare_var(I64));
        builder.append_block_params_for_function_params(start);
        builder.switch_to_block(start);
        builder.seal_block(start);
        let parameters = builder.block_params(start).to_vec();
        let (account, cached, low_bits, comparisons) = Default::default();
        let mut emitter = Emitter {
            program: self,
            module,
            builder,
            steps_left,
            account,
            way_out,
            cached,
            inlined: 0,
            low_bits,
            comparisons,
        };
        match index {
            Some(index) => emitter.function(index, &parameters),
            None => emitter.entry(),
        }
        emitter.builder.seal_all_blocks();
        emitter.builder.finalize(emitter.module.target_config());
        Some(id)
    }

    pub(crate) fn into_exits(self) -> Vec<Exit> {
        self.exits
    }
}

impl Emitter<'_, '_> {
    fn entry(&mut self) {
        let (addresses, unit) = (self.program.addresses, self.program.unit);
        let mut arguments =
            vec![self.load(I64, addresses.steps_left), self.load(I64, addresses.depth_left)];
        arguments.extend(
            (0..unit.functions[0].arity)
                .map(|index| self.load(I32, self.slot(unit.cells.len() + index))),
        );
        let (steps_left, value) = self.call_function(0, &arguments);
        self.store(steps_left, addresses.steps_left);
        self.builder.ins().return_(&[value]);
    }

    fn function(&mut self, index: usize, parameters: &[Value]) {
        let function = &self.program.unit.functions[index];
        self.builder.def_var(self.steps_left, parameters[0]);
        self.account.depth_left = Some(parameters[1]);
        if !self.program.unit.is_recursive {
            // `runtime::run` has made sure of enough depth for every function at once.
            self.account.depth_checked = i64::MAX;
        }
        if function.has_loop || function.repeats {
            self.cache_cells(index);
        }
        let frame = self.frame(index, &parameters[2..], None);
        if let Some(value) = self.body(index, frame) {
            self.pay();
            self.write_cells_back();
            let steps_left = self.builder.use_var(self.steps_left);
            self.builder.ins().return_(&[steps_left, value]);
        }
        self.emit_way_out();
    }

    /// A real call of one of the unit's functions. Gives the steps left and the value.
    fn call_function(&mut self, index: usize, arguments: &[Value]) -> (Value, Value) {
        let id = *self.program.ids.entry(index).or_insert_with(|| {
            self.program.waiting.push(Some(index));
            let parameters =
                [vec![I64, I64], vec![I32; self.program.unit.functions[index].arity]].concat();
            // Declaring fails only for a name that is taken, and this function has none.
            self.module
                .declare_anonymous_function(&signature(CallConv::Fast, &parameters, &[I64, I32]))
                .unwrap_or(self.program.entry)
        });
        let callee = self.module.declare_func_in_func(id, self.builder.func);
        let call = self.builder.ins().call(callee, arguments);
        let results = self.builder.inst_results(call);
        (results[0], results[1])
    }

    /// Calls a function of `runtime`, with the current run as its first argument.
    fn call_runtime(
        &mut self,
        address: *const (),
        arguments: &[Value],
        results: &[Type],
    ) -> ir::Inst {
        let arguments = [&[self.load(I64, self.program.addresses.run)], arguments].concat();
        let types: Vec<Type> =
            arguments.iter().map(|&value| self.builder.func.dfg.value_type(value)).collect();
        let signature = self.builder.import_signature(signature(
            self.module.isa().default_call_conv(),
            &types,
            results,
        ));
        let callee = self.builder.ins().iconst(I64, address.expose_provenance() as i64);
        self.builder.ins().call_indirect(signature, callee, &arguments)
    }

    fn slot(&self, index: usize) -> i64 {
        self.program.addresses.slots + (index * size_of::<i32>()) as i64
    }

    fn load(&mut self, type_: Type, address: i64) -> Value {
        let address = self.builder.ins().iconst(I64, address);
        self.builder.ins().load(type_, MemFlagsData::trusted(), address, 0)
    }

    fn store(&mut self, value: Value, address: i64) {
        let address = self.builder.ins().iconst(I64, address);
        self.builder.ins().store(MemFlagsData::trusted(), value, address, 0);
    }

    fn constant(&mut self, n: i32) -> Value {
        self.builder.ins().iconst(I32, i64::from(n as u32))
    }
}

fn signature(call_conv: CallConv, parameters: &[Type], results: &[Type]) -> Signature {
    let list = |types: &[Type]| types.iter().map(|&type_| AbiParam::new(type_)).collect();
    Signature { params: list(parameters), returns: list(results), call_conv }
}
