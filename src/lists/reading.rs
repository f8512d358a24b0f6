//! How to read a list: the same settings as flags and as keys of an experiment file.

use std::path::{Path, PathBuf};

use holdshort_framework::{Error, Result};

/// How to read a flight list. Each method does what the flag of its name does.
#[derive(Clone, Default)]
#[cfg_attr(feature = "flags", derive(clap::Args))]
#[cfg_attr(feature = "flags", command(next_help_heading = "Reading the list"))]
#[must_use]
pub struct Reading {
    /// Which header holds a field, such as ready=dep_time
    #[cfg_attr(feature = "flags", arg(long, value_name = "FIELD=HEADER", value_parser = pair))]
    pub(crate) column: Vec<(String, String)>,
    /// What a value stands for, such as wake:Pesada=H; an empty TO means no value
    #[cfg_attr(feature = "flags", arg(long, value_name = "FIELD:FROM=TO", value_parser = mapping))]
    pub(crate) map: Vec<(String, String, String)>,
    /// What an absent or empty field is, such as wake=M
    #[cfg_attr(feature = "flags", arg(long, value_name = "FIELD=VALUE", value_parser = pair))]
    pub(crate) default: Vec<(String, String)>,
    /// Keep only these rows; also !=, <, <=, >, >=, ~ for "contains" and !~. Numbers, times and dates compare by value
    #[cfg_attr(feature = "flags", arg(long = "where", value_name = "HEADER=VALUE", value_parser = condition))]
    pub(crate) filter: Vec<String>,
    /// Keep only the flights from and to this airport; origin and destination then decide the movement
    #[cfg_attr(feature = "flags", arg(long, value_name = "CODE"))]
    pub(crate) airport: Option<String>,
    /// Leave out these rows, which otherwise get a warning
    #[cfg_attr(feature = "flags", arg(long, value_name = "ROWS", value_delimiter = ','))]
    pub(crate) drop: Vec<Unwanted>,
    /// Leave this column unread
    #[cfg_attr(feature = "flags", arg(long, value_name = "HEADER"))]
    pub(crate) ignore: Vec<String>,
    /// The list has no header: its columns go by their numbers, from 1
    #[cfg_attr(feature = "flags", arg(long))]
    pub(crate) no_header: bool,
    /// How times are written: seconds, minutes, unix, unix-ms, hhmm, hhmmss, ddhhmm, excel, dmy, mdy, ymd, or a pattern such as "%d/%m/%Y %H:%M"
    #[cfg_attr(feature = "flags", arg(long, value_name = "F"))]
    pub(crate) time_format: Option<String>,
    /// The offset from UTC of the times that name none, such as +02:00
    #[cfg_attr(feature = "flags", arg(long, value_name = "OFFSET", allow_hyphen_values = true))]
    pub(crate) zone: Option<String>,
    /// The rows are in time order, so a step back by hours goes on to the next day
    #[cfg_attr(feature = "flags", arg(long))]
    pub(crate) in_order: bool,
    /// The sheet of a workbook, by name or number; or the list in a JSON feed
    #[cfg_attr(feature = "flags", arg(long, value_name = "NAME"))]
    pub(crate) sheet: Option<String>,
    /// The encoding of a text file, such as windows-1252 [default: detected]
    #[cfg_attr(feature = "flags", arg(long, value_name = "NAME"))]
    pub(crate) encoding: Option<String>,
    /// A reading that `read --save-reading` has written; other flags come on top of it
    #[cfg_attr(feature = "flags", arg(id = "saved_reading", long = "reading", value_name = "FILE"))]
    pub(crate) file: Option<PathBuf>,
}

impl Reading {
    /// Says which header holds a field.
    pub fn column(mut self, field: &str, header: &str) -> Self {
        self.column.push((field.into(), header.into()));
        self
    }

    /// Says what a value stands for; an empty `to` means no value.
    pub fn map(mut self, field: &str, from: &str, to: &str) -> Self {
        self.map.push((field.into(), from.into(), to.into()));
        self
    }

    /// Says what an absent or empty field is, as `--default` does.
    pub fn fill(mut self, field: &str, value: &str) -> Self {
        self.default.push((field.into(), value.into()));
        self
    }

    /// Keeps only the rows that meet a condition such as `runway=24L`, as `--where` does.
    pub fn only_where(mut self, test: &str) -> Result<Self> {
        let refuse = |remedy| Error::new(format!("`{test}` is no condition")).with_remedy(remedy);
        self.filter.push(condition(test).map_err(refuse)?);
        Ok(self)
    }

