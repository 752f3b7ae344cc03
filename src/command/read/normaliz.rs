//! Normaliz input that describes a polytope.

use super::sink::Sink;
use super::source::Source;
use super::token::{MAX_WIDTH, Words, check_size, looks_numeric};
use super::vocabulary::{is_title, unknown};
use crate::exact::{number, rational};
use crate::record::{Data, Fault, Grid, Record};
use latsize::Number;
use num_rational::BigRational;

/// Blanks `/* */` comments, which may span lines, and makes each bracket a word. Commas in brackets part numbers.
fn cleaner() -> impl FnMut(&mut String) {
    let (mut inside, mut depth) = (false, 0usize);
    move |line| {
        let (mut kept, mut rest) = (String::new(), line.as_str());
        while let Some((before, after)) = rest.split_once(if inside { "*/" } else { "/*" }) {
            kept += if inside { " " } else { before };
            (inside, rest) = (!inside, after);
        }
        kept += if inside { "" } else { rest };
        line.clear();
        for c in kept.chars() {
            depth = (depth + usize::from(c == '[')).saturating_sub(usize::from(c == ']'));
            match c {
                '[' | ']' => line.extend([' ', c, ' ']),
                _ => line.push(if c == ',' && depth > 0 { ' ' } else { c }),
            }
        }
    }
}

/// Types with a matrix that are read: which grid the rows join, and by how much they are longer than `amb_space`.
const MATRICES: [(&str, usize, isize); 6] = [
    ("polytope", 0, -1),
    ("vertices", 0, 1),
    ("inhom_equations", 1, 1),
    ("inhom_inequalities", 2, 1),
    ("cone", 3, 0),
    ("subspace", 4, 0),
];

/// Options that take one number, and do not change the body.
const OPTIONS: [&str; 6] =
    ["nr_coeff_quasipol", "expansion_degree", "face_codim_bound", "decimal_digits", "gb_degree_bound", "gb_min_degree"];

struct Reader<'s, 'a, F> {
    words: Words<'s, 'a, F>,
    /// It is not known after `amb_space auto` until a matrix shows it.
    space: Option<usize>,
}

impl<F: FnMut(&mut String)> Reader<'_, '_, F> {
    /// The numbers up to the closing bracket, after the opening one.
    fn bracketed_row(&mut self) -> Result<Vec<Number>, Fault> {
        let mut row = Vec::new();
        while self.words.peek()? != Some("]") && row.len() <= MAX_WIDTH {
            row.extend(self.words.numbers(1)?);
        }
        self.words.next().map(|_| row)
    }

    /// Checks the length of a row that has `extra` entries more than the space has dimensions.
    fn fit(&mut self, row: Vec<Number>, extra: isize) -> Result<Vec<Number>, Fault> {
        let wanted = self.space.get_or_insert(row.len().saturating_add_signed(-extra)).saturating_add_signed(extra);
        if row.len() != wanted || wanted == 0 {
            return Err(self
                .words
                .fault(format!("the rows are ragged: this one has {} entries, and should have {wanted}", row.len())));
        }
        Ok(row)
    }

    fn plain_row(&mut self, extra: isize) -> Result<Vec<Number>, Fault> {
        let space = self
            .space
            .ok_or_else(|| self.words.fault("after `amb_space auto`, the first matrix must be in brackets"))?;
        self.words.numbers(space.saturating_add_signed(extra).max(1))
    }

    fn matrix(&mut self, extra: isize, mut take: impl FnMut(Vec<Number>) -> Result<(), String>) -> Result<(), Fault> {
        if self.words.peek()? != Some("[") {
            let rows = self.words.count("the number of rows")?;
            check_size(rows, self.space.unwrap_or(1)).map_err(|why| self.words.fault(why))?;
            return (0..rows).try_for_each(|_| take(self.plain_row(extra)?).map_err(|why| self.words.fault(why)));
        }
        self.words.next()?;
        loop {
            match self.words.next()?.as_deref() {
                Some("[") => take(self.bracketed_row().and_then(|row| self.fit(row, extra))?)
                    .map_err(|why| self.words.fault(why))?,
                Some("]") => return Ok(()),
                _ => return Err(self.words.fault("a row in brackets should be here")),
            }
        }
    }

    fn vector(&mut self) -> Result<Vec<Number>, Fault> {
        match self.words.peek()? {
            Some("[") => self.words.next().and_then(|_| self.bracketed_row()).and_then(|row| self.fit(row, 0)),
            Some("unit_vector") => {
                let axis = self.words.next().and_then(|_| self.words.count("the number of the unit vector"))?;
                Ok((1..=self.space.unwrap_or(0).min(MAX_WIDTH)).map(|i| i64::from(i == axis).into()).collect())
            }
            _ => self.plain_row(0),
        }
    }
}

