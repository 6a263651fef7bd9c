//! A file's `bind` and `precedence` lines as notation, for showing.

use super::signature::Signature;
use crate::Grammar;
use impcore_ast::rule_file::{BindLine, PrecedenceLine, RuleFile, Symbol};
use impcore_derivation::notation::{Atom, GrammarLine, Notation, spaced};

pub(super) fn listing(
    file: &RuleFile,
    grammar: &Grammar,
    signature: &Signature,
) -> Vec<GrammarLine> {
    let bind = |BindLine { names, scopes, form }: &BindLine| {
        let mut atoms = vec![Atom::word("bind"), Atom::Space];
        atoms.extend(grammar.as_written(names, false));
        atoms.extend(spaced(Atom::word("in")));
        atoms.extend(grammar.as_written(scopes, false));
        atoms.extend([Atom::symbol(":"), Atom::Space]);
        atoms.extend(grammar.as_written(form, false));
        GrammarLine::Declaration(atoms)
    };
    let level = |PrecedenceLine { associativity, groups }: &PrecedenceLine| {
        let groups: Vec<Vec<Notation>> =
            groups.iter().filter_map(|group| entries(group, grammar, signature)).collect();
        let mut pieces = vec![vec![Atom::word(associativity.word())]];
        pieces.extend(groups.join(&vec![Atom::symbol("|")]));
        (!groups.is_empty()).then_some(GrammarLine::Level(pieces))
    };
    let heading = (!file.precedence.is_empty())
        .then(|| GrammarLine::Declaration(vec![Atom::word("precedence")]));
    file.bindings
        .iter()
        .map(bind)
        .chain(heading)
        .chain(file.precedence.iter().filter_map(level))
        .collect()
}

/// What stands between two bars: one production, or some terminals. `None` if an extension has moved them all.
fn entries(group: &[Symbol], grammar: &Grammar, signature: &Signature) -> Option<Vec<Notation>> {
    let mut rest = group.to_vec();
    rest.retain(|symbol| !signature.is_superseded(symbol.word.span));
    if rest.len() < group.len() && rest.iter().all(|symbol| symbol.is_among(&[","])) {
        return None;
    }
    let is_production = rest.iter().any(|symbol| grammar.nonterminal(symbol).is_some());
    let length = if is_production { rest.len() } else { 1 };
    Some(rest.chunks(length).map(|entry| grammar.as_written(entry, true)).collect())
}
