//! The parse trees of a text, in each format.

use super::source::{NO_TERMINAL, content, refuse};
use crate::syntax_tree::{Drawing, TreeFormat, indented};
use crate::{Context, Exit};
use impcore_ast::{FileId, Sketch, text::visible};
use impcore_derivation::{
    Picture,
    latex::{self, Typesetter},
};
use impcore_messages::{rulebook as message, words::grouped};
use impcore_rulebook::grammar::{Grammar, Tree};

pub const MOST_TREES: usize = 10;
/// A wider tree is written as an indented list.
const COLUMNS: usize = 100;
const MOST_NODES_PICTURED: usize = 2_000;
const MOST_BYTES: usize = 64 << 20;

#[derive(Clone, Copy)]
pub enum ParseFormat {
    /// Those that a program's syntax tree has too.
    Plain(TreeFormat),
    Svg,
    Latex,
    Derivation {
        is_leftmost: bool,
    },
}

pub struct View {
    pub format: ParseFormat,
    pub most_trees: usize,
    /// Whether LaTeX is a whole document.
    pub standalone: bool,
}

pub fn draw(
    grammar: &Grammar,
    file: FileId,
    view: &View,
    context: &mut Context,
) -> Result<(), Exit> {
    let span = content(file, context);
    let parses = grammar
        .parse(context.sources.file(file).text(), span, view.most_trees)
        .map_err(|mistake| refuse(&[mistake], NO_TERMINAL, context))?;
    let trees = &parses.trees[..];
    match view.format {
        ParseFormat::Plain(TreeFormat::Text) => context.say(&as_text(trees)),
        ParseFormat::Plain(format) => as_data(trees, format, context),
        ParseFormat::Derivation { is_leftmost } => derivations(trees, is_leftmost, context),
        _ if trees.iter().map(|tree| tree.0.len()).sum::<usize>() > MOST_NODES_PICTURED => {
            let most = grouped(MOST_NODES_PICTURED as u64);
            context.report(message::too_large_to_show(&format!(
                "the picture is past the display limit of {most} nodes"
            )));
        }
        ParseFormat::Svg => context.say(&picture(trees).to_svg()),
        ParseFormat::Latex => {
            let mut typesetter = Typesetter::default();
            context.say(&as_latex(trees, view.standalone, &mut typesetter));
            context.report_lacking(&typesetter);
        }
    }
    if trees.len() > 1 || parses.has_more {
        context.report(message::several_trees(&parses, span));
    }
    Ok(())
}

/// Side by side if they fit, and otherwise one after another.
pub(super) fn as_text(trees: &[Tree]) -> String {
    match (picture(trees), trees) {
        (picture, _) if picture.width <= COLUMNS => picture.to_text(),
        (_, [tree]) => tree
            .labels()
            .iter()
            .map(|(depth, label)| indented(*depth, &visible(&label.spelling())))
            .collect(),
        _ => trees.chunks(1).map(as_text).collect::<Vec<_>>().join("\n"),
    }
}

fn as_latex(trees: &[Tree], standalone: bool, typesetter: &mut Typesetter) -> String {
    if standalone && trees.len() <= 2 {
        return picture(trees).to_latex_document(typesetter);
    }
    let pictures: String = trees.chunks(2).map(|pair| picture(pair).to_latex(typesetter)).collect();
    let body = typesetter.definitions() + &pictures;
    if standalone { latex::standalone(&body) } else { body }
}

fn picture(trees: &[Tree]) -> Picture {
    Picture::new(trees.iter().flat_map(Tree::labels))
}

fn as_data(trees: &[Tree], format: TreeFormat, context: &mut Context) {
    let mut drawing = Drawing::begin(format, context);
    for node in trees.iter().flat_map(|tree| &tree.0) {
        let kind = if node.is_terminal { "terminal" } else { "nonterminal" };
        let sketch = Sketch::new(node.depth, kind, Some(node.symbol.to_string()), node.span);
        drawing.labelled(&sketch, &visible(&node.symbol), context);
    }
    drawing.end(context);
}

fn derivations(trees: &[Tree], is_leftmost: bool, context: &mut Context) {
    let mut bytes = 0;
    for (index, tree) in trees.iter().enumerate() {
        context.say(if index > 0 { "\n" } else { "" });
        for (step, symbols) in tree.derivation(is_leftmost).enumerate() {
            let form = if symbols.is_empty() { "ε".into() } else { symbols.join(" ") };
            context.say(&format!("{}{}\n", if step > 0 { "⇒ " } else { "" }, visible(&form)));
            bytes += form.len();
            if bytes > MOST_BYTES {
                return context.report(message::too_large_to_show(
                    "the derivation is past the display limit of 64 MiB",
                ));
            }
        }
    }
}
