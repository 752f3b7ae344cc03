//! Tables with a point on each row: plain, CSV, Markdown, or a matrix as a program prints it.

mod columns;
mod fields;

use super::lexer::MAX_TOKEN;
use super::notes::Note;
use super::sink::{Blocks, Sink};
use super::source::{Source, decode};
use super::token::{MAX_WIDTH, is_decimal, looks_numeric, number, spaced_number};
use super::vocabulary::{is_number_like, is_title, preamble, shown};
use crate::exact::rational;
use crate::record::{Data, Fault, Grid, Id, Kind, Record};
use columns::{Columns, Role};
use fields::{content, fields, has_decimal_comma, has_open_cell, join_thousands, separator, ungrouped};
use num_rational::BigRational;
use std::collections::HashSet;

/// Labels of rows that are computed from the others.
const SUMMARIES: [&str; 12] =
    ["total", "totals", "sum", "grand total", "all", "mean", "average", "avg", "median", "min", "max", "std"];

/// The most lines of a quoted cell.
const CELL_LINES: u64 = 100;

/// The rows of one body.
struct Body {
    line: u64,
    name: Option<String>,
    grid: Result<Grid, Fault>,
    /// The label of the latest row.
    label: String,
    blocks: Blocks,
}

struct Table {
    separator: Option<char>,
    columns: Columns,
    is_framed: bool,
    /// The rows and columns that Julia's heading promises.
    promised: Option<(usize, usize)>,
    /// Whether points and commas have stood inside numbers.
    marks: [bool; 2],
    /// Whether any column has decimal commas, so that a point groups thousands.
    has_commas: bool,
    /// What the latest row has raised.
    note: Option<Note>,
    /// The sums of the columns of all bodies that have ended, if a column tells them apart.
    sums: Vec<BigRational>,
    body: Option<Body>,
    ended: HashSet<String>,
}

/// Whether a column goes 0, 1, 2, … or 1, 2, 3, ….
fn counts_rows(grid: &Grid, column: usize) -> bool {
    let from = |first: i64| (0..grid.rows).zip(first..).all(|(row, place)| grid.get(row, column) == place.into());
    grid.width > 1 && grid.rows > 2 && (from(0) || from(1))
}

fn is_summary(label: &str) -> bool {
    SUMMARIES.contains(&label.trim_end_matches(':').to_lowercase().as_str())
}

fn sum(grid: &Grid, column: usize) -> BigRational {
    let words =
        grid.words().map(|words| words[column..].iter().step_by(grid.width).map(|&x| i128::from(x)).sum::<i128>());
    words.map_or_else(
        || (0..grid.rows).map(|row| rational(&grid.get(row, column))).sum(),
        |sum| BigRational::from_integer(sum.into()),
    )
}

fn computed(label: &str) -> String {
    format!("the row labelled {} may be computed from the others: remove it, or give it a name", shown(label))
}

fn is_marked_row(line: &str, count: usize) -> bool {
    line.trim_start()
        .strip_prefix('#')
        .is_some_and(|rest| looks_numeric(rest) && fields(rest, separator(rest)).count() == count)
}

impl Table {
    fn entry(&mut self, text: &str, grid: &mut Grid) -> Result<(), String> {
        let grouped = self.separator.filter(|&mark| mark == ';').and_then(|_| ungrouped(text, &[' ', '.']));
        let is_decimal_point = !self.has_commas && text.matches('.').count() == 1 && !text.contains(',');
        if grouped.is_some() && is_decimal_point {
            self.note = Some(Note::Thousands);
        }
        let spaced = || ungrouped(text, &[' ']).filter(|_| self.separator == Some(';'));
        let joined = if is_decimal_point { spaced() } else { grouped };
        let text = joined.as_deref().unwrap_or(text);
        self.marks = [self.marks[0] || text.contains('.'), self.marks[1] || text.contains(',')];
        if self.marks == [true; 2] {
            return Err(
                "both points and commas stand inside numbers, so one may group thousands: use one decimal mark".into(),
            );
        }
        grid.has_decimals |= is_decimal(text);
        grid.push(if self.separator == Some(';') { number(&text.replacen(',', ".", 1)) } else { spaced_number(text) }?)
    }

