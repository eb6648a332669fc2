//! What the shutter's keys and buttons do.

use super::{Play, cursor::Shot};
use crate::{
    content::{Shape, Shuttering},
    seen::{Action, Aiming, Aperture, Attitude, Cell, Seen, SeenCreature, SeenItem, ShutterSetting, Tone},
};
use std::f32::consts::TAU;

/// How the shutter stands, if a light burns behind it.
fn burning_aperture(seen: Seen) -> Option<Aperture> {
    seen.shutter().filter(|(light, _)| light.is_lit()).map(|(_, aperture)| aperture)
}

/// The nearest foe. If the beam is on one already, the next round the circle, so that every foe gets its turn.
fn next_foe(seen: Seen) -> Option<Cell> {
    let here = seen.here();
    // What is sensed from afar may be behind a wall.
    let is_in_view = |foe: &SeenCreature| foe.attitude != Attitude::Sensed || foe.cell.steps_to(here) <= 1;
    let creatures = seen.creatures();
    let mut foes = creatures.iter().filter(|foe| foe.is_threat() && is_in_view(foe)).map(|foe| foe.cell - here);
    let next = match burning_aperture(seen) {
        Some(Aperture::Beam(way)) if foes.clone().any(|foe| foe.is_in_cone(way)) => {
            let bearing = |offset: Cell| (offset.y as f32).atan2(offset.x as f32);
            let turn_to = |foe: &Cell| (bearing(*foe) - bearing(way)).rem_euclid(TAU);
            foes.filter(|foe| !foe.is_in_cone(way)).min_by(|a, b| turn_to(a).total_cmp(&turn_to(b)))
        }
        _ => foes.next(),
    };
    next.map(|offset| here + offset)
}

impl Play<'_> {
    /// A beam closes, since opening on the way to closing would show the player to everyone.
    pub(super) fn toggle_shutter(&mut self) {
        let seen = self.session.seen();
        let is_closed = burning_aperture(seen)
            .map_or(seen.status().shuttering == Shuttering::Closed, |now| now == Aperture::Closed);
        self.set_shutter(if is_closed { ShutterSetting::Open } else { ShutterSetting::Closed });
    }

    pub(super) fn beam_at_next_foe(&mut self) {
        match next_foe(self.session.seen()) {
            Some(foe) => self.set_shutter(ShutterSetting::Beam(foe)),
            None => self.aim_beam(),
        }
    }

    pub(super) fn aim_beam(&mut self) {
        match self.session.seen().beam_range() {
            Some(range) => self.aim(Shot::Beam, Aiming { shape: Shape::Cone, ..Aiming::at_cell(range) }),
            // The rules say why not.
            None => _ = self.act(Action::Shutter(ShutterSetting::Open)),
        }
    }

    pub(super) fn set_shutter(&mut self, setting: ShutterSetting) {
        let is_closing = setting == ShutterSetting::Closed;
        let seen = self.session.seen();
        let is_due = |(light, now): (SeenItem, Aperture)| !light.is_lit() && now != Aperture::of(setting, seen.here());
        // Set before it is lit, so that the turn of lighting it neither gives the player away nor spoils a dazzle.
        if !is_closing && seen.shutter().is_some_and(is_due) {
            self.act(Action::Shutter(setting));
        }
        if !is_closing && !self.relight() {
            return;
        }
        let seen = self.session.seen();
        if seen.shutter().is_none() || seen.can_set_shutter(setting) {
            self.act(Action::Shutter(setting));
        }
        let seen = self.session.seen();
        if is_closing && seen.shutter().is_some() && seen.status().shuttering != Shuttering::Closed {
            self.session.game.tell(Tone::Warning, "A light that has no shutter still shows you.");
        }
    }

    /// Opening the shutter of a light that has gone out would show nothing. False if it would not light.
    fn relight(&mut self) -> bool {
        let seen = self.session.seen();
        let light = seen.shutter().map(|(light, _)| light).or_else(|| seen.handiest_light());
        light.filter(|light| !light.is_lit()).is_none_or(|light| self.act(Action::using(light.serial)))
    }
}

