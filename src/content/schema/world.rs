//! Terrain, regions, weather and the rules of a run.

use super::{
    creature::GlowEntry,
    deeds::PointsEntry,
    elements::SpillEntry,
    ids::{
        CallingId, CreatureId, DamageType, ItemId, ItemOrTag, Label, SpriteId, StatusId, SurgeId, TerrainId, VaultId,
        WeatherId,
    },
    values::{Amount, Count, Dice, Int, Positive, Radius, Rgb, Share, Text, TimeOfDay},
    vault::LegendEntry,
    vocabulary::{Condition, Effect},
};

section! {
    TerrainDef from TerrainEntry as "terrain" {
        id: TerrainId = required,
        name: Text = optional,
        description: Text = empty,
        /// Free words for `OnCell` and `NearCell`, such as "water" or "heat".
        tags: Vec<Label> = empty,
        glyph: char = { '?' },
        /// On the minimap, and of the glyph.
        color: Rgb = { Rgb([128, 128, 128]) },
        sprite: SpriteId = optional,
        look: Look = empty,
        /// A wall seen from above; `sprite` is its face.
        top: SpriteId = optional,
        /// A wall's rim, a liquid's foam, or the fringe that ground lays on its neighbours.
        edge: Rgb = optional,
        solid: bool = empty,
        opaque: bool = empty,
        /// Quenches, and splashes.
        wet: bool = empty,
        /// The kinds of damage that run through it, to all who stand in it.
        conducts: Vec<DamageType> = empty,
        /// For a solid terrain: what becomes of whatever is pushed in, or leaps.
        plunge: Plunge = optional,
        /// Auto-explore, travel and creatures keep off it.
        hazard: bool = empty,
        light: GlowEntry = optional,
        stairs: Stairs = optional,
        /// Walking into it with the goal wins the game, and turns it into `kindled`.
        beacon: bool = empty,
        /// What it becomes when walked into, if solid, or when stepped on.
        touched: TerrainId = optional,
        /// What it becomes when closed.
        closed: TerrainId = optional,
        /// What it becomes when fire reaches it.
        kindled: TerrainId = optional,
        /// What it becomes when put out.
        snuffed: TerrainId = optional,
        dug: TerrainId = optional,
        /// An open fire: it spreads, ignites what stands in it, and rain puts it out.
        fire: bool = empty,
        /// An open flame, which sets off gases and gutters in a draught.
        flame: bool = empty,
        /// Effects that it has by itself, once in `every` turns.
        vents: Vec<Effect> = empty,
        every: Positive = { 1 },
        /// Turns until it becomes `then`, or without `then`, what it covered.
        lasts: Dice = optional,
        then: TerrainId = optional,
        /// For whoever steps on it.
        effects: Vec<Effect> = empty,
        /// Its effects also act each turn on whoever stays in it.
        lingers: bool = empty,
        radius: Radius = empty,
        /// Looks like the ground under it until it is stepped on or seen close by in bright light.
        hidden: bool = empty,
        /// The player gains these as it is kindled, or as they touch it. No creature sets it off.
        sparks: Amount = empty,
        /// The first whose conditions hold at the cell is made.
        shifts: Vec<ShiftEntry> = empty,
        /// It sends a ray of its `light` out of each side.
        projects: bool = empty,
        /// It turns rays and beams.
        mirror: Slant = optional,
        /// For a `beacon`: the goal does not win here, but leads on to this vault, as a level of its own.
        climbs: VaultId = optional,
    }
}

record! {
    Shift from ShiftEntry as "shifts" {
        into: TerrainId = required,
        when: Vec<Condition> = required,
        effects: Vec<Effect> = empty,
        radius: Radius = empty,
        message: Text = empty,
    }
}

choice! {
    Slant {
        /// `/`
        Rising,
        /// `\`
        Falling,
    }
}

impl TerrainDef {
    pub fn name(&self) -> String {
        self.name.as_deref().map_or_else(|| self.id.as_str().replace('_', " "), str::to_owned)
    }

