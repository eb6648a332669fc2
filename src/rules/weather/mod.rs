//! Owns the clock, the forecast and the timing of surges, and derives the sky from them. What they do is in `elements`.

mod forecast;
mod sky;
mod surges;
#[cfg(test)]
mod tests;

pub use {
    forecast::{Forecast, call_weather, roll_lightning},
    sky::{Sky, is_rained_on, sky},
    surges::{SurgeStage, Surges, hasten, surges},
};

use crate::model::{GameState, add_rebinding, add_schedule, on_tick};
use bevy::{
    app::App,
    ecs::{prelude::IntoScheduleConfigs, schedule::ScheduleLabel},
};

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct WeatherSchedule;

pub(super) fn plugin(app: &mut App) {
    let start = app.world().catalog().rules.start_time;
    app.insert_resource(Forecast::at(start)).init_resource::<Sky>().init_resource::<Surges>();
    let systems = (forecast::advance.run_if(on_tick), sky::derive_sky.run_if(sky::is_stale));
    add_schedule(app, WeatherSchedule, systems.chain());
    add_rebinding(app, WeatherSchedule, surges::follow_region);
}
