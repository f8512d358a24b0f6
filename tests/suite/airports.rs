//! `import airport`, on small made-up airports whose layouts are worked out by hand.

use std::fmt::Write;

use holdshort::{Layout, Role, Setting};
use serde_json::{Value, json};

use crate::sandbox::{Ran, Sandbox};

/// Metres east and north of the start of runway 09, which lies on the equator and is 3,000 m long.
type Point = (i32, i32);

#[derive(Clone)]
struct Taxiway {
    name: &'static str,
    points: Vec<Point>,
    is_one_way: bool,
    is_narrow: bool,
}

#[derive(Clone)]
pub struct Airport {
    taxiways: Vec<Taxiway>,
    pub holds: Vec<Point>,
    pub stands: Vec<Point>,
}

pub fn degrees((x, y): Point) -> (f64, f64) {
    let rounded = |degrees: f64| (degrees * 1e7).round() / 1e7;
    (rounded(f64::from(y) / 110_574.3), rounded(10.0 + f64::from(x) / 111_319.5))
}

/// A parallel taxiway 200 m to the south, with links at 0, 300 and 1,500 m, and holding points 80 m from the runway.
pub fn parallel() -> Airport {
    let airport =
        Airport { taxiways: Vec::new(), holds: vec![(0, -80), (300, -80), (1500, -80)], stands: vec![(1200, -420)] };
    airport
        .with("A", &[0, 60, 240, 300, 800, 1200, 1500].map(|x| (x, -200)))
        .with("A1", &[(0, -200), (0, -80), (0, 0)])
        .with("A2", &[(300, -200), (300, -80), (300, 0)])
        .with("A3", &[(1500, -200), (1500, -80), (1500, 0)])
        .with("Apron", &[(1200, -400), (1200, -200)])
}

impl Airport {
    pub fn with(mut self, name: &'static str, points: &[Point]) -> Self {
        self.taxiways.push(Taxiway { name, points: points.to_vec(), is_one_way: false, is_narrow: false });
        self
    }

    fn without(mut self, names: &[&str]) -> Self {
        self.taxiways.retain(|taxiway| !names.contains(&taxiway.name));
        self
    }

    fn changing(mut self, names: &[&str], change: impl Fn(&mut Taxiway)) -> Self {
        self.taxiways.iter_mut().filter(|taxiway| names.contains(&taxiway.name)).for_each(change);
        self
    }

