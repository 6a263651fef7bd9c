//! Finding the rules of a language, or one of them.

use crate::{Choice, Context, Exit, Preference, rulebook::Rulebook};
use impcore_ast::text::{joined, visible};
use impcore_ast::{Dialect, Extension, Language};
use impcore_derivation::notation::{GrammarLine, text};
use impcore_derivation::{Rule, latex::Typesetter};
use impcore_eval::impcore::amendments::Amendments;
use impcore_eval::javascripty::{DEFINITIONS, Definition, LAB_RULES};
use impcore_eval::{impcore, javascripty};
use impcore_messages::words::{listed, most_similar, quoted};

const MOST_OFFERED: usize = 4;

/// What `impcore rules` shows.
pub struct Listing {
    grammar: Option<Vec<GrammarLine>>,
    pub rules: Vec<&'static Rule>,
    definitions: Vec<&'static Definition>,
}

impl Listing {
    /// All that is in force, or the one thing of this name.
    pub fn new(
        name: Option<&str>,
        preference: &Preference,
        context: &mut Context,
    ) -> Result<Listing, Exit> {
        let definitions = definitions(name, preference, context);
        let is_found = name.is_some() && !definitions.is_empty();
        let rules = if is_found { vec![] } else { wanted(name, preference, context)? };
        let grammar = match context.rulebook.as_deref().filter(|_| name.is_none()) {
            Some(Rulebook::Grammar(grammar)) => Some(grammar.listing()),
            Some(Rulebook::Language(language)) => Some(language.listing()),
            Some(Rulebook::Changes(_)) | None => None,
        };
        Ok(Listing { grammar, rules, definitions })
    }

    pub fn grammar(&self) -> Option<String> {
        let row = |line: &GrammarLine| {
            let written = match line {
                GrammarLine::Nonterminal { names, alternatives } => {
                    let alternatives = joined(alternatives.iter().map(|one| text(one)), " | ");
                    format!("{} ::= {alternatives}", text(names))
                }
                GrammarLine::Judgment(form) => format!("judgment {}", text(form)),
                GrammarLine::Declaration(words) => text(words),
                GrammarLine::Level(pieces) => {
                    format!("  {}", joined(pieces.iter().map(|piece| text(piece)), " "))
                }
                GrammarLine::Clause(pieces) => {
                    format!("  {}", joined(pieces.iter().map(|piece| text(piece)), "  "))
                }
            };
            format!("{}\n", visible(&written))
        };
        self.grammar.as_ref().map(|rows| rows.iter().map(row).collect())
    }

    pub fn definitions(&self) -> impl Iterator<Item = String> {
        self.definitions.iter().map(|definition| equations(definition.equations))
    }

    pub fn to_text(&self) -> String {
        let rules = self.rules.iter().map(|rule| rule.to_text());
        joined(self.grammar().into_iter().chain(rules).chain(self.definitions()), "\n")
    }

    pub fn to_latex(&self) -> String {
        self.typeset(&mut Typesetter::default())
    }

    /// The same. Afterwards the typesetter knows which characters LaTeX lacks.
    pub fn typeset(&self, typesetter: &mut Typesetter) -> String {
        let mut body = String::new();
        body.extend(self.grammar.iter().map(|lines| typesetter.grammar(lines)));
        body.extend(self.rules.iter().map(|rule| typesetter.rule(rule)));
        body.extend(self.definitions.iter().map(|own| typesetter.equations(own.equations)));
        typesetter.definitions() + &body
    }
}

fn equations(rows: &[[&str; 3]]) -> String {
    let [left, right] = [0, 1].map(|column| {
        rows.iter()
            .filter(|row| column == 0 || !row[2].is_empty())
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    });
    let line = |[defined, value, condition]: &[&str; 3]| {
        format!("{}\n", format!("{defined:left$} = {value:right$}  {condition}").trim_end())
    };
    rows.iter().map(line).collect()
}

/// All the rules in force, or the one of this name, in any case.
fn wanted(
    name: Option<&str>,
    preference: &Preference,
    context: &mut Context,
) -> Result<Vec<&'static Rule>, Exit> {
    let (rules, dialect) = match context.rulebook.as_deref() {
        Some(Rulebook::Grammar(_)) => (vec![], None),
        Some(Rulebook::Language(language)) => (language.rules(), None),
        Some(Rulebook::Changes(changes)) => (changes.rules(), None),
        None => {
            let dialect = Choice::of(&[], preference, context)?.dialect;
            (rules_of(dialect), Some(dialect))
        }
    };
    let Some(name) = name else { return Ok(rules) };
    let is_in_force = |own: &str| {
        dialect.is_some_and(|dialect| dialect.language == Language::JavaScripty)
            && rules.iter().any(|rule| rule.name == own)
    };
    let of_the_labs = LAB_RULES.iter().filter(|(_, own)| is_in_force(own)).map(|(rule, _)| rule);
    let found = rules.iter().chain(of_the_labs).find(|rule| rule.is_called(name));
    found.map(|&rule| vec![rule]).ok_or_else(|| {
        let names = || rules.iter().map(|rule| rule.name);
        let longer = listed(
            names()
                .filter(|own| own.to_lowercase().starts_with(&name.to_lowercase()))
                .take(MOST_OFFERED),
            "or",
        );
        let similar = (most_similar(name, names()).map(|similar| similar.to_string()))
            .or((!longer.is_empty()).then_some(longer))
            .map(|similar| format!("; did you mean {similar}?"));
        let hint =
            dialect.and_then(|dialect| source_of(name, dialect)).or(similar).unwrap_or_default();
        let language = dialect.map_or("the rule file".into(), |dialect| dialect.to_string());
        context.usage(format!("{language} has no rule {}{hint}", quoted(name)))
    })
}

/// The functions that JavaScripty's rules mention, or the one of this name.
fn definitions(
    name: Option<&str>,
    preference: &Preference,
    context: &Context,
) -> Vec<&'static Definition> {
    let dialect = Choice::work_out(&[], preference, context).ok().map(|choice| choice.dialect);
    let Some(dialect) = dialect.filter(|dialect| dialect.language == Language::JavaScripty) else {
        return vec![];
    };
    let is_wanted = |own: &&Definition| {
        name.is_none_or(|name| own.name.eq_ignore_ascii_case(name))
            && !(own.name == "substitution" && dialect.has(Extension::DynamicScope))
    };
    DEFINITIONS.iter().filter(is_wanted).collect()
}

pub fn rules_of(dialect: Dialect) -> Vec<&'static Rule> {
    match dialect.language == Language::JavaScripty {
        true => javascripty::rules_of(dialect),
        false => impcore::Interpreter::rules(dialect),
    }
}

/// The option that would bring the rule in.
fn source_of(name: &str, dialect: Dialect) -> Option<String> {
    let has_it =
        |other: Dialect| rules_of(other).iter().any(|rule| rule.name.eq_ignore_ascii_case(name));
    let extension = Extension::ALL
        .iter()
        .find(|&&extension| dialect.language.allows(extension) && has_it(dialect.with(extension)));
    let language = Language::ALL
        .iter()
        .find(|&&language| language != dialect.language && has_it(language.into()));
    (extension.map(|extension| format!("; it comes with `--ext {}`", extension.name())))
        .or(language.map(|language| format!("; it comes with `--lang {}`", language.name())))
}
