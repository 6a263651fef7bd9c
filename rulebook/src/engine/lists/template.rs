//! A pattern whose `…` has been understood.
//!
//! The items on the two sides of `…` are anti-unified: where they differ, a subscript steps from one to the other.
//! So `l₁ = t₁, …, lₙ = tₙ` is a run of n items `l = t`, whose subscripts are 1 + c as a counter c goes up from 0.

use super::index::{Index, split};
use crate::engine::{Head, Metavariables, Operator, Pattern};
use crate::{Fault, Mistake};
use impcore_ast::Span;
use impcore_derivation::notation::Metavariable;

/// In parts, or in premises.
const WIDEST_ITEM: usize = 4;

#[derive(Clone)]
pub(super) enum Template {
    Node {
        head: Head,
        parts: Vec<Template>,
        span: Span,
    },
    /// `vⱼ₋₁`. `meta` is the metavariable that was written.
    Member {
        family: Metavariable,
        index: Index,
        meta: usize,
        span: Span,
    },
    /// Stands among the parts of a node for any number of them.
    Run(Box<Run>),
    /// `E[x₁ ↦ v₁]…[xₙ ↦ vₙ]`. Each item is a node that lacks its first part, which is the chain so far.
    Chain {
        base: Box<Template>,
        links: Box<Run>,
    },
}

#[derive(Clone)]
pub(super) struct Run {
    pub item: Template,
    /// It is a digit, so that it is no letter of the rule's. An inner run has a smaller one.
    pub counter: char,
    pub count: Index,
}

impl Run {
    /// How many parts each of its items is.
    pub(super) fn width(&self) -> usize {
        if let Template::Node { head: Head::Ellipsis, parts, .. } = &self.item {
            parts.len()
        } else {
            1
        }
    }
}

type Understood<T = Template> = Result<T, Mistake>;

impl Template {
    pub(super) fn new(pattern: &Pattern, metavariables: &Metavariables) -> Understood {
        let Pattern { head, parts, span } = pattern;
        if let Some(meta) = pattern.as_meta()
            && let Some((family, index)) = split(&metavariables.0[meta].name)
            && let Some(index) = Index::parse(&index)
        {
            return Ok(Template::Member { family, index, meta, span: *span });
        }
        match &parts[..] {
            [dots, ..] if dots.head == Head::Ellipsis && !dots.parts.is_empty() => {
                chain(pattern, &dots.parts[0], metavariables)
            }
            _ => Ok(Template::Node { head: *head, parts: row(parts, metavariables)?, span: *span }),
        }
    }

    pub(super) fn children(&self) -> Vec<&Template> {
        match self {
            Template::Node { parts, .. } => parts.iter().collect(),
            Template::Member { .. } => vec![],
            Template::Run(run) => vec![&run.item],
            Template::Chain { base, links } => vec![base, &links.item],
        }
    }

    /// It and all that are inside it.
    pub(super) fn descendants(&self) -> Vec<&Template> {
        let inner = self.children().into_iter().flat_map(Template::descendants);
        [self].into_iter().chain(inner).collect()
    }

    pub(super) fn members(&self) -> impl Iterator<Item = (&Metavariable, &Index)> {
        self.descendants().into_iter().filter_map(|template| match template {
            Template::Member { family, index, .. } => Some((family, index)),
            Template::Node { .. } | Template::Run(_) | Template::Chain { .. } => None,
        })
    }

    pub(super) fn as_run(&self) -> Option<&Run> {
        match self {
            Template::Run(run) | Template::Chain { links: run, .. } => Some(run),
            Template::Node { .. } | Template::Member { .. } => None,
        }
    }

    /// With each subscript changed.
    pub(super) fn reindexed(mut self, change: &mut impl FnMut(&Index) -> Index) -> Template {
        self.reindex(change);
        self
    }

    fn reindex(&mut self, change: &mut impl FnMut(&Index) -> Index) {
        match self {
            Template::Node { parts, .. } => parts.iter_mut().for_each(|part| part.reindex(change)),
            Template::Member { index, .. } => *index = change(index),
            Template::Run(run) => run.item.reindex(change),
            Template::Chain { base, links } => {
                base.reindex(change);
                links.item.reindex(change);
            }
        }
    }

    /// The counter for a run of this item.
    pub(super) fn next_counter(&self) -> char {
        let inner = self.descendants().into_iter().filter_map(Template::as_run);
        inner.map(|run| (run.counter as u8).saturating_add(1) as char).max().unwrap_or('0')
    }
}

