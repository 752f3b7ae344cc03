//! The faces of a body, for a picture. They are found in doubles, where the body fills the unit cube.

pub type Point = [f64; 3];

/// A picture of a body with more corners than this shows those that lie furthest out.
const MOST: usize = 48;

const FLAT: f64 = 1e-9;

pub fn minus(a: Point, b: Point) -> Point {
    [0, 1, 2].map(|i| a[i] - b[i])
}

pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Point, b: Point) -> Point {
    [0, 1, 2].map(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

/// The corners of points in a plane, anticlockwise around `normal`.
fn polygon(points: &[Point], mut among: Vec<usize>, normal: Point) -> Vec<usize> {
    // No face of a real body is orthogonal to this direction, so it orders any face from end to end.
    let along = |i: &usize| dot(points[*i], [1.0, std::f64::consts::LN_2, std::f64::consts::FRAC_1_PI]);
    among.sort_unstable_by(|a, b| along(a).total_cmp(&along(b)).then(a.cmp(b)));
    among.dedup_by_key(|i| points[*i]);
    let half = |order: &mut dyn Iterator<Item = &usize>| {
        let mut chain: Vec<usize> = Vec::new();
        for &i in order {
            while matches!(chain[..], [.., a, b] if dot(cross(minus(points[b], points[a]), minus(points[i], points[b])), normal) <= FLAT * FLAT)
            {
                chain.pop();
            }
            chain.push(i);
        }
        chain
    };
    let (mut lower, upper) = (half(&mut among.iter()), half(&mut among.iter().rev()));
    lower.extend(upper.iter().skip(1).take(upper.len().saturating_sub(2)));
    lower
}

/// The points that lie furthest out along directions spread over the sphere.
fn outermost(points: &[Point]) -> Vec<usize> {
    let mut found: Vec<usize> = (0..points.len()).collect();
    for count in [1024, 256, 96, MOST].map(|count| count as f64) {
        if found.len() > MOST {
            let furthest = |k: usize| {
                let (z, angle) = ((2.0 * k as f64 + 1.0) / count - 1.0, 2.399_963 * k as f64);
                let direction = [(1.0 - z * z).sqrt() * angle.cos(), (1.0 - z * z).sqrt() * angle.sin(), z];
                found.iter().copied().max_by(|&a, &b| dot(points[a], direction).total_cmp(&dot(points[b], direction)))
            };
            found = (0..count as usize).filter_map(furthest).collect();
            found.sort_unstable();
            found.dedup();
        }
    }
    found
}

/// Each face as the indices of its corners. A body that is not solid has one.
pub fn faces(points: &[Point]) -> Vec<Vec<usize>> {
    // Most maps put a flat body in a coordinate plane.
    if let Some(axis) = (0..3).find(|&axis| points.iter().all(|p| p[axis] == points[0][axis])) {
        let corners = polygon(points, (0..points.len()).collect(), [0, 1, 2].map(|i| f64::from(u8::from(i == axis))));
        return vec![corners.iter().copied().step_by(corners.len().div_ceil(4 * MOST)).collect()];
    }
    let (corners, mut planes, mut faces) = (outermost(points), Vec::new(), Vec::new());
    for (i, &a) in corners.iter().enumerate() {
        for (&b, &c) in corners[i + 1..].iter().flat_map(|b| corners[i + 1..].iter().map(move |c| (b, c))) {
            let normal = cross(minus(points[b], points[a]), minus(points[c], points[a]));
            let size = dot(normal, normal).sqrt();
            let height = |&k: &usize| dot(normal, minus(points[k], points[a])) / size;
            if size > FLAT && corners.iter().all(|k| height(k) < FLAT) {
                let on: Vec<usize> = corners.iter().copied().filter(|k| height(k) > -FLAT).collect();
                if !planes.contains(&on) {
                    faces.push(polygon(points, on.clone(), normal));
                    planes.push(on);
                }
            }
        }
    }
    // Points on one slanted line have no face, and are drawn as they are.
    if faces.is_empty() { vec![corners] } else { faces }
}
