//! The loop that serves every body: search its model, ask the body, and keep the witnesses.

use super::ellipsoid::Ellipsoid;
use super::listing::Listing;
use super::model::Model;
use super::oracle::{Access, Oracle, Style};
use super::region::Coset;
use crate::euclid::{Bound, Found, Next, Rule, VisitFound, lll};
use crate::limits::MAX_DIM;
use crate::numbers::{Allowance, Int, Rational, Real, Row, Rows, Wide, flattened, hermite, matrix, memory};
use crate::polyhedra::{ChordProgram, Chords};
use crate::runtime::{Budget, Progress};
use crate::status::{ErrorKind, Step};

/// Which value the bounds of an unfinished search are about.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Shortest,
    /// The same, where no search follows, so that a rough model will do.
    Quick,
    Longest,
    /// The question keeps its own bounds.
    Other,
}

/// Past 16 dimensions, a quick basis stops mending its model after this many rounds of questions about all rows.
const QUICK_ROUNDS: usize = 2;

/// The model in a reduced basis.
pub struct Prepared {
    pub model: Model,
    pub ellipsoid: Ellipsoid,
    /// The body itself in the ellipsoid's coordinates, if it is a polytope from inequalities.
    pub chords: Option<Chords>,
}

/// One question under way: the lattice that is searched, and the best that is known.
pub struct Solver<'a, 'b> {
    pub oracle: &'a mut dyn Oracle,
    pub budget: &'a mut Budget<'b>,
    /// A basis of the vectors of norm 0. Searches work modulo them.
    pub kernel: Rows,
    /// The lattice that is searched, and the rows that make it and the kernel a basis of Z^d.
    basis: Rows,
    outside: Rows,
    /// Searches are for vectors outside the span of this many leading rows.
    fixed: usize,
    prepared: Option<Prepared>,
    goal: Goal,
    lower: Rational,
    best: Option<Found>,
}

/// What a pass does with each vector that is within its bound.
enum Verdict {
    Keep,
    /// From now on only lower values are wanted.
    Lower,
    /// From now on only those that this bound admits are.
    Narrow(Bound),
    Halt,
}

/// Shows the poll a shorter vector.
fn report(found: &Found, style: Style, budget: &mut Budget) {
    budget.progress.upper = Some(style.number(&found.value));
    budget.progress.matrix = flattened(std::slice::from_ref(&found.vector));
}

impl<'a, 'b> Solver<'a, 'b> {
    /// Runs `work` on a reduced basis. If it fails, the budget holds the bounds and the best rows.
    pub fn run<T>(
        oracle: &'a mut dyn Oracle,
        budget: &'a mut Budget<'b>,
        goal: Goal,
        work: impl FnOnce(&mut Self) -> Step<T>,
    ) -> Step<T> {
        let (basis, kernel, outside) = (Rows::new(), Rows::new(), Rows::new());
        let mut solver = Self {
            oracle,
            budget,
            kernel,
            basis,
            outside,
            fixed: 0,
            prepared: None,
            goal,
            lower: Rational::ZERO,
            best: None,
        };
        let ended = solver.settle().and_then(|()| work(&mut solver));
        // Rounding may still spoil an answer that has been found.
        if ended.is_err() || solver.oracle.style().is_rounded && !solver.oracle.is_explicit() {
            solver.publish();
        }
        ended
    }

    pub fn rank(&self) -> usize {
        self.basis.len()
    }

    pub fn basis(&self) -> &[Row] {
        &self.basis
    }

    /// Reduces the basis under the model, and says how many leading rows the model takes for flat.
    fn reduce(&mut self) -> Step<usize> {
        let gram = self.oracle.model(self.budget)?.restricted(&self.basis, self.budget)?.into_gram(self.budget)?;
        let reduced = lll::reduce_in_blocks(gram, self.fixed, lll::block_for(self.rank()), self.budget)?;
        (self.basis, self.prepared) = (matrix::product(&reduced.rows, &self.basis), None);
        Ok(reduced.nullity)
    }

    /// Whether the body is clearly wider along `h` than the model was.
    fn surprises(&mut self, h: &[Int]) -> Step<bool> {
        if self.oracle.is_explicit() {
            return Ok(false);
        }
        let floor = self.oracle.model(self.budget)?.value(h, self.budget)?;
        // Within this factor, a basis that is reduced for the model is good for the body.
        Ok(self.oracle.measure(h, self.budget)? > floor.grown(0.5))
    }

