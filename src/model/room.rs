//! A vault as it stands on a level.

use super::{
    grid::{Bounds, Cell},
    saving::is_default,
};
use crate::content::VaultId;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Room {
    pub vault: VaultId,
    /// The top left, and the bottom right.
    pub corners: (Cell, Cell),
    /// The same for two that were turned the same way and made the same choices, whatever was dealt in them.
    pub layout: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_found: bool,
    /// Empty once one of them has been stood in.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub prizes: Vec<Cell>,
}

impl Room {
    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.corners.0).union(Bounds::of(self.corners.1))
    }
}
