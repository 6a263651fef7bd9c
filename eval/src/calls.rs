//! No promise: the calls of a run, as a tree with their arguments and results.

pub struct Calls {
    /// Each before those that it makes. The first stands for the top level.
    rows: Vec<Row>,
    open: Vec<usize>,
    /// How many unfinished calls are only counted.
    hidden: usize,
    most: usize,
    deepest: usize,
}

#[derive(Default)]
pub struct Row {
    pub depth: usize,
    pub call: String,
    /// `None` if it went wrong.
    pub result: Option<String>,
    /// The calls below it that have no rows.
    pub folded: u64,
}

impl Calls {
    /// It keeps so many calls, of so many levels.
    pub fn new(most: usize, deepest: usize) -> Calls {
        Calls { rows: vec![Row::default()], open: vec![0], hidden: 0, most, deepest }
    }

    /// It starts again with none.
    pub fn take(&mut self) -> Vec<Row> {
        std::mem::replace(self, Calls::new(self.most, self.deepest)).rows
    }

    pub(crate) fn enter(&mut self, call: impl FnOnce() -> String) {
        let depth = self.open.len();
        if self.hidden > 0 || depth > self.deepest || self.rows.len() > self.most {
            self.hidden += 1;
            self.rows[self.open[depth - 1]].folded += 1;
        } else {
            self.open.push(self.rows.len());
            self.rows.push(Row { depth, call: call(), ..Row::default() });
        }
    }

    pub(crate) fn leave(&mut self, result: impl FnOnce() -> Option<String>) {
        if self.hidden > 0 {
            self.hidden -= 1;
        } else if let Some(row) = self.open.pop() {
            self.rows[row].result = result();
        }
    }
}
