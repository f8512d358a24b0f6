//! Which column holds which field, and a field's text in a row.

use std::collections::HashSet;

use holdshort_framework::{Error, Result};

use super::container::Row;
use super::table::{Table, is_same};
use super::{Reading, some_of};

/// Each field with its other names, in [`plain`] form. An earlier group wins; two headers of one group are ambiguous.
const NAMES: &[(&str, &[&str])] = &[
    ("id", &["callsign acid arcid", "flightid aircraftid", "flight flightnumber flightno flightnr fltno", "name"]),
    ("ready", &["readytime readyat timeready rdy"]),
    ("tobt", &["targetoffblocktime targetoffblock", "offblock offblocktime eobt", "sobt"]),
    ("exot", &["taxi taxitime taxiout taxiouttime"]),
    (
        "wake",
        &["wtc wakecategory wakecat wakeclass waketurbulence waketurbulencecategory wakevortex waketurbulencecat"],
    ),
    ("type", &["aircrafttype actype atyp arctyp icaotype typecode acfttype", "aircraft equipment"]),
    ("sid", &["departureroute deproute sidroute standardinstrumentdeparture", "route"]),
    ("ctot", &["slot slottime calculatedtakeofftime"]),
    ("earliest", &["earliesttakeoff earliesttime notbefore"]),
    ("latest", &["latesttakeoff latesttime notafter deadline"]),
    ("takeoff", &["atot actualtakeofftime"]),
    ("weight", &[]),
    ("queue", &[]),
    ("entrance", &[]),
    ("date", &["flightdate fldate departuredate depdate dateofflight dof"]),
    ("year", &[]),
    ("month", &[]),
    ("day", &["dayofmonth"]),
];

/// Headers that stand in for `ready` where a list has neither it nor an off-block time.
const DEPARTURE_TIMES: &str = "time deptime departuretime departure std etd scheddeptime crsdeptime sched scheduled \
    scheduledtime scheduleddeparture scheduleddeparturetime actualdeparturetime firstseen";

const NO_VALUE: &[&str] = &[
    "na", "n/a", "#n/a", "<na>", "null", "none", "nil", "nan", "nat", "\\n", "-", "--", "---", "----", "--:--", "–",
    "—",
];

/// A header without case, spacing, punctuation or a remark in brackets.
pub fn plain(header: &str) -> String {
    let name = header.split(['(', '[']).next().filter(|name| !name.trim().is_empty()).unwrap_or(header);
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a header is one of `names`, with or without a unit after it.
fn is_among(header: &str, names: &str) -> bool {
    forms(header).any(|form| names.split(' ').any(|name| name == form))
}

fn forms(header: &str) -> impl Iterator<Item = String> {
    let last_word = header.rfind([' ', '_']).map(|at| header.split_at(at));
    let is_unit = |word: &str| {
        ["s", "sec", "secs", "seconds", "min", "mins", "minutes", "utc", "z", "hhmm"].contains(&&*plain(word))
    };
    let forms = [Some(header), last_word.filter(|(_, word)| is_unit(word)).map(|(name, _)| name)];
    forms.into_iter().flatten().map(plain)
}

/// The headers that would mean something, by which the header row and the separator are found.
pub struct Vocabulary(HashSet<String>);

impl Vocabulary {
    pub fn new(reading: &Reading, needed: &[String]) -> Self {
        let built_in =
            NAMES.iter().flat_map(|(field, groups)| [field].into_iter().chain(*groups)).map(|it| it.to_string());
        let asked = reading.column.iter().map(|it| &it.1).chain(reading.filter.iter().map(|it| &it.0)).chain(needed);
        let all: Vec<String> = built_in.chain([DEPARTURE_TIMES.to_owned()]).chain(asked.map(|it| plain(it))).collect();
        Self(all.iter().flat_map(|names| names.split_whitespace()).map(str::to_owned).collect())
    }

    pub fn known<'a>(&self, cells: impl IntoIterator<Item = &'a str>) -> usize {
        let could_be = |cell: &&str| cell.len() < 80 && cell.contains(char::is_alphabetic);
        cells
            .into_iter()
            .take(200)
            .filter(could_be)
            .filter(|cell| forms(cell.trim()).any(|form| self.0.contains(&form)))
            .count()
    }
}

/// Where one field's values come from.
pub struct Field<'a> {
    pub name: String,
    pub column: Option<usize>,
    /// Its header, or its name if it has only a default.
    pub header: String,
    map: Vec<(&'a str, &'a str)>,
    pub default: Option<&'a str>,
}

