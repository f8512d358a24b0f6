//! Layouts, rules and solvers that are embedded in the program, found through `inventory`.

/// Embeds a TOML text under a name: `preset!("layout", "name", text)`. The families are `layout`, `rules` and `solver`.
#[macro_export]
macro_rules! preset {
    ($family:literal, $name:expr, $text:expr) => {
        $crate::__private::inventory::submit! { $crate::Preset::__new($family, $name, $text) }
    };
}

/// A layout, rules or solver file that is embedded in the program.
pub struct Preset {
    family: &'static str,
    name: &'static str,
    text: &'static str,
}

inventory::collect!(Preset);

impl Preset {
    #[doc(hidden)]
    pub const fn __new(family: &'static str, name: &'static str, text: &'static str) -> Self {
        Self { family, name, text }
    }

    /// The presets of a family (`layout`, `rules` or `solver`), by name.
    pub fn all(family: &str) -> Vec<&'static Preset> {
        let mut all: Vec<&Preset> = inventory::iter::<Preset>().filter(|preset| preset.family == family).collect();
        all.sort_by_key(|preset| preset.name);
        all
    }

    /// The name that files and flags call it by.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its TOML.
    pub fn text(&self) -> &'static str {
        self.text
    }
}
