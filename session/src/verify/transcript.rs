//! A file of derivations as it was written, with each node's standing, ready to draw.

use super::Summary;
use impcore_ast::{SourceMap, Span};
use impcore_derivation::written::{Inference, Standing, Written};
use impcore_messages::{Code, Diagnostic};
use impcore_proofs::transcript::{UNNAMED, UNREAD};
use std::collections::{HashMap, HashSet};

impl Summary {
    /// `reported` is what judging the file reported.
    pub fn written(&self, reported: &[Diagnostic], sources: &SourceMap) -> Written {
        let mut written = (self.transcribe)(sources);
        self.judge_each(&mut written.inferences, reported);
        let claims: HashSet<Span> =
            self.nodes.iter().filter(|node| node.is_claim).map(|node| node.span).collect();
        for inference in &mut written.inferences {
            if inference.rule == UNNAMED && claims.contains(&inference.span) {
                inference.rule = "claim".into();
            }
        }
        written
    }

    /// A node that does not hold is called wrong only if it is more than unfinished or undecided.
    fn judge_each(&self, inferences: &mut [Inference], reported: &[Diagnostic]) {
        let results: HashMap<Span, Option<bool>> =
            self.nodes.iter().map(|node| (node.span, node.is_right)).collect();
        let mut starts: Vec<usize> =
            inferences.iter().map(|inference| inference.span.start()).collect();
        starts.sort_unstable();
        for inference in inferences {
            let start = inference.span.start();
            let end = starts
                .get(starts.partition_point(|&other| other <= start))
                .copied()
                .unwrap_or(usize::MAX);
            let is_here = |error: &&Diagnostic| {
                !error.is_warning()
                    && error.span().is_some_and(|span| {
                        span.file == self.file && (start..end).contains(&span.start())
                    })
            };
            let codes: Vec<Code> =
                reported.iter().filter(is_here).map(|error| error.code).collect();
            let are_all =
                |kinds: &[Code]| !codes.is_empty() && codes.iter().all(|code| kinds.contains(code));
            inference.remark.standing = match results.get(&inference.span).copied().flatten() {
                _ if inference.rule == UNREAD => Standing::Unchecked,
                Some(true) => Standing::Right,
                None if inference.rule == "?" => Standing::Hole,
                None => Standing::Unchecked,
                Some(false) if are_all(&[Code::Hole]) => Standing::Hole,
                Some(false) if are_all(&[Code::Hole, Code::Unsettled]) => Standing::Unchecked,
                Some(false) => Standing::Wrong,
            };
        }
    }
}
