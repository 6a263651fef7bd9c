//! Changes to Impcore.
//!
//! Each rule is put into patterns by `translate`, and its premises into an `order`. A form that the file touches is
//! `run` by the engine: the file's rules, and the built-in ones of that form from their printed text.
//! Every other form, and any built-in rule that has English in it, is left to the hand-written code.

mod added_forms;
mod amendments;
mod candidate;
mod environments;
mod explain;
mod family;
mod forms;
mod inference;
mod lints;
mod mentions;
mod order;
mod race;
mod readiness;
mod run;
mod savings;
mod side_conditions;
mod style;
mod things;
mod translate;

pub use lints::{Concern, Example};

use crate::engine::Head;
use crate::{Fault, Mistake};
use family::{Elaborated, Family};
use forms::{APPLY, BEGIN, EXP, Forms, IF, SET, USER, VAL, VAR};
use impcore_ast::rule_file::{ImpcoreRule, RuleFile};
use impcore_ast::{Dialect, Name, Span};
use impcore_derivation::Rule;
use impcore_eval::impcore::Interpreter;
use impcore_eval::impcore::amendments::unknown_base;
use order::Ordered;
use savings::Savings;
use std::cell::Cell;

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
    savings: Savings,
    /// In the expressions that unfinished rules have put together.
    built_nodes: Cell<usize>,
}

/// The rules about one form.
#[derive(Default)]
struct Group {
    is_changed: bool,
    own: Vec<Ordered>,
    /// The file's rules that have lists.
    families: Vec<Family>,
    built_in: Vec<Ordered>,
    /// Begin or ApplyUser. It is run from its text where a rule of the file's competes, so that they can share premises.
    spelt_out: Option<Family>,
    gone: Vec<Ordered>,
}

impl Changes {
    /// `keywords` are those of the dialect. `read` reads a built-in rule's printed text, if it can be read.
    pub fn new(
        file: &RuleFile,
        rules: &[ImpcoreRule],
        (dialect, keywords): (Dialect, &[&str]),
        read: &mut dyn FnMut(&str) -> Option<ImpcoreRule>,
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
                    Fault::NoSuchRule(built_in.iter().map(|rule| rule.name).collect()),
                    name.span,
                )),
                None => {}
            }
        }
        for rule in rules {
            match Elaborated::new(rule, &forms, None) {
                Ok(rule) => own.push(rule),
                Err(mistake) => mistakes.push(mistake),
            }
        }
        if !mistakes.is_empty() {
            return Err(mistakes);
        }
        let examples: Vec<&Ordered> = own.iter().map(Elaborated::example).collect();
        let is_kept = |rule: &Rule| gone.iter().all(|(other, _)| *other != rule);
        let in_force = built_in
            .iter()
            .copied()
            .filter(|rule| is_kept(rule))
            .chain(examples.iter().map(|rule| rule.inference.printed))
            .collect();
        let mut groups: Vec<Group> = (0..forms.count()).map(|_| Group::default()).collect();
        // The code looks for x after e, and the printed rule before. That is the same until a rule changes what is bound.
        groups[SET].is_changed = examples.iter().any(|rule| rule.may_change_a_domain());
        let (names, builds_if) =
            (names_bound(&examples), examples.iter().any(|rule| rule.mentions(IF)));
        gone.iter()
            .filter_map(|(rule, _)| forms.shape_of_rule(rule))
            .for_each(|shape| groups[shape].is_changed = true);
        for rule in own {
            let group = &mut groups[rule.example().shape];
            group.is_changed = true;
            match rule {
                Elaborated::Plain(rule) => group.own.push(rule),
                Elaborated::Family(family) => group.families.push(*family),
            }
        }
        for rule in built_in {
            let is_needed = |&shape: &usize| groups[shape].is_changed || shape == IF && builds_if;
            let Some(shape) = forms.shape_of_rule(rule).filter(is_needed) else { continue };
            let group = &mut groups[shape];
            match read(&rule.to_text())
                .and_then(|text| Elaborated::new(&text, &forms, Some(rule)).ok())
            {
                Some(Elaborated::Plain(ordered)) if is_kept(rule) => group.built_in.push(ordered),
                Some(Elaborated::Plain(ordered)) => group.gone.push(ordered),
                Some(Elaborated::Family(family)) if ["Begin", "ApplyUser"].contains(&rule.name) => {
                    group.spelt_out = Some(*family)
                }
                Some(Elaborated::Family(_)) | None => {}
            }
        }
        groups.iter_mut().for_each(Group::trust_constant_value);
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

impl Group {
    /// The file's rules, with one for each family.
    fn examples(&self) -> impl Iterator<Item = &Ordered> {
        self.own.iter().chain(self.families.iter().map(|family| &family.example))
    }

    /// If every rule of a loop gives 0, then a last premise that says it gives 0 is no test, and the loop needs no memory.
    fn trust_constant_value(&mut self) {
        let values =
            self.own.iter().chain(&self.built_in).filter(|rule| !rule.passes_on_its_own_value());
        let values: Vec<Head> =
            values.map(|rule| rule.inference.conclusion.parts[3].head).collect();
        if let [Head::Integer(value), others @ ..] = &values[..]
            && self.families.is_empty()
            && others.iter().all(|other| *other == values[0])
        {
            self.own
                .iter_mut()
                .filter(|rule| ![BEGIN, APPLY, VAR, SET].contains(&rule.shape))
                .for_each(|rule| rule.trust(*value));
        }
    }
}

/// The names that are written out in these rules. `None` if one of them has a say in what any name means.
fn names_bound(rules: &[&Ordered]) -> Option<Vec<Name>> {
    let is_about_names =
        |rule: &&Ordered| [VAR, SET, APPLY, VAL, EXP].contains(&rule.shape) || rule.mentions(USER);
    let names = rules
        .iter()
        .flat_map(|rule| rule.patterns())
        .filter_map(|part| if let Head::Name(name) = part.head { Some(name) } else { None });
    (!rules.iter().any(is_about_names)).then(|| names.collect())
}
