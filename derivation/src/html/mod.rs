//! One self-contained page that plays a derivation as a flip-book. The playing is in `player.js`.

use crate::naming::{Names, plain};
use crate::tree::{Mark, Node};
use crate::{Derivation, Piece};
use impcore_ast::{SourceMap, text::visible};
use serde_json::{Value, json};

impl Derivation {
    pub fn to_html(&self, sources: &SourceMap) -> String {
        // With `<` escaped, nothing in the data can end its script element or start a comment.
        let data = self.data(sources).to_string().replace('<', "\\u003c");
        format!(
            include_str!("page.html"),
            style = include_str!("page.css"),
            script = include_str!("player.js"),
            data = data
        )
    }

    fn data(&self, sources: &SourceMap) -> Value {
        let mut names = Names::new(self, usize::MAX);
        let (mut files, mut rules) = (vec![], vec![]);
        let environments = |pieces: &[Piece]| -> Vec<usize> {
            pieces
                .iter()
                .filter_map(
                    |piece| if let Piece::Environment(index) = piece { Some(*index) } else { None },
                )
                .collect()
        };
        let node = |node: &Node| {
            let conditions = names.conditions(node);
            let mut parts = |pieces: &[Piece]| -> Vec<String> {
                names.shorten(pieces).chunks(1).map(plain).collect()
            };
            json!({
                "label": node.label(),
                "rule": node.rule.map(|rule| index_in(&mut rules, rule)),
                "question": parts(&node.question),
                "answer": node.answer.as_deref().map(&mut parts),
                "before": environments(&node.question),
                "after": environments(node.answer.as_deref().unwrap_or_default()),
                "conditions": conditions,
                "premises": node.premises,
                "isFailure": node.is_failure(),
                "isFolded": node.mark == Some(Mark::Folded),
                "isBrief": node.mark == Some(Mark::Brief),
                "span": [index_in(&mut files, node.span.file), node.span.start(), node.span.end()],
            })
        };
        let nodes: Vec<Value> = self.nodes.iter().map(node).collect();
        let environments = self.environments.iter().enumerate().map(|(index, environment)| {
            let name = if environment.bindings.is_empty() {
                environment.symbol.into()
            } else {
                plain(&[names.name(index)])
            };
            let bindings = environment.bindings.iter().map(|(name, meaning)| {
                [visible(name).into_owned(), plain(&names.shorten(meaning))]
            });
            json!({ "name": name, "base": environment.is_open.then_some(environment.symbol), "bindings": bindings.collect::<Vec<_>>() })
        });
        let rules = rules.iter().map(|rule| json!({ "name": rule.name, "premises": rule.premises, "conclusion": rule.conclusion }));
        let files = files.iter().map(
            |&file| json!({ "name": sources.file(file).name(), "text": sources.file(file).text() }),
        );
        json!({
            "nodes": nodes,
            "width": self.width,
            "environments": environments.collect::<Vec<_>>(),
            "rules": rules.collect::<Vec<_>>(),
            "files": files.collect::<Vec<_>>(),
        })
    }
}

fn index_in<T: PartialEq>(list: &mut Vec<T>, thing: T) -> usize {
    list.iter().position(|other| *other == thing).unwrap_or_else(|| {
        list.push(thing);
        list.len() - 1
    })
}
