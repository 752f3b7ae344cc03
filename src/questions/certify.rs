//! Answers with proofs that others can check.

use super::solve::{Goal, Optimal, problem_of};
use crate::bodies::{Body, Shape};
use crate::limits::{GRACE_STEPS, MAX_POINTS};
use crate::numbers::{Int, Number, Point, Rational, matrix, memory};
use crate::programs::{Column, Constraint, Form, Objective, Problem};
use crate::proofs::certificate::{self, Finding};
use crate::proofs::conflict::Grouped;
use crate::runtime::{Budget, Error, Numbers, Progress, Table, ensure};
use crate::status::{ErrorKind, Step};
use std::ffi::CString;
use std::ops::ControlFlow;

/// What a certificate proves.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Claim<'a> {
    /// The answer of [`Body::solve`] for one point: the best value, a point, or that there is none.
    Solve(&'a Goal<'a>),
    /// The answer of [`Body::interior_point`]. It states the facets as rows, each moved inwards by 1.
    Interior,
    /// The lattice width of a hull of points, in one certificate for each dimension.
    Width,
}

/// Takes the number of a certificate, and the next piece of its text.
type Write<'a> = &'a mut dyn FnMut(usize, &str) -> ControlFlow<()>;

fn exact_point(entries: &[Number]) -> Step<Point> {
    let entries: Option<Vec<Rational>> = entries.iter().map(Number::exact).collect();
    Ok(Point::from_fractions(entries.ok_or(ErrorKind::Internal)?.into_iter()))
}

/// A point of the variables with the multiplier of each congruence.
///
/// The congruences are the last rows, and the multiplier is the last term of each.
fn with_multipliers(problem: &Problem, entries: &[Number]) -> Step<Point> {
    let mut all = entries.to_vec();
    all.resize(problem.dim(), 0.into());
    let (plain, extra) = (exact_point(&all)?, problem.dim() - entries.len());
    for Constraint { form, .. } in &problem.rows[problem.rows.len() - extra..] {
        let (column, modulus) = form.terms.last().ok_or(ErrorKind::Internal)?;
        all[*column] = Number::fraction(form.value(&plain).over(&-modulus));
    }
    exact_point(&all)
}

/// The program for the directions h whose entries before `first` are 0, and whose next is positive. Its last two columns
/// hold all heights between them, and their distance is made least.
fn width_program(points: &Table, first: usize) -> Step<Problem> {
    let dim = points.width;
    memory::ensure(4 * (0..points.count).map(|i| 64 + memory::weight(points.row(i).iter())).sum::<usize>())?;
    let has_whole_heights = (0..points.count).all(|i| points.point(i).lowest().den().is_one());
    let mut columns = vec![Column::INTEGER; dim + 2];
    columns[..first].iter_mut().for_each(|column| column.bounds = [Some(Rational::ZERO), Some(Rational::ZERO)]);
    columns[first].bounds[0] = Some(Int::ONE.into());
    columns[dim..].iter_mut().for_each(|column| column.is_integer = has_whole_heights);
    let between = |point: Point| {
        let above = |end: [Int; 2]| Form::new(Int::ZERO, &[point.numerators(), &end].concat());
        [above([-point.den(), Int::ZERO]), above([Int::ZERO, -point.den()]).negated()]
    };
    let forms = (0..points.count).flat_map(|i| between(points.point(i)));
    let rows = forms.map(|form| Constraint { form, is_equation: false }).collect();
    let distance = Form { constant: Int::ZERO, terms: vec![(dim, (-1).into()), (dim + 1, Int::ONE)] };
    Ok(Problem { columns, rows, objective: Objective::new(distance, &Int::ONE, false) })
}

/// The row which says that the objective is at least as good as a cut-off.
fn as_good_as(objective: &Objective, cutoff: &Rational) -> Constraint {
    Constraint { form: objective.loss_at_most(objective.loss_of(cutoff).lowest()), is_equation: false }
}

