//! The light that is painted agrees with the rules, and tells no more than they do.

use super::{
    canvas::Canvas,
    ground::Painter,
    lamps::{Bearer, Rig},
    sun::Sun,
    survey::{Surface, Survey},
    tone::{Tone, texel},
};
use crate::{
    content::Look,
    script::testing::{run, staged, staged_with},
    seen::{Bounds, Cell, Seen},
    view::rgb_to_vec3,
};
use bevy::math::{Vec2, Vec3};

const GRAIN: i32 = 16;
/// The brightness over that of remembered ground. The faintest light adds 37.
const LOOKS_LIT: u8 = 20;

/// As `lit.wgsl` has it, where it decides how much colour shows.
fn brightness([red, green, blue, _]: [u8; 4]) -> u8 {
    red.max(green).max(blue / 5 * 3)
}

struct Picture {
    survey: Survey,
    tone: Tone,
    texels: Vec<[u8; 4]>,
}

impl Picture {
    fn of(seen: Seen) -> Picture {
        Picture::with(seen, Sun::at(seen.share_of_sky_crossed(), seen.sky().cloud()), Vec2::ZERO)
    }

    /// `glide` is how far the player is drawn from the middle of their cell.
    fn with(seen: Seen, sun: Sun, glide: Vec2) -> Picture {
        let survey = Survey::of(seen, &seen.creatures());
        let player = Vec2::new(seen.here().x as f32, seen.here().y as f32) + glide;
        let rig = Rig::new(&survey.walls, &survey.bodies, &survey.lamps, |bearer| {
            (bearer == Bearer::Player).then_some(player)
        });
        let tone = Tone { daylight: rgb_to_vec3(seen.sky().daylight()), ..Tone::default() };
        let size = survey.size;
        let mut texels = vec![[0; 4]; (size.element_product() * GRAIN * GRAIN) as usize];
        let painter = Painter { survey: &survey, cells: &survey.cells, rig: &rig, tone, sun };
        painter.paint(
            &mut Canvas { texels: &mut texels, size, grain: GRAIN },
            Bounds::sized(Cell::default(), size.x, size.y),
        );
        Picture { survey, tone, texels }
    }

    fn brightnesses(&self, cell: Cell) -> impl Iterator<Item = u8> {
        let corner = (cell.y * self.survey.size.x * GRAIN + cell.x) * GRAIN;
        (0..GRAIN * GRAIN).map(move |at| {
            brightness(self.texels[(corner + at / GRAIN * self.survey.size.x * GRAIN + at % GRAIN) as usize])
        })
    }

    fn mean(&self, cell: Cell) -> f32 {
        self.brightnesses(cell).map(f32::from).sum::<f32>() / (GRAIN * GRAIN) as f32
    }

    fn looks_lit(&self, cell: Cell) -> Vec<bool> {
        let remembered = brightness(texel(self.tone.remembered(self.survey.cells[self.survey.index(cell)].open), 0.0));
        self.brightnesses(cell).map(|own| own >= remembered + LOOKS_LIT).collect()
    }

    fn share_that_looks_lit(&self, cell: Cell) -> f32 {
        self.looks_lit(cell).into_iter().map(f32::from).sum::<f32>() / (GRAIN * GRAIN) as f32
    }

    /// Of the four in the middle.
    fn pixels_that_look_lit(&self, cell: Cell) -> usize {
        let all = self.looks_lit(cell);
        [(7, 7), (8, 7), (7, 8), (8, 8)].into_iter().filter(|(x, y)| all[y * GRAIN as usize + x]).count()
    }
}

