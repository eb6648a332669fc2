//! What is on the bench: the chosen entry and its sprite, kept in step with the game and the files.

use super::{
    editor::{Editor, Hands},
    stage,
};
use crate::{
    content::{
        Explanation, Rgb, Section,
        editing::{Typed, quoted, read_tolerantly},
    },
    play::{Draft, Intent, Play, sprite_entry, starter, unused_id},
    seen::{Cell, Line, Tone},
};

pub struct Bench {
    pub id: String,
    pub section: Section,
    pub editor: Editor,
    /// `None` if the entry is itself a sprite, has none, or shares one of the base game's.
    sprite: Option<Editor>,
    pub merged: Option<Explanation>,
    /// What holds of an item now.
    pub lines: Vec<Line>,
    /// A free cell to put it in.
    pub spot: Option<Cell>,
    /// The revision of the game that these were worked out for.
    revision: u64,
}

impl Bench {
    fn of(draft: Draft, id: String) -> Bench {
        let section = draft.section;
        Bench {
            id,
            section,
            editor: Editor::new(draft),
            sprite: None,
            merged: None,
            lines: Vec::new(),
            spot: None,
            revision: 0,
        }
    }

    pub fn open(play: &Play, id: String, section: Section) -> Option<Bench> {
        Some(Bench::of(Draft::of(&play.session.library, &play.saves.store, &id, section)?, id))
    }

    /// It is written at once, with a picture of its own, and brought into the game.
    pub fn begin(play: &mut Play, name: &str, section: Section) -> Bench {
        let id = unused_id(&play.session.library, section, name);
        let text = starter(play.session.catalog(), section, &id, name);
        let mut bench = Bench::of(Draft::new(&play.saves.store, String::new(), section).with_text(text), id);
        bench.editor.apply();
        if bench.editor.tend(play, Hands::default()) {
            bench.refresh(play);
            if matches!(section, Section::Items | Section::Creatures) {
                bench.give_own_sprite(play);
                bench.editor.tend(play, Hands::default());
                let scripts = stage::scripts_for(play.session.catalog(), &bench.id, section, bench.spot).into_iter();
                for (_, script) in scripts.filter(|(label, _)| ["Give", "Place", "Pose"].contains(label)) {
                    play.handle_intent(Intent::Console(script));
                }
            }
            // Undoing goes back as far as this, and not to before it had a picture.
            bench.editor = Editor::new(bench.editor.draft.clone());
        }
        bench
    }

    pub fn sprite_editor(&mut self) -> Option<&mut Editor> {
        if self.section == Section::Sprites { Some(&mut self.editor) } else { self.sprite.as_mut() }
    }

    pub fn can_have_sprite(&self) -> bool {
        let root = read_tolerantly("");
        Typed::new("", &root, self.section.schema()).members().1.iter().any(|member| member.name == "sprite")
    }

    /// The value of a field once all is merged.
    fn merged_value<T: serde::de::DeserializeOwned>(&self, field: &str) -> Option<T> {
        let origin = self.merged.as_ref()?.fields.iter().find(|origin| origin.field == field)?;
        ron::from_str(&origin.text).ok().or_else(|| ron::from_str::<Option<T>>(&origin.text).ok()?)
    }

    pub fn sprite_id(&self) -> Option<String> {
        self.merged_value("sprite")
    }

    pub fn tint(&self) -> Rgb {
        self.merged_value("color").unwrap_or(Rgb([200; 3]))
    }

    /// A copy of how it looks now, which can be painted without changing anything else.
    pub fn give_own_sprite(&mut self, play: &mut Play) {
        let art = &play.session.catalog().art;
        let glyph = || art.glyph_sprite(self.merged_value("glyph").unwrap_or('?')).to_string();
        let id = unused_id(&play.session.library, Section::Sprites, &self.id);
        let text = sprite_entry(&id, &art.rows(&self.sprite_id().unwrap_or_else(glyph)));
        let sprite = self.editor.draft.companion(&play.saves.store, text, Section::Sprites);
        match sprite.trial(&play.session.library) {
            Err(problems) => play.ui_state.notify(Tone::Bad, problems.first().map_or("", |(_, cause)| cause)),
            Ok(_) if play.apply_draft(&sprite, false) => {
                let text = &self.editor.draft.text;
                let edit =
                    Typed::new(text, &read_tolerantly(text), self.section.schema()).with_field("sprite", &quoted(&id));
                self.editor.change(edit.into_iter().collect());
            }
            Ok(_) => {}
        }
    }

    pub fn tend(&mut self, play: &mut Play, hands: Hands) {
        if self.editor.tend(play, hands)
            && let Some(id) = self.editor.draft.id()
        {
            self.id = id.into();
        }
        if let Some(sprite) = &mut self.sprite {
            sprite.tend(play, hands);
        }
        if play.ui_state.workshop && self.revision != play.session.game.revision() && !hands.is_dragging {
            self.refresh(play);
        }
    }

    fn refresh(&mut self, play: &mut Play) {
        let cheats = &mut play.session.game.cheats();
        self.lines =
            if self.section == Section::Items { cheats.describe_kind(&self.id.as_str().into()) } else { Vec::new() };
        self.spot = cheats.empty_cell();
        self.revision = play.session.game.revision();
        let library = &play.session.library;
        self.merged = library.explain_in(self.section, &self.id);
        if let Some(draft) = Draft::of(library, &play.saves.store, &self.id, self.section) {
            self.editor.follow(draft);
        }
        let is_own = |id: &String| library.ids(Section::Sprites).contains(&(id.as_str(), false));
        let sprite =
            self.sprite_id().filter(is_own).and_then(|id| Draft::of(library, &play.saves.store, &id, Section::Sprites));
        match (&mut self.sprite, sprite) {
            (Some(editor), Some(draft)) if editor.draft.id() == draft.id() => editor.follow(draft),
            (_, draft) => self.sprite = draft.map(Editor::new),
        }
        play.request_redraw();
    }
}
