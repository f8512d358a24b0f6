//! Does what the commands `check`, `solve` and `run` do.

use holdshort::{Checked, Entry, Experiment, Format, Inputs, Layout, Limits, Planner, Reading, Solver};

fn main() -> holdshort::Result<()> {
    let reading = Reading::default().fill("wake", "M");
    let loaded = Inputs::new("examples/flights.csv").reading(reading).layout(Layout::load("open")?).load()?;
    loaded.notes.iter().for_each(|note| eprintln!("{note}"));

    let mut flights: Vec<_> = loaded.problem.arrivals().collect();
    flights.sort_by_key(|flight| flight.opens());
    let order: Vec<Entry> = flights.iter().map(|flight| Entry::new(flight.id())).collect();
    print!("{}", Checked::new(&loaded.problem, &order, &Limits::default()).to_text(5));

    let plan = Planner::new(Solver::load("auto")?).plan(&loaded.problem)?;
    print!("{}", plan.render(Format::Table)?);

    for row in Experiment::load("starter/experiment.toml")?.run()?.rows().iter().take(3) {
        println!("{:?}: {:?}", row.get("layout"), row.number("makespan"));
    }
    Ok(())
}
