//! Normaliz input that describes a polyhedron, or a cone with a grading.

mod items;

use super::notes::Note;
use super::sink::Sink;
use super::source::Source;
use super::token::{check_system, looks_numeric};
use super::vocabulary::{is_title, unknown};
use super::words::Words;
use crate::exact::{dot, negated, number, rational};
use crate::record::{Data, Fault, Grid, Record};
use items::{Items, cleaner, unit};
use latsize::{Body, CellNorm, Number, Numbers};

/// Options that take one number, and do not change the body.
const OPTIONS: [&str; 6] =
    ["nr_coeff_quasipol", "expansion_degree", "face_codim_bound", "decimal_digits", "gb_degree_bound", "gb_min_degree"];

/// All that a file has said. Equations and inequalities are rows (b, a), with b = 0 if they are homogeneous.
#[derive(Default)]
struct Input {
    points: Grid,
    equations: Grid,
    inequalities: Grid,
    rays: Grid,
    /// The latest line with rays, and whether any stand for both of their directions.
    rays_line: u64,
    has_lines: bool,
    grading: Option<(u64, Vec<Number>)>,
    is_inhomogeneous: bool,
    /// Without any matrix of inequalities, even an empty one, Normaliz takes the positive orthant.
    has_inequalities: bool,
}

impl Input {
    fn add_matrix(&mut self, kind: &str, line: u64, grid: &Grid) -> Result<(), String> {
        self.is_inhomogeneous |= kind.starts_with("inhom_") || kind == "vertices";
        self.has_inequalities |= kind.ends_with("inequalities");
        for row in 0..grid.rows {
            // The denominator or the constant term stands last.
            let rotated = || grid.row(row).next_back().into_iter().chain(grid.row(row).take(grid.width - 1));
            let padded = || [0.into()].into_iter().chain(grid.row(row));
            match kind {
                "polytope" => self.points.push_row(grid.row(row)),
                "vertices" => self.points.push_homogeneous(rotated()),
                "inhom_equations" => self.equations.push_row(rotated()),
                "inhom_inequalities" => self.inequalities.push_row(rotated()),
                "equations" => self.equations.push_row(padded()),
                "inequalities" => self.inequalities.push_row(padded()),
                _ => {
                    (self.rays_line, self.has_lines) = (line, self.has_lines || kind == "subspace");
                    self.rays.push_row(grid.row(row))
                }
            }?;
        }
        Ok(())
    }

    fn add_signs(&mut self, signs: &[Number]) -> Result<(), String> {
        self.has_inequalities = true;
        signs.iter().enumerate().try_for_each(|(axis, sign)| match sign.to_i64() {
            Some(0) => Ok(()),
            Some(1) => self.inequalities.push_row(unit(signs.len() + 1, axis + 1)),
            Some(-1) => self.inequalities.push_row(unit(signs.len() + 1, axis + 1).map(|x| negated(&x))),
            _ => Err(format!("a sign is 1, -1 or 0, not {sign}")),
        })
    }

    /// Reads rows of coefficients, a relation and a right side. In homogeneous ones that side is times the last coordinate.
    fn add_constraints(
        &mut self,
        items: &mut Items<impl FnMut(&mut String)>,
        is_homogeneous: bool,
    ) -> Result<(), Fault> {
        let (count, length) =
            (items.words.count("the number of constraints")?, items.length(-isize::from(is_homogeneous))?);
        if items.takes("symbolic")? {
            return Err(items.words.fault("symbolic constraints are not read: write the coefficients of each"));
        }
        self.is_inhomogeneous |= !is_homogeneous;
        for _ in 0..count {
            let (mut row, relation) = (items.words.numbers(length)?, items.words.expect("a relation")?);
            let side = negated(&items.words.numbers(1)?[0]);
            row.insert(0, if is_homogeneous { 0.into() } else { side.clone() });
            row.extend(is_homogeneous.then_some(side));
            self.has_inequalities |= relation != "=";
            match relation.as_str() {
                "=" => self.equations.push_row(row),
                ">=" => self.inequalities.push_row(row),
                "<=" => self.inequalities.push_row(row.iter().map(negated)),
                _ => Err(unknown("the relation", &relation, "those that are read are =, <= and >=")),
            }
            .map_err(|why| items.words.fault(why))?;
        }
        Ok(())
    }

    /// The greatest common divisor of the grading on the integer solutions of the equations, if that is not 1.
    fn denominator(&self, grading: &[Number]) -> Option<Number> {
        let columns = self.equations.part(|_| true, |column| column > 0).ok()?.transposed();
        let span = |width: usize, rows: Numbers| Body::from_generators(width, rows, CellNorm::Euclidean).ok();
        let kernel = span(columns.width, columns.numbers())?.span().ok()?.relations.clone();
        let degrees =
            kernel.chunks(grading.len()).map(|row| number(&dot(row.iter().cloned(), grading.iter().cloned())).ok());
        Some(span(1, Numbers::Parsed(&degrees.collect::<Option<Vec<_>>>()?))?.width().ok()?.width)
            .filter(|gcd| *gcd != 1.into())
    }

