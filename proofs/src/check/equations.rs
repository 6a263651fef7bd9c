//! Whether `name = …` defines a name, or states a fact that must be checked.
//!
//! ```text
//! ⟨1, ξ, φ, ρ⟩ ⇓ ⟨v₁, ξ, φ, ρ⟩
//! v₁ = 1                         defines v₁, and the tree above is checked with that
//! ⟨2, ξ, φ, ρ⟩ ⇓ ⟨v₂, ξ, φ, ρ⟩
//! v₁ = v₂                        states a fact, since the trees have given both names meanings
//! ```

use crate::document::{Document, Fact, Part, Tree};
use impcore_ast::Ident;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Defines(Ident),
    States,
    /// It would define a name that an assumption or the goal speaks of, so it must be true already.
    Repeats(Ident),
}

/// The purpose of each equation, by its position. In the default, every one defines.
#[derive(Default)]
pub(super) struct Equations {
    purposes: FxHashMap<usize, Purpose>,
    /// The positions of the facts that mention a result, and of those that mention nothing else.
    about_results: FxHashSet<usize>,
    only_about_results: FxHashSet<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Where,
    InsideTree,
    Margin,
}

type Spelt<'s> = &'s dyn Fn(&Ident) -> String;

/// What is known of the names at some line of the file.
struct Survey<'s> {
    spelt: Spelt<'s>,
    trees: Vec<TreeSurvey>,
    /// How many trees have begun.
    begun: usize,
    /// The first tree that has each name for a result, and the first that starts from it.
    first_result: FxHashMap<String, usize>,
    first_start: FxHashMap<String, usize>,
    /// The results of the trees above the last, but for those that their `where` defined.
    earlier_results: FxHashSet<String>,
    at_margin: FxHashSet<String>,
    in_a_where: FxHashSet<String>,
    given: FxHashSet<String>,
    in_case: FxHashSet<String>,
}

struct TreeSurvey {
    results: FxHashSet<String>,
    wheres: FxHashSet<String>,
}

impl Equations {
    /// `given` has the names that the goal speaks of.
    pub(super) fn new<J, F, D>(
        document: &Document<J, F, D>,
        given: FxHashSet<String>,
        spelt: Spelt,
    ) -> Equations {
        let (mut equations, mut survey) =
            (Equations::default(), Survey::new(document, given, spelt));
        for part in &document.parts {
            match part {
                Part::Given(facts, _) => survey.given.extend(survey.names_in(facts)),
                Part::Case(facts, _) => survey.in_case = survey.names_in(facts),
                Part::Fact(fact) => equations.add(fact, Place::Margin, &mut survey),
                Part::Aside(fact) => equations.note_results(fact, &survey),
                Part::Tree(tree) => {
                    survey.begin_tree();
                    tree.wheres
                        .iter()
                        .for_each(|fact| equations.add(fact, Place::Where, &mut survey));
                    for fact in &tree.inner {
                        equations.add(fact, Place::InsideTree, &mut survey);
                    }
                }
                Part::Declaration(_) => {}
            }
        }
        equations
    }

    pub(super) fn purpose<F>(&self, fact: &Fact<F>) -> Purpose {
        let by_its_form = fact.left_name().map_or(Purpose::States, Purpose::Defines);
        self.purposes.get(&fact.position).copied().unwrap_or(by_its_form)
    }

    pub(super) fn is_about_results<F>(&self, fact: &Fact<F>) -> bool {
        self.about_results.contains(&fact.position)
    }

    pub(super) fn is_only_about_results<F>(&self, fact: &Fact<F>) -> bool {
        self.only_about_results.contains(&fact.position)
    }

    fn add<F>(&mut self, fact: &Fact<F>, place: Place, survey: &mut Survey) {
        self.note_results(fact, survey);
        let Some(name) = fact.left_name() else { return };
        let purpose = survey.purpose(name, fact, place);
        if let Purpose::Defines(_) = purpose {
            survey.define(name, place);
        }
        self.purposes.insert(fact.position, purpose);
    }

    fn note_results<F>(&mut self, fact: &Fact<F>, survey: &Survey) {
        let results = fact.names.iter().filter(|name| survey.is_result(name)).count();
        if results > 0 {
            self.about_results.insert(fact.position);
        }
        if results > 0 && results == fact.names.len() {
            self.only_about_results.insert(fact.position);
        }
    }
}

