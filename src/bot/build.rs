//! Which calling it plays, and what it spends its sparks on.

use super::{Bot, Observation, style::Style, weighing::Lighting};
use crate::{
    content::{
        Ability, CallingId, Catalog, ChallengeId, Condition, Feature, FeatureData, Moment, PathId, PowerDef,
        Shuttering, Trigger,
    },
    seen::{Action, GLARE, Seed, SeenPower},
};

#[derive(Clone, Debug, Default)]
pub struct Build {
    pub calling: Option<CallingId>,
    /// It learns all of this before anything else. With none, it makes for a power that joins two paths, and then mixes them all.
    pub path: Option<PathId>,
    /// Decides the order in which it wants the powers.
    pub whim: Seed,
    pub challenges: Vec<ChallengeId>,
    /// Each guardian is also tried apart, as it first comes into view.
    pub tries_guardians: bool,
}

impl Build {
    /// What is not given goes round with the seed: every calling in turn, on each path and on a mix of them.
    pub fn for_seed(catalog: &Catalog, seed: Seed, calling: Option<CallingId>, path: Option<PathId>) -> Build {
        let callings = catalog.callings.iter().len().max(1) as u64;
        let paths = catalog.paths.iter().len() as u64 + 1;
        let nth_calling = || catalog.callings.ids().nth((seed.0 % callings) as usize).map(Into::into);
        let nth_path = || catalog.paths.ids().nth((seed.0 / callings % paths) as usize).map(Into::into);
        Build { calling: calling.or_else(nth_calling), path: path.or_else(nth_path), whim: seed, ..Build::default() }
    }
}

/// Whether a style would ever get anything from a power.
fn is_of_use(power: &PowerDef, style: Style) -> bool {
    let may_hold = |when: &[Condition]| {
        style.settings().iter().any(|&setting| {
            Lighting { setting, light: if setting == Shuttering::Open { GLARE } else { 0 }, on_other: None }
                .allows(when)
        })
    };
    let serves = |feature: &Feature| {
        let needs_beam = Trigger::of(feature).is_some_and(|trigger| trigger.on == Moment::Dazzle);
        may_hold(feature.when())
            && (!needs_beam || style.settings().contains(&Shuttering::Beam))
            && (Ability::of(feature).is_none() || style.has_tricks())
    };
    if !power.counters.is_empty() {
        // One feature builds up what another spends.
        return power.features.iter().all(serves);
    }
    power.features.iter().any(serves)
        || power.states.iter().any(|state| may_hold(&state.when))
        || !power.stats.is_empty()
}

impl Bot {
    /// It saves up for the power that it wants most of those that are open to it.
    pub(super) fn learn(&mut self, Observation { seen, status, .. }: &Observation) -> Option<Action> {
        if std::mem::replace(&mut self.sparks_weighed, status.sparks) == status.sparks {
            return None;
        }
        let powers = seen.powers();
        let is_short_of = |path: &PathId, def: &PowerDef| {
            powers.iter().filter(|power| power.is_known && power.def.is_of(path)).count() < def.needs as usize
        };
        let is_open = |power: &&SeenPower| {
            !power.is_known
                && !power.def.paths().any(|path| is_short_of(path, &power.def))
                && is_of_use(&power.def, self.style)
        };
        let whim = |power: &&SeenPower| self.build.whim.derive(power.def.id.as_str(), 0);
        let joining = powers.iter().filter(|power| power.def.joins.is_some() && is_of_use(&power.def, self.style));
        let goal = joining.min_by_key(whim).map(|power| &power.def);
        let is_on_the_way = |def: &PowerDef| match &self.build.path {
            Some(path) => def.is_of(path),
            None => goal.is_some_and(|goal| {
                def.id == goal.id || goal.paths().any(|path| def.is_of(path) && is_short_of(path, goal))
            }),
        };
        let rank = |power: &&SeenPower| (!is_on_the_way(&power.def), whim(power));
        let wanted = powers.iter().filter(is_open).min_by_key(rank)?;
        wanted.obstacle.is_none().then(|| Action::Learn(wanted.def.id.clone()))
    }
}
