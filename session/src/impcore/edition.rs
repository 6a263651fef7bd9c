//! Notices a program that was probably written for the 2022 edition, where `print` ends no line.

use super::ImpcoreSession;
use crate::Context;
use impcore_ast::Ident;
use impcore_ast::impcore::{Def, Exp, ExpKind};
use impcore_eval::impcore::{Function, Primitive};
use impcore_messages::impcore::other_edition;

/// The first call seen of `print`, and of a printing primitive that only the 2022 book has.
#[derive(Default)]
pub(super) struct EditionGuess {
    print: Option<Ident>,
    newer: Option<Ident>,
}

impl ImpcoreSession {
    pub(super) fn guess_edition(&mut self, def: &Def, context: &mut Context) {
        let Some(guess) = &mut self.edition else { return };
        for exp in def.exps().into_iter().flat_map(Exp::descendants) {
            let ExpKind::Apply(f, _) = exp.kind else { continue };
            let seen = match self.interpreter.environments().functions.get(f.name) {
                Some(Function::Primitive(Primitive::Print)) => &mut guess.print,
                Some(Function::Primitive(Primitive::Println | Primitive::Printu)) => {
                    &mut guess.newer
                }
                _ => continue,
            };
            seen.get_or_insert(f);
        }
        if let (Some(print), Some(newer)) = (guess.print, guess.newer) {
            context.report(other_edition(print, newer));
            self.edition = None;
        }
    }
}
