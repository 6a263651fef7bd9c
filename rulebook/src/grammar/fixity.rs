//! Precedence, as the parser applies it. It is precedence climbing, with Aasa's treatment of prefix forms.
//!
//! An operator gives its right operand a *floor*: no looser operator may stand at that operand's left edge.
//! So in `1 × 2 + 3`, the right operand of `×` cannot be `2 + 3`. A prefix form has no left edge, and passes any floor.
//!
//! A phrase has a *ceiling*, from the loosest form on its right edge: no tighter operator may take it as a left operand.
//! So in `1 + if b then 2 else 3 + 4`, the second `+` cannot take all that stands before it.

use super::productions::Production;
use impcore_ast::rule_file::Associativity;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Rank(u32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fixity {
    pub strength: Strength,
    /// Whether its first symbol is an operand that another form could compete for.
    pub opens_left: bool,
    pub opens_right: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Strength {
    /// It rules out no reading.
    Unlisted,
    /// It extends as far to the right as it can.
    Greedy,
    Listed(Rank, Associativity),
}

impl Rank {
    pub(crate) const LOOSEST: Rank = Rank(0);
    /// That of an operator that is not listed, as it meets a ceiling. Only a greedy form's is lower.
    const UNLISTED: Rank = Rank(1);
    pub(crate) const TIGHTEST: Rank = Rank(u32::MAX);

    /// That of a line under `precedence`, counting from 0.
    pub(crate) fn of_line(line: usize) -> Rank {
        Rank(line as u32 + 2)
    }
}

impl Strength {
    /// Whether its right operand is sure to be a whole form of the other strength, with no brackets.
    pub(crate) fn takes_in(self, other: Strength) -> bool {
        match (self, other) {
            (Strength::Greedy, _) => true,
            (Strength::Listed(..), Strength::Listed(rank, _)) => rank >= self.floor(),
            _ => false,
        }
    }

    /// Whether it is sure to end where an operator of the other strength follows it.
    pub(crate) fn yields_to(self, other: Strength) -> bool {
        matches!((self, other), (Strength::Listed(..), Strength::Listed(rank, _)) if rank <= self.ceiling())
    }

    fn floor(self) -> Rank {
        match self {
            Strength::Unlisted | Strength::Greedy => Rank::LOOSEST,
            Strength::Listed(rank, Associativity::Right) => rank,
            Strength::Listed(Rank(rank), _) => Rank(rank + 1),
        }
    }

    fn ceiling(self) -> Rank {
        match self {
            Strength::Unlisted => Rank::TIGHTEST,
            Strength::Greedy => Rank::LOOSEST,
            Strength::Listed(rank, Associativity::Left) => rank,
            Strength::Listed(Rank(rank), _) => Rank(rank - 1),
        }
    }

    fn rank(self) -> Option<Rank> {
        if let Strength::Listed(rank, _) = self { Some(rank) } else { None }
    }
}

impl Fixity {
    pub(crate) const CLOSED: Fixity =
        Fixity { strength: Strength::Unlisted, opens_left: false, opens_right: false };
    /// It rules out nothing itself, but a form that ends in a list ends as the list's last item does.
    pub(crate) const LAST_OF_LIST: Fixity = Fixity { opens_right: true, ..Fixity::CLOSED };

    pub(super) fn reaches(self, floor: Rank) -> bool {
        !self.opens_left || self.strength.rank().is_none_or(|rank| rank >= floor)
    }
}

impl Production {
    /// The floor of the operand at `place`, where the whole has the floor `outer`.
    pub(super) fn floor_at(&self, place: usize, outer: Rank) -> Rank {
        if self.right.len() == 1 || place == 0 && self.fixity.opens_left {
            outer
        } else if self.is_right_operand(place) {
            self.fixity.strength.floor()
        } else {
            Rank::LOOSEST
        }
    }

    /// The ceiling of the whole, once the operand at `place` is read. `None` if that cannot be its operand.
    pub(super) fn ceiling_after(&self, place: usize, operand: Rank) -> Option<Rank> {
        let Fixity { strength, opens_left, .. } = self.fixity;
        if self.right.len() == 1 {
            Some(operand)
        } else if self.is_right_operand(place) {
            Some(operand.min(strength.ceiling()))
        } else if place == 0 && opens_left && strength.rank().unwrap_or(Rank::UNLISTED) > operand {
            None
        } else {
            Some(Rank::TIGHTEST)
        }
    }

    fn is_right_operand(&self, place: usize) -> bool {
        self.fixity.opens_right && place + 1 == self.right.len()
    }
}
