//! The ways that the bot can play. Each has all the skill of `Full` but for the one thing that it gives up.

use crate::content::Shuttering;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
pub enum Style {
    /// Uses its items, its powers and its shutter.
    #[default]
    Full,
    /// Picks up nothing but the goal, and uses nothing.
    NoItems,
    /// Uses items, but never touches a light.
    NoLight,
    /// Keeps a light burning, and its shutter open.
    AlwaysBright,
    /// Keeps its shutter closed.
    AlwaysDark,
    /// Equips gear and learns powers, but in a fight only steps, strikes and keeps a light lit.
    AttackOnly,
}

impl Style {
    pub(super) fn tends_lights(self) -> bool {
        !matches!(self, Style::NoItems | Style::NoLight)
    }

    /// Whether it uses items and abilities with an enemy about.
    pub(super) fn has_tricks(self) -> bool {
        !matches!(self, Style::NoItems | Style::AttackOnly)
    }

    /// How its shutter may stand in a fight.
    pub(super) fn settings(self) -> &'static [Shuttering] {
        match self {
            Style::Full => &[Shuttering::Open, Shuttering::Closed, Shuttering::Beam],
            Style::AlwaysDark => &[Shuttering::Closed],
            Style::NoItems | Style::NoLight | Style::AlwaysBright | Style::AttackOnly => &[Shuttering::Open],
        }
    }
}
