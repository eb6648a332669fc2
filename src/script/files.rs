//! `load`, `save` and `restore`.

use super::{Fault, Script, words::Words};
use crate::{
    content::{Problem, Root, SourceFile, Tier, decode, read_limited},
    seen::{Game, MissingContent, Session, Tone},
};
use std::path::{Path, PathBuf};

impl Script {
    fn read_path(&self, words: &mut Words) -> Result<PathBuf, Fault> {
        let name = words.name("a file")?;
        Ok(self.folder.as_ref().ok_or_else(|| words.fault("there are no files here"))?.join(name))
    }

    pub(super) fn save(&mut self, words: &mut Words, session: &mut Session) -> Result<(), Fault> {
        let path = self.read_path(words)?;
        if self.is_only_checked {
            return Ok(());
        }
        if let Err(error) = write_save(&path, &session.game.save()) {
            let failure = format!("The game could not be saved to {}: {error}", path.display());
            session.game.tell(Tone::Bad, &failure);
            self.warnings.push(format!("warning: {failure}"));
            self.refusal = Some(failure);
        }
        Ok(())
    }

    pub(super) fn restore(&mut self, words: &mut Words, session: &mut Session) -> Result<(), Fault> {
        let path = self.read_path(words)?;
        if self.is_only_checked {
            return Ok(());
        }
        let game = read_limited(&path).and_then(|bytes| {
            Game::restore(session.catalog().clone(), &decode(&bytes)).map_err(|error| error.to_string())
        });
        session.game = game.map_err(|cause| words.fault(format!("cannot restore {}: {cause}", path.display())))?;
        self.printed = session.seen().log_total();
        if let Some(missing) = session.game.missing().map(MissingContent::to_string) {
            self.warn(session, &missing);
        }
        Ok(())
    }

    pub(super) fn load(&mut self, words: &mut Words, session: &mut Session) -> Result<(), Fault> {
        let path = self.read_path(words)?;
        self.load_file(&path, session);
        Ok(())
    }

    /// A file that is refused is taken out again, so that it does not also block the next.
    fn load_file(&mut self, path: &Path, session: &mut Session) {
        let real = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
        let is_this = |file: &&SourceFile| file.disk_path.as_deref().is_some_and(|loaded| real(loaded) == real(path));
        let loaded = session.library.sources().rfind(is_this).map(|file| file.key.clone());
        let before = session.library.clone();
        match loaded {
            Some(key) if !path.exists() => _ = session.library.remove(&key),
            Some(key) if key.tier < Tier::FIRST_LOOSE => {
                _ = session.library.put(SourceFile::from_disk(key, path.into()))
            }
            loaded => {
                let tier = loaded.map_or_else(|| session.library.next_loose_tier(), |key| key.tier);
                for file in Root::File(path.into()).read(tier) {
                    session.library.put(file);
                }
            }
        }
        let is_loaded = session.reload().is_some();
        let known = before.reading_warnings();
        let new = session.library.reading_warnings().into_iter().filter(|warning| !known.contains(warning));
        self.warnings.extend(new.map(|warning| warning.to_string()));
        if !is_loaded {
            session.library = before;
            self.refusal = session.problems.first().filter(|_| !self.is_only_checked).map(Problem::title);
            for problem in std::mem::take(&mut session.problems) {
                session.game.tell(Tone::Bad, format!("Not loaded: {}", problem.title()));
                self.warnings.push(problem.to_string());
            }
        }
    }
}

#[cfg(not(target_arch = "wasm32"))]
fn write_save(path: &Path, text: &str) -> std::io::Result<()> {
    crate::save::write_save(path, text)
}

#[cfg(target_arch = "wasm32")]
fn write_save(_: &Path, _: &str) -> std::io::Result<()> {
    Err(std::io::ErrorKind::Unsupported.into())
}
