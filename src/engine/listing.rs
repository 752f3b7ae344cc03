//! The lattice points of a model's ellipsoid, less those that the model itself rules out.
//!
//! It runs the one enumeration, and prunes it by linear programs, over the model or over a polytope's own rows.
//! It misses no vector within the radius, and callers check each one exactly.

use super::ellipsoid::{Ellipsoid, FloatForms};
use super::projection;
use crate::euclid::{Leaves, Next, Node, Precision, Rule, Scope, Take, Tree, Visitor};
use crate::numbers::{Wide, float};
use crate::polyhedra::{Chord, Chords};
use crate::runtime::Budget;
use crate::status::Step;

/// The vectors that a listing is for.
#[derive(Clone, Copy)]
pub struct Listing<'a> {
    /// Without offsets, one of each ± pair comes, if it obeys the rule past this many rows.
    pub rule: Rule,
    pub fixed: usize,
    /// This many leading coefficients are left at 0, and stand for any real values. It is at most `fixed`.
    pub free: usize,
    pub radius: Wide,
    /// Numbers up to 1/2 that are added to the coefficients before a vector is measured.
    pub offsets: Option<&'a [Wide]>,
    /// With these it prunes by the body itself, and lists only what that may admit.
    pub chords: Option<&'a Chords>,
}

/// Takes the coefficients of a vector. It may shrink the radius.
pub type VisitCoefficients<'a> = &'a mut dyn FnMut(&[i64], &mut Budget) -> Step<Next<Wide>>;

/// How many forms from earlier linear programs are kept for each level. More would cost more to try than they prune.
const KEPT: usize = 24;

/// A subtree with fewer nodes than this is not worth a look at the kept forms.
const FEW_NODES: f64 = 8.0;

/// Decides which nodes are worth entering under a model of linear forms. Its coordinates are those of the ellipsoid,
/// in units of the first radius.
#[derive(Clone)]
struct Pruner<'a> {
    ellipsoid: &'a Ellipsoid,
    forms: &'a FloatForms,
    /// The first level that is listed.
    bottom: usize,
    /// How many values of each coefficient a unit of room leaves.
    densities: Vec<f64>,
    y: Vec<f64>,
    /// For each level, the values of the forms at the coefficients from there on.
    values: Vec<f64>,
    kept: Vec<Vec<Vec<f64>>>,
    chords: Option<&'a Chords>,
    /// For each level, the chord of the present node if it has one. A program starts from the nearest above it.
    found: Vec<Option<Chord>>,
    /// y is `units` · x + `shifts`.
    units: &'a [f64],
    shifts: &'a [f64],
    radius: f64,
    /// The lower bound on the norm that the latest linear program gave.
    height: f64,
    leaves: Leaves<f64>,
}

impl Pruner<'_> {
    /// The values of the forms at the coefficients from `level` on.
    fn evaluate(&mut self, level: usize) -> &[f64] {
        let (values, later) = self.values[level * self.forms.count..].split_at_mut(self.forms.count);
        let (terms, y) = (self.forms.axis(level).iter().zip(&*later), self.y[level]);
        values.iter_mut().zip(terms).for_each(|(value, (x, sum))| *value = sum + y * x);
        values
    }

    /// Whether the norm may be within the radius for some values of the first `free` coefficients. `room` is what the
    /// others leave of the square of the radius.
    fn is_promising(&mut self, free: usize, room: f64, budget: &mut Budget) -> Step<bool> {
        let (y, radius) = (&self.y, self.radius);
        // The Gaussian heuristic guesses the size of the subtree from the volumes of balls.
        let growth = |dim: usize| (room * std::f64::consts::TAU / (dim as f64 + 0.5)).sqrt();
        let nodes = (0..free).fold(0.0, |nodes, i| growth(free - i) * self.densities[i] * (1.0 + nodes));
        let (kept, rules_out) = (&mut self.kept[free], |form: &Vec<f64>| float::dot(form, &y[free..]).abs() > radius);
        if (nodes > FEW_NODES || self.chords.is_some())
            && let Some(place) = kept.iter().position(rules_out)
        {
            kept.swap(place, place / 2);
            return Ok(false);
        }
        // A linear program costs about as much as this many nodes. A whole coset costs more.
        if nodes < (40 + 8 * free * free) as f64 && free > self.bottom {
            return Ok(true);
        }
        let form = self.witness(free, budget)?;
        self.height = float::dot(&form, &self.y[free..]).abs();
        if self.height > radius {
            let kept = &mut self.kept[free];
            kept.truncate(KEPT - 1);
            kept.insert(kept.len() / 2, form);
        }
        Ok(self.height <= radius)
    }

    /// A linear form in the coordinates from `free` on, which is nowhere above the norm, and is high at this node.
    fn witness(&mut self, free: usize, budget: &mut Budget) -> Step<Vec<f64>> {
        let (ellipsoid, forms, y) = (self.ellipsoid, self.forms, &self.y);
        let Some(chords) = self.chords else {
            let values = &self.values[free * forms.count..][..forms.count];
            return projection::form(ellipsoid, forms, free, (y, values), self.radius, budget);
        };
        let start = self.found[free + 1..].iter().flatten().next().cloned().unwrap_or_else(|| chords.start());
        let form = chords.longest(self.found[free].insert(start), y, free, budget)?;
        // No coordinate is more than its reach times the norm, which bounds what rounding adds.
        let terms = form.iter().zip(&ellipsoid.reach[free..]).map(|(x, reach)| x.abs() * reach).sum::<f64>();
        Ok(form[..y.len() - free].iter().map(|x| x / (1.0 + Chords::ERROR * terms)).collect())
    }
}

