//! The input, which holds a program that arrives piece by piece, or the data for `(read)`.

use crate::decode::Decoder;
use crate::world::{Arrival, Streams};
use impcore_messages::input::Refusal;
use std::io;

#[derive(Default)]
pub(crate) struct Input {
    decoder: Decoder,
    /// Whole lines that have arrived. Those before `taken` have been used.
    text: String,
    taken: usize,
    has_ended: bool,
    /// Why it ended early.
    pub refusal: Option<Refusal>,
    pub has_paused: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Amount {
    Line,
    Available,
}

impl Input {
    /// What has arrived and is not used yet, waiting if there is nothing. Empty at the end.
    pub(crate) fn peek(&mut self, streams: &mut dyn Streams) -> &str {
        while self.taken == self.text.len() && !self.has_ended {
            // Whoever is to answer must see the question first.
            streams.flush();
            let decoded = match streams.read() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => break,
                Err(error) => Err(Refusal::Unreadable(error)),
                Ok(Arrival { bytes, follows_pause }) => {
                    self.has_ended = bytes.is_empty();
                    self.has_paused |= follows_pause;
                    self.decoder.push(&bytes, self.has_ended)
                }
            };
            match decoded {
                Ok(text) => (self.text, self.taken) = (text, 0),
                Err(refusal) => (self.refusal, self.has_ended) = (Some(refusal), true),
            }
        }
        &self.text[self.taken..]
    }

    pub(crate) fn take(&mut self, amount: Amount, streams: &mut dyn Streams) -> &str {
        let rest = self.peek(streams);
        let length = match amount {
            Amount::Line => rest.split_inclusive('\n').next().map_or(0, str::len),
            Amount::Available => rest.len(),
        };
        self.taken += length;
        &self.text[self.taken - length..self.taken]
    }

    pub(crate) fn word(&mut self, streams: &mut dyn Streams) -> Option<String> {
        loop {
            let rest = Some(self.peek(streams)).filter(|rest| !rest.is_empty())?;
            let from_word = rest.trim_start();
            let word = from_word.split(char::is_whitespace).next().unwrap_or_default().to_string();
            self.taken += rest.len() - from_word.len() + word.len();
            if !word.is_empty() {
                return Some(word);
            }
        }
    }
}
