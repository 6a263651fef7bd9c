//! A rule with `…` in it is a schema: it stands for one plain rule for each choice of its letters.
//!
//! With n = 2, `⊢ tᵢ : Int for each i` over `⊢ sum(t₁, …, tₙ) : Int` is the rule with the two premises
//! `⊢ t₁ : Int` and `⊢ t₂ : Int`, over `⊢ sum(t₁, t₂) : Int`. Nothing else knows of `…`.
//!
//! A `template` is a pattern with its runs of items found. `bounds` says which numbers the letters may have,
//! and `expansion` writes out the rule for some of them.

mod bounds;
mod expansion;
mod index;
mod template;

pub(crate) use expansion::{Expansion, OpenList};
pub(crate) use index::{Index, Indices};

use super::{Draft, Head, Metavariables, Pattern};
use crate::Mistake;
use template::Template;

pub(crate) struct Schema {
    metavariables: Metavariables,
    premises: Vec<Template>,
    conclusion: Template,
    /// Each must be at least 0.
    bounds: Vec<Index>,
    letters: Vec<char>,
    /// The metavariables that stand for the number of a letter, as the `j` of `{v₁, …, vₙ}.j → vⱼ` does.
    numerals: Vec<(usize, char)>,
}

impl Schema {
    /// `None` for a rule with no list. In one that has, `e_n` is respelt `eₙ`.
    pub(crate) fn new(
        draft: &mut Draft,
        is_integer: impl Fn(usize) -> bool,
    ) -> Result<Option<Schema>, Mistake> {
        let is_repetition = |part: &Pattern| matches!(part.head, Head::Ellipsis | Head::ForEach(_));
        if !draft.patterns().flat_map(Pattern::descendants).any(is_repetition) {
            return Ok(None);
        }
        for meta in &mut draft.metavariables.0 {
            if let Some((family, index)) = index::split(&meta.name) {
                meta.name = index::member(&family, index);
            }
        }
        let mut schema = Schema {
            premises: template::row(&draft.premises, &draft.metavariables)?,
            conclusion: Template::new(&draft.conclusion, &draft.metavariables)?,
            metavariables: draft.metavariables.clone(),
            bounds: vec![],
            letters: vec![],
            numerals: vec![],
        };
        schema.turn_quantifiers_into_runs()?;
        schema.find_bounds();
        schema.find_numerals(draft, is_integer);
        Ok(Some(schema))
    }

    /// The first letter that has no number yet.
    pub(crate) fn open_letter(&self, indices: &Indices) -> Option<char> {
        self.letters.iter().copied().find(|letter| !indices.contains_key(letter))
    }

    fn templates(&self) -> impl Iterator<Item = &Template> {
        self.premises.iter().chain([&self.conclusion]).flat_map(Template::descendants)
    }

    /// `n` is also a usual name for any integer, so it is a length only where nothing else could say what it is.
    fn find_numerals(&mut self, draft: &Draft, is_integer: impl Fn(usize) -> bool) {
        let runs = || self.templates().filter_map(Template::as_run);
        let is_length = |letter| runs().map(|run| run.count.coefficient(letter)).sum::<i64>() > 0;
        let is_bare_result = |meta| {
            let uses = draft.patterns().flat_map(Pattern::metas).filter(|&other| other == meta);
            uses.count() == 1
                && draft.conclusion.parts.last().and_then(Pattern::as_meta) == Some(meta)
        };
        let mut numerals = vec![];
        for (meta, own) in draft.metavariables.0.iter().enumerate() {
            if let Ok(letter) = own.name.parse::<char>()
                && self.letters.contains(&letter)
                && own.sort.is_some_and(&is_integer)
                && (!is_length(letter) || is_bare_result(meta))
            {
                numerals.push((meta, letter));
            }
        }
        self.numerals = numerals;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The list of these metavariables, for each way to give it so many items.
    fn written_out(items: &str, length: usize) -> Vec<String> {
        let mut metavariables = Metavariables::default();
        let mut item = |name: &str| {
            let head = if name == "…" {
                Head::Ellipsis
            } else {
                Head::Meta(metavariables.number(name.into(), None))
            };
            Pattern::leaf(head, Default::default())
        };
        let conclusion = Pattern {
            head: Head::List(0),
            parts: items.split(' ').map(&mut item).collect(),
            span: Default::default(),
        };
        let schema =
            Schema::new(&mut Draft { metavariables, premises: vec![], conclusion }, |_| false)
                .unwrap()
                .unwrap();
        let open = schema.expand(&Indices::new()).open_lists.remove(0);
        let text = |indices: &Indices| {
            let Draft { metavariables, conclusion, .. } = schema.expand(indices).draft;
            conclusion
                .metas()
                .map(|meta| &*metavariables.0[meta].name)
                .collect::<Vec<_>>()
                .join(" ")
        };
        schema.solutions(&Indices::new(), &open.length, length).iter().map(text).collect()
    }

    #[test]
    fn a_run_goes_up_or_down_and_its_items_may_have_several_parts() {
        assert_eq!(written_out("e₀ e₁ … eₙ", 1), ["e₀"]);
        assert_eq!(written_out("eₙ … e₁", 3), ["e₃ e₂ e₁"]);
        assert_eq!(written_out("x₁ e₁ … xₙ eₙ", 4), ["x₁ e₁ x₂ e₂"]);
        assert!(written_out("x₁ e₁ … xₙ eₙ", 3).is_empty());
    }

    #[test]
    fn a_cut_may_be_at_any_item() {
        for cut in ["v₁ … vⱼ₋₁ eⱼ eⱼ₊₁ … eₙ", "v₁ … eⱼ … eₙ"] {
            assert_eq!(written_out(cut, 3), ["e₁ e₂ e₃", "v₁ e₂ e₃", "v₁ v₂ e₃"]);
            assert!(written_out(cut, 0).is_empty());
        }
    }
}
