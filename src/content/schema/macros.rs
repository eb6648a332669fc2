//! Macros that let each field, feature, condition and effect be declared once.
//!
//! A field is `name: Type = mode`, where the mode is `required`, `optional`, `empty` (the type's default),
//! `{ a default }`, `keyed` (a list whose elements merge by id), `completed` (a list that is replaced, but for the
//! elements that their `outlasts` keeps), or `layered` (merged by hand).

macro_rules! value_type {
    ($wire:ty, optional) => { Option<<$wire as $crate::content::schema::Field>::Value> };
    ($wire:ty, $other:tt) => { <$wire as $crate::content::schema::Field>::Value };
}

macro_rules! resolve_field {
    ($given:expr, $missing:ident, $owner:expr, $field:ident, $mode:tt) => {{
        let given = $given.as_ref().map(|wire| wire.value($missing));
        resolve_field!(@fill given, $missing, $owner, $field, $mode)
    }};
    (@fill $given:ident, $missing:ident, $owner:expr, $field:ident, optional) => { $given };
    (@fill $given:ident, $missing:ident, $owner:expr, $field:ident, required) => {
        $given.unwrap_or_else(|| {
            $missing.push($crate::content::schema::Missing { owner: $owner, field: stringify!($field) });
            Default::default()
        })
    };
    (@fill $given:ident, $missing:ident, $owner:expr, $field:ident, { $default:expr }) => { $given.unwrap_or($default) };
    (@fill $given:ident, $missing:ident, $owner:expr, $field:ident, $empty:ident) => { $given.unwrap_or_default() };
}

macro_rules! overlay {
    ($mine:expr, $later:expr, layered) => {};
    ($mine:expr, $later:expr, keyed) => {
        for later in $later.iter().flatten() {
            $crate::content::schema::Keyed::merge_into(later, $mine.get_or_insert_default());
        }
    };
    ($mine:expr, $later:expr, completed) => {
        if let Some(later) = &$later {
            let kept = $mine.take().into_iter().flatten().filter(|earlier| earlier.outlasts(later));
            $mine = Some(later.iter().cloned().chain(kept).collect());
        }
    };
    ($mine:expr, $later:expr, $mode:tt) => {
        if $later.is_some() {
            $mine.clone_from(&$later);
        }
    };
}

/// Declares a struct that stands in files (`$entry`) and its resolved form (`$def`).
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

        impl $crate::content::schema::Field for $entry {
            type Value = $def;
            fn value(&self, missing: &mut Vec<$crate::content::schema::Missing>) -> $def {
                $def { $($field: resolve_field!(self.$field, missing, $label, $field, $mode),)* }
            }
            fn references(&self, see: &mut dyn FnMut($crate::content::schema::Kind, &str)) {
                $(if let Some(wire) = &self.$field { wire.references(see); })*
            }
        }

        has_schema! {
            $entry => $crate::content::schema::Schema::Record(stringify!($entry), members![$($field: $wire = $mode),*]),
        }

        impl Default for $def {
            fn default() -> Self {
                $crate::content::schema::Field::value(&$entry::default(), &mut Vec::new())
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
                was: Vec<$crate::content::schema::Label> = layered,
            }
        }

        impl $crate::content::schema::Entry for $entry {
            fn id(&self) -> Option<&str> {
                self.id.as_ref().map(|id| id.as_str())
            }
            fn was(&self) -> &[$crate::content::schema::Label] {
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
        impl $crate::content::schema::Field for $name {
            type Value = Self;
            fn value(&self, _: &mut Vec<$crate::content::schema::Missing>) -> Self {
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
        variants!($name { $first, $($rest,)* });

        impl $crate::content::schema::Choice for $name {
            const ALL: &[Self] = &[Self::$first, $(Self::$rest,)*];
        }
    };
}

/// Declares an enum whose variants each carry the phrase that descriptions use for them, unless `special_phrase` has one.
///
/// Its formulas are worked out when it is asked or happens. Only the level is bound before, since the item may be gone.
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

        variants!($name { $($variant $(($($part: $part_type),*))? $({$($field: $field_type),*})?,)* });

        impl $crate::content::schema::Field for $name {
            type Value = Self;
            fn value(&self, _: &mut Vec<$crate::content::schema::Missing>) -> Self {
                self.clone()
            }
            fn references(&self, see: &mut dyn FnMut($crate::content::schema::Kind, &str)) {
                match self {$(
                    Self::$variant $(($($part),*))? $({$($field),*})? => {
                        $($($part.references(see);)*)?
                        $($($field.references(see);)*)?
                    }
                )*}
            }
            fn variables(&self, see: &mut dyn FnMut(&Variable)) {
                let see = &mut |variable: &Variable| if *variable == Variable::Level { see(variable) };
                match self {$(
                    Self::$variant $(($($part),*))? $({$($field),*})? => {
                        $($($part.variables(see);)*)?
                        $($($field.variables(see);)*)?
                    }
                )*}
            }
            fn bind(&mut self, read: $crate::content::schema::ReadSome) {
                let read = &|variable: &Variable| if *variable == Variable::Level { read(variable) } else { None };
                match self {$(
                    Self::$variant $(($($part),*))? $({$($field),*})? => {
                        $($($part.bind(read);)*)?
                        $($($field.bind(read);)*)?
                    }
                )*}
            }
        }

        impl $crate::content::schema::Phrase for $name {
            #[allow(unused_variables, reason = "a phrase need not mention every part")]
            fn phrase(&self, names: &dyn Fn($crate::content::schema::Kind, &str) -> String) -> String {
                if let Some(special) = self.special_phrase(names) {
                    return $crate::content::schema::agree_with_counts(&special);
                }
                match self {$(
                    Self::$variant $(($($part),*))? $({$($field),*})? => {
                        $($(let $part = $part.phrase(names);)*)?
                        $($(let $field = $field.phrase(names);)*)?
                        $crate::content::schema::agree_with_counts(&format!($phrase))
                    }
                )*}
            }
        }
    };
}

