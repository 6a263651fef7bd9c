//! A unit to Cranelift's instructions.
//!
//! Each function takes the fuel, the depth left and its arguments. It gives
//! the fuel that is left and its value. Negative fuel means that it failed.

mod arithmetic;
mod calls;
mod cells;
mod checks;
mod flow;
mod knowledge;
mod loops;

use crate::compiler::compiled::{Registers, Shared};
use crate::compiler::exits::Exit;
use crate::compiler::operators::Comparison;
use crate::compiler::ranges::Range;
use crate::compiler::runtime;
use crate::compiler::signs::{Holder, Signs};
use crate::compiler::unit::Unit;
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
use rustc_hash::FxHashMap;
use std::mem::offset_of;

/// How many nodes of other functions may be copied into one function, besides the heads of `split.rs`.
pub(crate) const INLINED_NODES: usize = 800;
/// The last attempt hopes for nothing, and so cannot be wrong. See `signs.rs`.
const MOST_ATTEMPTS: usize = 8;

/// Where things are in memory. The code holds these as constants, which leaves it a register more.
#[derive(Clone, Copy)]
pub(crate) struct Addresses {
    slots: i64,
    registers: i64,
}

/// The fields of [`Registers`].
const FUEL: usize = offset_of!(Registers, fuel);
const DEPTH_LEFT: usize = offset_of!(Registers, depth_left);
const EXIT: usize = offset_of!(Registers, exit);
const OPERANDS: usize = offset_of!(Registers, operands);
const RUN: usize = offset_of!(Registers, run);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Routine {
    /// A C function of no arguments that calls the unit's first function and gives its value.
    Entry,
    /// Calls [`runtime::attend`] and changes no register, so that code which goes on afterwards need save none.
    Attendant,
    Function(usize),
}

pub(crate) struct Emitted {
    /// One that is inlined at every call is not among them.
    pub functions: Vec<(FuncId, ir::Function)>,
    pub entry: FuncId,
    pub exits: Vec<Exit>,
    pub deepest_level: i64,
    pub signs: Signs,
}

/// A unit while its functions are emitted.
struct Program<'a> {
    unit: &'a Unit,
    addresses: Addresses,
    wraps: bool,
    ids: FxHashMap<Routine, FuncId>,
    /// Those that are called and not yet emitted.
    waiting: Vec<Routine>,
    emitted: Emitted,
}

/// One function while it is emitted.
struct Emitter<'a, 'u> {
    program: &'a mut Program<'u>,
    module: &'a mut JITModule,
    builder: FunctionBuilder<'a>,
    fuel: Variable,
    callees: FxHashMap<Routine, ir::FuncRef>,
    account: Account,
    /// The block that sees to a failure, and the one through which that then leaves.
    wrong: Block,
    way_out: Block,
    /// Cells that are kept in registers, and written back before anything else can see them.
    cached: Vec<Cached>,
    /// How many nodes of other functions it has taken in.
    inlined: usize,
    /// The steps of every charge so far, on whatever path.
    charged: i64,
    /// The range of each operation's result, which holds wherever that can be used.
    results: FxHashMap<Value, Range>,
    /// For a remainder by a power of two: the dividend, and the bits that the remainder tests.
    low_bits: FxHashMap<Value, (Value, i32)>,
    /// What each truth value is the truth of.
    comparisons: FxHashMap<Value, (Comparison, [Value; 2])>,
}

impl Addresses {
    pub(crate) fn new(shared: &Shared) -> Addresses {
        Addresses {
            slots: shared.slots.as_ptr().expose_provenance() as i64,
            registers: (&raw const *shared.registers).expose_provenance() as i64,
        }
    }
}

pub(crate) fn unit(
    unit: &Unit,
    module: &mut JITModule,
    addresses: Addresses,
    wraps: bool,
    signs: Signs,
) -> Option<Emitted> {
    let entry_signature = signature(module.isa().default_call_conv(), &[], &[I32]);
    let entry = module.declare_anonymous_function(&entry_signature).ok()?;
    let mut program = Program {
        unit,
        addresses,
        wraps,
        ids: FxHashMap::from_iter([(Routine::Entry, entry)]),
        waiting: vec![Routine::Entry],
        emitted: Emitted { functions: vec![], entry, exits: vec![], deepest_level: 0, signs },
    };
    let (mut scratch, mut attempts) = (FunctionBuilderContext::new(), 1);
    while let Some(routine) = program.waiting.pop() {
        program.emit(routine, module, &mut scratch);
        let Emitted { functions, exits, signs, .. } = &mut program.emitted;
        if program.waiting.is_empty() && signs.are_wrong {
            attempts += 1;
            match attempts < MOST_ATTEMPTS {
                true => signs.start_over(),
                false => *signs = Signs::unknown(),
            }
            (*functions, *exits) = (vec![], vec![]);
            program.ids.retain(|routine, _| *routine == Routine::Entry);
            program.waiting.push(Routine::Entry);
        }
    }
    Some(program.emitted)
}

