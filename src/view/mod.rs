//! The map as it is drawn and heard. It knows only what `seen/` tells it.

mod actors;
mod atlas;
mod autotile;
mod camera;
mod draw_list;
mod effects;
mod lamplight;
mod light;
mod marks;
mod motion;
mod omens;
mod rain;
mod rays;
mod roofs;
mod sound;
mod substances;
mod targeting;
mod tile_choice;
mod tiles;
mod warnings;

use crate::{
    content::{Art, Rgb, SPRITE_SIZE},
    play::{FrameStep, SeenCache, Settings, UiState},
    seen::{Cell, Session},
};
use bevy::{asset::RenderAssetUsages, prelude::*, render::render_resource};
use std::sync::Arc;

/// Dark is deep blue, and not black. `lit.wgsl` has the same colour.
const DARK: Color = Color::srgb(0.035, 0.035, 0.075);
const TILE: f32 = SPRITE_SIZE as f32;

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
enum ViewStep {
    /// Notices a new level or new art.
    Detect,
    Motion,
    Light,
    Queue,
    Show,
}

/// What is being shown, so that whatever is kept between frames can tell when to start afresh.
#[derive(Resource, Default, PartialEq)]
struct ShownLevel {
    game: u64,
    depth: i32,
    size: (i32, i32),
}

/// The art in use. It counts as changed when the art is reloaded or glyph mode is switched.
#[derive(Resource, Default)]
struct Style {
    art: Arc<Art>,
    glyphs: bool,
}

/// Present to draw the map unlit and without weather, as the yardstick of the frame benchmark.
#[derive(Resource)]
pub struct Unlit;

pub fn plugin(app: &mut App) {
    let steps = (ViewStep::Detect, ViewStep::Motion, ViewStep::Light, ViewStep::Queue, ViewStep::Show);
    app.configure_sets(Update, steps.chain().in_set(FrameStep::Draw));
    app.insert_resource(ClearColor(DARK)).init_resource::<ShownLevel>().init_resource::<Style>();
    app.add_systems(Update, detect_changes.in_set(ViewStep::Detect));
    app.add_plugins((camera::plugin, light::plugin, tiles::plugin, draw_list::plugin, substances::plugin));
    app.add_plugins((
        motion::plugin,
        actors::plugin,
        lamplight::plugin,
        roofs::plugin,
        effects::plugin,
        targeting::plugin,
        omens::plugin,
        rays::plugin,
        warnings::plugin,
        rain::plugin,
        sound::plugin,
    ));
}

fn detect_changes(
    session: Res<Session>,
    (cache, settings): (Res<SeenCache>, Res<Settings>),
    mut shown_level: ResMut<ShownLevel>,
    mut style: ResMut<Style>,
) {
    let seen = session.seen();
    shown_level.set_if_neq(ShownLevel { game: session.game.identity(), depth: cache.status.depth, size: seen.size() });
    if !Arc::ptr_eq(&style.art, seen.art()) || style.glyphs != settings.glyphs {
        *style = Style { art: seen.art().clone(), glyphs: settings.glyphs };
    }
}

fn in_run(ui_state: Res<UiState>) -> bool {
    ui_state.in_run
}

/// A cell's middle, as a position on the map.
fn cell_centre(cell: Cell) -> Vec2 {
    Vec2::new(cell.x as f32, cell.y as f32)
}

fn nearest_cell(position: Vec2) -> Cell {
    Cell::new(position.x.round() as i32, position.y.round() as i32)
}

/// The map counts rows downward, and Bevy counts upward.
fn to_world(position: Vec2) -> Vec2 {
    position * Vec2::new(TILE, -TILE)
}

fn rgb_to_vec3(Rgb(channels): Rgb) -> Vec3 {
    Vec3::from(channels.map(f32::from)) / 255.0
}

/// From 0 to 1, the same for the same numbers. The view never draws on the rules' generators.
fn hash_noise(a: i32, b: i32) -> f32 {
    let mut bits = (a as u32).wrapping_mul(0x9e37_79b1) ^ (b as u32).wrapping_mul(0x85eb_ca77).rotate_left(13);
    bits = (bits ^ (bits >> 16)).wrapping_mul(0x7feb_352d);
    bits = (bits ^ (bits >> 15)).wrapping_mul(0x846c_a68b);
    (bits >> 8) as f32 / (1 << 24) as f32
}

/// Smooth noise from 0 to 1, with about one hill to a unit.
fn value_noise(at: Vec2) -> f32 {
    let corner = at.floor().as_ivec2();
    let within = at - at.floor();
    let eased = within * within * (3.0 - 2.0 * within);
    let row = |y| hash_noise(corner.x, y).lerp(hash_noise(corner.x + 1, y), eased.x);
    row(corner.y).lerp(row(corner.y + 1), eased.y)
}

/// The fraction of the way to a goal that is covered in one frame, when `seconds` covers about two thirds.
fn easing(time: &Time, seconds: f32) -> f32 {
    1.0 - (-time.delta_secs() / seconds).exp()
}

fn image(size: UVec2, bytes: Vec<u8>, format: render_resource::TextureFormat) -> Image {
    let extent = render_resource::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 };
    Image::new(extent, render_resource::TextureDimension::D2, bytes, format, RenderAssetUsages::default())
}

fn srgb_image(size: UVec2, bytes: Vec<u8>) -> Image {
    image(size, bytes, render_resource::TextureFormat::Rgba8UnormSrgb)
}
