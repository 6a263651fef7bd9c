//! Makes a grammar of a file's lines: decides which symbols are nonterminals, and adds one for each list.

use super::elements::Element;
use super::productions::{Production, Productions};
use super::{ContextAlternative, Grammar, MOST_SYMBOLS, Names, Nonterminal, Role, Symbol, extent};
use crate::{Fault, Flaw, Limit, Mistake};
use impcore_ast::rule_file::{self, RuleFile, Symbol as Written};
use impcore_ast::{Ident, Name, Span, symbols::DOTS};
use impcore_derivation::notation::{Notation, text};
use rustc_hash::FxHashMap;
use std::rc::Rc;

const BUILT_IN: [&str; 2] = ["INTEGER", "NAME"];
/// The left side of a form of judgment, until it is known how many nonterminals come before that.
const JUDGMENT: usize = usize::MAX;

#[derive(Default)]
struct Builder {
    names: Names,
    nonterminals: Vec<Nonterminal>,
    terminals: Vec<Rc<str>>,
    productions: Vec<Production>,
    spaces: Vec<Vec<bool>>,
    /// Of the productions, so that each is kept once.
    numbers: FxHashMap<(usize, Vec<Symbol>), usize>,
    /// By the symbols of an item, and the separator.
    lists: FxHashMap<(Vec<Symbol>, Option<usize>), usize>,
    contexts: Vec<ContextAlternative>,
}

/// The right side of a production. With each symbol, whether a space was written before it.
type Row = Vec<(Symbol, bool)>;

impl Grammar {
    /// The file must have a production.
    pub fn new(file: &RuleFile) -> Result<Grammar, Mistake> {
        check_symbols(file)?;
        let mut builder =
            Builder { terminals: BUILT_IN.map(Rc::from).into(), ..Builder::default() };
        let lefts = file.productions.iter().map(|line| builder.declare(line));
        let lefts = lefts.collect::<Result<Vec<usize>, Mistake>>()?;
        for (left, line) in lefts.into_iter().zip(&file.productions) {
            builder.line(left, line)?;
        }
        let mut listed_judgments = vec![];
        for form in &file.judgments {
            let row = builder.row(form)?;
            builder.add(JUDGMENT, row);
            add_once(&mut listed_judgments, builder.listed(form, false));
        }
        let functions = file.functions.iter().map(|function| builder.function(function));
        let functions = functions.collect::<Result<_, _>>()?;

        let Builder { names, nonterminals, terminals, mut productions, spaces, contexts, .. } =
            builder;
        let judgment = nonterminals.len();
        productions.iter_mut().for_each(|one| one.left = one.left.min(judgment));
        let is_built_in = |one: &Production| matches!(one.right[..], [Symbol::Terminal(0 | 1)]);
        let starts = productions.iter().filter(|one| one.left < judgment && !is_built_in(one));
        Ok(Grammar {
            start: starts.map(|one| one.left).min().unwrap_or(0),
            productions: Productions::new(productions, judgment + 1, terminals.len()),
            nonterminals,
            terminals,
            spaces,
            judgment,
            functions,
            contexts,
            names,
            listed_judgments,
        })
    }
}

fn check_symbols(file: &RuleFile) -> Result<(), Mistake> {
    let alternatives = file.productions.iter().flat_map(|line| &line.alternatives);
    let notations = file.functions.iter().map(|function| &function.notation);
    let symbols = || alternatives.clone().chain(&file.judgments).chain(notations.clone()).flatten();
    if let Some(symbol) = symbols().nth(MOST_SYMBOLS) {
        return Err(Mistake::new(Fault::Past(Limit::Symbols), symbol.word.span));
    }
    match symbols().find(|symbol| symbol.is_among(DOTS)).filter(|_| file.judgments.is_empty()) {
        Some(dots) => Err(Mistake::new(
            Fault::Unwritable("a list needs a file with a `judgment` line"),
            dots.word.span,
        )),
        None => Ok(()),
    }
}

impl Builder {
    /// Gives the nonterminal on the left of a line.
    fn declare(&mut self, line: &rule_file::Productions) -> Result<usize, Mistake> {
        let known = line.names.iter().find_map(|name| self.names.0.get(&name.name.text())).copied();
        if let (None, Some(dots)) = (known, line.continues) {
            return Err(Mistake::new(
                Fault::Declaration(Flaw::NothingToContinue(line.names[0])),
                dots,
            ));
        }
        let left = known.unwrap_or_else(|| self.nonterminal(vec![], Role::Plain));
        for &name in &line.names {
            match self.names.0.insert(name.name.text(), left) {
                None => self.nonterminals[left].names.push(name),
                Some(other) if other == left => {}
                Some(_) => return Err(Mistake::new(Fault::NamedTwice { first: None }, name.span)),
            }
        }
        if line.is_context {
            self.nonterminals[left].role = Role::Context;
        }
        Ok(left)
    }

    fn line(&mut self, left: usize, line: &rule_file::Productions) -> Result<(), Mistake> {
        for written in &line.alternatives {
            if self.nonterminals[left].role == Role::Context {
                self.context_alternative(left, written)?;
            } else if let Some(parts) = self.map(written).filter(|_| line.alternatives.len() == 1) {
                self.nonterminals[left].role = Role::Map(parts);
                continue;
            } else {
                let row = self.row(written)?;
                self.add(left, row);
            }
            let listed = self.listed(written, true);
            add_once(&mut self.nonterminals[left].listed, listed);
        }
        Ok(())
    }

