//! `impcore test`.

use crate::args::{Common, Sources, TestArgs};
use crate::terminal::{complain, wants_color};
use crate::{disk::Disk, inputs::Inputs, render::render};
use impcore_ast::FileId;
use impcore_grading::{self as grading, Arrangement, Class, Draw, ReportFormat};
use impcore_session::{Choice, Context, Exit};
use indicatif::ProgressBar;
use std::{io, path::PathBuf};

const ENDINGS: &[&str] = &["imp", "ic", "impcore"];

pub(super) fn test(args: &TestArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    let format = args.class.report;
    let is_for_a_person = matches!(format, ReportFormat::Text | ReportFormat::Csv);
    let color = is_for_a_person && wants_color(options.color, &io::stderr());
    let draw: &Draw =
        &|diagnostic, sources| render(diagnostic, sources, options.error_format, color);
    if args.worker {
        let (preference, settings) = (options.preference(), options.settings());
        let setup =
            grading::Setup { preference, settings, seed: options.seed(), files: Disk, draw };
        return grading::work(&setup, context);
    }
    let class =
        gather(args, options, context).inspect_err(|_| grading::report_failure(format, context))?;
    let worker = ["test", "--worker", if color { "--color=always" } else { "--color=never" }];
    let pool = grading::Pool {
        arguments: worker.map(String::from).into_iter().chain(options.to_words()).collect(),
        jobs: args.class.jobs,
        timeout: args.class.timeout,
        is_for_students: format == ReportFormat::Gradescope,
    };
    // It draws only on a terminal.
    let progress = ProgressBar::new(class.size() as u64);
    let results = pool.run(&class, draw, &|| progress.inc(1));
    progress.finish_and_clear();
    grading::report(results, format, &complain, context)
}

fn gather(args: &TestArgs, options: &Common, context: &mut Context) -> Result<Class, Exit> {
    let preference = options.preference();
    // Options that contradict one another are the teacher's mistake, not each submission's.
    Choice::of(&[], &preference, context)?;
    let with = read(args.with.iter().cloned().collect(), vec![], context)?.pop();
    let (dashes, paths): (Vec<_>, Vec<_>) =
        args.paths.iter().cloned().partition(|path| path == "-");
    let texts = read(dashes, args.texts.clone(), context)?;
    let arrangement = match &args.class.file {
        Some(name) => Arrangement::ByFolder(name.clone()),
        None if args.class.flat => Arrangement::Flat,
        None => Arrangement::ByEnding(ENDINGS),
    };
    let submissions = grading::find(&paths, &texts, &arrangement, with, context)?;
    Class::for_tests(submissions, with, args.coverage, &preference, context)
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
