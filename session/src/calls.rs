//! A run's calls, as an indented tree or as JSON.

use crate::Context;
use impcore_ast::text::visible;
use impcore_eval::calls::{Calls, Row};
use impcore_messages::{one_line, words::counted};
use serde_json::{Value, json};

pub const MOST_CALLS: u32 = 200;
pub const DEEPEST: u16 = 30;

/// Gathers the calls of one top-level form after another.
pub struct Tracer {
    pub(crate) calls: Calls,
    /// As JSON they are all written at the end.
    rows: Option<Vec<Value>>,
}

impl Tracer {
    pub fn new(most: u32, deepest: u16, as_json: bool) -> Tracer {
        Tracer { calls: Calls::new(most as usize, deepest.into()), rows: as_json.then(Vec::new) }
    }

    pub(crate) fn is_json(&self) -> bool {
        self.rows.is_some()
    }

    /// A form has ended.
    pub(crate) fn show(&mut self, context: &mut Context) {
        let rows = self.calls.take();
        let Some(all) = &mut self.rows else { return context.say(&as_text(&rows)) };
        let row = |row: &Row| json!({ "depth": row.depth - 1, "call": row.call, "result": row.result, "folded": row.folded });
        all.extend(rows[1..].iter().map(row));
        all.extend((rows[0].folded > 0).then(
            || json!({ "depth": 0, "call": null, "result": null, "folded": rows[0].folded }),
        ));
    }

    pub(crate) fn finish(self, context: &mut Context) {
        self.rows.into_iter().for_each(|rows| {
            context.say(&format!("{}\n", visible(&Value::from(rows).to_string())))
        });
    }
}

/// The calls that are folded away come after those that are shown.
fn as_text(rows: &[Row]) -> String {
    let (mut text, mut open) = (String::new(), Vec::<&Row>::new());
    for row in rows.iter().map(Some).chain([None]) {
        while let Some(done) = open.pop_if(|outer| row.is_none_or(|row| row.depth <= outer.depth)) {
            text.extend((done.folded > 0).then(|| {
                format!(
                    "{}... {}\n",
                    "  ".repeat(done.depth),
                    counted(done.folded as usize, "more call")
                )
            }));
        }
        if let Some(Row { depth: depth @ 1.., call, result, .. }) = row {
            let result = result.as_ref().map_or("goes wrong".into(), |value| format!("=> {value}"));
            text +=
                &format!("{}{}\n", "  ".repeat(depth - 1), one_line(&format!("{call} {result}")));
        }
        open.extend(row);
    }
    text
}
