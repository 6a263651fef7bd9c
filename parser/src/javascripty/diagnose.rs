//! Works out why the grammar refused a token: usually it is JavaScript that JavaScripty leaves out.

use super::lexer::{Fault, Spanned, Token, Token::Fixed, is_operator};
use super::{Expected, Feature, Problem, actions::Actions};
use impcore_ast::javascripty::JAVASCRIPT_WORDS;

/// Reports the error at `statement[at]`. `expected` is LALRPOP's list of the tokens that could stand there.
pub(super) fn explain(statement: &[Spanned], at: usize, expected: &[String], actions: &Actions) {
    let is_javascript = |index: &usize| matches!(statement[*index].1, Token::Name(word) if JAVASCRIPT_WORDS.contains(&word));
    if matches!(statement[0].1, Token::Name("else" | "catch" | "finally")) && actions.has_errors() {
        return;
    }
    let (problem, at) = match [0, at.saturating_sub(1), at].into_iter().find(is_javascript) {
        _ if statement[at].1 == Token::Outside(Feature::Mode) => {
            (Problem::Outside(Feature::Mode), at)
        }
        Some(word) => (Problem::Outside(Feature::Keyword), word),
        None => (problem(statement, at, expected), at),
    };
    actions.error(problem, statement[at].0, statement[at].2);
}

fn problem(statement: &[Spanned], at: usize, expected: &[String]) -> Problem {
    let expects = |name: &str| expected.iter().any(|token| token.trim_matches('"') == name);
    let previous = at.checked_sub(1).map(|index| statement[index].1);
    let after_operand = expects("*");
    Problem::Outside(match statement[at].1 {
        Token::Faulty(Fault::Number) => return Problem::BadNumber,
        Token::Faulty(_) => return Problem::StrangeCharacter,
        Token::Outside(feature) => feature,
        Fixed("console") => Feature::Property,
        Fixed("=") if after_operand => Feature::Assignment,
        Fixed("{" | "object{") if expects("Number") => Feature::Object,
        Fixed("{" | "object{" | "expression{" | "body{")
            if expects("Identifier") && matches!(previous, Some(Fixed(":" | "=>" | "type:"))) =>
        {
            Feature::ObjectType
        }
        Fixed("<") if expects("Number") => Feature::Cast,
        Token::Name("as") if after_operand => Feature::Cast,
        Fixed(":") if at == 2 && statement[0].1 == Fixed("const") => Feature::DeclaredType,
        Fixed(":") if at == 1 && after_operand => Feature::Object,
        Fixed("/") if expects("Number") => Feature::RegularExpression,
        Fixed("+") if expects("Number") => Feature::UnaryPlus,
        Fixed(",") if statement[0].1 == Fixed("const") && expects(";") => Feature::SeveralConstants,
        Fixed("return") => return Problem::MisplacedReturn,
        Fixed(symbol)
            if previous == Some(Fixed("}"))
                && (expects(",") || expects(";"))
                && !after_operand
                && (symbol == "(" || is_operator(symbol) && !matches!(symbol, "," | ":")) =>
        {
            return Problem::Unexpected(Expected::EndOfArrow);
        }
        _ => {
            let symbols = [
                (";", ';'),
                (")", ')'),
                (":", ':'),
                ("=", '='),
                ("(", '('),
                ("parameters(", '('),
                ("body{", '{'),
            ];
            let symbols = symbols
                .into_iter()
                .filter(|&(name, symbol)| expects(name) && !(after_operand && symbol == '('));
            return Problem::Unexpected(match () {
                () if expects("Number") => Expected::Expression,
                () if expects("Identifier")
                    && matches!(previous, Some(Fixed(":" | "=>" | "type:"))) =>
                {
                    Expected::Type
                }
                () if expects("Identifier") => Expected::Name,
                () if expects("=>") && !after_operand && !expects("body{") => Expected::Arrow,
                () => Expected::Symbols(symbols.map(|(_, symbol)| symbol).collect()),
            });
        }
    })
}
