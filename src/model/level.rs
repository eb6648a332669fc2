//! The terrain of the level in play, and the player's memory of it.

use super::{
    blockers::Blockers,
    grid::{Cell, Grid},
    room::Room,
    saving::{is_default, pairs},
    terrain_shape::TerrainShape,
};
use crate::content::{Catalog, ItemId, Look, Stairs, TerrainDef, TerrainId, VaultId};
use bevy::{ecs::prelude::Resource, platform::collections::HashMap};
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

const MAX_KINDS: usize = 1 << 12;

/// A terrain's place in its level's own list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct KindIndex(u16);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "u32", into = "u32")]
pub struct Tile {
    pub kind: KindIndex,
    /// The ground that a fixture stands on. For other terrain, the same as `kind`.
    pub under: KindIndex,
    pub sky: bool,
    /// A trap that has not been found.
    pub hidden: bool,
    /// In the player's memory: known from a map, and so still worth exploring.
    pub only_charted: bool,
}

impl From<u32> for Tile {
    fn from(bits: u32) -> Tile {
        let index = |shift: u32| KindIndex((bits >> shift) as u16 % MAX_KINDS as u16);
        Tile {
            sky: bits & 1 != 0,
            hidden: bits & 2 != 0,
            kind: index(2),
            under: index(14),
            only_charted: bits >> 26 & 1 != 0,
        }
    }
}

impl From<Tile> for u32 {
    fn from(tile: Tile) -> u32 {
        u32::from(tile.sky)
            | u32::from(tile.hidden) << 1
            | u32::from(tile.kind.0) << 2
            | u32::from(tile.under.0) << 14
            | u32::from(tile.only_charted) << 26
    }
}

impl Tile {
    /// The tile as it looks.
    #[inline]
    pub fn apparent(self) -> Tile {
        if self.hidden { Tile { kind: self.under, hidden: false, ..self } } else { self }
    }
}

/// The top item of a pile, when last seen.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RememberedItem {
    pub id: ItemId,
    pub count: i32,
    /// The pile has something that the player has not yet stood over.
    pub new: bool,
}

#[derive(Resource, Clone, Debug, Serialize, Deserialize)]
pub struct Level {
    pub depth: i32,
    kinds: Vec<TerrainId>,
    /// Of each kind, when its definition was last seen.
    #[serde(default)]
    shapes: Vec<TerrainShape>,
    tiles: Grid<Tile>,
    pub memory: Grid<Option<Tile>>,
    #[serde(with = "pairs")]
    pub remembered_items: BTreeMap<Cell, RememberedItem>,
    /// Turns left for terrain that does not last.
    #[serde(with = "pairs")]
    pub timers: BTreeMap<Cell, i32>,
    /// Where a new game and the town portal arrive.
    pub start: Cell,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rooms: Vec<Room>,
    /// The places of a camp that has yet to be made.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub camp: Vec<Cell>,
    /// The vault that is the whole of it, if it is no level of its region's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub whole_vault: Option<VaultId>,
    /// The storm has broken in.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_wrecked: bool,
    #[serde(skip)]
    defs: Vec<Arc<TerrainDef>>,
    /// The kinds that have each id and tag.
    #[serde(skip)]
    named: HashMap<SmolStr, Vec<KindIndex>>,
    #[serde(skip)]
    pub opaque: Blockers,
    #[serde(skip)]
    pub glowing: BTreeSet<Cell>,
    #[serde(skip)]
    pub venting: BTreeSet<Cell>,
    #[serde(skip)]
    pub shifting: BTreeSet<Cell>,
}

impl Level {
    pub fn filled(depth: i32, width: i32, height: i32, terrain: &TerrainId, catalog: &Catalog) -> Level {
        let mut level = Level {
            depth,
            kinds: vec![terrain.clone()],
            shapes: Vec::new(),
            tiles: Grid::new(width, height, Tile::default()),
            memory: Grid::new(width, height, None),
            remembered_items: BTreeMap::new(),
            timers: BTreeMap::new(),
            start: Cell::default(),
            rooms: Vec::new(),
            camp: Vec::new(),
            whole_vault: None,
            is_wrecked: false,
            defs: Vec::new(),
            named: HashMap::default(),
            opaque: Blockers::default(),
            glowing: BTreeSet::new(),
            venting: BTreeSet::new(),
            shifting: BTreeSet::new(),
        };
        level.bind(catalog);
        level
    }

