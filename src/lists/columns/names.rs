//! The headers under which lists keep each field.

use crate::lists::formats::Vocabulary;
use crate::lists::reading::Reading;
use crate::lists::text::{is_among, plain};

/// The fields that only `--airport` reads.
pub const ENDS: [&str; 2] = ["origin", "destination"];

/// Each field with its other names, in plain form. An earlier group wins; two headers of one group are ambiguous.
const NAMES: &[(&str, &[&str])] = &[
    (
        "id",
        &[
            "callsign acid arcid",
            "flightid aircraftid",
            "flight flightnumber flightno flightnr fltno",
            "name",
            "frameindex",
        ],
    ),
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
    ("edct", &["expectdepartureclearancetime expecteddepartureclearancetime controlleddeparturetime"]),
    ("earliest", &["earliesttakeoff earliesttime notbefore"]),
    ("latest", &["latesttakeoff latesttime notafter deadline"]),
    ("takeoff", &["atot actualtakeofftime"]),
    ("weight", &[]),
    ("queue", &[]),
    ("entrance", &[]),
    ("stand", &[]),
    ("holding_at", &["holdingat"]),
    ("ahead", &[]),
    ("rolling_until", &[]),
    ("expected", &[]),
    ("movement", &["movementtype arrdep deparr arrivaldeparture", "operation direction ad"]),
    ("runway", &["rwy runwayinuse assignedrunway"]),
    (
        "date",
        &[
            "flightdate fldate departuredate depdate dateofflight dof",
            "scheduleddate scheddate scheduleddeparturedate operatingdate servicedate localdate eobd datum fecha",
        ],
    ),
    ("year", &[]),
    ("month", &[]),
    ("day", &["dayofmonth"]),
];

/// The further fields and names of a log of what happened. In a list to plan, these headers mean other things or none.
const IN_A_LOG: &[(&str, &[&str])] = &[
    ("takeoff", &["takeofftime actualtakeoff wheelsoff wheelsofftime airborne airbornetime runwaytime", "actual atd"]),
    ("aobt", &["actualoffblocktime actualoffblock", "offblock offblocktime pushback pushbacktime gateout outtime"]),
    ("landing", &["aldt actuallandingtime landingtime touchdown"]),
    ("stand", &["standname standnumber parkingstand parkingposition", "gate gatename"]),
    ("runway", &["departurerunway deprunway deprwy takeoffrunway"]),
    ("sid", &["sidname"]),
];

/// The times of a timetable, which a list's dates belong to.
pub const SCHEDULED: &str = "std sobt scheddeptime crsdeptime sched scheduled scheduledtime scheduleddeparture \
    scheduleddeparturetime";

/// Headers that stand in for `ready` where a list has neither it nor an off-block time.
pub const DEPARTURE_TIMES: &str = "time deptime departuretime departure std etd scheddeptime crsdeptime sched \
    scheduled scheduledtime scheduleddeparture scheduleddeparturetime actualdeparturetime firstseen";

pub fn fields() -> impl Iterator<Item = &'static str> {
    NAMES.iter().map(|(field, _)| *field)
}

/// A field's other names, in groups.
pub fn others(field: &str) -> &'static [&'static str] {
    NAMES.iter().find(|(name, _)| *name == field).map_or(&[], |(_, groups)| groups)
}

/// The same in a log.
pub fn others_in_a_log(field: &str) -> Vec<&'static str> {
    let further = IN_A_LOG.iter().filter(|(name, _)| *name == field).flat_map(|(_, groups)| *groups);
    others(field).iter().chain(further).copied().collect()
}

/// Whether a header could be taken for this field.
pub fn could_be(header: &str, field: &str) -> bool {
    is_among(header, field) || others(field).iter().any(|group| is_among(header, group))
}

/// Whether a header could be taken for the flights' first times.
pub fn could_start(header: &str) -> bool {
    could_be(header, "ready") || could_be(header, "tobt") || is_among(header, DEPARTURE_TIMES)
}

/// The built-in names, with those that the flags and the rules ask for.
pub fn vocabulary(reading: &Reading, needed: &[String]) -> Vocabulary {
    let built_in =
        NAMES.iter().flat_map(|(field, groups)| [field].into_iter().chain(*groups)).chain([&DEPARTURE_TIMES]);
    let chosen = reading.column.iter().map(|(_, header)| &header[..]);
    let compared = reading.filter.iter().filter_map(|condition| condition.split(['=', '<', '>', '~']).next());
    let asked = chosen.chain(compared).chain(needed.iter().chain(&reading.ignore).map(String::as_str)).map(plain);
    built_in.flat_map(|names| names.split_whitespace()).map(str::to_owned).chain(asked).collect()
}
