//! Presolve: exact steps that leave a smaller program with the same best points.

use super::form::Form;
use super::problem::{Column, Constraint, Problem};
use crate::numbers::{Allowance, Int, Point, Rational, memory, sort_by};
use crate::runtime::Budget;
use crate::status::Step;
use std::cmp::Ordering;

/// The most passes. One step can lead to the next for as long as there are columns, and later passes gain little.
const PASSES: usize = 32;

/// A substitution may add at most this many terms to the rows.
const MOST_FILL: usize = 10_000;

/// Which points must survive.
#[derive(Clone, Copy, PartialEq)]
pub enum Keeps {
    AllPoints,
    OneOptimum,
}

pub struct Presolved {
    pub problem: Problem,
    /// The given column that each of its own is.
    pub kept: Vec<usize>,
    /// Each column that has gone, with an equation that gives it from those that were left at the time.
    removed: Vec<(usize, Form)>,
}

struct Presolver {
    problem: Problem,
    removed: Vec<(usize, Form)>,
    is_removed: Vec<bool>,
    has_changed: bool,
}

/// What a row is worth.
enum Worth {
    Needed,
    Redundant,
    Impossible,
}

/// The constant of a form, plus each term whose column has a value.
fn partial_sum<'a>(
    form: &Form,
    value: impl Fn(usize, &Int) -> Option<&'a Rational>,
    budget: &mut Budget,
) -> Step<Rational> {
    let mut sum = Rational::from(form.constant.clone());
    for (a, x) in form.terms.iter().filter_map(|(column, a)| Some((a, value(*column, a)?))) {
        let bits = sum.num.bits().max(sum.den.bits()) + x.num.bits().max(x.den.bits());
        budget.products(usize::from(bits > 128), bits, a.bits() + x.den.bits())?;
        budget.divisors(usize::from(!(sum.den.is_one() && x.den.is_one())), bits)?;
        sum = sum.plus(&Rational { num: a * &x.num, den: x.den.clone() }).lowest();
    }
    Ok(sum)
}

/// The least value of a form within the bounds, if it has one.
fn least_value(form: &Form, columns: &[Column], budget: &mut Budget) -> Step<Option<Rational>> {
    let worst = |column: usize, a: &Int| columns[column].bounds[usize::from(a.is_negative())].as_ref();
    let has_least = form.terms.iter().all(|(column, a)| worst(*column, a).is_some());
    has_least.then(|| partial_sum(form, worst, budget)).transpose()
}

/// A positive multiple of a form, from which an equation has taken one column, and that multiple.
fn without(form: &Form, column: usize, equation: &Form, dim: usize) -> Option<(Form, Int)> {
    let (own, pivot) = (form.coefficient(column)?, equation.coefficient(column)?);
    Some((Form::sum(dim, [(&pivot.abs(), form), (&(own * -pivot.signum()), equation)]), pivot.abs()))
}

/// The order of two normals, each with the sign that makes its first entry positive.
fn order_of_normals(a: &Form, b: &Form) -> Ordering {
    fn upright(form: &Form) -> impl Iterator<Item = (usize, Int)> {
        form.terms.iter().map(|(column, a)| (*column, if form.terms[0].1.is_negative() { -a } else { a.clone() }))
    }
    upright(a).cmp(upright(b))
}

impl Presolver {
    /// Removes a column by an equation that has it. Its bounds become rows.
    fn substitute(&mut self, column: usize, equation: Form, budget: &mut Budget) -> Step<()> {
        let Problem { columns, rows, objective } = &mut self.problem;
        let dim = columns.len();
        for (side, bound) in std::mem::take(&mut columns[column].bounds).into_iter().enumerate() {
            rows.extend(bound.map(|own| Constraint { form: Form::of_bound(column, side, &own), is_equation: false }));
        }
        budget.read(8 * rows.len() as u64)?;
        let mut allowance = Allowance::default();
        for row in rows.iter_mut() {
            let Some((mut form, _)) = without(&row.form, column, &equation, dim) else { continue };
            budget.products(8 * dim, row.form.bits(), equation.bits())?;
            budget.divisors(2, form.bits())?;
            allowance.spend(2 * memory::weight(form.coefficients()))?;
            form.divide(&form.content().gcd(&form.constant).max(Int::ONE));
            row.form = form;
        }
        if let Some((loss, factor)) = without(&objective.loss, column, &equation, dim) {
            *objective = objective.with_loss(loss, &factor);
        }
        self.removed.push((column, equation));
        (self.is_removed[column], self.has_changed) = (true, true);
        Ok(())
    }

