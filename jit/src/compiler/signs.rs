//! Which variables are never negative, and which are always positive. Most are, and that spares many checks.
//!
//! Each is hoped to be positive, or an input not to be negative. While code is emitted, every value that it is given either bears that out or lowers
//! the hope. If code had already relied on what was lowered, the whole unit is emitted again.

use crate::compiler::ranges::Range;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Holder {
    Local { function: usize, variable: usize },
    Cell(usize),
    Result(usize),
}

pub(crate) struct Signs {
    /// The least that each holds, and whether code has relied on that.
    hopes: FxHashMap<Holder, (i64, bool)>,
    /// For one that has not been mentioned.
    first_hope: i64,
    pub are_wrong: bool,
}

impl Signs {
    pub(crate) fn hopeful() -> Signs {
        Signs { hopes: FxHashMap::default(), first_hope: 1, are_wrong: false }
    }

    pub(crate) fn unknown() -> Signs {
        Signs { first_hope: Range::ANY.least, ..Signs::hopeful() }
    }

    /// For emitting the unit again.
    pub(crate) fn start_over(&mut self) {
        self.hopes.values_mut().for_each(|(_, is_relied_on)| *is_relied_on = false);
        self.are_wrong = false;
    }

    pub(crate) fn least(&self, holder: Holder) -> i64 {
        self.hopes.get(&holder).map_or(self.first_hope, |&(least, _)| least)
    }

    /// Narrows what is `known` of a value that was taken from `holder`.
    pub(crate) fn take(&mut self, holder: Holder, known: Range) -> Range {
        let (least, is_relied_on) = self.hopes.entry(holder).or_insert((self.first_hope, false));
        *is_relied_on |= *least > known.least;
        known.meet(Range { least: *least, ..Range::ANY })
    }

    pub(crate) fn give(&mut self, holder: Holder, given: Range) {
        let (least, is_relied_on) = self.hopes.entry(holder).or_insert((self.first_hope, false));
        if given.least < *least {
            *least = if given.least == 0 { 0 } else { Range::ANY.least };
            self.are_wrong |= *is_relied_on;
        }
    }
}
