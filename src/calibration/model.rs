//! The steps of a calibration, in order.

use holdshort_framework::{Error, Flight, Layout, Objectives, Operation, Problem, Result, Rules, Seconds, Setting};
use indexmap::IndexMap;

use super::log::{Log, Movement};
use super::margins::{ENOUGH, Margins};
use super::minima::Minima;
use super::pressure::{self, FEWEST_WAITING, Pair};
use super::taxi::TaxiTimes;
use super::{files, trial};
use crate::lists::counted;

/// With fewer tight gaps on each side of a pair, it too often had no queue.
const FEWEST_NEIGHBOURS: usize = 3;
/// No airport is so large that the mean flight takes longer to its runway.
const LONGEST_MEAN_TAXI: f64 = 2400.0;
/// No runway keeps less between two take-offs.
const SHORTEST_GAP: f64 = 45.0;

pub struct Model {
    pub log: Log,
    /// Only the flights that left their stands before this have shaped it.
    pub until: Seconds,
    /// The step of the log's times.
    pub resolution: Seconds,
    /// A pair was under pressure if at least so many flights were waiting.
    pub waiting: usize,
    /// The standard deviation of the gaps from a landing to a take-off.
    pub spread: Seconds,
    pub taxi: TaxiTimes,
    pub rules: Rules,
    /// The same without their margins.
    pub minima: Rules,
    pub layout: Layout,
    pub gaps: Vec<KeptGap>,
    /// What was done to the rules that were given, as sentences.
    pub notes: Vec<String>,
    rules_file: String,
}

/// The pairs of one kind under pressure.
pub struct KeptGap {
    pub runway: usize,
    pub operations: [Operation; 2],
    pub wakes: [String; 2],
    /// The type of the rule with the greatest minimum.
    pub rule: String,
    pub count: usize,
    /// Means: of the minima, of what happened, and of what the model keeps.
    pub minimum: f64,
    pub measured: f64,
    pub fitted: f64,
}

impl KeptGap {
    /// How many of these pairs are two take-offs, and the mean of a figure over them.
    pub fn between_takeoffs(gaps: &[Self], figure: fn(&Self) -> f64) -> (usize, f64) {
        let own = gaps.iter().filter(|it| it.operations == [Operation::Departure; 2]);
        let count: usize = own.clone().map(|it| it.count).sum();
        (count, own.map(|it| figure(it) * it.count as f64).sum::<f64>() / count as f64)
    }
}

impl Model {
    pub fn fit(mut log: Log, rules: &Setting, until: Seconds) -> Result<Self> {
        let (stated, resolution) = (Minima::new(rules, &log, until)?, log.resolution(until));
        let (minima, layout) =
            (stated.rules()?, Layout::from_setting(&Setting::from_toml("layout", &files::layout(&log))?)?);
        // An empty cell gets the most cautious gap, which would pass for a pair that undercuts it.
        let read = Operation::ALL
            .map(|own| minima.separation_columns(own, &Operation::ALL[..1 + usize::from(log.has_landings())]));
        let is_whole =
            |it: &&Movement| read[it.operation as usize].iter().all(|column| !it.flight.get(column).is_empty());
        let usable = || log.movements.iter().filter(|it| it.is_usable);
        let (fitted, with_blanks) =
            (usable().filter(is_whole).filter(|it| it.began() < until), usable().filter(|it| !is_whole(it)).count());
        let under_minima = Problem::builder(fitted.map(|it| it.flight.clone())).clock(log.clock.clone());
        let under_minima = under_minima
            .layout(layout.clone())
            .rules(minima.clone())
            .objectives(Objectives::load("total-delay")?)
            .build()?;

        let first_taxi = TaxiTimes::fit(&log, until, &vec![0; log.movements.len()]);
        let pairs = pressure::pairs(&log, until, &first_taxi, &under_minima);
        let Fit { margins, gaps, waiting, neighbours, spread } = Fit::of(pairs, &stated, resolution);
        let mut doubts = doubts(&log, &gaps, &first_taxi, until)?;
        doubts.extend((with_blanks > 0).then(|| {
            format!(
                "{} lack a cell that a rule reads, such as `sid`; they shape no gap, and get the most cautious ones",
                counted(with_blanks, "flight")
            )
        }));
        doubts.extend((!log.has_off_blocks && neighbours < FEWEST_NEIGHBOURS).then(|| {
            "the runway was seldom busy for long, so idle time may have made these gaps a tenth or more too long".into()
        }));
        let rules_file = files::rules(&stated, &margins, &log, until)?;
        let rules = Rules::from_setting(&Setting::from_toml("rules.toml", &rules_file)?)?;
        log.warnings.extend(doubts);

        let notes = stated.notes;
        let mut model = Self {
            log,
            until,
            resolution,
            waiting,
            spread,
            taxi: first_taxi,
            rules,
            minima,
            layout,
            gaps,
            notes,
            rules_file,
        };
        let waits = trial::waits(&model, &model.rules, |it| it.began() < until)?;
        model.taxi = TaxiTimes::fit(&model.log, until, &waits);
        Ok(model)
    }

    /// As a flight that is still to leave.
    pub fn flight(&self, movement: &Movement) -> Flight {
        movement.flight.clone().with_ready(self.taxi.ready(movement))
    }