    fn nodes(&self) -> Vec<Point> {
        let all =
            self.taxiways.iter().flat_map(|it| it.points.clone()).chain([(0, 0), (3000, 0)]).chain(self.stands.clone());
        all.chain(self.holds.clone()).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    fn id(&self, point: Point) -> usize {
        self.nodes().iter().position(|node| *node == point).unwrap() + 1
    }

    pub fn apt_dat(&self) -> String {
        let at = |point| format!("{:.7} {:.7}", degrees(point).0, degrees(point).1);
        let mut text = "I\n1100 made up\n\n1 0 0 0 XMPL Example\n".to_owned();
        writeln!(text, "100 45 1 0 0 0 0 0 9 {} 0 0 0 0 0 0 27 {} 0 0 0 0 0 0\n1200", at((0, 0)), at((3000, 0)))
            .unwrap();
        self.nodes().into_iter().for_each(|node| writeln!(text, "1201 {} both {}", at(node), self.id(node)).unwrap());
        for Taxiway { name, points, is_one_way, is_narrow } in &self.taxiways {
            for pair in points.windows(2) {
                let (direction, code) =
                    (if *is_one_way { "oneway" } else { "twoway" }, if *is_narrow { 'C' } else { 'E' });
                writeln!(text, "1202 {} {} {direction} taxiway_{code} {name}", self.id(pair[0]), self.id(pair[1]))
                    .unwrap();
                let is_protected = pair.iter().any(|it| it.1 == 0) && pair.iter().any(|it| self.holds.contains(it));
                text += if is_protected { "1204 departure 09,27\n" } else { "" };
            }
        }
        for (number, &stand) in self.stands.iter().enumerate() {
            writeln!(text, "1300 {} 0 gate jets S{number}", at(stand)).unwrap();
        }
        text + "99\n"
    }

    fn features(&self) -> Vec<(Value, Vec<Point>)> {
        let taxiways = self.taxiways.iter().rev().map(|it| {
            let (oneway, width) = (if it.is_one_way { "yes" } else { "no" }, if it.is_narrow { "15" } else { "23 m" });
            (json!({ "aeroway": "taxiway", "ref": it.name, "oneway": oneway, "width": width }), it.points.clone())
        });
        let runway = (json!({ "aeroway": "runway", "ref": "27 / 09" }), vec![(3000, 0), (0, 0)]);
        let holds = self.holds.iter().map(|&at| (json!({ "aeroway": "holding_position" }), vec![at]));
        let stand = |(number, &at)| (json!({ "aeroway": "parking_position", "ref": format!("S{number}") }), vec![at]);
        let stands = self.stands.iter().enumerate().map(stand);
        taxiways.chain([runway]).chain(holds).chain(stands).collect()
    }

    pub fn overpass(&self) -> String {
        let at = |point| json!({ "lat": degrees(point).0, "lon": degrees(point).1 });
        let elements = self.features().into_iter().map(|(tags, points)| match points[..] {
            [only] => json!({ "type": "node", "lat": degrees(only).0, "lon": degrees(only).1, "tags": tags }),
            _ => json!({ "type": "way", "geometry": points.into_iter().map(at).collect::<Value>(), "tags": tags }),
        });
        json!({ "elements": elements.collect::<Value>() }).to_string()
    }

    fn geo_json(&self) -> String {
        let at = |point| json!([degrees(point).1, degrees(point).0]);
        let features = self.features().into_iter().map(|(tags, points)| {
            let geometry = match points[..] {
                [only] => json!({ "type": "Point", "coordinates": at(only) }),
                _ => json!({ "type": "LineString", "coordinates": points.into_iter().map(at).collect::<Value>() }),
            };
            json!({ "type": "Feature", "properties": tags, "geometry": geometry })
        });
        json!({ "type": "FeatureCollection", "features": features.collect::<Value>() }).to_string()
    }

    fn osm_xml(&self) -> String {
        let node = |at, inner: &str| {
            format!("<node id='{}' lat='{}' lon='{}'>{inner}</node>\n", self.id(at), degrees(at).0, degrees(at).1)
        };
        let mut text = "<?xml version='1.0'?>\n<osm>\n".to_owned();
        for (tags, points) in self.features() {
            let tags: String =
                tags.as_object().unwrap().iter().map(|(key, value)| format!("<tag k='{key}' v={value}/>")).collect();
            let nodes: String = points.iter().map(|&point| format!("<nd ref='{}'/>", self.id(point))).collect();
            text += &if points.len() == 1 { node(points[0], &tags) } else { format!("<way>{nodes}{tags}</way>\n") };
        }
        text + &self.nodes().into_iter().map(|at| node(at, "")).collect::<String>() + "</osm>\n"
    }

    fn import(&self, flags: &str) -> Ran {
        import(self.apt_dat(), &format!("--runway 09 {flags}"))
    }

    fn layout(&self) -> Vec<String> {
        summary(&self.import("").exits(0).out)
    }
}

pub fn import(content: impl AsRef<[u8]>, flags: &str) -> Ran {
    Sandbox::new().write("airport", content).run(&format!("import airport airport {flags}"))
}

/// A line for each spot: the queues in order, then the others by name.
pub fn summary(text: &str) -> Vec<String> {
    let layout = Layout::from_setting(&Setting::from_toml("draft", text).unwrap()).unwrap();
    let graph = layout.graph();
    let lines = graph.node_indices().map(|index| {
        let spot = &graph[index];
        let mut next: Vec<&str> = graph.neighbors(index).map(|next| graph[next].name()).collect();
        next.sort_unstable();
        let figures = match spot.role() {
            Role::Queue => format!("> {}", next.join(" ")),
            Role::Position => format!("holds {}, {} s > {}", spot.capacity(), spot.travel(), next.join(" ")),
            _ => format!("at {} m, {} s", spot.offset(), spot.travel()),
        };
        format!("{} {figures}{}", spot.name(), spot.excludes().map(|it| format!(", no {it}")).collect::<String>())
    });
    let mut lines: Vec<String> = lines.collect();
    lines[layout.spots(Role::Queue).count()..].sort();
    lines
}

/// From the fork, 420 m and 120 m lead to the holding points, and 80 m more to the runway, at 7.72 m/s, rounded up.
pub const PARALLEL: [&str; 5] = [
    "from-A > A1-hold A2-hold",
    "A1 at 0 m, 11 s",
    "A1-hold holds 7, 55 s > A1",
    "A2 at 300 m, 11 s",
    "A2-hold holds 2, 16 s > A2",
];

/// A loop of 360 m beside the 180 m of the parallel taxiway between the two links.
fn with_bay() -> Airport {
    parallel().with("Bay", &[(240, -200), (240, -290), (60, -290), (60, -200)])
}

#[test]
fn a_parallel_taxiway_with_two_links() {
    assert_eq!(parallel().layout(), PARALLEL);
    let imported = parallel().import("");
    assert!(!imported.err.contains("warning"), "{}", imported.err);
    assert!(imported.out.starts_with("# A draft") && imported.out.contains("from airport (apt.dat)"));
}

#[test]
fn each_format_gives_the_same_layout() {
    let narrow = with_bay().changing(&["A2"], |it| it.is_narrow = true).changing(&["A1"], |it| it.is_one_way = true);
    for airport in [parallel(), narrow] {
        let tables = |file: String| {
            let text = import(file, "--runway rwy9").exits(0).out;
            text[text.find("[queues").unwrap()..]
                .lines()
                .filter(|line| !line.starts_with("credit"))
                .collect::<Vec<_>>()
                .join("\n")
        };
        for file in [airport.overpass(), airport.osm_xml(), airport.geo_json()] {
            assert!(import(&file, "--runway 09").out.contains("© OpenStreetMap contributors"));
            assert_eq!(tables(file), tables(airport.apt_dat()));
        }
    }
}

#[test]
fn a_bay_becomes_a_position_beside_the_taxiway() {
    let layout = with_bay().layout();
    for line in [
        "A-1 holds 3, 24 s > A1-hold",
        "A-2 holds 1, 8 s > A-1 Bay",
        "Bay holds 6, 47 s > A1-hold",
        "A1-hold holds 3, 24 s > A1",
    ] {
        assert!(layout.contains(&line.to_owned()), "{line} in {layout:?}");
    }
}

#[test]
fn the_flags_set_reach_spacing_and_speed() {
    let with = |flags| summary(&parallel().import(flags).exits(0).out);
    assert_eq!(with("--reach 200"), ["from-A1 > A1", "A1 at 0 m, 11 s"]);
    assert_eq!(with("--spacing 100 --taxi-speed 30")[1..3], ["A1 at 0 m, 6 s", "A1-hold holds 4, 28 s > A1"]);
    parallel().import("--spacing 0").exits(2).says("from 10 to 500");
}

#[test]
fn an_unmarked_holding_point_is_inferred_with_a_warning() {
    let imported = Airport { holds: Vec::new(), ..parallel() }.import("").says("no holding point is marked at A1, A2");
    // 90 m from the centre line leaves about 410 m and 110 m, at 7.7 m/s.
    assert_eq!(summary(&imported.out)[2], "A1-hold holds 6, 53 s > A1");
    assert_eq!(summary(&imported.out)[4], "A2-hold holds 1, 14 s > A2");
}

#[test]
fn exits_that_point_the_wrong_way_or_are_one_way_are_no_entrances() {
    let with_exit = parallel().with("R", &[(450, 0), (800, -200)]);
    assert_eq!(summary(&with_exit.import("").says("points the wrong way: R").out), PARALLEL);
    let outwards = parallel().changing(&["A2"], |it| {
        it.points.reverse();
        it.is_one_way = true;
    });
    assert_eq!(outwards.layout(), ["from-A1 > A1", "A1 at 0 m, 11 s"]);
}

#[test]
fn heavy_aircraft_are_excluded_only_where_every_queue_has_a_wider_way() {
    let narrow = |names: &[&str]| parallel().changing(names, |it| it.is_narrow = true);
    assert_eq!(narrow(&["A2"]).layout()[3..], ["A2 at 300 m, 11 s, no heavy", "A2-hold holds 2, 16 s > A2, no heavy"]);
    assert_eq!(summary(&narrow(&["A1", "A2"]).import("").says("some queue has no wider way").out), PARALLEL);
    assert_eq!(
        summary(&narrow(&["A", "A1", "A2", "A3", "Apron"]).import("").says("every taxiway is of width code C").out),
        PARALLEL
    );
}

#[test]
fn the_busiest_queue_comes_first() {
    let mut airport = parallel().with("N", &[(0, 700), (0, 80), (0, 0)]);
    airport.holds.push((0, 80));
    airport.stands.extend([(0, 710), (10, 710)]);
    assert_eq!(airport.layout()[..2], ["from-N > N", PARALLEL[0]]);
    airport.stands.extend([(1210, -420), (1190, -420)]);
    assert_eq!(airport.layout()[..2], [PARALLEL[0], "from-N > N"]);
}

#[test]
fn the_only_entrance_may_lie_far_along_and_the_runway_is_no_taxiway() {
    let far = parallel().without(&["A1", "A2"]).with("Loop", &[(0, 0), (0, 100), (200, 100), (200, 0)]);
    assert_eq!(summary(&far.import("").says("backtrack").out), ["from-A3 > A3", "A3 at 1500 m, 11 s"]);
}

#[test]
fn one_airport_is_chosen_among_several_and_its_runways_are_listed() {
    let first = parallel().apt_dat().replace("\n99\n", "\n").replace("XMPL Example", "XONE Caf\u{e9}");
    let both = (first + parallel().without(&["A2"]).apt_dat().split_once("\n\n").unwrap().1).replace('\n', "\r\n");
    let latin: Vec<u8> = both.chars().map(|letter| letter as u8).collect();
    import(&latin, "").exits(2).says("2 airports").says("XONE, XMPL");
    import(&latin, "--airport XNON").exits(2).says("no airport `XNON`");
    assert_eq!(summary(&import(&latin, "--airport xone --runway 9").exits(0).out), PARALLEL);
    assert_eq!(summary(&import(&latin, "--airport XMPL --runway 9").exits(0).out).len(), 2);
    let listed = import(&latin, "--airport XMPL").exits(0).out;
    assert_eq!(
        listed.split_whitespace().skip(5).collect::<Vec<_>>(),
        ["09", "3000", "m", "90°", "27", "3000", "m", "270°"]
    );
}

#[test]
fn a_file_that_gives_no_layout_says_why() {
    let (good, cut) = (parallel().apt_dat(), |text: String| text[..text.len() / 2].to_owned());
    for (file, words) in [
        (Airport { taxiways: Vec::new(), ..parallel() }.apt_dat(), "no taxi network"),
        (parallel().without(&["A1", "A2", "A3"]).osm_xml(), "does not reach runway 09"),
        (good.replace("0 0 0 0 9 ", "0 0 0 0 10 "), "no runway end `09`"),
        (good.replace("1201 0.0000000 10.0000000", "1201 north 10.0000000"), "`north`, where a number belongs"),
        (good.replace("1202 1 ", "1202 77 "), "node 77"),
        (cut(parallel().osm_xml()), "download it again"),
        (cut(parallel().overpass()), "JSON cannot be read"),
        (parallel().geo_json().replace("10.0,", "500000.0,"), "WGS 84"),
        ("id,ready\nA,0\n".into(), "holds no airport"),
        ("\0\u{1}packed".into(), "no text file"),
    ] {
        import(file, "--runway 09").exits(2).says(words).says("--> airport");
    }
}

#[test]
fn a_draft_is_checked_drawn_and_planned_and_its_names_stay_text() {
    let sandbox = Sandbox::copy_of("starter");
    sandbox.write("apt.dat", with_bay().changing(&["A2"], |it| it.name = "<i>\"]&\u{1b}").apt_dat());
    sandbox.run("import airport apt.dat --runway 09 --output draft.toml").exits(0);
    sandbox.run("layout check draft.toml").exits(0);
    let drawn = sandbox.run("layout show draft.toml").exits(0).says("100 m").out;
    let page = sandbox.run("solve flights.csv --layout draft.toml --work-limit 20000 --format html").exits(0).out;
    assert!([drawn, page].iter().all(|it| it.contains("&lt;i&gt;") && !it.contains("<i>") && !it.contains('\u{1b}')));
    assert!(!sandbox.run("layout show draft.toml --schematic").exits(0).out.contains("100 m"));

    let draft = sandbox.read("draft.toml");
    sandbox
        .write("draft.toml", draft.replacen("line = ", "# ", 1))
        .run("layout show draft.toml")
        .exits(0)
        .says("no `line` for `from-A`");
    sandbox
        .write("draft.toml", draft.replacen("line = [[", "line = [[91, 0], [", 1))
        .run("layout show draft.toml")
        .exits(2)
        .says("not on the globe");
}
