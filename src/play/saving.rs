//! Hands the run to the autosave as it changes, stores the settings, and says when either fails.

use super::{FrameStep, Glance, Play};
use crate::{
    save::{Slot, Urgency},
    seen::Tone,
};
use bevy::prelude::*;

/// Exploring and resting have no pauses, so they are saved this often.
const TURNS_BETWEEN_SAVES: i32 = 100;
const SECONDS_BETWEEN_LOOKS: f32 = 1.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, (autosave, store_settings, follow_other_windows).after(FrameStep::Rules));
    app.add_systems(Last, save_on_closing.after(bevy::window::ExitSystems));
}

/// `hurried` is the turn and the depth at which a save was last asked for without waiting for a pause.
fn autosave(mut play: Play, glance: Res<Glance>, mut hurried: Local<(i32, i32)>) {
    if glance.is_changed() && !play.driver.is_replaying() {
        let now = (glance.status.turn, glance.status.depth);
        let is_due = now.1 != hurried.1 || (now.0 - hurried.0).abs() >= TURNS_BETWEEN_SAVES;
        if is_due {
            *hurried = now;
        }
        play.post_save(if is_due { Urgency::AtOnce } else { Urgency::OnPause });
    }
    play.report_failure();
}

fn store_settings(mut play: Play, buttons: Res<ButtonInput<MouseButton>>) {
    // Not on every frame of a slider's drag.
    if *play.settings != play.keeper.stored_settings && !buttons.pressed(MouseButton::Left) {
        play.keeper.stored_settings = play.settings.clone();
        if let Err(cause) = play.keeper.store.write_json(Slot::Settings, &*play.settings) {
            play.sitting.notify(Tone::Bad, format!("The settings could not be stored: {cause}"));
        }
    }
}

/// The title shows the save as another window has left it.
fn follow_other_windows(mut play: Play, mut looked_at: Local<f32>) {
    play.let_go_at_title();
    if !play.sitting.in_run
        && !play.keeper.owns_save()
        && play.time.elapsed_secs() - *looked_at >= SECONDS_BETWEEN_LOOKS
    {
        *looked_at = play.time.elapsed_secs();
        if play.keeper.is_taken != play.keeper.store.lock_run().is_none() {
            play.keeper.look_at_saves();
            play.stay_awake();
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
        if self.sitting.in_run && self.keeper.owns_save() && !self.session.game.is_over() {
            self.keeper.autosave.post(self.session.game.snapshot(), urgency);
        }
    }

    /// Saves before it returns, and gives the cause if that failed.
    pub(super) fn save_now(&mut self) -> Option<String> {
        self.post_save(Urgency::AtOnce);
        self.keeper.autosave.flush();
        self.report_failure();
        self.keeper.failure.clone()
    }

    fn report_failure(&mut self) {
        let failure = self.keeper.autosave.failure().or_else(|| self.keeper.store.late_failure());
        if failure == self.keeper.failure {
            return;
        }
        if let Some(cause) = &failure {
            let warning = format!("The game could not be saved: {cause}. Play goes on; the menu can export the save.");
            self.sitting.notify(Tone::Bad, warning);
        }
        self.keeper.failure = failure;
    }
}
