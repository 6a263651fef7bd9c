//! A rule file that extends Impcore.

use super::source::refuse;
use crate::{Context, Exit, impcore::initial};
use impcore_ast::rule_file::{RuleFile, WrittenRule};
use impcore_ast::{Dialect, Extension, FileId, Language, SourceMap};
use impcore_eval::{Limits, impcore::Interpreter};
use impcore_messages::{input, proofs, rulebook as message};
use impcore_parser::{impcore::shapes, notation::parse_rules};
use impcore_rulebook::Changes;
use std::rc::Rc;

/// Enough for the loops in the examples that `check` tries.
const TRIAL_STEPS: u64 = 200;

/// `extensions` are added to those of the `extends` line.
pub(super) fn read(
    written: &RuleFile,
    extensions: &[Extension],
    context: &mut Context,
) -> Result<Changes, Exit> {
    let dialect = extensions.iter().copied().fold(extended(written, context)?, Dialect::with);
    if let Some(other) = dialect.extensions().find(|&own| !dialect.language.allows(own)) {
        context.report(input::extension_does_not_apply(other, dialect.language));
        return Err(Exit::Usage);
    } else if dialect.has(Extension::Awk) && dialect.has(Extension::Icon) {
        context.report(input::awk_with_icon());
        return Err(Exit::Failure);
    }
    let mut rules = vec![];
    let own: Vec<&WrittenRule> =
        written.rules.iter().filter(|it| !restates_define(it, dialect, &context.sources)).collect();
    let by_file = own.chunk_by(|one, other| one.conclusion.file == other.conclusion.file);
    let parse = |own: &[&WrittenRule]| {
        parse_rules(context.sources.file(own[0].conclusion.file).text(), own, dialect)
    };
    for rule in by_file.flat_map(parse).collect::<Vec<_>>() {
        match rule {
            Ok(rule) => rules.push(rule),
            Err(error) => context.error(|sources| proofs::syntax_error(&error, false, sources)),
        }
    }
    (rules.len() == own.len()).then_some(()).ok_or(Exit::Failure)?;
    let keywords: Vec<&str> = shapes(dialect).map(|shape| shape.keyword).collect();
    let mut built_in = |text: &str| {
        let file = context.sources.add("<built-in rule>", text);
        let (written, _) = impcore_parser::rules::parse(text, file);
        parse_rules(text, &[written.rules.first()?], dialect).pop()?.ok()
    };
    Changes::new(written, &rules, (dialect, &keywords), &mut built_in)
        .map_err(|mistakes| refuse(&mistakes, "", context))
}

pub(super) fn check(changes: &Rc<Changes>, context: &mut Context) {
    let mut limits = Limits::default();
    limits.steps = Some(TRIAL_STEPS);
    let mut basis = initial(changes.dialect, &limits, FileId::default());
    basis.amend(changes.clone());
    let mut warnings: Vec<_> = changes.concerns(&basis).iter().map(message::concern).collect();
    warnings.sort_by_key(|warning| warning.span());
    warnings.into_iter().for_each(|warning| context.report(warning));
}

/// No rule of a file can change φ. But the built-in rule that does may be pasted in with the others, and changes nothing.
fn restates_define(written: &WrittenRule, dialect: Dialect, sources: &SourceMap) -> bool {
    let pieces = written.premises.iter().flat_map(|line| &line.0).chain([&written.conclusion]);
    let text: String = pieces.flat_map(|&piece| sources.text(piece).split_whitespace()).collect();
    Interpreter::rules(dialect).iter().any(|rule| {
        let lines = rule.premises.iter().chain([&rule.conclusion]);
        rule.is_about("define")
            && rule.is_called(&written.name.name.text())
            && text == lines.flat_map(|line| line.split_whitespace()).collect::<String>()
    })
}

/// What `extends impcore-2022 +locals` names.
fn extended(written: &RuleFile, context: &mut Context) -> Result<Dialect, Exit> {
    let (keyword, words) = &written.extends[0];
    let language = words.first().and_then(|word| Language::named(&word.name.text()));
    let Some(language @ (Language::Impcore | Language::Impcore2022)) = language else {
        let span = words.first().map_or(*keyword, |word| word.span);
        context
            .report(message::extends("a rule file can extend `impcore`, `impcore-2022` or a file whose name ends in `.rules`", span));
        return Err(Exit::Failure);
    };
    words[1..].iter().try_fold(Dialect::from(language), |dialect, word| {
        let name = word.name.text();
        let extension = Extension::named(name.trim_start_matches('+')).ok_or_else(|| {
            context.report(
                input::unknown_extension(name.trim_start_matches('+')).at(word.span, "named here"),
            );
            Exit::Failure
        })?;
        Ok(dialect.with(extension))
    })
}