    /// Removes all columns whose bounds meet, in one pass over the rows.
    fn remove_fixed_columns(&mut self, budget: &mut Budget) -> Step<()> {
        let Problem { columns, rows, objective } = &mut self.problem;
        let values: Vec<Option<Rational>> = columns.iter().map(|column| column.fixed().cloned()).collect();
        if values.iter().all(Option::is_none) {
            return Ok(());
        }
        let mut allowance = Allowance::default();
        let mut remove_from = |form: &mut Form| {
            let constant = partial_sum(form, |column, _| values[column].as_ref(), budget)?;
            form.terms.retain(|(column, _)| values[*column].is_none());
            budget.products(form.terms.len() + 4, constant.den.bits(), form.bits())?;
            allowance.spend((form.terms.len() + 1) * memory::weight([&constant.num, &constant.den]))?;
            *form = Form { constant: constant.num, ..form.scaled(&constant.den) };
            Step::Ok(constant.den)
        };
        rows.iter_mut().try_for_each(|row| remove_from(&mut row.form).map(drop))?;
        let mut loss = objective.loss.clone();
        let factor = remove_from(&mut loss)?;
        *objective = objective.with_loss(loss, &factor);
        for (column, value) in values.iter().enumerate().filter_map(|(column, x)| Some((column, x.as_ref()?))) {
            self.removed.push((column, Form::of_bound(column, 0, value)));
            (self.is_removed[column], columns[column].bounds) = (true, [None, None]);
        }
        Ok(())
    }

    /// Makes a row primitive, turns it into bounds if it has one term, and makes its coefficients as small as can be.
    fn simplify(&mut self, Constraint { form, is_equation }: &mut Constraint, budget: &mut Budget) -> Step<Worth> {
        let factor = form.content();
        if factor.is_zero() {
            let holds = if *is_equation { form.constant.is_zero() } else { !form.constant.is_negative() };
            return Ok(if holds { Worth::Redundant } else { Worth::Impossible });
        } else if !self.problem.is_integral(form) {
            form.divide(&factor.gcd(&form.constant));
        } else if *is_equation && !(&form.constant % &factor).is_zero() {
            return Ok(Worth::Impossible);
        } else {
            form.divide(&factor);
        }
        let columns = &mut self.problem.columns;
        if let [(column, a)] = &form.terms[..] {
            for side in (0..2).filter(|&side| *is_equation || side == usize::from(a.is_negative())) {
                self.has_changed |= columns[*column].narrow(side, Rational::new(-&form.constant, a.clone()));
            }
            return Ok(Worth::Redundant);
        }
        let least = if *is_equation { None } else { least_value(form, columns, budget)? };
        let Some(least) = least else { return Ok(Worth::Needed) };
        if !least.num.is_negative() {
            self.has_changed = true;
            return Ok(Worth::Redundant);
        }
        // One step of a column with a larger coefficient than this satisfies the row, whatever the others do.
        let lack = least.negated().ceil();
        for (column, a) in form.terms.iter_mut().filter(|(column, a)| columns[*column].is_integer && a.abs() > lack) {
            let enough = &lack * a.signum();
            let worst = columns[*column].bounds[usize::from(a.is_negative())].iter();
            worst.for_each(|bound| form.constant.add_product(&(&*a - &enough), &bound.num));
            *a = enough;
            self.has_changed = true;
        }
        Ok(Worth::Needed)
    }

    /// Says whether the rows can still all hold.
    fn simplify_rows(&mut self, budget: &mut Budget) -> Step<bool> {
        let mut rows = std::mem::take(&mut self.problem.rows);
        let mut count = 0;
        for index in 0..rows.len() {
            let form = &rows[index].form;
            budget.read(30 * (form.terms.len() as u64 + 2))?;
            budget.divisors(1, form.bits())?;
            match self.simplify(&mut rows[index], budget)? {
                Worth::Impossible => return Ok(false),
                Worth::Redundant => {}
                Worth::Needed => {
                    rows.swap(count, index);
                    count += 1;
                }
            }
        }
        rows.truncate(count);
        self.problem.rows = rows;
        let is_empty = |column: &Column| matches!(&column.bounds, [Some(lower), Some(upper)] if lower > upper);
        Ok(!self.problem.columns.iter().any(is_empty))
    }

    /// Keeps the tightest of parallel inequalities, and joins two opposite ones that touch to an equation.
    fn merge_parallel_rows(&mut self) -> Step<()> {
        let rows = &mut self.problem.rows;
        let is_falling = |row: &Constraint| row.form.terms[0].1.is_negative();
        sort_by(rows, &|a, b| {
            let by_kind = a.is_equation.cmp(&b.is_equation).then_with(|| order_of_normals(&a.form, &b.form));
            by_kind.then(is_falling(a).cmp(&is_falling(b))).then_with(|| a.form.constant.cmp(&b.form.constant))
        })?;
        rows.dedup_by(|looser, tighter| !looser.is_equation && looser.form.terms == tighter.form.terms);
        rows.dedup_by(|second, first| {
            let touches = !second.is_equation
                && (&first.form.constant + &second.form.constant).is_zero()
                && first.form == second.form.negated();
            first.is_equation |= touches;
            touches
        });
        Ok(())
    }

