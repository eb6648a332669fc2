//! Moves items between the floor, packs, bags and chests. Every move goes through here, and none can lose an item.

use super::*;

pub const PACK_LETTERS: usize = 26;
pub const MAX_NESTING: usize = 16;

pub(super) fn enrol(world: &mut World, entity: Entity, serial: Option<Serial>) {
    let serial = serial.unwrap_or_else(|| {
        let mut run = world.run_mut();
        run.last_serial += 1;
        Serial(run.last_serial)
    });
    world.entity_mut(entity).insert(serial);
    world.resource_mut::<Index>().serials.insert(serial, entity);
}

/// A new item that is nowhere yet. It must be handed to [`lay`] or [`give`].
pub fn make_item(world: &mut World, item: Item) -> Entity {
    let entity = world.spawn(item).id();
    enrol(world, entity, None);
    entity
}

/// Takes an item out of wherever it is, and off if it is worn.
pub fn lift(world: &mut World, item: Entity) {
    if let Some(&At(cell)) = world.get::<At>(item) {
        let serial = world.serial(item);
        let id = world.item(item).id.clone();
        let index = world.resource_mut::<Index>().into_inner();
        index.awake.remove(&serial);
        let pile = index.piles.entry(cell).or_default();
        pile.remove(item, &id);
        if pile.items().is_empty() {
            index.piles.remove(&cell);
        }
    }
    world.entity_mut(item).remove::<(At, Inside, WornBy, InSlot)>();
}

/// Removes an item and whatever is in it from the world.
pub fn discard(world: &mut World, item: Entity) {
    for gone in world.all_inside(item).into_iter().rev().chain([item]) {
        lift(world, gone);
        let serial = world.serial(gone);
        world.resource_mut::<Index>().serials.remove(&serial);
        world.despawn(gone);
    }
}

/// Uses up `count` of a stack. What the last of it held is left in its place.
pub fn use_up(world: &mut World, item: Entity, count: i32) {
    if world.item(item).count > count {
        let mut stack = world.item_mut(item);
        stack.count -= count;
        stack.cursed = (stack.cursed - count).max(0);
        return;
    }
    let (parent, cell) = (world.parent(item), world.cell(item));
    lift(world, item);
    for inner in world.contents(item).to_vec() {
        hand_over(world, inner, parent, cell);
    }
    discard(world, item);
}

/// `count` of a stack as an item that is nowhere: a new one, or the stack itself if that is all of it.
pub fn split(world: &mut World, item: Entity, count: i32) -> Entity {
    let stack = world.item(item).clone();
    if count >= stack.count {
        lift(world, item);
        return item;
    }
    use_up(world, item, count);
    make_item(world, Item { count, cursed: stack.cursed.min(count), letter: None, ..stack })
}

/// Leaves one item in the entity, so that its state can change alone. The rest go beside it, or to the floor.
pub fn isolate(world: &mut World, item: Entity) {
    let stack = world.item(item).clone();
    if stack.count > 1 {
        let mut one = world.item_mut(item);
        (one.count, one.cursed) = (1, stack.cursed.min(1));
        let rest =
            make_item(world, Item { count: stack.count - 1, cursed: (stack.cursed - 1).max(0), letter: None, ..stack });
        match world.parent(item).filter(|&parent| has_free_place(world, parent)) {
            Some(parent) => insert(world, rest, parent),
            None => place(world, rest, world.cell(item)),
        }
    }
}

pub fn ensure_room_to_isolate(world: &World, item: Entity) -> Result<(), Refusal> {
    let has_room = world.item(item).count == 1 || world.parent(item).is_none_or(|parent| has_free_place(world, parent));
    ensure(has_room, || "Your pack is too full to take one from the stack.")
}

pub fn is_stackable(world: &World, id: &ItemId) -> bool {
    let (def, face) = (world.catalog().item(id), face_of(world, id));
    // Two kinds can be `Like` one item, and which of them stacked together would tell them apart.
    let alike_but_unknown = matches!(def.naming(), Some(Naming::Like(_))) && is_unknown(world, id);
    (face.stackable || face.money) && !alike_but_unknown && !face.has::<Container>()
}

fn can_merge(world: &World, item: Entity, stack: Entity) -> bool {
    let (a, b) = (world.item(item), world.item(stack));
    item != stack
        && a.id == b.id
        && a.state == b.state
        && a.shows_curse() == b.shows_curse()
        && a.count + b.count <= MAX_STACK
        && is_stackable(world, &a.id)
        && !world.is_worn(stack)
        && world.contents(item).is_empty()
}

fn stack_to_join(world: &World, item: Entity, others: &[Entity]) -> Option<Entity> {
    let others = if is_stackable(world, &world.item(item).id) { others } else { &[] };
    others.iter().copied().filter(|&stack| can_merge(world, item, stack)).min_by_key(|&stack| world.serial(stack))
}

