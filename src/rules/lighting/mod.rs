//! Fuel, light and sight.

mod lamps;
mod sight;

use super::prelude::*;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct LightingSchedule;

pub fn plugin(app: &mut App) {
    let systems = (
        lamps::keep_share_of_fuel.run_if(on_rebind),
        (lamps::note_darkness, lamps::burn_fuel).chain().run_if(on_tick),
        (lamps::relight, sight::look, sight::remember).chain().run_if(derives),
    );
    add_schedule(app, LightingSchedule).add_systems(LightingSchedule, systems.chain());
}

pub use lamps::note_darkness;
