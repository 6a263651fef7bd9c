//! Reasoning by cases: finding those that an evaluation needs, and one that a proof leaves out.

use super::{Assumption, Facts, Lack};

/// The cases that one derivation may have.
pub const MOST_CASES: usize = 64;
/// With the tests that one of them may split on, since a loop on an unknown would split for ever.
pub const DERIVED_CASES: (usize, usize) = (MOST_CASES, 16);
/// The combinations that are tried in looking for a missing case.
const MOST_TRIALS: usize = 5_000;

pub type Case = Vec<Assumption>;

impl Facts {
    /// Does `work` under each answer to each question that it stops at, and gives what came of each case.
    pub fn by_cases<T>(
        &self,
        (most_cases, most_splits): (usize, usize),
        mut work: impl FnMut() -> Result<T, Lack>,
    ) -> Result<Vec<(Case, T)>, Lack> {
        let (mut done, mut pending) = (vec![], std::collections::VecDeque::from([vec![]]));
        while let Some(case) = pending.pop_front() {
            match self.supposing(&case, &mut work) {
                Some(Ok(outcome)) => done.push((case, outcome)),
                Some(Err(lack)) if lack.question.is_none() => return Err(lack),
                Some(Err(_))
                    if done.len() + pending.len() + 2 > most_cases || case.len() >= most_splits =>
                {
                    return Err(Lack::beyond(format!(
                        "an outcome that takes more than {most_cases} cases, or {most_splits} tests in one"
                    )));
                }
                Some(Err(lack)) => {
                    let both: Vec<Case> =
                        lack.answers().map(|answer| [&case[..], &[answer]].concat()).collect();
                    both.into_iter().rev().for_each(|case| pending.push_front(case));
                }
                None => {}
            }
        }
        Ok(done)
    }

    /// Something that the facts allow and none of `cases` does.
    pub fn missing_case(&self, cases: &[Case]) -> Result<Option<Case>, Lack> {
        self.outside(cases, &mut { MOST_TRIALS })
    }

    fn outside(&self, cases: &[Case], trials: &mut usize) -> Result<Option<Case>, Lack> {
        let Some((first, others)) = cases.split_first() else { return Ok(Some(vec![])) };
        // To be outside the first is to agree with it up to some fact, and to deny that one.
        for (index, fact) in first.iter().enumerate() {
            *trials = trials
                .checked_sub(1)
                .ok_or_else(|| Lack::beyond("whether so many cases cover everything"))?;
            let step = [&first[..index], &[fact.negated()]].concat();
            let found =
                self.supposing(&step, || self.outside(others, trials)).transpose()?.flatten();
            if let Some(rest) = found {
                let mut missing = vec![];
                for fact in step.into_iter().chain(rest) {
                    match self.supposing(&missing, || self.decide(&fact)) {
                        Some(Err(lack)) if !lack.is_open => return Err(lack),
                        Some(Err(_)) => missing.push(fact),
                        Some(Ok(_)) | None => {}
                    }
                }
                return Ok(Some(missing));
            }
        }
        Ok(None)
    }
}
