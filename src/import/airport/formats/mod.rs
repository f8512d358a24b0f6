//! Reads an airport's file, and tells its format from its content.
//!
//! `apt_dat` reads X-Plane's. `osm_xml` and `json` read OpenStreetMap's into `feature`s. `osm` makes the airfield of
//! those that `aerodromes` keeps, with `runways` joining the parts of each runway.

mod aerodromes;
mod apt_dat;
mod feature;
mod json;
mod osm;
mod osm_xml;
mod runways;

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use encoding_rs::Encoding;
use holdshort_framework::{Error, Location, Result};

use super::airfield::Airfield;

/// `code` chooses among several airports.
pub fn read(path: &Path, code: Option<&str>) -> Result<Airfield> {
    let opened = File::open(path).map_err(|cause| unreadable(cause).at(&Location::file(path.display().to_string())))?;
    read_from(path, BufReader::with_capacity(1 << 16, opened), code)
}

/// The same for the content of such a file.
pub fn read_from(path: &Path, content: impl BufRead, code: Option<&str>) -> Result<Airfield> {
    let file = Location::file(path.display().to_string());
    let mut airfield = read_any(Box::new(content), code, &file).map_err(|error| error.at(&file))?;
    if airfield.runways.is_empty() {
        let remedy = "it needs a row 100, or a line tagged aeroway=runway; an outline of the runway is not enough";
        return Err(Error::new("the airport has no runway on land").with_remedy(remedy).at(&file));
    }
    if airfield.code.is_empty() {
        airfield.code = path.file_stem().unwrap_or_default().display().to_string();
    }
    airfield.source = format!("{} ({})", path.file_name().unwrap_or_default().display(), airfield.source);
    Ok(airfield)
}

fn read_any(mut content: Box<dyn BufRead + '_>, code: Option<&str>, file: &Location) -> Result<Airfield> {
    match Encoding::for_bom(content.fill_buf().map_err(unreadable)?) {
        Some((encoding, length)) if encoding == encoding_rs::UTF_8 => content.consume(length),
        Some(_) => {
            let mut bytes = Vec::new();
            content.read_to_end(&mut bytes).map_err(unreadable)?;
            content = Box::new(std::io::Cursor::new(crate::lists::decode(bytes)?));
        }
        None => {}
    }
    let start = content.fill_buf().map_err(unreadable)?;
    if start.iter().take(512).any(|&byte| byte == 0) {
        return Err(Error::new("this is no text file")
            .with_remedy("unpack it, or convert it to apt.dat, Overpass JSON, OSM XML or GeoJSON"));
    }
    match start.trim_ascii_start().first() {
        Some(b'<') => osm::airfield(osm_xml::read(content)?, code),
        Some(b'{' | b'[') => osm::airfield(json::read(content, file)?, code),
        _ => apt_dat::read(content, code, file),
    }
}

fn unreadable(cause: std::io::Error) -> Error {
    Error::new(format!("cannot read it: {cause}")).with_remedy("check the path")
}
