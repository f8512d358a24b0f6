//! A layout's transition table, for people to read.

use std::sync::Arc;

use indexmap::IndexSet;
use petgraph::graph::NodeIndex;

use super::detail::Detail;
use super::event::Symbol;
use super::outline::Outline;
use super::part::Part;
use super::placement::Placements;
use super::placement::{Placement, Token};
use super::shape::Shape;
use super::state::AreaState;
use super::trace;
use crate::limits::{Limits, Run};
use crate::model::Layout;
use crate::tuning::Tuning;

/// One take-off from one pattern of occupied positions, with the moves that it forces.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition {
    /// The occupied positions before, each once for every flight in it.
    pub before: Vec<NodeIndex>,
    /// Where the flight that leaves is, and how many are ahead of it there.
    pub leaver: (NodeIndex, usize),
    /// The moves as `(from, to)`, in order.
    pub moves: Vec<(NodeIndex, NodeIndex)>,
    /// The way onto the runway.
    pub entrance: NodeIndex,
    /// The occupied positions after.
    pub after: Vec<NodeIndex>,
}

impl Transition {
    /// Up to `most` rows of a layout's transition table, from the empty area on, for flights that every spot admits.
    ///
    /// Only the least committed outcomes are listed: a move that can wait, waits. Where runways have areas of their
    /// own, the rows of one follow those of another.
    pub fn table(layout: &Layout, most: usize) -> Vec<Self> {
        Outline::new(layout).parts.into_iter().flat_map(|shape| Self::of_area(shape, most)).take(most).collect()
    }

    fn of_area(shape: Arc<Shape>, most: usize) -> Vec<Self> {
        let classes = (0..shape.queues).map(|queue| shape.class(queue, |_| true)).collect();
        let exit_groups = (0..shape.entrances.len()).map(|entrance| 1 << entrance).collect();
        let automaton = Part::new(shape, classes, exit_groups, Tuning::default().caps());
        let mut table = Table {
            automaton,
            run: Run::start(&Limits::none(), Default::default()),
            patterns: IndexSet::from([Vec::new()]),
            rows: Vec::new(),
            most,
        };
        let mut next = 0;
        while table.rows.len() < most && next < table.patterns.len() {
            table.add_rows(&table.patterns[next].clone());
            next += 1;
        }
        table.rows.truncate(most);
        table.rows
    }
}

struct Table {
    run: Arc<Run>,
    automaton: Part,
    /// Each lists a stand once for every flight in it.
    patterns: IndexSet<Vec<usize>>,
    rows: Vec<Transition>,
    most: usize,
}

impl Table {
    fn add_rows(&mut self, pattern: &[usize]) {
        let shape = &self.automaton.shape;
        let mut placement = Placement::EMPTY;
        pattern.iter().zip(1..).for_each(|(&stand, token): (_, Token)| placement.push(shape, stand, token));
        let start = self.automaton.intern(
            pattern.iter().map(|_| 0).collect(),
            Placements::only(&placement, shape),
            Detail::FULL,
            Some(&self.run),
        );
        let (queues, entrances) = (shape.queues as u16, shape.entrances.len() as u16);
        for (rank, &stand) in pattern.iter().enumerate() {
            let ahead = pattern[..rank].iter().filter(|&&other| other == stand).count();
            for exits in 0..entrances {
                self.add_outcomes(pattern, start, &[Symbol::Leave { rank: rank as u16, exits }], (stand, ahead));
            }
        }
        for class in 0..queues {
            let (mut pulls, mut area) = (Vec::new(), Some(start));
            while let Some(reached) = area.filter(|_| self.rows.len() < self.most) {
                for exits in 0..entrances {
                    let symbols = [&pulls[..], &[Symbol::Pass { class, exits }]].concat();
                    self.add_outcomes(pattern, start, &symbols, (class.into(), pulls.len()));
                }
                pulls.push(Symbol::Pull { class });
                area = self.automaton.link(reached, Symbol::Pull { class }, &self.run).to;
            }
        }
    }

    fn add_outcomes(
        &mut self,
        pattern: &[usize],
        start: AreaState,
        symbols: &[Symbol],
        (stand, ahead): (usize, usize),
    ) {
        let automaton = &self.automaton;
        let stands = &automaton.shape.stands;
        let end = symbols.iter().try_fold(start, |area, &symbol| automaton.link(area, symbol, &self.run).to);
        for outcome in 0..end.map_or(0, |end| automaton.breadth(end)).min(self.most) {
            let before: Vec<NodeIndex> = pattern.iter().map(|&stand| stands[stand].spot).collect();
            let (mut spots, mut moves, mut entrance) = (before.clone(), Vec::new(), NodeIndex::default());
            for (leg, symbol) in trace::legs(automaton, start, symbols, outcome).into_iter().flatten().zip(symbols) {
                if let Symbol::Pull { class } | Symbol::Pass { class, .. } = *symbol {
                    spots.insert(leg.rank, stands[usize::from(class)].spot);
                }
                moves.extend(leg.moves.iter().map(|&(rank, to)| (std::mem::replace(&mut spots[rank], to), to)));
                if let Some(used) = leg.entrance {
                    spots.remove(leg.rank);
                    entrance = used;
                }
            }
            spots.sort_unstable();
            let stand_at = |spot: &NodeIndex| stands.iter().position(|stand| stand.spot == *spot);
            self.patterns.insert(spots.iter().filter_map(stand_at).collect());
            self.rows.push(Transition { before, leaver: (stands[stand].spot, ahead), moves, entrance, after: spots });
        }
    }
}
