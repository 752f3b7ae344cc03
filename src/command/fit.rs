//! The question of a body's size for a shape.

use crate::bodies::{Wanted, body};
use crate::record::{Extras, Shape};
use latsize::{Body, Shift, Size};

/// `shift` is what the command line asks for. A record may ask for an integer shift by itself.
pub fn ask(own: &Body, extras: Option<&Extras>, shift: Shift) -> Result<Result<Size, latsize::Error>, String> {
    let shift = match extras.and_then(|extras| extras.has_integer_shift) {
        Some(false) if shift == Shift::Integer => {
            return Err(
                "this body asks for a real shift: leave out --integer-shift, or say --ignore integer_shift".into()
            );
        }
        Some(true) => Shift::Integer,
        _ => shift,
    };
    let missing = "there is no shape: give the key \"shape\", or say --shape";
    Ok(match extras.and_then(|extras| extras.shape.as_ref()).ok_or(missing)? {
        Shape::Cube => own.fit(latsize::Shape::Cube, shift),
        Shape::Simplex => own.fit(latsize::Shape::Simplex, shift),
        Shape::CrossPolytope => own.fit(latsize::Shape::CrossPolytope, shift),
        Shape::Given(data) => {
            let shape = body(data, Wanted::Meant, None, None).map_err(|why| format!("the shape: {why}"))?;
            own.fit(latsize::Shape::Polytope(&shape), shift)
        }
    })
}
