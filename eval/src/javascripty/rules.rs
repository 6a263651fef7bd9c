//! The big-step rules, E ⊢ e ⇓ v: figure 3.2, with strings and closures.

use super::environments::spares::Spares;
use super::operators::{self, Operation};
use super::{Closure, Environment, Error, Problem, Value, judge::Judge, memory};
use crate::side_conditions::*;
use crate::{Host, Limits, Meter, Stop, stack::Stack};
use impcore_ast::javascripty::Family::{And, Arithmetic, Equality, Inequality, Or, Sequence};
use impcore_ast::javascripty::{BinaryOp, Exp, ExpKind, UnaryOp};
use impcore_ast::text::{joined, shortened};
use impcore_ast::{Dialect, Name};
use impcore_derivation::{Rule, rule};
use std::rc::Rc;

#[rustfmt::skip]
pub(super) const RULES: &[&Rule] = &[
    EvalVar, EvalVal, EvalNeg, EvalNot, EvalSeq, EvalArith, EvalPlusString, EvalInequality,
    EvalInequalityString, EvalEquality, EvalAndTrue, EvalAndFalse, EvalOrTrue, EvalOrFalse,
    EvalPrint, EvalIfTrue, EvalIfFalse, EvalConst, EvalCall, EvalCallRec,
];

pub(super) type Outcome<T = Value> = Result<T, Box<Error>>;
pub(super) type E = Environment<Value>;

pub(super) struct Machine<'a, J> {
    pub(super) judge: &'a mut J,
    pub(super) host: &'a mut dyn Host,
    pub(super) meter: Meter,
    pub(super) stack: Stack,
    pub(super) dialect: Dialect,
    spares: Spares,
}

impl<'a, J> Machine<'a, J> {
    pub(super) fn new(
        judge: &'a mut J,
        host: &'a mut dyn Host,
        limits: &Limits,
        dialect: Dialect,
    ) -> Self {
        let (meter, stack) = (Meter::new(limits), Stack::new(limits));
        Machine { judge, host, meter, stack, dialect, spares: Spares::default() }
    }
}

rule! { EvalVar: => "E ⊢ x ⇓ E(x)" }
rule! { EvalVal: => "E ⊢ v ⇓ v" }
rule! { EvalNeg: "E ⊢ e₁ ⇓ v₁" "n′ = -toNumber(v₁)" => "E ⊢ -e₁ ⇓ n′" }
rule! { EvalNot: "E ⊢ e₁ ⇓ v₁" "b′ = ¬toBoolean(v₁)" => "E ⊢ !e₁ ⇓ b′" }
rule! { EvalSeq: "E ⊢ e₁ ⇓ v₁" "E ⊢ e₂ ⇓ v₂" => "E ⊢ e₁, e₂ ⇓ v₂" }
rule! { EvalPrint: "E ⊢ e₁ ⇓ v₁" "v₁ printed" => "E ⊢ console.log(e₁) ⇓ undefined" }
rule! { EvalIfTrue: "E ⊢ e₁ ⇓ v₁" "true = toBoolean(v₁)" "E ⊢ e₂ ⇓ v₂" => "E ⊢ e₁ ? e₂ : e₃ ⇓ v₂" }
rule! { EvalIfFalse: "E ⊢ e₁ ⇓ v₁" "false = toBoolean(v₁)" "E ⊢ e₃ ⇓ v₃" => "E ⊢ e₁ ? e₂ : e₃ ⇓ v₃" }
rule! { pub(super) EvalConst: "E ⊢ e₁ ⇓ v₁" "E[x ↦ v₁] ⊢ e₂ ⇓ v₂" => "E ⊢ const x = e₁; e₂ ⇓ v₂" }

