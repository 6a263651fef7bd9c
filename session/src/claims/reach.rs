//! All that some expressions can come to use, through the functions that they call.

use super::side::Side;
use impcore_ast::Name;
use impcore_ast::impcore::{Exp, ExpKind, Usage};
use impcore_eval::impcore::Function;
use std::collections::{HashSet, VecDeque};

/// Each list has the expressions' own first.
#[derive(Default)]
pub(super) struct Reach {
    pub variables: Vec<Name>,
    pub functions: Vec<(Name, Function)>,
    pub constants: Vec<i32>,
}

impl Reach {
    pub(super) fn of<'a>(exps: impl Iterator<Item = &'a Exp>, side: &'a Side) -> Reach {
        let (mut reach, mut seen) = (Reach::default(), HashSet::new());
        let mut pending: VecDeque<(&Exp, HashSet<Name>)> =
            exps.map(|exp| (exp, HashSet::new())).collect();
        while let Some((exp, formals)) = pending.pop_front() {
            let literal =
                |exp: &Exp| if let ExpKind::Literal(n) = exp.kind { Some(n) } else { None };
            reach.constants.extend(exp.descendants().filter_map(literal));
            for mention in exp.mentions() {
                let (name, is_call) = (mention.name.name, mention.usage == Usage::Call);
                if mention.is_free_variable()
                    && !formals.contains(&name)
                    && seen.insert((name, is_call))
                {
                    reach.variables.push(name);
                } else if let Some(function) = side
                    .runner
                    .basis
                    .environments()
                    .functions
                    .get(name)
                    .filter(|_| is_call && seen.insert((name, is_call)))
                {
                    reach.functions.push((name, function.clone()));
                    if let Function::User(user) = function {
                        pending.push_back((
                            &user.body,
                            user.formals
                                .iter()
                                .chain(&user.locals)
                                .map(|ident| ident.name)
                                .collect(),
                        ));
                    }
                }
            }
        }
        reach.constants.extend(side.changes.iter().flat_map(|changes| changes.constants()));
        reach
    }
}