impl Field<'_> {
    pub fn exists(&self) -> bool {
        self.column.is_some() || self.default.is_some()
    }

    /// Its text in a row after `--map`; empty for no value.
    pub fn own_text<'a>(&'a self, row: &'a Row) -> &'a str {
        let cell = self.column.map_or("", |column| row.cell(column));
        match self.map.iter().find(|(from, _)| is_same(cell, from)) {
            Some((_, to)) => to,
            None if cell.len() <= 5 && NO_VALUE.iter().any(|word| cell.eq_ignore_ascii_case(word)) => "",
            // Spreadsheets mark text with an apostrophe, and so does our own CSV.
            None => {
                cell.strip_prefix('\'').filter(|rest| rest.starts_with(|c: char| "=+-@0".contains(c))).unwrap_or(cell)
            }
        }
    }

    /// The same, or else its default.
    pub fn text<'a>(&'a self, row: &'a Row) -> &'a str {
        Some(self.own_text(row)).filter(|text| !text.is_empty()).or(self.default).unwrap_or_default()
    }
}

pub struct Fields<'a> {
    pub table: &'a Table,
    reading: &'a Reading,
    /// The columns that `--column` has given to a field.
    chosen: Vec<(String, usize)>,
}

impl<'a> Fields<'a> {
    pub fn new(table: &'a Table, reading: &'a Reading, needed: &[String]) -> Result<Self> {
        let known = || NAMES.iter().map(|(field, _)| *field).chain(needed.iter().map(String::as_str));
        let named =
            reading.column.iter().chain(&reading.default).map(|it| &it.0).chain(reading.map.iter().map(|it| &it.0));
        if let Some(field) = named.into_iter().find(|field| !known().any(|name| plain(name) == plain(field))) {
            return Err(Error::unknown("field", field, known()));
        }
        let chosen = reading.column.iter().map(|(field, header)| Ok((plain(field), table.column(header)?)));
        Ok(Self { table, reading, chosen: chosen.collect::<Result<_>>()? })
    }

    pub fn get(&self, name: &str) -> Result<Field<'a>> {
        let others = NAMES.iter().find(|(field, _)| *field == name).map_or(&[][..], |(_, groups)| groups);
        self.find(name, others)
    }

    /// A field under its own name or one of `groups`.
    pub fn find(&self, name: &str, groups: &[&str]) -> Result<Field<'a>> {
        let (key, headers) = (plain(name), &self.table.headers);
        let mut column = self.chosen.iter().rfind(|(field, _)| *field == key).map(|(_, column)| *column);
        for group in [key.as_str()].iter().chain(groups) {
            // A column of times that was chosen as one time must not count as another too.
            let is_free =
                |column: &usize| *group == key && name != "takeoff" || self.chosen.iter().all(|it| it.1 != *column);
            let found: Vec<usize> =
                (0..headers.len()).filter(is_free).filter(|&at| is_among(&headers[at], group)).collect();
            let differ = |row: &Row| found.iter().any(|&other| row.cell(other) != row.cell(found[0]));
            if column.is_none() && found.len() > 1 && name != "id" && self.table.rows.iter().any(differ) {
                let names = some_of(found.iter().map(|&at| format!("`{}`", headers[at])), 8);
                let remedy = match headers[found[0]] == headers[found[1]] {
                    true => "rename all but one of them".to_owned(),
                    false => format!("choose one, as with `--column \"{name}={}\"`", headers[found[0]]),
                };
                return Err(self.table.at_header(
                    Error::new(format!("several columns could hold `{name}`: {names}")).with_remedy(remedy),
                ));
            }
            column = column.or(found.first().copied());
        }
        let map = self.reading.map.iter().filter(|it| plain(&it.0) == key).map(|(_, from, to)| (&from[..], &to[..]));
        Ok(Field {
            name: name.to_owned(),
            column,
            header: column.map_or(name, |column| &headers[column]).to_owned(),
            map: map.collect(),
            default: self.reading.default.iter().rfind(|it| plain(&it.0) == key).map(|it| &it.1[..]),
        })
    }

    /// The field that the flights' first times come from: `ready`, `tobt`, or else a time of departure.
    pub fn start(&self) -> Result<Field<'a>> {
        let was_chosen = |name: &str| self.chosen.iter().any(|(field, _)| field == name);
        let names = if was_chosen("tobt") && !was_chosen("ready") { ["tobt", "ready"] } else { ["ready", "tobt"] };
        for name in names {
            match self.get(name)? {
                field if field.column.is_some() => return Ok(field),
                _ => {}
            }
        }
        let field = self.find("ready", &[DEPARTURE_TIMES])?;
        if field.exists() { Ok(field) } else { Err(self.missing("ready", "")) }
    }

    /// `otherwise` is a further remedy.
    pub fn missing(&self, name: &str, otherwise: &str) -> Error {
        let nearest = Error::unknown("", name, self.table.named_headers());
        let guess = nearest.remedy().and_then(|remedy| remedy.strip_prefix("did you mean `")?.strip_suffix("`?"));
        let headers = some_of(self.table.named_headers().map(|header| format!("`{header}`")), 40);
        let error = Error::new(format!("the list has no column `{name}`; its headers are {headers}"));
        self.table.at_header(
            error.with_remedy(format!("name it with `--column \"{name}={}\"`{otherwise}", guess.unwrap_or("HEADER"))),
        )
    }
}
