//! The report of a calibration. It tests the model first, and only then says what a better order would gain in it.

mod test;

use holdshort_framework::Result;
use indexmap::IndexMap;
use serde_json::json;
use test::{Means, TOLERANCE, Test};

use super::figures;
use super::page::{Headline, Page, Section};
use super::statistics::Estimate;
use super::tables::Table;
use super::words::{rough, roughly_ranged};
use crate::calibration::{Gain, KeptGap, MOST_SHIFT, Model, Trial};
use crate::lists::{DAY, counted};
use crate::output::json;

const NO_DELAY: &str = "The log has no off-block times, so it can give no delay, no test and no gain: nothing shows when a flight began to wait. In flights.csv, ready is the take-off itself.";
const NO_TEST: &str = "The model is untested, since no flight is left that it was not fitted on. So no gain is given.";
const ABOUT_THE_GAIN: &str = "This sets the model against itself, so none of its error counts as a gain. It is an upper limit: the order knows all times in advance, and real controllers win a part of it already.";

/// A path and its content.
type File = (String, String);

/// Its files, and the sentences that it opens with.
pub fn files(model: &Model, trial: &Trial, name: &str, warnings: &[String]) -> Result<(Vec<File>, Vec<String>)> {
    let test = Test::new(model, &trial.flights);
    let mut sentences = match &test {
        Some(test) => vec![verdict(model, test)],
        None => vec![if model.log.has_off_blocks { NO_TEST } else { NO_DELAY }.to_owned()],
    };
    sentences.extend(about_the_gaps(model));
    sentences.extend(model.log.has_landings().then(|| {
        "The log has landings too. For a study of the runway, take movements.csv and not flights.csv.".into()
    }));
    let is_passed = test.as_ref().is_some_and(Test::is_passed);
    sentences.extend(trial.gains.first().filter(|_| is_passed).map(|gain| about_the_gain(trial, gain)));

    let charts = test.iter().flat_map(Test::charts);
    let caution =
        if is_passed { "" } else { "The model has missed its test, so do not take these figures for the airport's. " };
    let gains = Section::new("gain", "What the best order would gain", vec![gain_table(trial)]);
    let sections = vec![
        Section::new("test", "The model beside what happened", Vec::new()).with_figures(figures::numbered(charts, 1)),
        gains.with_text(test.iter().map(|_| format!("{caution}{ABOUT_THE_GAIN}")).collect()),
        Section::new("gaps", "Gaps", test.iter().map(|_| gap_table(model, "gaps")).collect()),
        Section::new("log", "Doubts about the log", Vec::new())
            .with_text(warnings.iter().map(|it| format!("{}.", super::words::capital(it))).collect()),
    ];
    let table = test.as_ref().map_or_else(|| gap_table(model, "summary"), Test::table);
    let page = Page {
        title: "The runway as it is really used".into(),
        description: format!("A model fitted to the log {name}."),
        warnings: Vec::new(),
        headline: Headline { sentences: sentences.clone(), table, assumptions: assumptions(model, warnings.len()) },
        sections,
    };
    let gains = trial.gains.iter().map(|gain| {
        let saving = saving(trial, gain);
        json!({ "most_shift": gain.most_shift, "minutes_a_flight": saving.mean, "interval": saving.margin.map(|_| saving.ends()), "proven": gain.proven })
    });
    let figures = json!({
        "fit_until": model.until,
        "passed": test.as_ref().map(Test::is_passed),
        "taxi_out": test.as_ref().map_or(&[][..], |test| &test.means),
        "gains": gains.collect::<Vec<_>>(),
        "warnings": warnings,
    });
    let mut files = page.files(json!({ "version": env!("CARGO_PKG_VERSION") }))?;
    files.push(("calibration.json".into(), json::pretty(&figures)));
    Ok((files, sentences))
}

fn verdict(model: &Model, test: &Test<'_>) -> String {
    let side_by_side =
        |it: &Means| format!("{:.1} minutes against a real {:.1} ({:+.1}%)", it.modelled, it.real, 100.0 * it.error());
    let (all, busiest, limit) = (&test.means[0], &test.means[1], 100.0 * TOLERANCE);
    let verdict = match test.is_passed() {
        true => format!("The model is within {limit}% of what happened."),
        false => format!("The model is over {limit}% off what happened, so treat any study on it with care."),
    };
    format!(
        "{verdict} For the {} from {} on, which it was not fitted on, its mean taxi-out time is {}. For the fifth that left in the most congestion, it is {}.",
        counted(all.count, "flight"),
        model.log.clock.write(model.until),
        side_by_side(all),
        side_by_side(busiest)
    ) + &test.worst_runway().map(|it| format!(" For {}, it is {}.", it.flights, side_by_side(it))).unwrap_or_default()
}

fn about_the_gaps(model: &Model) -> Option<String> {
    let (count, kept) = KeptGap::between_takeoffs(&model.gaps, |it| it.measured);
    let (_, minimum) = KeptGap::between_takeoffs(&model.gaps, |it| it.minimum);
    (count > 0).then(|| format!(
        "With a queue behind them, take-offs from one runway follow each other by {kept:.0} s on average, where the rules' minima ask for {minimum:.0} s. That is from {}.",
        counted(count, "pair")
    ))
}

