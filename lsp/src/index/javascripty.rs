//! The names in JavaScripty, where each has one declaration.

use super::{Definition, Index, Mention, Role, Symbol};
use impcore_ast::javascripty::{Exp, ExpKind, Function, Parameter, Statement};
use impcore_ast::{FileId, Ident, SourceMap, Span, text::joined};
use impcore_eval::javascripty::resolve;
use impcore_parser::javascripty::parse;

pub(crate) fn index(file: FileId, sources: &SourceMap) -> Index {
    let text = sources.file(file).text();
    let (program, errors) = parse(text, file);
    let whole = program.to_exp();
    let mut index = Index { has_syntax_errors: !errors.is_empty(), ..Index::default() };
    resolve(&whole, &mut |found| {
        let symbol = found.binder.map_or(Symbol::Global(found.variable.name), Symbol::Bound);
        index.mentions.push(Mention { span: found.variable.span, symbol });
    });
    for statement in &program.statements {
        let exp = match statement {
            Statement::Const(x, exp, whole) => {
                index.definitions.push(Definition {
                    is_top_level: true,
                    ..constant(*x, exp, *whole, text.len())
                });
                exp
            }
            Statement::Exp(exp) => exp,
        };
        declarations_in(exp, &mut index.definitions);
    }
    Index { program: Some(whole), ..index }
}

fn declarations_in(exp: &Exp, found: &mut Vec<Definition>) {
    // Each expression goes with the end of the function around it, where its constants' scope ends at the latest.
    let mut pending = vec![(exp, exp.span.end())];
    while let Some((exp, mut end)) = pending.pop() {
        if let ExpKind::Const(x, e1, _) = &exp.kind {
            let statement = Span::new(exp.span.file, exp.span.start(), e1.span.end());
            found.push(constant(*x, e1, statement, end));
        } else if let ExpKind::Function(function) = &exp.kind {
            end = exp.span.end();
            found.extend(
                function.name.map(|f| Definition {
                    scope: Some(exp.span),
                    ..constant(f, exp, exp.span, end)
                }),
            );
            found.extend(
                function
                    .parameters
                    .iter()
                    .map(|x| Definition::parameter(x.name, annotated(x), exp.span)),
            );
        }
        pending.extend(exp.kind.children().map(|child| (&**child, end)));
    }
}

fn constant(x: Ident, value: &Exp, whole: Span, scope_end: usize) -> Definition {
    let (role, signature) = if let ExpKind::Function(function) = &value.kind {
        (Role::Function, signature(x, function))
    } else {
        (Role::Variable, format!("const {x}"))
    };
    Definition {
        scope: Some(Span::new(whole.file, whole.end(), scope_end)),
        value: Some(value.span),
        is_top_level: false,
        ..Definition::new(x, Symbol::Bound(x.span), role, signature, whole)
    }
}

fn signature(name: Ident, function: &Function) -> String {
    format!("{name}({})", joined(function.parameters.iter().map(annotated), ", "))
}

fn annotated(parameter: &Parameter) -> String {
    match &parameter.annotation {
        Some(annotation) => format!("{}: {}", parameter.name, annotation.type_),
        None => parameter.name.to_string(),
    }
}
