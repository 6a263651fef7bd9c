//! A suite for each file. Its cases are the tests that count, and one more if it has errors outside them.

use super::words::{output, remarks, title};
use crate::result::{FileResult, Tally};
use impcore_messages::words::counted;
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use std::collections::HashMap;

/// Stands for a tab while the library, which drops those, has the text. No text that we show holds one.
const TAB: &str = "\u{2028}";

pub(super) fn write(results: &[FileResult]) -> String {
    let mut report = quick_junit::Report::new("impcore");
    let mut uses: HashMap<(&str, String), usize> = HashMap::new();
    for result in results {
        let mut suite = TestSuite::new(with_tabs(&result.path));
        let mut add = |name: String, status| {
            let count = uses
                .entry((&result.path, name.clone()))
                .and_modify(|count| *count += 1)
                .or_insert(1);
            let mut case =
                TestCase::new(if *count > 1 { format!("{name} #{count}") } else { name }, status);
            case.set_classname(with_tabs(&result.path));
            suite.add_test_case(case);
        };
        for test in &result.marked.tests {
            let message = test.message.as_deref().unwrap_or_default();
            let failure =
                (!test.passed).then(|| fault(NonSuccessKind::Failure, message, test.details()));
            add(title(test), failure.unwrap_or_else(TestCaseStatus::success));
        }
        if result.errors > 0 {
            let error =
                fault(NonSuccessKind::Error, &counted(result.errors, "error"), &result.drawn);
            add("the file runs without errors".into(), error);
        }
        if let Some(Tally { passed, failed, .. }) = &result.own {
            suite.add_properties([
                ("own_passed", &*passed.to_string()),
                ("own_failed", &*failed.to_string()),
            ]);
        }
        suite.add_properties(result.redefines.iter().map(|name| ("redefines", name.as_str())));
        suite
            .set_system_out(with_tabs(&output(result)))
            .set_system_err(with_tabs(&remarks(result)));
        report.add_test_suite(suite);
    }
    // Writing to a string cannot fail.
    report.to_string().unwrap_or_default().replace(TAB, "\t")
}

fn fault(kind: NonSuccessKind, message: &str, details: &str) -> TestCaseStatus {
    let mut status = TestCaseStatus::non_success(kind);
    status.set_message(with_tabs(message)).set_description(with_tabs(details));
    status
}

fn with_tabs(text: &str) -> String {
    text.replace('\t', TAB)
}