#[test]
fn a_cell_looks_lit_if_it_counts_as_lit_and_dark_if_it_counts_as_dark() {
    let mut counts = [0; 2];
    let mut wrong = Vec::new();
    let mut mostly_other = 0;
    for seed in 0..12 {
        let sky = ["time 12:00\nweather clear", "time 23:00\nweather rain", "time 19:30\nweather clear"][seed % 3];
        let mut session = staged(&format!("seed {seed}\n{sky}\nset hp 9999\ngive lantern\nuse lantern"));
        for depth in [0, 2, 5, 8, 11] {
            run(&mut session, &format!("depth {depth}"));
            for view in 0..4 {
                let seen = session.seen();
                let ground: Vec<Cell> =
                    seen.cells().filter(|&cell| seen.terrain(cell).is_some_and(|it| it.look == Look::Ground)).collect();
                let Cell { x, y } = ground[(seed * 31 + view * 97) % ground.len()];
                let change = match view {
                    0 => "shutter open".into(),
                    1 => format!("shutter beam {x} {y}\nwait"),
                    2 => format!("shutter open\npour smoke {x} {y} 500\nwait 2"),
                    _ => "shutter closed\nwait".into(),
                };
                let is_free =
                    seen.creature_at(Cell::new(x, y)).is_none() && seen.cell(Cell::new(x, y)).unwrap().is_visible();
                run(&mut session, &if view != 1 && is_free { format!("goto {x} {y}\n{change}") } else { change });
                let seen = session.seen();
                let picture = Picture::of(seen);
                for (at, cell) in seen.cells().filter_map(|at| Some((at, seen.cell(at)?))) {
                    // A pillar's or a door's own picture covers its ground, and takes the cell's light as a whole.
                    if cell.terrain.opaque
                        && matches!(picture.survey.surfaces[picture.survey.index(at)], Surface::Ground(_))
                    {
                        continue;
                    }
                    let share = picture.share_that_looks_lit(at);
                    counts[usize::from(cell.is_visible())] += 1;
                    let middle = picture.pixels_that_look_lit(at);
                    mostly_other += usize::from((share >= 0.5) != cell.is_visible());
                    if if cell.is_visible() { middle < 3 || share < 0.25 } else { middle > 1 || share > 0.75 } {
                        wrong.push(format!(
                            "seed {seed}, depth {depth}, view {view}: {at:?}, {} {:?}: {middle}, {share}",
                            cell.terrain.id, cell.clarity
                        ));
                    }
                }
            }
        }
    }
    println!(
        "{} dark cells and {} lit; in {mostly_other}, over half looks otherwise than the middle",
        counts[0], counts[1]
    );
    assert!(
        counts.iter().all(|&count| count > 5000) && wrong.is_empty(),
        "{counts:?}, {} wrong:\n{}",
        wrong.len(),
        wrong[..wrong.len().min(60)].join("\n")
    );
    assert!(100 * mostly_other < counts[1], "{mostly_other}");
}

const HALL: &str = "arena\n###########\n#.........#\n#.........#\n#.@.#.....#\n#.........#\n#.........#\n###########\nend\ngive sunrod\nuse sunrod\n";

#[test]
fn a_shadow_has_an_edge_within_a_cell_widens_and_swings_as_the_lamp_moves() {
    let session = staged(&format!("{HALL}goto 6 1\ngoto 6 5\ngoto 2 3"));
    let shaded = |picture: &Picture, x: i32, rows: std::ops::Range<i32>| {
        rows.map(|y| 1.0 - picture.share_that_looks_lit(Cell::new(x, y))).sum::<f32>()
    };
    let still = Picture::of(session.seen());
    assert!((0.05..0.45).contains(&shaded(&still, 5, 2..3)), "{}", shaded(&still, 5, 2..3));
    assert!(shaded(&still, 7, 1..6) > shaded(&still, 5, 1..6) + 0.5);
    let lower = Picture::with(session.seen(), Sun::default(), Vec2::Y * 0.4);
    assert!(shaded(&lower, 5, 4..5) < shaded(&still, 5, 4..5) && shaded(&lower, 5, 2..3) > shaded(&still, 5, 2..3));
}

#[test]
fn a_walls_face_is_brighter_with_the_lamp_before_it_than_behind() {
    let face = |y: i32| Picture::of(staged(&format!("{HALL}goto 3 5\ngoto 4 {y}")).seen()).mean(Cell::new(4, 3));
    assert!(face(5) > face(1) + 25.0, "{} {}", face(5), face(1));
}

