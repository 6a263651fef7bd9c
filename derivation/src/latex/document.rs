//! What stands around a drawing: its macros, and a whole document.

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
\usepackage{amsmath,amssymb,stmaryrd,graphicx,mathpartir}
\setlength{\parindent}{0pt}
\begin{document}
\small
";

/// What [`standalone`] puts after its body.
pub const ENDING: &str = "\\end{document}\n";

/// Makes the page as large as the rows between these two, with no package beyond the usual ones.
const CROPPED: [&str; 2] = [
    r"\documentclass{article}
\usepackage{amsmath,amssymb,stmaryrd,graphicx,mathpartir}
\hoffset=-1in \voffset=-1in
",
    r"\end{tabular}\kern6pt}
\pdfpagewidth=\wd0 \pdfpageheight=\dimexpr\ht0+\dp0+12pt\relax
\shipout\vbox{\kern6pt\box0}
",
];

/// A whole document for pdflatex around any output of this module.
pub fn standalone(body: &str) -> String {
    [PREAMBLE, body, ENDING].concat()
}

/// Centred, and shrunk if it is wider than the line.
pub(crate) fn fitted(drawing: &str) -> String {
    format!("\\begin{{center}}\n\\impFit{{{drawing}}}\n\\end{{center}}\n")
}

/// A whole document, whose page is as large as these rows of a table.
pub(crate) fn cropped(rows: &str) -> String {
    cropped_after("", rows)
}

pub(super) fn cropped_after(macros: &str, rows: &str) -> String {
    let start = "\\begin{document}\n\\setbox0=\\hbox{\\kern6pt\\begin{tabular}{@{}l@{}}\n";
    [CROPPED[0], MACROS, macros, start, rows, CROPPED[1], ENDING].concat()
}
