//! Each flight's wake category, from the columns `wake` and `type`, held against each other.

use std::collections::HashMap;

use holdshort_framework::Result;
use indexmap::IndexSet;

use super::needs::Needs;
use super::rows::FlightRows;
use crate::lists::aircraft::WakeReader;
use crate::lists::columns::{BadCells, Field, names};
use crate::lists::formats::Row;
use crate::lists::notes::Notes;
use crate::lists::text::{bad, counted, some_of};

pub struct Wakes<'a> {
    reader: WakeReader<'a>,
    wake: Field<'a>,
    pub aircraft: Field<'a>,
    /// Nothing insists on a category; or the list is only shown, and nothing but its cells says that a column holds types.
    may_lack: bool,
    known: HashMap<String, Result<&'a str>>,
    /// Types that no table knows, for which `--default` stood in.
    unknown_types: IndexSet<String>,
    /// Cells of `wake` that are no category of the scheme, for which the type stood in.
    unknown_categories: IndexSet<String>,
    /// Each with the number of its rows.
    disagreements: indexmap::IndexMap<String, usize>,
    /// Cells whose category rests on a letter that may stand for equipment.
    suffixes: IndexSet<String>,
}

impl<'a> Wakes<'a> {
    /// `None` if nothing goes by wake category.
    pub fn new(rows: &FlightRows<'a>, needs: &Needs<'a>, notes: &mut Notes) -> Result<Option<Self>> {
        let (is_wake, operations) = (|column: &String| column == "wake", needs.operations_among(rows));
        // A matrix over `wake` declares its own categories, and a formula may.
        let reader = WakeReader::new(needs.rules);
        let is_own = |wake: Field<'_>| rows.texts(&wake).any(|text| !text.is_empty() && reader.read(text).is_err());
        let is_only_looked_up = !needs.requires("wake") && rows.fields.get("wake").is_ok_and(is_own);
        let has_own_categories = needs.rules.wake_scheme().is_none()
            && (is_only_looked_up || needs.rules.columns_for(&operations).iter().any(is_wake));
        if !needs.columns.iter().any(is_wake) || has_own_categories {
            return Ok(None);
        }
        let fields = rows.fields;
        let reader = if needs.is_lenient { reader.lenient() } else { reader };
        let (wake, aircraft) = (fields.get("wake")?, likeliest_types(rows, &reader)?);
        if !wake.exists() && !aircraft.exists() {
            return if needs.is_lenient || rows.rows.is_empty() || needs.can_spare("wake", &operations) {
                Ok(None)
            } else {
                Err(fields.missing("wake"))
            };
        }
        fields.account_for(&wake, notes);
        fields.account_for(&aircraft, notes);
        let is_movement = |text: &str| ["A", "D"].contains(&text);
        if wake.column.is_none()
            && !aircraft.is_chosen
            && rows.texts(&aircraft).next().is_some()
            && rows.texts(&aircraft).all(is_movement)
        {
            let header = &aircraft.header;
            notes.warn(format!(
                "`{header}` holds only A or D, which may mean arrival and departure; `--column \"wake={header}\"` confirms that they are wake categories, and `--ignore \"{header}\"` leaves them"
            ));
        }
        let says_h = rows.texts(&wake).any(|text| text.eq_ignore_ascii_case("H"));
        let is_of_icao = |text: &str| ["J", "H", "M", "L", ""].iter().any(|letter| text.eq_ignore_ascii_case(letter));
        if says_h
            && reader.read("H").is_ok_and(|own| !needs.rules.heavy().contains(&own))
            && rows.texts(&wake).all(is_of_icao)
        {
            notes.warn(format!(
"under these rules the category `H` in `{}` is a small aircraft; if it means heavy, give `--map wake:H={}`",
wake.header,
needs.rules.heavy().get(1).unwrap_or(&"B")
));
        }
        let (known, unknown_types, unknown_categories, disagreements, suffixes) = Default::default();
        let is_a_mere_guess = !wake.exists() && aircraft.is_guessed() && !names::could_be(&aircraft.header, "type");
        let may_lack = !needs.requires("wake") || (needs.is_lenient && is_a_mere_guess);
        Ok(Some(Self {
            may_lack,
            reader,
            wake,
            aircraft,
            known,
            unknown_types,
            unknown_categories,
            disagreements,
            suffixes,
        }))
    }

