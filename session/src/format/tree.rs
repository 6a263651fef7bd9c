//! A file as brackets, words and comments, with the line breaks before each. Its brackets must balance.

use impcore_parser::impcore::{Lexeme, lexemes};
use unicode_width::UnicodeWidthStr;

/// The nodes are in one list, so that deep ones need no stack to be dropped. The first stands for the file.
pub(super) struct Tree<'a> {
    pub nodes: Vec<Node<'a>>,
}

#[derive(Default)]
pub(super) struct Node<'a> {
    /// A word, a comment, or an opening bracket.
    pub text: &'a str,
    pub is_comment: bool,
    pub closer: Option<&'a str>,
    pub parts: Vec<usize>,
    /// The white space before it, and the line breaks in that.
    pub gap: &'a str,
    pub breaks: usize,
    /// Up to its first line break, and whether it has none.
    pub width: usize,
    pub is_flat: bool,
}

impl<'a> Tree<'a> {
    pub(super) fn new(text: &'a str) -> Tree<'a> {
        let (mut tree, mut open) = (Tree { nodes: vec![Node::default()] }, vec![0]);
        let mut end =
            if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
        if end > 0 {
            tree.add(0, Node { text: &text[..end], is_comment: true, ..Node::default() });
        }
        for (lexeme, range) in lexemes(text, end..text.len()) {
            let (gap, word, parent) =
                (&text[end..range.start], &text[range.clone()], open[open.len() - 1]);
            end = range.end;
            if lexeme == Lexeme::Close && open.len() > 1 {
                open.pop();
                tree.close(parent, word, open[open.len() - 1]);
                continue;
            }
            let (is_comment, breaks) = (lexeme == Lexeme::Comment, gap.matches('\n').count());
            let width = if is_comment { 0 } else { word.width() };
            tree.add(
                parent,
                Node {
                    text: word,
                    is_comment,
                    gap,
                    breaks,
                    width,
                    is_flat: !is_comment,
                    ..Node::default()
                },
            );
            open.extend((lexeme == Lexeme::Open).then_some(tree.nodes.len() - 1));
        }
        tree
    }

    fn add(&mut self, parent: usize, mut node: Node<'a>) {
        let previous = self.nodes[parent].parts.last().map(|&previous| &self.nodes[previous]);
        node.breaks = match previous {
            // The comment may have come from before a closer.
            Some(previous) if previous.is_comment => node.breaks.max(1),
            None if parent > 0 && !node.is_comment => 0,
            _ => node.breaks,
        };
        let index = self.nodes.len();
        self.nodes[parent].parts.push(index);
        self.nodes.push(node);
    }

    /// The comments at its end go after its closer, so that closers can stand together.
    fn close(&mut self, index: usize, closer: &'a str, parent: usize) {
        let mut parts = std::mem::take(&mut self.nodes[index].parts);
        let comments = parts.split_off(
            parts.iter().rposition(|&part| !self.nodes[part].is_comment).map_or(0, |last| last + 1),
        );
        self.nodes[parent].parts.extend(comments);
        let (mut width, mut is_flat) = (1, true);
        for (place, part) in parts.iter().map(|&part| &self.nodes[part]).enumerate() {
            is_flat &= part.breaks == 0;
            width +=
                if is_flat && !part.is_comment { usize::from(place > 0) + part.width } else { 0 };
            is_flat &= part.is_flat;
        }
        let node = &mut self.nodes[index];
        (node.parts, node.closer, node.width, node.is_flat) =
            (parts, Some(closer), width + usize::from(is_flat), is_flat);
    }
}
