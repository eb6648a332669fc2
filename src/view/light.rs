//! The light texture: one texel a cell, eased between turns, with flicker, cloud shadows and lightning.

use super::image;
use super::{
    ShownLevel, Unlit, ViewStep, cell_centre, easing,
    flash::{Flash, SurgeFlash},
    in_run, nearest_cell, rgb_to_vec3, value_noise,
};
use crate::{
    play::{Redraw, SeenCache, Settings, Viewport},
    seen::{Cell, Clarity, Outlook, SeenCell, SeenSurge, Session},
};
use bevy::{image::ImageSampler, prelude::*, render::render_resource};

/// The texture holds light up to this many times full, so that flames can glare. `lit.wgsl` has the same number.
const HEADROOM: f32 = 1.5;
const REMEMBERED: Vec3 = Vec3::new(0.28, 0.31, 0.46);
const REMEMBERED_HIGH_CONTRAST: Vec3 = Vec3::new(0.48, 0.49, 0.58);
/// The least that a visible cell gets, so that it never looks darker than a remembered one.
const FAINTEST: Vec3 = Vec3::new(0.24, 0.26, 0.38);
const LIGHTNING: Vec3 = Vec3::new(0.85, 0.92, 1.15);
/// The eye opens to lamplight.
const LAMP_GAIN: f32 = 1.3;
const EASING_SECONDS: f32 = 0.07;
const SLOW_EASING_SECONDS: f32 = 0.6;
const CLOUD_CELLS: f32 = 7.0;

/// One cell's light, in fractions of full.
#[derive(Clone, Copy, Default)]
struct CellLight {
    lamps: Vec3,
    flicker: f32,
    sky: f32,
    /// Under the sky, whether in sight or only remembered.
    open: f32,
    visible: f32,
    known: f32,
}

impl CellLight {
    fn of(cell: Option<SeenCell>) -> CellLight {
        let Some(cell) = cell else { return CellLight::default() };
        let visible = f32::from(cell.is_visible());
        let mut lamps = UVec3::from(cell.lamplight).as_vec3() / 255.0;
        // What is clear with no light to speak of is seen by darkvision, and shows in a cold grey.
        if cell.clarity == Clarity::Clear {
            lamps += Vec3::new(0.8, 0.95, 1.0) * (0.2 - lamps.max_element()).max(0.0);
        }
        // Dusksight shows a little more than memory does.
        if cell.clarity == Clarity::Faint {
            lamps += Vec3::new(0.7, 0.85, 1.0) * (0.12 - lamps.max_element()).max(0.0);
        }
        let open = f32::from(cell.outdoors);
        CellLight { lamps, flicker: cell.flicker, sky: visible * open, open, visible, known: 1.0 }
    }

    /// Says whether it still has some way to go.
    fn approach(&mut self, target: CellLight, fraction: f32) -> bool {
        self.lamps = self.lamps.lerp(target.lamps, fraction);
        self.flicker = self.flicker.lerp(target.flicker, fraction);
        self.sky = self.sky.lerp(target.sky, fraction);
        self.open = target.open;
        self.visible = self.visible.lerp(target.visible, fraction);
        self.known = self.known.lerp(target.known, fraction);
        (self.lamps - target.lamps)
            .abs()
            .max_element()
            .max((self.visible - target.visible).abs())
            .max(target.known - self.known)
            > 0.01
    }
}

#[derive(Resource, Default)]
pub(super) struct Lighting {
    pub texture: Handle<Image>,
    size: IVec2,
    targets: Vec<CellLight>,
    eased: Vec<CellLight>,
    shown: Vec<Vec3>,
    daylight: Vec3,
    cloud_drift: Vec2,
    flash: Flash,
    surge_flash: SurgeFlash,
    is_surge_lit: bool,
}

impl Lighting {
    fn index(&self, cell: Cell) -> usize {
        (cell.y.clamp(0, self.size.y - 1) * self.size.x + cell.x.clamp(0, self.size.x - 1)) as usize
    }

    /// The light that is drawn at a place.
    pub fn at(&self, position: Vec2) -> Vec3 {
        let corner = nearest_cell(position.floor());
        let within = position - position.floor();
        let shown = |x, y| self.shown[self.index(corner + Cell::new(x, y))];
        shown(0, 0).lerp(shown(1, 0), within.x).lerp(shown(0, 1).lerp(shown(1, 1), within.x), within.y)
    }

    /// Whether a place is known to be under the sky.
    pub fn is_open(&self, position: Vec2) -> bool {
        let is_on_map = position.cmpge(Vec2::splat(-0.5)).all() && position.cmplt(self.size.as_vec2() - 0.5).all();
        is_on_map && self.targets[self.index(nearest_cell(position))].open > 0.0
    }
}

pub(super) fn plugin(app: &mut App) {
    let systems = (
        resize.run_if(resource_changed::<ShownLevel>),
        read_light.run_if(resource_changed::<SeenCache>),
        paint.run_if(in_run),
    );
    app.init_resource::<Lighting>().add_systems(Update, systems.chain().in_set(ViewStep::Light));
}

