//! Joins the trees of several cases into one derivation.

use crate::condition::SideCondition;
use crate::from_text::statement;
use crate::notation::Atom;
use crate::tree::{Condition, Environment, Node};
use crate::{Derivation, Rule};
use rustc_hash::FxHashMap;

const CASES: &Rule = &Rule::new(
    "Cases",
    &["a derivation for each case", "the cases cover all that is given"],
    "the judgment of whichever case holds",
);

impl Derivation {
    /// Each tree comes with what its case assumes.
    #[doc(hidden)]
    pub fn by_cases(mut trees: Vec<(String, Derivation)>) -> Derivation {
        let Some(first) =
            trees.first().and_then(|(_, tree)| tree.nodes.first()).filter(|_| trees.len() > 1)
        else {
            return trees.pop().map(|(_, tree)| tree).unwrap_or_default();
        };
        let answer = Some(vec![Atom::symbol("⋯")]);
        let root =
            Node { rule: Some(CASES), answer, ..Node::new(first.question.clone(), 0, first.span) };
        let mut whole = Derivation { nodes: vec![root], ..Derivation::default() };
        let mut known: FxHashMap<Environment, usize> = FxHashMap::default();
        for (case, tree) in trees {
            // Only Impcore has cases, and its environments mention no others.
            let mut index = |environment: Environment| {
                *known.entry(environment).or_insert_with_key(|new| {
                    whole.environments.push(new.clone());
                    whole.environments.len() - 1
                })
            };
            let indices: Vec<usize> = tree.environments.into_iter().map(&mut index).collect();
            let offset = whole.nodes.len();
            let case = statement(&case);
            let says = SideCondition::new([&[Atom::word("case"), Atom::Space], &case[..]].concat());
            whole.nodes[0].conditions.push(Condition { says, after: whole.cases.len() });
            whole.nodes[0].premises.push(offset);
            whole.cases.push(case);
            for mut node in tree.nodes {
                for atom in node.question.iter_mut().chain(node.answer.iter_mut().flatten()) {
                    if let Atom::Environment(index) = atom {
                        *index = indices[*index];
                    }
                }
                node.premises.iter_mut().for_each(|premise| *premise += offset);
                whole.nodes.push(Node { depth: node.depth + 1, ..node });
            }
        }
        whole
    }
}
