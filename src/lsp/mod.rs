//! The language server. It asks the game's own schema and checker, and knows nothing of the format itself.

mod completion;
mod diagnostics;
mod file;
mod hover;
mod navigation;
mod outline;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod wire;
mod workspace;

use crate::content::{ModChoices, Root};
use gen_lsp_types::{
    CodeActionRequest, ColorPresentationRequest, CompletionRequest, DefinitionRequest, DidChangeTextDocumentParams,
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, DocumentColorRequest, DocumentSymbolRequest, HoverRequest,
    LspNotificationMethod, LspRequestMethod, PrepareRenameRequest, ReferencesRequest, RenameRequest, Request, Uri,
};
use lsp_server::{ErrorCode, Message, Notification};
use serde_json::{Value, json};
use std::{
    error::Error,
    io,
    path::PathBuf,
    sync::mpsc::{Receiver, RecvTimeoutError},
    time::{Duration, Instant},
};
use wire::{Answer, Json};
use workspace::Workspace;

/// An editor sends a change and its question about it together, and the answer should not wait for a check.
const PAUSE_BEFORE_CHECKING: Duration = Duration::from_millis(1);
const POLL: Duration = Duration::from_millis(500);

/// What a mod is checked on top of.
pub struct Surroundings {
    pub base: Root,
    /// The game's own folder, which has the mods folder.
    pub home: PathBuf,
    pub choices: ModChoices,
}

/// Serves on standard input and output until the editor ends it.
pub fn serve(surroundings: Surroundings) -> Result<(), Box<dyn Error>> {
    let was_shut_down = converse(&wire::incoming(), surroundings)?;
    if was_shut_down { Ok(()) } else { Err("the editor left without asking for a shutdown".into()) }
}

/// What the editor says of itself. `None` if it leaves first.
fn greet(incoming: &Receiver<io::Result<Message>>) -> io::Result<Option<Value>> {
    for message in incoming {
        match message? {
            Message::Request(request) if request.method == "initialize" => {
                let about = json!({"name": "emberwick", "version": env!("CARGO_PKG_VERSION")});
                let answer = json!({"capabilities": capabilities(), "serverInfo": about});
                wire::reply(request.id, Ok(Json(answer.to_string())))?;
                return Ok(Some(request.params));
            }
            Message::Request(early) => {
                wire::reply(early.id, Err((ErrorCode::ServerNotInitialized, "`initialize` comes first".into())))?;
            }
            Message::Notification(notice) if notice.method == "exit" => break,
            _ => {}
        }
    }
    Ok(None)
}

/// Says whether the editor asked for a shutdown before it left.
fn converse(incoming: &Receiver<io::Result<Message>>, surroundings: Surroundings) -> Result<bool, Box<dyn Error>> {
    let Some(client) = greet(incoming)? else { return Ok(false) };
    let mut workspace = Workspace::open(folder_of(&client), surroundings)?;
    workspace.has_snippets =
        client["capabilities"]["textDocument"]["completion"]["completionItem"]["snippetSupport"] == true;
    let mut is_shut_down = false;
    let mut poll = POLL;
    loop {
        match incoming.recv_timeout(if workspace.has_news() { PAUSE_BEFORE_CHECKING } else { poll }) {
            Ok(message) => match message? {
                Message::Request(lsp_server::Request { id, method, params }) => {
                    is_shut_down |= method == "shutdown";
                    wire::reply(id, workspace.answer(&method, params))?;
                }
                Message::Notification(notice) if notice.method == "exit" => return Ok(is_shut_down),
                Message::Notification(notice) => {
                    if let Err(error) = workspace.hear(notice) {
                        eprintln!("warning: a notification could not be read: {error}");
                    }
                }
                Message::Response(_) => {}
            },
            Err(RecvTimeoutError::Disconnected) => return Ok(is_shut_down),
            Err(_) if workspace.has_news() => {
                for changed in workspace.new_diagnostics() {
                    wire::send(Notification::new("textDocument/publishDiagnostics".into(), changed))?;
                }
            }
            Err(_) => {
                let began = Instant::now();
                workspace.look_at_disk();
                // The folder may be as large as the user's home.
                poll = POLL.max(began.elapsed() * 20);
            }
        }
    }
}

