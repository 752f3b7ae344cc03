//! A convex body that can name its farthest point in any direction. Its model is the hull of the points so far.

use super::explicit;
use super::flatness::{Flat, Rounding};
use super::forms::{Gauge, LinearForms};
use super::model::Model;
use super::oracle::{Access, Oracle, Style, tie};
use crate::euclid::Found;
use crate::limits::PAPER_MAX_RANK;
use crate::numbers::{Allowance, Int, Rational, Row, Rows, matrix, memory};
use crate::paper::{COARSEST, Minkowski};
use crate::runtime::{Budget, Error, tuple};
use crate::status::{ErrorKind, Step};
use std::collections::BTreeSet;

/// Gives for each direction a point where it is greatest: a positive denominator, then the numerators.
pub type Farthest<'a> = Box<dyn FnMut(&[Row], &mut Budget) -> Step<Rows> + 'a>;

/// The oracle of a convex body. Each point that it has been given is a point of the body, so their widths are lower
/// bounds.
pub struct Hull<'a> {
    farthest: Farthest<'a>,
    access: Access,
    style: Style,
    model: Model,
    /// The primitive directions along which the model reaches as far as the body.
    asked: BTreeSet<Row>,
    failed_on: Option<Row>,
    allowance: Allowance,
    /// What is known of the errors of points in doubles, and once it is found, the flat that holds them.
    rounding: Option<Rounding>,
    flat: Option<Flat>,
    /// Whether a long direction is rounded before the call.
    rounds_long: bool,
}

impl<'a> Hull<'a> {
    pub fn new(dim: usize, access: Access, farthest: Farthest<'a>) -> Self {
        let (model, style, asked) =
            (Model::Linear(LinearForms::empty(Gauge::Range, dim)), Style::default(), BTreeSet::new());
        Self {
            farthest,
            access,
            style,
            model,
            asked,
            failed_on: None,
            allowance: Allowance::default(),
            rounding: None,
            flat: None,
            rounds_long: false,
        }
    }

    /// Takes its points as rounded, and answers in doubles.
    pub fn rounded(self, tolerance: Option<f64>) -> Self {
        let style = Style { is_squared: false, is_rounded: true, tie: tie(tolerance) };
        Self { style, rounding: Some(Rounding::new(self.model.dim(), tolerance)), ..self }
    }

    /// Adds a point of the body.
    pub fn add(&mut self, point: &[Int]) -> Step<()> {
        self.allowance.spend(4 * memory::weight(point))?;
        self.rounding.iter_mut().for_each(|rounding| rounding.observe(point));
        self.model.push(point)
    }

    /// Makes the model reach as far as the body along each direction, and says whether it grew.
    fn ask(&mut self, directions: impl IntoIterator<Item = Row>, budget: &mut Budget) -> Step<bool> {
        let mut fresh: Rows = directions.into_iter().map(matrix::primitive).collect();
        fresh.retain(|h| !self.asked.contains(h) && self.flat.as_ref().is_none_or(|flat| !flat.is_normal(h)));
        if fresh.is_empty() {
            return Ok(false);
        }
        if self.access == Access::Maximiser && fresh.len() > 1 {
            return fresh.into_iter().try_fold(false, |grew, h| Ok(self.ask([h], budget)? || grew));
        }
        let before = self.model.count();
        let rounded: Option<Rows> = self.rounds_long.then(|| fresh.iter().map(|h| matrix::leading(h).0).collect());
        let points = (self.farthest)(rounded.as_ref().unwrap_or(&fresh), budget)
            .inspect_err(|_| self.failed_on = fresh.first().cloned())?;
        for (h, mut point) in fresh.into_iter().zip(points) {
            if let Some(rounding) = &mut self.rounding {
                rounding.observe(&point);
                point = rounding.shortened(point);
            }
            if let Some(flat) = &self.flat {
                point = flat.project(&point);
            }
            if self.model.count() == 0 || self.sticks_out(&h, &point, budget)? {
                self.allowance.spend(4 * memory::weight(&point))?;
                self.model.push(&point)?;
            }
            self.allowance.spend(2 * memory::weight(&h) + 64)?;
            self.asked.insert(h);
        }
        Ok(self.model.count() > before)
    }

    /// Whether a farthest point along `h` lies beyond the model. One that falls short of it is an error.
    fn sticks_out(&mut self, h: &[Int], point: &[Int], budget: &mut Budget) -> Step<bool> {
        let points = self.model.points()?;
        points.charge(h, budget)?;
        let ([low, high], height) =
            (points.extent(h), Rational { num: matrix::dot(h, &point[1..]), den: point[0].clone() });
        let is_gain = match &mut self.rounding {
            Some(rounding) => rounding.is_gain(h, height.minus(&high).wide(), high.minus(&low).wide()),
            None if height < high => Err(ErrorKind::InvalidNorm),
            None => Ok(height > high),
        };
        is_gain.inspect_err(|_| self.failed_on = Some(h.to_vec()))
    }

