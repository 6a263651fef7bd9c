//! What is assumed, and what follows from it.

use super::{Term, solver::Constraints};
use impcore_ast::{Name, proof::Relation};
use std::cell::{Cell, RefCell};
use std::{fmt, rc::Rc};

/// The operations on unknowns that one evaluation may make. Each costs far more than one on numbers.
const MOST_OPERATIONS: usize = 5_000;

/// The assumptions in force. They change through a shared reference, since the reader and the rules both hold one.
#[derive(Default)]
pub struct Facts {
    pub(super) assumed: RefCell<Assumed>,
    /// Why the rules stopped, if it was for want of a fact.
    lack: RefCell<Option<Lack>>,
    operations: Cell<usize>,
    edition: Cell<usize>,
}

#[derive(Clone, Default)]
pub struct Assumed {
    pub(super) members: Vec<(Rc<str>, Name, bool)>,
    pub(super) constraints: Constraints,
}

#[derive(Clone, Debug)]
pub enum Assumption {
    Member {
        environment: Rc<str>,
        name: Name,
        holds: bool,
    },
    /// `sides` are as they are shown.
    Compare {
        difference: Term,
        relation: Relation,
        sides: [Rc<str>; 2],
    },
    Plain(bool),
}

/// A question that the facts do not answer.
#[derive(Clone, Debug)]
pub struct Lack {
    /// What was asked, such as `ρ(x) ≠ 0`.
    pub about: String,
    /// True if it is known that either answer fits the facts. If not, the question was too hard.
    pub is_open: bool,
    /// Facts that would let the step through, if any are known to.
    pub wanted: Vec<String>,
    pub question: Option<Box<Assumption>>,
    /// Whether a rule applies whichever the answer is.
    pub is_test: bool,
}

impl Facts {
    /// False if that is known to contradict the others, in which case it is left out.
    pub fn assume(&self, assumption: &Assumption) -> Result<bool, Lack> {
        match assumption {
            Assumption::Plain(holds) => Ok(*holds),
            Assumption::Member { environment, name, holds } => {
                let known = self.membership(environment, *name);
                self.assumed
                    .borrow_mut()
                    .members
                    .extend(known.is_none().then(|| (environment.clone(), *name, *holds)));
                Ok(known != Some(!holds))
            }
            Assumption::Compare { difference, relation, .. } => {
                let constraints = &mut self.assumed.borrow_mut().constraints;
                let more = constraints
                    .and(difference, *relation)
                    .ok_or_else(|| Lack::beyond(assumption))?;
                let is_possible = !more.is_impossible();
                if is_possible {
                    *constraints = more;
                }
                Ok(is_possible)
            }
        }
    }

    pub fn decide(&self, question: &Assumption) -> Result<bool, Lack> {
        let lack = |is_open| Lack {
            is_open,
            question: Some(question.clone().into()),
            ..Lack::beyond(question)
        };
        match question {
            Assumption::Plain(holds) => Ok(*holds),
            Assumption::Member { environment, name, holds } => self
                .membership(environment, *name)
                .map(|known| known == *holds)
                .ok_or_else(|| lack(true)),
            Assumption::Compare { difference, relation, .. } => {
                let constraints = &self.assumed.borrow().constraints;

                if let Some(n) =
                    constraints.simplified(difference).and_then(|term| term.as_constant())
                {
                    return Ok(relation.holds_of(&n, &0));
                }
                let [yes, no] = [*relation, relation.opposite()]
                    .map(|relation| constraints.and(difference, relation));
                match [&no, &yes]
                    .iter()
                    .position(|side| side.as_ref().is_some_and(Constraints::is_impossible))
                {
                    Some(impossible) => Ok(impossible == 0),
                    None => Err(lack(
                        [yes, no]
                            .iter()
                            .all(|side| side.as_ref().is_some_and(Constraints::has_example)),
                    )),
                }
            }
        }
    }

    /// The names that an unknown environment is known to bind.
    pub fn members(&self, environment: &str) -> Vec<Name> {
        let members = &self.assumed.borrow().members;
        members
            .iter()
            .filter(|(other, _, holds)| *holds && **other == *environment)
            .map(|member| member.1)
            .collect()
    }

