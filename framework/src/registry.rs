//! One record per plugin and per preset, found through `inventory`.

use std::any::Any;

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde_json::Value as Json;

use crate::model::{LayoutFile, RulesFile};
use crate::search::solver::SolverFile;
use crate::search::{Decomposition, Global, Local, Neighbourhood, Pruning};
use crate::{Error, Objective, Result, Separation, Setting, Traffic};

/// Makes a type a plugin: `register!(Trait, "name", Type)`.
///
/// The type is its own settings: it derives `Deserialize` and `JsonSchema`, and its doc comment is its summary.
///
/// ```
/// use holdshort_framework::{Movement, Plugin, Seconds, Separation, register};
///
/// /// Two minutes between any two flights.
/// #[derive(serde::Deserialize, schemars::JsonSchema)]
/// struct Cautious;
///
/// impl Separation for Cautious {
///     fn gap(&self, _leader: &Movement, _follower: &Movement) -> Seconds {
///         120
///     }
/// }
///
/// register!(Separation, "cautious", Cautious);
/// assert_eq!(Plugin::all()?[0].summary(), "Two minutes between any two flights.");
/// # Ok::<(), holdshort_framework::Error>(())
/// ```
#[macro_export]
macro_rules! register {
    ($kind:path, $name:literal, $settings:ty) => {
        $crate::__private::inventory::submit! {
            $crate::Plugin::__new(
                <dyn $kind as $crate::__private::Kind>::NAME,
                $name,
                ::std::module_path!(),
                $crate::__private::schema_of::<$settings>,
                |setting| {
                    let plugin: ::std::boxed::Box<dyn $kind> = ::std::boxed::Box::new(setting.parse::<$settings>()?);
                    ::std::result::Result::Ok(::std::boxed::Box::new(plugin))
                },
            )
        }
    };
}

/// Embeds a TOML text under a name: `preset!("layout", "name", text)`. The kinds are `layout`, `rules` and `solver`.
#[macro_export]
macro_rules! preset {
    ($kind:literal, $name:expr, $text:expr) => {
        $crate::__private::inventory::submit! { $crate::Preset::__new($kind, $name, $text) }
    };
}

/// The word for a plugin trait in files and messages.
pub trait Kind: 'static {
    /// That word.
    const NAME: &'static str;
}

macro_rules! kinds {
    ($($kind:ident = $name:literal),*) => {
        $(impl Kind for dyn $kind { const NAME: &'static str = $name; })*
        const KINDS: &[&str] = &[$($name),*];
    };
}

kinds!(
    Separation = "separation",
    Objective = "objective",
    Neighbourhood = "neighbourhood",
    Local = "local",
    Global = "global",
    Pruning = "pruning",
    Decomposition = "decomposition",
    Traffic = "traffic"
);

type Build = fn(&Setting) -> Result<Box<dyn Any>>;

/// The record of one plugin.
pub struct Plugin {
    kind: &'static str,
    name: &'static str,
    module: &'static str,
    schema: fn() -> Json,
    build: Build,
}

inventory::collect!(Plugin);

impl Plugin {
    #[doc(hidden)]
    pub const fn __new(
        kind: &'static str,
        name: &'static str,
        module: &'static str,
        schema: fn() -> Json,
        build: Build,
    ) -> Self {
        Self { kind, name, module, schema, build }
    }

    /// Every plugin linked into the program, by kind and name. Two of one kind and name are an error.
    pub fn all() -> Result<Vec<&'static Plugin>> {
        let mut all: Vec<&Plugin> = inventory::iter::<Plugin>().collect();
        all.sort_by_key(|plugin| (KINDS.iter().position(|kind| *kind == plugin.kind), plugin.name, plugin.module));
        match all.windows(2).find(|pair| (pair[0].kind, pair[0].name) == (pair[1].kind, pair[1].name)) {
            Some([first, second]) => Err(Error::new(format!(
                "two {} plugins are named `{}`: one in `{}`, one in `{}`",
                first.kind, first.name, first.module, second.module
            ))
            .with_remedy("give one of them another name in its `register!` line")),
            _ => Ok(all),
        }
    }

    /// Builds the plugin of trait `K` that `setting` names: by itself, or by its `type` key beside its settings.
    pub fn build<K: Kind + ?Sized>(setting: &Setting) -> Result<Box<K>> {
        let mut settings = setting.as_block();
        let known: Vec<&Plugin> = Self::all()?.into_iter().filter(|plugin| plugin.kind == K::NAME).collect();
        let names = known.iter().map(|plugin| plugin.name);
        let Some(name) = settings.remove("type") else {
            return Err(Error::new(format!("this {} has no `type`", K::NAME))
                .with_remedy(format!("add `type = \"…\"` with one of: {}", names.collect::<Vec<_>>().join(", ")))
                .at(setting.place()));
        };
        let text: String = name.parse()?;
        let plugin = known.iter().find(|plugin| plugin.name == text);
        let plugin = plugin.ok_or_else(|| Error::unknown(K::NAME, &text, names).at(name.place()))?;
        let built = (plugin.build)(&settings)?.downcast::<Box<K>>();
        built.map(|plugin| *plugin).map_err(|_| Error::internal("a plugin is registered under the wrong kind"))
    }

    /// Its kind, such as `separation`.
    pub fn kind(&self) -> &'static str {
        self.kind
    }

    /// The name that files call it by.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The first paragraph of its doc comment.
    pub fn summary(&self) -> String {
        let schema = self.schema();
        let description = schema["description"].as_str().unwrap_or_default();
        description.split("\n\n").next().unwrap_or_default().replace('\n', " ")
    }

    /// The JSON Schema of its settings.
    pub fn schema(&self) -> Json {
        (self.schema)()
    }
}

/// A layout, rules or solver file that is embedded in the program.
pub struct Preset {
    kind: &'static str,
    name: &'static str,
    text: &'static str,
}

inventory::collect!(Preset);

impl Preset {
    #[doc(hidden)]
    pub const fn __new(kind: &'static str, name: &'static str, text: &'static str) -> Self {
        Self { kind, name, text }
    }

    /// The presets of a kind (`layout`, `rules` or `solver`), by name.
    pub fn all(kind: &str) -> Vec<&'static Preset> {
        let mut all: Vec<&Preset> = inventory::iter::<Preset>().filter(|preset| preset.kind == kind).collect();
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

/// The schema of `T` in one piece, without definitions of its own.
pub fn schema_of<T: JsonSchema>() -> Json {
    let settings = SchemaSettings::draft2020_12().with(|settings| {
        settings.inline_subschemas = true;
        settings.meta_schema = None;
    });
    settings.into_generator().into_root_schema_for::<T>().to_value()
}

/// The JSON Schema of a `layout`, `rules` or `solver` file. It refers to plugins as `#/$defs/KIND`.
pub fn file_schema(kind: &str) -> Option<Json> {
    match kind {
        "layout" => Some(schema_of::<LayoutFile>()),
        "rules" => Some(schema_of::<RulesFile>()),
        "solver" => Some(schema_of::<SolverFile>()),
        _ => None,
    }
}
