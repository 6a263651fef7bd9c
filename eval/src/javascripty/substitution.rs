//! e[v/x], figure 3.5.

use impcore_ast::javascripty::{Exp, ExpKind, Function};
use impcore_ast::{Ident, Name, Span, stack::deeper};
use std::rc::Rc;

/// e[v/x]. Subtrees without `x` are shared, not copied; `work` counts the nodes that are copied.
///
/// A value is closed unless the program has free variables, so only those, `free`, can be captured.
pub(super) fn substitute(
    exp: &Rc<Exp>,
    v: &Rc<Exp>,
    x: Name,
    free: &[Name],
    work: &mut i64,
) -> Rc<Exp> {
    let at_risk: Vec<Name> =
        free.iter().copied().filter(|&y| free_occurrence(v, y).is_some()).collect();
    Substitution { v, x, at_risk: &at_risk, work }.apply(exp)
}

/// e[v/x] as a derivation writes it, where any variable of `v` may be free.
pub fn substituted(exp: &Rc<Exp>, v: &Rc<Exp>, x: Name) -> Rc<Exp> {
    let (mut variables, mut pending) = (vec![], vec![v]);
    while let Some(part) = pending.pop() {
        if let ExpKind::Var(y) = part.kind {
            variables.push(y);
        }
        pending.extend(part.kind.children());
    }
    variables.sort();
    variables.dedup();
    substitute(exp, v, x, &variables, &mut 0)
}

/// Where a variable is first used outside every binding of its name.
pub(super) fn free_occurrence(exp: &Exp, x: Name) -> Option<Span> {
    if !exp.may_mention(x) {
        return None;
    } else if let ExpKind::Var(y) = exp.kind {
        return (y == x).then_some(exp.span);
    }
    let mut children =
        exp.kind.children().enumerate().filter(|(place, _)| !binds(&exp.kind, *place, x));
    deeper(|| children.find_map(|(_, child)| free_occurrence(child, x)))
}

/// Whether a form binds `x` in its child at `place`.
fn binds(kind: &ExpKind, place: usize, x: Name) -> bool {
    use ExpKind::*;
    match kind {
        Const(y, ..) => place == 1 && y.name == x,
        Function(function) => function.binders().any(|y| y.name == x),
        Number(_) | Bool(_) | String(_) | Undefined | Var(_) | TypeError => false,
        Unary(..) | Binary(..) | If(..) | Print(_) | Call(..) => false,
    }
}

struct Substitution<'a> {
    v: &'a Rc<Exp>,
    x: Name,
    at_risk: &'a [Name],
    work: &'a mut i64,
}

impl Substitution<'_> {
    fn apply(&mut self, exp: &Rc<Exp>) -> Rc<Exp> {
        if !exp.may_mention(self.x) {
            return exp.clone();
        } else if exp.kind == ExpKind::Var(self.x) {
            // The value takes the variable's place in the source too, for errors to point at.
            return Exp::new(self.v.kind.clone(), exp.span);
        }
        *self.work += 1;
        let renamed = self.at_risk.iter().fold(exp.clone(), |exp, &y| self.rename(exp, y));
        let kind = &renamed.kind;
        let replace = |place, child: &Rc<Exp>| {
            if binds(kind, place, self.x) { child.clone() } else { self.apply(child) }
        };
        Exp::new(deeper(|| kind.map(replace)), exp.span)
    }

    /// If this form binds `y` around a use of `x`, gives that binding a new name.
    fn rename(&mut self, exp: Rc<Exp>, y: Name) -> Rc<Exp> {
        let in_scope =
            exp.kind.children().enumerate().find(|(place, _)| binds(&exp.kind, *place, y));
        let Some((_, scope)) = in_scope.filter(|(place, scope)| {
            !binds(&exp.kind, *place, self.x) && free_occurrence(scope, self.x).is_some()
        }) else {
            return exp;
        };
        let is_taken = |name: Name| {
            self.at_risk.contains(&name)
                || binds(&exp.kind, 0, name)
                || free_occurrence(scope, name).is_some()
        };
        let fresh = (1..)
            .map(|number| Name::new(&format!("{y}{number}")))
            .find(|&name| !is_taken(name))
            .unwrap_or(y);
        let scope =
            substitute(scope, &Exp::new(ExpKind::Var(fresh), exp.span), y, &[fresh], self.work);
        let rename =
            |ident: Ident| if ident.name == y { Ident { name: fresh, ..ident } } else { ident };
        let kind = match &exp.kind {
            ExpKind::Const(binder, e1, _) => ExpKind::Const(rename(*binder), e1.clone(), scope),
            ExpKind::Function(function) => {
                let mut function = Function {
                    name: function.name.map(rename),
                    body: scope,
                    ..(**function).clone()
                };
                function
                    .parameters
                    .iter_mut()
                    .for_each(|parameter| parameter.name = rename(parameter.name));
                ExpKind::Function(Rc::new(function))
            }
            ExpKind::Number(_)
            | ExpKind::Bool(_)
            | ExpKind::String(_)
            | ExpKind::Undefined
            | ExpKind::Var(_)
            | ExpKind::TypeError => return exp,
            ExpKind::Unary(..)
            | ExpKind::Binary(..)
            | ExpKind::If(..)
            | ExpKind::Print(_)
            | ExpKind::Call(..) => return exp,
        };
        Exp::new(kind, exp.span)
    }
}
