//! The `.ext` and `.ine` files of cdd and lrs.

use super::source::Source;
use super::token::{Words, check_size};
use crate::record::{Data, Fault, Grid, Record};

#[derive(Default)]
struct Header {
    vertices: bool,
    nonnegative: bool,
    /// The rows that are equations, from 1, and the line that lists them.
    linearity: (Vec<usize>, u64),
}

/// Reads keyword lines up to `begin`, and says whether there is one. All other lines are free text.
fn keywords(words: &mut Words<impl FnMut(&mut String)>, header: &mut Header) -> Result<bool, Fault> {
    while let Some(word) = words.next()? {
        match word.as_str() {
            "begin" => return Ok(true),
            "v-representation" => header.vertices = true,
            "h-representation" => header.vertices = false,
            "nonnegative" if words.left() == 0 => header.nonnegative = true,
            "linearity" | "equality" | "partial_enum"
                if words.peek()?.is_some_and(|next| next.parse::<usize>().is_ok()) =>
            {
                let (count, line) = (words.count("the number of equations")?, words.line);
                header.linearity = ((0..count).map(|_| words.count("a row number")).collect::<Result<_, _>>()?, line);
            }
            _ => {}
        }
        words.end_line();
    }
    Ok(false)
}

pub fn read(source: &mut Source) -> Result<Option<Record>, Fault> {
    // lrs writes stars where it does not yet know the number of rows.
    let is_comment = |line: &str| {
        line.trim_start().starts_with('*')
            && !["rational", "integer"].iter().any(|kind| line.starts_with("*****") && line.contains(kind))
    };
    let mut words = Words::new(source, |line: &mut String| {
        line.retain({
            let keep = !is_comment(line);
            move |_| keep
        })
    });
    let mut header = Header::default();
    if !keywords(&mut words, &mut header)? {
        return Err(words.fault("a cdd or lrs file needs a line `begin`"));
    }
    let start = words.line;
    let stars = words.peek()?.is_some_and(|word| word.starts_with('*'));
    let stated = if stars { words.next().map(|_| None) } else { words.count("the number of rows").map(Some) }?;
    let width = words.count("the number of columns")?;
    check_size(stated.unwrap_or(0), width).map_err(|why| words.fault(why))?;
    if width < 2 || !words.next()?.is_some_and(|kind| ["integer", "rational", "real"].contains(&kind.as_str())) {
        return Err(
            words.fault("the rows, at least two columns, and `integer`, `rational` or `real` should follow `begin`")
        );
    }
    let mut grid = Grid::new();
    while !words.peek()?.is_some_and(|word| word.eq_ignore_ascii_case("end")) {
        let row = words.numbers(width)?;
        if header.vertices { grid.push_homogeneous(row.into_iter()) } else { grid.push_row(row) }
            .map_err(|why| words.fault(why))?;
    }
    if let Some(rows) = stated.filter(|&rows| rows != grid.rows) {
        return Err(words.fault(format!("the header promises {rows} rows, and {} stand before `end`", grid.rows)));
    }
    let vertices = header.vertices;
    if keywords(&mut words, &mut header)? {
        return Err(words.fault("a second `begin`: give each body its own file"));
    }
    let (mut linear, line) = header.linearity;
    linear.sort_unstable();
    if let Some(row) = linear.iter().find(|row| vertices || !(1..=grid.rows).contains(row)) {
        let why = if vertices { "is a line, which makes the body unbounded" } else { "does not exist" };
        return Err(Fault::new(line, format!("row {row} of the linearity {why}")));
    }
    let data = if vertices { Ok(Data::points(grid)) } else { inequalities(&grid, width, &linear, header.nonnegative) };
    Ok(Some(Record::new(start, data.map_err(|why| Fault::new(start, why)))))
}

fn inequalities(grid: &Grid, width: usize, linear: &[usize], nonnegative: bool) -> Result<Data, String> {
    let mut parts = [Grid::new(), Grid::new()];
    (0..grid.rows)
        .try_for_each(|row| parts[usize::from(linear.binary_search(&(row + 1)).is_err())].push_row(grid.row(row)))?;
    let [equations, mut rest] = parts;
    for axis in (1..width).filter(|_| nonnegative) {
        rest.push_row((0..width).map(|column| i64::from(column == axis).into()))?;
    }
    Data::inequalities(equations, &rest)
}
