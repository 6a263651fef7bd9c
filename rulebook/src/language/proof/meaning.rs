//! What a written judgment or fact means, with the names that are in force.

use super::sides::Side;
use super::written::Written;
use crate::engine::{Domain, Head, Pattern};
use crate::language::Language;
use crate::language::terms::{Met, Term, Terms};
use crate::{Fault, Limit, Mistake};
use impcore_ast::{Ident, Name, Span, stack::deeper};
use impcore_proofs::names::{Definition, Found};
use impcore_proofs::{self as proofs, Finding};
use std::ops::Range;

pub(super) type Read<T> = proofs::Read<T, Mistake>;
pub(super) type Names<'a> = proofs::names::Names<'a, Written>;

pub(super) struct Meaning<'m, 'a, 'l> {
    pub language: &'l Language,
    pub terms: &'m mut Terms<'l>,
    pub names: &'m Names<'a>,
}

impl<'a> Meaning<'_, 'a, '_> {
    /// The side of a judgment that has these parts.
    pub(super) fn side(&mut self, written: &Written, places: Range<usize>) -> Read<Side> {
        let Pattern { head, parts, span } = &*written.pattern;
        self.terms.forget_unknowns();
        let part = |(place, part): (usize, &Pattern)| match places.contains(&place) {
            true => self.term(part, written),
            false => self.node(Head::Hole, &[], *span),
        };
        let parts = parts.iter().enumerate().map(part).collect::<Read<Vec<Term>>>()?;
        let term = self.node(*head, &parts, *span)?;
        let term = self.terms.kept(term, *span).map_err(finding)?;
        Ok(Side { term, written: Some(written.pattern.clone()) })
    }

    pub(super) fn holds(&mut self, fact: &Written) -> Read<bool> {
        let Pattern { head, parts, span } = &*fact.pattern;
        self.terms.forget_unknowns();
        if let Head::Connective(_) = head {
            let truth = self.term(&fact.pattern, fact)?;
            return Ok(self.terms.truth_value(true).is_ok_and(|it| it == truth));
        }
        let sides = [self.term(&parts[0], fact)?, self.term(&parts[parts.len() - 1], fact)?];
        if sides.iter().any(|&side| !self.terms.node(side).is_ground) {
            return Err(Finding::at(proofs::Fault::Hole, *span));
        }
        let holds = self.terms.test(*head, &sides[0], &sides[1]).is_ok();
        if !holds && sides.iter().any(|&side| self.terms.node(side).is_general) {
            return Err(finding(Mistake::new(Fault::NotOfEveryMap, *span)));
        }
        Ok(holds)
    }

    pub(super) fn defined(&mut self, definition: Definition<'a, Written>) -> Read<Term> {
        let (fact, names) = (&definition.fact.syntax, self.names);
        let read = || {
            let term = self.term(&fact.pattern.parts[1], fact)?;
            self.terms.kept(term, fact.pattern.span).map_err(finding)
        };
        names.meaning(definition, read)
    }

    /// What nothing determines gets some small term.
    pub(super) fn name_results(
        &mut self,
        written: &Written,
        places: Range<usize>,
        right: Term,
    ) -> Met {
        self.terms.forget_unknowns();
        let (right, mut found) = (self.terms.renamed_apart(right)?, vec![]);
        for place in places {
            let part = self.terms.node(right).parts[place];
            // A part that does not fit is reported once the rest have their names.
            let _ = self.fit(&written.pattern.parts[place], part, &mut found);
        }
        for (name, term) in found {
            self.names.name_result(name, self.terms.grounded(term)?);
        }
        Ok(())
    }

    /// Notes what each metavariable of a pattern stands over in a term.
    fn fit(&mut self, pattern: &Pattern, term: Term, found: &mut Vec<(Ident, Term)>) -> Met {
        if let Head::Defined(name, sort) = pattern.head {
            self.terms.admit(&term, sort)?;
            found.push((Ident { name, span: pattern.span }, term));
        } else if pattern.head.is_constructor() {
            self.terms.open(&term, pattern.head, pattern.parts.len())?;
            for (place, part) in pattern.parts.iter().enumerate() {
                let inner = Domain::part(self.terms, &term, place);
                deeper(|| self.fit(part, inner, found))?;
            }
        } else if let (Head::Update, [map, key, value]) = (pattern.head, &pattern.parts[..]) {
            let key = self.terms.term(key.head, &[])?;
            let bound = self.terms.make(Head::Lookup, &[term, key])?;
            self.fit(value, bound, found)?;
            if map.head == Head::Update {
                deeper(|| self.fit(map, term, found))?;
            }
        } else if let Head::Integer(_) | Head::Name(_) = pattern.head {
            let own = self.terms.term(pattern.head, &[])?;
            let _ = self.terms.unify(own, term);
        }
        Ok(())
    }

    fn term(&mut self, pattern: &Pattern, whole: &Written) -> Read<Term> {
        if let Head::Defined(name, sort) = pattern.head {
            return self.named(Ident { name, span: pattern.span }, sort, whole);
        }
        let parts = pattern.parts.iter().map(|part| deeper(|| self.term(part, whole)));
        let parts = parts.collect::<Read<Vec<Term>>>()?;
        self.node(pattern.head, &parts, pattern.span)
    }

    fn named(&mut self, name: Ident, sort: usize, whole: &Written) -> Read<Term> {
        let is_map = self.terms.signature.is_map(sort);
        let spelt = match self.names.find::<Term, _>(name, Term::eq)? {
            Found::Defined(definition) => {
                let term = self.defined(definition)?;
                return self.terms.renamed_apart(term).map_err(|_| too_large(name.span));
            }
            Found::Result(term) => return Ok(term),
            Found::Unknown(spelt) if is_map => spelt,
            Found::Nothing if is_map && !whole.named.contains(&*name.name.text()) => {
                self.names.spelt(&name.name.text())
            }
            Found::Nothing if is_map => {
                return Err(Finding::at(proofs::Fault::UnknownEnvironment, name.span));
            }
            Found::Unknown(_) | Found::Empty | Found::Nothing => {
                return Err(Finding::at(proofs::Fault::UnknownValue, name.span));
            }
        };
        self.node(Head::Defined(Name::new(&spelt), sort), &[], name.span)
    }

    fn node(&mut self, head: Head, parts: &[Term], span: Span) -> Read<Term> {
        self.language.evaluate_node(head, parts, span, self.terms).map_err(finding)
    }
}

pub(super) fn past_limit(span: Span) -> Mistake {
    Mistake::new(Fault::Past(Limit::Term), span)
}

fn too_large(span: Span) -> Box<Finding<Mistake>> {
    finding(past_limit(span))
}

fn finding(mistake: Mistake) -> Box<Finding<Mistake>> {
    let span = mistake.span;
    Finding::at(proofs::Fault::Language(mistake), span)
}
