//! Changes to Impcore.
//!
//! Each rule is put into patterns by `translate`, and its premises into an `order`. A form that the file touches is
//! `run` by the engine: the file's rules, and the built-in ones of that form from their printed text.
//! Every other form, and any built-in rule that has `⋯` or English in it, is left to the hand-written code.

mod doubts;
mod environments;
mod explain;
mod forms;
mod order;
mod race;
mod run;
mod things;
mod translate;

pub use doubts::{Concern, Example};
pub use run::ROUND_STEPS;

use crate::engine::Head;
use crate::{Fault, Mistake};
use forms::{APPLY, EXP, Forms, IF, SET, USER, VAL, VAR};
use impcore_ast::impcore::{AddedForm, Def, Exp};
use impcore_ast::rule_file::{ImpcoreRule, RuleFile};
use impcore_ast::{Dialect, Name, Span};
use impcore_derivation::Rule;
use impcore_eval::impcore::amendments::{Amendments, Controls, unknown_base};
use impcore_eval::impcore::{Error, Functions, Interpreter, Value};
use order::Ordered;
use run::Run;
use std::cell::Cell;

type Outcome<T = Value> = Result<T, Box<Error>>;

/// Arithmetic in a rule is the language's own, so these cannot be taken out of it.
const PART_OF_ARITHMETIC: &[&str] = &["ApplyFloat", "ApplyWrap"];

pub struct Changes {
    pub dialect: Dialect,
    forms: Forms,
    /// By shape.
    groups: Vec<Group>,
    in_force: Vec<&'static Rule>,
    /// The built-in rules that are removed or replaced, each with the place that does so.
    gone: Vec<(&'static Rule, Span)>,
    names: Option<Vec<Name>>,
    unknown_base: Name,
    savings: environments::Savings,
    /// In the expressions that unfinished rules have put together.
    built_nodes: Cell<usize>,
}

/// The rules about one form.
#[derive(Default)]
struct Group {
    is_changed: bool,
    own: Vec<Ordered>,
    built_in: Vec<Ordered>,
    gone: Vec<Ordered>,
}

impl Changes {
    /// `keywords` are those of the dialect. `read` reads a built-in rule's printed text, if it can be read.
    pub fn new(
        file: &RuleFile,
        rules: &[ImpcoreRule],
        (dialect, keywords): (Dialect, &[&str]),
        read: &mut dyn FnMut(&Rule) -> Option<ImpcoreRule>,
    ) -> Result<Changes, Vec<Mistake>> {
        let (forms, built_in) = (Forms::new(rules, dialect, keywords), Interpreter::rules(dialect));
        let (mut mistakes, mut gone, mut own) = (crate::repeated_names(file), vec![], vec![]);
        for (name, is_removal) in file
            .without
            .iter()
            .map(|name| (name, true))
            .chain(rules.iter().map(|rule| (&rule.name, false)))
        {
            match built_in.iter().find(|rule| rule.is_called(&name.name.text())) {
                Some(rule)
                    if forms.shape_of_rule(rule).is_none()
                        || PART_OF_ARITHMETIC.contains(&rule.name) =>
                {
                    mistakes.push(Mistake::new(
                        Fault::Unwritable("this rule cannot be removed or replaced"),
                        name.span,
                    ))
                }
                Some(&rule) => gone.push((rule, name.span)),
                None if is_removal => mistakes.push(Mistake::new(
                    Fault::UnknownRule { fitting: None, known: built_in.clone() },
                    name.span,
                )),
                None => {}
            }
        }
        for rule in rules {
            match Ordered::new(rule, &forms) {
                Ok(rule) => own.push(rule),
                Err(mistake) => mistakes.push(mistake),
            }
        }
        if !mistakes.is_empty() {
            return Err(mistakes);
        }
        let is_kept = |rule: &Rule| gone.iter().all(|(other, _)| *other != rule);
        let in_force = built_in
            .iter()
            .copied()
            .filter(|rule| is_kept(rule))
            .chain(own.iter().map(|rule| rule.inference.printed))
            .collect();
        let mut groups: Vec<Group> = (0..forms.count()).map(|_| Group::default()).collect();
        // The code looks for x after e, and the printed rule before. That is the same until a rule changes what is bound.
        groups[SET].is_changed = own.iter().any(Ordered::may_change_a_domain);
        let (names, builds_if) = (names_bound(&own), own.iter().any(|rule| rule.mentions(IF)));
        gone.iter()
            .filter_map(|(rule, _)| forms.shape_of_rule(rule))
            .for_each(|shape| groups[shape].is_changed = true);
        for rule in own {
            let group = &mut groups[rule.shape];
            group.is_changed = true;
            group.own.push(rule);
        }
        for rule in built_in {
            let is_needed = |&shape: &usize| groups[shape].is_changed || shape == IF && builds_if;
            let Some(shape) = forms.shape_of_rule(rule).filter(is_needed) else { continue };
            let Some(mut ordered) = read(rule).and_then(|text| Ordered::new(&text, &forms).ok())
            else {
                continue;
            };
            ordered.inference.printed = rule;
            if is_kept(rule) { &mut groups[shape].built_in } else { &mut groups[shape].gone }
                .push(ordered);
        }
        Ok(Changes {
            dialect,
            forms,
            groups,
            in_force,
            gone,
            names,
            unknown_base: unknown_base(),
            savings: Default::default(),
            built_nodes: Cell::new(0),
        })
    }
}

impl Amendments for Changes {
    fn evaluate<'e>(
        &self,
        exp: &'e Exp,
        functions: &'e Functions,
        machine: &mut dyn Controls,
    ) -> Option<Outcome> {
        Run::new(self, machine, functions, exp).expression()
    }

    fn define<'e>(
        &self,
        def: &'e Def,
        functions: &'e Functions,
        machine: &mut dyn Controls,
    ) -> Option<Outcome> {
        Run::new(self, machine, functions, def.exps().first()?).definition(def)
    }

    fn rules(&self) -> Vec<&'static Rule> {
        self.in_force.clone()
    }

    fn forms(&self) -> &[AddedForm] {
        &self.forms.added
    }

    fn names(&self) -> Option<&[Name]> {
        self.names.as_deref()
    }
}

/// The names that are written out in these rules. `None` if one of them has a say in what any name means.
fn names_bound(rules: &[Ordered]) -> Option<Vec<Name>> {
    let is_about_names =
        |rule: &Ordered| [VAR, SET, APPLY, VAL, EXP].contains(&rule.shape) || rule.mentions(USER);
    let names = rules
        .iter()
        .flat_map(Ordered::patterns)
        .filter_map(|part| if let Head::Name(name) = part.head { Some(name) } else { None });
    (!rules.iter().any(is_about_names)).then(|| names.collect())
}
