//! One mistake, one message: errors give way to the repair that explains them, and what follows from one is passed over.

use crate::Context;
use impcore_ast::impcore::{Def, DefKind};
use impcore_ast::{Dialect, Extension, FileId, Ident, Name, SourceMap, Span};
use impcore_eval::impcore::amendments::Amendments;
use impcore_eval::impcore::{Environments, Function};
use impcore_messages::{Code, Diagnostic, impcore::repaired};
use impcore_parser::impcore::repair::{Known, Repair, repairs};
use impcore_parser::impcore::{Lexeme, lexemes};
use std::collections::HashMap;

/// An error, and the part of the source in which its cause may lie: its own place, or for a syntax error its whole form.
pub(super) struct Symptom {
    pub diagnostic: Diagnostic,
    pub extent: Span,
}

/// What is known about a program, for a search for repairs.
#[derive(Clone, Copy)]
pub(super) struct Program<'a> {
    pub environments: &'a Environments,
    pub dialect: Dialect,
    pub basis: FileId,
    /// Whether a used file could not be read.
    pub is_incomplete: bool,
}

/// The repairs of each file that has an error, with its length when they were sought.
#[derive(Default)]
pub(super) struct Repairs(HashMap<FileId, (usize, Vec<Repair>)>);

impl Repairs {
    /// Those that explain an error there.
    pub(super) fn explaining(
        &mut self,
        extent: Span,
        program: Program,
        context: &Context,
    ) -> Vec<Repair> {
        let text = context.sources.file(extent.file).text();
        if extent.file == program.basis || context.is_classic {
            return vec![];
        } else if self.0.get(&extent.file).is_none_or(|(length, _)| *length != text.len()) {
            self.0.insert(
                extent.file,
                (text.len(), repairs(text, extent.file, program.dialect, &program.known(context))),
            );
        }
        let explains = |repair: &&Repair| {
            repair
                .covers
                .iter()
                .any(|part| part.start() < extent.end() && extent.start() < part.end())
        };
        self.0[&extent.file].1.iter().filter(explains).cloned().collect()
    }

    /// For all the errors of a program at once.
    pub(super) fn blame(
        &mut self,
        symptoms: Vec<Symptom>,
        program: Program,
        context: &Context,
    ) -> Vec<Diagnostic> {
        let explained: Vec<_> = symptoms
            .iter()
            .map(|symptom| (symptom, self.explaining(symptom.extent, program, context)))
            .collect();
        let spoilt: Vec<&Repair> = explained
            .iter()
            .flat_map(|(_, repairs)| repairs)
            .filter(|repair| repair.spoils.is_some())
            .collect();
        let (mut plain, mut causes) = (vec![], Vec::<(&Repair, Vec<&Diagnostic>)>::new());
        for (Symptom { diagnostic, .. }, repairs) in &explained {
            let is_elsewhere =
                |repair: &&&Repair| repairs.iter().all(|own| own.place != repair.place);
            if spoilt
                .iter()
                .filter(is_elsewhere)
                .filter_map(|repair| repair.spoils)
                .any(|name| is_about(diagnostic, name, &context.sources))
            {
                continue;
            }
            plain.extend(repairs.is_empty().then(|| diagnostic.clone()));
            for repair in repairs {
                match causes.iter_mut().find(|(known, _)| known.place == repair.place) {
                    Some((_, errors)) => errors.push(diagnostic),
                    None => causes.push((repair, vec![diagnostic])),
                }
            }
        }
        plain.extend(
            causes.iter().map(|(repair, errors)| repaired(repair, errors, &context.sources)),
        );
        plain
    }
}

impl Program<'_> {
    fn known(&self, context: &Context) -> Known {
        let Environments { globals, functions, .. } = self.environments;
        let is_visible = |name: &Name| !name.is_apart();
        let own = functions.iter().filter(|(name, _)| is_visible(name)).map(|(name, function)| {
            (
                name.text(),
                function.arity(),
                !matches!(function, Function::User(user) if user.name.span.file != self.basis),
            )
        });
        let added = context.changes().into_iter().flat_map(|changes| changes.forms());
        Known {
            functions: own
                .chain(added.map(|form| (form.keyword.into(), form.parts.len(), true)))
                .collect(),
            globals: globals
                .iter()
                .map(|(name, _)| name)
                .filter(is_visible)
                .map(Name::text)
                .collect(),
            has_any_variable: self.is_incomplete
                || context.changes().is_some()
                || [Extension::Awk, Extension::Icon]
                    .into_iter()
                    .any(|extension| self.dialect.has(extension)),
            has_any_function: self.is_incomplete,
        }
    }
}

/// Whether it says that a name is not defined, or is called wrongly.
pub(super) fn is_about(error: &Diagnostic, name: Span, sources: &SourceMap) -> bool {
    let subject = |span| {
        sources
            .text(span)
            .trim_start_matches(['(', '['])
            .trim_start()
            .split(|next: char| next.is_whitespace() || "()[];".contains(next))
            .next()
    };
    is_about_a_name(error) && error.span().and_then(subject) == Some(sources.text(name))
}

pub(super) fn is_about_a_name(error: &Diagnostic) -> bool {
    [Code::UnboundVariable, Code::SetUnbound, Code::UndefinedFunction, Code::ArgumentCount]
        .contains(&error.code)
}

/// Those of the definitions in a broken form. With a bracket missing, it may have swallowed several.
pub(super) fn defined_names(form: &Def, sources: &SourceMap) -> Vec<Ident> {
    let (DefKind::Broken(own), text) = (&form.kind, sources.file(form.span.file).text()) else {
        return vec![];
    };
    let (mut names, mut before) = (Vec::from_iter(*own), ["", ""]);
    for (lexeme, word) in lexemes(text, form.span.range()) {
        let span = Span::new(form.span.file, word.start, word.end);
        if lexeme == Lexeme::Word
            && matches!(before, ["(" | "[", "define" | "val"])
            && word.start > own.map_or(0, |own| own.span.start())
        {
            names.push(Ident { name: Name::new(&text[word.clone()]), span });
        }
        before = [before[1], &text[word]];
    }
    names
}
