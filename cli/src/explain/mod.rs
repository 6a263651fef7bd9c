//! `impcore explain`: a short lesson for each code. `docs/diagnostics.md` is the same text.

use crate::commands::{Exit, usage};
use crate::{console::Console, diagnostic::Code, messages::words::quoted};

const LESSONS: &str = include_str!("lessons.md");

pub(crate) fn explain(code: Option<&str>, console: &mut Console) -> Result<(), Exit> {
    let Some(code) = code else {
        for code in Code::ALL {
            let title = lesson(code.id()).and_then(|lesson| lesson.lines().next());
            console.say(&format!("{}\n", title.unwrap_or(code.id())));
        }
        return Ok(());
    };
    let Some(lesson) = lesson(&code.to_uppercase()) else {
        return Err(usage(
            console,
            format!("there is no code {}; `impcore explain` lists them", quoted(code)),
        ));
    };
    // On a terminal, indentation sets code apart better than Markdown's fences do.
    let mut in_code = false;
    for line in lesson.trim_end().lines() {
        if line.starts_with("```") {
            in_code = !in_code;
        } else {
            console.say(&format!("{}{line}\n", if in_code { "    " } else { "" }));
        }
    }
    Ok(())
}

fn lesson(code: &str) -> Option<&'static str> {
    LESSONS
        .split("\n## ")
        .find(|lesson| lesson.split_once(':').is_some_and(|(heading, _)| heading == code))
}
