//! Marks the syntax of the later labs, where it takes a neighbouring token to tell it from a name or a block.

use super::Feature;
use super::lexer::{Spanned, Token, Token::Fixed, Token::Name};

pub(super) fn mark(text: &str, tokens: &mut [Spanned]) {
    for index in 0..tokens.len() {
        let at = |offset: isize| Some(tokens.get(index.checked_add_signed(offset)?)?.1);
        let is_on_one_line = || {
            tokens.get(index + 1).is_some_and(|next| !text[tokens[index].2..next.0].contains('\n'))
        };
        let is_in_annotation = at(-1) == Some(Fixed(":")) && at(2) != Some(Fixed("="));
        tokens[index].1 = match (tokens[index].1, at(1), at(2)) {
            (Name("interface"), Some(Name(_)), Some(Fixed("{" | "expression{"))) => {
                Token::Outside(Feature::Interface)
            }
            (Name(_), ..) if at(-1) == Some(Token::Outside(Feature::Interface)) => {
                Token::Outside(Feature::ObjectType)
            }
            (Name("name" | "ref"), Some(Name(_)), _) if is_on_one_line() => {
                Token::Outside(Feature::Mode)
            }
            (Name("var") | Fixed("const"), Some(Name(_)), Some(Fixed(":" | "," | ")")))
                if matches!(at(-1), Some(Fixed("(" | "parameters(" | ","))) =>
            {
                Token::Outside(Feature::Mode)
            }
            (
                Name("name" | "ref" | "var") | Fixed("const"),
                Some(Name(_) | Fixed("parameters(" | "{" | "expression{")),
                _,
            ) if is_in_annotation && is_on_one_line() => Token::Outside(Feature::Mode),
            (Fixed("{" | "expression{"), ..)
                if at(-1) == Some(Fixed(":")) && is_field(at(2), at(3)) =>
            {
                Fixed("object{")
            }
            (Fixed("{" | "expression{"), key, colon)
                if at(-1) != Some(Fixed(")")) && is_field(key, colon) =>
            {
                Fixed("object{")
            }
            (token, ..) => token,
        };
    }
}

fn is_field(key: Option<Token>, next: Option<Token>) -> bool {
    matches!(key, Some(Name(_) | Token::Text(_) | Token::Number(_))) && next == Some(Fixed(":"))
}
