//! The rules that the margins are laid over, as far as they suit the log.

use holdshort_framework::{Location, Operation, Result, Rules, Seconds, Setting};
use serde_json::{Map, Value, json};

use super::log::Log;

/// Stands in where the rules have no least gap. The margin corrects it.
const SOME_GAP: u16 = 60;

pub struct Minima {
    /// Each a table, without a margin.
    pub separations: Vec<Value>,
    /// The other keys of the rules file.
    pub rest: Map<String, Value>,
    pub notes: Vec<String>,
}

impl Minima {
    pub fn new(rules: &Setting, log: &Log, until: Seconds) -> Result<Self> {
        let mut rest = rules.resolve("rules")?.to_json().as_object().cloned().unwrap_or_default();
        let stated = rest.shift_remove("separation").and_then(|it| it.as_array().cloned()).unwrap_or_default();
        rest.shift_remove("description");
        let mut minima = Self { separations: Vec::new(), rest, notes: Vec::new() };
        for mut rule in stated {
            let columns = minima.rules_of(&[rule.clone()])?.columns_for(&Operation::ALL);
            if let Some(column) = columns.iter().find(|column| !log.has_column(column, until)) {
                minima.notes.push(format!(
                    "The flights of the fit have no {column}, so the rule {} is left out.",
                    rule["type"]
                ));
                continue;
            }
            rule.as_object_mut().and_then(|table| table.shift_remove("margin"));
            // A log shows what one runway keeps. A minimum between two would tie them in a way that nobody has measured.
            if rule["between"]["runways"] == "any" {
                let note = format!(
                    "The rule {} binds only flights on one runway, since a log shows no gap between two.",
                    rule["type"]
                );
                minima.notes.extend((log.runways.len() > 1).then_some(note));
                rule["between"].as_object_mut().and_then(|table| table.shift_remove("runways"));
            }
            minima.separations.push(rule);
        }
        minima.add_least_gaps(log);
        Ok(minima)
    }

    /// Each pair of movements needs some rule that can carry its margin.
    fn add_least_gaps(&mut self, log: &Log) {
        let present = &Operation::ALL[..if log.has_landings() { 2 } else { 1 }];
        for (leader, follower) in present.iter().flat_map(|leader| present.iter().map(move |it| (leader, it))) {
            let binds_all = |rule: &Value| {
                let usual = if rule["type"] == "approach" { "arrival" } else { "departure" };
                let has = |side: &str, own: &Operation| {
                    ["any", own.name()].contains(&rule["between"][side].as_str().unwrap_or(usual))
                };
                let is_whole = (rule["type"] == "minimum" && rule["seconds"] != 0) || rule["type"] == "approach";
                is_whole
                    && has("leader", leader)
                    && has("follower", follower)
                    && rule["when"].is_null()
                    && rule["between"]["runways"] != "other"
            };
            if !self.separations.iter().any(binds_all) {
                let between = json!({ "leader": leader, "follower": follower });
                self.separations.push(json!({ "type": "minimum", "seconds": SOME_GAP, "between": between }));
            }
        }
    }

    pub fn rules(&self) -> Result<Rules> {
        self.rules_of(&self.separations)
    }

    fn rules_of(&self, separations: &[Value]) -> Result<Rules> {
        let mut file = self.rest.clone();
        file.insert("separation".into(), separations.into());
        Rules::from_setting(&Setting::from_json(&file.into(), &Location::file("the rules")))
    }
}