    /// The unknown environments that something is assumed of.
    pub fn environments(&self) -> Vec<Rc<str>> {
        self.assumed.borrow().members.iter().map(|member| member.0.clone()).collect()
    }

    /// With what the equations determine put in.
    pub fn simplified(&self, term: Term) -> Term {
        let constraints = &self.assumed.borrow().constraints;
        if constraints.changes(&term) {
            constraints.simplified(&term).unwrap_or(term)
        } else {
            term
        }
    }

    pub fn save(&self) -> Assumed {
        self.assumed.borrow().clone()
    }

    pub fn restore(&self, assumed: Assumed) {
        self.assumed.replace(assumed);
        self.edition.update(|edition| edition + 1);
    }

    /// It changes whenever a fact may have been withdrawn.
    pub fn edition(&self) -> usize {
        self.edition.get()
    }

    /// Does `work` with more assumed. `None` if that cannot be.
    pub fn supposing<T>(&self, more: &[Assumption], work: impl FnOnce() -> T) -> Option<T> {
        let before = self.save();
        let done = more.iter().all(|assumption| self.assume(assumption).unwrap_or(true)).then(work);
        self.restore(before);
        done
    }

    /// Counts one operation of an evaluation.
    pub fn spend(&self) -> Result<(), Lack> {
        self.operations.update(|count| count + 1);
        let is_within = self.operations.get() <= MOST_OPERATIONS;
        is_within.then_some(()).ok_or_else(|| {
            Lack::beyond(format!(
                "the outcome of more than {MOST_OPERATIONS} operations on unknowns"
            ))
        })
    }

    pub fn note(&self, lack: Lack) {
        self.lack.replace(Some(lack));
    }

    /// Ends an evaluation.
    pub fn take_lack(&self) -> Option<Lack> {
        self.operations.set(0);
        self.lack.take()
    }

    /// Whether the environment binds the name, if that is known.
    pub fn membership(&self, environment: &str, name: Name) -> Option<bool> {
        let members = &self.assumed.borrow().members;
        members
            .iter()
            .find(|member| member.1 == name && *member.0 == *environment)
            .map(|member| member.2)
    }
}

impl Assumption {
    pub fn compare(left: &Term, relation: Relation, right: &Term) -> Result<Assumption, Lack> {
        let difference = left.minus(right).ok_or_else(Lack::too_large)?;
        Ok(Assumption::Compare {
            difference,
            relation,
            sides: [left, right].map(|side| side.to_string().into()),
        })
    }

    /// What is so if this is false, unless that is too plain to say.
    pub fn opposite_in_words(&self) -> Option<String> {
        (!matches!(self, Assumption::Plain(_))).then(|| self.negated().to_string())
    }

    pub fn negated(&self) -> Assumption {
        match self.clone() {
            Assumption::Member { environment, name, holds } => {
                Assumption::Member { environment, name, holds: !holds }
            }
            Assumption::Compare { difference, relation, sides } => {
                Assumption::Compare { difference, relation: relation.opposite(), sides }
            }
            Assumption::Plain(holds) => Assumption::Plain(!holds),
        }
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Assumption::Member { environment, name, holds } => {
                write!(out, "{name} {} dom {environment}", if *holds { "∈" } else { "∉" })
            }
            Assumption::Compare { relation, sides: [left, right], .. } => {
                write!(out, "{left} {} {right}", relation.symbol())
            }
            Assumption::Plain(holds) => holds.fmt(out),
        }
    }
}

impl Lack {
    /// For something that no assumption would help with.
    pub fn beyond(about: impl ToString) -> Lack {
        Lack {
            about: about.to_string(),
            is_open: false,
            wanted: vec![],
            question: None,
            is_test: false,
        }
    }

    pub fn too_large() -> Lack {
        Lack::beyond("a term with more than 200 names, or with a number beyond 32 bits")
    }

    /// The question is a fact that is needed as it stands.
    pub fn needed(self) -> Lack {
        Lack { wanted: vec![self.about.clone()], ..self }
    }

    /// The question, and its opposite.
    pub fn answers(&self) -> impl Iterator<Item = Assumption> {
        self.question.iter().flat_map(|question| [(**question).clone(), question.negated()])
    }

    /// The two facts that would each settle it.
    pub fn alternatives(&self) -> Vec<String> {
        self.answers().map(|answer| answer.to_string()).collect()
    }
}
