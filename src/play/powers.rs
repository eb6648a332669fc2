//! The pages of the powers dialog.

use super::{
    choices::{MenuEntry, with_keys},
    intents::Intent,
    ui_state::Dialog,
};
use crate::{
    content::{PathId, agree_with_counts},
    seen::{Action, Seen, SeenPower, capitalized},
};

/// One for each path, and then the calling's own.
pub fn power_pages(seen: Seen) -> Vec<Option<PathId>> {
    seen.paths().map(|path| Some(path.id.clone())).chain([None]).collect()
}

/// The path that was last learnt from.
pub(super) fn first_page(seen: Seen) -> Dialog {
    let last = seen.powers().into_iter().find(|power| seen.learnt_powers().last() == Some(&power.def.id));
    Dialog::Powers(last.map_or_else(|| power_pages(seen).swap_remove(0), |power| power.def.path.clone()))
}

/// Those that join two paths come last on each.
pub fn powers_on(seen: Seen, page: &Option<PathId>) -> Vec<SeenPower> {
    let mut powers = seen.powers();
    powers.retain(|power| page.as_ref().map_or(power.def.path.is_none(), |path| power.def.is_of(path)));
    powers.sort_by_key(|power| power.def.joins.is_some());
    powers
}

pub(super) fn entries(seen: Seen, page: &Option<PathId>) -> Vec<MenuEntry> {
    let entry = |power: SeenPower| {
        let price = match agree_with_counts(&format!("{} spark(s)", power.def.cost)) {
            _ if power.is_known => "known".into(),
            price if power.is_locked => format!("locked, {price}"),
            price => price,
        };
        let plain = MenuEntry::plain(capitalized(&power.def.name), Intent::Act(Action::Learn(power.def.id.clone())));
        MenuEntry { icon: Some(power.icon), ..plain }.detail(price)
    };
    with_keys(powers_on(seen, page).into_iter().map(entry).collect(), 'a'..='z')
}
