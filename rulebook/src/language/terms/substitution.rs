//! Capture-avoiding substitution, and α-equivalence. Both are one walk, which renames each binder as it passes.
//!
//! To substitute, a binder keeps its name unless it would capture: `(λy. x y)[y/x]` is `λy′. y y′`.
//! To compare, it is named by its depth, as in de Bruijn's levels: `λx. λy. x` and `λa. λb. a` are both `λ#0. λ#1. #0`.

use super::scopes::{Occurrence, Replacement, Scope};
use super::{Met, Term, Terms};
use crate::engine::{Head, Miss};
use crate::language::signature::{Binding, Kind, SortSet};
use impcore_ast::symbols::PRIMES;
use impcore_ast::{Name, stack::deeper};

/// How the walk names the binders that it passes.
#[derive(Clone, Copy)]
enum Naming<'n> {
    AvoidingCapture,
    /// With the number of names that are bound around it.
    ByDepth(usize),
    /// For the outermost binder. Those inside it avoid capture.
    Given(&'n [Name]),
}

impl<'a> Terms<'a> {
    /// `bindings` are names and terms by turns. `kinds` are those of the names, if that is known.
    pub(super) fn substitute(
        &mut self,
        term: Term,
        sorts: SortSet,
        bindings: &[Term],
        kinds: Option<SortSet>,
    ) -> Met<Term> {
        let mut replacements = vec![];
        for pair in bindings.chunks(2) {
            let (Head::Name(name), by) = (self.node(pair[0]).head, self.resolved(pair[1])?) else {
                return Err(Miss::False);
            };
            // A type can only be meant for a type's variable.
            let kinds =
                kinds.unwrap_or_else(|| self.node(by).sorts.image(&self.signature.name_kinds));
            replacements.push(Replacement { name, kinds, by });
        }
        let term = self.resolved(term)?;
        if self.node(term).is_general {
            return self.budget.give_up();
        }
        self.rewrite(term, sorts, &mut replacements, vec![], Naming::AvoidingCapture)
    }

    /// For two ground terms.
    pub(crate) fn are_alpha_equal(&mut self, one: Term, other: Term) -> Met<bool> {
        let (left, right) = (self.node(one), self.node(other));
        let may_be = left.has_binder && right.has_binder && left.size == right.size;
        Ok(one == other || may_be && self.nameless(one)? == self.nameless(other)?)
    }

    /// One term for all that differ only in their bound names. With an unknown that could have such a name, it is too soon to say.
    pub(crate) fn nameless(&mut self, term: Term) -> Met<Term> {
        if let Some(&known) = self.nameless.get(&term) {
            return Ok(known);
        }
        let nameless =
            self.rewrite(term, SortSet::EMPTY, &mut vec![], vec![], Naming::ByDepth(0))?;
        if self.node(term).is_ground {
            self.nameless.insert(term, nameless);
        }
        Ok(nameless)
    }

    /// The same binder with these names. It fails if one of them would capture.
    pub(super) fn with_bound_names(&mut self, binder: Term, names: &[Name]) -> Met<Term> {
        let binder = self.resolved(binder)?;
        let renamed =
            self.rewrite(binder, SortSet::EMPTY, &mut vec![], vec![], Naming::Given(names))?;
        if self.nameless(renamed)? == self.nameless(binder)? {
            Ok(renamed)
        } else {
            Err(Miss::False)
        }
    }

    /// A name like this one that is no keyword and is not taken: `y′`, `y″`, and then `y1`, `y2` and so on.
    pub(crate) fn name_like(&self, name: Name, is_taken: impl Fn(Name) -> bool) -> Name {
        let text = name.text();
        let stem =
            text.trim_end_matches(|last: char| last.is_ascii_digit() || PRIMES.contains(last));
        let primed = ["′", "″"].map(String::from).into_iter();
        self.first_free(primed.chain((1..).map(|number: usize| number.to_string())), stem, is_taken)
    }

    /// The stem with the first of these endings that makes a name which may be used.
    pub(crate) fn first_free(
        &self,
        endings: impl Iterator<Item = String>,
        stem: &str,
        is_taken: impl Fn(Name) -> bool,
    ) -> Name {
        let mut names = endings.map(|ending| Name::new(&format!("{stem}{ending}")));
        names
            .find(|&name| !is_taken(name) && !self.signature.is_keyword(&name.text()))
            .unwrap_or(Name::new(stem))
    }

    /// The last of the `replacements` for a name counts. `scopes` add more in some of the term's parts.
    fn rewrite(
        &mut self,
        term: Term,
        sorts: SortSet,
        replacements: &mut Vec<Replacement>,
        mut scopes: Vec<Scope<'a>>,
        naming: Naming,
    ) -> Met<Term> {
        let (head, has_binder) = (self.node(term).head, self.node(term).has_binder);
        let renames = has_binder && !matches!(naming, Naming::AvoidingCapture);
        if scopes.is_empty() && !renames && !self.is_affected(term, sorts, replacements)? {
            return Ok(term);
        } else if let Head::Name(name) = head {
            return Ok(self
                .replacement(&self.occurrence(name, sorts), replacements)
                .unwrap_or(term));
        } else if let Head::Meta(_) = head {
            return Err(Miss::NotYet);
        }
        let mut count = 0;
        for binding in self.bindings_of(head) {
            let names = self.rename(term, sorts, binding, replacements, naming, count)?;
            count += names.len();
            scopes.extend(Scope::all(binding, names.into()));
        }
        let inside = if let Naming::ByDepth(depth) = naming {
            Naming::ByDepth(depth + count)
        } else {
            Naming::AvoidingCapture
        };
        let (mut parts, outer) = (vec![], replacements.len());
        for (place, (part, sorts)) in self.parts_with_sorts(term, sorts).into_iter().enumerate() {
            let is_key = Kind::of(head) == Some(Kind::Map) && place % 2 == 0;
            let (bound, onward) = Scope::descend(&scopes, place);
            replacements.extend(bound);
            parts.push(if is_key {
                part
            } else {
                deeper(|| self.rewrite(part, sorts, replacements, onward, inside))?
            });
            replacements.truncate(outer);
        }
        self.term(head, &parts)
    }