    /// Finds the kernel, and a basis along which the model is close to the body.
    fn settle(&mut self) -> Step<()> {
        let modelled = self.oracle.model(self.budget).map(drop);
        self.basis = self.oracle.best_rows();
        modelled?;
        if let Some(lattice) = self.oracle.euclidean() {
            let kept = lattice.for_search(self.budget)?;
            let model = kept.model.clone();
            self.basis.clone_from(&kept.rows);
            return self.prepare(model);
        }
        let mut rounds_left = if self.goal == Goal::Quick { QUICK_ROUNDS } else { usize::MAX };
        loop {
            let nullity = self.reduce()?;
            if nullity > 0 {
                let short = lll::shortened(&self.basis[..nullity], self.budget)?;
                self.basis.splice(..nullity, short);
            }
            let asked = if self.oracle.access() == Access::Scan && rounds_left > 0 { self.rank() } else { nullity };
            let mut is_surprised = false;
            for i in 0..asked {
                // In many dimensions a reduction costs more than a round of questions, but long normals are not worth asking about.
                is_surprised |= self.surprises(&self.basis[i].clone())?;
                if is_surprised && (self.rank() <= MAX_DIM || i < nullity) {
                    break;
                }
                rounds_left -= usize::from(is_surprised && i + 1 == asked);
            }
            if is_surprised {
                continue;
            }
            self.kernel = self.basis.drain(..nullity).collect();
            return if self.basis.is_empty() { Ok(()) } else { self.enclose() };
        }
    }

    /// Prepares the model in the present basis, after shortening that by the kernel.
    fn enclose(&mut self) -> Step<()> {
        for i in 0..self.basis.len() * usize::from(!self.kernel.is_empty()) {
            self.basis[i] = lll::modulo(&self.kernel, self.basis[i].clone(), self.budget)?;
        }
        let model = self.oracle.model(self.budget)?.restricted(&self.basis, self.budget)?;
        self.prepare(model)
    }

    /// Takes the model in the present basis, and raises the lower bound to what its ellipsoid shows.
    fn prepare(&mut self, model: Model) -> Step<()> {
        let ellipsoid = Ellipsoid::new(&model, self.budget)?.ok_or(ErrorKind::Internal)?;
        if self.outside.is_empty() {
            let floor =
                if self.goal == Goal::Longest { ellipsoid.floor(self.rank() - 1) } else { ellipsoid.least_floor() };
            let floor = self.oracle.style().value_of(&Rational::below(floor));
            self.lower = floor.max(self.lower.clone());
        }
        let chords = self.oracle.polytope().filter(|_| self.goal != Goal::Quick).map(|polytope| {
            let rows = [&self.basis[..], &[vec![Int::ZERO; self.oracle.dim()]]].concat();
            let scales = [&ellipsoid.sizes[..], &[1.0.into()]].concat();
            ChordProgram::new(&polytope, rows, self.budget).map(|program| Chords::new(&program, &scales))
        });
        self.prepared = Some(Prepared { chords: chords.transpose()?, model, ellipsoid });
        if self.budget.is_watched() {
            self.publish();
        }
        Ok(())
    }

    /// Takes in the witnesses that are new since the last search.
    pub fn refresh(&mut self) -> Step<()> {
        let count = self.oracle.model(self.budget)?.count();
        if self.prepared.as_ref().is_none_or(|prepared| prepared.model.count() != count) {
            self.reduce()?;
            self.enclose()?;
        }
        Ok(())
    }

    /// No vector outside the kernel has a lower value.
    pub fn lower(&self) -> &Rational {
        &self.lower
    }

    pub fn prepared(&self) -> Step<&Prepared> {
        self.prepared.as_ref().ok_or(ErrorKind::Internal)
    }

    /// What a pass over the lattice needs, each borrowed apart.
    pub fn parts(&mut self) -> Step<(&mut dyn Oracle, &mut Budget<'b>, &[Row], &Prepared)> {
        Ok((self.oracle, self.budget, &self.basis, self.prepared.as_ref().ok_or(ErrorKind::Internal)?))
    }

    /// The value of row `i`, if it can be read off a Gram matrix.
    fn square_of(&self, i: usize) -> Option<Rational> {
        let Model::Quadratic(form) = &self.prepared.as_ref().filter(|_| self.kernel.is_empty())?.model else {
            return None;
        };
        Some(Rational { num: form.gram.get(i)?[i].clone(), den: form.scale.clone() })
    }

