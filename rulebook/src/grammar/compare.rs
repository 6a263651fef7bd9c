//! Looks for a text that only one of two grammars derives.

use super::{Grammar, INTEGER, Symbol};
use crate::Fault;
use crate::small::{Effort, Numbers, Picks, Plan, Ranking, Searched, Trial, search};
use impcore_ast::{FileId, Span};

const LISTING_EFFORT_PER_TRIAL: usize = 100;
const MOST_LISTING_EFFORT: usize = 3_000_000;

impl Grammar {
    /// It tries the texts of both, shortest first, and then longer ones by chance. It fails with the one that derives the text.
    pub fn compare(grammars: [&Grammar; 2], plan: Plan) -> Searched<Option<String>, usize> {
        let effort = (plan.trials * LISTING_EFFORT_PER_TRIAL).min(MOST_LISTING_EFFORT);
        let mut short = vec![];
        for grammar in grammars {
            let sentences = grammar
                .short_sentences(&grammar.productions.all.iter().collect::<Vec<_>>(), effort);
            short.extend(
                sentences
                    .iter()
                    .take(plan.trials)
                    .map(|sentence| (sentence.len(), grammar.text_of(sentence))),
            );
        }
        short.sort();
        short.dedup();
        let first = short
            .into_iter()
            .take(plan.trials - plan.trials / 4)
            .map(|(_, text)| Some(text))
            .collect();
        let (rankings, numbers) = (grammars.map(Grammar::ranking), Numbers::any(&[9, 100], false));
        let make = |picks: &mut Picks| {
            let (side, mut words) = (picks.below(2), vec![]);
            grammars[side].expand(
                grammars[side].start,
                0,
                (&rankings[side], &numbers),
                picks,
                &mut words,
            )?;
            Some(words.join(" "))
        };
        search(plan, first, make, |text, effort| {
            match text.as_ref().map(|text| grammars.map(|grammar| grammar.derives(text, effort))) {
                Some([Some(one), Some(other)]) if one == other => Trial::Holds,
                Some([Some(_), Some(other)]) => Trial::Fails(other.into()),
                Some(_) => Trial::CutShort,
                None => Trial::Void,
            }
        })
    }

    /// `None` at a limit.
    fn derives(&self, text: &str, effort: &mut Effort) -> Option<bool> {
        let words = text.split(' ').count();
        effort.spend(words * (words + self.productions.all.len()) / 2);
        match self.parse(text, Span::new(FileId::default(), 0, text.len()), 1) {
            Ok(_) => Some(true),
            Err(mistake) => matches!(mistake.fault, Fault::Unexpected { .. }).then_some(false),
        }
    }

    fn ranking(&self) -> Ranking {
        let nonterminal = |symbol: &Symbol| {
            if let Symbol::Nonterminal(inner) = symbol { Some(*inner) } else { None }
        };
        let alternatives = |left| {
            self.productions
                .of(left)
                .map(|(_, one)| one.right.iter().filter_map(nonterminal).collect())
                .collect()
        };
        Ranking::new(&(0..=self.judgment).map(alternatives).collect::<Vec<_>>())
    }

    fn expand(
        &self,
        left: usize,
        depth: u32,
        (ranking, numbers): (&Ranking, &Numbers),
        picks: &mut Picks,
        words: &mut Vec<String>,
    ) -> Option<()> {
        picks.group(|picks| {
            let (_, production) =
                self.productions.of(left).nth(ranking.pick(left, depth, picks)?)?;
            for &symbol in &production.right {
                match symbol {
                    Symbol::Nonterminal(inner) => {
                        self.expand(inner, depth + 1, (ranking, numbers), picks, words)?
                    }
                    Symbol::Terminal(INTEGER) => {
                        words.push(numbers.integer(picks).unsigned_abs().to_string())
                    }
                    Symbol::Terminal(terminal) => words.push(self.text_of(&[terminal])),
                }
            }
            Some(())
        })
    }
}
