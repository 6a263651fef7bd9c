//! Kamin's basic evaluator, written as its differences from Impcore.

mod rules;

pub(crate) use rules::adjust_rules;
