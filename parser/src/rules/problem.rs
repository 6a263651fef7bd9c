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
    /// `⋯` stands for any number of things.
    Dots,
}
