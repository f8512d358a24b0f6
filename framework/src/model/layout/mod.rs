//! The holding area as a directed graph.

pub(crate) mod file;
pub(super) mod map;
mod placing;
pub(super) mod spot;
pub(super) mod width;

use std::sync::Arc;

use indexmap::IndexMap;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::unionfind::UnionFind;

use super::formula::Formula;
use super::rules::Rules;
use crate::settings::{Error, Location, Result, Setting};
use file::LayoutFile;
use map::Map;
use spot::{Role, Spot};

/// In one area, whose positions and queues are the bits of a word.
pub(crate) const MOST_PLACES: u64 = 64;

/// A holding area: queues, positions and entrances, joined without cycles, and the runways beside it.
///
/// ```
/// # use holdshort_framework::{Layout, Setting};
/// let file = Setting::from_toml("bay.toml", r#"
///     queues.Taxiway.next = ["Bay", "Runway"]
///     positions.Bay.next = ["Runway"]
///     entrances.Runway = {}
/// "#)?;
/// assert_eq!(Layout::from_setting(&file)?.graph().edge_count(), 3);
/// # Ok::<(), holdshort_framework::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Layout {
    pub(crate) name: String,
    pub(crate) description: String,
    pub(crate) open: bool,
    pub(crate) graph: DiGraph<Spot, ()>,
    pub(crate) map: Arc<Map>,
}

impl Layout {
    /// A preset by name, or a TOML file by path.
    pub fn load(name: &str) -> Result<Self> {
        Self::from_setting(&Setting::text(name, &Location::file("the choice of layout")))
    }

    /// From a preset's name, a path or a table.
    pub fn from_setting(setting: &Setting) -> Result<Self> {
        let file = setting.resolve("layout")?;
        let stem = setting.as_str().and_then(|path| std::path::Path::new(path).file_stem()?.to_str());
        let mut stated: LayoutFile = file.clone().sharing_tables()?.parse()?;
        stated.apply_changes()?;
        let mut graph = stated.graph(file.location())?;
        placing::fill_in(&mut graph, stated.map.as_ref(), stated.taxi_speed()?);
        stated.check_added_travel(&graph)?;
        let layout = Self {
            graph,
            name: stated.name.unwrap_or_else(|| stem.unwrap_or("layout").to_owned()),
            description: stated.description.unwrap_or_default(),
            open: stated.open,
            map: Arc::new(stated.map.unwrap_or_default()),
        };
        layout.check_areas().map_err(|error| error.at(file.location()))?;
        Ok(layout)
    }

    /// With its runways and entrances alone, so that any order is possible. Of the time to an entrance, only a `taxi`
    /// that is the same from all queues is left.
    pub(crate) fn in_the_open(&self) -> Self {
        let is_way = |_, spot: &Spot| matches!(spot.role, Role::Entrance | Role::Runway).then(|| spot.in_the_open());
        Self { open: true, graph: self.graph.filter_map(is_way, |_, _| None), ..self.clone() }
    }

    /// Whether two texts name one runway, as `RWY 09L` and `9L` do.
    pub fn is_same_runway(one: &str, other: &str) -> bool {
        spot::plain_runway(one) == spot::plain_runway(other)
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it models.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// Whether any take-off order is possible.
    pub fn is_open(&self) -> bool {
        self.open
    }

    /// Whether its moves take time, since some place has `travel`. Each move of a plan then has a time of its own.
    pub fn has_travel(&self) -> bool {
        self.graph.node_weights().any(|spot| spot.travel.is_some())
    }

    /// Whether some flight may need time to get to an entrance.
    pub fn delays_flights(&self) -> bool {
        self.has_travel() || self.graph.node_weights().any(|spot| spot.longest_taxi() > 0)
    }

    /// Its graph. Queues come first, then positions, then entrances, then runways, each in the order of the file.
    pub fn graph(&self) -> &DiGraph<Spot, ()> {
        &self.graph
    }

    /// What is drawn around it, if its spots have coordinates.
    pub fn map(&self) -> &Map {
        &self.map
    }

    /// The spots with this role.
    pub fn spots(&self, role: Role) -> impl Iterator<Item = NodeIndex> + Clone + '_ {
        self.graph.node_indices().filter(move |&spot| self.graph[spot].role == role)
    }

    /// Its queues and positions, in groups that no taxiway joins. An entrance holds nobody, so it joins nothing.
    pub(crate) fn areas(&self) -> Vec<Vec<NodeIndex>> {
        let holders = self.spots(Role::Queue).chain(self.spots(Role::Position));
        let mut joined = UnionFind::new(self.graph.node_count());
        for edge in self.graph.raw_edges().iter().filter(|edge| self.graph[edge.target()].role == Role::Position) {
            joined.union(edge.source(), edge.target());
        }
        let mut areas = IndexMap::<NodeIndex, Vec<NodeIndex>>::new();
        holders.for_each(|spot| areas.entry(joined.find(spot)).or_default().push(spot));
        areas.into_values().collect()
    }

