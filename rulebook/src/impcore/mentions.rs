//! What a file's rules mention, and so what is worth trying them on.

use super::forms::PRIMITIVE;
use super::{Changes, order::Ordered};
use crate::engine::Head;
use impcore_ast::Name;

impl Changes {
    pub fn constants(&self) -> Vec<i32> {
        self.heads()
            .filter_map(|head| {
                if let Head::Integer(integer) = head { integer.try_into().ok() } else { None }
            })
            .collect()
    }

    /// Those that are written out, such as `it`, but for the primitives'.
    pub fn written_names(&self) -> Vec<Name> {
        let is_own = |name: &Name| {
            name.text().starts_with(char::is_alphabetic) && !name.text().starts_with("print")
        };
        let mut names: Vec<Name> = self
            .heads()
            .filter_map(|head| if let Head::Name(name) = head { Some(name) } else { None })
            .filter(is_own)
            .collect();
        names.sort();
        names.dedup();
        names
    }

    /// Of Impcore's own, such as `if` and `apply`.
    pub(crate) fn changed_forms(&self) -> impl Iterator<Item = &'static str> {
        (0..PRIMITIVE)
            .filter(|&shape| self.groups[shape].is_changed)
            .map(|shape| self.forms.keyword(shape))
    }

    fn heads(&self) -> impl Iterator<Item = Head> {
        self.groups
            .iter()
            .flat_map(|group| group.examples())
            .flat_map(Ordered::patterns)
            .map(|part| part.head)
    }
}
