//! What a law's variables range over, by the convention of the course.

use impcore_ast::Name;
use impcore_ast::impcore::{Exp, ExpKind};
use std::ops::RangeInclusive;

/// The natural numbers, unless the `left` side has the variable in a place that says more.
pub(super) fn range(variable: Name, left: &Exp) -> RangeInclusive<i32> {
    let (mut least, mut most, is_it) =
        (0, None::<i32>, |exp: &Exp| exp.kind == ExpKind::Var(variable));
    let mut below = |limit: i32| most = Some(most.map_or(limit - 1, |most| most.min(limit - 1)));
    for exp in left.descendants() {
        for (product, rest) in operands(exp, "+") {
            for (base, digits) in operands(product, "*") {
                if let ExpKind::Literal(base @ 1..) = base.kind {
                    least = least.max(is_it(digits).into());
                    is_it(rest).then(|| below(base));
                }
            }
        }
    }
    least..=most.or(by_letter(variable, left)).unwrap_or(i32::MAX).max(least)
}

/// The most that a digit or a bit can be, if the variable is one for its name alone.
pub(super) fn by_letter(variable: Name, left: &Exp) -> Option<i32> {
    let takes_it = |exp: &Exp| matches!(&exp.kind, ExpKind::Apply(f, actuals) if !is_arithmetic(f.name) && actuals.iter().any(|actual| actual.kind == ExpKind::Var(variable)));
    match variable.text().trim_end_matches(|mark: char| mark.is_numeric() || "'′".contains(mark))
    {
        "d" => Some(9),
        "b" => Some(1),
        _ => None,
    }
    .filter(|_| left.descendants().any(takes_it))
}

/// Those of a call of this operator, in both orders.
fn operands<'a>(exp: &'a Exp, operator: &str) -> Vec<(&'a Exp, &'a Exp)> {
    let ExpKind::Apply(f, actuals) = &exp.kind else { return vec![] };
    if let ([one, other], true) = (&actuals[..], f.name.is(operator)) {
        vec![(one, other), (other, one)]
    } else {
        vec![]
    }
}

fn is_arithmetic(function: Name) -> bool {
    ["+", "-", "*", "/"].contains(&&*function.text())
}