    /// Puts the bounds and the best rows in the budget, for the poll and for an error.
    fn publish(&mut self) {
        if self.goal == Goal::Other {
            return;
        }
        let is_shortest = self.goal != Goal::Longest;
        let mut rows: Vec<_> = self
            .kernel
            .iter()
            .chain(&self.basis)
            .chain(&self.outside)
            .enumerate()
            .map(|(i, h)| (self.square_of(i).or_else(|| self.oracle.recall(h)), h))
            .collect();
        rows.extend(self.best.iter().filter(|_| is_shortest).map(|best| (Some(best.value.clone()), &best.vector)));
        rows.sort_by(|(a, _), (b, _)| (a.is_none(), a).cmp(&(b.is_none(), b)));
        rows.truncate(if is_shortest { 1 } else { usize::MAX });
        let (style, (mut values, mut rows)): (_, (Vec<_>, Rows)) =
            (self.oracle.style(), rows.into_iter().map(|(value, h)| (value, h.clone())).unzip());
        if !is_shortest {
            matrix::orient(&mut rows);
        }
        let lower = if is_shortest && !self.kernel.is_empty() { &Rational::ZERO } else { &self.lower };
        let upper = values.pop().flatten().map(|value| style.number(&value));
        self.budget.progress = Progress { lower: style.number(lower), upper, matrix: flattened(&rows) };
    }

    /// The coefficients of `h` in the basis.
    pub fn coefficients(&self, h: &[Int]) -> Row {
        match self.basis.iter().position(|row| row == h) {
            Some(place) => matrix::unit(self.rank(), place),
            None => self.dual().iter().map(|row| matrix::dot(row, h)).collect(),
        }
    }

    /// The rows that read off those coefficients.
    pub fn dual(&self) -> Rows {
        let mut dual = matrix::dual(&[&self.basis[..], &self.kernel, &self.outside].concat());
        dual.truncate(self.rank());
        dual
    }

    /// Adds `h` to the span of the fixed rows, and says whether it extends them towards a basis.
    pub fn fix(&mut self, h: &[Int]) -> bool {
        let tail = self.coefficients(h).split_off(self.fixed);
        hermite::lead_with(&tail, &mut self.basis[self.fixed..]);
        if tail != matrix::unit(tail.len(), 0) {
            self.prepared = None;
        }
        self.fixed += 1;
        matrix::content(&tail).is_one()
    }

    /// From now on searches the span of the first `rank` of these rows, outside that of the first `fixed`.
    ///
    /// With the kernel, the rows are a basis of Z^d.
    pub fn restart(&mut self, mut rows: Rows, rank: usize, fixed: usize) -> Step<()> {
        self.outside = rows.split_off(rank);
        (self.basis, self.fixed, self.prepared) = (rows, fixed, None);
        self.refresh()
    }

    /// How many of the first `count` rows are so short beside the radius that their cosets are better solved than listed.
    ///
    /// A listing that `is_crowded` has met many candidates in vain. Only speed depends on the choice.
    pub fn short_among(&self, count: usize, radius: Wide, is_crowded: bool) -> usize {
        let Some(Prepared { model, ellipsoid, .. }) = &self.prepared else { return 0 };
        // A row is short if the radius holds this many of it, and solving pays past this many points of a coset.
        let (multiples, points) = match (model, self.oracle.access(), is_crowded) {
            // Each listed point costs a call, and a cut costs some dozens.
            (_, Access::Values, false) => (8.0, 64.0),
            (_, Access::Values, true) => (3.0, 1.0),
            (_, _, true) => (1.0, 1.0),
            // The enumeration goes straight to the best multiple, so only its rounding calls for a coset.
            (Model::Quadratic(_), ..) => (1000.0, 1.0),
            // An integer program costs about as much as a few hundred exact values.
            (Model::Linear(_), ..) => (8.0, 256.0),
        };
        let ratios = ellipsoid.sizes[..count].iter().map(|&size| (radius / size).to_f64());
        let short = ratios.clone().rposition(|ratio| ratio > multiples).map_or(0, |last| last + 1);
        if ratios.take(short).product::<f64>() > points { short } else { 0 }
    }

