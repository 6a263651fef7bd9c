//! Which rules are about each form of expression.

use impcore_ast::javascripty::{BinaryOp, Exp, ExpKind, Family, UnaryOp};

/// The names of the rules for a form, less their `Eval` or `Type`.
pub(super) fn rule_endings(exp: &Exp) -> &'static [&'static str] {
    match exp.kind {
        ExpKind::Number(_) => &["Val", "Number"],
        ExpKind::Bool(_) => &["Val", "Bool"],
        ExpKind::String(_) => &["Val", "String"],
        ExpKind::Undefined => &["Val", "Undefined"],
        ExpKind::Function(_) => &["Val", "Function", "FunctionRec"],
        ExpKind::Var(_) => &["Var"],
        ExpKind::Unary(UnaryOp::Neg, _) => &["Neg"],
        ExpKind::Unary(UnaryOp::Not, _) => &["Not"],
        ExpKind::Binary(op, ..) => match op.family() {
            Family::Sequence => &["Seq"],
            Family::And => &["AndTrue", "AndFalse", "AndOr"],
            Family::Or => &["OrTrue", "OrFalse", "AndOr"],
            Family::Equality => &["Equality"],
            Family::Inequality => &["Inequality", "InequalityString"],
            Family::Arithmetic if op == BinaryOp::Plus => &["Arith", "PlusString"],
            Family::Arithmetic => &["Arith"],
        },
        ExpKind::If(..) => &["IfTrue", "IfFalse", "If"],
        ExpKind::Const(..) => &["Const"],
        ExpKind::Print(_) => &["Print"],
        ExpKind::Call(..) => &["Call", "CallRec"],
        ExpKind::TypeError => &[],
    }
}

/// The small-step rules whose conclusion has the form of `exp`.
pub(super) fn step_rule_names(exp: &Exp) -> Vec<&'static str> {
    const BINARY: &[&str] =
        &["SearchBinary1", "SearchBinary2", "PropagateBinary1", "PropagateBinary2"];
    let (own, shared): (&[&str], &[&str]) = match exp.kind {
        ExpKind::Unary(UnaryOp::Neg, _) => {
            (&["DoNeg", "TypeErrorOperand"], &["SearchUnary", "PropagateUnary"])
        }
        ExpKind::Unary(UnaryOp::Not, _) => (&["DoNot"], &["SearchUnary", "PropagateUnary"]),
        ExpKind::Binary(op, ..) => match op.family() {
            Family::Sequence => (&["DoSeq"], BINARY),
            Family::And => (&["DoAndTrue", "DoAndFalse"], BINARY),
            Family::Or => (&["DoOrTrue", "DoOrFalse"], BINARY),
            Family::Equality => (&["DoEquality", "TypeErrorOperand"], BINARY),
            Family::Inequality => {
                (&["DoInequality", "DoInequalityString", "TypeErrorOperand"], BINARY)
            }
            Family::Arithmetic if op == BinaryOp::Plus => {
                (&["DoArith", "DoPlusString", "TypeErrorOperand"], BINARY)
            }
            Family::Arithmetic => (&["DoArith", "TypeErrorOperand"], BINARY),
        },
        ExpKind::If(..) => (&["DoIfTrue", "DoIfFalse"], &["SearchIf", "PropagateIf"]),
        ExpKind::Const(..) => (&["DoConst"], &["SearchConst", "PropagateConst"]),
        ExpKind::Print(_) => (&["DoPrint"], &["SearchPrint", "PropagatePrint"]),
        ExpKind::Call(..) => (
            &["DoCall", "DoCallRec", "TypeErrorCall", "TypeErrorArguments"],
            &["SearchCall1", "SearchCall2", "PropagateCall1", "PropagateCall2"],
        ),
        ExpKind::Number(_)
        | ExpKind::Bool(_)
        | ExpKind::String(_)
        | ExpKind::Undefined
        | ExpKind::Function(_)
        | ExpKind::Var(_)
        | ExpKind::TypeError => (&[], &[]),
    };
    [own, shared].concat()
}