impl Body<'_> {
    /// What a reader must know to see that a certificate's rows are those of this body.
    fn remarks_on_rows(&self, problem: &Problem) -> Step<String> {
        let mut remarks = String::new();
        if !self.shape.ready()?.has_rows() {
            remarks += "The rows are those of the hull of the given points. Check that each holds at all of them.\n";
        }
        if problem.dim() > self.dim() {
            remarks +=
                "The last rows are the congruences, and the last variables count the multiples of their moduli.\n";
        }
        Ok(remarks)
    }

    /// Writes one certificate, and gives the floor that it proves. A search that the poll has stopped gets a short one.
    fn write_certificate(
        &self,
        words: (&str, &[CString]),
        (problem, finding): (&Problem, Finding),
        is_stopped: bool,
        write: &mut dyn FnMut(&str) -> ControlFlow<()>,
    ) -> Result<Option<Rational>, Error> {
        let mut budget = if is_stopped { Budget::new(Some(GRACE_STEPS), None) } else { self.budget() };
        budget.progress.lower = Number::double(f64::NEG_INFINITY);
        let sink = &mut |text: &str| write(text).continue_value().ok_or(ErrorKind::Stopped);
        certificate::write(words, problem, finding, sink, &mut budget).map_err(|kind| match kind {
            ErrorKind::LimitReached => {
                Error::new(kind, "the work limit was reached on the certificate: raise it, or ask for the answer alone")
            }
            ErrorKind::Stopped => Error::new(kind, "the certificate was stopped before its end"),
            _ => kind.into(),
        })
    }

    fn certify_solve(&self, goal: &Goal, write: Write) -> Result<Option<Optimal>, Error> {
        ensure!(goal.first == 1, InvalidArgument, "a certificate is for the best point alone");
        let objective = self.objective(goal)?;
        let cutoff = goal.exact_cutoff()?;
        let has_objective = objective.is_some();
        let (answer, cut_short) = match self.solve(goal) {
            Ok(mut found) => (found.pop(), None),
            Err(error) if error.progress().is_some() && has_objective => (None, Some(error)),
            Err(error) => return Err(Error::new(error.kind(), error.to_string())),
        };
        let shape = self.shape.ready()?;
        let mut problem = problem_of(shape, &mut self.budget())?.into_owned();
        problem.objective = objective.unwrap_or_else(Objective::none);
        let mut remarks = self.remarks_on_rows(&problem)?;
        if let Some(cutoff) = cutoff.filter(|_| answer.is_none() && cut_short.is_none()) {
            problem.rows.push(as_good_as(&problem.objective, &cutoff));
            remarks += "One more row, at the end, says that the objective is at least as good as the cut-off.\n";
        }
        let is_maximum = problem.objective.is_maximum();
        let loss = |value: &Number| value.exact().map(|value| problem.objective.loss_of(&value));
        let (entries, floor) = match (&answer, cut_short.as_ref().and_then(Error::progress)) {
            (Some(best), _) => (&best.point[..], loss(&best.value)),
            (_, Some(Progress { lower, upper, matrix })) => {
                let bound = if is_maximum { upper.as_ref() } else { Some(lower) };
                let floor = bound.and_then(loss).filter(|_| problem.has_loss());
                ensure!(
                    floor.is_some() || !matrix.is_empty(),
                    LimitReached,
                    "the search was cut short with no point and no bound, so there is no certificate"
                );
                (&matrix[..], floor)
            }
            _ => (&[][..], None),
        };
        let best = (!entries.is_empty()).then(|| with_multipliers(&problem, entries)).transpose()?;
        let names = shape.program().map_or(&[][..], |program| &program.names);
        let mut is_stopped = cut_short.as_ref().is_some_and(|error| error.kind() == ErrorKind::Stopped);
        let mut has_text = false;
        let proved = loop {
            let finding = Finding { best: best.as_ref(), floor: floor.clone() };
            let piece = &mut |text: &str| {
                has_text = true;
                write(0, text)
            };
            match self.write_certificate((&remarks, names), (&problem, finding), is_stopped, piece) {
                // The poll has stopped the search of the certificate, and a short one can still prove some bound.
                Err(error) if error.kind() == ErrorKind::Stopped && floor.is_some() && !has_text && !is_stopped => {
                    is_stopped = true;
                }
                ended => break ended?,
            }
        };
        let is_lowered = proved.as_ref().zip(floor.as_ref()).is_some_and(|(proved, found)| proved < found);
        if cut_short.is_none() && !is_lowered {
            return Ok(answer);
        }

        let bound = proved.map(|loss| Number::fraction(problem.objective.value_of(&loss)));
        let value =
            best.map(|point| Number::fraction(problem.objective.value_of(&problem.objective.loss.value(&point))));
        let (lower, upper) = if is_maximum { (value, bound) } else { (bound, value) };
        let progress =
            Progress { lower: lower.unwrap_or(Number::double(f64::NEG_INFINITY)), upper, matrix: entries.into() };
        let kind = if is_stopped { ErrorKind::Stopped } else { ErrorKind::LimitReached };
        Err(Error::new(kind, "the work was cut short, so the certificate has only bounds on the best value")
            .unfinished(progress))
    }

    fn certify_interior(&self, write: Write) -> Result<Option<Optimal>, Error> {
        let point = self.interior_point().map_err(|error| Error::new(error.kind(), error.to_string()))?;
        let budget = &mut self.budget();
        let problem = Problem::of_polyhedron(&self.shape.ready()?.polyhedron(budget)?.interior(budget)?, budget)?;
        let best = point.as_deref().map(exact_point).transpose()?;
        let remarks = self.remarks_on_rows(&problem)?
            + "For the relative interior, each row that is not tight on the whole body has then been moved inwards by 1.";
        let finding = Finding { best: best.as_ref(), floor: None };
        self.write_certificate((&remarks, &[]), (&problem, finding), false, &mut |text| write(0, text))?;
        Ok(point.map(|point| Optimal { point, value: 0.into() }))
    }

    fn certify_width(&self, write: Write) -> Result<Option<Optimal>, Error> {
        let dim = self.dim();
        ensure!(
            self.shape.kind().has_extent && !self.shape.kind().is_callback,
            WrongBody,
            "a certificate of the width needs points or inequalities"
        );
        let points = self.points().map_err(|error| Error::new(error.kind(), error.to_string()))?;
        let points = Table::read(Numbers::Parsed(&points), dim, MAX_POINTS)?;
        let found = self.width().map_err(|error| Error::new(error.kind(), error.to_string()))?;
        let width = found.width.exact().filter(|_| found.width.is_rational());
        let width =
            width.ok_or_else(|| Error::new(ErrorKind::Inexact, "a width under a tolerance has no certificate"))?;
        let direction = matrix::sign_normalised(exact_point(&found.directions[..dim])?.into_numerators());
        let heights = || (0..points.count).map(|i| points.point(i).height(&direction));
        let entries = direction.iter().cloned().map(Rational::from).chain(heights().min()).chain(heights().max());
        let attained = Point::from_fractions(entries);
        let names = (1..=dim).map(|i| format!("h{i}")).chain(["l".into(), "u".into()]);
        let names: Vec<CString> = names.filter_map(|name| CString::new(name).ok()).collect();
        let origin = if self.shape.ready()?.has_rows() {
            "\nThe points are vertices. Check that each solves the given rows."
        } else {
            ""
        };
        for first in 0..dim {
            let remarks = format!(
                "Part {} of {dim} of the claim that the lattice width is {}.\n\
                It is for the directions h whose first entry that is not 0 is h{0}, and is positive.\n\
                Each point p has two rows, which say l <= p.h <= u.{origin}",
                first + 1,
                found.width
            );
            let is_attained = direction.iter().position(|x| !x.is_zero()) == Some(first);
            let finding = Finding { best: is_attained.then_some(&attained), floor: Some(width.clone()) };
            let problem = width_program(&points, first)?;
            let proved =
                self.write_certificate((&remarks, &names), (&problem, finding), false, &mut |text| write(first, text))?;
            ensure!(
                proved >= Some(width.clone()),
                LimitReached,
                "the work limit was reached on the certificate: raise it, or ask for the answer alone"
            );
        }
        Ok(Some(Optimal { point: crate::numbers::integers(direction), value: found.width }))
    }

    /// An answer with its certificate in the format VIPR 1.0, which checkers that others have written can verify.
    ///
    /// `write` gets the number of a certificate, from 0, and the next piece of its text. Memory does not grow with the length.
    /// The answer is the best point, a point of the interior, or a direction with the width. `None` says that there is no point.
    ///
    /// The certificate takes a search of its own, with a limit of its own. If either search for an optimum is cut short, the
    /// error has progress, and the text is a whole certificate of those bounds. After any other error the text is of no use.
    ///
    /// ```
    /// use latsize::{Body, Claim, Goal, Numbers};
    /// use std::ops::ControlFlow;
    ///
    /// let strip = Body::from_polyhedron(2, Numbers::Integers(&[-1, 15, -25, 4, -15, 25]), 0)?;
    /// let mut text = String::new();
    /// let answer = strip.certify(Claim::Solve(&Goal::default()), |_, piece| ControlFlow::Continue(text.push_str(piece)))?;
    /// assert!(answer.is_none() && text.contains("RTP infeas"));
    /// # Ok::<(), latsize::Error>(())
    /// ```
    pub fn certify(
        &self,
        claim: Claim,
        mut write: impl FnMut(usize, &str) -> ControlFlow<()>,
    ) -> Result<Option<Optimal>, Error> {
        match claim {
            Claim::Solve(goal) => self.certify_solve(goal, &mut write),
            Claim::Interior => self.certify_interior(&mut write),
            Claim::Width => self.certify_width(&mut write),
        }
    }

    /// Rows that have no integer point together, in rising order. `None` says that all rows have one.
    ///
    /// Rows count from 0 as they were given, and congruences after them. A model's bounds and integrality always hold.
    ///
    /// They are the rows that a proof has used, or all rows if that proof takes much longer than the plain search.
    /// If it `is_minimal`, each one that is not needed is left out, at one search each.
    pub fn conflict(&self, is_minimal: bool) -> Result<Option<Vec<usize>>, Error> {
        let found = self.about_integer_points(0.into(), |shape: &dyn Shape, budget| {
            ErrorKind::WrongBody.unless(shape.has_rows())?;
            let groups = shape.program().map_or(&[][..], |program| &program.groups);
            let group_of_row = |row: usize| groups.get(row).copied().unwrap_or(row);
            Grouped { problem: &*problem_of(shape, budget)?, group_of_row: &group_of_row }.conflict(is_minimal, budget)
        });
        found.map_err(|error| match error.kind() {
            kind @ ErrorKind::WrongBody => Error::new(kind, "a conflict needs a body from inequalities, or a model"),
            kind @ (ErrorKind::LimitReached | ErrorKind::Stopped) => kind.into(),
            _ => error,
        })
    }

    /// The name of a row, if it came from a model file.
    pub fn row_name(&self, index: usize) -> Option<&str> {
        self.row_name_for_c(index)?.to_str().ok()
    }

    pub(crate) fn row_name_for_c(&self, index: usize) -> Option<&std::ffi::CStr> {
        self.shape.ready().ok()?.program()?.row_names.get(index).map(AsRef::as_ref)
    }
}
