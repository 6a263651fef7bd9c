//! Notation as structure. Every drawing is made from it, so none has to guess what a character meant.
//!
//! `if e₁ ⇓ 0` is a keyword, a metavariable, a symbol and a number, with spaces between them.

mod metavariable;

pub(crate) use metavariable::raised;
pub use metavariable::{Metavariable, Subscript};

use std::borrow::Cow;
use std::sync::Arc;

/// A longer term is kept as program text, which takes far less room and which TeX can still hold.
const MOST_ATOMS_IN_A_TERM: usize = 256;

pub type Notation = Vec<Atom>;

/// Its text may hold any character. It is in an `Arc` because a [`Rule`](crate::Rule) is shared between threads.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// `e₁′`
    Metavariable(Arc<Metavariable>),
    /// `if`: a word of the language that is being defined
    Keyword(Arc<str>),
    /// `dom`, `printed` or `SET`: a word of the text that defines it
    Word(Arc<str>),
    /// `⇓`, `(` or `:=`
    Symbol(Arc<str>),
    /// `-3`
    Number(Arc<str>),
    /// `(+ x 1)`: program text
    Code(Arc<str>),
    /// `λx. x`: a whole term, which a drawing may give a name, as it may to code. It holds no term or environment.
    Term(Arc<[Atom]>),
    /// One that a [`Recorder`](crate::Recorder) holds. A drawing names it or writes it out.
    Environment(usize),
    Space,
}

/// An inference rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Figure {
    pub premises: Vec<Notation>,
    pub conclusion: Notation,
}

/// A line of a grammar.
#[derive(Clone, Debug, PartialEq)]
pub enum GrammarLine {
    Nonterminal {
        names: Notation,
        alternatives: Vec<Notation>,
    },
    Judgment(Notation),
    /// `bind x in t: λx. t`, or the first line of a `precedence` or a `function`
    Declaration(Notation),
    /// A line under `precedence`: its associativity, and then each operator or production.
    Level(Vec<Notation>),
    /// A function's clause, and then its conditions.
    Clause(Vec<Notation>),
}

impl Atom {
    pub fn symbol(symbol: &str) -> Atom {
        Atom::Symbol(symbol.into())
    }

    pub fn word(word: &str) -> Atom {
        Atom::Word(word.into())
    }

    pub fn code(thing: impl ToString) -> Atom {
        Atom::Code(thing.to_string().into())
    }

    /// A terminal of a grammar.
    pub fn terminal(spelling: &str) -> Atom {
        let is_latin = |letter: char| letter.is_alphabetic() && letter < '\u{250}';
        if spelling.chars().all(|digit| digit.is_ascii_digit()) {
            Atom::Number(spelling.into())
        } else if spelling.contains(is_latin) {
            Atom::Keyword(spelling.into())
        } else {
            Atom::symbol(spelling)
        }
    }

    pub fn term(atoms: &[Atom]) -> Atom {
        match atoms.len() > MOST_ATOMS_IN_A_TERM {
            true => Atom::code(text(atoms)),
            false => Atom::Term(atoms.into()),
        }
    }

    pub fn spelling(&self) -> Cow<'_, str> {
        match self {
            Atom::Metavariable(metavariable) => metavariable.to_string().into(),
            Atom::Keyword(text)
            | Atom::Word(text)
            | Atom::Symbol(text)
            | Atom::Number(text)
            | Atom::Code(text) => Cow::Borrowed(text),
            Atom::Term(atoms) => text(atoms).into(),
            Atom::Environment(_) => "{…}".into(),
            Atom::Space => " ".into(),
        }
    }

    pub(crate) fn is_symbol(&self, symbol: &str) -> bool {
        matches!(self, Atom::Symbol(own) if **own == *symbol)
    }

    /// Whether it is a program or a value.
    pub(crate) fn is_program(&self) -> bool {
        matches!(self, Atom::Code(_) | Atom::Term(_))
    }

    /// Whether it is something that a judgment is about, and not the judgment's own punctuation.
    pub(crate) fn is_part(&self) -> bool {
        self.is_program() || self.as_environment().is_some()
    }

    pub(crate) fn as_environment(&self) -> Option<usize> {
        if let Atom::Environment(index) = self { Some(*index) } else { None }
    }
}

impl From<Metavariable> for Atom {
    fn from(metavariable: Metavariable) -> Atom {
        Atom::Metavariable(metavariable.into())
    }
}

pub fn text(atoms: &[Atom]) -> String {
    atoms.iter().map(Atom::spelling).collect()
}

/// With a space on each side.
pub fn spaced(atom: Atom) -> [Atom; 3] {
    [Atom::Space, atom, Atom::Space]
}

/// As text that is safe on a terminal.
pub(crate) fn plain(atoms: &[Atom]) -> String {
    impcore_ast::text::visible(&text(atoms)).into_owned()
}

/// With the atoms of each term in its place.
pub(crate) fn flattened(atoms: &[Atom]) -> impl Iterator<Item = &Atom> {
    atoms.iter().flat_map(|atom| match atom {
        Atom::Term(inside) => &inside[..],
        Atom::Metavariable(_)
        | Atom::Keyword(_)
        | Atom::Word(_)
        | Atom::Symbol(_)
        | Atom::Number(_)
        | Atom::Code(_)
        | Atom::Environment(_)
        | Atom::Space => std::slice::from_ref(atom),
    })
}
