//! Syntax trees to a [`Unit`]. Every match here ends by declining what it does not know.

use crate::compiler::operators::{Comparison, Operator};
use crate::compiler::split::split;
use crate::compiler::unit::{Cell, Function, Node, Site, SiteKind, Unit, Variable};
use impcore_ast::impcore::{Exp, ExpKind, UserFunction};
use impcore_ast::{Extension, Ident, Language, Name};
use impcore_eval::impcore::native::{Entry, State};
use impcore_eval::impcore::{self as eval, Place, Primitive, Problem};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

const MOST_NODES: usize = 20_000;
const MOST_VARIABLES: usize = 64;
const DEEPEST: usize = 200;
/// Recursion through calls nested deeper than this could fill the rules' stack before it reached
/// the depth limit. Native code would not, and so would give a different result.
const DEEPEST_RECURSIVE_CALL: usize = 32;

/// These change no rule that is compiled, or are handled here. `read` and `flip` are declined call by call.
const KNOWN: &[Extension] =
    &[Extension::Locals, Extension::For, Extension::Wrap, Extension::Read, Extension::Flip];

/// The unit, unless it is declined, and the names whose meaning that depends on.
pub(crate) fn lower(entry: Entry, state: &State) -> (Option<Unit>, FxHashSet<Name>) {
    let (unit, names, indices, cells, current) = Default::default();
    let mut lowering = Lowering {
        state,
        unit,
        names,
        indices,
        cells,
        current,
        index: 0,
        sources: vec![],
        deepest_call: 0,
    };
    let is_known = matches!(state.dialect.language, Language::Impcore | Language::Impcore2022)
        && state.dialect.extensions().all(|extension| KNOWN.contains(&extension));
    let is_lowered = is_known && lowering.all(entry).is_some();
    (is_lowered.then_some(lowering.unit), lowering.names)
}

struct Lowering<'a, 's> {
    state: &'a State<'s>,
    unit: Unit,
    names: FxHashSet<Name>,
    indices: FxHashMap<Name, usize>,
    cells: FxHashMap<Place, usize>,
    /// Each function of the unit, with `None` for the loop that is entered.
    sources: Vec<Option<&'a UserFunction>>,
    current: Function,
    index: usize,
    deepest_call: usize,
}

