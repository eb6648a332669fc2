//! No loop of buying, selling, identifying, combining or using makes gold.

use super::*;
use crate::{
    content::{Ability, Catalog, Consume, Effect, Ingredient, ItemDef, ItemId, Moment, Produce, Trigger},
    model::{Cell, Rng},
    seen::{Action, Seed, Stage},
};

const SHOP: &str = "##### #,,~# #,&,# #,,*# #####";

/// A way to come by one kind from others, and how many it gives.
struct Making {
    from: Vec<ItemId>,
    makes: ItemId,
    count: f32,
}

fn is_for_sale(def: &ItemDef) -> bool {
    def.cost > 0 && def.portable && !def.money
}

/// Effects that a kind has without a kill, each with how many times it can have them.
fn peaceful_effects(def: &ItemDef) -> Vec<(&Effect, f32)> {
    let used = def.all::<Consume>().map(|consume| (&consume.effects, consume.charges as f32));
    let triggered = def.all::<Trigger>().filter(|trigger| trigger.on != Moment::Kill);
    let lists = used.chain(triggered.map(|trigger| (&trigger.effects, 1.0)));
    // An ability can be used for ever.
    let lists = lists.chain(def.all::<Ability>().map(|ability| (&ability.effects, f32::INFINITY)));
    let mut all: Vec<_> =
        lists.flat_map(|(effects, times)| effects.iter().map(move |effect| (effect, times))).collect();
    let mut next = 0;
    while let Some(&(effect, times)) = all.get(next) {
        all.extend(effect.branches().flatten().map(|inner| (inner, times)));
        next += 1;
    }
    all
}

fn makings(catalog: &Catalog) -> Vec<Making> {
    let mut all = Vec::new();
    for def in catalog.items.iter() {
        for recipe in def.all::<Ingredient>() {
            for other in catalog.items.iter().filter(|other| other.is(recipe.with.as_str())) {
                let from = vec![def.item_id(), other.item_id()];
                let count = recipe.count as f32;
                all.extend(recipe.makes.clone().map(|makes| Making { from, makes, count }));
            }
        }
        let mut yields = |makes: &ItemId, count: f32| {
            all.push(Making { from: vec![def.item_id()], makes: makes.clone(), count });
        };
        for produce in def.all::<Produce>() {
            yields(&produce.item, def.durability.map_or(f32::INFINITY, |tries| tries as f32 * produce.chance));
        }
        for (effect, times) in peaceful_effects(def) {
            match effect {
                Effect::Create(makes) => yields(makes, times),
                Effect::Transform(makes) => yields(makes, 1.0),
                _ => {}
            }
        }
    }
    all
}

/// Kinds that sell for more than the cheapest chain of purchases that makes them.
fn profitable_products(catalog: &Catalog) -> BTreeSet<ItemId> {
    let for_sale = catalog.items.iter().filter(|def| is_for_sale(def));
    let mut cheapest: BTreeMap<ItemId, f32> = for_sale.map(|def| (def.item_id(), def.cost as f32)).collect();
    let makings = makings(catalog);
    let mut profitable = BTreeSet::new();
    // Far more rounds than the longest chain has links.
    for Making { from, makes, count } in makings.iter().cycle().take(30 * makings.len()) {
        let Some(outlay) = from.iter().map(|id| cheapest.get(id).copied()).sum::<Option<f32>>() else { continue };
        let each = outlay / count;
        let def = catalog.item(makes);
        let seeming_cost = catalog.disguise(def).map_or(0, |disguise| disguise.cost);
        let takings = if def.money { def.cost } else { def.cost.max(seeming_cost) / 2 };
        if takings as f32 > each + 0.001 {
            profitable.insert(makes.clone());
        }
        let best = cheapest.entry(makes.clone()).or_insert(each);
        *best = best.min(each);
    }
    profitable
}

#[test]
fn nothing_made_from_bought_things_sells_at_a_profit() {
    let catalog = base();
    assert_eq!(profitable_products(&catalog), BTreeSet::new());
    for def in catalog.items.iter().filter(|def| is_for_sale(def)) {
        assert!(!peaceful_effects(def).iter().any(|(effect, _)| matches!(effect, Effect::Gold(_))), "{}", def.id);
    }
    let dear_torches = modded(r#"(items: [(id: "torch", cost: 500)])"#);
    assert!(profitable_products(&dear_torches).contains("torch"));
}

#[test]
fn every_kind_sells_for_less_than_it_was_bought() {
    let catalog = base();
    let kinds = catalog.items.iter().filter(|def| is_for_sale(def));
    let stock: Vec<String> = kinds.map(|def| format!(r#"(tag: "{}")"#, def.id)).collect();
    let dealer = format!(r#"(creatures: [(id: "t_dealer", stock: [{}])])"#, stock.join(","));
    let mut game = arena(modded(dealer), 1, SHOP);
    spawn_still(&mut game, "t_dealer", Cell::new(1, 1));
    stage(&mut game, Stage::Gold(1_000_000));

    let (_, wares) = game.seen().stock().expect("a trader");
    assert_eq!(wares.len(), stock.len());
    for ware in wares {
        let before = game.seen().status().gold;
        assert_eq!(game.act(Action::Buy(ware.serial)), Ok(()), "{}", ware.name);
        for item in game.seen().pack() {
            if game.act(Action::Sell(item.serial)).is_err() {
                _ = game.act(Action::Drop { item: item.serial, count: item.count });
            }
        }
        assert!(game.seen().status().gold < before, "{}", ware.name);
    }
}

#[test]
fn random_dealings_never_add_to_the_players_worth() {
    const PURSE: i32 = 3000;
    let catalog = base();
    let traders: Vec<&str> =
        catalog.creatures.iter().filter(|def| !def.stock.is_empty()).map(|def| def.id.as_str()).collect();
    let mut sales = 0;
    for (seed, trader) in (0..9).zip(traders.into_iter().cycle()) {
        let mut game = arena(catalog.clone(), seed, SHOP);
        spawn_still(&mut game, trader, Cell::new(1, 1));
        stage(&mut game, Stage::Gold(PURSE));
        let rng = &mut Rng::new(Seed(seed), "dealings", 0);
        for step in 0..300 {
            let wares = game.seen().stock().map(|(_, wares)| wares).unwrap_or_default();
            let action =
                if rng.chance(0.15) { Action::Buy(any_of(&wares, rng)) } else { random_action(game.seen(), rng) };
            let is_sale = matches!(action, Action::Sell(_));
            sales += i32::from(game.act(action).is_ok() && is_sale);
            let goods: i32 = in_reach(game.seen()).iter().map(|item| item.price * item.count).sum();
            assert!(game.seen().status().gold + goods <= PURSE, "seed {seed}, step {step}");
        }
    }
    assert!(sales > 10, "only {sales} sales");
}
