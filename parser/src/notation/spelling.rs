//! What Impcore and JavaScripty have of their own, which no spelling of the notation may take from them.

use impcore_ast::{Dialect, Language};
use impcore_proofs::read::{self, Vocabulary, has_turnstile, outside_strings};

#[rustfmt::skip]
const JAVASCRIPTY_WORDS: &[&str] = &[
    "const", "function", "return", "true", "false", "undefined", "typeerror", "NaN", "Infinity",
    "number", "bool", "boolean", "string", "Undefined", "toNumber", "toBoolean", "toString",
];

#[derive(Clone, Copy)]
pub(super) struct Words {
    pub is_javascripty: bool,
}

impl From<Dialect> for Words {
    fn from(dialect: Dialect) -> Words {
        Words { is_javascripty: dialect.language == Language::JavaScripty }
    }
}

impl Vocabulary for Words {
    fn has_strings(&self) -> bool {
        self.is_javascripty
    }

    fn uses(&self, symbol: &str) -> bool {
        self.is_javascripty && [";", "→"].contains(&symbol)
    }

    fn is_keyword(&self, word: &str) -> bool {
        self.is_javascripty && JAVASCRIPTY_WORDS.contains(&word)
    }

    fn may_comment(&self, _: &str) -> bool {
        true
    }
}

pub(super) fn respelt(text: &str, dialect: Dialect) -> String {
    let words = Words::from(dialect);
    let respelt = read::respelt(text, &words);
    if !words.is_javascripty || !respelt.contains('⇒') {
        return respelt;
    }
    respelt.split_inclusive('\n').map(with_function_arrows).collect()
}

/// In JavaScripty, `⇒` is a function's arrow wherever the judgment has one of its own.
fn with_function_arrows(line: &str) -> String {
    let has_own_arrow = ["⇓", "==>", ":"].iter().any(|arrow| line.contains(arrow))
        || !has_turnstile(line) && !line.contains('↦');
    let mut respelt = line.to_string();
    for (at, arrow) in outside_strings(line, true).filter(|&(_, next)| next == '⇒' && has_own_arrow)
    {
        respelt.replace_range(at..at + arrow.len_utf8(), " =>");
    }
    respelt
}
