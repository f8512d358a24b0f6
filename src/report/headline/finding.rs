//! One comparison, with each level set against a base, and its sentence.

use crate::experiment::Dimension;
use crate::lists::some_of;
use crate::report::axes::{Axis, Comparison, in_words};
use crate::report::quantities::Quantity;
use crate::report::runs::{Run, Runs, by_draw, by_instance, distinct, mean};
use crate::report::statistics::{Estimate, are_equal};
use crate::report::words::{self, rough};

pub struct Finding<'a> {
    pub axis: Axis,
    pub comparison: Comparison<'a>,
    /// The level that `compare_with` names, or else the first.
    pub base: &'a str,
    /// What the levels are judged by comes first. Lists of objectives are judged by several.
    pub quantities: Vec<Quantity>,
    /// What the means leave out for want of a schedule, as sentences.
    omission: String,
}

impl<'a> Finding<'a> {
    /// `None` unless two levels have schedules.
    pub fn new(runs: &'a Runs, axis: &Axis, whole: Comparison<'a>) -> Option<Self> {
        let mut comparison = whole.clone().on_common_instances(axis);
        comparison.context.retain(|(held, _)| *held != Axis::SOLVER || axis.dimension == Dimension::Solver);
        comparison.levels.get_index(1)?;
        let chosen = axis.chosen_level(runs).and_then(|level| comparison.levels.get_index_of(level.as_str()));
        comparison.levels.move_index(chosen.unwrap_or(0), 0);
        let mut measures = comparison.telling_measures(runs);
        measures.extend(measures.is_empty().then(|| runs.lead(comparison.levels[0][0])));
        // Each list of objectives is best in its own, so what tells is where another beats the base.
        let means = |measure| comparison.levels.values().map(move |own| mean(own, |run| run.figure(measure)));
        let is_best_already = |&measure: &usize| means(measure).all(|own| own >= means(measure).next().flatten());
        measures.sort_by_key(|measure| axis.dimension == Dimension::Objectives && is_best_already(measure));
        measures.truncate(if axis.dimension == Dimension::Objectives { 3 } else { 1 });
        Some(Self {
            axis: axis.clone(),
            base: comparison.levels.keys().next()?,
            quantities: measures.into_iter().map(|measure| runs.quantity_of(measure)).collect(),
            omission: omission(&whole, &comparison),
            comparison,
        })
    }

    pub fn mean(&self, runs: &Runs, level: &str, quantity: Quantity) -> Option<f64> {
        mean(&self.comparison.levels[level], |run| runs.value(run, quantity))
    }

    /// How far a level is below the base.
    pub fn saving(&self, runs: &Runs, level: &str, quantity: Quantity) -> Option<Estimate> {
        let (sides, figure) =
            ([self.base, level].map(|it| &self.comparison.levels[it][..]), |run: &Run| runs.value(run, quantity));
        let paired = self.axis.differences(sides, figure);
        let [base, own] = sides.map(|side| by_draw(by_instance(side, figure)).into_values().collect::<Vec<_>>());
        if paired.len() == base.len().max(own.len()) {
            return Estimate::of(&paired);
        }
        // Traffic that shares only some of its draws fits neither kind of interval.
        Estimate::between(&base, &own).map(|it| if paired.is_empty() { it } else { Estimate::exact(it.mean) })
    }

