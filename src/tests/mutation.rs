//! Ways to spoil an input for the fuzzer. Most keep its shape, so that it gets past the parser to the rules.

use crate::{
    content::{
        Catalog, Table,
        outline::{Token, tokens},
    },
    model::Rng,
};
use serde_json::Value;

const RON_NUMBERS: &str = "0 0 1 1 2 -1 30 100 255 1000 1000000 -1000000 2147483648 0.0 0.001 1.0 1e30 NaN";
const RON_DICE: &str = r#""0" "1000000" "1000d1000" "1d1-1000000" "0d0" "" "é" "23:59""#;
const JSON_NUMBERS: [i64; 10] = [0, 1, -1, 2, 26, 511, 4095, 1_000_000, 500_000_000, -500_000_000];

/// Small, or too large to be a count, since `wait 99999` is slow without being wrong.
const SCRIPT_NUMBERS: &str = "1 1 1 2 2 2 3 3 4 5 0 12 40 -1 1000000 2147483648";

/// A capital stands for a word to choose: an Item, a Creature, a Status, a Number or a Direction.
const COMMANDS: &str = "give I;give I N;give I N;place I N N;spawn C N N;spawn C N N still;set hp N;set gold N;\
    set food N;time 23:59;weather storm;identify I;curse I;depth N;status S N;goto N N;move D;move D;wait N;get;get I;\
    drop I N;drop I all;use I;use I;use I N N;use I on I;equip I;unequip I;throw I N N;combine I I;put I bag;put I I N;\
    take I bag;buy I;sell I;call I “é” N;explore;descend;ascend;rest;travel N N;travel down;fire N N;close;\
    choose power;load a.ron;save a.save;restore a.save;print;print cell N N;print sight;print sky;print stock;\
    print discoveries;expect player.hp > N;expect pack.N.name contains I;expect cell.N.N.light.N == N;content N";

const SCENARIO: &str = "arena
    #########
    #.@.+,,~#
    #*.>#,T,#
    #########
end
give torch
give bag
spawn chandler 1 1 still
spawn orc 6 1
use torch # A comment.
expect log contains \"You light\"
";

fn any_word<'a>(words: &'a str, rng: &mut Rng) -> &'a str {
    rng.pick(&words.split(' ').collect::<Vec<_>>()).copied().unwrap_or_default()
}

pub fn any_id<'a, T>(table: &'a Table<T>, rng: &mut Rng) -> &'a str {
    table.ids().nth(rng.below(table.iter().len() as u64) as usize).unwrap_or_default()
}

pub fn mutate_bytes(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let at = rng.below(bytes.len() as u64 + 1) as usize;
    let end = (at + rng.between(1, 40) as usize).min(bytes.len());
    let (span, new) = match rng.below(6) {
        0 => (at..end, Vec::new()),
        1 => (at..at, bytes[at..end].to_vec()),
        2 => (at..bytes.len(), Vec::new()),
        3 => (at..end.min(at + 1), vec![rng.below(256) as u8]),
        _ => (at..at, any_word("( ) [ ] , : \" ' \\ # @ /* // r#\" “ é \u{feff} \0 \r \n", rng).as_bytes().to_vec()),
    };
    *bytes = [&bytes[..span.start], &new[..], &bytes[span.end..]].concat();
}

/// Replaces one value in RON text with an extreme, or with one that follows the same name elsewhere in the text.
pub fn mutate_token(text: &mut String, rng: &mut Rng) {
    let all: Vec<_> = tokens(text).filter(|(token, _)| *token != Token::Comment).collect();
    let is_value =
        |&at: &usize| matches!(all[at].0, Token::Text | Token::Number | Token::Word) && all[at + 1].0 != Token::Colon;
    let values: Vec<usize> = (2..all.len().saturating_sub(1)).filter(is_value).collect();
    let Some(&chosen) = rng.pick(&values) else { return };

    let spelling = |at: usize| &text[all[at].1.clone()];
    let is_peer = |&at: &usize| all[at].0 == all[chosen].0 && spelling(at - 2) == spelling(chosen - 2);
    let peers: Vec<usize> = values.iter().copied().filter(is_peer).collect();
    let new = match (all[chosen].0, rng.below(10)) {
        (Token::Number, 0..=7) => any_word(RON_NUMBERS, rng),
        (Token::Text, 0 | 1) => any_word(RON_DICE, rng),
        (_, 9) => spelling(rng.pick(&values).copied().unwrap_or(chosen)),
        _ => spelling(rng.pick(&peers).copied().unwrap_or(chosen)),
    };
    let new = new.to_owned();
    text.replace_range(all[chosen].1.clone(), &new);
}

pub fn mutate_json(json: &mut Value, catalog: &Catalog, rng: &mut Rng) {
    let goes_deeper = rng.chance(0.96);
    match json {
        Value::Object(fields) if !fields.is_empty() => {
            let name = fields.keys().nth(rng.below(fields.len() as u64) as usize).cloned().unwrap_or_default();
            match fields.get_mut(&name) {
                Some(inner) if goes_deeper => mutate_json(inner, catalog, rng),
                _ => _ = fields.remove(&name),
            }
        }
        Value::Array(values) if !values.is_empty() => {
            let at = rng.below(values.len() as u64) as usize;
            match (goes_deeper, rng.chance(0.5)) {
                (true, _) => mutate_json(&mut values[at], catalog, rng),
                (false, true) => _ = values.remove(at),
                (false, false) => values.push(values[at].clone()),
            }
        }
        Value::Bool(flag) => *flag = !*flag,
        Value::Number(number) => {
            let near = number.as_i64().unwrap_or(0).saturating_add(rng.between(-3, 3).into());
            let far = rng.pick(&JSON_NUMBERS).copied().unwrap_or(0);
            *number = serde_json::Number::from(if rng.chance(0.4) { near } else { far });
        }
        Value::String(text) => {
            let item = any_id(&catalog.items, rng);
            let creature = any_id(&catalog.creatures, rng);
            let options = [item, item, creature, any_id(&catalog.terrain, rng), any_id(&catalog.statuses, rng), "é"];
            *text = options[rng.below(options.len() as u64) as usize].to_owned();
        }
        other => {
            *other = [Value::from(1), Value::from("Won"), serde_json::json!([3, [2, 2]])][rng.below(3) as usize].clone()
        }
    }
}

/// A scenario that goes on with random commands about a few kinds, so that what is given is also used.
pub fn random_script(catalog: &Catalog, rng: &mut Rng) -> String {
    let kinds = [(); 4].map(|()| any_id(&catalog.items, rng)).join(" ");
    let mut script = if rng.chance(0.85) { SCENARIO.to_owned() } else { format!("seed {}\n", rng.below(u64::MAX)) };
    for kind in kinds.split(' ') {
        script += &format!("give {kind} 2\n");
    }
    let commands: Vec<&str> = COMMANDS.split(';').collect();
    for _ in 0..25 {
        let command = rng.pick(&commands).copied().unwrap_or_default();
        for word in command.split_inclusive([' ', '.']) {
            let (stem, gap) = word.split_at(word.trim_end_matches([' ', '.']).len());
            script += match stem {
                "I" if rng.chance(0.1) => any_word("@0 @1 @3 @4 @99999999999 @", rng),
                "I" => any_word(&kinds, rng),
                "C" => any_id(&catalog.creatures, rng),
                "S" => any_id(&catalog.statuses, rng),
                "N" => any_word(SCRIPT_NUMBERS, rng),
                "D" => any_word("n ne e se s sw w nw", rng),
                plain => plain,
            };
            script += gap;
        }
        script.push('\n');
    }
    script
}
