//! How far forecasts are off.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::limits::Random;
use crate::model::Seconds;
use crate::settings::{Error, Result, Setting};

const MOST_ERROR: f64 = 86_400.0;

/// How much later than expected flights come: a normal distribution, or measured seconds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Errors {
    /// With this standard deviation, in seconds.
    Normal(f64),
    /// Each of these is as likely.
    Measured(Arc<[Seconds]>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ErrorsFile {
    #[serde(rename = "description")]
    _description: Option<String>,
    seconds: Vec<Seconds>,
}

impl Errors {
    /// From a list of seconds, or the path of a TOML file with such a list under `seconds`.
    pub fn from_setting(setting: &Setting) -> Result<Self> {
        let seconds: Vec<Seconds> = match setting.as_str() {
            Some(path) => Setting::read(&setting.location().folder().join(path))?.parse::<ErrorsFile>()?.seconds,
            None => setting.parse()?,
        };
        let errors = Self::Measured(seconds.into());
        errors.check().map(|()| errors).map_err(|error| error.at(setting.location()))
    }

    pub(super) fn check(&self) -> Result<()> {
        let (key, remedy) = match self {
            Self::Normal(spread) if !(0.0..=MOST_ERROR).contains(spread) => {
                ("`error` is", "give seconds, from 0 to 86400")
            }
            Self::Measured(all) if all.is_empty() || all.iter().any(|it| (*it as f64).abs() > MOST_ERROR) => {
                ("`errors` are", "list at least one number of seconds, each from -86400 to 86400")
            }
            _ => return Ok(()),
        };
        Err(Error::new(format!("{key} out of range")).with_remedy(remedy))
    }

    pub(super) fn draw(&self, random: &mut Random) -> Seconds {
        match self {
            Self::Normal(spread) => -(spread * random.normal()).round() as Seconds,
            Self::Measured(all) => all[random.below(all.len())],
        }
    }
}