/// The parts of a node, or the premises of a rule, with a run for each `…`.
pub(super) fn row(
    patterns: &[Pattern],
    metavariables: &Metavariables,
) -> Understood<Vec<Template>> {
    let is_dots = |place: usize| patterns.get(place).is_some_and(|it| it.head == Head::Ellipsis);
    let item = |place: usize| {
        patterns
            .get(place)
            .filter(|_| !is_dots(place))
            .map(|it| Template::new(it, metavariables))
            .transpose()
    };
    let (mut row, mut place): (Vec<Template>, usize) = (vec![], 0);
    while place < patterns.len() {
        if let Some(plain) = item(place)? {
            row.push(plain);
            place += 1;
            continue;
        }
        let after = (place + 1..=place + WIDEST_ITEM).map_while(|place| item(place).transpose());
        let after = after.collect::<Understood<Vec<Template>>>()?;
        let found = match (row.last(), &after[..], is_dots(place + 2)) {
            (Some(first), [middle], true) => {
                item(place + 3)?.and_then(|last| Some((1, cut(first, middle, &last)?, 3)))
            }
            _ => (1..=row.len().min(after.len())).find_map(|width| {
                let run = run(&group(&row[row.len() - width..]), &group(&after[..width]))?;
                Some((width, vec![Template::Run(run)], width))
            }),
        };
        let (before, runs, after) = found.ok_or_else(|| misshapen(&patterns[place]))?;
        row.truncate(row.len() - before);
        row.extend(runs);
        place += 1 + after;
    }
    Ok(row)
}

/// In `COND(p₁, e₁, …, pₙ, eₙ)`, an item is two parts. A node whose head is [`Head::Ellipsis`] holds them together.
fn group(parts: &[Template]) -> Template {
    match parts {
        [only] => only.clone(),
        _ => Template::Node { head: Head::Ellipsis, parts: parts.into(), span: Span::default() },
    }
}

/// `v₁, …, eⱼ, …, eₙ` is short for `v₁, …, vⱼ₋₁, eⱼ, eⱼ₊₁, …, eₙ`.
fn cut(first: &Template, middle: &Template, last: &Template) -> Option<Vec<Template>> {
    let has_letter = |index: &&Index| index.as_constant().is_none();
    let one = Index::constant(1);
    let place = middle.members().map(|(_, index)| index).find(has_letter).cloned();
    // An item such as the `E` of a context has no subscript to say where it stands.
    let place = place.unwrap_or_else(|| Index::letter('?'));
    let start = first.members().next()?.1.clone();
    let end = last.members().map(|(_, index)| index).find(has_letter)?.clone();
    let before = first.clone().reindexed(&mut |index| &(index - &start) + &(&place - &one));
    let after = last.clone().reindexed(&mut |index| &(index - &end) + &(&place + &one));
    Some(vec![
        Template::Run(run(first, &before)?),
        middle.clone(),
        Template::Run(run(&after, last)?),
    ])
}

/// `last` is the link after the dots, and `before` is all that stands before them.
fn chain(last: &Pattern, before: &Pattern, metavariables: &Metavariables) -> Understood {
    let link = |parts: &[Pattern]| {
        Ok(Template::Node { head: last.head, parts: row(parts, metavariables)?, span: last.span })
    };
    let unit =
        |integer| Template::Node { head: Head::Integer(integer), parts: vec![], span: last.span };
    let (base, first) = if last.head == before.head {
        (Template::new(&before.parts[0], metavariables)?, &before.parts[1..])
    } else if let Head::Operator(operator @ (Operator::Add | Operator::Multiply)) = last.head {
        (unit((operator == Operator::Multiply).into()), std::slice::from_ref(before))
    } else {
        return Err(misshapen(last));
    };
    let links = run(&link(first)?, &link(&last.parts[1..])?).ok_or_else(|| misshapen(last))?;
    Ok(Template::Chain { base: Box::new(base), links })
}

/// `None` unless the two differ in subscripts alone, and in each by the same amount, up or down.
fn run(first: &Template, last: &Template) -> Option<Box<Run>> {
    let mut distances = vec![];
    is_alike(first, last, &mut distances).then_some(())?;
    let moved = distances.iter().find(|distance| distance.as_constant() != Some(0))?;
    let goes_down = match moved.as_constant() {
        Some(constant) => constant < 0,
        None => moved.letters().all(|letter| moved.coefficient(letter) < 0),
    };
    let length = Index::default().plus(if goes_down { -1 } else { 1 }, moved);
    let step = |distance: &Index| {
        [0, 1, -1].into_iter().find(|&step| Index::default().plus(step, &length) == *distance)
    };
    // `reindexed` meets the subscripts in the order in which `is_alike` did.
    let mut steps = distances.iter().map(step).collect::<Option<Vec<i64>>>()?.into_iter();
    let counter = first.next_counter();
    let item = first
        .clone()
        .reindexed(&mut |index| index.plus(steps.next().unwrap_or(0), &Index::letter(counter)));
    Some(Box::new(Run { item, counter, count: &length + &Index::constant(1) }))
}

/// Notes how far each subscript of the second is from that of the first.
fn is_alike(one: &Template, other: &Template, distances: &mut Vec<Index>) -> bool {
    let is_top_alike = match (one, other) {
        (Template::Node { head, .. }, Template::Node { head: other, .. }) => head == other,
        (
            Template::Member { family, index, .. },
            Template::Member { family: own, index: end, .. },
        ) => {
            distances.push(end - index);
            family == own
        }
        _ => one.as_run().zip(other.as_run()).is_some_and(|(one, other)| one.count == other.count),
    };
    let (own, others) = (one.children(), other.children());
    is_top_alike
        && own.len() == others.len()
        && own.into_iter().zip(others).all(|(one, other)| is_alike(one, other, distances))
}

fn misshapen(dots: &Pattern) -> Mistake {
    Mistake::new(Fault::Declaration(crate::Flaw::UnevenList), dots.span)
}
