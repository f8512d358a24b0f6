//! JSON Schemas of the files that users write, with every plugin that is linked in.

use holdshort_framework::{Formula, Plugin, Result, file_schema, schema_of};
use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use crate::experiment::ExperimentFile;

pub const FILE_TYPES: [&str; 6] = ["experiment", "layout", "rules", "solver", "objective", "traffic"];

/// The keys of one type of file, with references still open.
pub fn keys_of(family: &str) -> Value {
    match family {
        "experiment" => schema_of::<ExperimentFile>(),
        "terms" => holdshort_plugins::terms_schema().clone(),
        _ => file_schema(family).unwrap_or_else(|| json!({ "$ref": format!("#/$defs/{family}") })),
    }
}

pub fn of(family: &str) -> Result<Value> {
    let (mut schema, all) = (keys_of(family), definitions()?);
    let mut used = Map::new();
    let is_used = |name: &str, by: &str| by.contains(&format!("\"#/$defs/{name}\""));
    while let Some((name, definition)) = {
        let so_far = format!("{schema}{}", Value::from(used.clone()));
        all.iter().find(|(name, _)| !used.contains_key(*name) && is_used(name, &so_far))
    } {
        used.insert(name.clone(), definition.clone());
    }
    schema["$schema"] = "https://json-schema.org/draft/2020-12/schema".into();
    schema["title"] = format!("holdshort {family}").into();
    schema["$defs"] = used.into();
    Ok(schema)
}

fn definitions() -> Result<Map<String, Value>> {
    let (text, table) = (json!({ "type": "string" }), json!({ "type": "object" }));
    let mut forms: IndexMap<&str, Vec<Value>> = IndexMap::new();
    for plugin in Plugin::all()? {
        let forms = forms.entry(plugin.family()).or_default();
        let schema = plugin.schema();
        let mut required = schema["required"].as_array().cloned().unwrap_or_default();
        forms.extend(required.is_empty().then(|| json!({ "const": plugin.name(), "description": plugin.summary() })));
        required.push("type".into());
        let mut properties = schema["properties"].as_object().cloned().unwrap_or_default();
        properties.insert("type".into(), json!({ "const": plugin.name(), "description": plugin.summary() }));
        properties.extend(
            file_schema("between").filter(|_| plugin.family() == "separation").map(|it| ("between".to_owned(), it)),
        );
        if plugin.family() == "side-search" {
            properties.extend(keys_of("terms")["properties"].as_object().cloned().unwrap_or_default());
        }
        let common = match plugin.family() {
            "objective" => json!({ "name": text, "factor": { "type": "integer", "minimum": 0 }, "tables": table }),
            "separation" => {
                let margin = json!({ "anyOf": [{ "type": "integer" }, file_schema("margin")] });
                json!({ "when": schema_of::<Formula>(), "margin": margin })
            }
            _ => json!({}),
        };
        common.as_object().into_iter().flatten().for_each(|(key, it)| _ = properties.entry(key).or_insert(it.clone()));
        forms.push(
            json!({ "type": "object", "properties": properties, "required": required, "additionalProperties": false }),
        );
    }
    let blend = json!({ "blend": { "type": ["object", "array", "string"] }, "name": text, "tables": table });
    forms.entry("objective").or_default().extend([
        json!({ "type": "string", "pattern": "\\.toml$|[,+*]" }),
        json!({ "type": "object", "properties": blend, "required": ["blend"], "additionalProperties": false }),
    ]);
    forms.extend(["layout", "rules", "solver"].map(|family| (family, vec![text.clone(), keys_of(family)])));

    // A list of objectives as a part. The loader checks what its tables hold.
    let mut all = Map::from_iter([("objectives-part".into(), json!({ "type": ["object", "array", "string"] }))]);
    let mut simulation = schema_of::<holdshort_framework::Simulation>();
    simulation["properties"]["policy"] = json!({ "$ref": "#/$defs/policy" });
    simulation["properties"]["errors"] = json!({ "type": ["array", "string"] });
    forms.insert("simulation", vec![simulation]);
    for (family, forms) in forms {
        let one = json!({ "$ref": format!("#/$defs/{family}") });
        all.insert(format!("{family}-list"), json!({ "anyOf": [one, { "type": "array", "items": one }] }));
        // In an experiment, a part may also be named, swept, or derived from another.
        let mut inline: Vec<Value> = forms.iter().filter(|form| form.get("properties").is_some()).cloned().collect();
        for form in &mut inline {
            (form["properties"]["name"], form["properties"]["sweep"]) = (text.clone(), json!({ "type": "object" }));
            form["properties"]["only_on"] =
                if family == "solver" { json!({ "type": ["array", "string"] }) } else { false.into() };
            if family == "solver" {
                form["properties"]["repeats"] = json!({ "type": "integer", "minimum": 1 });
            }
        }
        inline
            .extend([text.clone(), json!({ "type": "object", "properties": { "from": text }, "required": ["from"] })]);
        let item = json!({ "$ref": format!("#/$defs/{family}-item") });
        let named = json!({ "type": "object", "additionalProperties": item });
        all.insert(format!("{family}-part"), json!({ "anyOf": [item, { "type": "array", "items": item }, named] }));
        all.insert(format!("{family}-item"), json!({ "anyOf": inline }));
        all.insert(family.into(), json!({ "anyOf": forms }));
    }
    Ok(all)
}

/// For each key of an object's schema: its name, what it takes, its default or `required`, and its meaning.
pub fn describe(schema: &Value) -> Vec<[String; 4]> {
    let is_required = |key: &str| schema["required"].as_array().is_some_and(|keys| keys.iter().any(|it| it == key));
    let mut rows = Vec::new();
    for (key, property) in schema["properties"].as_object().into_iter().flatten() {
        let default = match &property["default"] {
            _ if is_required(key) => "required".to_owned(),
            Value::Null | Value::Object(_) => String::new(),
            default => default.to_string(),
        };
        let meaning = property["description"].as_str().unwrap_or_default().replace('\n', " ");
        rows.push([key.clone(), type_name(property), default, meaning]);
        for (inner, step) in [(property, ""), (&property["items"], "[]"), (&property["additionalProperties"], ".NAME")]
        {
            rows.extend(describe(inner).into_iter().map(|[own, a, b, c]| [format!("{key}{step}.{own}"), a, b, c]));
        }
    }
    rows
}

fn type_name(property: &Value) -> String {
    let variants = property["oneOf"].as_array().into_iter().flatten().map(|variant| &variant["const"]);
    let values: Vec<&str> =
        property["enum"].as_array().into_iter().flatten().chain(variants).filter_map(Value::as_str).collect();
    let name = match (property["$ref"].as_str(), property["type"].as_str().or(property["type"][0].as_str())) {
        _ if !values.is_empty() => return values.join(", "),
        _ if property["format"] == "formula" => "number or formula",
        (Some(reference), _) => {
            reference.trim_start_matches("#/$defs/").trim_end_matches("-part").trim_end_matches("-list")
        }
        (_, Some("integer")) => "whole number",
        (_, Some("string")) => "text",
        (_, Some("array")) => "list",
        (_, Some("object")) => "table",
        (_, Some("boolean")) => "true, false",
        (_, other) => other.unwrap_or("number or text"),
    };
    name.to_owned()
}
