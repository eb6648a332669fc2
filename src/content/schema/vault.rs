//! Rooms and buildings, drawn as text.

use super::{
    creature::GearEntry,
    ids::{CreatureId, ItemOrTag, RegionId, SurgeId, TerrainId, VaultId},
    values::{Count, Text},
};

section! {
    /// `#` is the region's wall, `.` its floor, `+` its door, and a space leaves what is there. `legend` adds glyphs
    /// and overrides these.
    VaultDef from VaultEntry as "vault" {
        id: VaultId = required,
        /// One that has a name is told of when it is found, and goes in the journal.
        name: Text = optional,
        description: Text = empty,
        rows: Vec<Text> = required,
        legend: Vec<LegendEntry> = completed,
        /// On the island, where it is built.
        site: Site = empty,
        /// Those whose levels may have it, in its `role`.
        regions: Vec<RegionId> = empty,
        role: Role = empty,
        /// Below the island it is built in any of its eight turns and mirrorings.
        turns: bool = empty,
        /// What it takes to solve it, which is left elsewhere on the level.
        means: Vec<GearEntry> = empty,
        /// Its level has these besides the region's.
        surges: Vec<SurgeId> = empty,
    }
}

impl VaultDef {
    /// Those that mean something with no legend.
    pub const PLAIN_GLYPHS: &str = "#.+ ";

    pub fn entry(&self, glyph: char) -> Option<&Legend> {
        self.legend.iter().find(|entry| entry.glyph == glyph)
    }
}

choice! {
    Role {
        Room,
        /// One on each level.
        Landmark,
        /// One on each level. Exploring leaves it to the player.
        SetPiece,
        /// On the region's last level, round its guardian.
        Arena,
        /// Built for a villager who names it.
        Refuge,
    }
}

choice! { Site { Anywhere, Middle, Coast } }

record! {
    Legend from LegendEntry as "legend" {
        glyph: char = required,
        /// All its cells become the same one of these glyphs.
        one_of: Text = optional,
        /// These glyphs are shuffled and dealt to its cells.
        dealt: Text = optional,
        /// The region's floor if left out.
        terrain: TerrainId = optional,
        /// What a fixture stands on.
        under: TerrainId = optional,
        /// Open to the sky.
        sky: bool = empty,
        item: ItemOrTag = optional,
        /// Random items from three levels deeper: inside `item` if that is a container, else on the floor.
        loot: Count = empty,
        creature: CreatureId = optional,
        /// A random creature from one level deeper.
        monster: bool = empty,
        /// Whether its creature sleeps. Left out, that is a matter of chance.
        asleep: bool = optional,
        /// Where a new game and the town portal put the player. In an opening, the way up.
        start: bool = empty,
        mark: Mark = optional,
    }
}

choice! {
    Mark {
        /// Standing here solves a set piece.
        Prize,
        /// The post of its `creature`, or else of the region's guardian.
        Guardian,
        /// The way down, or the goal.
        Exit,
        /// Where the lost villager waits.
        Lost,
        /// A place for one who has been rescued.
        Camp,
    }
}

impl Legend {
    pub fn places_something(&self) -> bool {
        self.item.is_some() || self.loot > 0 || self.creature.is_some() || self.monster || self.mark.is_some()
    }
}

impl LegendEntry {
    /// A vault's rows may gain a glyph after a mod has rewritten its legend, which must not break that mod.
    fn outlasts(&self, patch: &[LegendEntry]) -> bool {
        self.glyph.is_some_and(|glyph| !VaultDef::PLAIN_GLYPHS.contains(glyph))
            && patch.iter().all(|entry| entry.glyph != self.glyph)
    }
}