#[cfg(test)]
mod tests {
    use super::burning_aperture;
    use crate::{
        content::{Library, Root, Shuttering},
        play::{AutoPlay, Command, CueMessage, Intent, Play, Redraw, SaveManager, UiState, Viewport},
        save::{Autosave, Store},
        script::Script,
        seen::{Aperture, Cell, Seed, Seen, Session, ShutterSetting},
    };
    use bevy::prelude::{AppExit, In, Messages, Real, Time, World};

    struct Room {
        world: World,
        _home: tempfile::TempDir,
    }

    impl Room {
        /// The player stands at (2, 2), and has a calling that cannot cover a torch.
        fn with(setup: &str) -> Room {
            let home = tempfile::tempdir().unwrap();
            let mut session = Session::open(Library::open(&[Root::base()]), Seed(1)).unwrap();
            let script = format!("calling whaler\narena\n.....\n.....\n..@..\n.....\n.....\nend\n{setup}");
            Script::new("room", script, None).run(&mut session).unwrap();
            let store = Store { folder: home.path().into() };
            let (saves, settings) = SaveManager::open(store.clone(), Autosave::new(store), &mut UiState::default());
            let mut world = World::new();
            world.insert_resource(session);
            world.insert_resource(saves);
            world.insert_resource(settings);
            world.init_resource::<UiState>();
            world.resource_mut::<UiState>().in_run = true;
            world.init_resource::<AutoPlay>();
            world.init_resource::<Viewport>();
            world.init_resource::<Redraw>();
            world.init_resource::<Time<Real>>();
            world.init_resource::<Messages<CueMessage>>();
            world.init_resource::<Messages<AppExit>>();
            Room { world, _home: home }
        }

        fn ask(&mut self, intent: Intent) -> Seen<'_> {
            let handle = |In(intent): In<Intent>, mut play: Play| play.handle_intent(intent);
            self.world.run_system_cached_with(handle, intent).unwrap();
            self.world.resource::<Session>().seen()
        }

        fn press(&mut self, command: Command) -> Option<Aperture> {
            burning_aperture(self.ask(Intent::Command(command)))
        }
    }

    #[test]
    fn the_key_relights_and_then_toggles_and_closing_never_lights() {
        let mut room = Room::with("give deck_lantern");
        assert_eq!(burning_aperture(room.ask(Intent::SetShutter(ShutterSetting::Closed))), None);
        for aperture in [Aperture::Open, Aperture::Closed, Aperture::Open] {
            assert_eq!(room.press(Command::Shutter), Some(aperture));
        }
    }

    #[test]
    fn beside_a_burning_torch_the_key_still_toggles_and_says_what_shows() {
        let mut room = Room::with("give torch\nuse torch\ngive deck_lantern\nuse deck_lantern");
        let seen = room.ask(Intent::Command(Command::Shutter));
        assert_eq!((burning_aperture(seen), seen.status().shuttering), (Some(Aperture::Closed), Shuttering::Open));
        assert!(seen.log().next_back().unwrap().text.contains("no shutter"));
        assert_eq!(room.press(Command::Shutter), Some(Aperture::Open));

        let mut room = Room::with("give torch\nuse torch\ngive deck_lantern");
        assert_eq!(room.press(Command::Shutter), None);
    }

    #[test]
    fn a_lantern_that_is_out_is_lit_as_a_beam_and_dazzles() {
        let mut room = Room::with("give deck_lantern\nspawn troll 3 2 still");
        let seen = room.ask(Intent::Command(Command::Beam));
        assert!(seen.creatures()[0].statuses.iter().any(|status| status.id.as_str() == "dazzled"));
    }

    #[test]
    fn the_beam_goes_round_every_foe() {
        let foes = "spawn troll 3 2 still\nspawn troll 1 2 still\nspawn troll 2 4 still";
        let mut room = Room::with(&format!("give deck_lantern\nuse deck_lantern\nstatus owl_eyed 50\n{foes}"));
        for (x, y) in [(-1, 0), (1, 0), (0, 2), (-1, 0)] {
            assert_eq!(room.press(Command::Beam), Some(Aperture::Beam(Cell::new(x, y))));
        }
        assert_eq!(room.press(Command::Shutter), Some(Aperture::Closed));
    }
}
