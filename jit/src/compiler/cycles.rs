//! Finds recursion among a unit's calls. A call is a pair of indices: its caller and its callee.

/// For each function, whether it is on a cycle of calls, or on the way from one cycle to another.
pub(crate) fn recursive(functions: usize, calls: &[(usize, usize)]) -> Vec<bool> {
    let after = reached_from_a_cycle(functions, calls.iter().copied());
    let before = reached_from_a_cycle(functions, calls.iter().map(|&(from, to)| (to, from)));
    after.into_iter().zip(before).map(|(after, before)| after && before).collect()
}

/// Takes away each function that nothing left calls. Only cycles, and what they call, remain.
fn reached_from_a_cycle(
    functions: usize,
    calls: impl Iterator<Item = (usize, usize)>,
) -> Vec<bool> {
    let (mut callers, mut callees) = (vec![0; functions], vec![vec![]; functions]);
    for (caller, callee) in calls {
        callers[callee] += 1;
        callees[caller].push(callee);
    }
    let mut uncalled: Vec<usize> = (0..functions).filter(|&index| callers[index] == 0).collect();
    while let Some(index) = uncalled.pop() {
        for &callee in &callees[index] {
            callers[callee] -= 1;
            uncalled.extend((callers[callee] == 0).then_some(callee));
        }
    }
    callers.into_iter().map(|count| count > 0).collect()
}
