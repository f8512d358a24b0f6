//! OpenStreetMap's XML.

use std::io::BufRead;

use holdshort_framework::{Coordinates, Error, Result};
use quick_xml::events::{BytesStart, Event};

use super::feature::Tags;
use super::osm::{Elements, Extract};

/// The node, way or relation whose children are being read.
#[derive(Default)]
struct Open {
    id: Option<i64>,
    at: Option<Coordinates>,
    is_deleted: bool,
    nodes: Vec<i64>,
    ways: Vec<i64>,
    points: Vec<Option<Coordinates>>,
    tags: Tags,
}

#[derive(Default)]
struct Parser {
    elements: Elements,
    open: Open,
    is_whole: bool,
}

pub fn read(content: impl BufRead) -> Result<Extract> {
    let (mut reader, mut buffer, mut parser) = (quick_xml::Reader::from_reader(content), Vec::new(), Parser::default());
    reader.config_mut().expand_empty_elements = true;
    loop {
        let step = match reader.read_event_into(&mut buffer).map_err(damaged) {
            Ok(Event::Eof) => break,
            Ok(Event::Start(element)) => parser.start(&element),
            Ok(Event::End(element)) => {
                parser.end(element.local_name().as_ref());
                Ok(())
            }
            other => other.map(drop),
        };
        step.map_err(|error| {
            let placed = Error::new(format!("at byte {}: {}", reader.buffer_position(), error.cause()));
            placed.with_remedy(error.remedy().unwrap_or_default())
        })?;
        buffer.clear();
    }
    if !parser.is_whole {
        return Err(Error::new("this XML does not end in `</osm>`")
            .with_remedy("it is cut off, or not from OpenStreetMap: download it again"));
    }
    Ok(parser.elements.into_extract("OSM XML"))
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the XML is damaged: {cause}")).with_remedy("download it again, in UTF-8")
}

impl Parser {
    fn start(&mut self, element: &BytesStart<'_>) -> Result<()> {
        match element.local_name().as_ref() {
            "node" | "way" | "relation" => {
                let is_deleted = attribute(element, "action")?.as_deref() == Some("delete")
                    || attribute(element, "visible")?.as_deref() == Some("false");
                self.open =
                    Open { id: number(element, "id")?, at: coordinates(element)?, is_deleted, ..Open::default() };
            }
            "nd" => {
                self.open.nodes.extend(number::<i64>(element, "ref")?);
                self.open.points.push(coordinates(element)?);
            }
            "member" if attribute(element, "type")?.as_deref() == Some("way") => {
                self.open.ways.extend(number::<i64>(element, "ref")?)
            }
            "tag" => self.open.tags.extend(attribute(element, "k")?.zip(attribute(element, "v")?)),
            "remark" => {
                return Err(Error::new("Overpass has left a remark, so the query did not finish")
                    .with_remedy("run it again, with a longer timeout"));
            }
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, name: &str) {
        self.is_whole |= name == "osm";
        if ["node", "way", "relation"].contains(&name) {
            let open = std::mem::take(&mut self.open);
            match (name, open.at) {
                _ if open.is_deleted => {}
                ("node", Some(at)) => self.elements.add_node(open.id, at, open.tags),
                ("way", _) => self.elements.add_way(open.id, &open.nodes, open.points, open.tags),
                _ => self.elements.add_relation(open.ways, open.points, open.tags),
            }
        }
    }
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Result<Option<String>> {
    let found = element.try_get_attribute(name).map_err(damaged)?;
    found.map(|it| Ok(quick_xml::escape::unescape(&it.value).map_err(damaged)?.into_owned())).transpose()
}

fn number<T: std::str::FromStr>(element: &BytesStart<'_>, name: &str) -> Result<Option<T>> {
    let parse = |text: String| text.trim().parse().map_err(|_| damaged(format!("`{name}` is `{text}`, and no number")));
    attribute(element, name)?.map(parse).transpose()
}

fn coordinates(element: &BytesStart<'_>) -> Result<Option<Coordinates>> {
    let degrees = number(element, "lat")?.zip(number(element, "lon")?);
    degrees.map(|(latitude, longitude)| Coordinates::new(latitude, longitude)).transpose()
}
