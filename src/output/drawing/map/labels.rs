//! Finds room for each label near what it names.

use kurbo::{Point, Rect, Size, Vec2};

pub struct Labels {
    page: Rect,
    /// What a label should not hide.
    points: Vec<Point>,
    boxes: Vec<Rect>,
}

impl Labels {
    pub fn new(page: Size, points: Vec<Point>, boxes: Vec<Rect>) -> Self {
        Self { page: page.to_rect().inset(-3.0), points, boxes }
    }

    /// The nearest frame that hides least.
    pub fn place(&mut self, anchor: Point, size: Size) -> Rect {
        let frames = [10.0, 22.0, 40.0, 64.0].into_iter().flat_map(|gap| {
            (0..16).map(move |step| {
                let way = Vec2::from_angle(f64::from(step) * std::f64::consts::PI / 8.0);
                let to_edge = (size.width / 2.0 / way.x.abs()).min(size.height / 2.0 / way.y.abs());
                (gap, Rect::from_center_size(anchor + way * (gap + to_edge), size))
            })
        });
        let harm = |(gap, frame): &(f64, Rect)| {
            let hidden = self.points.iter().filter(|&&point| frame.inflate(6.0, 6.0).contains(point)).count();
            let overlap: f64 = self.boxes.iter().map(|other| other.inflate(2.0, 2.0).intersect(*frame).area()).sum();
            gap + 15.0 * hidden as f64 + overlap + frame.area() - frame.intersect(self.page).area()
        };
        let best = frames.min_by(|a, b| harm(a).total_cmp(&harm(b))).map_or(Rect::ZERO, |(_, frame)| frame);
        self.boxes.push(best);
        best
    }
}
