//! The pages, driven in Chromium.

use std::process::Command;

use serde_json::Value;

use crate::sandbox::{Ran, Sandbox};

/// Opens the page, and returns what the function body `script` returns in it.
fn in_chromium(sandbox: &Sandbox, page: &str, script: &str) -> Value {
    let probe = format!(
        "<script>document.body.textContent = 'RESULT' + JSON.stringify((() => {{ {script} }})()) + 'END';</script></body>"
    );
    sandbox.write("driven.html", sandbox.read(page).replace("</body>", &probe));
    let mut chromium = Command::new(std::env::var("CHROMIUM").unwrap_or("chromium".into()));
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
    ]);
    // Chromium does not start as root with its sandbox on.
    chromium.args((sandbox.shell("id -u").out.trim() == "0").then_some("--no-sandbox"));
    chromium
        .arg(format!("--user-data-dir={}", sandbox.path("profile").display()))
        .arg("--dump-dom")
        .arg(sandbox.path("driven.html"));
    let dom = Ran::of(&mut chromium).out;
    serde_json::from_str(dom.split_once("RESULT").unwrap().1.rsplit_once("END").unwrap().0).unwrap()
}

#[test]
#[ignore = "needs Chromium; CI runs it"]
fn the_slider_puts_the_aircraft_where_the_plan_says() {
    let sandbox = Sandbox::copy_of("starter");
    let plan = sandbox.run("solve flights.csv --layout c --format json").json();
    sandbox.run("solve flights.csv --layout c --output plan.html").exits(0);
    // For each step, each aircraft with the name on the box of the drawing that it is in.
    let script = "
        const slider = document.getElementById('slider');
        const boxes = [...document.querySelectorAll('#area rect[rx=\"6\"]')].map((box) => box.getBBox());
        const names = [...document.querySelectorAll('#area text[font-weight=bold]')].map((text) => text.textContent);
        const nameAt = ({ e: x, f: y }) => names[boxes.findIndex((box) =>
            x > box.x && x < box.x + box.width && y > box.y - 24 && y < box.y + box.height)];
        const steps = [];
        for (let step = 1; step <= Number(slider.max); step++) {
            slider.value = step;
            slider.dispatchEvent(new Event('input'));
            const aircraft = [...document.querySelectorAll('.aircraft')];
            steps.push(Object.fromEntries(aircraft.map((it) => [it.dataset.id, nameAt(new DOMMatrix(it.style.transform))])));
        }
        document.getElementById('play').click();
        return [steps, slider.value];";
    let seen = in_chromium(&sandbox, "plan.html", script);
    let (mut steps, mut expected) = (seen[0].as_array().unwrap().iter(), serde_json::Map::new());
    for departure in plan["departures"].as_array().unwrap() {
        let moves = departure["moves"].as_array().unwrap().iter().map(|step| (&step["id"], &step["to"]));
        for (id, to) in moves.chain([(&departure["id"], &departure["entrance"])]) {
            expected.insert(id.as_str().unwrap().into(), to.clone());
            let mut shown = steps.next().unwrap().as_object().unwrap().clone();
            shown.retain(|_, spot| spot != "Q");
            assert_eq!(shown, expected);
        }
        expected.remove(departure["id"].as_str().unwrap());
    }
    assert_eq!((steps.next(), &seen[1]), (None, &"1".into()), "Play starts over from the end");
}

#[test]
#[ignore = "needs Chromium; CI runs it"]
fn on_a_map_an_aircraft_follows_the_taxiways() {
    let sandbox = Sandbox::new();
    sandbox.write("apt.dat", crate::airports::parallel().apt_dat()).write("f.csv", "id,ready,wake,sid\nA,0,M,1\n");
    sandbox.run("import airport apt.dat --runway 09 --reach 400 --output draft.toml").exits(0);
    let untimed = sandbox.read("draft.toml").replace("travel =", "# ").replace("offset = 300", "taxi = 900");
    sandbox.write("draft.toml", untimed);
    sandbox.run("solve f.csv --layout draft.toml --output plan.html").exits(0);
    let script = "
        const slider = document.getElementById('slider');
        slider.value = 1;
        slider.dispatchEvent(new Event('input'));
        const frames = document.querySelector('.aircraft').getAnimations()[0].effect.getKeyframes();
        return frames.map(({ transform }) => new DOMMatrix(transform)).map(({ e, f }) => [e, f]);";
    let way: Vec<[i64; 2]> = serde_json::from_value(in_chromium(&sandbox, "plan.html", script)).unwrap();
    // West along the parallel taxiway, and then north up the link: never across the grass.
    let (start, end) = (way[0], way[way.len() - 1]);
    assert!(end[0] < start[0] - 100 && end[1] < start[1] - 30, "{way:?}");
    assert!(way.iter().all(|[x, y]| (x - end[0]).abs() <= 2 || (y - start[1]).abs() <= 2), "{way:?}");
}

#[test]
#[ignore = "needs Chromium; CI runs it"]
fn by_the_clock_aircraft_neither_jump_nor_meet() {
    let sandbox = Sandbox::copy_of("starter");
    sandbox.write("apt.dat", crate::airports::parallel().apt_dat());
    sandbox.run("import airport apt.dat --runway 09 --output draft.toml").exits(0);
    sandbox.run("solve flights.csv --layout draft.toml --work-limit 20000 --output plan.html").exits(0);
    // In pixels: the longest step in a second, and the least distance between two aircraft. Then how many were seen.
    let script = "
        const slider = document.getElementById('slider');
        let [step, distance, before, seen] = [0, Infinity, new Map(), new Set()];
        for (let time = Number(slider.min); time <= Number(slider.max); time++) {
            slider.value = time;
            slider.dispatchEvent(new Event('input'));
            const aircraft = [...document.querySelectorAll('.aircraft:not(.leaving)')];
            const now = new Map(aircraft.map((it) => [it.dataset.id, new DOMMatrix(it.style.transform)]));
            const between = (a, b) => Math.hypot(a.e - b.e, a.f - b.f);
            for (const [id, at] of now) {
                seen.add(id);
                step = Math.max(step, between(at, before.get(id) ?? at));
                now.forEach((other) => other !== at && (distance = Math.min(distance, between(at, other))));
            }
            before = now;
        }
        return [step, distance, seen.size];";
    let [step, distance, seen]: [f64; 3] = serde_json::from_value(in_chromium(&sandbox, "plan.html", script)).unwrap();
    assert!((1.0..30.0).contains(&step) && distance > 10.0, "{step} {distance}");
    assert_eq!(seen as usize, sandbox.read("flights.csv").lines().count() - 1);
}

#[test]
#[ignore = "needs Chromium; CI runs it"]
fn the_report_shows_any_run() {
    let sandbox = Sandbox::copy_of("starter");
    sandbox.run("run experiment.toml --out r").exits(0);
    let script = "
        const count = () => document.querySelectorAll('#timeline g').length;
        const [first, choice] = [count(), document.getElementById('case')];
        choice.selectedIndex = 5;
        choice.dispatchEvent(new Event('change'));
        return [choice.options.length, first, count()];";
    assert_eq!(in_chromium(&sandbox, "r/report.html", script).to_string(), "[62,12,20]");
}