#[test]
fn the_suns_shadows_turn_with_the_hour_and_lightnings_are_deeper() {
    let at = |time: &str| {
        let session = staged(&format!("seed 7\nweather clear\ntime {time}"));
        Sun::at(session.seen().share_of_sky_crossed(), session.seen().sky().cloud())
    };
    let [morning, noon, evening, night] = ["08:00", "12:50", "18:00", "23:00"].map(at);
    assert!(morning.throw.x < -1.0 && noon.throw.x.abs() < 0.1 && evening.throw.x > 1.0 && night.throw.x < 0.0);
    assert!(night.depth > 0.5 && Sun::lightning(0, 1.0).depth > noon.depth);
    let session = staged("seed 7\nweather clear\ntime 12:00");
    let beside = |sun: Sun| {
        let picture = Picture::with(session.seen(), sun, Vec2::ZERO);
        [-1, 1].map(|x| {
            picture.mean(session.seen().here() + Cell::new(x, 0))
                + picture.mean(session.seen().here() + Cell::new(x, 1))
        })
    };
    assert!(beside(morning)[0] < beside(evening)[0] && beside(morning)[1] > beside(evening)[1]);
}

#[test]
fn what_is_not_seen_casts_no_shadow_and_has_no_glow() {
    const ROOMS: &str = "arena\n#########\n#.@.....#\n####.####\n#.......#\n#########\nend\ngive candle\nuse candle\ngoto 4 3\ngoto 2 1\n";
    let picture = |stage: &str, more: &str| {
        let session = staged(&format!("{stage}{more}"));
        (Picture::of(session.seen()).texels, session.seen().lamps())
    };
    let alone = picture(ROOMS, "");
    for hidden in ["spawn troll 7 1 still", "spawn troll 1 3 still", "spawn wisp 1 3 still"] {
        assert!(picture(ROOMS, hidden) == alone, "{hidden}");
    }
    assert!(picture(ROOMS, "spawn troll 3 1 still") != alone);
}

#[test]
fn an_invisible_creature_throws_no_shadow_by_sun_or_lamp() {
    const GHOST: &str = r#"(statuses: [(id: "t_unseen", traits: [Invisible])], creatures: [(id: "t_ghost", states: [(status: "t_unseen")])])"#;
    let picture = |creature: &str| {
        let mut session = staged_with(GHOST, "seed 7\nweather clear\ntime 09:00");
        let Cell { x, y } = session.seen().here() + Cell::new(3, 0);
        run(
            &mut session,
            &if creature.is_empty() { "wait".into() } else { format!("spawn {creature} {x} {y} still\nwait") },
        );
        let picture = Picture::of(session.seen());
        Cell::new(x, y).square(1).flat_map(|cell| picture.brightnesses(cell)).collect::<Vec<u8>>()
    };
    assert!(picture("t_ghost") == picture("") && picture("troll") != picture(""));

    let lamps = |more: &str| {
        let stage = format!("arena\n@.....\nend\ngive torch\nuse torch\nthrow torch 3 0\n{more}wait");
        staged_with(GHOST, &stage).seen().lamps()
    };
    assert!(lamps("").len() == 1 && lamps("spawn t_ghost 3 0 still\n") == lamps(""));
}

#[test]
fn lightning_brightens_a_cell_however_well_lamps_light_it() {
    let night = Tone { daylight: Vec3::new(0.05, 0.07, 0.15), ..Tone::default() };
    for lamps in [0.0, 0.2, 0.6, 1.0].map(|strength| Vec3::new(1.0, 0.75, 0.4) * strength) {
        let [before, fading, flash] = [0.0, 0.45, 1.0].map(|flash| {
            let tone = Tone { flash, ..night };
            tone.seen(lamps, tone.sky(), Vec3::ONE).element_sum()
        });
        assert!(before < fading && fading < flash, "{lamps}: {before} {fading} {flash}");
    }
}
