//! Short names for environments and long expressions, so that each is written out only once.

use crate::Derivation;
use crate::condition::About;
use crate::notation::{Atom, Metavariable, Notation, spaced};
use crate::tree::{Binding, Condition, Environment, Node, braces};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_width::UnicodeWidthStr;

/// How many earlier environments are tried as the one that a new one updates.
const BASES_TRIED: usize = 8;
/// An environment with no more bindings than this is written in full.
const FEW_BINDINGS: usize = 2;

pub(crate) struct Names<'a> {
    derivation: &'a Derivation,
    /// What stands for each environment. An empty one is written out.
    environments: Vec<Notation>,
    widest_program: usize,
    /// Those that have been named, as e₁, e₂ and so on.
    programs: Vec<Atom>,
    program_numbers: FxHashMap<Atom, usize>,
}

impl<'a> Names<'a> {
    pub(crate) fn new(derivation: &'a Derivation, widest_program: usize) -> Names<'a> {
        let all = &derivation.environments;
        // Beside an unknown ρ, the first that has a number is ρ₁.
        let first = usize::from(all.iter().any(|environment| environment.is_open));
        let taken: FxHashSet<&Metavariable> = all.iter().map(|own| &own.symbol).collect();
        let mut next_numbers = FxHashMap::default();
        let name = |environment: &'a Environment| {
            if environment.bindings.is_empty() {
                return environment.in_full();
            }
            let next = next_numbers.entry(&environment.symbol).or_insert(first);
            loop {
                let name = environment.symbol.numbered(*next);
                *next += 1;
                if !taken.contains(&name) {
                    return vec![name.into()];
                }
            }
        };
        Names {
            derivation,
            environments: all.iter().map(name).collect(),
            widest_program,
            programs: vec![],
            program_numbers: FxHashMap::default(),
        }
    }

    /// With a name for each environment, and for each program that is too wide.
    pub(crate) fn shorten(&mut self, atoms: &[Atom]) -> Notation {
        let mut short = self.with_names(atoms);
        for atom in short.iter_mut().filter(|atom| atom.is_program()) {
            let text = atom.spelling();
            if text.len() > self.widest_program && text.width() > self.widest_program {
                let index =
                    *self.program_numbers.entry(atom.clone()).or_insert(self.programs.len());
                if index == self.programs.len() {
                    self.programs.push(atom.clone());
                }
                *atom = program_name(index);
            }
        }
        short
    }

    pub(crate) fn name(&self, environment: usize) -> &[Atom] {
        &self.environments[environment]
    }

    fn with_names(&self, atoms: &[Atom]) -> Notation {
        let mut named = Vec::with_capacity(atoms.len());
        for atom in atoms {
            match atom.as_environment() {
                Some(index) => named.extend_from_slice(self.name(index)),
                None => named.push(atom.clone()),
            }
        }
        named
    }

    /// The side conditions to draw, each with the number of premises before it, and with the names that its environments have here.
    pub(crate) fn conditions(&self, node: &Node) -> Vec<(usize, Notation)> {
        let named = |Condition { says, after }: &Condition| {
            let (place, meant) = match says.about {
                None => (*after, &[][..]),
                Some(About::Start) => (0, &node.question[..]),
                Some(About::LastResult) => (*after, self.result_before(node, *after)),
            };
            let resolved = |atom| self.environment_called(atom, meant).unwrap_or(atom).clone();
            (place, self.with_names(&says.notation.iter().map(resolved).collect::<Notation>()))
        };
        node.conditions.iter().filter(|condition| condition.says.is_drawn).map(named).collect()
    }

    /// The answer of the last of a node's first so many premises.
    fn result_before(&self, node: &Node, premises: usize) -> &[Atom] {
        let last = premises.checked_sub(1).and_then(|place| node.premises.get(place));
        last.and_then(|&last| self.derivation.nodes[last].answer.as_deref()).unwrap_or_default()
    }

