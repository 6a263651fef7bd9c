//! The chapter's exercises. Each has a file, and this one says where each meets the core.
//!
//! Most add a rule where the core would be stuck, and so cost it nothing. The three that change
//! what a call does are asked before the core is, and only when one of them is on.

mod awk;
mod by_reference;
pub(super) mod flip;
pub(super) mod floats;
mod for_loop;
mod growing;
mod icon;
mod locals;
mod read;
mod right_to_left;
mod wrap;

pub(super) use floats::as_float;
pub(super) use growing::restated;

use super::judge::Judge;
use super::machine::{Machine, Outcome};
use super::{Function, Primitive, Problem, Value, side_conditions::is_user};
use impcore_ast::impcore::{Exp, ExpKind, UserFunction};
use impcore_ast::{Dialect, Extension, Extension::*, Ident, Language, Name};
use impcore_derivation::Rule;
use std::rc::Rc;

pub(super) fn rules(dialect: Dialect) -> impl Iterator<Item = &'static Rule> {
    let rules_of = |extension| match extension {
        Locals => locals::RULES,
        For => for_loop::RULES,
        Read => read::RULES,
        Awk => awk::RULES,
        Icon => icon::RULES,
        ByReference => by_reference::RULES,
        Floats => floats::RULES,
        Flip => flip::RULES,
        RightToLeft => right_to_left::RULES,
        Wrap => wrap::RULES,
        DynamicScope | NoShortCircuit | Stuck | Untyped | _ => &[],
    };
    dialect.extensions().flat_map(rules_of).copied()
}

pub(super) fn replace_rules(dialect: Dialect) -> bool {
    dialect.has(Locals) || dialect.has(ByReference) || dialect.has(RightToLeft)
}

impl Primitive {
    /// The extension that supplies this primitive, if plain Impcore lacks it.
    pub(super) fn extension(self) -> Option<Extension> {
        use Primitive::{Round, Trunc};
        let supplied =
            [(Primitive::Read, Read), (Primitive::Flip, Flip), (Trunc, Floats), (Round, Floats)];
        supplied.into_iter().find(|row| row.0 == self).map(|row| row.1)
    }
}

/// Where the core is stuck.
impl<J: Judge> Machine<'_, J> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn unbound_variable(&mut self, exp: &Exp, x: Name) -> Outcome {
        self.rarely(move |machine| match machine.dialect {
            dialect if dialect.has(Awk) => Ok(machine.awk_var(x)),
            dialect if dialect.has(Icon) => Ok(machine.icon_var(x)),
            _ => {
                Err(machine.stuck(Problem::UnboundVariable(Ident { name: x, span: exp.span }), exp))
            }
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn set_unbound(&mut self, exp: &Exp, x: Ident, v: Value) -> Outcome {
        self.rarely(move |machine| match machine.dialect {
            dialect if dialect.has(Awk) => Ok(machine.awk_assign(x.name, v)),
            dialect if dialect.has(Icon) => Ok(machine.icon_assign(x.name, v)),
            dialect if dialect.language == Language::Kamin => Ok(machine.create_global(x.name, v)),
            _ => Err(machine.stuck(Problem::SetUnbound(x), exp)),
        })
    }

    pub(super) fn added_primitive_rule(
        &mut self,
        exp: &Exp,
        f: Primitive,
        operands: &[Value],
    ) -> Option<Outcome> {
        match (f, operands) {
            (Primitive::Read, _) => Some(self.read(exp)),
            (Primitive::Flip, _) => Some(Ok(self.flip())),
            (_, &[Value::Int(v1), Value::Int(v2)]) if self.dialect.has(Wrap) => {
                self.wrap(f, v1, v2).map(Ok)
            }
            (_, [Value::Int(_), Value::Int(_)]) => None,
            _ => self.float_primitive(f, operands).map(Ok),
        }
    }
}

/// Where a core rule is replaced.
impl<J: Judge> Machine<'_, J> {
    #[inline(never)]
    pub(super) fn replacement_rule(&mut self, exp: &Exp) -> Option<Outcome> {
        if let Some(outcome) = self.amended_rule(exp) {
            return Some(outcome);
        }
        let (by_reference, right_to_left) =
            (self.dialect.has(ByReference), self.dialect.has(RightToLeft));
        if by_reference && let ExpKind::Var(x) = exp.kind {
            return self.reference_var(x).map(Ok);
        } else if by_reference && let ExpKind::Set(x, e) = &exp.kind {
            return self.reference_assign(x.name, e);
        }
        let ExpKind::Apply(f, actuals) = &exp.kind else { return None };
        match self.functions.get(f.name)? {
            Function::Primitive(primitive) if right_to_left && actuals.len() > 1 => {
                Some(self.apply_primitive_right_to_left(exp, *primitive, actuals))
            }
            Function::User(function)
                if by_reference || right_to_left || !function.locals.is_empty() =>
            {
                Some(self.apply_user_extended(exp, function, actuals))
            }
            Function::Primitive(_) | Function::User(_) => None,
        }
    }

    /// ApplyUser, with each extension's change to it. They combine; the first listed names the rule.
    fn apply_user_extended(
        &mut self,
        exp: &Exp,
        function: &Rc<UserFunction>,
        actuals: &[Exp],
    ) -> Outcome {
        let by_reference = self.dialect.has(ByReference);
        self.by(match () {
            () if by_reference => by_reference::ApplyByReference,
            () if !function.locals.is_empty() => locals::ApplyLocals,
            () => right_to_left::ApplyUserRightToLeft,
        });
        self.given(|| is_user(function));
        let values = match self.dialect.has(RightToLeft) {
            true => self.evaluate_actuals_right_to_left(actuals)?,
            false => self.evaluate_actuals(actuals)?,
        };
        let loans =
            if by_reference { self.lend_variables(function, actuals, values) } else { vec![] };
        let frame = self.enter(exp, function, values)?;
        self.bind_locals(function);
        let v = J::body(self, function);
        let returned = self.collect_loans(loans);
        let v = self.leave(exp, function, frame, v);
        self.return_loans(returned);
        v
    }
}
