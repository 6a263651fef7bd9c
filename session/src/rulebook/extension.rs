//! Reads the lines of a rule file, with those of the files that it extends.

use crate::{Context, Exit};
use impcore_ast::rule_file::RuleFile;
use impcore_ast::{FileId, Ident, Name};
use impcore_messages::input::refused;
use impcore_messages::rulebook as message;
use impcore_rulebook::rule_key;
use std::path::{Path, PathBuf};

/// In one chain of `extends` lines.
const MOST_FILES: usize = 16;

/// As if they were all one file.
pub(super) fn read(file: FileId, context: &mut Context) -> Result<RuleFile, Exit> {
    let (mut chain, mut paths) =
        (vec![parse(file, context)?], vec![context.loader.real_path(file)]);
    while let Some(name) = chain.last().and_then(|written| extended_file(written, context)) {
        let base = open(name, &paths, context).map_err(|why| {
            context.report(message::cannot_extend(name, &why));
            Exit::Failure
        })?;
        paths.push(context.loader.real_path(base));
        chain.push(parse(base, context)?);
    }
    let mut whole = chain.pop().unwrap_or_default();
    while let Some(extension) = chain.pop() {
        extend(&mut whole, extension, context)?;
    }
    Ok(whole)
}

fn parse(file: FileId, context: &mut Context) -> Result<RuleFile, Exit> {
    let (written, problems) = impcore_parser::rules::parse(context.sources.file(file).text(), file);
    for &(problem, span) in &problems {
        context.error(|sources| message::layout(problem, span, sources));
    }
    if problems.is_empty() { Ok(written) } else { Err(Exit::Failure) }
}

/// `None` unless its one `extends` line names a rule file. The name may have spaces in it.
fn extended_file(written: &RuleFile, context: &Context) -> Option<Ident> {
    let [(_, words)] = &written.extends[..] else { return None };
    let span = words.first()?.span.to(words.last()?.span);
    let name = context.sources.text(span).trim_matches('"');
    super::kinds::is_rule_file(Path::new(name)).then(|| Ident { name: Name::new(name), span })
}

/// `extending` has the real paths of the files that lead to it. It fails with the reason.
fn open(
    name: Ident,
    extending: &[Option<PathBuf>],
    context: &mut Context,
) -> Result<FileId, String> {
    let folder =
        context.loader.path(name.span.file).and_then(Path::parent).unwrap_or(Path::new(""));
    let path = folder.join(&*name.name.text());
    let real = context.loader.files.real_path(&path);
    if real.is_some() && extending.contains(&real) {
        return Err("it leads back to this file".into());
    } else if extending.len() == MOST_FILES {
        return Err(format!(
            "that is past the limit of {MOST_FILES} files that extend one another"
        ));
    }
    context.loader.read(&path, &mut context.sources).map_err(|refusal| match real {
        None => "there is no such file beside this one".into(),
        Some(_) => refused(&path.to_string_lossy(), &refusal).message,
    })
}

fn extend(base: &mut RuleFile, extension: RuleFile, context: &mut Context) -> Result<(), Exit> {
    let place = |base: &RuleFile, name: Ident| {
        let mut rules = base.rules.iter();
        rules.position(|rule| {
            rule.name.span.file != name.span.file && rule_key(rule.name) == rule_key(name)
        })
    };
    let changes_impcore = !base.extends.is_empty();
    for name in extension.without {
        if let Some(place) = place(base, name) {
            base.rules.remove(place);
        } else if changes_impcore {
            base.without.push(name);
        } else {
            let known: Vec<String> = base.rules.iter().map(|rule| rule.name.to_string()).collect();
            context.report(message::no_rule_to_remove(name, &known));
            return Err(Exit::Failure);
        }
    }
    for rule in extension.rules {
        match place(base, rule.name).filter(|_| !rule.is_numbered) {
            Some(place) => base.rules[place] = rule,
            None => base.add_rule(rule),
        }
    }
    base.productions.extend(extension.productions);
    base.judgments.extend(extension.judgments);
    base.precedence.extend(extension.precedence);
    base.bindings.extend(extension.bindings);
    // The first clause that fits is taken, so new ones go first.
    base.functions.splice(..0, extension.functions);
    Ok(())
}
