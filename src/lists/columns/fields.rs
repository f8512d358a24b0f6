//! Which column holds which field, and a field's text in a row.

use holdshort_framework::{Error, Result};

use super::names::{self, DEPARTURE_TIMES, ENDS};
use super::profile::Profile;
use super::value::is_same;
use crate::lists::formats::{Row, Table};
use crate::lists::notes::Notes;
use crate::lists::reading::Reading;
use crate::lists::text::{is_among, is_no_value, plain, some_of};

/// Where one field's values come from.
#[derive(Clone)]
pub struct Field<'a> {
    pub name: String,
    pub column: Option<usize>,
    /// Its header, or its name if it has only a default.
    pub header: String,
    /// The other columns whose headers fit, the likeliest first.
    pub rivals: Vec<usize>,
    /// Where its own cell is empty, the first rival that has a value stands in.
    pub falls_back: bool,
    /// `--column` named it.
    pub is_chosen: bool,
    map: Vec<(&'a str, &'a str)>,
    pub default: Option<&'a str>,
}

impl<'a> Field<'a> {
    pub fn exists(&self) -> bool {
        self.column.is_some() || self.default.is_some()
    }

    /// Whether it was taken by a header other than its own name.
    pub fn is_guessed(&self) -> bool {
        self.column.is_some() && !self.is_chosen && plain(&self.header) != plain(&self.name)
    }

    /// The same field from another column, or from none.
    pub fn moved_to(&self, column: Option<usize>, table: &Table) -> Self {
        let header = column.map_or(&self.name, |column| &table.headers[column]).clone();
        let rivals = self.column.iter().chain(&self.rivals).copied().filter(|&rival| Some(rival) != column).collect();
        Self { column, header, rivals, ..self.clone() }
    }

    /// Its text in a row after `--map`; empty for no value.
    pub fn own_text<'r>(&'r self, row: &'r Row) -> &'r str {
        match self.mapped(self.column.map_or("", |column| row.cell(column))) {
            "" if self.falls_back => {
                let mut others = self.rivals.iter().map(|&rival| self.mapped(row.cell(rival)));
                others.find(|text| !text.is_empty()).unwrap_or_default()
            }
            text => text,
        }
    }

    /// The same, or else its default.
    pub fn text<'r>(&'r self, row: &'r Row) -> &'r str {
        Some(self.own_text(row)).filter(|text| !text.is_empty()).or(self.default).unwrap_or_default()
    }

    /// Whether a rival gives its text in this row.
    pub fn has_fallen_back(&self, row: &Row) -> bool {
        self.column.is_some_and(|column| self.mapped(row.cell(column)).is_empty()) && !self.own_text(row).is_empty()
    }

    fn mapped<'r>(&'r self, cell: &'r str) -> &'r str {
        match self.map.iter().find(|(from, _)| is_same(cell, from)) {
            Some((_, to)) => to,
            None if is_no_value(cell) => "",
            // Spreadsheets mark text with an apostrophe, and so does our own CSV.
            None => {
                cell.strip_prefix('\'').filter(|rest| rest.starts_with(|c: char| "=+-@0".contains(c))).unwrap_or(cell)
            }
        }
    }
}

pub struct Fields<'a> {
    pub table: &'a Table,
    pub reading: &'a Reading,
    pub(super) needed: &'a [String],
    profiles: Vec<Profile<'a>>,
    /// The columns that `--column` has given to a field.
    chosen: Vec<(String, usize)>,
    ignored: Vec<usize>,
    /// The table says what happened, so a flight's first time is that on the runway.
    pub is_log: bool,
}

