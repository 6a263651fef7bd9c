//! Finds the forms that a file adds, and the sorts of their parts, from the rules about them.

use super::forms::{Forms, Sort, plain};
use super::translate;
use crate::engine::names::lasting;
use impcore_ast::impcore::{AddedForm, AddedPart};
use impcore_ast::rule_file::{ImpcoreRule, Schema};
use impcore_ast::{Dialect, proof::letter};

impl Forms {
    pub(super) fn new(rules: &[ImpcoreRule], dialect: Dialect, keywords: &[&str]) -> Forms {
        let mut forms = Forms::built_in(dialect, keywords);
        let mut found: Vec<(String, Vec<[Option<Sort>; 2]>)> = vec![];
        for rule in rules {
            let Some((word, parts)) =
                translate::subject(rule).and_then(|schema| forms.new_form(schema))
            else {
                continue;
            };
            let is_same = |(known, sorts): &(String, Vec<_>)| {
                plain(known) == plain(&word) && sorts.len() == parts.len()
            };
            let place = found.iter().position(is_same).unwrap_or_else(|| {
                found.push((word.to_lowercase().replace('_', "-"), vec![[None; 2]; parts.len()]));
                found.len() - 1
            });
            let uses = translate::sorts_by_use(rule, &forms);
            for ([by_use, by_letter], part) in found[place].1.iter_mut().zip(parts) {
                let word = part
                    .head
                    .filter(|_| part.parts.is_none())
                    .map(|word| translate::spelt(&word.name.text()));
                let used = uses
                    .0
                    .iter()
                    .find(|meta| Some(&meta.name) == word.as_ref())
                    .and_then(|meta| meta.sort.map(Sort::numbered));
                *by_use = by_use.or(if part.parts.is_some() { Some(Sort::Exp) } else { used });
                *by_letter = by_letter.or(word.and_then(|word| Sort::by_letter(letter(&word)?)));
            }
        }
        let part = |&[by_use, by_letter]: &[Option<Sort>; 2]| match by_use.or(by_letter) {
            Some(Sort::Name) => AddedPart::Name,
            Some(Sort::Value) => AddedPart::Integer,
            Some(Sort::Exp | Sort::Environment) | None => AddedPart::Exp,
        };
        forms.added = found
            .iter()
            .map(|(keyword, parts)| AddedForm {
                keyword: lasting(keyword),
                parts: parts.iter().map(part).collect(),
            })
            .collect();
        forms
    }

    /// The constructor and the parts of a conclusion's subject, if Impcore has no such form.
    fn new_form<'a>(&self, schema: &'a Schema) -> Option<(String, &'a [Schema])> {
        let (word, parts) = (schema.head?.to_string(), schema.parts.as_deref()?);
        let is_word = word.starts_with(char::is_alphabetic)
            && !word.contains(['[', ']', '{', '}', ';', '⟨', '⟩']);
        let is_call = schema.is_concrete
            && (letter(&word).is_some() || ["print", "println", "printu"].contains(&&*word));
        (is_word && !is_call && self.named(&word).is_empty() && !self.is_keyword(&word))
            .then_some((word, parts))
    }
}

impl Sort {
    fn by_letter(letter: char) -> Option<Sort> {
        [("xyzf", Sort::Name), ("vn", Sort::Value)]
            .into_iter()
            .find(|(letters, _)| letters.contains(letter))
            .map(|(_, sort)| sort)
    }
}