impl Program<'_> {
    fn emit(
        &mut self,
        routine: Routine,
        module: &mut JITModule,
        scratch: &mut FunctionBuilderContext,
    ) {
        let (id, mut function) = (self.ids[&routine], ir::Function::new());
        function.signature = module.declarations().get_function_decl(id).signature.clone();
        let mut builder = FunctionBuilder::new(&mut function, scratch);
        let [start, wrong, way_out] = [(); 3].map(|()| builder.create_block());
        let fuel = builder.declare_var(I64);
        builder.append_block_params_for_function_params(start);
        builder.switch_to_block(start);
        builder.seal_block(start);
        let parameters = builder.block_params(start).to_vec();
        let (callees, account, cached, results, low_bits, comparisons) = Default::default();
        let mut emitter = Emitter {
            program: self,
            module,
            builder,
            fuel,
            callees,
            account,
            wrong,
            way_out,
            cached,
            inlined: 0,
            charged: 0,
            results,
            low_bits,
            comparisons,
        };
        match routine {
            Routine::Entry => emitter.entry(),
            Routine::Attendant => emitter.attendant(),
            Routine::Function(index) => emitter.function(index, &parameters),
        }
        emitter.builder.seal_all_blocks();
        emitter.builder.finalize(emitter.module.target_config());
        self.emitted.functions.push((id, function));
    }
}

impl Emitter<'_, '_> {
    fn entry(&mut self) {
        let unit = self.program.unit;
        let mut arguments = vec![self.register(FUEL), self.register(DEPTH_LEFT)];
        arguments
            .extend((0..unit.functions[0].arity).map(|index| self.slot(unit.cells.len() + index)));
        let (fuel, value) = self.call_function(0, &arguments);
        self.set_registers(&[(FUEL, fuel)]);
        self.builder.ins().return_(&[value]);
    }

    fn attendant(&mut self) {
        self.call_runtime(runtime::attend as *const (), &[], &[]);
        self.builder.ins().return_(&[]);
    }

    fn function(&mut self, index: usize, parameters: &[Value]) {
        let function = &self.program.unit.functions[index];
        self.builder.def_var(self.fuel, parameters[0]);
        // Without recursion, `runtime::run` has made sure of enough depth for every function at once.
        self.account.depth_left = self.program.unit.is_recursive.then_some(parameters[1]);
        if function.has_loop || function.repeats {
            self.cache_cells(index);
        }
        for (variable, &value) in parameters[2..].iter().enumerate() {
            self.take(Holder::Local { function: index, variable }, value);
        }
        let frame = self.frame(index, &parameters[2..], None);
        if let Some(value) = self.body(index, frame) {
            self.give(Holder::Result(index), value);
            self.pay();
            self.write_cells_back();
            let fuel = self.builder.use_var(self.fuel);
            self.builder.ins().return_(&[fuel, value]);
        }
        self.emit_way_out();
    }

    /// A real call of one of the unit's functions. Gives the fuel and the value.
    fn call_function(&mut self, index: usize, arguments: &[Value]) -> (Value, Value) {
        let call = self.call_routine(Routine::Function(index), arguments);
        let results = self.builder.inst_results(call);
        (results[0], results[1])
    }

    fn call_routine(&mut self, routine: Routine, arguments: &[Value]) -> ir::Inst {
        let id = *self.program.ids.entry(routine).or_insert_with(|| {
            self.program.waiting.push(routine);
            let signature = match routine {
                Routine::Function(index) => {
                    let arguments = vec![I32; self.program.unit.functions[index].arity];
                    signature(CallConv::Fast, &[vec![I64, I64], arguments].concat(), &[I64, I32])
                }
                _ => signature(CallConv::PreserveAll, &[], &[]),
            };
            // Declaring fails only for a name that is taken, and this function has none.
            self.module.declare_anonymous_function(&signature).unwrap_or(self.program.emitted.entry)
        });
        let callee = *self
            .callees
            .entry(routine)
            .or_insert_with(|| self.module.declare_func_in_func(id, self.builder.func));
        self.builder.ins().call(callee, arguments)
    }

    /// Calls a function of `runtime`, with the current run as its first argument.
    fn call_runtime(
        &mut self,
        address: *const (),
        arguments: &[Value],
        results: &[Type],
    ) -> ir::Inst {
        let arguments = [&[self.register(RUN)], arguments].concat();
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

    fn slot(&mut self, index: usize) -> Value {
        let slots = self.builder.ins().iconst(I64, self.program.addresses.slots);
        self.builder.ins().load(
            I32,
            MemFlagsData::trusted(),
            slots,
            (index * size_of::<i32>()) as i32,
        )
    }

    fn set_slot(&mut self, index: usize, value: Value) {
        let slots = self.builder.ins().iconst(I64, self.program.addresses.slots);
        self.builder.ins().store(
            MemFlagsData::trusted(),
            value,
            slots,
            (index * size_of::<i32>()) as i32,
        );
    }

    fn register(&mut self, field: usize) -> Value {
        let registers = self.builder.ins().iconst(I64, self.program.addresses.registers);
        self.builder.ins().load(I64, MemFlagsData::trusted(), registers, field as i32)
    }

    fn set_registers(&mut self, fields: &[(usize, Value)]) {
        let registers = self.builder.ins().iconst(I64, self.program.addresses.registers);
        for &(field, value) in fields {
            self.builder.ins().store(MemFlagsData::trusted(), value, registers, field as i32);
        }
    }

    fn constant(&mut self, n: i32) -> Value {
        self.builder.ins().iconst(I32, i64::from(n as u32))
    }
}

fn signature(call_conv: CallConv, parameters: &[Type], results: &[Type]) -> Signature {
    let list = |types: &[Type]| types.iter().map(|&type_| AbiParam::new(type_)).collect();
    Signature { params: list(parameters), returns: list(results), call_conv }
}
