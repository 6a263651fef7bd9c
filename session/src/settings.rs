//! How a program is to be run.

use impcore_eval::Limits;

#[derive(Clone)]
pub struct Settings {
    pub limits: Limits,
    pub engine: Engine,
    /// Whether values and defined names are printed.
    pub echo: bool,
    /// Whether to warn of a program that looks written for the other edition.
    pub guesses_edition: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Engine {
    #[default]
    Auto,
    Rules,
    Native,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            limits: Limits::default(),
            engine: Engine::default(),
            echo: true,
            guesses_edition: false,
        }
    }
}
