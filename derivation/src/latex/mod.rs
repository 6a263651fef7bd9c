//! Derivations and rules for the mathpartir package.

mod escape;

pub use escape::code;
#[doc(hidden)]
pub use escape::rule_name;

use crate::naming::{Shown, plain};
use crate::plan::{Above, Plan};
use crate::tree::Mark;
use crate::{Derivation, Rule};
use escape::{condition, schema};

/// About the most that can still be read once it is shrunk to a page or a slide.
const COLUMNS: usize = 190;
/// A cropped page holds no more nodes and environments than this, since TeX has a greatest height.
const MOST_CROPPED: usize = 150;

/// What the output is written in terms of. A course that defines them first keeps its own.
///
/// None has a parameter, since Beamer refuses a `#` inside a frame.
pub const MACROS: &str = r"\providecommand{\impRuleName}{\textsc}
\providecommand{\impCode}{\texttt}
\providecommand{\impEval}{\Downarrow}
\providecommand{\impPart}{\mathcal{D}_}
\providecommand{\impRedex}{\underline}
\ifdefined\resizebox\providecommand{\impFit}{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}}\fi
\providecommand{\impFit}{\mbox}
";

/// What [`standalone`] puts before its body.
pub const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=15mm,bottom=20mm]{geometry}
\usepackage{amsmath,graphicx,mathpartir}
\setlength{\parindent}{0pt}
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
    rules_after("", rules)
}

#[doc(hidden)]
pub fn rules_after(grammar: &str, rules: &[&Rule]) -> String {
    let one = |rule: &&Rule| {
        let premises: Vec<String> = rule.premises.iter().map(|premise| schema(premise)).collect();
        let inference = inference(rule.name, &premises.join(" \\\\\n"), &schema(rule.conclusion));
        format!("\\begin{{mathpar}}\n{inference}\n\\end{{mathpar}}\n")
    };
    // A page cannot break inside a `mathpar`, so each rule has its own.
    MACROS.to_string() + grammar + &rules.iter().map(one).collect::<String>()
}

/// Each nonterminal with its alternatives, and each form of judgment in a box.
#[doc(hidden)]
pub fn grammar(rows: &[(Option<String>, Vec<String>)]) -> String {
    let row = |(name, alternatives): &(Option<String>, Vec<String>)| {
        let all: Vec<String> = alternatives.iter().map(|text| schema(text)).collect();
        match name {
            Some(name) => format!(
                "\\hangindent=4em {} ${{}}\\mathrel{{::=}} {}$\\par\n",
                mathematics(name),
                all.join(" \\mid ")
            ),
            None => format!("\\smallskip\\fbox{{${}$}}\\par\n", all.concat()),
        }
    };
    format!(
        "\\begin{{flushleft}}\n{}\\end{{flushleft}}\n",
        rows.iter().map(row).collect::<String>()
    )
}

/// A function's definition: in each row a left side, a right side and a condition.
#[doc(hidden)]
pub fn equations(rows: &[[&str; 3]]) -> String {
    let row = |[left, right, condition]: &[&str; 3]| {
        format!("{} & = & {} & {} \\\\\n", schema(left), schema(right), schema(condition))
    };
    format!(
        "{{\\small\\[\\begin{{array}}{{r@{{\\ }}c@{{\\ }}ll}}\n{}\\end{{array}}\\]}}\n",
        rows.iter().map(row).collect::<String>()
    )
}

pub(crate) fn mathematics(text: &str) -> String {
    format!("${}$", schema(text))
}

/// Centred, and shrunk if it is wider than the line.
pub(crate) fn fitted(drawing: &str) -> String {
    format!("\\begin{{center}}\n\\impFit{{{drawing}}}\n\\end{{center}}\n")
}

/// Makes the page as large as the rows between these two, with no package beyond the usual ones.
const CROPPED: [&str; 2] = [
    "\\documentclass{article}\n\\usepackage{amsmath,graphicx,mathpartir}\n\\hoffset=-1in \\voffset=-1in\n",
    r"\end{tabular}\kern6pt}
\pdfpagewidth=\wd0 \pdfpageheight=\dimexpr\ht0+\dp0+12pt\relax
\shipout\vbox{\kern6pt\box0}
",
];

/// A whole document, whose page is as large as these rows of a table.
pub(crate) fn cropped(rows: &str) -> String {
    let start = "\\begin{document}\n\\setbox0=\\hbox{\\kern6pt\\begin{tabular}{@{}l@{}}\n";
    [CROPPED[0], MACROS, start, rows, CROPPED[1], ENDING].concat()
}