/// Declares every feature, as `Name: Placement { fields }`, beside `FeatureData` and `Placement` in `feature.rs`.
macro_rules! features {
    ($($(#[$doc:meta])* $kind:ident: $placement:ident {
        $($(#[$field_doc:meta])* $field:ident: $wire:ty = $mode:tt,)*
    })*) => {
        /// A feature as a file gives it.
        #[derive(Clone, Debug, PartialEq, serde::Deserialize, serde::Serialize)]
        #[serde(deny_unknown_fields)]
        pub enum FeatureEntry {
            $($kind {
                id: Option<$crate::content::schema::Label>,
                when: Option<Vec<$crate::content::schema::Condition>>,
                text: Option<$crate::content::schema::Template>,
                $($field: Option<$wire>,)*
            },)*
        }

        has_schema! {
            FeatureEntry => $crate::content::schema::Schema::Choice("FeatureEntry", const { &[$(
                variant!(@ $kind, Named, const { &[
                    $(member!($field: $wire = $mode),)*
                    member!(when: Vec<$crate::content::schema::Condition> = empty),
                    member!(@ id, $crate::content::schema::Label, matches!(stringify!($kind).as_bytes(), b"Ability"), ""),
                    member!(text: $crate::content::schema::Template = optional),
                ] })
            ),*] }),
        }

        #[derive(Clone, Debug, PartialEq)]
        pub enum Feature { $($kind($kind),)* }

        $(
            $(#[$doc])*
            #[derive(Clone, Debug, PartialEq)]
            pub struct $kind {
                pub id: Option<$crate::content::schema::Label>,
                pub when: Vec<$crate::content::schema::Condition>,
                /// Stands in descriptions in place of the words that would be made for it.
                pub text: Option<$crate::content::schema::Template>,
                $($(#[$field_doc])* pub $field: value_type!($wire, $mode),)*
                pub source: Option<std::sync::Arc<Source>>,
            }

            impl FeatureData for $kind {
                const ON_FLOOR: bool = matches!(Placement::$placement, Placement::Anywhere);
                const IS_A_USE: bool = matches!(Placement::$placement, Placement::CarriedOrFixed);
                fn of(feature: &Feature) -> Option<&Self> {
                    if let Feature::$kind(data) = feature { Some(data) } else { None }
                }
                fn when(&self) -> &[$crate::content::schema::Condition] {
                    &self.when
                }
            }
        )*

        impl Feature {
            pub fn when(&self) -> &[$crate::content::schema::Condition] {
                match self { $(Feature::$kind(data) => &data.when,)* }
            }

            pub fn key(&self) -> (&'static str, Option<&$crate::content::schema::Label>) {
                match self { $(Feature::$kind(data) => (stringify!($kind), data.id.as_ref()),)* }
            }

            pub fn text(&self) -> Option<&$crate::content::schema::Template> {
                match self { $(Feature::$kind(data) => data.text.as_ref(),)* }
            }

            /// What it is worked out from, if it has formulas.
            pub fn source(&self) -> Option<&std::sync::Arc<Source>> {
                match self { $(Feature::$kind(data) => data.source.as_ref(),)* }
            }

            /// Whether it works while its item lies on the floor.
            pub fn works_on_floor(&self, is_fixed: bool) -> bool {
                match self { $(Feature::$kind(_) => $kind::ON_FLOOR || ($kind::IS_A_USE && is_fixed),)* }
            }
        }

        impl FeatureEntry {
            pub const KINDS: &[&str] = &[$(stringify!($kind)),*];

            /// Features merge when their keys are equal.
            pub fn key(&self) -> (&'static str, Option<&$crate::content::schema::Label>) {
                match self { $(FeatureEntry::$kind { id, .. } => (stringify!($kind), id.as_ref()),)* }
            }

            pub fn set_id(&mut self, new: $crate::content::schema::Label) {
                match self { $(FeatureEntry::$kind { id, .. } => *id = Some(new),)* }
            }

            /// With its numbers as they stand, and any name that is left in them at 0.
            fn resolve(
                &self,
                source: Option<std::sync::Arc<Source>>,
                missing: &mut Vec<$crate::content::schema::Missing>,
            ) -> Feature {
                match self {$(
                    FeatureEntry::$kind { id, when, text, $($field,)* } => Feature::$kind($kind {
                        id: id.clone(),
                        when: when.clone().unwrap_or_default(),
                        text: text.clone(),
                        $($field: resolve_field!($field, missing, stringify!($kind), $field, $mode),)*
                        source,
                    }),
                )*}
            }

            pub fn merge(&mut self, later: &FeatureEntry) {
                match self {$(
                    FeatureEntry::$kind { when, text, $($field,)* .. } => {
                        if let FeatureEntry::$kind { when: Some(given), .. } = later {
                            *when = Some(given.clone());
                        }
                        if let FeatureEntry::$kind { text: Some(given), .. } = later {
                            *text = Some(given.clone());
                        }
                        $(if let FeatureEntry::$kind { $field: given @ Some(_), .. } = later {
                            $field.clone_from(given);
                        })*
                    }
                )*}
            }
        }

        impl $crate::content::schema::Field for FeatureEntry {
            type Value = Feature;
            fn value(&self, missing: &mut Vec<$crate::content::schema::Missing>) -> Feature {
                self.at_level_zero(missing)
            }
            fn variables(&self, see: &mut dyn FnMut(&Variable)) {
                match self {$(
                    FeatureEntry::$kind { when, text, $($field,)* .. } => {
                        if let Some(when) = when {
                            when.variables(see);
                        }
                        if let Some(text) = text {
                            text.variables(see);
                        }
                        $(if let Some(wire) = $field { wire.variables(see); })*
                    }
                )*}
            }
            fn bind(&mut self, read: $crate::content::schema::ReadSome) {
                match self {$(
                    FeatureEntry::$kind { when, text, $($field,)* .. } => {
                        if let Some(when) = when {
                            when.bind(read);
                        }
                        if let Some(text) = text {
                            text.bind(read);
                        }
                        $(if let Some(wire) = $field { wire.bind(read); })*
                    }
                )*}
            }
            fn references(&self, see: &mut dyn FnMut($crate::content::schema::Kind, &str)) {
                match self {$(
                    FeatureEntry::$kind { when, text, $($field,)* .. } => {
                        if let Some(when) = when {
                            when.references(see);
                        }
                        if let Some(text) = text {
                            text.references(see);
                        }
                        $(if let Some(wire) = $field { wire.references(see); })*
                    }
                )*}
            }
        }
    };
}

/// For types that a file gives in quotes, and that have `FromStr` and `Display`.
macro_rules! written_as_text {
    ($($name:ident: $expected:literal),*) => {$(
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }
        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                struct Parse;
                impl serde::de::Visitor<'_> for Parse {
                    type Value = $name;
                    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                        f.write_str($expected)
                    }
                    fn visit_str<E: serde::de::Error>(self, text: &str) -> Result<$name, E> {
                        text.parse().map_err(E::custom)
                    }
                    fn visit_u64<E: serde::de::Error>(self, number: u64) -> Result<$name, E> {
                        self.visit_str(&number.to_string())
                    }
                }
                deserializer.deserialize_any(Parse)
            }
        }
    )*};
}
