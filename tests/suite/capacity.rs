//! Rates against closed forms, and traffic that is made from a list.

use serde_json::Value;

use crate::sandbox::Sandbox;

fn minimum(seconds: u32, leader: &str, follower: &str) -> String {
    format!(
        "[[separation]]\ntype = 'minimum'\nseconds = {seconds}\nbetween = {{ leader = '{leader}', follower = '{follower}' }}\n"
    )
}

fn mixed_mode() -> String {
    let (d, a) = ("departure", "arrival");
    [minimum(90, d, d), minimum(100, a, a), minimum(60, a, d), minimum(60, d, a)].concat()
}

fn capacity(flights: &str, layout: &str, rules: &str) -> (Sandbox, Value) {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", flights).write("l.toml", format!("open = true\n{layout}")).write("r.toml", rules);
    sandbox.run("capacity f.csv --layout l.toml --rules r.toml --delay 240 --work-limit 20000 --out c").exits(0);
    let figures = serde_json::from_str(&sandbox.read("c/capacity.json")).unwrap();
    (sandbox, figures)
}

#[track_caller]
fn assert_near(figures: &Value, path: &str, known: f64) {
    let found = figures.pointer(path).and_then(Value::as_f64).unwrap();
    assert!((found - known).abs() <= 0.03 * known, "{path}: {found} for {known}");
}

#[test]
fn one_gap_and_an_envelope() {
    let (sandbox, figures) = capacity("ready\n0\n", "runways.R = {}\nentrances.E = {}", &mixed_mode());
    for (path, known) in [
        ("/saturated/fcfs", 40.0),
        ("/at_delay/240/fcfs", 40.0 * 480.0 / 570.0),
        ("/at_delay/240/best", 40.0 * 480.0 / 570.0),
        ("/envelope/fcfs/0/1", 40.0),
        ("/envelope/fcfs/10/0", 36.0),
        ("/envelope/fcfs/5/0", 1800.0 / 77.5),
        ("/envelope/best/5/1", 30.0),
    ] {
        assert_near(&figures, path, known);
    }
    let [low, high] = [0, 1].map(|end| figures["intervals"]["at_delay"]["240"]["fcfs"][end].as_f64().unwrap());
    assert!(low < 33.68 && 33.68 < high && high - low < 2.0, "{low} to {high}");
    // The file that it wrote is the experiment that it ran.
    let written = sandbox.read("c/capacity.json");
    sandbox.run("run c/experiment.toml --out c").exits(0).says("are done already");
    assert_eq!(sandbox.read("c/capacity.json"), written);
}

#[test]
fn a_wake_mix() {
    let rules = minimum(60, "departure", "departure") + "[[separation]]\ntype = 'wake'\nscheme = 'icao'\n";
    let (_, figures) = capacity("ready,wake\n0,H\n0,M\n9,M\n50,H\n70,M\n", "entrances.E = {}", &rules);
    assert_near(&figures, "/saturated/fcfs", 3600.0 / (60.0 + 60.0 * 0.4 * 0.6));
    assert_near(&figures, "/saturated/best", 60.0);
    assert!(
        figures["envelope"].is_null() && figures["best_order"]["limited_by"].as_str().unwrap().starts_with("nothing")
    );
}

#[test]
fn one_order_over_two_runways_is_no_gain() {
    let layout =
        "runways.A.arrivals = false\nrunways.B.arrivals = false\nentrances.E.runway = 'A'\nentrances.F.runway = 'B'";
    let (_, figures) = capacity("ready,runway\n0,A\n0,B\n", layout, &mixed_mode());
    assert_near(&figures, "/saturated/fcfs", 80.0);
    assert_near(&figures, "/at_delay/240/fcfs", 80.0 * 480.0 / 570.0);
}

#[test]
fn a_preset_gets_a_warning_and_a_foreign_folder_is_left_alone() {
    let sandbox = Sandbox::copy_of("starter");
    let command = "capacity flights.csv --delay 60 --work-limit 5000 --out";
    sandbox.run(&format!("{command} c")).exits(0).says("real runways achieve less");
    let own = sandbox.read("experiment.toml");
    sandbox.run(&format!("{command} .")).exits(2);
    assert_eq!(sandbox.read("experiment.toml"), own);
    sandbox.write("c/experiment.toml", "# mine").run(&format!("{command} c")).exits(2).says("would be lost");
    sandbox.run("capacity flights.csv --delay 4 --out d").exits(2).says("4 minutes is 240");
}

/// The rows of the first instance of a traffic.
fn generated(sandbox: &Sandbox, traffic: &str) -> Vec<Vec<String>> {
    let csv = sandbox.write("e.toml", format!("traffic.t = {{ {traffic} }}")).run("generate e.toml").exits(0).out;
    csv.lines().skip(1).map(|row| row.split(',').map(str::to_owned).collect()).collect()
}

#[test]
fn a_list_grows_and_keeps_its_profile() {
    let sandbox = Sandbox::new();
    let row = |n: i64| if n < 150 { format!("F{n},{},H,1\n", 60 * n) } else { format!("F{n},{},M,2\n", 300 * n) };
    sandbox.write("day.csv", format!("id,ready,wake,sid\n{}", (0..200).map(row).collect::<String>()));
    let grown = |keys: &str| generated(&sandbox, &format!("type = 'files', path = 'day.csv', {keys}"));
    let (same, more, most) = (grown("growth = 1"), grown("growth = 1.2"), grown("growth = 2.5"));
    assert_eq!([same.len(), more.len(), most.len(), grown("growth = 0.5").len()], [200, 240, 500, 100]);
    assert!(more.starts_with(&same) && most.starts_with(&more));
    let in_the_morning: Vec<_> = more.iter().filter(|row| row[1].parse::<i64>().unwrap() < 20_000).collect();
    assert!(
        (179..=181).contains(&in_the_morning.len()) && in_the_morning.iter().all(|row| row.contains(&"H".to_owned()))
    );
    assert!(more == grown("growth = 1.2, seed = 1") && more != grown("growth = 1.2, seed = 2"));

    let drawn = generated(&sandbox, "type = 'poisson', mix = 'day.csv', per_hour = 30, flights = 1000");
    assert_eq!(drawn.iter().filter(|row| row.contains(&"H".to_owned())).count(), 750);
    assert!((110_000..130_000).contains(&drawn[999][1].parse::<i64>().unwrap()));
}
