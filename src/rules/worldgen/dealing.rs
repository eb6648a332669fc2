//! Which vaults and which villager a level gets. They are dealt for the whole run, so none comes twice while others wait.

use crate::{
    content::{Catalog, RegionDef, Role, VaultDef, VaultId, VillagerDef},
    model::{Rng, Seed},
};
use std::sync::Arc;

pub struct Hand {
    /// The level grows until all of these fit.
    pub needed: Vec<Arc<VaultDef>>,
    /// These are left out, the last first, if there is no room.
    pub wanted: Vec<Arc<VaultDef>>,
    pub villager: Option<Arc<VillagerDef>>,
}

/// Where a level stands in its run.
#[derive(Clone, Copy)]
pub struct Floor<'a> {
    pub catalog: &'a Arc<Catalog>,
    pub region: &'a Arc<RegionDef>,
    pub seed: Seed,
    pub depth: i32,
    pub last_depth: i32,
}

impl Floor<'_> {
    pub fn ends_region(&self) -> bool {
        self.depth >= self.last_depth
            || self.catalog.region(self.depth + 1).is_none_or(|next| next.id != self.region.id)
    }

    pub fn deal(&self, rng: &mut Rng) -> Hand {
        let Floor { catalog, region, depth, .. } = *self;
        let named =
            |ids: &[VaultId]| ids.iter().filter_map(|id| catalog.vaults.get(id.as_str()).cloned()).collect::<Vec<_>>();
        let villager = self.villager();
        let mut needed = Vec::new();
        if self.ends_region() && region.guardian.is_some() {
            needed.extend(self.share(Role::Arena, |_| 1));
        }
        if depth == region.depth {
            needed.extend(rng.pick(&named(&region.openings)).cloned());
        }
        needed.extend(villager.as_ref().and_then(|villager| catalog.vaults.get(villager.vault.as_str()).cloned()));
        needed.extend(self.share(Role::SetPiece, |_| 1));
        let mut wanted = self.share(Role::Landmark, |_| 1);
        match &region.vaults {
            Some(listed) => {
                let mut listed = named(listed);
                rng.shuffle(&mut listed);
                needed.extend(listed.into_iter().take(rng.between(1, 2) as usize));
            }
            None => wanted.extend(self.share(Role::Room, |region| region.rooms)),
        }
        Hand { needed, wanted, villager }
    }

    /// Goes through the levels above as well, each taking those that suit it and have waited longest.
    fn share(&self, role: Role, count: fn(&RegionDef) -> i32) -> Vec<Arc<VaultDef>> {
        let mut deck: Vec<&Arc<VaultDef>> = self.catalog.vaults.iter().filter(|vault| vault.role == role).collect();
        Rng::new(self.seed, "vaults", role as u64).shuffle(&mut deck);
        let mut share = Vec::new();
        for region in (1..=self.depth).filter_map(|depth| self.catalog.region(depth)) {
            let suits = |vault: &&Arc<VaultDef>| vault.regions.iter().any(|id| id.as_str() == region.id.as_str());
            share = deck.iter().copied().filter(suits).take(count(region) as usize).collect();
            deck.sort_by_key(|vault| share.iter().any(|taken| taken.id == vault.id));
        }
        share.into_iter().cloned().collect()
    }

    /// One is lost on the second level of each region, or on its only one.
    fn villager(&self) -> Option<Arc<VillagerDef>> {
        let level = self.depth - self.region.depth;
        if level != 1 && !(level == 0 && self.ends_region()) {
            return None;
        }
        let mut deck: Vec<&Arc<VillagerDef>> = self.catalog.villagers.iter().collect();
        Rng::new(self.seed, "villagers", 0).shuffle(&mut deck);
        let mut so_far: Vec<_> = self.catalog.regions.iter().filter(|region| region.depth <= self.depth).collect();
        so_far.sort_by_key(|region| region.depth);
        let mut lost = None;
        for region in so_far {
            let suits =
                |villager: &&Arc<VillagerDef>| villager.regions.iter().any(|id| id.as_str() == region.id.as_str());
            lost = deck.iter().position(suits).map(|position| deck.remove(position));
        }
        lost.cloned()
    }
}
