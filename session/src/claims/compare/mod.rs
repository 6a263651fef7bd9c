//! Whether two languages differ.

mod difference;
mod programs;
mod scripts;

use super::side::{Side, command, rule_file_words};
use super::{Options, Verdict};
use crate::impcore::ImpcoreSession;
use crate::rulebook::{Rulebook, put_in_force};
use crate::{Choice, Context, Exit, Preference};
use difference::{add, refuted};
use impcore_ast::{Dialect, Extension, text::visible};
use impcore_messages::{claims as message, input, one_line, words::quoted};
use impcore_rulebook::small::State;
use impcore_rulebook::trial::FEWEST_STEPS;
use impcore_rulebook::{Grammar, Language};
use std::{path::Path, rc::Rc};

const TRIALS: usize = 5_000;
/// Most judgments in a language of the user's own have no derivation, and few scripts hide a name, so more are tried.
const QUESTIONS: usize = 20_000;
/// For one search in a language of the user's own.
const SEARCH_STEPS: u64 = 500_000;
const SCRIPT_STEPS: u64 = 10_000;

#[derive(Clone, Copy)]
pub enum Contender<'a> {
    /// Such as `impcore+awk`.
    Named(&'a str),
    File(&'a Path),
}

struct Loaded {
    name: String,
    meaning: Meaning,
}

enum Meaning {
    Impcore(Box<Side>),
    JavaScripty(Dialect),
    /// A grammar or a language, with the words of a command line that put it in force.
    Own(Rc<Rulebook>, Vec<String>),
}

pub fn compare(
    contenders: [Contender; 2],
    options: &Options,
    context: &mut Context,
) -> Result<(), Exit> {
    let [one, other] = contenders.map(|contender| contender.load(options, context));
    verdict([&one?, &other?], options, context)?.announce(options, context);
    Ok(())
}

/// Gives a row to each file, whatever is wrong with it.
pub fn compare_each(
    files: &[&Path],
    reference: Contender,
    options: &Options,
    context: &mut Context,
) -> Result<(), Exit> {
    let (reference, mut rows, mut words) = (reference.load(options, context)?, vec![], vec![]);
    for path in files {
        context.tally.make_room();
        context.first_error = None;
        // To read a pipe might never end.
        let loaded = match context.loader.files.kind(path) {
            Some(crate::Kind::Other) => {
                Err(context.usage(format!("{} is no ordinary file", quoted(path.display()))))
            }
            _ => Contender::File(path).load(options, context),
        };
        let verdict = loaded.and_then(|own| verdict([&own, &reference], options, context));
        let verdict = verdict.unwrap_or_else(|_| {
            Verdict::Malformed(
                context.first_error.take().map(|error| error.message).unwrap_or_default(),
            )
        });
        if !options.as_json {
            context.say(&format!(
                "{}: {}\n",
                one_line(&path.to_string_lossy()),
                verdict.in_brief()
            ));
        }
        verdict.complain(context);
        let mut row = verdict.to_json();
        row["file"] = path.to_string_lossy().into();
        rows.push(row);
        words.push(verdict.in_a_word());
        context.flush();
    }
    let end = if options.as_json {
        serde_json::Value::from(rows).to_string()
    } else {
        message::summary("file", &words)
    };
    context.say(&format!("{}\n", visible(&end)));
    Ok(())
}

impl Contender<'_> {
    fn load(self, options: &Options, context: &mut Context) -> Result<Loaded, Exit> {
        (context.rulebook, context.rule_file) = (None, None);
        let (name, dialect) = match self {
            Contender::Named(name) => (name.into(), named(name, context)?),
            Contender::File(path) => {
                let (name, file) = (path.to_string_lossy().into(), context.add_file(path)?);
                put_in_force(file, &[], context)?;
                let Some(changes) = context.changes() else {
                    let rulebook = context.rulebook.clone().ok_or(Exit::Failure)?;
                    return Ok(Loaded {
                        name,
                        meaning: Meaning::Own(rulebook, rule_file_words(file, context)),
                    });
                };
                (name, changes.dialect)
            }
        };
        if dialect.language == impcore_ast::Language::JavaScripty {
            return Ok(Loaded { name, meaning: Meaning::JavaScripty(dialect) });
        }
        let session = ImpcoreSession::on_the_rules(dialect, &options.settings, context);
        Ok(Loaded {
            name,
            meaning: Meaning::Impcore(Box::new(Side::new(
                session,
                options.limits(FEWEST_STEPS),
                context,
            ))),
        })
    }
}

