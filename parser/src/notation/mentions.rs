//! The names that a judgment or a fact mentions, which the proof layer needs to know.

use impcore_ast::Ident;
use impcore_ast::impcore::{Def, DefKind};
use impcore_ast::javascripty::{Exp, ExpKind};
use impcore_ast::proof::{
    Environment, Fact, FactKind, Formula, FormulaKind, Judgment, JudgmentKind, Literal, Relation,
    State, is_spelt_as_expression,
};
use impcore_ast::stack::deeper;
use impcore_proofs::document::{self, Equation, Mentions};
use std::collections::HashSet;

pub(super) fn judgment(judgment: Judgment) -> document::Judgment<Judgment> {
    let mut mentions = Mentions::default();
    let (starts, value, ends): (Vec<&Environment>, _, Vec<&Environment>) = match &judgment.kind {
        JudgmentKind::Expression(def, before, after) => {
            mentions.variables = impcore_variables(def);
            let ends = after.iter().flat_map(|(_, state)| environments(state));
            (environments(before).collect(), after.as_ref().map(|(value, _)| value), ends.collect())
        }
        JudgmentKind::Definition(def, before, after) => {
            mentions.variables = impcore_variables(def);
            after.iter().for_each(|after| in_environment(&after.globals, &mut mentions.value));
            (environments(before).collect(), None, after.iter().flat_map(environments).collect())
        }
        JudgmentKind::Evaluates(environment, exp, value)
        | JudgmentKind::HasType(environment, exp, value) => {
            mentions.variables = javascripty_variables(exp);
            (vec![environment], value.as_ref(), vec![])
        }
        JudgmentKind::Steps(exp, ..) => {
            mentions.variables = javascripty_variables(exp);
            (vec![], None, vec![])
        }
    };
    for start in starts {
        in_environment(start, &mut mentions.question);
        // One that is bound in so many words is plainly a variable.
        let bound: HashSet<_> = start.updates.iter().flatten().map(|(name, _)| name.name).collect();
        mentions.variables.retain(|variable| !bound.contains(&variable.name));
    }
    let is_mistakable = |variable: &&Ident| is_spelt_as_expression(&variable.name.text());
    mentions.expression_variable = mentions.variables.iter().find(is_mistakable).copied();
    if let Some(value) = value {
        in_formula(value, &mut mentions.value);
        in_formula(value, &mut mentions.answer);
        mentions.results.extend(value.name());
    }
    for end in ends {
        in_environment(end, &mut mentions.answer);
        mentions.results.extend(end.name());
        mentions.results.extend(end.updates.iter().flatten().filter_map(|(_, value)| value.name()));
    }
    document::Judgment { span: judgment.span, syntax: judgment, mentions }
}

pub(super) fn fact(fact: Fact) -> document::Fact<Fact> {
    let (mut names, mut equation) = (vec![], None);
    match &fact.kind {
        FactKind::Member { environment, .. } => in_environment(environment, &mut names),
        FactKind::Compare(left, relation, right) => {
            [left, right].into_iter().for_each(|side| in_formula(side, &mut names));
            equation = (*relation == Relation::Equal).then(|| Equation {
                left: left.name(),
                right: right.name(),
                has_lookup: [left, right]
                    .iter()
                    .any(|side| matches!(side.kind, FormulaKind::Lookup(..))),
                is_of_environments: false,
            });
        }
        FactKind::Same(left, right) => {
            [left, right].into_iter().for_each(|side| in_environment(side, &mut names));
            let (left, right) = (left.name(), right.name());
            equation = Some(Equation { left, right, has_lookup: false, is_of_environments: true });
        }
        FactKind::Holds(formula) => in_formula(formula, &mut names),
        _ => {}
    }
    let span = fact.span;
    document::Fact::new(fact, span, names, equation)
}

fn environments(state: &State) -> impl Iterator<Item = &Environment> {
    [&state.globals, &state.functions].into_iter().chain(&state.formals)
}

fn in_environment(environment: &Environment, names: &mut Vec<Ident>) {
    names.extend(environment.base);
    environment.updates.iter().flatten().for_each(|(_, value)| in_formula(value, names));
}

fn in_formula(formula: &Formula, names: &mut Vec<Ident>) {
    deeper(|| match &formula.kind {
        FormulaKind::Name(name) => names.push(*name),
        FormulaKind::Lookup(environment, _)
        | FormulaKind::Literal(Literal::Closure(_, environment)) => {
            in_environment(environment, names)
        }
        FormulaKind::Apply(_, operands) => operands.iter().for_each(|one| in_formula(one, names)),
        FormulaKind::Literal(_) => {}
    })
}

fn impcore_variables(def: &Def) -> Vec<Ident> {
    if matches!(def.kind, DefKind::Define(_)) {
        return vec![];
    }
    let mentions = def.exps().into_iter().flat_map(|exp| exp.mentions());
    mentions.filter(|mention| mention.is_free_variable()).map(|mention| mention.name).collect()
}

/// Those that the program declares nowhere.
fn javascripty_variables(exp: &Exp) -> Vec<Ident> {
    let (mut used, mut declared, mut pending) = (vec![], HashSet::new(), vec![exp]);
    while let Some(exp) = pending.pop() {
        match &exp.kind {
            ExpKind::Var(name) => used.push(Ident { name: *name, span: exp.span }),
            ExpKind::Const(name, ..) => _ = declared.insert(name.name),
            ExpKind::Function(function) => {
                declared.extend(function.binders().map(|name| name.name))
            }
            _ => {}
        }
        pending.extend(exp.kind.children().map(|child| &**child));
    }
    used.retain(|variable| !declared.contains(&variable.name));
    used.sort_by_key(|variable| variable.span);
    used
}
