//! Writes a schema out, as far as its letters have numbers.

use super::index::member;
use super::template::{Run, Template};
use super::{Index, Indices, Schema};
use crate::engine::{Draft, Head, Metavariables, Pattern};
use impcore_ast::Span;
use rustc_hash::FxHashMap;

/// While a letter has no number, this is less than the rule says: it serves only to find that number.
pub(crate) struct Expansion {
    pub draft: Draft,
    /// For each premise, its place among those that were written, unless it is one of a run.
    pub sources: Vec<Option<usize>>,
    pub open_lists: Vec<OpenList>,
}

/// A list whose length is not chosen yet. One metavariable stands for all of it.
pub(crate) struct OpenList {
    pub meta: usize,
    pub length: Index,
}

struct Expander<'s> {
    schema: &'s Schema,
    /// With the counters of the runs that are being written out.
    indices: Indices,
    metavariables: Metavariables,
    /// The numbers of the new metavariables, by name.
    numbers: FxHashMap<String, usize>,
    open_lists: Vec<OpenList>,
}

impl Schema {
    /// About how many nodes [`Schema::expand`] would make, so that a caller can refuse first.
    pub(crate) fn size(&self, indices: &Indices) -> usize {
        let all = self.premises.iter().chain([&self.conclusion]);
        all.map(|template| size(template, indices)).fold(0, usize::saturating_add)
    }

    pub(crate) fn expand(&self, indices: &Indices) -> Expansion {
        let mut expander = Expander {
            schema: self,
            indices: indices.clone(),
            metavariables: Metavariables::default(),
            numbers: FxHashMap::default(),
            open_lists: vec![],
        };
        let conclusion = expander.pattern(&self.conclusion);
        let (mut premises, mut sources) = (vec![], vec![]);
        for (place, premise) in self.premises.iter().enumerate() {
            match premise {
                Template::Run(run) => premises.extend(expander.items(run).unwrap_or_default()),
                Template::Node { .. } | Template::Member { .. } | Template::Chain { .. } => {
                    premises.push(expander.pattern(premise));
                    sources.push(Some(place));
                }
            }
            sources.resize(premises.len(), None);
        }
        let Expander { metavariables, open_lists, .. } = expander;
        Expansion { draft: Draft { metavariables, premises, conclusion }, sources, open_lists }
    }
}

impl Expander<'_> {
    fn pattern(&mut self, template: &Template) -> Pattern {
        match template {
            Template::Node { head: Head::Meta(meta), span, .. } => self.plain(*meta, *span),
            Template::Node { head, parts, span } => match self.parts(parts) {
                Some(parts) => Pattern { head: *head, parts, span: *span },
                None => self.open_list(parts, *span),
            },
            Template::Member { family, index, meta, span } => match index.value(&self.indices) {
                Some(number) => self.named(member(family, number), *meta, *span),
                None => self.plain(*meta, *span),
            },
            Template::Chain { base, links } => {
                let base = self.pattern(base);
                let Some(links) = self.items(links) else { return self.anything(base.span) };
                links.into_iter().fold(base, |chain, mut link| {
                    link.parts.insert(0, chain);
                    link
                })
            }
            Template::Run(run) => self.pattern(&run.item),
        }
    }

    /// `None` if one is a run whose length is not chosen.
    fn parts(&mut self, templates: &[Template]) -> Option<Vec<Pattern>> {
        let mut parts = vec![];
        for template in templates {
            match template {
                Template::Run(run) => parts.extend(self.items(run)?),
                Template::Node { .. } | Template::Member { .. } | Template::Chain { .. } => {
                    parts.push(self.pattern(template))
                }
            }
        }
        Some(parts)
    }

    fn items(&mut self, run: &Run) -> Option<Vec<Pattern>> {
        let mut items = vec![];
        for turn in 0..run.count.value(&self.indices)? {
            self.indices.insert(run.counter, turn);
            let mut item = self.pattern(&run.item);
            if run.width() > 1 { items.append(&mut item.parts) } else { items.push(item) }
        }
        Some(items)
    }

    fn open_list(&mut self, items: &[Template], span: Span) -> Pattern {
        let meta = self.metavariables.add("…".into(), None);
        self.open_lists.push(OpenList { meta, length: length(items) });
        Pattern::leaf(Head::Meta(meta), span)
    }

    fn anything(&mut self, span: Span) -> Pattern {
        Pattern::leaf(Head::Meta(self.metavariables.add("…".into(), None)), span)
    }

    /// A metavariable of the schema's under its own name, or the number that it stands for.
    fn plain(&mut self, meta: usize, span: Span) -> Pattern {
        let letter = self.schema.numerals.iter().find(|(own, _)| *own == meta);
        match letter.and_then(|(_, letter)| self.indices.get(letter)) {
            Some(&number) => Pattern::leaf(Head::Integer(number), span),
            None => self.named(self.schema.metavariables.0[meta].name.clone(), meta, span),
        }
    }

    /// It has the sort of the schema's metavariable `like`.
    fn named(&mut self, name: String, like: usize, span: Span) -> Pattern {
        let sort = self.schema.metavariables.0[like].sort;
        let entry = self.numbers.entry(name);
        let meta = *entry.or_insert_with_key(|name| self.metavariables.add(name.clone(), sort));
        Pattern::leaf(Head::Meta(meta), span)
    }
}

fn length(items: &[Template]) -> Index {
    items.iter().fold(Index::default(), |sum, item| match item {
        Template::Run(run) => sum.plus(run.width() as i64, &run.count),
        Template::Node { .. } | Template::Member { .. } | Template::Chain { .. } => {
            &sum + &Index::constant(1)
        }
    })
}

/// The nodes that a template would be written out as.
fn size(template: &Template, indices: &Indices) -> usize {
    let own = template.children().into_iter().map(|part| size(part, indices));
    let times = template.as_run().and_then(|run| run.count.value(indices)).unwrap_or(1);
    own.fold(1, usize::saturating_add).saturating_mul(times.max(1) as usize)
}
