//! Changes to Impcore.
//!
//! Each rule is put into patterns by `translate`, and its premises into an `order`. A form that the file touches is
//! `run` by the engine: the file's rules, and the built-in ones of that form from their printed text.
//! Every other form, and any built-in rule that has `⋯` or English in it, is left to the hand-written code.

mod added_forms;
mod amendments;
mod candidate;
mod doubts;
mod environments;
mod explain;
mod forms;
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

pub use doubts::{Concern, Example};

use crate::engine::Head;
use crate::{Fault, Mistake};
use forms::{APPLY, BEGIN, EXP, Forms, IF, SET, USER, VAL, VAR};
use impcore_ast::rule_file::{ImpcoreRule, RuleFile};
use impcore_ast::{Dialect, Name, Span};
use impcore_derivation::Rule;
use impcore_eval::impcore::Interpreter;
use impcore_eval::impcore::amendments::unknown_base;
use order::Ordered;
use savings::Savings;
use std::{cell::Cell, collections::BTreeSet};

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
    built_in: Vec<Ordered>,
    /// Begin or ApplyUser, for each number of parts that the file's rules are about, so that they can share premises.
    spelt_out: Vec<Ordered>,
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
            let counts: BTreeSet<usize> = groups[shape]
                .own
                .iter()
                .map(|own| own.inference.conclusion.parts[0].parts.len())
                .collect();
            for text in counts.into_iter().filter_map(|count| spelt_out(rule.name, count)) {
                let ordered = read(&text).and_then(|text| Ordered::new(&text, &forms).ok());
                groups[shape].spelt_out.extend(ordered.map(|ordered| ordered.printed_as(rule)));
            }
            let Some(ordered) =
                read(&rule.to_text()).and_then(|text| Ordered::new(&text, &forms).ok())
            else {
                continue;
            };
            if is_kept(rule) { &mut groups[shape].built_in } else { &mut groups[shape].gone }
                .push(ordered.printed_as(rule));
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
    /// If every rule of a loop gives 0, then a last premise that says it gives 0 is no test, and the loop needs no memory.
    fn trust_constant_value(&mut self) {
        let values =
            self.own.iter().chain(&self.built_in).filter(|rule| !rule.passes_on_its_own_value());
        let values: Vec<Head> =
            values.map(|rule| rule.inference.conclusion.parts[3].head).collect();
        if let [Head::Integer(value), others @ ..] = &values[..]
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
fn names_bound(rules: &[Ordered]) -> Option<Vec<Name>> {
    let is_about_names =
        |rule: &Ordered| [VAR, SET, APPLY, VAL, EXP].contains(&rule.shape) || rule.mentions(USER);
    let names = rules
        .iter()
        .flat_map(Ordered::patterns)
        .filter_map(|part| if let Head::Name(name) = part.head { Some(name) } else { None });
    (!rules.iter().any(is_about_names)).then(|| names.collect())
}

/// The text of Begin or of ApplyUser, for a form with so many parts.
fn spelt_out(name: &str, count: usize) -> Option<String> {
    let n = count.checked_sub(usize::from(name == "ApplyUser"))?;
    let list = |item: &dyn Fn(usize) -> String, separator| {
        (1..=n).map(item).collect::<Vec<_>>().join(separator)
    };
    let premises = list(&|i| format!("⟨e{i}, ξ{0}, φ, ρ{0}⟩ ⇓ ⟨v{i}, ξ{i}, φ, ρ{i}⟩\n", i - 1), "");
    let (parts, formals) = (list(&|i| format!(", e{i}"), ""), list(&|i| format!("x{i}"), ", "));
    match name {
        "Begin" if n > 0 => Some(format!(
            "{premises}--- {name}\n⟨BEGIN({}), ξ0, φ, ρ0⟩ ⇓ ⟨v{n}, ξ{n}, φ, ρ{n}⟩",
            &parts[2..]
        )),
        "ApplyUser" => Some(format!(
            "φ(f) = USER(⟨{formals}⟩, e)\n{premises}⟨e, ξ{n}, φ, {{{}}}⟩ ⇓ ⟨v, ξ′, φ, ρ′⟩\n--- {name}\n⟨APPLY(f{parts}), ξ0, φ, ρ0⟩ ⇓ ⟨v, ξ′, φ, ρ{n}⟩",
            list(&|i| format!("x{i} ↦ v{i}"), ", ")
        )),
        _ => None,
    }
}
