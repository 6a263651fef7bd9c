//! Strings, as sequences of UTF-16 code units. Joining two copies neither, so building one up is linear.

use super::memory::Counted;
use impcore_ast::stack::release;
use std::{mem, rc::Rc};

/// Up to this length a copy is smaller than a node that points at the parts.
const SHORT: usize = 32;

#[derive(Clone, Debug)]
pub struct Text(Rc<Node>);

#[derive(Debug)]
struct Node {
    shape: Shape,
    length: usize,
    _counted: Counted<128>,
}

#[derive(Debug)]
enum Shape {
    Units(Rc<[u16]>),
    Joined(Text, Text),
    Dropped,
}

impl Text {
    pub fn new(units: Rc<[u16]>) -> Text {
        Text(Rc::new(Node {
            length: units.len(),
            shape: Shape::Units(units),
            _counted: Counted::new(),
        }))
    }

    pub fn length(&self) -> usize {
        self.0.length
    }

    pub fn units(&self) -> impl Iterator<Item = u16> + Clone {
        let mut pending = vec![self];
        let pieces = std::iter::from_fn(move || {
            loop {
                match &pending.pop()?.0.shape {
                    Shape::Units(units) => return Some(units),
                    Shape::Joined(left, right) => pending.extend([right, left]),
                    Shape::Dropped => {}
                }
            }
        });
        pieces.flat_map(|units| units.iter().copied())
    }

    /// As Node writes it: half of a surrogate pair becomes U+FFFD.
    pub fn to_utf8(&self) -> String {
        char::decode_utf16(self.units())
            .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect()
    }

    pub(super) fn join(self, right: Text) -> Text {
        match (self.length(), right.length()) {
            (0, _) => right,
            (_, 0) => self,
            (first, second) if first + second <= SHORT => {
                Text::new(self.units().chain(right.units()).collect())
            }
            (first, second) => Text(Rc::new(Node {
                shape: Shape::Joined(self, right),
                length: first + second,
                _counted: Counted::new(),
            })),
        }
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Text {
        Text::new(text.encode_utf16().collect())
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        release(mem::replace(&mut self.shape, Shape::Dropped));
    }
}
