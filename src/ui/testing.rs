//! The interface with no window, over a session whose home is a folder of its own.

use super::{Emotions, UiParams, draw_screen, workshop};
use crate::{
    content::{Library, Root},
    play::{AutoPlay, CueMessage, Intents, Play, Redraw, SaveManager, SeenCache, UiState, Viewport},
    save::{Autosave, Store},
    script::testing::run,
    seen::{Seed, Session},
};
use bevy::{
    app::AppExit,
    ecs::prelude::{In, Messages, ResMut, World},
    time::{Real, Time},
};
use bevy_egui::egui::{self, Context, Event, Pos2, Rect, Shape, epaint::ClippedShape};

/// High enough that nothing has to be scrolled to.
const TALL: egui::Vec2 = egui::vec2(1280.0, 1500.0);

pub struct Harness {
    pub world: World,
    pub ctx: Context,
    /// Whether what the interface asks for is done. Without it, frames only draw.
    pub is_live: bool,
    pub home: tempfile::TempDir,
}

fn do_intents(mut play: Play, mut intents: ResMut<Intents>, mut cache: ResMut<SeenCache>) {
    for intent in intents.0.drain(..) {
        play.handle_intent(intent);
    }
    *cache = SeenCache::build(&mut play.session.game);
    play.session.game.keep_trace();
}

impl Harness {
    pub fn new(script: &str) -> Harness {
        let home = tempfile::tempdir().unwrap();
        let library = Library::open(&[Root::Embedded, Root::Mods(home.path().join("mods"))]);
        let mut session = Session::open(library, Seed(1)).unwrap();
        run(&mut session, script);
        let mut world = World::new();
        world.insert_resource(SeenCache::build(&mut session.game));
        world.insert_resource(session);
        world.init_resource::<UiState>();
        world.init_resource::<AutoPlay>();
        world.init_resource::<Emotions>();
        world.init_resource::<Viewport>();
        world.init_resource::<Intents>();
        world.init_resource::<Redraw>();
        world.init_resource::<Time<Real>>();
        world.init_resource::<Messages<CueMessage>>();
        world.init_resource::<Messages<AppExit>>();
        world.init_resource::<workshop::Workshop>();
        Harness { world, ctx: Context::default(), is_live: false, home }.reopened()
    }

    /// With the saves and settings that its home has now.
    pub fn reopened(mut self) -> Harness {
        let (saves, settings) = SaveManager::open(self.store(), Autosave::new(self.store()), &mut UiState::default());
        self.world.insert_resource(saves);
        self.world.insert_resource(settings);
        self
    }

    pub fn store(&self) -> Store {
        Store { folder: self.home.path().into() }
    }

    pub fn session(&self) -> &Session {
        self.world.resource()
    }

    pub fn open_workshop(&mut self) {
        let mut ui_state = self.world.resource_mut::<UiState>();
        ui_state.in_run = true;
        ui_state.workshop = true;
    }

    pub fn frame(&mut self, pixels: egui::Vec2, ratio: f32, events: Vec<Event>) -> Vec<ClippedShape> {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, pixels / ratio / self.ctx.zoom_factor()));
        let mut input = egui::RawInput {
            screen_rect,
            events,
            predicted_dt: 0.2,
            max_texture_side: Some(8192),
            ..Default::default()
        };
        input.viewports.entry(egui::ViewportId::ROOT).or_default().native_pixels_per_point = Some(ratio);
        self.ctx.begin_pass(input);
        let draw = |In(ctx): In<Context>, params: UiParams| draw_screen(&ctx, params);
        self.world.run_system_cached_with(draw, self.ctx.clone()).unwrap();
        let mut output = self.ctx.end_pass();
        output.textures_delta.clear();
        if self.is_live {
            self.world.run_system_cached(workshop::apply_requests).unwrap();
            self.world.run_system_cached(do_intents).unwrap();
        }
        output.shapes
    }

    /// Panels size themselves over a few frames.
    pub fn settled(&mut self, pixels: egui::Vec2, ratio: f32) -> Vec<ClippedShape> {
        (0..4).map(|_| self.frame(pixels, ratio, Vec::new())).last().unwrap()
    }

    /// In the order drawn.
    pub fn texts_at(&mut self, pixels: egui::Vec2, ratio: f32) -> Vec<(String, Rect)> {
        let text = |clipped: ClippedShape| match clipped.shape {
            Shape::Text(text) => Some((text.galley.text().into(), text.visual_bounding_rect())),
            _ => None,
        };
        self.settled(pixels, ratio).into_iter().filter_map(text).collect()
    }

    pub fn click_on(&mut self, label: &str, pixels: egui::Vec2, ratio: f32) {
        let place = self.texts_at(pixels, ratio).into_iter().find(|(text, _)| text == label);
        let pos = place.unwrap_or_else(|| panic!("no {label} at {pixels:?}")).1.center();
        for events in
            [vec![Event::PointerMoved(pos)], vec![button(pos, true), button(pos, false)], vec![Event::PointerGone]]
        {
            self.frame(pixels, ratio, events);
        }
    }

    /// This and all below it are on a tall screen, and what they ask for is done.
    pub fn send(&mut self, events: Vec<Event>) {
        let was_live = std::mem::replace(&mut self.is_live, true);
        self.frame(TALL, 1.0, events);
        self.frame(TALL, 1.0, Vec::new());
        self.is_live = was_live;
    }

    pub fn texts(&mut self) -> Vec<(String, Rect)> {
        self.send(Vec::new());
        self.texts_at(TALL, 1.0)
    }

    pub fn shows(&mut self, words: &str) -> bool {
        self.texts().iter().any(|(text, _)| text.contains(words))
    }

    pub fn places_of(&mut self, label: &str) -> Vec<Rect> {
        let texts = self.texts();
        let places: Vec<Rect> = texts.iter().filter(|(text, _)| text == label).map(|(_, place)| *place).collect();
        assert!(!places.is_empty(), "no {label} among {:?}", Vec::from_iter(texts.iter().map(|(text, _)| text)));
        places
    }

    pub fn click_at(&mut self, pos: Pos2) {
        self.send(vec![Event::PointerMoved(pos)]);
        self.send(vec![button(pos, true), button(pos, false)]);
    }

    pub fn click(&mut self, label: &str) {
        let pos = self.places_of(label)[0].center();
        self.click_at(pos);
    }
}

pub fn button(pos: Pos2, pressed: bool) -> Event {
    Event::PointerButton { pos, button: egui::PointerButton::Primary, pressed, modifiers: Default::default() }
}
