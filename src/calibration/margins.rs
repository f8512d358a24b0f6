//! Fits a margin to each rule, so that the greatest gap that any asks for is the mean that the runway kept.
//!
//! A thin cell falls back on a coarser one: a pair of wake categories on its rule, a runway on all runways, and a rule
//! on all the pairs of its kind of movements.

use holdshort_framework::{Operation, Seconds};
use indexmap::{IndexMap, IndexSet};

use super::pressure::Pair;

/// With so many pairs, a cell's mean is taken if it is a standard error from the coarser figure.
pub const ENOUGH: usize = 30;
/// With fewer than this it never is. Between the two, it must differ beyond all chance.
const FEWEST: usize = 5;
/// A cell that is within this share of the coarser figure gets no line of its own.
const TOLERANCE: f64 = 0.02;
/// Margins change which rule decides a pair, so the pairs are shared out so many times.
const ROUNDS: usize = 3;

pub type Wakes = [String; 2];

/// Of gaps, less their minimum.
#[derive(Clone, Copy, Default)]
struct Excess {
    count: usize,
    sum: f64,
    squares: f64,
    gaps: f64,
}

impl Excess {
    fn of(gap: Seconds, minimum: Seconds) -> Self {
        let excess = (gap - minimum) as f64;
        Self { count: 1, sum: excess, squares: excess * excess, gaps: gap as f64 }
    }

    fn and(self, other: Self) -> Self {
        let (sum, squares, gaps) = (self.sum + other.sum, self.squares + other.squares, self.gaps + other.gaps);
        Self { count: self.count + other.count, sum, squares, gaps }
    }

    fn mean(self) -> f64 {
        self.sum / self.count.max(1) as f64
    }

    fn figure(self) -> Figure {
        Figure { seconds: self.mean().round() as Seconds, count: self.count }
    }

    /// Its own figure, if that is surer than the coarser one and differs from it.
    fn apart_from(self, coarser: Seconds, resolution: Seconds) -> Option<Figure> {
        let (count, difference) = (self.count as f64, (self.mean() - coarser as f64).abs());
        // Rounded times can agree by chance, so their spread is taken as at least half their step.
        let spread = (self.squares / count - self.mean().powi(2)).max(0.0).sqrt().max(resolution as f64 / 2.0);
        let errors = if self.count >= ENOUGH { 1.0 } else { 2.5 };
        let is_sure = self.count >= FEWEST && difference > errors * spread / count.sqrt();
        (is_sure && difference > TOLERANCE * self.gaps / count).then(|| self.figure())
    }
}

#[derive(Clone, Copy, Default)]
pub struct Figure {
    pub seconds: Seconds,
    /// The pairs that it is the mean of; 0 if it is taken from a coarser cell.
    pub count: usize,
}

#[derive(Clone, Default)]
pub struct Table {
    pub usual: Figure,
    pub pairs: IndexMap<Wakes, Figure>,
}

impl Table {
    fn of(&self, wakes: [&str; 2]) -> Seconds {
        self.pairs.iter().find(|(own, _)| **own == wakes).map_or(self.usual.seconds, |(_, own)| own.seconds)
    }
}

#[derive(Default)]
pub struct Margin {
    pub all: Table,
    pub runways: IndexMap<usize, Table>,
}

/// By rule. `None` for one that binds no kind of pair that the log has under pressure.
pub struct Margins(pub Vec<Option<Margin>>);

/// By runway and wake categories.
type Cells = IndexMap<(usize, Wakes), Excess>;

impl Margins {
    /// `all` shows which movements each rule binds.
    pub fn fit(pressed: &[&Pair<'_>], all: &[Pair<'_>], rules: usize, resolution: Seconds) -> Self {
        let mut margins = Self((0..rules).map(|_| None).collect());
        let mut cells = vec![Cells::new(); rules];
        let coarsest: Vec<Option<Excess>> = (0..rules).map(|rule| of_its_movements(rule, pressed, all)).collect();
        for _ in 0..ROUNDS {
            let mut anew = vec![Cells::new(); rules];
            for pair in pressed {
                let Some((rule, _)) = margins.deciding(pair) else { continue };
                let cell = anew[rule].entry((pair.leader.runway, pair.wakes().map(str::to_owned))).or_default();
                *cell = cell.and(Excess::of(pair.needed(), pair.minima[rule]));
            }
            // A cell that has lost its pairs to another rule keeps its figure, or it would win them back.
            cells.iter_mut().zip(anew).for_each(|(cells, anew)| cells.extend(anew));
            let fitted = cells.iter().zip(&coarsest).map(|(own, all)| Some(Margin::fit(own, (*all)?, resolution)));
            margins = Self(fitted.collect());
        }
        margins
    }

