//! Which instances rest on the same random numbers or the same flights. Together they are one independent draw.
//!
//! Joining too many only widens an interval, so any sign of a common source joins two.

use std::collections::HashMap;

use indexmap::IndexSet;
use petgraph::unionfind::UnionFind;
use serde_json::Value;

use crate::experiment::{Dimension, Labels, Manifest};

#[derive(PartialEq, Eq, Hash)]
enum Source<'a> {
    /// A generator's seed, and the name of the instance.
    Seed(String, &'a str),
    /// The name of a traffic without its sweep or the path of its files, and the name of the instance.
    Named(String, &'a str),
    /// The digest of the flights.
    Flights(&'a str),
}

/// For each run, the numbers of its instance and of its draw.
pub fn of(manifest: &Manifest, runs: &[&Labels]) -> Vec<(usize, usize)> {
    let digests: Vec<&Value> =
        manifest.settings["instances"].as_object().into_iter().flat_map(|all| all.values()).collect();
    let simulations = manifest.settings["simulation"].as_object().map_or(1, |all| all.len().max(1));
    let cases_of_each = manifest.drawings.len().max(1) * manifest.goals.len().max(1) * simulations;
    let (mut instances, mut first_with) = (IndexSet::new(), HashMap::new());
    let mut draws = UnionFind::new(runs.len());
    let mut numbers = Vec::new();
    for labels in runs {
        let (instance, _) = instances.insert_full((&labels.traffic, &labels.instance));
        let digest = digests.get(labels.case / cases_of_each).and_then(|digest| digest.as_str());
        for source in sources(&manifest.settings["traffic"][&labels.traffic], labels).chain(digest.map(Source::Flights))
        {
            draws.union(*first_with.entry(source).or_insert(instance), instance);
        }
        numbers.push(instance);
    }
    numbers.into_iter().map(|instance| (instance, draws.find_mut(instance))).collect()
}

fn sources<'a>(traffic: &Value, labels: &'a Labels) -> impl Iterator<Item = Source<'a>> + use<'a> {
    let named = |name: String| Source::Named(name, &labels.instance);
    // A list that has grown is still that list, whatever its seed.
    let sources = match traffic.get("seed").filter(|_| traffic.get("growth").is_none()) {
        Some(seed) => [Some(Source::Seed(seed.to_string(), &labels.instance)), None],
        None => [
            Some(named(labels.part(Dimension::Traffic).into())),
            traffic.get("path").map(|path| named(path.to_string())),
        ],
    };
    sources.into_iter().flatten()
}