impl<'a> Lowering<'a, '_> {
    fn all(&mut self, entry: Entry<'a>) -> Option<()> {
        match entry {
            Entry::Body(function) => _ = self.index_of(function),
            Entry::Loop(exp) => {
                self.sources.push(None);
                let body = self.rest_of_loop(exp)?;
                self.unit.functions.push(Function { body, ..std::mem::take(&mut self.current) });
            }
            _ => return None,
        }
        while let Some(source) = self.sources.get(self.unit.functions.len()) {
            let source = (*source)?;
            let variables: Rc<[Name]> =
                source.formals.iter().chain(&source.locals).map(|x| x.name).collect();
            (variables.len() <= MOST_VARIABLES).then_some(())?;
            (self.index, self.current) = (
                self.unit.functions.len(),
                Function { variables, arity: source.formals.len(), ..Function::default() },
            );
            let body = self.exp(&source.body, 0, true)?;
            self.unit.functions.push(Function { body, ..std::mem::take(&mut self.current) });
        }
        split(&mut self.unit);
        (self.unit.size <= MOST_NODES).then_some(())?;
        (!self.unit.is_recursive || self.deepest_call <= DEEPEST_RECURSIVE_CALL).then_some(())
    }

    fn rest_of_loop(&mut self, exp: &Exp) -> Option<Node> {
        match &exp.kind {
            ExpKind::While(..) => self.exp(exp, 0, false),
            ExpKind::For(_, test, step, body) => self.for_loop(exp, [step, test, step, body], 0),
            _ => None,
        }
    }

    fn exp(&mut self, exp: &Exp, depth: usize, is_tail: bool) -> Option<Node> {
        (self.unit.size, self.current.size) = (self.unit.size + 1, self.current.size + 1);
        (self.unit.size <= MOST_NODES && depth < DEEPEST).then_some(())?;
        let depth = depth + 1;
        Some(match &exp.kind {
            ExpKind::Literal(n) => Node::Constant(*n),
            ExpKind::Var(x) => match self.variable(*x) {
                Some(variable) => Node::Get(variable),
                None => self.stuck(
                    exp,
                    Problem::UnboundVariable(Ident { name: *x, span: exp.span }),
                    vec![],
                ),
            },
            ExpKind::Set(x, e) => match (self.exp(e, depth, false)?, self.variable(x.name)) {
                (value, Some(variable)) => {
                    if let Variable::Cell(cell) = variable {
                        self.unit.cells[cell].is_set_by_calls |= !self.is_loop();
                    }
                    Node::Set(variable, value.into())
                }
                (value, None) => self.stuck(exp, Problem::SetUnbound(*x), vec![value]),
            },
            ExpKind::If(e1, e2, e3) => Node::If(
                [
                    self.exp(e1, depth, false)?,
                    self.exp(e2, depth, is_tail)?,
                    self.exp(e3, depth, is_tail)?,
                ]
                .into(),
            ),
            ExpKind::While(test, body) => {
                let parts = [self.exp(test, depth, false)?, self.exp(body, depth, false)?];
                self.while_loop(exp, parts)
            }
            ExpKind::For(e1, e2, e3, e4) => self.for_loop(exp, [e1, e2, e3, e4], depth)?,
            ExpKind::Begin(body) => Node::Begin(
                body.iter()
                    .zip(1..)
                    .map(|(e, place)| self.exp(e, depth, is_tail && place == body.len()))
                    .collect::<Option<_>>()?,
            ),
            ExpKind::Apply(f, actuals) => self.apply(exp, *f, actuals, depth, is_tail)?,
            _ => return None,
        })
    }

    fn for_loop(&mut self, exp: &Exp, parts: [&Exp; 4], depth: usize) -> Option<Node> {
        let [start, test, step, body] = parts.map(|part| self.exp(part, depth + 1, false));
        Some(Node::Begin(vec![
            start?,
            self.while_loop(exp, [test?, Node::Begin(vec![body?, step?])]),
        ]))
    }

    fn while_loop(&mut self, exp: &Exp, parts: [Node; 2]) -> Node {
        self.current.has_loop = true;
        Node::While { site: self.site(exp, SiteKind::Loop), parts: parts.into() }
    }

    fn apply(
        &mut self,
        exp: &Exp,
        f: Ident,
        actuals: &[Exp],
        depth: usize,
        is_tail: bool,
    ) -> Option<Node> {
        self.names.insert(f.name);
        let Some(function) = self.state.functions.get(f.name) else {
            return Some(self.stuck(exp, Problem::UndefinedFunction(f), vec![]));
        };
        let mut arguments = actuals
            .iter()
            .map(|actual| self.exp(actual, depth, false))
            .collect::<Option<Vec<_>>>()?;
        if arguments.len() != function.arity() {
            return Some(self.stuck(
                exp,
                Problem::ArgumentCount { function: function.clone(), found: arguments.len() },
                arguments,
            ));
        }
        let primitive = match function {
            eval::Function::Primitive(primitive) => *primitive,
            eval::Function::User(function) => {
                let (site, callee) =
                    (self.site(exp, SiteKind::Call(f.name)), self.index_of(function));
                self.deepest_call = self.deepest_call.max(depth);
                return Some(Node::Call { site, callee, arguments, is_tail });
            }
        };
        let operator = match primitive {
            Primitive::Add => Operator::Add,
            Primitive::Sub => Operator::Sub,
            Primitive::Mul => Operator::Mul,
            Primitive::Div => Operator::Div,
            Primitive::Lt => {
                return Some(Node::Compare(Comparison::Less, arguments.try_into().ok()?));
            }
            Primitive::Gt => {
                return Some(Node::Compare(Comparison::Greater, arguments.try_into().ok()?));
            }
            Primitive::Eq => {
                return Some(Node::Compare(Comparison::Equal, arguments.try_into().ok()?));
            }
            Primitive::Print | Primitive::Println | Primitive::Printu => {
                return Some(Node::Print {
                    site: self.site(exp, SiteKind::Primitive(primitive)),
                    operand: arguments.pop()?.into(),
                });
            }
            _ => return None,
        };
        let operands: Box<[Node; 2]> = arguments.try_into().ok()?;
        let remainder = as_remainder(operator, &operands);
        Some(remainder.unwrap_or_else(|| Node::Arithmetic {
            site: self.site(exp, SiteKind::Primitive(primitive)),
            operator,
            operands,
        }))
    }

    /// A later local hides an earlier formal. Around a loop the formals are cells, to be handed back.
    fn variable(&mut self, x: Name) -> Option<Variable> {
        if let Some(index) = self.current.variables.iter().rposition(|&name| name == x) {
            return Some(Variable::Local(index));
        }
        let place = if self.is_loop() && self.state.formals.get(x).is_some() {
            Place::Formal(x)
        } else {
            self.names.insert(x);
            self.state.globals.get(x).map(|_| Place::Global(x))?
        };
        let cell = *self.cells.entry(place).or_insert(self.unit.cells.len());
        if cell == self.unit.cells.len() {
            self.unit.cells.push(Cell { place, is_set_by_calls: false });
        }
        if !self.current.cells.contains(&cell) {
            self.current.cells.push(cell);
        }
        Some(Variable::Cell(cell))
    }

    fn index_of(&mut self, function: &'a UserFunction) -> usize {
        *self.indices.entry(function.name.name).or_insert_with(|| {
            self.sources.push(Some(function));
            self.sources.len() - 1
        })
    }

    fn is_loop(&self) -> bool {
        self.sources[self.index].is_none()
    }

    fn stuck(&mut self, exp: &Exp, problem: Problem, first: Vec<Node>) -> Node {
        Node::Stuck { site: self.site(exp, SiteKind::Stuck(problem)), first }
    }

    fn site(&mut self, exp: &Exp, kind: SiteKind) -> usize {
        let formals = match self.is_loop() {
            true => self.state.formals.bindings().iter().map(|(name, _)| *name).collect(),
            false => self.current.variables.clone(),
        };
        self.unit.sites.push(Site { exp: exp.clone(), formals, kind });
        self.unit.sites.len() - 1
    }
}

/// Recognises `(- m (* n (/ m n)))`, however it is named, which the hardware does in one instruction.
fn as_remainder(operator: Operator, [m, product]: &[Node; 2]) -> Option<Node> {
    let (Operator::Sub, Node::Arithmetic { operator: Operator::Mul, operands: factors, .. }) =
        (operator, product)
    else {
        return None;
    };
    let copy = |leaf: &Node| match *leaf {
        Node::Constant(n) => Some(Node::Constant(n)),
        Node::Get(variable) => Some(Node::Get(variable)),
        _ => None,
    };
    [(&factors[0], &factors[1]), (&factors[1], &factors[0])].into_iter().find_map(
        |(n, quotient)| match quotient {
            Node::Arithmetic { operator: Operator::Div, site, operands }
                if operands[0].is_same_leaf(m) && operands[1].is_same_leaf(n) =>
            {
                Some(Node::Arithmetic {
                    site: *site,
                    operator: Operator::Remainder,
                    operands: [copy(m)?, copy(n)?].into(),
                })
            }
            _ => None,
        },
    )
}
