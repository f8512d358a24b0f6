//! Where a layout's spots go in its drawing: the runways on top, then a row for each step away from them.
//!
//! Graph libraries cannot hold entrances to their order and distance along a runway, so this is done here.

use holdshort_framework::{Layout, Role, Spot};
use petgraph::graph::NodeIndex;

pub const RUNWAY_HEIGHT: f64 = 40.0;
const RUNWAY_PITCH: f64 = 64.0;
pub const SLOT: f64 = 24.0;
/// So many of a queue's flights are shown.
pub const QUEUE_SLOTS: u32 = 3;
const ROW_GAP: f64 = 44.0;
const MARGIN: f64 = 24.0;

#[derive(Clone, Copy, Default)]
pub struct Frame {
    /// The middle.
    pub x: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Frame {
    /// The middle of a slot, counted from the head.
    pub fn slot(&self, index: u32) -> (f64, f64) {
        (self.x, self.top + 6.0 + SLOT * (f64::from(index) + 0.5))
    }
}

pub struct Geometry {
    /// By spot, without the runways.
    pub frames: Vec<Frame>,
    /// Each edge as its points from tail to head; it runs straight up through the rows that it passes.
    pub edges: Vec<Vec<(f64, f64)>>,
    pub width: f64,
    pub height: f64,
}

/// A spot, or the point where an edge passes a row.
#[derive(Default)]
struct Item {
    row: usize,
    frame: Frame,
    next: Vec<usize>,
}

pub fn slots(spot: &Spot) -> u32 {
    if spot.role() == Role::Queue { QUEUE_SLOTS } else { spot.capacity() }
}

/// The names of the runways; one without a name if the layout has none.
pub fn runways(layout: &Layout) -> Vec<&str> {
    let named = layout.spots(Role::Runway).map(|runway| layout.runway_of(runway));
    named.chain((!layout.has_runways()).then_some("")).collect()
}

/// The top of a runway's strip. The first lies next to the holding area.
pub fn runway_top(layout: &Layout, name: &str) -> f64 {
    16.0 + RUNWAY_PITCH * runways(layout).iter().rev().position(|own| *own == name).unwrap_or(0) as f64
}

/// The lines of text in a spot's box.
pub fn caption(spot: &Spot) -> Vec<String> {
    let detail = match spot.role() {
        Role::Queue => Some("queue".to_owned()),
        Role::Position => (spot.capacity() > 1).then(|| format!("holds {}", spot.capacity())),
        Role::Runway => (!spot.takes_arrivals()).then(|| "no arrivals".to_owned()),
        _ => Some(format!("at {} m", spot.offset())),
    };
    let taxi = match spot.longest_taxi() {
        0 => None,
        longest if longest == spot.taxi() => Some(format!("taxi {longest} s")),
        longest => Some(format!("taxi {} to {longest} s", spot.taxi())),
    };
    let excludes: Vec<&str> = spot.excludes().collect();
    [spot.name().to_owned()]
        .into_iter()
        .chain(detail)
        .chain(taxi)
        .chain((spot.travel() > 0).then(|| format!("travel {} s", spot.travel())))
        .chain(spot.width_code().map(|code| format!("up to code {code}")))
        .chain(spot.conditions().map(|text| match text.char_indices().nth(24) {
            Some((end, _)) => format!("if {}…", &text[..end]),
            None => format!("if {text}"),
        }))
        .chain((!excludes.is_empty()).then(|| format!("no {}", excludes.join(", "))))
        .collect()
}

impl Geometry {
    pub fn of(layout: &Layout) -> Self {
        let graph = layout.graph();
        let rows = rows(layout);
        let spots = graph.node_count() - layout.spots(Role::Runway).count();
        let items = graph.node_indices().take(spots).map(|index| {
            let (spot, lines) = (&graph[index], caption(&graph[index]));
            let width = lines.iter().map(|line| line.chars().count() as f64 * 7.6 + 16.0).fold(76.0, f64::max);
            let height = 12.0 + SLOT * f64::from(slots(spot)) + 16.0 * lines.len() as f64;
            Item { row: rows[index.index()], frame: Frame { width, height, ..Frame::default() }, next: Vec::new() }
        });
        let mut items: Vec<Item> = items.collect();
        let chains = graph.raw_edges().iter().map(|edge| {
            let (from, to) = (edge.source().index(), edge.target().index());
            let passed = (rows[to] + 1..rows[from]).rev().map(|row| {
                items.push(Item { row, ..Item::default() });
                items.len() - 1
            });
            let chain: Vec<usize> = [from].into_iter().chain(passed).chain([to]).collect();
            chain.windows(2).for_each(|pair| items[pair[0]].next.push(pair[1]));
            chain
        });
        let chains: Vec<Vec<usize>> = chains.collect();
        let height = arrange(layout, &mut items);

        let left = items.iter().map(|item| item.frame.x - item.frame.width / 2.0).fold(f64::MAX, f64::min);
        items.iter_mut().for_each(|item| item.frame.x += MARGIN - left);
        let width = items
            .iter()
            .map(|item| item.frame.x + item.frame.width / 2.0 + MARGIN)
            .fold(if layout.has_runways() { 420.0 } else { 340.0 }, f64::max);
        let points = |chain: &Vec<usize>| {
            let ends =
                chain.iter().map(|&item| items[item].frame).flat_map(|it| [(it.x, it.top + it.height), (it.x, it.top)]);
            ends.skip(1).take(2 * chain.len() - 2).collect()
        };
        let frames = items[..spots].iter().map(|item| item.frame).collect();
        Self { frames, edges: chains.iter().map(points).collect(), width, height }
    }
}

/// Each spot's longest way to an entrance; the queues all stand in the last row.
fn rows(layout: &Layout) -> Vec<usize> {
    let graph = layout.graph();
    let mut rows = vec![0; graph.node_count()];
    for spot in petgraph::algo::toposort(graph, None).unwrap_or_default().into_iter().rev() {
        rows[spot.index()] = graph.neighbors(spot).map(|next| rows[next.index()] + 1).max().unwrap_or(0);
    }
    let last = rows.iter().copied().max().unwrap_or(0);
    layout.spots(Role::Queue).for_each(|queue| rows[queue.index()] = last);
    rows
}

/// Puts each item under what it leads to, as far as its neighbours allow. Returns the height of it all.
fn arrange(layout: &Layout, items: &mut [Item]) -> f64 {
    let graph = layout.graph();
    let furthest = graph.node_weights().map(Spot::offset).max().unwrap_or(0).max(1);
    let pixels_per_metre = (400.0 / f64::from(furthest)).min(0.7);
    let mut top = runway_top(layout, runways(layout)[0]) + RUNWAY_HEIGHT;
    for row in 0..=items.iter().map(|item| item.row).max().unwrap_or(0) {
        let wish = |item: usize| match &items[item].next[..] {
            [] => f64::from(graph[NodeIndex::new(item)].offset()) * pixels_per_metre,
            next => next.iter().map(|&next| items[next].frame.x).sum::<f64>() / next.len() as f64,
        };
        let mut wishes: Vec<(f64, usize)> =
            (0..items.len()).filter(|&item| items[item].row == row).map(|item| (wish(item), item)).collect();
        wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut edge, mut pushed) = (f64::MIN, 0.0);
        let height = wishes.iter().map(|&(_, item)| items[item].frame.height).fold(0.0, f64::max);
        for &(wish, item) in &wishes {
            let frame = &mut items[item].frame;
            (frame.x, frame.top, frame.height) = (wish.max(edge + 22.0 + frame.width / 2.0), top, height);
            (edge, pushed) = (frame.x + frame.width / 2.0, pushed + frame.x - wish);
        }
        wishes.iter().for_each(|&(_, item)| items[item].frame.x -= pushed / wishes.len() as f64);
        top += height + ROW_GAP;
    }
    top - ROW_GAP + MARGIN
}
