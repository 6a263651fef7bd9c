//! `impcore derive`.

use super::idle::IdleOptions;
use super::own_language;
use crate::args::{Common, DeriveArgs, DeriveFormat, Notation};
use crate::{inputs::Inputs, terminal::columns, terminal::wants_color};
use impcore_ast::{FileId, Language};
use impcore_derivation::{Derivation, latex::Typesetter};
use impcore_messages::input::cannot_write;
use impcore_session::rulebook::{self, reductions::USUAL_LIMIT};
use impcore_session::{self as session, Choice, Context, Exit, Judgment, MOST_NODES, Request};
use std::path::Path;

pub(super) fn derive(
    args: &DeriveArgs,
    options: &Common,
    idle: IdleOptions,
    context: &mut Context,
) -> Result<(), Exit> {
    let inputs = Inputs::read(&args.sources, context)?;
    if let Some(output) =
        args.output.as_deref().filter(|output| is_among(output, &inputs.files, context))
    {
        return Err(context
            .usage(format!("`{}` is an input, and `-o` would overwrite it", output.display())));
    }
    let is_picture = |path: &Path| {
        path.extension().is_some_and(|ending| {
            ["pdf", "png", "jpg"].iter().any(|other| ending.eq_ignore_ascii_case(other))
        })
    };
    if args.output.as_deref().is_some_and(is_picture) {
        return Err(context.usage("`derive` cannot write that kind of file; it writes .svg, and with `--standalone` a .tex for pdflatex",
        ));
    }
    let output = args.output.as_deref().filter(|&path| path != "-");
    let usual = if args.standalone { DeriveFormat::Latex } else { DeriveFormat::Tree };
    let format = args.format.or(output.and_then(by_ending)).unwrap_or(usual);
    if args.standalone && !matches!(format, DeriveFormat::Latex) {
        idle.report(super::options::NEEDS_LATEX, context)?;
    }
    if args.fold_leaves && matches!(format, DeriveFormat::Outline | DeriveFormat::Json) {
        return Err(context.usage(
            "`--fold-leaves` is for drawings, since an outline and JSON keep every judgment whole",
        ));
    }
    if args.all && (args.standalone || matches!(format, DeriveFormat::Svg | DeriveFormat::Html)) {
        return Err(context.usage(
            "a picture or a document holds one derivation, so it does not go with `--all`",
        ));
    }
    let given = args.given.join(", ");
    let request = Request {
        given: (!args.given.is_empty()).then_some(&given),
        is_abstract: args.notation == Notation::Abstract,
        judgment: args.judgment,
        most_nodes: args.limit.filter(|_| !args.all).unwrap_or(MOST_NODES),
        depth: args.depth,
        formals: &args.rho,
        globals: &args.xi,
    };
    let (derived, more) = match own_language::in_force(args.all, context)? {
        Some(own) => {
            let (file, most) =
                (inputs.only(context)?, args.all.then(|| args.limit.unwrap_or(USUAL_LIMIT).max(1)));
            rulebook::language::derive_all(
                &own,
                file,
                &request,
                most,
                &options.settings(),
                context,
            )?
        }
        None => {
            // Only JavaScripty has these judgments, so asking for one chooses it.
            let usual = if args.judgment == Judgment::Eval {
                Language::Impcore
            } else {
                Language::JavaScripty
            };
            let preference = match args.judgment {
                Judgment::Eval => options.preference(),
                Judgment::Step => idle.for_javascripty(&inputs.files, options, context)?,
                Judgment::Type => idle.for_types(&inputs.files, options, context)?,
            };
            let dialect = Choice::or(usual, &inputs.files, &preference, context)?.dialect;
            let mut session = session::start(dialect, &options.settings(), context);
            (vec![session.derive(&inputs.files, &request, context)?], None)
        }
    };
    let (derivations, errors): (Vec<Derivation>, Vec<_>) = derived.into_iter().unzip();
    let mut typesetter = Typesetter::default();
    let is_on_screen = output.is_none() && matches!(format, DeriveFormat::Tree);
    let draw = |mut derivation: Derivation| {
        if let Some(width) = args.width.map(usize::from).or(columns().filter(|_| is_on_screen)) {
            derivation.set_width(width);
        }
        if args.fold_leaves {
            derivation.fold_leaves();
        }
        match format {
            DeriveFormat::Tree => derivation
                .to_tree(output.is_none() && wants_color(options.color, &std::io::stdout())),
            DeriveFormat::Outline => derivation.to_outline(),
            DeriveFormat::Latex if args.standalone => typesetter.derivation_document(&derivation),
            DeriveFormat::Latex => typesetter.derivation(&derivation),
            DeriveFormat::Svg => derivation.to_svg(),
            DeriveFormat::Html => derivation.to_html(&context.sources),
            DeriveFormat::Json => derivation.to_json(),
        }
    };
    let drawings: Vec<String> = derivations.into_iter().map(draw).collect();
    let text = match args.all && matches!(format, DeriveFormat::Json) {
        true => format!("[{}]\n", drawings.join(",").trim_end()),
        false => drawings.join("\n"),
    };
    match output.map(|path| (path, std::fs::write(path, &text))) {
        None => context.say(&text),
        Some((path, Err(error))) => {
            context.report(cannot_write(&format!("`{}`", path.display()), &error))
        }
        Some((_, Ok(()))) => {}
    }
    context.report_lacking(&typesetter);
    errors.into_iter().flatten().chain(more).for_each(|diagnostic| context.report(diagnostic));
    Ok(())
}

fn is_among(path: &Path, files: &[FileId], context: &Context) -> bool {
    let real = context.loader.files.real_path(path);
    real.is_some() && files.iter().any(|&file| context.loader.real_path(file) == real)
}

fn by_ending(path: &Path) -> Option<DeriveFormat> {
    match path.extension()?.to_str()? {
        "tex" => Some(DeriveFormat::Latex),
        "svg" => Some(DeriveFormat::Svg),
        "html" => Some(DeriveFormat::Html),
        "proof" => Some(DeriveFormat::Outline),
        "json" => Some(DeriveFormat::Json),
        _ => None,
    }
}
