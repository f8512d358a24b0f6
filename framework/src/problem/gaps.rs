//! One rule's answers, asked once for each pair of movements that it can tell apart.

use indexmap::{IndexMap, IndexSet};
use petgraph::graph::NodeIndex;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::routing::Routing;
use crate::model::{Flight, Formula, FormulaValue, Layout, Operation, Role, Rule, Sheet, Usage};
use crate::settings::{Error, Result};

const MOST_KINDS_PER_RULE: usize = 4096;
/// Formulas take some seconds for so many operations.
const MOST_OPERATIONS: usize = 100_000_000;

/// Its kinds are its classes of flights, each on each of its classes of ways.
#[derive(Clone)]
pub(crate) struct RuleGaps {
    class_of_flight: Vec<u32>,
    /// By spot.
    class_of_way: Vec<u32>,
    ways: usize,
    kinds: usize,
    gaps: Vec<u16>,
}

/// What a rule can tell of an entrance or a runway.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Way<'a> {
    runway: &'a str,
    entrance: &'a str,
    offset: u32,
}

/// What it can tell of a flight: the cells that its plugin reads, and what its formulas make of the flight on each way.
type Traits<'a> = (Operation, SmallVec<[&'a str; 2]>, Vec<Option<FormulaValue>>);

/// The flights of a class, by their indexes.
type Classes<'a> = IndexMap<Traits<'a>, SmallVec<[usize; 2]>, FxBuildHasher>;

/// The pieces that a rule is asked about.
#[derive(Clone, Copy)]
pub(super) struct Questions<'a> {
    pub flights: &'a [Flight],
    pub sheet: &'a Sheet,
    pub routing: &'a Routing,
    pub layout: &'a Layout,
}

impl RuleGaps {
    /// The row and column of a flight that uses this entrance or runway.
    pub fn kind(&self, flight: usize, way: NodeIndex) -> u32 {
        self.class_of_flight[flight] * self.ways as u32 + self.class_of_way[way.index()]
    }

    pub fn row(&self, leader: u32) -> &[u16] {
        &self.gaps[leader as usize * self.kinds..][..self.kinds]
    }

    pub fn longest(&self) -> u16 {
        self.gaps.iter().copied().max().unwrap_or(0)
    }
}

impl<'a> Questions<'a> {
    pub fn ask(self, rule: &Rule) -> Result<RuleGaps> {
        for formula in rule.formulas().filter(|_| !self.flights.is_empty()) {
            formula.check_for_pairs().and_then(|()| formula.check_columns(self.sheet))?;
        }
        let (ways, class_of_way) = classes_of_ways(rule, self.layout);
        let (classes, class_of_flight) = self.classes_of_flights(rule, &ways);
        let kinds = classes.len() * ways.len();
        check_size(rule, kinds)?;
        let mut table = RuleGaps { class_of_flight, class_of_way, ways: ways.len(), kinds, gaps: Vec::new() };
        let usage = |kind: usize| self.usage(classes[kind / ways.len()][0], ways[kind % ways.len()]);
        let usages: Vec<Usage<'_>> = (0..kinds).map(usage).collect();
        // A formula need not make sense of a way that no such flight can take, or of a flight behind itself.
        let has_formulas = rule.formulas().next().is_some();
        let is_used = if has_formulas { self.kinds_in_use(&table) } else { vec![true; kinds] };
        let mut is_checked = vec![false; classes.len()];
        table.gaps = vec![0; kinds * kinds];
        for leader in (0..kinds).filter(|&kind| is_used[kind]) {
            for follower in (0..kinds).filter(|&kind| is_used[kind]) {
                let (pair, [first, second]) =
                    ([usages[leader], usages[follower]], [leader, follower].map(|it| it / ways.len()));
                let binds = rule.binds(pair[0], pair[1]);
                for (class, usage) in [first, second].into_iter().zip(pair).filter(|_| matches!(binds, Ok(true))) {
                    if !std::mem::replace(&mut is_checked[class], true) {
                        rule.plugin
                            .check_flight(&rule.view(usage, false))
                            .map_err(|error| usage.flight.blame(error))?;
                    }
                }
                let gap = binds.and_then(|binds| if binds { checked_gap(rule, pair) } else { Ok(0) });
                let behind = classes[second].get(usize::from(first == second));
                table.gaps[leader * kinds + follower] = match (gap, behind) {
                    (Ok(gap), _) => gap,
                    (Err(error), _) if !has_formulas => return Err(error),
                    (Err(_), None) => 0,
                    (Err(error), Some(&behind)) => {
                        let (behind, ahead) = (self.flights[behind].id(), pair[0].flight.id());
                        return Err(error.after(format_args!("follower `{behind}` behind leader `{ahead}`")));
                    }
                };
            }
        }
        Ok(table)
    }