    /// Those beside the base, the best first. The reference may miss slots, so it is last whatever its mean.
    pub fn options(&self, runs: &Runs) -> Vec<&'a str> {
        let mut options: Vec<&str> = self.comparison.levels.keys().skip(1).copied().collect();
        let merit = |it: &str| (self.is_reference(it), self.mean(runs, it, self.quantities[0]).unwrap_or(f64::MAX));
        options.sort_by(|a, b| merit(a).partial_cmp(&merit(b)).unwrap_or(std::cmp::Ordering::Equal));
        options
    }

    pub fn is_reference(&self, level: &str) -> bool {
        self.comparison.levels[level][0].is_reference()
    }

    pub fn name(&self, runs: &Runs, level: &str) -> String {
        match self.axis.path {
            _ if self.is_reference(level) => "first come, first served".into(),
            Some(_) => in_words(runs, &[(self.axis.clone(), level.into())]),
            None => format!("{} “{level}”", self.axis.name(runs)),
        }
    }

    pub fn sentence(&self, runs: &Runs) -> String {
        let held = Some(in_words(runs, &self.comparison.context)).filter(|it| !it.is_empty());
        let is_a_circumstance = self.axis.dimension == Dimension::Traffic;
        let text = if is_a_circumstance { self.range(runs) } else { self.best_option(runs) };
        let text = held.map_or(text.clone(), |held| format!("with {held}: {text}"));
        words::capital(&text) + &self.omission
    }

    fn range(&self, runs: &Runs) -> String {
        let quantity = if runs.have(Quantity::Delay) { Quantity::Delay } else { self.quantities[0] };
        let mut means: Vec<(f64, &str)> =
            self.comparison.levels.keys().filter_map(|&it| Some((self.mean(runs, it, quantity)?, it))).collect();
        means.sort_by(|a, b| a.0.total_cmp(&b.0));
        let Some((&(least, at), &(most, to))) = means.first().zip(means.last()) else { return String::new() };
        let (name, least) = (runs.name_of(quantity), with_unit(runs, rough(least), quantity));
        format!("{name} runs from {least} at {} to {} at {}.", self.name(runs, at), rough(most), self.name(runs, to))
    }

    fn best_option(&self, runs: &Runs) -> String {
        let (best, quantity) = (self.options(runs)[0], self.quantities[0]);
        let (base, option, name) = (self.name(runs, self.base), self.name(runs, best), runs.name_of(quantity));
        let means = [self.base, best].map(|level| self.mean(runs, level, quantity).unwrap_or(0.0));
        let Some(saving) = self.saving(runs, best, quantity).filter(|_| !are_equal(means.into_iter())) else {
            let others = if self.comparison.levels.len() > 2 { ", and no other option gives less" } else { "" };
            return format!("{option} gives the same {name} as {base}{others}.")
                + &self.doubt_of_the_plans(runs, best, 0.0);
        };
        let (verb, size) = if saving.mean > 0.0 { ("cuts", saving) } else { ("raises", saving.times(-1.0)) };
        let rank = match self.comparison.levels.len() {
            2 => "",
            _ if saving.mean > 0.0 => " does best. It",
            _ => " comes nearest. It",
        };
        let doubt = match size.margin {
            None => "; one draw gives no interval".into(),
            Some(margin) if margin >= size.mean => ", which may be chance".into(),
            Some(_) => format!(" (95% interval: {} to {})", rough(size.ends()[0]), rough(size.ends()[1])),
        };
        let (from, to, by) = (rough(means[0]), with_unit(runs, rough(means[1]), quantity), rough(size.mean));
        format!("against {base}, {option}{rank} {verb} {name} from {from} to {to}, by {by}{doubt}.")
            + &self.worth(runs, best)
            + self.caveat()
            + &self.doubt_of_the_plans(runs, best, size.mean)
    }

    /// Between solvers, a plan that is not the best is the finding. Elsewhere it may be mistaken for one.
    fn doubt_of_the_plans(&self, runs: &Runs, level: &str, difference: f64) -> String {
        let quantity = self.quantities[0];
        let room = |run: &Run| {
            let place = run.goal.iter().position(|&own| runs.quantity_of(own) == quantity)?;
            let (value, bound) = (*run.objective.as_ref()?.get(place)?, *run.bound.as_ref()?.get(place)?);
            Some(runs.value(run, quantity)? * (value - bound).max(0) as f64 / value.max(1) as f64)
        };
        let most =
            [self.base, level].iter().filter_map(|it| mean(&self.comparison.levels[it], room)).fold(0.0, f64::max);
        match self.axis.dimension != Dimension::Solver && most > difference / 2.0 {
            true => format!(
                " The plans are not proven best, and a longer search could move either figure by up to {}.",
                rough(most)
            ),
            false => String::new(),
        }
    }

    /// What else the option saves or costs.
    fn worth(&self, runs: &Runs, level: &str) -> String {
        let time = matches!(self.quantities[0], Quantity::Objective(_)).then_some(Quantity::Time);
        let others = self.quantities[1..].iter().copied().filter(|it| matches!(it, Quantity::Objective(_)));
        let span = if runs.presentation.days_a_year.is_some() { "In a year" } else { "For each flight" };
        self.amounts(runs, level, "It also", others.chain(time))
            + &self.amounts(runs, level, &format!("{span}, that"), [Quantity::Fuel, Quantity::Co2, Quantity::Money])
    }

    fn amounts(&self, runs: &Runs, level: &str, opening: &str, all: impl IntoIterator<Item = Quantity>) -> String {
        let (mut saved, mut lost, mut in_doubt) = (Vec::new(), Vec::new(), Vec::new());
        for quantity in all.into_iter().filter(|it| runs.have(*it)) {
            let Some(saving) = self.saving(runs, level, quantity).filter(|it| it.mean != 0.0) else { continue };
            let amount = with_unit(runs, rough(saving.mean.abs()), quantity);
            let amount = match quantity {
                Quantity::Money | Quantity::Time => amount,
                _ => format!("{amount} of {}", runs.name_of(quantity)),
            };
            in_doubt.extend(
                saving.margin.filter(|margin| *margin >= saving.mean.abs()).map(|_| runs.name_of(quantity).to_owned()),
            );
            if saving.mean > 0.0 { &mut saved } else { &mut lost }.push(amount);
        }
        let doubt = match in_doubt.len() {
            0 => String::new(),
            count if count == saved.len() + lost.len() => ", which may be chance".into(),
            _ => format!("; the change in {} may be chance", words::listed(&in_doubt)),
        };
        let parts = [("saves", saved), ("costs", lost)].into_iter().filter(|(_, amounts)| !amounts.is_empty());
        let parts: Vec<String> = parts.map(|(verb, amounts)| format!("{verb} {}", words::listed(&amounts))).collect();

        if parts.is_empty() { String::new() } else { format!(" {opening} {}{doubt}.", parts.join(", and ")) }
    }

    fn caveat(&self) -> &'static str {
        match self.comparison.levels[0].iter().any(|run| run.account.is_some_and(|it| it.waits_across_runways)) {
            true => " Part of that is no real gain: this FCFS keeps one order over all runways.",
            false => "",
        }
    }
}

fn with_unit(runs: &Runs, figure: String, quantity: Quantity) -> String {
    format!("{figure} {}", runs.unit_of(quantity)).trim_end().into()
}

fn omission(whole: &Comparison, kept: &Comparison) -> String {
    let instances = |it: &Comparison| distinct(it.levels.values().flatten().copied(), |run| run.instance).len();
    let (all, common) = (instances(whole), instances(kept));
    let on =
        (common < all).then(|| format!(" That is on the {common} of {all} instances on which each has a schedule."));
    let lost: Vec<&&str> = whole.levels.keys().filter(|&level| !kept.levels.contains_key(level)).collect();
    let without = (!lost.is_empty()).then(|| format!(" Left out for want of schedules: {}.", some_of(lost, 4)));
    on.into_iter().chain(without).collect()
}
