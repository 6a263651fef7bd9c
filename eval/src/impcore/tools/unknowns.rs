//! What the rules do with values and environments that stand for any. Only derivations have those.

use crate::Stop;
use crate::impcore::extensions::floats::as_float;
use crate::impcore::judge::Judge;
use crate::impcore::machine::{Machine, Outcome};
use crate::impcore::primitive_rules::RULES;
use crate::impcore::{Error, Functions, Primitive, Problem, Value, side_conditions};
use crate::verify::domain::Domain;
use impcore_ast::impcore::{Exp, ExpKind};
use impcore_ast::{Dialect, Extension, Name, proof::Relation};
use impcore_proofs::unknowns::{Assumption, Facts, Lack, Term, Unknown, rest};

/// Impcore's values, of which an unknown one is an integer.
#[derive(Clone, Copy)]
pub(crate) struct Values<'a> {
    pub functions: &'a Functions,
    pub facts: &'a Facts,
    pub dialect: Dialect,
}

impl<J: Judge> Machine<'_, J> {
    /// Whether v ≠ 0.
    #[inline(always)]
    pub(crate) fn is_true(&self, v: Value, exp: &Exp) -> Outcome<bool> {
        let (Some(values), Value::Unknown(_)) = (self.values(), v) else { return Ok(v.is_true()) };
        values.test(v, Relation::Unequal, Value::Int(0)).map_err(|lack| self.lacking(lack, exp))
    }

    /// Applies one rule, provided that the facts say where its variables are bound.
    pub(crate) fn eval_by_facts(&mut self, exp: &Exp) -> Outcome {
        // Finding a form's variables is slow, and these have none of their own.
        let has_none = matches!(
            exp.kind,
            ExpKind::Literal(_) | ExpKind::If(..) | ExpKind::While(..) | ExpKind::Begin(_)
        ) || matches!(exp.kind, ExpKind::Apply(..))
            && !self.dialect.has(Extension::ByReference);
        if let (Some(facts), ExpKind::Var(x)) = (self.judge.facts(), &exp.kind) {
            self.locate(*x, facts).map_err(|lack| self.lacking(lack, exp))?;
        } else if let Some(facts) = self.judge.facts().filter(|_| !has_none) {
            // An argument that is passed by reference is looked up with no premise of its own.
            let is_passed = |child: &&Exp| {
                self.dialect.has(Extension::ByReference)
                    && matches!((&exp.kind, &child.kind), (ExpKind::Apply(..), ExpKind::Var(_)))
            };
            let mentions = [exp]
                .into_iter()
                .chain(exp.children().filter(is_passed))
                .flat_map(|exp| exp.own_mentions(&[]));
            for x in mentions.filter(|mention| mention.is_free_variable()) {
                self.locate(x.name.name, facts).map_err(|lack| self.lacking(lack, exp))?;
            }
        }
        self.eval(exp)
    }

    #[cold]
    pub(crate) fn primitive_on_unknowns(
        &mut self,
        exp: &Exp,
        f: Primitive,
        operands: &[Value],
    ) -> Outcome {
        let beyond = || Lack::beyond(format!("what `{}` gives on an unknown", f.name()));
        let (Some(values), &[v1, v2]) = (self.values(), operands) else {
            return Err(self.lacking(beyond(), exp));
        };
        let relations = [
            ("=", "Eq", Relation::Equal),
            ("<", "Lt", Relation::Less),
            (">", "Gt", Relation::Greater),
        ];
        let (rule, v) = match relations.into_iter().find(|(name, ..)| *name == f.name()) {
            Some((_, stem, relation)) => {
                let holds =
                    values.test(v1, relation, v2).map_err(|lack| self.lacking(lack, exp))?;
                let found = if holds { relation } else { relation.opposite() };
                self.given(|| side_conditions::relation(v1, found.symbol(), v2));
                (format!("Apply{stem}{holds}"), Value::from(holds))
            }
            None => {
                let v = values
                    .facts
                    .spend()
                    .and_then(|()| values.operate(f.name(), operands))
                    .map_err(|lack| self.lacking(lack, exp))?;
                (
                    format!("Apply{f:?}"),
                    v.ok_or_else(|| self.stuck(Problem::DivisionByZero { dividend: v1 }, exp))?,
                )
            }
        };
        RULES.iter().filter(|known| known.is_called(&rule)).for_each(|rule| self.by(rule));
        Ok(v)
    }

    /// Why `printu` cannot print a value.
    #[cold]
    pub(crate) fn unprintable(&self, v: Value, exp: &Exp) -> Box<Error> {
        match v {
            Value::Unknown(_) => {
                self.lacking(Lack::beyond(format!("whether {v} is a code point")), exp)
            }
            Value::Int(_)
            | Value::Float(_)
            | Value::Reference(_)
            | Value::Closure(_)
            | Value::Nil => self.stuck(Problem::NotACodePoint(v), exp),
        }
    }

    /// The machine binds each name that is known to be bound, so any other must be known not to be.
    fn locate(&self, name: Name, facts: &Facts) -> Result<(), Lack> {
        let [values, bases] =
            [name, rest()].map(|name| [self.formals.get(name), self.globals.get(name)]);
        for (_, base) in values.into_iter().zip(bases).take_while(|(value, _)| value.is_none()) {
            base.map(|base| {
                facts.decide(&Assumption::Member {
                    environment: base.to_string().into(),
                    name,
                    holds: true,
                })
            })
            .transpose()?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn values(&self) -> Option<Values<'_>> {
        Some(Values {
            functions: self.functions,
            facts: self.judge.facts()?,
            dialect: self.dialect,
        })
    }

    pub(crate) fn lacking(&self, lack: Lack, exp: &Exp) -> Box<Error> {
        self.judge.facts().into_iter().for_each(|facts| facts.note(lack.clone()));
        self.stopped(Stop::Interrupted, exp)
    }
}

