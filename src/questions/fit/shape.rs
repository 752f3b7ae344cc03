//! The shape X in a reduced basis, with its projections and its symmetries.

use crate::euclid::prefix::combine;
use crate::limits::MAX_FIT_DIM;
use crate::numbers::{Halfspace, Int, Row, Rows, matrix, unimodular};
use crate::questions::normal::polytope::affine_form;
use crate::questions::point_set::PointSet;
use crate::runtime::Budget;
use crate::status::Step;
use std::collections::BTreeSet;

/// A vector of small integers. Those past the dimension are 0.
pub type Small = [i64; MAX_FIT_DIM];

/// A linear map of the shape's space, by its rows. It takes a map A into the shape to another one, symmetry · A.
pub type Symmetry = [Small; MAX_FIT_DIM];

pub fn unit(axis: usize) -> Small {
    std::array::from_fn(|j| i64::from(j == axis))
}

/// A solid lattice polytope. It is `scale` times the given shape, in the coordinates `basis` · x. Those are signed so that the
/// heights along the orbit of the first axis are the lower ones.
#[derive(Clone)]
pub struct ReducedShape {
    pub dim: usize,
    pub basis: Rows,
    pub scale: Int,
    pub vertices: Rows,
    /// Its width along each axis.
    pub widths: Row,
    /// Entry i has the facets of its projection on the first i + 1 axes. Their normals are primitive.
    pub projections: Vec<Vec<Halfspace>>,
    /// Each takes it to a translate of itself.
    pub symmetries: Vec<Symmetry>,
}

impl ReducedShape {
    /// The standard simplex. Its inner normals are the axes and minus their sum, and a symmetry swaps two of those.
    pub fn simplex(dim: usize) -> Self {
        let projection = |rank: usize| {
            let sides = (0..rank).map(|axis| Halfspace::linear(&matrix::unit(rank, axis)));
            sides.chain([Halfspace::at_most(&vec![Int::ONE; rank], &Int::ONE)]).collect()
        };
        let swap_with_next = |axis: usize| {
            let mut rows: Symmetry = std::array::from_fn(unit);
            if axis + 1 < dim {
                rows.swap(axis, axis + 1);
            } else {
                rows[axis][..dim].fill(-1);
            }
            rows
        };
        Self {
            dim,
            basis: matrix::identity(dim),
            scale: Int::ONE,
            vertices: [vec![vec![Int::ZERO; dim]], matrix::identity(dim)].concat(),
            widths: vec![Int::ONE; dim],
            projections: (1..=dim).map(projection).collect(),
            symmetries: (0..dim).map(swap_with_next).collect(),
        }
        .negated()
    }

    /// The same shape along the negatives of its axes.
    fn negated(mut self) -> Self {
        let normals = self.projections.iter_mut().flatten().flat_map(Halfspace::normal_mut);
        self.basis.iter_mut().chain(&mut self.vertices).flatten().chain(normals).for_each(|x| *x = -&*x);
        self
    }

    /// The hull of some vertices over `scale`, which span their space.
    ///
    /// Its normal form gives the basis. Of the symmetries that come with that, those that fix the first axes generate all that do.
    pub fn new(given: &PointSet, scale: Int, budget: &mut Budget) -> Step<Self> {
        let dim = given.dim;
        let form = affine_form(given, Int::ONE, true, budget)?;
        let basis = form.map.rows;
        let back = unimodular::inverse(&basis, budget)?;
        let in_basis = |rows: &Rows| {
            let mut symmetry = Symmetry::default();
            for (to, row) in symmetry.iter_mut().zip(matrix::product(&matrix::product(&basis, rows), &back)) {
                to[..dim].copy_from_slice(&matrix::words(&row)?);
            }
            Some(symmetry)
        };
        let symmetries = form.generators.iter().filter_map(|map| in_basis(&map.rows)).collect();
        let zero = vec![Int::ZERO; dim];
        let projection = |rank: usize| {
            let corners = given.moved(&basis[..rank], &zero, budget)?.vertices(budget)?;
            let facets = corners.hull(&Int::ONE, budget)?.inequalities;
            Ok(facets
                .into_iter()
                .map(|facet| Halfspace::from_entries(matrix::primitive(facet.into_entries())))
                .collect())
        };
        let projections = (1..=dim).map(projection).collect::<Step<_>>()?;
        let vertices: Rows = given.iter().map(|vertex| matrix::image(&basis, vertex)).collect();
        let shape = Self { dim, widths: widths_of(&vertices, dim), basis, scale, vertices, projections, symmetries };
        // The search is bounded by the heights along the axes and their images, so those should be the lower ones.
        let orbit = shape.orbit(0);
        let height = |sign: i64| orbit.iter().map(|u| shape.support(&u.map(|x| sign * x))).sum::<Int>();
        Ok(if height(-1) < height(1) { shape.negated() } else { shape })
    }

    /// The same shape with the symmetries that need no shift, since a shift of l·X need not be integral.
    ///
    /// It keeps such generators, which may make only a subgroup. The search is right with any.
    pub fn with_linear_symmetries(&self) -> Self {
        let sum = matrix::combine(&vec![1; self.vertices.len()], &self.vertices);
        let fixes_centre = |symmetry: &&Symmetry| {
            symmetry.iter().zip(&sum).all(|(row, own)| matrix::dot(&matrix::of_words(&row[..self.dim]), &sum) == *own)
        };
        Self { symmetries: self.symmetries.iter().filter(fixes_centre).copied().collect(), ..self.clone() }
    }

    pub fn facets(&self) -> &[Halfspace] {
        &self.projections[self.dim - 1]
    }

    /// The greatest height of a vertex along a direction.
    pub fn support(&self, direction: &Small) -> Int {
        let direction = matrix::of_words(&direction[..self.dim]);
        self.vertices.iter().map(|vertex| matrix::dot(vertex, &direction)).max().unwrap_or_default()
    }

    /// The images of an axis under the symmetries that fix the axes before it.
    pub fn orbit(&self, axis: usize) -> BTreeSet<Small> {
        let fixing: Vec<_> = self.symmetries.iter().filter(|rows| (0..axis).all(|i| rows[i] == unit(i))).collect();
        let mut orbit = BTreeSet::new();
        orbit.insert(unit(axis));
        let mut fresh = vec![unit(axis)];
        while let Some(direction) = fresh.pop() {
            fresh.extend(fixing.iter().map(|rows| combine(&direction, &rows[..])).filter(|&image| orbit.insert(image)));
        }
        orbit
    }
}

/// The widths of some points along the first `dim` axes.
pub fn widths_of(points: &[Row], dim: usize) -> Row {
    let width = |axis: usize| {
        let heights = || points.iter().map(|point| &point[axis]);
        heights().max().zip(heights().min()).map_or(Int::ZERO, |(high, low)| high - low)
    };
    (0..dim).map(width).collect()
}
