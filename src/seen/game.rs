//! One run: its world, the way in, and its replay.

use super::{RULES_VERSION, Seen, cheats::Cheats};
use crate::{
    content::{CallingId, Catalog, ChallengeId, CreatureId, Face},
    model::{
        Action, Cell, Counts, Creatures, Cue, Cues, GameState, Items, Logging, Phase, QuickSlot, Refusal, Seed, Serial,
        Tally, Tone, Trace, replace_content, trace,
    },
    rules::{
        self, identification, lighting,
        storage::{MissingContent, meet_content},
        training::{adopt_plain_calling, take_up},
        turn, worldgen,
    },
    save::{Replay, SaveError, Snapshot},
};
use bevy::ecs::prelude::World;
use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

pub struct Game {
    pub(super) world: World,
    replay: Replay,
    missing: MissingContent,
    identity: u64,
    revision: u64,
}

/// What is chosen before a run, besides its seed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outset {
    /// With none named, it is the plain one.
    pub calling: Option<CallingId>,
    pub challenges: Vec<ChallengeId>,
    /// The number of the day whose run it is.
    pub daily: Option<u32>,
}

fn next_revision() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(1);
    LAST.fetch_add(1, Ordering::Relaxed)
}

impl Game {
    pub fn new(catalog: Arc<Catalog>, seed: Seed) -> Game {
        Game::new_as(catalog, seed, &Outset::default())
    }

    pub fn new_as(catalog: Arc<Catalog>, seed: Seed, outset: &Outset) -> Game {
        let mut game = Game::unplaced(catalog, seed, outset);
        adopt_plain_calling(&mut game.world);
        worldgen::begin(&mut game.world);
        game.open();
        game
    }

    /// A fault in the drawing is given with its row and column.
    pub fn arena(catalog: Arc<Catalog>, seed: Seed, outset: &Outset, rows: &[String]) -> Result<Game, (Cell, String)> {
        let mut game = Game::unplaced(catalog, seed, outset);
        worldgen::build_arena(&mut game.world, rows)?;
        game.record(format_args!("arena\n{}\nend", rows.join("\n")));
        game.open();
        Ok(game)
    }

    pub fn check_arena(catalog: &Catalog, rows: &[String]) -> Result<(), (Cell, String)> {
        worldgen::read_arena(catalog, rows).map(drop)
    }

    fn unplaced(catalog: Arc<Catalog>, seed: Seed, outset: &Outset) -> Game {
        let mut replay = Replay::default();
        replay.record(format_args!("seed {}\ncontent {:08x}\nrules {RULES_VERSION}", seed.0, catalog.hash));
        let face = Face::random(&catalog.art, seed.derive("player's face", 0), None);
        let mut world = rules::new_world(catalog, seed);
        world.run_mut().face = face;
        worldgen::make_player(&mut world);
        if let Some(calling) = &outset.calling {
            take_up(&mut world, calling);
            replay.record(format_args!("calling {calling}"));
        }
        for challenge in &outset.challenges {
            replay.record(format_args!("challenge {challenge}"));
        }
        world.run_mut().challenges.clone_from(&outset.challenges);
        world.run_mut().daily = outset.daily;
        // Whether things stack depends on how they look, so appearances come before any item is made.
        identification::deal_appearances(&mut world);
        Game { world, replay, missing: MissingContent::default(), identity: next_revision(), revision: 0 }
    }

    fn open(&mut self) {
        self.refresh(Phase::Rebind);
        lighting::note_darkness(&mut self.world);
        self.refresh(Phase::Settle);
        turn::hold_states(&mut self.world);
    }

    pub(super) fn refresh(&mut self, phase: Phase) {
        turn::run(&mut self.world, phase);
        self.world.clear_trackers();
        self.revision = next_revision();
    }

