//! What a planner does with a draft: wide and heavy aircraft, stands, several runways, and options on top of it.

use serde_json::{Value, json};

use crate::airports::{PARALLEL, degrees, import, parallel, summary};
use crate::sandbox::Sandbox;

fn drafted(map: String, flags: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("apt.dat", map).run(&format!("import airport apt.dat {flags} --output draft.toml")).exits(0);
    sandbox
}

/// The entrance of each flight, which is alone at the runway and so takes its shortest way.
fn entrances(sandbox: &Sandbox, layout: &str, columns: &str, rows: &[&str]) -> Vec<String> {
    let rows: String = rows.iter().zip(0..).map(|(row, place)| format!("{},n,{row}\n", 1000 * place)).collect();
    sandbox.write("f.csv", format!("ready,sid,{columns}\n{rows}"));
    let plan =
        sandbox.run(&format!("solve f.csv --layout {layout} --rules icao --objective total-delay --format json"));
    let plan = plan.exits(0).json();
    plan["departures"].as_array().unwrap().iter().map(|it| it["entrance"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_heavy_aircraft_stays_near_the_first_entrance() {
    for (flag, expected) in [("", ["A2", "A2"]), ("--heavy-reach 250", ["A2", "A1"])] {
        let sandbox = drafted(parallel().apt_dat(), &format!("--runway 09 {flag}"));
        assert_eq!(entrances(&sandbox, "draft.toml", "wake", &["M", "H"]), expected);
    }
}

#[test]
fn a_taxiway_takes_aircraft_up_to_its_width_code() {
    let types = ["C172", "CRJ2", "A321", "B763", "B77W", "A388"];
    for (code, passing) in ["A", "B", "C", "D", "E", "F"].into_iter().zip(1..) {
        let wide = parallel().apt_dat().replace("taxiway_E", "taxiway_F");
        let sandbox = drafted(wide.replace("taxiway_F A2", &format!("taxiway_{code} A2")), "--runway 09");
        let expected: Vec<&str> = (0..6).map(|size| if size < passing { "A2" } else { "A1" }).collect();
        assert_eq!(entrances(&sandbox, "draft.toml", "type", &types), expected, "{code}");
        assert_eq!(entrances(&sandbox, "draft.toml", "wake", &["H"]), [if passing > 3 { "A2" } else { "A1" }]);
    }
}

#[test]
fn lanes_that_differ_in_width_are_no_mirror_images() {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", "id,ready,wake,sid,width_code,weight\na,0,M,1,E,1\nb,0,M,2,E,1\nc,0,M,3,C,9\n");
    for narrow in ["L", "R"] {
        let lanes =
            "queues.Q.next = ['L', 'R', 'E']\npositions.L.next = ['E']\npositions.R.next = ['E']\nentrances.E = {}";
        sandbox.write("lanes.toml", format!("{lanes}\npositions.{narrow}.width_code = 'C'"));
        let plan = sandbox.run("solve f.csv --layout lanes.toml --objective weighted-delay --format json").exits(0);
        assert!(plan.times().contains("c@60"), "only one wide aircraft can stand aside: {}", plan.times());
    }
}

/// A stand north of the runway too, and a second runway south of the apron.
fn two_runways() -> String {
    let mut airport = parallel()
        .with("N", &[(0, 700), (0, 80), (0, 0)])
        .with("B", &[(1200, -400), (1200, -800), (0, -800), (0, -920), (0, -1000)]);
    airport.holds.extend([(0, 80), (0, -920)]);
    airport.stands.extend([(1210, -420), (0, 710)]);
    let at = |point| format!("{:.7} {:.7}", degrees(point).0, degrees(point).1);
    let runway = format!("100 45 1 0 0 0 0 0 10 {} 0 0 0 0 0 0 28 {} 0 0 0 0 0 0", at((0, -1000)), at((3000, -1000)));
    airport.apt_dat().replace("\n1200\n", &format!("\n{runway}\n1200\n"))
}

#[test]
fn a_flights_stand_and_runway_choose_its_queue() {
    let sandbox = drafted(two_runways(), "--runway 09,10 --arrivals 10");
    let draft = sandbox.read("draft.toml");
    assert!(draft.contains("name = \"XMPL 09, 10\"") && draft.contains("[runways.09]\narrivals = false"), "{draft}");
    let rows = ["M,S0,09", "M,Stand s 02,09", "M,S0,10", "M,,10"];
    assert_eq!(entrances(&sandbox, "draft.toml", "wake,stand,runway", &rows), ["A2", "N", "B", "B"]);
    sandbox.write("f.csv", "ready,sid,wake,stand\n0,n,M,Z9\n").run("solve f.csv --layout draft.toml").says("Z9");
    import(two_runways(), "--runway 09 --arrivals 27").exits(2).says("two ends of one runway");
}

#[test]
fn a_whole_airport_says_what_it_guesses_and_what_fcfs_loses_across_runways() {
    let sandbox = drafted(two_runways(), "--runway 09,10");
    let solve = "solve f.csv --layout draft.toml --rules icao --objective total-delay";
    sandbox.write("f.csv", "ready,sid,wake,stand\n0,n,M,S0\n").run(solve).says("cannot use every runway");
    sandbox.write("f.csv", "ready,sid,wake,runway\n0,n,M,09\n0,n,M,09\n0,n,M,09\n0,s,M,10\n");
    sandbox.run(solve).says("one order over all runways").says("a gain of 0.0%.");
}

const TWO_QUEUES: &str = "runways = { 09 = {}, 10 = {} }
queues.N = { next = ['P'], stands = ['1-1'] }\npositions.P = { next = ['A'], travel = 10, width_code = 'C' }
queues.S = { next = ['B'], stands = ['11'] }\nentrances = { A.runway = '09', B.runway = '10' }";

#[test]
fn a_stand_that_is_listed_exactly_wins_and_an_unknown_width_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("two.toml", TWO_QUEUES).run("layout check two.toml").exits(0);
    assert_eq!(entrances(&sandbox, "two.toml", "wake,stand,wingspan", &["M,11,30", "M,1-1,"]), ["B", "A"]);
    sandbox.run("solve f.csv --layout two.toml").says("the width of 1 of the flights");
    sandbox.write("f.csv", "ready,sid,wake,stand\n0,n,H,1-1\n").run("solve f.csv --layout two.toml").exits(2);
}

#[test]
fn a_new_place_gets_the_runway_beyond_it_and_never_goes_untimed_or_unseen() {
    let sandbox = Sandbox::new();
    let option = "from = 'two.toml'\nremove = ['B']\n[entrances.New]\nafter = ['S']\n";
    sandbox.write("two.toml", TWO_QUEUES).write("option.toml", option);
    sandbox.run("layout check option.toml").exits(2).says("`New` has no `travel`");
    sandbox.write("option.toml", format!("{option}travel = 5"));
    assert_eq!(entrances(&sandbox, "option.toml", "wake,runway", &["M,10"]), ["New"]);
    sandbox.write("again.toml", "from = 'option.toml'\nentrances.B.offset = 10");
    sandbox.run("layout check again.toml").exits(2).says("`B` is removed");
}

#[test]
fn each_area_has_its_own_64_places() {
    let area = |name: &str, capacity: u32| {
        format!(
            "runways.R{name} = {{}}\nqueues.Q{name}.next = ['P{name}']\nentrances.E{name}.runway = 'R{name}'
positions.P{name} = {{ capacity = {capacity}, next = ['E{name}'] }}\n"
        )
    };
    let sandbox = Sandbox::new();
    sandbox.write("full.toml", area("1", 63) + &area("2", 63)).write("over.toml", area("1", 1) + &area("2", 64));
    assert_eq!(entrances(&sandbox, "full.toml", "wake,runway", &["M,R2", "M,R1"]), ["E2", "E1"]);
    sandbox.run("layout check over.toml").exits(2).says("65 places");
}

#[test]
fn an_option_adds_and_removes_places_and_stays_to_scale() {
    let sandbox = drafted(parallel().apt_dat(), "--runway 09");
    let option = "from = 'draft.toml'\nremove = ['A2', 'A2-hold']\n[entrances.New]\noffset = 300\nafter = ['from-A']";
    sandbox.write("option.toml", option);
    assert_eq!(entrances(&sandbox, "option.toml", "wake", &["M"]), ["New"]);
    // Just over 200 m from the fork to the runway, at 7.72 m/s.
    assert_eq!(sandbox.run("solve f.csv --layout option.toml --rules icao --format json").times(), "1@27");
    sandbox.run("layout show option.toml").exits(0).says("100 m");
    sandbox
        .write("option.toml", option.replace(", 'A2-hold'", ""))
        .run("layout check option.toml")
        .exits(2)
        .says("dead end");
    sandbox
        .write("option.toml", option.replace("'A2',", "'A9',"))
        .run("layout check option.toml")
        .exits(2)
        .says("`A9`");
}

#[test]
fn a_map_is_read_whatever_its_habits() {
    let is_parallel = |map: String, flags: &str| {
        let draft = import(map, &format!("--runway 09 {flags}")).exits(0).out;
        assert_eq!(summary(&draft), PARALLEL);
        draft
    };
    is_parallel(parallel().apt_dat().replace('\n', "\r"), "");
    let with_code = parallel().apt_dat().replace("XMPL Example\n", "XX01 Example\n1302 icao_code XMPL\n");
    assert!(is_parallel(with_code, "--airport XMPL").contains("name = \"XMPL 09\""));
    is_parallel(parallel().overpass().replacen("23 m", "75 ft", 2), "");

    let aerodrome = |code: &str, corners: &[(i32, i32)]| {
        let geometry: Value = corners.iter().map(|&it| json!({ "lat": degrees(it).0, "lon": degrees(it).1 })).collect();
        json!({ "type": "way", "geometry": geometry, "tags": { "aeroway": "aerodrome", "icao": code } })
    };
    let mut map: Value = serde_json::from_str(&parallel().overpass()).unwrap();
    map["elements"].as_array_mut().unwrap().extend([
        aerodrome("XMPL", &[(-200, -900), (3200, -900), (3200, 300), (-200, 300)]),
        aerodrome("XMIL", &[(-100, -300), (100, -300), (100, -100), (-100, -100)]),
    ]);
    is_parallel(map.to_string(), "--airport XMPL");
}
