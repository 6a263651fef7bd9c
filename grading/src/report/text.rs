//! For a person. Results go to standard output and diagnostics to standard error, as for any other command.

use super::words::{headline, own_tests, tests, totals};
use crate::result::FileResult;
use impcore_ast::text::shortened;
use impcore_messages::words::counted;
use impcore_session::Context;

const LINES_OF_OUTPUT: usize = 10;

pub(super) fn write(results: &[FileResult], relay: &dyn Fn(&str), context: &mut Context) {
    for result in results {
        context.say(&format!("{}\n", headline(result)));
        if !result.is_clean() {
            let lines = result.output.lines();
            for line in lines.clone().take(LINES_OF_OUTPUT) {
                context.say(&format!("  | {}\n", shortened(line, 200)));
            }
            if lines.count() > LINES_OF_OUTPUT || result.output_truncated {
                context.say("  | ...\n");
            }
        }
        context.flush();
        relay(&result.drawn);
        result.marked.tests.iter().chain(own_tests(result)).for_each(|test| relay(&test.drawn));
    }
    if results.len() > 1 {
        let faulty = results.iter().filter(|result| !result.is_clean()).count();
        let (files, (passed, failed)) = (counted(results.len(), "file"), totals(results));
        context.say(&match results[0].verdict {
            Some(_) => format!("\n{files}, {passed} verified.\n"),
            None => {
                format!("\n{files}, {faulty} with failures or errors. {}\n", tests(passed, failed))
            }
        });
    }
}
