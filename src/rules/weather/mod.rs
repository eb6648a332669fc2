//! Owns the clock and the forecast, and derives the sky from them. What falls from the sky is in `elements`.

mod forecast;
mod sky;
#[cfg(test)]
mod tests;

pub use {
    forecast::{Forecast, call_weather, roll_lightning},
    sky::{Sky, is_rained_on, sky},
};

use crate::model::{GameState, add_schedule, on_tick};
use bevy::{
    app::App,
    ecs::{prelude::IntoScheduleConfigs, schedule::ScheduleLabel},
};

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct WeatherSchedule;

pub(super) fn plugin(app: &mut App) {
    let start = app.world().catalog().rules.start_time;
    app.insert_resource(Forecast::at(start)).init_resource::<Sky>();
    let systems = (forecast::advance.run_if(on_tick), sky::derive_sky.run_if(sky::is_stale));
    add_schedule(app, WeatherSchedule, systems.chain());
}