impl<'a> Fields<'a> {
    pub fn new(table: &'a Table, reading: &'a Reading, needed: &'a [String]) -> Result<Self> {
        let known =
            || names::fields().chain(ENDS).map(|field| -> &str { field }).chain(needed.iter().map(String::as_str));
        let with_value = reading.column.iter().chain(&reading.default).map(|(field, _)| field);
        let mut named = with_value.chain(reading.map.iter().map(|(field, ..)| field));
        if let Some(field) = named.find(|field| !known().any(|name| plain(name) == plain(field))) {
            return Err(Error::unknown("field", field, known()));
        }
        let chosen = reading.column.iter().map(|(field, header)| Ok((plain(field), table.column(header)?)));
        let mut fields = Self {
            table,
            reading,
            needed,
            profiles: Vec::new(),
            chosen: chosen.collect::<Result<_>>()?,
            ignored: Vec::new(),
            is_log: false,
        };
        for header in &reading.ignore {
            let first = table.column(header)?;
            if fields.chosen.iter().any(|(_, column)| *column == first) {
                let error = Error::new(format!("`--column` names `{header}`, and `--ignore` leaves it unread"));
                return Err(error.with_remedy("leave out one of the two"));
            }
            fields.ignored.extend((0..table.headers.len()).filter(|&at| table.headers[at] == table.headers[first]));
        }
        fields.profiles = fields.columns().map(|(column, header)| Profile::of(column, header, &table.rows)).collect();
        Ok(fields)
    }

