//! Options whose values are the other crates' types, which know nothing of clap.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

pub(super) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (impl Into<PossibleValue>, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<(PossibleValue, T)> =
        choices.into_iter().map(|(word, thing)| (word.into(), thing)).collect();
    PossibleValuesParser::new(choices.iter().map(|(word, _)| word.clone())).try_map(move |given| {
        let found = choices.iter().find(|(word, _)| word.matches(&given, false));
        found.map(|&(_, thing)| thing).ok_or("no such name")
    })
}

pub(super) fn named<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    one_of(all.iter().map(move |&thing| (name(thing), thing)))
}

pub(super) fn described(word: &'static str, help: &'static str) -> PossibleValue {
    PossibleValue::new(word).help(help)
}
