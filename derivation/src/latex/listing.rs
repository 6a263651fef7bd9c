//! A language's grammar, its rules, and the functions that they mention.

use super::typesetter::Typesetter;
use crate::Rule;
use crate::from_text::{figure, schema};
use crate::notation::{GrammarLine, Notation};

pub fn rules(rules: &[&Rule]) -> String {
    let mut typesetter = Typesetter::default();
    let body: String = rules.iter().map(|rule| typesetter.rule(rule)).collect();
    typesetter.definitions() + &body
}

impl Typesetter {
    /// A page cannot break inside a `mathpar`, so each rule has its own.
    pub fn rule(&mut self, rule: &Rule) -> String {
        let figure = figure(rule);
        let premises: Vec<String> = figure.premises.iter().map(|one| self.formula(one)).collect();
        let label = format!("right={}", self.rule_name(rule.name));
        let conclusion = self.formula(&figure.conclusion);
        let inference = inference(&label, &premises.join(" \\\\\n"), &conclusion);
        format!("\\begin{{mathpar}}\n{inference}\n\\end{{mathpar}}\n")
    }

    /// Each nonterminal with its alternatives, and each form of judgment in a box.
    pub fn grammar(&mut self, lines: &[GrammarLine]) -> String {
        let line = |line: &GrammarLine| match line {
            GrammarLine::Nonterminal { names, alternatives } => {
                let all: Vec<String> = alternatives.iter().map(|one| self.formula(one)).collect();
                let (names, all) = (self.formula(names), all.join(" \\mid\n"));
                format!("\\hangindent=4em ${names} \\mathrel{{::=}} {all}$\\par\n")
            }
            GrammarLine::Judgment(form) => {
                format!("\\smallskip\\fbox{{${}$}}\\par\n", self.formula(form))
            }
            GrammarLine::Declaration(words) => {
                format!("\\smallskip${}$\\par\n", self.formula(words))
            }
            GrammarLine::Level(pieces) => self.indented(pieces, "\\enspace"),
            GrammarLine::Clause(pieces) => self.indented(pieces, "\\qquad"),
        };
        let lines: String = lines.iter().map(line).collect();
        format!("\\begin{{flushleft}}\n{lines}\\end{{flushleft}}\n")
    }

    /// Each piece is a formula of its own, or two operators in a row would touch.
    fn indented(&mut self, pieces: &[Notation], gap: &str) -> String {
        let all: Vec<String> =
            pieces.iter().map(|piece| format!("${}$", self.formula(piece))).collect();
        format!("\\hangindent=4em \\quad{}\\par\n", all.join(&format!("{gap}\n")))
    }

    /// A built-in function's definition: in each row a left side, a right side and a condition.
    pub fn equations(&mut self, rows: &[[&str; 3]]) -> String {
        let row = |row: &[&str; 3]| {
            let [left, right, condition] = row.map(|text| self.formula(&schema(text)));
            format!("{left} & = & {right} & {condition} \\\\\n")
        };
        let rows: String = rows.iter().map(row).collect();
        format!("{{\\small\\[\\begin{{array}}{{r@{{\\ }}c@{{\\ }}ll}}\n{rows}\\end{{array}}\\]}}\n")
    }
}

/// `label` is the option that names the rule.
pub(super) fn inference(label: &str, premises: &str, conclusion: &str) -> String {
    let premises = if premises.is_empty() { " " } else { premises };
    format!("\\inferrule*[{label}]\n{{{premises}}}\n{{{conclusion}}}")
}
