//! Standard input, which holds a program that arrives piece by piece, or the data for `(read)`.

use super::decode::{Decoder, Refusal};
use crate::{commands::Exit, console::Console};
use impcore_ast::{FileId, limits::SOURCE_BYTES};
use std::io::{self, Read};
use std::time::{Duration, Instant};

pub(super) const NAME: &str = "standard input";

/// After a wait this long, the next lines are a new request from a person or an editor.
const PAUSE: Duration = Duration::from_millis(250);

#[derive(Default)]
pub(crate) struct Stdin {
    decoder: Decoder,
    /// Whole lines that have arrived. Those before `taken` have been used.
    text: String,
    taken: usize,
    has_ended: bool,
    refusal: Option<Refusal>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Amount {
    Line,
    Available,
}

impl Stdin {
    /// What has arrived and is not used yet, waiting if there is nothing. Empty at the end.
    pub(crate) fn peek(&mut self) -> &str {
        while self.taken == self.text.len() && !self.has_ended {
            let mut bytes = vec![0; 64 << 10];
            let decoded = match io::stdin().read(&mut bytes) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => Err(Refusal::Unreadable(error)),
                Ok(count) => {
                    self.has_ended = count == 0;
                    self.decoder.push(&bytes[..count], self.has_ended)
                }
            };
            match decoded {
                Ok(text) => (self.text, self.taken) = (text, 0),
                Err(refusal) => (self.refusal, self.has_ended) = (Some(refusal), true),
            }
        }
        &self.text[self.taken..]
    }

    pub(crate) fn word(&mut self) -> Option<String> {
        loop {
            let rest = Some(self.peek()).filter(|rest| !rest.is_empty())?;
            let from_word = rest.trim_start();
            let word = from_word.split(char::is_whitespace).next().unwrap_or_default().to_string();
            self.taken += rest.len() - from_word.len() + word.len();
            if !word.is_empty() {
                return Some(word);
            }
        }
    }
}

impl Console {
    /// Moves more of standard input to the end of `file`. False once there is no more.
    pub(crate) fn feed(&mut self, file: FileId, amount: Amount) -> Result<bool, Exit> {
        if self.stdin.as_ref().is_some_and(|stdin| stdin.taken == stdin.text.len()) {
            self.flush();
        }
        let Some(stdin) = &mut self.stdin else { return Ok(false) };
        let asked = Instant::now();
        let rest = stdin.peek();
        let more = match amount {
            Amount::Line => rest.split_inclusive('\n').next().unwrap_or_default(),
            Amount::Available => rest,
        };
        let length = more.len();
        let is_too_large = self.sources.file(file).text().len() + length > SOURCE_BYTES;
        self.sources.append(file, more);
        stdin.taken += length;
        if let Some(refusal) = stdin.refusal.take().or(is_too_large.then_some(Refusal::TooLarge)) {
            return Err(self.refuse(NAME, &refusal));
        }
        if asked.elapsed() > PAUSE {
            self.make_room();
        }
        Ok(length > 0)
    }

    /// A copy of the first lines of standard input, which are left there to be read.
    pub(crate) fn preview_stdin(&mut self) -> FileId {
        self.flush();
        let text = self.stdin.as_mut().map_or("", Stdin::peek);
        self.sources.add(NAME, text.split_inclusive('\n').take(2).collect::<String>())
    }

    pub(crate) fn feed_all(&mut self, file: FileId) -> Result<(), Exit> {
        while self.feed(file, Amount::Available)? {}
        Ok(())
    }
}
