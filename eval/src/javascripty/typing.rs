//! Γ ⊢ e : τ, by the rules in `typing_rules.rs`.

pub(super) use super::typer::{GaveUp, Typed, Typer};

use super::typing_rules::*;
use super::{
    Environment, Origin, TypeError, TypeProblem, judge::Judge, substitution::free_occurrence,
};
use impcore_ast::javascripty::{
    Annotation, BinaryOp, Exp, ExpKind, Family, Function, FunctionType, Type, UnaryOp,
};
use impcore_ast::{Name, Span, stack::deeper};
use std::rc::Rc;

/// More than anyone is shown. Past this a program of errors would cost quadratic time.
const MOST_ERRORS: usize = 101;

type Gamma = Environment<Type>;

impl<J: Judge> Typer<'_, J> {
    pub(super) fn infer(&mut self, gamma: &Gamma, exp: &Exp) -> Typed {
        let (rule, type_) = match &exp.kind {
            ExpKind::Number(_) => (TypeNumber, Type::Number),
            ExpKind::Bool(_) => (TypeBool, Type::Bool),
            ExpKind::String(_) => (TypeString, Type::String),
            ExpKind::Undefined => (TypeUndefined, Type::Undefined),
            ExpKind::Var(x) => match gamma.get(*x) {
                Some(type_) => (TypeVar, type_.clone()),
                None => return self.fail(unbound(*x, gamma), exp.span),
            },
            ExpKind::Unary(op, e1) => {
                let (rule, type_) = match op {
                    UnaryOp::Neg => (TypeNeg, Type::Number),
                    UnaryOp::Not => (TypeNot, Type::Bool),
                };
                self.judge.by(rule);
                self.require(
                    gamma,
                    e1,
                    &type_,
                    Origin::Operator { symbol: op.symbol(), within: exp.span },
                )?;
                (rule, type_)
            }
            ExpKind::Print(e1) => {
                self.judge.by(TypePrint);
                return self.premise(gamma, e1).map(|_| Type::Undefined);
            }
            ExpKind::If(e1, e2, e3) => {
                self.judge.by(TypeIf);
                self.require(gamma, e1, &Type::Bool, operator("?", e1, e2))?;
                let type_ = self.premise(gamma, e2)?;
                let agree = self.require(gamma, e3, &type_, Origin::OtherBranch(e2.span))?;
                return Ok(if agree { type_ } else { Type::Unknown });
            }
            ExpKind::Const(x, e1, e2) => {
                self.judge.by(TypeConst);
                let extended = self.declare(gamma, x.name, e1)?;
                return self.premise(&extended, e2);
            }
            ExpKind::Binary(op, e1, e2) => return self.binary(gamma, *op, e1, e2),
            ExpKind::Function(function) => return self.function(gamma, function),
            ExpKind::Call(e, arguments) => return self.call(gamma, exp, e, arguments),
            ExpKind::TypeError => return self.fail(TypeProblem::TypeError, exp.span),
        };
        self.judge.by(rule);
        Ok(type_)
    }

    /// The first premise of TypeConst, and the Γ[x ↦ τ₁] for its second.
    pub(super) fn declare(&mut self, gamma: &Gamma, x: Name, e1: &Exp) -> Typed<Gamma> {
        Ok(gamma.clone().extend(x, self.premise(gamma, e1)?))
    }

    pub(super) fn premise(&mut self, gamma: &Gamma, exp: &Exp) -> Typed {
        deeper(|| J::has_type(self, gamma, exp))
    }

    /// Notes an error. A judge that recovers goes on with a type that causes no more.
    pub(super) fn fail(&mut self, problem: TypeProblem, span: Span) -> Typed {
        self.errors.push(TypeError { problem, span });
        if J::RECOVERS && self.errors.len() < MOST_ERRORS { Ok(Type::Unknown) } else { Err(GaveUp) }
    }

    fn binary(&mut self, gamma: &Gamma, op: BinaryOp, e1: &Exp, e2: &Exp) -> Typed {
        use Family::*;
        let t1 = self.premise(gamma, e1)?;
        let like_left = Origin::OtherOperand { symbol: op.symbol(), operand: e1.span };
        let by_operator = operator(op.symbol(), e1, e2);
        let (rule, operands, origin, result) = match (op.family(), &t1) {
            (Sequence, _) => {
                self.judge.by(TypeSeq);
                return self.premise(gamma, e2);
            }
            (Equality, Type::Function(_)) => {
                self.fail(
                    TypeProblem::ComparesFunctions { found: t1.clone(), operator: by_operator },
                    e1.span,
                )?;
                (TypeEquality, Type::Unknown, like_left, Type::Bool)
            }
            (Equality, _) => (TypeEquality, t1.clone(), like_left, Type::Bool),
            (And | Or, _) => (TypeAndOr, Type::Bool, by_operator, Type::Bool),
            (Arithmetic, Type::String | Type::Unknown) if op == BinaryOp::Plus => {
                (TypePlusString, t1.clone(), like_left, t1.clone())
            }
            (Arithmetic, _) => (TypeArith, Type::Number, by_operator, Type::Number),
            (Inequality, Type::String | Type::Unknown) => {
                (TypeInequalityString, t1.clone(), like_left, Type::Bool)
            }
            (Inequality, _) => (TypeInequality, Type::Number, by_operator, Type::Bool),
        };
        self.judge.by(rule);
        let agree = self.compare(t1, e1.span, &operands, origin)?
            & self.require(gamma, e2, &operands, origin)?;
        // After a wrong operand there is no telling which `+` was meant.
        Ok(if op == BinaryOp::Plus && !agree { Type::Unknown } else { result })
    }

    fn function(&mut self, gamma: &Gamma, function: &Function) -> Typed {
        let Function { name, result, body, .. } = function;
        self.judge.by(if name.is_some() && result.is_some() {
            TypeFunctionRec
        } else {
            TypeFunction
        });
        let mut parameters = vec![];
        for x in &function.parameters {
            let annotation = match &x.annotation {
                Some(annotation) => annotation.clone(),
                None => Annotation {
                    type_: self
                        .fail(TypeProblem::MissingParameterType(x.name.name), x.name.span)?,
                    span: x.name.span,
                },
            };
            parameters.push((x.name, annotation));
        }
        let arrow = |result: Type| {
            Type::Function(Rc::new(FunctionType { parameters: parameters.clone(), result }))
        };
        let mut inner = gamma.clone();
        match (name, result) {
            (Some(f), Some(result)) => inner = inner.extend(f.name, arrow(result.type_.clone())),
            (Some(f), None) if parameters.iter().all(|(x, _)| x != f) => {
                if let Some(call) = free_occurrence(body, f.name) {
                    inner = inner.extend(
                        f.name,
                        arrow(self.fail(TypeProblem::MissingResultType { call }, f.span)?),
                    );
                }
            }
            _ => {}
        }
        let inner = parameters
            .iter()
            .fold(inner, |inner, (x, annotation)| inner.extend(x.name, annotation.type_.clone()));
        let found = self.premise(&inner, body)?;
        let Some(result) = result else { return Ok(arrow(found)) };
        self.compare(found, last_statement(body).span, &result.type_, Origin::Result(result.span))?;
        Ok(arrow(result.type_.clone()))
    }

    fn call(&mut self, gamma: &Gamma, exp: &Exp, e: &Exp, arguments: &[Rc<Exp>]) -> Typed {
        self.judge.by(TypeCall);
        let callee = self.premise(gamma, e)?;
        let result = match &callee {
            Type::Function(function) if function.parameters.len() == arguments.len() => {
                for ((x, annotation), argument) in function.parameters.iter().zip(arguments) {
                    self.require(
                        gamma,
                        argument,
                        &annotation.type_,
                        Origin::Parameter(x.name, annotation.span),
                    )?;
                }
                return Ok(function.result.clone());
            }
            Type::Function(function) => {
                let (expected, found) = (function.parameters.len(), arguments.len());
                self.fail(
                    TypeProblem::ArgumentCount {
                        callee: callee.clone(),
                        callee_span: e.span,
                        expected,
                        found,
                    },
                    exp.span,
                )?;
                function.result.clone()
            }
            Type::Unknown => Type::Unknown,
            Type::Number | Type::Bool | Type::String | Type::Undefined => {
                self.fail(TypeProblem::NotAFunction { found: callee, call: exp.span }, e.span)?
            }
        };
        arguments.iter().try_for_each(|argument| self.premise(gamma, argument).map(drop))?;
        Ok(result)
    }

    /// The premise Γ ⊢ e : `expected`. False if it failed and typing goes on.
    fn require(
        &mut self,
        gamma: &Gamma,
        exp: &Exp,
        expected: &Type,
        origin: Origin,
    ) -> Typed<bool> {
        let found = self.premise(gamma, exp)?;
        self.compare(found, exp.span, expected, origin)
    }

    fn compare(&mut self, found: Type, span: Span, expected: &Type, origin: Origin) -> Typed<bool> {
        if found.agrees_with(expected) {
            return Ok(true);
        }
        self.fail(TypeProblem::Mismatch { expected: expected.clone(), found, origin }, span)
            .map(|_| false)
    }
}

fn operator(symbol: &'static str, left: &Exp, right: &Exp) -> Origin {
    Origin::Operator {
        symbol,
        within: Span::new(left.span.file, left.span.end(), right.span.start()),
    }
}

fn last_statement(mut exp: &Exp) -> &Exp {
    while let ExpKind::Const(_, _, rest) | ExpKind::Binary(BinaryOp::Then, _, rest) = &exp.kind {
        exp = rest;
    }
    exp
}

fn unbound(name: Name, gamma: &Gamma) -> TypeProblem {
    TypeProblem::Unbound {
        name,
        in_scope: gamma.visible().into_iter().map(|(name, _)| name).collect(),
    }
}
