//! Builds a problem in memory, solves it and reads the schedule.

use holdshort::{Flight, Layout, Limits, Objectives, Problem, Rules, Solver};

fn main() -> holdshort::Result<()> {
    let flight = |id, ready, wake, sid| Flight::new(id, ready).with("wake", wake).with("sid", sid);
    let flights = [flight("ALB1", 0, "H", "west"), flight("BRV2", 0, "M", "north"), flight("CDR3", 30, "H", "south")];
    let problem = Problem::builder(flights).layout(Layout::load("b")?).rules(Rules::load("uk")?);
    let problem = problem.objectives(Objectives::load("makespan,total-delay")?).build()?;
    let answer = Solver::load("auto")?.solve(&problem, &Limits::default())?;
    for departure in &answer.departures {
        println!("{} at {} s from {} ({})", departure.id, departure.takeoff, departure.entrance, answer.status);
    }
    Ok(())
}
