//! A mixed integer program in exact numbers.

use super::form::Form;
use crate::numbers::{Affine, Allowance, Int, Point, Rational, matrix, memory};
use crate::polyhedra::Polyhedron;
use crate::runtime::Budget;
use crate::status::Step;

#[derive(Clone)]
pub struct Column {
    /// The lower and the upper bound. Code that treats them alike calls them the sides 0 and 1.
    pub bounds: [Option<Rational>; 2],
    pub is_integer: bool,
}

impl Column {
    pub const INTEGER: Self = Self { bounds: [None, None], is_integer: true };

    /// Takes in one more bound, and says whether that is news.
    pub fn narrow(&mut self, side: usize, mut bound: Rational) -> bool {
        if self.is_integer {
            bound = if side == 0 { bound.ceil() } else { bound.floor() }.into();
        }
        let is_tighter =
            self.bounds[side].as_ref().is_none_or(|old| if side == 0 { bound > *old } else { bound < *old });
        if is_tighter {
            self.bounds[side] = Some(bound.lowest());
        }
        is_tighter
    }

    /// Whether a value is within its bounds.
    pub fn admits(&self, x: &Rational) -> bool {
        self.bounds[0].iter().all(|lower| lower <= x) && self.bounds[1].iter().all(|upper| x <= upper)
    }

    /// Its one value, if its bounds meet.
    pub fn fixed(&self) -> Option<&Rational> {
        self.bounds[0].as_ref().filter(|_| self.bounds[0] == self.bounds[1])
    }
}

/// A bound of this many bits is likely to be that of a machine's integers, and to play no part.
const FAR_BITS: u64 = 31;

/// Leaves out such bounds, and says whether there were any. A point that is found without them must be checked against them.
pub fn drop_far_bounds(columns: &mut [Column]) -> bool {
    let is_far = |side: usize, end: &Rational| end.floor().bits() >= FAR_BITS && end.num.is_negative() == (side == 0);
    let ends = columns.iter_mut().flat_map(|column| column.bounds.iter_mut().enumerate());
    ends.filter_map(|(side, end)| end.take_if(|end| is_far(side, end))).count() > 0
}

/// A form that is not negative, or is 0.
#[derive(Clone)]
pub struct Constraint {
    pub form: Form,
    pub is_equation: bool,
}

/// The caller's objective is `offset` + `scale` · `loss`. The search makes the loss least.
#[derive(Clone)]
pub struct Objective {
    /// It has no constant, and its coefficients no common factor. So on integer columns its values are the integers.
    pub loss: Form,
    /// It is negative if the caller wants the greatest value.
    pub scale: Rational,
    pub offset: Rational,
}

impl Objective {
    pub fn none() -> Self {
        Self { loss: Form::default(), scale: Int::ONE.into(), offset: Rational::ZERO }
    }

    /// The objective `form` / `den`.
    pub fn new(form: Form, den: &Int, is_maximum: bool) -> Self {
        let sign = Int::from(if is_maximum { -1 } else { 1 });
        let objective = Self { scale: Rational::new(sign.clone(), den.clone()), ..Self::none() };
        objective.with_loss(form.scaled(&sign), &Int::ONE)
    }

    /// The same objective, now that its loss is known to be `form` / `den`.
    pub fn with_loss(&self, mut form: Form, den: &Int) -> Self {
        let scale = self.scale.over(den);
        let offset = self.offset.plus(&scale.times(&std::mem::take(&mut form.constant).into())).lowest();
        let factor = form.content().max(Int::ONE);
        form.divide(&factor);
        Self { loss: form, scale: scale.times(&factor.into()).lowest(), offset }
    }

    pub fn is_maximum(&self) -> bool {
        self.scale.num.is_negative()
    }

    pub fn value_of(&self, loss: &Rational) -> Rational {
        self.offset.plus(&self.scale.times(loss))
    }

    pub fn loss_of(&self, value: &Rational) -> Rational {
        value.minus(&self.offset).times(&Rational::new(self.scale.den.clone(), self.scale.num.clone()))
    }

    /// The form that is at least 0 just where the loss is at most this.
    pub fn loss_at_most(&self, most: Rational) -> Form {
        Form { constant: most.num, ..self.loss.scaled(&-most.den) }
    }
}

#[derive(Clone)]
pub struct Problem {
    pub columns: Vec<Column>,
    pub rows: Vec<Constraint>,
    pub objective: Objective,
}

