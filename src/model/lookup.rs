//! Reading the world without hashing a type each time. A turn reads about a thousand components and resources, and
//! finding their ids is most of what `World::get` and `World::resource` cost.

use bevy::ecs::{
    component::{ComponentId, Mutable, StorageType},
    prelude::{Component, Entity, Mut, Resource, World},
};
use std::{
    any::TypeId,
    sync::atomic::{AtomicU16, Ordering},
};

const HINT_BITS: u32 = 14;

/// The id that each type had when it was last looked up. Worlds and types share these, so each is checked before use.
static HINTS: [AtomicU16; 1 << HINT_BITS] = [const { AtomicU16::new(0) }; _];

#[inline(always)]
fn id_of<T: Component>(world: &World) -> Option<ComponentId> {
    // Rust has no static for each type, but each has a function of its own, whose address picks a hint.
    let address = renew::<T> as *const () as usize as u32;
    let hint = &HINTS[(address.wrapping_mul(0x9e37_79b9) >> (u32::BITS - HINT_BITS)) as usize];
    let id = ComponentId::new(hint.load(Ordering::Relaxed).into());
    match world.components().get_info(id) {
        Some(info) if info.type_id() == Some(TypeId::of::<T>()) => Some(id),
        _ => renew::<T>(world, hint),
    }
}

#[cold]
fn renew<T: Component>(world: &World, hint: &AtomicU16) -> Option<ComponentId> {
    let id = world.components().valid_component_id::<T>()?;
    hint.store(id.index() as u16, Ordering::Relaxed);
    Some(id)
}

pub trait Lookup {
    /// As `World::get`.
    fn part<T: Component>(&self, entity: Entity) -> Option<&T>;
    /// As `World::get_mut`.
    fn part_mut<T: Component<Mutability = Mutable>>(&mut self, entity: Entity) -> Option<Mut<'_, T>>;
    /// As `World::resource`.
    fn shared<R: Resource>(&self) -> &R;
    /// As `World::resource_mut`.
    fn shared_mut<R: Resource<Mutability = Mutable>>(&mut self) -> Mut<'_, R>;
}

impl Lookup for World {
    #[inline]
    fn part<T: Component>(&self, entity: Entity) -> Option<&T> {
        let id = id_of::<T>(self)?;
        let place = self.entities().get_spawned(entity).ok()?;
        let value = match T::STORAGE_TYPE {
            // SAFETY: the row is the one that the world has for this entity in this table.
            StorageType::Table => unsafe {
                self.storages().tables.get(place.table_id)?.get_column(id)?.get_data_unchecked(place.table_row)
            },
            StorageType::SparseSet => self.storages().sparse_sets.get(id)?.get(entity)?,
        };
        // SAFETY: `id` is that of `T` in this world, which stays borrowed.
        Some(unsafe { value.deref() })
    }

    #[inline]
    fn shared<R: Resource>(&self) -> &R {
        if R::STORAGE_TYPE == StorageType::SparseSet
            && let Some(id) = id_of::<R>(self)
            && let Some(entity) = self.resource_entities().get(id)
            && let Some(values) = self.storages().sparse_sets.get(id)
            && let Some(value) = values.get(entity)
        {
            // SAFETY: as above.
            return unsafe { value.deref() };
        }
        self.resource()
    }

    #[inline]
    fn part_mut<T: Component<Mutability = Mutable>>(&mut self, entity: Entity) -> Option<Mut<'_, T>> {
        let value = self.get_mut_by_id(entity, id_of::<T>(self)?)?;
        // SAFETY: as above.
        Some(unsafe { value.with_type() })
    }

    #[inline]
    fn shared_mut<R: Resource<Mutability = Mutable>>(&mut self) -> Mut<'_, R> {
        let value = id_of::<R>(self).and_then(|id| self.get_resource_mut_by_id(id));
        // SAFETY: as above.
        unsafe { value.expect("a resource of the rules").with_type() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Component, Debug, PartialEq)]
    struct Dense(u8);
    #[derive(Component, Debug, PartialEq)]
    #[component(storage = "SparseSet")]
    struct Sparse(String);
    #[derive(Resource, Debug, PartialEq)]
    struct Single(u64);

    #[test]
    fn it_finds_what_bevy_finds_in_worlds_that_number_their_types_differently() {
        let mut one = World::new();
        one.insert_resource(Single(1));
        let mut entities = vec![one.spawn(Dense(1)).id(), one.spawn((Dense(2), Sparse("two".into()))).id()];
        let mut other = World::new();
        entities.extend([other.spawn(Sparse("three".into())).id(), other.spawn(Dense(4)).id()]);
        other.insert_resource(Single(5));
        // Its successor takes its index.
        let gone = other.spawn((Dense(6), Sparse("six".into()))).id();
        other.despawn(gone);
        entities.extend([gone, other.spawn((Dense(7), Sparse("seven".into()))).id(), Entity::PLACEHOLDER]);
        for world in [&one, &other, &other, &World::new(), &one] {
            for &entity in &entities {
                assert_eq!(world.part::<Dense>(entity), world.get(entity));
                assert_eq!(world.part::<Sparse>(entity), world.get(entity));
            }
            assert!(world.get_resource().is_none_or(|single: &Single| world.shared::<Single>() == single));
        }
        other.part_mut::<Dense>(entities[3]).unwrap().0 = 8;
        one.shared_mut::<Single>().0 = 9;
        assert!(other.part_mut::<Dense>(gone).is_none());
        assert_eq!((other.get(entities[3]), one.resource()), (Some(&Dense(8)), &Single(9)));
    }
}