    pub fn restore(catalog: Arc<Catalog>, text: &str) -> Result<Game, SaveError> {
        let snapshot = Snapshot::decode(text)?;
        let mut world = rules::new_world(catalog, snapshot.run.seed);
        let saved_against = snapshot.content;
        let replay = snapshot.restore(&mut world);
        let mut game =
            Game { world, replay, missing: MissingContent::default(), identity: next_revision(), revision: 0 };
        game.meet_content(saved_against);
        let rules = format!("rules {RULES_VERSION}");
        if game.replay.lines().rfind(|line| line.starts_with("rules ")) != Some(&rules) {
            game.record(rules);
        }
        Ok(game)
    }

    /// What the content lacked when the run was last restored or reloaded.
    pub fn missing(&self) -> Option<&MissingContent> {
        Some(&self.missing).filter(|missing| !missing.is_empty())
    }

    pub fn is_over(&self) -> bool {
        self.world.run().is_over()
    }

    /// Since the game was begun or restored.
    pub fn counts(&self) -> Counts {
        self.world.resource::<Tally>().counts
    }

    /// What a creature is, made out or not. Like [`Game::counts`] it is for the bot's report, and no decision reads it.
    pub fn true_kind(&self, creature: Serial) -> Option<CreatureId> {
        self.world.find(creature).map(|creature| self.world.creature(creature).id.clone())
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot::of(&self.world, self.replay.clone())
    }

    pub fn save(&self) -> String {
        self.snapshot().encode()
    }

    /// A number that is the same for two games just when their rule state is.
    pub fn digest(&self) -> u32 {
        Snapshot::of(&self.world, Replay::default()).digest()
    }

    /// Swaps the catalog whole. No turn passes.
    pub fn rebind(&mut self, catalog: Arc<Catalog>) {
        let before = self.world.catalog().hash;
        replace_content(&mut self.world, catalog);
        self.meet_content(before);
    }

    /// `before` is the hash of the content that the run has had until now.
    fn meet_content(&mut self, before: u32) {
        let now = self.world.catalog().hash;
        if now != before {
            self.record(format_args!("content {now:08x}"));
        }
        self.missing = meet_content(&mut self.world);
        self.refresh(Phase::Rebind);
    }

    pub fn act(&mut self, action: Action) -> Result<(), Refusal> {
        self.revision = next_revision();
        let last_turn = self.world.get_resource::<Trace>().map(Trace::take);
        turn::perform(&mut self.world, &action)
            .inspect_err(|_| trace(&self.world, |lines| *lines = last_turn.unwrap_or_default()))?;
        self.record(action);
        Ok(())
    }

    /// From now on, notes why each action's triggers did what they did. [`Cheats::last_turn`] reads that.
    pub fn keep_trace(&mut self) {
        self.world.init_resource::<Trace>();
    }

    pub fn record(&mut self, line: impl std::fmt::Display) {
        self.replay.record(line);
    }

    /// The run so far, as a script.
    pub fn replay(&self) -> &Replay {
        &self.replay
    }

    pub fn seen(&self) -> Seen<'_> {
        Seen { world: &self.world }
    }

    /// Changes whenever anything seen may have, and differs between games.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The same for as long as this game is in play, and different for any other.
    pub fn identity(&self) -> u64 {
        self.identity
    }

    /// Has whatever shows the game look at it again.
    pub fn touch(&mut self) {
        self.revision = next_revision();
    }

    pub fn set_quick_slots(&mut self, slots: Vec<Option<QuickSlot>>) {
        self.world.run_mut().quick_slots = slots;
    }

    pub fn tell(&mut self, tone: Tone, text: impl Into<String>) {
        self.world.tell(tone, text);
        self.revision = next_revision();
    }

    pub fn take_cues(&mut self) -> Vec<Cue> {
        self.world.resource_mut::<Cues>().0.drain(..).collect()
    }

    pub fn set_face(&mut self, face: Face) {
        self.world.run_mut().face = face;
    }

    pub fn cheats(&mut self) -> Cheats<'_> {
        self.world.run_mut().unscored = true;
        Cheats { game: self }
    }
}
