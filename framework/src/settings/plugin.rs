//! One record per plugin, found through `inventory`.

use std::any::Any;
use std::sync::LazyLock;

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde_json::Value as Json;

use super::error::{Error, Result};
use super::setting::Setting;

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
    ($family:path, $name:literal, $settings:ty) => {
        $crate::__private::inventory::submit! {
            $crate::Plugin::__new(
                <dyn $family as $crate::__private::Family>::NAME,
                $name,
                ::std::module_path!(),
                $crate::__private::schema_of::<$settings>,
                |setting| {
                    let plugin: ::std::boxed::Box<dyn $family> = ::std::boxed::Box::new(setting.parse::<$settings>()?);
                    ::std::result::Result::Ok(::std::boxed::Box::new(plugin))
                },
            )
        }
    };
}

/// A plugin trait. The plugins that implement it are a family.
pub trait Family: 'static {
    /// The word for the family in files and messages.
    const NAME: &'static str;
}

/// The families in the order in which they are listed.
const FAMILIES: &[&str] = &[
    "separation",
    "constraint",
    "objective",
    "neighbourhood",
    "local",
    "global",
    "pruning",
    "acceptance",
    "decomposition",
    "side-search",
    "traffic",
    "policy",
];

type Build = fn(&Setting) -> Result<Box<dyn Any>>;

/// A plugin with the name that files call it by.
#[derive(Clone)]
pub(crate) struct Named<T> {
    pub name: &'static str,
    pub block: T,
}

/// The record of one plugin.
pub struct Plugin {
    family: &'static str,
    name: &'static str,
    module: &'static str,
    schema: fn() -> Json,
    build: Build,
}

inventory::collect!(Plugin);

impl Plugin {
    #[doc(hidden)]
    pub const fn __new(
        family: &'static str,
        name: &'static str,
        module: &'static str,
        schema: fn() -> Json,
        build: Build,
    ) -> Self {
        Self { family, name, module, schema, build }
    }

    /// Every plugin linked into the program, by family and name. Two of one family and name are an error.
    pub fn all() -> Result<Vec<&'static Plugin>> {
        static SORTED: LazyLock<Vec<&Plugin>> = LazyLock::new(|| {
            let mut all: Vec<&Plugin> = inventory::iter::<Plugin>().collect();
            all.sort_by_cached_key(|plugin| {
                (FAMILIES.iter().position(|family| *family == plugin.family), plugin.name, plugin.module)
            });
            all
        });
        match SORTED.windows(2).find(|pair| (pair[0].family, pair[0].name) == (pair[1].family, pair[1].name)) {
            Some([first, second]) => Err(Error::new(format!(
                "two {} plugins are named `{}`: one in `{}`, one in `{}`",
                first.family, first.name, first.module, second.module
            ))
            .with_remedy("give one of them another name in its `register!` line")),
            _ => Ok(SORTED.clone()),
        }
    }

    /// Builds the plugin of trait `K` that `setting` names: by itself, or by its `type` key beside its settings.
    pub fn build<K: Family + ?Sized>(setting: &Setting) -> Result<Box<K>> {
        Self::build_named(setting).map(|named| named.block)
    }

    pub(crate) fn build_named<K: Family + ?Sized>(setting: &Setting) -> Result<Named<Box<K>>> {
        let mut settings = setting.as_block();
        let known: Vec<&Plugin> = Self::all()?.into_iter().filter(|plugin| plugin.family == K::NAME).collect();
        let names = known.iter().map(|plugin| plugin.name);
        let Some(name) = settings.remove("type") else {
            return Err(Error::new(format!("this {} has no `type`", K::NAME))
                .with_remedy(format!("add `type = \"…\"` with one of: {}", names.collect::<Vec<_>>().join(", ")))
                .at(setting.location()));
        };
        let text: String = name.parse()?;
        let plugin = known.iter().find(|plugin| plugin.name == text);
        let Some(plugin) = plugin else {
            let unknown = Error::unknown(K::NAME, &text, names).at(name.location());
            return Err(match Self::all()?.into_iter().find(|other| other.name == text) {
                Some(other) => unknown.with_remedy(format!("`{text}` belongs under `{}`", other.family)),
                None => unknown,
            });
        };
        let built = (plugin.build)(&settings)?.downcast::<Box<K>>();
        built
            .map(|block| Named { name: plugin.name, block: *block })
            .map_err(|_| Error::internal("a plugin is registered under the wrong family"))
    }

    /// Takes out a key that all plugins of a family share. A plugin's own setting of that name comes first.
    pub(crate) fn take_common<K: Family + ?Sized>(block: &mut Setting, key: &str) -> Option<Setting> {
        block.get(key)?;
        if Self::has_own::<K>(block, key) { None } else { block.remove(key) }
    }

    pub(crate) fn has_own<K: Family + ?Sized>(block: &Setting, key: &str) -> bool {
        let is_its = |plugin: &&Plugin| plugin.family == K::NAME && Some(plugin.name) == block.block_type();
        Self::all()
            .unwrap_or_default()
            .into_iter()
            .filter(is_its)
            .any(|it| it.schema()["properties"].get(key).is_some())
    }

    /// Its family, such as `separation`.
    pub fn family(&self) -> &'static str {
        self.family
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

/// The schema of `T` in one piece, without definitions of its own.
pub fn schema_of<T: JsonSchema>() -> Json {
    let settings = SchemaSettings::draft2020_12().with(|settings| {
        settings.inline_subschemas = true;
        settings.meta_schema = None;
    });
    settings.into_generator().into_root_schema_for::<T>().to_value()
}
