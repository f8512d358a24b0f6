//! From the bytes of a TOML file to a [`Setting`].

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Setting, Value};
use crate::error::Source;
use crate::{Error, Place, Result};

const MOST_BYTES: u64 = 32 << 20;

impl Setting {
    /// Reads a TOML file in UTF-8 or UTF-16, with or without a byte-order mark.
    pub fn read(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let mut bytes = Vec::new();
        File::open(path).and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes)).map_err(|error| {
            Error::new(format!("cannot read `{name}`: {error}")).with_remedy("check the path and its spelling")
        })?;
        if bytes.len() as u64 > MOST_BYTES {
            return Err(Error::new(format!("`{name}` is larger than {} MB", MOST_BYTES >> 20))
                .with_remedy("check that this is the TOML file you meant"));
        }
        let encoding = match bytes[..] {
            [_, 0, ..] => encoding_rs::UTF_16LE,
            [0, _, ..] => encoding_rs::UTF_16BE,
            _ => encoding_rs::UTF_8,
        };
        let (text, _, damaged) = encoding.decode(&bytes);
        if damaged {
            let line = text.lines().position(|line| line.contains('\u{fffd}')).unwrap_or(0) + 1;
            return Err(Error::new("this line is not valid UTF-8 or UTF-16")
                .with_remedy("save the file as UTF-8")
                .at(&Place::file(name).line(line)));
        }
        let folder = path.parent().map(Path::to_path_buf).unwrap_or_default();
        parse(name, &text.replace("\r\n", "\n").replace('\r', "\n"), folder)
    }

    /// Parses TOML text; `name` stands for it in errors.
    pub fn from_toml(name: impl Into<String>, text: &str) -> Result<Self> {
        parse(name.into(), text, PathBuf::new())
    }
}

fn parse(name: String, text: &str, folder: PathBuf) -> Result<Setting> {
    let file = Place::whole(Source { name, text: text.to_owned(), folder });
    let table = DeTable::parse(text).map_err(|error| {
        Error::new(format!("this is not valid TOML: {}", error.message().trim_end()))
            .with_remedy("write each line as `key = value`, once, with text in straight quotes")
            .at(&error.span().map_or(file.clone(), |span| file.span(span)))
    })?;
    Ok(Setting { value: convert_table(table.get_ref(), &file)?, place: file })
}

fn convert_table(table: &DeTable<'_>, file: &Place) -> Result<Value> {
    let entries = table
        .iter()
        .map(|(key, value)| Ok((key.get_ref().to_string(), (file.span(key.span()), convert(value, file)?))));
    Ok(Value::Table(entries.collect::<Result<_>>()?))
}

fn convert(value: &Spanned<DeValue<'_>>, file: &Place) -> Result<Setting> {
    let place = file.span(value.span());
    let overflow = || Error::new("this number is too large").with_remedy("use a smaller one").at(&place);
    let value = match value.get_ref() {
        DeValue::String(text) => Value::Text(text.to_string()),
        DeValue::Datetime(moment) => Value::Text(moment.to_string()),
        DeValue::Boolean(flag) => Value::Boolean(*flag),
        DeValue::Integer(number) => {
            Value::Integer(i64::from_str_radix(number.as_str(), number.radix()).map_err(|_| overflow())?)
        }
        DeValue::Float(number) => {
            Value::Float(number.as_str().parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(overflow)?)
        }
        DeValue::Array(items) => Value::List(items.iter().map(|item| convert(item, file)).collect::<Result<_>>()?),
        DeValue::Table(table) => convert_table(table, file)?,
    };
    Ok(Setting { value, place })
}
