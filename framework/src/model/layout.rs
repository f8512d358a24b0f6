//! The holding area as a directed graph.

use petgraph::graph::{DiGraph, NodeIndex};

use crate::{Error, Place, Result, Rules, Setting};

/// What a spot in the holding area is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Holds any number of flights, in order of arrival.
    Queue,
    /// Holds up to its capacity; first in, first out.
    Position,
    /// A way onto the runway. Holds nobody.
    Entrance,
}

/// A queue, position or entrance.
#[derive(Clone, Debug)]
pub struct Spot {
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(crate) capacity: u32,
    pub(crate) offset: u32,
    pub(crate) excludes: Vec<(String, Place)>,
}

impl Spot {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it is.
    pub fn role(&self) -> Role {
        self.role
    }

    /// How many flights a position holds; 0 for the others.
    pub fn capacity(&self) -> u32 {
        self.capacity
    }

    /// An entrance's metres from the start of the runway; 0 for the others.
    pub fn offset(&self) -> u32 {
        self.offset
    }

    /// The wake categories that may not enter, `heavy` among them.
    pub fn excludes(&self) -> impl Iterator<Item = &str> {
        self.excludes.iter().map(|(category, _)| category.as_str())
    }

    /// Whether a flight of category `wake` may enter, where `heavy` lists the heavy categories.
    pub fn admits(&self, wake: &str, heavy: &[&str]) -> bool {
        !self.excludes().any(|category| category == wake || (category == "heavy" && heavy.contains(&wake)))
    }
}

/// A holding area: queues, positions and entrances, joined without cycles.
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
}

impl Layout {
    /// A preset by name, or a TOML file by path.
    pub fn load(name: &str) -> Result<Self> {
        Self::from_setting(&Setting::text(name, &Place::file("the choice of layout")))
    }

    /// From a preset's name, a path or a table.
    pub fn from_setting(setting: &Setting) -> Result<Self> {
        let file = setting.resolve("layout")?;
        let stem = setting.as_str().and_then(|path| std::path::Path::new(path).file_stem()?.to_str());
        file.parse::<super::LayoutFile>()?.into_layout(stem.unwrap_or("layout"), file.place())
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

    /// Its graph. Queues come first, then positions, then entrances, each in the order of the file.
    pub fn graph(&self) -> &DiGraph<Spot, ()> {
        &self.graph
    }

    /// The spots with this role.
    pub fn spots(&self, role: Role) -> impl Iterator<Item = NodeIndex> + Clone + '_ {
        self.graph.node_indices().filter(move |&spot| self.graph[spot].role == role)
    }

    /// Whether it tells flights apart by their wake category.
    pub fn reads_wake(&self) -> bool {
        self.graph.node_weights().any(|spot| !spot.excludes.is_empty())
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
        const OF_ANY_SCHEME: &[&str] = &["J", "H", "U", "M", "S", "L", "A", "B", "C", "D", "E", "F", "G"];
        let known = rules.wake_scheme().map_or(OF_ANY_SCHEME, |scheme| scheme.categories());
        let mut excluded = self.graph.node_weights().flat_map(|spot| &spot.excludes);
        match excluded.find(|(category, _)| category != "heavy" && !known.contains(&category.as_str())) {
            Some((category, place)) => {
                Err(Error::unknown("wake category", category, ["heavy"].iter().chain(known)).at(place))
            }
            None => Ok(()),
        }
    }

    pub(crate) fn find(&self, name: &str) -> Option<NodeIndex> {
        self.graph.node_indices().find(|&spot| self.graph[spot].name == name)
    }
}

/// An open layout with one entrance, `E1`.
impl Default for Layout {
    fn default() -> Self {
        let mut graph = DiGraph::new();
        graph.add_node(Spot { name: "E1".into(), role: Role::Entrance, capacity: 0, offset: 0, excludes: Vec::new() });
        Self { name: "Open".into(), description: String::new(), open: true, graph }
    }
}
