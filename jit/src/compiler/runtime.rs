//! Runs native code, and is what that code calls to print and to fail.

#![allow(unsafe_code)]

use crate::compiler::compiled::{Code, Shared, integer_in};
use crate::compiler::exits::{Charge, Exit};
use crate::compiler::{replay, unit::SiteKind};
use corosensei::stack::DefaultStack;
use impcore_eval::Stop;
use impcore_eval::impcore::native::{Entry, State};
use impcore_eval::impcore::{Error, Place, Value};
use std::cell::Cell;

/// For the functions below, which run on top of the deepest native frame.
const SPARE_STACK: usize = 512 << 10;
const LARGEST_STACK: usize = 2 << 30;
/// Ctrl-C is looked for when fuel runs out, so this many steps at most go by after it.
const MOST_FUEL: i64 = 1 << 15;

/// The stack that native code runs on. It is kept between runs, and costs memory only where it is used.
#[derive(Default)]
pub(crate) struct NativeStack {
    stack: Option<DefaultStack>,
    bytes: usize,
}

pub(crate) struct Run<'a, 's> {
    code: &'a Code,
    /// Its meter has the steps that are left besides the fuel.
    state: State<'s>,
    too_deep: Stop,
    error: Option<Box<Error>>,
}

/// `None`, with nothing changed, if a variable holds no integer, or there is too little stack or depth.
pub(crate) fn run(
    code: &Code,
    part: Entry,
    state: State,
    stack: &mut NativeStack,
) -> Option<Result<Value, Box<Error>>> {
    let (unit, Shared { slots, registers }) = (&code.unit, &code.shared);
    // Code without recursion does not check its depth.
    if !unit.is_recursive && state.meter.depth_left < unit.functions.len() as i64 {
        return None;
    }
    for (slot, (place, _)) in slots.iter().zip(unit.inputs()) {
        slot.set(integer_in(place, &state)?);
    }
    // Every real call but the first two takes at least one level of depth, so the depth left bounds the stack.
    let depth_left = state.meter.depth_left.min((LARGEST_STACK / code.largest_frame) as i64);
    let frames = if unit.is_recursive { depth_left as usize + 3 } else { unit.functions.len() + 1 };
    let stack = stack.with_room(frames * code.largest_frame + SPARE_STACK)?;
    let too_deep = if depth_left < state.meter.depth_left {
        Stop::Stack
    } else {
        Stop::Depth(state.meter.limits.depth)
    };
    let steps_before = state.meter.steps_left;
    registers.depth_left.set(depth_left);
    let mut run = Run { code, state, too_deep, error: None };
    run.refuel();
    registers.run.set((&raw mut run).expose_provenance());
    // SAFETY: `entry` is the finished code of `emit::Program::entry`, which has this signature and the
    // host's C convention, and `code` keeps it mapped.
    let entry = unsafe { std::mem::transmute::<*const u8, extern "C" fn() -> i32>(code.entry) };
    let result = corosensei::on_stack(stack, || entry());

    let Run { state, mut error, .. } = run;
    if let Some(error) = &mut error {
        replay::restore_trace(error, part, &state, steps_before.abs_diff(state.meter.steps_left));
    }
    for (slot, cell) in slots.iter().zip(&unit.cells) {
        let variable = match cell.place {
            Place::Global(name) => state.globals.get_mut(name),
            Place::Formal(name) => state.formals.get_mut(name),
        };
        variable.into_iter().for_each(|variable| *variable = Value::Int(slot.get()));
    }
    if error.is_none() {
        state.meter.steps_left += registers.fuel.get();
    }
    Some(error.map_or(Ok(Value::Int(result)), Err))
}

impl NativeStack {
    fn with_room(&mut self, bytes: usize) -> Option<&mut DefaultStack> {
        if self.stack.is_none() || self.bytes < bytes {
            self.stack = None;
            self.bytes = bytes.next_multiple_of(1 << 20);
            self.stack = DefaultStack::new(self.bytes).ok();
        }
        self.stack.as_mut()
    }
}

/// Applies the printing primitive at `site`. Gives 0 if that went well.
///
/// # Safety
/// `run` must be the value of `Registers::run`, during the call that [`run`] makes.
pub(crate) unsafe extern "C" fn print(run: *mut Run, site: i32, value: i32) -> i32 {
    // SAFETY: by the contract above it points to a live `Run`, which nothing else uses until native code returns.
    let Run { code, state, .. } = unsafe { &mut *run };
    let SiteKind::Primitive(primitive) = code.unit.sites[site as usize].kind else { return 1 };
    let text = primitive.output(Value::Int(value), state.dialect);
    i32::from(text.is_none_or(|text| state.host.print(&text).is_err()))
}

/// Sees to the exit that native code has named in the registers.
///
/// # Safety
/// As for [`print()`].
pub(crate) unsafe extern "C" fn attend(run: *mut Run) {
    // SAFETY: as in `print`.
    let run = unsafe { &mut *run };
    let Code { unit, exits, shared: Shared { registers, .. }, .. } = run.code;
    match &exits[registers.exit.get() as usize] {
        Exit::Payment(unpaid) => {
            if run.pay(unpaid) {
                return run.refuel();
            }
        }
        Exit::Failure { unpaid, at } => {
            if run.pay(unpaid) {
                let operands = registers.operands.each_ref().map(Cell::get);
                run.error = Some(unit.error(at, unit.problem(at, operands, run.state.dialect)));
            }
        }
        Exit::Unwind(point) => {
            if let Some(error) = &mut run.error {
                unit.note_calls(error, [&point.site].into_iter().chain(point.calls.iter().rev()));
            }
        }
    }
    registers.fuel.set(-1);
}

impl Run<'_, '_> {
    /// Takes the fuel back, and pays exactly. If that passes a limit, it notes the error and gives false.
    fn pay(&mut self, unpaid: &[Charge]) -> bool {
        let (registers, meter) = (&self.code.shared.registers, &mut *self.state.meter);
        meter.steps_left += registers.fuel.get();
        self.error = Charge::spend_all(unpaid, meter, registers.depth_left.get(), self.too_deep)
            .map(|(point, problem)| self.code.unit.error(point, problem));
        self.error.is_none()
    }

    fn refuel(&mut self) {
        let (registers, meter) = (&self.code.shared.registers, &mut *self.state.meter);
        let steps_within_depth = match self.code.unit.is_recursive {
            true => registers.depth_left.get() - self.code.deepest_level,
            false => MOST_FUEL,
        };
        let fuel = match meter.limits.interrupt.is_raised() {
            true => 0,
            false => meter.steps_left.min(steps_within_depth).clamp(0, MOST_FUEL),
        };
        meter.steps_left -= fuel;
        registers.fuel.set(fuel);
    }
}
