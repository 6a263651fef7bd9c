//! `impcore test`.

use crate::args::{Common, Sources, TestArgs};
use crate::terminal::{complain, wants_color};
use crate::{disk::Disk, inputs::Inputs, render::render};
use impcore_ast::FileId;
use impcore_grading::{self as grading, ReportFormat, Teacher};
use impcore_session::{Choice, Context, Exit};
use indicatif::ProgressBar;
use std::{io, path::PathBuf};

pub(super) fn test(args: &TestArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    let preference = options.preference();
    let color = args.report == ReportFormat::Text && wants_color(options.color, &io::stderr());
    let draw =
        &|diagnostic: &_, sources: &_| render(diagnostic, sources, options.error_format, color);
    if args.worker {
        let setup = grading::Setup {
            preference,
            settings: options.settings(),
            seed: options.seed(),
            files: Disk,
            draw,
        };
        return grading::work(&setup, context);
    }
    // Options that contradict one another are the teacher's mistake, not each submission's.
    Choice::of(&[], &preference, context)?;
    let teacher = match &args.with {
        Some(path) => {
            let file = read(vec![path.clone()], vec![], context)?[0];
            Some(Teacher::read(file, &preference, context)?)
        }
        None => None,
    };
    let (dashes, paths): (Vec<_>, Vec<_>) =
        args.paths.iter().cloned().partition(|path| path == "-");
    let texts = read(dashes, args.texts.clone(), context)?;
    let submissions = grading::find(&paths, &texts, teacher.as_ref(), context)?;
    let pool = grading::Pool {
        arguments: ["test", "--worker", if color { "--color=always" } else { "--color=never" }]
            .map(String::from)
            .into_iter()
            .chain(options.to_words())
            .collect(),
        jobs: args.jobs,
        timeout: args.timeout,
        coverage: args.coverage,
    };
    // It draws only on a terminal.
    let progress = ProgressBar::new(submissions.len() as u64);
    let results = pool.run(&submissions, teacher.as_ref(), draw, &|| progress.inc(1));
    progress.finish_and_clear();
    grading::report(results, args.report, &complain, context)
}

fn read(
    files: Vec<PathBuf>,
    texts: Vec<String>,
    context: &mut Context,
) -> Result<Vec<FileId>, Exit> {
    if files.is_empty() && texts.is_empty() {
        return Ok(vec![]);
    }
    Ok(Inputs::read(&Sources { files, texts }, context)?.files)
}
