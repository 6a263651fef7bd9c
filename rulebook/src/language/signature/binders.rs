//! What the `bind` lines say.
//!
//! `bind x in t₂: let x = t₁ in t₂` gives the shape `let _ = _ in _` a binding, of the name at part 0 in part 2.
//! A part may be inside a list, so each is a path.

use super::{Class, Kind, Signature, SortSet};
use crate::engine::names::marks_length;
use crate::grammar::{Grammar, elements::Element, extent};
use crate::{Fault, Flaw, Mistake};
use impcore_ast::rule_file::{BindLine, Symbol};
use impcore_ast::symbols::DOTS;
use std::rc::Rc;

pub(crate) struct Binding {
    /// Where the names stand that are bound.
    pub names: Vec<Vec<Step>>,
    /// Where they are bound.
    pub scopes: Vec<Vec<Step>>,
    /// The kinds of name that it binds.
    pub kinds: SortSet,
}

/// From a term to some of its parts.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Step {
    Part(usize),
    /// Every item of a list.
    Each,
}

/// A nonterminal in the form after the colon.
struct Part<'w> {
    symbol: &'w Symbol,
    sort: usize,
    path: Vec<Step>,
    /// The symbols of the item that it is in, if that has several.
    item: Option<&'w [Symbol]>,
}

impl Signature {
    pub(super) fn declare_binder(
        &mut self,
        line: &BindLine,
        grammar: &Grammar,
    ) -> Result<(), Mistake> {
        let elements = grammar.elements(&line.form)?;
        let mut shape = self.written_shape(&line.form, grammar)?;
        let parts = parts(&elements, grammar);
        let [names, scopes] =
            [&line.names, &line.scopes].map(|written| named(written, &parts, grammar));
        let (names, scopes) = (names?, scopes?);
        if let Some(both) =
            scopes.iter().find(|scope| names.iter().any(|name| name.path == scope.path))
        {
            return Err(flaw(Flaw::BoundInItself, both.symbol));
        }
        let mut kinds = SortSet::EMPTY;
        for name in &names {
            let own =
                self.kinds_bound(name.sort, shape, scopes.iter().map(|scope| scope.sort).collect());
            kinds |=
                Some(own).filter(|own| !own.is_empty()).ok_or(flaw(Flaw::NotAName, name.symbol))?;
        }

        // In `bind xᵢ in tᵢ`, each item binds for itself. In `bind x₁, …, xₙ in t₁, …, tₙ`, all bind in all.
        let is_in_one_item =
            names.iter().chain(&scopes).all(|part| part.path[0] == names[0].path[0]);
        let has_dots = line.names.iter().chain(&line.scopes).any(|symbol| symbol.is_among(DOTS));
        let item = names[0].item.filter(|_| is_in_one_item && !has_dots);
        let item =
            item.and_then(|item| self.shape_like(&terminals(item, grammar).ok()?, Class::Item));
        let skipped = if item.is_some() { 2 } else { 0 };
        shape = item.unwrap_or(shape);
        let paths =
            |parts: Vec<&Part>| parts.iter().map(|part| part.path[skipped..].into()).collect();
        self.shapes[shape].bindings.push(Binding {
            names: paths(names),
            scopes: paths(scopes),
            kinds,
        });
        Ok(())
    }

    /// That of a production as a declaration writes it.
    fn written_shape(&self, form: &[Symbol], grammar: &Grammar) -> Result<usize, Mistake> {
        let shape = self.shape_like(&terminals(form, grammar)?, Class::Term);
        let shape = shape.filter(|&shape| !self.owners(Kind::Shape(shape)).is_empty());
        let span = extent(form).unwrap_or_default();
        shape.ok_or(Mistake::new(
            Fault::Declaration(Flaw::NoSuchProduction { is_in_bind: true }),
            span,
        ))
    }

    pub(crate) fn has_binders(&self) -> bool {
        self.shapes.iter().any(|shape| !shape.bindings.is_empty())
    }

    /// The kinds of name that a metavariable of this sort is about, in `t[v/x]` or `x ∈ fv(t)`.
    pub(crate) fn kinds_meant(&self, sort: usize) -> SortSet {
        let own = self.name_kinds[sort];
        let bindings = self.shapes.iter().flat_map(|shape| &shape.bindings);
        let is_lent =
            |binding: &&Binding| binding.kinds.meets(own) && !own.meets(self.variable_kinds());
        bindings.filter(is_lent).fold(own, |kinds, binding| kinds | binding.kinds)
    }