    /// Looks up the level's terrain in a catalog. Needed after a reload and after a restore.
    pub fn bind(&mut self, catalog: &Catalog) {
        self.note_shapes(catalog);
        let def = |(id, shape): (&TerrainId, &TerrainShape)| {
            catalog.terrain.get(id.as_str()).cloned().unwrap_or_else(|| Arc::new(shape.stand_in(id)))
        };
        self.defs = self.kinds.iter().zip(&self.shapes).map(def).collect();
        self.named.clear();
        for position in 0..self.defs.len() {
            self.index_kind(position);
        }
        self.opaque = Blockers::new(self.size().0, self.size().1);
        self.glowing.clear();
        self.venting.clear();
        self.shifting.clear();
        for cell in self.cells() {
            self.index_cell(cell);
        }
    }

    pub fn note_shapes(&mut self, catalog: &Catalog) {
        self.shapes.resize(self.kinds.len(), TerrainShape::default());
        for (id, shape) in self.kinds.iter().zip(&mut self.shapes) {
            if let Some(def) = catalog.terrain.get(id.as_str()) {
                *shape = TerrainShape::of(def);
            }
        }
    }

    pub fn follow_renames(&mut self, catalog: &Catalog) {
        for id in &mut self.kinds {
            catalog.terrain.follow(id);
        }
        for id in self.rooms.iter_mut().map(|room| &mut room.vault).chain(&mut self.whole_vault) {
            catalog.vaults.follow(id);
        }
    }

    /// The kinds that are on the level but not in the catalog.
    pub fn missing_terrain<'a>(&'a self, catalog: &'a Catalog) -> impl Iterator<Item = &'a TerrainId> {
        let is_laid = |kind: KindIndex| self.tiles.values().iter().any(|tile| tile.kind == kind || tile.under == kind);
        let is_missing =
            move |&(index, id): &(u16, &TerrainId)| !catalog.terrain.contains(id.as_str()) && is_laid(KindIndex(index));
        (0..=u16::MAX).zip(&self.kinds).filter(is_missing).map(|(_, id)| id)
    }

    /// What stops sight, as far as the player remembers.
    pub fn remembered_walls(&self) -> Blockers {
        let mut walls = Blockers::new(self.size().0, self.size().1);
        let is_wall: Vec<bool> = self.defs.iter().map(|def| def.opaque && def.solid).collect();
        for (y, row) in (0..).zip(self.memory.values().chunks(self.size().0 as usize)) {
            for (x, tile) in (0..).zip(row) {
                if let Some(tile) = tile
                    && is_wall[usize::from(tile.kind.0)]
                {
                    walls.set(Cell::new(x, y), true);
                }
            }
        }
        walls
    }

    fn index_kind(&mut self, position: usize) {
        let def = &self.defs[position];
        for name in def.tags.iter().map(|tag| tag.as_str()).chain([def.id.as_str()]) {
            self.named.entry(name.into()).or_default().push(KindIndex(position as u16));
        }
    }

    fn index_cell(&mut self, cell: Cell) {
        let terrain = &self.defs[usize::from(self.tiles[cell].kind.0)];
        self.opaque.set(cell, terrain.opaque);
        if terrain.light.is_some() {
            self.glowing.insert(cell);
        }
        if !terrain.vents.is_empty() {
            self.venting.insert(cell);
        }
        if !terrain.shifts.is_empty() {
            self.shifting.insert(cell);
        }
    }

    fn forget_cell(&mut self, cell: Cell) {
        let terrain = &self.defs[usize::from(self.tiles[cell].kind.0)];
        if terrain.light.is_some() || !terrain.vents.is_empty() || !terrain.shifts.is_empty() {
            for cells in [&mut self.glowing, &mut self.venting, &mut self.shifting] {
                cells.remove(&cell);
            }
        }
    }

    /// Whether a level from a save refers only to its own cells and kinds.
    pub fn is_sound(&self) -> bool {
        let listed = |tile: &Tile| usize::from(tile.kind.0.max(tile.under.0)) < self.kinds.len();
        self.memory.size() == self.size()
            && self.tiles.values().iter().chain(self.memory.values().iter().flatten()).all(listed)
            && self
                .timers
                .keys()
                .chain(self.remembered_items.keys())
                .chain([&self.start])
                .chain(&self.camp)
                .chain(self.rooms.iter().flat_map(|room| [&room.corners.0, &room.corners.1]))
                .all(|&cell| self.contains(cell))
    }

    pub fn size(&self) -> (i32, i32) {
        self.tiles.size()
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        self.tiles.cells()
    }

    #[inline]
    pub fn contains(&self, cell: Cell) -> bool {
        self.tiles.contains(cell)
    }

