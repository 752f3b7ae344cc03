//! The minimum images of many displacements in one periodic cell.

use crate::bodies::{Body, Kind};
use crate::fast::{Frame, routes};
use crate::runtime::{Error, Numbers, check_finite, ensure};
use crate::status::ErrorKind;

/// A cell that is ready for its displacements.
pub struct Images<'a, 'b> {
    body: &'a Body<'b>,
    frame: Option<&'a Frame>,
}

impl<'a, 'b> Images<'a, 'b> {
    /// Checks all the input, so that a refusal leaves it as it is.
    pub fn new(body: &'a Body<'b>, displacements: &[f64]) -> Result<Self, Error> {
        let Kind { ambient: Some(space), is_euclidean_cell: true, .. } = body.shape.kind() else {
            let message = "minimum images need a Euclidean cell: any other body answers the closest vector";
            return Err(Error::new(ErrorKind::WrongBody, message));
        };
        Numbers::Doubles(displacements).count(space, usize::MAX)?;
        // The sum has no branch, so it runs in the vector lanes.
        if displacements.iter().fold(false, |any, x| any | !x.is_finite()) {
            check_finite(displacements, space)?;
        }
        let kept = &body.memory.frame;
        if kept.get().is_none() {
            let basis = body.basis()?;
            kept.get_or_init(|| routes::images(&basis.matrix, &basis.cell, space));
        }
        Ok(Self { body, frame: kept.get().and_then(Option::as_deref) })
    }

    /// The exact search, for what doubles cannot answer.
    #[cold]
    fn exactly(&self, row: usize, vector: &mut [f64], coefficients: &mut [i64]) -> Result<(), Error> {
        let closest = self.body.closest(Numbers::Doubles(vector))?;
        for (to, from) in coefficients.iter_mut().zip(&closest.coefficients) {
            let message = || format!("row {}: a coefficient does not fit in 64 bits", row + 1);
            *to = from.to_i64().ok_or_else(|| Error::in_row(ErrorKind::Overflow, row, message()))?;
        }
        Ok(self.body.shape.ready()?.subtract(vector, &closest.coefficients)?)
    }

    /// Takes the rows from number `first` on. `coefficients` is empty if they are not wanted.
    pub fn wrap(&self, first: usize, vectors: &mut [f64], coefficients: &mut [i64]) -> Result<(), Error> {
        let exactly =
            |row: usize, vector: &mut [f64], coefficients: &mut [i64]| self.exactly(first + row, vector, coefficients);
        self.frame.and_then(|frame| frame.wrap(vectors, coefficients, &exactly)).unwrap_or_else(|| {
            let rank = if coefficients.is_empty() { 0 } else { self.body.dim() };
            let mut rows = vectors.chunks_exact_mut(self.body.space_dim()).enumerate();
            rows.try_for_each(|(row, vector)| exactly(row, vector, &mut coefficients[row * rank..][..rank]))
        })
    }
}

impl Body<'_> {
    /// Replaces each displacement by its minimum image in a Euclidean cell: itself, less the nearest lattice vector.
    ///
    /// Each row has [`Body::space_dim`] entries. `coefficients` gets that lattice vector's, [`Body::dim`] to a row.
    /// The work is in doubles, so an image is right up to the rounding of its displacement, and either of two that
    /// tie may come.
    ///
    /// The first call on a body allocates, since it computes a basis and keeps it. After that only the exact search does. That
    /// serves a displacement more than 2^30 cells away, a cell whose reduced lengths differ by more than 2^40, and coefficients
    /// under a shear of more than 2^26.
    ///
    /// ```
    /// use latsize::{Body, CellNorm, Numbers};
    ///
    /// let cell = Body::from_cell(2, Numbers::Doubles(&[1.0, 0.0, 1000.0, 1.0]), CellNorm::Euclidean)?;
    /// let (mut displacements, mut coefficients) = ([0.25, 0.75], [0; 2]);
    /// cell.minimum_images(&mut displacements, Some(&mut coefficients))?;
    /// assert_eq!((displacements, coefficients), ([0.25, -0.25], [-1000, 1]));
    /// # Ok::<(), latsize::Error>(())
    /// ```
    pub fn minimum_images(&self, displacements: &mut [f64], coefficients: Option<&mut [i64]>) -> Result<(), Error> {
        let (images, wanted) = (Images::new(self, displacements)?, displacements.len() / self.space_dim() * self.dim());
        let given = coefficients.as_ref().map_or(wanted, |all| all.len());
        ensure!(given == wanted, InvalidArgument, "there is room for {given} coefficients, not {wanted}");
        images.wrap(0, displacements, coefficients.unwrap_or_default())
    }
}