/// The stack's age becomes the mean of its members'.
fn merge(world: &mut World, item: Entity, stack: Entity) -> Entity {
    let added = world.item(item).clone();
    let merged = world.item_mut(stack).into_inner();
    for trigger in added.clocks.keys() {
        merged.clocks.entry(trigger.clone()).or_default();
    }
    for (trigger, turns) in &mut merged.clocks {
        let theirs = added.clocks.get(trigger).copied().unwrap_or(0);
        let total = *turns as u64 * merged.count as u64 + theirs as u64 * added.count as u64;
        *turns = total.div_ceil((merged.count + added.count) as u64) as i32;
    }
    merged.count += added.count;
    merged.cursed += added.cursed;
    discard(world, item);
    stack
}

/// Merges an item with a like stack in the same pack, if there is one.
pub fn restack(world: &mut World, item: Entity) {
    let parent = world.parent(item).filter(|_| !world.is_worn(item));
    if let Some(stack) = parent.and_then(|parent| stack_to_join(world, item, world.contents(parent))) {
        merge(world, item, stack);
    }
}

/// `None` is unlimited.
pub fn capacity(world: &World, holder: Entity) -> Option<usize> {
    match world.is_item(holder) {
        true => world
            .def(holder)
            .first::<Container>()
            .map_or(Some(0), |bag| (bag.capacity > 0).then_some(bag.capacity as usize)),
        false => (!world.is_trader(holder)).then_some(PACK_LETTERS),
    }
}

pub fn has_free_place(world: &World, holder: Entity) -> bool {
    capacity(world, holder).is_none_or(|capacity| world.contents(holder).len() < capacity)
}

pub fn accepts_kind(container: &ItemDef, kind: &ItemDef) -> bool {
    container
        .first::<Container>()
        .is_some_and(|bag| bag.accepts.is_empty() || bag.accepts.iter().any(|tag| kind.is(tag.as_str())))
}

/// By what the item seems to be, so that a bag cannot be used to test it.
pub fn accepts(world: &World, container: Entity, item: Entity) -> bool {
    accepts_kind(world.def(container), face(world, item))
}

pub fn is_locked(world: &World, container: Entity) -> bool {
    !world.item(container).state.unlocked
        && face(world, container).first::<Container>().is_some_and(|chest| chest.key.is_some())
}

/// The one check of whether an item can go into a pack, a bag or a chest.
pub fn check_fit(world: &World, item: Entity, holder: Entity) -> Result<(), Refusal> {
    ensure(face(world, item).portable, || item_does(world, item, "is too heavy to lift."))?;
    if world.is_item(holder) {
        let outward = || std::iter::successors(Some(holder), |&inner| world.parent(inner));
        ensure(!outward().any(|outer| outer == item), || format!("{} cannot go inside itself.", the(world, item)))?;
        ensure(accepts(world, holder, item), || item_does(world, holder, "does not take that."))?;
        ensure(outward().count() + nesting(world, item) <= MAX_NESTING, || {
            format!("Bags nest at most {MAX_NESTING} deep.")
        })?;
    }
    let merges = || world.contents(holder).iter().any(|&stack| can_merge(world, item, stack));
    ensure(has_free_place(world, holder) || merges(), || match world.is_item(holder) {
        true => item_does(world, holder, "is full."),
        false => "Your pack is full.".into(),
    })
}

fn nesting(world: &World, item: Entity) -> usize {
    world.contents(item).iter().map(|&inner| 1 + nesting(world, inner)).max().unwrap_or(0)
}

pub(super) fn insert(world: &mut World, item: Entity, holder: Entity) {
    if world.is_player(holder) {
        let taken: Vec<char> = world.contents(holder).iter().filter_map(|&other| world.item(other).letter).collect();
        let mut item = world.item_mut(item);
        item.letter = item.letter.into_iter().chain('a'..='z').find(|letter| !taken.contains(letter));
        item.passed_over = true;
    }
    world.entity_mut(item).insert(Inside(holder));
}

pub(super) fn place(world: &mut World, item: Entity, cell: Cell) {
    world.entity_mut(item).insert(At(cell));
    let id = world.item(item).id.clone();
    world.resource_mut::<Index>().piles.entry(cell).or_default().add(item, &id);
    rouse(world, item);
    if is_needed(world, item) || world.occupant(cell).is_some_and(|other| world.is_villager(other)) {
        world.resource_mut::<Index>().landed.push(item);
        world.resource_mut::<Jobs>().unsettled = true;
    }
}

/// The items that have come down since this was last called, and may be out of reach.
pub fn take_landed(world: &mut World) -> Vec<Entity> {
    std::mem::take(&mut world.resource_mut::<Index>().landed)
}

/// Moves an item on the floor. It joins no stack, since an effect may be waiting for it.
pub fn relocate(world: &mut World, item: Entity, cell: Cell) {
    lift(world, item);
    place(world, item, cell);
}

