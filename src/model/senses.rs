//! The sky, and what light and sight make of the level.

use super::*;

/// Levels of light, on the scale of [`strength`].
pub const LIGHT_TO_SEE: i32 = 8;
pub const LIGHT_TO_MAKE_OUT: i32 = 60;
pub const BRIGHT_LIGHT: i32 = 120;
pub const STRONG_WIND: f32 = 0.6;
/// Daylight gives the player away as a lamp of this range would.
const RANGE_OF_THE_SKY: i32 = 8;
const RAIN_THAT_WETS: f32 = 0.15;

/// How well a colour lights things, from 0 to 255. Halfway between what the eye makes of it and its strongest channel.
pub fn strength(Rgb([r, g, b]): Rgb) -> i32 {
    let [r, g, b] = [r, g, b].map(i32::from);
    ((2 * r + 5 * g + b) / 8 + r.max(g).max(b)) / 2
}

#[derive(Resource, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sky {
    pub minute: u32,
    pub foulness: f32,
    /// Weather that was called for, and the turns that it has left; `None` holds until changed.
    pub held: Option<(WeatherId, Option<i32>)>,
    pub lightning: bool,
    #[serde(skip)]
    pub outlook: Outlook,
}

/// What follows from the time and the foulness.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outlook {
    pub weather: WeatherId,
    pub cloud: f32,
    pub wind: [f32; 2],
    pub rain: f32,
    pub lightning_chance: f32,
    pub night: bool,
    /// The light under open sky, before any flash.
    pub daylight: Rgb,
}

impl Sky {
    pub fn at(time: TimeOfDay) -> Sky {
        Sky { minute: time.0, foulness: 0.25, ..Sky::default() }
    }

    pub fn time(&self) -> TimeOfDay {
        TimeOfDay(self.minute % MINUTES_A_DAY)
    }

    pub fn ambient(&self) -> Rgb {
        if self.lightning { Rgb([225, 232, 255]) } else { self.outlook.daylight }
    }

    pub fn is_raining(&self) -> bool {
        self.outlook.rain >= RAIN_THAT_WETS
    }

    pub fn wind_speed(&self) -> f32 {
        let [x, y] = self.outlook.wind;
        (x * x + y * y).sqrt()
    }

    /// How far anything under the sky can be seen, if rain limits it.
    pub fn sight_limit(&self) -> Option<i32> {
        (self.is_raining() && !self.lightning).then(|| (4.0 + 4.0 / self.outlook.rain) as i32)
    }
}

pub fn is_rained_on(world: &World, cell: Cell) -> bool {
    world.sky().is_raining() && world.level().is_outdoors(cell)
}

/// Lamps and sky together, whoever is looking.
pub fn light_from(shine: [u32; 4], outdoors: bool, sky: Rgb) -> Rgb {
    Rgb([0, 1, 2].map(|channel| (shine[channel] + if outdoors { sky.0[channel].into() } else { 0 }).min(255) as u8))
}

pub fn light_level(world: &World, cell: Cell) -> i32 {
    strength(light_from(
        world.resource::<LightField>().at(cell),
        world.level().is_outdoors(cell),
        world.sky().ambient(),
    ))
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clarity {
    #[default]
    Blocked,
    /// In a clear line, but unlit or lost in rain.
    Dark,
    /// Creatures are only shapes.
    Faint,
    Clear,
}

/// One cell as the player's eyes meet it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Glimpse {
    pub clarity: Clarity,
    /// The cell whose light shows this one: itself, or for a wall its brightest neighbour on the player's side.
    pub lit_from: Option<Cell>,
}

#[derive(Resource, Default)]
pub struct Sight {
    pub glimpses: Grid<Glimpse>,
    /// Every cell that is not `Blocked`.
    pub in_line: Vec<Cell>,
}

impl Sight {
    pub fn clarity(&self, cell: Cell) -> Clarity {
        self.glimpses.get(cell).map_or(Clarity::Blocked, |glimpse| glimpse.clarity)
    }

    /// Sight is symmetric, so this is also whether `cell` has a clear line to the player.
    pub fn has_line_to(&self, cell: Cell) -> bool {
        self.clarity(cell) > Clarity::Blocked
    }

