//! Criteria without code: the shipped files, formulas on real lists, fuel, units and caps.

use holdshort::{Entry, Experiment, OwnParts, Setting};
use serde_json::{Value, json};

use crate::sandbox::Sandbox;

/// Each row's cells, with the flight's delay, take-off and shift in the plan.
fn flown(sandbox: &Sandbox, plan: &Value) -> Vec<(Vec<String>, [i64; 3])> {
    let (list, departures) = (sandbox.read("flights.csv"), plan["departures"].as_array().unwrap());
    let rows = list.lines().skip(1).zip(0..).map(|(line, turn): (_, i64)| {
        let cells: Vec<String> = line.split(',').map(str::to_owned).collect();
        let place = departures.iter().position(|it| it["id"] == cells[0]).unwrap();
        let [delay, takeoff] = ["delay", "takeoff"].map(|key| departures[place][key].as_i64().unwrap());
        (cells, [delay, takeoff, place as i64 - turn])
    });
    rows.collect()
}

#[test]
fn the_shipped_objectives_count_what_they_say() {
    let sandbox = Sandbox::copy_of("examples/criteria");
    let solved = |objective: &str| {
        let plan = sandbox
            .run(&format!("solve flights.csv --rules flow.toml --objective {objective} --format json"))
            .exits(0)
            .json();
        assert_eq!(plan["status"], "optimal");
        (plan["objective"][0].as_i64().unwrap(), flown(&sandbox, &plan))
    };
    let of_type = |cells: &[String], figures: [i64; 5]| {
        figures[["A320", "A321", "B77W", "B789", "E190"].iter().position(|it| *it == cells[2]).unwrap()]
    };

    let (value, rows) = solved("passengers.toml");
    let on_board =
        |cells: &[String]| of_type(cells, [180, 220, 360, 290, 100]) * cells[5].parse::<i64>().unwrap() / 100;
    assert_eq!(value, rows.iter().map(|(cells, [delay, ..])| on_board(cells) * delay).sum::<i64>());
    let mut northbound: Vec<i64> = rows.iter().filter(|(cells, _)| cells[3] == "north").map(|(_, it)| it[1]).collect();
    northbound.sort_unstable();
    assert!(northbound.len() == 3 && northbound.windows(2).all(|pair| pair[1] - pair[0] >= 300));

    let (value, rows) = solved("fuel");
    assert_eq!(
        value,
        rows.iter().map(|(cells, [delay, ..])| of_type(cells, [204, 290, 682, 444, 170]) * delay).sum::<i64>()
    );

    let (value, rows) = solved("airlines.toml");
    let means = ["red", "blue", "green"].map(|airline| {
        let delays: Vec<u64> =
            rows.iter().filter(|(cells, _)| cells[4] == airline).map(|(_, it)| it[0] as u64).collect();
        delays.iter().sum::<u64>().div_ceil(delays.len() as u64) as i64
    });
    assert_eq!(Some(value), means.into_iter().max());

    let (value, rows) = solved("slots-and-places.toml");
    assert_eq!(
        value,
        rows.iter().map(|(_, [delay, _, shift])| delay + 20 * shift.max(&0) + 70 * (shift - 2).max(0)).sum::<i64>()
    );
    sandbox.write("late.csv", "ready,wake,sid,ctot\n1000,M,a,0\n");
    assert_eq!(
        sandbox.run("solve late.csv --objective slots-and-places.toml --format json").json()["objective"],
        json!([14_000])
    );

    for (minutes, euros) in [(5, 178), (15, 844), (30, 2672)] {
        sandbox.write("one.csv", format!("ready,earliest,wake,sid\n0,{},M,a\n", 60 * minutes));
        let plan = sandbox.run("solve one.csv --objective euros.toml --format json").json();
        assert_eq!((plan["objective"][0].as_i64().unwrap() + 500) / 1000, euros);
        assert_eq!(plan["units"], json!([{ "decimals": 3, "unit": "EUR" }]));
    }
}

