//! Reading messages. `lsp_server`'s own reader ends at the first that is malformed, and trusts any length.

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};
use std::io::{self, BufRead, Read, Write};

/// A source file of the largest size fits, even with much of it escaped.
const MOST_BYTES: u64 = 256 << 20;
const LENGTH: &str = "content-length:";

/// A sound message, or the reply that a malformed one gets.
pub(crate) type Received = Result<Message, Value>;

/// `None` at the end of input.
pub(crate) fn receive(input: &mut impl BufRead) -> io::Result<Option<Received>> {
    Ok(next_body(input)?.map(|body| understand(&body)))
}

pub(crate) fn send_raw(reply: &Value, output: &mut impl Write) -> io::Result<()> {
    let reply = reply.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{reply}", reply.len())?;
    output.flush()
}

fn understand(body: &[u8]) -> Received {
    let refuse = |code: ErrorCode, id: Option<Value>, reason: &str| json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": reason } });
    let value: Value = serde_json::from_slice(body)
        .map_err(|error| refuse(ErrorCode::ParseError, None, &error.to_string()))?;
    let id = value.get("id").filter(|id| id.is_number() || id.is_string()).cloned();
    match serde_json::from_value(value) {
        Ok(Message::Notification(_)) if id.is_some() => {
            Err(refuse(ErrorCode::InvalidRequest, id, "the id is no 32-bit integer"))
        }
        Ok(message) => Ok(message),
        Err(_) => Err(refuse(ErrorCode::InvalidRequest, id, "this is no request or notification")),
    }
}

fn next_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut bytes = vec![];
        if input.take(MOST_BYTES).read_until(b'\n', &mut bytes)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&bytes).to_ascii_lowercase();
        // After junk, the next header starts in the middle of a line.
        if let Some((_, number)) = line.rsplit_once(LENGTH) {
            length = number.trim().parse().ok().filter(|&length| length <= MOST_BYTES);
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            bytes.clear();
            input.take(length).read_to_end(&mut bytes)?;
            return Ok(Some(bytes));
        }
    }
}
