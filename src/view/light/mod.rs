//! The light, as three textures for the shaders.
//!
//! `ground` has a texel for each pixel of the art, and is painted only while something moves. `cells` and `waver` have
//! one for each cell, and carry flicker and the shadows of clouds, which change on every frame.

mod canvas;
mod flash;
mod ground;
mod lamps;
mod shadow_map;
mod sun;
mod survey;
#[cfg(test)]
mod tests;
mod tone;

use super::{
    ShownLevel, Unlit, ViewStep, cell_centre, easing, image, in_run, motion::Motions, nearest_cell, rgb_to_vec3,
    value_noise,
};
use crate::{
    content::SPRITE_SIZE,
    play::{Redraw, SeenCache, Settings, Viewport},
    seen::{Bounds, Cell, Outlook, SeenSurge, Session},
};
use bevy::{
    image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor},
    prelude::*,
    render::render_resource::TextureFormat,
};
use canvas::Canvas;
use flash::{Flash, SurgeFlash};
use ground::Painter;
use lamps::{Bearer, Lamp, MAX_LAMPS, Rig};
use sun::Sun;
use survey::{CellLight, Surface, Survey};
use tone::{Tone, texel};

const EASING_SECONDS: f32 = 0.06;
const SLOW_EASING_SECONDS: f32 = 0.6;
const CLOUD_CELLS: f32 = 7.0;
/// When the view is zoomed so far out that `ground` would have more than this, it is made coarser.
const MAX_GROUND_TEXELS: i32 = 300_000;

/// It counts as changed when a texture is replaced.
#[derive(Resource, Default)]
pub(super) struct LightTextures {
    /// The look of each cell, and how far it is known.
    pub cells: Handle<Image>,
    /// Half of what `ground` is multiplied by just now, the phase of ripples, whether it is no wall, and how far the cell is known.
    pub waver: Handle<Image>,
    /// The look, and the sheen on what is wet.
    pub ground: Handle<Image>,
    /// The cells after which `ground` repeats.
    pub period: IVec2,
    grain: i32,
}

#[derive(Resource, Default)]
pub(super) struct Lighting {
    survey: Survey,
    eased: Vec<CellLight>,
    /// With those that are still fading out.
    lamps: Vec<Lamp>,
    shown: Vec<Vec3>,
    tone: Tone,
    sun: Sun,
    cloud_drift: Vec2,
    flash: Flash,
    surge_flash: SurgeFlash,
    is_surge_lit: bool,
    /// The corners of the part of the map that `ground` is true of.
    painted: Option<(Cell, Cell)>,
}

impl Lighting {
    /// The look of things that stand at a place.
    pub fn at(&self, position: Vec2) -> Vec3 {
        let corner = nearest_cell(position.floor());
        let within = position - position.floor();
        let shown = |x, y| self.shown[self.survey.index(corner + Cell::new(x, y))];
        shown(0, 0).lerp(shown(1, 0), within.x).lerp(shown(0, 1).lerp(shown(1, 1), within.x), within.y)
    }

    /// The look of what only the sky lights.
    pub fn under_sky(&self, visible: f32) -> Vec3 {
        CellLight { open: 1.0, visible, ..default() }.look(self.tone, 1.0, 0.85)
    }

    /// Whether a place is known to be under the sky.
    pub fn is_open(&self, position: Vec2) -> bool {
        let size = self.survey.size.as_vec2();
        let is_on_map = position.cmpge(Vec2::splat(-0.5)).all() && position.cmplt(size - 0.5).all();
        is_on_map && self.survey.cells[self.survey.index(nearest_cell(position))].open > 0.0
    }

    /// Says whether any has changed.
    fn ease_lamps(&mut self, fraction: f32) -> bool {
        let mut has_changed = false;
        for lamp in &mut self.lamps {
            let target = f32::from(self.survey.lamps.iter().any(|now| now.is_still(lamp)));
            has_changed |= lamp.strength != target;
            let is_near = (lamp.strength - target).abs() < 0.05;
            lamp.strength = if is_near { target } else { lamp.strength.lerp(target, fraction) };
        }
        self.lamps.retain(|lamp| lamp.strength > 0.0 || self.survey.lamps.iter().any(|now| now.is_still(lamp)));
        has_changed
    }
}

pub(super) fn plugin(app: &mut App) {
    let systems = (
        start_level.run_if(resource_changed::<ShownLevel>),
        fit_ground,
        read_light.run_if(resource_changed::<SeenCache>.or_else(resource_changed::<ShownLevel>)),
        (ease, paint_cells, paint_ground).chain().run_if(in_run).run_if(not(resource_exists::<Unlit>)),
    );
    app.init_resource::<Lighting>().init_resource::<LightTextures>();
    app.add_systems(Update, systems.chain().in_set(ViewStep::Light));
}