    /// Checks the fields that are no coordinates, and gives them as the label of the row.
    fn label(&self, row: &[&str]) -> Result<String, String> {
        let Columns { roles, names, .. } = &self.columns;
        let mut label = Vec::new();
        for (place, &role) in roles.iter().enumerate() {
            let field = row.get(place).copied().unwrap_or("");
            match role {
                Role::Coordinate if field.is_empty() && !names.is_empty() => {
                    return Err(format!("the column {} has no entry in this row", shown(&names[place])));
                }
                Role::Margin if !field.is_empty() => {
                    return Err("this row has an entry in a column that is empty in the rows above".into());
                }
                Role::Words if looks_numeric(field) && number(field).is_ok() => {
                    return Err(format!(
                        "column {} has words above and a number here: mend it, or name the coordinates with --use",
                        place + 1
                    ));
                }
                Role::Label | Role::Words | Role::Unused | Role::Group => {
                    label.extend((role != Role::Group || !field.is_empty()).then_some(field))
                }
                _ => {}
            }
        }
        if row.len() != roles.len() && (row.len() > roles.len() || names.is_empty()) {
            return Err(format!(
                "the rows are ragged: this one has {} entries, and the first has {}",
                row.len(),
                roles.len()
            ));
        }
        Ok(label.join("\t"))
    }

    fn push(&mut self, text: &str, grid: &mut Grid, last_label: &mut String) -> Result<(), String> {
        if self.separator.is_none() && grid.width == 1 && text.contains(',') {
            return Err("the rows are ragged: this one has a comma, and the first has one entry".into());
        } else if self.columns.roles.is_empty() {
            fields(text, self.separator).try_for_each(|field| self.entry(field, grid))?;
            return grid.end_row();
        }
        let row: Vec<&str> = fields(text, self.separator).take(MAX_WIDTH + 1).collect();
        let (label, roles) = (self.label(&row)?, &self.columns.roles);
        let is_chosen = roles.contains(&Role::Unused) || roles.contains(&Role::Group);
        if !label.trim().is_empty() && label == *last_label && !is_chosen {
            return Err(format!(
                "the label {} repeats: if it tells bodies apart say --group, and if not name the coordinates with --use",
                shown(&label)
            ));
        }
        let is_unlabelled = label.trim().is_empty() && !last_label.trim().is_empty() && !is_chosen;
        let is_summary = grid.rows > 0 && label.split('\t').any(is_summary);
        let mut places = self.columns.picked.clone();
        places.extend(
            (0..roles.len()).filter(|&place| self.columns.picked.is_empty() && roles[place] == Role::Coordinate),
        );
        let mut summary = Grid::default();
        let target = if is_summary || is_unlabelled { &mut summary } else { &mut *grid };
        places.iter().try_for_each(|&place| self.entry(row.get(place).copied().unwrap_or(""), target))?;
        target.end_row()?;
        let is_total = |column: usize| rational(&summary.get(0, column)) == sum(grid, column);
        if summary.rows > 0 {
            (summary.width == grid.width && (0..grid.width).all(is_total))
                .then_some(())
                .ok_or_else(|| computed(&label))?;
            self.note = Some(Note::Totals);
        }
        *last_label = label;
        Ok(())
    }

