//! From a table's rows to flights.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use holdshort_framework::{Error, Flight, Problem, ProblemBuilder, Result, Rules, Seconds};
use indexmap::IndexSet;

use super::bad_cells::BadCells;
use super::clock::{ListClock, bad};
use super::container::{self, Row};
use super::fields::{Field, Fields, Vocabulary, plain};
use super::moment::Moment;
use super::table::Table;
use super::times::{TimeColumns, Times};
use super::wake::WakeReader;
use super::{Reading, counted, number, some_of, taxi};

const OTHER_TIMES: [&str; 4] = ["ctot", "earliest", "latest", "takeoff"];

/// What the rules, the objectives and the layout will ask of the flights.
pub struct Needs<'a> {
    pub rules: &'a Rules,
    pub columns: &'a [String],
}

pub struct List {
    pub flights: Vec<Flight>,
    pub clock: Arc<ListClock>,
    /// What was decided, skipped or renamed on the way.
    pub notes: Vec<String>,
}

impl List {
    pub fn into_builder(self) -> ProblemBuilder {
        Problem::builder(self.flights).clock(self.clock)
    }
}

pub fn read(path: &Path, reading: &Reading, needs: &Needs<'_>) -> Result<List> {
    let (bytes, file) = container::bytes(path)?;
    let mut notes = Vec::new();
    let table = Table::read(bytes, &file, reading, &Vocabulary::new(reading, needs.columns), &mut notes);
    table.and_then(|table| from_table(table, reading, needs, notes)).map_err(|error| error.at(&file))
}

fn from_table(mut table: Table, reading: &Reading, needs: &Needs<'_>, mut notes: Vec<String>) -> Result<List> {
    if table.headers.is_empty() {
        table.headers.push("ready".into());
    }
    let fields = Fields::new(&table, reading, needs.columns)?;
    let start = fields.start()?;
    if start.name == "ready" && plain(&start.header) != "ready" && reading.column.iter().all(|it| it.0 != "ready") {
        notes.push(format!("the column `{}` was taken as `ready`; `--column` chooses another", start.header));
    }
    let id = fields.get("id")?;
    let (numbers, rows) = timed_rows(&table, &start, &id, &mut notes)?;
    let mut bad_cells = BadCells::default();
    for row in
        rows.iter().filter(|row| (table.headers.len()..row.cells.len()).any(|column| !row.cell(column).is_empty()))
    {
        let error = bad("beyond the header's last column", "put quotes around a cell that holds the separator");
        bad_cells.keep::<()>(Err(error), "(none)", row, row.filled().last().unwrap_or_default());
    }
    let others: Vec<Field> = OTHER_TIMES.iter().map(|name| fields.get(name)).collect::<Result<_>>()?;
    let columns = TimeColumns { fields: &fields, rows: &rows, start: &start, others: &others };
    let times = Times::read(&columns, reading.time_format.as_deref(), &mut bad_cells, &mut notes)?;
    let mut maker = Maker::new(&columns, needs, times, bad_cells, notes)?;
    let ids = unique_ids(rows.iter().zip(numbers).map(|(row, number)| (id.text(row), number)), &mut maker.notes);
    let flights = ids.into_iter().enumerate().map(|(index, id)| maker.flight(id, index)).collect();
    maker.finish(flights)
}

/// The rows that have a first time, each with its number. The others are named in a note.
fn timed_rows<'a>(
    table: &'a Table,
    start: &Field,
    id: &Field,
    notes: &mut Vec<String>,
) -> Result<(Vec<usize>, Vec<&'a Row>)> {
    const SUMMARIES: [&str; 9] =
        ["total", "totals", "grandtotal", "subtotal", "sum", "count", "average", "mean", "totalflights"];
    let is_footer = |row: &&Row| {
        let is_summary = row.filled().next().is_some_and(|first| SUMMARIES.contains(&&*plain(first)));
        let is_remark = row.filled().count() == 1 && table.headers.len() > 1 && Moment::read(start.text(row)).is_none();
        is_remark || (is_summary && row.filled().count() < table.headers.len())
    };
    let (body, footer) = table.rows.split_at(table.rows.len() - table.rows.iter().rev().take_while(is_footer).count());
    if !footer.is_empty() {
        let lines =
            footer.iter().map(|row| format!("`{}` (row {})", row.filled().next().unwrap_or_default(), row.line));
        notes.push(format!(
            "skipped {} at the end as a footer, without a time: {}",
            counted(footer.len(), "row"),
            some_of(lines, 5)
        ));
    }
    let is_comment = |row: &Row| row.cell(0).starts_with("# ") && Moment::read(start.text(row)).is_none();
    let (timed, untimed): (Vec<_>, Vec<_>) =
        table.numbers.iter().zip(body).partition(|(_, row)| !start.text(row).is_empty() && !is_comment(row));
    if timed.is_empty() && !table.rows.is_empty() {
        let error = Error::new(format!("no row has a time under `{}`", start.header));
        return Err(table.at_header(error.with_remedy("choose another column with `--column ready=HEADER`")));
    }
    if !untimed.is_empty() {
        let names = untimed.iter().map(|(_, row)| match id.text(row) {
            "" => format!("row {}", row.line),
            id => format!("{id} (row {})", row.line),
        });
        notes.push(format!(
            "left out {} without a time under `{}`: {}",
            counted(untimed.len(), "row"),
            start.header,
            some_of(names, 10)
        ));
    }
    Ok(timed.into_iter().map(|(&number, row)| (number, row)).unzip())
}

