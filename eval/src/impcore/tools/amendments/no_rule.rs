//! What an error says when no rule of a rule file applies.

use impcore_ast::Span;

/// Why none of a form's rules applies.
#[derive(Debug)]
pub struct NoRule {
    pub subject: String,
    /// Whether only the rule that a derivation names was tried.
    pub is_claimed: bool,
    pub reasons: Vec<Reason>,
}

#[derive(Debug)]
pub struct Reason {
    pub rule: &'static str,
    pub span: Span,
    pub unmet: Unmet,
}

#[derive(Debug)]
pub enum Unmet {
    /// In the rule's letters, with what some of those stood for.
    Premise(String, Vec<(String, String)>),
    /// Its conclusion is about this, or about other environments.
    Form(String),
    Removed,
}
