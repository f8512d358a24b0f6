//! What the library for workbooks does not report: hidden rows, formulas without a value, and merged cells in ods.

use std::collections::BTreeSet;
use std::io::{BufReader, Cursor, Read};

use holdshort_framework::Result;
use quick_xml::events::{BytesStart, Event};

use super::row::{MOST_ROWS, damaged_workbook};

type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

/// Rows and columns count from 0.
#[derive(Default)]
pub struct Marks {
    pub hidden_rows: BTreeSet<usize>,
    /// Each as its row and column.
    pub formulas_without_value: Vec<(usize, usize)>,
    pub merged: Vec<Merged>,
}

/// The cells of one column that show the value of the first.
pub struct Merged {
    pub column: usize,
    pub rows: std::ops::RangeInclusive<usize>,
}

impl Marks {
    /// Of an xlsx or ods workbook; an xls file has none that can be seen.
    pub fn of(bytes: &[u8], sheet: &str) -> Result<Self> {
        let Ok(mut archive) = Archive::new(Cursor::new(bytes)) else { return Ok(Self::default()) };
        if let Ok(content) = archive.by_name("content.xml") {
            return Self::of_ods(content, sheet);
        }
        Self::of_xlsx(&mut archive, sheet)
    }

    fn of_xlsx(archive: &mut Archive<'_>, sheet: &str) -> Result<Self> {
        let (mut id, mut target, mut is_uncalculated) = (None, None, false);
        scan_file(archive, "xl/workbook.xml", |element| match element.local_name().as_ref() {
            "sheet" if attribute(element, "name").as_deref() == Some(sheet) => id = attribute(element, "id"),
            "calcPr" => is_uncalculated = is_true(element, "fullCalcOnLoad"),
            _ => {}
        })?;
        scan_file(archive, "xl/_rels/workbook.xml.rels", |element| {
            if id.is_some() && attribute(element, "Id") == id {
                target = attribute(element, "Target");
            }
        })?;
        let path = target.map(|target| target.strip_prefix('/').map_or(format!("xl/{target}"), str::to_owned));
        match archive.by_name(&path.unwrap_or_default()) {
            Ok(content) => Self::of_xlsx_sheet(content, is_uncalculated),
            Err(_) => Ok(Self::default()),
        }
    }

    fn of_xlsx_sheet(content: impl Read, is_uncalculated: bool) -> Result<Self> {
        let mut marks = Self::default();
        // Each formula's row and column, and the text of its value if it has one.
        let mut formulas: Vec<((usize, usize), Option<String>)> = Vec::new();
        let (mut next_row, mut next_column, mut is_text, mut is_formula, mut is_value) = (0, 0, false, false, false);
        scan(content, |event| match event {
            Event::Start(element) | Event::Empty(element) => match element.local_name().as_ref() {
                "row" => {
                    next_row = attribute(element, "r").and_then(|it| it.parse().ok()).unwrap_or(next_row + 1).max(1);
                    next_column = 0;
                    marks.hidden_rows.extend(is_true(element, "hidden").then_some(next_row - 1));
                }
                "c" => {
                    next_column = attribute(element, "r").map_or(next_column + 1, |name| column_number(&name));
                    (is_text, is_formula, is_value) = (attribute(element, "t").as_deref() == Some("str"), false, false);
                }
                "f" => {
                    is_formula = true;
                    formulas.push(((next_row.saturating_sub(1), next_column.saturating_sub(1)), None));
                }
                "v" if is_formula => {
                    is_value = true;
                    // Empty text is a value.
                    formulas.last_mut().into_iter().for_each(|(_, value)| *value = is_text.then(String::new));
                }
                _ => {}
            },
            Event::Text(text) if is_value && !text.trim().is_empty() => {
                formulas.last_mut().into_iter().for_each(|(_, value)| *value = Some(text.to_string()));
            }
            _ => {}
        })?;
        // Some programs save 0 for every formula, and leave the work to the first spreadsheet that opens the file.
        let are_stand_ins =
            is_uncalculated && formulas.iter().all(|(_, value)| value.as_deref().is_none_or(|it| it == "0"));
        formulas.retain(|(_, value)| are_stand_ins || value.is_none());
        marks.formulas_without_value = formulas.into_iter().map(|(cell, _)| cell).collect();
        Ok(marks)
    }

    fn of_ods(content: impl Read, sheet: &str) -> Result<Self> {
        let mut marks = Self::default();
        let (mut is_wanted, mut rows, mut column) = (false, 0..0usize, 0usize);
        scan(content, |event| {
            let (Event::Start(element) | Event::Empty(element)) = event else { return };
            let count =
                |name| attribute(element, name).and_then(|it| it.parse().ok()).unwrap_or(1usize).clamp(1, MOST_ROWS);
            match element.local_name().as_ref() {
                "table" => (is_wanted, rows) = (attribute(element, "name").as_deref() == Some(sheet), 0..0),
                "table-row" if is_wanted => {
                    (rows, column) = (rows.end..MOST_ROWS.min(rows.end + count("number-rows-repeated")), 0);
                    if attribute(element, "visibility").is_some_and(|visibility| visibility != "visible") {
                        marks.hidden_rows.extend(rows.clone());
                    }
                }
                "table-cell" | "covered-table-cell" if is_wanted => {
                    if attribute(element, "formula").is_some() && attribute(element, "value-type").is_none() {
                        marks.formulas_without_value.push((rows.start, column));
                    }
                    if let spanned @ 2.. = count("number-rows-spanned") {
                        marks.merged.push(Merged { column, rows: rows.start..=rows.start + spanned - 1 });
                    }
                    column += count("number-columns-repeated");
                }
                _ => {}
            }
        })?;
        Ok(marks)
    }
}

fn scan(content: impl Read, mut visit: impl FnMut(&Event<'_>)) -> Result<()> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new());
    loop {
        match reader.read_event_into(&mut buffer).map_err(damaged_workbook)? {
            Event::Eof => return Ok(()),
            event => visit(&event),
        }
        buffer.clear();
    }
}

fn scan_file(archive: &mut Archive<'_>, path: &str, mut visit: impl FnMut(&BytesStart<'_>)) -> Result<()> {
    let Ok(content) = archive.by_name(path) else { return Ok(()) };
    scan(content, |event| {
        if let Event::Start(element) | Event::Empty(element) = event {
            visit(element);
        }
    })
}

/// By its name without a prefix.
fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let found = element.attributes().flatten().find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

fn is_true(element: &BytesStart<'_>, name: &str) -> bool {
    matches!(attribute(element, name).as_deref(), Some("1" | "true"))
}

/// The column of a cell such as `AB12`, from 1.
fn column_number(cell: &str) -> usize {
    let letters = cell.bytes().take_while(u8::is_ascii_alphabetic).take(4);
    letters.fold(0, |number, letter| number * 26 + usize::from(letter.to_ascii_uppercase() - b'A' + 1))
}
