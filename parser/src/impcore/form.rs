//! One top-level form, through the lexer and the generated parser.

use super::actions::Actions;
use super::lexer::{self, Token};
use super::{SyntaxError, diagnose, grammar, words::defined_name};
use impcore_ast::impcore::{Def, DefKind};
use impcore_ast::{Dialect, FileId, Language, Span};

/// A top-level form. If there are errors, the tree is [`DefKind::Broken`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Form {
    pub def: Def,
    pub errors: Vec<SyntaxError>,
}

/// Parses one form whose brackets are known to balance.
pub(super) fn parse_form(text: &str, span: Span, dialect: Dialect) -> Form {
    let actions = Actions::new(span.file, dialect);
    let tokens = lexer::tokens(text, span, &actions);
    let parsed = generated_parser(tokens, &actions);
    let (mut errors, mut malformed) = actions.finish();
    match parsed {
        Some(def) if errors.is_empty() && malformed.is_empty() => return Form { def, errors },
        None if errors.is_empty() && malformed.is_empty() => malformed.push(span),
        _ => {}
    }
    if let Some((error, name)) = diagnose::typed_definition(text, span) {
        return Form { def: Def { kind: DefKind::Broken(Some(name)), span }, errors: vec![error] };
    }
    errors.extend(malformed.into_iter().map(|inner| diagnose::explain(text, span, inner, dialect)));
    errors.sort_by_key(|error| error.span);
    errors.dedup_by_key(|error| error.span);
    broken(text, span, errors)
}

/// Parses tokens that came from another notation, whose errors only that can explain.
pub(crate) fn parse_tokens(
    tokens: Vec<(usize, Token, usize)>,
    file: FileId,
    dialect: Dialect,
) -> Option<Def> {
    let actions = Actions::new(file, dialect);
    let def = generated_parser(tokens.into_iter(), &actions)?;
    let (errors, malformed) = actions.finish();
    (errors.is_empty() && malformed.is_empty()).then_some(def)
}

fn generated_parser<'a>(
    tokens: impl Iterator<Item = (usize, Token<'a>, usize)>,
    actions: &'a Actions,
) -> Option<Def> {
    match actions.dialect.language == Language::Kamin {
        true => crate::kamin::grammar::DefParser::new().parse(actions, tokens.map(Ok)).ok(),
        false => grammar::DefParser::new().parse(actions, tokens.map(Ok)).ok(),
    }
}

/// Keeps the name that a faulty definition was for, so that its uses are not blamed too.
pub(super) fn broken(text: &str, span: Span, errors: Vec<SyntaxError>) -> Form {
    Form { def: Def { kind: DefKind::Broken(defined_name(text, span)), span }, errors }
}
