//! A grammar as notation, for showing.

use super::{Grammar, INTEGER, NAME, Nonterminal, Symbol};
use impcore_derivation::from_text;
use impcore_derivation::notation::{Atom, GrammarLine, Notation, spaced};

impl Grammar {
    /// Each nonterminal with its alternatives, and then the forms of judgment.
    pub fn listing(&self) -> Vec<GrammarLine> {
        let line = |(index, nonterminal): (usize, &Nonterminal)| {
            let names = nonterminal
                .names
                .iter()
                .map(|name| vec![from_text::nonterminal(&name.name.text()).into()]);
            let names =
                names.collect::<Vec<Notation>>().join(&[Atom::symbol(","), Atom::Space][..]);
            let map = nonterminal.map.map(|parts| self.map(parts));
            GrammarLine::Nonterminal {
                names,
                alternatives: map.into_iter().chain(self.alternatives(index)).collect(),
            }
        };
        let judgments = self.alternatives(self.judgment).map(GrammarLine::Judgment);
        self.nonterminals.iter().enumerate().map(line).chain(judgments).collect()
    }

    /// `{x ↦ v}`
    fn map(&self, parts: [usize; 2]) -> Notation {
        let [key, value] = parts.map(|part| {
            Atom::from(from_text::nonterminal(&self.spelling(Symbol::Nonterminal(part))))
        });
        let mut atoms = vec![Atom::symbol("{"), key];
        atoms.extend(spaced(Atom::symbol("↦")));
        atoms.extend([value, Atom::symbol("}")]);
        atoms
    }

    fn alternatives(&self, left: usize) -> impl Iterator<Item = Notation> {
        self.productions.of(left).map(move |(index, production)| {
            let mut atoms = vec![];
            for (&symbol, &is_spaced) in production.right.iter().zip(&self.spaces[index]) {
                if is_spaced && !atoms.is_empty() {
                    atoms.push(Atom::Space);
                }
                atoms.push(self.atom(symbol, left));
            }
            if atoms.is_empty() { vec![Atom::symbol("ε")] } else { atoms }
        })
    }

    /// A symbol in a production of `left`.
    fn atom(&self, symbol: Symbol, left: usize) -> Atom {
        let text = self.spelling(symbol);
        let needs_quotes = &*text == "|" && left != self.judgment || text.contains(' ');
        match symbol {
            _ if needs_quotes => Atom::code(format!("\"{text}\"")),
            Symbol::Nonterminal(_) => from_text::nonterminal(&text).into(),
            Symbol::Terminal(INTEGER | NAME) => Atom::word(&text),
            Symbol::Terminal(_) => Atom::terminal(&text),
        }
    }
}
