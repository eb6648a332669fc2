//! Says what is in the cell under the mouse or the cursor.

use super::*;

const WIDTH: f32 = 280.0;
/// On a lower map than this, a description may lie over the panels so as not to be cut off.
const LOWEST_MAP: f32 = 320.0;
const MOST_ITEMS: usize = 5;

pub fn verb(cursor: Cursor) -> &'static str {
    match cursor.aim {
        None => "Go there",
        Some((Shot::Use(_), _)) => "Use",
        Some((Shot::Throw(_), _)) => "Throw",
        Some((Shot::Fire, _)) => "Attack",
    }
}

pub fn prompt(cursor: Cursor, desk: &Desk) -> String {
    let what = match cursor.aim {
        None => "Looking.".into(),
        Some((shot, Aiming { range, radius, .. })) => {
            let item = if let Shot::Use(item) | Shot::Throw(item) = shot { desk.seen.item(item) } else { None };
            let blast = if radius > 0 { format!(", blast {radius}") } else { String::new() };
            format!("{}: range {range}{blast}.", item.map_or("Aiming".into(), |item| capitalized(&item.name)))
        }
    };
    format!(
        "{what} {}",
        if desk.sitting.touch { "Tap a cell." } else { "Tab picks the next target, and Enter confirms." }
    )
}

pub fn tooltip(ctx: &Context, desk: &mut Desk, map: Rect) {
    let Some(at) = desk.sitting.cursor.map(|cursor| cursor.cell).or(desk.sitting.hovered) else { return };
    let creature = desk.glance.creatures.iter().find(|creature| creature.cell == at);
    let (cell, remembered) = (desk.seen.cell(at), desk.seen.remembered_item(at));
    let is_looking = desk.sitting.cursor.is_some_and(|cursor| cursor.aim.is_none());
    let is_plain = cell.is_none_or(|cell| cell.terrain.look != Look::Fixture) && remembered.is_none();
    if creature.is_none() && !is_looking && (is_plain || desk.sitting.cursor.is_some()) {
        return;
    }
    // Beside the cell where there is room, and otherwise in the half of the map that the cell is not in.
    let middle = desk.viewport.on_screen(at, desk.settings) / ctx.pixels_per_point();
    let clear = desk.viewport.cell_size(desk.settings) / ctx.pixels_per_point() * 0.5 + 8.0;
    let (fits_left, fits_right) =
        (middle.x - clear - WIDTH - 20.0 > map.left(), middle.x + clear + WIDTH + 20.0 < map.right());
    let (pivot, place) = match () {
        _ if desk.sitting.cursor.is_some_and(|cursor| cursor.aim.is_some()) && middle.y < map.center().y + clear => {
            (Align2::LEFT_BOTTOM, map.left_bottom() + vec2(6.0, -6.0))
        }
        _ if desk.sitting.cursor.is_some_and(|cursor| cursor.aim.is_some()) => {
            (Align2::LEFT_TOP, map.left_top() + vec2(6.0, 64.0))
        }
        // The side away from the player comes first.
        _ if fits_right && !(fits_left && at.x < desk.glance.status.cell.x) => {
            (Align2::LEFT_CENTER, pos2(middle.x + clear, middle.y))
        }
        _ if fits_left => (Align2::RIGHT_CENTER, pos2(middle.x - clear, middle.y)),
        _ if middle.y < map.center().y + clear => (Align2::CENTER_TOP, pos2(middle.x, middle.y + clear)),
        _ => (Align2::CENTER_BOTTOM, pos2(middle.x, middle.y - clear)),
    };
    let area = egui::Area::new("look".into())
        .interactable(false)
        .fade_in(false)
        .constrain_to(if map.height() < LOWEST_MAP { ctx.viewport_rect() } else { map })
        .pivot(pivot)
        .fixed_pos(place);
    area.show(ctx, |ui| {
        desk.colors.card(WOOD).show(ui, |ui| {
            ui.set_max_width(WIDTH);
            creature.into_iter().for_each(|creature| describe_creature(ui, desk, creature));
            match &desk.seen.items_at(at)[..] {
                [] => remembered.into_iter().for_each(|item| _ = ui.label(format!("You remember {item} here."))),
                [item] if creature.is_none() => desk.item_card(ui, item),
                pile => pile.iter().rev().take(MOST_ITEMS).for_each(|item| desk.item_name(ui, item)),
            }
            desk.aside(
                ui,
                cell.map_or("You have not seen this place.".into(), |cell| {
                    describe_ground(desk.seen, cell, at == desk.glance.status.cell)
                }),
            );
        });
    });
}

fn describe_ground(seen: Seen, cell: SeenCell, is_underfoot: bool) -> String {
    let light = match cell.clarity {
        _ if is_underfoot => ", where you stand",
        Clarity::Clear => "",
        Clarity::Faint => ", in faint light",
        _ => ", as you remember it",
    };
    let notes = [
        (seen.is_hazard(cell.terrain), " A hazard."),
        (cell.terrain.solid && cell.terrain.snuffed.is_some(), " Walk into it to put it out."),
        (cell.terrain.beacon, " Bring the Ember here."),
        (cell.outdoors && !cell.terrain.solid, " Open to the sky."),
    ];
    notes
        .into_iter()
        .filter(|(holds, _)| *holds)
        .fold(format!("{}{light}.", capitalized(&cell.terrain.name())), |text, (_, note)| text + note)
}

fn describe_creature(ui: &mut Ui, desk: &mut Desk, creature: &SeenCreature) {
    ui.horizontal(|ui| {
        desk.icon(ui, &creature.icon, 32.0);
        ui.label(RichText::new(capitalized(&creature.name)).size(17.0).color(if creature.is_threat() {
            RED
        } else {
            GREEN
        }));
    });
    let attitude = match creature.attitude {
        Attitude::Peaceful => "Means you no harm.",
        Attitude::Asleep => "Asleep.",
        Attitude::Unaware => "Has not noticed you.",
        Attitude::Hunting => "Hunting you.",
        Attitude::Shape => "The light is too faint to make it out.",
        Attitude::Sensed => "You sense it, but cannot see it.",
    };
    let fact = |text: String| Line { text, kind: LineKind::Fact };
    let mut lines: Vec<Line> = creature
        .species
        .iter()
        .filter(|def| !def.description.is_empty())
        .map(|def| Line { text: def.description.to_string(), kind: LineKind::Flavor })
        .collect();
    lines.push(fact(attitude.into()));
    if let Some(((hp, max_hp), (its, yours))) = creature.health.zip(creature.blows) {
        lines
            .push(fact(format!("Health {hp} of {max_hp}. It hits you for about {its}; you hit it for about {yours}.")));
    }
    lines.extend(
        creature.statuses.iter().map(|status| Line { text: capitalized(status.name()), kind: LineKind::Active }),
    );
    desk.lines(ui, &lines);
}
