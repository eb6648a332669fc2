//! The player's steps and blows, the needs of the body, death and experience.

mod body;
mod steps;

use super::prelude::*;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct CombatSchedule;

pub fn plugin(app: &mut App) {
    let systems = (handles(handle), (body::hunger, body::mend).chain().run_if(on_tick), body::bury.run_if(derives));
    add_schedule(app, CombatSchedule).add_systems(CombatSchedule, systems.chain());
}

fn handle(world: &mut World, action: &Action) -> Option<Outcome> {
    Some(match *action {
        Action::Wait => Ok(Cost::Turn),
        Action::Move(direction) => steps::walk(world, direction),
        Action::Fire(at) => steps::shoot(world, at),
        Action::Close => steps::close_doors(world),
        Action::Choose(gift) => body::choose(world, gift),
        _ => return None,
    })
}