    /// The kinds of name that can stand for a whole term, as `x` can by `t ::= x`.
    pub(crate) fn variable_kinds(&self) -> SortSet {
        let sorts: SortSet =
            self.term_sorts().filter(|&sort| !self.has_only(sort, Kind::Name)).collect();
        sorts.image(&self.name_kinds)
    }

    /// For a part of this sort in a shape, whose scopes have the sorts `scopes`.
    fn kinds_bound(&self, sort: usize, shape: usize, scopes: SortSet) -> SortSet {
        if !self.has_only(sort, Kind::Name) {
            // A pattern binds each variable in it.
            return self.reach[sort].image(&self.name_kinds) & self.variable_kinds();
        }
        let own = self.name_kinds[sort];
        let mut forms = scopes.iter().flat_map(|scope| &self.alternatives[scope]);
        let is_used = own.meets(self.variable_kinds())
            || forms.any(|one| one.kind != Kind::Shape(shape) && one.parts.contains(&sort));
        // With `e ::= x | rec f x. e`, an `f` has no use of its own, so it is used as an `x`.
        if is_used { own } else { own | scopes.image(&self.name_kinds) }
    }
}

/// With `None` for each part.
pub(super) fn terminals(
    form: &[Symbol],
    grammar: &Grammar,
) -> Result<Vec<Option<Rc<str>>>, Mistake> {
    let terminal = |element: Element| match element {
        Element::Symbol(symbol) if is_terminal(symbol, grammar) => Some(symbol.word.name.text()),
        Element::Symbol(_) | Element::List { .. } => None,
    };
    Ok(grammar.elements(form)?.into_iter().map(terminal).collect())
}

pub(super) fn is_terminal(symbol: &Symbol, grammar: &Grammar) -> bool {
    grammar.nonterminal(symbol).is_none() && !symbol.is_among(&["INTEGER", "NAME"])
}

fn parts<'w>(elements: &[Element<'w>], grammar: &Grammar) -> Vec<Part<'w>> {
    let is_part =
        |element: &&Element| !matches!(element, Element::Symbol(it) if is_terminal(it, grammar));
    let mut parts = vec![];
    for (place, element) in elements.iter().filter(is_part).enumerate() {
        let mut add = |symbol, path, item| {
            parts.extend(grammar.nonterminal(symbol).map(|sort| Part { symbol, sort, path, item }))
        };
        match *element {
            Element::Symbol(symbol) => add(symbol, vec![Step::Part(place)], None),
            Element::List { item: [only], .. } => {
                add(only, vec![Step::Part(place), Step::Each], None)
            }
            Element::List { item, .. } => {
                let inner = item.iter().filter(|symbol| !is_terminal(symbol, grammar));
                for (inside, symbol) in inner.enumerate() {
                    add(
                        symbol,
                        vec![Step::Part(place), Step::Each, Step::Part(inside)],
                        Some(item),
                    );
                }
            }
        }
    }
    parts
}

/// The parts that the words on one side of `in` name. Any subscript names a part of a list.
fn named<'p>(
    words: &[Symbol],
    parts: &'p [Part],
    grammar: &Grammar,
) -> Result<Vec<&'p Part<'p>>, Mistake> {
    let mut found: Vec<&Part> = vec![];
    for word in words.iter().filter(|word| !word.is_among(&[",", "and"]) && !word.is_among(DOTS)) {
        let alone =
            |part: &&Part| part.path.len() == 1 && is_spelt_alike(word, part.symbol, grammar);
        let in_list = |part: &&Part| part.path.len() > 1 && stem(word) == stem(part.symbol);
        let mut fitting: Vec<&Part> = parts.iter().filter(alone).collect();
        if fitting.is_empty() {
            fitting.extend(parts.iter().filter(in_list));
        }
        let [part] = fitting[..] else { return Err(flaw(Flaw::PartCount(fitting.len()), word)) };
        if found.iter().all(|it| it.path != part.path) {
            found.push(part);
        }
    }
    if found.is_empty() { Err(flaw(Flaw::PartCount(0), &words[0])) } else { Ok(found) }
}

fn is_spelt_alike(one: &Symbol, other: &Symbol, grammar: &Grammar) -> bool {
    let [one, other] = [one, other].map(|it| grammar.as_written(&[*it], false));
    one == other
}

/// A metavariable's name, without its marks.
fn stem(symbol: &Symbol) -> String {
    let text = symbol.word.name.text();
    let ends = text.char_indices().map(|(at, _)| at).skip(1);
    let mut ends = ends.filter(|&at| at + marks_length(&text[at..]) == text.len());
    text[..ends.next().unwrap_or(text.len())].into()
}

fn flaw(flaw: Flaw, symbol: &Symbol) -> Mistake {
    Mistake::new(Fault::Declaration(flaw), symbol.word.span)
}