    fn add(&mut self, line: u64, text: &str, sink: &mut Sink) -> Result<(), Fault> {
        let (roles, has_angles) = (&self.columns.roles, self.columns.has_angles());
        let place = roles
            .iter()
            .position(|&role| role == Role::Group || has_angles && matches!(role, Role::Label | Role::Words));
        let name = place.and_then(|place| fields(text, self.separator).nth(place)).filter(|name| !name.is_empty());
        if has_angles || self.body.as_ref().is_some_and(|body| name.is_some() && body.name.as_deref() != name) {
            self.end_body(sink);
        }
        let mut body = self.body.take().unwrap_or_else(|| {
            let is_split = !has_angles && name.is_some_and(|name| self.ended.contains(name));
            let split =
                || Fault::new(line, "the rows of this body do not stand together: sort the table by its column");
            let grid = if is_split { Err(split()) } else { Ok(Grid::new()) };
            Body { line, name: name.map(String::from), grid, label: String::new(), blocks: Blocks::default() }
        });
        body.blocks.add(line);
        if let Some(why) = body.grid.as_mut().ok().and_then(|grid| self.push(text, grid, &mut body.label).err()) {
            body.grid = Err(Fault::new(line, why));
        }
        self.note.take().into_iter().for_each(|note| sink.note(line, note));
        match body.grid {
            Err(fault) if fault.is_overflow() => return Err(fault),
            _ => self.body = Some(body),
        }
        Ok(())
    }

    /// Whether a line that starts with `#` is a row with an id such as `#1`.
    fn has_marked_row(&self, line: &str) -> bool {
        self.columns.roles.first().is_some_and(|&role| role != Role::Coordinate)
            && is_marked_row(line, self.columns.roles.len())
    }

    fn check(&self, line: u64, grid: Grid, sink: &mut Sink) -> Result<Grid, Fault> {
        if let Some((rows, width)) = self.promised.filter(|&promised| promised != (grid.rows, grid.width)) {
            return Err(Fault::new(
                line,
                format!("the heading promises {rows} by {width} numbers, and {} by {} follow", grid.rows, grid.width),
            ));
        }
        if !self.columns.names.is_empty()
            || !self.columns.picked.is_empty()
            || sink.layout.group.is_some()
            || self.promised.is_some()
            || !sink.points
            || grid.len() == 0
        {
            return Ok(grid);
        }
        if self.columns.may_have_index && counts_rows(&grid, 0) && !sink.layout.rows {
            return Err(Fault::new(
                line,
                "the first column may be an index under a header: name the others with --use, or say --rows",
            ));
        }
        let first: Vec<Option<i64>> = grid.row(0).take(MAX_WIDTH).map(|x| x.to_i64()).collect();
        if grid.width > 2 && (counts_rows(&grid, 0) || counts_rows(&grid, grid.width - 1)) {
            sink.note(line, Note::Index);
        } else if self.separator.is_some()
            && first.len() > 1
            && first.iter().copied().eq((0..first.len() as i64).map(Some))
            || first == [Some(2), Some(grid.rows as i64 - 1)]
        {
            sink.note(line, Note::Header);
        }
        Ok(grid)
    }

    fn end_body(&mut self, sink: &mut Sink) {
        let Some(Body { line, name, mut grid, blocks, .. }) = self.body.take() else { return };
        if let (Some(name), Ok(own), false) = (&name, &grid, self.columns.has_angles()) {
            let sums: Vec<_> = (0..own.width).map(|column| sum(own, column)).collect();
            if own.rows > 1 || !is_summary(name) {
                self.sums.resize(sums.len(), BigRational::default());
                self.sums.iter_mut().zip(sums).for_each(|(all, own)| *all += own);
            } else if sums == self.sums {
                return sink.note(line, Note::Totals);
            } else {
                grid = Err(Fault::new(line, computed(name)));
            }
        }
        blocks.note(line, sink);
        let kind = if self.columns.has_angles() { Kind::Angles } else { Kind::Rows };
        let data = grid.and_then(|grid| self.check(line, grid, sink)).map(|grid| Data::new(kind, grid));
        self.ended.extend(name.clone().filter(|_| kind == Kind::Rows));
        sink.hold(Record::named(name.map(Id::Text), line, data));
    }

    /// The table whose first row is `text`. `headings` are the lines above it.
    fn new(
        line: u64,
        (text, is_framed): (&str, bool),
        headings: &[(u64, String)],
        sink: &mut Sink,
    ) -> Result<Self, Fault> {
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
        Ok(Self {
            separator: mark,
            columns,
            is_framed,
            promised: headings.last().and_then(promise),
            marks: [false; 2],
            has_commas: false,
            note: None,
            sums: Vec::new(),
            body: None,
            ended: HashSet::new(),
        })
    }
}

