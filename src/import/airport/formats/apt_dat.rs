//! X-Plane's `apt.dat`, read as a stream: only the rows of one airport are kept.

use std::collections::{BTreeMap, HashMap};
use std::io::BufRead;

use holdshort_framework::{Coordinates, Error, Location, Result, WidthCode};

use super::unreadable;
use crate::import::airport::airfield::{Airfield, End, Mark, Runway, Segment, Stand, Surface, Way, designator};
use crate::lists::some_of;

/// An airport, a seaplane base and a heliport.
const HEADERS: [&[u8]; 3] = [b"1", b"16", b"17"];
const USED: [&[u8]; 8] = [b"15", b"100", b"1201", b"1202", b"1204", b"1206", b"1300", b"1302"];

struct Row {
    line: usize,
    fields: Vec<String>,
}

/// The rows of one airport, its header first.
#[derive(Default)]
struct Entry {
    rows: Vec<(usize, Vec<u8>)>,
    is_whole: bool,
}

pub fn read(content: impl BufRead, code: Option<&str>, file: &Location) -> Result<Airfield> {
    let entry = find(content, code)?;
    let mut builder = Builder::default();
    for row in entry.rows() {
        builder.add(&row).map_err(|error| error.at(&file.line(row.line)))?;
    }
    let mut airfield = Airfield { code: entry.codes().pop().unwrap_or_default(), ..builder.finish(file)? };
    if !entry.is_whole {
        airfield.doubts.push("the file does not end in a row 99, so it may be cut off".into());
    }
    Ok(airfield)
}

fn find(mut content: impl BufRead, code: Option<&str>) -> Result<Entry> {
    let (mut entry, mut passed, mut text) = (Entry::default(), Vec::new(), Vec::new());
    // Old Macs end a line in a carriage return alone.
    let start = content.fill_buf().map_err(unreadable)?;
    let line_end = if start.contains(&b'\r') && !start.contains(&b'\n') { b'\r' } else { b'\n' };
    // A closed airport may keep a code as its id, which a new one has as its ICAO code.
    let mut by_its_id = None;
    for line in 1.. {
        text.clear();
        let is_at_end = content.read_until(line_end, &mut text).map_err(unreadable)? == 0;
        let kind = text.trim_ascii_start().split(u8::is_ascii_whitespace).next().unwrap_or_default();
        entry.is_whole |= kind == b"99" || HEADERS.contains(&kind);
        if is_at_end || HEADERS.contains(&kind) {
            let codes = entry.codes();
            let is_wanted = code
                .map_or(is_at_end && passed.is_empty(), |code| codes.iter().any(|own| own.eq_ignore_ascii_case(code)));
            let is_its_own = code.is_none_or(|code| codes.last().is_some_and(|own| own.eq_ignore_ascii_case(code)));
            let ended = std::mem::take(&mut entry);
            if is_wanted && is_its_own && !ended.rows.is_empty() {
                return Ok(ended);
            }
            by_its_id = by_its_id.or((is_wanted && !ended.rows.is_empty()).then_some(ended));
            passed.extend(codes.into_iter().next_back());
        }
        if is_at_end {
            break;
        }
        if HEADERS.contains(&kind) || (!entry.rows.is_empty() && USED.contains(&kind)) {
            entry.rows.push((line, text.clone()));
        }
    }
    let choose = format!("give `--airport` one of {}", some_of(&passed, 12));
    by_its_id.ok_or_else(|| match code {
        _ if passed.is_empty() => Error::new("it holds no airport")
            .with_remedy("give an apt.dat of X-Plane, Overpass JSON, OSM XML or GeoJSON"),
        Some(code) => Error::new(format!("it has no airport `{code}`")).with_remedy(choose),
        None => Error::new(format!("it holds {} airports", passed.len())).with_remedy(choose),
    })
}

impl Entry {
    fn rows(&self) -> impl Iterator<Item = Row> {
        self.rows.iter().map(|(line, text)| Row::new(*line, text))
    }

    /// That of its header, and the ICAO code if it gives one besides.
    fn codes(&self) -> Vec<String> {
        let own = self.rows().take(1).map(|header| header.fields.get(4).cloned().unwrap_or_default());
        let stated = self.rows.iter().filter(|(_, text)| text.starts_with(b"1302 icao_code"));
        own.chain(stated.map(|(line, text)| Row::new(*line, text).rest(2)).filter(|code| !code.is_empty())).collect()
    }
}

impl Row {
    fn new(line: usize, text: &[u8]) -> Self {
        let text = str::from_utf8(text).map_or_else(|_| encoding_rs::WINDOWS_1252.decode(text).0, Into::into);
        Self { line, fields: text.split_whitespace().map(str::to_owned).collect() }
    }

    fn field(&self, index: usize) -> Result<&str> {
        self.fields.get(index).map(String::as_str).ok_or_else(|| {
            Error::new(format!("this row {} ends after {} fields", self.fields[0], self.fields.len()))
                .with_remedy("the file may be cut off or damaged: get it again")
        })
    }

