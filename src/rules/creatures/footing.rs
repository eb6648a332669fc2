//! Where a creature is willing to stand.

use crate::{
    content::{Matter, SurgeDef, TerrainDef},
    model::{Alertness, Cell, Creatures, GameState, Level, Substances, is_in, substances},
    rules::{
        elements::{Dread, is_struck_by, rides_out, would_harm},
        weather::surges,
    },
};
use bevy::ecs::prelude::{Entity, World};
use std::cell::OnceCell;

pub(super) struct Footing<'a> {
    world: &'a World,
    level: &'a Level,
    me: Entity,
    habitat: Option<&'a Matter>,
    substances: &'a Substances,
    /// Most ways lead through no substance, so it is seldom needed.
    dread: OnceCell<Option<Dread<'a>>>,
    floats: OnceCell<bool>,
    /// A hunter does not heed an omen, which is what makes it possible to lure one.
    heeded_surges: Vec<(&'a SurgeDef, &'a [Cell])>,
}

impl<'a> Footing<'a> {
    pub fn of(world: &'a World, me: Entity) -> Footing<'a> {
        let body = world.creature(me);
        let is_hunter = body.is_enemy() && body.mind.mood == Alertness::Hunting;
        let mut heeded_surges = Vec::new();
        if !is_hunter && surges(world).is_any_coming() {
            for (def, cycle) in surges(world).coming(world.catalog()) {
                let is_harmless = def.effects.is_empty() || (def.along_ground && rides_out(world, me));
                if !is_harmless {
                    heeded_surges.push((&**def, &cycle.sources[..]));
                }
            }
        }
        Footing {
            world,
            level: world.level(),
            me,
            habitat: body.species().habitat.as_ref(),
            substances: substances(world),
            dread: OnceCell::new(),
            floats: OnceCell::new(),
            heeded_surges,
        }
    }

    /// Whether it could be in a cell at all, or open the door there.
    #[inline]
    pub fn can_enter(&self, cell: Cell) -> bool {
        self.level.is(cell, |terrain| terrain.is_passable() || self.world.is_borne_by(self.me, terrain))
            && self.habitat.is_none_or(|home| is_in(self.world, cell, home.as_str()))
    }

    /// The cell must be on the level.
    #[inline]
    pub fn is_risky(&self, cell: Cell) -> bool {
        let terrain = self.level.terrain(cell);
        (terrain.hazard && !self.is_above(terrain))
            || (self.substances.has_any(cell) && self.dreads(cell))
            || (!self.heeded_surges.is_empty() && self.is_in_path_of_surge(cell))
    }

    /// Whether it would walk through a cell, whoever is in it now.
    #[inline]
    pub fn crosses(&self, cell: Cell) -> bool {
        self.can_enter(cell) && !self.is_risky(cell)
    }

    /// A hunter with no other way goes through a hazard, unless it is a fire that will soon be out.
    pub fn braves(&self, cell: Cell) -> bool {
        let is_passing_fire = || {
            let terrain = self.level.terrain(cell);
            (terrain.fire && terrain.lasts.is_some()) || self.substances.has(cell, |def| def.fire)
        };
        self.can_enter(cell) && (!self.is_risky(cell) || !is_passing_fire())
    }

    /// Whether something that comes and goes makes a cell worth leaving.
    pub fn is_worth_leaving(&self, cell: Cell) -> bool {
        let terrain = self.level.terrain(cell);
        let goes_on_hurting = !terrain.hazard || terrain.lingers || terrain.fire;
        goes_on_hurting && self.is_risky(cell)
    }

    fn is_above(&self, terrain: &TerrainDef) -> bool {
        let is_proof = || {
            !terrain.effects.is_empty() && !terrain.hidden && !would_harm(self.world, self.me, terrain.effects.iter())
        };
        if terrain.lingers { is_proof() } else { *self.floats.get_or_init(|| self.world.floats(self.me)) }
    }

    fn is_in_path_of_surge(&self, cell: Cell) -> bool {
        self.heeded_surges.iter().any(|(def, sources)| is_struck_by(self.level, def, sources, cell))
    }

    fn dreads(&self, cell: Cell) -> bool {
        self.dread.get_or_init(|| Dread::of(self.world, self.me)).as_ref().is_some_and(|dread| dread.is_in(cell))
    }
}
