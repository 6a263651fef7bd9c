//! `impcore completions` and `impcore man`, both made from the command line's own description.

use crate::args::Cli;
use clap::CommandFactory;
use clap_mangen::Man;
use impcore_session::{Context, Exit};
use std::io;

pub(super) fn completions(shell: clap_complete::Shell, context: &mut Context) -> Result<(), Exit> {
    let mut script = vec![];
    clap_complete::generate(shell, &mut Cli::command(), "impcore", &mut script);
    context.say(&String::from_utf8_lossy(&script));
    Ok(())
}

pub(super) fn man(context: &mut Context) -> Result<(), Exit> {
    context.say(&page().map_err(|_| Exit::Failure)?);
    Ok(())
}

/// One page, with a part for each subcommand. `Man` alone would refer to pages that do not exist.
fn page() -> io::Result<String> {
    let (command, mut page) = (Cli::command(), vec![]);
    let whole = Man::new(command.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_options_section(&mut page)?;
    let mut page = String::from_utf8_lossy(&page).into_owned() + ".SH SUBCOMMANDS\n";
    for subcommand in command.get_subcommands() {
        let name = format!("impcore {}", subcommand.get_name());
        let (man, mut part) =
            (Man::new(subcommand.clone().bin_name(&name).disable_help_flag(true)), vec![]);
        man.render_description_section(&mut part)?;
        man.render_synopsis_section(&mut part)?;
        man.render_options_section(&mut part)?;
        man.render_extra_section(&mut part)?;
        page += &format!(".SS \"{name}\"\n");
        for line in String::from_utf8_lossy(&part).lines() {
            page += if line.starts_with(".SH") { ".PP" } else { line };
            page += "\n";
        }
    }
    Ok(page)
}
