//! Owns light and sight: fuel, the light on each cell, what each creature can see, and how far off it is noticed.

mod dimming;
mod eyes;
mod field;
mod fov;
mod fuel;
mod haze;
mod levels;
mod prospect;
mod rays;
mod seeing;
mod shutter;
mod sight;
mod sources;
mod stealth;
#[cfg(test)]
mod tests;
mod witness;

pub use {
    eyes::{Clarity, Senses},
    field::{LightField, LightSource},
    fov::{Fov, cast_sight},
    fuel::{Fuel, fuel_left, put_out, shining},
    levels::{BRIGHT_LIGHT, Illumination, LIGHT_TO_MAKE_OUT, LIGHT_TO_SEE, light_level, note_darkness},
    prospect::{Prospect, light_with},
    seeing::{clarity_between, clarity_of, has_line_between, nearest_enemy},
    shutter::{Aperture, aperture, set_shutter, shuttered_lights, shuttering},
    sight::{Sight, forget_sight, sight},
    stealth::{is_in_beam_of, notice_range},
    witness::{is_witnessed, who, who_does},
};

use crate::{
    model::{Creature, ItemsHandled, add_rebinding, add_schedule, on_tick, register_item_state},
    rules::features::{FuelGauge, LightGauge, ShutterGauge, rederive_if},
};
use bevy::{
    app::App,
    ecs::{
        prelude::{IntoScheduleConfigs, IntoSystem, resource_changed},
        schedule::ScheduleLabel,
    },
};

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct LightingSchedule;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<LightField>().init_resource::<Sight>().register_required_components::<Creature, Senses>();
    app.insert_resource(FuelGauge(fuel_left)).insert_resource(ShutterGauge(shuttering));
    app.insert_resource(LightGauge(levels::gauge));
    register_item_state::<Fuel>(app);
    register_item_state::<Aperture>(app);
    let each_turn =
        (levels::rest_eyes, levels::mark_darkness.pipe(rederive_if), fuel::burn.pipe(fuel::report).pipe(rederive_if));
    let systems = (
        shutter::open_uncovered.run_if(resource_changed::<ItemsHandled>),
        each_turn.chain().run_if(on_tick),
        sources::derive_light,
        sight::derive_sight,
    );
    add_schedule(app, LightingSchedule, systems.chain());
    add_rebinding(app, LightingSchedule, fuel::keep_share);
    add_schedule(app, levels::DarknessSchedule, levels::mark_darkness.map(drop));
}
