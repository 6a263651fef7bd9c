//! Brings an integer back from a call in a register. This is for speed alone.
//!
//! An [`Outcome`] is too large for registers, and once a call may write to one, the compiler keeps
//! it in memory on every path. So these calls give only an integer, and set anything else aside.

use crate::impcore::machine::{Machine, Outcome};
use crate::impcore::{Value, judge::Judge};
use impcore_ast::impcore::Exp;
use std::{hint::cold_path, mem};

/// `None` stands for the outcome in the machine's `set_aside`.
type Packed = Option<i32>;

impl<J: Judge> Machine<'_, J> {
    /// Does what [`Machine::eval_form`] does.
    #[inline(always)]
    pub(crate) fn call_eval_form(&mut self, exp: &Exp) -> Outcome {
        let packed = self.packed_form(exp);
        self.unpack(packed)
    }

    /// Does `work`, without slowing the common case beside it.
    #[inline(always)]
    pub(crate) fn rarely(&mut self, work: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let packed = self.packed_work(work);
        self.unpack(packed)
    }

    // Not `inline(never)`, which would export it and so make the recursion an indirect call.
    fn packed_form(&mut self, exp: &Exp) -> Packed {
        let outcome = self.eval_form(exp);
        self.pack(outcome)
    }

    #[cold]
    fn packed_work(&mut self, work: impl FnOnce(&mut Self) -> Outcome) -> Packed {
        let outcome = work(self);
        self.pack(outcome)
    }

    #[inline(always)]
    fn pack(&mut self, outcome: Outcome) -> Packed {
        if let Ok(Value::Int(n)) = outcome {
            return Some(n);
        }
        cold_path();
        self.set_aside = outcome;
        None
    }

    #[inline(always)]
    fn unpack(&mut self, packed: Packed) -> Outcome {
        if let Some(n) = packed {
            return Ok(Value::Int(n));
        }
        cold_path();
        mem::replace(&mut self.set_aside, Ok(Value::Nil))
    }
}
