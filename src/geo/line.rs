//! Lines through points.

use kurbo::{Line, ParamCurveNearest, Point};

pub fn distance_to(point: Point, segment: Line) -> f64 {
    if segment.p0 == segment.p1 { point.distance(segment.p0) } else { segment.nearest(point, 0.01).distance_sq.sqrt() }
}

/// The same line, with further points so that no two neighbours are more than `step` apart.
pub fn in_steps(line: &[Point], step: f64) -> Vec<Point> {
    let mut points: Vec<Point> = line.first().copied().into_iter().collect();
    for pair in line.windows(2) {
        let steps = (pair[0].distance(pair[1]) / step).ceil() as usize;
        points.extend((1..steps).map(|index| pair[0].lerp(pair[1], index as f64 / steps as f64)));
        points.extend((steps > 0).then_some(pair[1]));
    }
    points
}

/// Without the points that lie within `tolerance` of the rest, by the method of Douglas and Peucker.
pub fn simplified(line: &[Point], tolerance: f64) -> Vec<Point> {
    let [first, inner @ .., last] = line else { return line.to_vec() };
    let distances = inner.iter().map(|&point| distance_to(point, Line::new(*first, *last)));
    match distances.zip(1..).max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((distance, corner)) if distance > tolerance => {
            [&simplified(&line[..=corner], tolerance)[..], &simplified(&line[corner..], tolerance)[1..]].concat()
        }
        _ => vec![*first, *last],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn simplifying_undoes_steps() {
        let corner = [(0.0, 0.0), (30.0, 0.0), (30.0, 40.0)].map(Point::from);
        let stepped = in_steps(&corner, 10.0);
        assert_eq!((stepped.len(), stepped[4]), (8, Point::new(30.0, 10.0)));
        assert_eq!(simplified(&stepped, 1.0), corner);
    }
}