    /// Whether `name` is this terrain's id or one of its tags.
    pub fn is(&self, name: &str) -> bool {
        self.id.as_str() == name || self.tags.iter().any(|tag| tag.as_str() == name)
    }

    /// Only what is solid is plunged into.
    #[inline(always)]
    pub fn plunge(&self) -> Option<Plunge> {
        if self.solid { self.plunge } else { None }
    }

    /// Whether it is plain to see that a step onto it would do damage.
    pub fn wounds(&self) -> bool {
        self.hazard && !self.hidden && !self.solid && self.effects.iter().any(|effect| effect.damage().is_some())
    }

    pub fn is_door(&self) -> bool {
        self.solid && self.opaque && self.touched.is_some()
    }

    /// Whether a path can lead through it, opening it if need be.
    #[inline]
    pub fn is_passable(&self) -> bool {
        !self.solid || self.is_door()
    }
}

choice! {
    /// How a terrain is drawn.
    Look {
        Ground,
        /// Joins other walls, and shows its face to the south.
        Wall,
        /// Has foam where it meets land.
        Liquid,
        /// Stands on the ground that it replaced.
        Fixture,
    }
}

choice! {
    Plunge {
        /// To the level below.
        Fall,
        /// To a shore further along.
        Swept,
    }
}

choice! { Stairs { Down, Up } }
choice! { Generator { Rooms, Caves, Hold, Deep, Island } }

section! {
    RegionDef from RegionEntry as "region" {
        id: Label = required,
        name: Text = required,
        /// Said on first arriving.
        arrival: Text = empty,
        /// Its first depth. It runs until the next region's.
        depth: Count = required,
        generator: Generator = empty,
        /// Below the island. A level grows if its vaults need that.
        width: Int<20, 100> = { 56 },
        height: Int<16, 100> = { 36 },
        /// Short cuts that are dug where the way round is longest.
        loops: Count = empty,
        /// How many of the rooms that name it each level gets.
        rooms: Count = { 2 },
        /// Its items lie in this many heaps, and its first bands lie up beside them. With none they are strewn.
        stashes: Count = empty,
        /// The player knows the lie of the land on arriving.
        charted: bool = empty,
        wall: TerrainId = required,
        floor: TerrainId = required,
        door: TerrainId = optional,
        /// What joins the island's buildings.
        road: TerrainId = optional,
        /// The island's ground, from the sea upward.
        bands: Vec<BandEntry> = empty,
        /// Blots of terrain that follow noise.
        patches: Vec<PatchEntry> = empty,
        /// Single things: braziers, traps, crystals. A solid one never blocks a way.
        scatter: Vec<ScatterEntry> = empty,
        spills: Vec<SpillEntry> = empty,
        /// How the weather is felt here.
        surges: Vec<SurgeId> = empty,
        sinkholes: Count = empty,
        /// Covers some of the ground under a sinkhole.
        overgrowth: TerrainId = optional,
        /// On the island all are built. Below, each level has one or two of them, in place of `rooms`.
        vaults: Vec<VaultId> = optional,
        /// One of these is built on its first level, with the way up at the vault's `start`.
        openings: Vec<VaultId> = empty,
        /// Stands by the way down on the region's last level.
        guardian: CreatureId = optional,
        creatures: Count = empty,
        items: Count = empty,
        /// On every level, besides `items`.
        supplies: Vec<SupplyEntry> = empty,
        escape: EscapeEntry = optional,
    }
}

impl RegionDef {
    pub fn listed_vaults(&self) -> &[VaultId] {
        self.vaults.as_deref().unwrap_or_default()
    }
}

