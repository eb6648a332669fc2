//! Says what is in the cell under the mouse or the cursor.

use crate::{
    content::{Look, agree_with_counts, listed},
    play::{Button, Cursor, Device, Shot},
    seen::{Aiming, Attitude, Cell, Clarity, Seen, SeenCell, SeenCreature, capitalized},
    ui::{
        Gui,
        theme::{GREEN, RED, WOOD},
    },
};
use bevy_egui::egui::{self, Align2, Context, Rect, RichText, Ui, pos2, vec2};

const WIDTH: f32 = 280.0;
/// On a lower map than this, a description may lie over the panels so as not to be cut off.
const MIN_MAP_HEIGHT: f32 = 320.0;
const MAX_ITEMS: usize = 5;

pub fn verb(cursor: &Cursor) -> &'static str {
    match cursor.aim {
        None => "Go there",
        Some((Shot::Use(_) | Shot::Ability(_), _)) => "Use",
        Some((Shot::Beam, _)) => "Shine",
        Some((Shot::Throw(_), _)) => "Throw",
        Some((Shot::Shoot, _)) => "Attack",
    }
}

/// "Reaches an orc, a rat and YOU."
fn who_is_caught(seen: Seen, at: Cell, aiming: Aiming) -> String {
    const MAX_NAMED: usize = 4;
    let (creatures, catches_player) = seen.caught(at, aiming);
    let name = |creature: &SeenCreature| match creature.attitude {
        Attitude::Ally => format!("YOUR {}", creature.name),
        _ => creature.indefinite(),
    };
    let mut names: Vec<String> = creatures.iter().take(MAX_NAMED).map(name).collect();
    names.extend((creatures.len() > MAX_NAMED).then(|| format!("{} more", creatures.len() - MAX_NAMED)));
    names.extend(catches_player.then(|| "YOU".into()));
    if names.is_empty() || !at.is_within(aiming.range, seen.here()) {
        String::new()
    } else {
        format!(" Reaches {}.", listed(&names))
    }
}

/// "It spreads to 2 creatures and YOU."
fn who_else_suffers(seen: Seen, cursor: &Cursor) -> String {
    let cells = cursor.fallout(seen);
    let count = seen.creatures().iter().filter(|creature| cells.contains(&creature.cell)).count();
    let others = (count > 0).then(|| agree_with_counts(&format!("{count} creature(s)")));
    let names: Vec<String> = others.into_iter().chain(cells.contains(&seen.here()).then(|| "YOU".into())).collect();
    if names.is_empty() { String::new() } else { format!(" It spreads to {}.", listed(&names)) }
}

fn who_is_dazzled(gui: &Gui, at: Cell) -> String {
    match gui.cache.creatures.iter().filter(|creature| gui.seen.would_dazzle(at, creature)).count() {
        0 => String::new(),
        count => format!(" It should dazzle {count}."),
    }
}

pub fn prompt(cursor: &Cursor, gui: &Gui) -> String {
    let what = match &cursor.aim {
        None => "Looking.".into(),
        Some((shot, aiming @ Aiming { range, radius, .. })) => {
            let name = match shot {
                Shot::Use(item) | Shot::Throw(item) => gui.seen.item(*item).map(|item| item.name),
                Shot::Ability(id) => gui.seen.ability(id).map(|ability| ability.name),
                Shot::Beam => Some("beam".into()),
                Shot::Shoot => None,
            };
            let blast = if *radius > 0 { format!(", blast {radius}") } else { String::new() };
            let caught = who_is_caught(gui.seen, cursor.cell, *aiming);
            let fallout = match shot {
                Shot::Beam => who_is_dazzled(gui, cursor.cell),
                _ => who_else_suffers(gui.seen, cursor),
            };
            format!("{}: range {range}{blast}.{caught}{fallout}", capitalized(name.as_deref().unwrap_or("aiming")))
        }
    };
    match gui.ui_state.device {
        Device::Keyboard => format!("{what} Tab picks the next target, and Enter confirms."),
        Device::Touch => format!("{what} Tap a cell."),
        Device::Pad(lettering) => {
            let [back, on] = [Button::LeftBumper, Button::RightBumper].map(|button| lettering.name(button));
            format!("{what} {back} and {on} pick a target.")
        }
    }
}

