//! The derivation of `y + (1 + 2)` in each language, and the ways to lay it out.

use impcore_tests::{Folder, Outcome, root};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Course {
    Impcore,
    JavaScripty,
    RuleFile,
}

pub(super) const COURSES: [Course; 3] = [Course::Impcore, Course::JavaScripty, Course::RuleFile];

/// A judgment with its rule, or with none a side condition.
#[derive(Clone)]
pub(super) struct Line {
    pub depth: usize,
    pub text: String,
    pub rule: Option<&'static str>,
}

pub(super) type Layout = fn(&[Line]) -> String;

pub(super) const LAYOUTS: [(&str, Layout); 10] = [
    ("outline", outline),
    ("unnamed", |lines| each(lines, |text, _| text.into())),
    ("brackets", |lines| each(lines, |text, rule| format!("{text}    ({rule})"))),
    ("run on", |lines| {
        each(lines, |text, rule| {
            format!("{}\n            by {rule}", text.replace(" ⇓", "\n          ⇓"))
        })
    }),
    ("tabs and comments", |lines| {
        each(lines, |text, rule| format!("{text} by {rule} ; as it says")).replace("  ", "\t")
    }),
    ("ASCII", |lines| respelt(&outline(lines), ASCII)),
    ("PDF", |lines| respelt(&outline(lines), PDF)),
    ("LaTeX", |lines| {
        respelt(&each(lines, |text, rule| format!("${text}$ by \\textsc{{{rule}}}")), LATEX)
    }),
    ("braces", |lines| braces(lines, "\n")),
    ("braces on one line", |lines| braces(lines, "") + "\n"),
];

#[rustfmt::skip]
const ASCII: &[(&str, &str)] =
    &[("⟨", "<"), ("⟩", ">"), ("⇓", "==>"), ("⊢", "|-"), ("↦", "->"), ("ξ", "xi"), ("φ", "phi"), ("ρ", "rho"), ("₁", "1"), ("∈", "in"), ("∉", "notin")];
const PDF: &[(&str, &str)] =
    &[("⟨", "〈"), ("⟩", "〉"), ("↦", "7→"), ("∉", "/∈"), ("ρ", "𝜌"), ("φ", "𝜙"), ("(y)", "(𝑦)")];
#[rustfmt::skip]
const LATEX: &[(&str, &str)] = &[
    ("⟨", r"\langle "), ("⟩", r" \rangle"), ("⇓", r"\Downarrow"), ("⊢", r"\vdash"), ("ξ", r"\xi"), ("φ", r"\phi"), ("ρ", r"\rho"), ("₁", "_{1}"),
    ("∈ dom", r"\in \text{dom }"), ("∉", r"\notin"), ("{y ↦ 20}", r"\{\texttt{y} \mapsto 20\}"), (" 1 ", r" \texttt{1} "),
];