    /// Hands on the least vector of each coset of the first `free` rows that is within the bound.
    ///
    /// Unless it `asks` the body, values are those of the model. It gives up after `patience` idle candidates,
    /// and says whether it came to its end.
    fn pass(
        &mut self,
        (rule, free, asks): (Rule, usize, bool),
        mut bound: Bound,
        mut patience: u64,
        visit: &mut dyn FnMut(Found, &mut Budget) -> Step<Verdict>,
    ) -> Step<bool> {
        let fixed = self.fixed;
        let (oracle, budget, basis, Prepared { model, ellipsoid, chords }) = self.parts()?;
        let asks = asks && !oracle.is_explicit();
        let radius = |bound: &Bound| model.radius(&model.tightened(bound).value.max(Rational::ZERO));
        Listing { rule, fixed, free, chords: chords.as_ref().filter(|_| asks), ..Listing::within(radius(&bound)) }
            .run(ellipsoid, budget, &mut |x, budget| {
                let found = if free > 0 {
                    let reach: Wide = model.radius(&bound.value).times(1.001);
                    let radii = (0..free).map(|i| (ellipsoid.rate(i) * reach).round() + 1).collect();
                    let coset = Coset { rows: [&[matrix::combine(x, basis)], &basis[..free]].concat(), radii };
                    if asks {
                        oracle.least_in(&coset, &bound, budget)
                    } else {
                        oracle.model(budget)?.least_in(&coset, &bound, budget)
                    }?
                } else {
                    let value = model.value(&matrix::of_words(x), budget)?;
                    let found = bound.admits(&value).then(|| Found { vector: matrix::combine(x, basis), value });
                    match found {
                        Some(found) if asks => oracle.within(&found.vector, &bound, budget)?,
                        found => found,
                    }
                };
                let Some(found) = found else {
                    patience = patience.saturating_sub(1);
                    return Ok(if patience == 0 { Next::Halt } else { Next::Continue });
                };
                let lower = Bound::below(found.value.grown(-oracle.slack()));
                bound = match visit(found, budget)? {
                    Verdict::Keep => return Ok(Next::Continue),
                    Verdict::Halt => return Ok(Next::Halt),
                    Verdict::Lower => lower,
                    Verdict::Narrow(narrower) => narrower,
                };
                Ok(Next::Shrink(radius(&bound)))
            })?;
        Ok(patience > 0)
    }

    /// A least vector that obeys the rule, or the first one found whose value is at most `enough`.
    pub fn least(&mut self, rule: Rule, enough: Option<&Rational>) -> Step<Found> {
        let is_maximiser = self.spares_calls();
        let suffices = |found: &Found| enough.is_some_and(|enough| found.value <= *enough);
        // A pass gives up after this many idle candidates, so that the next can use the witnesses that it has found.
        let (mut patience, mut is_crowded) = (256, false);
        let known = |h: &Row| Some(Found { value: self.oracle.recall(h)?, vector: h.clone() }).filter(suffices);
        self.best = self.basis[self.fixed..].iter().filter(|_| is_maximiser).find_map(known);
        while !self.best.as_ref().is_some_and(suffices) {
            self.refresh()?;
            let witnesses = self.oracle.model(self.budget)?.count();
            // A maximiser is asked only about the model's own least vector.
            let mut guess = self.best_row(!is_maximiser, enough)?;
            let Some(value) =
                guess.as_ref().or(self.best.as_ref()).map(|found| found.value.grown(-self.oracle.slack()))
            else {
                return Err(ErrorKind::Internal);
            };
            let (bound, style) = (Bound::below(value), self.oracle.style());
            let radius = self.prepared()?.model.radius(&bound.value);
            let how = (rule, self.short_among(self.fixed, radius, is_crowded), !is_maximiser);
            let is_reported = !is_maximiser && self.goal == Goal::Shortest && self.budget.is_watched();
            let mut ended = Ok(true);
            if is_maximiser || !guess.as_ref().is_some_and(suffices) {
                ended = self.pass(how, bound, patience, &mut |found, budget| {
                    if is_reported {
                        report(&found, style, budget);
                    }
                    Ok(if suffices(guess.insert(found)) && !is_maximiser { Verdict::Halt } else { Verdict::Lower })
                });
            }
            let mut is_proved = true;
            if let Some(mut found) = guess.filter(|_| !is_maximiser || ended == Ok(true)) {
                if is_maximiser {
                    let value = self.oracle.measure(&found.vector, self.budget)?;
                    is_proved = value <= std::mem::replace(&mut found.value, value.clone()).grown(self.oracle.slack());
                }
                self.best = self.best.take().filter(|best| best.value <= found.value).or(Some(found));
            }
            if !ended? {
                is_crowded = is_crowded || self.oracle.model(self.budget)?.count() == witnesses || patience > 4096;
                patience = if is_crowded && self.oracle.access() != Access::Scan { u64::MAX } else { 2 * patience };
            } else if is_proved {
                break;
            }
        }
        let best = self.best.clone().ok_or(ErrorKind::Internal)?;
        if rule == Rule::Independent && enough.is_none() {
            self.lower = best.value.clone().max(self.lower.clone());
        }
        Ok(Found { vector: lll::modulo(&self.kernel, best.vector, self.budget)?, ..best })
    }