fn unique_ids<'a>(given: impl Iterator<Item = (&'a str, usize)>, notes: &mut Vec<String>) -> Vec<String> {
    let mut ids: Vec<String> = given
        .map(|(id, number)| if id.is_empty() { number.to_string() } else { number::without_zero_fraction(id).into() })
        .collect();
    let mut taken: HashSet<String> = ids.iter().cloned().collect();
    let (mut last_suffix, mut renamed) = (HashMap::new(), Vec::new());
    for id in &mut ids {
        let suffix = last_suffix.entry(id.clone()).and_modify(|suffix| *suffix += 1).or_insert(1);
        if *suffix > 1 {
            while !taken.insert(format!("{id}-{suffix}")) {
                *suffix += 1;
            }
            *id = format!("{id}-{suffix}");
            renamed.push(id.clone());
        }
    }
    if !renamed.is_empty() {
        notes.push(format!(
            "{} repeated a name and got a suffix: {}",
            counted(renamed.len(), "flight"),
            some_of(&renamed, 10)
        ));
    }
    ids
}

/// Makes each row's flight.
struct Maker<'a> {
    columns: &'a TimeColumns<'a>,
    times: Times,
    weight: Field<'a>,
    exot: Field<'a>,
    taxi_unit: Seconds,
    /// The reader with the columns `wake` and `type`, if anything goes by wake category.
    wake: Option<(WakeReader<'a>, [Field<'a>; 2])>,
    texts: Vec<(Arc<str>, Field<'a>)>,
    /// The columns that separation rules read.
    ruled: Vec<String>,
    /// Types that no table knows, for which `--default` stood in.
    unknown_types: IndexSet<String>,
    bad_cells: BadCells,
    notes: Vec<String>,
}

impl<'a> Maker<'a> {
    fn new(
        columns: &'a TimeColumns<'a>,
        needs: &Needs<'a>,
        times: Times,
        bad_cells: BadCells,
        mut notes: Vec<String>,
    ) -> Result<Self> {
        let TimeColumns { fields, rows, start, .. } = *columns;
        let (ruled, is_needed) =
            (needs.rules.columns(), |name: &str| needs.columns.iter().any(|column| column == name));
        // A matrix over `wake` declares its own categories.
        let reads_wake =
            is_needed("wake") && (needs.rules.wake_scheme().is_some() || !ruled.iter().any(|column| column == "wake"));
        let wake = reads_wake
            .then(|| Ok((WakeReader::new(needs.rules), [fields.get("wake")?, fields.get("type")?])))
            .transpose()?;
        if !rows.is_empty() && wake.as_ref().is_some_and(|(_, sources)| !sources.iter().any(Field::exists)) {
            return Err(fields
                .missing("wake", ", name the aircraft types with `--column type=HEADER`, or give `--default wake=M`"));
        }

        let mut texts: Vec<(Arc<str>, Field)> = Vec::new();
        let names = needs.columns.iter().map(String::as_str).chain(["sid", "queue", "entrance", "wake"]);
        for name in names.chain(fields.table.named_headers().map(String::as_str)) {
            let is_typed = ["id", "exot"].contains(&name) || (name == "wake" && reads_wake);
            if is_typed || texts.iter().any(|(known, _)| known.eq_ignore_ascii_case(name)) {
                continue;
            }
            let is_optional = !is_needed(name) || ["ready", "weight"].contains(&name) || OTHER_TIMES.contains(&name);
            match fields.get(name) {
                Ok(field) if field.exists() => texts.push((name.into(), field)),
                Err(error) if !is_optional || name == "queue" => return Err(error),
                Ok(_) if !is_optional && !rows.is_empty() => {
                    return Err(fields.missing(name, &format!(", or give `--default {name}=VALUE`")));
                }
                _ => {}
            }
        }
        let exot = fields.get("exot")?;
        if start.name == "tobt" && !exot.exists() {
            notes.push(
                "the list has off-block times but no taxi times, so those count as 0; `--default exot=10` sets one"
                    .into(),
            );
        }
        let taxi_unit = taxi::unit(&exot, rows, times.clock.bare, &mut notes);
        let (weight, unknown_types) = (fields.get("weight")?, IndexSet::new());
        Ok(Self { columns, times, weight, exot, taxi_unit, wake, texts, ruled, unknown_types, bad_cells, notes })
    }

