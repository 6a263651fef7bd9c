//! Lays Impcore out as the book does. Only white space changes, and where a comment stands among closing brackets.

mod printer;
mod tree;

use crate::{Context, Exit};
use impcore_ast::{Dialect, FileId, Language, Span, edit::Edit};
use impcore_messages::{Code, Diagnostic};

/// The one edit that lays a file out, if it needs any. If it has errors, they are reported instead.
pub fn format(file: FileId, dialect: Dialect, context: &mut Context) -> Result<Option<Edit>, Exit> {
    if dialect.language == Language::JavaScripty {
        return Err(context.usage("`fmt` is for Impcore and Kamin's language"));
    }
    let mut errors = context.quietly(|context| crate::check(&[file], dialect, context));
    errors.retain(|error| {
        error.span().is_some_and(|span| span.file == file) && forbids_layout(error)
    });
    // The list is cut short after many errors, but a syntax error must not be missed.
    let text = context.sources.file(file).text();
    let broken = errors
        .is_empty()
        .then(|| {
            impcore_parser::impcore::parse(text, file, dialect).find(|form| !form.errors.is_empty())
        })
        .flatten();
    errors.extend(broken.map(|form| {
        impcore_messages::impcore::syntax_error(&form.errors[0], form.def.span, &context.sources)
    }));
    if !errors.is_empty() {
        errors.into_iter().for_each(|error| context.report(error));
        return Err(Exit::Failure);
    }
    let laid_out = printer::print(&tree::Tree::new(text));
    Ok((laid_out != text).then(|| Edit { span: Span::new(file, 0, text.len()), text: laid_out }))
}

/// A bracket may be out of place, and the student's indentation is what shows where. A name may just be defined elsewhere.
fn forbids_layout(error: &Diagnostic) -> bool {
    let is_syntax = error.code.id().starts_with("E1") && error.code != Code::ExtensionOff;
    is_syntax || error.code == Code::ArgumentCount || !error.edits.is_empty()
}
