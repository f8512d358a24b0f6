//! What an experiment varies, and the comparisons along each such axis.

use indexmap::{IndexMap, IndexSet};

use super::runs::{Measure, Run, Runs, by_draw, by_instance, distinct, group, is_proven, level_of, mean};
use super::statistics::are_equal;
use super::words;
use crate::experiment::Dimension;

/// So many levels can be set one below the other.
const MOST_LEVELS_IN_VIEW: usize = 16;

/// The parts of one dimension, or the values of one swept setting.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Axis {
    pub dimension: Dimension,
    pub path: Option<String>,
}

/// What is held while an axis varies.
pub type Context = Vec<(Axis, String)>;

/// The levels of an axis, with all else the same.
#[derive(Clone)]
pub struct Comparison<'a> {
    pub context: Context,
    pub levels: IndexMap<&'a str, Vec<&'a Run>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Traffic {
    Averaged,
    Apart,
}

impl Axis {
    pub const SOLVER: Self = Self::of(Dimension::Solver);

    pub const fn of(dimension: Dimension) -> Self {
        Self { dimension, path: None }
    }

    /// The solver is always one, since there is the reference. What is swept comes first: it is mostly the question.
    pub fn all(runs: &Runs) -> Vec<Self> {
        let mut axes = Vec::new();
        for dimension in Dimension::ALL {
            if dimension == Dimension::Solver || distinct(runs.solved(), |run| run.labels.part(dimension)).len() > 1 {
                axes.push(Self::of(dimension));
            }
            let paths: IndexSet<&str> =
                runs.solved().flat_map(|run| run.labels.swept(dimension)).map(|(path, _)| path).collect();
            let swept = paths.into_iter().map(|path| Self { dimension, path: Some(path.into()) });
            axes.extend(swept.filter(|axis| axis.levels(runs).len() > 1));
        }
        axes.sort_by_key(|axis| axis.path.is_none());
        axes
    }

    /// Its label, if the experiment gives it one.
    pub fn name(&self, runs: &Runs) -> String {
        let own = self.path.as_ref().map_or(self.dimension.name().into(), |path| words::setting(self.dimension, path));
        runs.presentation.label_of_axis(self.dimension, self.path.as_deref()).map_or(own, str::to_owned)
    }

    /// A level as people write it, with its unit.
    pub fn shown(&self, level: &str) -> String {
        let Some(path) = self.path.as_deref().filter(|_| level.parse::<f64>().is_ok()) else { return level.into() };
        let unit = words::unit_of_setting(path).map(|unit| format!(" {unit}")).unwrap_or_default();
        format!("{}{unit}", level.strip_suffix(".0").unwrap_or(level))
    }

    /// The one that `compare_with` names, if that is on this axis.
    pub fn chosen_level(&self, runs: &Runs) -> Option<String> {
        let choice = runs
            .presentation
            .compare_with
            .as_ref()
            .filter(|it| it.dimension == self.dimension && it.path == self.path)?;
        Some(if self.path.is_some() { choice.level.clone() } else { runs.label(&choice.level) })
    }

    pub fn name_with_unit(&self, runs: &Runs) -> String {
        self.name(runs)
            + &self.path.as_deref().and_then(words::unit_of_setting).map(|unit| format!(", {unit}")).unwrap_or_default()
    }

