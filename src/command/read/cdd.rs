//! The `.ext` and `.ine` files of cdd and lrs.

use super::sink::Sink;
use super::source::Source;
use super::token::{check_system, looks_numeric};
use super::vocabulary::{resembles, unknown};
use super::words::Words;
use crate::record::{Data, Fault, Grid, Record};

#[derive(Default)]
struct Header {
    vertices: bool,
    nonnegative: bool,
    /// The rows that are equations, from 1, and the line that lists them.
    linearity: (Vec<usize>, u64),
}

/// Options that change only what cdd and lrs compute or print.
const OPTIONS: &str = "adjacency input_adjacency incidence input_incidence all_bases allbases cache debug digits \
    dualperturb dynout_off estimates facet_listing vertex_listing geometric lexmin lexmax lexfacetmin logfile_on lponly \
    maxcutoff mincutoff mixcutoff maxindex minindex maxdepth mindepth maxoutput maxcobases maximize minimize nondegenerate \
    preprojection_off printcobasis printslack random redund rowdecomposition seed startingcobasis stdout_off verbose \
    verify_input volume voronoi_off zero_tolerance round_output_off output_digits dual-simplex criss-cross find_interior \
    tope_listing quick_and_dirty show_tableau countonly restart threads testlin";

/// Reads keywords up to `begin`, and says whether there is one. Free text may stand only before the rows.
fn keywords(
    words: &mut Words<impl FnMut(&mut String)>,
    header: &mut Header,
    is_after: bool,
    sink: &mut Sink,
) -> Result<bool, Fault> {
    while let Some(written) = words.peek()?.map(String::from) {
        let word = words.expect("a word")?;
        let has_numbers = words.left() > 0 && words.rest().split_whitespace().all(looks_numeric);
        let has_count = words.rest().split_whitespace().next().is_some_and(looks_numeric);
        let changes_body = match word.as_str() {
            "hull" | "nonnegative" => words.left() == 0,
            "linearity" | "equality" | "partial_enum" => has_count,
            _ => false,
        };
        // cdd and lrs take it for a title, but a person may have meant the keyword.
        if changes_body && written != word {
            return Err(words.fault(format!(
                "{written:?} may be a title or a keyword: write it in small letters, or put a * before it"
            )));
        }
        match word.as_str() {
            "begin" => return Ok(true),
            "v-representation" if !is_after => header.vertices = true,
            "h-representation" if !is_after => header.vertices = false,
            "hull" if words.left() == 0 => header.vertices = true,
            "nonnegative" if words.left() == 0 || is_after => header.nonnegative = true,
            "linearity" | "equality" | "partial_enum" if words.peek()?.is_some_and(looks_numeric) => {
                let (count, line) = (words.count("the number of equations")?, words.line);
                header.linearity = ((0..count).map(|_| words.count("a row number")).collect::<Result<_, _>>()?, line);
            }
            _ if OPTIONS.split_whitespace().any(|option| option == word) || sink.layout.ignores(&word) => {
                if sink.layout.ignores(&word) {
                    words.end_line()
                } else {
                    words.pass_line(sink)
                }
                // An objective may stand on the lines below.
                while word.ends_with("imize") && words.peek()?.is_some_and(looks_numeric) {
                    sink.pass_name(words.line, &word);
                    words.end_line();
                }
            }
            _ => {
                let is_slip = |word: &str| {
                    ["v-representation", "linearity", "nonnegative"].iter().any(|keyword| resembles(word, keyword))
                };
                let hides_keyword = words.left() < 12
                    && words
                        .rest()
                        .split_whitespace()
                        .any(|word| resembles(word, "v-representation") && words.left() == 1 || word == "linearity");
                let is_free = !is_after && !hides_keyword && !(is_slip(&word) && (words.left() == 0 || has_numbers));
                // A count and that many numbers are a list of equations, whatever stands before them.
                let is_list = has_numbers
                    && words.left() > 1
                    && words.peek()?.and_then(|count| count.parse().ok()) == Some(words.left() - 1);
                if !is_free || is_list {
                    return Err(words.fault(unknown("the option", &word, "remove it, or put a * before it")));
                }
                words.end_line();
            }
        }
    }
    Ok(false)
}

pub fn read(source: &mut Source, sink: &mut Sink) -> Result<Record, Fault> {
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
    if !keywords(&mut words, &mut header, false, sink)? {
        return Err(words.fault("a cdd or lrs file needs a line `begin`"));
    }
    let start = words.line;
    let stars = words.peek()?.is_some_and(|word| word.starts_with('*'));
    let stated = if stars { words.next().map(|_| None) } else { words.count("the number of rows").map(Some) }?;
    let width = words.count("the number of columns")?;
    check_system(stated.unwrap_or(0), width.saturating_sub(1)).map_err(|why| words.fault(why))?;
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
    words.next()?;
    if keywords(&mut words, &mut header, true, sink)? {
        return Err(words.fault("a second `begin`: give each body its own file"));
    }
    let (vertices, (mut linear, line)) = (header.vertices, header.linearity);
    linear.sort_unstable();
    if let Some(row) = linear.iter().find(|row| vertices || !(1..=grid.rows).contains(row)) {
        let why = if vertices { "is a line, which makes the body unbounded" } else { "does not exist" };
        return Err(Fault::new(line, format!("row {row} of the linearity {why}")));
    }
    let signed: Vec<usize> = (1..width).filter(|_| header.nonnegative).collect();
    let data = match vertices {
        true if header.nonnegative => Err("`nonnegative` is for inequalities, and these are vertices".into()),
        // `hull` may follow the rows.
        true if grid.width == width => grid.dehomogenised().map(Data::points),
        true => Ok(Data::points(grid)),
        false => inequalities(&grid, width, &linear, &signed),
    };
    Ok(Record::new(start, data.map_err(|why| Fault::new(start, why))))
}

/// The rows in `linear`, from 1 and in order, are equations. The variables in `signed` are not negative.
pub fn inequalities(grid: &Grid, width: usize, linear: &[usize], signed: &[usize]) -> Result<Data, String> {
    let mut parts = [Grid::new(), Grid::new()];
    (0..grid.rows)
        .try_for_each(|row| parts[usize::from(linear.binary_search(&(row + 1)).is_err())].push_row(grid.row(row)))?;
    let [equations, mut rest] = parts;
    for &axis in signed {
        rest.push_row((0..width).map(|column| i64::from(column == axis).into()))?;
    }
    Data::inequalities(equations, &rest)
}