#[test]
fn fuel_falls_back_on_the_category_with_a_note_and_the_rules_come_first() {
    let sandbox = Sandbox::new();
    sandbox.write("r.toml", "separation = [{ type = 'wake', scheme = 'icao' }]\nfuel = { A320 = 0.5, M = 0.1 }");
    let burnt = |header: &str, cell: &str, rules: &str| {
        sandbox.write("f.csv", format!("ready,earliest,sid,{header}\n0,100,a,{cell}\n"));
        sandbox.run(&format!("solve f.csv --objective fuel --rules {rules}")).exits(0)
    };
    assert!(burnt("type", "A320", "icao").says("fuel: 20.400 kg").err.is_empty());
    burnt("wake,Aircraft", "M,Boeing 737-800", "icao").says("fuel: 21.600 kg");
    burnt("type", "32A", "r.toml").says("fuel: 50.000 kg");
    burnt("type", "AT76", "r.toml").says("fuel: 10.000 kg").says("AT76 (M, 0.100 kg/s)");
    burnt("wake", "H", "icao").says("no type (H, ");
    burnt("type", "32S", "icao").says("the mean of a family's");
    sandbox
        .write("f.csv", "ready\n0\n")
        .write("none.toml", "")
        .run("solve f.csv --layout open --rules none.toml --objective fuel")
        .exits(2)
        .says("no idle flow");
}

#[test]
fn queue_delay_leaves_out_the_shortest_taxi() {
    let sandbox = Sandbox::new();
    sandbox.write("l.toml", "open = true\nentrances = { A = { taxi = 200 }, B = { taxi = 50, excludes = ['heavy'] } }");
    sandbox.write("f.csv", "ready,wake,sid\n0,H,a\n1000,M,a\n1000,M,b\n");
    assert_eq!(
        sandbox.run("solve f.csv --layout l.toml --objective queue-delay,total-delay --format json").json()["objective"],
        json!([60, 360])
    );
}

#[test]
fn a_formula_sees_a_time_in_seconds_under_its_own_header_after_read_too() {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", "flight,dep_time,pax,WTC\nXY1,0959,10,M\nXY2,1001,20,M\n");
    sandbox.write("r.toml", "[[separation]]\ntype = 'formula'\nseconds = '5 * abs(follower.dep_time - leader.dep_time)'\nwhen = \"leader.WTC == 'M'\"");
    sandbox.write("o.toml", "type = 'cost'\nscale = 'pax * (1 + 1)'\nrates = [{ per_second = 1 }]");
    sandbox.shell("holdshort read f.csv --rules r.toml > again.csv").exits(0);
    for list in ["f.csv", "again.csv"] {
        let plan = sandbox
            .run(&format!("solve {list} --layout single-file --rules r.toml --objective o.toml --format json"))
            .json();
        assert_eq!(plan["objective"], json!([40 * 480]));
    }
}

#[test]
fn a_cap_is_written_as_tables_show_it_and_one_that_is_too_tight_says_what_is_possible() {
    let sandbox = Sandbox::copy_of("examples/criteria");
    let least =
        sandbox.run("solve flights.csv --objective fuel --format json").json()["objective"][0].as_i64().unwrap();
    let capped =
        |grams: i64| sandbox.run(&format!("solve flights.csv --at-most fuel={}.{:03}", grams / 1000, grams % 1000));
    capped(least).exits(0).says("FCFS").says(" kg, and may be at most ");
    capped(least - 1).exits(1).says("keeps the caps").says(&format!("the least that it can be is {}.", least / 1000));
    sandbox.run("solve flights.csv --at-most fuel=lots").exits(2).says("the cap on `fuel`");
    sandbox.run("solve flights.csv --at-most total-shft=1").exits(2).says("total-shift");
    sandbox.run("solve flights.csv --objective total-delay --output p.json").exits(0);
    sandbox.run("check flights.csv p.json --at-most total-shift=0").exits(1).says("total-shift");
}

