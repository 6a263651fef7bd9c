//! What the names in a derivation file stand for.
//!
//! A definition is read when its name is used, so that `where` can follow the tree and mention its results.

use super::written::{Domain, Read, Written};
use super::{Cause, Fault, Finding};
use crate::javascripty::Environment;
use crate::unknowns::{Assumption, Lack, rest};
use impcore_ast::notation::{self, Term};
use impcore_ast::proof::{Formula, FormulaKind, Formulas, letter, spelling};
use impcore_ast::{Ident, Span, stack::deeper};
use rustc_hash::{FxHashMap, FxHashSet};
use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// On the released reading, these stand for the empty environment until they are defined.
const EMPTY: &[&str] = &["ξ", "ρ", "E", "Γ"];

/// What a name that has no definition stands for.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Undefined {
    /// Nothing, unless it is known already.
    #[default]
    Refused,
    /// Anything. So it is in the question at the root of a tree.
    Any,
    /// The same, and to look a variable up says that it is bound. So it is in a `given`.
    Assumed,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning<'a> {
    Environment(&'a notation::Environment),
    Value(&'a Formula),
}

#[derive(Clone, Copy)]
pub(crate) struct Definition<'a> {
    pub name: Ident,
    pub(super) meaning: Meaning<'a>,
    /// Its place among the items of the file.
    pub position: usize,
}

/// Values of several types, since a name may be read as an E or as a Γ.
type Store<K> = FxHashMap<(K, TypeId), Rc<dyn Any>>;

#[derive(Default)]
pub(crate) struct Scope<'a> {
    pub(super) formulas: Vec<&'a Formulas>,
    pub(super) reads_undefined_as_empty: bool,
    /// In the order of their positions.
    pub(super) definitions: FxHashMap<String, Vec<Definition<'a>>>,
    pub(super) tree: Tree<'a>,
    pub(super) position: Cell<usize>,
    pub(super) undefined: Cell<Undefined>,
    /// What the lookups in an assumption have taken for granted.
    pub(super) implied: RefCell<Vec<Assumption>>,
    /// The first of ξ, ρ, E and Γ to be met with no definition.
    pub(super) first_undefined: Cell<Option<Ident>>,
    /// The names that stand for anything throughout the file.
    unknowns: RefCell<FxHashSet<String>>,
    earlier_results: Store<String>,
    /// What definitions have been found to mean, and those that are being read.
    known: RefCell<Store<Span>>,
    reading: RefCell<FxHashSet<Span>>,
}