/// Whether a line above the data is a title or a header. `next` is the line below it.
fn is_heading(text: &str, next: &str, has_header: bool) -> bool {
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

/// Reads the next line, and those below it that a quoted cell spans.
fn read_row(source: &mut Source, text: &mut String) -> Result<Option<u64>, Fault> {
    let (line, mut more) = (source.read_line(text)?, String::new());
    while let Some(line) = line.filter(|_| text.contains('"') && has_open_cell(text)) {
        if source.line > line + CELL_LINES || text.len() > MAX_TOKEN || source.read_line(&mut more)?.is_none() {
            return Err(Fault::new(line, "a quote on this line is never closed"));
        }
        text.extend([" ", &more]);
    }
    join_thousands(text);
    Ok(line)
}

pub fn read(source: &mut Source, sink: &mut Sink) -> Result<(), Fault> {
    let (mut text, mut next, mut headings) = (String::new(), String::new(), Vec::<(u64, String)>::new());
    let (mut table, mut outside, mut ahead, mut comment) = (None::<Table>, None, None, None);
    let has_commas = decode(source.buffered()).lines().any(has_decimal_comma);
    while let Some(line) = if ahead.is_some() {
        ahead.take().inspect(|_| std::mem::swap(&mut text, &mut next))
    } else {
        read_row(source, &mut text)?
    } {
        let is_under = |(_, heading): &(u64, String)| is_marked_row(&text, fields(heading, separator(heading)).count());
        if table.as_ref().map_or_else(|| headings.last().is_some_and(is_under), |table| table.has_marked_row(&text)) {
            text = text.replacen('#', "№", 1);
        }
        let (row, is_framed) = content(&text);
        if row.is_empty() {
            // Without a space, the sign may start an id.
            let marked = text.trim_start().strip_prefix('#');
            marked.iter().filter(|rest| looks_numeric(rest)).for_each(|rest| sink.pass_over(line, rest));
            comment = marked.filter(|_| table.is_none()).map(|rest| (line, rest.trim().to_owned())).or(comment);
            continue;
        }
        if table.is_none() {
            let mut below_comment = None;
            while let Some(below) = read_row(source, &mut next)? {
                if !content(&next).0.is_empty() || next.trim_start().strip_prefix('#').is_some_and(looks_numeric) {
                    ahead = Some(below);
                    break;
                }
                below_comment =
                    next.trim_start().strip_prefix('#').map(|rest| (below, rest.trim().to_owned())).or(below_comment);
            }
            if is_heading(
                row,
                if ahead.is_some() { content(&next).0 } else { "" },
                !headings.is_empty()
                    && separator(row).is_some()
                    && separator(&headings[headings.len() - 1].1) == separator(row),
            ) {
                sink.title(line, row);
                headings
                    .drain(..headings.len().saturating_sub(1))
                    .for_each(|(above, heading)| sink.pass_over(above, &heading));
                comment = below_comment;
                headings.push((line, row.chars().take(64 * MAX_WIDTH).collect()));
                continue;
            }
            let count = fields(row, separator(row)).count();
            let has_header = headings.last().is_some_and(|(_, heading)| columns::is_header(heading, count));
            headings.extend(comment.take().filter(|(_, comment)| !has_header && columns::is_header(comment, count)));
            table = Some(Table { has_commas, ..Table::new(line, (row, is_framed), &headings, sink)? });
        }
        let Some(table) = &mut table else { continue };
        match (table.is_framed, is_framed, outside) {
            // Macaulay2 gives the type of a matrix below it, under a line of exponents.
            (true, false, _) if row.starts_with('o') && row.contains(" : ") => outside = None,
            (true, _, Some(line)) => return Err(Fault::new(line, "this line stands outside the frame of the matrix")),
            (true, false, None) => outside = Some(line),
            _ => table.add(line, row, sink)?,
        }
    }
    if let Some(line) = outside {
        return Err(Fault::new(line, "this line stands outside the frame of the matrix"));
    }
    table.iter_mut().for_each(|table| table.end_body(sink));
    Ok(())
}
