//! Matches each use of a variable with its declaration, without running anything.

use impcore_ast::javascripty::{Exp, ExpKind::*};
use impcore_ast::{Ident, Name, Span};
use rustc_hash::FxHashMap;

/// A variable where it is used or declared.
#[non_exhaustive]
pub struct Use<'a> {
    pub variable: Ident,
    /// Its declaration, which for a declaration is itself. `None` if it is free.
    pub binder: Option<Span>,
    scope: &'a FxHashMap<Name, Vec<Span>>,
}

enum Task<'a> {
    Visit(&'a Exp),
    Bind(Ident),
    Unbind(Name),
}

impl Use<'_> {
    pub fn in_scope(&self) -> Vec<Name> {
        self.scope
            .iter()
            .filter(|(_, binders)| !binders.is_empty())
            .map(|(name, _)| *name)
            .collect()
    }
}

/// Hands over every variable in an expression.
pub fn resolve(exp: &Exp, found: &mut dyn FnMut(Use)) {
    let mut scope: FxHashMap<Name, Vec<Span>> = FxHashMap::default();
    let mut tasks = vec![Task::Visit(exp)];
    while let Some(task) = tasks.pop() {
        let first_new = tasks.len();
        match task {
            Task::Bind(variable) => {
                scope.entry(variable.name).or_default().push(variable.span);
                found(Use { variable, binder: Some(variable.span), scope: &scope });
            }
            Task::Unbind(name) => drop(scope.get_mut(&name).and_then(Vec::pop)),
            Task::Visit(exp) => match &exp.kind {
                Var(name) => {
                    let binder = scope.get(name).and_then(|binders| binders.last().copied());
                    found(Use {
                        variable: Ident { name: *name, span: exp.span },
                        binder,
                        scope: &scope,
                    });
                }
                Const(x, e1, e2) => tasks.extend([
                    Task::Visit(e1),
                    Task::Bind(*x),
                    Task::Visit(e2),
                    Task::Unbind(x.name),
                ]),
                Function(function) => {
                    tasks.extend(function.binders().map(Task::Bind));
                    tasks.push(Task::Visit(&function.body));
                    tasks.extend(function.binders().map(|x| Task::Unbind(x.name)));
                }
                Number(_) | Bool(_) | String(_) | Undefined | TypeError => {}
                Unary(..) | Binary(..) | If(..) | Print(_) | Call(..) => {
                    tasks.extend(exp.kind.children().map(|child| Task::Visit(child)))
                }
            },
        }
        tasks[first_new..].reverse();
    }
}
