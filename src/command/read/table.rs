//! One body as a plain or CSV table, with a point on each row.

use super::source::Source;
use super::token::{is_decimal, looks_numeric, number, spaced_number};
use crate::record::{Data, Fault, Grid, Kind, Record};

/// Headings of a first column that names the points.
const LABELS: [&str; 10] = ["", "id", "index", "name", "label", "point", "vertex", "no", "nr", "row"];

/// Words that stand for a missing number, and so never start a title.
const MISSING: [&str; 6] = ["nan", "inf", "null", "none", "n/a", "infinity"];

/// The line up to a comment. Inside a row `//` is Julia's fraction bar, and a spreadsheet's `#N/A` is a bad entry.
fn uncommented(line: &str) -> &str {
    let is_error = |rest: &str| {
        let word = rest.trim_start_matches(|c: char| c.is_ascii_uppercase() || "/0".contains(c));
        rest.starts_with("N/A") || (word.len() + 3 <= rest.len() && word.starts_with(['!', '?']))
    };
    match line.split_once('#') {
        _ if ["//", "%"].iter().any(|mark| line.trim_start().starts_with(mark)) => "",
        Some((before, rest)) if !is_error(rest) => before,
        _ => line,
    }
}

/// What parts the fields of this line, or `None` for spaces.
fn separator(line: &str) -> Option<char> {
    let unquoted: String = line.split('"').step_by(2).collect();
    let commas = unquoted.contains(',')
        && unquoted.split(',').all(|field| !field.trim().contains(char::is_whitespace) || !looks_numeric(field.trim()));
    [';', '|'].into_iter().find(|&mark| unquoted.contains(mark)).or(commas.then_some(','))
}

/// The fields without quotes and padding. Empty ones at the end are dropped.
fn fields(line: &str, separator: Option<char>) -> Vec<&str> {
    let mut quoted = false;
    let parts = line.split(|c: char| {
        quoted ^= c == '"';
        !quoted && separator.map_or(c.is_whitespace(), |mark| c == mark)
    });
    let mut fields: Vec<&str> = parts.map(|field| field.trim().trim_matches('"').trim()).collect();
    while fields.last() == Some(&"") {
        fields.pop();
    }
    fields.retain(|field| separator.is_some() || !field.is_empty());
    fields
}

/// Whether a line above the data is a title or a header, and so not a row with a bad entry.
///
/// `names` is the heading above it. A line that has a number and fits those names is a row.
fn is_heading(fields: &[&str], separator: Option<char>, names: &[&str]) -> bool {
    let numeric = fields.iter().filter(|field| looks_numeric(field) && !field.contains(' ')).count();
    let is_missing = |field: &&str| field.starts_with('#') || MISSING.contains(&&*field.to_lowercase());
    let is_word = |field: &&str| field.chars().filter(|c| c.is_alphabetic()).count() >= 3;
    let titled = match separator {
        Some(_) => fields.first().is_some_and(|first| first.split(' ').filter(is_word).count() >= 2),
        None => {
            (fields.first().is_some_and(is_word) && numeric == 1)
                || (fields.iter().copied().filter(is_word).count() >= 2 && 2 * numeric < fields.len())
        }
    };
    let bad_row = fields.iter().any(is_missing) && fields.iter().all(|field| is_missing(field) || looks_numeric(field));
    !bad_row && (numeric == 0 || (titled && names.len() != fields.len()))
}

struct Table {
    separator: Option<char>,
    /// How many leading columns are labels, or else empty.
    margin: usize,
    labelled: bool,
    last_label: String,
    marks: [bool; 2],
    grid: Grid,
}

impl Table {
    /// The table whose first row is `content`, or nothing if that is one more heading.
    fn starting_at(content: &str, heading: &str) -> Result<Option<Self>, String> {
        let (separator, names) = (separator(content), fields(heading, separator(heading)));
        let row = fields(content, separator);
        let is_index =
            |row: &[&str]| row.len() > 2 && row[0].is_empty() && (0..).zip(&row[1..]).all(|(i, x)| x.parse() == Ok(i));
        // With spaces alone, `Point cloud data` is a title, and `point x y` a header.
        let mark = Some(separator.unwrap_or('\t')).filter(|&mark| heading.contains(mark));
        let is_axis = |name: &&str| name.chars().filter(|c| c.is_alphabetic()).count() < 2;
        let labelled = names.len() == row.len()
            && names.len() > 1
            && LABELS.contains(&&*names[0].to_lowercase())
            && (mark.is_some() || names[1..].iter().all(is_axis));
        if !(labelled && row[1..].iter().all(|x| looks_numeric(x)))
            && (is_heading(&row, separator, &names) || heading.is_empty() && is_index(&row))
        {
            return Ok(None);
        }
        let margin = row.iter().take_while(|field| field.is_empty()).count().max(usize::from(labelled));
        let slots = mark.map_or(0, |mark| content.split(mark).count());
        let is_unfilled = |&(i, name): &(usize, &&str)| {
            !name.is_empty() && i >= usize::from(labelled) && (i < margin || i >= row.len())
        };
        if let Some((_, name)) = names.iter().enumerate().filter(|_| names.len() == slots).find(is_unfilled) {
            return Err(format!("the column {name:?} has no entry in this row"));
        }
        Ok(Some(Self { separator, margin, labelled, last_label: String::new(), marks: [false; 2], grid: Grid::new() }))
    }

    fn push(&mut self, line: &str) -> Result<(), String> {
        let fields = fields(line, self.separator);
        let (margin, entries) = fields.split_at(self.margin.min(fields.len()));
        let label = margin.concat();
        if !label.is_empty() && !self.labelled {
            return Err("this row has an entry in a column that is empty in the rows above".into());
        }
        if !label.is_empty() && label == self.last_label {
            return Err(format!(
                "the label {label:?} repeats, but a table holds one body: give each body a file or a bracket list"
            ));
        }
        self.last_label = label;
        for entry in entries {
            self.marks = [self.marks[0] || entry.contains('.'), self.marks[1] || entry.contains(',')];
            if self.marks == [true; 2] {
                return Err(
                    "both points and commas stand inside numbers, so one may group thousands: use one decimal mark"
                        .into(),
                );
            }
            self.grid.has_decimals |= is_decimal(entry);
            let comma_is_decimal = self.separator == Some(';');
            self.grid.push(if comma_is_decimal {
                number(&entry.replacen(',', ".", 1))
            } else {
                spaced_number(entry)
            }?)?;
        }
        self.grid.end_row()
    }
}

pub fn read(source: &mut Source) -> Result<Option<Record>, Fault> {
    let (mut text, mut heading, mut table) = (String::new(), String::new(), None::<(u64, Table)>);
    while let Some(line) = source.read_line(&mut text)? {
        let content = uncommented(&text);
        if content.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c)) {
            continue;
        }
        if table.is_none() {
            table =
                Table::starting_at(content, &heading).map_err(|why| Fault::new(line, why))?.map(|table| (line, table));
            heading = content.into();
        }
        if let Some((_, table)) = &mut table {
            table.push(content).map_err(|why| Fault::new(line, why))?;
        }
    }
    Ok(table.map(|(line, table)| Record::new(line, Ok(Data { kind: Kind::Rows, grid: table.grid }))))
}
