//! Parts a recursive function's base cases from the rest of it.
//!
//! The head is inlined at every call. So a base case costs no real call, and in a tree of calls that is half of them.

use crate::compiler::cycles;
use crate::compiler::ranges::Range;
use crate::compiler::unit::{Function, Node, Role, Site, SiteKind, Unit, Variable};
use rustc_hash::FxHashSet;

const LARGEST_HEAD: usize = 30;

/// Also works out which functions repeat and whether any recurs, and adds the copies of heads to the unit's size.
pub(crate) fn split(unit: &mut Unit) {
    let recurs = cycles::recursive(unit.functions.len(), &calls(unit, false));
    unit.is_recursive = recurs.contains(&true);
    for index in (0..recurs.len()).filter(|&index| recurs[index]) {
        unit.functions[index].recurs = true;
        split_one(index, &recurs, unit);
    }
    let callees = calls(unit, false).into_iter().map(|(_, callee)| &unit.functions[callee]);
    let heads = callees.filter(|callee| matches!(callee.role, Role::Head));
    unit.size += heads.map(|head| head.size).sum::<usize>();
    let tail_calls = calls(unit, true);
    let repeating = cycles::recursive(unit.functions.len(), &tail_calls);
    for (function, repeats) in unit.functions.iter_mut().zip(repeating) {
        function.repeats = repeats && !matches!(function.role, Role::Head);
    }
    let tail_calls: FxHashSet<_> = tail_calls.into_iter().collect();
    for &(caller, callee) in &tail_calls {
        let is_own_head = matches!(unit.functions[callee].role, Role::Head)
            && tail_calls.contains(&(callee, caller));
        unit.functions[caller].repeats_alone |=
            unit.functions[caller].repeats && (caller == callee || is_own_head);
    }
}

/// Each one's caller and callee.
fn calls(unit: &Unit, only_in_tail_position: bool) -> Vec<(usize, usize)> {
    let mut found = vec![];
    for (caller, function) in unit.functions.iter().enumerate() {
        function.body.visit(&mut |node| match *node {
            Node::Call { callee, is_tail, .. } if is_tail || !only_in_tail_position => {
                found.push((caller, callee))
            }
            _ => {}
        });
    }
    found
}

fn split_one(index: usize, recurs: &[bool], unit: &mut Unit) {
    let is_recursive = |node: &Node| matches!(*node, Node::Call { callee, .. } if recurs[callee]);
    let is_plain = |node: &Node| {
        !node.has(&|part| is_recursive(part) || matches!(part, Node::Set(..) | Node::While { .. }))
    };
    let (callee, function) = (unit.functions.len(), &mut unit.functions[index]);
    let (mut rest, mut size, mut known) = (&mut function.body, 0, vec![]);
    while let Node::If(parts) = &*rest
        && let Some(base) =
            [1, 2].into_iter().find(|&arm| is_plain(&parts[0]) && is_plain(&parts[arm]))
        && size + parts[0].size() + parts[base].size() < LARGEST_HEAD
    {
        size += 1 + parts[0].size() + parts[base].size();
        known.extend(implied(&parts[0], base == 2));
        let Node::If(parts) = rest else { return };
        rest = &mut parts[3 - base];
    }
    let mut a_site = None;
    rest.visit(&mut |node| {
        if let Node::Call { site, .. } = node {
            a_site = a_site.or(Some(*site))
        }
    });
    let Some(a_site) = a_site.filter(|_| size > 0) else { return };

    let arguments = (0..function.variables.len())
        .map(|variable| Node::Get(Variable::Local(variable)))
        .collect();
    let body = std::mem::replace(
        rest,
        Node::Call { site: unit.sites.len(), callee, arguments, is_tail: true },
    );
    let Site { exp, formals, .. } = &unit.sites[a_site];
    unit.sites.push(Site { exp: exp.clone(), formals: formals.clone(), kind: SiteKind::Loop });
    let rest = Function {
        variables: function.variables.clone(),
        arity: function.variables.len(),
        size: body.size(),
        body,
        cells: function.cells.clone(),
        has_loop: std::mem::take(&mut function.has_loop),
        recurs: true,
        role: Role::Rest(known),
        ..Function::default()
    };
    (function.size, function.role) = (size, Role::Head);
    unit.functions.push(rest);
}

/// What the outcome of a simple test says of the variables in it.
fn implied(test: &Node, holds: bool) -> Vec<(usize, Range)> {
    let Node::Compare(comparison, operands) = test else { return vec![] };
    let before = operands
        .each_ref()
        .map(|operand| if let Node::Constant(n) = *operand { Range::only(n) } else { Range::ANY });
    let after = operands.iter().zip(Range::given(*comparison, holds, before));
    after
        .filter_map(|(operand, range)| {
            if let Node::Get(Variable::Local(variable)) = *operand {
                Some((variable, range))
            } else {
                None
            }
        })
        .collect()
}
