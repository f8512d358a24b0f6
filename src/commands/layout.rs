//! `holdshort layout`.

use std::path::PathBuf;

use holdshort_framework::{
    Constraint, Flight, Layout, Limits, Movement, Objectives, OrderLimits, Preset, Problem, Result, Role, Rules,
    Separation, Solver, Status, Transition, WakeScheme,
};
use petgraph::algo::has_path_connecting;
use petgraph::graph::NodeIndex;

use super::{Outcome, plugins, print};
use crate::lists::{counted, some_of};
use crate::output::{self, columns, drawing};
use crate::terminal::{self, printable};

const TABLE_LEGEND: &str = "
Each row is one take-off. `occupied` names a position once for each aircraft in it. `who leaves` counts from the front
of a position or queue, and `by` is its entrance. `moves` are those that the take-off forces, in order.
";

/// Draw, tabulate, check and list layouts
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort layout show b --output b.svg")]
pub struct LayoutCommand {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Draw a layout
    #[command(after_help = "Example:\n  holdshort layout show my-airport.toml --output my-airport.svg")]
    Show {
        /// A preset or a TOML file
        layout: String,
        /// The drawing's format [default: by the ending of --output, or else svg]
        #[arg(long, value_parser = ["svg", "dot"])]
        format: Option<String>,
        /// Draw boxes and arrows, even if the layout has coordinates
        #[arg(long)]
        schematic: bool,
        /// Write to this file instead of standard output
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Print its transition table: who can leave from each pattern of occupied positions, and what must move
    #[command(after_help = "Example:\n  holdshort layout table a")]
    Table {
        /// A preset or a TOML file
        layout: String,
        /// Print at most so many rows
        #[arg(long, value_name = "N", default_value_t = 30)]
        rows: usize,
    },
    /// Find dead ends, unreachable positions and categories with no way out, and count the orders that it allows
    #[command(after_help = "Example:\n  holdshort layout check my-airport.toml --rules recat-eu")]
    Check {
        /// A preset or a TOML file
        layout: String,
        /// The rules whose wake categories to try
        #[arg(long, value_name = "NAME|FILE", default_value = "study")]
        rules: String,
    },
    /// Name the presets
    #[command(after_help = "Example:\n  holdshort layout list")]
    List,
}

impl LayoutCommand {
    pub fn run(self) -> Result<Outcome> {
        match self.action {
            Action::Show { layout: name, format, schematic, output } => {
                output::check_destination(output.as_deref(), [&name])?;
                let layout = Layout::load(&name)?;
                let drawn = match format.as_deref().or(output.as_ref().and_then(|path| path.extension()?.to_str())) {
                    Some("dot" | "gv") => drawing::dot(&layout),
                    _ if schematic => drawing::schematic(&layout),
                    _ => on_the_map(&layout),
                };
                output::emit(output.as_deref(), &drawn).map(|()| Outcome::Done)
            }
            Action::Table { layout, rows } => print(&transition_table(&Layout::load(&layout)?, rows)),
            Action::Check { layout, rules } => check(&Layout::load(&layout)?, &Rules::load(&rules)?),
            Action::List => {
                let rows = Preset::all("layout")
                    .into_iter()
                    .map(|preset| vec![preset.name().into(), plugins::description(preset)]);
                print(&columns::table(&["name", "what it models"], rows))
            }
        }
    }
}

fn on_the_map(layout: &Layout) -> String {
    let lacking = some_of(drawing::without_line(layout).map(|name| format!("`{name}`")), 8);
    if !lacking.is_empty() && layout.graph().node_weights().any(|spot| !spot.line().is_empty()) {
        terminal::warn(format_args!("there is no `line` for {lacking}, so the layout is not drawn to scale"));
    }
    drawing::svg(layout)
}

fn transition_table(layout: &Layout, most: usize) -> String {
    if layout.is_open() {
        return "This layout is open: any flight can take off next, and nobody has to move.\n".into();
    }
    let name = |spot: NodeIndex| layout.graph()[spot].name();
    let or_dash = |words: Vec<String>, joint: &str| if words.is_empty() { "-".into() } else { words.join(joint) };
    let pattern = |spots: &[NodeIndex]| or_dash(spots.iter().map(|&spot| name(spot).into()).collect(), " ");
    let transitions = Transition::table(layout, most.saturating_add(1));
    if transitions.len() > most {
        terminal::warn(format_args!("the table has more than {most} rows; `--rows` prints more"));
    }
    let rows = transitions.iter().take(most).map(|row| {
        let moves = or_dash(row.moves.iter().map(|&(from, to)| format!("{}→{}", name(from), name(to))).collect(), ", ");
        vec![
            pattern(&row.before),
            format!("no. {} in {}", row.leaver.1 + 1, name(row.leaver.0)),
            name(row.entrance).into(),
            moves,
            pattern(&row.after),
        ]
    });
    columns::table(&["occupied", "who leaves", "by", "moves", "occupied after"], rows) + TABLE_LEGEND
}

fn check(layout: &Layout, rules: &Rules) -> Result<Outcome> {
    layout.check_categories(rules)?;
    let (graph, heavy) = (layout.graph(), rules.heavy());
    let categories = rules.wake_scheme().map_or(&["J", "H", "M", "L"][..], |scheme| scheme.categories());
    let (queues, mut faults) = (layout.spots(Role::Queue), Vec::new());
    for spot in graph.node_indices().filter(|&spot| !layout.is_open() && graph[spot].role() != Role::Runway) {
        if !queues.clone().any(|queue| has_path_connecting(graph, queue, spot, None)) {
            faults.push(format!("`{}` cannot be reached from any queue", graph[spot].name()));
        } else if !categories.iter().any(|wake| layout.has_way_out(spot, wake, heavy)) {
            faults.push(format!("`{}` is a dead end: no category that may enter it can leave it", graph[spot].name()));
        }
    }
    let entrances: Vec<NodeIndex> = layout.spots(Role::Entrance).collect();
    for runway in layout.spots(Role::Runway).filter(|&runway| !graph[runway].takes_arrivals()) {
        let is_used = entrances.iter().any(|&entrance| layout.runway_of(entrance) == layout.runway_of(runway));
        faults.extend(
            (!is_used).then(|| format!("runway `{}` takes no arrivals, and has no entrance", graph[runway].name())),
        );
    }
    let starts: Vec<Vec<NodeIndex>> = match layout.is_open() {
        true => (!entrances.is_empty()).then_some(entrances).into_iter().collect(),
        false => queues.clone().map(|queue| vec![queue]).collect(),
    };
    let leaves = |start: &Vec<NodeIndex>, wake: &str| start.iter().any(|&spot| layout.has_way_out(spot, wake, heavy));
    for start in &starts {
        let stuck: Vec<&&str> = categories.iter().filter(|wake| !leaves(start, wake)).collect();
        let from = if layout.is_open() { String::new() } else { format!(" from `{}`", graph[start[0]].name()) };
        faults.extend(
            (!stuck.is_empty()).then(|| format!("no way out{from} for wake category {}", some_of(&stuck, usize::MAX))),
        );
    }

    let room: u32 = graph.node_weights().map(|spot| spot.capacity()).sum();
    let mut parts = vec![
        counted(queues.count(), "queue"),
        format!("room for {room}"),
        counted(layout.spots(Role::Entrance).count(), "entrance"),
    ];
    parts.extend(layout.has_runways().then(|| counted(layout.spots(Role::Runway).count(), "runway")));
    let mut lines = vec![format!("Layout {}: {}.", layout.name(), parts.join(", "))];
    let mut counts: indexmap::IndexMap<usize, Vec<&str>> = indexmap::IndexMap::new();
    for wake in
        categories.iter().rev().filter(|wake| !starts.is_empty() && starts.iter().all(|start| leaves(start, wake)))
    {
        counts.entry(orders_allowed(layout, rules, wake)?).or_default().insert(0, wake);
    }
    let arriving = if starts.len() > 1 { ", arriving in the queues in turn" } else { "" };
    lines.extend(counts.iter().map(|(count, wakes)| {
        format!("It allows {count} of the 720 orders of 6 flights of wake category {}{arriving}.", wakes.join(", "))
    }));
    lines.push(if faults.is_empty() {
        "No dead ends, nothing unreachable, and every category has a way out.".into()
    } else {
        format!("{}:", counted(faults.len(), "fault"))
    });
    lines.extend(faults.iter().map(|fault| format!("- {fault}")));
    print(&lines.iter().map(|line| printable(line) + "\n").collect::<String>())?;
    Ok(faults.is_empty().into())
}

/// How many orders of six flights can be flown, if they are narrow enough for every taxiway.
fn orders_allowed(layout: &Layout, rules: &Rules, wake: &str) -> Result<usize> {
    const FLIGHTS: usize = 6;
    let queues = layout.spots(Role::Queue).map(|queue| layout.graph()[queue].name());
    let mut queues = queues.cycle();
    let flights = (0..FLIGHTS).map(|number| {
        let flight = Flight::new(number.to_string(), 0).with("wake", wake).with("width_code", "A");
        flight.with("queue", queues.next().unwrap_or_default())
    });
    let only_scheme = Rules::default().with("scheme", Scheme(rules.wake_scheme()));
    // No flight has a slot, so the first plan is optimal.
    let problem = Problem::builder(flights).layout(layout.clone()).objectives(Objectives::load("missed-slots")?);
    let order = |mut code: usize| {
        let mut left: Vec<usize> = (0..FLIGHTS).collect();
        let picks = (1..=FLIGHTS).rev().map(|count| {
            let pick = left.remove(code % count);
            code /= count;
            pick
        });
        Order(picks.collect())
    };
    let (solver, mut count) = (Solver::load("dp")?, 0);
    for code in 0..(1..=FLIGHTS).product() {
        let problem = problem.clone().rules(only_scheme.clone().with_constraint("order", order(code))).build()?;
        count += usize::from(solver.solve(&problem, &Limits::none().on_one_thread())?.status != Status::Infeasible);
    }
    Ok(count)
}

/// A constraint that allows one order, of the flights' numbers.
struct Order(Vec<usize>);

impl Constraint for Order {
    fn limit(&self, order: &mut OrderLimits) -> Result<()> {
        self.0.windows(2).for_each(|pair| order.before(pair[0], pair[1]));
        Ok(())
    }
}

/// A rule that only says what `heavy` means.
struct Scheme(Option<WakeScheme>);

impl Separation for Scheme {
    fn gap(&self, _: &Movement, _: &Movement) -> i64 {
        0
    }

    fn wake_scheme(&self) -> Option<WakeScheme> {
        self.0
    }
}