impl Course {
    /// The name that the derivation gives to `{y ↦ 20}`.
    pub(super) fn environment(self) -> &'static str {
        if self == Course::Impcore { "ρ₁" } else { "E₁" }
    }

    pub(super) fn sum(self, left: &str, right: &str) -> String {
        match self {
            Course::Impcore => format!("(+ {left} {right})"),
            Course::JavaScripty | Course::RuleFile => format!("({left} + {right})"),
        }
    }

    pub(super) fn judgment_in(self, environment: &str, exp: &str, value: &str) -> String {
        match self {
            Course::Impcore if value == "?" => format!("⟨{exp}, ξ, φ, {environment}⟩ ⇓ ?"),
            Course::Impcore => {
                format!("⟨{exp}, ξ, φ, {environment}⟩ ⇓ ⟨{value}, ξ, φ, {environment}⟩")
            }
            Course::JavaScripty | Course::RuleFile => format!("{environment} ⊢ {exp} ⇓ {value}"),
        }
    }

    pub(super) fn judgment(self, exp: &str, value: &str) -> String {
        self.judgment_in(self.environment(), exp, value)
    }

    /// For a sum, a variable and a literal.
    pub(super) fn rules(self) -> [&'static str; 3] {
        match self {
            Course::Impcore => ["ApplyAdd", "FormalVar", "Literal"],
            Course::JavaScripty => ["EvalArith", "EvalVar", "EvalVal"],
            Course::RuleFile => ["Plus", "Var", "Int"],
        }
    }

    /// Five judgments, and three side conditions under the second.
    pub(super) fn lines(self) -> Vec<Line> {
        let ([plus, variable, literal], inner) = (self.rules(), self.sum("1", "2"));
        let node = |depth, exp: &str, value, rule| Line {
            depth,
            text: self.judgment(exp, value),
            rule: Some(rule),
        };
        let condition =
            |text: &str| Line { depth: 2, text: text.replace('@', self.environment()), rule: None };
        vec![
            node(0, &self.sum("y", &inner), "23", plus),
            node(1, "y", "20", variable),
            condition("y ∈ dom @"),
            condition("z ∉ @"),
            condition("@(y) = 20"),
            node(1, &inner, "3", plus),
            node(2, "1", "1", literal),
            node(2, "2", "2", literal),
        ]
    }

    /// A whole file, with its heading and its `where`.
    pub(super) fn file(self, lines: &[Line], (name, layout): (&str, Layout)) -> String {
        let spellings = [("ASCII", ASCII), ("PDF", PDF), ("LaTeX", LATEX)]
            .into_iter()
            .find(|own| own.0 == name);
        let definition = format!("where {} = {{y ↦ 20}}", self.environment());
        let definition = respelt(&definition, spellings.map_or(&[], |own| own.1));
        format!("Homework 2, problem 1 (in class)\n\n{}{definition}\n", layout(lines))
    }

    pub(super) fn goal(self) -> String {
        self.judgment_in("{y ↦ 20}", &self.sum("y", &self.sum("1", "2")), "?")
    }

    /// One run for all the files, which are named by their numbers. Its output is JSON.
    pub(super) fn verify(self, files: &[String], goal: Option<&str>) -> Outcome {
        let rules = std::fs::read_to_string(root().join("examples/rules/typed.rules")).unwrap();
        let folder = Folder::with(&[("a.rules", &rules), ("goal", goal.unwrap_or_default())]);
        let names: Vec<String> =
            (0..files.len()).map(|number| format!("{number:04}.proof")).collect();
        names.iter().zip(files).for_each(|(name, text)| folder.write(name, text));
        let mut arguments = vec!["verify", "--error-format", "json"];
        arguments.extend(match self {
            Course::Impcore => ["--lang", "impcore"],
            Course::JavaScripty => ["--lang", "javascripty"],
            Course::RuleFile => ["--rules", "a.rules"],
        });
        arguments.extend(goal.iter().flat_map(|_| ["--goal", "goal"]));
        arguments.extend(names.iter().map(String::as_str));
        folder.run(&arguments)
    }

    /// One field of each file's verdict.
    pub(super) fn verdicts(
        self,
        files: &[String],
        goal: Option<&str>,
        field: &str,
    ) -> Vec<serde_json::Value> {
        let outcome = self.verify(files, goal);
        let verdict =
            |line| serde_json::from_str::<serde_json::Value>(line).unwrap()[field].clone();
        let verdicts: Vec<_> = outcome.stdout.lines().map(verdict).collect();
        assert_eq!(verdicts.len(), files.len(), "{outcome:?}");
        verdicts
    }

    /// Each diagnostic of one file, as its code and its line.
    pub(super) fn faults(self, file: &str) -> Vec<String> {
        let place = |report: &serde_json::Value| {
            format!("{} {}", report["code"].as_str().unwrap(), report["labels"][0]["line"])
        };
        self.verify(&[file.into()], None).diagnostics().iter().map(place).collect()
    }
}

pub(super) fn outline(lines: &[Line]) -> String {
    each(lines, |text, rule| format!("{text} by {rule}"))
}

fn each(lines: &[Line], cite: impl Fn(&str, &str) -> String) -> String {
    let line = |line: &Line| {
        let text = line.rule.map_or(line.text.clone(), |rule| cite(&line.text, rule));
        format!("{}{text}\n", "  ".repeat(line.depth))
    };
    lines.iter().map(line).collect()
}

fn braces(lines: &[Line], line_break: &str) -> String {
    let indent = |depth: usize| if line_break.is_empty() { " ".into() } else { "  ".repeat(depth) };
    let comment = if line_break.is_empty() { "" } else { " // by the rule {" };
    let mut text = String::new();
    for (place, line) in lines.iter().enumerate() {
        let next = lines.get(place + 1).map_or(0, |next| next.depth);
        let ending = match line.rule {
            Some(rule) if next > line.depth => format!(" by {rule} {{{comment}"),
            Some(rule) => format!(" by {rule} {{}};"),
            None => ";".into(),
        };
        text += &format!("{}{}{ending}{line_break}", indent(line.depth), line.text);
        text.extend(
            (next..line.depth).rev().map(|depth| format!("{}}};{line_break}", indent(depth))),
        );
    }
    text.trim_start().into()
}

fn respelt(text: &str, spellings: &[(&str, &str)]) -> String {
    spellings.iter().fold(text.into(), |text, (symbol, spelling)| text.replace(symbol, spelling))
}
