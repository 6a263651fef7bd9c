//! What a rule file turns out to be, once it is read.

use impcore_rulebook::{Changes, Grammar, Language};
use std::{path::Path, rc::Rc};

pub fn is_rule_file(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("rules"))
}

pub enum Rulebook {
    /// With no judgments.
    Grammar(Box<Grammar>),
    Language(Rc<Language>),
    Changes(Rc<Changes>),
}

impl Rulebook {
    pub fn grammar(&self) -> Option<&Grammar> {
        match self {
            Rulebook::Grammar(grammar) => Some(grammar),
            Rulebook::Language(language) => Some(&language.grammar),
            Rulebook::Changes(_) => None,
        }
    }
}