impl Problem {
    /// The integer points of a polyhedron.
    pub fn of_polyhedron(polyhedron: &Polyhedron, budget: &mut Budget) -> Step<Self> {
        let mut rows = memory::reserved(polyhedron.equations.len() + polyhedron.inequalities.len())?;
        let mut allowance = Allowance::default();
        for (forms, is_equation) in [(&polyhedron.equations, true), (&polyhedron.inequalities, false)] {
            for form in forms {
                allowance.spend(2 * memory::weight(form.entries()))?;
                budget.read(8 * polyhedron.dim as u64)?;
                rows.push(Constraint { form: Form::new(form.constant().clone(), form.normal()), is_equation });
            }
        }
        Ok(Self { columns: vec![Column::INTEGER; polyhedron.dim], rows, objective: Objective::none() })
    }

    /// An upper estimate of the bytes that it holds.
    pub fn weight(&self) -> usize {
        let of_row = |row: &Constraint| 64 + memory::weight(row.form.coefficients().chain([&row.form.constant]));
        self.rows.iter().map(of_row).sum()
    }

    /// A copy, if there is memory for one.
    pub fn copied(&self) -> Step<Self> {
        memory::ensure(2 * self.weight()).map(|()| self.clone())
    }

    pub fn dim(&self) -> usize {
        self.columns.len()
    }

    pub fn integer_columns(&self) -> Vec<usize> {
        (0..self.dim()).filter(|&column| self.columns[column].is_integer).collect()
    }

    /// Its columns, with the integer ones fixed at these values.
    pub fn columns_at(&self, integers: &[Int]) -> Vec<Column> {
        let mut columns = self.columns.clone();
        for (column, x) in columns.iter_mut().filter(|column| column.is_integer).zip(integers) {
            column.bounds = [Some(x.clone().into()), Some(x.clone().into())];
        }
        columns
    }

    pub fn is_pure(&self) -> bool {
        self.columns.iter().all(|column| column.is_integer)
    }

    /// Whether a form has integer columns alone, and so takes only integer values.
    pub fn is_integral(&self, form: &Form) -> bool {
        form.terms.iter().all(|(column, _)| self.columns[*column].is_integer)
    }

    pub fn has_loss(&self) -> bool {
        !self.objective.loss.terms.is_empty()
    }

    /// A lower bound on the dimension that its equations leave to the integer columns.
    pub fn least_rank(&self) -> usize {
        let equations = self.rows.iter().filter(|row| row.is_equation && self.is_integral(&row.form));
        self.integer_columns().len().saturating_sub(equations.count())
    }

    pub fn rows_hold(&self, point: &Point, budget: &mut Budget) -> Step<bool> {
        let bits = matrix::bits(point.homogeneous());
        for Constraint { form, is_equation } in &self.rows {
            budget.products(2 * form.terms.len() + 4, bits, 32)?;
            let sign = form.value(point).num.signum();
            if sign < 0 || sign > 0 && *is_equation {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a point satisfies all that is asked of it.
    pub fn contains(&self, point: &Point, budget: &mut Budget) -> Step<bool> {
        let is_allowed = |(column, num): (&Column, &Int)| {
            let x = Rational { num: num.clone(), den: point.den().clone() };
            column.admits(&x) && (!column.is_integer || (num % point.den()).is_zero())
        };
        Ok(self.columns.iter().zip(point.numerators()).all(is_allowed) && self.rows_hold(point, budget)?)
    }

    /// The polyhedron of those rows that have `columns` alone, and of those columns' bounds.
    pub fn polyhedron_on(&self, columns: &[usize], bounds: &[Column], budget: &mut Budget) -> Step<Polyhedron> {
        memory::ensure(2 * self.weight() + 32 * (columns.len() + 3) * (self.rows.len() + 2 * columns.len()))?;
        budget.read((4 * columns.len() * self.rows.len()) as u64)?;
        let mut kinds: [Vec<Affine>; 2] = Default::default();
        let is_kept =
            |row: &&Constraint| row.form.terms.iter().all(|(column, _)| columns.binary_search(column).is_ok());
        for row in self.rows.iter().filter(is_kept) {
            kinds[usize::from(row.is_equation)].push(row.form.on(columns));
        }
        for &column in columns {
            let is_fixed = bounds[column].fixed().is_some();
            for (side, bound) in bounds[column].bounds.iter().enumerate().skip(usize::from(is_fixed)) {
                kinds[usize::from(is_fixed)]
                    .extend(bound.iter().map(|own| Form::of_bound(column, side, own).on(columns)));
            }
        }
        let [inequalities, equations] = kinds;
        Ok(Polyhedron::new(columns.len(), equations, inequalities))
    }

    /// The polyhedron of all its real points.
    pub fn polyhedron(&self, budget: &mut Budget) -> Step<Polyhedron> {
        self.polyhedron_on(&(0..self.dim()).collect::<Vec<_>>(), &self.columns, budget)
    }
}
