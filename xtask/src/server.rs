//! Serves the page and the content folders to this machine alone.

use crate::{live::Folders, site::Site};
use anyhow::{Context, Result};
use axum::{
    Router,
    extract::{Request, State},
    http::{StatusCode, header},
    response::{IntoResponse, Response},
};
use std::{net::Ipv4Addr, sync::Arc};
use tokio::net::TcpListener;

pub fn serve(site: Site, folders: Folders, port: u16, seed: Option<u64>) -> Result<()> {
    let router = Router::new().fallback(handle_request).with_state(Arc::new((site, folders)));
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let listener = match TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await {
            Ok(listener) => listener,
            Err(_) => TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await.context("cannot listen on loopback")?,
        };
        let query = seed.map_or(String::new(), |seed| format!("?seed={seed}"));
        println!("Play at http://{}/{query}", listener.local_addr()?);
        Ok(axum::serve(listener, router).await?)
    })
}

/// A page from elsewhere can point a name of its own at loopback, but cannot hide that name.
fn is_addressed_here(request: &Request) -> bool {
    let host = request.headers().get(header::HOST).and_then(|host| host.to_str().ok());
    host.and_then(|host| host.split(':').next()).is_some_and(|name| ["127.0.0.1", "localhost"].contains(&name))
}

fn find(name: &str, site: &Site, folders: &Folders) -> Option<(Vec<u8>, &'static str)> {
    if let Some(version) = name.strip_prefix("live/list/") {
        return Some((folders.list_when_changed(version).to_string().into_bytes(), "application/json"));
    }
    if let Some(key) = name.strip_prefix("live/file/") {
        return Some((folders.read(key)?, "application/octet-stream"));
    }
    let kind = match name.rsplit('.').next() {
        Some("js") => "text/javascript",
        Some("wasm") => "application/wasm",
        Some("png") => "image/png",
        Some("ttf") => "font/ttf",
        Some("webmanifest") => "application/manifest+json",
        _ => "text/html; charset=utf-8",
    };
    Some((site.0.get(if name.is_empty() { "index.html" } else { name })?.clone(), kind))
}

async fn handle_request(State(served): State<Arc<(Site, Folders)>>, request: Request) -> Response {
    let name = is_addressed_here(&request).then(|| request.uri().path().trim_start_matches('/').to_owned());
    // Listing the folders waits for them to change.
    let Ok(Some((bytes, kind))) = tokio::task::spawn_blocking(move || find(&name?, &served.0, &served.1)).await else {
        return (StatusCode::NOT_FOUND, "Not found").into_response();
    };
    let headers = [
        (header::CONTENT_TYPE, kind),
        (header::CACHE_CONTROL, "no-store"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    (headers, bytes).into_response()
}