/// In minutes a flight. The days are the draws, each weighted by its flights.
fn saving(trial: &Trial, gain: &Gain) -> Estimate {
    let mut days = IndexMap::<i64, (f64, f64)>::new();
    for (flight, saved) in trial.flights.iter().zip(&gain.saved) {
        let (sum, count) = days.entry(flight.off_block.div_euclid(DAY)).or_default();
        (*sum, *count) = (*sum + *saved as f64 / 60.0, *count + 1.0);
    }
    let flights = trial.flights.len() as f64;
    let mean = days.values().map(|(sum, _)| sum).sum::<f64>() / flights;
    let draws: Vec<f64> =
        days.values().map(|(sum, count)| mean + (sum - mean * count) * days.len() as f64 / flights).collect();
    Estimate::of(&draws).unwrap_or(Estimate::exact(0.0))
}

fn about_the_gain(trial: &Trial, gain: &Gain) -> String {
    format!(
        "In this model, the best order found saves {} minutes a flight against first come, first served, if no flight moves by over {MOST_SHIFT} places and the rules are kept. Real controllers may be winning a part of that already.",
        rough(saving(trial, gain).mean)
    )
}

fn gain_table(trial: &Trial) -> Table {
    let wait =
        trial.flights.iter().map(|it| (it.modelled - it.ready) as f64).sum::<f64>() / 60.0 / trial.flights.len() as f64;
    let first = vec!["first come, first served".into(), rough(wait), "–".into(), "–".into()];
    let row = |gain: &Gain| {
        let order = gain
            .most_shift
            .map_or("any order that the rules allow".into(), |most| format!("no flight moves by over {most} places"));
        let saving = saving(trial, gain);
        vec![order, rough(wait - saving.mean), roughly_ranged(saving), format!("{:.0}", 100.0 * gain.proven)]
    };
    let rows = [first].into_iter().filter(|_| !trial.gains.is_empty()).chain(trial.gains.iter().map(row));
    let header = ["order", "delay, minutes a flight", "minutes saved a flight", "flights in a proven order, %"];
    let caption = "In the model, on the flights of the test. Brackets hold 95% intervals over their days.";
    Table::new("gain", "Delay by order", caption, header, rows)
}

fn gap_table(model: &Model, file: &str) -> Table {
    let has_runways = model.log.runways.len() > 1;
    let row = |gap: &KeptGap| {
        let [leader, follower] = [0, 1].map(|side| {
            let operation = if gap.operations[side].is_departure() { "take-off" } else { "landing" };
            format!("{} {operation}", gap.wakes[side]).trim_start().to_owned()
        });
        let names = has_runways.then(|| model.log.runways[gap.runway].clone()).into_iter().chain([
            leader,
            follower,
            gap.rule.clone(),
        ]);
        let seconds = [gap.minimum, gap.measured, gap.fitted].map(|it| format!("{it:.0}"));
        names.chain([gap.count.to_string()]).chain(seconds).collect()
    };
    let header = ["leader", "follower", "strictest rule", "pairs", "minimum, s", "mean kept, s", "in the model, s"];
    let caption = "Movements in a row with a queue behind them, by wake category. Where pairs are few, the model takes a coarser mean.";
    let header = has_runways.then_some("runway").into_iter().chain(header);
    Table::new(file, "Gaps under pressure", caption, header, model.gaps.iter().map(row))
        .with_names(3 + usize::from(has_runways))
}

fn assumptions(model: &Model, doubts: usize) -> Vec<String> {
    let log = &model.log;
    let fitted = log.departures().filter(|it| it.began() < model.until).count();
    let all = [
        Some(format!("The model is fitted on the {} before {}.", counted(fitted, "departure"), log.clock.write(model.until))),
        Some(match log.has_off_blocks {
            true => format!("A flight reaches the runway after its stand's mean taxi time in light traffic. A gap is the mean while {} or more were waiting.", model.waiting),
            false => "A gap is the mean within long runs of tight gaps. That leaves out the pauses of a real queue, and takes in some idle time, so it is less sure than with off-block times.".into(),
        }),
        (model.resolution > 1).then(|| "The log's times are whole minutes. Single gaps are then up to a minute off, but their means are not.".into()),
        (log.runways.len() > 1).then(|| format!("The {} runways are independent, and each flight keeps to the one that it used.", log.runways.len())),
        Some(match log.has_landings() {
            true => "Landings are due when they really landed, and take-offs go in the gaps between them. They are in movements.csv, and not in flights.csv.",
            false => "The log has no landings. If the runway took any, their time is hidden in the gaps between take-offs.",
        }.to_owned()),
        (doubts > 0).then(|| format!("The log gave {}, listed at the end.", counted(doubts, "warning"))),
    ];
    all.into_iter().flatten().chain(model.notes.iter().cloned()).collect()
}