record! {
    /// What the storm has made of a region by the time that the goal is carried up through it.
    Escape from EscapeEntry as "escape" {
        /// The only one of its levels that is crossed, counting from 1. With 0, none is.
        level: Count = { 1 },
        arrival: Text = empty,
        weather: WeatherId = optional,
        sinkholes: Count = empty,
        patches: Vec<PatchEntry> = empty,
        scatter: Vec<ScatterEntry> = empty,
        spills: Vec<SpillEntry> = empty,
        surges: Vec<SurgeId> = empty,
        /// They wait along the way.
        ambush: Vec<CreatureId> = empty,
    }
}

record! {
    Supply from SupplyEntry as "supplies" {
        /// A tag gives one of its items, by their spawn weights at that depth.
        item: ItemOrTag = required,
        chance: Share = { 1.0 },
        count: Int<1, 100> = { 1 },
        /// The only depths at which it is left; with none, all.
        depths: Vec<Int<0, 1000>> = empty,
    }
}

record! {
    Band from BandEntry as "bands" {
        terrain: TerrainId = required,
        above: Share = required,
    }
}

record! {
    Patch from PatchEntry as "patches" {
        terrain: TerrainId = required,
        /// Roughly how much of the floor it covers.
        share: Share = required,
        /// Roughly how many cells across a blot is.
        size: Int<1, 100> = { 8 },
        /// How thickly it fills a blot.
        density: Share = { 1.0 },
        /// It runs in ribbons, as a stream does.
        winding: bool = empty,
    }
}

record! {
    Scatter from ScatterEntry as "scatter" {
        terrain: TerrainId = required,
        count: Count = required,
    }
}

section! {
    /// A point on the way from fair to foul. Values run smoothly from one point to the next.
    WeatherDef from WeatherEntry as "weather" {
        id: WeatherId = required,
        foulness: Share = required,
        cloud: Share = empty,
        wind: Share = empty,
        rain: Share = empty,
        /// The chance of a flash each turn.
        lightning: Share = empty,
    }
}

section! {
    /// The colour of a clear sky at one time of day.
    SkyDef from SkyEntry as "sky" {
        id: Label = required,
        at: TimeOfDay = required,
        color: Rgb = required,
        /// Whether it is `Night` from here to the next entry.
        night: bool = empty,
    }
}

section! {
    /// The settings of a run. The game reads the entry with the id "game".
    RulesDef from RulesEntry as "rules" {
        id: Label = required,
        /// Its `gear` is the starting kit.
        player: CreatureId = required,
        gold: Amount = empty,
        start_time: TimeOfDay = empty,
        goal: ItemId = optional,
        last_depth: Int<1, 100> = { 12 },
        /// Turns of food at the start, and when full.
        stomach: Positive = { 2000 },
        /// Turns in which a fed body heals from nothing to full.
        healing_turns: Positive = { 300 },
        /// A wait with no enemy in sight heals, and digests, this many turns' worth.
        rest_turns: Int<1, 100> = { 1 },
        /// Level 2 takes this much experience, and each level after it that much more than the last.
        xp_step: Positive = { 30 },
        hp_per_level: Amount = empty,
        /// What choosing health on a new level adds.
        hp_gift: Amount = { 8 },
        /// Turns between the hunters that the goal draws while it is carried.
        hunter_turns: Positive = { 60 },
        /// That a found item which grows has each further level.
        level_chance: Share = empty,
        affix_chance: Share = empty,
        /// What fire gives to those it touches.
        burning: StatusId = optional,
        /// What water gives to those who stand in it.
        soaked: StatusId = optional,
        /// What a sudden beam gives to eyes that are used to the dark, and for how long.
        dazzled: StatusId = optional,
        dazzle_turns: Positive = { 3 },
        /// The calling of a game that names none, and of a save from before there were any.
        calling: CallingId = optional,
        /// Opens beside the traders when a town portal is used, as the way back.
        portal: TerrainId = optional,
        stairs_down: TerrainId = required,
        stairs_up: TerrainId = required,
        /// The glyphs of a script's arena.
        arena: Vec<LegendEntry> = empty,
        score: Vec<PointsEntry> = empty,
    }
}
