//! `tarec completions` and `tarec man`.

use anyhow::Result;
use clap::CommandFactory;

use super::Status;
use super::arguments::Arguments;
use super::output::Output;

pub fn completions(shell: clap_complete::Shell, output: &Output) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "tarec", &mut script);
    output.write(script).map(|()| Status::Success)
}

/// One page, with a section for each command.
pub fn man(output: &Output) -> Result<Status> {
    let (mut page, mut command) = (Vec::new(), Arguments::command().disable_help_subcommand(true));
    command.build();
    let main = clap_mangen::Man::new(command.clone());
    main.render_title(&mut page)?;
    main.render_name_section(&mut page)?;
    main.render_synopsis_section(&mut page)?;
    main.render_description_section(&mut page)?;
    main.render_options_section(&mut page)?;
    main.render_extra_section(&mut page)?;
    let mut page = String::from_utf8(page)?.replace(".SH EXTRA\n", ".SH EXAMPLES\n.nf\n") + ".fi\n";
    for subcommand in command.get_subcommands() {
        let (part, mut text) = (clap_mangen::Man::new(subcommand.clone()), Vec::new());
        part.render_description_section(&mut text)?;
        part.render_synopsis_section(&mut text)?;
        part.render_options_section(&mut text)?;
        part.render_extra_section(&mut text)?;
        let text = String::from_utf8(text)?
            .replace(".SH EXTRA\n", ".PP\n.nf\n")
            .replace(".SH DESCRIPTION\n", "")
            .replace(".SH ", ".SS ");
        page += &format!(".SH \"TAREC {}\"\n{text}.fi\n", subcommand.get_name().to_uppercase());
    }
    output.write(page).map(|()| Status::Success)
}
