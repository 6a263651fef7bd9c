//! Notation as mathematics, spaced as its author spaced it.
//!
//! TeX spaces a relation by itself, so in `Γ ⊢ λx:τ` the spaces around `⊢` are dropped.
//! The colon has none, so it goes in braces, where TeX gives it none: `\Gamma \vdash \lambda x{:}\tau`.

use super::symbols::symbol;
use super::typesetter::{LONGEST_LINE, Typesetter};
use crate::notation::{Atom, Metavariable, Subscript, flattened, raised};

/// Symbols as they are typed in ASCII.
#[rustfmt::skip]
const SPELLINGS: &[(&str, &str)] = &[
    ("|-", "⊢"), ("->", "→"), ("-->", "⟶"), ("|->", "↦"), ("~>", "↝"), ("==>", "⟹"), ("<-", "←"),
];

impl Typesetter {
    /// For use inside mathematics.
    pub(crate) fn formula(&mut self, atoms: &[Atom]) -> String {
        self.each(atoms).into_iter().map(|(_, latex)| latex).collect()
    }

    /// For use in a paragraph, where it may break at any space.
    pub fn running(&mut self, atoms: &[Atom]) -> String {
        let is_code = |atom: &Atom| matches!(atom, Atom::Code(_));
        let mut latex = String::new();
        for run in self.each(atoms).chunk_by(|one, next| is_code(one.0) == is_code(next.0)) {
            let breakable = |(atom, set): &(&Atom, String)| match **atom == Atom::Space {
                true => format!("{set}\\allowbreak "),
                false => set.clone(),
            };
            let set: String = run.iter().map(breakable).collect();
            // Code cannot break inside a formula.
            latex += &if is_code(run[0].0) { set } else { format!("${{}}{set}{{}}$") };
        }
        latex
    }

    fn each<'a>(&mut self, atoms: &'a [Atom]) -> Vec<(&'a Atom, String)> {
        let atoms: Vec<&Atom> = flattened(atoms).collect();
        let is_gap = |place: usize| atoms.get(place).is_none_or(|atom| **atom == Atom::Space);
        let stands_between = |place: usize| {
            matches!(atoms.get(place), Some(Atom::Symbol(own)) if is_infix(own))
                && atoms.len() > 1
                && is_gap(place.wrapping_sub(1))
                && is_gap(place + 1)
        };
        let is_spaced_by_tex = |place: usize| {
            let is_after_comma = place > 0 && atoms[place - 1].is_symbol(",");
            is_after_comma || stands_between(place.wrapping_sub(1)) || stands_between(place + 1)
        };
        let (mut all, mut line) = (vec![], 0);
        for (place, &atom) in atoms.iter().enumerate() {
            let mut latex = match atom {
                Atom::Metavariable(metavariable) => self.metavariable(metavariable),
                Atom::Keyword(text) | Atom::Code(text) => self.code(text),
                Atom::Word(word) => self.word(word),
                Atom::Symbol(own) => self.symbol(own, stands_between(place)),
                Atom::Number(number) => self.ordinary(number),
                Atom::Space if is_spaced_by_tex(place) => " ".into(),
                Atom::Space => "\\ ".into(),
                Atom::Term(_) | Atom::Environment(_) => self.code(&atom.spelling()),
            };
            line += latex.len();
            if line > LONGEST_LINE {
                latex += "%\n";
                line = 0;
            }
            all.push((atom, latex));
        }
        all
    }

    fn metavariable(&mut self, Metavariable { stem, subscript, primes }: &Metavariable) -> String {
        let mut letters = stem.chars();
        let mut latex = match (letters.next(), letters.next()) {
            (Some(only), None) if only.is_alphabetic() && raised(only).is_none() => {
                self.character(only)
            }
            _ => format!("\\textit{{{}}}", self.prose(stem)),
        };
        if let Some(Subscript::Index(below) | Subscript::Label(below)) = subscript {
            let is_word = below.chars().filter(char::is_ascii_alphabetic).count() > 1;
            let below = self.ordinary(below);
            latex += &if is_word {
                format!("_{{\\mathit{{{below}}}}}")
            } else {
                format!("_{{{below}}}")
            };
        }
        latex + &"'".repeat(*primes)
    }

    /// One in capitals is a constructor, which the book has in small capitals.
    fn word(&mut self, word: &str) -> String {
        match word.contains(char::is_lowercase) {
            true => format!("\\textnormal{{{}}}", self.prose(word)),
            false => format!("\\textsc{{{}}}", self.prose(&word.to_ascii_lowercase())),
        }
    }

    fn symbol(&mut self, written: &str, stands_between: bool) -> String {
        let (stem, star) = match written.strip_suffix('*') {
            Some(arrow) if arrow.ends_with('>') || !arrow.is_ascii() => (arrow, "^{*}"),
            _ => (written, ""),
        };
        let stem = SPELLINGS.iter().find(|(typed, _)| *typed == stem).map_or(stem, |(_, own)| own);
        let mut characters = stem.chars();
        let only = characters.next().filter(|_| characters.next().is_none());
        let latex = match only {
            Some('⇓') => "\\impEval ".into(),
            Some('|') if stands_between => "\\mid ".into(),
            // TeX takes these for closing brackets, and would leave no space before them.
            Some('?' | '!') => self.ordinary(stem),
            Some(only) => self.character(only),
            // Such as `&&` and `<=`, which are a program's.
            None if stem.is_ascii() && !stem.contains([':', '[']) => self.code(stem),
            None => self.ordinary(stem),
        };
        let is_simple = only.is_some() && star.is_empty();
        let latex = if star.is_empty() { latex } else { format!("{{{latex}}}{star}") };
        match (stands_between, is_simple) {
            (true, false) => format!("\\mathrel{{{latex}}}"),
            (false, true) if is_infix(stem) => format!("{{{latex}}}"),
            _ => latex,
        }
    }

    /// With no space between its characters.
    fn ordinary(&mut self, text: &str) -> String {
        let set = |character: char| match self.character(character) {
            latex if character.is_ascii_alphanumeric() => latex,
            latex => format!("{{{latex}}}"),
        };
        text.chars().map(set).collect()
    }
}

/// Whether it is set as a relation or an operator, if it has a space on each side.
fn is_infix(text: &str) -> bool {
    let mut characters = text.chars();
    match (characters.next(), characters.next()) {
        (Some(only), None) => {
            "=<>+-*:|".contains(only) || symbol(only).is_some_and(|own| own.is_infix)
        }
        _ => !text.contains(['(', ')', '[', ']', '{', '}']),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::from_text::{metavariable, schema};

    fn set(atoms: &[Atom]) -> String {
        Typesetter::default().formula(atoms)
    }

    #[test]
    fn spacing_is_the_authors() {
        assert_eq!(set(&schema("Γ ⊢ λx:τ")), r"\Gamma  \vdash  \lambda x{:}\tau ");
        assert_eq!(set(&schema("(e) e, e")), r"(e)\ e, e");
        assert_eq!(set(&schema("e ⟶* e")), r"e \mathrel{{\longrightarrow }^{*}} e");
    }

    #[test]
    fn a_metavariable_has_one_subscript() {
        assert_eq!(set(&schema("e_arg′")), r"e_{\mathit{arg}}'");
        assert_eq!(set(&schema("vⱼ₋₁")), "v_{j{-}1}");
        assert_eq!(set(&[metavariable("E₁′").numbered(0).into()]), "E_{1{,}0}'");
    }
}