fn blank(size: IVec2, sampler: ImageSampler) -> Image {
    let texels = vec![0; size.element_product() as usize * 4];
    Image { sampler, ..image(size.as_uvec2(), texels, TextureFormat::Rgba8Unorm) }
}

fn start_level(
    (shown_level, session, unlit): (Res<ShownLevel>, Res<Session>, Option<Res<Unlit>>),
    (mut lighting, mut textures): (ResMut<Lighting>, ResMut<LightTextures>),
    mut images: ResMut<Assets<Image>>,
) {
    let size = IVec2::from(shown_level.size);
    let cells = size.element_product() as usize;
    textures.cells = images.add(blank(size, ImageSampler::linear()));
    textures.waver = images.add(blank(size, ImageSampler::linear()));
    *lighting = Lighting {
        eased: vec![default(); cells],
        shown: vec![Vec3::splat(f32::from(unlit.is_some())); cells],
        tone: Tone { daylight: rgb_to_vec3(session.seen().sky().daylight()), ..default() },
        flash: std::mem::take(&mut lighting.flash),
        ..default()
    };
}

fn fit_ground(
    (shown_level, viewport, settings): (Res<ShownLevel>, Res<Viewport>, Res<Settings>),
    (mut lighting, mut textures): (ResMut<Lighting>, ResMut<LightTextures>),
    mut images: ResMut<Assets<Image>>,
) {
    // Rounded up, so that a panel that grows by a line does not call for a new texture.
    let on_screen = (viewport.area.size() / viewport.cell_size(&settings)).ceil().as_ivec2().max(IVec2::ZERO);
    let period = ((on_screen + 4) / 2 * 2).min(shown_level.size.into());
    if period != textures.period {
        let fits = |grain: &i32| {
            period.element_product() * grain * grain <= MAX_GROUND_TEXELS && period.max_element() * grain <= 2048
        };
        let grain = [SPRITE_SIZE as i32, 8, 4, 2].into_iter().find(fits).unwrap_or(1);
        let mut sampler = ImageSamplerDescriptor::nearest();
        sampler.set_address_mode(ImageAddressMode::Repeat);
        textures.ground = images.add(blank(period * grain, ImageSampler::Descriptor(sampler)));
        textures.period = period;
        textures.grain = grain;
        lighting.painted = None;
    }
}

fn read_light((session, cache): (Res<Session>, Res<SeenCache>), mut lighting: ResMut<Lighting>) {
    let is_lit = |surge: &SeenSurge| surge.def.light.is_some() && matches!(surge.outlook, Outlook::Raging(_));
    lighting.is_surge_lit = cache.surges.iter().any(is_lit);
    lighting.survey = Survey::of(session.seen(), &cache.creatures);
    let mut earlier = std::mem::take(&mut lighting.lamps);
    let mut lamps = lighting.survey.lamps.clone();
    for lamp in &mut lamps {
        let before = earlier.iter().position(|old| old.is_still(lamp));
        lamp.strength = before.map_or(0.0, |index| earlier.remove(index).strength);
    }
    lighting.lamps = lamps.into_iter().chain(earlier).take(2 * MAX_LAMPS).collect();
    lighting.painted = None;
}

fn ease(
    (session, cache, settings, time): (Res<Session>, Res<SeenCache>, Res<Settings>, Res<Time>),
    motions: Res<Motions>,
    mut lighting: ResMut<Lighting>,
    mut redraw: ResMut<Redraw>,
) {
    let lighting = &mut *lighting;
    let seen = session.seen();
    let sky = seen.sky();
    let is_reduced = settings.reduced_effects;
    let is_slow = lighting.surge_flash.advance(time.delta_secs(), lighting.is_surge_lit, is_reduced);
    let fraction = easing(&time, if is_slow { SLOW_EASING_SECONDS } else { EASING_SECONDS });
    lighting.flash.advance(time.delta_secs(), sky.is_flashing(), is_reduced);
    let daylight = rgb_to_vec3(sky.daylight());
    let is_near = lighting.tone.daylight.distance(daylight) < 0.02;
    let tone = Tone {
        daylight: if is_near { daylight } else { lighting.tone.daylight.lerp(daylight, fraction) },
        flash: lighting.flash.brightness,
        is_high_contrast: settings.high_contrast,
    };
    let sun = match lighting.flash.is_striking() {
        true => Sun::lightning(cache.status.turn, tone.flash),
        false => Sun::at(seen.share_of_sky_crossed(), sky.cloud()),
    };
    let mut has_changed = lighting.ease_lamps(fraction) || motions.is_gliding;
    has_changed |= std::mem::replace(&mut lighting.tone, tone) != tone;
    has_changed |= std::mem::replace(&mut lighting.sun, sun) != sun;
    for (eased, &target) in lighting.eased.iter_mut().zip(&lighting.survey.cells) {
        has_changed |= eased.approach(target, fraction);
    }
    lighting.cloud_drift += Vec2::from(sky.wind()) * 2.5 * time.delta_secs() * f32::from(!is_reduced);
    if has_changed {
        lighting.painted = None;
        redraw.request();
    }
}

