//! Reads a test file and those that it uses, with the comments between their forms.

use super::comments::{Directive, directive};
use super::model::{Assignment, Item, Problem, Script, Step};
use impcore_ast::impcore::DefKind;
use impcore_ast::{Dialect, FileId, Ident, Span};
use impcore_messages::{impcore::syntax_error, problems as message};
use impcore_parser::impcore::{self as parser, Lexeme, Reader, lexemes};
use impcore_session::{Context, Search};

struct Reading<'a> {
    assignment: Assignment,
    is_hidden: bool,
    has_bad_heading: bool,
    means_the_submission: &'a mut dyn FnMut(Ident, &Context) -> bool,
}

/// Syntax errors and missing files are reported. A `use` that means the submission is left out.
pub(crate) fn read(
    file: FileId,
    dialect: Dialect,
    means_the_submission: &mut dyn FnMut(Ident, &Context) -> bool,
    context: &mut Context,
) -> Assignment {
    let (script, problems, provides, files, definitions, faults, first_directive) =
        Default::default();
    let assignment = Assignment {
        dialect,
        script,
        problems,
        provides,
        files,
        definitions,
        faults,
        first_directive,
    };
    let mut reading =
        Reading { assignment, is_hidden: false, has_bad_heading: false, means_the_submission };
    let search = std::mem::replace(&mut context.loader.search, Search::BesideFirst);
    let script = reading.file(file, context);
    context.loader.search = search;
    let provides =
        if reading.assignment.is_sealed() { reading.assignment.provides } else { vec![] };
    Assignment { script, provides, ..reading.assignment }
}

impl Reading<'_> {
    fn file(&mut self, file: FileId, context: &mut Context) -> Script {
        self.assignment.files.push(file);
        let mut reader = Reader::new(file, self.assignment.dialect);
        let (mut script, mut read_up_to) = (Script::default(), 0);
        while let Some(item) = reader.next(context.sources.file(file).text(), true) {
            let parser::Item::Form(form) = item else { continue };
            let span = form.def.span;
            self.comments(Span::new(file, read_up_to, span.start()), context);
            read_up_to = span.end();
            for error in &form.errors {
                context.error(|sources| syntax_error(error, span, sources));
            }
            if let DefKind::Define(function) = &form.def.kind {
                self.assignment.definitions.insert(function.name.name, function.clone());
            }
            let problem = self.assignment.problems.len().checked_sub(1);
            let item = Item { def: form.def, problem, is_hidden: self.is_hidden };
            match item.def.kind {
                DefKind::Test(_) => script.tests.push(item),
                DefKind::Use(name) if (self.means_the_submission)(name, context) => {}
                DefKind::Use(name) => {
                    let used =
                        context.with_used_file(name, |file, context| self.file(file, context));
                    script.steps.extend(used.map(Step::Use));
                    // A heading in another file must not publish the rest of this one.
                    self.is_hidden |= item.is_hidden;
                }
                DefKind::Val(..) | DefKind::Exp(_) | DefKind::Define(_) => {
                    script.steps.push(Step::Form(item))
                }
                DefKind::Quit | DefKind::Broken(_) => {}
            }
        }
        self.comments(
            Span::new(file, read_up_to, context.sources.file(file).text().len()),
            context,
        );
        script
    }

    fn comments(&mut self, between_forms: Span, context: &Context) {
        let text = context.sources.file(between_forms.file).text();
        for (_, range) in
            lexemes(text, between_forms.range()).filter(|(lexeme, _)| *lexeme == Lexeme::Comment)
        {
            let span = Span::new(between_forms.file, range.start, range.end);
            let Some(directive) = directive(&text[range], span) else { continue };
            let before = &text[between_forms.start()..span.start()];
            if let Directive::Misspelt(word) = directive {
                self.assignment.faults.push(message::misspelt(span, &word));
            } else if between_forms.start() > 0 && !before.contains('\n') {
                self.assignment.faults.push(message::not_on_its_own_line(span));
            } else {
                self.obey(directive, span);
            }
        }
    }

    fn obey(&mut self, directive: Directive, span: Span) {
        let Assignment { problems, provides, faults, first_directive, .. } = &mut self.assignment;
        first_directive.get_or_insert(span);
        match (directive, problems.last_mut()) {
            (Directive::Problem { name, points }, _) => {
                problems.push(Problem {
                    name,
                    points,
                    heading: span,
                    defines: vec![],
                    forbids: vec![],
                });
                self.is_hidden = false;
            }
            (Directive::Provides(names), _) => provides.extend(names),
            (Directive::Defines(names), Some(problem)) => problem.defines.extend(names),
            (Directive::Forbids(names), Some(problem)) => problem.forbids.extend(names),
            (Directive::Hidden, Some(_)) => self.is_hidden = true,
            // Nor must a slip in the only heading.
            (Directive::Hidden, None) if self.has_bad_heading => self.is_hidden = true,
            (Directive::Defines(_) | Directive::Forbids(_) | Directive::Hidden, None) => {
                faults.push(message::outside_a_problem(span))
            }
            (Directive::BadHeading | Directive::Misspelt(_), _) => {
                faults.push(message::bad_heading(span));
                self.has_bad_heading = true;
            }
        }
    }
}