    /// A shortest vector, and one of each ± pair that ties with it. The kernel is empty.
    ///
    /// A Euclidean lattice has few vectors of each length, so one pass finds both. Other norms can have vast numbers of
    /// ties above the least value, which a first pass skips.
    pub fn all_least(&mut self) -> Step<(Found, Rows)> {
        let (is_euclidean, style) = (self.oracle.euclidean().is_some(), self.oracle.style());
        let first = if is_euclidean { self.best_row(true, None)? } else { Some(self.least(Rule::Independent, None)?) };
        let (mut least, mut allowance) = (first.ok_or(ErrorKind::Internal)?, Allowance::default());
        let (bound, mut tied) = (style.ties(&least.value), vec![least.clone()]);
        self.refresh()?;
        let ended = self.pass((Rule::Independent, 0, true), bound, u64::MAX, &mut |found, budget| {
            let is_shorter = is_euclidean && found.value < least.value;
            if is_shorter {
                least = found.clone();
                report(&least, style, budget);
                let bound = style.ties(&least.value);
                tied.retain(|other| bound.admits(&other.value));
            }
            allowance.spend(2 * memory::weight(found.vector.iter().chain([&found.value.num, &found.value.den])))?;
            memory::push(&mut tied, found)?;
            Ok(if is_shorter { Verdict::Narrow(style.ties(&least.value)) } else { Verdict::Keep })
        });
        self.best = Some(least.clone());
        ended.map(|_| (least, tied.into_iter().map(|found| found.vector).collect()))
    }

    /// The least row past the fixed ones, if it is below the best vector so far.
    fn best_row(&mut self, asks: bool, enough: Option<&Rational>) -> Step<Option<Found>> {
        let mut best: Option<Found> = None;
        for (i, h) in self.basis.iter().enumerate().skip(self.fixed) {
            let (slack, square) = (self.oracle.slack(), self.square_of(i));
            let gains = |value: &Rational| {
                best.as_ref().or(self.best.as_ref()).is_none_or(|best| *value < best.value.grown(-slack))
            };
            let mut value = square.map_or_else(|| self.oracle.model(self.budget)?.value(h, self.budget), Ok)?;
            if asks && !self.oracle.is_explicit() && gains(&value) {
                value = self.oracle.measure(h, self.budget)?;
            }
            if gains(&value) {
                best = Some(Found { vector: h.clone(), value });
            }
            if asks && best.as_ref().zip(enough).is_some_and(|(best, enough)| best.value <= *enough) {
                break;
            }
        }
        Ok(best)
    }

    /// Hands `visit` a least vector of each ± pair of cosets of the fixed rows that is within the bound.
    ///
    /// Unless it `asks` the body, they are those of the model.
    pub fn each(&mut self, bound: Bound, asks: bool, visit: VisitFound) -> Step<()> {
        self.refresh()?;
        let how = (Rule::Independent, self.fixed, asks);
        self.pass(how, bound, u64::MAX, &mut |found, budget| visit(found, budget).map(|()| Verdict::Keep)).map(drop)
    }

    /// The vector with its value, if the bound admits it.
    pub fn within(&mut self, h: &[Int], bound: &Bound) -> Step<Option<Found>> {
        self.oracle.within(h, bound, self.budget)
    }

    /// Whether a search should work on the model alone, and ask the body only about its result.
    pub fn spares_calls(&self) -> bool {
        self.oracle.access() == Access::Maximiser
    }

    /// Fails if rounding is too coarse to tell the shortest vector outside the kernel from one of norm 0.
    pub fn vouch_for_scale(&mut self) -> Step<()> {
        if self.oracle.is_explicit() || !self.oracle.style().is_rounded || self.rank() == 0 {
            return Ok(());
        }
        let least = self.least(Rule::Independent, None)?;
        self.oracle.vouch(&least)
    }
}
