//! The least vector (z, −1) under an explicit norm, among the integer points z of a polyhedron.
//!
//! It follows Kelley's cutting planes. The points of lower value than the best lie in a polytope, and the search for integer
//! points gives one near its centre. Either that is better, or its witness cuts it off.

use super::forms::Gauge;
use super::model::Model;
use crate::euclid::{Bound, Found, Report};
use crate::numbers::{Int, Real, Row, Rows, Wide, matrix, memory};
use crate::polyhedra::System;
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};

/// A value costs far less than a new polytope. So after each miss, this many more of its points are tried.
const TRIES_PER_MISS: usize = 64;

pub struct Sublevel<'a> {
    /// Its forms have one denominator.
    model: &'a Model,
    /// Linear forms in z, each with the most that it changes along a vector of norm 1.
    rates: Vec<(Row, Wide)>,
    /// Forms w with w·v at most the scaled norm of v. Under a quadratic form, w·v is at most the root of its scaled square times this number.
    witnesses: Vec<(Row, Option<Int>)>,
    best: Found,
}

fn lifted(z: &[Int]) -> Row {
    [z, &[(-1).into()]].concat()
}

impl<'a> Sublevel<'a> {
    /// `start` is a point of the polyhedron.
    pub fn new(model: &'a Model, rates: Vec<(Row, Wide)>, start: &[Int], budget: &mut Budget) -> Step<Self> {
        let witnesses = match model {
            Model::Linear(forms) if forms.gauge == Gauge::Top => {
                (0..forms.count()).map(|j| (forms.numerators(j).to_vec(), None)).collect()
            }
            _ => Vec::new(),
        };
        let vector = lifted(start);
        Ok(Self { model, rates, witnesses, best: Found { value: model.value(&vector, budget)?, vector } })
    }

    /// Rows that hold at each point whose scaled value is at most `level`.
    fn polytope(&self, rows: &[Row], level: &Int) -> System {
        let (dim, reach) = (self.rates.len(), self.model.radius(&self.best.value).times(2.001));
        let mut inequalities = rows.to_vec();
        for (form, rate) in &self.rates {
            let (radius, at) = ((*rate * reach).round() + 1, matrix::dot(form, &self.best.vector[..dim]));
            inequalities.push([&[&radius - &at], &form[..]].concat());
            inequalities.push([vec![radius + at], matrix::negated(form)].concat());
        }
        for (witness, square) in &self.witnesses {
            let most = square.as_ref().map_or_else(|| level.clone(), |square| (square * level).sqrt());
            inequalities.push([vec![most + &witness[dim]], matrix::negated(&witness[..dim])].concat());
        }
        System { dim, equations: Rows::new(), inequalities }
    }

    fn cut_off(&mut self, vector: &[Int]) -> Step<()> {
        let witness = match self.model {
            Model::Linear(forms) => (forms.witness(vector, None).0, None),
            Model::Quadratic(form) => {
                let image = matrix::combine(vector, &form.gram);
                let square = matrix::dot(&image, vector);
                (image, Some(square))
            }
        };
        memory::push(&mut self.witnesses, witness)
    }

    /// Moves to a point of the `rows` whose value the bound admits, and says whether there is one.
    fn step(&mut self, rows: &[Row], bound: &Bound, budget: &mut Budget) -> Step<bool> {
        let (model, bound) = (self.model, self.model.tightened(bound));
        let measured = |z: &[Int], budget: &mut Budget| {
            let vector = lifted(z);
            Step::Ok(Found { value: model.value(&vector, budget)?, vector })
        };
        for misses in (0..).take_while(|_| !bound.value.num.is_negative()) {
            let polytope = self.polytope(rows, &bound.value.num);
            let Some(centre) = polytope.point(budget)? else { break };
            let (mut found, mut tries) = (measured(&centre, budget)?, TRIES_PER_MISS * misses);
            self.cut_off(&found.vector)?;
            if !bound.admits(&found.value) && tries > 0 {
                let listed = polytope.list(budget, &mut |z, budget| {
                    (found, tries) = (measured(z, budget)?, tries - 1);
                    if tries == 0 || bound.admits(&found.value) { Err(ErrorKind::Stopped) } else { Ok(()) }
                });
                match listed {
                    Ok(()) => break,
                    Err(ErrorKind::Stopped) if !budget.is_stopped => self.cut_off(&found.vector)?,
                    Err(kind) => return Err(kind),
                }
            }
            if bound.admits(&found.value) {
                self.best = found;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The least vector whose z satisfies the rows (b, a). Of those that tie it is the lexicographically first.
    pub fn least(mut self, mut rows: Rows, report: Report, budget: &mut Budget) -> Step<Found> {
        report(&self.best, budget);
        while self.step(&rows, &Bound::below(self.best.value.clone()), budget)? {
            report(&self.best, budget);
        }
        let (dim, tied) = (self.rates.len(), Bound::up_to(self.best.value.clone()));
        for i in 0..dim {
            let at_most = |z: Int| [vec![z], matrix::negated(&matrix::unit(dim, i))].concat();
            while self.step(&[&rows[..], &[at_most(&self.best.vector[i] - 1)]].concat(), &tied, budget)? {}
            let fixed = at_most(self.best.vector[i].clone());
            rows.extend([matrix::negated(&fixed), fixed]);
        }
        Ok(self.best)
    }
}
