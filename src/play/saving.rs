//! Hands the run to the autosave as it changes, stores the settings, and says when either fails.

use super::{FrameStep, Play, SeenCache};
use crate::{
    save::{Slot, Urgency},
    seen::Tone,
};
use bevy::prelude::*;

/// Exploring and resting have no pauses, so they are saved this often.
const TURNS_BETWEEN_SAVES: i32 = 100;
const SECONDS_BETWEEN_POLLS: f32 = 1.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, (autosave, store_settings, poll_other_windows).after(FrameStep::Rules));
    app.add_systems(Last, save_on_closing.after(bevy::window::ExitSystems));
}

/// `last_urgent` is the turn and the depth at which a save was last asked for without waiting for a pause.
fn autosave(mut play: Play, cache: Res<SeenCache>, mut last_urgent: Local<(i32, i32)>) {
    if cache.is_changed() && !play.autoplay.is_replaying() {
        let now = (cache.status.turn, cache.status.depth);
        let is_due = now.1 != last_urgent.1 || (now.0 - last_urgent.0).abs() >= TURNS_BETWEEN_SAVES;
        if is_due {
            *last_urgent = now;
        }
        play.post_save(if is_due { Urgency::AtOnce } else { Urgency::OnPause });
    }
    play.report_failure();
}

fn store_settings(mut play: Play, buttons: Res<ButtonInput<MouseButton>>) {
    // Not on every frame of a slider's drag.
    if *play.settings != play.saves.stored_settings && !buttons.pressed(MouseButton::Left) {
        play.saves.stored_settings = play.settings.clone();
        if let Err(cause) = play.saves.store.write_json(Slot::Settings, &*play.settings) {
            play.ui_state.notify(Tone::Bad, format!("The settings could not be stored: {cause}"));
        }
    }
}

/// The title shows the save as another window has left it.
fn poll_other_windows(mut play: Play, mut polled_at: Local<f32>) {
    play.release_lock_at_title();
    if !play.ui_state.in_run
        && !play.saves.owns_save()
        && play.time.elapsed_secs() - *polled_at >= SECONDS_BETWEEN_POLLS
    {
        *polled_at = play.time.elapsed_secs();
        if play.saves.is_locked_elsewhere != play.saves.store.lock_run().is_none() {
            play.saves.refresh();
            play.request_redraw();
        }
    }
}

fn save_on_closing(mut both: ParamSet<(MessageReader<AppExit>, Play)>) {
    if both.p0().read().count() > 0
        && let Some(cause) = both.p1().save_now()
    {
        error!("The game could not be saved: {cause}");
    }
}

impl Play<'_> {
    pub(super) fn post_save(&mut self, urgency: Urgency) {
        if self.ui_state.in_run && self.saves.owns_save() && !self.session.game.is_over() {
            self.saves.autosave.post(self.session.game.snapshot(), urgency);
        }
    }

    /// Saves before it returns, and gives the cause if that failed.
    pub(super) fn save_now(&mut self) -> Option<String> {
        self.post_save(Urgency::AtOnce);
        self.saves.autosave.flush();
        self.report_failure();
        self.saves.failure.clone()
    }

    fn report_failure(&mut self) {
        let failure = self.saves.autosave.failure().or_else(|| self.saves.store.late_failure());
        if failure == self.saves.failure {
            return;
        }
        if let Some(cause) = &failure {
            let warning = format!("The game could not be saved: {cause}. Play goes on; the menu can export the save.");
            self.ui_state.notify(Tone::Bad, warning);
        }
        self.saves.failure = failure;
    }
}
