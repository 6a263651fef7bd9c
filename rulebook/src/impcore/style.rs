//! Writes Impcore's forms and judgments as the book does.

use super::forms::{DEFINES, EFFECTS, EVALUATES, FIRST_ADDED, FIRST_EFFECT, Forms, USER};
use crate::engine::{Pattern, Style, Writer};
use impcore_derivation::notation::{Atom, Metavariable};

impl Style for Forms {
    fn shape(&self, shape: usize, parts: &[Pattern], writer: &mut Writer) {
        match shape {
            USER => user(parts, writer),
            EVALUATES => {
                state(&parts[..2], Some(&parts[2]), writer);
                arrow("⇓", writer);
                state(&parts[3..5], Some(&parts[5]), writer);
            }
            DEFINES => {
                state(&parts[..2], None, writer);
                arrow("→", writer);
                state(&parts[4..5], None, writer);
            }
            FIRST_EFFECT..FIRST_ADDED => {
                let (before, after, _) = EFFECTS[shape - FIRST_EFFECT];
                words(before, writer);
                list(parts, writer);
                words(after, writer);
            }
            _ => {
                writer.atom(Atom::word(&self.keyword(shape).to_uppercase()));
                writer.symbol("(");
                list(parts, writer);
                writer.symbol(")");
            }
        }
    }
}

/// `USER(⟨x, y⟩, e)`
fn user(parts: &[Pattern], writer: &mut Writer) {
    let (formals, body) = parts.split_at(parts.len().saturating_sub(1));
    writer.atom(Atom::word("USER"));
    writer.symbol("(");
    writer.symbol("⟨");
    list(formals, writer);
    writer.symbol("⟩");
    writer.comma();
    list(body, writer);
    writer.symbol(")");
}

/// `⟨e, ξ, φ, ρ⟩`. No pattern has a part for φ.
fn state(before: &[Pattern], formals: Option<&Pattern>, writer: &mut Writer) {
    writer.symbol("⟨");
    list(before, writer);
    writer.comma();
    writer.atom(Metavariable::new("φ").into());
    if let Some(formals) = formals {
        writer.comma();
        writer.pattern(formals);
    }
    writer.symbol("⟩");
}

fn arrow(symbol: &str, writer: &mut Writer) {
    writer.space();
    writer.symbol(symbol);
    writer.space();
}

fn list(parts: &[Pattern], writer: &mut Writer) {
    for (index, part) in parts.iter().enumerate() {
        if index > 0 {
            writer.comma();
        }
        writer.pattern(part);
    }
}

fn words(english: &str, writer: &mut Writer) {
    for (index, word) in english.split(' ').enumerate() {
        if index > 0 {
            writer.space();
        }
        writer.atom(Atom::word(word));
    }
}
