use super::{parse::Parser, *};
use crate::content::schema::Field;
use rand_pcg::{Pcg32, rand_core::Rng};

fn level_three(variable: &Variable) -> i32 {
    if *variable == Variable::Level { 3 } else { 7 }
}

#[test]
fn arithmetic_is_as_documented() {
    let cases = [
        ("2 + 3 * level", 11),
        ("(2 + 3) * level", 15),
        ("10 - 4 - 3", 3),
        ("-7 / 2", -3),
        ("level / 0", 0),
        ("max(1, 2, souls) - min(level, holder.hp)", 4),
        ("2 - -level", 5),
        ("1000000000 * 1000000000 * 9 - 1", 999_999_999),
        ("-1000000000 * 9 / -1", 1_000_000_000),
        ("(1 + level)d6", 24),
        ("d(level) + depth", 10),
        ("(0 - level)d6 + 2d(0 - level)", 0),
    ];
    for (text, value) in cases {
        let formula = Parser::whole(text, true).unwrap();
        assert_eq!(formula.roll(&level_three, &mut |dice| dice.count * dice.sides), value, "{text}");
    }
}

#[test]
fn a_fault_is_placed_at_its_character() {
    let cases = [("2 + ", 4), ("é + * 2", 4), ("max(1 2)", 6), ("1 + 2d6", 4), ("(1", 2), ("1 + 0.5", 4), ("1 2", 2)];
    for (text, character) in cases {
        let error = Parser::whole(text, false).unwrap_err();
        assert_eq!(error.character, character, "{text}: {error}");
        assert_eq!(FormulaError::from_message(&error.to_string()), Some(error));
    }
    assert!(Parser::whole("hodler.hp", false).unwrap_err().cause.contains("`holder.hp`"));
    assert!(Parser::whole(&"(".repeat(300), false).unwrap_err().cause.contains("32 deep"));
}

#[test]
fn binding_the_level_leaves_plain_dice() {
    let mut roll: Roll = "(level)d8 + level - 1".parse().unwrap();
    roll.bind(&|variable| Some(level_three(variable)));
    assert_eq!(roll, Roll::Dice(Dice { count: 3, sides: 8, bonus: 2 }));
}

fn random_text(rng: &mut Pcg32, depth: u32) -> String {
    let choice = rng.next_u32() as usize;
    if depth == 0 {
        return ["0", "1", "5", "-3", "999999999", "level", "souls", "2d4"][choice % 8].into();
    }
    let [a, b] = [0, 1].map(|_| random_text(rng, depth - 1));
    match choice % 8 {
        sign @ 0..4 => format!("{a} {} ({b})", ["+", "-", "*", "/"][sign]),
        4 => format!("min({a}, {b})"),
        5 => format!("-({a})"),
        6 => format!("({a} + level)d({b} + level)"),
        _ => a,
    }
}

#[test]
fn neither_binding_nor_writing_out_changes_a_value() {
    let rng = &mut Pcg32::new(1, 1);
    let value = |formula: &Formula| formula.roll(&level_three, &mut |dice| dice.count * dice.sides);
    for _ in 0..2000 {
        let text = random_text(rng, 3);
        let formula = Parser::whole(&text, true).unwrap();
        let bound = formula.bind(&|variable| (*variable == Variable::Level).then_some(3));
        assert_eq!(value(&bound), value(&formula), "{text}");
        assert_eq!(value(&Parser::whole(&formula.to_string(), true).unwrap()), value(&formula), "{text}");
    }
}