    /// What each name of one binding becomes. `first` is the number of names in the term's bindings before this one.
    fn rename(
        &mut self,
        term: Term,
        sorts: SortSet,
        binding: &Binding,
        replacements: &[Replacement],
        naming: Naming,
        first: usize,
    ) -> Met<Vec<Replacement>> {
        let mut own = vec![];
        for by in self.bound(term, sorts, binding)? {
            let Head::Name(name) = self.node(by).head else { return Err(Miss::NotYet) };
            own.push(Replacement { name, kinds: binding.kinds, by });
        }
        let names: Vec<Name> = match naming {
            Naming::Given(names) => names.iter().copied().skip(first).take(own.len()).collect(),
            Naming::ByDepth(depth) => {
                (0..own.len()).map(|it| Name::new(&format!("#{}", depth + first + it))).collect()
            }
            Naming::AvoidingCapture => self.safe_names(term, sorts, binding, &own, replacements)?,
        };
        for (replacement, name) in own.iter_mut().zip(names) {
            replacement.by = self.term(Head::Name(name), &[])?;
        }
        Ok(own)
    }

    /// Each bound name as it is, unless something that is put into its scope has it free.
    fn safe_names(
        &mut self,
        term: Term,
        sorts: SortSet,
        binding: &Binding,
        own: &[Replacement],
        replacements: &[Replacement],
    ) -> Met<Vec<Name>> {
        let (mut taken, mut incoming) = (vec![], vec![]);
        for (scope, sorts) in self.at(term, sorts, &binding.scopes) {
            for occurrence in &self.free_names(scope, sorts)?.occurrences {
                taken.push(occurrence.name);
                let is_bound = own.iter().any(|name| name.is_for(occurrence));
                let Some(by) = self.replacement(occurrence, replacements).filter(|_| !is_bound)
                else {
                    continue;
                };
                let is_name = matches!(self.node(by).head, Head::Name(_));
                let free =
                    self.free_names(by, if is_name { occurrence.kinds } else { SortSet::EMPTY })?;
                if free.unsure.meets(binding.kinds) {
                    return Err(Miss::NotYet);
                }
                incoming.extend(&free.occurrences);
            }
        }
        let captures = |name: &Replacement| incoming.iter().any(|it| name.is_for(it));
        if own.iter().any(captures) {
            let siblings = self.all_bound(term)?.into_iter().map(|it| self.node(it).head);
            taken.extend(
                siblings.filter_map(
                    |head| {
                        if let Head::Name(name) = head { Some(name) } else { None }
                    },
                ),
            );
            taken.extend(incoming.iter().map(|it: &Occurrence| it.name));
        }
        let safe = |old: &Replacement| {
            let name = if captures(old) {
                self.name_like(old.name, |name| taken.contains(&name))
            } else {
                old.name
            };
            taken.push(name);
            name
        };
        Ok(own.iter().map(safe).collect())
    }

    /// `None` if the name stays, as it does where only a name could stand.
    fn replacement(&self, occurrence: &Occurrence, replacements: &[Replacement]) -> Option<Term> {
        let by = replacements.iter().rfind(|it| it.is_for(occurrence))?.by;
        let changes = if let Head::Name(name) = self.node(by).head {
            name != occurrence.name
        } else {
            occurrence.is_term
        };
        changes.then_some(by)
    }

    fn is_affected(
        &mut self,
        term: Term,
        sorts: SortSet,
        replacements: &[Replacement],
    ) -> Met<bool> {
        let free = self.free_names(term, sorts)?;
        self.budget.spend(1 + free.occurrences.len() * replacements.len() / 64)?;
        let changes = |it: &&Replacement| self.node(it.by).head != Head::Name(it.name);
        Ok(replacements.iter().filter(changes).any(|it| it.kinds.meets(free.unsure))
            || free.occurrences.iter().any(|it| self.replacement(it, replacements).is_some()))
    }
}

#[cfg(test)]
mod tests {
    use crate::language::Language;

    #[test]
    fn a_binder_keeps_its_name_unless_it_would_capture() {
        let language = Language::lambda();
        let mut terms = language.new_terms();
        for (written, result) in [
            ("(λy. x y)[z/x]", "λy. z y"),
            ("(λy. x y)[y/x]", "λy′. y y′"),
            ("(λy. x y y′)[y/x]", "λy″. y y″ y′"),
            ("(λx. x)[y/x]", "λx. x"),
            ("[x ↦ y, y ↦ x](x y)", "y x"),
        ] {
            let term = language.term(written, &mut terms);
            assert_eq!(terms.text(term), result);
        }
    }

    #[test]
    fn a_nameless_term_has_levels_for_its_bound_names() {
        let language = Language::lambda();
        let mut terms = language.new_terms();
        let term = language.term("λa. λb. a c", &mut terms);
        let nameless = terms.nameless(term).ok().unwrap();
        assert_eq!(terms.text(nameless), "λ#0. λ#1. #0 c");
    }
}