fn resize(
    shown_level: Res<ShownLevel>,
    session: Res<Session>,
    mut lighting: ResMut<Lighting>,
    mut images: ResMut<Assets<Image>>,
) {
    let size = IVec2::from(shown_level.size);
    let cells = size.element_product() as usize;
    let mut texture = image(size.as_uvec2(), vec![0; cells * 4], render_resource::TextureFormat::Rgba8Unorm);
    texture.sampler = ImageSampler::linear();
    *lighting = Lighting {
        texture: images.add(texture),
        size,
        eased: vec![default(); cells],
        shown: vec![default(); cells],
        daylight: rgb_to_vec3(session.seen().sky().daylight()),
        flash: std::mem::take(&mut lighting.flash),
        ..default()
    };
}

fn read_light(session: Res<Session>, mut lighting: ResMut<Lighting>) {
    let seen = session.seen();
    let is_lit = |surge: &SeenSurge| surge.def.light.is_some() && matches!(surge.outlook, Outlook::Raging(_));
    lighting.is_surge_lit = seen.surges().iter().any(is_lit);
    lighting.targets = seen.cells().map(|cell| CellLight::of(seen.cell(cell))).collect();
}

/// Lifts dim light and tames bright light, keeping most of its hue.
fn tone_map(light: Vec3) -> Vec3 {
    let strongest = light.max_element().max(0.001);
    let level = 1.5 * (1.0 - (-1.2 * strongest).exp());
    let hue = (light / strongest).lerp(Vec3::ONE, 0.06);
    hue * level + FAINTEST * (1.0 - level).max(0.0)
}

/// A low sun is red, but the sky above it is still blue. Without that the sea would turn grey at dawn.
fn with_skylight(sun: Vec3) -> Vec3 {
    sun + Vec3::new(0.0, 0.15, 0.42) * (sun.x - sun.z).max(0.0)
}

fn paint(
    (session, settings, viewport, time): (Res<Session>, Res<Settings>, Res<Viewport>, Res<Time>),
    unlit: Option<Res<Unlit>>,
    mut lighting: ResMut<Lighting>,
    mut images: ResMut<Assets<Image>>,
    mut redraw: ResMut<Redraw>,
) {
    let lighting = &mut *lighting;
    let sky = session.seen().sky();
    if unlit.is_some() {
        return lighting.shown.fill(Vec3::ONE);
    }
    let is_slow = lighting.surge_flash.advance(time.delta_secs(), lighting.is_surge_lit, settings.reduced_effects);
    let fraction = easing(&time, if is_slow { SLOW_EASING_SECONDS } else { EASING_SECONDS });
    let now = time.elapsed_secs_wrapped();
    let is_animated = !settings.reduced_effects;
    let mut is_changing = lighting.flash.advance(time.delta_secs(), sky.is_flashing(), !is_animated);
    lighting.daylight = lighting.daylight.lerp(rgb_to_vec3(sky.daylight()), fraction);
    is_changing |= lighting.daylight.distance(rgb_to_vec3(sky.daylight())) > 0.01;
    lighting.cloud_drift += Vec2::from(sky.wind()) * 2.5 * time.delta_secs() * f32::from(is_animated);
    for (eased, &target) in lighting.eased.iter_mut().zip(&lighting.targets).filter(|(_, target)| target.known > 0.0) {
        is_changing |= eased.approach(target, fraction);
    }
    if is_changing {
        redraw.request();
    }

    let Some(mut texture) = images.get_mut(&lighting.texture) else { return };
    let texels = texture.data.get_or_insert_default().as_chunks_mut::<4>().0;
    let shown = viewport.shown(&settings);
    let remembered = if settings.high_contrast { REMEMBERED_HIGH_CONTRAST } else { REMEMBERED };
    let first = shown.min.as_ivec2().max(IVec2::ZERO);
    let last = shown.max.as_ivec2().min(lighting.size - 1);
    for cell in (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| Cell::new(x, y))) {
        let index = lighting.index(cell);
        let at = cell_centre(cell);
        let cell_light = lighting.eased[index];
        let mut light = cell_light.lamps * LAMP_GAIN;
        if is_animated && cell_light.flicker > 0.01 {
            let waver = value_noise(at * 0.12 + Vec2::new(now * 5.0, 0.0)) * 0.6
                + value_noise(at * 0.3 + Vec2::new(7.0, now * 9.0)) * 0.4;
            light *= 1.0 + cell_light.flicker.min(1.0) * (waver - 0.5) * 0.9;
        }
        if cell_light.sky > 0.01 {
            let drifted = (at - lighting.cloud_drift) / CLOUD_CELLS;
            let thickness = value_noise(drifted) * 0.7 + value_noise(drifted * 2.3) * 0.3 + sky.cloud() * 0.6 - 0.66;
            let shade = 1.0 - 0.42 * (thickness * 5.0).clamp(0.0, 1.0);
            let from_sky = (with_skylight(lighting.daylight) * shade * 0.95).lerp(LIGHTNING, lighting.flash.brightness)
                * cell_light.sky;
            // A lamp makes little difference in the sun.
            light = from_sky + light * (1.0 - 0.85 * from_sky.max_element()).max(0.0);
        }
        let seen = if settings.high_contrast { tone_map(light).max(Vec3::splat(0.75)) } else { tone_map(light) };
        // By day, the land that is out of sight is only in shade.
        let day = lighting.daylight * cell_light.open;
        lighting.shown[index] = (remembered + day * 0.24).lerp(seen, cell_light.visible) * cell_light.known;

        texels[index] = ((lighting.shown[index] / HEADROOM).extend(cell_light.known) * 255.0 + 0.5)
            .to_array()
            .map(|channel| channel as u8);
    }
}
