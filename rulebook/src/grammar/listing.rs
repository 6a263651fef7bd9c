//! A grammar as notation, for showing.

use super::{Grammar, Names, Nonterminal, Role, Symbol};
use crate::engine::names::tidy;
use impcore_ast::{rule_file::Symbol as Written, symbols::DOTS};
use impcore_derivation::from_text;
use impcore_derivation::notation::{Atom, GrammarLine, Notation, spaced};

impl Grammar {
    /// Each nonterminal with its alternatives, and then the forms of judgment.
    pub fn listing(&self) -> Vec<GrammarLine> {
        let line = |nonterminal: &Nonterminal| {
            let names = nonterminal.names.iter().map(|name| vec![letter(&name.name.text())]);
            let mut names =
                names.collect::<Vec<Notation>>().join(&[Atom::symbol(","), Atom::Space][..]);
            if nonterminal.role == Role::Context {
                names.splice(..0, [Atom::word("context"), Atom::Space]);
            }
            let map = nonterminal.map().map(|parts| self.map(parts));
            let alternatives = map.into_iter().chain(nonterminal.listed.iter().cloned()).collect();
            GrammarLine::Nonterminal { names, alternatives }
        };
        let written = self.nonterminals.iter().filter(|own| own.is_written());
        let judgments = self.listed_judgments.iter().cloned().map(GrammarLine::Judgment);
        written.map(line).chain(judgments).collect()
    }

    /// The form of judgment at this place among them.
    pub(crate) fn listed_judgment(&self, place: usize) -> &Notation {
        &self.listed_judgments[place]
    }

    /// Symbols of a declaration, with their subscripts. If it `has_bars` of its own, a terminal `|` is quoted.
    pub(crate) fn as_written(&self, written: &[Written], has_bars: bool) -> Notation {
        self.names.as_written(written, has_bars)
    }

    /// `{x ↦ v}`
    fn map(&self, parts: [usize; 2]) -> Notation {
        let [key, value] = parts.map(|part| letter(&self.spelling(Symbol::Nonterminal(part))));
        let mut atoms = vec![Atom::symbol("{"), key];
        atoms.extend(spaced(Atom::symbol("↦")));
        atoms.extend([value, Atom::symbol("}")]);
        atoms
    }
}

impl Names {
    /// An alternative. Subscripts say nothing there, unless it has a list.
    pub(super) fn listed(
        &self,
        written: &[Written],
        has_bars: bool,
        all: &[Nonterminal],
    ) -> Notation {
        if written.is_empty() {
            return vec![Atom::symbol("ε")];
        } else if written.iter().any(|symbol| symbol.is_among(DOTS)) {
            return self.as_written(written, has_bars);
        }
        row(written, |symbol| match self.find(symbol) {
            Some(nonterminal) => letter(&all[nonterminal].names[0].name.text()),
            None => terminal(symbol, has_bars),
        })
    }

    pub(super) fn as_written(&self, written: &[Written], has_bars: bool) -> Notation {
        row(written, |symbol| {
            let text = symbol.word.name.text();
            let stems = self.0.keys().filter(|stem| text.starts_with(&***stem));
            match stems.max_by_key(|stem| stem.len()).filter(|_| self.find(symbol).is_some()) {
                Some(stem) if **stem == *text => letter(stem),
                Some(stem) => from_text::metavariable(&tidy(stem, &text[stem.len()..])).into(),
                None => terminal(symbol, has_bars),
            }
        })
    }
}

fn row(written: &[Written], atom: impl Fn(&Written) -> Atom) -> Notation {
    let mut atoms = vec![];
    for symbol in written {
        if symbol.follows_space && !atoms.is_empty() {
            atoms.push(Atom::Space);
        }
        atoms.push(atom(symbol));
    }
    atoms
}

fn letter(name: &str) -> Atom {
    from_text::nonterminal(name).into()
}

fn terminal(symbol: &Written, has_bars: bool) -> Atom {
    let text = symbol.word.name.text();
    if symbol.is_among(DOTS) {
        Atom::symbol("…")
    } else if symbol.is_among(&["INTEGER", "NAME"]) {
        Atom::word(&text)
    } else if &*text == "|" && has_bars || text.contains(' ') || DOTS.contains(&&*text) {
        Atom::code(format!("\"{text}\""))
    } else {
        Atom::terminal(&text)
    }
}