fn capabilities() -> Value {
    json!({
        "textDocumentSync": {"openClose": true, "change": 2, "save": true},
        "completionProvider": {"triggerCharacters": ["\"", "(", "[", "."]},
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "renameProvider": {"prepareProvider": true},
        "codeActionProvider": {"codeActionKinds": ["quickfix"]},
        "colorProvider": true,
        "documentSymbolProvider": true,
    })
}

/// Read field by field, since editors differ in what else they send, and in how well.
fn folder_of(client: &Value) -> Option<PathBuf> {
    let from_uri = |uri: &Value| Uri::parse(uri.as_str()?).ok()?.to_file_path().ok();
    let folder = from_uri(&client["workspaceFolders"][0]["uri"]).or_else(|| from_uri(&client["rootUri"]));
    folder.or_else(|| client["rootPath"].as_str().map(PathBuf::from))
}

/// `handle` gives a sentence for the user if it refuses.
fn handle<R: Request>(params: Value, handle: impl FnOnce(R::Params) -> Result<R::Result, String>) -> Answer {
    let params = serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
    let result = handle(params).map_err(|refusal| (ErrorCode::RequestFailed, refusal))?;
    serde_json::to_string(&result).map(Json).map_err(|error| (ErrorCode::InternalError, error.to_string()))
}

impl Workspace {
    fn answer(&mut self, method: &str, params: Value) -> Answer {
        match LspRequestMethod::from(method) {
            LspRequestMethod::Shutdown => Ok(Json(Value::Null.to_string())),
            LspRequestMethod::TextDocumentCompletion => {
                handle::<CompletionRequest>(params, |it| Ok(self.complete(&it.text_document_position_params)))
            }
            LspRequestMethod::TextDocumentHover => {
                handle::<HoverRequest>(params, |it| Ok(self.hover(&it.text_document_position_params)))
            }
            LspRequestMethod::TextDocumentDefinition => {
                handle::<DefinitionRequest>(params, |it| Ok(self.definition(&it.text_document_position_params)))
            }
            LspRequestMethod::TextDocumentReferences => {
                handle::<ReferencesRequest>(params, |it| Ok(self.references(&it)))
            }
            LspRequestMethod::TextDocumentPrepareRename => {
                handle::<PrepareRenameRequest>(params, |it| self.prepare_rename(&it.text_document_position_params))
            }
            LspRequestMethod::TextDocumentRename => handle::<RenameRequest>(params, |it| self.rename(&it).map(Some)),
            LspRequestMethod::TextDocumentCodeAction => {
                handle::<CodeActionRequest>(params, |it| Ok(self.quick_fixes(&it)))
            }
            LspRequestMethod::TextDocumentDocumentSymbol => {
                handle::<DocumentSymbolRequest>(params, |it| Ok(self.file(&it.text_document.uri).map(outline::symbols)))
            }
            LspRequestMethod::TextDocumentDocumentColor => handle::<DocumentColorRequest>(params, |it| {
                Ok(self.file(&it.text_document.uri).map(outline::colors).unwrap_or_default())
            }),
            LspRequestMethod::TextDocumentColorPresentation => {
                handle::<ColorPresentationRequest>(params, |it| Ok(vec![outline::written_color(&it)]))
            }
            _ => Err((ErrorCode::MethodNotFound, format!("{method} is not supported"))),
        }
    }

    fn hear(&mut self, Notification { method, params }: Notification) -> Result<(), serde_json::Error> {
        match LspNotificationMethod::from(method.as_str()) {
            LspNotificationMethod::TextDocumentDidOpen => {
                let opened = serde_json::from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                self.open_file(opened.uri, &opened.text);
            }
            LspNotificationMethod::TextDocumentDidChange => {
                let changed: DidChangeTextDocumentParams = serde_json::from_value(params)?;
                self.change_file(&changed.text_document.text_document_identifier.uri, changed.content_changes);
            }
            LspNotificationMethod::TextDocumentDidClose => {
                self.close_file(&serde_json::from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri);
            }
            LspNotificationMethod::TextDocumentDidSave | LspNotificationMethod::WorkspaceDidChangeWatchedFiles => {
                self.look_at_disk();
            }
            _ => {}
        }
        Ok(())
    }
}
