//! The least vector (z, −1) under an explicit norm, among the integer points z of a polyhedron.
//!
//! It follows Kelley's cutting planes. The points of lower value than the best lie in a polytope, and the search for integer
//! points gives one near its centre. Either that is better, or its witness cuts it off.

use super::model::Model;
use crate::euclid::{Bound, Found, Report};
use crate::numbers::{Int, Rational, Real, Row, Rows, Wide, matrix, memory};
use crate::polyhedra::System;
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};

/// A value costs far less than a new polytope. So after each miss, this many more of its points are tried.
const TRIES_PER_MISS: usize = 64;

/// A listing ends once it has met this many new witnesses, since most of its points are then cut off.
const CUTS_PER_LISTING: usize = 8;

/// It also ends after about the work of a few polytopes.
const LISTING_STEPS: u64 = 10_000_000;

pub struct Sublevel<'a> {
    norm: &'a Model,
    /// Linear forms in z, each with the most that it changes along a vector of norm 1.
    rates: Vec<(Row, Wide)>,
    /// Pairs (w, c) with w·v at most c times the scaled norm of v, or under a quadratic form the root of c times its scaled square.
    witnesses: Vec<(Row, Int)>,
    best: Found,
}

fn measured(norm: &Model, z: &[Int], budget: &mut Budget) -> Step<Found> {
    let vector = [z, &[(-1).into()]].concat();
    Ok(Found { value: norm.value(&vector, budget)?, vector })
}

impl<'a> Sublevel<'a> {
    /// `start` is a point of the polyhedron. The first witnesses are those of the points around it.
    pub fn new(norm: &'a Model, rates: Vec<(Row, Wide)>, start: &[Int], budget: &mut Budget) -> Step<Self> {
        let mut search = Self { norm, rates, witnesses: Vec::new(), best: measured(norm, start, budget)? };
        if norm.has_few_facets() {
            for (i, step) in (0..start.len()).flat_map(|i| [1, -1, 16, -16, 256, -256].map(|step| (i, step))) {
                let near = measured(norm, &matrix::plus(start, &step.into(), &matrix::unit(start.len(), i)), budget)?;
                search.cut_off(&near.vector)?;
            }
        }
        Ok(search)
    }

    /// Rows that hold at each point whose value the bound admits.
    fn polytope(&self, rows: &[Row], bound: &Bound) -> System {
        let (dim, reach) = (self.best.vector.len() - 1, self.norm.radius(&self.best.value).times(2.001));
        let mut inequalities = rows.to_vec();
        for (form, rate) in &self.rates {
            let (radius, at) = ((*rate * reach).round() + 1, matrix::dot(form, &self.best.vector[..dim]));
            inequalities.push([&[&radius - &at], &form[..]].concat());
            inequalities.push([vec![radius + at], matrix::negated(form)].concat());
        }
        inequalities.extend(self.cuts(0, bound));
        System { dim, equations: Rows::new(), inequalities }
    }

    /// The rows that the witnesses give, from number `first` on.
    fn cuts(&self, first: usize, bound: &Bound) -> impl Iterator<Item = Row> {
        self.witnesses[first..].iter().map(move |(witness, factor)| {
            let most = match self.norm {
                Model::Linear(forms) => bound.on_grid(&(factor * &forms.scale)).value.num,
                Model::Quadratic(form) => (factor * bound.on_grid(&form.scale).value.num).sqrt(),
            };
            let dim = witness.len() - 1;
            [vec![most + &witness[dim]], matrix::negated(&witness[..dim])].concat()
        })
    }

    fn cut_off(&mut self, vector: &[Int]) -> Step<()> {
        let witness = match self.norm {
            Model::Linear(forms) => forms.witness(vector, None),
            Model::Quadratic(form) => {
                let image = matrix::combine(vector, &form.gram);
                let square = matrix::dot(&image, vector);
                (image, square)
            }
        };
        if self.witnesses.contains(&witness) { Ok(()) } else { memory::push(&mut self.witnesses, witness) }
    }