    /// The part of the cone where the grading is 1. Dropping a coordinate of degree ±1 keeps the lattice of that plane.
    fn section(&self, grading: &[Number]) -> Result<Data, String> {
        let is_whole = grading.iter().all(|x| x.to_i64().is_some());
        let dropped = grading.iter().rposition(|x| is_whole && matches!(x.to_i64(), Some(1 | -1)));
        let dropped = dropped.ok_or("a grading is read only if it is whole and has an entry 1 or -1")?;
        let (kept, mut points) = (|| (0..grading.len()).filter(|&axis| axis != dropped), Grid::new());
        for ray in 0..self.rays.rows {
            let degree = number(&dot(self.rays.row(ray), grading.iter().cloned()))?;
            points.push_homogeneous([degree].into_iter().chain(kept().map(|axis| self.rays.get(ray, axis))))?;
        }
        let substituted = |rows: &Grid| {
            let mut grid = Grid::new();
            for row in 0..rows.rows {
                let constant = rational(&rows.get(row, dropped + 1)) * rational(&grading[dropped]);
                grid.push(number(&constant)?)?;
                for axis in kept() {
                    grid.push(number(&(rational(&rows.get(row, axis + 1)) - &constant * rational(&grading[axis])))?)?;
                }
                grid.end_row()?;
            }
            Ok::<_, String>(grid)
        };
        if points.rows > 0 {
            Ok(Data::points(points))
        } else {
            Data::inequalities(substituted(&self.equations)?, &substituted(&self.inequalities)?)
        }
    }

    fn body(mut self, start: u64, space: usize, sink: &mut Sink) -> Result<Data, Fault> {
        let (fault, has_rows) =
            (|why: String| Fault::new(start, why), self.equations.rows + self.inequalities.rows > 0);
        let grading = self.grading.take_if(|_| !self.is_inhomogeneous && self.points.rows == 0);
        self.grading.iter().for_each(|(line, _)| sink.pass_name(*line, "grading"));
        if self.rays.rows > 0 && (grading.is_none() || self.has_lines || has_rows) {
            return Err(Fault::new(
                self.rays_line,
                "these rays make the body unbounded: a cone is read only alone, with a `grading`",
            ));
        } else if self.points.rows > 0 {
            let why = "vertices cut by constraints are not read: give one or the other";
            return if has_rows { Err(fault(why.into())) } else { Ok(Data::points(self.points)) };
        } else if !has_rows && grading.is_none() {
            return Err(fault("there is no `polytope`, `vertices` or `inhom_inequalities`".into()));
        } else if !self.has_inequalities && self.rays.rows == 0 {
            check_system(space, space.saturating_sub(1))
                .and_then(|()| self.add_signs(&vec![1.into(); space]))
                .map_err(fault)?;
        }
        let Some((line, grading)) = grading else {
            return Data::inequalities(self.equations, &self.inequalities).map_err(fault);
        };
        self.denominator(&grading)
            .into_iter()
            .for_each(|factor| sink.note(line, Note::Denominator(factor.to_string())));
        self.section(&grading).map_err(fault)
    }
}

pub fn read(source: &mut Source, sink: &mut Sink) -> Result<Record, Fault> {
    let mut words = Words::new(source, cleaner());
    while words.peek()?.is_some_and(|word| !word.eq_ignore_ascii_case("amb_space")) && is_title(words.rest()) {
        words.pass_line(sink);
    }
    if words.next()?.as_deref() != Some("amb_space") {
        return Err(words.fault("a Normaliz file starts with `amb_space`"));
    }
    let (start, mut items, mut input) = (words.line, Items { words, space: None }, Input::default());
    if !items.takes("auto")? {
        let space = *items.space.insert(items.words.count("the dimension after `amb_space`")?);
        check_system(0, space.saturating_sub(1)).map_err(|why| items.words.fault(why))?;
    }
    while let Some(is_capital) = items.words.peek()?.map(|word| word.starts_with(char::is_uppercase)) {
        let (word, line) = (items.words.expect("a type")?, items.words.line);
        let has_numbers = |items: &mut Items<_>| {
            items.words.peek().map(|next| next.is_some_and(|next| looks_numeric(next) || ["[", "]"].contains(&next)))
        };
        let (extra, fault) =
            (isize::from(word.starts_with("inhom_") || word == "vertices") - isize::from(word == "polytope"), |why| {
                Fault::new(line, why)
            });
        match word.as_str() {
            "polytope" | "vertices" | "cone" | "subspace" | "equations" | "inequalities" | "inhom_equations"
            | "inhom_inequalities" => input.add_matrix(&word, line, &items.matrix(extra)?).map_err(fault)?,
            "constraints" | "hom_constraints" => input.add_constraints(&mut items, word != "constraints")?,
            "signs" => input.add_signs(&items.vector()?).map_err(fault)?,
            "nonnegative" => input.add_signs(&vec![1.into(); items.length(0)?]).map_err(fault)?,
            "grading" => input.grading = Some((line, items.vector()?)),
            "total_degree" => input.grading = Some((line, vec![1.into(); items.length(0)?])),
            _ if OPTIONS.contains(&word.as_str()) => items.words.numbers(1).map(|_| sink.pass_name(line, &word))?,
            _ if sink.layout.ignores(&word) => {
                while has_numbers(&mut items)? {
                    items.words.next()?;
                }
            }
            // Goals, such as HilbertSeries, start with a capital and take no numbers.
            _ if is_capital && !has_numbers(&mut items)? => {}
            _ => {
                let way_out = "those that are read are polytope, vertices, cone, grading, and equations, inequalities, constraints and signs";
                return Err(fault(unknown("the input type", &word, way_out)));
            }
        }
        if items.words.peek()?.is_some_and(looks_numeric) {
            return Err(items.words.fault(format!("more numbers follow than `{word}` promises")));
        }
        check_system(0, items.space.unwrap_or(0).saturating_sub(1)).map_err(fault)?;
    }
    Ok(Record::new(start, input.body(start, items.space.unwrap_or(0), sink)))
}