impl Derivation {
    /// A whole document for pdflatex, cropped to the drawing unless that needs many pages.
    #[doc(hidden)]
    pub fn to_latex_document(&self) -> String {
        if self.nodes.len() + self.environments.len() > MOST_CROPPED {
            return standalone(&self.to_latex());
        }
        let plan = Plan::new(self, COLUMNS);
        let trees = self
            .latex_sections(&plan)
            .into_iter()
            .flat_map(|(case, tree)| case.into_iter().chain([format!("${tree}$")]));
        let entry = |entry: &Vec<Shown>| match plain(entry).len() > plan.page {
            true => format!(
                "\\parbox{{{}em}}{{\\raggedright {}}}",
                plan.page.min(COLUMNS) / 2,
                legend_entry(entry)
            ),
            false => legend_entry(entry),
        };
        let legend = plan.legend.iter().enumerate().map(|(place, one)| {
            format!(
                "{}{} \\\\\n",
                if place == 0 { "where " } else { "\\hphantom{where} " },
                entry(one)
            )
        });
        let rows: String = trees.map(|row| row + " \\\\[2ex]\n").chain(legend).collect();
        cropped(&rows)
    }

    pub fn to_latex(&self) -> String {
        let plan = Plan::new(self, COLUMNS);
        let mut text = MACROS.to_string();
        for (case, tree) in self.latex_sections(&plan) {
            text.extend(case.map(|case| format!("\\par\\noindent {case}\n")));
            text += &fitted(&format!("\\ensuremath{{{tree}}}"));
        }
        if !plan.legend.is_empty() {
            let entries: String =
                plan.legend.iter().map(|entry| legend_entry(entry) + "\\par\n").collect();
            text += &format!("\\begin{{flushleft}}\nwhere\\par\n{entries}\\end{{flushleft}}\n");
        }
        text
    }

    /// Each tree, as mathematics, after the heading of its case if it begins one.
    fn latex_sections(&self, plan: &Plan) -> Vec<(Option<String>, String)> {
        let section = |(place, &root): (usize, &usize)| {
            let name = Some(plan.shapes[root].number)
                .filter(|&number| number > 0)
                .map(|number| format!("\\impPart{{{number}}} = "));
            (
                self.cases
                    .get(place)
                    .filter(|case| !case.is_empty())
                    .map(|case| format!("Case ${}$:", condition(case))),
                name.unwrap_or_default() + &self.latex_tree(plan, root),
            )
        };
        plan.sections.iter().enumerate().map(section).collect()
    }

    fn latex_tree(&self, plan: &Plan, index: usize) -> String {
        let shape = &plan.shapes[index];
        if self.nodes[index].mark == Some(Mark::Brief) {
            return line(&shape.judgment);
        }
        let item = |item: &Above| match item {
            Above::Condition(lines) => {
                stacked(lines.iter().map(|text| condition(text)).collect(), "")
            }
            &Above::Premise(premise) if plan.shapes[premise].is_apart => stacked(
                vec![
                    format!("\\impPart{{{}}}", plan.shapes[premise].number),
                    line(&plan.shapes[premise].judgment),
                ],
                "",
            ),
            &Above::Premise(premise) => self.latex_tree(plan, premise),
        };
        // The package would break the line wherever it liked, so each row is one premise to it.
        let mut rows: Vec<String> = shape
            .rows
            .iter()
            .map(|row| row.iter().map(item).collect::<Vec<_>>().join("\n\\qquad "))
            .collect();
        rows.extend(shape.listed.as_ref().map(|listed| {
            format!("\\impPart{{{}}} \\cdots \\impPart{{{}}}", listed.start, listed.end - 1)
        }));
        inference(self.nodes[index].label(), &stacked(rows, "[2ex]"), &line(&shape.judgment))
    }
}

/// Each piece is a formula of its own, so that a long line can break.
fn legend_entry(entry: &[Shown]) -> String {
    let piece = |shown: &Shown| match shown {
        Shown::Code(text) => code(text),
        Shown::Notation(_) | Shown::Mathematics(_) | Shown::Name(..) => {
            format!("${{}}{}{{}}$\\allowbreak%\n", line(std::slice::from_ref(shown)))
        }
    };
    entry.iter().map(piece).collect()
}

/// One above another, on the baseline of the last. The package would take a `\\` for its own.
fn stacked(mut rows: Vec<String>, gap: &str) -> String {
    if rows.len() < 2 {
        return rows.pop().unwrap_or_default();
    }
    format!(
        "{{\\begin{{array}}[b]{{@{{}}c@{{}}}}{{{}}}\\end{{array}}}}",
        rows.join(&format!("}} \\tabularnewline{gap}\n{{"))
    )
}

fn inference(name: &str, premises: &str, conclusion: &str) -> String {
    let premises = if premises.is_empty() { " " } else { premises };
    format!("\\inferrule*[right={}]\n{{{premises}}}\n{{{conclusion}}}", rule_name(name))
}

fn line(line: &[Shown]) -> String {
    let text = |shown: &Shown| match shown {
        Shown::Notation(text) => schema(text),
        Shown::Mathematics(text) => schema(text),
        Shown::Code(text) => code(text),
        Shown::Name(letter, number) => format!("{}_{{{number}}}", schema(letter)),
    };
    line.iter().map(text).collect()
}
