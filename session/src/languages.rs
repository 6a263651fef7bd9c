//! Sends each request to the language that it is for.

use crate::Context;
use crate::Session;
use crate::settings::Settings;
use crate::{impcore, javascripty};
use impcore_ast::{Dialect, FileId, Language};

pub fn start(dialect: Dialect, settings: &Settings, context: &mut Context) -> Box<dyn Session> {
    match dialect.language == Language::JavaScripty {
        true => Box::new(javascripty::JavaScriptySession::new(dialect, settings)),
        false => Box::new(impcore::ImpcoreSession::new(dialect, settings, context)),
    }
}

/// Reports the errors and warnings of files that would run in one environment.
pub fn check(files: &[FileId], dialect: Dialect, context: &mut Context) {
    match dialect.language == Language::JavaScripty {
        true => javascripty::check(files, dialect, context),
        false => impcore::check(files, dialect, context),
    }
}

/// The words of a language that completion offers.
pub fn keywords(dialect: Dialect) -> Vec<&'static str> {
    match dialect.language == Language::JavaScripty {
        true => {
            vec!["console.log", "const", "false", "function", "return", "true", "undefined"]
        }
        false => impcore_parser::impcore::shapes(dialect).map(|shape| shape.keyword).collect(),
    }
}
