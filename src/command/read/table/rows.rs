//! The rows of a table, gathered into bodies. A row of totals is checked against the others and left out.

use super::columns::{Columns, Role};
use super::fields::{fields, separator, ungrouped};
use super::headings::Plan;
use crate::exact::rational;
use crate::read::notes::Note;
use crate::read::sink::{Blocks, Sink};
use crate::read::token::{MAX_WIDTH, is_decimal, looks_numeric, number, spaced_number};
use crate::read::vocabulary::shown;
use crate::record::{Data, Fault, Grid, Id, Kind, Record};
use num_rational::BigRational;
use std::collections::HashSet;

/// Labels of rows that are computed from the others.
const SUMMARIES: [&str; 12] =
    ["total", "totals", "sum", "grand total", "all", "mean", "average", "avg", "median", "min", "max", "std"];

/// The rows of one body.
struct Body {
    line: u64,
    name: Option<String>,
    grid: Result<Grid, Fault>,
    /// The label of the latest row.
    label: String,
    blocks: Blocks,
}

pub struct Table {
    separator: Option<char>,
    columns: Columns,
    pub is_framed: bool,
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

pub fn is_marked_row(line: &str, count: usize) -> bool {
    line.trim_start()
        .strip_prefix('#')
        .is_some_and(|rest| looks_numeric(rest) && fields(rest, separator(rest)).count() == count)
}

impl Table {
    pub fn new(Plan { separator, columns, promised }: Plan, is_framed: bool, has_commas: bool) -> Self {
        Self {
            separator,
            columns,
            is_framed,
            promised,
            marks: [false; 2],
            has_commas,
            note: None,
            sums: Vec::new(),
            body: None,
            ended: HashSet::new(),
        }
    }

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

    pub fn add(&mut self, line: u64, text: &str, sink: &mut Sink) -> Result<(), Fault> {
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
    pub fn has_marked_row(&self, line: &str) -> bool {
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

    pub fn end_body(&mut self, sink: &mut Sink) {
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
}
