//! What is legal in a change to Impcore, but is usually a mistake.

use super::environments::Environment;
use super::forms::{EVALUATES, Sort};
use super::order::Ordered;
use super::run::Run;
use super::things::Thing;
use super::{Changes, Group};
use crate::engine::{Application, Head, Pattern};
use crate::small::{self, State};
use impcore_ast::{Name, Span, impcore::Exp};
use impcore_eval::Silent;
use impcore_eval::impcore::{Interpreter, Value};

/// Of expressions, for each rule.
const MOST_TRIED: usize = 300;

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
        let dropped = self.groups.iter().flat_map(|group| &group.own).flat_map(dropped);
        dropped.chain(self.groups.iter().flat_map(|group| self.overlaps(group, basis))).collect()
    }

    /// The integers that the file's rules mention.
    pub fn constants(&self) -> Vec<i32> {
        let patterns = self.groups.iter().flat_map(|group| &group.own).flat_map(Ordered::patterns);
        patterns
            .filter_map(|part| {
                if let Head::Integer(integer) = part.head { integer.try_into().ok() } else { None }
            })
            .collect()
    }

    /// Tries each of the file's rules on small instances of its conclusion, and where it applies, the others too.
    fn overlaps(&self, group: &Group, basis: &Interpreter) -> Vec<Concern> {
        let (integers, mut interpreter) = (small::integers(&self.constants()), basis.fork());
        let (exps, names, states) = (small::parts(&integers), small::names(), small::states());
        let mut found: Vec<Concern> = vec![];
        for (index, rule) in group.own.iter().enumerate() {
            let metas: Vec<usize> = rule.inference.conclusion.parts[0].metas().collect();
            let choices =
                |&meta: &usize| match rule.inference.metavariables[meta].sort.map(Sort::numbered) {
                    Some(Sort::Name) => names.iter().copied().map(Thing::Name).collect(),
                    Some(Sort::Exp) => exps.iter().map(Thing::Exp).collect(),
                    _ => integers
                        .iter()
                        .map(|&integer| Thing::Value(Value::Int(integer)))
                        .collect::<Vec<_>>(),
                };
            let choices: Vec<Vec<Thing>> = metas.iter().map(choices).collect();
            let built_in = group.built_in.iter().map(|other| other.inference.printed);
            let in_prose = self.in_force.iter().copied().filter(|other| {
                self.forms.shape_of_rule(other) == Some(rule.shape)
                    && group
                        .own
                        .iter()
                        .chain(&group.built_in)
                        .all(|read| read.inference.printed != *other)
            });
            let mut others: Vec<(&'static str, Span)> = group.own[index + 1..]
                .iter()
                .map(|other| (other.inference.printed.name, other.inference.name))
                .collect();
            others.extend(built_in.chain(in_prose).map(|other| (other.name, rule.inference.name)));
            for (picks, state) in small::combinations(choices.iter().map(Vec::len).collect())
                .take(MOST_TRIED)
                .flat_map(|picks| states.iter().map(move |state| (picks.clone(), state)))
            {
                let slots: Vec<(usize, Thing)> = metas
                    .iter()
                    .zip(&choices)
                    .zip(picks)
                    .map(|((&meta, things), pick)| (meta, things[pick].clone()))
                    .collect();
                let mut by =
                    |name| self.trial(&mut interpreter, (rule, &slots), state, name, &exps[0]);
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
                    found.push(Concern::Overlap { rules: [own, other], example });
                    false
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
            let (mut run, mut application) =
                (Run::new(self, machine, functions, origin), Application::new(&rule.inference));
            slots.iter().for_each(|(meta, thing)| application.slots[*meta] = Some(thing.clone()));
            let subject = application.build(&rule.inference.conclusion.parts[0], &mut run).ok()?;
            let saved = |bindings: &[(Name, i32)]| {
                Environment::Saved(
                    bindings.iter().map(|&(name, value)| (name, Value::Int(value))).collect(),
                )
            };
            run.install(&[saved(&state.globals), saved(&state.formals)]).ok()?;
            let value = run.by_rule(&subject, name)?;
            Some((run.describe(&subject)?, value))
        })
    }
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
