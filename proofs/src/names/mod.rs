//! What the names in a file of derivations stand for.
//!
//! A name is defined, or names a result, or stands for anything. A definition is read when its name is used,
//! so that `where` can follow the tree and mention its results.

mod scopes;

use crate::document::Fact;
use crate::unknowns::Assumption;
use crate::{Fault, Finding, Read};
use impcore_ast::{Ident, Span, proof::spelling, stack::deeper};
use rustc_hash::{FxHashMap, FxHashSet};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// Where a name is met, which decides what it is if nothing has given it a meaning.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Setting {
    /// Inside a tree, where it is nothing.
    #[default]
    Inference,
    /// In the question at a root, where it is an earlier result or else anything.
    Question,
    /// The same, and to look a variable up says that it is bound.
    Assumption,
    /// In a fact to check, where it is what the earlier trees agree on.
    Statement,
}

pub struct Definition<'a, F> {
    pub name: Ident,
    pub fact: &'a Fact<F>,
    position: usize,
}

pub enum Found<'a, F, T> {
    Defined(Definition<'a, F>),
    Result(T),
    /// Anything, by this name.
    Unknown(String),
    /// The empty environment.
    Empty,
    Nothing,
}

/// Of any type, since one name may be read as a value and as a type.
type Meaning = Rc<dyn Any>;

pub struct Names<'a, F> {
    /// The answer's names for the goal's unknowns.
    pub(crate) renamed: FxHashMap<String, String>,
    pub(crate) usual_environments: &'static [&'static str],
    pub(crate) reads_usual_as_empty: bool,
    pub(crate) definitions_reach_back: bool,
    /// The first of the usual environments to be met with no definition.
    pub(crate) first_undefined: Cell<Option<Ident>>,
    /// What the lookups in an assumption have taken for granted.
    pub(crate) implied: RefCell<Vec<Assumption>>,
    pub(crate) tree: TreeNames<'a, F>,
    /// In the order of their positions.
    definitions: FxHashMap<String, Vec<Definition<'a, F>>>,
    origin: usize,
    position: Cell<usize>,
    setting: Cell<Setting>,
    /// The names that stand for anything throughout the file, and those that did in some tree.
    unknowns: FxHashSet<String>,
    past_unknowns: FxHashSet<String>,
    /// What the trees so far have made of each name, and what those above the first case had.
    past: FxHashMap<String, Vec<Past>>,
    past_above_cases: Option<FxHashMap<String, Vec<Past>>>,
    /// What definitions have been found to mean, and those that are being read.
    known: RefCell<FxHashMap<Span, Vec<Meaning>>>,
    reading: RefCell<FxHashSet<Span>>,
}

/// The names of the tree that is being read.
pub(crate) struct TreeNames<'a, F> {
    wheres: FxHashMap<String, Definition<'a, F>>,
    /// A name's first definition counts before its place too, if that is before this position.
    reach: usize,
    /// The same for the question at the root.
    reach_of_root: usize,
    unknowns: RefCell<FxHashSet<String>>,
    results: RefCell<FxHashMap<String, Vec<Meaning>>>,
    newest_results: RefCell<Vec<String>>,
}

#[derive(Clone)]
struct Past {
    meaning: Meaning,
    /// False for what a `where` defined, which no later tree can start from.
    is_result: bool,
}

