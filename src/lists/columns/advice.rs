//! Asks for all the fields that a list lacks at once, each with the column that could fill it.

use holdshort_framework::Error;

use super::fields::Fields;
use super::names;
use super::profile::{Content, Profile, Side};
use crate::lists::text::some_of;

impl Fields<'_> {
    /// The error for a list without the field `name`.
    pub fn missing(&self, name: &str) -> Error {
        let lacks = |field: &str| self.get(field).is_ok_and(|field| !field.exists());
        let is_missing = |field: &&str| match *field {
            "wake" => lacks("wake") && lacks("type"),
            field => lacks(field) && (field == "sid" || !names::fields().any(|known| known == field)),
        };
        let others = self.needed.iter().map(String::as_str).filter(|_| !self.is_log).filter(is_missing);
        let all: indexmap::IndexSet<&str> = [name].into_iter().chain(others).collect();
        let (fields, headers) =
            (all.iter().map(|it| format!("`{it}`")), self.columns().map(|(_, it)| format!("`{it}`")));
        let error = Error::new(format!(
            "the list has no column {}; its headers are {}",
            some_of(fields, 12),
            some_of(headers, 40)
        ));
        let remedies: Vec<String> = all.iter().map(|field| self.advice_for(field)).collect();
        self.table.at_header(error.with_remedy(remedies.join("\n")))
    }

    fn advice_for(&self, name: &str) -> String {
        let is_unused = |it: &&Profile<'_>| !names::fields().any(|field| names::could_be(it.header, field));
        let unused = || self.profiles().iter().filter(is_unused);
        let field_of = |it: &Profile<'_>| match it.content? {
            Content::Types if name == "wake" => Some("type"),
            Content::Times if name == "takeoff" => Some("takeoff"),
            Content::Airports if name == "sid" && it.side() != Some(Side::Origin) && it.values.len() > 1 => Some("sid"),
            content => Some(content.meaning().field).filter(|field| *field == name),
        };
        let mut fitting: Vec<_> = unused().filter_map(|it| Some((field_of(it)?, it))).collect();
        fitting.sort_by_key(|(_, it)| {
            let is_elsewhere = name == "ready" && it.side() == Some(Side::Destination);
            (it.content == Some(Content::Airports), is_elsewhere, name == "ready" && !it.says("sched* std plan*"))
        });
        // A slip of the pen in a header counts only where the cells do not speak against it.
        let open = unused().filter(|it| it.content.is_none() && name != "wake").map(|it| it.header);
        let misspelt = Error::nearest(name, open).map(|header| format!("`--column \"{name}={header}\"`"));
        let flags = fitting.iter().map(|(field, it)| {
            let stands_in = if it.content == Some(Content::Airports) { ", in place of routes" } else { "" };
            format!("`--column \"{field}={}\"` (such as `{}`{stands_in})", it.header, it.commonest())
        });
        let flags: Vec<String> = flags.take(4).chain(misspelt).collect();
        let flags = if flags.is_empty() { format!("`--column \"{name}=HEADER\"`") } else { flags.join(" or ") };
        let has_known_header = self.columns().any(|(_, header)| names::fields().any(|it| names::could_be(header, it)));
        let otherwise = match name {
            "ready" | "takeoff" if has_known_header || self.reading.no_header => String::new(),
            "ready" | "takeoff" => "; if the list has no header, give `--no-header`".into(),
            "wake" if fitting.is_empty() => {
                ", name the aircraft types with `--column type=HEADER`, or give `--default wake=M`".into()
            }
            _ => format!(", or give `--default {name}={}`", if name == "wake" { "M" } else { "VALUE" }),
        };
        format!("name `{name}` with {flags}{otherwise}")
    }
}