/// The cells of a rectangle that are on the map.
fn on_map(first: IVec2, last: IVec2, size: IVec2) -> Bounds {
    let first = first.clamp(IVec2::ZERO, size - 1);
    let count = (last.min(size - 1) - first + 1).max(IVec2::ONE);
    Bounds::sized(Cell::new(first.x, first.y), count.x, count.y)
}

fn paint_cells(
    (session, settings, viewport, time): (Res<Session>, Res<Settings>, Res<Viewport>, Res<Time>),
    (mut lighting, textures): (ResMut<Lighting>, Res<LightTextures>),
    mut images: ResMut<Assets<Image>>,
) {
    let Lighting { survey, eased, shown, tone, cloud_drift, .. } = &mut *lighting;
    let now = if settings.reduced_effects { 0.0 } else { time.elapsed_secs_wrapped() };
    let cloud = session.seen().sky().cloud();
    let part = viewport.shown(&settings);
    let mut texels = Vec::new();
    for cell in on_map(part.min.as_ivec2(), part.max.as_ivec2(), survey.size).cells() {
        let index = survey.index(cell);
        let at = cell_centre(cell);
        let light = eased[index];
        let mut lamps = 1.0;
        let mut sky = 1.0;
        if !settings.reduced_effects && light.flicker > 0.01 {
            let waver = value_noise(at * 0.12 + Vec2::new(now * 5.0, 0.0)) * 0.6
                + value_noise(at * 0.3 + Vec2::new(7.0, now * 9.0)) * 0.4;
            lamps += light.flicker.min(1.0) * (waver - 0.5) * 0.9;
        }
        if light.open * light.visible > 0.01 {
            let drifted = (at - *cloud_drift) / CLOUD_CELLS;
            let thickness = value_noise(drifted) * 0.7 + value_noise(drifted * 2.3) * 0.3 + cloud * 0.6 - 0.66;
            sky -= 0.42 * (thickness * 5.0).clamp(0.0, 1.0) * (1.0 - tone.flash);
        }
        let look = light.look(*tone, lamps, sky);
        let waver = look.element_sum() / light.look(*tone, 1.0, 1.0).element_sum();
        shown[index] = look * light.known;
        let is_ground = u8::MAX * u8::from(matches!(survey.surfaces[index], Surface::Ground(_)));
        let known = texel(shown[index], light.known);
        texels.push((index, [known, [(waver * 127.5 + 0.5) as u8, (now * 24.0) as u32 as u8, is_ground, known[3]]]));
    }
    for (which, handle) in [&textures.cells, &textures.waver].into_iter().enumerate() {
        let Some(mut texture) = images.get_mut(handle) else { continue };
        let all = texture.data.get_or_insert_default().as_chunks_mut::<4>().0;
        for (index, both) in &texels {
            all[*index] = both[which];
        }
    }
}

fn paint_ground(
    (viewport, motions): (Res<Viewport>, Res<Motions>),
    (mut lighting, textures): (ResMut<Lighting>, Res<LightTextures>),
    mut images: ResMut<Assets<Image>>,
) {
    let size = lighting.survey.size;
    let first = (viewport.centre - textures.period.as_vec2() / 2.0 + 0.5).round().as_ivec2();
    let first = first.clamp(IVec2::ZERO, (size - textures.period).max(IVec2::ZERO));
    let part = on_map(first, first + textures.period - 1, size);
    if lighting.painted.replace(part.corners()) == Some(part.corners()) {
        return;
    }
    let Some(mut texture) = images.get_mut(&textures.ground) else { return };
    let Lighting { survey, eased, lamps, tone, sun, .. } = &*lighting;
    let place = |bearer: Bearer| match bearer {
        Bearer::Player => Some(motions.player.at),
        Bearer::Creature(serial) => motions.of(serial).map(|motion| motion.at),
        Bearer::Ground(_) => None,
    };
    let rig = Rig::new(&survey.walls, &survey.bodies, lamps, place);
    let texels = texture.data.get_or_insert_default().as_chunks_mut::<4>().0;
    let canvas = &mut Canvas { texels, size: textures.period, grain: textures.grain };
    Painter { survey, cells: eased, rig: &rig, tone: *tone, sun: *sun }.paint(canvas, part);
}
