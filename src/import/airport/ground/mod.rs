//! The taxi network beside one runway end: what is runway, where it is entered, and where aircraft hold.
//!
//! In: an airfield and a runway. Out: a `Ground`, in metres along the runway from its start (x) and to its left (y).

mod gates;
mod holds;
mod network;

use holdshort_framework::{Error, Result};
use kurbo::Point;

use super::airfield::{Airfield, Runway};
use crate::geo::Plane;
pub use gates::Entrance;
pub use network::{Network, Node, Piece};

pub struct Ground {
    pub plane: Plane,
    pub network: Network,
    /// By offset.
    pub entrances: Vec<Entrance>,
    /// Those that decide where traffic comes from.
    pub stands: Vec<Point>,
    pub named_stands: Vec<(String, Point)>,
    /// By node: it lies past a holding point of the runway.
    is_protected: Vec<bool>,
}

impl Ground {
    pub fn of(airfield: &Airfield, runway: &Runway) -> Result<Self> {
        let plane = Plane::new(runway.ends[0].at, runway.bearing());
        let network = Network::of(airfield, runway, &plane);
        if !network.has_taxiways() {
            return Err(Error::new("the airport has no taxi network").with_remedy(
                "it needs rows 1201 and 1202, or lines tagged aeroway=taxiway: try the other source, or write the layout by hand",
            ));
        }
        let own_marks = airfield.marks.iter().filter(|it| it.protects.as_ref().is_none_or(|end| runway.has_end(end)));
        let marks: Vec<Point> = own_marks.map(|mark| plane.point(mark.at)).collect();
        let gates = gates::find(&network);
        let zones = holds::Zones::of(&network, &gates, &marks);
        let entrances = gates::group(&network, gates, &zones);
        if entrances.is_empty() {
            return Err(Error::new(format!("the taxi network does not reach runway {}", runway.name()))
                .with_remedy("no taxiway leads onto it: try the other source, or write the layout by hand"));
        }
        // Light aircraft would outvote the jets, whose order is what matters.
        let has_jets = airfield.stands.iter().any(|stand| !stand.is_small);
        let stands =
            airfield.stands.iter().filter(|it| !(has_jets && it.is_small)).map(|it| plane.point(it.at)).collect();
        let named = airfield.stands.iter().filter(|stand| !stand.name.is_empty());
        let named_stands = named.map(|stand| (stand.name.clone(), plane.point(stand.at))).collect();
        Ok(Self { plane, network, entrances, stands, named_stands, is_protected: zones.is_protected })
    }

    pub fn is_protected(&self, piece: Piece) -> bool {
        self.network.ends(piece).iter().any(|node| self.is_protected[node.index()])
    }

    /// Whether an aircraft may wait on a piece: not past a holding point, and clear of the other runways.
    pub fn has_room(&self, piece: Piece) -> bool {
        let head = self.network.head(piece);
        !self.is_protected(piece) && self.network.other_runways.iter().all(|it| it.distance(head) > it.usual_hold())
    }
}
