//! Serde over a [`Setting`]: every error gets the innermost location and a remedy.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, IntoDeserializer, Visitor};

use super::error::{Error, Location, Result};
use super::setting::{Content, Setting};

const WITH_LOCATION: &str = "$holdshort::Setting";

thread_local! {
    /// Serde's data model has no room for locations, so a whole `Setting` is handed to its visitor on the side.
    static HANDED_OVER: Cell<Option<Setting>> = const { Cell::new(None) };
}

impl de::Error for Error {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Error::new(message.to_string())
    }

    fn invalid_type(found: de::Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        Self::invalid_value(found, expected)
    }

    fn invalid_value(found: de::Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        let found = found.to_string().replace("sequence", "a list").replace("map", "a table");
        let expected = expected.to_string();
        let wanted = match expected.as_str() {
            "u8" => "a whole number from 0 to 255",
            "u16" => "a whole number from 0 to 65535",
            "u32" => "a whole number from 0 to 4294967295",
            "u64" | "usize" => "a whole number, 0 or more",
            "i32" | "i64" => "a whole number",
            "f64" => "a number",
            "a string" => "text in quotes",
            "a boolean" => "`true` or `false`",
            "a sequence" => "a list in square brackets",
            other if other.starts_with("a nonzero") => "a whole number, 1 or more",
            other if other.starts_with("struct") || other == "a map" => "a table",
            other => other,
        };
        Error::new(format!("{found} does not fit here")).with_remedy(format!("write {wanted}"))
    }

    fn unknown_variant(given: &str, known: &'static [&'static str]) -> Self {
        Error::unknown("value", given, known)
    }

    fn missing_field(key: &'static str) -> Self {
        Error::new(format!("the key `{key}` is missing")).with_remedy(format!("add `{key} = …`"))
    }
}

impl<'de> Deserializer<'de> for &Setting {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let result: Result<V::Value> = match &self.value {
            Content::Text(text) => visitor.visit_str(text),
            Content::Integer(number) => visitor.visit_i64(*number),
            Content::Float(number) => visitor.visit_f64(*number),
            Content::Boolean(flag) => visitor.visit_bool(*flag),
            Content::List(items) => de::value::SeqDeserializer::new(items.iter()).deserialize_any(visitor),
            Content::Table(table) => visitor.visit_map(Entries { rest: table.iter(), value: self }),
        };
        result.map_err(|error| error.at(&self.location))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        if name == WITH_LOCATION {
            HANDED_OVER.set(Some(self.clone()));
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Result<V::Value> {
        self.refuse_keys_other_than(&[])?;
        visitor.visit_unit()
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        keys: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.refuse_keys_other_than(keys)?;
        match self.value {
            // Serde would fill a struct from a list, by position.
            Content::List(_) => {
                Err(<Error as de::Error>::invalid_type(de::Unexpected::Seq, &"a table").at(&self.location))
            }
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let result = match &self.value {
            Content::Table(table) => {
                visitor.visit_enum(de::value::MapAccessDeserializer::new(Entries { rest: table.iter(), value: self }))
            }
            _ => visitor.visit_enum(self.parse::<String>()?.into_deserializer()),
        };
        result.map_err(|error: Error| error.at(&self.location))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit seq tuple tuple_struct map
        identifier ignored_any
    }
}

impl<'de> IntoDeserializer<'de, Error> for &Setting {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

struct Entries<'a> {
    rest: indexmap::map::Iter<'a, String, (Location, Setting)>,
    value: &'a Setting,
}

impl<'de> de::MapAccess<'de> for Entries<'_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        let Some((key, (location, value))) = self.rest.next() else { return Ok(None) };
        self.value = value;
        seed.deserialize(&Setting::text(key, location)).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        seed.deserialize(self.value).map_err(|error| error.at(&self.value.location))
    }
}

/// Reads a `T` together with the setting that it comes from.
struct Receiver<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Receiver<T> {
    type Value = (Setting, T);

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value from a settings file")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        let setting = HANDED_OVER.take().ok_or_else(|| de::Error::custom("only a settings file has places"))?;
        Ok((setting, T::deserialize(deserializer)?))
    }
}

impl<'de> Deserialize<'de> for Setting {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(deserializer.deserialize_newtype_struct(WITH_LOCATION, Receiver::<de::IgnoredAny>(PhantomData))?.0)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Located<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (setting, value) = deserializer.deserialize_newtype_struct(WITH_LOCATION, Receiver(PhantomData))?;
        Ok(Located { value, location: setting.location })
    }
}

impl JsonSchema for Setting {
    fn schema_name() -> Cow<'static, str> {
        "Setting".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        Schema::default()
    }
}

impl<T: JsonSchema> JsonSchema for Located<T> {
    fn schema_name() -> Cow<'static, str> {
        format!("Located{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        T::json_schema(generator)
    }
}

/// A typed setting with its location, for errors that are found after parsing. It dereferences to the value.
#[derive(Clone, Debug)]
pub struct Located<T> {
    value: T,
    location: Location,
}

impl<T> Located<T> {
    pub(crate) fn value_mut(&mut self) -> &mut T {
        &mut self.value
    }

    #[doc(hidden)]
    pub fn place(&self) -> &Location {
        &self.location
    }

    /// Where it was written.
    pub fn location(&self) -> &Location {
        &self.location
    }
}

impl<T> Deref for Located<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}