    /// Moves to a point of the `rows` whose value the bound admits and that is not skipped, if there is one.
    pub fn step(
        &mut self,
        rows: &[Row],
        bound: &Bound,
        is_skipped: &dyn Fn(&[Int]) -> bool,
        budget: &mut Budget,
    ) -> Step<Option<&Found>> {
        let serves = |found: &Found| bound.admits(&found.value) && !is_skipped(&found.vector);
        // A smooth norm has a new witness at each point, and only the last of a listing is kept.
        let has_few = self.norm.has_few_facets();
        for misses in (0..).take_while(|_| bound.admits(&Rational::ZERO)) {
            let polytope = self.polytope(rows, bound);
            let Some(centre) = polytope.point(budget)? else { break };
            let (mut found, mut tries) = (measured(self.norm, &centre, budget)?, TRIES_PER_MISS * misses);
            let known = self.witnesses.len();
            self.cut_off(&found.vector)?;
            if !serves(&found) && tries > 0 {
                // A long polytope may have few points and a vast tree. No cut removes a point that is only skipped.
                let kept = budget.lend(if has_few && !bound.admits(&found.value) { LISTING_STEPS } else { u64::MAX });
                let mut fresh: Rows = self.cuts(known, bound).filter(|_| has_few).collect();
                let listed = budget.alone_if(has_few, |budget| {
                    polytope.list(budget, &mut |z, budget| {
                        tries -= 1;
                        // Most points fall to a witness that this listing has met, which is far cheaper than a value.
                        let bits = matrix::bits(fresh.iter().flatten());
                        budget.products(fresh.len() * z.len(), bits, matrix::bits(z))?;
                        if !fresh.iter().any(|row| (matrix::dot(&row[1..], z) + &row[0]).is_negative()) {
                            found = measured(self.norm, z, budget)?;
                            if has_few {
                                self.cut_off(&found.vector)?;
                                fresh.extend(self.cuts(known + fresh.len(), bound));
                            }
                        }
                        let is_over = tries == 0 || serves(&found) || fresh.len() > CUTS_PER_LISTING;
                        if is_over { Err(ErrorKind::Stopped) } else { Ok(()) }
                    })
                });
                budget.restore(kept);
                match listed {
                    Err(ErrorKind::LimitReached) if kept > 0 => {}
                    Ok(()) => break,
                    Err(ErrorKind::Stopped) if !budget.is_stopped => self.cut_off(&found.vector)?,
                    Err(kind) => return Err(kind),
                }
            }
            if serves(&found) {
                self.best = found;
                return Ok(Some(&self.best));
            }
        }
        Ok(None)
    }

    /// Moves among the points that tie with the best one, to that at which the forms of `order` are lexicographically least.
    pub fn first(mut self, mut rows: Rows, order: &[Row], budget: &mut Budget) -> Step<Found> {
        let tied = Bound::up_to(self.best.value.clone());
        for form in order {
            let at_most = |best: &Found, less: i64| {
                [vec![matrix::dot(form, &best.vector[..form.len()]) - less], matrix::negated(form)].concat()
            };
            while self.step(&[&rows[..], &[at_most(&self.best, 1)]].concat(), &tied, &|_| false, budget)?.is_some() {}
            let fixed = at_most(&self.best, 0);
            rows.extend([matrix::negated(&fixed), fixed]);
        }
        Ok(self.best)
    }

    /// The least vector whose z satisfies the rows (b, a). Of those that tie it is the lexicographically first.
    pub fn least(mut self, rows: Rows, report: Report, budget: &mut Budget) -> Step<Found> {
        report(&self.best, budget);
        while let Some(found) = self.step(&rows, &Bound::below(self.best.value.clone()), &|_| false, budget)? {
            report(found, budget);
        }
        let axes = matrix::identity(self.best.vector.len() - 1);
        self.first(rows, &axes, budget)
    }
}
