//! The words of a judgment: the grammar's terminals in every spelling, metavariables, integers and names.

use crate::engine::Metavariables;
use crate::engine::names::{marks_length, tidy};
use crate::grammar::words::{Longest, integer_length, name_length};
use crate::grammar::{Grammar, INTEGER, NAME, Role, Symbol};
use impcore_ast::Span;
use impcore_ast::symbols::{COMMANDS, GREEK, LOOKALIKES, RELATIONS, SPELLINGS, is_greek};
use rustc_hash::FxHashSet;

/// Beyond those that derivations have.
const OTHERS: &[(&str, &str)] = &[
    ("in", "∈"),
    ("notin", "∉"),
    ("=>", "⇒"),
    ("->", "↦"),
    ("ϵ", "ε"),
    ("→", "↦"),
    ("*", "×"),
    ("-", "−"),
    ("/", "÷"),
    ("%", "mod"),
    ("\\", "λ"),
];

/// What kind of text is being read.
pub(crate) enum Voice<'a> {
    /// It has metavariables, and no names.
    Rule(&'a mut Metavariables),
    /// An alternative of a context, which is read as a rule's term is. The span is that of its hole or its inner context.
    Context(&'a mut Metavariables, Span),
    /// Only a map may be written as a metavariable, and whatever has been defined.
    Text(&'a FxHashSet<String>),
}

impl Voice<'_> {
    pub(super) fn is_in_rule(&self) -> bool {
        !matches!(self, Voice::Text(_))
    }
}

pub(crate) struct Spellings {
    /// Each with its terminal.
    fixed: Vec<(String, usize)>,
    /// Each way to write a nonterminal, with its sort, and its spelling in the grammar.
    stems: Vec<(String, usize, String)>,
    /// The grammar's own terminals come first. Then there is one for the metavariables of each sort.
    first_meta: usize,
    pub count: usize,
    /// For each of the grammar's terminals, whether it cannot be a name. A function's name still can.
    is_keyword: Vec<bool>,
    /// For each nonterminal.
    is_map: Vec<bool>,
    has_integers: bool,
    has_names: bool,
}

impl Spellings {
    pub(super) fn new(grammar: &Grammar) -> Spellings {
        let is_free = |spelling: &String| {
            !grammar.terminals.iter().any(|terminal| **terminal == **spelling)
                && !grammar
                    .nonterminals
                    .iter()
                    .flat_map(|own| &own.names)
                    .any(|name| name.name.is(spelling))
        };
        let with_others = |own: &str| {
            [own.to_string()].into_iter().chain(others(own).into_iter().filter(is_free))
        };
        let terminals = grammar.terminals.iter().enumerate().skip(NAME + 1);
        let fixed = terminals
            .flat_map(|(index, own)| with_others(own).map(move |spelling| (spelling, index)));
        let names = grammar
            .nonterminals
            .iter()
            .enumerate()
            .filter(|(_, own)| own.is_written())
            .flat_map(|(sort, own)| own.names.iter().map(move |name| (sort, name.to_string())));
        let stems = names.flat_map(|(sort, name)| {
            with_others(&name).map(move |spelling| (spelling, sort, name.clone()))
        });
        let call = grammar.with_role(Role::Call);
        let mut is_keyword = vec![false; grammar.terminals.len()];
        for production in grammar.productions.all.iter().filter(|one| Some(one.left) != call) {
            for symbol in &production.right {
                if let Symbol::Terminal(terminal) = symbol {
                    is_keyword[*terminal] = true;
                }
            }
        }
        Spellings {
            is_keyword,
            is_map: grammar.nonterminals.iter().map(|own| own.map().is_some()).collect(),
            fixed: fixed.collect(),
            stems: stems.collect(),
            first_meta: grammar.terminals.len(),
            count: grammar.terminals.len() + grammar.nonterminals.len(),
            has_integers: grammar.uses(INTEGER),
            has_names: grammar.uses(NAME),
        }
    }

    /// A terminal of the notation itself. It is another than the grammar's, even if it is spelt alike.
    pub(super) fn built_in(&mut self, symbol: &str) -> usize {
        let is_it = |(spelling, terminal): &&(String, usize)| {
            *terminal >= self.first_meta && spelling == symbol
        };
        if let Some(&(_, terminal)) = self.fixed.iter().find(is_it) {
            return terminal;
        }
        let spellings = [symbol.to_string()].into_iter().chain(spellings_of(symbol));
        self.fixed.extend(spellings.map(|spelling| (spelling, self.count)));
        self.count += 1;
        self.count - 1
    }

    /// The same, for one that has these spellings too.
    pub(super) fn built_in_spelt(&mut self, symbol: &str, others: &[&str]) -> usize {
        let terminal = self.built_in(symbol);
        self.fixed.extend(others.iter().map(|spelling| (spelling.to_string(), terminal)));
        terminal
    }

    /// A terminal that no text spells.
    pub(super) fn unspelt(&mut self) -> usize {
        self.count += 1;
        self.count - 1
    }

    /// Of the notation's own terminals, only these are worth naming as expected.
    pub(super) fn closer(&self, terminal: usize) -> Option<&str> {
        let (symbol, _) = self.fixed.iter().find(|(_, own)| *own == terminal)?;
        [")", "}", "]", "↦", "dom"].contains(&&**symbol).then_some(symbol)
    }

    pub(super) fn meta(&self, sort: usize) -> usize {
        self.first_meta + sort
    }

    /// The sort and the usual spelling of a metavariable.
    pub(crate) fn metavariable(&self, word: &str) -> Option<(usize, String)> {
        let fits = |stem: &str| {
            word.strip_prefix(stem).is_some_and(|marks| marks_length(marks) == marks.len())
        };
        let (stem, sort, name) = self
            .stems
            .iter()
            .filter(|(stem, ..)| fits(stem))
            .max_by_key(|(stem, ..)| stem.len())?;
        Some((*sort, tidy(name, &word[stem.len()..])))
    }

    /// Of the longest that begins `rest`.
    pub(crate) fn metavariable_length(&self, rest: &str) -> Option<usize> {
        let stems = self.stems.iter().filter(|(stem, ..)| rest.starts_with(stem));
        stems.map(|(stem, ..)| stem.len() + marks_length(&rest[stem.len()..])).max()
    }

    pub(super) fn next(
        &self,
        before: &str,
        rest: &str,
        voice: &Voice,
        has_signs: bool,
        grammar: &Grammar,
    ) -> Longest {
        let (mut longest, is_in_rule) = (Longest::default(), voice.is_in_rule());
        let is_letter = |next: char| {
            next.is_alphabetic() && !is_greek(next) && marks_length(&next.to_string()) == 0
        };
        // In a rule, a misspelt word must not pass for a row of short ones.
        let is_whole = |length: usize| {
            !(rest[..length].ends_with(is_letter) && rest[length..].starts_with(is_letter))
        };
        for (spelling, terminal) in
            self.fixed.iter().filter(|(spelling, _)| rest.starts_with(spelling))
        {
            if is_whole(spelling.len()) || !is_in_rule && *terminal < self.first_meta {
                longest.offer(spelling.len(), *terminal);
            }
        }
        let is_keyword = longest.terminals.iter().any(|&terminal| {
            self.is_keyword.get(terminal) == Some(&true)
                && (*grammar.terminals[terminal] == rest[..longest.length]
                    || rest.starts_with(is_greek))
        });
        if self.has_names
            && !is_in_rule
            && name_length(rest) + usize::from(!is_keyword) > longest.length
        {
            longest.offer(name_length(rest), NAME);
        }
        if self.has_integers {
            let follows_operand =
                before.ends_with(|last: char| last.is_alphanumeric() || ")]}⟩'′″‴".contains(last));
            longest.offer(integer_length(rest, has_signs && !follows_operand), INTEGER);
        }
        if let Some(length) = self.metavariable_length(rest).filter(|&length| is_whole(length))
            && let Some((sort, name)) = self.metavariable(&rest[..length])
            && let is_defined = matches!(voice, Voice::Text(defined) if defined.contains(&name))
            && (is_in_rule || is_defined || self.is_map[sort])
        {
            longest
                .terminals
                .retain(|&terminal| !is_defined || terminal != NAME || length < longest.length);
            longest.offer(length, self.meta(sort));
        }
        longest
    }
}

/// Each other way to write a symbol, with that symbol.
fn all() -> impl Iterator<Item = (String, String)> {
    let pair = |(spelling, symbol): (&str, &str)| (spelling.to_string(), symbol.to_string());
    let lookalikes = LOOKALIKES
        .iter()
        .flat_map(|(all, symbol)| all.chars().map(|one| (one.to_string(), symbol.to_string())));
    (SPELLINGS
        .iter()
        .chain(GREEK)
        .map(|(spelling, symbol)| (spelling.to_string(), symbol.to_string())))
    .chain(GREEK.iter().map(|(name, letter)| (format!("\\{name}"), letter.to_string())))
    .chain(COMMANDS.iter().map(|(name, symbol)| (format!("\\{name}"), symbol.to_string())))
    .chain(RELATIONS.iter().map(|(spelling, relation)| (*spelling, relation.symbol())).map(pair))
    .chain(OTHERS.iter().copied().map(pair))
    .chain(lookalikes)
}

fn spellings_of(symbol: &str) -> Vec<String> {
    all().filter(|(_, own)| own == symbol).map(|(spelling, _)| spelling).collect()
}

/// A grammar that is written in ASCII takes the symbols too. But `<` is not thereby a bracket, nor `=` a `==`.
fn others(own: &str) -> Vec<String> {
    let is_symbol =
        |symbol: &String| !symbol.is_ascii() && (own.len() > 1 || own == "\\") && own != "in";
    let symbols = all()
        .filter(|(spelling, symbol)| spelling == own && is_symbol(symbol))
        .map(|(_, symbol)| symbol);
    let mut others: Vec<String> =
        symbols.flat_map(|symbol| [spellings_of(&symbol), vec![symbol]].concat()).collect();
    others.extend(
        spellings_of(own).into_iter().filter(|spelling| !own.is_ascii() || !spelling.is_ascii()),
    );
    // A context's alternative quotes its bars, as any other does.
    others.extend((own == "|").then(|| "\"|\"".into()));
    others
}
