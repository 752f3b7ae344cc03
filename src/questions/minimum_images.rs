//! The minimum images of many displacements in one periodic cell.

use crate::bodies::Body;
use crate::error::{Error, ErrorKind};
use crate::limits::MAX_DIM;
use crate::numbers::number::Number;
use crate::numbers::table::{Numbers, check_finite};
use crate::search::images::{BLOCK, Frame, SmallFrame, in_lanes};

/// The cell's reduced basis, and what takes steps along it back to the given rows.
pub struct Images<'a, 'b> {
    body: &'a Body<'b>,
    frame: Option<Frame>,
    small: Option<SmallFrame>,
    /// It is empty if an entry is so long that a sum of steps could overflow.
    matrix: Vec<i64>,
}

impl<'a, 'b> Images<'a, 'b> {
    /// Checks all the input, so that a refusal leaves it as it is.
    pub fn new(body: &'a Body<'b>, displacements: &[f64]) -> Result<Self, Error> {
        if !body.shape.is_euclidean_cell() {
            let message = "minimum images need a Euclidean cell: any other body answers the closest vector";
            return Err(Error::new(ErrorKind::WrongBody, message));
        }
        let space = body.space_dim();
        Numbers::Doubles(displacements).count(space, usize::MAX)?;
        // The sum has no branch, so it runs in the vector lanes.
        if displacements.iter().fold(false, |any, x| any | !x.is_finite()) {
            check_finite(displacements, space)?;
        }
        let basis = body.basis()?;
        let frame = Frame::new(basis.cell.iter().map(Number::to_f64).collect(), space);
        let short = |x: &Number| x.to_i64().filter(|x| x.unsigned_abs() < 1 << 26);
        let matrix = basis.matrix.iter().map(short).collect::<Option<_>>().unwrap_or_default();
        Ok(Self { body, small: frame.as_ref().and_then(Frame::small), frame, matrix })
    }

    /// The exact search, for what doubles cannot answer.
    #[cold]
    fn exactly(&self, row: usize, vector: &mut [f64], coefficients: &mut [i64]) -> Result<(), Error> {
        let closest = self.body.closest(Numbers::Doubles(vector))?;
        for (to, from) in coefficients.iter_mut().zip(&closest.coefficients) {
            let message = || format!("row {}: a coefficient does not fit in 64 bits", row + 1);
            *to = from.to_i64().ok_or_else(|| Error::in_row(ErrorKind::Overflow, row, message()))?;
        }
        Ok(self.body.shape.subtract(vector, &closest.coefficients)?)
    }

    #[inline(always)]
    fn count_steps(&self, steps: impl Iterator<Item = f64>, coefficients: &mut [i64]) {
        coefficients.fill(0);
        for (steps, row) in steps.zip(self.matrix.chunks_exact(coefficients.len().max(1))) {
            coefficients.iter_mut().zip(row).for_each(|(sum, entry)| *sum += steps as i64 * entry);
        }
    }

    #[inline(always)]
    fn in_blocks<const SPACE: usize>(
        &self,
        small: &SmallFrame,
        first: usize,
        vectors: &mut [f64],
        coefficients: &mut [i64],
    ) -> Result<(), Error> {
        let (mut lanes, mut steps) = ([[0.0; BLOCK]; 3], [[0.0; BLOCK]; 3]);
        let rank = if coefficients.is_empty() { 0 } else { self.body.dim() };
        for (number, block) in vectors.as_chunks_mut::<SPACE>().0.chunks_mut(BLOCK).enumerate() {
            block.iter().enumerate().for_each(|(i, vector)| (0..SPACE).for_each(|j| lanes[j][i] = vector[j]));
            in_lanes(small, &mut lanes, &mut steps);
            block.iter_mut().enumerate().for_each(|(i, vector)| (0..SPACE).for_each(|j| vector[j] = lanes[j][i]));
            if rank == 0 && !steps[0].iter().fold(false, |any, x| any | x.is_nan()) {
                continue;
            }
            for (i, vector) in block.iter_mut().enumerate() {
                let row = number * BLOCK + i;
                let coefficients = &mut coefficients[row * rank..][..rank];
                match steps[0][i].is_nan() {
                    true => self.exactly(first + row, vector, coefficients)?,
                    false => self.count_steps(steps.iter().map(|lane| lane[i]), coefficients),
                }
            }
        }
        Ok(())
    }

    /// Takes the rows from number `first` on. `coefficients` is empty if they are not wanted.
    pub fn wrap(&self, first: usize, vectors: &mut [f64], coefficients: &mut [i64]) -> Result<(), Error> {
        let (space, rank) = (self.body.space_dim(), if coefficients.is_empty() { 0 } else { self.body.dim() });
        let fits = rank == 0 || !self.matrix.is_empty();
        match (self.small.as_ref().filter(|_| fits), space) {
            (Some(small), 3) => return self.in_blocks::<3>(small, first, vectors, coefficients),
            (Some(small), 2) => return self.in_blocks::<2>(small, first, vectors, coefficients),
            (Some(small), _) => return self.in_blocks::<1>(small, first, vectors, coefficients),
            (None, _) => {}
        }
        for (row, vector) in vectors.chunks_exact_mut(space).enumerate() {
            let coefficients = &mut coefficients[row * rank..][..rank];
            let steps: Option<[f64; MAX_DIM]> =
                self.frame.as_ref().filter(|_| fits).and_then(|frame| frame.image(vector));
            match steps {
                Some(steps) => self.count_steps(steps.into_iter(), coefficients),
                None => self.exactly(first + row, vector, coefficients)?,
            }
        }
        Ok(())
    }
}

impl Body<'_> {
    /// Replaces each displacement by its minimum image in a Euclidean cell: itself, less the nearest lattice vector.
    ///
    /// Each row has [`Body::space_dim`] entries. `coefficients` gets that lattice vector's, [`Body::dim`] to a row.
    /// The work is in doubles, so an image is right up to the rounding of its displacement, and either of two that
    /// tie may come. Only a displacement more than 2^30 cells away allocates: it gets the exact search.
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
        if let Some(given) = coefficients.as_ref().map(|all| all.len()).filter(|&given| given != wanted) {
            return Err(Error::new(
                ErrorKind::InvalidArgument,
                format!("there is room for {given} coefficients, not {wanted}"),
            ));
        }
        images.wrap(0, displacements, coefficients.unwrap_or_default())
    }
}
