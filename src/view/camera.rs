//! Follows the player, on whole screen pixels.

use super::{
    ViewStep, cell_centre,
    motion::{self, Motions},
    to_world,
};
use crate::{
    play::{Settings, UiState, Viewport},
    seen::{Cell, Session},
};
use bevy::{core_pipeline::tonemapping::Tonemapping, prelude::*, window::PrimaryWindow};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, |mut commands: Commands| _ = commands.spawn((Camera2d, Msaa::Off, Tonemapping::None)));
    app.add_systems(Update, follow.in_set(ViewStep::Motion).after(motion::animate));
}

fn follow(
    camera: Single<(&mut Transform, &mut Projection), With<Camera2d>>,
    window: Single<&Window, With<PrimaryWindow>>,
    (motions, ui_state, settings, session): (Res<Motions>, Res<UiState>, Res<Settings>, Res<Session>),
    mut viewport: ResMut<Viewport>,
) {
    let (mut transform, mut projection) = camera.into_inner();
    let zoom = viewport.zoom(&settings);
    let cell_size = viewport.cell_size(&settings);
    let mut centre = motions.player.at;
    // A cursor that the keys take off the screen pulls the view after it.
    if let Some(cursor) = ui_state.cursor.as_ref().filter(|_| !ui_state.pointer_has_cursor) {
        let reach = (viewport.area.size() / cell_size / 2.0 - 2.0).max(Vec2::ZERO);
        centre = centre.clamp(cell_centre(cursor.cell) - reach, cell_centre(cursor.cell) + reach);
    }
    // Rock fades into the dark, but the sea would be cut off at the edge of the map.
    let half = viewport.area.size() / cell_size / 2.0;
    let size = IVec2::from(session.seen().size()).as_vec2();
    if session.seen().cell(Cell::default()).is_some_and(|corner| corner.outdoors) {
        centre = Vec2::select(size.cmpge(2.0 * half), centre.max(half - 0.5).min(size - half - 0.5), centre);
    }
    viewport.centre = centre;
    let half_window = window.physical_size().as_vec2() / 2.0;
    let top_left = (centre * cell_size - viewport.area.center()).round();
    transform.translation = to_world((top_left + half_window) / cell_size).extend(0.0);
    let scale = window.scale_factor() / zoom;
    if !matches!(&*projection, Projection::Orthographic(flat) if flat.scale == scale) {
        *projection =
            Projection::Orthographic(OrthographicProjection { scale, ..OrthographicProjection::default_2d() });
    }
}
