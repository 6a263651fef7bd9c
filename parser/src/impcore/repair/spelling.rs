//! A word that is not defined, and is one slip of the fingers from one that is.

use super::habits::Rewrite;
use super::reading::{Laxity, Reading};
use super::resemblance::{foreign, resembles};
use super::tokens::{Chunk, Token};
use super::{Doctor, Mistake, Repair};
use crate::impcore::{Lexeme, lexer::number, shape::shape_of, shapes};
use impcore_ast::Extension;

const MOST_CANDIDATES: usize = 8;

impl<'a> Doctor<'a> {
    pub(super) fn respellings(&self, chunk: &Chunk<'a>, failure: usize) -> Vec<Rewrite<'a>> {
        let (word, mut reading) = (&chunk.tokens[failure], Reading::new(Laxity::Strict, chunk));
        chunk.tokens[..failure].iter().for_each(|token| _ = reading.take(token, &self.names));
        let functions: Vec<&str> = self
            .names
            .functions
            .keys()
            .copied()
            .chain(shapes(self.dialect).map(|shape| shape.keyword))
            .collect();
        let variables: Vec<&str> = self
            .names
            .globals
            .iter()
            .copied()
            .chain(reading.variables.iter().map(|variable| variable.text))
            .collect();
        let is_defined = functions.contains(&word.text) || variables.contains(&word.text);
        // These have messages of their own.
        let is_elsewhere = Extension::named(word.text)
            .is_some_and(|extension| self.dialect.language.allows(extension))
            || word.text == "let";
        if word.kind != Lexeme::Word
            || is_defined
            || is_elsewhere
            || number(word.text, self.dialect).is_some()
            || !self.spend(self.names.functions.len())
        {
            return vec![];
        }
        let is_head = |index: usize| index > 0 && chunk.tokens[index - 1].kind == Lexeme::Open;
        let mut meant: Vec<&'a str> = if is_head(failure) { functions } else { variables };
        meant.retain(|name| {
            foreign(word.text).map_or_else(|| resembles(word.text, name), |own| own == *name)
        });
        meant.retain(|&name| name != "it");
        meant.sort();
        meant.dedup();
        let end = (failure + 1..chunk.depths.len())
            .find(|&index| chunk.depths[index] <= 0)
            .unwrap_or(chunk.tokens.len());
        let uses: Vec<usize> = (failure..end)
            .filter(|&index| {
                chunk.tokens[index].text == word.text && is_head(index) == is_head(failure)
            })
            .collect();
        let respell = |&name: &&'a str| {
            let mut tokens = chunk.tokens.clone();
            uses.iter().for_each(|&index| tokens[index].text = name);
            let parameter = reading
                .variables
                .iter()
                .find(|variable| variable.text == name)
                .filter(|_| !is_head(failure));
            let repair = self.respelling(
                name,
                parameter,
                &uses.iter().map(|&index| &chunk.tokens[index]).collect::<Vec<_>>(),
                &chunk.tokens[..end],
            );
            Rewrite { repair, chunk: Chunk::new(tokens, self.dialect) }
        };
        meant.iter().take(MOST_CANDIDATES).map(respell).collect()
    }

    /// If a name is defined and never used, and the other spelling is used again and again, the slip is in the definition.
    fn respelling(
        &self,
        meant: &'a str,
        parameter: Option<&Token>,
        uses: &[&Token],
        form: &[Token],
    ) -> Repair {
        let (wrong, is_keyword) = (uses[0].text, shape_of(meant, self.dialect).is_some());
        let mentions = |word: &str| match parameter {
            Some(parameter) => form
                .iter()
                .filter(|token| token.text == word && token.range.start >= parameter.range.start)
                .count(),
            None => self.names.mentions.get(word).copied().unwrap_or(0),
        };
        let definition = parameter.map(|token| &token.range).or(self.names.places.get(meant));
        let mut repair = match definition.filter(|_| mentions(meant) == 1 && mentions(wrong) > 1) {
            Some(place) => {
                let repair = self.repair(
                    Mistake::Misnamed { used: wrong.into() },
                    uses[0],
                    vec![self.edit(place.clone(), wrong)],
                );
                Repair { place: self.span(place.clone()), ..repair }
            }
            None => {
                let edits = uses.iter().map(|word| self.edit(word.range.clone(), meant)).collect();
                self.repair(Mistake::Misspelt { meant: meant.into(), is_keyword }, uses[0], edits)
            }
        };
        repair
            .covers
            .extend(uses.iter().filter(|_| !is_keyword).map(|word| self.span(word.range.clone())));
        // `sum2`, `add` and `nand` are more likely functions that are not written yet.
        let digits = |word: &str| word.chars().filter(char::is_ascii_digit).collect::<String>();
        let is_jumble = wrong
            .chars()
            .all(|letter| wrong.matches(letter).count() <= meant.matches(letter).count());
        let is_doubled = (1..wrong.len()).any(|at| {
            wrong.split_at_checked(at).is_some_and(|(left, right)| {
                right
                    .strip_prefix(|next| left.ends_with(next))
                    .is_some_and(|rest| [left, rest].concat() == meant)
            })
        });
        let initial = |word: &str| word.chars().next().map(|first| first.to_ascii_lowercase());
        let is_another_word = wrong.len() < 4 && (is_keyword || self.names.is_predefined(meant))
            || !is_keyword && initial(wrong) != initial(meant);
        let is_common = is_another_word && !is_jumble && !is_doubled;
        repair.is_certain =
            foreign(wrong).is_some() || digits(wrong) == digits(meant) && !is_common;
        repair
    }
}
