//! The ways out of native code, and how each becomes the error that the rules would have given.
//!
//! Native code does not count each step as it goes. It lets them pile up, and makes sure that it can pay for them before
//! anything can be seen: a print, a change to a global, a real call or an error. It pays in fuel, which `runtime` hands
//! out in amounts too small to pass the step limit or, since a step goes at most one call deeper, to recur past the depth limit.
//! When that runs out the steps are replayed here one at a time, to see if the rules would have stopped at one.

use crate::compiler::unit::{SiteKind, Unit};
use impcore_ast::Dialect;
use impcore_eval::impcore::{Error, Primitive, Problem, Value};
use impcore_eval::{Meter, Stop};
use std::rc::Rc;

/// A site, and the sites of the inlined calls around it, outermost first.
#[derive(Clone, PartialEq)]
pub(crate) struct Point {
    pub site: usize,
    pub calls: Rc<[usize]>,
}

/// Steps that have been taken and not yet paid for.
#[derive(Clone, PartialEq)]
pub(crate) struct Charge {
    pub point: Point,
    pub steps: i64,
    /// For a call, how much of the remaining depth it needs.
    pub depth: i64,
}

pub(crate) enum Exit {
    /// There is too little fuel for these. Unless one of them passes a limit, the code goes on with more.
    Payment(Vec<Charge>),
    /// Something went wrong: one of the charges, or else what comes after them.
    Failure { unpaid: Vec<Charge>, at: Point },
    /// A real call made here has failed.
    Unwind(Point),
}

impl Charge {
    /// Spends the steps of each in turn, and gives the first that passes a limit. `too_deep` is that on depth.
    pub(crate) fn spend_all<'a>(
        charges: &'a [Charge],
        meter: &mut Meter,
        depth_left: i64,
        too_deep: Stop,
    ) -> Option<(&'a Point, Problem)> {
        charges.iter().find_map(|charge| {
            let stop = meter
                .spend(charge.steps)
                .err()
                .or((charge.depth > depth_left).then_some(too_deep))?;
            Some((&charge.point, Problem::Stopped(stop)))
        })
    }
}

impl Unit {
    pub(crate) fn error(&self, point: &Point, problem: Problem) -> Box<Error> {
        let site = &self.sites[point.site];
        let mut error = Error::new(problem, &site.exp, site.formals.to_vec());
        error.trace.is_abridged = true;
        self.note_calls(&mut error, point.calls.iter().rev());
        error
    }

    /// Adds calls to the trace, innermost first. Their arguments are gone by now.
    pub(crate) fn note_calls<'a>(&self, error: &mut Error, sites: impl Iterator<Item = &'a usize>) {
        for site in sites.map(|&site| &self.sites[site]) {
            if let SiteKind::Call(name) = site.kind {
                let has_arguments = site.exp.children().next().is_some();
                error.trace.record(site.exp.span, || {
                    format!("({name}{})", if has_arguments { " ..." } else { "" })
                });
            }
        }
    }

    pub(crate) fn problem(&self, point: &Point, operands: [i32; 2], dialect: Dialect) -> Problem {
        let operands = operands.map(Value::Int);
        match &self.sites[point.site].kind {
            SiteKind::Stuck(problem) => problem.clone(),
            SiteKind::Primitive(primitive) if primitive.arity() == 2 => {
                primitive.problem(operands.into())
            }
            SiteKind::Primitive(Primitive::Printu)
                if Primitive::Printu.output(operands[0], dialect).is_none() =>
            {
                Problem::NotACodePoint(operands[0])
            }
            SiteKind::Primitive(_) | SiteKind::Call(_) | SiteKind::Loop => {
                Problem::Stopped(Stop::OutputFailed)
            }
        }
    }
}
