//! One mistake in a right program.

use std::ops::Range;

#[rustfmt::skip]
pub const MISTAKES: &[&str] = &[
    "missing )", "extra )", "missing (", "extra (", "moved )", "moved (",
    "keyword", "name", "commas", "infix", "f(x, y)", "(x)", "(+1 x)", "Scheme's define", "argument too many",
];

pub struct Mistake {
    pub text: String,
    /// Those that changed.
    pub lines: Vec<usize>,
}

const KEYWORDS: &[&str] =
    &["define", "val", "if", "while", "begin", "set", "check-expect", "check-assert"];
const OPERATORS: &[&str] = &["+", "-", "*", "/", "<", ">", "=", "<=", ">=", "!="];

/// The brackets and words of a program.
pub fn words(text: &str) -> Vec<Range<usize>> {
    let (mut all, mut is_comment) = (Vec::<Range<usize>>::new(), false);
    for (at, next) in text.char_indices() {
        is_comment = next == ';' || is_comment && next != '\n';
        match all.last_mut() {
            _ if is_comment || next.is_whitespace() => {}
            Some(last)
                if last.end == at
                    && !text[..at].ends_with(['(', ')', '[', ']'])
                    && !"()[]".contains(next) =>
            {
                last.end += next.len_utf8()
            }
            _ => all.push(at..at + next.len_utf8()),
        }
    }
    all
}

/// `None` if the place that the seed picks does not suit this kind. What a `check-error` holds is left alone.
pub fn mistake(text: &str, kind: &str, seed: u64) -> Option<Mistake> {
    let (mut luck, all) = (fastrand::Rng::with_seed(seed), words(text));
    let word = |index: usize| all.get(index).map_or("", |range| &text[range.clone()]);
    let depths: Vec<i32> = (0..all.len())
        .scan(0, |depth, index| {
            Some(std::mem::replace(
                depth,
                *depth + i32::from("([".contains(word(index)))
                    - i32::from(")]".contains(word(index))),
            ))
        })
        .chain([0])
        .collect();
    let end_of = |start: usize| (start + 1..).find(|&end| depths[end] == depths[start]).unwrap();
    let at = luck.usize(1..all.len());
    let top = (0..=at).rfind(|&index| depths[index] == 0)?;
    let (here, own, is_head) = (all[at].clone(), word(at), word(at - 1) == "(");
    let is_in_header = ["define", "val"].contains(&word(top + 1))
        && at < if word(top + 1) == "val" { top + 3 } else { end_of(top + 3) };
    let is_name = own.starts_with(char::is_alphabetic)
        && !KEYWORDS.contains(&own)
        && !is_in_header
        && word(top + 1) != "use";
    let arguments = || {
        std::iter::successors(Some(at + 1), |&start| (word(start) != ")").then(|| end_of(start)))
            .take_while(|&start| word(start) != ")")
            .map(|start| all[start].start..all[end_of(start) - 1].end)
            .collect::<Vec<_>>()
    };
    let (after, before, elsewhere) =
        (here.end..here.end, here.start..here.start, all[luck.usize(top..end_of(top))].clone());
    let misspelt = |at: usize| match (own.len() > 3, seed % 3) {
        (true, 0) => [&own[..at], &own[at + 1..]].concat(),
        (true, 1) => [&own[..at - 1], &own[at..=at], &own[at - 1..at], &own[at + 1..]].concat(),
        _ => [&own[..at], &own[at - 1..]].concat(),
    };
    let mut edits: Vec<(Range<usize>, String)> = match (kind, own) {
        _ if word(top + 1) == "check-error" && !MISTAKES[..4].contains(&kind) => return None,
        ("missing )", ")") | ("missing (", "(") => vec![(here, "".into())],
        ("extra )", _) => vec![(after, ")".into())],
        ("extra (", _) => vec![(before, "(".into())],
        ("moved )", ")") => vec![(here, "".into()), (elsewhere.end..elsewhere.end, ")".into())],
        ("moved (", "(") => vec![(here, "".into()), (elsewhere.start..elsewhere.start, "(".into())],
        ("keyword", _) if is_head && KEYWORDS.contains(&own) => {
            vec![(here, misspelt(luck.usize(1..own.len())))]
        }
        ("name", _) if is_name => vec![(here, misspelt(luck.usize(1..own.len().max(2))))],
        ("commas", _) if is_in_header && at > top + 3 && own != ")" && word(at + 1) != ")" => {
            vec![(after, ",".into())]
        }
        ("infix", _) if is_head && OPERATORS.contains(&own) => vec![
            (here.start..all[at + 1].start, "".into()),
            (arguments()[0].end..arguments()[0].end, format!(" {own}")),
        ],
        ("f(x, y)", _) if is_head && is_name && own != "locals" => {
            let commas = arguments()
                .into_iter()
                .rev()
                .skip(1)
                .map(|argument| (argument.end..argument.end, ",".into()));
            commas.chain([(all[at - 1].start..all[at + 1].start, format!("{own}("))]).collect()
        }
        ("(x)", _) if is_name && !is_head && !["set", "locals"].contains(&word(at - 1)) => {
            vec![(here, format!("({own})"))]
        }
        ("(+1 x)", _)
            if is_head
                && OPERATORS.contains(&own)
                && word(at + 1).starts_with(char::is_alphanumeric) =>
        {
            vec![(here.end..all[at + 1].start, "".into())]
        }
        ("Scheme's define", "define") => {
            vec![(all[at + 1].start..all[at + 2].end, format!("({} ", word(at + 1)))]
        }
        ("argument too many", _)
            if is_head && (is_name || OPERATORS.contains(&own)) && own != "locals" =>
        {
            vec![(after, " 1".into())]
        }
        _ => return None,
    };
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let (mut changed, lines) = (
        text.to_string(),
        edits.iter().map(|(range, _)| 1 + text[..range.start].matches('\n').count()).collect(),
    );
    edits.into_iter().rev().for_each(|(range, new)| changed.replace_range(range, &new));
    let spelling = |text: &str| {
        words(text).into_iter().map(|range| text[range].to_string()).collect::<Vec<_>>()
    };
    (spelling(&changed) != spelling(text)).then_some(Mistake { text: changed, lines })
}
