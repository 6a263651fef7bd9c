//! Small programs, in all the forms that either of two dialects of Impcore has. They are text, so each can read them its own way.

use super::{Numbers, Picks, State, Variable};
use crate::Changes;
use fastrand::Rng;
use impcore_ast::impcore::AddedPart::{self, Exp as E, Integer, Name as X};
use impcore_ast::{Dialect, Extension, Name};
use impcore_eval::impcore::amendments::Amendments;
use std::collections::BTreeSet;

const LITERAL: u64 = 0;
const VAR: u64 = 1;
const SET: u64 = 2;
const ADD: u64 = 3;
const SUBTRACT: u64 = 4;
const LESS: u64 = 5;
const PRINT: u64 = 6;
const BEGIN: u64 = 7;
const WHILE: u64 = 8;

/// Those above come first. A form with no keyword is its one part.
#[rustfmt::skip]
const CORE: &[(&str, &[AddedPart])] = &[
    ("", &[Integer]), ("", &[X]), ("set", &[X, E]), ("+", &[E; 2]), ("-", &[E; 2]), ("<", &[E; 2]), ("print", &[E]),
    ("begin", &[E; 2]), ("while", &[E; 2]), ("if", &[E; 3]), ("=", &[E; 2]), (">", &[E; 2]), ("*", &[E; 2]), ("/", &[E; 2]),
    ("println", &[E]), ("printu", &[E]), ("begin", &[]), ("begin", &[E]), ("begin", &[E; 3]),
];

#[rustfmt::skip]
const EXTENDED: &[(Extension, &str, &[AddedPart])] = &[
    (Extension::For, "for", &[E; 4]), (Extension::Flip, "flip", &[]), (Extension::Read, "read", &[]),
    (Extension::Floats, "trunc", &[E]), (Extension::Floats, "round", &[E]),
];

/// Each name with its number of formals, and what stands between it and its body. The last needs `locals`.
const FUNCTIONS: [(&str, usize, &str); 4] =
    [("f", 0, "()"), ("g", 1, "(x)"), ("h", 2, "(x y)"), ("k", 1, "(x) [locals y]")];
const MOST_WRITTEN_NAMES: usize = 3;

pub struct Vocabulary {
    /// The calls of [`FUNCTIONS`] come last, from `first_call`.
    forms: Vec<(String, Vec<AddedPart>)>,
    first_call: usize,
    /// The forms that a rule file or an extension has a say in.
    focus: Vec<usize>,
    variables: Vec<Variable>,
    numbers: Numbers,
}

/// Something to evaluate, with all that it needs.
#[derive(Hash)]
pub struct Scene {
    pub state: State,
    /// Their definitions, with a space after each.
    pub functions: String,
    pub subject: String,
    /// If not, it is a top-level form, and the state has no ρ.
    pub is_expression: bool,
}

impl Vocabulary {
    pub fn new(dialects: [Dialect; 2], changes: &[&Changes]) -> Vocabulary {
        let has = |extension| dialects.iter().any(|dialect| dialect.has(extension));
        let mut constants: Vec<i32> =
            changes.iter().flat_map(|changes| changes.constants()).collect();
        constants.splice(..0, [i32::MAX, i32::MIN].into_iter().filter(|_| has(Extension::Wrap)));
        let mut written: Vec<Name> = changes
            .iter()
            .flat_map(|changes| changes.written_names())
            .take(MOST_WRITTEN_NAMES)
            .collect();
        let extended =
            EXTENDED.iter().filter(|row| has(row.0)).map(|&(_, keyword, parts)| (keyword, parts));
        let added = changes.iter().flat_map(|changes| changes.forms()).flat_map(|form| {
            // A form with a list is tried with a few lengths.
            let counts = (0..=3 * form.parts.len()).filter(|&count| form.may_have(count));
            counts.map(|count| {
                (form.keyword.into(), (0..count).map(|at| form.part(at, count)).collect())
            })
        });
        let calls =
            written.iter().flat_map(|name| (0..3).map(|count| (name.to_string(), vec![E; count])));
        let mut forms: Vec<(String, Vec<AddedPart>)> = vec![];
        for form in CORE
            .iter()
            .copied()
            .chain(extended)
            .map(|(keyword, parts)| (keyword.into(), parts.into()))
            .chain(added)
            .chain(calls)
        {
            forms.extend((!forms.contains(&form)).then_some(form));
        }
        let first_call = forms.len();
        let functions = &FUNCTIONS[..FUNCTIONS.len() - usize::from(!has(Extension::Locals))];
        forms.extend(functions.iter().map(|&(name, count, _)| (name.into(), vec![E; count])));
        let changed: Vec<&str> =
            changes.iter().flat_map(|changes| changes.changed_forms()).collect();
        let is_changed = |&index: &usize| {
            let keyword = &*forms[index].0;
            let form =
                if ["set", "begin", "while", "if"].contains(&keyword) { keyword } else { "apply" };
            (CORE.len()..first_call).contains(&index)
                || !keyword.is_empty() && changed.contains(&form)
        };
        let (focus, numbers) = (
            (0..forms.len()).filter(is_changed).collect(),
            Numbers::any(&constants, has(Extension::Floats)),
        );
        let usual = ["x", "y"].map(Name::new);
        written.retain(|name| !usual.contains(name));
        written.sort();
        written.dedup();
        let variables =
            usual.into_iter().chain(written).map(|name| Variable::new(name, &numbers)).collect();
        Vocabulary { forms, first_call, focus, variables, numbers }
    }