    /// Removes each continuous column that an equation gives, if no other row has it or that equation has no other.
    fn remove_continuous_columns(&mut self, budget: &mut Budget) -> Step<()> {
        let mut counts = vec![0; self.problem.dim()];
        self.problem.rows.iter().flat_map(|row| &row.form.terms).for_each(|(column, _)| counts[*column] += 1);
        for index in 0..self.problem.rows.len() {
            let Problem { columns, rows, .. } = &self.problem;
            let Constraint { form, is_equation: true } = &rows[index] else { continue };
            let continuous = || form.terms.iter().map(|(column, _)| *column).filter(|&own| !columns[own].is_integer);
            let is_alone = continuous().count() == 1;
            let is_cheap = |own: usize| counts[own] * form.terms.len() <= MOST_FILL;
            if let Some(column) = continuous().find(|&own| counts[own] == 1 || is_alone && is_cheap(own)) {
                self.substitute(column, form.clone(), budget)?;
            }
        }
        Ok(())
    }

    /// Fixes each column at a bound towards which neither a row nor the objective holds it back.
    fn fix_dominated_columns(&mut self) {
        let Problem { columns, rows, objective } = &mut self.problem;
        // Whether anything minds that a column falls, and that it rises.
        let mut is_minded = vec![[false; 2]; columns.len()];
        for row in rows.iter() {
            for (column, a) in &row.form.terms {
                is_minded[*column][usize::from(a.is_negative())] = true;
                is_minded[*column][usize::from(a.is_positive())] |= row.is_equation;
            }
        }
        objective.loss.terms.iter().for_each(|(column, a)| is_minded[*column][usize::from(a.is_positive())] = true);
        for (column, held) in columns.iter_mut().zip(is_minded) {
            let [lower, upper] = &column.bounds;
            let value = match held {
                [false, true] => lower.clone(),
                [true, false] => upper.clone(),
                _ => None,
            };
            // Without an objective, a far bound would make the point needlessly large.
            if let Some(value) = value.filter(|x| !objective.loss.terms.is_empty() || x.num.bits() < 8) {
                column.bounds = [Some(value.clone()), Some(value)];
                self.has_changed = true;
            }
        }
        // A column that nothing holds takes its value nearest to 0.
        let mut is_used = self.is_removed.clone();
        let forms = rows.iter().map(|row| &row.form).chain([&objective.loss]);
        forms.flat_map(|form| &form.terms).for_each(|(column, _)| is_used[*column] = true);
        for (column, _) in columns.iter_mut().zip(is_used).filter(|(_, is_used)| !is_used) {
            let [lower, upper] = std::mem::take(&mut column.bounds);
            let value = upper.into_iter().fold(lower.into_iter().fold(Rational::ZERO, Ord::max), Ord::min);
            column.bounds = [Some(value.clone()), Some(value)];
            self.has_changed = true;
        }
    }

    fn finish(self) -> Presolved {
        let Self { mut problem, removed, is_removed, .. } = self;
        let kept: Vec<usize> = (0..problem.dim()).filter(|&column| !is_removed[column]).collect();
        let forms = problem.rows.iter_mut().map(|row| &mut row.form).chain([&mut problem.objective.loss]);
        for (column, _) in forms.flat_map(|form| &mut form.terms) {
            *column = kept.partition_point(|own| own < column);
        }
        problem.columns = kept.iter().map(|&column| problem.columns[column].clone()).collect();
        Presolved { problem, kept, removed }
    }
}

impl Presolved {
    /// It is nothing if the program has turned out to have no point.
    pub fn new(given: &Problem, keeps: Keeps, budget: &mut Budget) -> Step<Option<Self>> {
        let mut problem = given.copied()?;
        for column in &mut problem.columns {
            for (side, bound) in std::mem::take(&mut column.bounds).into_iter().enumerate() {
                bound.map(|bound| column.narrow(side, bound));
            }
        }
        let is_removed = vec![false; problem.dim()];
        let mut own = Presolver { problem, removed: Vec::new(), is_removed, has_changed: false };
        for pass in 1.. {
            own.remove_fixed_columns(budget)?;
            if !own.simplify_rows(budget)? {
                return Ok(None);
            } else if pass == PASSES {
                break;
            }
            own.merge_parallel_rows()?;
            if keeps == Keeps::OneOptimum {
                own.fix_dominated_columns();
            }
            if !own.problem.is_pure() {
                own.remove_continuous_columns(budget)?;
            }
            if !std::mem::take(&mut own.has_changed) {
                break;
            }
        }
        Ok(Some(own.finish()))
    }

    /// A point of its program as one of the given program.
    pub fn restored(&self, point: &Point) -> Point {
        let mut whole = Point::origin(self.kept.len() + self.removed.len());
        let entries = whole.homogeneous_mut();
        entries[0] = point.den().clone();
        self.kept.iter().zip(point.numerators()).for_each(|(column, x)| entries[column + 1] = x.clone());
        for (column, equation) in self.removed.iter().rev() {
            // The column is still 0, so the equation's value is what it must make up for.
            let pivot = equation.coefficient(*column).cloned().unwrap_or(Int::ONE);
            let x = Rational::new(-equation.value(&whole).num, pivot).lowest();
            if !x.den.is_one() {
                whole.homogeneous_mut().iter_mut().for_each(|entry| *entry = &*entry * &x.den);
            }
            whole.homogeneous_mut()[column + 1] = x.num;
        }
        whole
    }
}
