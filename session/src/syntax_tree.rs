//! The syntax tree as indented text, JSON or Graphviz DOT.

use crate::Context;
use impcore_ast::{Dialect, FileId, Sketch, text::visible};
use impcore_derivation::graph::dot_label;
use impcore_messages::impcore::syntax_error;
use impcore_parser::impcore::{Item, Reader};
use serde_json::json;

/// Deeper lines show their depth as a number, so that the output stays linear in size.
const DEEPEST_INDENT: usize = 40;

#[derive(Clone, Copy)]
pub enum TreeFormat {
    Text,
    Json,
    Dot,
}

pub fn draw(files: &[FileId], dialect: Dialect, format: TreeFormat, context: &mut Context) {
    let mut drawing = Drawing::begin(format, context);
    for &file in files {
        visit(file, dialect, context, |node, context| {
            drawing.labelled(node, &label(node), context)
        });
    }
    drawing.end(context);
}

/// Shows `see` each node of each form, and reports the syntax errors.
pub fn visit(
    file: FileId,
    dialect: Dialect,
    context: &mut Context,
    mut see: impl FnMut(&Sketch, &mut Context),
) {
    if dialect.language == impcore_ast::Language::JavaScripty {
        let program = crate::javascripty::read(file, context);
        return program
            .into_iter()
            .for_each(|program| program.sketch(&mut |node| see(&node, context)));
    }
    let mut reader = Reader::new(file, dialect);
    while let Some(item) = reader.next(context.sources.file(file).text(), true) {
        let Item::Form(form) = item else { continue };
        form.def.sketch(&mut |node| see(&node, context));
        for error in &form.errors {
            context.error(|sources| syntax_error(error, form.def.span, sources));
        }
    }
}

pub fn label(node: &Sketch) -> String {
    node.text.as_deref().map_or(node.kind.into(), |text| format!("{} {}", node.kind, visible(text)))
}

/// Writes each node as it comes, so that no tree is too deep or too large.
pub(crate) struct Drawing {
    format: TreeFormat,
    /// The numbers of the nodes from the root down to the last one drawn.
    ancestors: Vec<usize>,
    count: usize,
}

impl Drawing {
    pub(crate) fn begin(format: TreeFormat, context: &mut Context) -> Drawing {
        context.say(match format {
            TreeFormat::Text => "",
            TreeFormat::Json => "[",
            TreeFormat::Dot => "digraph syntax {\n  ordering=out;\n  node [shape=box];\n",
        });
        Drawing { format, ancestors: vec![], count: 0 }
    }

    pub(crate) fn labelled(&mut self, node: &Sketch, label: &str, context: &mut Context) {
        let finished = self.ancestors.len() - node.depth;
        self.ancestors.truncate(node.depth);
        context.say(&match self.format {
            TreeFormat::Text => indented(node.depth, label),
            TreeFormat::Json => format!(
                r#"{}{}{{"kind":"{}","text":{},"span":{{"start":{},"end":{}}},"children":["#,
                "]}".repeat(finished),
                if finished > 0 { "," } else { "" },
                node.kind,
                json!(node.text),
                node.span.start(),
                node.span.end(),
            ),
            TreeFormat::Dot => {
                let label = dot_label(label);
                let edge = self
                    .ancestors
                    .last()
                    .map(|parent| format!("  n{parent} -> n{};\n", self.count));
                format!("  n{} [label=\"{label}\"];\n{}", self.count, edge.unwrap_or_default())
            }
        });
        self.ancestors.push(self.count);
        self.count += 1;
    }

    pub(crate) fn end(&self, context: &mut Context) {
        match self.format {
            TreeFormat::Text => {}
            TreeFormat::Json => context.say(&("]}".repeat(self.ancestors.len()) + "]\n")),
            TreeFormat::Dot => context.say("}\n"),
        }
    }
}

pub(crate) fn indented(depth: usize, label: &str) -> String {
    match depth > DEEPEST_INDENT {
        true => format!("{}[{depth}] {label}\n", "  ".repeat(DEEPEST_INDENT)),
        false => format!("{}{label}\n", "  ".repeat(depth)),
    }
}
