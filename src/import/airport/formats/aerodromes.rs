//! Which of an extract's features belong to the airport that is wanted.

use holdshort_framework::{Coordinates, Error, Result};
use kurbo::{BezPath, Shape};

use super::feature::Feature;
use crate::geo::{self, Plane};
use crate::lists::some_of;

/// What lies further than this from an aerodrome's middle is not its own.
const FURTHEST: f64 = 7000.0;

struct Aerodrome {
    code: String,
    middle: Coordinates,
    plane: Plane,
    /// Empty for a point.
    outline: BezPath,
}

impl Aerodrome {
    fn of(feature: &Feature) -> Option<Self> {
        let middle = feature.middle()?;
        let (plane, mut outline) = (Plane::north_up(middle), BezPath::new());
        for point in feature.known_points().map(|at| plane.point(at)) {
            if outline.elements().is_empty() { outline.move_to(point) } else { outline.line_to(point) }
        }
        outline.close_path();
        Some(Self { code: feature.tag("icao").to_owned(), middle, plane, outline })
    }

    fn holds(&self, at: Coordinates) -> bool {
        self.outline.contains(self.plane.point(at))
    }
}

/// Returns its code, or else its name, if it has one.
pub fn keep_one(features: &mut Vec<Feature>, wanted: Option<&str>) -> Result<String> {
    let all: Vec<&Feature> = features.iter().filter(|it| it.tag("aeroway") == "aerodrome").collect();
    let mut codes: Vec<&str> = all.iter().map(|it| it.tag("icao")).filter(|code| !code.is_empty()).collect();
    codes.sort_unstable();
    codes.dedup();
    let choose = format!("give `--airport` one of {}", some_of(&codes, 12));
    let code = match (wanted, &codes[..]) {
        (Some(wanted), []) => return Ok(wanted.to_uppercase()),
        (None, []) => return Ok(all.first().map_or("", |it| it.tag("name")).to_owned()),
        (None, [only]) => return Ok((*only).to_owned()),
        (None, _) => return Err(Error::new(format!("it holds {} airports", codes.len())).with_remedy(choose)),
        (Some(wanted), _) => codes
            .iter()
            .find(|code| code.eq_ignore_ascii_case(wanted))
            .map(|code| code.to_string())
            .ok_or_else(|| Error::new(format!("it has no airport `{wanted}`")).with_remedy(choose))?,
    };
    let placed = all.iter().filter(|it| !it.tag("icao").is_empty()).filter_map(|it| Aerodrome::of(it));
    let (own, mut others): (Vec<_>, Vec<_>) = placed.partition(|it| it.code == code);
    if own.is_empty() {
        return Ok(code);
    }
    // An air base or a heliport on the same field shares its taxiways.
    others.retain(|other| !own.iter().any(|it| it.holds(other.middle) || other.holds(it.middle)));
    features.retain(|feature| {
        let Some(at) = feature.known_points().next() else { return true };
        let [is_inside, is_in_another] = [&own, &others].map(|some| some.iter().any(|it| it.holds(at)));
        let [near, far] =
            [&own, &others].map(|some| some.iter().map(|it| geo::distance(at, it.middle)).fold(FURTHEST, f64::min));
        is_inside || (!is_in_another && near < far)
    });
    Ok(code)
}
