//! The player's figure, what old mods redraw, and what is heard of creatures that are not seen.

use crate::{
    content::{Face, Layer, Picture, Tint},
    play::SeenCache,
    script::testing::{run, staged, staged_with},
    seen::{HeardNoise, Session},
};
use std::collections::BTreeSet;

fn figure(session: &mut Session) -> Option<Picture> {
    let figure = SeenCache::build(&mut session.game).figure?;
    Some(session.seen().art().paint_figure(&figure, 0))
}

#[test]
fn the_figure_shows_weapon_armour_and_light() {
    let mut session = staged("arena\n@\nend");
    let mut pictures = BTreeSet::from([figure(&mut session).unwrap().pixels]);
    for (verb, item) in [("equip", "sword"), ("equip", "plate_armor"), ("equip", "great_helm"), ("use", "torch")] {
        run(&mut session, &format!("give {item}\n{verb} {item}"));
        assert!(pictures.insert(figure(&mut session).unwrap().pixels), "{item} does not show");
    }
}

#[test]
fn the_figure_has_the_portraits_skin_and_each_of_its_hairstyles() {
    let mut session = staged("arena\n@\nend");
    let art = session.seen().art().clone();
    let mut pictures = BTreeSet::new();
    for hair in art.parts.iter().filter(|part| part.layer == Layer::Hair) {
        let mut face = Face::random(&art, 1, Some(&"woman".into()));
        face.parts.insert(Layer::Hair, hair.id.clone());
        let [r, g, b] = face.tones[&Tint::Skin].0;
        session.game.set_face(face);
        let pixels = figure(&mut session).unwrap().pixels;
        assert!(pixels.contains(&[r, g, b, 255]) && pictures.insert(pixels), "{}", hair.id);
    }
}

#[test]
fn a_mod_that_redraws_the_player_or_a_tree_gets_its_own_picture() {
    let rows = format!("{:?}", ["kkkkkkkkkkkkkkkk"; 16]);
    let mut session =
        staged_with(&format!(r#"(sprites: [(id: "player", rows: {rows}), (id: "tree", rows: {rows})])"#), "");
    assert_eq!(figure(&mut session), None);
    assert_eq!(["tree", "pillar"].map(|id| session.seen().art().tall(&id.into()).is_some()), [false, true]);
}

#[test]
fn an_enemy_is_heard_round_walls_by_direction_alone_and_only_while_it_is_unseen_and_awake() {
    let captions = |more: &str| {
        let sleeper = r#"(creatures: [(id: "t_sleeper", states: [(status: "asleep")])])"#;
        let session = staged_with(sleeper, &format!("arena\n@...........\n###########.\n............\nend\n{more}"));
        let seen = session.seen();
        seen.noises(&seen.creatures()).iter().map(HeardNoise::caption).collect::<Vec<_>>()
    };
    assert_eq!(captions("spawn orc 3 0 still"), ["Harsh voices grunt, close, east"]);
    for alike in ["spawn orc 5 0 still", "spawn orc 7 0 still", "spawn orc 5 0 still\nspawn orc 6 0 still"] {
        assert_eq!(captions(alike), ["Harsh voices grunt, east"]);
    }
    for unheard in [
        "spawn orc 8 0 still",
        "spawn orc 0 2 still",
        "spawn t_sleeper 3 0 still\nwait",
        "spawn child 3 0 still",
        "spawn orc 3 0 still\ngive sunrod\nuse sunrod",
    ] {
        assert_eq!(captions(unheard), [""; 0], "{unheard}");
    }
}
