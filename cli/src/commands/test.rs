//! `impcore test` and `impcore verify --goal`, which mark a class.

use crate::args::{ClassArgs, Common, Sources, TestArgs, VerifyArgs};
use crate::render::{ErrorFormat, render};
use crate::terminal::{complain, wants_color};
use crate::{disk::Disk, inputs::Inputs};
use impcore_ast::FileId;
use impcore_grading::{self as grading, Arrangement, Class, ReportFormat, Submission};
use impcore_session::{Choice, Context, Exit};
use indicatif::ProgressBar;
use std::io;
use std::path::{Path, PathBuf};

pub(super) fn test(args: &TestArgs, options: &Common, context: &mut Context) -> Result<(), Exit> {
    if args.worker {
        let color = wants_color(options.color, &io::stderr());
        let draw: &grading::Draw =
            &|diagnostic, sources| render(diagnostic, sources, options.error_format, color);
        let (preference, settings) = (options.preference(), options.settings());
        return grading::work(
            &grading::Setup { preference, settings, seed: options.seed(), files: Disk, draw },
            context,
        );
    }
    let mut gather = || {
        // Options that contradict one another are the teacher's mistake, not each submission's.
        Choice::of(&[], &options.preference(), context)?;
        let with = read(args.with.iter().cloned().collect(), vec![], context)?.pop();
        let submissions =
            find(&args.paths, &args.texts, &args.class, &["imp", "ic", "impcore"], with, context)?;
        Class::for_tests(submissions, with, args.coverage, &options.preference(), context)
    };
    mark(gather(), args.class.report, &args.class, options, context)
}

pub(super) fn answers(
    goal: &Path,
    args: &VerifyArgs,
    options: &Common,
    context: &mut Context,
) -> Result<(), Exit> {
    let Sources { files, texts } = &args.sources;
    let mut gather = || {
        let goal = read(vec![goal.into()], vec![], context)?.pop().ok_or(Exit::Usage)?;
        let paths = if files.is_empty() && texts.is_empty() { &["-".into()] } else { &files[..] };
        let submissions = find(paths, texts, &args.class, &["proof", "txt"], Some(goal), context)?;
        Class::for_goal(submissions, goal, &options.preference(), &options.settings(), context)
    };
    let wants_verdicts =
        args.class.report == ReportFormat::Text && options.error_format == ErrorFormat::Json;
    mark(
        gather(),
        if wants_verdicts { ReportFormat::Verdicts } else { args.class.report },
        &args.class,
        options,
        context,
    )
}

fn mark(
    class: Result<Class, Exit>,
    format: ReportFormat,
    args: &ClassArgs,
    options: &Common,
    context: &mut Context,
) -> Result<(), Exit> {
    let class = class.inspect_err(|_| grading::report_failure(format, context))?;
    let is_for_a_person = matches!(format, ReportFormat::Text | ReportFormat::Csv);
    let color = is_for_a_person && wants_color(options.color, &io::stderr());
    let worker = ["test", "--worker", if color { "--color=always" } else { "--color=never" }];
    let pool = grading::Pool {
        arguments: worker.map(String::from).into_iter().chain(options.to_words()).collect(),
        jobs: args.jobs,
        timeout: args.timeout,
        is_for_students: format == ReportFormat::Gradescope,
    };
    // It draws only on a terminal.
    let progress = ProgressBar::new(class.size() as u64);
    let results = pool.run(
        &class,
        &|diagnostic, sources| render(diagnostic, sources, options.error_format, color),
        &|| progress.inc(1),
    );
    progress.finish_and_clear();
    grading::report(results, format, &complain, context)
}

/// `set` is the teacher's file.
fn find(
    paths: &[PathBuf],
    texts: &[String],
    class: &ClassArgs,
    endings: &'static [&'static str],
    set: Option<FileId>,
    context: &mut Context,
) -> Result<Vec<Submission>, Exit> {
    let (dashes, paths): (Vec<_>, Vec<_>) = paths.iter().cloned().partition(|path| path == "-");
    let texts = read(dashes, texts.to_vec(), context)?;
    let arrangement = match &class.file {
        Some(name) => Arrangement::ByFolder(name.clone()),
        None if class.flat => Arrangement::Flat,
        None => Arrangement::ByEnding(endings),
    };
    grading::find(&paths, &texts, &arrangement, set, context)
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
