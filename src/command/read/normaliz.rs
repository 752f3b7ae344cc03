//! Normaliz input that describes a polytope.

use super::source::Source;
use super::token::{Words, check_size, looks_numeric};
use crate::record::{Data, Fault, Grid, Record};

/// Blanks `/* */` comments, which may span lines.
fn cleaner() -> impl FnMut(&mut String) {
    let mut inside = false;
    move |line| {
        let (mut kept, mut rest) = (String::new(), line.as_str());
        while let Some((before, after)) = rest.split_once(if inside { "*/" } else { "/*" }) {
            kept += if inside { " " } else { before };
            (inside, rest) = (!inside, after);
        }
        kept += if inside { "" } else { rest };
        *line = kept;
    }
}

/// Input types that change the body or its lattice in a way that is not read.
const REFUSED: [&str; 16] = [
    "inequalities",
    "equations",
    "congruences",
    "inhom_congruences",
    "lattice",
    "cone_and_lattice",
    "saturation",
    "offset",
    "constraints",
    "hom_constraints",
    "signs",
    "strict_signs",
    "strict_inequalities",
    "excluded_faces",
    "number_field",
    "dehomogenization",
];

pub fn read(source: &mut Source) -> Result<Option<Record>, Fault> {
    let mut words = Words::new(source, cleaner());
    while words.next()?.ok_or_else(|| words.fault("a Normaliz file starts with `amb_space`"))? != "amb_space" {
        words.end_line();
    }
    let (start, space) = (words.line, words.count("the dimension after `amb_space`")?);
    let (mut grids, mut nonnegative) = ([Grid::new(), Grid::new(), Grid::new()], false);
    while let Some(word) = words.next()? {
        // Which grid the rows join, and whether each ends with its denominator or constant term.
        let (target, inhomogeneous) = match word.as_str() {
            "polytope" => (0, false),
            "vertices" => (0, true),
            "inhom_equations" => (1, true),
            "inhom_inequalities" => (2, true),
            "cone" | "subspace" if words.count("the number of rows")? > 0 => {
                return Err(
                    words.fault(format!("`{word}` lists rays, which make the body unbounded: only polytopes are read"))
                );
            }
            word if REFUSED.contains(&word) => {
                let read = "polytope, vertices, inhom_inequalities and inhom_equations";
                return Err(words.fault(format!("the input type `{word}` is not read; those that are read are {read}")));
            }
            // Goals, and a grading with its numbers, do not change the body.
            word => {
                nonnegative |= word == "nonnegative";
                continue;
            }
        };
        let rows = words.count("the number of rows")?;
        let width = if inhomogeneous { space.saturating_add(1) } else { space.saturating_sub(1) }.max(1);
        check_size(rows, width).map_err(|why| words.fault(why))?;
        for _ in 0..rows {
            let mut row = words.numbers(width)?;
            row.rotate_right(usize::from(inhomogeneous));
            let grid = &mut grids[target];
            if target == 0 && inhomogeneous { grid.push_homogeneous(row.into_iter()) } else { grid.push_row(row) }
                .map_err(|why| words.fault(why))?;
        }
        if words.peek()?.is_some_and(looks_numeric) {
            return Err(
                words.fault(format!("`{word}` promises {rows} rows of {width} entries, and more numbers follow"))
            );
        }
    }
    let [points, equations, mut inequalities] = grids;
    let data = match (points.rows, equations.rows + inequalities.rows) {
        (0, 0) => Err("there is no `polytope`, `vertices` or `inhom_inequalities`".into()),
        (_, 0) if !nonnegative => Ok(Data::points(points)),
        (0, _) => {
            // Without inequalities, Normaliz takes the positive orthant.
            let axes = if nonnegative || inequalities.rows == 0 { space } else { 0 };
            let orthant =
                (1..=axes).try_for_each(|axis| inequalities.push_row((0..=space).map(|i| i64::from(i == axis).into())));
            orthant.and_then(|()| Data::inequalities(equations, &inequalities))
        }
        _ => Err("vertices cut by constraints are not read: give one or the other".into()),
    };
    Ok(Some(Record::new(start, data.map_err(|why| Fault::new(start, why)))))
}
