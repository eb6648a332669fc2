//! Macros that let each field, feature, condition and effect be declared once.
//!
//! A field is `name: Type = mode`, where the mode is `required`, `optional`, `empty` (the type's default),
//! `{ a default }`, or `layered` (empty by default, and merged by hand rather than replaced).

macro_rules! value_type {
    ($wire:ty, optional) => { Option<<$wire as Field>::Value> };
    ($wire:ty, $other:tt) => { <$wire as Field>::Value };
}

macro_rules! settle {
    ($given:expr, $missing:ident, $owner:expr, $field:ident, $mode:tt) => {{
        let given = $given.as_ref().map(|wire| wire.value($missing));
        settle!(@fill given, $missing, $owner, $field, $mode)
    }};
    (@fill $given:ident, $missing:ident, $owner:expr, $field:ident, optional) => { $given };
    (@fill $given:ident, $missing:ident, $owner:expr, $field:ident, required) => {
        $given.unwrap_or_else(|| {
            $missing.push(Missing { owner: $owner, field: stringify!($field) });
            Default::default()
        })
    };
    (@fill $given:ident, $missing:ident, $owner:expr, $field:ident, { $default:expr }) => { $given.unwrap_or($default) };
    (@fill $given:ident, $missing:ident, $owner:expr, $field:ident, $empty:ident) => { $given.unwrap_or_default() };
}

macro_rules! overlay {
    ($mine:expr, $later:expr, layered) => {};
    ($mine:expr, $later:expr, $mode:tt) => {
        if $later.is_some() {
            $mine.clone_from(&$later);
        }
    };
}

/// Declares a struct that stands in files (`$entry`) and its settled form (`$def`).
macro_rules! record {
    ($(#[$doc:meta])* $def:ident from $entry:ident as $label:literal {
        $($(#[$field_doc:meta])* $field:ident: $wire:ty = $mode:tt,)*
    }) => {
        #[derive(Clone, Debug, Default, PartialEq, serde::Deserialize, serde::Serialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct $entry { $(pub $field: Option<$wire>,)* }

        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        pub struct $def { $($(#[$field_doc])* pub $field: value_type!($wire, $mode),)* }

        impl Field for $entry {
            type Value = $def;
            fn value(&self, missing: &mut Vec<Missing>) -> $def {
                $def { $($field: settle!(self.$field, missing, $label, $field, $mode),)* }
            }
            fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
                $(if let Some(wire) = &self.$field { wire.references(see); })*
            }
        }

        impl Default for $def {
            fn default() -> Self {
                $entry::default().value(&mut Vec::new())
            }
        }
    };
}

/// A `record!` with an id and its former ids, that makes up a section of a file.
macro_rules! section {
    ($(#[$doc:meta])* $def:ident from $entry:ident as $label:literal {
        $($(#[$field_doc:meta])* $field:ident: $wire:ty = $mode:tt,)*
    }) => {
        record! {
            $(#[$doc])* $def from $entry as $label {
                $($(#[$field_doc])* $field: $wire = $mode,)*
                /// Former ids, which saves and running games follow.
                was: Vec<Label> = layered,
            }
        }

        impl Entry for $entry {
            fn id(&self) -> Option<&str> {
                self.id.as_ref().map(|id| id.as_str())
            }
            fn was(&self) -> &[Label] {
                self.was.as_deref().unwrap_or_default()
            }

            fn merge(&mut self, later: &Self) {
                $(overlay!(self.$field, later.$field, $mode);)*
            }
        }
    };
}

/// Marks types that the game uses just as they are written.
macro_rules! verbatim {
    ($($name:ty),*) => {$(
        impl Field for $name {
            type Value = Self;
            fn value(&self, _: &mut Vec<Missing>) -> Self {
                self.clone()
            }
        }
    )*};
}

/// Declares a plain choice among names.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $(#[$first_doc:meta])* $first:ident $(, $(#[$rest_doc:meta])* $rest:ident)* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Deserialize, serde::Serialize)]
        pub enum $name { #[default] $(#[$first_doc])* $first, $($(#[$rest_doc])* $rest,)* }
        verbatim!($name);

        impl Choice for $name {
            const ALL: &[Self] = &[Self::$first, $(Self::$rest,)*];
        }
    };
}

/// Declares an enum whose variants each carry the phrase that descriptions use for them.
macro_rules! vocabulary {
    ($(#[$doc:meta])* $name:ident {
        $($(#[$variant_doc:meta])* $variant:ident
            $(($($part:ident: $part_type:ty),*))? $({$($field:ident: $field_type:ty),*})? => $phrase:literal,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, serde::Deserialize, serde::Serialize)]
        #[serde(deny_unknown_fields)]
        pub enum $name {
            $($(#[$variant_doc])* $variant $(($($part_type),*))? $({$($field: $field_type),*})?,)*
        }

        impl Field for $name {
            type Value = Self;
            fn value(&self, _: &mut Vec<Missing>) -> Self {
                self.clone()
            }
            fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
                match self {$(
                    Self::$variant $(($($part),*))? $({$($field),*})? => {
                        $($($part.references(see);)*)?
                        $($($field.references(see);)*)?
                    }
                )*}
            }
        }

        impl Phrase for $name {
            #[allow(unused_variables, reason = "a phrase need not mention every part")]
            fn phrase(&self, names: &dyn Fn(Kind, &str) -> String) -> String {
                match self {$(
                    Self::$variant $(($($part),*))? $({$($field),*})? => {
                        $($(let $part = $part.phrase(names);)*)?
                        $($(let $field = $field.phrase(names);)*)?
                        agree_with_counts(&format!($phrase))
                    }
                )*}
            }
        }
    };
}