    pub fn level<'a>(&self, run: &'a Run) -> Option<&'a str> {
        match &self.path {
            None => Some(run.labels.variant(self.dimension)),
            Some(path) => run.labels.swept(self.dimension).find(|(own, _)| own == path).map(|(_, value)| value),
        }
    }

    pub fn levels<'a>(&self, runs: &'a Runs) -> IndexSet<&'a str> {
        runs.solved().filter_map(|run| self.level(run)).collect()
    }

    pub fn fits_in_view(&self, runs: &Runs) -> bool {
        (2..=MOST_LEVELS_IN_VIEW).contains(&self.levels(runs).len())
    }

    /// A swept setting whose values are all in view among the parts of its dimension.
    pub fn is_shown_by_another(&self, axes: &[Self], runs: &Runs) -> bool {
        let parts = Self::of(self.dimension);
        self.path.is_some() && axes.contains(&parts) && parts.fits_in_view(runs)
    }

    /// Only those with at least two levels. The reference is a level of the solver, and takes part in no other.
    pub fn comparisons<'a>(&self, runs: &'a Runs, traffic: Traffic) -> Vec<Comparison<'a>> {
        let own =
            runs.all.iter().filter(|run| (*self == Self::SOLVER || !run.is_reference()) && self.level(run).is_some());
        let has_several_parts = |dimension| distinct(own.clone(), |run| run.labels.part(dimension)).len() > 1;
        let with_parts: Vec<Dimension> = Dimension::ALL.into_iter().filter(|&it| has_several_parts(it)).collect();
        let by_context = group(own, |run| self.context(runs, run, traffic, &with_parts));
        let comparisons = by_context.into_iter().map(|(context, runs)| Comparison {
            context,
            levels: group(runs, |run| self.level(run).unwrap_or_default()),
        });
        comparisons.filter(|comparison| comparison.levels.len() > 1).collect()
    }

    fn context(&self, runs: &Runs, run: &Run, traffic: Traffic, with_parts: &[Dimension]) -> Context {
        let mut context = Context::new();
        for dimension in Dimension::ALL.into_iter().filter(|&it| runs.varies(it)) {
            let is_own = dimension == self.dimension;
            let is_held =
                if is_own { self.path.is_some() } else { dimension != Dimension::Traffic || traffic == Traffic::Apart };
            if dimension == Dimension::Solver && !is_own {
                context.push((Self::SOLVER, run.labels.solver.clone()));
            } else if is_held {
                let has_parts = with_parts.contains(&dimension);
                context.extend(has_parts.then(|| (Self::of(dimension), run.labels.part(dimension).into())));
                let others =
                    run.labels.swept(dimension).filter(|(path, _)| !is_own || Some(*path) != self.path.as_deref());
                context.extend(others.map(|(path, value)| (Self { dimension, path: Some(path.into()) }, value.into())));
            }
        }
        context
    }

    /// For each draw on which both levels have a schedule, the first's figure less the second's.
    pub fn differences(&self, [first, second]: [&[&Run]; 2], figure: impl Fn(&Run) -> Option<f64>) -> Vec<f64> {
        let [first, second] = [first, second].map(|runs| by_instance(runs, &figure));
        if self.dimension == Dimension::Traffic {
            let (first, second) = (by_draw(first), by_draw(second));
            return first.iter().filter_map(|(draw, figure)| Some(figure - second.get(draw)?)).collect();
        }
        let pairs = first.iter().filter_map(|(instance, figure)| Some((*instance, figure - second.get(instance)?)));
        by_draw(pairs).into_values().collect()
    }
}

pub fn in_words(runs: &Runs, context: &[(Axis, String)]) -> String {
    context.iter().map(|(axis, level)| level_of(&axis.name(runs), &axis.shown(level))).collect::<Vec<_>>().join(", ")
}

impl<'a> Comparison<'a> {
    /// What its levels can be compared on: their own objectives, or all terms if they have different ones.
    pub fn measures(&self, runs: &Runs) -> Vec<Measure> {
        let goal = &self.levels[0][0].goal;
        if self.levels.values().all(|level| level[0].goal == *goal) { goal.clone() } else { runs.terms.clone() }
    }

    /// Those of the measures under which the levels differ, apart from the reference if that leaves any.
    pub fn telling_measures(&self, runs: &Runs) -> Vec<Measure> {
        let telling = |with_reference: bool| {
            let levels = self.levels.values().filter(move |level| with_reference || !level[0].is_reference());
            let differ = move |&measure: &Measure| {
                !are_equal(levels.clone().filter_map(|it| mean(it, |run| run.figure(measure))))
            };
            self.measures(runs).into_iter().filter(differ).collect::<Vec<_>>()
        };
        Some(telling(false)).filter(|found| !found.is_empty()).unwrap_or_else(|| telling(true))
    }

    /// Only the instances on which all levels have a schedule, so that their means compare.
    /// A level that lacks one on more than half of them is left out first. Traffic has no instances in common.
    pub fn on_common_instances(mut self, axis: &Axis) -> Self {
        self.levels.values_mut().for_each(|level| level.retain(|run| run.has_figures()));
        self.levels.retain(|_, level| !level.is_empty());
        if axis.dimension != Dimension::Traffic {
            let instances = |level: &Vec<&'a Run>| distinct(level.iter().copied(), |run| run.instance);
            let solved = self.levels.values().filter(|level| !level[0].is_reference());
            let most = solved.map(|level| instances(level).len()).max().unwrap_or(0);
            self.levels.retain(|_, level| 2 * instances(level).len() >= most);
            let common = self.levels.values().map(instances).reduce(|all, own| &all & &own).unwrap_or_default();
            self.levels.values_mut().for_each(|level| level.retain(|run| common.contains(&run.instance)));
            self.levels.retain(|_, level| !level.is_empty());
        }
        self
    }
}

/// The solvers, those first that most often have the best schedule of their case, then those that prove it, then by order.
pub fn solvers_by_strength(runs: &Runs) -> Vec<&str> {
    let mut solvers = group(runs.solved(), |run| run.labels.solver.as_str());
    solvers.sort_by_cached_key(|_, own| {
        let cases = |test: &dyn Fn(&Run) -> bool| {
            distinct(own.iter().copied().filter(|run| test(run)), |run| run.labels.case).len()
        };
        let is_best = |run: &Run| runs.best(run).is_some_and(|best| best.objective == run.objective);
        std::cmp::Reverse((cases(&is_best), cases(&is_proven)))
    });
    solvers.into_keys().collect()
}
