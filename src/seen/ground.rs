//! The substances that the player can see, the surges that they have been warned of, and what either would do.

use super::{
    Seen,
    describe::{Line, LineKind, line},
};
use crate::{
    content::{
        Agent, Effect, FULL_CELL, Form, Plunge, Stat, SubstanceDef, SurgeDef, TerrainDef, agree_with_counts,
        describe_effects,
    },
    model::{Cell, Creatures, GameState, Items, Serial, substances},
    rules::{
        elements::{Dread, reactions_to, rides_out},
        equipment::stat_of,
        identification::display_name,
        lighting::{Fov, LightField, sight},
        plunging::leads_down,
        weather::{SurgeStage, is_rained_on, sky, surges},
    },
};
use std::{collections::BTreeSet, sync::Arc};

#[derive(Clone, Debug, PartialEq)]
pub struct SeenSurge {
    pub def: Arc<SurgeDef>,
    pub outlook: Outlook,
}

/// The numbers are turns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outlook {
    Calm,
    /// Foreseen before its warning, if the weather holds.
    Expected(i32),
    Coming(i32),
    /// Until it ends.
    Raging(i32),
}

/// Ground that a surge has been announced to strike.
pub struct MarkedGround<'a> {
    pub def: &'a Arc<SurgeDef>,
    pub turns: i32,
    pub cells: Vec<Cell>,
}

impl SeenSurge {
    /// "tide in 5".
    pub fn summary(&self) -> String {
        let name = self.def.name();
        let name = ["the ", "a ", "an "].iter().find_map(|article| name.strip_prefix(article)).unwrap_or(&name);
        match self.outlook {
            Outlook::Calm => format!("{name}: calm"),
            Outlook::Expected(turns) => format!("{name} in about {turns}"),
            Outlook::Coming(turns) => format!("{name} in {turns}"),
            Outlook::Raging(turns) => format!("{name}: {turns} to go"),
        }
    }
}

impl<'a> Seen<'a> {
    /// What is beside the player can be felt.
    pub(super) fn can_tell_what_is_in(&self, cell: Cell) -> bool {
        sight(self.world).shows(cell) || cell.steps_to(self.here()) <= 1
    }

    pub fn substances_at(&self, cell: Cell) -> Vec<(&'a Arc<SubstanceDef>, i32)> {
        substances(self.world).at(cell).filter(|_| self.can_tell_what_is_in(cell)).collect()
    }

    /// Substance by substance, and within each in no fixed order.
    pub fn substances(&self) -> Vec<(Cell, &'a Arc<SubstanceDef>, i32)> {
        let all = substances(self.world)
            .defined()
            .flat_map(|(def, layer)| layer.filled().map(move |(cell, amount)| (cell, def, amount)));
        all.filter(|&(cell, ..)| self.can_tell_what_is_in(cell)).collect()
    }

    pub fn surges(&self) -> Vec<SeenSurge> {
        let world = self.world;
        let foresight = stat_of(world, world.player(), Stat::Foresight);
        let seen = surges(world).defined(world.catalog()).map(|(def, cycle)| {
            let outlook = match (cycle.stage, cycle.turns_to_go(def, sky(world).foulness())) {
                (SurgeStage::Coming(turns), _) => Outlook::Coming(turns),
                (SurgeStage::Raging(turns), _) => Outlook::Raging((def.lasts - turns).max(1)),
                (_, Some(turns)) if turns <= def.warning + foresight => Outlook::Expected(turns),
                _ => Outlook::Calm,
            };
            SeenSurge { def: def.clone(), outlook }
        });
        seen.collect()
    }