    pub fn of(&mut self, row: &Row, bad_cells: &mut BadCells) -> Option<&'a str> {
        let (stated, aircraft) = (self.wake.own_text(row), self.aircraft.text(row));
        let mut read = |text: &str| {
            self.known
                .entry(text.to_owned())
                .or_insert_with(|| {
                    self.suffixes.extend(self.reader.rests_on_suffix(text).then(|| text.to_owned()));
                    self.reader.read(text)
                })
                .clone()
        };
        let [of_wake, of_type] = [stated, aircraft].map(|text| (!text.is_empty()).then(|| read(text)));
        let default = self.wake.default.map(|default| (default, read(default)));
        match (of_wake, of_type, default) {
            (Some(Ok(category)), Some(Ok(other)), _) if category != other && self.reader.knows_type(aircraft) => {
                *self.disagreements.entry(format!("{category} for {aircraft}, which is {other}")).or_default() += 1;
                Some(category)
            }
            (Some(Ok(category)), ..) | (None, Some(Ok(category)), _) => Some(category),
            (Some(Err(_)), Some(Ok(category)), _) => {
                self.unknown_categories.insert(stated.to_owned());
                Some(category)
            }
            (Some(unknown), ..) => bad_cells.keep(unknown, &self.wake.header, row, stated),
            (None, of_type, Some((default, category))) => {
                self.unknown_types.extend(of_type.map(|_| aircraft.to_owned()));
                bad_cells.keep(category, &self.wake.header, row, default)
            }
            (None, of_type, None) if self.may_lack => {
                self.unknown_types.extend(of_type.map(|_| aircraft.to_owned()));
                None
            }
            (None, Some(unknown), None) => bad_cells.keep(unknown, &self.aircraft.header, row, aircraft),
            (None, None, None) => {
                let empty =
                    bad("empty, so the flight has no wake category", "fill it, or give `--default wake=CATEGORY`");
                bad_cells.keep(Err(empty), &self.wake.header, row, "")
            }
        }
    }

    pub fn report(&self, notes: &mut Notes) {
        let (wake, aircraft) = (&self.wake.header, &self.aircraft.header);
        if !self.unknown_types.is_empty() {
            let types = some_of(&self.unknown_types, 30);
            let outcome = if self.may_lack { "there is no wake category" } else { "`--default wake` stood in" };
            notes.warn(format!("{outcome} for types that the table does not know: {types}"));
        }
        if !self.unknown_categories.is_empty() {
            let values = some_of(&self.unknown_categories, 10);
            notes.warn(format!(
                "`{wake}` holds values that are no category under these rules ({values}), so `{aircraft}` decided there; `--map wake:FROM=TO` says what they are"
            ));
        }
        if !self.disagreements.is_empty() {
            let (count, cases) =
                (counted(self.disagreements.values().sum(), "flight"), some_of(self.disagreements.keys(), 6));
            notes.warn(format!(
                "`{wake}` disagrees with `{aircraft}` for {count}: {cases}; `{wake}` was followed, and `--ignore \"{wake}\"` follows the types"
            ));
        }
        if !self.suffixes.is_empty() {
            notes.warn(format!(
                "the letter after an unknown type was read as its wake category, though it may name equipment: {}; `[aircraft]` in the rules file adds a type",
                some_of(&self.suffixes, 10)
            ));
        }
    }
}

/// Of the columns whose header fits `type`, the one that holds most known types.
fn likeliest_types<'a>(rows: &FlightRows<'a>, reader: &WakeReader<'_>) -> Result<Field<'a>> {
    let field = rows.fields.get("type")?;
    let known = |column: usize| rows.cells(column).take(200).filter(|cell| reader.knows_type(cell)).count();
    let best = field.column.iter().chain(&field.rivals).copied().rev().max_by_key(|&column| known(column));
    let mut field = field.moved_to(best, rows.fields.table);
    field.rivals.retain(|&rival| known(rival) > 0);
    Ok(field)
}
