//! What is to be refuted, in the coordinates that the search splits on.
//!
//! A change of coordinates leaves each row's number and each multiplier as they are. So a certificate never mentions it,
//! but for the directions of its splits.

use crate::bodies::Shape;
use crate::bodies::model::ModelBody;
use crate::engine::Request;
use crate::formats::Named;
use crate::limits::DEFAULT_CALL_LIMIT;
use crate::numbers::{Int, Number, Rational, Row, Rows, matrix, memory, unimodular};
use crate::programs::{Constraint, Form, Problem};
use crate::runtime::{Budget, Tolerance};
use crate::status::{ErrorKind, Step};

/// The constraints of a certificate: the bounds, and then the rows. It also gives the number of bounds.
pub fn constraints(problem: &Problem) -> Step<(Vec<Constraint>, usize)> {
    memory::ensure(2 * problem.weight())?;
    let ends = problem.columns.iter().enumerate().flat_map(|(column, own)| {
        own.bounds.iter().enumerate().filter_map(move |(side, end)| Some(Form::of_bound(column, side, end.as_ref()?)))
    });
    let mut all: Vec<Constraint> = ends.map(|form| Constraint { form, is_equation: false }).collect();
    let bounds = all.len();
    all.extend_from_slice(&problem.rows);
    Ok((all, bounds))
}

/// The row which says that the loss is at most a level. For a loss on a grid, it says that the loss is below the level.
pub fn cap(problem: &Problem, level: &Rational) -> Form {
    let loss = &problem.objective.loss;
    let most = if problem.is_integral(loss) { (level.ceil() - 1).into() } else { level.clone() };
    problem.objective.loss_at_most(most)
}

/// Coordinate j is `directions[j]` · x − `shifts[j]`. The integer ones come first.
pub struct Coordinates {
    pub directions: Vec<Form>,
    pub shifts: Row,
    /// Row j has the coefficients of variable j in the coordinates, and its constant.
    variables: Vec<Form>,
    pub integers: usize,
    /// It is enough to split on this many of the first. Along the other integer ones the region has no end.
    pub finite: usize,
    pub is_reduced: bool,
}

impl Coordinates {
    fn new(problem: &Problem, rows: &Rows, shifts: Row, finite: Option<usize>, budget: &mut Budget) -> Step<Self> {
        let inverse = if finite.is_some() { unimodular::inverse(rows, budget)? } else { matrix::transpose(rows) };
        let variables = inverse.iter().map(|row| Form::new(matrix::dot(row, &shifts), row)).collect();
        let directions = rows.iter().map(|row| Form::new(Int::ZERO, row)).collect();
        let integers = problem.integer_columns().len();
        Ok(Self {
            directions,
            shifts,
            variables,
            integers,
            finite: finite.unwrap_or(integers),
            is_reduced: finite.is_some(),
        })
    }

    pub fn of_variables(problem: &Problem, budget: &mut Budget) -> Step<Self> {
        let dim = problem.dim();
        memory::ensure(64 * dim * dim)?;
        let continuous = (0..dim).filter(|&column| !problem.columns[column].is_integer);
        let rows =
            problem.integer_columns().into_iter().chain(continuous).map(|column| matrix::unit(dim, column)).collect();
        Self::new(problem, &rows, vec![Int::ZERO; dim], None, budget)
    }

    /// The quick basis of the region below a level, with its origin in the middle. It is nothing if there is no such basis.
    pub fn reduced(problem: &Problem, level: Option<&Rational>, budget: &mut Budget) -> Step<Option<Self>> {
        let mut capped = problem.copied()?;
        capped.rows.extend(level.map(|level| Constraint { form: cap(problem, level), is_equation: false }));
        let request = Request {
            tolerance: Tolerance::default(),
            limit: Some(budget.left()),
            call_limit: DEFAULT_CALL_LIMIT,
            poll: budget.watcher(),
            start: None,
            has_extent: true,
        };
        let quick = match ModelBody::of_named(Named::plain(capped)).quick_basis(&request).map_err(|error| error.kind())
        {
            Err(ErrorKind::Empty | ErrorKind::UnsupportedDimension | ErrorKind::Overflow) => return Ok(None),
            quick => quick?,
        };
        let middle = |ends: &[Number; 2]| {
            let [low, high] = ends.each_ref().map(|end| end.exact().unwrap_or(Rational::ZERO));
            low.plus(&high).over(&2.into()).floor()
        };
        let mut shifts: Row = quick.extents.iter().map(middle).collect();
        shifts.resize(problem.dim(), Int::ZERO);
        Self::new(problem, &quick.rows, shifts, Some(quick.extents.len()), budget).map(Some)
    }

    pub fn dim(&self) -> usize {
        self.directions.len()
    }

    /// A form of the variables as one of the coordinates.
    pub fn pulled_back(&self, form: &Form, budget: &mut Budget) -> Step<Form> {
        let parts = form.terms.iter().map(|(column, a)| (a, &self.variables[*column]));
        let terms: usize = parts.clone().map(|(_, own)| own.terms.len()).sum();
        budget.products(2 * (terms + self.dim()), form.bits(), 32)?;
        let mut own = Form::sum(self.dim(), parts);
        own.constant += &form.constant;
        Ok(own)
    }
}
