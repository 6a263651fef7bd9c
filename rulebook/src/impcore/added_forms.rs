//! Finds the forms that a file adds, and the sorts of their parts, from the rules about them.

use super::forms::{Forms, Sort, plain};
use super::translate;
use crate::engine::names::lasting;
use impcore_ast::impcore::{AddedForm, AddedPart};
use impcore_ast::rule_file::{ImpcoreRule, Schema};
use impcore_ast::{Dialect, proof::letter};
use std::ops::Range;

/// What the rules so far say of a form.
struct Sighting {
    keyword: String,
    parts: Vec<Evidence>,
    repeated: Option<Range<usize>>,
}

/// The sort of a part, by how a rule uses it, and by the letter that it is written with.
#[derive(Clone, Copy, Default)]
struct Evidence {
    by_use: Option<Sort>,
    by_letter: Option<Sort>,
}

impl Forms {
    pub(super) fn new(rules: &[ImpcoreRule], dialect: Dialect, keywords: &[&str]) -> Forms {
        let mut forms = Forms::built_in(dialect, keywords);
        let mut found: Vec<Sighting> = vec![];
        for rule in rules {
            let Some((word, written)) =
                translate::subject(rule).and_then(|schema| forms.new_form(schema))
            else {
                continue;
            };
            let (parts, repeated) = without_repetitions(written);
            let is_same = |known: &Sighting| {
                plain(&known.keyword) == plain(&word)
                    && (known.parts.len(), &known.repeated) == (parts.len(), &repeated)
            };
            let place = found.iter().position(is_same).unwrap_or_else(|| {
                let keyword = word.to_lowercase().replace('_', "-");
                found.push(Sighting {
                    keyword,
                    parts: vec![Evidence::default(); parts.len()],
                    repeated,
                });
                found.len() - 1
            });
            let uses = translate::sorts_by_use(rule, &forms);
            for (evidence, part) in found[place].parts.iter_mut().zip(parts) {
                let word = part
                    .head
                    .filter(|_| part.parts.is_none())
                    .map(|word| translate::spelt(&word.name.text()));
                let used = uses.0.iter().find(|meta| Some(&meta.name) == word.as_ref());
                let used = used.and_then(|meta| meta.sort.map(Sort::numbered));
                evidence.by_use =
                    evidence.by_use.or(if part.parts.is_some() { Some(Sort::Exp) } else { used });
                evidence.by_letter =
                    evidence.by_letter.or(word.and_then(|word| Sort::by_letter(letter(&word)?)));
            }
        }
        let all: Vec<AddedForm> = found.iter().map(Sighting::form).collect();
        // A rule for `AND()` is about the same form as one for `AND(e₁, …, eₙ)`.
        let is_instance = |form: &AddedForm| {
            let mut lists = all.iter().filter(|other| {
                other.repeated.is_some() && plain(other.keyword) == plain(form.keyword)
            });
            form.repeated.is_none() && lists.any(|other| other.may_have(form.parts.len()))
        };
        forms.added = found.iter().map(Sighting::form).filter(|form| !is_instance(form)).collect();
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

impl Sighting {
    fn form(&self) -> AddedForm {
        let part = |evidence: &Evidence| match evidence.by_use.or(evidence.by_letter) {
            Some(Sort::Name) => AddedPart::Name,
            Some(Sort::Value) => AddedPart::Integer,
            Some(Sort::Exp | Sort::Environment) | None => AddedPart::Exp,
        };
        AddedForm {
            keyword: lasting(&self.keyword),
            parts: self.parts.iter().map(part).collect(),
            repeated: self.repeated.clone(),
        }
    }
}

/// Of `LET(x₁, e₁, …, xₙ, eₙ, e)`, these are x₁, e₁ and e, of which the first two repeat.
fn without_repetitions(written: &[Schema]) -> (Vec<&Schema>, Option<Range<usize>>) {
    let is_dots = |part: &Schema| part.head.is_some_and(translate::is_dots);
    let (Some(first), Some(last)) =
        (written.iter().position(is_dots), written.iter().rposition(is_dots))
    else {
        return (written.iter().collect(), None);
    };
    let initial = |part: &Schema| part.head.and_then(|word| letter(&word.name.text()));
    let (before, after) = (&written[..first], &written[last + 1..]);
    let is_item = |&width: &usize| {
        before[first - width..].iter().map(initial).eq(after[..width].iter().map(initial))
    };
    // If no width fits, the mistake is reported when the rule's lists are found.
    let width = (1..=before.len().min(after.len()))
        .find(is_item)
        .unwrap_or(before.len().min(after.len()).min(1));
    // In `AND(e₁, e₂, …, eₙ)`, the first part is one more item.
    let is_numbered =
        |part: &Schema| part.head.is_some_and(|word| word.to_string().ends_with(char::is_numeric));
    let is_alike = |part: &&Schema| {
        width == 1 && is_numbered(part) && initial(part) == initial(&before[first - 1])
    };
    let start = first - width - before[..first - width].iter().rev().take_while(is_alike).count();
    let parts = before[..start + width].iter().chain(&after[width..]).collect();
    (parts, (width > 0).then_some(start..start + width))
}

impl Sort {
    fn by_letter(letter: char) -> Option<Sort> {
        [("xyzf", Sort::Name), ("vn", Sort::Value)]
            .into_iter()
            .find(|(letters, _)| letters.contains(letter))
            .map(|(_, sort)| sort)
    }
}
