//! What stands in for a terrain whose mod is missing.

use super::saving::is_default;
use crate::content::{Look, Stairs, TerrainDef, TerrainId};
use serde::{Deserialize, Serialize};

/// As much of a terrain as holds a level together while its definition is missing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct TerrainShape {
    #[serde(skip_serializing_if = "is_default")]
    solid: bool,
    #[serde(skip_serializing_if = "is_default")]
    opaque: bool,
    #[serde(skip_serializing_if = "is_default")]
    beacon: bool,
    #[serde(skip_serializing_if = "is_default")]
    stairs: Option<Stairs>,
    #[serde(skip_serializing_if = "is_default")]
    look: Look,
}

impl TerrainShape {
    /// A door could not be opened, so it is walked through.
    pub fn of(def: &TerrainDef) -> TerrainShape {
        TerrainShape {
            solid: !def.is_passable(),
            opaque: def.opaque,
            beacon: def.beacon,
            stairs: def.stairs,
            look: def.look,
        }
    }

    pub fn stand_in(self, id: &TerrainId) -> TerrainDef {
        let TerrainShape { solid, opaque, beacon, stairs, look } = self;
        let glyph = match stairs {
            Some(Stairs::Down) => '>',
            Some(Stairs::Up) => '<',
            None if solid || opaque => '#',
            None => '.',
        };
        let name = Some(format!("missing terrain ({id})").into());
        TerrainDef { id: id.clone(), name, glyph, solid, opaque, beacon, stairs, look, ..TerrainDef::default() }
    }
}
