//! The world outside the evaluator.

/// Where a running program's output goes, and where its input and its luck come from.
pub trait Host {
    fn print(&mut self, text: &str) -> Result<(), OutputFailed>;

    /// The next white-space-separated word of input, for `(read)`.
    fn read_word(&mut self) -> Option<String> {
        None
    }

    /// A coin toss, for `(flip)`.
    fn flip(&mut self) -> bool;

    /// One of `count` rules of a rule file that might each apply.
    #[doc(hidden)]
    fn choose(&mut self, count: usize) -> usize {
        (0..16).fold(0, |number, _| 2 * number + usize::from(self.flip())) % count
    }
}

/// The host could not take the output. It keeps the reason itself.
#[derive(Clone, Copy, Debug)]
pub struct OutputFailed;

/// A host that drops all output, has no input, and whose coin always shows 0.
pub struct Silent;

impl Host for Silent {
    fn print(&mut self, _: &str) -> Result<(), OutputFailed> {
        Ok(())
    }

    fn flip(&mut self) -> bool {
        false
    }
}

/// A string is a host like [`Silent`] that keeps the output.
impl Host for String {
    fn print(&mut self, text: &str) -> Result<(), OutputFailed> {
        self.push_str(text);
        Ok(())
    }

    fn flip(&mut self) -> bool {
        false
    }
}