    fn usage(self, flight: usize, Way { runway, entrance, offset }: Way<'a>) -> Usage<'a> {
        let operation = self.routing.operations[flight];
        Usage { sheet: self.sheet, flight: &self.flights[flight], operation, runway, entrance, offset }
    }

    fn classes_of_flights(self, rule: &Rule, ways: &IndexSet<Way<'a>, FxBuildHasher>) -> (Classes<'a>, Vec<u32>) {
        let (mut classes, mut class_of_flight) = (Classes::default(), Vec::with_capacity(self.flights.len()));
        let is_bound = Operation::ALL.map(|own| rule.between.involves(own, &self.routing.present));
        let reads_ways = rule.formulas().any(|it| ["runway", "entrance", "offset"].iter().any(|name| it.reads(name)));
        let telling_ways = if reads_ways { ways.len() } else { 1 };
        for (index, (flight, &operation)) in self.flights.iter().zip(&self.routing.operations).enumerate() {
            let (is_bound, mut traits) = (is_bound[operation as usize], Vec::new());
            let columns = rule.columns.iter().map(String::as_str).chain(rule.optional_column());
            let cells = columns.filter(|_| is_bound).map(|column| flight.get(column));
            for formula in rule.formulas().filter(|_| is_bound) {
                ways.iter().take(telling_ways).for_each(|&way| formula.traits(self.usage(index, way), &mut traits));
            }
            let entry = classes.entry((operation, cells.collect(), traits));
            class_of_flight.push(entry.index() as u32);
            let members = entry.or_default();
            members.extend((members.len() < 2).then_some(index));
        }
        (classes, class_of_flight)
    }

    fn kinds_in_use(self, table: &RuleGaps) -> Vec<bool> {
        let mut is_used = vec![false; table.kinds];
        for (index, flight) in self.flights.iter().enumerate() {
            let may_use =
                |&way: &NodeIndex| flight.departed().is_some() || self.routing.admits(self.layout, way, index, flight);
            self.routing
                .ways(self.layout, index)
                .filter(may_use)
                .for_each(|way| is_used[table.kind(index, way) as usize] = true);
        }
        is_used
    }
}

fn check_size(rule: &Rule, kinds: usize) -> Result<()> {
    let operations: usize = rule.formulas().map(Formula::size).sum();
    let most = MOST_KINDS_PER_RULE.min((MOST_OPERATIONS / operations.max(1)).isqrt());
    if kinds <= most {
        return Ok(());
    }
    Err(Error::new(format!("the rule `{}` tells {kinds} kinds of take-off apart", rule.name))
        .with_remedy(format!("the most is {most}: group the values that it reads"))
        .at(rule.location.as_ref()))
}

fn checked_gap(rule: &Rule, [leader, follower]: [Usage<'_>; 2]) -> Result<u16> {
    let gap = rule.gap(leader, follower)?;
    u16::try_from(gap).map_err(|_| {
        Error::new(format!("the rule `{}` asks for a gap of {gap} s", rule.name))
            .with_remedy(format!("a gap is from 0 to {} s", u16::MAX))
            .at(rule.location.as_ref())
    })
}

/// The ways that the rule can tell apart, and which of them each spot is.
fn classes_of_ways<'a>(rule: &Rule, layout: &'a Layout) -> (IndexSet<Way<'a>, FxBuildHasher>, Vec<u32>) {
    let (mut ways, mut class_of_way) = (IndexSet::default(), vec![0; layout.graph.node_count()]);
    let (reads_offset, reads_entrance) = (rule.reads_offset(), rule.reads_entrance());
    for way in layout.spots(Role::Entrance).chain(layout.spots(Role::Runway)) {
        let entrance = if reads_entrance { layout.entrance_of(way) } else { "" };
        let offset = if reads_offset { layout.graph[way].offset } else { 0 };
        class_of_way[way.index()] = ways.insert_full(Way { runway: layout.runway_of(way), entrance, offset }).0 as u32;
    }
    (ways, class_of_way)
}