    /// A queue counts as one place.
    pub(crate) fn places_in(&self, area: &[NodeIndex]) -> u64 {
        area.iter().map(|&spot| u64::from(self.graph[spot].capacity.max(1))).sum()
    }

    fn check_areas(&self) -> Result<()> {
        let Some(area) = self.areas().into_iter().find(|area| self.places_in(area) > MOST_PLACES) else {
            return Ok(());
        };
        let (name, size) = (self.graph[area[0]].name(), self.places_in(&area));
        Err(Error::new(format!("the area of `{name}` has {size} places and queues")).with_remedy(format!(
            "the most is {MOST_PLACES} in each area that no taxiway joins to another; model a long taxiway as a queue"
        )))
    }

    /// Whether it names its runways. If not, it has one, and no arrivals.
    pub fn has_runways(&self) -> bool {
        self.graph.raw_nodes().last().is_some_and(|node| node.weight.role == Role::Runway)
    }

    /// The name of the runway that a spot is, or that an entrance leads onto; empty on a layout without runways.
    pub fn runway_of(&self, spot: NodeIndex) -> &str {
        let first = self.graph.raw_nodes().partition_point(|node| node.weight.role != Role::Runway);
        self.graph.node_weight(NodeIndex::new(first + self.graph[spot].runway)).map_or("", Spot::name)
    }

    /// Its name if it is an entrance, and else nothing.
    pub(crate) fn entrance_of(&self, spot: NodeIndex) -> &str {
        Some(&self.graph[spot]).filter(|spot| spot.role == Role::Entrance).map_or("", Spot::name)
    }

    /// The number of the runway that a text names, in any usual spelling.
    pub(crate) fn find_runway(&self, text: &str) -> Result<usize> {
        let names = self.spots(Role::Runway).map(|spot| self.graph[spot].name());
        let alike = || names.clone().position(|name| Self::is_same_runway(name, text));
        let unknown = || match self.has_runways() {
            true => Error::unknown("runway", text, names.clone()),
            false => Error::new(format!("the layout has no runway `{text}`"))
                .with_remedy(format!("add `[runways.{text}]` to it")),
        };
        names.clone().position(|name| name == text).or_else(alike).ok_or_else(unknown)
    }

    /// Whether it tells flights apart by their wake category.
    pub fn reads_wake(&self) -> bool {
        self.graph
            .node_weights()
            .any(|spot| !spot.excludes.is_empty() || spot.conditions.iter().any(|it| it.reads("heavy")))
    }

    /// The columns that it reads where a list has them.
    pub fn optional_columns(&self) -> Vec<String> {
        let spots = || self.graph.node_weights();
        let stand = spots().any(|spot| !spot.stands.is_empty()).then_some("stand");
        let widths = ["wingspan", "width_code"].into_iter().filter(|_| spots().any(|spot| spot.width_code.is_some()));
        let of_formulas = spots().flat_map(|spot| &spot.conditions).flat_map(Formula::columns);
        of_formulas.chain(stand.into_iter().chain(widths).map(str::to_owned)).collect()
    }

    /// Whether a flight of category `wake` can get from `from` onto the runway.
    pub fn has_way_out(&self, from: NodeIndex, wake: &str, heavy: &[&str]) -> bool {
        let admitted = petgraph::visit::NodeFiltered::from_fn(&self.graph, |spot| self.graph[spot].admits(wake, heavy));
        let mut search = petgraph::visit::Dfs::new(&admitted, from);
        self.graph[from].admits(wake, heavy)
            && std::iter::from_fn(|| search.next(&admitted)).any(|spot| self.graph[spot].role == Role::Entrance)
    }

    /// Refuses an exclusion that is no category under these rules.
    pub fn check_categories(&self, rules: &Rules) -> Result<()> {
        const OF_ANY_SCHEME: &[&str] = &["J", "H", "U", "M", "S", "L", "A", "B", "C", "D", "E", "F", "G", "I"];
        let known = rules.wake_scheme().map_or(OF_ANY_SCHEME, |scheme| scheme.categories());
        let mut excluded = self.graph.node_weights().flat_map(|spot| &spot.excludes);
        match excluded.find(|(category, _)| category != "heavy" && !known.contains(&category.as_str())) {
            Some((category, location)) => {
                Err(Error::unknown("wake category", category, ["heavy"].iter().chain(known)).at(location))
            }
            None => Ok(()),
        }
    }

    pub(crate) fn find(&self, name: &str) -> Option<NodeIndex> {
        spot::find(&self.graph, name)
    }
}

/// An open layout with one entrance, `E1`.
impl Default for Layout {
    fn default() -> Self {
        let mut graph = DiGraph::new();
        graph.add_node(Spot::new("E1", Role::Entrance));
        Self { name: "Open".into(), description: String::new(), open: true, graph, map: Arc::default() }
    }
}