    pub fn gap(&self, pair: &Pair<'_>) -> f64 {
        self.deciding(pair).map_or(0.0, |(_, gap)| gap as f64)
    }

    /// The first rule that asks for the most, with that gap.
    fn deciding(&self, pair: &Pair<'_>) -> Option<(usize, Seconds)> {
        let margin = |rule: usize| {
            let table = self.0[rule].as_ref().map(|it| it.runways.get(&pair.leader.runway).unwrap_or(&it.all));
            table.map_or(0, |table| table.of(pair.wakes()))
        };
        let binding = pair.minima.iter().enumerate().filter(|(_, minimum)| **minimum > 0);
        binding.map(|(rule, minimum)| (rule, minimum + margin(rule))).rev().max_by_key(|(_, gap)| *gap)
    }
}

fn of_its_movements(rule: usize, pressed: &[&Pair<'_>], all: &[Pair<'_>]) -> Option<Excess> {
    let mut bound: IndexSet<[Operation; 2]> =
        all.iter().filter(|pair| pair.minima[rule] > 0).map(Pair::operations).collect();
    bound.retain(|operations| pressed.iter().any(|pair| pair.operations() == *operations));
    let alike = pressed.iter().filter(|pair| bound.contains(&pair.operations()));
    alike.map(|pair| Excess::of(pair.needed(), pair.minimum())).reduce(Excess::and)
}

impl Margin {
    fn fit(cells: &Cells, coarsest: Excess, resolution: Seconds) -> Self {
        let by_wakes = |runway: Option<usize>| {
            let mut sums = IndexMap::<&Wakes, Excess>::new();
            for ((_, wakes), excess) in cells.iter().filter(|((own, _), _)| runway.is_none_or(|it| it == *own)) {
                sums.insert(wakes, sums.get(wakes).copied().unwrap_or_default().and(*excess));
            }
            sums.sort_keys();
            (sums.values().copied().fold(Excess::default(), Excess::and), sums)
        };
        // Nothing shows that a rule which was hardly seen is ever undercut.
        let borrowed = Figure { seconds: coarsest.figure().seconds.max(0), count: 0 };
        let (whole, sums) = by_wakes(None);
        let is_own = whole.count >= ENOUGH || whole.count >= coarsest.count;
        let usual =
            if is_own { whole.figure() } else { whole.apart_from(borrowed.seconds, resolution).unwrap_or(borrowed) };
        let all = table(usual, &sums, &Table { usual, pairs: IndexMap::new() }, resolution);
        let mut runways: IndexSet<usize> = cells.keys().map(|(runway, _)| *runway).collect();
        runways.sort();
        let of_runway = |&runway: &usize| {
            let (whole, sums) = by_wakes(Some(runway));
            (whole.count >= ENOUGH && runways.len() > 1)
                .then(|| (runway, table(whole.figure(), &sums, &all, resolution)))
        };
        Self { runways: runways.iter().filter_map(of_runway).collect(), all }
    }
}

/// A thin cell is as far from `usual` as it is in the `coarser` table.
fn table(usual: Figure, sums: &IndexMap<&Wakes, Excess>, coarser: &Table, resolution: Seconds) -> Table {
    let mut pairs = IndexMap::new();
    for wakes in sums.keys().copied().chain(coarser.pairs.keys()).filter(|wakes| !wakes[0].is_empty()) {
        let excess = sums.get(wakes).copied().unwrap_or_default();
        let inherited = coarser.pairs.get(wakes).filter(|_| excess.count < ENOUGH);
        let inherited =
            inherited.map(|it| Figure { seconds: usual.seconds + it.seconds - coarser.usual.seconds, count: 0 });
        let own = excess.apart_from(inherited.unwrap_or(usual).seconds, resolution).or(inherited);
        pairs.extend(own.map(|figure| (wakes.clone(), figure)));
    }
    Table { usual, pairs }
}
