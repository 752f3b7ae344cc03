//! The lines above a table's first row: which they are, and what they say of its columns.

use super::columns::{Columns, Role};
use super::fields::{fields, separator};
use crate::read::notes::Note;
use crate::read::sink::Sink;
use crate::read::token::{MAX_WIDTH, number};
use crate::read::vocabulary::{is_number_like, is_title, preamble, shown};
use crate::record::Fault;

/// How the rows of a table are to be read.
pub struct Plan {
    pub separator: Option<char>,
    pub columns: Columns,
    /// The rows and columns that Julia's heading promises.
    pub promised: Option<(usize, usize)>,
}

impl Plan {
    /// The plan of a table whose first row is `text`. `headings` are the lines above it.
    pub fn new(line: u64, text: &str, headings: &[(u64, String)], sink: &mut Sink) -> Result<Self, Fault> {
        let tabs = Some('\t').filter(|_| {
            text.contains('\t') && headings.last().is_some_and(|(_, heading)| separator(heading) == Some('\t'))
        });
        let mark = separator(text).or(tabs);
        let row: Vec<&str> = fields(text, mark).take(MAX_WIDTH + 1).collect();
        let promise = |(_, heading): &(u64, String)| {
            let (rows, width) = heading.split_whitespace().next()?.split_once('×')?;
            rows.parse().ok().zip(width.parse().ok())
        };
        let distances: Vec<_> = headings.iter().map(|(above, heading)| (line - above, heading.clone())).collect();
        let mut columns = match row.len() {
            ..=MAX_WIDTH => Columns::new(&distances, &row, mark, sink.layout).map_err(|why| Fault::new(line, why))?,
            _ => Columns::default(),
        };
        // A heading that has a number, and as many fields as a row, may be a row with a slip in it.
        if let Some((above, heading)) = headings.last().filter(|(above, heading)| {
            above + 1 == line && columns.names.is_empty() && promise(&(0, heading.clone())).is_none()
        }) {
            let own: Vec<&str> = fields(heading, separator(heading)).take(MAX_WIDTH + 1).collect();
            if own.len() == row.len() && own.iter().any(|field| is_number_like(field)) {
                return Err(Fault::new(
                    *above,
                    format!("{} may be a title or a row with a slip: mend it, or put a # before it", shown(heading)),
                ));
            }
        }
        for (i, (above, heading)) in headings.iter().enumerate() {
            if Some(i) == columns.heading || promise(&(0, heading.clone())).is_some() {
                continue;
            }
            let leading = heading
                .split([',', ';', ' ', '\t'])
                .filter(|word| !word.is_empty())
                .take_while(|word| number(word).is_ok());
            if leading.count() >= row.len().max(if above + 1 == line { 1 } else { 2 }) {
                return Err(Fault::new(
                    *above,
                    format!(
                        "{} may be a title or a row with a remark: put a # before one or the other",
                        shown(heading)
                    ),
                ));
            }
            sink.pass_over(*above, &heading[preamble(heading).0..]);
        }
        if let Some(name) = columns.doubtful_label(&row) {
            sink.note(line, Note::Label(name.clone()));
        }
        if let Some(order) = columns.in_axis_order() {
            sink.note(line, Note::Axes);
            columns.picked = if sink.points { Vec::new() } else { order };
        }
        if columns.names.is_empty()
            && columns.picked.is_empty()
            && columns.roles.iter().all(|&role| role == Role::Coordinate)
        {
            columns.roles.clear();
        }
        Ok(Self { separator: mark, columns, promised: headings.last().and_then(promise) })
    }
}

/// Whether a line above the data is a title or a header. `next` is the line below it.
pub fn is_heading(text: &str, next: &str, has_header: bool) -> bool {
    let kinds = |line: &str| fields(line, separator(line)).take(MAX_WIDTH).map(is_number_like).collect::<Vec<_>>();
    let (own, below) = (kinds(text), kinds(next));
    // pandas numbers the columns from 0, and gives the index no name.
    let names: Vec<&str> = fields(text, separator(text))
        .take(MAX_WIDTH)
        .skip_while(|name| name.is_empty() || name.starts_with("Unnamed"))
        .collect();
    let is_numbered =
        !has_header && names.len() > 1 && names.iter().zip(0..).all(|(name, place)| name.parse() == Ok(place));
    let has_index =
        below.len() == names.len() + 1 && fields(next, separator(next)).next().is_some_and(|index| !index.is_empty());
    // Rows with labels have their words and numbers in the same places.
    let is_labelled =
        own.contains(&true) && (own == below || has_header && (next.is_empty() || own.len() == below.len()));
    (is_numbered && has_index)
        || (!is_labelled && (is_title(text) || preamble(text).0 == text.len() || text.trim_end().ends_with("}:")))
}
