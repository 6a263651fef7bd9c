//! Choosing the language and its extensions.

use crate::context::{Context, Exit};
use impcore_ast::{Dialect, Extension, FileId, Language, Span};
use impcore_messages::{Diagnostic, input as message};
use std::path::{Path, PathBuf};

/// What the caller asks for, before any file has its say.
#[derive(Clone, Default)]
pub struct Preference {
    /// `--lang`
    pub language: Option<Language>,
    /// `--ext`
    pub extensions: Vec<Extension>,
    /// `--rules`, which the caller is to put in force
    pub rules: Option<PathBuf>,
    /// `IMPCORE_LANG`
    pub fallback: Option<String>,
}

impl From<Dialect> for Preference {
    fn from(dialect: Dialect) -> Preference {
        let (language, extensions) = (Some(dialect.language), dialect.extensions().collect());
        Preference { language, extensions, ..Preference::default() }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Choice {
    pub dialect: Dialect,
    /// False if the language is the usual one only because nothing said otherwise.
    pub is_explicit: bool,
}

/// What a first line such as `; lang: impcore-2022 +locals` asks for.
#[derive(Default)]
struct FirstLine {
    language: Option<Language>,
    extensions: Vec<Extension>,
}

impl Choice {
    /// The first of: `--lang`, a first line, a file's ending, `IMPCORE_LANG`. Extensions add up.
    pub fn of(
        files: &[FileId],
        preference: &Preference,
        context: &mut Context,
    ) -> Result<Choice, Exit> {
        Choice::or(Language::default(), files, preference, context)
    }

    /// The same, where the language is `usual` if nothing says which it is.
    pub fn or(
        usual: Language,
        files: &[FileId],
        preference: &Preference,
        context: &mut Context,
    ) -> Result<Choice, Exit> {
        Choice::work_out_or(usual, files, preference, context).map_err(|diagnostic| {
            context.report(*diagnostic);
            Exit::Usage
        })
    }

    /// The same, with the reason for a refusal left to the caller.
    pub fn work_out(
        files: &[FileId],
        preference: &Preference,
        context: &Context,
    ) -> Result<Choice, Box<Diagnostic>> {
        Choice::work_out_or(Language::default(), files, preference, context)
    }

    fn work_out_or(
        usual: Language,
        files: &[FileId],
        preference: &Preference,
        context: &Context,
    ) -> Result<Choice, Box<Diagnostic>> {
        if let Some(path) = files
            .iter()
            .filter_map(|&file| context.loader.path(file))
            .find(|path| crate::rulebook::is_rule_file(path))
        {
            return Err(message::usage(format!(
                "`{}` is a rule file, which goes after `--rules`",
                path.display()
            ))
            .into());
        } else if context.rulebook.as_deref().is_some_and(|rulebook| rulebook.grammar().is_some()) {
            let advice = "this rule file does not extend Impcore, so this subcommand cannot use it; it is for `run`, `derive`, `verify`, `step`, `rules` and `parse`";
            return Err(message::usage(advice).into());
        }
        if let Some(changes) = context.changes() {
            return Choice::under(changes.dialect, files, context);
        }
        let mut extensions = preference.extensions.clone();
        let mut claimed: Option<(Language, FileId)> = None;
        for &file in files {
            let line = first_line(file, context.sources.file(file).text())?;
            extensions.extend(line.extensions);
            let path = context.loader.path(file);
            let Some(language) = line.language.or(path.and_then(by_ending)) else { continue };
            let (first, first_file) = *claimed.get_or_insert((language, file));
            if first != language && preference.language.is_none() {
                return Err(message::two_languages(
                    [(first, first_file), (language, file)],
                    &context.sources,
                )
                .into());
            }
        }
        let language = match preference.language.or(claimed.map(|(language, _)| language)) {
            Some(language) => Some(language),
            None => fallback(preference)?,
        };
        // Only JavaScripty has these variants, so asking for one chooses it.
        let is_variant = extensions.iter().any(|&extension| !Language::Impcore.allows(extension))
            && !files
                .iter()
                .filter_map(|&file| context.loader.path(file))
                .any(is_named_for_impcore);
        let usual = if is_variant { Language::JavaScripty } else { usual };
        let dialect =
            extensions.into_iter().fold(Dialect::from(language.unwrap_or(usual)), Dialect::with);
        if let Some(extension) =
            dialect.extensions().find(|&extension| !dialect.language.allows(extension))
        {
            return Err(message::extension_does_not_apply(extension, dialect.language).into());
        }
        if dialect.has(Extension::Awk) && dialect.has(Extension::Icon) {
            return Err(message::awk_with_icon().into());
        }
        Ok(Choice { dialect, is_explicit: language.is_some() })
    }

    /// A rule file has chosen the dialect, so a source may ask only for what that has.
    fn under(
        dialect: Dialect,
        files: &[FileId],
        context: &Context,
    ) -> Result<Choice, Box<Diagnostic>> {
        for &file in files {
            let source = context.sources.file(file);
            let line = first_line(file, source.text())?;
            let language = line.language.or(context.loader.path(file).and_then(by_ending));
            if language.is_some_and(|own| own != dialect.language)
                || line.extensions.iter().any(|&own| !dialect.has(own))
            {
                let advice = format!(
                    "`{}` asks for another language than the rule file's, which extends {dialect}",
                    source.name()
                );
                return Err(message::usage(advice).into());
            }
        }
        Ok(Choice { dialect, is_explicit: true })
    }
}

/// The language that a file's name implies.
pub fn by_ending(path: &Path) -> Option<Language> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "jsy" | "js" | "ts" => Some(Language::JavaScripty),
        "ch1" => Some(Language::Kamin),
        _ => None,
    }
}

pub fn is_named_for_impcore(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ["imp", "ic", "impcore"].iter().any(|own| ending == *own))
}

/// Whether a text's first line asks for one of the languages, or for an extension.
pub(crate) fn names_its_language(file: FileId, text: &str) -> bool {
    first_line(file, text).is_ok_and(|line| line.language.is_some() || !line.extensions.is_empty())
}

fn fallback(preference: &Preference) -> Result<Option<Language>, Box<Diagnostic>> {
    let Some(name) = preference.fallback.as_deref().filter(|name| !name.is_empty()) else {
        return Ok(None);
    };
    let unknown =
        || message::unknown_language(name).note("this name is the value of IMPCORE_LANG").into();
    Language::named(name).map(Some).ok_or_else(unknown)
}

fn first_line(file: FileId, text: &str) -> Result<FirstLine, Box<Diagnostic>> {
    let line =
        text.lines().nth(usize::from(text.starts_with("#!"))).unwrap_or_default().trim_start();
    let comment = line.trim_start_matches([';', '/']);
    let mut found = FirstLine::default();
    let Some(words) = comment.trim_start().strip_prefix("lang:").filter(|_| comment != line) else {
        return Ok(found);
    };
    for word in words.split_whitespace() {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        let here = |diagnostic: Diagnostic| {
            Box::new(diagnostic.at(Span::new(file, start, start + word.len()), "named here"))
        };
        match word.strip_prefix('+') {
            Some(name) => found.extensions.push(
                Extension::named(name).ok_or_else(|| here(message::unknown_extension(name)))?,
            ),
            None => {
                found.language = Some(
                    Language::named(word).ok_or_else(|| here(message::unknown_language(word)))?,
                )
            }
        }
    }
    Ok(found)
}
