//! `impcore check` for JavaScripty.

use super::{JavaScriptySession, read_all};
use crate::{Context, Settings};
use impcore_ast::javascripty::{Exp, ExpKind};
use impcore_ast::{Dialect, Extension, FileId, Ident, Name, Span};
use impcore_eval::javascripty::resolve;
use impcore_messages::MOST_DIAGNOSTICS;
use impcore_messages::javascripty::{unbound, used_before_declaration};
use impcore_parser::javascripty::brackets;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// Syntax errors; then type errors if there are annotations, and unbound names if not; then warnings.
pub(crate) fn check(files: &[FileId], dialect: Dialect, context: &mut Context) {
    let Some(program) = read_all(files, context) else { return };
    let (whole, is_dynamic) = (program.to_exp(), dialect.has(Extension::DynamicScope));
    if program.has_annotations && !dialect.has(Extension::Untyped) {
        JavaScriptySession::new(dialect, &Settings::default()).type_of(&program, context);
    } else {
        // Under dynamic scope, any declaration may be in force when a function is called.
        let mut anywhere = HashSet::new();
        resolve(&whole, &mut |found| {
            anywhere.extend((is_dynamic && found.binder.is_some()).then_some(found.variable.name))
        });
        resolve(&whole, &mut |found| {
            let Ident { name, span } = found.variable;
            if found.binder.is_none() && !anywhere.contains(&name) {
                context.error(|sources| unbound(name, span, &found.in_scope(), sources));
            }
        });
    }
    if !is_dynamic {
        warn_of_early_uses(&whole, files, context);
    }
}

/// The tree has no blocks, so they are found in the text.
fn warn_of_early_uses(whole: &Exp, files: &[FileId], context: &mut Context) {
    let blocks: HashMap<FileId, Blocks> =
        files.iter().map(|&file| (file, Blocks::of(context.sources.file(file).text()))).collect();
    let around = |span: Span| {
        blocks.get(&span.file).into_iter().flat_map(move |own| own.around(span.start()))
    };
    let mut declared: HashMap<(FileId, usize, Name), Span> = HashMap::new();
    let mut pending = vec![whole];
    while let Some(exp) = pending.pop() {
        if let ExpKind::Const(x, ..) = exp.kind
            && let Some(block) = around(x.span).next().filter(|block| block.is_curly)
        {
            declared.entry((x.span.file, block.range.start, x.name)).or_insert(x.span);
        }
        pending.extend(exp.kind.children().map(|child| &**child));
    }
    let (names, mut warnings): (HashSet<Name>, _) =
        (declared.keys().map(|key| key.2).collect(), vec![]);
    resolve(whole, &mut |found| {
        let Ident { name, span } = found.variable;
        let Some(binder) =
            found.binder.filter(|_| names.contains(&name) && warnings.len() <= MOST_DIAGNOSTICS)
        else {
            return;
        };
        let mut between = around(span)
            .take_while(|block| binder.file != span.file || !block.range.contains(&binder.start()));
        let inner = between.find_map(|block| declared.get(&(span.file, block.range.start, name)));
        warnings.extend(inner.map(|&inner| used_before_declaration(name, span, inner)));
    });
    warnings.into_iter().for_each(|warning| context.report(warning));
}

/// A file's braces, and the round brackets that hold a declaration.
#[derive(Default)]
struct Blocks {
    all: Vec<Block>,
    /// From each offset on, which is the innermost.
    innermost: Vec<(usize, Option<usize>)>,
}

struct Block {
    range: Range<usize>,
    is_curly: bool,
    outer: Option<usize>,
}

impl Blocks {
    fn of(text: &str) -> Blocks {
        let (mut blocks, mut open, mut current) = (Blocks::default(), vec![], None);
        for (at, opens) in brackets(text) {
            let is_curly = text[at..].starts_with('{');
            if opens {
                open.push(is_curly || text[at + 1..].trim_start().starts_with("const "));
                if open.last() == Some(&true) {
                    blocks.all.push(Block { range: at..text.len(), is_curly, outer: current });
                    current = Some(blocks.all.len() - 1);
                }
            } else if let (Some(true), Some(closed)) = (open.pop(), current) {
                blocks.all[closed].range.end = at;
                current = blocks.all[closed].outer;
            }
            blocks.innermost.push((at, current));
        }
        blocks
    }

    /// Innermost first.
    fn around(&self, offset: usize) -> impl Iterator<Item = &Block> {
        let before = &self.innermost[..self.innermost.partition_point(|(at, _)| *at < offset)];
        let first = before.last().and_then(|(_, block)| *block);
        std::iter::successors(first, |&block| self.all[block].outer).map(|block| &self.all[block])
    }
}
