//! Bolts, blasts and rising numbers. They only decorate: the game never waits for them.

use super::*;

const MOST_AT_ONCE: usize = 48;
const DIGIT_WIDTH: f32 = 0.5;

struct Playing {
    cue: Cue,
    /// Negative while it waits for a bolt to land, or for the number before it.
    age: f32,
}

#[derive(Resource, Default)]
struct Effects(Vec<Playing>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Effects>().add_systems(Update, (begin, stamp).chain().in_set(ViewStep::Stamp));
}

/// `None` for a cue that is only heard.
fn seconds(cue: &Cue) -> Option<f32> {
    Some(match cue {
        Cue::Bolt { from, to, .. } | Cue::Thrown { from, to, .. } => 0.1 + 0.015 * from.steps_to(*to).min(10) as f32,
        Cue::Blast { .. } | Cue::Died { .. } => 0.5,
        Cue::Hurt { .. } | Cue::Healed { .. } | Cue::Missed(_) => 0.9,
        _ => return None,
    })
}

fn numbered_cell(cue: &Cue) -> Option<Cell> {
    if let Cue::Hurt { at, .. } | Cue::Healed { at, .. } | Cue::Missed(at) = *cue { Some(at) } else { None }
}

fn begin(mut cues: MessageReader<Cued>, scene: Res<Scene>, mut effects: ResMut<Effects>) {
    let mut flight = 0.0;
    for (Cued(cue), seconds) in cues.read().filter_map(|cued| Some((cued, seconds(&cued.0)?))) {
        let mut age = -flight;
        if matches!(cue, Cue::Bolt { .. } | Cue::Thrown { .. }) {
            (age, flight) = (0.0, seconds);
        }
        let earlier = effects
            .0
            .iter()
            .filter(|other| numbered_cell(cue).is_some() && numbered_cell(&other.cue) == numbered_cell(cue));
        let age = earlier.fold(age, |age, other| age.min(other.age - 0.25)).max(-0.75);
        effects.0.push(Playing { cue: cue.clone(), age });
    }
    let surplus = if scene.is_changed() { effects.0.len() } else { effects.0.len().saturating_sub(MOST_AT_ONCE) };
    effects.0.drain(..surplus);
}

fn stamp(
    mut effects: ResMut<Effects>,
    (time, settings, lighting): (Res<Time>, Res<Settings>, Res<light::Lighting>),
    mut stamps: ResMut<Stamps>,
    mut pace: ResMut<Pace>,
) {
    effects.0.retain_mut(|Playing { cue, age }| {
        pace.stay_awake();
        let done = *age / seconds(cue).unwrap_or(1.0);
        *age += time.delta_secs().min(0.1);
        if !(0.0..1.0).contains(&done) {
            return done < 0.0;
        }
        let left = 1.0 - done;
        match cue {
            Cue::Bolt { from, to, color } => {
                let along = |share: f32| place(*from).lerp(place(*to), share.clamp(0.0, 1.0));
                stamps.push(Stamp::glow(along(done), 1.1, Depth::Effects).tinted(shares(*color), 0.8));
                for spark in 0..8 {
                    let (at, size) = (along(done - spark as f32 * 0.04), (4.0 - spark as f32 * 0.4) / TILE);
                    let color = if spark == 0 { Vec3::ONE } else { shares(*color) };
                    stamps.push(
                        Stamp::block(at, Vec2::splat(size), Depth::Effects).tinted(color, 1.0 - spark as f32 * 0.1),
                    );
                }
            }
            Cue::Thrown { from, to, icon } => {
                let at = place(*from).lerp(place(*to), done) - Vec2::Y * 2.0 * done * left;
                stamps.push(
                    Stamp::icon(icon.clone(), 0, at, Depth::Effects)
                        .turned(-8.0 * done)
                        .tinted(lighting.at(at).lerp(Vec3::ONE, 0.5), 1.0),
                );
            }
            Cue::Blast { centre, cells, color } => {
                let reach = cells.iter().map(|&cell| place(cell).distance(place(*centre))).fold(1.0, f32::max);
                let strength = if settings.reduced_effects { 0.3 } else { 0.95 };
                for &cell in cells.iter().take(300) {
                    let own = ((done - 0.35 * place(cell).distance(place(*centre)) / reach) / 0.65).clamp(0.0, 1.0);
                    let bloom = (own * 6.0).min(1.0) * (1.0 - own);
                    let hot = shares(*color).lerp(Vec3::ONE, 0.6 * (1.0 - own).powi(3));
                    stamps.push(Stamp::glow(place(cell), 1.0 + own, Depth::Effects).tinted(hot, bloom * strength));
                }
                sparks(&mut stamps, *centre, shares(*color), reach * done, left);
            }
            Cue::Died { at, color } => sparks(&mut stamps, *at, shares(*color), done.sqrt() * 0.9, left),
            Cue::Hurt { at, amount, is_player } => rise(
                &mut stamps,
                &amount.to_string(),
                *at,
                if *is_player { Rgb([255, 96, 72]) } else { Rgb([255, 242, 164]) },
                done,
            ),
            Cue::Healed { at, amount } => rise(&mut stamps, &format!("+{amount}"), *at, Rgb([158, 228, 90]), done),
            Cue::Missed(at) => rise(&mut stamps, "miss", *at, Rgb([168, 172, 186]), done),
            _ => {}
        }
        true
    });
}

fn sparks(stamps: &mut Stamps, from: Cell, color: Vec3, spread: f32, alpha: f32) {
    for spark in 0..14 {
        let way =
            Vec2::from_angle(scatter(spark, from.x) * std::f32::consts::TAU) * (0.3 + 0.7 * scatter(from.y, spark));
        stamps.push(
            Stamp::block(place(from) + way * spread, Vec2::splat(2.0 / TILE), Depth::Effects).tinted(color, alpha),
        );
    }
}

fn rise(stamps: &mut Stamps, text: &str, from: Cell, color: Rgb, done: f32) {
    let start = place(from) - Vec2::new((text.len() - 1) as f32 * DIGIT_WIDTH / 2.0, 0.6 + done.sqrt() * 0.7);
    for (index, glyph) in text.chars().enumerate() {
        let (icon, at) = (Icon { sprite: None, glyph, color }, start + Vec2::X * index as f32 * DIGIT_WIDTH);
        stamps.push(Stamp::icon(icon, 0, at, Depth::Marks).tinted(Vec3::ONE, (3.0 - 3.0 * done).min(1.0)));
    }
}