    /// The columns that have a header and are not ignored, each with that.
    pub fn columns(&self) -> impl Iterator<Item = (usize, &'a str)> + '_ {
        let all = self.table.headers.iter().map(String::as_str).enumerate();
        all.filter(|(column, header)| !header.is_empty() && !self.ignored.contains(column))
    }

    /// Of those columns.
    pub fn profiles(&self) -> &[Profile<'a>] {
        &self.profiles
    }

    /// A field by its header, or else by its cells.
    pub fn get(&self, name: &str) -> Result<Field<'a>> {
        let field =
            self.find(name, &if self.is_log { names::others_in_a_log(name) } else { names::others(name).into() })?;
        let is_wanted = name == "sid"
            || name == "stand"
            || (name == "type" && (self.needed.iter().any(|it| it == name) || !self.get("wake")?.exists()));
        if field.exists() || !is_wanted {
            return Ok(field);
        }
        let is_sure = |it: &&Profile<'_>| {
            it.content.map(|content| content.meaning()).is_some_and(|own| own.field == name && (own.is_sure)(it))
        };
        let is_free = |it: &&Profile<'_>| {
            self.is_free(it.column, name, false) && !names::fields().any(|other| names::could_be(it.header, other))
        };
        Ok(match self.profiles().iter().filter(is_sure).filter(is_free).collect::<Vec<_>>()[..] {
            [only] => field.moved_to(Some(only.column), self.table),
            _ => field,
        })
    }

    /// A field under its own name or one of `groups`.
    pub fn find(&self, name: &str, groups: &[&str]) -> Result<Field<'a>> {
        let key = plain(name);
        let chosen = self.chosen.iter().rfind(|(field, _)| *field == key).map(|(_, column)| *column);
        let mut candidates: Vec<usize> = chosen.into_iter().collect();
        for group in [key.as_str()].iter().chain(groups).filter(|_| chosen.is_none()) {
            let fits = |&(column, header): &(usize, &str)| {
                is_among(header, group) && !candidates.contains(&column) && self.is_free(column, name, *group == key)
            };
            let found: Vec<usize> = self.columns().filter(fits).map(|(column, _)| column).collect();
            if candidates.is_empty() && name != "id" {
                self.check_agreement(name, &found)?;
            }
            candidates.extend(found);
        }
        let column = candidates.first().copied();
        let map = self.reading.map.iter().filter(|(field, ..)| plain(field) == key);
        Ok(Field {
            name: name.to_owned(),
            column,
            header: column.map_or(name, |column| &self.table.headers[column]).to_owned(),
            rivals: candidates.into_iter().skip(1).collect(),
            falls_back: name == "tobt",
            is_chosen: chosen.is_some(),
            map: map.map(|(_, from, to)| (&from[..], &to[..])).collect(),
            default: self.reading.default.iter().rfind(|(field, _)| plain(field) == key).map(|(_, value)| &value[..]),
        })
    }

    /// A column that `--column` has given to one field is used up, unless it is named as another that cannot do without.
    fn is_free(&self, column: usize, name: &str, is_own_name: bool) -> bool {
        let Some((taker, _)) = self.chosen.iter().find(|(_, chosen)| *chosen == column) else { return true };
        let is_limit = |field: &str| ["earliest", "latest"].contains(&field);
        let is_optional =
            ["ctot", "edct", "earliest", "latest", "takeoff", "weight", "exot", "queue", "entrance", "date"]
                .contains(&&*plain(name));
        let is_needed = self.needed.iter().any(|needed| needed == name);
        let is_a_movement = name == "type" && taker == "movement";
        is_own_name && !is_a_movement && (!is_optional || is_needed || (is_limit(name) && is_limit(taker)))
    }

    /// Refuses columns that fit a field equally well, and differ.
    fn check_agreement(&self, name: &str, found: &[usize]) -> Result<()> {
        let differ = |row: &Row| found.iter().any(|&other| row.cell(other) != row.cell(found[0]));
        if found.len() < 2 || !self.table.rows.iter().any(differ) {
            return Ok(());
        }
        let headers = &self.table.headers;
        let remedy = match headers[found[0]] == headers[found[1]] {
            true => "rename all but one of them".to_owned(),
            false => format!("choose one, as with `--column \"{name}={}\"`", headers[found[0]]),
        };
        let cause = format!("several columns could hold `{name}`: {}", self.quoted(found));
        Err(self.table.at_header(Error::new(cause).with_remedy(remedy)))
    }

    pub fn was_chosen(&self, name: &str) -> bool {
        self.chosen.iter().any(|(field, _)| field == name)
    }

    pub fn quoted(&self, columns: &[usize]) -> String {
        some_of(columns.iter().map(|&column| format!("`{}`", self.table.headers[column])), 8)
    }

    /// The field that the flights' first times come from: `ready`, `tobt`, or else a time of departure. Beside a
    /// taxi time, that is a time at the gate.
    pub fn start(&self) -> Result<Field<'a>> {
        if self.is_log {
            return self.time_on_the_runway();
        }
        let names =
            if self.was_chosen("tobt") && !self.was_chosen("ready") { ["tobt", "ready"] } else { ["ready", "tobt"] };
        for name in names {
            match self.get(name)? {
                field if field.column.is_some() => return Ok(field),
                _ => {}
            }
        }
        let field = self.find("ready", &[DEPARTURE_TIMES])?;
        let is_at_the_gate =
            field.column.is_some() && !is_among(&field.header, "time firstseen") && self.get("exot")?.exists();
        match field.exists() {
            true if is_at_the_gate => Ok(Field { name: "tobt".into(), ..field }),
            true => Ok(field),
            false => Err(self.missing("ready")),
        }
    }

    fn time_on_the_runway(&self) -> Result<Field<'a>> {
        let (takeoff, landing) = (self.get("takeoff")?, self.get("landing")?.column);
        match (takeoff.column, landing) {
            (None, _) => Err(self.missing("takeoff")),
            (_, None) => Ok(takeoff),
            (_, Some(landing)) => Ok(Field { rivals: vec![landing], falls_back: true, ..takeoff }),
        }
    }

    /// Records which column a field was read from, and doubts the choice where another column says otherwise.
    pub fn account_for(&self, field: &Field<'_>, notes: &mut Notes) {
        let Some(column) = field.column else { return };
        let (name, header) = (&field.name, &field.header);
        notes.columns.push(if header == name { name.clone() } else { format!("`{header}` → {name}") });
        notes.read.push(column);
        if field.is_guessed() {
            notes.note_guess();
            // A choice would end the standing in.
            notes
                .guesses
                .column
                .extend((!field.falls_back || field.rivals.is_empty()).then(|| (name.clone(), header.clone())));
        }
        let differs = |rival: &usize| self.table.rows.iter().any(|row| row.cell(*rival) != row.cell(column));
        let rivals: Vec<usize> = field.rivals.iter().copied().filter(differs).collect();
        if field.is_guessed() && !field.falls_back && name != "id" && !rivals.is_empty() {
            let (others, other) = (self.quoted(&rivals), &self.table.headers[rivals[0]]);
            notes.warn(format!(
                "`{header}` was taken as `{name}`, which {others} could hold too; `--column \"{name}={other}\"` chooses that"
            ));
        }
        let unavailable = self
            .table
            .rows
            .iter()
            .filter(|row| row.cell(column) == "#N/A" && !field.map.iter().any(|(from, _)| *from == "#N/A"));
        let rows = some_of(unavailable.map(|row| row.line), 10);
        if !rows.is_empty() {
            notes.warn(format!(
                "the error `#N/A` under `{header}` was read as no value, in row {rows}; `--map \"{name}:#N/A=\"` confirms that"
            ));
        }
    }
}