    /// Asks about both ends of the directions. A maximiser is asked only until the model grows.
    fn grows_along(&mut self, directions: &[Row], budget: &mut Budget) -> Step<bool> {
        let ends = directions.iter().flat_map(|h| [h.clone(), matrix::negated(h)]);
        if self.access == Access::Maximiser {
            // The normal of a few points can be vast. A short vector near it mostly shows that the body is thicker.
            let near = |h: Row| {
                let cuts =
                    [24, 52].into_iter().filter_map(|bits| matrix::bits(&h).checked_sub(bits).filter(|&cut| cut > 8));
                cuts.map(|cut| h.iter().map(|x| x.round_div(&(Int::ONE << cut))).collect())
                    .chain([h.clone()])
                    .collect::<Rows>()
            };
            return ends.flat_map(near).try_fold(false, |grew, h| Ok(grew || self.ask([h], budget)?));
        }
        self.ask(ends, budget)
    }

    /// Gets a first point, and finds the directions along which the points of a callback differ by rounding alone.
    fn settle(&mut self, budget: &mut Budget) -> Step<()> {
        let dim = self.model.dim();
        if self.model.count() == 0 {
            self.ask([matrix::unit(dim, 0)], budget)?;
        }
        while self.flat.is_none() && (self.rounding.is_some() || self.access == Access::Maximiser) {
            let (basis, nullity) =
                self.rounding.as_ref().unwrap_or(&Rounding::new(dim, None)).thinnest(self.model.points()?, budget)?;
            if !self.grows_along(&basis[..nullity], budget)? {
                let (points, mut projected) = (self.model.points()?, LinearForms::empty(Gauge::Range, dim));
                let flat = Flat::new(basis, nullity, points.homogeneous(0));
                (0..points.count()).try_for_each(|j| projected.push(&flat.project(&points.homogeneous(j))))?;
                (self.model, self.flat) = (Model::Linear(projected), Some(flat));
            }
        }
        Ok(())
    }
}

impl Oracle for Hull<'_> {
    fn dim(&self) -> usize {
        self.model.dim()
    }

    fn access(&self) -> Access {
        self.access
    }

    fn style(&self) -> Style {
        self.style
    }

    fn model(&mut self, budget: &mut Budget) -> Step<&Model> {
        self.settle(budget).map(|()| &self.model)
    }

    fn measure(&mut self, h: &[Int], budget: &mut Budget) -> Step<Rational> {
        self.ask([h.to_vec(), matrix::negated(h)], budget)?;
        self.model.value(h, budget)
    }

    fn recall(&self, h: &[Int]) -> Option<Rational> {
        let is_asked = self.asked.contains(h) && self.asked.contains(&matrix::negated(h));
        (is_asked || self.flat.as_ref()?.is_normal(h)).then(|| explicit::cheap_value(&self.model, h))?
    }

    /// The model's widths are lower bounds, so its basis is the body's once the body agrees with them.
    fn reduced(&mut self, budget: &mut Budget) -> Step<Option<Minkowski>> {
        while self.dim() <= PAPER_MAX_RANK
            && let Some(found) = explicit::reduce(self.model(budget)?, budget)?
        {
            let (mut directions, axes): (Rows, _) = (found.vectors().cloned().collect(), matrix::identity(self.dim()));
            // A body that is already reduced must come back unchanged, whatever ties the model has.
            let points = self.model.points()?;
            if found.rows != axes && axes.iter().zip(&found.rows).all(|(e, h)| points.value(e) <= points.value(h)) {
                directions.extend(axes);
            }
            if !self.grows_along(&directions, budget)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn height(&mut self, h: &[Int], budget: &mut Budget) -> Step<Rational> {
        self.ask([h.to_vec()], budget)?;
        self.model.points()?.height(h, budget)
    }

    fn round_long_vectors(&mut self, _: bool) {
        self.rounds_long = self.access == Access::Maximiser && self.rounding.is_some();
    }

    fn vouch(&self, found: &Found) -> Step<()> {
        let (Some(rounding), Some(flat)) = (&self.rounding, &self.flat) else { return Ok(()) };
        // A direction counts as flat only if its blur is small beside each width that is left.
        let blur = flat.normals().iter().chain([&found.vector]).map(|h| rounding.blur(h)).fold(0.0, f64::max);
        let is_sharp = found.value.is_zero() || blur <= COARSEST * found.value.wide().to_f64();
        if is_sharp { Ok(()) } else { Err(ErrorKind::TooCoarse) }
    }

    fn explain(&self, kind: ErrorKind) -> Error {
        let along = self.failed_on.as_deref().map_or_else(String::new, |h| format!(", along {}", tuple(h)));
        match kind {
            ErrorKind::InvalidNorm => {
                Error::new(kind, format!("the maximiser gave no point, or one that is not farthest{along}"))
            }
            ErrorKind::Empty => Error::new(kind, "the maximiser says that the body is empty"),
            ErrorKind::Unbounded => Error::new(kind, format!("the maximiser says that the body is unbounded{along}")),
            _ if self.access == Access::Maximiser => Error::new(kind, format!("{kind}{along}")),
            _ => kind.into(),
        }
    }
}
