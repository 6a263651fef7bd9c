//! Compiles a unit to machine code.

use crate::compiler::compiled::{Code, Memory, Shared, is_natural};
use crate::compiler::emit::{self, Addresses};
use crate::compiler::operators::Operator;
use crate::compiler::unit::{Node, Unit};
use crate::compiler::{polish::polish, ranges::Range, signs::Signs};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};
use impcore_ast::Extension;
use impcore_eval::impcore::{native, native::State};
use region::Protection;
use std::cell::Cell;

/// The rules that this compiler agrees with. Whoever changes both sets this, and `.ci/run` says to what.
const WRITTEN_FOR: &str = "242813ad7d59e9a1";

/// Address space set aside for code. A unit that needs more is declined.
const BYTES_PER_NODE: usize = 256;
const SPARE_BYTES: usize = 64 << 10;
/// What a call puts on the stack besides the frame that Cranelift reports.
const CALL_BYTES: usize = 16;

pub(crate) struct Compiler {
    optimising: OwnedTargetIsa,
    plain: OwnedTargetIsa,
}

impl Compiler {
    /// `None` if the rules have been changed, or the host cannot run what Cranelift makes.
    pub(crate) fn new() -> Option<Compiler> {
        (native::RULES_FINGERPRINT == WRITTEN_FOR && may_run_new_code()).then_some(())?;
        Some(Compiler { optimising: host("speed")?, plain: host("none")? })
    }

    /// If it `is_hopeful`, an input that is not negative now is expected never to be.
    pub(crate) fn compile(
        &mut self,
        unit: Unit,
        state: &State,
        is_hopeful: bool,
    ) -> Option<Box<Code>> {
        // One arena keeps all of a unit's functions within reach of one another's calls.
        let most_nodes = unit.size + unit.functions.len() * emit::INLINED_NODES;
        let isa = if gains_by_optimising(&unit) { &self.optimising } else { &self.plain };
        let mut builder = JITBuilder::with_isa(isa.clone(), default_libcall_names());
        builder.memory_provider(Box::new(
            ArenaMemoryProvider::new_with_size(most_nodes * BYTES_PER_NODE + SPARE_BYTES).ok()?,
        ));
        let mut memory = Memory(Some(JITModule::new(builder)));
        let module = memory.0.as_mut()?;

        let slots = (0..unit.cells.len() + unit.functions[0].arity).map(|_| Cell::new(0)).collect();
        let shared = Shared { slots, registers: Box::default() };
        let addresses = Addresses::new(&shared);
        let mut signs = Signs::hopeful();
        for (place, holder) in unit.inputs() {
            let is_natural = is_hopeful && is_natural(place, state);
            signs.give(holder, if is_natural { Range::NATURAL } else { Range::ANY });
        }
        let wraps = state.dialect.has(Extension::Wrap);
        let emit::Emitted { functions, entry, exits, deepest_level, signs } =
            emit::unit(&unit, module, addresses, wraps, signs)?;
        let natural = unit.inputs().filter(|&(_, holder)| signs.least(holder) >= 0);
        let natural = natural.map(|(place, _)| place).collect();
        let arguments = 8 * unit.functions.iter().map(|function| function.arity + 4).max()?;
        let (mut context, mut largest_frame) = (module.make_context(), 0);
        for (id, function) in functions {
            context.func = function;
            polish(&mut context.func);
            module.define_function(id, &mut context).ok()?;
            let frame = context.compiled_code()?.buffer.frame_layout()?.frame_to_fp_offset as usize;
            largest_frame = largest_frame.max(frame + arguments + CALL_BYTES);
            module.clear_context(&mut context);
        }
        module.finalize_definitions().ok()?;
        let entry = module.get_finalized_function(entry);
        Some(Box::new(Code {
            unit,
            exits,
            shared,
            deepest_level,
            natural,
            largest_frame,
            entry,
            _memory: memory,
        }))
    }
}

fn host(optimisation: &str) -> Option<OwnedTargetIsa> {
    let mut flags = settings::builder();
    let verifies = if cfg!(debug_assertions) { "true" } else { "false" };
    for (name, value) in [
        ("opt_level", optimisation),
        ("enable_verifier", verifies),
        ("is_pic", "false"),
        ("unwind_info", "false"),
        // Windows commits a stack page by page, so a large frame must touch each one in turn.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
    ] {
        flags.set(name, value).ok()?;
    }
    cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
}

/// The optimiser moves work out of loops and turns divisions into products. Recursion with neither it only slows,
/// by rewrites that keep more values alive across the calls.
fn gains_by_optimising(unit: &Unit) -> bool {
    let gains = |node: &Node| {
        matches!(
            node,
            Node::While { .. }
                | Node::Arithmetic { operator: Operator::Div | Operator::Remainder, .. }
        )
    };
    !unit.is_recursive || unit.functions.iter().any(|function| function.body.has(&gains))
}

/// Whether the system lets written memory become executable. Cranelift panics if it does not.
#[allow(unsafe_code)]
fn may_run_new_code() -> bool {
    region::alloc(1, Protection::READ_WRITE).is_ok_and(|page| {
        // SAFETY: the page is ours alone, and nothing is ever read from it, written to it or run in it.
        unsafe { region::protect(page.as_ptr::<u8>(), page.len(), Protection::READ_EXECUTE) }
            .is_ok()
    })
}

#[test]
#[ignore = "a student who has changed a rule should not have to care"]
fn the_compiler_was_written_for_these_rules() {
    assert!(
        WRITTEN_FOR == native::RULES_FINGERPRINT,
        "the rules have changed: once the compiler agrees with them, set WRITTEN_FOR to {:?}",
        native::RULES_FINGERPRINT
    );
}
