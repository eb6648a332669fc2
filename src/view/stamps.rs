//! Everything that moves is stamped anew each frame, onto sprites that are kept and reused.

use super::*;
use bevy::platform::collections::HashMap;

/// Pictures that are kept before all are let go, since reloads can bring new colours without end.
const KEPT_PICTURES: usize = 1024;

/// From the back to the front.
#[derive(Clone, Copy)]
pub enum Depth {
    Ground,
    Items,
    Creatures,
    Held,
    Weather,
    Effects,
    Marks,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    Block,
    /// A round glow with a soft edge.
    Glow,
    Icon(Icon, usize),
}

/// Places and sizes are in cells.
pub struct Stamp {
    shape: Shape,
    at: Vec2,
    size: Vec2,
    depth: Depth,
    color: Vec4,
    flipped: bool,
    angle: f32,
}

impl Stamp {
    pub fn block(at: Vec2, size: Vec2, depth: Depth) -> Stamp {
        Stamp { shape: Shape::Block, at, size, depth, color: Vec4::ONE, flipped: false, angle: 0.0 }
    }

    pub fn glow(at: Vec2, radius: f32, depth: Depth) -> Stamp {
        Stamp { shape: Shape::Glow, ..Stamp::block(at, Vec2::splat(2.0 * radius), depth) }
    }

    pub fn icon(icon: Icon, frame: usize, at: Vec2, depth: Depth) -> Stamp {
        Stamp { shape: Shape::Icon(icon, frame), ..Stamp::block(at, Vec2::ONE, depth) }
    }

    pub fn line(from: Vec2, to: Vec2, depth: Depth) -> Stamp {
        Stamp::block(from.midpoint(to), Vec2::new(from.distance(to), 1.0 / TILE), depth)
            .turned(in_world(to - from).to_angle())
    }

    pub fn tinted(self, color: Vec3, alpha: f32) -> Stamp {
        Stamp { color: color.extend(alpha), ..self }
    }

    pub fn scaled(self, factor: f32) -> Stamp {
        Stamp { size: self.size * factor, ..self }
    }

    pub fn flipped(self, flipped: bool) -> Stamp {
        Stamp { flipped, ..self }
    }

    pub fn turned(self, angle: f32) -> Stamp {
        Stamp { angle, ..self }
    }
}

#[derive(Resource, Default, Deref, DerefMut)]
pub struct Stamps(Vec<Stamp>);

#[derive(Component)]
struct Pooled;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Stamps>().add_systems(Update, show.in_set(ViewStep::Show));
}

fn paint(shape: &Shape, style: &Style) -> Picture {
    const GLOW_SIZE: usize = 64;
    match shape {
        Shape::Block => Picture { size: 1, pixels: vec![[255; 4]] },
        Shape::Glow => {
            let from_middle = |index: usize| {
                (Vec2::new((index % GLOW_SIZE) as f32, (index / GLOW_SIZE) as f32) + 0.5).distance(Vec2::splat(32.0))
                    / 32.0
            };
            let pixel = |index| [255, 255, 255, ((1.0 - from_middle(index)).max(0.0).powi(3) * 255.0) as u8];
            Picture { size: GLOW_SIZE, pixels: (0..GLOW_SIZE * GLOW_SIZE).map(pixel).collect() }
        }
        Shape::Icon(icon, frame) => icon.paint(&style.art, *frame, style.glyphs),
    }
}

fn show(
    mut commands: Commands,
    mut stamps: ResMut<Stamps>,
    mut pool: Query<(&mut Sprite, &mut Transform, &mut Visibility), With<Pooled>>,
    (style, viewport, settings): (Res<Style>, Res<Viewport>, Res<Settings>),
    mut images: ResMut<Assets<Image>>,
    mut pictures: Local<HashMap<Shape, Handle<Image>>>,
) {
    if style.is_changed() || pictures.len() > KEPT_PICTURES {
        pictures.clear();
    }
    let (mut pool, cell_size) = (pool.iter_mut(), viewport.cell_size(&settings));
    for (order, Stamp { shape, at, size, depth, color, flipped, angle }) in stamps.drain(..).enumerate() {
        let image = pictures.entry(shape).or_insert_with_key(|shape| {
            let picture = paint(shape, &style);
            images.add(srgb_image(UVec2::splat(picture.size as u32), picture.bytes().into()))
        });
        let color = Color::srgba(color.x, color.y, color.z, color.w);
        let sprite =
            Sprite { image: image.clone(), color, flip_x: flipped, custom_size: Some(size * TILE), ..default() };
        let height = 10.0 * (1.0 + f32::from(depth as u8)) + order as f32 * 0.001;
        let snapped = (at * cell_size).round() / cell_size;
        let transform =
            Transform::from_translation(in_world(snapped).extend(height)).with_rotation(Quat::from_rotation_z(angle));
        match pool.next() {
            Some((mut old_sprite, mut old_transform, mut visibility)) => {
                (*old_sprite, *old_transform) = (sprite, transform);
                visibility.set_if_neq(Visibility::Inherited);
            }
            None => _ = commands.spawn((Pooled, sprite, transform)),
        }
    }
    pool.for_each(|(.., mut visibility)| _ = visibility.set_if_neq(Visibility::Hidden));
}