/// The points of degree 1 on the rays. Dropping a coordinate of degree ±1 keeps the lattice of their plane.
fn section(rays: &Grid, grading: &[Number]) -> Result<Data, String> {
    let dropped = grading
        .iter()
        .rposition(|x| matches!(x.to_i64(), Some(1 | -1)))
        .filter(|_| grading.iter().all(|x| x.to_i64().is_some()));
    let (dropped, mut points) =
        (dropped.ok_or("a grading is read only if it is whole and has an entry 1 or -1")?, Grid::new());
    for ray in 0..rays.rows {
        let degree: BigRational = rays.row(ray).zip(grading).map(|(x, weight)| rational(&x) * rational(weight)).sum();
        let kept = rays.row(ray).enumerate().filter(|(axis, _)| *axis != dropped).map(|(_, x)| x);
        points.push_homogeneous([number(&degree)?].into_iter().chain(kept).collect::<Vec<_>>().into_iter())?;
    }
    Ok(Data::points(points))
}

pub fn read(source: &mut Source, sink: &Sink) -> Result<Record, Fault> {
    let mut words = Words::new(source, cleaner());
    while words.peek()?.is_some_and(|word| !word.eq_ignore_ascii_case("amb_space")) && is_title(words.rest()) {
        words.end_line();
    }
    if words.next()?.as_deref() != Some("amb_space") {
        return Err(words.fault("a Normaliz file starts with `amb_space`"));
    }
    let (start, is_auto) = (words.line, words.peek()? == Some("auto"));
    let space =
        if is_auto { words.next().map(|_| None) } else { words.count("the dimension after `amb_space`").map(Some) }?;
    let (mut reader, mut grids) = (Reader { words, space }, <[Grid; 5]>::default());
    let (mut nonnegative, mut grading, mut rays_line) = (false, None, 0);
    while let Some(is_capital) = reader.words.peek()?.map(|word| word.starts_with(char::is_uppercase)) {
        let (word, line) = (reader.words.next()?.unwrap_or_default(), reader.words.line);
        if let Some(&(_, target, extra)) = MATRICES.iter().find(|(name, ..)| *name == word) {
            rays_line = if target > 2 { line } else { rays_line };
            reader.matrix(extra, |mut row| {
                // The denominator or the constant term stands last.
                row.rotate_right(usize::from(extra == 1));
                if word == "vertices" {
                    grids[0].push_homogeneous(row.into_iter())
                } else {
                    grids[target].push_row(row)
                }
            })?;
        } else if word == "grading" {
            grading = Some(reader.vector()?);
        } else if word == "total_degree" {
            grading = Some(vec![1.into(); reader.space.unwrap_or(0).min(MAX_WIDTH)]);
        } else if OPTIONS.contains(&word.as_str()) {
            reader.words.numbers(1)?;
        } else if word == "nonnegative" {
            nonnegative = true;
        } else if sink.layout.ignores(&word) {
            while reader.words.peek()?.is_some_and(|next| looks_numeric(next) || ["[", "]"].contains(&next)) {
                reader.words.next()?;
            }
        } else if !is_capital || reader.words.peek()?.is_some_and(|next| looks_numeric(next) || next == "[") {
            // Goals, such as HilbertSeries, start with a capital and take no numbers.
            let way_out = "those that are read are polytope, vertices, inhom_inequalities, inhom_equations, and a cone with a grading";
            return Err(Fault::new(line, unknown("the input type", &word, way_out)));
        }
        if reader.words.peek()?.is_some_and(looks_numeric) {
            return Err(reader.words.fault(format!("more numbers follow than `{word}` promises")));
        }
    }
    let ([points, equations, mut inequalities, rays, lines], space) = (grids, reader.space.unwrap_or(0));
    let data = match (points.rows, equations.rows + inequalities.rows + usize::from(nonnegative), grading) {
        (0, 0, Some(grading)) if rays.rows > 0 && lines.rows == 0 => section(&rays, &grading),
        _ if rays.rows + lines.rows > 0 => {
            return Err(Fault::new(
                rays_line,
                "these rays make the body unbounded: a cone is read only alone, with a `grading`",
            ));
        }
        (0, 0, _) => Err("there is no `polytope`, `vertices` or `inhom_inequalities`".into()),
        (_, 0, _) => Ok(Data::points(points)),
        (0, ..) => {
            // Without inequalities, Normaliz takes the positive orthant.
            let axes = if nonnegative || inequalities.rows == 0 { space.min(MAX_WIDTH) } else { 0 };
            let orthant =
                (1..=axes).try_for_each(|axis| inequalities.push_row((0..=axes).map(|i| i64::from(i == axis).into())));
            orthant.and_then(|()| Data::inequalities(equations, &inequalities))
        }
        _ => Err("vertices cut by constraints are not read: give one or the other".into()),
    };
    Ok(Record::new(start, data.map_err(|why| Fault::new(start, why))))
}
