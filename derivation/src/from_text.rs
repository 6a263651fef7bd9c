//! The edge at which notation that arrives as text becomes structure. Nothing past here reads text.
//!
//! The built-in rules are declared as text, and [`Rule`], [`Piece`] and `Recorder::given` take it.
//! `ρ′{x ↦ 0}` becomes the metavariable ρ with one prime, `{`, x, a space, `↦`, a space, the number 0 and `}`.
//! Nothing is lost: the atoms always spell the text that they came from.

use crate::condition::{About, SideCondition};
use crate::notation::{Atom, Figure, Metavariable, Notation, Subscript, raised};
use crate::{Piece, Rule};
use impcore_ast::symbols::is_greek;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

const PRIMES: [char; 3] = ['′', '″', '‴'];
/// A run of these is one symbol, as `!==` and `|-` are.
const OPERATOR_CHARACTERS: &str = "=<>!&|-~:";
const RELATIONS: [&str; 10] = ["=", "<", ">", "≠", "≤", "≥", "∈", "∉", "×", "÷"];

/// Reads pieces. A judgment's punctuation is the same at every node, so it is read once.
#[derive(Default)]
pub(crate) struct PieceReader {
    punctuation: FxHashMap<&'static str, Notation>,
}

impl PieceReader {
    pub(crate) fn read(&mut self, pieces: Vec<Piece>) -> Notation {
        let mut atoms = vec![];
        for piece in pieces {
            match piece {
                Piece::Notation(text) => atoms.extend_from_slice(
                    self.punctuation.entry(text).or_insert_with(|| schema(text)),
                ),
                Piece::Code(text) => atoms.push(Atom::Code((*text).into())),
                Piece::Environment(index) => atoms.push(Atom::Environment(index)),
                Piece::Mathematics(text) => atoms.extend(schema(&text)),
                Piece::Atoms(own) => atoms.extend(own),
            }
        }
        atoms.shrink_to_fit();
        atoms
    }
}

pub(crate) fn figure(rule: &Rule) -> Cow<'static, Figure> {
    let read = || Figure {
        premises: rule.premises.iter().map(|premise| schema(premise)).collect(),
        conclusion: schema(rule.conclusion),
    };
    rule.figure.map_or_else(|| Cow::Owned(read()), Cow::Borrowed)
}

/// Notation as the book has it: a single letter is a metavariable, and a word is not.
pub fn schema(text: &str) -> Notation {
    let mut atoms = vec![];
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let (atom, length) = first_atom(first, rest);
        atoms.push(atom);
        rest = &rest[length..];
    }
    atoms
}

/// With its length.
fn first_atom(first: char, text: &str) -> (Atom, usize) {
    let end_of = |start: usize, belongs: fn(char) -> bool| {
        text.len() - text[start..].trim_start_matches(belongs).len()
    };
    if first == ' ' {
        return (Atom::Space, 1);
    }
    if first.is_ascii_digit() {
        let end = end_of(0, |next| next.is_ascii_digit());
        return (Atom::Number(text[..end].into()), end);
    }
    let word = end_of(0, |next| next.is_ascii_alphabetic());
    if word == 0 && !is_greek(first) {
        let end = end_of(0, |next| OPERATOR_CHARACTERS.contains(next)).max(first.len_utf8());
        let is_starred = "⟶→".contains(first) && text[end..].starts_with('*');
        let end = end + usize::from(is_starred);
        return (Atom::symbol(&text[..end]), end);
    }
    let stem = word.max(first.len_utf8());
    let label = match word <= 1 && text[stem..].starts_with('_') {
        true => end_of(stem + 1, |next| next.is_ascii_alphanumeric()),
        false => stem,
    };
    let end = end_of(label, |next| raised(next).is_some() || PRIMES.contains(&next));
    match word > 1 && end == word {
        true => (Atom::word(&text[..end]), end),
        false => (metavariable(&text[..end]).into(), end),
    }
}

/// `e₁′` or `e_arg`. Marks that are not in the usual order stay in the stem.
pub fn metavariable(name: &str) -> Metavariable {
    let unprimed = name.trim_end_matches(PRIMES);
    let strokes = |prime| PRIMES.iter().position(|&own| own == prime).map_or(0, |place| place + 1);
    let primes = name[unprimed.len()..].chars().map(strokes).sum();
    let letters = unprimed.trim_end_matches(|next| raised(next).is_some());
    let index: String = unprimed[letters.len()..].chars().filter_map(raised).collect();
    let (stem, subscript) = match unprimed.rsplit_once('_') {
        _ if !index.is_empty() => (letters, Some(Subscript::Index(index))),
        Some((stem, label)) if !label.is_empty() => (stem, Some(Subscript::Label(label.into()))),
        _ => (unprimed, None),
    };
    let read = Metavariable { stem: stem.into(), subscript, primes };
    if stem.is_empty() || read.to_string() != name { Metavariable::new(name) } else { read }
}

