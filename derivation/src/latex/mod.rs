//! Derivations and rules for the mathpartir package.

mod escape;

pub use escape::code;

use crate::naming::Shown;
use crate::plan::Plan;
use crate::{Derivation, Rule};
use escape::{condition, schema};

/// About what fits across a page at this size.
const COLUMNS: usize = 96;

/// What the output is written in terms of. A course that defines them first keeps its own.
pub const MACROS: &str = r"\providecommand{\impRuleName}[1]{\textsc{#1}}
\providecommand{\impCode}[1]{\texttt{#1}}
\providecommand{\impEval}{\Downarrow}
\providecommand{\impPart}[1]{\mathcal{D}_{#1}}
\providecommand{\impRedex}[1]{\underline{#1}}
\providecommand{\impFit}[1]{#1}
";

/// What [`standalone`] puts before its body.
pub const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=15mm,bottom=20mm]{geometry}
\usepackage{amsmath,graphicx,mathpartir}
\setlength{\parindent}{0pt}
% Shrinks a tree that is wider than the page.
\newsavebox{\impBox}
\newcommand{\impFit}[1]{\sbox{\impBox}{\hsize=4\linewidth$#1$}%
  \ifdim\wd\impBox>\linewidth\resizebox{\linewidth}{!}{\usebox{\impBox}}\else\usebox{\impBox}\fi}
\begin{document}
\small
";

/// What [`standalone`] puts after its body.
pub const ENDING: &str = "\\end{document}\n";

/// A whole document for pdflatex around any output of this module.
pub fn standalone(body: &str) -> String {
    [PREAMBLE, body, ENDING].concat()
}

pub fn rules(rules: &[&Rule]) -> String {
    let one = |rule: &&Rule| {
        let premises: Vec<String> = rule.premises.iter().map(|premise| schema(premise)).collect();
        let inference = inference(rule.name, &premises.join(" \\\\\n"), &schema(rule.conclusion));
        format!("\\begin{{mathpar}}\n{inference}\n\\end{{mathpar}}\n")
    };
    // A page cannot break inside a `mathpar`, so each rule has its own.
    MACROS.to_string() + &rules.iter().map(one).collect::<String>()
}

impl Derivation {
    pub fn to_latex(&self) -> String {
        let plan = Plan::new(self, COLUMNS);
        let mut text = MACROS.to_string();
        for (number, &root) in plan.sections.iter().enumerate() {
            let name = if number > 0 { format!("\\impPart{{{number}}} = ") } else { String::new() };
            text += &format!(
                "\\begin{{mathpar}}\n\\impFit{{{name}{}}}\n\\end{{mathpar}}\n",
                self.latex_tree(&plan, root)
            );
        }
        if !plan.legend.is_empty() {
            // Each piece is a formula of its own, so that a long line can break.
            let piece = |shown: &Shown| match shown {
                Shown::Code(text) => code(text),
                Shown::Notation(_) | Shown::Name(..) => {
                    format!("${{}}{}{{}}$\\allowbreak%\n", line(std::slice::from_ref(shown)))
                }
            };
            let entries: String = plan
                .legend
                .iter()
                .map(|entry| entry.iter().map(piece).collect::<String>() + "\\par\n")
                .collect();
            text += &format!("\\begin{{flushleft}}\nwhere\\par\n{entries}\\end{{flushleft}}\n");
        }
        text
    }

    fn latex_tree(&self, plan: &Plan, index: usize) -> String {
        let shape = &plan.shapes[index];
        let premise = |&premise: &usize| match &plan.shapes[premise] {
            inner if inner.is_apart => {
                format!(
                    "{{\\begin{{array}}[b]{{@{{}}c@{{}}}}\\impPart{{{}}} \\\\ {}\\end{{array}}}}",
                    inner.number,
                    line(&inner.judgment)
                )
            }
            _ => self.latex_tree(plan, premise),
        };
        let mut rows: Vec<String> = shape
            .rows
            .iter()
            .map(|row| row.iter().map(premise).collect::<Vec<_>>().join(" \\\\\n"))
            .collect();
        rows.extend(shape.listed.as_ref().map(|listed| {
            format!("\\impPart{{{}}} \\cdots \\impPart{{{}}}", listed.start, listed.end - 1)
        }));
        rows.extend(shape.conditions.iter().map(|text| condition(text)));
        inference(self.nodes[index].label(), &rows.join(" \\\\\\\\\n"), &line(&shape.judgment))
    }
}

fn inference(name: &str, premises: &str, conclusion: &str) -> String {
    let premises = if premises.is_empty() { " " } else { premises };
    format!("\\inferrule*[right=\\impRuleName{{{name}}}]\n{{{premises}}}\n{{{conclusion}}}")
}

fn line(line: &[Shown]) -> String {
    let text = |shown: &Shown| match shown {
        Shown::Notation(text) => schema(text),
        Shown::Code(text) => code(text),
        Shown::Name(letter, number) => format!("{}_{{{number}}}", schema(letter)),
    };
    line.iter().map(text).collect()
}
