//! Errors and warnings, and the fixes that they suggest.

use super::{file::File, workspace::Workspace};
use crate::content::Problem;
use gen_lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Diagnostic, DiagnosticSeverity, Message,
    PublishDiagnosticsParams, Uri, WorkspaceEdit,
};
use std::{collections::BTreeMap, ops::Range, path::Path};

fn diagnostic(problem: &Problem, range: gen_lsp_types::Range) -> Diagnostic {
    Diagnostic {
        range,
        severity: Some(if problem.is_error() { DiagnosticSeverity::Error } else { DiagnosticSeverity::Warning }),
        source: Some("emberwick".into()),
        message: Message::String(problem.cause.clone()),
        ..Diagnostic::default()
    }
}

/// Where the wrong name of a problem's suggestion stands, and what is to take its place.
fn fix<'p>(file: &File, problem: &'p Problem) -> Option<(Range<usize>, &'p str)> {
    let (wrong, meant) = problem.suggestion()?;
    let Range { start, end } = problem.span();
    // A formula's fault is marked only where it begins.
    let within = file.text().get(start..file.text().ceil_char_boundary(end.max(start + wrong.len())))?;
    let at = start + within.find(wrong)?;
    Some((at..at + wrong.len(), meant))
}

impl Workspace {
    /// For each file whose diagnostics are not what the editor was last told, or which it has just changed.
    pub fn new_diagnostics(&mut self) -> Vec<PublishDiagnosticsParams> {
        self.check();
        self.has_unpublished = false;
        let open = self.files.values().filter_map(|file| file.open_as.clone());
        let mut now: BTreeMap<Uri, Vec<Diagnostic>> = open.map(|uri| (uri, Vec::new())).collect();
        for (uri, diagnostic) in self.problems().filter_map(|problem| self.placed(problem)) {
            now.entry(uri).or_default().push(diagnostic);
        }
        let before = std::mem::replace(&mut self.published, now.clone());
        for uri in before.keys() {
            now.entry(uri.clone()).or_default();
        }
        // An editor moves or drops its marks as the text changes, so an open file's are always sent.
        let is_open = |uri: &Uri| self.file(uri).is_some_and(|file| file.open_as.is_some());
        let news = now.into_iter().filter(|(uri, diagnostics)| before.get(uri) != Some(diagnostics) || is_open(uri));
        news.map(|(uri, diagnostics)| PublishDiagnosticsParams { uri, version: None, diagnostics }).collect()
    }

    /// An error in another mod or in the base game is shown too, since this one may be the cause.
    fn placed(&self, problem: &Problem) -> Option<(Uri, Diagnostic)> {
        let path = Path::new(&problem.file);
        match self.files.values().find(|file| file.name == problem.file) {
            Some(file) if problem.is_error() || self.owns(&file.path) || file.open_as.is_some() => {
                Some((file.uri()?, diagnostic(problem, file.range(problem.span()))))
            }
            None if self.owns(path) && !path.is_dir() => {
                Some((Uri::from_file_path(path).ok()?, diagnostic(problem, Default::default())))
            }
            _ => None,
        }
    }

    pub fn quick_fixes(&mut self, params: &CodeActionParams) -> Option<Vec<CodeActionResponse>> {
        self.check();
        let file = self.file(&params.text_document.uri)?;
        let lines = params.range.start.line..=params.range.end.line;
        let is_near = |problem: &&Problem| problem.file == file.name && lines.contains(&(problem.line as u32 - 1));
        let mut near: Vec<&Problem> = self.problems().filter(is_near).collect();
        near.sort_by_key(|problem| problem.span().start.abs_diff(file.offset(params.range.start)));
        let action = |problem: &Problem| {
            let (span, meant) = fix(file, problem)?;
            let changes = [(params.text_document.uri.clone(), vec![file.edit(span.clone(), meant)])];
            Some(CodeActionResponse::CodeAction(CodeAction {
                title: format!("Change `{}` to `{meant}`", &file.text()[span]),
                kind: Some(CodeActionKind::QuickFix),
                diagnostics: Some(vec![diagnostic(problem, file.range(problem.span()))]),
                is_preferred: Some(true),
                edit: Some(WorkspaceEdit { changes: Some(changes.into()), ..WorkspaceEdit::default() }),
                ..CodeAction::default()
            }))
        };
        Some(near.into_iter().filter_map(action).collect())
    }
}
