//! Follows the player, on whole screen pixels.

use super::{actors::Motions, *};
use bevy::{core_pipeline::tonemapping::Tonemapping, window::PrimaryWindow};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, |mut commands: Commands| _ = commands.spawn((Camera2d, Msaa::Off, Tonemapping::None)));
    app.add_systems(Update, follow.in_set(ViewStep::Motion).after(actors::glide));
}

fn follow(
    camera: Single<(&mut Transform, &mut Projection), With<Camera2d>>,
    window: Single<&Window, With<PrimaryWindow>>,
    (motions, sitting, settings): (Res<Motions>, Res<Sitting>, Res<Settings>),
    mut viewport: ResMut<Viewport>,
) {
    let (mut transform, mut projection) = camera.into_inner();
    let (zoom, cell_size) = (viewport.zoom(&settings), viewport.cell_size(&settings));
    let mut centre = motions.player.at;
    // A cursor that the keys take off the screen pulls the view after it.
    if let Some(cursor) = sitting.cursor.filter(|_| !sitting.pointer_has_cursor) {
        let reach = (viewport.area.size() / cell_size / 2.0 - 2.0).max(Vec2::ZERO);
        centre = centre.clamp(place(cursor.cell) - reach, place(cursor.cell) + reach);
    }
    viewport.centre = centre;
    let half_window = window.physical_size().as_vec2() / 2.0;
    let top_left = (centre * cell_size - viewport.area.center()).round();
    transform.translation = in_world((top_left + half_window) / cell_size).extend(0.0);
    let scale = window.scale_factor() / zoom;
    if !matches!(&*projection, Projection::Orthographic(flat) if flat.scale == scale) {
        *projection =
            Projection::Orthographic(OrthographicProjection { scale, ..OrthographicProjection::default_2d() });
    }
}
