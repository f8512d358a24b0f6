//! `holdshort plugins`.

use holdshort_framework::{Error, Plugin, Preset, Result, Setting};
use serde_json::Value;

use super::{Outcome, print};
use crate::output::columns;
use crate::schema;

/// List the plugins and presets, or explain one with its settings
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort plugins wake")]
pub struct Plugins {
    /// A plugin, a family of plugins such as `pruning`, or a preset
    name: Option<String>,
    /// Print the plugins as Markdown, with all their settings
    #[arg(long, conflicts_with = "name")]
    markdown: bool,
}

const PRESET_FAMILIES: [&str; 3] = ["solver", "rules", "layout"];

impl Plugins {
    pub fn run(self) -> Result<Outcome> {
        let mut plugins = Plugin::all()?;
        plugins.retain(|plugin| plugin.schema()["deprecated"] != true);
        let presets = PRESET_FAMILIES
            .iter()
            .flat_map(|&family| Preset::all(family).into_iter().map(move |preset| (family, preset)));
        if self.markdown {
            return print(&markdown(&plugins));
        }
        let Some(name) = self.name else {
            let rows =
                plugins.iter().map(|plugin| vec![plugin.family().into(), plugin.name().into(), plugin.summary()]);
            let presets = presets
                .map(|(family, preset)| vec![format!("{family} preset"), preset.name().into(), description(preset)]);
            return print(&columns::table(&["family", "name", "summary"], rows.chain(presets)));
        };
        let chosen = plugins
            .iter()
            .filter(|plugin| plugin.name() == name || plugin.family() == name)
            .map(|plugin| explain(plugin));
        let as_files = presets.clone().filter(|(_, preset)| preset.name() == name);
        let pages: Vec<String> = chosen
            .chain(as_files.map(|(family, preset)| format!("# The {family} preset `{name}`\n{}", preset.text())))
            .collect();
        if pages.is_empty() {
            let known = plugins.iter().map(|plugin| plugin.name()).chain(presets.map(|(_, preset)| preset.name()));
            return Err(Error::unknown("plugin or preset", &name, known));
        }
        print(&pages.join("\n"))
    }
}

pub fn description(preset: &Preset) -> String {
    let file = Setting::from_toml(preset.name(), preset.text()).ok();
    file.and_then(|file| Some(file.get("description")?.as_str()?.to_owned())).unwrap_or_default()
}

fn explain(plugin: &Plugin) -> String {
    let schema = plugin.schema();
    let terms = (plugin.family() == "side-search").then(|| schema::describe(&schema::keys_of("terms")));
    let rows: Vec<Vec<String>> =
        schema::describe(&schema).into_iter().chain(terms.into_iter().flatten()).map(Vec::from).collect();
    let settings = if rows.is_empty() {
        "It has no settings.\n".into()
    } else {
        columns::table(&["setting", "takes", "default", "meaning"], rows)
    };
    format!(
        "{} `{}`\n\n{}\n\n{settings}",
        plugin.family(),
        plugin.name(),
        schema["description"].as_str().unwrap_or_default()
    )
}

fn markdown(plugins: &[&Plugin]) -> String {
    let mut page = String::new();
    for of_family in plugins.chunk_by(|a, b| a.family() == b.family()) {
        page += &format!("## Family `{}`\n\n", of_family[0].family());
        if of_family[0].family() == "side-search" {
            page += &format!(
                "Each has these terms beside its own settings.\n\n{}\n",
                markdown_keys(&schema::keys_of("terms"))
            );
        }
        for plugin in of_family {
            let schema = plugin.schema();
            page += &format!("### `{}`\n\n{}\n\n", plugin.name(), schema["description"].as_str().unwrap_or_default());
            page += &Some(markdown_keys(&schema) + "\n").filter(|table| table.len() > 1).unwrap_or_default();
        }
    }
    page
}

pub fn markdown_keys(schema: &Value) -> String {
    let rows = schema::describe(schema).into_iter().map(|[key, takes, default, meaning]| {
        let default = if default.is_empty() || default == "required" {
            default
        } else {
            format!("`{}`", default.replace(',', ", "))
        };
        format!("| `{key}` | {takes} | {default} | {meaning} |\n")
    });
    let rows: String = rows.collect();
    if rows.is_empty() { rows } else { format!("| key | takes | default | meaning |\n|---|---|---|---|\n{rows}") }
}