/// Makes an item another kind where it is.
pub fn change_kind(world: &mut World, item: Entity, id: ItemId) {
    let old = std::mem::replace(&mut world.item_mut(item).id, id.clone());
    if let Some(&At(cell)) = world.get::<At>(item) {
        world.resource_mut::<Index>().piles.entry(cell).or_default().change_kind(item, &old, &id);
    }
    rouse(world, item);
}

/// Notes whether an item on the floor can shine or act. Needed again when its kind changes.
pub fn rouse(world: &mut World, item: Entity) {
    let (def, serial) = (world.def(item), world.serial(item));
    // An unlit lamp, or anything that works only when worn, can do nothing until someone handles it.
    let is_on = world.item(item).is_on(def);
    let could_hold = |when: &[Condition]| !when.contains(&Condition::Worn) && (is_on || !when.contains(&Condition::On));
    let ticks = |trigger: &Trigger| matches!(trigger.on, Moment::Every(_)) && could_hold(&trigger.when);
    let can_act = world.get::<At>(item).is_some()
        && (def.all::<Light>().any(|light| could_hold(&light.when)) || def.all().any(ticks));
    let awake = &mut world.resource_mut::<Index>().into_inner().awake;
    _ = if can_act { awake.insert(serial, item) } else { awake.remove(&serial) };
}

pub fn switch(world: &mut World, item: Entity, on: bool) {
    let def = world.def(item).clone();
    world.item_mut(item).set_on(&def, on);
    rouse(world, item);
}

/// Puts an item on the floor, and returns the stack that it is now part of.
pub fn lay(world: &mut World, item: Entity, cell: Cell) -> Entity {
    lift(world, item);
    let alike = world.pile_by_kind(cell).find(|(id, _)| **id == world.item(item).id);
    if let Some(stack) = alike.and_then(|(_, alike)| stack_to_join(world, item, alike)) {
        return merge(world, item, stack);
    }
    place(world, item, cell);
    item
}

/// Puts an item in a holder if it fits and otherwise on the floor there, and returns the stack that it is now part of.
pub fn give(world: &mut World, item: Entity, holder: Entity) -> Entity {
    lift(world, item);
    if check_fit(world, item, holder).is_ok() {
        if let Some(stack) = stack_to_join(world, item, world.contents(holder)) {
            return merge(world, item, stack);
        }
        insert(world, item, holder);
        return item;
    }
    if world.is_player(world.outermost(holder)) && face(world, item).portable {
        let falls = if ItemName::of(world, &world.item(item).id).is_several(world.item(item).count) {
            "they fall"
        } else {
            "it falls"
        };
        world.tell_of(
            item,
            Tone::Warning,
            format!("You have no room for {}; {falls} at your feet.", some(world, item)),
        );
    }
    lay(world, item, world.cell(holder))
}

/// To `holder` if there is one, or else to the floor at `cell`.
pub fn hand_over(world: &mut World, item: Entity, holder: Option<Entity>, cell: Cell) -> Entity {
    match holder {
        Some(holder) => give(world, item, holder),
        None => lay(world, item, cell),
    }
}

/// Turns money into gold, and says whether the item was money.
pub fn pocket(world: &mut World, item: Entity) -> bool {
    let (def, count) = (face(world, item), world.item(item).count);
    let (is_money, worth) = (def.money, i64::from(def.cost) * i64::from(count));
    if is_money {
        world.run_mut().earn(worth);
        use_up(world, item, count);
    }
    is_money
}

/// What a stack weighs, with all that is in it, as far as the player knows.
pub fn weight(world: &World, item: Entity) -> f32 {
    let def = face(world, item);
    let felt = 1.0 - def.first::<Container>().map_or(0.0, |bag| bag.lightens);
    def.weight * world.item(item).count as f32
        + felt * world.contents(item).iter().fold(0.0, |sum, &inner| sum + weight(world, inner))
}

/// The item with this serial, if it is directly in the player's pack.
pub fn from_pack(world: &World, serial: Serial) -> Result<Entity, Refusal> {
    let item = world.find(serial).filter(|&item| world.parent(item) == Some(world.player()));
    item.ok_or_else(|| "That is not in your pack.".into())
}

/// An item that is fixed to the floor, where the player can see it and lay hands on it.
pub fn is_fixture_at_hand(world: &World, item: Entity) -> bool {
    let is_fixed = world.is_item(item) && world.parent(item).is_none() && !face(world, item).portable;
    is_fixed && is_at_hand(world, item) && world.sight().shows(world.cell(item))
}

/// Whether the player can lay hands on an item: it is carried or beside them, and not locked away.
pub fn is_at_hand(world: &World, item: Entity) -> bool {
    let outermost = world.outermost(item);
    let near = world.is_player(outermost)
        || (world.is_item(outermost) && world.cell(item).steps_to(world.cell(world.player())) <= 1);
    let mut containers =
        std::iter::successors(world.parent(item), |&inner| world.parent(inner)).filter(|&outer| world.is_item(outer));
    near && !containers.any(|container| is_locked(world, container))
}
