//! `impcore verify`, with no goal.

use super::idle::IdleOptions;
use crate::args::{Common, Sources};
use crate::{inputs::Inputs, render::ErrorFormat};
use impcore_parser::notation::is_about_javascripty;
use impcore_session::{self as session, Context, Exit};

pub(super) fn verify(
    sources: &Sources,
    options: &Common,
    idle: IdleOptions,
    context: &mut Context,
) -> Result<(), Exit> {
    let as_json = options.error_format == ErrorFormat::Json;
    for file in Inputs::read(sources, context)?.files {
        let has_extensions = !options.ext.is_empty();
        let preference =
            if has_extensions && is_about_javascripty(context.sources.file(file).text()) {
                idle.for_javascripty(&[file], options, context)?
            } else {
                options.preference()
            };
        session::verify::verify(file, &preference, &options.settings(), as_json, context)?;
    }
    Ok(())
}
