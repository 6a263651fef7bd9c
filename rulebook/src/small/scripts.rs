//! Small programs of JavaScripty. Every name is in scope where it is written, and a block declares each once.

use super::Picks;

const NUMBERS: &[&str] = &["x", "y"];
const FUNCTIONS: &[&str] = &["f", "g"];
const OPERATORS: &[&str] = &["+", "&&", "||", ",", "-", "<", "==="];
/// Chance makes an expression about this deep.
const DEPTH: u32 = 3;
const MOST_PICKS: usize = 300;

/// It has more brackets than it needs.
pub fn script(picks: &mut Picks) -> String {
    let (mut scope, mut text) = (vec![], String::new());
    while let Some((name, value)) = picks.group(|picks| declaration(&scope, picks)) {
        text += &format!("const {name} = {value}; ");
        scope.push(name);
    }
    text + &exp(&scope, 0, picks)
}

fn declaration(scope: &[&'static str], picks: &mut Picks) -> Option<(&'static str, String)> {
    let names = [NUMBERS, FUNCTIONS].concat();
    let name = Some(names[picks.below(names.len() + 1).checked_sub(1)?])
        .filter(|name| !scope.contains(name))?;
    Some((
        name,
        if FUNCTIONS.contains(&name) {
            literal_function(scope, 1, picks)
        } else {
            exp(scope, DEPTH, picks)
        },
    ))
}

fn exp(scope: &[&'static str], depth: u32, picks: &mut Picks) -> String {
    picks.group(|picks| {
        let forms = if picks.count() < MOST_PICKS { 12 } else { 2 };
        let form = picks.leaning(forms, |luck| match luck.u32(..=DEPTH) < depth {
            true => luck.u32(..3).min(1) as usize,
            false => luck.u32(1..forms as u32) as usize,
        });
        let inner = |picks: &mut Picks| exp(scope, depth + 1, picks);
        match form {
            1 if let Some(name) = one_of(NUMBERS, scope, picks) => name.into(),
            0 | 1 => picks.below(3).to_string(),
            2..=4 => format!("{}({})", function(scope, depth + 1, picks), inner(picks)),
            5 | 6 => format!(
                "({} {} {})",
                inner(picks),
                OPERATORS[picks.below(OPERATORS.len())],
                inner(picks)
            ),
            7 => format!("console.log({})", inner(picks)),
            8 => format!("({} ? {} : {})", inner(picks), inner(picks), inner(picks)),
            9 => format!("({})({})", inner(picks), inner(picks)),
            10 => format!(
                "((x, y) => {})({}, {})",
                exp(&[scope, NUMBERS].concat(), depth + 1, picks),
                inner(picks),
                inner(picks)
            ),
            _ => format!("((x: {}) => x)({})", ["bool", "number"][picks.below(2)], inner(picks)),
        }
    })
}

fn function(scope: &[&'static str], depth: u32, picks: &mut Picks) -> String {
    let name = (picks.below(2) == 0).then(|| one_of(FUNCTIONS, scope, picks)).flatten();
    name.map_or_else(|| literal_function(scope, depth, picks), String::from)
}

fn literal_function(scope: &[&'static str], depth: u32, picks: &mut Picks) -> String {
    let parameter = NUMBERS[picks.below(NUMBERS.len())];
    format!("({parameter} => {})", exp(&[scope, &[parameter]].concat(), depth, picks))
}

fn one_of(names: &[&'static str], scope: &[&str], picks: &mut Picks) -> Option<&'static str> {
    let wanted = names[picks.below(names.len())];
    [wanted].iter().chain(names).copied().find(|name| scope.contains(name))
}
