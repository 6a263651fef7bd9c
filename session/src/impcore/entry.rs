//! What is special about an entry at the prompt.

use super::{ImpcoreSession, Role, initial};
use crate::Context;
use impcore_ast::impcore::{Def, DefKind, ExpKind, UserFunction};
use impcore_ast::{FileId, Name, SourceMap, Span, text::joined};
use impcore_eval::Limits;
use impcore_eval::impcore::{Checker, Finding, Function};
use impcore_messages::impcore::{infix_entry, warning};
use impcore_messages::words::counted;
use impcore_parser::impcore::{Lexeme, lexemes, parse};

const OPERATORS: &[&str] =
    &["+", "-", "*", "/", "<", ">", "=", "<=", ">=", "!=", "==", "%", "&&", "||"];

impl ImpcoreSession {
    pub(super) fn answer_entry(&mut self, file: FileId, context: &mut Context) {
        let defs: Vec<Def> = parse(context.sources.file(file).text(), file, self.dialect)
            .map(|form| form.def)
            .collect();
        if let Some((span, prefix)) = self.as_infix(&defs) {
            return context.report(infix_entry(span, prefix));
        }
        // Whatever made it stop has been reported.
        let _ = self.read_whole(file, Role::Typed, context);
        let (basis, mut warnings) = (initial(self.dialect, &Limits::default(), self.basis), vec![]);
        let mut checker = Checker::new(&basis);
        // The older functions say whether `and` is still the predefined one.
        let older = self.own_functions().filter(|function| function.name.span.file != file);
        older.for_each(|function| {
            checker.visit(
                &Def { kind: DefKind::Define(function.clone()), span: function.body.span },
                &mut |_, _| {},
            )
        });
        for def in defs.iter().filter(|def| matches!(def.kind, DefKind::Define(_))) {
            checker.visit(def, &mut |finding, _| {
                warnings.extend(if let Finding::Warning(found) = finding {
                    Some(warning(&found))
                } else {
                    None
                })
            });
        }
        warnings.into_iter().for_each(|warning| context.report(warning));
    }

    /// `1 + 2` or `1+2`, with how it is written here if there is just one operator.
    fn as_infix(&self, defs: &[Def]) -> Option<(Span, Option<String>)> {
        let environments = self.interpreter.environments();
        let unbound = |def: &Def| match &def.kind {
            DefKind::Exp(exp) if let ExpKind::Var(name) = exp.kind => {
                environments.globals.get(name).is_none().then(|| name.text())
            }
            DefKind::Exp(_)
            | DefKind::Val(..)
            | DefKind::Define(_)
            | DefKind::Use(_)
            | DefKind::Test(_)
            | DefKind::Quit
            | DefKind::Broken(_) => None,
        };
        let span = defs.first()?.span.to(defs.last()?.span);
        let is_operand = |word: &str| {
            word.parse::<i32>().is_ok() || environments.globals.get(Name::new(word)).is_some()
        };
        let prefix = match defs {
            [only] => {
                let word = unbound(only)?;
                let halves = |operator: &&str| {
                    word.rsplit_once(operator)
                        .filter(|(left, right)| is_operand(left) && is_operand(right))
                        .map(|(left, right)| [operator, left, right].join(" "))
                };
                Some(OPERATORS.iter().find_map(halves)?)
            }
            [left, operator, right, rest @ ..]
                if unbound(operator).is_some_and(|word| OPERATORS.contains(&&*word))
                    && matches!(left.kind, DefKind::Exp(_)) =>
            {
                rest.is_empty().then(|| format!("{operator} {left} {right}"))
            }
            _ => return None,
        };
        let is_defined = |text: &String| {
            text.split(' ')
                .next()
                .is_some_and(|operator| environments.functions.get(Name::new(operator)).is_some())
        };
        Some((span, prefix.filter(is_defined).map(|text| format!("({text})"))))
    }

    /// A name may be both a function and a global.
    pub(super) fn meanings(&self, name: &str, sources: &SourceMap) -> Option<String> {
        let environments = self.interpreter.environments();
        let function = environments.functions.get(Name::new(name)).map(|function| match function {
            Function::User(function) => as_written(function, sources),
            Function::Primitive(primitive) => {
                format!("{name} is a primitive of {}", counted(primitive.arity(), "argument"))
            }
        });
        let global = environments
            .globals
            .get(Name::new(name))
            .map(|&value| format!("{name} = {}", environments.functions.write(value)));
        Some(joined(function.into_iter().chain(global), "\n")).filter(|text| !text.is_empty())
    }
}

/// With its layout and its comments.
fn as_written(function: &UserFunction, sources: &SourceMap) -> String {
    let (name, text) = (function.name.span, sources.file(function.name.span.file).text());
    let start = text[..name.start()].rfind(['(', '[']).unwrap_or(name.start());
    let closer = lexemes(text, function.body.span.end()..text.len())
        .find(|(lexeme, _)| *lexeme == Lexeme::Close);
    text[start..closer.map_or(text.len(), |(_, range)| range.end)].into()
}