impl Values<'_> {
    /// For a question that has a rule for each answer.
    pub(crate) fn test(&self, left: Value, relation: Relation, right: Value) -> Result<bool, Lack> {
        self.facts.spend()?;
        self.facts
            .decide(&self.compare(&left, relation, &right)?)
            .map_err(|lack| Lack { is_test: true, ..lack })
    }

    fn term(&self, value: Value) -> Option<Term> {
        match value {
            Value::Int(n) => Some(Term::constant(n.into())),
            Value::Unknown(unknown) => Some(self.facts.simplified(unknown.term())),
            Value::Float(_) | Value::Reference(_) | Value::Closure(_) | Value::Nil => None,
        }
    }

    fn value(term: Term) -> Value {
        term.as_constant()
            .and_then(|n| n.try_into().ok())
            .map_or_else(|| Value::Unknown(Unknown::new(term)), Value::Int)
    }
}

impl Domain for Values<'_> {
    type Thing = Value;

    fn facts(&self) -> &Facts {
        self.facts
    }

    fn unknown(&self, name: &str) -> Value {
        Values::value(self.facts.simplified(Term::name(name)))
    }

    fn operate(&self, operator: &str, operands: &[Value]) -> Result<Option<Value>, Lack> {
        let [v1, v2] = match (operator, operands) {
            ("-", &[v]) => [Value::Int(0), v],
            ("+" | "-" | "*" | "/", &[v1, v2]) => [v1, v2],
            _ => return Ok(None),
        };
        let (Some(left), Some(right)) = (self.term(v1), self.term(v2)) else {
            let (Some(x1), Some(x2)) = (as_float(v1), as_float(v2)) else {
                return Err(Lack::beyond(format!("{v1} {operator} {v2}")));
            };
            let x = [("+", x1 + x2), ("-", x1 - x2), ("*", x1 * x2), ("/", x1 / x2)]
                .into_iter()
                .find(|result| result.0 == operator);
            return Ok(x.map(|result| result.1).filter(|x| x.is_finite()).map(Value::Float));
        };
        let may_be_inexact =
            self.dialect.has(Extension::Wrap) || self.dialect.has(Extension::Floats);
        if may_be_inexact && left.as_constant().and(right.as_constant()).is_none() {
            return Err(Lack::beyond(format!(
                "{v1} {operator} {v2}, which may wrap or be rounded"
            )));
        } else if operator == "/"
            && !self.facts.decide(&Assumption::compare(
                &right,
                Relation::Unequal,
                &Term::default(),
            )?)?
        {
            return Ok(None);
        }
        let result = match operator {
            "+" => left.plus(&right),
            "-" => left.minus(&right),
            "*" => left.times(&right),
            _ => left.divided_by(&right),
        };
        let fits = |term: &Term| term.is_writable() || term.as_constant() == Some(i32::MIN.into());
        Ok(Some(Values::value(result.filter(fits).ok_or_else(Lack::too_large)?)))
    }

    fn compare(&self, left: &Value, relation: Relation, right: &Value) -> Result<Assumption, Lack> {
        let is_unknown = [left, right].iter().any(|side| matches!(side, Value::Unknown(_)));
        match (self.term(*left).zip(self.term(*right)), as_float(*left).zip(as_float(*right))) {
            // The solver takes there to be no number between 0 and 1.
            _ if is_unknown
                && self.dialect.has(Extension::Floats)
                && !matches!(relation, Relation::Equal | Relation::Unequal) =>
            {
                Err(Lack::beyond(format!(
                    "{left} {} {right}, where either may be a float",
                    relation.symbol()
                )))
            }
            (Some((left, right)), _) => Assumption::compare(&left, relation, &right),
            (None, Some((x1, x2))) => Ok(Assumption::Plain(relation.holds_of(&x1, &x2))),
            _ if is_unknown => Err(Lack::beyond(format!("{left} {} {right}", relation.symbol()))),
            _ => Ok(Assumption::Plain(
                relation
                    == if self.same(left, right) { Relation::Equal } else { Relation::Unequal },
            )),
        }
    }

    fn same(&self, left: &Value, right: &Value) -> bool {
        let closures = &self.functions.closures;
        match (*left, *right) {
            _ if left.is_identical_to(*right) => true,
            (Value::Closure(one), Value::Closure(other)) => {
                closures[one as usize] == closures[other as usize]
            }
            (Value::Unknown(_), Value::Int(_) | Value::Unknown(_))
            | (Value::Int(_), Value::Unknown(_)) => {
                let decided = self
                    .compare(left, Relation::Equal, right)
                    .and_then(|question| self.facts.decide(&question));
                decided.map_err(|lack| self.facts.note(lack)).unwrap_or(false)
            }
            _ => false,
        }
    }

    fn show(&self, value: &Value) -> String {
        self.functions.write(*value)
    }
}
