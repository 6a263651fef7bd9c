//! Every name in a document and in the files that it uses, with what each one means.

mod impcore;
mod javascripty;
mod symbols;

pub(crate) use symbols::{Definition, Index, Mention, Role, Symbol};

use impcore_ast::{Dialect, FileId, Language};
use impcore_session::Context;

pub(crate) fn build(file: FileId, dialect: Dialect, context: &mut Context) -> Index {
    let mut index = match dialect.language == Language::JavaScripty {
        true => javascripty::index(file, &context.sources),
        false => impcore::index(file, dialect, context),
    };
    index.mentions.extend(
        index
            .definitions
            .iter()
            .map(|found| Mention { span: found.name.span, symbol: found.symbol }),
    );
    index.mentions.sort_by_key(|mention| mention.span);
    index.mentions.dedup_by_key(|mention| mention.span);
    index
}
