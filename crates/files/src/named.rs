/// Declares an enum that files spell by name, in any letter case, or by an alias after a `|`. The calling crate needs
/// `serde` and `schemars`.
#[macro_export]
macro_rules! named_enum {
    ($(#[$meta:meta])* $name:ident, $what:literal { $($(#[$item:meta])* $variant:ident = $text:literal $(| $alias:literal)*),+ $(,)? }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, schemars::JsonSchema)]
        #[schemars(transform = Self::list_aliases)]
        pub enum $name {
            $($(#[$item])* #[serde(rename = $text)] $variant),+
        }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            const ALIASES: &[(Self, &'static str)] = &[$($((Self::$variant, $alias),)*)+];

            fn list_aliases(schema: &mut schemars::Schema) {
                if let Some(names) = schema.get_mut("enum").and_then(|it| it.as_array_mut()) {
                    names.extend(Self::ALIASES.iter().map(|&(_, alias)| alias.into()));
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $text),+
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $name {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                let names = Self::ALL.iter().map(|&item| (item, item.name()));
                let mut known = names.chain(Self::ALIASES.iter().copied());
                let found = known.find(|(_, name)| $crate::same_name(name, text));
                found.map(|(item, _)| item).ok_or_else(|| $crate::unknown_name($what, text, &[$($text),+]))
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $crate::yaml::from_scalar(deserializer, concat!("one ", $what, " name"), str::parse)
            }
        }
    };
}