    pub fn shows(&self, cell: Cell) -> bool {
        self.clarity(cell) >= Clarity::Faint
    }
}

/// How well `viewer` sees a cell that is in a clear line and has this much light. One rule for all eyes.
pub fn clarity_for(viewer: &Eyes, cell: Cell, light: i32, outdoors: bool) -> Clarity {
    let lost_in_rain = outdoors && viewer.rain_limit.is_some_and(|limit| !cell.is_within(limit, viewer.at));
    match light {
        _ if viewer.blind || lost_in_rain => Clarity::Dark,
        _ if viewer.darkvision > 0 && cell.is_within(viewer.darkvision, viewer.at) => Clarity::Clear,
        LIGHT_TO_MAKE_OUT.. => Clarity::Clear,
        LIGHT_TO_SEE.. => Clarity::Faint,
        _ => Clarity::Dark,
    }
}

pub struct Eyes {
    pub at: Cell,
    blind: bool,
    darkvision: i32,
    rain_limit: Option<i32>,
}

impl Eyes {
    pub fn of(world: &World, creature: Entity) -> Eyes {
        Eyes {
            at: world.cell(creature),
            blind: world.has_trait(creature, Trait::Blind),
            darkvision: world.stat(creature, Stat::Darkvision),
            rain_limit: world.sky().sight_limit(),
        }
    }
}

/// How well one creature sees another that is in a clear line.
pub fn clarity_between(world: &World, viewer: Entity, target: Entity) -> Clarity {
    let cell = world.cell(target);
    let clarity =
        clarity_for(&Eyes::of(world, viewer), cell, light_level(world, cell), world.level().is_outdoors(cell));
    if world.has_trait(target, Trait::Invisible) { clarity.min(Clarity::Dark) } else { clarity }
}

/// How well the player sees a creature.
pub fn clarity_of(world: &World, creature: Entity) -> Clarity {
    let clarity = world.sight().clarity(world.cell(creature));
    match () {
        _ if world.is_player(creature) => Clarity::Clear,
        _ if world.has_trait(creature, Trait::Invisible) => clarity.min(Clarity::Dark),
        _ => clarity,
    }
}

/// How far off creatures notice the player: the light that they stand in, times how far that light carries.
pub fn notice_range(world: &World) -> i32 {
    let player = world.player();
    if world.has_trait(player, Trait::Invisible) {
        return 1;
    }
    let cell = world.cell(player);
    let from_sky = world.level().is_outdoors(cell).then(|| (RANGE_OF_THE_SKY, world.sky().ambient()));
    let from_lamps = world.resource::<LightField>().lamps_on(cell);
    let sources = from_lamps.map(|(range, shine)| (range, light_from(shine, false, Rgb::default()))).chain(from_sky);
    let (weighted, total) = sources.fold((0, 0), |(weighted, total), (range, color)| {
        let strength = i64::from(strength(color));
        (weighted + strength * i64::from(range + 1), total + strength)
    });
    let exposure = i64::from(light_level(world, cell)) * weighted / (255 * total).max(1);
    (2 + exposure as i32 - world.stat(player, Stat::Stealth)).clamp(1, 30)
}

/// The nearest enemy that the player can see within `range`.
pub fn nearest_enemy(world: &World, range: i32) -> Option<Entity> {
    let here = world.cell(world.player());
    let seen = |&other: &Entity| {
        let clarity = clarity_of(world, other);
        world.is_enemy(other) && world.cell(other).is_within(range, here) && clarity >= Clarity::Faint
    };
    world.creatures().iter().copied().filter(seen).min_by_key(|&other| world.cell(other).distance_squared(here))
}

/// Brings on a weather at once, for some turns or with `None` until it is changed.
pub fn call_weather(world: &mut World, id: &WeatherId, turns: Option<i32>) {
    if let Some(foulness) = world.catalog().weather.get(id.as_str()).map(|def| def.foulness) {
        let mut sky = world.resource_mut::<Sky>();
        (sky.foulness, sky.held, sky.lightning) = (foulness, Some((id.clone(), turns)), false);
    }
}
