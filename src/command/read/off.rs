//! Geomview's OFF files. The body is the hull of the vertices, so faces and colours are passed over.

use super::Sink;
use super::source::Source;
use super::token::{Words, check_size, is_title, looks_numeric};
use crate::record::{Data, Fault, Grid, Record};

/// The keyword in lower case is [st][c][n][4][n]off. This gives whether it has the 4, and the last n.
fn parse_keyword(word: &str) -> Option<(bool, bool)> {
    let rest = ["st", "c"].iter().fold(word, |rest, prefix| rest.strip_prefix(prefix).unwrap_or(rest));
    match rest.strip_suffix("off")? {
        "" | "n" => Some((false, false)),
        "nn" => Some((false, true)),
        "4" | "n4" => Some((true, false)),
        "4n" | "n4n" => Some((true, true)),
        _ => None,
    }
}

pub fn is_keyword(word: &str) -> bool {
    parse_keyword(word).is_some()
}

pub fn read(source: &mut Source, sink: &mut Sink) -> Result<Option<Record>, Fault> {
    let mut above = true;
    let mut words = Words::new(source, |line: &mut String| {
        if above && is_title(line) && !line.to_lowercase().split_whitespace().next().is_some_and(is_keyword) {
            line.clear();
        }
        above &= line.trim().is_empty();
    });
    let (mut four, mut stated, mut extras) = (false, false, false);
    while let Some(word) =
        words.peek()?.filter(|word| !looks_numeric(word) || is_keyword(&word.to_lowercase())).map(String::from)
    {
        words.next()?;
        if let Some(kind) = parse_keyword(&word.to_lowercase()) {
            // Only its case tells nOFF, which states a dimension, from NOFF, which has normals.
            (four, stated) = (kind.0, kind.1 || word.ends_with("nOFF"));
            extras = word.len() > 3 + usize::from(four) + usize::from(stated);
            break;
        }
        words.end_line();
    }
    let start = words.line;
    let dim = if stated { words.count("the dimension")? } else { 3 }.saturating_add(usize::from(four)).max(1);
    let count = words.count("the number of vertices")?;
    words.count("the number of faces")?;
    words.end_line();
    check_size(count, dim).map_err(|why| words.fault(why))?;
    // Geomview reads the extra coordinate of 4OFF as homogenising, and other programs as a fourth axis.
    let homogeneous = four && sink.layout.homogeneous;
    if four && !homogeneous && !sink.layout.rows {
        sink.note(start, "the last entry of each vertex is read as a coordinate: if it homogenises, say --homogeneous");
    }
    let mut grid = Grid::new();
    for _ in 0..count {
        if words.peek()?.is_some() && (words.left() < dim || (!extras && words.left() > dim)) {
            return Err(words.fault(format!(
                "the rows are ragged: a vertex has {dim} coordinates, and this row has {}",
                words.left()
            )));
        }
        let mut row = words.numbers(dim)?;
        row.rotate_right(usize::from(homogeneous));
        if homogeneous { grid.push_homogeneous(row.into_iter()) } else { grid.push_row(row) }
            .map_err(|why| words.fault(why))?;
        words.end_line();
    }
    Ok(Some(Record::new(start, Ok(Data::points(grid)))))
}
