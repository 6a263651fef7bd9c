//! Reading a rule file, and checking one.

pub mod parse;

use crate::{Context, Exit};
use impcore_ast::{FileId, Span, rule_file::RuleFile};
use impcore_messages::rulebook as message;
use impcore_rulebook::{Grammar, Mistake};
use std::{path::Path, rc::Rc};

pub enum Rulebook {
    /// With no judgments.
    Grammar(Grammar),
}

pub fn is_rule_file(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("rules"))
}

/// Makes a file's rules those of all that `context` does from here on.
pub fn put_in_force(file: FileId, context: &mut Context) -> Result<(), Exit> {
    context.rulebook = Some(Rc::new(Rulebook::read(file, context)?));
    Ok(())
}

/// Reports its errors, or else its warnings.
pub fn check(file: FileId, context: &mut Context) {
    context.tally.make_room();
    let Ok(rulebook) = Rulebook::read(file, context) else { return };
    for doubt in rulebook.grammar().map(Grammar::doubts).unwrap_or_default() {
        context.report(message::doubt(&doubt, &parse::as_text));
    }
}

impl Rulebook {
    fn read(file: FileId, context: &mut Context) -> Result<Rulebook, Exit> {
        let (written, problems) =
            impcore_parser::rules::parse(context.sources.file(file).text(), file);
        for &(problem, span) in &problems {
            context.error(|sources| message::layout(problem, span, sources));
        }
        problems.is_empty().then_some(()).ok_or(Exit::Failure)?;
        if let Some((message, span)) = misplaced(&written, file) {
            context.report(message::extends(message, span));
            return Err(Exit::Failure);
        }
        let grammar = Grammar::new(&written).map_err(|mistake| refuse(&[mistake], "", context))?;
        Ok(Rulebook::Grammar(grammar))
    }

    pub fn grammar(&self) -> Option<&Grammar> {
        match self {
            Rulebook::Grammar(grammar) => Some(grammar),
        }
    }
}

/// What belongs to the other kind of rule file, or shows this one to be of neither.
fn misplaced(written: &RuleFile, file: FileId) -> Option<(&'static str, Span)> {
    let first_rule = written.rules.first().map(|rule| rule.name.span);
    let nonterminal = written.productions.first().map(|line| line.names[0].span);
    let judgment = written.judgments.first().map(|symbols| symbols[0].word.span);
    let (message, span) = match (&written.extends[..], nonterminal) {
        ([], None) => {
            ("this rule file names no language", first_rule.or(Some(Span::new(file, 0, 0))))
        }
        ([], Some(_)) if judgment.is_none() && first_rule.is_some() => {
            ("a rule needs a form of judgment, from a line such as `judgment e ⇓ v`", first_rule)
        }
        ([], Some(_)) => (
            "`without` is for a file that changes Impcore",
            written.without.first().map(|name| name.span),
        ),
        ([_], _) => (
            "a file that changes Impcore has no grammar or judgments of its own",
            nonterminal.or(judgment),
        ),
        ([_, (second, _), ..], _) => ("a file extends one language", Some(*second)),
    };
    Some((message, span?))
}

/// `unknown` says what a word is that the grammar lacks.
fn refuse(mistakes: &[Mistake], unknown: &str, context: &mut Context) -> Exit {
    for mistake in mistakes {
        context.error(|sources| message::mistake(mistake, unknown, sources));
    }
    Exit::Failure
}

/// All of a source but the white space around it.
fn content(file: FileId, context: &Context) -> Span {
    let text = context.sources.file(file).text();
    Span::new(file, text.len() - text.trim_start().len(), text.trim_end().len())
}