impl Visitor<f64> for Pruner<'_> {
    fn restart(&mut self, bound: &f64) {
        self.radius = bound.sqrt();
    }

    #[inline(always)]
    fn visit(
        &mut self,
        Node { level, x, square, .. }: Node<f64>,
        budget: &mut Budget,
        take: Take<f64>,
    ) -> Step<Next<f64>> {
        let (forms, radius) = (self.forms, self.radius);
        budget.spend(forms.count as u64)?;
        (self.y[level], self.found[level]) = (self.units[level] * x[level] + self.shifts[level], None);
        let values = self.evaluate(level);
        let norm = if level == 0 { forms.gauge(values.iter().copied()) } else { 0.0 };
        let is_decided = level == 0 && self.chords.is_none();
        if norm > radius || !is_decided && !self.is_promising(level, radius * radius - square, budget)? {
            return Ok(Next::Prune);
        } else if level > self.bottom {
            return Ok(Next::Continue);
        }
        let norm = if level == 0 && !is_decided { norm.max(self.height) } else { norm };
        let next = self.leaves.report(x, square.max(norm * norm), budget, take)?;
        if let Next::Shrink(bound) = &next {
            self.restart(bound);
        }
        Ok(next)
    }

    fn bytes(&self) -> usize {
        8 * self.values.len() + self.chords.map_or(0, |chords| self.y.len() * chords.bytes())
    }
}

impl Listing<'_> {
    /// One of each ± pair of vectors up to this radius.
    pub fn within(radius: Wide) -> Self {
        Self { rule: Rule::Independent, fixed: 0, free: 0, radius, offsets: None, chords: None }
    }

    /// Visits the coefficients of each vector that is asked for, among a few that are longer.
    pub fn run(self, ellipsoid: &Ellipsoid, budget: &mut Budget, visit: VisitCoefficients) -> Step<()> {
        let (Self { rule, fixed, free, radius: first, offsets, chords }, dim) = (self, ellipsoid.sizes.len());
        debug_assert!(offsets.is_some() || free <= fixed);
        let mut words = vec![0; dim];
        if free == dim || first <= 0.0.into() {
            return if free == dim { visit(&words, budget).map(drop) } else { Ok(()) };
        }
        // Below this range a list has no end in any lifetime, and above it the coefficient is 0.
        let in_radii = |size: Wide| (size / first).to_f64();
        let units: Vec<f64> = ellipsoid.sizes.iter().map(|&size| in_radii(size).clamp(1e-70, 1e70)).collect();
        let shift =
            |i: usize| offsets.map_or(0.0, |offsets| in_radii(offsets[i] * ellipsoid.sizes[i]).clamp(-4e69, 4e69));
        let (gso, shifts): (_, Vec<f64>) = (ellipsoid.gso.scaled(&units), (0..dim).map(shift).collect());
        let mut origin: Vec<f64> = shifts.iter().zip(&units).map(|(shift, unit)| shift / unit).collect();
        for j in 0..dim {
            let (before, own) = origin.split_at_mut(j);
            float::add_multiple(before, &own[0], gso.mu(j));
        }
        let scope = Scope { levels: free..dim, fixed, rule, origin: offsets.and(Some(&origin[..])) };
        let (tree, bound) = (Tree { gso: &gso, scope, precision: Precision::DOUBLE }, ellipsoid.slack.powi(2));
        let take = &mut |find: &[f64], budget: &mut Budget| {
            words.iter_mut().zip(find).for_each(|(word, &x)| *word = x as i64);
            Ok(match visit(&words, budget)? {
                Next::Halt => Next::Halt,
                Next::Shrink(lower) => Next::Shrink((in_radii(lower) * ellipsoid.slack).powi(2)),
                _ => Next::Continue,
            })
        };
        let Some(forms) = &ellipsoid.forms else { return tree.run(bound, Leaves::at(free), budget, take) };
        let pruner = Pruner {
            ellipsoid,
            forms,
            bottom: free,
            densities: gso.r.iter().map(|r| 1.0 / r.sqrt()).collect(),
            y: vec![0.0; dim],
            values: vec![0.0; (dim + 1) * forms.count],
            kept: vec![Vec::new(); dim],
            chords,
            found: vec![None; dim],
            units: &units,
            shifts: &shifts,
            radius: 0.0,
            height: 0.0,
            leaves: Leaves::at(free),
        };
        // Which cosets come depends on the forms that a pruner has kept, and so it would on the threads.
        budget.alone_if(free > 0, |budget| tree.run(bound, pruner, budget, take))
    }
}