    /// Leaves out such rows.
    pub fn drop(mut self, rows: Unwanted) -> Self {
        self.drop.push(rows);
        self
    }

    /// Leaves a column unread.
    pub fn ignore(mut self, header: &str) -> Self {
        self.ignore.push(header.into());
        self
    }

    /// Numbers the columns from 1.
    pub fn no_header(self) -> Self {
        Self { no_header: true, ..self }
    }

    /// Says how times are written.
    pub fn time_format(self, format: &str) -> Self {
        Self { time_format: Some(format.into()), ..self }
    }

    /// Chooses a workbook's sheet, by name or number.
    pub fn sheet(self, name: &str) -> Self {
        Self { sheet: Some(name.into()), ..self }
    }

    /// Keeps only the flights from and to this airport.
    pub fn airport(self, code: &str) -> Self {
        Self { airport: Some(code.into()), ..self }
    }

    /// Gives the offset from UTC of the times that name none, such as `+02:00`.
    pub fn zone(self, offset: &str) -> Self {
        Self { zone: Some(offset.into()), ..self }
    }

    /// Says that the rows are in time order.
    pub fn in_order(self) -> Self {
        Self { in_order: true, ..self }
    }

    /// Starts from a saved reading, as `--reading` does.
    pub fn saved_in(self, path: impl AsRef<Path>) -> Self {
        Self { file: Some(path.as_ref().to_owned()), ..self }
    }

    /// Both together. Where they differ, `later` holds.
    pub(crate) fn then(mut self, later: &Self) -> Self {
        let later = later.clone();
        self.column.retain(|(field, header)| {
            !later.ignore.contains(header) && later.column.iter().all(|(own, taken)| own != field && taken != header)
        });
        self.default.retain(|(field, _)| later.default.iter().all(|(own, _)| own != field));
        self.ignore.retain(|header| later.column.iter().all(|(_, taken)| taken != header));
        // Conditions on one header would be alternatives, but those that leave rows out add up.
        let leaves_out = |condition: &str| condition.contains("!=") || condition.contains("!~");
        let header = |condition: &str| condition.split(['=', '!', '<', '>', '~']).next().map(str::to_owned);
        self.filter.retain(|own| {
            later.filter.iter().all(|other| header(other) != header(own) || (leaves_out(own) && leaves_out(other)))
        });
        Self {
            column: [self.column, later.column].concat(),
            map: [later.map, self.map].concat(),
            default: [self.default, later.default].concat(),
            filter: [self.filter, later.filter].concat(),
            airport: later.airport.or(self.airport),
            drop: [self.drop, later.drop].concat(),
            ignore: [self.ignore, later.ignore].concat(),
            no_header: self.no_header || later.no_header,
            time_format: later.time_format.or(self.time_format),
            zone: later.zone.or(self.zone),
            in_order: self.in_order || later.in_order,
            sheet: later.sheet.or(self.sheet),
            encoding: later.encoding.or(self.encoding),
            file: None,
        }
    }

    /// Names a text file's encoding.
    pub fn encoding(self, name: &str) -> Self {
        Self { encoding: Some(name.into()), ..self }
    }
}

/// Rows that most likely stand for no take-off of their own.
#[derive(Clone, Copy, PartialEq, serde::Deserialize, serde::Serialize, schemars::JsonSchema)]
#[cfg_attr(feature = "flags", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Unwanted {
    /// Flights that the list calls cancelled.
    Cancelled,
    /// Further numbers of a flight that is listed already.
    CodeShares,
    /// Rows that the sheet hides.
    Hidden,
    /// Rows with the name and the time of an earlier one.
    Duplicates,
}

fn condition(text: &str) -> Result<String, &'static str> {
    if ["==", "<>", "=>", "=<", "=~", "~="].iter().any(|slip| text.contains(slip)) {
        return Err("the operators are =, !=, <, <=, >, >=, ~ and !~");
    }
    let has_header = text.find(['=', '<', '>', '~']).is_some_and(|at| !text[..at].trim().is_empty());
    has_header.then(|| text.to_owned()).ok_or("write it as HEADER=VALUE, in quotes if it has < or >")
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) =
        text.split_once('=').filter(|(name, _)| !name.trim().is_empty()).ok_or("write it as NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

fn mapping(text: &str) -> Result<(String, String, String), &'static str> {
    let parts = text.split_once(':').and_then(|(field, rest)| Some((field, rest.rsplit_once('=')?)));
    let (field, (from, to)) = parts.ok_or("write it as FIELD:FROM=TO")?;
    Ok((field.trim().to_owned(), from.trim().to_owned(), to.trim().to_owned()))
}