/// The same, but that an underscore after a word only joins it to the next, as in `if_statement`.
pub fn nonterminal(name: &str) -> Metavariable {
    let read = metavariable(name);
    let has_label = matches!(read.subscript, Some(Subscript::Label(_)));
    if has_label && read.stem.chars().count() > 1 { Metavariable::new(name) } else { read }
}

/// Programs' names and values, with relations between them: `ρ(x) + 1 ≠ 0`.
pub(crate) fn statement(text: &str) -> Notation {
    let atom = |word: &str| match word {
        "" => None,
        "dom" => Some(Atom::word(word)),
        _ if RELATIONS.contains(&word) => Some(Atom::symbol(word)),
        _ => Some(Atom::code(word)),
    };
    let words = text.split(' ').flat_map(|word| [Some(Atom::Space), atom(word)]);
    words.skip(1).flatten().collect()
}

pub(crate) fn side_condition(text: &str) -> SideCondition {
    let memberships: Option<Vec<SideCondition>> = text.split(", ").map(membership).collect();
    memberships
        .and_then(|all| all.into_iter().reduce(SideCondition::and))
        .or_else(|| lookup(text))
        .unwrap_or_else(|| SideCondition::new(statement(text)))
}

/// `x ∉ dom ρ′`
fn membership(text: &str) -> Option<SideCondition> {
    let (left, environment) = text.rsplit_once(" dom ")?;
    let (name, relation) = left.rsplit_once(' ')?;
    let (letter, about) = match environment.strip_suffix('′') {
        Some(letter) => (letter, About::LastResult),
        None => (environment, About::Start),
    };
    let is_membership = ["∈", "∉"].contains(&relation) && is_letters(letter);
    is_membership.then(|| SideCondition::membership(name, relation == "∈", letter, about))
}

/// `ρ(x) = 3`
fn lookup(text: &str) -> Option<SideCondition> {
    let (left, meaning) = text.split_once(") = ")?;
    let (letter, name) = left.split_once('(').filter(|(letter, _)| is_letters(letter))?;
    // The rule's name says which primitive it is, and ρ(x) = ρ(x) says nothing.
    let is_idle = meaning.starts_with("PRIMITIVE(") || meaning.strip_suffix(')') == Some(left);
    Some(SideCondition::lookup(letter, name, statement(meaning)).drawn_if(!is_idle))
}

fn is_letters(text: &str) -> bool {
    !text.is_empty() && text.chars().all(char::is_alphabetic)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::text;

    #[test]
    fn a_metavariable_has_a_stem_a_subscript_and_primes() {
        let parts = |name| {
            let Metavariable { stem, subscript, primes } = metavariable(name);
            (stem, subscript, primes)
        };
        assert_eq!(parts("vⱼ₋₁″"), ("v".into(), Some(Subscript::Index("j-1".into())), 2));
        assert_eq!(parts("exp_arg′"), ("exp".into(), Some(Subscript::Label("arg".into())), 1));
        assert_eq!(nonterminal("if_statement"), Metavariable::new("if_statement"));
    }

    #[test]
    fn a_letter_is_a_metavariable_and_a_word_is_not() {
        let letter = Atom::from(Metavariable::new("e"));
        let expected = [Atom::word("uop"), Atom::Space, letter, Atom::symbol("⟶*")];
        assert_eq!(schema("uop e⟶*"), expected);
    }

    #[test]
    fn atoms_spell_the_text_that_they_came_from() {
        let texts =
            ["", " a  b ", "e′′₁ _ x_ ′", "x ∈ dom ρ, , ∉ dom ξ′", "(x) = ", "é_😀 |-> ρ(a) = b"];
        for written in texts {
            assert_eq!(text(&schema(written)), written);
            assert_eq!(text(&side_condition(written).notation), written);
            assert_eq!(metavariable(written).to_string(), written);
        }
    }

    #[test]
    fn a_side_condition_says_what_it_is_about() {
        assert_eq!(side_condition("x′ ∈ dom ρ").about, Some(About::Start));
        assert_eq!(side_condition("x ∉ dom ρ′, x ∈ dom ξ′").about, Some(About::LastResult));
        assert_eq!(side_condition("ρ(x) ≠ 0").about, None);
        assert!(side_condition("ρ(x) = 3").is_drawn);
        assert!(!side_condition("ρ(x) = ρ(x)").is_drawn);
        assert!(!side_condition("φ(+) = PRIMITIVE(+)").is_drawn);
    }
}
