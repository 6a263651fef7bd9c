//! A judgment or a side condition that the user wrote outside a rule, as terms.

use super::terms::{Term, Terms};
use super::unknowns::Numbering;
use crate::engine::{Domain, Head, Pattern};
use crate::{Fault, Limit, Mistake};
use impcore_ast::{Name, stack::deeper};
use rustc_hash::FxHashMap;

const MOST_ATOMS: usize = 20;

/// `E₁ = {x ↦ 1}`. The last of a name counts.
pub(super) type Definitions<'p> = [(Name, &'p Pattern)];

/// What each name has been worked out to be. `None` while that is going on.
type Meanings = FxHashMap<Name, Option<Term>>;

impl Terms<'_> {
    /// Each `?` is an unknown of its own, and a name with no definition is any environment.
    pub(super) fn written(
        &mut self,
        pattern: &Pattern,
        definitions: &Definitions,
    ) -> Result<Term, Mistake> {
        self.meanings.clear();
        let term = self.evaluated(pattern, definitions, &mut Meanings::default())?;
        self.settled(term, &mut Numbering::default())
            .map_err(|_| Mistake::new(Fault::Past(Limit::Term), pattern.span))
    }

    /// Whether a side condition with no `?` in it holds.
    pub(super) fn is_true(
        &mut self,
        condition: &Pattern,
        definitions: &Definitions,
    ) -> Result<bool, Mistake> {
        let [left, right] = [0, 1].map(|side| self.written(&condition.parts[side], definitions));
        let (left, right) = (left?, right?);
        if !(self.node(left).is_known && self.node(right).is_known) {
            return Err(Mistake::new(Fault::Unfinished, condition.span));
        }
        Ok(self.test(condition.head, &left, &right).is_ok())
    }

    fn evaluated(
        &mut self,
        pattern: &Pattern,
        definitions: &Definitions,
        meanings: &mut Meanings,
    ) -> Result<Term, Mistake> {
        if let Head::Defined(name, sort) = pattern.head {
            let Some((_, meaning)) = definitions.iter().rfind(|(defined, _)| *defined == name)
            else {
                let any =
                    self.sorts.map_letters[sort].and_then(|_| self.term(pattern.head, &[]).ok());
                return any.ok_or(Mistake::new(Fault::NoValue, pattern.span));
            };
            if let Some(known) = meanings.get(&name) {
                return known.ok_or(Mistake::new(Fault::NoValue, pattern.span));
            }
            meanings.insert(name, None);
            let term = deeper(|| self.evaluated(meaning, definitions, meanings))?;
            meanings.insert(name, Some(term));
            return Ok(term);
        }
        let parts =
            pattern.parts.iter().map(|part| deeper(|| self.evaluated(part, definitions, meanings)));
        let parts = parts.collect::<Result<Vec<Term>, Mistake>>()?;
        self.is_incomplete = false;
        let term = self.make(pattern.head, &parts).map_err(|_| {
            Mistake::new(
                if self.is_incomplete { Fault::Past(Limit::Term) } else { Fault::NoValue },
                pattern.span,
            )
        })?;
        let is_atom = matches!(pattern.head, Head::Integer(_) | Head::Name(_));
        if is_atom && self.atoms.len() < MOST_ATOMS && !self.atoms.contains(&term) {
            self.atoms.push(term);
        }
        Ok(term)
    }
}