    /// A flight with a bad cell is made all the same; `finish` refuses the list.
    fn flight(&mut self, id: String, index: usize) -> Flight {
        let (row, start) = (self.columns.rows[index], self.times.starts[index]);
        let taxi = self.taxi(row);
        let to_hold = taxi.filter(|_| self.columns.start.name == "tobt").unwrap_or(0);
        let mut flight = Flight::new(id, start.map_or(0, |start| start.0).saturating_add(to_hold));
        for (name, field) in &self.texts {
            flight = flight.with(name.clone(), number::without_zero_fraction(field.text(row)));
        }
        let setters: [fn(Flight, Option<Seconds>) -> Flight; 4] =
            [Flight::with_ctot, Flight::with_earliest, Flight::with_latest, Flight::with_departed];
        for (field, set) in self.columns.others.iter().zip(setters) {
            if let (Some(start), text) = (start, field.text(row))
                && !text.is_empty()
            {
                flight = set(
                    flight,
                    self.bad_cells.keep(self.times.other(&field.name, text, start), &field.header, row, text),
                );
            }
        }
        if let text = self.weight.text(row)
            && !text.is_empty()
        {
            let weight = number::whole(text).and_then(|weight| u32::try_from(weight).ok());
            let weight = weight.ok_or_else(|| bad("not a weight", "write a whole number from 0 to 4294967295"));
            flight = flight.with_weight(self.bad_cells.keep(weight, &self.weight.header, row, text).unwrap_or(1));
        }
        let derived = [("wake", self.wake_of(row)), ("exot", taxi.map(|seconds| seconds.to_string()))];
        let derived = derived.into_iter().filter_map(|(name, value)| Some((name, value?)));
        derived
            .fold(flight, |flight, (name, value)| flight.with(name, value))
            .with_place(self.columns.fields.table.file.line(row.line))
    }

    fn taxi(&mut self, row: &Row) -> Option<Seconds> {
        let (text, is_needed) = (self.exot.text(row), self.columns.start.name == "tobt" && self.exot.exists());
        let seconds = match text {
            "" if is_needed => {
                Err(bad("empty, so the flight has no ready time", "fill it, or give `--default exot=MINUTES`"))
            }
            "" => return None,
            _ => taxi::seconds(text, self.taxi_unit),
        };
        self.bad_cells.keep(seconds, &self.exot.header, row, text)
    }

    fn wake_of(&mut self, row: &Row) -> Option<String> {
        let (reader, [wake, aircraft]) = self.wake.as_ref()?;
        let given = [(wake, wake.own_text(row)), (aircraft, aircraft.text(row))]
            .into_iter()
            .filter(|(_, text)| !text.is_empty());
        if let Some(category) = given.clone().find_map(|(_, text)| reader.read(text).ok()) {
            return Some(category);
        }
        let (field, text) = match (given.clone().next(), wake.default) {
            (Some((field, text)), Some(default)) if field.name == "type" => {
                self.unknown_types.insert(text.to_owned());
                (wake, default)
            }
            (None, default) => (wake, default.unwrap_or_default()),
            (Some(first), _) => first,
        };
        let empty = || bad("empty, so the flight has no wake category", "fill it, or give `--default wake=CATEGORY`");
        self.bad_cells.keep(if text.is_empty() { Err(empty()) } else { reader.read(text) }, &field.header, row, text)
    }

    fn finish(mut self, flights: Vec<Flight>) -> Result<List> {
        self.bad_cells.finish(&self.columns.fields.table.file)?;
        if !self.unknown_types.is_empty() {
            self.notes.push(format!(
                "`--default wake` stood in for types that the table does not know: {}",
                some_of(&self.unknown_types, 30)
            ));
        }
        for column in self.ruled.iter().collect::<IndexSet<_>>() {
            let without: Vec<&str> =
                flights.iter().filter(|flight| flight.get(column).is_empty()).map(Flight::id).collect();
            if !without.is_empty() {
                let (count, names) = (counted(without.len(), "flight"), some_of(&without, 10));
                self.notes.push(format!("{count} without a `{column}` got the most cautious gaps: {names}"));
            }
        }
        Ok(List { flights, clock: Arc::new(self.times.clock), notes: self.notes })
    }
}
