//! Refuses a workbook that is small on disk and huge in memory, before the library that reads it finds out.

use std::io::{BufReader, Cursor, Read};

use holdshort_framework::Result;
use quick_xml::events::{BytesStart, Event};

use super::row::{MOST_BYTES, damaged_workbook as damaged, too_large};

/// An ods sheet is held whole, empty cells too, so it gets a lower limit than other lists.
const MOST_ODS_CELLS: u64 = 20_000_000;

/// Unpacks into nothing, since an archive's own statement of its size may be false.
pub fn check(bytes: &[u8]) -> Result<()> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Ok(()) };
    let mut left = 2 * MOST_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let size = match entry.size() {
            stated if stated > left => stated,
            _ => std::io::copy(&mut entry.take(left + 1), &mut std::io::sink()).map_err(damaged)?,
        };
        left = left.checked_sub(size).ok_or_else(|| too_large("bytes when unpacked", 2 * MOST_BYTES))?;
    }
    archive.by_name("content.xml").map_or(Ok(()), check_repeats)
}

/// In ods, one element may stand for any number of rows or cells.
fn check_repeats(content: impl Read) -> Result<()> {
    let repeats = |element: &BytesStart<'_>, name: &str| {
        let attribute = element.try_get_attribute(name).ok().flatten();
        attribute.and_then(|it| it.value.parse::<u64>().ok()).unwrap_or(1)
    };
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new());
    // The cells of earlier sheets, then where this sheet has got to, and how far its filled cells reach.
    let (mut earlier, mut row, mut column, mut height, mut width) = (0u64, 0u64, 0u64, 0u64, 0u64);
    loop {
        buffer.clear();
        let element = match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(element) | Event::Empty(element) => element,
            Event::Eof => return Ok(()),
            _ => continue,
        };
        match element.local_name().as_ref() {
            "table" => (earlier, row, height, width) = (earlier + height * width, 0, 0, 0),
            "table-row" => (row, column) = (row.saturating_add(repeats(&element, "table:number-rows-repeated")), 0),
            "table-cell" | "covered-table-cell" => {
                column = column.saturating_add(repeats(&element, "table:number-columns-repeated"));
                let is_content = |name: &str| name.starts_with("office:") || name == "table:formula";
                if element.attributes().flatten().any(|attribute| is_content(attribute.key.as_ref())) {
                    (height, width) = (row, width.max(column));
                }
            }
            _ => {}
        }
        if earlier.saturating_add(height.saturating_mul(width)) > MOST_ODS_CELLS {
            return Err(too_large("cells in its ods sheets", MOST_ODS_CELLS));
        }
    }
}
