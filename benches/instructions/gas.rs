//! Scenes that come in pairs: in clear air, and the same with smoke that spreads, drifts and thins all the while.

use crate::scenes::Scene;
use rand_pcg::{Pcg32, rand_core::Rng};

type Cell = (u32, u32);

const PACING: &str = "move e\nmove w\n";

/// The player is invisible, since a fight would swell the cost that the smoke is compared with.
fn pair(name: &str, stage: &str, cells: &[Cell]) -> [Scene; 2] {
    let rng = &mut Pcg32::new(1, 1);
    let smoke: String =
        cells.iter().map(|(x, y)| format!("pour smoke {x} {y} {}\n", 20 + rng.next_u32() % 60)).collect();
    let scene = |name: String, poured: &str| Scene {
        name,
        stage: format!(
            "{stage}\nset hp 1000000\nstatus invisible 99\ngive lantern\nuse lantern\nwind 0.5 0.2\n{poured}wait"
        ),
        script: PACING.repeat(10),
        ..Scene::default()
    };
    [scene(format!("20 steps {name}"), ""), scene(format!("  with smoke in {} cells", cells.len()), &smoke)]
}

/// The western half of a generated level, with the player in the middle of that. `print` runs a script.
pub fn half_a_level(depth: u32, print: impl Fn(&str) -> Option<String>) -> [Scene; 2] {
    let stage = format!("seed 1\ndepth {depth}");
    let sight = print(&format!("{stage}\nprint sight")).unwrap();
    let sight: serde_json::Value = serde_json::from_str(&sight).unwrap();
    let rows = sight["rows"].as_array().unwrap();
    let [width, height] = [rows[0].as_str().unwrap().len() as u32, rows.len() as u32];
    let cells: Vec<Cell> = (0..width).flat_map(|x| (0..height).map(move |y| (x, y))).collect();
    let looks: String = cells.iter().map(|(x, y)| format!("print cell {x} {y}\n")).collect();
    let seen = print(&format!("{stage}\ngive mapping_scroll\nuse mapping_scroll\n{looks}")).unwrap();
    let terrain_in =
        |line: &str| serde_json::from_str::<serde_json::Value>(line).unwrap()["terrain"].as_str().map(String::from);
    let mapped: Vec<(Cell, String)> =
        cells.into_iter().zip(seen.lines()).filter_map(|(cell, line)| Some((cell, terrain_in(line)?))).collect();
    let open = mapped.iter().filter(|(_, terrain)| !terrain.ends_with("wall")).count();
    let is_bare = |terrain: &str| terrain.ends_with("floor") || ["stream_bed", "straw", "bones"].contains(&terrain);
    let bare = mapped.iter().filter(|(_, terrain)| is_bare(terrain)).map(|&(cell, _)| cell);
    let half: Vec<Cell> = bare.take(open / 2).collect();
    let has_room = |&&(x, y): &&Cell| half.contains(&(x + 1, y)) && print(&format!("{stage}\ngoto {x} {y}")).is_some();
    let (x, y) = half[half.len() / 2..].iter().find(has_room).unwrap();
    pair(&format!("at depth {depth}"), &format!("{stage}\ngoto {x} {y}"), &half)
}

/// One room, in the corner of a map of rock.
pub fn one_room(side: usize) -> [Scene; 2] {
    const ROOM: u32 = 30;
    let row = |y: usize| {
        let glyph = |x: usize| match (x as u32, y as u32) {
            (15, 15) => '@',
            (1..=ROOM, 1..=ROOM) => '.',
            _ => '#',
        };
        (0..side).map(glyph).chain(['\n']).collect::<String>()
    };
    let cells: Vec<Cell> = (1..=ROOM).flat_map(|x| (1..=ROOM).map(move |y| (x, y))).collect();
    pair(
        &format!("in a room on {side}×{side}"),
        &format!("arena\n{}end", (0..side).map(row).collect::<String>()),
        &cells,
    )
}
