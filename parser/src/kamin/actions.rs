//! What the productions of `kamin.lalrpop` build, where that differs from Impcore.

use impcore_ast::Ident;
use impcore_ast::impcore::{DefKind, Exp, ExpKind, KAMIN_BUILT_INS};

pub(super) fn top_level(exp: Box<Exp>) -> DefKind {
    if matches!(exp.kind, ExpKind::Var(name) if name.is("quit")) {
        DefKind::Quit
    } else {
        DefKind::Exp(exp)
    }
}

pub(super) fn begin(first: Box<Exp>, rest: Box<[Exp]>) -> ExpKind {
    ExpKind::Begin([first].into_iter().map(|exp| *exp).chain(rest).collect())
}

/// A built-in at the head is always the built-in, as in Impcore. Any other head is evaluated.
pub(super) fn call(head: Box<Exp>, actuals: Box<[Exp]>) -> ExpKind {
    if let ExpKind::Var(name) = head.kind
        && KAMIN_BUILT_INS.contains(&&*name.text())
    {
        return ExpKind::Apply(Ident { name, span: head.span }, actuals);
    }
    ExpKind::Call(head, actuals)
}
