//! Serves the page and the content folders to this machine alone.

use crate::{live::Folders, site::Site};
use anyhow::{Result, anyhow};
use std::{borrow::Cow, net::Ipv4Addr};
use tiny_http::{Header, Request, Response, Server};

pub fn serve(site: &Site, folders: &Folders, port: u16, seed: Option<u64>) -> Result<()> {
    let listen = |port| Server::http((Ipv4Addr::LOCALHOST, port));
    let server = listen(port).or_else(|_| listen(0)).map_err(|error| anyhow!("cannot listen on loopback: {error}"))?;
    println!("Play at http://{}/{}", server.server_addr(), seed.map_or(String::new(), |seed| format!("?seed={seed}")));
    std::thread::scope(|scope| {
        for request in server.incoming_requests() {
            scope.spawn(|| answer(request, site, folders));
        }
    });
    Ok(())
}

/// A page from elsewhere can point a name of its own at loopback, but cannot hide that name.
fn is_addressed_here(request: &Request) -> bool {
    let host = request.headers().iter().find(|header| header.field.equiv("Host")).map(|header| header.value.as_str());
    host.and_then(|host| host.split(':').next()).is_some_and(|name| ["127.0.0.1", "localhost"].contains(&name))
}

fn find<'a>(name: &str, site: &'a Site, folders: &Folders) -> Option<(Cow<'a, [u8]>, &'static str)> {
    if let Some(version) = name.strip_prefix("live/list/") {
        return Some((folders.list_when_not(version).to_string().into_bytes().into(), "application/json"));
    }
    if let Some(key) = name.strip_prefix("live/file/") {
        return Some((folders.read(key)?.into(), "application/octet-stream"));
    }
    let kind = match name.rsplit('.').next() {
        Some("js") => "text/javascript",
        Some("wasm") => "application/wasm",
        _ => "text/html; charset=utf-8",
    };
    Some((site.0.get(if name.is_empty() { "index.html" } else { name })?.into(), kind))
}

fn answer(request: Request, site: &Site, folders: &Folders) {
    let name = request.url().split('?').next().unwrap_or_default().trim_start_matches('/');
    let Some((bytes, kind)) = is_addressed_here(&request).then(|| find(name, site, folders)).flatten() else {
        _ = request.respond(Response::from_string("Not found").with_status_code(404));
        return;
    };
    let headers = [("Content-Type", kind), ("Cache-Control", "no-store"), ("X-Content-Type-Options", "nosniff")];
    let headers = headers.into_iter().filter_map(|(name, value)| Header::from_bytes(name, value).ok()).collect();
    _ = request.respond(Response::new(200.into(), headers, &*bytes, Some(bytes.len()), None));
}