    #[inline(always)]
    pub fn is_interior(&self, cell: Cell) -> bool {
        self.tiles.is_interior(cell)
    }

    /// The cell must be on the level.
    #[inline]
    pub fn tile(&self, cell: Cell) -> Tile {
        self.tiles[cell]
    }

    #[inline]
    pub fn def(&self, kind: KindIndex) -> &Arc<TerrainDef> {
        &self.defs[usize::from(kind.0)]
    }

    /// The cell must be on the level.
    #[inline(always)]
    pub fn terrain(&self, cell: Cell) -> &Arc<TerrainDef> {
        self.def(self.tiles[cell].kind)
    }

    /// False off the level.
    #[inline(always)]
    pub fn is(&self, cell: Cell, test: impl FnOnce(&TerrainDef) -> bool) -> bool {
        self.contains(cell) && test(self.terrain(cell))
    }

    #[inline]
    pub fn is_open(&self, cell: Cell) -> bool {
        self.is(cell, |terrain| !terrain.solid)
    }

    /// Open, harmless, and not a way through: fit to put something on.
    #[inline]
    pub fn is_plain(&self, cell: Cell) -> bool {
        self.is(cell, |terrain| {
            !terrain.solid
                && !terrain.hazard
                && terrain.stairs.is_none()
                && terrain.closed.is_none()
                && terrain.sparks == 0
        })
    }

    /// Whether any terrain that it has ever had passes `test`.
    pub fn may_have(&self, test: impl Fn(&TerrainDef) -> bool) -> bool {
        self.defs.iter().any(|def| test(def))
    }

    /// Tells whether a cell on the level has terrain with this id or tag. `None` if none has ever had.
    pub fn finder(&self, name: &str) -> Option<impl Fn(Cell) -> bool> {
        let kinds = self.named.get(name)?;
        let kinds = &kinds[..];
        Some(
            #[inline(always)]
            move |cell: Cell| match kinds {
                [only] => *only == self.tiles[cell].kind,
                _ => kinds.contains(&self.tiles[cell].kind),
            },
        )
    }

    #[inline]
    pub fn is_outdoors(&self, cell: Cell) -> bool {
        self.tiles.get(cell).is_some_and(|tile| tile.sky)
    }

    pub fn room_at(&self, cell: Cell) -> Option<&Room> {
        self.rooms.iter().find(|room| room.bounds().contains(cell))
    }

    pub fn stairs(&self, way: Stairs) -> Option<Cell> {
        self.cells().find(|&cell| self.terrain(cell).stairs == Some(way))
    }

    pub fn set_sky(&mut self, cell: Cell, open: bool) {
        self.tiles[cell].sky = open;
    }

    pub fn reveal_trap(&mut self, cell: Cell) {
        self.tiles[cell].hidden = false;
    }

    /// A fixture keeps the ground that was there, and so does what will give way to it; anything else becomes the ground.
    pub fn set(&mut self, cell: Cell, terrain: &TerrainId, catalog: &Catalog) {
        let position = self.kinds.iter().position(|known| known == terrain).unwrap_or(self.kinds.len());
        if position >= MAX_KINDS || !self.contains(cell) {
            return;
        }
        if position == self.kinds.len() {
            self.kinds.push(terrain.clone());
            self.shapes.push(TerrainShape::of(catalog.terrain(terrain)));
            self.defs.push(catalog.terrain(terrain).clone());
            self.index_kind(position);
        }
        self.forget_cell(cell);
        let kind = KindIndex(position as u16);
        let def = &self.defs[position];
        let tile = &mut self.tiles[cell];
        *tile = Tile {
            kind,
            under: if def.look == Look::Fixture || (def.lasts.is_some() && def.then.is_none()) {
                tile.under
            } else {
                kind
            },
            hidden: def.hidden,
            ..*tile
        };
        self.timers.remove(&cell);
        self.index_cell(cell);
    }

    /// Remembers all but the rock behind the walls.
    pub fn chart(&mut self) {
        for cell in self.cells() {
            if cell.square(1).any(|near| self.is(near, |terrain| terrain.look != Look::Wall)) {
                let only_charted = self.memory[cell].is_none_or(|tile| tile.only_charted);
                self.memory[cell] = Some(Tile { only_charted, ..self.tiles[cell].apparent() });
            }
        }
    }

    #[inline(always)]
    pub fn remember(&mut self, cell: Cell) {
        self.memory[cell] = Some(self.tiles[cell].apparent());
    }
}