    /// From the sources that the player knows of, over the ground that they know.
    pub fn marked_ground(&self) -> Vec<MarkedGround<'a>> {
        let level = self.world.level();
        let coming = surges(self.world).coming(self.world.catalog()).filter(|(def, _)| !def.effects.is_empty());
        let mark = coming.map(|(def, cycle)| {
            let known = cycle.sources.iter().copied().filter(|&cell| self.is_source_of(def, cell));
            let mut cells: Vec<Cell> = known.collect();
            if def.radius > 0 && !cells.is_empty() {
                let walls = level.remembered_walls();
                cells = cells.into_iter().flat_map(|source| Fov::new(&walls, source, def.radius).cells()).collect();
                cells.retain(|&cell| self.terrain(cell).is_some_and(|terrain| !terrain.solid));
                cells.sort_unstable();
                cells.dedup();
            }
            MarkedGround { def, turns: cycle.turns_to_go(def, 0.0).unwrap_or(0), cells }
        });
        mark.collect()
    }

    fn is_source_of(&self, def: &SurgeDef, cell: Cell) -> bool {
        self.cell(cell).is_some_and(|seen| {
            def.source.as_ref().is_some_and(|source| seen.terrain.is(source.as_str()))
                || (def.from_sky && seen.outdoors && !seen.terrain.solid)
        })
    }

    /// The same, for the surges that would harm the player.
    pub fn threatened_ground(&self) -> Vec<MarkedGround<'a>> {
        let is_spared = |def: &SurgeDef| def.along_ground && rides_out(self.world, self.world.player());
        let mut marked = self.marked_ground();
        marked.retain(|mark| mark.def.effects.iter().any(|effect| self.is_unwelcome(effect)) && !is_spared(mark.def));
        marked
    }

    /// The cells with something in them that would harm the player, or that their flame would set off.
    pub fn noxious_cells(&self) -> BTreeSet<Cell> {
        let dread = Dread::of(self.world, self.world.player());
        dread.iter().flat_map(Dread::cells).filter(|&cell| self.can_tell_what_is_in(cell)).collect()
    }

    /// Whether the player could step into a chasm or deep water, and stay there.
    pub fn is_borne_by(&self, terrain: &TerrainDef) -> bool {
        self.world.is_borne_by(self.world.player(), terrain)
    }

    pub fn leads_down(&self, terrain: &TerrainDef) -> bool {
        leads_down(self.world, terrain)
    }

    /// What a step into a cell would come to, if that is grave enough to ask about.
    pub fn warning_for(&self, cell: Cell) -> Option<String> {
        let terrain = self.terrain(cell).filter(|_| self.creature_at(cell).is_none())?;
        let is_grave = self.world.is_imperilled_by(self.world.player(), terrain);
        is_grave.then(|| self.terrain_lines(terrain).into_iter().map(|line| line.text).collect::<Vec<_>>().join(" "))
    }

    /// What effects with no user would do, with the numbers as they are at this depth.
    fn effects_in_words(&self, effects: &[Effect], whom: &str) -> Option<String> {
        let settled: Vec<Effect> = effects.iter().map(|effect| self.with_damage_worked_out(effect)).collect();
        let words = describe_effects(&settled, whom, &|kind, id| display_name(self.world.catalog(), kind, id));
        Some(agree_with_counts(&words)).filter(|words| !words.is_empty())
    }

    fn terrain_lines(&self, terrain: &TerrainDef) -> Vec<Line> {
        let fate = terrain.plunge().map(|plunge| match plunge {
            Plunge::Swept => "Whoever cannot swim or float is swept to a shore.",
            Plunge::Fall if self.leads_down(terrain) => "Whatever cannot float falls to the level below.",
            Plunge::Fall => "Whoever cannot float falls, and has to climb out.",
        });
        let moment = if terrain.lingers { "Each turn it" } else { "It" };
        let is_spared = self.is_borne_by(terrain) || (self.floats() && !terrain.lingers);
        let whom = if is_spared { "whoever is on foot" } else { "you" };
        let harm = self.effects_in_words(&terrain.effects, whom).map(|words| format!("{moment} {words}."));
        let how_often = if terrain.every == 1 { "Each turn".into() } else { format!("Every {} turns", terrain.every) };
        let vents = self.effects_in_words(&terrain.vents, "you").map(|words| format!("{how_often} it {words}."));
        let broken = terrain.touched.as_ref().map(|id| self.world.catalog().terrain(id));
        let spills = broken.and_then(|broken| self.effects_in_words(&broken.vents, "you"));
        let spills = spills.map(|words| format!("Once it is touched, it {words}."));
        let lines = fate.map(String::from).into_iter().chain(harm).chain(vents).chain(spills);
        lines.map(|text| line(LineKind::Worse, text)).collect()
    }

    fn substance_lines(&self, cell: Cell, def: &SubstanceDef, amount: i32) -> Vec<Line> {
        let extent = match (def.form, amount) {
            _ if amount < def.threshold => "a trace",
            (Form::Gas, FULL_CELL..) => "thick",
            (Form::Gas, _) => "thin",
            (Form::Liquid, FULL_CELL..) => "a flood",
            (Form::Liquid, _) => "a pool",
        };
        let mut text = format!("{} ({extent}, {amount}).", def.name());
        let whom = if def.form == Form::Liquid && self.floats() { "whoever is on foot" } else { "you" };
        if let Some(words) = self.effects_in_words(&def.effects_of(amount).cloned().collect::<Vec<_>>(), whom) {
            text += &format!(" Each turn it {words}.");
        }
        let haze = (def.haze * amount.min(100 * FULL_CELL) / FULL_CELL).min(100);
        if haze > 0 {
            text += &format!(" It takes {haze}% of sight and light.");
        }
        let set_off = reactions_to(self.world, &Agent::Flame, cell).filter(|reaction| def.is(reaction.of.as_str()));
        if let Some(words) = set_off.filter_map(|reaction| self.effects_in_words(&reaction.effects, "you")).next() {
            text += &format!(" At a flame it {words}.");
        }
        let kind = if def.effects_of(amount).any(|effect| self.is_unwelcome(effect)) {
            LineKind::Worse
        } else {
            LineKind::Fact
        };
        let flavor =
            (!def.description.is_empty() && amount >= def.threshold).then(|| line(LineKind::Flavor, &def.description));
        std::iter::once(line(kind, text)).chain(flavor).collect()
    }

    /// What is in a cell, what is coming to it, and what each would do.
    pub fn describe_cell(&self, cell: Cell) -> Vec<Line> {
        let mut lines = self.terrain(cell).map_or(Vec::new(), |terrain| self.terrain_lines(terrain));
        let described = self.terrain(cell).filter(|terrain| !terrain.description.is_empty());
        lines.extend(described.map(|terrain| line(LineKind::Fact, &terrain.description)));
        for (def, amount) in self.substances_at(cell) {
            lines.extend(self.substance_lines(cell, def, amount));
        }
        if self.announced_cells().contains(&cell) {
            lines.push(line(LineKind::Worse, "A heavy blow is about to fall here."));
        }
        if cell.steps_to(self.here()) == 1 && self.telltale_steps().contains(&cell) {
            lines.push(line(LineKind::Worse, "A step here could give you away."));
        }
        if let Some(terrain) = self.terrain(cell).filter(|terrain| terrain.sparks > 0) {
            let how = if terrain.solid { "Walk into it to kindle it" } else { "Step on it" };
            lines.push(line(LineKind::Better, agree_with_counts(&format!("{how}, for {} spark(s).", terrain.sparks))));
        }
        let marked = self.marked_ground();
        for SeenSurge { def, .. } in self.surges() {
            let mark = marked.iter().find(|mark| mark.def.id == def.id && mark.cells.contains(&cell));
            match mark.zip(self.effects_in_words(&def.effects, "whoever is here")) {
                Some((mark, words)) => {
                    lines.push(line(
                        LineKind::Worse,
                        agree_with_counts(&format!("In {} turn(s) {} {words}.", mark.turns, def.name())),
                    ));
                }
                None if def.share >= 1.0 && self.is_source_of(&def, cell) => {
                    lines.push(line(LineKind::Fact, format!("{} comes from here.", def.name())));
                }
                None => {}
            }
        }
        lines
    }

    /// Whether the weather, or what it has brought, acts on the player, on a foe or on the light between them.
    pub fn is_weather_in_fight_with(&self, foe: Serial) -> bool {
        let world = self.world;
        let Some(there) = world.find(foe).map(|foe| world.cell(foe)) else { return false };
        let is_brought = |substance: &SubstanceDef| {
            surges(world)
                .defined(world.catalog())
                .any(|(def, _)| def.pours.iter().any(|pour| pour.substance == substance.id))
        };
        let acts_on = |cell: Cell| {
            is_rained_on(world, cell)
                || substances(world).has(cell, is_brought)
                || world.resource::<LightField>().lamps_on(cell).any(|(lamp, _)| lamp.is_weathered)
        };
        let veils = |cell: Cell| substances(world).has(cell, |substance| substance.haze > 0 && is_brought(substance));
        acts_on(self.here()) || acts_on(there) || self.here().line_to(there).any(veils)
    }
}
