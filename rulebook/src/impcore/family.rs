//! A rule of Impcore with `…` in it. It is written out for each number of parts that a program's forms turn out to have.

use super::forms::Forms;
use super::inference::Inference;
use super::order::Ordered;
use super::translate;
use crate::engine::Head;
use crate::engine::lists::{Expansion, Index, Indices, Schema};
use crate::{Fault, Limit, Mistake};
use impcore_ast::{Span, rule_file::ImpcoreRule};
use impcore_derivation::Rule;
use std::cell::OnceCell;

/// A rule is checked for each number of parts up to this many more than it was written with.
const MORE_PARTS_CHECKED: usize = 2;
/// In nodes.
const LARGEST_CHECKED: usize = 10_000;

pub(super) enum Elaborated {
    Plain(Ordered),
    Family(Box<Family>),
}

pub(super) struct Family {
    /// One for a few parts, which stands for all in a question about what the rule mentions.
    pub example: Ordered,
    schema: Schema,
    /// The number of parts of the form that it is about.
    length: Index,
    members: Members,
}

/// Those that have been written out. The list only grows, so a rule can be borrowed while another is added.
type Members = OnceCell<Box<Member>>;

struct Member {
    count: usize,
    rules: Vec<Ordered>,
    next: Members,
}

impl Elaborated {
    /// A built-in rule is `printed` as it always is.
    pub(super) fn new(
        rule: &ImpcoreRule,
        forms: &Forms,
        printed: Option<&'static Rule>,
    ) -> Result<Elaborated, Mistake> {
        let (mut draft, name) = (translate::draft(rule, forms)?, rule.name.span);
        draft.check_size(name)?;
        let schema = Schema::new(&mut draft, |_| false)?;
        let printed = printed.unwrap_or_else(|| draft.printed(rule.name, forms));
        let Some(schema) = schema else {
            return Ordered::new(Inference::new(draft, printed, name, forms))
                .map(Elaborated::Plain);
        };
        let subject = &draft.conclusion.parts[0];
        let undetermined = || {
            Mistake::new(
                Fault::Unwritable("this form must say how long each of the rule's lists is"),
                subject.span,
            )
        };
        if schema.size(&Indices::new()) > LARGEST_CHECKED {
            return Err(Mistake::new(Fault::Past(Limit::Rule), name));
        }
        let Expansion { draft: open, open_lists, .. } = schema.expand(&Indices::new());
        let own = open_lists
            .into_iter()
            .find(|list| open.conclusion.parts[0].head == Head::Meta(list.meta));
        let length = own.ok_or_else(undetermined)?.length;
        let mut example = None;
        for count in 0..subject.parts.len() + MORE_PARTS_CHECKED {
            for indices in schema.solutions(&Indices::new(), &length, count) {
                if schema.open_letter(&indices).is_some() {
                    return Err(undetermined());
                }
                let member = written_out(&schema, &indices, (printed, name), forms)?;
                example = example.filter(|_| count >= subject.parts.len()).or(Some(member));
            }
        }
        let example = example.ok_or_else(undetermined)?;
        Ok(Elaborated::Family(Box::new(Family {
            example,
            schema,
            length,
            members: Members::new(),
        })))
    }

    pub(super) fn example(&self) -> &Ordered {
        match self {
            Elaborated::Plain(rule) => rule,
            Elaborated::Family(family) => &family.example,
        }
    }
}

impl Family {
    /// The rules for a form with so many parts. `pay` is asked first, if they have yet to be written out.
    pub(super) fn members<E>(
        &self,
        count: usize,
        forms: &Forms,
        pay: impl FnOnce() -> Result<(), E>,
    ) -> Result<&[Ordered], E> {
        let mut place = &self.members;
        while let Some(member) = place.get() {
            if member.count == count {
                return Ok(&member.rules);
            }
            place = &member.next;
        }
        pay()?;
        let origin = (self.example.inference.printed, self.example.inference.name);
        let solutions = self.schema.solutions(&Indices::new(), &self.length, count);
        let rules = solutions
            .iter()
            .filter_map(|it| written_out(&self.schema, it, origin, forms).ok())
            .collect();
        Ok(&place.get_or_init(|| Box::new(Member { count, rules, next: Members::new() })).rules)
    }

    /// In steps. Ordering a rule takes the square of its premises, and there may be a rule for each choice of an item.
    pub(super) fn cost(&self, count: usize) -> i64 {
        let rules = self.schema.solutions(&Indices::new(), &self.length, count).len();
        (count as i64).saturating_pow(2).saturating_mul(16 * rules as i64)
    }
}

fn written_out(
    schema: &Schema,
    indices: &Indices,
    (printed, name): (&'static Rule, Span),
    forms: &Forms,
) -> Result<Ordered, Mistake> {
    Ordered::new(Inference::new(schema.expand(indices).draft, printed, name, forms))
}
