//! How to read a list: the same settings as flags and as keys of an experiment file.

use holdshort_framework::{Error, Result};
use indexmap::IndexMap;

/// How to read a flight list.
#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Reading the list")]
pub struct Reading {
    /// Which header holds a field, such as ready=dep_time
    #[arg(long, value_name = "FIELD=HEADER", value_parser = pair)]
    pub column: Vec<(String, String)>,
    /// What a value stands for, such as wake:Pesada=H; an empty TO means no value
    #[arg(long, value_name = "FIELD:FROM=TO", value_parser = mapping)]
    pub map: Vec<(String, String, String)>,
    /// What an absent or empty field is, such as wake=M
    #[arg(long, value_name = "FIELD=VALUE", value_parser = pair)]
    pub default: Vec<(String, String)>,
    /// Keep only these rows; also !=, <, <=, > and >=. Numbers, times and dates compare by value
    #[arg(long = "where", value_name = "HEADER=VALUE", value_parser = condition)]
    pub filter: Vec<String>,
    /// Leave out these rows, which otherwise get a warning
    #[arg(long, value_name = "ROWS", value_delimiter = ',')]
    pub drop: Vec<Unwanted>,
    /// Leave this column unread
    #[arg(long, value_name = "HEADER")]
    pub ignore: Vec<String>,
    /// The list has no header: its columns go by their numbers, from 1
    #[arg(long)]
    pub no_header: bool,
    /// How times are written: seconds, minutes, unix, unix-ms, hhmm, hhmmss, ddhhmm, excel, dmy, mdy, ymd, or a pattern such as "%d/%m/%Y %H:%M"
    #[arg(long, value_name = "F")]
    pub time_format: Option<String>,
    /// The sheet of a workbook, by name or number
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// The encoding of a text file, such as windows-1252 [default: detected]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
}

/// Rows that most likely stand for no take-off of their own.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum, serde::Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Unwanted {
    Cancelled,
    CodeShares,
    Hidden,
}

fn condition(text: &str) -> Result<String, &'static str> {
    if ["==", "<>", "=>", "=<"].iter().any(|slip| text.contains(slip)) {
        return Err("the operators are =, !=, <, <=, > and >=");
    }
    let has_header = text.find(['=', '<', '>']).is_some_and(|at| !text[..at].trim().is_empty());
    has_header.then(|| text.to_owned()).ok_or("write it as HEADER=VALUE, in quotes if it has < or >")
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) =
        text.split_once('=').filter(|(name, _)| !name.trim().is_empty()).ok_or("write it as NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

fn mapping(text: &str) -> Result<(String, String, String), &'static str> {
    let parts = text.split_once(':').and_then(|(field, rest)| Some((field, rest.rsplit_once('=')?)));
    let (field, (from, to)) = parts.ok_or("write it as FIELD:FROM=TO")?;
    Ok((field.trim().to_owned(), from.trim().to_owned(), to.trim().to_owned()))
}

/// A table's values as text, whether they were written in quotes or not.
pub fn pairs(table: &IndexMap<String, serde_json::Value>) -> Result<Vec<(String, String)>> {
    let mut pairs = Vec::new();
    for (name, value) in table {
        for value in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
            if value.is_object() || value.is_array() {
                return Err(
                    Error::new(format!("`{name}` has a table for a value")).with_remedy("write text or a number")
                );
            }
            pairs.push((name.clone(), value.as_str().map_or_else(|| value.to_string(), str::to_owned)));
        }
    }
    Ok(pairs)
}
