//! One self-contained page that plays a derivation as a flip-book. The playing is in `player.js`.

use crate::Derivation;
use crate::naming::Names;
use crate::notation::{Atom, plain};
use crate::tree::{Mark, Node};
use impcore_ast::SourceMap;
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
        let environments = |atoms: &[Atom]| -> Vec<usize> {
            atoms.iter().filter_map(Atom::as_environment).collect()
        };
        let node = |node: &Node| {
            let conditions = names.conditions(node).into_iter();
            let conditions: Vec<_> =
                conditions.map(|(after, says)| (after, plain(&says))).collect();
            // The page cuts each part short by itself.
            let mut parts = |atoms: &[Atom]| -> Vec<String> {
                let parts = atoms.chunk_by(|one, next| !one.is_part() && !next.is_part());
                parts.map(|part| plain(&names.shorten(part))).collect()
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
                environment.symbol.to_string()
            } else {
                plain(names.name(index))
            };
            let bindings = environment.bindings.iter().map(|(name, meaning)| {
                [plain(std::slice::from_ref(name)), plain(&names.shorten(meaning))]
            });
            json!({ "name": name, "base": environment.is_open.then(|| environment.symbol.to_string()), "bindings": bindings.collect::<Vec<_>>() })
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