pub fn tooltip(ctx: &Context, gui: &mut Gui, map: Rect) {
    let Some(at) = gui.ui_state.cursor.as_ref().map(|cursor| cursor.cell).or(gui.ui_state.hovered) else { return };
    let creature = gui.cache.creatures.iter().find(|creature| creature.cell == at);
    let cell = gui.seen.cell(at);
    let remembered = gui.seen.remembered_item(at);
    let is_looking = gui.ui_state.cursor.as_ref().is_some_and(|cursor| cursor.aim.is_none());
    let ground = gui.seen.describe_cell(at);
    let is_plain =
        cell.is_none_or(|cell| cell.terrain.look != Look::Fixture) && remembered.is_none() && ground.is_empty();
    if creature.is_none() && !is_looking && (is_plain || gui.ui_state.cursor.is_some()) {
        return;
    }
    // Beside the cell where there is room, and otherwise in the half of the map that the cell is not in.
    let middle = gui.viewport.on_screen(at, gui.settings) / ctx.pixels_per_point();
    let clear = gui.viewport.cell_size(gui.settings) / ctx.pixels_per_point() * 0.5 + 8.0;
    let fits_left = middle.x - clear - WIDTH - 20.0 > map.left();
    let fits_right = middle.x + clear + WIDTH + 20.0 < map.right();
    let (pivot, place) = match () {
        _ if gui.ui_state.cursor.as_ref().is_some_and(|cursor| cursor.aim.is_some())
            && middle.y < map.center().y + clear =>
        {
            (Align2::LEFT_BOTTOM, map.left_bottom() + vec2(6.0, -6.0))
        }
        _ if gui.ui_state.cursor.as_ref().is_some_and(|cursor| cursor.aim.is_some()) => {
            (Align2::LEFT_TOP, map.left_top() + vec2(6.0, 64.0))
        }
        // The side away from the player comes first.
        _ if fits_right && !(fits_left && at.x < gui.cache.status.cell.x) => {
            (Align2::LEFT_CENTER, pos2(middle.x + clear, middle.y))
        }
        _ if fits_left => (Align2::RIGHT_CENTER, pos2(middle.x - clear, middle.y)),
        _ if middle.y < map.center().y + clear => (Align2::CENTER_TOP, pos2(middle.x, middle.y + clear)),
        _ => (Align2::CENTER_BOTTOM, pos2(middle.x, middle.y - clear)),
    };
    let area = egui::Area::new("look".into())
        .interactable(false)
        .fade_in(false)
        .constrain_to(if map.height() < MIN_MAP_HEIGHT { ctx.viewport_rect() } else { map })
        .pivot(pivot)
        .fixed_pos(place);
    area.show(ctx, |ui| {
        gui.colors.card(WOOD).show(ui, |ui| {
            ui.set_max_width(WIDTH);
            if let Some(creature) = creature {
                describe_creature(ui, gui, creature);
            }
            match &gui.seen.items_at(at)[..] {
                [] => {
                    if let Some(item) = remembered {
                        ui.label(format!("You remember {item} here."));
                    }
                }
                [item] if creature.is_none() => gui.item_card(ui, item),
                pile => {
                    for item in pile.iter().rev().take(MAX_ITEMS) {
                        gui.item_name(ui, item);
                    }
                }
            }
            gui.weak_text(
                ui,
                cell.map_or("You have not seen this place.".into(), |cell| {
                    describe_ground(gui.seen, cell, at == gui.cache.status.cell)
                }),
            );
            gui.lines(ui, &ground);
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
        (seen.is_hazard(cell.terrain) && cell.terrain.effects.is_empty(), " A hazard."),
        (cell.terrain.solid && cell.terrain.snuffed.is_some(), " Walk into it to put it out."),
        (cell.terrain.beacon, " Bring the Ember here."),
        (cell.outdoors && !cell.terrain.solid, " Open to the sky."),
    ];
    notes
        .into_iter()
        .filter(|(holds, _)| *holds)
        .fold(format!("{}{light}.", capitalized(&cell.terrain.name())), |text, (_, note)| text + note)
}

fn describe_creature(ui: &mut Ui, gui: &mut Gui, creature: &SeenCreature) {
    ui.horizontal(|ui| {
        gui.icon(ui, &creature.icon, 32.0);
        ui.label(RichText::new(capitalized(&creature.name)).size(17.0).color(if creature.is_threat() {
            RED
        } else {
            GREEN
        }));
    });
    gui.lines(ui, &gui.seen.describe_creature(creature));
}
