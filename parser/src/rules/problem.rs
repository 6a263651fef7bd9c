//! What can be wrong with the layout of a rule file.

#[derive(Clone, Copy, Debug)]
pub enum Problem {
    TooLarge,
    NoBar,
    NoConclusion,
    NoName,
    /// Nothing follows this keyword.
    Bare,
    NoNonterminal,
    EmptyAlternative,
    /// As a whole alternative, but not the first.
    Dots,
    /// This word begins a line under `precedence`.
    NoAssociativity,
    /// On the line of this `left`, a `|` has nothing on one side.
    EmptyGroup,
    MisshapenBind,
    MisshapenFunction,
    NoClause,
}
