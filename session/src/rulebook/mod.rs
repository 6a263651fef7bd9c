//! Reading a rule file, and checking one.

pub mod language;
pub mod parse;
pub mod reductions;
pub mod run;

mod changes;
mod extension;
mod kinds;
mod source;

pub use impcore_rulebook::Language;
pub use kinds::{Rulebook, is_rule_file};

pub(crate) use source::{NO_TERMINAL, refuse};

use crate::{Context, Exit};
use impcore_ast::{Extension, FileId, Span, rule_file::RuleFile};
use impcore_messages::rulebook as message;
use impcore_rulebook::{Changes, Grammar};
use std::rc::Rc;

/// Makes a file's rules those of all that `context` does from here on.
pub fn put_in_force(
    file: FileId,
    extensions: &[Extension],
    context: &mut Context,
) -> Result<(), Exit> {
    context.rulebook = Some(Rc::new(Rulebook::read(file, extensions, false, context)?));
    if !extensions.is_empty() && context.changes().is_none() {
        return Err(context.usage("`--ext` is for Impcore, and this rule file does not extend it"));
    }
    context.rule_file = Some(file);
    Ok(())
}

/// The language that the rule file in force defines, if there is one. A grammar alone is refused.
pub fn own_language(context: &mut Context) -> Result<Option<Rc<Language>>, Exit> {
    match context.rulebook.as_deref() {
        None | Some(Rulebook::Changes(_)) => Ok(None),
        Some(Rulebook::Language(language)) => Ok(Some(language.clone())),
        Some(Rulebook::Grammar(_)) => Err(context.usage(
            "this rule file has only a grammar, with no `judgment` line; `impcore parse` uses it",
        )),
    }
}

/// Reports its errors, or else its warnings.
pub fn check(file: FileId, extensions: &[Extension], context: &mut Context) {
    context.tally.make_room();
    let lints = match Rulebook::read(file, extensions, true, context) {
        Ok(Rulebook::Grammar(grammar)) => grammar.lints(),
        Ok(Rulebook::Language(language)) => {
            for lint in language.lints() {
                context.report(message::lint(lint, &context.sources));
            }
            language.grammar_lints()
        }
        Ok(Rulebook::Changes(changes)) => return changes::check(&changes, context),
        Err(_) => return,
    };
    for lint in lints {
        context.report(message::grammar_lint(&lint, &parse::as_text));
    }
}

impl Rulebook {
    /// If it `is_checked`, it warns of remarks beside productions. Otherwise it does so only to explain an error.
    fn read(
        file: FileId,
        extensions: &[Extension],
        is_checked: bool,
        context: &mut Context,
    ) -> Result<Rulebook, Exit> {
        let written = extension::read(file, context)?;
        if let Some((message, span)) = misplaced(&written, file) {
            context.report(message::extends(message, span));
            return Err(Exit::Failure);
        }
        if !written.extends.is_empty() {
            return Ok(Rulebook::Changes(Rc::new(changes::read(&written, extensions, context)?)));
        }
        let grammar = Grammar::new(&written).map_err(|mistake| refuse(&[mistake], "", context))?;
        let remarks = grammar.remarks(&written, &context.sources);
        let outcome = match grammar.has_judgments() {
            true => Language::new(grammar, &written, &context.sources)
                .map(|it| Rulebook::Language(Rc::new(it))),
            false => Ok(Rulebook::Grammar(Box::new(grammar))),
        };
        for remark in remarks.into_iter().filter(|_| is_checked || outcome.is_err()) {
            context.report(message::remark(remark, &context.sources));
        }
        outcome.map_err(|mistakes| {
            refuse(&mistakes, "no terminal or metavariable of the grammar", context)
        })
    }
}

impl Context {
    /// Those of the rule file in force, if it extends Impcore.
    pub fn changes(&self) -> Option<&Rc<Changes>> {
        if let Rulebook::Changes(changes) = self.rulebook.as_deref()? {
            Some(changes)
        } else {
            None
        }
    }
}

/// What belongs to the other kind of rule file, or shows this one to be of neither.
fn misplaced(written: &RuleFile, file: FileId) -> Option<(&'static str, Span)> {
    let first_rule = written.rules.first().map(|rule| rule.name.span);
    let nonterminal = written.productions.first().map(|line| line.names[0].span);
    let judgment = written.judgments.first().map(|symbols| symbols[0].word.span);
    let levels = written.precedence.iter().map(|line| line.groups[0][0]);
    let binders = written.bindings.iter().map(|line| line.names[0]);
    let functions = written.functions.iter().map(|function| function.notation[0]);
    let contexts =
        written.productions.iter().filter(|line| line.is_context).map(|line| line.names[0]);
    let declaration = levels
        .chain(binders)
        .chain(functions)
        .map(|symbol| symbol.word)
        .chain(contexts)
        .next()
        .map(|word| word.span);
    let (message, span) = match (&written.extends[..], nonterminal) {
        ([], None) => {
            ("this rule file names no language", first_rule.or(Some(Span::new(file, 0, 0))))
        }
        ([], Some(_)) if judgment.is_none() && first_rule.is_some() => {
            ("a rule needs a form of judgment, from a line such as `judgment e ⇓ v`", first_rule)
        }
        ([], Some(_)) if judgment.is_none() && declaration.is_some() => (
            "this declaration needs a form of judgment, from a line such as `judgment e ⇓ v`",
            declaration,
        ),
        ([], Some(_)) => (
            "`without` is for a file that extends Impcore or another file",
            written.without.first().map(|name| name.span),
        ),
        ([_], _) => (
            "a file that changes Impcore has no grammar or judgments of its own",
            nonterminal.or(judgment).or(declaration),
        ),
        ([_, (second, _), ..], _) => ("a file extends one language", Some(*second)),
    };
    Some((message, span?))
}
