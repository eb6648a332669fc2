//! Mods as a player meets them: dropped on the game, and switched and reordered on their screen.

use super::testing::Harness;
use crate::{
    content::{Library, Root, archive::pack},
    play::{Dialog, Intent, Intents, UiState},
    save::Slot,
};
use bevy_egui::egui::{Shape, epaint::text::Glyph, vec2};
use std::{collections::BTreeSet, fs};

fn zip_of(file: &str) -> Vec<u8> {
    pack(&[("a.ron", file.as_bytes())]).unwrap()
}

fn torch_mod(name: &str, cost: i32, needs: &str) -> Vec<u8> {
    zip_of(&format!(
        r#"(manifest: (name: "{name}", version: "2.1", needs: [{needs}]), items: [(id: "torch", cost: {cost})])"#
    ))
}

impl Harness {
    fn at_mods() -> Harness {
        let mut harness = Harness::new("");
        harness.world.insert_resource(UiState::at_title(None));
        harness.world.resource_mut::<UiState>().open(Dialog::Mods);
        harness
    }

    /// Returns the last notice.
    fn drop_file(&mut self, name: &str, bytes: &[u8]) -> String {
        let path = self.home.path().join(name);
        fs::write(&path, bytes).unwrap();
        self.world.resource_mut::<Intents>().0.push(Intent::OpenFile(path));
        self.send(Vec::new());
        std::mem::take(&mut self.world.resource_mut::<UiState>().notices).pop().unwrap().text
    }

    /// In play, and at the next launch.
    fn torch_costs(&self) -> [i32; 2] {
        let mut next = Library::open(&[Root::Embedded, Root::Mods(self.home.path().join("mods"))]);
        next.choices = self.store().read_json(Slot::Mods).unwrap();
        [self.session().catalog(), &next.build().unwrap()].map(|catalog| catalog.item(&"torch".into()).cost)
    }
}

#[test]
fn dropped_zips_are_installed_listed_switched_and_reordered_for_good() {
    let mut harness = Harness::at_mods();
    assert!(harness.drop_file("a.zip", &torch_mod("Cheap", 71, "")).starts_with("Installed Cheap 2.1"));
    harness.drop_file("b.zip", &torch_mod("Dear", 72, ""));
    assert_eq!(harness.torch_costs(), [72; 2]);
    assert!(harness.shows("Overrides item torch (from Cheap).") && harness.shows("2.1"));
    harness.click("▼ Down");
    assert_eq!(harness.torch_costs(), [71; 2]);
    harness.click("Cheap");
    assert_eq!(harness.torch_costs(), [72; 2]);
    harness.drop_file("a.zip", &torch_mod("Cheap", 73, ""));
    assert_eq!(harness.torch_costs(), [73; 2], "a new version takes the old one's place, and is on");
    assert_eq!(fs::read(harness.home.path().join("mods/a.zip.bak")).unwrap(), torch_mod("Cheap", 71, ""));
}

#[test]
fn a_mod_waits_for_those_that_it_needs_and_comes_after_them() {
    let mut harness = Harness::at_mods();
    let plain = harness.torch_costs();
    harness.drop_file("a.zip", &torch_mod("Extra", 71, r#""core""#));
    assert!(harness.torch_costs() == plain && harness.shows("needs the mod `core`, which is not installed"));
    harness.drop_file("z.zip", &torch_mod("Core", 72, ""));
    assert_eq!(harness.torch_costs(), [71; 2]);
    harness.click("Core");
    assert!(harness.torch_costs() == plain && harness.shows("which is off"));
}

#[test]
fn a_bad_zip_is_refused_with_the_cause_and_nothing_is_written() {
    let mut harness = Harness::at_mods();
    let sound = torch_mod("Fine", 71, "");
    let with = |path: &str| {
        // The writer would make the path harmless, so it is put in afterwards.
        let mut zip = pack(&[("a.ron", b"()"), (&"x".repeat(path.len()), b"()")]).unwrap();
        while let Some(at) = zip.windows(path.len()).position(|bytes| bytes.iter().all(|&byte| byte == b'x')) {
            zip[at..at + path.len()].copy_from_slice(path.as_bytes());
        }
        zip
    };
    let mut flipped = sound.clone();
    flipped[45] ^= 0x10;
    let cases = [
        (sound[..sound.len() / 2].to_vec(), "it is damaged"),
        (flipped, "a.ron in it is damaged"),
        (with("../../up.ron"), "outside itself, `../../up.ron`"),
        (with("ok\\..\\..\\up.txt"), "outside itself"),
        (with("/top/a.ron"), "outside itself"),
        (with("C:/top/a.ron"), "outside itself"),
        (zip_of(&" ".repeat(65 << 20)), "limit of 64 MiB"),
        (zip_of("(itmes: [])"), "in a.ron, line 1: unknown field `itmes`"),
        (pack(&[("notes.txt", b"Hello.")]).unwrap(), "no .ron file"),
    ];
    for (zip, cause) in cases {
        let notice = harness.drop_file("bad.zip", &zip);
        assert!(notice.starts_with("Not installed: bad.zip") && notice.contains(cause), "{cause}: {notice}");
        assert_eq!(
            fs::read_dir(harness.home.path())
                .unwrap()
                .filter(|it| !it.as_ref().unwrap().path().ends_with("run.lock"))
                .count(),
            1
        );
    }
    assert!(harness.shows("no mods yet"));
}

#[test]
fn a_font_in_a_mod_is_used_and_a_file_that_is_no_font_is_only_a_warning() {
    let mut harness = Harness::at_mods();
    let count = |harness: &mut Harness| {
        harness.texts();
        harness.ctx.fonts(|fonts| fonts.definitions().font_data.len())
    };
    let before = count(&mut harness);
    let font = epaint_default_fonts::HACK_REGULAR.to_vec();
    harness.drop_file("f.zip", &pack(&[("good.ttf", &font), ("cut.otf", &font[..100])]).unwrap());
    assert_eq!(count(&mut harness), before + 1);
    assert!(harness.shows("cut.otf` is not loaded"));
}

#[test]
#[ignore = "needs a font with Chinese, Japanese and Korean letters"]
fn letters_that_the_game_lacks_come_from_a_system_font() {
    let mut harness = Harness::at_mods();
    let mut shapes_in = |name: &str| {
        harness.drop_file("a.zip", &torch_mod(name, 71, ""));
        let drawn = harness.settled(vec2(1280.0, 720.0), 1.0).into_iter().find_map(|drawn| match drawn.shape {
            Shape::Text(text) if text.galley.text() == name => Some(text.galley),
            _ => None,
        });
        // The height of each letter's picture, since every box has the same.
        let height = |glyph: &Glyph| glyph.uv_rect.size.y.to_bits();
        drawn.unwrap().rows[0].glyphs.iter().map(height).collect::<BTreeSet<_>>().len()
    };
    assert_eq!(shapes_in("\u{10fff0}\u{10fff1}\u{10fff2}"), 1, "no font has these");
    for name in ["一剣", "へり", "ㅡ뜸"] {
        assert_eq!(shapes_in(name), 2, "{name}");
    }
}
