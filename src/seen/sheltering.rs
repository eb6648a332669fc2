//! Covering a flame for a walk through the rain, which costs no turn and spares relighting it.

use super::Seen;
use crate::{
    content::Light,
    model::{Action, Cell, ShutterSetting},
    rules::lighting::Aperture,
};

/// How the shutter stood before it was closed against the rain.
#[derive(Default)]
pub struct Shelter(Option<Aperture>);

impl Shelter {
    /// What to do first, if the next turn is to end on `cell`.
    pub fn before_going_to(&mut self, seen: Seen, cell: Cell) -> Option<Action> {
        let is_wet = |cell: Cell| seen.sky().is_raining() && seen.cell(cell).is_some_and(|cell| cell.outdoors);
        let setting = if is_wet(cell) {
            let (light, aperture) = seen.shutter()?;
            let is_exposed =
                light.on && aperture != Aperture::Closed && light.apparent.all::<Light>().any(|light| light.flame);
            self.0 = Some(is_exposed.then_some(aperture)?);
            ShutterSetting::Closed
        } else {
            // Rain falls as a turn passes, so it can be opened for the step that leaves the rain.
            match self.0.take()?.setting_from(seen.here()) {
                // The cell that it was aimed by has moved with the player, perhaps off the map.
                ShutterSetting::Beam(at) => {
                    ShutterSetting::Beam(seen.here().line_to(at).take_while(|&cell| seen.contains(cell)).last()?)
                }
                other => other,
            }
        };
        seen.can_set_shutter(setting).then_some(Action::Shutter(setting))
    }
}
