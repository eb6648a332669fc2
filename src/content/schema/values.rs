//! Numbers, colours, dice and text that refuse bad values as they are read.

use super::{Field, Missing};
use serde::{Deserialize, Deserializer, Serialize, de::Error};
use std::{fmt, str::FromStr, sync::Arc};

const MAX_TEXT_LENGTH: usize = 4000;
pub(super) const MAX_DICE: i32 = 1000;
pub(super) const MAX_SIDES: i32 = 1000;
pub(super) const MILLION: i32 = 1_000_000;
pub const MAX_LIGHT_RANGE: i32 = 30;
pub const MINUTES_A_DAY: u32 = 24 * 60;

/// A whole number between two limits.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Int<const MIN: i32, const MAX: i32>(pub i32);

pub type Amount = Int<0, MILLION>;
pub type Positive = Int<1, MILLION>;
pub type Signed = Int<{ -MILLION }, MILLION>;
pub type Distance = Int<0, 100>;
pub type Radius = Int<0, MAX_LIGHT_RANGE>;
pub type Count = Int<0, 100>;
pub type Offset = Int<-64, 64>;

impl<'de, const MIN: i32, const MAX: i32> Deserialize<'de> for Int<MIN, MAX> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = i64::deserialize(deserializer)?;
        match i32::try_from(number) {
            Ok(number) if (MIN..=MAX).contains(&number) => Ok(Self(number)),
            _ => Err(D::Error::custom(format!("{number} is out of range: it must be from {MIN} to {MAX}"))),
        }
    }
}

impl<const MIN: i32, const MAX: i32> Field for Int<MIN, MAX> {
    type Value = i32;
    fn value(&self, _: &mut Vec<Missing>) -> i32 {
        self.0
    }
}

/// A decimal from zero to a limit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Decimal<const MAX: i32>(pub f32);

pub type Share = Decimal<1>;
pub type Weight = Decimal<MILLION>;

impl<'de, const MAX: i32> Deserialize<'de> for Decimal<MAX> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = f32::deserialize(deserializer)?;
        if (0.0..=MAX as f32).contains(&number) {
            Ok(Self(number))
        } else {
            Err(D::Error::custom(format!("{number} is out of range: it must be a number from 0 to {MAX}")))
        }
    }
}

impl<const MAX: i32> Field for Decimal<MAX> {
    type Value = f32;
    fn value(&self, _: &mut Vec<Missing>) -> f32 {
        self.0
    }
}

/// A colour, written `(r, g, b)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(transparent)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub const WHITE: Rgb = Rgb([255; 3]);

    /// How well it lights things, from 0 to 255. Halfway between what the eye makes of it and its strongest channel.
    #[inline]
    pub fn strength(self) -> i32 {
        let [r, g, b] = self.0;
        let [r, g, b] = [i32::from(r), i32::from(g), i32::from(b)];
        ((2 * r + 5 * g + b) / 8 + r.max(g).max(b)) / 2
    }

    pub fn scaled(self, factor: f32) -> Rgb {
        Rgb(self.0.map(|channel| (f32::from(channel) * factor + 0.5) as u8))
    }

    pub fn mixed(self, other: Rgb, share: f32) -> Rgb {
        Rgb([0, 1, 2].map(|i| (f32::from(self.0[i]) * (1.0 - share) + f32::from(other.0[i]) * share + 0.5) as u8))
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}

impl<'de> Deserialize<'de> for Rgb {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Rgb(<[Int<0, 255>; 3]>::deserialize(deserializer)?.map(|channel| channel.0 as u8)))
    }
}

/// Words for the player.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Text(pub Arc<str>);

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        if text.len() > MAX_TEXT_LENGTH {
            return Err(D::Error::custom(format!("this text is longer than the limit of {MAX_TEXT_LENGTH} bytes")));
        }
        match text.chars().find(|&c| c.is_control() && c != '\n' && c != '\t') {
            Some(control) => Err(D::Error::custom(format!("text cannot contain the control character {control:?}"))),
            None => Ok(Text(text.into())),
        }
    }
}

impl Field for Text {
    type Value = Arc<str>;
    fn value(&self, _: &mut Vec<Missing>) -> Arc<str> {
        self.0.clone()
    }
}

/// A roll such as `"4"`, `"2d6"` or `"1d8+1"`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Dice {
    pub count: i32,
    pub sides: i32,
    pub bonus: i32,
}

impl Dice {
    pub const ONE: Dice = Dice { count: 0, sides: 0, bonus: 1 };

    pub fn plain(number: i32) -> Dice {
        Dice { count: 0, sides: 0, bonus: number }
    }

    pub fn mean(self) -> f32 {
        (self.count * (self.sides + 1)) as f32 / 2.0 + self.bonus as f32
    }
}

impl FromStr for Dice {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let bad = || format!("bad dice {text:?}: write a number, or dice like \"2d6\" or \"1d8+1\"");
        let number = |digits: &str| digits.trim().parse::<i64>().map_err(|_| bad());
        let (count, sides, bonus) = match text.split_once(['d', 'D']) {
            None => (0, 1, number(text)?),
            Some((count, rest)) => {
                let (sides, bonus) = rest.split_at(rest.find(['+', '-']).unwrap_or(rest.len()));
                let count = if count.trim().is_empty() { 1 } else { number(count)? };
                let bonus = if bonus.is_empty() { 0 } else { number(&bonus.replace(' ', ""))? };
                if count < 1 { return Err(bad()) } else { (count, number(sides)?, bonus) }
            }
        };
        let lowest_bonus = if count == 0 { 0 } else { -i64::from(MILLION) };
        if count > MAX_DICE.into()
            || !(1..=MAX_SIDES.into()).contains(&sides)
            || !(lowest_bonus..=MILLION.into()).contains(&bonus)
        {
            return Err(format!(
                "dice {text:?} are out of range: at most {MAX_DICE} dice of 1 to {MAX_SIDES} sides, or a number from 0 to {MILLION}"
            ));
        }
        Ok(Dice { count: count as i32, sides: if count == 0 { 0 } else { sides as i32 }, bonus: bonus as i32 })
    }
}

impl fmt::Display for Dice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Dice { count: 0, bonus, .. } => write!(f, "{bonus}"),
            Dice { count, sides, bonus: 0 } => write!(f, "{count}d{sides}"),
            Dice { count, sides, bonus } => write!(f, "{count}d{sides}{bonus:+}"),
        }
    }
}

/// A time of day, written `"HH:MM"`, as minutes after midnight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct TimeOfDay(pub u32);

impl FromStr for TimeOfDay {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        match text.split_once(':').map(|(hours, minutes)| (hours.parse::<u32>(), minutes.parse::<u32>())) {
            Some((Ok(hours @ 0..24), Ok(minutes @ 0..60))) => Ok(TimeOfDay(hours * 60 + minutes)),
            _ => Err(format!("bad time {text:?}: write HH:MM, from 00:00 to 23:59")),
        }
    }
}

impl fmt::Display for TimeOfDay {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:02}:{:02}", self.0 / 60, self.0 % 60)
    }
}

written_as_text!(Dice: "dice in quotes, like \"1d8+1\"", TimeOfDay: "a time in quotes, like \"06:30\"");
verbatim!(bool, char, Rgb, Dice, TimeOfDay);

impl Field for (Offset, Offset) {
    type Value = (i32, i32);
    fn value(&self, _: &mut Vec<Missing>) -> (i32, i32) {
        (self.0.0, self.1.0)
    }
}
