//! Hover: a definition with the comment above it, a form's rules, or a type.

use crate::index::{Definition, Mention, Role, Symbol};
use crate::{analysis::Analysis, client::Client, positions::range};
use impcore_ast::javascripty::{Exp, ExpKind, Type};
use impcore_ast::text::{joined, shortened, visible};
use impcore_ast::{Language, Span};
use impcore_derivation::Rule;
use impcore_eval::{Limits, javascripty::Interpreter};
use impcore_parser::impcore::{Lexeme, lexemes, shapes};
use impcore_session::rules::rules_of;
use serde_json::{Value, json};

const LONGEST: usize = 8000;

impl Analysis {
    pub(crate) fn hover(&self, offset: usize, client: Client) -> Value {
        let found = match (self.index.mention_at(self.file, offset), &self.index.program) {
            (Some(mention), _) => self.about_name(mention).map(|text| (mention.span, text)),
            (None, Some(program)) => self.about_expression(program, offset),
            (None, None) => self.about_keyword(offset),
        };
        let Some((span, text)) = found else { return Value::Null };
        let text = visible(&shortened(text.trim_end(), LONGEST)).into_owned();
        let (kind, value) =
            if client.prefers_markdown { ("markdown", fenced(&text)) } else { ("plaintext", text) };
        json!({ "range": range(span, &self.context.sources), "contents": { "kind": kind, "value": value } })
    }

    fn about_name(&self, Mention { span, symbol }: Mention) -> Option<String> {
        let definitions = || self.index.definitions_of(symbol);
        let is_earlier =
            |found: &&Definition| found.name.span.file != span.file || found.name.span <= span;
        let Some(definition) = definitions().rfind(is_earlier).or(definitions().next()) else {
            let (signature, Symbol::Function(name)) = (self.index.predefined(symbol)?, symbol)
            else {
                return None;
            };
            let condition = format!("PRIMITIVE({name})");
            return Some(format!(
                "{signature}, in the initial basis\n\n{}",
                self.rules(|rule| rule.premises.iter().any(|premise| premise.contains(&condition)))
            ));
        };
        let type_ = definition.value.and_then(|value| self.type_at(value)).map(|(type_, _)| type_);
        Some(format!(
            "{}{}{}",
            self.comment_above(definition),
            definition.signature,
            match type_ {
                Some(type_) if definition.role == Role::Function =>
                    format!("\n{}: {type_}", definition.name),
                Some(type_) => format!(": {type_}"),
                None => String::new(),
            }
        ))
    }

    fn about_keyword(&self, offset: usize) -> Option<(Span, String)> {
        let file = self.context.sources.file(self.file);
        let mut line = lexemes(file.text(), file.line_range(file.line_of(offset)));
        let (_, word) = line.find(|(lexeme, word)| {
            *lexeme == Lexeme::Word && (word.start..=word.end).contains(&offset)
        })?;
        let shape =
            shapes(self.dialect).find(|shape| *shape.keyword == file.text()[word.clone()])?;
        let rules = self.rules(|rule| rule.is_about(shape.keyword));
        Some((Span::new(self.file, word.start, word.end), format!("{shape}\n\n{rules}")))
    }

    fn about_expression(&self, program: &Exp, offset: usize) -> Option<(Span, String)> {
        let holds_cursor = |exp: &&Exp| exp.span.range().contains(&offset);
        let innermost = std::iter::successors(Some(program).filter(holds_cursor), |exp| {
            exp.kind.children().map(|child| &**child).find(holds_cursor)
        })
        .last()?;
        // The white space between statements is nobody's.
        let is_statement = matches!(
            innermost.kind,
            ExpKind::Const(..) | ExpKind::Binary(impcore_ast::javascripty::BinaryOp::Then, ..)
        );
        let (type_, rule) = self.type_at(innermost.span).filter(|_| !is_statement)?;
        Some((
            innermost.span,
            format!("{type_}\n\n{}", rule.map(Rule::to_text).unwrap_or_default()),
        ))
    }

    fn type_at(&self, span: Span) -> Option<(Type, Option<&'static Rule>)> {
        Interpreter::new(Limits::default())
            .type_of_part(self.index.program.as_ref()?, span)
            .filter(|(type_, _)| *type_ != Type::Unknown)
    }

    fn rules(&self, is_wanted: impl Fn(&Rule) -> bool) -> String {
        joined(
            rules_of(self.dialect).into_iter().filter(|rule| is_wanted(rule)).map(Rule::to_text),
            "\n",
        )
    }

    fn comment_above(&self, definition: &Definition) -> String {
        let marks: &[&str] = if self.dialect.language == Language::JavaScripty {
            &["//", "/*", "*"]
        } else {
            &[";"]
        };
        let before =
            &self.context.sources.file(definition.whole.file).text()[..definition.whole.start()];
        let mut lines = before.rsplit('\n').map(str::trim);
        if definition.role == Role::Parameter || lines.next() != Some("") {
            return String::new();
        }
        let is_comment = |line: &&str| {
            marks.iter().any(|mark| line.starts_with(mark))
                && !line.trim_start_matches([';', '/', ' ']).starts_with("lang:")
        };
        let comment: Vec<&str> = lines.take_while(is_comment).take(40).collect();
        comment.iter().rev().map(|line| shortened(line, 160) + "\n").collect()
    }
}

/// A block of code that nothing inside it can close, so that the user's text is never Markdown.
fn fenced(text: &str) -> String {
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}\n{text}\n{fence}")
}
