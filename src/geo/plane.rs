//! A flat view of the few kilometres around one point.

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use holdshort_framework::Coordinates;
use kurbo::{Point, Vec2};

/// An azimuthal equidistant projection, in metres. The y axis lies to the left of the x axis.
pub struct Plane {
    globe: Geodesic,
    origin: Coordinates,
    /// Of the x axis, in degrees from true north.
    bearing: f64,
}

impl Plane {
    pub(crate) fn new(origin: Coordinates, bearing: f64) -> Self {
        Self { globe: Geodesic::wgs84(), origin, bearing }
    }

    /// The x axis points east.
    pub fn north_up(origin: Coordinates) -> Self {
        Self::new(origin, 90.0)
    }

    /// Of the x axis, anticlockwise, in radians.
    pub fn angle_from_east(&self) -> f64 {
        (90.0 - self.bearing).to_radians()
    }

    pub(crate) fn point(&self, at: Coordinates) -> Point {
        let (metres, bearing) = way(&self.globe, self.origin, at);
        (metres * Vec2::from_angle((self.bearing - bearing).to_radians())).to_point()
    }

    /// Latitude and longitude.
    pub fn degrees(&self, point: Point) -> (f64, f64) {
        let (origin, way) = (self.origin, point.to_vec2());
        self.globe.direct(origin.latitude(), origin.longitude(), self.bearing - way.angle().to_degrees(), way.length())
    }
}

/// Its metres, and its bearing at the start.
fn way(globe: &Geodesic, from: Coordinates, to: Coordinates) -> (f64, f64) {
    let (metres, bearing, _, _): (f64, f64, f64, f64) =
        globe.inverse(from.latitude(), from.longitude(), to.latitude(), to.longitude());
    (metres, bearing.rem_euclid(360.0))
}

pub fn distance(from: Coordinates, to: Coordinates) -> f64 {
    way(&Geodesic::wgs84(), from, to).0
}

/// In degrees from true north.
pub fn bearing(from: Coordinates, to: Coordinates) -> f64 {
    way(&Geodesic::wgs84(), from, to).1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thousandth_of_a_degree_at_the_equator() {
        let at = |latitude, longitude| Coordinates::new(latitude, longitude).unwrap();
        let plane = Plane::north_up(at(0.0, 180.0));
        let point = plane.point(at(0.001, -179.999));
        assert!(point.distance(Point::new(111.32, 110.57)) < 0.01, "{point:?}");
        let (latitude, longitude) = plane.degrees(point);
        assert!((latitude - 0.001).abs() < 1e-9 && (longitude + 179.999).abs() < 1e-9);
    }
}
