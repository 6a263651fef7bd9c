//! What a trace says that it prints.

use crate::verify::Obstacle;
use impcore_ast::proof::Printed;
use impcore_ast::text::{shortened, visible};
use impcore_proofs::{Fault, Finding};

/// `outputs` has what each step prints, or `None` for one that is at fault.
///
/// Under a state, `prints` may speak of the step from it, as `step` does. It may also speak of the step to it,
/// or of all the steps since the last `prints`, or since the start.
pub(super) fn misprinted(stated: &[Printed], outputs: &[Option<&str>]) -> Vec<Finding<Obstacle>> {
    let (mut findings, mut last) = (vec![], 0);
    for lines in stated.chunk_by(|one, other| one.after == other.after) {
        let here = lines[0].after;
        let of_steps = |first: usize, end: usize| -> Option<String> {
            outputs[first.min(outputs.len())..end.min(outputs.len())].iter().copied().collect()
        };
        let ranges = [(here, here + 1), (here.saturating_sub(1), here), (last, here), (0, here)];
        let readings = || ranges.iter().map(|&(first, end)| of_steps(first, end));
        last = here;
        if readings().all(|output| output.is_some_and(|output| !are_lines(lines, &output))) {
            let instead = match readings().flatten().find(|output| !output.is_empty()) {
                Some(output) => {
                    format!("what is printed is {:?}", shortened(output.trim_end(), 60))
                }
                None => "nothing is printed".into(),
            };
            findings
                .push(*Finding::at(Fault::UntrueFact { instead: Some(instead) }, lines[0].span));
        }
    }
    findings
}

/// A string may be stated with its quotes.
pub(super) fn is_line(stated: &str, printed: &str) -> bool {
    let unquoted =
        ['"', '\''].into_iter().find_map(|quote| stated.strip_prefix(quote)?.strip_suffix(quote));
    stated == visible(printed).trim() || unquoted == Some(printed)
}

fn are_lines(stated: &[Printed], output: &str) -> bool {
    output.lines().count() == stated.len()
        && stated.iter().zip(output.lines()).all(|(stated, printed)| is_line(&stated.line, printed))
}
