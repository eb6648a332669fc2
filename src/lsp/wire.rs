//! Messages on standard input and output. `lsp_server::Connection` is not used, since it takes each result as a tree
//! of `Value`s, and building that costs more than all the rest of a long answer.

use lsp_server::{ErrorCode, Message, RequestId, Response};
use serde_json::json;
use std::{
    io::{self, Write},
    sync::mpsc::{self, Receiver},
};

/// A result, as JSON text.
pub struct Json(pub String);

pub type Answer = Result<Json, (ErrorCode, String)>;

/// Read on a thread of their own, so that the server can check and look at the disk while it waits.
pub fn incoming() -> Receiver<io::Result<Message>> {
    let (sender, receiver) = mpsc::sync_channel(0);
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        std::iter::from_fn(|| Message::read(&mut input).transpose()).try_for_each(|message| sender.send(message))
    });
    receiver
}

pub fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

pub fn reply(id: RequestId, answer: Answer) -> io::Result<()> {
    match answer {
        Ok(Json(result)) => {
            let body = format!(r#"{{"jsonrpc":"2.0","id":{},"result":{result}}}"#, json!(id));
            let mut output = io::stdout().lock();
            write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
            output.flush()
        }
        Err((code, message)) => send(Response::new_err(id, code as i32, message)),
    }
}
