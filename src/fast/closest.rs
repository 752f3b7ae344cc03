//! The closest vector of a Euclidean cell in doubles, where rounding leaves no doubt which it is.
//!
//! It follows the exact search of a coset, with the same allowance. Near a tie it declines.

use super::answer::Answer;
use super::lattices::{add_combination, integers, is_modest, moved};
use crate::euclid::{Enumeration, GramSchmidt, Next, Precision, Scope};
use crate::numbers::{Number, WHOLE, float};
use crate::runtime::{Budget, Numbers};

/// A reduced basis with its Gram–Schmidt data.
pub struct Near {
    /// The rows in terms of the given cell, and in space.
    matrix: Vec<f64>,
    rows: Vec<f64>,
    gso: GramSchmidt<f64>,
    error: f64,
}

impl Near {
    pub fn new(given: &[f64], matrix: &[Number]) -> Option<Box<Self>> {
        let (rank, space) = (matrix.len().isqrt(), given.len() / matrix.len().isqrt());
        let matrix: Vec<f64> = matrix.iter().map(Number::to_f64).collect();
        (given.chunks(space).all(is_modest) && matrix.iter().all(|x| x.abs() < WHOLE)).then_some(())?;
        let rows = moved(given, space, &matrix)?;
        let gso = GramSchmidt::new(rank, &0.0, |i, j| float::dot(&rows[i * space..][..space], &rows[j * space..]))?;
        // A product is off by a rounding for each coordinate, and by a few for each of its two vectors.
        let error = gso.error(space + 8, Precision::DOUBLE).to_f64();
        (error < 1e-6).then(|| Box::new(Self { matrix, rows, gso, error }))
    }

    /// The coefficients of a vector along the b*_i.
    fn coordinates(&self, vector: &[f64]) -> Vec<f64> {
        let mut products: Vec<f64> = self.rows.chunks(vector.len()).map(|row| float::dot(row, vector)).collect();
        self.gso.project(&mut products, 0);
        products
    }

    /// The coefficients of the vector with these steps along the rows, and that vector plus `start`.
    fn reached(&self, given: &[f64], steps: &[f64], start: &[f64]) -> Option<(Vec<f64>, Vec<f64>)> {
        let (coefficients, mut vector) = (float::whole_product(steps, &self.matrix, steps.len())?, start.to_vec());
        add_combination(&mut vector, &coefficients, given).filter(|()| is_modest(&vector))?;
        Some((coefficients, vector))
    }

    pub fn closest(&self, given: &[f64], target: Numbers) -> Option<Answer> {
        let (rank, space) = (self.gso.rank(), self.rows.len() / self.gso.rank());
        let start: Vec<f64> = match target {
            _ if target.len() != space => return None,
            Numbers::Doubles(target) => target.iter().map(|x| -x).collect(),
            Numbers::Integers(target) => target.iter().map(|&x| -(x as f64)).filter(|x| x.abs() < WHOLE).collect(),
            _ => return None,
        };
        (start.len() == space && is_modest(&start)).then_some(())?;
        let mut steps = self.gso.nearest_plane(self.coordinates(&start));
        let (_, offset) = self.reached(given, &steps, &start)?;
        let allowance = 9.0 * self.error * float::dot(&offset, &offset);
        self.gso.r.iter().all(|&r| allowance < 1e-3 * r).then_some(())?;

        let (origin, mut best, mut least) = (self.coordinates(&offset), vec![0.0; rank], [f64::MAX; 2]);
        let (scope, budget) = (Scope::all(rank, Some(&origin)), &mut Budget::new(None, None));
        let listed = Enumeration::new(rank, Precision::DOUBLE).run(&self.gso, scope, f64::MAX, budget, |node, _| {
            if node.level > 0 {
                return Ok(Next::Continue);
            } else if *node.square < least[0] {
                best.copy_from_slice(node.x);
            }
            least = [node.square.min(least[0]), node.square.max(least[0]).min(least[1])];
            Ok(Next::Shrink(least[0] + 2.0 * allowance))
        });
        listed.ok().filter(|()| least[1] > least[0] + 2.0 * allowance)?;

        float::add_multiple(&mut steps, &1.0, &best);
        let (coefficients, offset) = self.reached(given, &steps, &start)?;
        Some(Answer {
            values: vec![Number::double(float::dot(&offset, &offset).sqrt())],
            image: moved(given, space, &coefficients)?.into_iter().map(Number::double).collect(),
            matrix: integers(&coefficients),
            ..Answer::default()
        })
    }
}
