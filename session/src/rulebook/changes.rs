//! A rule file that extends Impcore.

use super::source::refuse;
use crate::{Context, Exit, impcore::initial};
use impcore_ast::rule_file::RuleFile;
use impcore_ast::{Dialect, Extension, FileId, Language};
use impcore_eval::Limits;
use impcore_messages::{input, proofs, rulebook as message};
use impcore_parser::{impcore::shapes, notation::parse_rules};
use impcore_rulebook::Changes;
use std::rc::Rc;

/// Enough for the loops in the examples that `check` tries.
const TRIAL_STEPS: u64 = 200;

/// `extensions` are added to those of the `extends` line.
pub(super) fn read(
    written: &RuleFile,
    file: FileId,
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
    for rule in parse_rules(context.sources.file(file).text(), &written.rules, dialect) {
        match rule {
            Ok(rule) => rules.push(rule),
            Err(error) => context.error(|sources| proofs::syntax_error(&error, false, sources)),
        }
    }
    (rules.len() == written.rules.len()).then_some(()).ok_or(Exit::Failure)?;
    let keywords: Vec<&str> = shapes(dialect).map(|shape| shape.keyword).collect();
    let mut built_in = |text: &str| {
        let file = context.sources.add("<built-in rule>", text);
        parse_rules(text, &impcore_parser::rules::parse(text, file).0.rules, dialect).pop()?.ok()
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

/// What `extends impcore-2022 +locals` names.
fn extended(written: &RuleFile, context: &mut Context) -> Result<Dialect, Exit> {
    let (keyword, words) = &written.extends[0];
    let language = words.first().and_then(|word| Language::named(&word.name.text()));
    let Some(language @ (Language::Impcore | Language::Impcore2022)) = language else {
        let span = words.first().map_or(*keyword, |word| word.span);
        context
            .report(message::extends("a rule file can extend `impcore` or `impcore-2022`", span));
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