impl<J: Judge> Machine<'_, J> {
    /// E ⊢ e ⇓ v. Most expressions are variables or numbers, so those skip a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn eval(&mut self, env: &E, exp: &Exp) -> Outcome {
        if let ExpKind::Var(x) = exp.kind {
            self.var(env, exp, x)
        } else if let ExpKind::Number(n) = exp.kind {
            Ok(self.val(Value::Number(n)))
        } else {
            self.eval_form(env, exp)
        }
    }

    /// Finds the rules whose conclusion has the form of `exp`.
    fn eval_form(&mut self, env: &E, exp: &Exp) -> Outcome {
        if self.stack.is_full() {
            return self.eval_on_new_stack(env, exp);
        } else if self.dialect.has_extensions()
            && let Some(outcome) = self.by_a_variant(env, exp)
        {
            return outcome;
        }
        let stuck = |problem| Error::new(problem, exp.span);
        match &exp.kind {
            ExpKind::Var(x) => self.var(env, exp, *x),
            ExpKind::Number(_)
            | ExpKind::Bool(_)
            | ExpKind::String(_)
            | ExpKind::Undefined
            | ExpKind::Function(_) => {
                Value::of(exp, env).map(|v| self.val(v)).ok_or_else(|| stuck(Problem::TypeError))
            }
            ExpKind::Unary(UnaryOp::Neg, e1) => {
                self.judge.by(EvalNeg);
                let v1 = self.premise(env, e1)?;
                operators::negate(&v1, e1, &mut self.meter).map_err(stuck)
            }
            ExpKind::Unary(UnaryOp::Not, e1) => {
                self.judge.by(EvalNot);
                Ok(Value::Bool(!self.premise(env, e1)?.to_boolean()))
            }
            ExpKind::Binary(op, e1, e2) => match op.family() {
                Sequence => self.sequence(env, e1, e2),
                And => self.and(env, e1, e2),
                Or => self.or(env, e1, e2),
                Equality | Inequality | Arithmetic => self.binary(env, exp, *op, e1, e2),
            },
            ExpKind::Print(e1) => {
                self.judge.by(EvalPrint);
                let v1 = self.premise(env, e1)?;
                operators::print(&v1, &mut self.meter, self.host).map_err(stuck)?;
                self.judge.given(|| said_of(shortened(&v1, 40), "printed"));
                Ok(Value::Undefined)
            }
            ExpKind::If(e1, e2, e3) => {
                let v1 = self.premise(env, e1)?;
                let (rule, branch) =
                    if self.truth(&v1) { (EvalIfTrue, e2) } else { (EvalIfFalse, e3) };
                self.judge.by(rule);
                self.premise(env, branch)
            }
            ExpKind::Const(x, e1, e2) => {
                self.judge.by(EvalConst);
                let extended = self.declare(env, x.name, e1)?;
                self.premise(&extended, e2)
            }
            ExpKind::Call(e1, arguments) => self.call(env, exp, e1, arguments),
            ExpKind::TypeError => Err(stuck(Problem::TypeError)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn var(&mut self, env: &E, exp: &Exp, x: Name) -> Outcome {
        self.judge.by(EvalVar);
        env.get(x).cloned().ok_or_else(|| unbound(x, env, exp))
    }

    pub(super) fn val(&mut self, v: Value) -> Value {
        self.judge.by(EvalVal);
        v
    }

    fn sequence(&mut self, env: &E, e1: &Exp, e2: &Exp) -> Outcome {
        self.judge.by(EvalSeq);
        self.premise(env, e1)?;
        self.premise(env, e2)
    }

    /// The first premise of EvalConst, and the E[x ↦ v₁] for its second.
    pub(super) fn declare(&mut self, env: &E, x: Name, e1: &Exp) -> Outcome<E> {
        Ok(env.clone().extend(x, self.premise(env, e1)?))
    }

    pub(super) fn truth(&mut self, v: &Value) -> bool {
        self.judge.given(|| result_of(v.to_boolean(), "toBoolean", shortened(v, 40)));
        v.to_boolean()
    }

    #[cold]
    fn eval_on_new_stack(&mut self, env: &E, exp: &Exp) -> Outcome {
        let full = self.stack;
        let grown = full.grow(|fresh| {
            self.stack = fresh;
            self.eval(env, exp)
        });
        self.stack = full;
        grown.unwrap_or_else(|stop| Err(Error::stopped(stop, exp.span)))
    }
}

rule! { pub(super) EvalAndTrue: "E ⊢ e₁ ⇓ v₁" "true = toBoolean(v₁)" "E ⊢ e₂ ⇓ v₂" => "E ⊢ e₁ && e₂ ⇓ v₂" }
rule! { EvalAndFalse: "E ⊢ e₁ ⇓ v₁" "false = toBoolean(v₁)" => "E ⊢ e₁ && e₂ ⇓ v₁" }
rule! { EvalOrTrue: "E ⊢ e₁ ⇓ v₁" "true = toBoolean(v₁)" => "E ⊢ e₁ || e₂ ⇓ v₁" }
rule! { pub(super) EvalOrFalse: "E ⊢ e₁ ⇓ v₁" "false = toBoolean(v₁)" "E ⊢ e₂ ⇓ v₂" => "E ⊢ e₁ || e₂ ⇓ v₂" }

impl<J: Judge> Machine<'_, J> {
    fn and(&mut self, env: &E, e1: &Exp, e2: &Exp) -> Outcome {
        let v1 = self.premise(env, e1)?;
        if self.truth(&v1) {
            self.judge.by(EvalAndTrue);
            self.premise(env, e2)
        } else {
            self.judge.by(EvalAndFalse);
            Ok(v1)
        }
    }

    fn or(&mut self, env: &E, e1: &Exp, e2: &Exp) -> Outcome {
        let v1 = self.premise(env, e1)?;
        if self.truth(&v1) {
            self.judge.by(EvalOrTrue);
            Ok(v1)
        } else {
            self.judge.by(EvalOrFalse);
            self.premise(env, e2)
        }
    }
}

rule! { EvalArith:
    "E ⊢ e₁ ⇓ v₁"  "E ⊢ e₂ ⇓ v₂"  "n′ = toNumber(v₁) bop toNumber(v₂)", Arithmetic.condition()
    => "E ⊢ e₁ bop e₂ ⇓ n′"
}
rule! { EvalPlusString:
    "E ⊢ e₁ ⇓ v₁"  "E ⊢ e₂ ⇓ v₂"  "v₁ or v₂ is a string"  "s′ = toString(v₁) + toString(v₂)"
    => "E ⊢ e₁ + e₂ ⇓ s′"
}
rule! { pub(super) EvalInequality:
    "E ⊢ e₁ ⇓ v₁"  "E ⊢ e₂ ⇓ v₂"  "b′ = toNumber(v₁) bop toNumber(v₂)", Inequality.condition()
    => "E ⊢ e₁ bop e₂ ⇓ b′"
}
rule! { EvalInequalityString:
    "E ⊢ e₁ ⇓ s₁"  "E ⊢ e₂ ⇓ s₂"  "b′ = s₁ bop s₂", Inequality.condition()
    => "E ⊢ e₁ bop e₂ ⇓ b′"
}
rule! { EvalEquality:
    "E ⊢ e₁ ⇓ v₁"  "E ⊢ e₂ ⇓ v₂"  "b′ = (v₁ bop v₂)", Equality.condition()
    => "E ⊢ e₁ bop e₂ ⇓ b′"
}

impl<J: Judge> Machine<'_, J> {
    fn binary(&mut self, env: &E, exp: &Exp, op: BinaryOp, e1: &Exp, e2: &Exp) -> Outcome {
        let v1 = self.premise(env, e1)?;
        let v2 = self.premise(env, e2)?;
        self.operate(exp, op, (&v1, &v2), [e1, e2])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn operate(
        &mut self,
        exp: &Exp,
        op: BinaryOp,
        (v1, v2): (&Value, &Value),
        operands: [&Exp; 2],
    ) -> Outcome {
        let (operation, v) = operators::binary(op, v1, v2, operands, &mut self.meter)
            .map_err(|problem| Error::new(problem, exp.span))?;
        self.judge.by(match operation {
            Operation::Arith => EvalArith,
            Operation::PlusString => EvalPlusString,
            Operation::Inequality => EvalInequality,
            Operation::InequalityString => EvalInequalityString,
            Operation::Equality => EvalEquality,
        });
        Ok(v)
    }
}

rule! { pub(super) EvalCall:
    "E ⊢ e ⇓ ⟨(x₁, …, xₙ) => e′, E′⟩"  "E ⊢ e₁ ⇓ v₁"  "⋯"  "E ⊢ eₙ ⇓ vₙ"
    "E′[x₁ ↦ v₁]…[xₙ ↦ vₙ] ⊢ e′ ⇓ v′"
    => "E ⊢ e(e₁, …, eₙ) ⇓ v′"
}
rule! { pub(super) EvalCallRec:
    "E ⊢ e ⇓ v"  "v = ⟨function f(x₁, …, xₙ) { return e′ }, E′⟩"  "E ⊢ e₁ ⇓ v₁"  "⋯"  "E ⊢ eₙ ⇓ vₙ"
    "E′[f ↦ v][x₁ ↦ v₁]…[xₙ ↦ vₙ] ⊢ e′ ⇓ v′"
    => "E ⊢ e(e₁, …, eₙ) ⇓ v′"
}

impl<J: Judge> Machine<'_, J> {
    fn call(&mut self, env: &E, exp: &Exp, e: &Exp, arguments: &[Rc<Exp>]) -> Outcome {
        let closure = self.callee(env, e)?;
        let function = &closure.function;
        self.judge.by(if function.name.is_some() { EvalCallRec } else { EvalCall });
        let mut inner = closure.environment_with_itself();
        let mut parameters = function.parameters.iter();
        for argument in arguments {
            let v = self.premise(env, argument)?;
            if let Some(x) = parameters.next() {
                inner = self.spares.extend(inner, x.name.name, v);
            }
        }
        let v = self.enter(exp, &closure, &inner, arguments.len())?;
        self.spares.take_back(inner);
        Ok(v)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn callee(&mut self, env: &E, e: &Exp) -> Outcome<Rc<Closure>> {
        let v = self.premise(env, e)?;
        let Value::Function(closure) = v else {
            return Err(Error::new(Problem::NotAFunction(v), e.span));
        };
        Ok(closure)
    }

    /// The last premise of a call that has `found` arguments.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn enter(
        &mut self,
        exp: &Exp,
        closure: &Closure,
        inner: &E,
        found: usize,
    ) -> Outcome {
        let function = &closure.function;
        if found != function.parameters.len() {
            return Err(Error::new(
                Problem::ArgumentCount { function: function.clone(), found },
                exp.span,
            ));
        }
        let entered = if memory::is_exhausted() { Err(Stop::Memory) } else { self.meter.enter() };
        entered.map_err(|stop| Error::stopped(stop, exp.span))?;
        let mut result = J::body(self, inner, closure);
        self.meter.leave();
        if let Err(error) = &mut result {
            error.trace.record(exp.span, || describe_call(closure, inner));
        }
        result
    }
}

#[cold]
fn unbound(name: Name, env: &E, exp: &Exp) -> Box<Error> {
    let in_scope = env.visible().into_iter().map(|(name, _)| name).collect();
    Error::new(Problem::Unbound { name, in_scope }, exp.span)
}

#[cold]
pub(super) fn describe_call(closure: &Closure, inner: &E) -> String {
    let name = closure.function.label.map_or("(anonymous)".into(), |name| name.to_string());
    let values = closure.function.parameters.iter().take(10).filter_map(|x| inner.get(x.name.name));
    format!("{name}({})", joined(values.map(|value| shortened(value, 24)), ", "))
}
