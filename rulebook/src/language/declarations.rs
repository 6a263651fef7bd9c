//! A file's `bind` and `precedence` lines as notation, for showing.

use crate::Grammar;
use impcore_ast::rule_file::{BindLine, PrecedenceLine, RuleFile};
use impcore_derivation::notation::{Atom, GrammarLine, Notation, spaced};

pub(super) fn listing(file: &RuleFile, grammar: &Grammar) -> Vec<GrammarLine> {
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
        let groups: Vec<Notation> =
            groups.iter().map(|group| grammar.as_written(group, true)).collect();
        let mut atoms = vec![Atom::word(associativity.word()), Atom::Space];
        atoms.extend(groups.join(&spaced(Atom::symbol("|"))[..]));
        GrammarLine::Indented(vec![atoms])
    };
    let heading = (!file.precedence.is_empty())
        .then(|| GrammarLine::Declaration(vec![Atom::word("precedence")]));
    file.bindings.iter().map(bind).chain(heading).chain(file.precedence.iter().map(level)).collect()
}
