//! Things in a definition that are legal but are usually mistakes.

use crate::impcore::{Environments, Function};
use impcore_ast::impcore::{Exp, ExpKind, Mention, UserFunction};
use impcore_ast::{Ident, Name, Span};
use rustc_hash::FxHashSet;
use std::rc::Rc;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Warning {
    UnusedParameter {
        parameter: Ident,
        function: Name,
    },
    RedefinesBasis(Ident),
    /// A function calls itself, on every call, in an argument of `and` or `or`.
    StrictRecursion {
        call: Span,
        connective: Ident,
    },
    /// A function is named as a form of a rule file is.
    #[doc(hidden)]
    HiddenByForm(Ident),
    #[doc(hidden)]
    HiddenByLocal {
        parameter: Ident,
        local: Span,
    },
}

pub(crate) fn about(
    function: &UserFunction,
    basis: &Environments,
    now: &Environments,
) -> Vec<Warning> {
    let mut warnings = unused_parameters(function);
    if basis.functions.get(function.name.name).is_some() {
        warnings.push(Warning::RedefinesBasis(function.name));
    }
    let is_predefined = |name| match (basis.functions.get(name), now.functions.get(name)) {
        (Some(Function::User(original)), Some(Function::User(current))) => {
            Rc::ptr_eq(original, current)
        }
        _ => false,
    };
    warnings.extend(strict_recursion(function, is_predefined));
    warnings
}

/// The parts of an expression that are evaluated whenever it is, unless something fails first.
pub(crate) fn always_evaluated(exp: &Exp) -> impl Iterator<Item = &Exp> {
    let mut pending = vec![exp];
    std::iter::from_fn(move || {
        let exp = pending.pop()?;
        // Of a form that is not named here, nothing is assumed.
        match exp.layout().form() {
            "set" | "begin" | "apply" => pending.extend(exp.children().rev()),
            "if" | "while" => pending.extend(exp.children().next()),
            _ => {}
        }
        Some(exp)
    })
}

/// Setting counts as a use, since spare formals serve as locals. A leading `_` means "unused".
fn unused_parameters(function: &UserFunction) -> Vec<Warning> {
    let variables = function.body.mentions().filter(Mention::is_free_variable);
    let used: FxHashSet<Name> = variables.map(|mention| mention.name.name).collect();
    let warning =
        |&parameter: &Ident| match function.locals.iter().find(|local| **local == parameter) {
            _ if parameter.name.text().starts_with('_') => None,
            Some(local) => Some(Warning::HiddenByLocal { parameter, local: local.span }),
            None => (!used.contains(&parameter.name))
                .then_some(Warning::UnusedParameter { parameter, function: function.name.name }),
        };
    function.formals.iter().filter_map(warning).collect()
}

/// Under an `if` such a call may be quite right, so only one that nothing guards is reported.
fn strict_recursion(
    function: &UserFunction,
    is_predefined: impl Fn(Name) -> bool,
) -> Option<Warning> {
    let mut outermost: Option<(Ident, Span)> = None;
    always_evaluated(&function.body).find_map(|exp| {
        let ExpKind::Apply(f, _) = exp.kind else { return None };
        outermost.take_if(|(_, span)| !span.contains(exp.span));
        if f == function.name {
            return outermost
                .map(|(connective, _)| Warning::StrictRecursion { call: exp.span, connective });
        }
        if (f.name.is("and") || f.name.is("or")) && is_predefined(f.name) {
            outermost.get_or_insert((f, exp.span));
        }
        None
    })
}
