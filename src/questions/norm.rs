//! The norm of one vector.

use crate::bodies::Body;
use crate::numbers::{Int, Number, Rational};
use crate::runtime::{Error, Numbers, Table};
use crate::status::ErrorKind;

impl Body<'_> {
    /// The norm of one vector, which need not be integral. For a convex body that is its width along it.
    pub fn norm(&self, vector: Numbers) -> Result<Number, Error> {
        if vector.len() != self.dim() {
            let message = format!("the vector has {} entries, and the body has dimension {}", vector.len(), self.dim());
            return Err(Error::new(ErrorKind::InvalidArgument, message));
        }
        let table = Table::read(vector, self.dim(), 1)?;
        let row = table.row(0);
        self.ask(|oracle, budget| {
            let (divisor, h) = (oracle.style().value_of(&row[0].clone().into()).num, &row[1..]);
            let value = if h.iter().all(Int::is_zero) { Rational::ZERO } else { oracle.measure(h, budget)? };
            Ok(oracle.style().number(&value.over(&divisor)))
        })
    }
}
