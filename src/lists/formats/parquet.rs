//! Parquet files. Each cell becomes the text that a CSV would hold.

use std::collections::HashMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use holdshort_framework::{Error, Result};
use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::record::reader::RowIter;
use parquet::schema::types::Type;
use polars_arrow_format::ipc::{self, planus::ReadAsRoot};

use super::row::{MOST_ROWS, Row, Rows, too_large};
use crate::lists::times::date;

pub fn is_parquet(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PAR1") && !bytes.get(4).is_some_and(|byte| byte.is_ascii_graphic())
}

/// The library panics on some damaged files.
fn guarded<T>(work: impl FnOnce() -> parquet::errors::Result<T>) -> Result<T> {
    let damaged = |cause: String| {
        Error::new(format!("cannot read this Parquet file: {cause}")).with_remedy("export it again, or as CSV")
    };
    crate::panics::catch(work).map_err(damaged)?.map_err(|error| damaged(error.to_string()))
}

/// A row's `line` is its number, from 1.
pub fn rows(bytes: Vec<u8>) -> Result<Rows> {
    let reader = guarded(|| SerializedFileReader::new(bytes::Bytes::from(bytes)))?;
    let file = reader.metadata().file_metadata().clone();
    if file.num_rows() > MOST_ROWS as i64 {
        return Err(too_large("rows", MOST_ROWS));
    }
    let of_arrow = file.key_value_metadata().into_iter().flatten().find(|entry| entry.key == "ARROW:schema");
    let hints = guarded(|| Ok(of_arrow.and_then(|entry| hints(entry.value.as_deref()?)).unwrap_or_default()))?;
    let mut header = Vec::new();
    file.schema().get_fields().iter().for_each(|column| add_headers(column, "", &mut header));
    let (mut records, mut line) = (guarded(|| Ok(RowIter::from_file_into(Box::new(reader))))?, 0);
    let rows = std::iter::from_fn(move || {
        let (record, mut cells) = (guarded(|| records.next().transpose()).transpose()?, Vec::new());
        line += 1;
        Some(record.map(|record| {
            for (column, (name, field)) in file.schema().get_fields().iter().zip(record.get_column_iter()) {
                let start = cells.len();
                add_cells(column, field, &mut cells);
                if let Some((hint, cell)) = hints.get(name).zip(cells.get_mut(start)) {
                    *cell = hint.applied_to(cell).unwrap_or_else(|| cell.clone());
                }
            }
            Row::new(line, cells.into())
        }))
    });
    Ok(Box::new([Ok(Row::new(1, header.into()))].into_iter().chain(rows)))
}

/// What Parquet has no type for, so that pandas and polars add Arrow's schema.
enum Hint {
    /// With its counts in a second.
    Duration(i64),
    Zone(TimeZone),
}

impl Hint {
    fn applied_to(&self, cell: &str) -> Option<String> {
        Some(match self {
            Self::Duration(per_second) => format!("PT{}S", cell.parse::<i64>().ok()? / per_second),
            Self::Zone(zone) => {
                cell.parse::<Timestamp>().ok()?.to_zoned_datetime(zone.clone()).strftime("%F %T%:z").to_string()
            }
        })
    }
}

/// By column.
fn hints(schema: &str) -> Option<HashMap<String, Hint>> {
    let bytes = BASE64_STANDARD.decode(schema).ok()?;
    let message = bytes.strip_prefix(&[0xff; 4]).unwrap_or(&bytes).get(4..)?;
    let ipc::MessageHeaderRef::Schema(schema) = ipc::MessageRef::read_as_root(message).ok()?.header().ok()?? else {
        return None;
    };
    let of_column = |column: ipc::FieldRef<'_>| {
        let hint = match column.type_().ok()?? {
            ipc::TypeRef::Duration(duration) => Hint::Duration(1000_i64.pow(duration.unit().ok()? as u32)),
            ipc::TypeRef::Timestamp(time) => {
                let zone = time.timezone().ok()?.filter(|zone| *zone != "UTC")?;
                Hint::Zone(DateTimeParser::new().parse_time_zone(zone).ok()?)
            }
            _ => return None,
        };
        Some((column.name().ok()??.to_owned(), hint))
    };
    Some(schema.fields().ok()??.iter().flatten().filter_map(of_column).collect())
}

fn per_second(unit: &TimeUnit) -> i64 {
    match unit {
        TimeUnit::MILLIS => 1000,
        TimeUnit::MICROS => 1_000_000,
        TimeUnit::NANOS => 1_000_000_000,
    }
}

fn is_record(column: &Type) -> bool {
    let info = column.get_basic_info();
    column.is_group() && info.converted_type() == ConvertedType::NONE && info.logical_type_ref().is_none()
}

/// A nested value gets a header such as `times.ready`.
fn add_headers(column: &Type, prefix: &str, headers: &mut Vec<String>) {
    match format!("{prefix}{}", column.name()) {
        name if is_record(column) => {
            column.get_fields().iter().for_each(|inner| add_headers(inner, &format!("{name}."), headers))
        }
        name => headers.push(name),
    }
}

fn add_cells(column: &Type, field: &Field, cells: &mut Vec<String>) {
    if !is_record(column) {
        return cells.push(text(field, column.get_basic_info().logical_type_ref()));
    }
    let mut values = if let Field::Group(record) = field { Some(record.get_column_iter()) } else { None };
    for inner in column.get_fields() {
        add_cells(inner, values.as_mut().and_then(Iterator::next).map_or(&Field::Null, |(_, value)| value), cells);
    }
}

fn text(field: &Field, meaning: Option<&LogicalType>) -> String {
    let zone = if matches!(meaning, Some(LogicalType::Timestamp(it)) if it.is_adjusted_to_u_t_c) { "Z" } else { "" };
    let written = |count: i64, unit: &TimeUnit, pattern: &str| {
        let moment = Timestamp::from_duration(SignedDuration::from_secs(
            count.saturating_add(per_second(unit) / 2).div_euclid(per_second(unit)),
        ));
        moment.map_or(count.to_string(), |moment| format!("{}{zone}", moment.strftime(pattern)))
    };
    match (field, meaning) {
        (Field::Null, _) => String::new(),
        (Field::Str(text), _) => text.clone(),
        (Field::Bytes(bytes), _) => String::from_utf8_lossy(bytes.data()).into_owned(),
        (Field::Double(number), _) => number.to_string(),
        (Field::Float(number), _) => number.to_string(),
        (Field::Date(day), _) => date::write((*day).into(), "%Y-%m-%d"),
        (Field::TimestampMillis(count), _) => written(*count, &TimeUnit::MILLIS, "%F %T"),
        (Field::TimestampMicros(count), _) => written(*count, &TimeUnit::MICROS, "%F %T"),
        (Field::TimeMillis(count), _) => written((*count).into(), &TimeUnit::MILLIS, "%T"),
        (Field::TimeMicros(count), _) => written(*count, &TimeUnit::MICROS, "%T"),
        (Field::Long(count), Some(LogicalType::Timestamp(it))) => written(*count, &it.unit, "%F %T"),
        (Field::Long(count), Some(LogicalType::Time(it))) => written(*count, &it.unit, "%T"),
        (other, _) => other.to_string(),
    }
}