    /// The environment in one side of a judgment that has this letter.
    fn environment_called<'s>(&self, letter: &Atom, side: &'s [Atom]) -> Option<&'s Atom> {
        let Atom::Metavariable(letter) = letter else { return None };
        let has_letter = |index: usize| {
            let symbol = &self.derivation.environments[index].symbol;
            symbol.to_string() == letter.stem
        };
        side.iter().find(|atom| atom.as_environment().is_some_and(has_letter))
    }

    /// What each name stands for: the expressions named so far, then the environments.
    pub(crate) fn legend(&mut self) -> Vec<Notation> {
        let equation = |name: Atom, meaning: &[Atom]| {
            [&[name], &spaced(Atom::symbol("="))[..], meaning].concat()
        };
        let mut environments = vec![];
        for (index, environment) in self.derivation.environments.iter().enumerate() {
            if !environment.bindings.is_empty() {
                let entry = equation(Atom::Environment(index), &self.definition(index));
                environments.push(self.shorten(&entry));
            }
        }
        let programs = self.programs.chunks(1).enumerate();
        let programs = programs.map(|(index, program)| equation(program_name(index), program));
        programs.chain(environments).chain(self.derivation.legend.iter().cloned()).collect()
    }

    /// In full, or as an update of a recent environment if that is much shorter.
    fn definition(&self, index: usize) -> Notation {
        let all = &self.derivation.environments;
        let Environment { symbol, is_open, bindings } = &all[index];
        let recent = (0..index)
            .rev()
            .filter(|&other| all[other].symbol == *symbol && all[other].is_open == *is_open)
            .take(BASES_TRIED);
        let updates = recent
            .filter(|_| bindings.len() > FEW_BINDINGS)
            .filter_map(|base| Some((base, changes(&all[base].bindings, bindings)?)));
        match updates.min_by_key(|(_, changed)| changed.len()) {
            Some((base, changed)) if 2 * changed.len() < bindings.len() => {
                [vec![Atom::Environment(base)], braces(changed.into_iter())].concat()
            }
            _ => all[index].in_full(),
        }
    }
}

/// The bindings that turn `old` into `new`. `None` if `new` lacks a name of `old`.
fn changes<'a>(old: &[Binding], new: &'a [Binding]) -> Option<Vec<&'a Binding>> {
    let mut old: FxHashMap<_, _> = old.iter().map(|(name, meaning)| (name, meaning)).collect();
    let changed = new.iter().filter(|(name, meaning)| old.remove(name) != Some(meaning)).collect();
    old.is_empty().then_some(changed)
}

fn program_name(index: usize) -> Atom {
    Metavariable::new("e").numbered(index + 1).into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::text;
    use crate::{Piece, Recorder, SideCondition};
    use impcore_ast::Span;

    fn formals(recorder: &mut Recorder, value: usize) -> Vec<Piece> {
        vec![recorder.environment("ρ", vec![("x".into(), vec![Piece::code(value)])])]
    }

    #[test]
    fn a_side_condition_is_drawn_with_the_environment_that_it_is_about() {
        let mut recorder = Recorder::new(2, None);
        recorder.open(Span::default(), |recorder| formals(recorder, 0)).unwrap();
        recorder.open(Span::default(), |recorder| formals(recorder, 0)).unwrap();
        recorder.close(|recorder| formals(recorder, 1));
        // A program's name is never taken for notation.
        recorder.side_condition(|| SideCondition::membership("x′", true, "ρ", About::Start));
        recorder.side_condition(|| SideCondition::membership("ρ", false, "ρ", About::LastResult));
        recorder.side_condition(|| SideCondition::lookup("ρ", "x", vec![]).drawn_if(false));
        let derivation = recorder.finish();
        let drawn = Names::new(&derivation, usize::MAX).conditions(&derivation.nodes[0]);
        let drawn: Vec<_> = drawn.iter().map(|(after, says)| (*after, text(says))).collect();
        assert_eq!(drawn, [(0, "x′ ∈ dom ρ₀".into()), (1, "ρ ∉ dom ρ₁".into())]);
        assert!(derivation.to_json().contains(r#"["x′ ∈ dom ρ","ρ ∉ dom ρ′","ρ(x) = "]"#));
    }
}
