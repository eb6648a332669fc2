//! What can be asked of an effect or a condition without running it.

use super::{
    formula::{Roll, Variable},
    vocabulary::{Condition, Effect},
};

/// What an effect acts on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    Creatures,
    Cells,
    Item,
    /// It happens once, wherever it is aimed.
    None,
}

impl Effect {
    pub fn subject(&self) -> Subject {
        match self {
            Self::Heal(_)
            | Self::Damage(_)
            | Self::Burn(_)
            | Self::Drain(_)
            | Self::Status(..)
            | Self::Cure(_)
            | Self::Feed(_)
            | Self::Boost(..)
            | Self::Teleport
            | Self::Push(_)
            | Self::Swap
            | Self::RemoveCurse
            | Self::Harm(..)
            | Self::Strike(_)
            | Self::Charm(_)
            | Self::Discord(_)
            | Self::Polymorph
            | Self::Clone
            | Self::Mirror(_)
            | Self::Dispel
            | Self::Banish
            | Self::Steal
            | Self::Baffle
            | Self::Ready(_)
            | Self::Fall
            | Self::OnPack(_) => Subject::Creatures,
            Self::Ignite
            | Self::Snuff
            | Self::Cover(_)
            | Self::Release(..)
            | Self::Disperse(_)
            | Self::Replace(..)
            | Self::Fetch
            | Self::Dig
            | Self::Alarm
            | Self::Chart
            | Self::Reveal
            | Self::Raise(..) => Subject::Cells,
            Self::MapLevel
            | Self::TownPortal
            | Self::Identify
            | Self::SenseMagic
            | Self::Blink
            | Self::Summon(_)
            | Self::CallWeather(..)
            | Self::Hasten(_)
            | Self::Gold(_)
            | Self::Create(_)
            | Self::Spend(_)
            | Self::Message(_)
            | Self::Ally(..)
            | Self::Scatter(..)
            | Self::Strew(..)
            | Self::Discover(_)
            | Self::OnSummoned(_)
            | Self::Experience(_)
            | Self::Add(..)
            | Self::Set(..)
            | Self::Chosen(_)
            | Self::If(..)
            | Self::OneOf(_)
            | Self::Repeat(..)
            | Self::OnUser(_) => Subject::None,
            Self::TurnOn
            | Self::TurnOff
            | Self::Transform(_)
            | Self::Destroy
            | Self::Refuel(_)
            | Self::Repair(_)
            | Self::Upgrade(_)
            | Self::Imbue(_)
            | Self::Reroll
            | Self::Strip
            | Self::Curse
            | Self::Return
            | Self::Recharge(_) => Subject::Item,
        }
    }

    /// The lists that it chooses among or repeats, which act on the same creatures, cells and item as it does.
    pub fn branches(&self) -> impl Iterator<Item = &Vec<Effect>> {
        let (many, more): (&[Vec<Effect>], _) = match self {
            Self::If(_, then, otherwise) => (std::slice::from_ref(then), Some(otherwise)),
            Self::OneOf(options) => (options, None),
            Self::Repeat(_, effects) => (&[], Some(effects)),
            _ => (&[], None),
        };
        many.iter().chain(more)
    }

    /// Whether this effect, or one in its branches, passes `test`.
    pub fn may(&self, test: &dyn Fn(&Effect) -> bool) -> bool {
        test(self) || self.branches().flatten().any(|inner| inner.may(test))
    }

    /// This effect and all those inside it, whoever they act on.
    pub fn with_nested(&self) -> Vec<&Effect> {
        let apart = match self {
            Self::OnUser(inner) | Self::OnSummoned(inner) | Self::OnPack(inner) | Self::Chosen(inner) => Some(inner),
            _ => None,
        };
        std::iter::once(self).chain(self.branches().chain(apart).flatten().flat_map(Effect::with_nested)).collect()
    }

    /// What these effects do to an item that the player picks, if they ask for one.
    pub fn for_chosen(effects: &[Effect]) -> Option<&[Effect]> {
        effects.iter().find_map(|effect| match effect {
            Self::Chosen(inner) => Some(&inner[..]),
            _ => effect.branches().find_map(|branch| Effect::for_chosen(branch)),
        })
    }

    /// The damage that it deals to each creature, other than by a blow.
    pub fn damage(&self) -> Option<&Roll> {
        match self {
            Self::Damage(roll) | Self::Burn(roll) | Self::Harm(_, roll) | Self::Drain(roll) => Some(roll),
            _ => None,
        }
    }
}

impl Condition {
    /// Whether this condition, or one inside it, passes `test`.
    pub fn mentions(&self, test: &dyn Fn(&Condition) -> bool) -> bool {
        match self {
            Condition::Not(inner) => inner.mentions(test),
            Condition::Any(options) => options.iter().any(|option| option.mentions(test)),
            plain => test(plain),
        }
    }

    /// Whether it may hold for one other party and not for the next.
    pub fn reads_other(&self) -> bool {
        self.mentions(&|part| match part {
            Condition::Other(_) | Condition::Unaware => true,
            Condition::Test(comparison) => comparison.reads(Variable::is_of_other),
            _ => false,
        })
    }
}
