//! No promise: proves by cases that two expressions do the same in every ξ and ρ.

use super::unknowns::Values;
use crate::impcore::{Derived, Interpreter, Problem, Value};
use crate::verify::domain::Domain;
use crate::{Host, OutputFailed};
use impcore_ast::{Extension, impcore::Def, proof::Relation, text::joined};
use impcore_derivation::Recorder;
use impcore_proofs::unknowns::{Binding, Facts, Lack};
use std::rc::Rc;

/// The cases of one proof, and the tests that one of them may split on.
const CASES: (usize, usize) = (512, 32);

/// Either both sides have derivations, or both go wrong.
pub struct Case {
    pub facts: String,
    pub sides: [Derived; 2],
}

pub struct Unproved {
    pub lack: Lack,
    /// Environments in which the two may differ.
    pub suspect: Option<Vec<Binding>>,
}

/// Each print is kept apart, since `ρ(x) + 1` and then `2` is not `ρ(x) + 12`.
#[derive(Default)]
struct Observer {
    prints: Vec<String>,
    was_asked: bool,
}

impl Interpreter {
    /// The globals that it has now play no part.
    pub fn prove_same(
        &self,
        exps: [&Def; 2],
        facts: &Rc<Facts>,
        recorder: &Recorder,
    ) -> Result<Vec<Case>, Box<Unproved>> {
        let (mut basis, mut suspect) = (self.fork(), None);
        basis.reset_globals(&[]);
        let cases = facts.by_cases(CASES, || {
            let [(one, first), (other, second)] =
                [basis.side(exps[0], facts, recorder)?, basis.side(exps[1], facts, recorder)?];
            let agrees = match (&one.result, &other.result) {
                (Some((v1, left)), Some((v2, right))) => {
                    let values = Values {
                        functions: &basis.environments.functions,
                        facts,
                        dialect: basis.dialect,
                    };
                    let mut pairs = vec![Some([*v1, *v2])];
                    for (left, right) in left.iter().zip(right) {
                        pairs.extend((left.len() != right.len()).then_some(None));
                        pairs.extend(left.iter().map(|&(name, v1)| {
                            Some([v1, right.iter().find(|other| other.0 == name)?.1])
                        }));
                    }
                    first == second && are_equal(&pairs, values)?
                }
                (one, other) => one.is_none() && other.is_none(),
            };
            if !agrees {
                suspect = facts.example();
                return Err(Lack::beyond("results that it cannot show to be equal"));
            }
            Ok([one, other])
        });
        let cases = cases.map_err(|lack| Unproved { lack, suspect })?;
        Ok(cases
            .into_iter()
            .map(|(case, sides)| Case { facts: joined(case, ", "), sides })
            .collect())
    }

    /// One expression's derivation in one case, and what it prints.
    fn side(
        &self,
        exp: &Def,
        facts: &Rc<Facts>,
        recorder: &Recorder,
    ) -> Result<(Derived, Vec<String>), Lack> {
        let mut observer = Observer::default();
        let (derived, lack) = self.derive_one_case(exp, &[], facts, recorder, &mut observer);
        let problem = derived.error.as_ref().map(|error| &error.problem);
        // A rule file holds prints back, and lets them go as one text.
        let is_blurred =
            |text: &String| self.amendments.is_some() && text.contains(char::is_alphabetic);
        let unsettled = match () {
            () if observer.was_asked => "what depends on a choice, or on the input",
            () if let Some(lack) = lack => return Err(lack),
            () if matches!(problem, Some(Problem::Stopped(_))) => "a long or endless evaluation",
            () if matches!(problem, Some(Problem::Overflow { .. })) => "arithmetic that overflows",
            () if observer.prints.iter().any(is_blurred) => "what a rule file prints of an unknown",
            () if self.dialect.has(Extension::Floats) && !facts.names().is_empty() => {
                "an unknown that may be a float"
            }
            () => return Ok((derived, observer.prints)),
        };
        Err(Lack::beyond(unsettled))
    }
}

/// `None` stands for a name that only one side binds.
fn are_equal(pairs: &[Option<[Value; 2]>], values: Values) -> Result<bool, Lack> {
    for pair in pairs {
        let Some([v1, v2]) = *pair else { return Ok(false) };
        let has_unknown = [v1, v2].iter().any(|v| matches!(v, Value::Unknown(_)));
        if !(v1.is_identical_to(v2)
            || has_unknown && values.facts.decide(&values.compare(&v1, Relation::Equal, &v2)?)?)
        {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Host for Observer {
    fn print(&mut self, text: &str) -> Result<(), OutputFailed> {
        self.prints.extend((!text.is_empty()).then(|| text.into()));
        Ok(())
    }

    fn read_word(&mut self) -> Option<String> {
        self.was_asked = true;
        None
    }

    fn flip(&mut self) -> bool {
        self.was_asked = true;
        false
    }
}