/// The names of the tree that is being read.
#[derive(Default)]
pub(super) struct Tree<'a> {
    pub wheres: FxHashMap<String, Definition<'a>>,
    /// A name's first definition counts before its place too, if that is before this position.
    /// For the root's question the limit is the first of the two.
    pub ends: [usize; 2],
    unknowns: RefCell<FxHashSet<String>>,
    results: RefCell<Store<String>>,
    newest: RefCell<Vec<(String, TypeId)>>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(formulas: Vec<&'a Formulas>, reads_undefined_as_empty: bool) -> Scope<'a> {
        Scope { formulas, reads_undefined_as_empty, ..Scope::default() }
    }

    pub(crate) fn environment<D: Domain>(
        &self,
        domain: &D,
        written: &notation::Environment,
    ) -> Read<Written<D::Thing>> {
        let mut bindings = Environment::default();
        if let Some(base) = written.base {
            let read = |meaning| match meaning {
                Meaning::Environment(environment) => {
                    Ok(self.environment(domain, environment)?.bindings)
                }
                Meaning::Value(_) => Err(Finding::expected("an environment", base.span)),
            };
            let any = |name: &str| Environment::default().extend(rest(), domain.unknown(name));
            let found = self.find(base, read, any, Some(Environment::default()))?;
            bindings =
                found.ok_or_else(|| Finding::unreadable(Fault::UnknownEnvironment, base.span))?;
        }
        let mut places = vec![];
        for update in &written.updates {
            let mut seen = FxHashSet::default();
            for (name, term) in update {
                if !seen.insert(name.name) {
                    return Err(Finding::unreadable(Fault::RepeatedBinding, name.span));
                }
                bindings = bindings.extend(name.name, deeper(|| self.value(domain, term))?);
                places.push((name.name, name.span.to(term.span)));
            }
        }
        Ok(Written { bindings, span: written.span, places: places.into() })
    }

    pub(crate) fn value<D: Domain>(&self, domain: &D, term: &Term) -> Read<D::Thing> {
        match (domain.literal(term, self), self.formula_of(term)) {
            (Err(_), Some(formula)) => self.formula(domain, formula),
            (literal, _) => literal,
        }
    }

    /// Makes a term that is only a new name stand for `right`.
    pub(crate) fn name_value<T: 'static>(&self, term: &Term, right: T) {
        let is_truth =
            |name: &Ident| ["true", "false"].contains(&&*name.name.text().to_lowercase());
        if let Some(name) = self.bare_name(term).filter(|name| !is_truth(name)) {
            self.name_result(name, right);
        }
    }

    pub(crate) fn bare_name(&self, term: &Term) -> Option<Ident> {
        if let FormulaKind::Name(name) = self.formula_of(term)?.kind { Some(name) } else { None }
    }

    /// What a name is defined to be, as it is written.
    pub(crate) fn written_as(&self, name: Ident) -> Option<&'a notation::Environment> {
        if let Meaning::Environment(written) =
            self.definition(&spelling(&name.name.text()))?.meaning
        {
            Some(written)
        } else {
            None
        }
    }

    /// Takes back the results that have been named since this was last called, or else keeps them.
    pub(super) fn settle_results(&self, keeps: bool) {
        for key in self.tree.newest.take().into_iter().filter(|_| !keeps) {
            self.tree.results.borrow_mut().remove(&key);
            self.known.take();
        }
    }

    /// The same as `name_value` for an environment, and for the values in its updates.
    pub(crate) fn name_environment<T: Clone>(
        &self,
        written: &notation::Environment,
        right: &Written<T>,
    ) {
        if let (Some(name), []) = (written.base, &written.updates[..]) {
            self.name_result(name, right.bindings.clone());
        }
        for (name, term) in written.updates.iter().flatten().rev() {
            right
                .bindings
                .get(name.name)
                .into_iter()
                .for_each(|thing| self.name_value(term, thing.clone()));
        }
    }

    pub(super) fn formula<D: Domain>(&self, domain: &D, formula: &Formula) -> Read<D::Thing> {
        let lacking = |lack: Lack| {
            Finding::unreadable(Fault::NoAnswer(Cause::Unknown(lack.needed())), formula.span)
        };
        let nothing = || Finding::unreadable(Fault::NoValue, formula.span);
        match &formula.kind {
            FormulaKind::Literal(term) => domain.literal(term, self),
            FormulaKind::Name(name) => {
                let read = |meaning| match meaning {
                    Meaning::Value(formula) => self.formula(domain, formula),
                    Meaning::Environment(_) => Err(Finding::expected("a value", name.span)),
                };
                if letter(&name.name.text()).is_some_and(|letter| "ξρφEΓ".contains(letter)) {
                    return Err(Finding::expected("a value", name.span));
                }
                self.find(*name, read, |name| domain.unknown(name), None)?
                    .ok_or_else(|| Finding::unreadable(Fault::UnknownValue, name.span))
            }
            FormulaKind::Lookup(environment, name) => {
                let bindings = self.environment(domain, environment)?.bindings;
                if let (Undefined::Assumed, None, Some(environment)) =
                    (self.undefined.get(), bindings.get(name.name), domain.base(&bindings))
                {
                    let is_bound = Assumption::Member { environment, name: name.name, holds: true };
                    if !domain.facts().assume(&is_bound).map_err(lacking)? {
                        return Err(Finding::unreadable(Fault::Contradiction, formula.span));
                    }
                    self.implied.borrow_mut().push(is_bound);
                }
                domain.lookup(&bindings, name.name).map_err(lacking)?.ok_or_else(nothing)
            }
            FormulaKind::Apply(operator, operands) => {
                let operands =
                    operands.iter().map(|operand| deeper(|| self.formula(domain, operand)));
                domain
                    .operate(operator, &operands.collect::<Read<Vec<_>>>()?)
                    .map_err(lacking)?
                    .ok_or_else(nothing)
            }
        }
    }

    /// Reads a definition where it stands, for the sake of its errors.
    pub(crate) fn check<D: Domain>(&self, domain: &D, definition: Definition<'a>) -> Read<()> {
        match definition.meaning {
            Meaning::Environment(written) => self
                .meaning(definition, |_| Ok(self.environment(domain, written)?.bindings))
                .map(drop),
            Meaning::Value(formula) => {
                self.meaning(definition, |_| self.formula(domain, formula)).map(drop)
            }
        }
    }

    pub(crate) fn defines_functions(&self, definition: Definition) -> bool {
        matches!(definition.meaning, Meaning::Environment(written) if written.base.is_some_and(|base| spelling(&base.name.text()) == "φ"))
    }

    pub(super) fn define(&mut self, definition: Definition<'a>) {
        let all = self.definitions.entry(spelling(&definition.name.name.text())).or_default();
        all.insert(all.partition_point(|other| other.position < definition.position), definition);
    }

    pub(super) fn undefine(&mut self, name: Ident) {
        self.definitions
            .entry(spelling(&name.name.text()))
            .or_default()
            .retain(|other| other.name.span != name.span);
    }

    /// Whether nothing so far has given the name a meaning.
    pub(super) fn is_new(&self, name: Ident) -> bool {
        let name = spelling(&name.name.text());
        !self.is_unknown(&name) && self.definition(&name).is_none()
    }

    /// Ends a tree. If `lasts`, as outside any tree, its unknowns are those of the whole file.
    pub(super) fn end_tree(&mut self, lasts: bool) {
        let tree = std::mem::take(&mut self.tree);
        self.earlier_results.extend(tree.results.take());
        self.unknowns.get_mut().extend(tree.unknowns.take().into_iter().filter(|_| lasts));
    }

    /// Forgets all that was worked out, since other facts are now in force.
    pub(super) fn forget(&mut self) {
        self.earlier_results.clear();
        self.known.get_mut().clear();
    }

    /// Does `work` as if no result had been named.
    pub(super) fn without_results<T>(&self, work: impl FnOnce() -> T) -> T {
        let (results, known) = (self.tree.results.take(), self.known.take());
        let done = work();
        self.tree.results.replace(results);
        self.known.replace(known);
        done
    }

    fn find<T: Clone + 'static>(
        &self,
        written: Ident,
        read: impl FnOnce(Meaning<'a>) -> Read<T>,
        any: impl FnOnce(&str) -> T,
        empty: Option<T>,
    ) -> Read<Option<T>> {
        let key = (spelling(&written.name.text()), TypeId::of::<T>());
        let (name, may_be_any) = (&key.0, self.undefined.get() != Undefined::Refused);
        if let Some(definition) = self.definition(name) {
            return self.meaning(definition, read).map(Some);
        } else if let Some(result) = self.tree.results.borrow().get(&key) {
            return Ok(result.downcast_ref().cloned());
        } else if let Some(result) = self.earlier_results.get(&key).filter(|_| may_be_any) {
            self.tree.results.borrow_mut().insert(key.clone(), result.clone());
            return Ok(result.downcast_ref().cloned());
        } else if EMPTY.contains(&name.as_str()) {
            self.first_undefined.update(|first| first.or(Some(written)));
            if self.reads_undefined_as_empty {
                return Ok(empty);
            }
        }
        if may_be_any && name != "φ" {
            self.tree.unknowns.borrow_mut().insert(name.clone());
        }
        Ok(self.is_unknown(name).then(|| any(name)))
    }

    fn definition(&self, name: &str) -> Option<Definition<'a>> {
        let is_free =
            |definition: &&Definition| !self.reading.borrow().contains(&definition.name.span);
        let all = self.definitions.get(name).map_or(&[][..], Vec::as_slice);
        let earlier =
            all[..all.partition_point(|other| other.position < self.position.get())].last();
        let end = self.tree.ends[usize::from(self.undefined.get() == Undefined::Refused)];
        let is_early = |first: &&Definition| {
            first.position < end && !self.reads_undefined_as_empty && !self.is_unknown(name)
        };
        let candidates = [self.tree.wheres.get(name), earlier, all.first().filter(is_early)];
        candidates.into_iter().flatten().find(is_free).copied()
    }

    fn meaning<T: Clone + 'static>(
        &self,
        definition: Definition<'a>,
        read: impl FnOnce(Meaning<'a>) -> Read<T>,
    ) -> Read<T> {
        let key = (definition.name.span, TypeId::of::<T>());
        if let Some(known) =
            self.known.borrow().get(&key).and_then(|known| known.downcast_ref::<T>())
        {
            return Ok(known.clone());
        }
        self.reading.borrow_mut().insert(key.0);
        let here = self.position.replace(definition.position);
        let meaning = deeper(|| read(definition.meaning));
        self.position.set(here);
        self.reading.borrow_mut().remove(&key.0);
        meaning
            .inspect(|meaning| drop(self.known.borrow_mut().insert(key, Rc::new(meaning.clone()))))
    }

    fn name_result<T: 'static>(&self, name: Ident, right: T) {
        if self.is_new(name) {
            let key = (spelling(&name.name.text()), TypeId::of::<T>());
            self.tree.results.borrow_mut().entry(key).or_insert_with_key(|key| {
                self.tree.newest.borrow_mut().push(key.clone());
                Rc::new(right)
            });
        }
    }

    fn is_unknown(&self, name: &str) -> bool {
        self.unknowns.borrow().contains(name) || self.tree.unknowns.borrow().contains(name)
    }

    fn formula_of(&self, term: &Term) -> Option<&'a Formula> {
        self.formulas.iter().find_map(|formulas| formulas.get(&term.span))
    }
}