    /// Each with its name.
    pub fn files(&self) -> Vec<(&'static str, String)> {
        let list = |movements: &mut dyn Iterator<Item = &Movement>| {
            files::flights(&self.log, &self.rules, movements.map(|it| (it, self.flight(it))))
        };
        let mut files = vec![
            ("flights.csv", list(&mut self.log.departures())),
            ("rules.toml", self.rules_file.clone()),
            ("layout.toml", files::layout(&self.log)),
        ];
        let usable = || list(&mut self.log.movements.iter().filter(|it| it.is_usable));
        files.extend(self.log.has_landings().then(|| ("movements.csv", usable())));
        files.extend(self.log.has_off_blocks.then(|| ("taxi-times.csv", files::taxi_times(&self.log, &self.taxi))));
        files.extend((!self.taxi.errors.is_empty()).then(|| ("errors.toml", files::errors(&self.taxi))));
        files
    }
}

struct Fit {
    margins: Margins,
    gaps: Vec<KeptGap>,
    /// What showed a pair to be under pressure: so many flights waiting, or so many tight gaps on each side.
    waiting: usize,
    neighbours: usize,
    spread: Seconds,
}

impl Fit {
    fn of(mut pairs: Vec<Pair<'_>>, stated: &Minima, resolution: Seconds) -> Self {
        let rules = stated.separations.len();
        let (surest, _) = pressure::under_pressure(&pairs, FEWEST_WAITING, resolution, pressure::first_guess(&pairs));
        let first = Margins::fit(&surest, &pairs, rules, resolution);
        let waiting =
            if surest.len() < ENOUGH { FEWEST_WAITING } else { pressure::fewest_waiting(&pairs, |it| first.gap(it)) };
        let spread = pressure::allow_for_slack(&mut pairs, waiting, |pair| first.gap(pair));
        // Which gaps are tight depends on the fit, so that is done twice more.
        let (pressed, _) = pressure::under_pressure(&pairs, waiting, resolution, |pair| first.gap(pair));
        let second = Margins::fit(&pressed, &pairs, rules, resolution);
        let (pressed, neighbours) = pressure::under_pressure(&pairs, waiting, resolution, |pair| second.gap(pair));
        let margins = Margins::fit(&pressed, &pairs, rules, resolution);
        Self { gaps: kept_gaps(&pressed, &margins, stated), margins, waiting, neighbours, spread }
    }
}

fn kept_gaps(pressed: &[&Pair<'_>], margins: &Margins, stated: &Minima) -> Vec<KeptGap> {
    let mut kinds = IndexMap::<_, Vec<&Pair<'_>>>::new();
    for &pair in pressed {
        let rule = pair.minima.iter().position(|&minimum| minimum == pair.minimum()).unwrap_or(0);
        let lands = pair.operations().map(|it| !it.is_departure());
        kinds.entry((pair.leader.runway, lands, pair.wakes(), rule)).or_default().push(pair);
    }
    kinds.sort_keys();
    let of_kind = |((runway, _, wakes, rule), pairs): ((usize, _, [&str; 2], usize), Vec<&Pair<'_>>)| {
        let mean =
            |of: &dyn Fn(&Pair<'_>) -> Seconds| pairs.iter().map(|it| of(it) as f64).sum::<f64>() / pairs.len() as f64;
        KeptGap {
            runway,
            operations: pairs[0].operations(),
            wakes: wakes.map(str::to_owned),
            rule: stated.separations[rule]["type"].as_str().unwrap_or_default().to_owned(),
            count: pairs.len(),
            minimum: mean(&|pair| pair.minimum()),
            measured: mean(&|pair| pair.gap()),
            fitted: mean(&|pair| margins.gap(pair) as Seconds),
        }
    };
    kinds.into_iter().map(of_kind).collect()
}

fn doubts(log: &Log, gaps: &[KeptGap], taxi: &TaxiTimes, until: Seconds) -> Result<Vec<String>> {
    let all: usize = gaps.iter().map(|it| it.count).sum();
    let pressure = match log.has_off_blocks {
        true => format!("with {FEWEST_WAITING} or more flights waiting"),
        false => "in a run of tight gaps".to_owned(),
    };
    if all == 0 {
        let (fitted, until) = (log.departures().filter(|it| it.began() < until).count(), log.clock.write(until));
        let cause = format!("of the {} before {until}, none took off {pressure}", counted(fitted, "departure"));
        return Err(Error::new(cause)
            .with_remedy("gaps show only at a busy runway: take a longer log, or a later `--fit-until`"));
    }
    let (_, mean) = KeptGap::between_takeoffs(gaps, |it| it.measured);
    let thin = (all < ENOUGH).then(|| format!("the gaps rest on only {} {pressure}", counted(all, "pair")));
    let short = (mean < SHORTEST_GAP).then(|| {
        format!("take-offs follow each other by {mean:.0} s, which no single runway does; `--column runway=HEADER` tells runways apart")
    });
    let slow = (taxi.mean() > LONGEST_MEAN_TAXI).then(|| {
        format!(
            "taxiing takes {:.0} minutes without a queue, so the two times may be in different zones",
            taxi.mean() / 60.0
        )
    });
    Ok(thin.into_iter().chain(short).chain(slow).collect())
}