impl<'s> Survey<'s> {
    fn new<J, F, D>(
        document: &Document<J, F, D>,
        given: FxHashSet<String>,
        spelt: Spelt<'s>,
    ) -> Self {
        let mut survey = Survey {
            spelt,
            trees: vec![],
            begun: 0,
            first_result: FxHashMap::default(),
            first_start: FxHashMap::default(),
            earlier_results: FxHashSet::default(),
            at_margin: FxHashSet::default(),
            in_a_where: FxHashSet::default(),
            given,
            in_case: FxHashSet::default(),
        };
        document.trees().for_each(|tree| survey.add_tree(tree));
        survey
    }

    fn add_tree<J, F>(&mut self, tree: &Tree<J, F>) {
        let number = self.trees.len();
        let results = tree.judgments().flat_map(|judgment| &judgment.mentions.results);
        let mut results: FxHashSet<String> = results.map(self.spelt).collect();
        let starts = tree.conclusion().into_iter().flat_map(|root| &root.mentions.question);
        for start in starts.map(self.spelt) {
            results.remove(&start);
            self.first_start.entry(start).or_insert(number);
        }
        for result in &results {
            self.first_result.entry(result.clone()).or_insert(number);
        }
        self.trees.push(TreeSurvey { results, wheres: FxHashSet::default() });
    }

    fn purpose<F>(&self, name: Ident, fact: &Fact<F>, place: Place) -> Purpose {
        let spelt = (self.spelt)(&name);
        let mut others = fact.names_opposite(name);
        if fact.is_concluded {
            return Purpose::States;
        } else if self.given.contains(&spelt) || self.in_case.contains(&spelt) {
            let is_about_a_result = others.any(|other| self.is_undefined_result(other));
            return if is_about_a_result { Purpose::States } else { Purpose::Repeats(name) };
        }
        let is_of_last_tree =
            |name: &String| self.last_tree().is_some_and(|tree| tree.results.contains(name));
        let is_of_another_tree = |other: &Ident| {
            self.is_undefined_result(other) && !is_of_last_tree(&(self.spelt)(other))
        };
        let right = fact.equation.and_then(|equation| equation.right);
        let relates_results = self.is_result(&name)
            && (right.is_some_and(|right| self.is_result(&right))
                || others.any(is_of_another_tree));
        let is_about_earlier_tree = self.earlier_results.contains(&spelt)
            && !is_of_last_tree(&spelt)
            && !self.at_margin.contains(&spelt);
        let is_too_late = match place {
            Place::Where | Place::InsideTree => {
                self.last_tree().is_some_and(|tree| tree.wheres.contains(&spelt))
            }
            // No tree is left that could use a new meaning.
            Place::Margin => {
                self.begun == self.trees.len()
                    && (self.at_margin.contains(&spelt) || self.in_a_where.contains(&spelt))
            }
        };
        match relates_results || is_about_earlier_tree || is_too_late {
            true => Purpose::States,
            false => Purpose::Defines(name),
        }
    }

    /// Whether some tree has it for a result, and no tree at hand needs it to start from before that.
    fn is_result(&self, name: &Ident) -> bool {
        let name = (self.spelt)(name);
        let Some(&result) = self.first_result.get(&name) else { return false };
        let at_hand = self.begun.saturating_sub(1)..result;
        self.first_start.get(&name).is_none_or(|start| !at_hand.contains(start))
    }

    fn is_undefined_result(&self, name: &Ident) -> bool {
        let spelt = (self.spelt)(name);
        self.is_result(name) && !self.at_margin.contains(&spelt) && !self.given.contains(&spelt)
    }

    fn define(&mut self, name: Ident, place: Place) {
        let name = (self.spelt)(&name);
        if place == Place::Where {
            self.trees[self.begun - 1].wheres.insert(name.clone());
            self.in_a_where.insert(name);
        } else {
            self.at_margin.insert(name);
        }
    }

    fn begin_tree(&mut self) {
        if let Some(TreeSurvey { results, wheres }) = self.trees[..self.begun].last() {
            self.earlier_results.extend(results.difference(wheres).cloned());
        }
        self.begun += 1;
    }

    fn last_tree(&self) -> Option<&TreeSurvey> {
        self.trees[..self.begun].last()
    }

    fn names_in<F>(&self, facts: &[Fact<F>]) -> FxHashSet<String> {
        facts.iter().flat_map(|fact| &fact.names).map(self.spelt).collect()
    }
}
