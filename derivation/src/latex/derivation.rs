//! A derivation: its trees, the headings of its cases, and what its names stand for.

use super::breaks::Breaker;
use super::document::{cropped_after, standalone};
use super::tree::{self, LAYOUT};
use super::typesetter::Typesetter;
use crate::Derivation;
use crate::plan::Plan;
use crate::wrapping::cells;

/// About the most that can still be read once it is shrunk to a page or a slide.
const COLUMNS: usize = 190;
/// The same, for a tree whose judgments TeX has broken.
const NARROW_COLUMNS: usize = 90;
/// A cropped page holds no more nodes and environments than this, since TeX has a greatest height.
const MOST_CROPPED: usize = 150;

impl Derivation {
    pub fn to_latex(&self) -> String {
        Typesetter::default().derivation(self)
    }

    /// A whole document for pdflatex, cropped to the drawing unless that needs many pages.
    #[doc(hidden)]
    pub fn to_latex_document(&self) -> String {
        Typesetter::default().derivation_document(self)
    }
}

impl Typesetter {
    /// With its definitions.
    pub fn derivation(&mut self, derivation: &Derivation) -> String {
        let plan = plan_for_any_line(derivation);
        let mut body = String::new();
        for (case, tree) in self.sections(derivation, &plan) {
            body.extend(case.map(|case| format!("\\par\\noindent {case}\n")));
            body += &format!("\\begin{{center}}\n\\def\\impTree{{${tree}$}}\n");
            body += "\\impChoose\\impFit{\\impTree}\n\\end{center}\n";
        }
        if !plan.legend.is_empty() {
            let entries: String =
                plan.legend.iter().map(|entry| self.running(entry) + "\\par\n").collect();
            body += &format!("\\begin{{flushleft}}\nwhere\\par\n{entries}\\end{{flushleft}}\n");
        }
        self.definitions() + LAYOUT + &body
    }

    /// A whole document for pdflatex, cropped to the drawing unless that needs many pages.
    pub fn derivation_document(&mut self, derivation: &Derivation) -> String {
        if derivation.nodes.len() + derivation.environments.len() > MOST_CROPPED {
            return standalone(&self.derivation(derivation));
        }
        let plan = Plan::new(derivation, COLUMNS);
        let mut rows = String::new();
        for (case, tree) in self.sections(derivation, &plan) {
            rows.extend(case.map(|case| case + " \\\\[2ex]\n"));
            rows += &format!("${tree}$ \\\\[2ex]\n");
        }
        for (place, entry) in plan.legend.iter().enumerate() {
            let start = if place == 0 { "where" } else { "\\hphantom{where}" };
            let mut set = self.running(entry);
            if cells(entry) > plan.page {
                let ems = plan.page.min(COLUMNS) / 2;
                set = format!("\\parbox{{{ems}em}}{{\\raggedright {set}}}");
            }
            rows += &format!("{start} {set} \\\\\n");
        }
        cropped_after(LAYOUT, &rows)
    }

    /// Each tree, as mathematics, after the heading of its case if it begins one.
    fn sections(&mut self, derivation: &Derivation, plan: &Plan) -> Vec<(Option<String>, String)> {
        let section = |(place, &root): (usize, &usize)| {
            let case = derivation.cases.get(place).filter(|case| !case.is_empty());
            let heading = case.map(|case| format!("Case {}:", self.running(case)));
            let name = match plan.shapes[root].number {
                0 => String::new(),
                number => format!("\\impPart{{{number}}} = "),
            };
            (heading, name + &tree::set(derivation, plan, root, self))
        };
        plan.sections.iter().enumerate().map(section).collect()
    }
}

/// A tree that is too wide stays whole if breaking its judgments will make it narrow enough.
fn plan_for_any_line(derivation: &Derivation) -> Plan {
    let usual = Plan::new(derivation, COLUMNS);
    let has_parts = usual.shapes.iter().any(|shape| shape.is_apart);
    if !has_parts || derivation.nodes.len() > MOST_CROPPED {
        return usual;
    }
    let whole = Plan::new(derivation, 2 * COLUMNS);
    let breaker = Breaker { plan: &whole, splits_questions: true };
    let fits = whole.sections.iter().all(|&root| breaker.narrowest_tree(root) <= NARROW_COLUMNS);
    if fits { whole } else { usual }
}
