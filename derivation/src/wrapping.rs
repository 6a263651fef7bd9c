//! Lines that fit a width, which is in the cells of a monospaced font.

use crate::notation::{Atom, Notation, flattened, text};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub(crate) fn cells(atoms: &[Atom]) -> usize {
    text(atoms).width()
}

pub(crate) fn widest(lines: &[String]) -> usize {
    lines.iter().map(|line| line.width()).max().unwrap_or(0)
}

/// Lines of at most `width` cells, broken at spaces where there are any.
pub(crate) fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines = vec![];
    let mut rest = text;
    while !rest.is_empty() {
        let mut used = 0;
        let overflow = rest.char_indices().find(|(_, character)| {
            used += character.width().unwrap_or(1);
            used > width
        });
        let end = overflow.map_or(rest.len(), |(at, _)| {
            rest[..at].rfind(' ').filter(|&space| space > at / 4).unwrap_or(at)
        });
        lines.push(rest[..end].trim_end().into());
        rest = rest[end..].trim_start_matches(' ');
    }
    lines
}

/// The same for notation, which is broken between atoms, and inside only code that is too wide.
pub(crate) fn wrap_atoms(atoms: &[Atom], width: usize) -> Vec<Notation> {
    let mut lines = vec![];
    let (mut line, mut used) = (vec![], 0);
    for atom in flattened(atoms) {
        let parts = match atom {
            Atom::Code(code) if code.width() > width => {
                wrap(code, width).iter().map(Atom::code).collect()
            }
            Atom::Metavariable(_)
            | Atom::Keyword(_)
            | Atom::Word(_)
            | Atom::Symbol(_)
            | Atom::Number(_)
            | Atom::Code(_)
            | Atom::Term(_)
            | Atom::Environment(_)
            | Atom::Space => vec![atom.clone()],
        };
        for (place, part) in parts.into_iter().enumerate() {
            let own = part.spelling().width();
            if place > 0 || used > 0 && used + own > width {
                lines.push(std::mem::take(&mut line));
                used = 0;
            }
            used += own;
            line.push(part);
        }
    }
    lines.push(line);
    lines
}