    fn number<T: std::str::FromStr>(&self, index: usize) -> Result<T> {
        let text = self.field(index)?;
        let error = || Error::new(format!("field {} is `{text}`, where a number belongs", index + 1));
        text.parse().map_err(|_| error().with_remedy("correct the row"))
    }

    fn coordinates(&self, index: usize) -> Result<Coordinates> {
        Coordinates::new(self.number(index)?, self.number(index + 1)?)
    }

    fn rest(&self, from: usize) -> String {
        self.fields.get(from..).unwrap_or_default().join(" ")
    }
}

struct Edge {
    line: usize,
    nodes: [u64; 2],
    way: Way,
    /// The runway ends in whose departure zone it lies.
    zones: Vec<String>,
}

#[derive(Default)]
struct Builder {
    airfield: Airfield,
    nodes: HashMap<u64, Coordinates>,
    edges: Vec<Edge>,
    /// A zone belongs to the row before it, which may be a road's.
    follows_edge: bool,
}

impl Builder {
    fn add(&mut self, row: &Row) -> Result<()> {
        match row.field(0)? {
            "100" => self.airfield.runways.push(runway(row)?),
            "1201" => {
                let (id, at) = (row.number(4)?, row.coordinates(1)?);
                if self.nodes.insert(id, at).is_some_and(|earlier| earlier != at) {
                    return Err(Error::new(format!("node {id} is given twice")).with_remedy("remove one of the rows"));
                }
            }
            "1202" => self.edges.push(edge(row)?),
            "1204" if self.follows_edge && row.field(1)? == "departure" => {
                let ends = row.rest(2);
                self.edges.last_mut().into_iter().for_each(|it| it.zones.extend(ends.split(',').map(designator)));
            }
            "1300" => {
                let takes_jets = row.rest(5).split([' ', '|']).any(|kind| ["heavy", "jets", "all"].contains(&kind));
                self.airfield.stands.push(Stand { name: row.rest(6), at: row.coordinates(1)?, is_small: !takes_jets });
            }
            "15" => self.airfield.stands.push(Stand { name: row.rest(4), at: row.coordinates(1)?, is_small: false }),
            _ => {}
        }
        self.follows_edge = row.fields[0] == "1202" || (self.follows_edge && row.fields[0] == "1204");
        Ok(())
    }

    fn finish(mut self, file: &Location) -> Result<Airfield> {
        let mut edges_at: BTreeMap<u64, Vec<&Edge>> = BTreeMap::new();
        for edge in &self.edges {
            let [from, to] = edge.nodes.map(|id| {
                edges_at.entry(id).or_default().push(edge);
                self.nodes.get(&id).copied().ok_or_else(|| {
                    let error = Error::new(format!("this edge leads to node {id}, which no row 1201 gives"));
                    error.with_remedy("add the node, or remove the edge").at(&file.line(edge.line))
                })
            });
            self.airfield.segments.push(Segment { from: from?, to: to?, way: edge.way.clone() });
        }
        // No row marks a holding point: it lies where a zone begins.
        for (id, edges) in edges_at {
            let zones = edges.iter().flat_map(|edge| &edge.zones);
            let begins =
                |end: &&String| edges.iter().any(|it| it.way.surface != Surface::Runway && !it.zones.contains(end));
            let marks = zones.filter(begins).map(|end| Mark { at: self.nodes[&id], protects: Some(end.clone()) });
            self.airfield.marks.extend(marks);
        }
        let credit = "X-Plane scenery data, by its authors, under its own licence".into();
        Ok(Airfield { source: "apt.dat".into(), credit, ..self.airfield })
    }
}

fn runway(row: &Row) -> Result<Runway> {
    let end =
        |index: usize| Ok::<_, Error>(End { name: designator(row.field(index)?), at: row.coordinates(index + 1)? });
    let runway = Runway { width: row.number(1)?, ends: [end(8)?, end(17)?] };
    if !(1.0..=500.0).contains(&runway.width) || !(20.0..=20_000.0).contains(&runway.length()) {
        let size = format!("this runway is {:.0} m long and {} m wide", runway.length(), runway.width);
        return Err(Error::new(size).with_remedy("correct its width, or the coordinates of its ends"));
    }
    Ok(runway)
}

fn edge(row: &Row) -> Result<Edge> {
    let is_one_way = match row.field(3)? {
        "oneway" => true,
        "twoway" => false,
        other => return Err(Error::unknown("direction", other, ["oneway", "twoway"])),
    };
    let way = Way { is_one_way, name: row.rest(5), ..Way::default() };
    let (kind, mut codes) = (row.field(4)?, WidthCode::ALL.into_iter());
    let way = match (kind, codes.find(|code| kind == format!("taxiway_{code}"))) {
        ("runway", _) => Way { surface: Surface::Runway, name: String::new(), ..way },
        ("taxiway", width) | (_, width @ Some(_)) => Way { width, ..way },
        (other, None) => {
            return Err(Error::unknown("kind of edge", other, ["runway", "taxiway", "taxiway_A", "taxiway_F"]));
        }
    };
    Ok(Edge { line: row.line, nodes: [row.number(1)?, row.number(2)?], way, zones: Vec::new() })
}
