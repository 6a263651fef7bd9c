//! What is legal in a change to Impcore, but is usually a mistake.

use super::environments::Environment;
use super::forms::{EVALUATES, Sort};
use super::order::Ordered;
use super::run::Run;
use super::things::Thing;
use super::{Changes, Group};
use crate::engine::{Application, Head, Pattern};
use crate::small::{Numbers, Picks, Smallest, State, Variable};
use impcore_ast::impcore::{Exp, ExpKind};
use impcore_ast::{Ident, Name, Span};
use impcore_eval::Silent;
use impcore_eval::impcore::{Interpreter, Value};

/// Of instances, for each rule.
const MOST_TRIED: usize = 2_000;
/// A variable, and a function of each kind.
const NAMES: [&str; 13] =
    ["x", "+", "-", "*", "/", "<", ">", "=", "print", "println", "printu", "not", "and"];

pub enum Concern {
    /// What a premise leaves in this environment reaches nothing.
    Dropped {
        name: String,
        span: Span,
    },
    Overlap {
        rules: [(&'static str, Span); 2],
        example: Example,
    },
}

/// An expression and a state to which two rules apply.
pub struct Example {
    pub subject: String,
    pub state: State,
    pub values: [Value; 2],
}

impl Changes {
    /// `basis` must have these changes, and limits that end a loop soon.
    pub fn concerns(&self, basis: &Interpreter) -> Vec<Concern> {
        let dropped = self.groups.iter().flat_map(Group::examples).flat_map(dropped);
        dropped.chain(self.groups.iter().flat_map(|group| self.overlaps(group, basis))).collect()
    }

    /// Tries each of the file's rules on small instances of its conclusion, and where it applies, the others too.
    fn overlaps(&self, group: &Group, basis: &Interpreter) -> Vec<Concern> {
        let (numbers, mut interpreter) = (Numbers::any(&self.constants(), false), basis.fork());
        let (exps, variables) =
            (parts(&self.constants()), [Variable::new(Name::new(NAMES[0]), &numbers)]);
        let mut found: Vec<Concern> = vec![];
        for (index, rule) in group.examples().enumerate() {
            let metas: Vec<usize> = rule.inference.conclusion.parts[0].metas().collect();
            let instance = |picks: &mut Picks| {
                let thing = |&meta: &usize| match rule.inference.metavariables[meta]
                    .sort
                    .map(Sort::numbered)
                {
                    Some(Sort::Name) => {
                        (meta, Thing::Name(Name::new(NAMES[picks.below(NAMES.len())])))
                    }
                    Some(Sort::Exp) => (meta, Thing::Exp(&exps[picks.below(exps.len())])),
                    _ => (meta, Thing::Value(numbers.pick(picks))),
                };
                (metas.iter().map(thing).collect::<Vec<_>>(), State::pick(&variables, picks))
            };
            let built_in = group.built_in.iter().map(|other| other.inference.printed);
            let in_prose = self.in_force.iter().copied().filter(|other| {
                self.forms.shape_of_rule(other) == Some(rule.shape)
                    && group
                        .examples()
                        .chain(&group.built_in)
                        .all(|read| read.inference.printed != *other)
            });
            let mut others: Vec<(&'static str, Span)> = group
                .examples()
                .skip(index + 1)
                .map(|other| (other.inference.printed.name, other.inference.name))
                .collect();
            others.extend(built_in.chain(in_prose).map(|other| (other.name, rule.inference.name)));
            let mut smallest = Smallest::new();
            for ((slots, state), _) in
                std::iter::from_fn(|| smallest.next(instance)).take(MOST_TRIED)
            {
                let mut by =
                    |name| self.trial(&mut interpreter, (rule, &slots), &state, name, &exps[0]);
                let own = (rule.inference.printed.name, rule.inference.name);
                let Some((subject, value)) = (!others.is_empty()).then(|| by(own.0)).flatten()
                else {
                    continue;
                };
                others.retain(|&other| {
                    let Some((_, second)) = by(other.0) else { return true };
                    let example = Example {
                        subject: subject.clone(),
                        state: state.clone(),
                        values: [value, second],
                    };
                    // One in which the two give different values says more, so the search goes on for that.
                    let known = found.iter().position(|concern| matches!(concern, Concern::Overlap { rules, .. } if *rules == [own, other]));
                    let concern = Concern::Overlap { rules: [own, other], example };
                    match known {
                        Some(index) if value != second => found[index] = concern,
                        Some(_) => {}
                        None => found.push(concern),
                    }
                    value == second
                });
            }
        }
        found
    }

    /// An instance of a rule's subject, and its value by the rule of this name, if that applies.
    fn trial(
        &self,
        interpreter: &mut Interpreter,
        (rule, slots): (&Ordered, &[(usize, Thing)]),
        state: &State,
        name: &str,
        origin: &Exp,
    ) -> Option<(String, Value)> {
        interpreter.with_controls(&mut Silent, |functions, machine| {
            let (mut run, mut application) = (
                Run::new(self, machine, functions, origin),
                Application::new(&rule.inference.metavariables),
            );
            slots.iter().for_each(|(meta, thing)| application.slots[*meta] = Some(thing.clone()));
            let subject = application.build(&rule.inference.conclusion.parts[0], &mut run).ok()?;
            run.install(&state.sides().map(|(_, bindings)| Environment::Saved(bindings.into())))
                .ok()?;
            let value = run.by_rule(&subject, name)?;
            Some((run.describe(&subject)?, value))
        })
    }
}

/// Expressions to stand inside a form: values, a variable, and an assignment that can end a loop.
fn parts(constants: &[i32]) -> Vec<Exp> {
    let (x, span) = (Name::new(NAMES[0]), Span::default());
    let zero = Box::new(Exp { kind: ExpKind::Literal(0), span });
    let near = constants.iter().flat_map(|&n| [n, n.saturating_add(1), n.saturating_sub(1)]);
    let least = [
        ExpKind::Literal(0),
        ExpKind::Literal(1),
        ExpKind::Var(x),
        ExpKind::Set(Ident { name: x, span }, zero),
    ];
    least
        .into_iter()
        .chain([2, -1].into_iter().chain(near).map(ExpKind::Literal))
        .map(|kind| Exp { kind, span })
        .collect()
}

/// A premise that starts from a fresh ρ, as a call does, is meant to lose it.
fn dropped(rule: &Ordered) -> Vec<Concern> {
    let rule = &rule.inference;
    let premises = || rule.premises.iter().map(|premise| &premise.pattern);
    let judgments = || premises().filter(|premise| premise.head == Head::Shape(EVALUATES));
    let source = |pattern: &Pattern| -> Head {
        let is_definition =
            |premise: &&Pattern| premise.is_condition() && premise.parts[0].head == pattern.head;
        let defined = premises().find(is_definition).map_or(pattern, |equation| &equation.parts[1]);
        defined
            .descendants()
            .find(|part| part.head != Head::Update)
            .map_or(defined.head, |base| base.head)
    };
    let uses =
        judgments().flat_map(|judgment| &judgment.parts[1..3]).chain(&rule.conclusion.parts[4..]);
    let used: Vec<Head> = uses.flat_map(|part| [part.head, source(part)]).collect();
    let mut found = vec![];
    for (before, after) in
        judgments().flat_map(|judgment| judgment.parts[1..3].iter().zip(&judgment.parts[4..]))
    {
        if let Some(meta) = after.as_meta().filter(|&meta| {
            rule.metavariables[meta].sort.is_some()
                && !used.contains(&after.head)
                && source(before) != Head::Empty
        }) {
            found.push(Concern::Dropped {
                name: rule.metavariables[meta].name.clone(),
                span: after.span,
            });
        }
    }
    found
}
