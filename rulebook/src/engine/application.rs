//! A rule while it is being applied: what each of its metavariables has come to stand for.

use super::{Head, Metavariable, Operator, Pattern};
use impcore_ast::{proof::Relation, stack::deeper};

/// The things that a language's judgments are about.
pub(crate) trait Domain {
    type Thing: Clone;
    /// A reason to give up that is not the rule's fault.
    type Halt;

    /// Constructs a thing, or works one out.
    fn make(&mut self, head: Head, parts: &[Self::Thing]) -> Met<Self, Self::Thing>;

    /// Whether a side condition holds. An equation may make itself hold, if things have unknown parts.
    fn test(&mut self, head: Head, left: &Self::Thing, right: &Self::Thing) -> Met<Self>;

    /// Whether a thing has this constructor, with this many parts.
    fn open(&mut self, thing: &Self::Thing, head: Head, count: usize) -> Met<Self>;

    /// Whether things with this constructor can be equal though their parts are not, as `λx. x` and `λy. y` are.
    fn binds(&self, _: Head) -> bool {
        false
    }

    /// A thing of this sort that is yet to be found, if the domain has such things.
    fn unknown_of(&mut self, _sort: Option<usize>) -> Met<Self, Self::Thing> {
        Err(Miss::NotYet)
    }

    /// Of a thing that has been opened.
    fn part(&self, thing: &Self::Thing, index: usize) -> Self::Thing;

    /// Whether a metavariable of this sort can stand for a thing.
    fn admit(&mut self, thing: &Self::Thing, sort: usize) -> Met<Self>;
}

pub(crate) enum Miss<Halt> {
    False,
    /// Too little is known to tell.
    NotYet,
    Halt(Halt),
}

type Met<D, T = ()> = Result<T, Miss<<D as Domain>::Halt>>;

pub(crate) struct Application<'r, Thing> {
    pub metavariables: &'r [Metavariable],
    pub slots: Vec<Option<Thing>>,
}

impl<'r, Thing: Clone> Application<'r, Thing> {
    pub(crate) fn new(metavariables: &'r [Metavariable]) -> Self {
        Application { metavariables, slots: metavariables.iter().map(|_| None).collect() }
    }

    /// The thing that a pattern stands for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn build<D: Domain<Thing = Thing>>(
        &self,
        pattern: &Pattern,
        domain: &mut D,
    ) -> Met<D, Thing> {
        match pattern.as_meta() {
            Some(meta) => self.slots[meta].clone().ok_or(Miss::NotYet),
            None if pattern.parts.is_empty() => domain.make(pattern.head, &[]),
            None => deeper(|| self.build_from_parts(pattern, domain)),
        }
    }

    /// Makes a pattern stand for a thing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fit<D: Domain<Thing = Thing>>(
        &mut self,
        pattern: &Pattern,
        thing: Thing,
        domain: &mut D,
    ) -> Met<D> {
        let Some(meta) = pattern.as_meta().filter(|&meta| self.slots[meta].is_none()) else {
            return self.fit_parts(pattern, &thing, domain);
        };
        if let Some(sort) = self.metavariables[meta].sort {
            domain.admit(&thing, sort)?;
        }
        self.slots[meta] = Some(thing);
        Ok(())
    }

    /// An equation gives a meaning to either side from the other.
    pub(crate) fn holds<D: Domain<Thing = Thing>>(
        &mut self,
        condition: &Pattern,
        domain: &mut D,
    ) -> Met<D> {
        let (left, right) = (&condition.parts[0], &condition.parts[condition.parts.len() - 1]);
        match (self.build(right, domain), condition.head == Head::Compare(Relation::Equal)) {
            (Ok(thing), true) => self.fit(left, thing, domain),
            (Err(Miss::NotYet), true) => self.fit(right, self.build(left, domain)?, domain),
            (right, _) => {
                let (right, left) = (right?, self.build(left, domain)?);
                domain.test(condition.head, &left, &right)
            }
        }
    }

    /// Makes each of these metavariables that has no meaning yet stand for a thing that is still unknown.
    pub(crate) fn fill_with_unknowns<D: Domain<Thing = Thing>>(
        &mut self,
        metas: impl Iterator<Item = usize>,
        domain: &mut D,
    ) -> Met<D> {
        for meta in metas {
            if self.slots[meta].is_none() {
                self.slots[meta] = Some(domain.unknown_of(self.metavariables[meta].sort)?);
            }
        }
        Ok(())
    }

    fn build_from_parts<D: Domain<Thing = Thing>>(
        &self,
        pattern: &Pattern,
        domain: &mut D,
    ) -> Met<D, Thing> {
        if let [left, right] = &pattern.parts[..] {
            let parts = [self.build(left, domain)?, self.build(right, domain)?];
            return domain.make(pattern.head, &parts);
        }
        let parts = pattern.parts.iter().map(|part| self.build(part, domain));
        let parts = parts.collect::<Met<D, Vec<Thing>>>()?;
        domain.make(pattern.head, &parts)
    }

    fn fit_parts<D: Domain<Thing = Thing>>(
        &mut self,
        pattern: &Pattern,
        thing: &Thing,
        domain: &mut D,
    ) -> Met<D> {
        if pattern.head.is_constructor() {
            domain.open(thing, pattern.head, pattern.parts.len())?;
            if domain.binds(pattern.head) {
                self.fill_with_unknowns(pattern.metas(), domain)?;
                let own = self.build(pattern, domain)?;
                return domain.test(Head::Compare(Relation::Equal), &own, thing);
            }
            let mut parts = pattern.parts.iter().enumerate();
            return parts
                .try_for_each(|(index, part)| self.fit(part, domain.part(thing, index), domain));
        }
        match (self.build(pattern, domain), pattern.head) {
            (
                Err(Miss::NotYet),
                Head::Operator(operator @ (Operator::Add | Operator::Subtract)),
            ) => self.solve(operator, &pattern.parts, thing, domain),
            (own, _) => domain.test(Head::Compare(Relation::Equal), &own?, thing),
        }
    }

    /// Finds one operand of a sum or a difference from the other, and the result.
    fn solve<D: Domain<Thing = Thing>>(
        &mut self,
        operator: Operator,
        operands: &[Pattern],
        result: &Thing,
        domain: &mut D,
    ) -> Met<D> {
        let (is_sum, result) = (operator == Operator::Add, result.clone());
        let undo = Head::Operator(if is_sum { Operator::Subtract } else { Operator::Add });
        match self
            .build(&operands[1], domain)
            .and_then(|right| domain.make(undo, &[result.clone(), right]))
        {
            Err(Miss::NotYet) => {}
            left => return self.fit(&operands[0], left?, domain),
        }
        let left = self.build(&operands[0], domain)?;
        let pair = if is_sum { [result, left] } else { [left, result] };
        self.fit(&operands[1], domain.make(Head::Operator(Operator::Subtract), &pair)?, domain)
    }
}
