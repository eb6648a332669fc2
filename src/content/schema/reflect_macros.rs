//! Macros that make a type's `Schema` from its declaration.

macro_rules! has_schema {
    ($($type:ty => $schema:expr,)*) => {$(
        impl $crate::content::schema::HasSchema for $type {
            fn schema() -> $crate::content::schema::Schema {
                $schema
            }
        }
    )*};
}

macro_rules! member {
    ($name:ident: $type:ty = required) => { member!(@ $name, $type, true, "") };
    ($name:ident: $type:ty = { $default:expr }) => { member!(@ $name, $type, false, stringify!($default)) };
    ($name:ident: $type:ty = $mode:ident) => { member!(@ $name, $type, false, "") };
    (@ $name:ident, $type:ty, $is_required:expr, $default:expr) => {
        $crate::content::schema::Member {
            name: stringify!($name),
            schema: <$type as $crate::content::schema::HasSchema>::schema,
            is_required: $is_required,
            default: $default,
        }
    };
}

macro_rules! members {
    ($($name:ident: $type:ty = $mode:tt),*) => { const { &[$(member!($name: $type = $mode)),*] } };
}

macro_rules! variant {
    ($name:ident) => { variant!(@ $name, None, &[]) };
    ($name:ident ($($part:ident: $type:ty),*)) => { variant!(@ $name, Positional, members![$($part: $type = required),*]) };
    ($name:ident {$($field:ident: $type:ty),*}) => { variant!(@ $name, Named, members![$($field: $type = required),*]) };
    (@ $name:ident, $brackets:ident, $members:expr) => {
        $crate::content::schema::Variant {
            name: stringify!($name),
            brackets: $crate::content::schema::Brackets::$brackets,
            members: $members,
        }
    };
}

/// The schema of an enum. It does not compile unless it lists each variant with the types that it has.
macro_rules! variants {
    ($name:ident $(<$argument:ty>)? {
        $($variant:ident $(($($part:ident: $part_type:ty),*))? $({$($field:ident: $field_type:ty),*})?,)*
    }) => {
        has_schema! {
            $name $(<$argument>)? => $crate::content::schema::Schema::Choice(
                stringify!($name),
                const { &[$(variant!($variant $(($($part: $part_type),*))? $({$($field: $field_type),*})?)),*] },
            ),
        }

        const _: fn(&$name $(<$argument>)?) = |value| match value {$(
            $name::$variant $(($($part),*))? $({$($field),*})? => {
                $($(let _: &$part_type = $part;)*)?
                $($(let _: &$field_type = $field;)*)?
            }
        )*};
    };
}
