//! What Impcore's metavariables stand for, as a domain of the engine.

use super::environments::Environment;
use super::forms::{
    APPLY, BEGIN, FIRST_ADDED, FOR, Forms, IF, LITERAL, NAMES, PRIMITIVE, SET, USER, VAR, WHILE,
};
use super::run::{Outcome, Run};
use crate::engine::{Domain, Head, Miss, Operator};
use impcore_ast::impcore::{AddedPart, Exp, ExpKind, Float};
use impcore_ast::{Extension, Ident, Name, Span, proof::Relation};
use impcore_eval::Stop;
use impcore_eval::impcore::{Error, Function, Primitive, Problem, Value};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// The forms that rules may put together in one expression, not counting the program's own parts.
const LARGEST_BUILT: usize = 1_000;

pub(super) type Met<T = ()> = Result<T, Miss<Box<Error>>>;

#[derive(Clone)]
pub(super) enum Thing<'e> {
    Value(Value),
    Name(Name),
    /// Part of the program.
    Exp(&'e Exp),
    /// An expression that a rule has put together. It is made into a tree only if the machine needs one.
    Built(Rc<Built<'e>>),
    Environment(Environment),
    Functions,
    Function(&'e Function),
}

pub(super) struct Built<'e> {
    pub shape: usize,
    pub parts: Vec<Thing<'e>>,
    size: usize,
}

impl<'e> Domain for Run<'_, 'e> {
    type Thing = Thing<'e>;
    type Halt = Box<Error>;

    #[inline]
    fn make(&mut self, head: Head, parts: &[Thing<'e>]) -> Met<Thing<'e>> {
        let found = match (head, parts) {
            (Head::Integer(integer), _) => Some(Thing::Value(Value::Int(integer as i32))),
            (Head::Name(name), _) => Some(Thing::Name(name)),
            (Head::Defined(..), _) => Some(Thing::Functions),
            (Head::Empty, _) => Some(Thing::Environment(Environment::Saved(Rc::default()))),
            (
                Head::Update,
                &[Thing::Environment(ref map), Thing::Name(name), Thing::Value(value)],
            ) => {
                Some(Thing::Environment(Environment::Updated(Rc::new((map.clone(), name, value)))))
            }
            (Head::Lookup, [Thing::Environment(map), Thing::Name(name)]) => {
                self.look_up(map, *name)?.map(Thing::Value)
            }
            (Head::Lookup, [Thing::Functions, Thing::Name(name)]) => {
                self.functions.get(*name).map(Thing::Function)
            }
            (Head::Operator(operator), &[Thing::Value(left), Thing::Value(right)]) => {
                Some(Thing::Value(self.operate(operator, left, right)?))
            }
            // A function is only ever taken apart.
            (Head::Shape(PRIMITIVE | USER), _) => return Err(Miss::NotYet),
            (Head::List(_), _) => Some(self.built(NAMES, parts.into())?),
            (Head::Shape(shape), _) => Some(self.built(shape, parts.into())?),
            _ => None,
        };
        found.ok_or(Miss::False)
    }

    #[inline]
    fn test(&mut self, head: Head, left: &Thing<'e>, right: &Thing<'e>) -> Met {
        let holds = match (head, left, right) {
            (Head::Compare(relation), Thing::Value(left), Thing::Value(right)) => {
                self.compare(*left, relation, *right)?
            }
            (Head::Compare(relation), ..) => {
                self.is_same(left, right)? == (relation == Relation::Equal)
            }
            (Head::Member(holds), Thing::Name(name), Thing::Environment(map)) => {
                self.look_up(map, *name)?.is_some() == holds
            }
            (Head::Member(holds), Thing::Name(name), Thing::Functions) => {
                self.functions.get(*name).is_some() == holds
            }
            (Head::Distinct, Thing::Built(list), _) => {
                let names = list
                    .parts
                    .iter()
                    .filter_map(|it| if let Thing::Name(name) = it { Some(name) } else { None });
                names.collect::<FxHashSet<_>>().len() == list.parts.len()
            }
            _ => false,
        };
        holds.then_some(()).ok_or(Miss::False)
    }

    #[inline]
    fn open(&mut self, thing: &Thing<'e>, head: Head, count: usize) -> Met {
        let Head::Shape(shape) = head else { return Err(Miss::False) };
        if let Thing::Function(Function::User(function)) = thing {
            self.function = Some(function);
        }
        (self.shape_of(thing) == Some((shape, count))).then_some(()).ok_or(Miss::False)
    }

    #[inline]
    fn part(&self, thing: &Thing<'e>, index: usize) -> Thing<'e> {
        match thing {
            Thing::Exp(exp) => self.part_of(exp, index),
            Thing::Built(built) => built.parts[index].clone(),
            Thing::Function(Function::Primitive(primitive)) => {
                Thing::Name(Name::new(primitive.name()))
            }
            Thing::Function(Function::User(function)) => function
                .formals
                .get(index)
                .map_or(Thing::Exp(&function.body), |formal| Thing::Name(formal.name)),
            Thing::Value(_) | Thing::Name(_) | Thing::Environment(_) | Thing::Functions => {
                thing.clone()
            }
        }
    }

    /// Each metavariable has been used at only one sort.
    fn admit(&mut self, _: &Thing<'e>, _: usize) -> Met {
        Ok(())
    }
}

impl From<Box<Error>> for Miss<Box<Error>> {
    fn from(error: Box<Error>) -> Self {
        Miss::Halt(error)
    }
}

impl<'e> Run<'_, 'e> {
    pub(super) fn built(&self, shape: usize, parts: Vec<Thing<'e>>) -> Outcome<Thing<'e>> {
        let size = 1 + parts
            .iter()
            .map(|part| if let Thing::Built(inner) = part { inner.size } else { 0 })
            .sum::<usize>();
        let is_literal = |value| {
            matches!(value, Value::Int(_)) || shape == LITERAL && matches!(value, Value::Float(_))
        };
        if let Some(Thing::Value(value)) =
            parts.iter().find(|part| matches!(part, Thing::Value(value) if !is_literal(*value)))
        {
            return Err(match matches!(value, Value::Unknown(_)) {
                true => self.machine.undecided(format!("which literal {value} is"), self.origin),
                false => self.machine.stuck(Problem::NotANumber(*value), self.origin),
            });
        } else if size > LARGEST_BUILT {
            return Err(self.machine.stuck(Problem::Stopped(Stop::Construction), self.origin));
        }
        Ok(Thing::Built(Rc::new(Built { shape, parts, size })))
    }

    #[inline]
    pub(super) fn shape_of(&self, thing: &Thing) -> Option<(usize, usize)> {
        match thing {
            Thing::Exp(exp) => self.changes.forms.shape_of(exp),
            Thing::Built(built) => Some((built.shape, built.parts.len())),
            Thing::Function(Function::Primitive(_)) => Some((PRIMITIVE, 1)),
            Thing::Function(Function::User(function)) => {
                function.locals.is_empty().then_some((USER, function.formals.len() + 1))
            }
            Thing::Value(_) | Thing::Name(_) | Thing::Environment(_) | Thing::Functions => None,
        }
    }

    pub(super) fn tree(&self, thing: &Thing) -> Exp {
        thing.tree(&self.changes.forms, self.origin.span)
    }

    #[inline]
    pub(super) fn is_same(&mut self, one: &Thing, other: &Thing) -> Outcome<bool> {
        Ok(match (one, other) {
            (Thing::Exp(one), Thing::Exp(other)) => std::ptr::eq(*one, *other) || one == other,
            (Thing::Exp(_) | Thing::Built(_), Thing::Exp(_) | Thing::Built(_)) => {
                self.tree(one) == self.tree(other)
            }
            (Thing::Environment(one), Thing::Environment(other)) => self.are_equal(one, other)?,
            (Thing::Name(one), Thing::Name(other)) => one == other,
            (Thing::Value(one), Thing::Value(other)) => one == other,
            _ => false,
        })
    }

    #[inline]
    pub(super) fn compare(
        &mut self,
        left: Value,
        relation: Relation,
        right: Value,
    ) -> Outcome<bool> {
        match (left, right) {
            (Value::Int(left), Value::Int(right)) => Ok(relation.holds_of(&left, &right)),
            _ => self.machine.compare(left, relation, right, self.origin),
        }
    }

    fn operate(&mut self, operator: Operator, left: Value, right: Value) -> Outcome {
        let primitive = match operator {
            Operator::Add => Primitive::Add,
            Operator::Subtract => Primitive::Sub,
            Operator::Multiply => Primitive::Mul,
            Operator::Divide | Operator::Remainder => Primitive::Div,
        };
        let (Value::Int(v1), Value::Int(v2)) = (left, right) else {
            return self.machine.operate(primitive, [left, right], self.origin);
        };
        let fits = |&result: &i64| {
            i32::try_from(result).is_ok() || self.changes.dialect.has(Extension::Wrap)
        };
        let result = operator
            .apply(v1.into(), v2.into())
            .filter(fits)
            .map(|result| Value::Int(result as i32));
        result.ok_or_else(|| self.machine.stuck(primitive.problem(vec![left, right]), self.origin))
    }

    #[inline]
    #[expect(clippy::wildcard_enum_match_arm, reason = "no other form has a shape")]
    fn part_of(&self, exp: &'e Exp, index: usize) -> Thing<'e> {
        match &exp.kind {
            ExpKind::Literal(integer) => Thing::Value(Value::Int(*integer)),
            ExpKind::Float(float) => Thing::Value(Value::Float(float.0)),
            ExpKind::Var(name) => Thing::Name(*name),
            ExpKind::Set(x, e) => {
                if index == 0 {
                    Thing::Name(x.name)
                } else {
                    Thing::Exp(e)
                }
            }
            ExpKind::If(e1, e2, e3) => Thing::Exp([e1, e2, e3][index]),
            ExpKind::While(e1, e2) => Thing::Exp([e1, e2][index]),
            ExpKind::For(e1, e2, e3, e4) => Thing::Exp([e1, e2, e3, e4][index]),
            ExpKind::Begin(body) => Thing::Exp(&body[index]),
            ExpKind::Apply(f, parts) => match self
                .changes
                .forms
                .shape_of(exp)
                .and_then(|(shape, _)| shape.checked_sub(FIRST_ADDED))
            {
                Some(added)
                    if self.changes.forms.added[added].part(index, parts.len())
                        == AddedPart::Exp =>
                {
                    Thing::Exp(&parts[index])
                }
                Some(_) => self.part_of(&parts[index], 0),
                None => index
                    .checked_sub(1)
                    .map_or(Thing::Name(f.name), |index| Thing::Exp(&parts[index])),
            },
            _ => Thing::Exp(exp),
        }
    }
}

impl Thing<'_> {
    pub(super) fn value(&self) -> Option<Value> {
        if let Thing::Value(value) = self { Some(*value) } else { None }
    }

    /// What a rule has put together gets the span of the form that it came from.
    pub(super) fn tree(&self, forms: &Forms, span: Span) -> Exp {
        let kind = match self {
            Thing::Exp(exp) => return (*exp).clone(),
            Thing::Name(name) => ExpKind::Var(*name),
            Thing::Value(Value::Int(integer)) => ExpKind::Literal(*integer),
            Thing::Value(Value::Float(float)) => ExpKind::Float(Float(*float)),
            Thing::Built(built) => {
                let part = |index: usize| {
                    Box::new(impcore_ast::stack::deeper(|| built.parts[index].tree(forms, span)))
                };
                let from =
                    |first: usize| (first..built.parts.len()).map(|index| *part(index)).collect();
                let word = |name| Ident { name, span };
                match (built.shape, built.parts.first()) {
                    (SET, Some(&Thing::Name(x))) => ExpKind::Set(word(x), part(1)),
                    (IF, _) => ExpKind::If(part(0), part(1), part(2)),
                    (WHILE, _) => ExpKind::While(part(0), part(1)),
                    (BEGIN, _) => ExpKind::Begin(from(0)),
                    (APPLY, Some(&Thing::Name(f))) => ExpKind::Apply(word(f), from(1)),
                    (FOR, _) => ExpKind::For(part(0), part(1), part(2), part(3)),
                    (LITERAL | VAR, _) => return *part(0),
                    (shape, _) => ExpKind::Apply(word(Name::new(forms.keyword(shape))), from(0)),
                }
            }
            Thing::Value(_) | Thing::Environment(_) | Thing::Functions | Thing::Function(_) => {
                ExpKind::Nil
            }
        };
        Exp { kind, span }
    }
}