    pub fn scene(&self, picks: &mut Picks) -> Scene {
        let kind = picks.leaning(3, |luck| luck.u8(..10).saturating_sub(7).into());
        let (defined, mut state) = (self.name(picks), State::pick(&self.variables, picks));
        let (mut called, mut subject, mut functions) =
            (BTreeSet::new(), String::new(), String::new());
        self.exp(0, Some(&mut called), picks, &mut subject);
        for (name, _, formals) in called.into_iter().map(|index| FUNCTIONS[index]) {
            functions += &format!("(define {name} {formals} ");
            self.exp(1, None, picks, &mut functions);
            functions += ") ";
        }
        state.formals.retain(|_| kind == 0);
        let subject = if kind == 2 { format!("(val {defined} {subject})") } else { subject };
        Scene { state, functions, subject, is_expression: kind == 0 }
    }

    /// It notes the functions that are `called`. With nowhere to note them, it calls none.
    fn exp(
        &self,
        depth: u8,
        mut called: Option<&mut BTreeSet<usize>>,
        picks: &mut Picks,
        text: &mut String,
    ) {
        let count = if called.is_some() { self.forms.len() } else { self.first_call };
        picks.group(|picks| {
            picks.suggest(|luck| self.likely(depth, count, luck));
            let index = picks.below(count);
            let (keyword, parts) = &self.forms[index];
            called.iter_mut().for_each(|called| called.extend(index.checked_sub(self.first_call)));
            let (open, space, close) =
                if keyword.is_empty() { ("", "", "") } else { ("(", " ", ")") };
            *text += &format!("{open}{keyword}");
            for part in parts {
                *text += space;
                match part {
                    E => self.exp(depth.saturating_add(1), called.as_deref_mut(), picks, text),
                    X => *text += &self.name(picks).text(),
                    Integer => *text += &self.numbers.pick(picks).to_string(),
                }
            }
            *text += close;
        })
    }

    fn name(&self, picks: &mut Picks) -> Name {
        let count = self.variables.len();
        self.variables[picks
            .leaning(count, |luck| if luck.bool() { 0 } else { luck.u32(..count as u32) as usize })]
        .name
    }

    /// The first picks of an expression. Effects show the order of premises, and counting lets a loop end.
    fn likely(&self, depth: u8, count: usize, luck: &mut Rng) -> Vec<u64> {
        let x = u64::from(luck.u8(..4) == 0);
        let [zero, one, two] = [0, 1, 2].map(|n| [LITERAL, self.numbers.index(n).unwrap_or(0), 0]);
        let [up, down] =
            [ADD, SUBTRACT].map(|operator| [&[SET, x, operator, VAR, x][..], &one].concat());
        let below_two = [&[LESS, VAR, x][..], &two].concat();
        if luck.u8(..4) < depth.saturating_mul(2).min(depth.saturating_add(1)) {
            return match luck.u8(..12) {
                0..3 => vec![LITERAL],
                3..6 => vec![VAR],
                6 => up,
                7 => down,
                8 => below_two,
                9 => [&[SET, x][..], &zero].concat(),
                10 => vec![SET, x, LITERAL],
                _ => vec![PRINT, VAR],
            };
        }
        let focus = self.focus.get(luck.u32(..self.focus.len().max(1) as u32) as usize);
        let focus = focus.filter(|&&index| index < count && luck.u8(..3) > depth);
        match (focus.map_or_else(|| luck.u64(..count as u64), |&index| index as u64), luck.u8(..4))
        {
            (WHILE, 0) => [&[WHILE][..], &below_two, &[BEGIN], &up].concat(),
            (WHILE, 1) => [&[WHILE, LESS][..], &up, &two].concat(),
            (form, _) => vec![form],
        }
    }
}
