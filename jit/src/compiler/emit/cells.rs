//! Variables that outlive the run. A function that loops keeps them in registers.

use super::Emitter;
use crate::compiler::unit::{self, Node};
use cranelift_codegen::ir::Value;
use cranelift_codegen::ir::types::I32;
use cranelift_frontend::Variable;
use impcore_eval::impcore::Place;

/// Beyond this many, cells would only crowd one another out of the registers.
const MOST_CACHED: usize = 24;
/// Every way out must carry each of these.
const MOST_DEFERRED: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct Cached {
    cell: usize,
    variable: Variable,
    /// Whether memory may be behind.
    is_deferred: bool,
}

impl Emitter<'_, '_> {
    pub(super) fn cache_cells(&mut self, function: usize) {
        let unit = self.program.unit;
        let function = &unit.functions[function];
        // With real calls about, writing back before each would cost more than it saves.
        let mut room = if unit.is_recursive { 0 } else { MOST_DEFERRED };
        for &cell in function.cells.iter().rev().take(MOST_CACHED) {
            let sets = |node: &Node| matches!(node, Node::Set(set, _) if *set == unit::Variable::Cell(cell));
            let is_deferred = room > 0 && function.body.has(&sets);
            room -= usize::from(is_deferred);
            self.cached.push(Cached { cell, variable: self.builder.declare_var(I32), is_deferred });
        }
        self.reload_cells(|_| true);
    }

    pub(super) fn reload_cells(&mut self, may_have_changed: impl Fn(usize) -> bool) {
        for Cached { cell, variable, .. } in
            self.cached.clone().into_iter().filter(|cached| may_have_changed(cached.cell))
        {
            let value = self.slot(cell);
            self.builder.def_var(variable, value);
        }
    }

    pub(super) fn write_cells_back(&mut self) {
        for Cached { cell, variable, .. } in
            self.cached.clone().into_iter().filter(|cached| cached.is_deferred)
        {
            let value = self.builder.use_var(variable);
            self.set_slot(cell, value);
        }
    }

    pub(super) fn cells_that_no_call_sets(
        &self,
    ) -> impl Iterator<Item = (unit::Variable, Variable)> {
        let steady = self
            .cached
            .iter()
            .filter(|cached| !self.program.unit.cells[cached.cell].is_set_by_calls);
        steady.map(|cached| (unit::Variable::Cell(cached.cell), cached.variable))
    }

    pub(super) fn get_cell(&mut self, cell: usize) -> Value {
        match self.cached.iter().find(|cached| cached.cell == cell) {
            Some(cached) => self.builder.use_var(cached.variable),
            None => self.slot(cell),
        }
    }

    pub(super) fn set_cell(&mut self, cell: usize, value: Value) {
        // A global outlasts an error, so no limit may have been passed before it changes.
        if matches!(self.program.unit.cells[cell].place, Place::Global(_))
            && !self.account.has_enough
        {
            self.pay();
        }
        let cached = self.cached.iter().find(|cached| cached.cell == cell).copied();
        cached.into_iter().for_each(|cached| self.builder.def_var(cached.variable, value));
        if cached.is_none_or(|cached| !cached.is_deferred) {
            self.set_slot(cell, value);
        }
    }
}