#[test]
fn experiments_sweep_caps_and_formulas_and_show_units() {
    let sandbox = Sandbox::copy_of("examples/criteria");
    let results = Experiment::load(sandbox.path("caps.toml")).unwrap().run().unwrap();
    let solved = || results.rows().iter().filter(|row| row.get("status") == Some("optimal"));
    assert!(
        solved().count() > 30
            && solved().all(|row| row.number("total-shift") <= row.number("objectives.at_most.total-shift"))
    );

    let file = "traffic = 'flights.csv'\nobjective = 'fuel'\ntables.gap = { red = 60, blue = 90, green = 70 }
        [rules]\nseparation = [{ type = 'formula', seconds = 1 }]
        sweep = { 'separation.formula.seconds' = ['gap[leader.airline]', 'gap[leader.airline] - 20'] }\n";
    sandbox.write("e.toml", file).run("run e.toml --out r").exits(0);
    assert!(
        sandbox.read("r/results.csv").contains("fuel in 0.001 kg")
            && sandbox.read("r/report.html").contains("fuel, kg")
    );
    for changed in [format!("at_most.total-shift = 2\n{file}"), file.replace("90", "91")] {
        sandbox.write("e.toml", changed).run("run e.toml --out r").exits(2).says("another experiment");
    }
    sandbox
        .write("e.toml", "traffic = 'flights.csv'\nobjective = 'airlines.toml+total-delay'")
        .run("run e.toml --out s")
        .exits(0);
    sandbox
        .write("airlines.toml", sandbox.read("airlines.toml").replace("mean\"", "sum\""))
        .run("run e.toml --out s")
        .exits(2)
        .says("objective files");
}

#[test]
fn a_function_that_gives_an_order_is_a_solver() {
    let in_order = |reverses: bool| {
        move |problem: &holdshort::Problem| {
            let order: Vec<Entry> = problem.arrivals().map(|flight| Entry::new(flight.id())).collect();
            Ok(if reverses { order.into_iter().rev().collect() } else { order })
        }
    };
    let own = OwnParts::default().list("t", "one", b"ready,wake,sid\n0,M,a\n1,M,b\n".to_vec());
    let own = own.solver("keep", "1", in_order(false)).solver("turn", "1", in_order(true));
    let file = "layouts = 'single-file'\ntraffic.t.own = 't'\nsolvers = { keep.own = 'keep', turn.own = 'turn' }";
    let results = Experiment::with_parts(&Setting::from_toml("e", file).unwrap(), own).unwrap().run().unwrap();
    let [_, kept, turned] = results.rows() else { panic!() };
    assert_eq!((kept.get("status"), kept.number("total-delay")), (Some("feasible"), Some(59.0)));
    assert!(turned.get("status") == Some("error") && turned.get("note").unwrap().contains("cannot produce this order"));
    assert!(results.warnings().iter().any(|warning| warning.contains("cannot store functions")));
}

#[test]
fn likely_slips_in_formulas_and_groups_are_pointed_out() {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", "id,ready,wake,sid,airline\na,0,H,N,CC\nb,0,M,N,cc\n");
    let cost = "type = 'cost'\ngroup = 'airline'\nrates = [{ per_second = \"2 if sid == 'n' else 1\" }]\n";
    let ran = sandbox.write("o.toml", cost).run("solve f.csv --objective o.toml").exits(0);
    ran.says("did you mean `N`?").says("`CC` and `cc` for two groups").says("The groups of o: ");
    let layout = "open = true\nentrances.E1.admits = \"wake != 'heavy'\"";
    sandbox.write("l.toml", layout).run("solve f.csv --layout l.toml").exits(0).says("one letter");
    let below = format!("{cost}[tables.seats]\nA320 = 1\nscale = 2");
    sandbox.write("o.toml", below).run("solve f.csv --objective o.toml").exits(2).says("stands below `[tables.seats]`");
}