    fn context_alternative(&mut self, left: usize, written: &[Written]) -> Result<(), Mistake> {
        let (alternative, slot) =
            ContextAlternative::new(left, written, &self.names, &self.nonterminals)?;
        let inner = alternative.inner.unwrap_or_else(|| self.hole(&written[slot.clone()]));
        self.contexts.push(alternative);
        // A list that is cut at a hole has items of several sorts, which only the rules can tell apart.
        if !alternative.has_list {
            let mut row = self.row(&written[..slot.start])?;
            row.push((Symbol::Nonterminal(inner), written[slot.start].follows_space));
            row.extend(self.row(&written[slot.end..])?);
            self.add(left, row);
        }
        Ok(())
    }

    /// All contexts have one hole, which is spelt as it first was.
    fn hole(&mut self, written: &[Written]) -> usize {
        if let Some(hole) = self.nonterminals.iter().position(|own| own.role == Role::Hole) {
            return hole;
        }
        let hole = self.unnamed(written, Role::Hole);
        let row = written.iter().map(|symbol| (self.symbol(symbol), false)).collect();
        self.add(hole, row);
        hole
    }

    fn function(&mut self, function: &rule_file::Function) -> Result<(usize, usize), Mistake> {
        let Some(result) = self.names.find(&function.result) else {
            return Err(Mistake::new(Fault::Declaration(Flaw::NoSort), function.result.word.span));
        };
        let known = self.nonterminals.iter().position(|own| own.role == Role::Call);
        let call = known.unwrap_or_else(|| self.unnamed(&function.notation, Role::Call));
        let row = self.row(&function.notation)?;
        if row.iter().all(|(symbol, _)| matches!(symbol, Symbol::Nonterminal(_))) {
            let span = extent(&function.notation).unwrap_or_default();
            return Err(Mistake::new(Fault::Declaration(Flaw::NamelessFunction), span));
        }
        Ok((self.add(call, row), result))
    }

    fn row(&mut self, written: &[Written]) -> Result<Row, Mistake> {
        let elements = self.names.elements(written)?;
        let symbol = |element| match element {
            Element::Symbol(symbol) => (self.symbol(symbol), symbol.follows_space),
            Element::List { item, separator, whole } => {
                (Symbol::Nonterminal(self.list(item, separator, whole)), item[0].follows_space)
            }
        };
        Ok(elements.into_iter().map(symbol).collect())
    }

    fn list(&mut self, item: &[Written], separator: Option<&Written>, whole: &[Written]) -> usize {
        let row: Row =
            item.iter().map(|symbol| (self.symbol(symbol), symbol.follows_space)).collect();
        let separator = separator.map(|symbol| self.terminal(symbol));
        let key = (row.iter().map(|&(symbol, _)| symbol).collect(), separator);
        if let Some(&list) = self.lists.get(&key) {
            return list;
        }
        let item = if let [(Symbol::Nonterminal(only), _)] = row[..] {
            only
        } else {
            let several = self.unnamed(item, Role::Item);
            self.add(several, row);
            several
        };
        let list = self.unnamed(whole, Role::List { item, separator });
        let items = self.unnamed(whole, Role::Items);
        let [one, more] = [item, items].map(|own| (Symbol::Nonterminal(own), true));
        let between = separator.map(|terminal| (Symbol::Terminal(terminal), false));
        self.add(list, vec![]);
        self.add(list, vec![more]);
        self.add(items, vec![one]);
        self.add(items, [more].into_iter().chain(between).chain([one]).collect());
        self.lists.insert(key, list);
        list
    }

    /// Gives the number of the production.
    fn add(&mut self, left: usize, row: Row) -> usize {
        let (right, spaces): (Vec<Symbol>, Vec<bool>) = row.into_iter().unzip();
        *self.numbers.entry((left, right.clone())).or_insert_with(|| {
            self.productions.push(Production::new(left, right));
            self.spaces.push(spaces);
            self.productions.len() - 1
        })
    }

    /// A nonterminal that the file has no name for goes by what was written.
    fn unnamed(&mut self, written: &[Written], role: Role) -> usize {
        let name = Name::new(&text(&self.names.as_written(written, false)));
        let span: Span = extent(written).unwrap_or_default();
        self.nonterminal(vec![Ident { name, span }], role)
    }

    fn nonterminal(&mut self, names: Vec<Ident>, role: Role) -> usize {
        self.nonterminals.push(Nonterminal { names, role, listed: vec![] });
        self.nonterminals.len() - 1
    }

    fn listed(&self, written: &[Written], has_bars: bool) -> Notation {
        self.names.listed(written, has_bars, &self.nonterminals)
    }

    fn symbol(&mut self, written: &Written) -> Symbol {
        match self.names.find(written) {
            Some(nonterminal) => Symbol::Nonterminal(nonterminal),
            None => Symbol::Terminal(self.terminal(written)),
        }
    }

    fn terminal(&mut self, written: &Written) -> usize {
        let text = written.word.name.text();
        let first = if written.is_quoted { BUILT_IN.len() } else { 0 };
        let known = (first..self.terminals.len()).find(|&index| self.terminals[index] == text);
        known.unwrap_or_else(|| {
            self.terminals.push(text);
            self.terminals.len() - 1
        })
    }

    /// `{x ↦ v}`
    fn map(&self, written: &[Written]) -> Option<[usize; 2]> {
        let [open, key, arrow, value, close] = written else { return None };
        let is_map = open.is_among(&["{"])
            && arrow.is_among(&["↦", "|->", "->", "→"])
            && close.is_among(&["}"]);
        if is_map { Some([self.names.find(key)?, self.names.find(value)?]) } else { None }
    }
}

fn add_once(listed: &mut Vec<Notation>, one: Notation) {
    if !listed.contains(&one) {
        listed.push(one);
    }
}
