//! `impcore derive`.

use super::{Exit, usage};
use crate::args::{Common, DeriveArgs, DeriveFormat};
use crate::console::{Console, wants_color};
use crate::input::Inputs;
use crate::messages::input::cannot_write;
use crate::session::{self, Request, Settings};
use impcore_ast::{FileId, Language};
use impcore_derivation::latex;
use std::path::Path;

pub(super) fn derive(
    args: &DeriveArgs,
    options: &Common,
    console: &mut Console,
) -> Result<(), Exit> {
    let inputs = Inputs::read(&args.sources, console)?;
    let choice = inputs.choose(options, console)?;
    // Only JavaScripty has these judgments, so asking for one chooses it.
    let implies_javascripty = !choice.is_explicit && args.judgment != session::Judgment::Eval;
    let dialect = if implies_javascripty { Language::JavaScripty.into() } else { choice.dialect };
    if let Some(output) =
        args.output.as_deref().filter(|output| is_among(output, &inputs.files, console))
    {
        return Err(usage(
            console,
            format!("`{}` is an input, and `-o` would overwrite it", output.display()),
        ));
    }
    let is_picture = |path: &Path| {
        path.extension().is_some_and(|ending| {
            ["pdf", "png", "jpg"].iter().any(|other| ending.eq_ignore_ascii_case(other))
        })
    };
    if args.output.as_deref().is_some_and(is_picture) {
        return Err(usage(
            console,
            "`derive` cannot write that kind of file; it writes .svg, and with `--standalone` a .tex for pdflatex",
        ));
    }
    let request = Request {
        judgment: args.judgment,
        most_nodes: args.limit,
        depth: args.depth,
        formals: &args.rho,
        globals: &args.xi,
    };
    let mut session = session::start(dialect, &Settings::new(options), console);
    let (derivation, error) = session.derive(&inputs.files, &request, console)?;
    let output = args.output.as_deref().filter(|&path| path != "-");
    let text = match args.format.or(output.and_then(by_ending)).unwrap_or(if args.standalone {
        DeriveFormat::Latex
    } else {
        DeriveFormat::Tree
    }) {
        DeriveFormat::Tree => {
            derivation.to_tree(output.is_none() && wants_color(options.color, &std::io::stdout()))
        }
        DeriveFormat::Outline => derivation.to_outline(),
        DeriveFormat::Latex if args.standalone => latex::standalone(&derivation.to_latex()),
        DeriveFormat::Latex => derivation.to_latex(),
        DeriveFormat::Svg => derivation.to_svg(),
        DeriveFormat::Html => derivation.to_html(&console.sources),
        DeriveFormat::Json => derivation.to_json(),
    };
    match output.map(|path| (path, std::fs::write(path, &text))) {
        None => console.say(&text),
        Some((path, Err(error))) => {
            console.report(cannot_write(&format!("`{}`", path.display()), &error))
        }
        Some((_, Ok(()))) => {}
    }
    error.into_iter().for_each(|error| console.report(error));
    Ok(())
}

fn is_among(path: &Path, files: &[FileId], console: &Console) -> bool {
    let real = |path: &Path| path.canonicalize().ok();
    real(path).is_some()
        && files.iter().any(|&file| console.files.path(file).and_then(real) == real(path))
}

fn by_ending(path: &Path) -> Option<DeriveFormat> {
    match path.extension()?.to_str()? {
        "tex" => Some(DeriveFormat::Latex),
        "svg" => Some(DeriveFormat::Svg),
        "html" => Some(DeriveFormat::Html),
        "json" => Some(DeriveFormat::Json),
        _ => None,
    }
}
