//! Counts what is hot, and compiles it.
//!
//! `lower` turns a function or a loop, with all that it calls, into a `Unit`, and `split` parts off base cases.
//! `emit` turns that into Cranelift's instructions, `polish` improves them, `code` makes machine code of them, `compiled` owns that,
//! and `runtime` runs it and rebuilds its errors.

#![allow(clippy::wildcard_enum_match_arm, reason = "a student's new form needs nothing here")]

mod code;
mod compiled;
mod cycles;
mod emit;
mod exits;
mod lower;
mod operators;
mod polish;
mod ranges;
mod replay;
mod runtime;
mod signs;
mod split;
mod unit;

use code::Compiler;
use compiled::Code;
use impcore_ast::{Name, Span};
use impcore_eval::impcore::native::{Engine, Entry, State};
use impcore_eval::impcore::{Error, Value};
use runtime::NativeStack;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// Calls or iterations on the rules before compiling. They take about as long as a small compilation.
const HOT: u32 = 5_000;
/// A recursive function is inlined in itself, which makes a large compilation of a small unit.
const HOT_WHEN_RECURSIVE: u32 = 25_000;
/// Past this depth a call counts for more, because the rules take far more stack than native code.
const DEEP: u64 = 5_000;
const HEAT_WHEN_DEEP: u32 = 10;
/// A large unit takes longer to compile, so it waits for this many more for each of its nodes.
const HEAT_PER_NODE: u32 = 50;

/// An [`Engine`] that compiles. Until something is hot, it only counts.
pub struct Jit {
    waits: bool,
    functions: FxHashMap<Name, Tier>,
    /// By the address of the loop's tree, which is sure to live only until its top-level form ends.
    loops: FxHashMap<usize, (Span, Tier)>,
    /// The body of each function that has been called, to find the one around a loop.
    bodies: BTreeMap<Span, Name>,
    /// For each name, the functions whose code would be wrong if that name's meaning changed.
    dependents: FxHashMap<Name, FxHashSet<Name>>,
    /// Made when first needed. The inner `None` is for when nothing can be compiled.
    compiler: Option<Option<Compiler>>,
    stack: NativeStack,
}

enum Tier {
    /// It is hopeful unless earlier code was entered with a negative number that it did not expect.
    Counting {
        heat: u32,
        needed: u32,
        is_hopeful: bool,
    },
    Compiled(Box<Code>),
    Declined,
}

impl Jit {
    pub fn when_hot() -> Jit {
        let (functions, loops, bodies, dependents) = Default::default();
        Jit {
            waits: true,
            functions,
            loops,
            bodies,
            dependents,
            compiler: None,
            stack: NativeStack::default(),
        }
    }

    /// Whether anything will be compiled, with these rules and on this machine.
    #[doc(hidden)]
    pub fn is_available() -> bool {
        Compiler::new().is_some()
    }

    pub fn at_once() -> Jit {
        Jit { waits: false, ..Jit::when_hot() }
    }
}

impl Engine for Jit {
    fn evaluate(&mut self, entry: Entry, state: State) -> Option<Result<Value, Box<Error>>> {
        let needed = if self.waits { HOT } else { 1 };
        let cold = || Tier::Counting { heat: 0, needed, is_hopeful: true };
        let tier = match entry {
            Entry::Body(function) => {
                self.functions.entry(function.name.name).or_insert_with(|| {
                    self.bodies.insert(function.body.span, function.name.name);
                    cold()
                })
            }
            Entry::Loop(exp) => {
                &mut self
                    .loops
                    .entry(std::ptr::from_ref(exp).addr())
                    .or_insert_with(|| (exp.span, cold()))
                    .1
            }
            _ => return None,
        };
        if let Tier::Compiled(code) = tier
            && !code.expects(&state)
        {
            *tier = Tier::Counting { heat: 0, needed, is_hopeful: false };
        }
        if let Tier::Counting { heat, needed, is_hopeful } = tier {
            let depth = state.meter.depth();
            *heat += if depth > DEEP { HEAT_WHEN_DEEP } else { 1 };
            if heat < needed {
                return None;
            }
            let (unit, names) = lower::lower(entry, &state);
            *needed = unit.as_ref().map_or(0, |unit| {
                let least = if unit.is_recursive { HOT_WHEN_RECURSIVE } else { HOT };
                least.max(unit.size as u32 * HEAT_PER_NODE)
            });
            if self.waits && heat < needed {
                return None;
            }
            if let Entry::Body(function) = entry {
                names.into_iter().for_each(|name| {
                    _ = self.dependents.entry(name).or_default().insert(function.name.name)
                });
            }
            let code = unit.and_then(|unit| {
                self.compiler.get_or_insert_with(Compiler::new).as_mut()?.compile(
                    unit,
                    &state,
                    *is_hopeful,
                )
            });
            *tier = code.map_or(Tier::Declined, Tier::Compiled);
        }
        match tier {
            Tier::Compiled(code) => runtime::run(code, entry, state, &mut self.stack),
            Tier::Counting { .. } | Tier::Declined => None,
        }
    }

    fn forget(&mut self, name: Name) {
        self.functions.remove(&name);
        for dependent in self.dependents.remove(&name).unwrap_or_default() {
            self.functions.remove(&dependent);
        }
    }

    /// A loop's heat goes to its function, so that a file of many short tests gets hot too.
    fn finish_form(&mut self) {
        for (_, (span, tier)) in self.loops.drain() {
            let around = self
                .bodies
                .range(..Span::new(span.file, span.start(), usize::MAX))
                .next_back()
                .filter(|(body, _)| body.contains(span));
            if let Some(Tier::Counting { heat, .. }) =
                around.and_then(|(_, name)| self.functions.get_mut(name))
            {
                *heat += if let Tier::Counting { heat, .. } = tier { heat } else { HOT };
            }
        }
    }
}
