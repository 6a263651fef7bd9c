//! `impcore explain`, and `:explain` at the prompt.

use impcore_messages::words::quoted;
use impcore_messages::{Code, lessons::lesson};
use impcore_session::{Context, Exit};

pub(crate) fn explain(code: Option<&str>, context: &mut Context) -> Result<(), Exit> {
    let Some(code) = code else {
        Code::ALL
            .iter()
            .for_each(|code| context.say(&format!("{}: {}\n", code.id(), code.title())));
        return Ok(());
    };
    let Some(lesson) = lesson(&code.to_uppercase()) else {
        return Err(context
            .usage(format!("there is no code {}; `impcore explain` lists them", quoted(code))));
    };
    // On a terminal, indentation sets code apart better than Markdown's fences do.
    let mut in_code = false;
    for line in lesson.trim_end().lines() {
        if line.starts_with("```") {
            in_code = !in_code;
        } else {
            context.say(&format!("{}{line}\n", if in_code { "    " } else { "" }));
        }
    }
    Ok(())
}