impl<'a, F> Names<'a, F> {
    /// `same` tells whether two trees gave the name one meaning.
    pub fn find<T: Clone + 'static, E>(
        &self,
        written: Ident,
        same: impl Fn(&T, &T) -> bool,
    ) -> Read<Found<'a, F, T>, E> {
        let (name, setting) = (self.spelt(&written.name.text()), self.setting.get());
        if let Some(definition) = self.definition(&name) {
            return Ok(Found::Defined(definition));
        } else if let Some(result) = of_type(self.tree.results.borrow().get(&name)) {
            return Ok(Found::Result(result));
        }
        let past = self.past.get(&name).filter(|_| !self.tree.unknowns.borrow().contains(&name));
        let is_visible = |past: &&Past| match setting {
            Setting::Inference => false,
            Setting::Question | Setting::Assumption => past.is_result,
            Setting::Statement => true,
        };
        let visible = past.into_iter().flatten().rev().filter(is_visible);
        let mut meanings = visible.filter_map(|past| past.meaning.downcast_ref::<T>());
        let Some(last) = meanings.next() else { return Ok(self.undefined(name, written)) };
        if setting != Setting::Statement {
            self.tree.results.borrow_mut().entry(name).or_default().push(Rc::new(last.clone()));
        } else if meanings.any(|other| !same(last, other)) {
            return Err(Finding::at(Fault::TwoMeanings, written.span));
        }
        Ok(Found::Result(last.clone()))
    }

    /// What a definition means. It is `read` once, as if where it stands.
    pub fn meaning<T: Clone + 'static, E>(
        &self,
        definition: Definition<'a, F>,
        read: impl FnOnce() -> Read<T, E>,
    ) -> Read<T, E> {
        let key = definition.name.span;
        if let Some(known) = of_type(self.known.borrow().get(&key)) {
            return Ok(known);
        }
        self.reading.borrow_mut().insert(key);
        let here = self.position.replace(definition.position);
        let meaning = deeper(read);
        self.position.set(here);
        self.reading.borrow_mut().remove(&key);
        let meaning = meaning?;
        self.known.borrow_mut().entry(key).or_default().push(Rc::new(meaning.clone()));
        Ok(meaning)
    }

    /// Makes a name stand for a result, unless it has a meaning already.
    pub fn name_result<T: Clone + 'static>(&self, name: Ident, result: T) {
        let spelt = self.spelt(&name.name.text());
        let mut results = self.tree.results.borrow_mut();
        if self.is_new(name) && of_type::<T>(results.get(&spelt)).is_none() {
            results.entry(spelt.clone()).or_default().push(Rc::new(result));
            self.tree.newest_results.borrow_mut().push(spelt);
        }
    }

    pub fn definition_of(&self, name: Ident) -> Option<Definition<'a, F>> {
        self.definition(&self.spelt(&name.name.text()))
    }

    /// One spelling for all that are the same name.
    pub fn spelt(&self, name: &str) -> String {
        let name = spelling(name);
        self.renamed.get(&name).cloned().unwrap_or(name)
    }

    /// Whether an assumption is being read, in which `ρ(x)` says that ρ binds x.
    pub fn is_assuming(&self) -> bool {
        self.setting.get() == Setting::Assumption
    }

    pub fn take_for_granted(&self, assumption: Assumption) {
        self.implied.borrow_mut().push(assumption);
    }

    fn undefined<T>(&self, name: String, written: Ident) -> Found<'a, F, T> {
        if self.usual_environments.contains(&name.as_str()) {
            self.first_undefined.update(|first| first.or(Some(written)));
            if self.reads_usual_as_empty {
                return Found::Empty;
            }
        }
        let is_unknown = match self.setting.get() {
            Setting::Inference => self.is_unknown(&name),
            Setting::Statement => self.is_unknown(&name) || self.past_unknowns.contains(&name),
            Setting::Question | Setting::Assumption => {
                self.tree.unknowns.borrow_mut().insert(name.clone());
                true
            }
        };
        // In `v₁ = v₂ = 2`, v₂ is compared before it is defined.
        let later = self.definitions.get(&name).and_then(|all| all.first());
        let later = later.filter(|one| {
            self.setting.get() == Setting::Statement
                && !self.reading.borrow().contains(&one.name.span)
        });
        match later {
            _ if is_unknown => Found::Unknown(name),
            Some(&definition) => Found::Defined(definition),
            None => Found::Nothing,
        }
    }

    fn definition(&self, name: &str) -> Option<Definition<'a, F>> {
        let all = self.definitions.get(name).map_or(&[][..], Vec::as_slice);
        let earlier = all[..all.partition_point(|one| one.position < self.position.get())].last();
        let reach = match self.setting.get() {
            _ if self.definitions_reach_back => usize::MAX,
            Setting::Question | Setting::Assumption => self.tree.reach_of_root,
            Setting::Inference | Setting::Statement => self.tree.reach,
        };
        let is_empty_so_far = self.reads_usual_as_empty && self.usual_environments.contains(&name);
        let later = all
            .first()
            .filter(|first| first.position < reach && !is_empty_so_far && !self.is_unknown(name));
        let mut candidates = [self.tree.wheres.get(name), earlier, later].into_iter().flatten();
        candidates.find(|one| !self.reading.borrow().contains(&one.name.span)).copied()
    }

    fn is_unknown(&self, name: &str) -> bool {
        self.unknowns.contains(name) || self.tree.unknowns.borrow().contains(name)
    }
}

fn of_type<T: Clone + 'static>(meanings: Option<&Vec<Meaning>>) -> Option<T> {
    meanings?.iter().find_map(|meaning| meaning.downcast_ref()).cloned()
}

// Derived ones would ask the same of `F`.

impl<F> Clone for Definition<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F> Copy for Definition<'_, F> {}

impl<F> Default for TreeNames<'_, F> {
    fn default() -> Self {
        TreeNames {
            wheres: FxHashMap::default(),
            reach: 0,
            reach_of_root: 0,
            unknowns: RefCell::default(),
            results: RefCell::default(),
            newest_results: RefCell::default(),
        }
    }
}

impl<F> Default for Names<'_, F> {
    fn default() -> Self {
        Names {
            renamed: FxHashMap::default(),
            usual_environments: &[],
            reads_usual_as_empty: false,
            definitions_reach_back: false,
            first_undefined: Cell::default(),
            implied: RefCell::default(),
            tree: TreeNames::default(),
            definitions: FxHashMap::default(),
            origin: 0,
            position: Cell::default(),
            setting: Cell::default(),
            unknowns: FxHashSet::default(),
            past_unknowns: FxHashSet::default(),
            past: FxHashMap::default(),
            past_above_cases: None,
            known: RefCell::default(),
            reading: RefCell::default(),
        }
    }
}