fn named(name: &str, context: &mut Context) -> Result<Dialect, Exit> {
    let mut words = name.split(['+', ',']).map(str::trim);
    let first = words.next().unwrap_or_default();
    let language =
        impcore_ast::Language::named(first).ok_or_else(|| input::unknown_language(first).into());
    let extensions: Result<Vec<_>, Box<_>> = words
        .map(|word| Extension::named(word).ok_or_else(|| input::unknown_extension(word).into()))
        .collect();
    let preference = language.and_then(|language| {
        Ok(Preference {
            language: Some(language),
            extensions: extensions?,
            ..Preference::default()
        })
    });
    let choice = preference
        .and_then(|preference| Choice::work_out(&[], &preference, context))
        .map_err(|diagnostic| {
            context.report(*diagnostic);
            Exit::Usage
        })?;
    Ok(choice.dialect)
}

fn verdict(sides: [&Loaded; 2], options: &Options, context: &mut Context) -> Result<Verdict, Exit> {
    let (names, plan) = (sides.map(|side| &*side.name), options.plan(TRIALS, 1));
    let (rulebooks, words) = match sides.map(|side| &side.meaning) {
        [Meaning::Impcore(one), Meaning::Impcore(other)] => {
            return Ok(programs::verdict([one, other], names, plan, context));
        }
        [&Meaning::JavaScripty(one), &Meaning::JavaScripty(other)] => {
            return Ok(scripts::verdict(
                [one, other],
                names,
                &options.limits(SCRIPT_STEPS),
                options.plan(QUESTIONS, 1),
                context,
            ));
        }
        [Meaning::Own(one, first), Meaning::Own(other, second)] => {
            ([&**one, other], [first, second])
        }
        _ => return Err(mismatch(sides, context)),
    };
    let (subcommand, tested, failure) = match rulebooks {
        [Rulebook::Grammar(one), Rulebook::Grammar(other)] => {
            let searched = Grammar::compare([one, other], plan);
            (
                "parse",
                Verdict::tested(&searched, None),
                searched.failure.and_then(|(text, side)| Some((text?, side))),
            )
        }
        [Rulebook::Language(one), Rulebook::Language(other)] => {
            let searched = Language::compare(
                [one, other],
                &options.limits(SEARCH_STEPS),
                options.plan(QUESTIONS, 1),
            );
            ("derive", Verdict::tested(&searched, None), searched.failure.map(|(_, found)| found))
        }
        _ => return Err(mismatch(sides, context)),
    };
    let Some((text, side)) = failure else { return Ok(tested) };
    let commands = words.map(|words| {
        command(
            [subcommand].into_iter().chain(words.iter().map(String::as_str)).chain(["-e", &text]),
        )
    });
    Ok(refuted(
        names,
        (add(&text, context), text),
        State::default(),
        message::derived_by(side),
        commands.into(),
    ))
}

fn mismatch(sides: [&Loaded; 2], context: &mut Context) -> Exit {
    let [one, other] = sides.map(|side| {
        let kind = match &side.meaning {
            Meaning::Own(rulebook, _) if matches!(**rulebook, Rulebook::Grammar(_)) => {
                "is a grammar alone"
            }
            Meaning::Own(..) => "is a language with judgments of its own",
            Meaning::Impcore(_) => "runs Impcore",
            Meaning::JavaScripty(_) => "runs JavaScripty",
        };
        format!("{} {kind}", quoted(&side.name))
    });
    context.usage(format!("{one}, but {other}, so they cannot be compared"))
}
