//! The nonterminals that are lists of bindings, such as `Γ ::= ∅ | Γ, x:T`, and so also serve as maps.

use super::{Alternative, Kind, Signature};

pub(crate) struct Environment {
    pub sort: usize,
    /// The shape of `∅`.
    pub empty: usize,
    /// The shape of each alternative such as `Γ, x:T`, with the sorts of its parts after the first. A key comes first.
    pub entries: Vec<(usize, Vec<usize>)>,
}

impl Environment {
    /// The sorts of its keys and its values, if it has just one form of entry, and that is a pair.
    pub(crate) fn pair(&self) -> Option<[usize; 2]> {
        let [(_, parts)] = &self.entries[..] else { return None };
        parts[..].try_into().ok()
    }
}

impl Signature {
    /// Whether an environment can be updated. Another with the same empty one must not make it unclear what to add.
    pub(crate) fn updatable(&self, sort: usize) -> Option<[usize; 2]> {
        let own = self.environments.iter().find(|own| own.sort == sort)?;
        let mut rivals =
            self.environments.iter().filter(|it| it.empty == own.empty && it.pair().is_some());
        own.pair().filter(|_| rivals.all(|rival| rival.entries[0].0 == own.entries[0].0))
    }

    pub(super) fn find_environments(&mut self) {
        self.environments = self.term_sorts().filter_map(|sort| self.environment(sort)).collect();
    }

    /// Whether a shape is that of an environment with one more entry.
    pub(crate) fn is_entry(&self, shape: usize) -> bool {
        self.environments.iter().flat_map(|own| &own.entries).any(|(own, _)| *own == shape)
    }

    pub(crate) fn is_empty_environment(&self, shape: usize) -> bool {
        self.environments.iter().any(|own| own.empty == shape)
    }

    fn environment(&self, sort: usize) -> Option<Environment> {
        let (mut empties, mut entries) = (vec![], vec![]);
        for Alternative { kind, parts } in &self.alternatives[sort] {
            let Kind::Shape(shape) = *kind else { return None };
            match (&parts[..], &self.shapes[shape].marks[..]) {
                ([], _) => empties.push(shape),
                ([rest, entry @ ..], [first, comma, ..])
                    if *rest == sort
                        && !entry.is_empty()
                        && first.is_part()
                        && comma.is_among(&[","]) =>
                {
                    entries.push((shape, entry.into()))
                }
                _ => return None,
            }
        }
        let [empty] = empties[..] else { return None };
        (!entries.is_empty()).then_some(Environment { sort, empty, entries })
    }
}
