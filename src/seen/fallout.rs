//! What the ground would add to an effect, as far as the player can tell.

use super::{Seen, SeenCreature};
use crate::{
    content::{Agent, Attribute, DamageType, Effect, FULL_CELL, Form, Party, Roll, Stat, Variable},
    model::{Cell, Creatures, GameState, Items, felt_depth, lets_in, substances},
    rules::{
        elements::{cells_filled, conducted_from},
        equipment::stat_of,
        movement::push_end,
    },
};

/// Cells that would suffer effects, beyond those that were aimed at.
pub struct Fallout {
    pub cells: Vec<Cell>,
    pub effects: Vec<Effect>,
    /// The effects come again each turn.
    pub lingers: bool,
    /// It passes beneath whatever floats.
    pub is_low: bool,
}

impl Seen<'_> {
    /// The mean of a roll that has no user, against someone with so much health when whole.
    pub fn mean_of(&self, roll: &Roll, max_hp: i32) -> f32 {
        roll.mean_with(&|variable| self.read_without_user(variable, max_hp))
    }

    fn read_without_user(&self, variable: &Variable, max_hp: i32) -> i32 {
        match variable {
            Variable::Depth => felt_depth(self.world),
            Variable::Of(Party::Holder | Party::Other, Attribute::Stat(Stat::MaxHp)) => max_hp,
            _ => 0,
        }
    }

    /// With a formula replaced by the dice that it would come to for the player.
    pub(super) fn with_damage_worked_out(&self, effect: &Effect) -> Effect {
        let mut effect = effect.clone();
        if let Effect::Damage(roll) | Effect::Burn(roll) | Effect::Harm(_, roll) = &mut effect
            && !matches!(roll, Roll::Dice(_))
        {
            let max_hp = stat_of(self.world, self.world.player(), Stat::MaxHp);
            *roll = Roll::Dice(roll.as_dice(&|variable| self.read_without_user(variable, max_hp)));
        }
        effect
    }

    /// Where a creature would end up if it stood at `start` and were pushed, with `others` in the way.
    pub fn push_end(
        &self,
        creature: &SeenCreature,
        start: Cell,
        from: Cell,
        cells: i32,
        others: &[SeenCreature],
    ) -> Cell {
        let is_free = |cell: Cell| others.iter().all(|other| other.cell != cell || other.serial == creature.serial);
        let ground = |cell: Cell| self.terrain(cell).filter(|_| is_free(cell));
        let known = creature.species.as_ref().and_then(|_| self.world.find(creature.serial));
        known.map_or(start, |entity| push_end(self.world, entity, start, from, cells, ground))
    }

    /// Of effects that cover `area`.
    pub fn fallout(&self, area: &[Cell], effects: &[Effect]) -> Vec<Fallout> {
        let mut all = Vec::new();
        let mut has_fire = false;
        for effect in effects {
            match effect {
                Effect::Harm(kind, _) => {
                    all.push(self.conduction(area, kind.as_str(), effect));
                    all.extend(self.reactions(area, &Agent::Harm(kind.clone())));
                    has_fire |= kind.as_str() == DamageType::FIRE;
                }
                Effect::Burn(_) | Effect::Ignite => has_fire = true,
                Effect::Release(id, amount) => {
                    let Some(def) = self.world.catalog().substances.get(id.as_str()) else { continue };
                    let is_open = |cell: Cell| self.terrain(cell).is_some_and(|terrain| lets_in(terrain, def.form));
                    let cells = if let [source] = *area {
                        cells_filled(source, amount.typical(), is_open)
                    } else {
                        area.to_vec()
                    };
                    let effects = def.effects_of(amount.typical() / cells.len().max(1) as i32).cloned().collect();
                    all.push(Fallout { cells, effects, lingers: true, is_low: def.form == Form::Liquid });
                }
                _ => {}
            }
        }
        if has_fire {
            all.extend(self.reactions(area, &Agent::Flame));
        }
        all.retain(|fallout| {
            !fallout.cells.is_empty() && fallout.effects.iter().any(|effect| self.is_unwelcome(effect))
        });
        all
    }

    fn conduction(&self, area: &[Cell], kind: &str, effect: &Effect) -> Fallout {
        let is_kind = |kinds: &[DamageType]| kinds.iter().any(|its| its.as_str() == kind);
        let conducts = |cell: Cell| {
            self.terrain(cell).is_some_and(|terrain| is_kind(&terrain.conducts))
                || (substances(self.world).has(cell, |def| is_kind(&def.conducts)) && self.can_tell_what_is_in(cell))
        };
        let mut cells = conducted_from(area.iter().copied(), conducts);
        cells.retain(|cell| !area.contains(cell));
        Fallout { cells, effects: vec![effect.clone()], lingers: false, is_low: true }
    }

    /// Each over all that is joined to the area, since what it makes may carry it on.
    fn reactions(&self, area: &[Cell], agent: &Agent) -> Vec<Fallout> {
        let catalog = self.world.catalog();
        let set_off =
            catalog.reactions.iter().filter(|reaction| reaction.with == *agent && !substances(self.world).is_empty());
        let fallout = set_off.map(|reaction| {
            let reacts = |cell: Cell| {
                self.substances_at(cell)
                    .iter()
                    .any(|&(def, amount)| amount >= reaction.least && def.is(reaction.of.as_str()))
            };
            let product =
                reaction.makes.as_ref().and_then(|id| catalog.substances.get(id.as_str())).filter(|def| def.fire);
            let effects = reaction.effects.iter().chain(product.into_iter().flat_map(|def| def.effects_of(FULL_CELL)));
            let cells = conducted_from(area.iter().copied(), reacts);
            Fallout { cells, effects: effects.cloned().collect(), lingers: false, is_low: false }
        });
        fallout.collect()
    }

    pub fn floats(&self) -> bool {
        self.world.floats(self.world.player())
    }
}
