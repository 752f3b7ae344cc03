//! What each column of a table is, from its header, its first row and the flags.

use super::fields::{fields, separator};
use crate::read::sink::Layout;
use crate::read::token::MAX_WIDTH;
use crate::read::vocabulary::{is_number_like, shown};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Coordinate,
    /// It names the point, by its header.
    Label,
    /// It has words, and no header says what they are.
    Words,
    /// It tells which body the point belongs to.
    Group,
    /// It is empty, and must stay so.
    Margin,
    /// The user has left it out.
    Unused,
}

/// Whether a name is like those of coordinates: `x`, `V1`, `x_2`, `0`, `[,1]`, `pos_x` or `x (mm)`.
fn is_axis(name: &str) -> bool {
    let parts = || name.split(|c: char| !c.is_alphabetic()).filter(|part| !part.is_empty());
    let is_numbered = name.ends_with(|c: char| c.is_ascii_digit()) && parts().count() == 1;
    !name.is_empty()
        && (parts().all(|part| part.chars().count() == 1)
            || is_numbered
            || parts().any(|part| ["x", "y", "z", "X", "Y", "Z"].contains(&part)))
}

fn role_by_name(name: &str) -> Option<Role> {
    let lower = name.to_lowercase();
    let has =
        |list: &str| lower.split(|c: char| !c.is_alphabetic()).any(|part| list.split(' ').any(|word| word == part));
    let is_id = lower.ends_with("id") && (name.ends_with("Id") || name.ends_with("ID"));
    match () {
        () if has("polytope polygon polyhedron body shape group simplex triangle frame") && !is_axis(name) => {
            Some(Role::Group)
        }
        () if has("id idx index name label no nr number row rowname unnamed level key")
            || is_id
            || name.is_empty()
            || name == "#" =>
        {
            Some(Role::Label)
        }
        () if ["point", "vertex", "node", "atom", "...1"].contains(&lower.as_str()) => Some(Role::Label),
        () => None,
    }
}

#[derive(Default)]
pub struct Columns {
    /// It is empty if there is no header.
    pub names: Vec<String>,
    /// It is empty if all are coordinates.
    pub roles: Vec<Role>,
    /// The columns that `--use` picks, in its order.
    pub picked: Vec<usize>,
    /// Whether a heading has one word for each column but the first.
    pub may_have_index: bool,
    /// The place of the header among the headings.
    pub heading: Option<usize>,
}

/// The names of the columns of `row`, if `heading` is their header.
fn header(heading: &str, row: &[&str], is_next: bool, mark: Option<char>) -> Option<Vec<String>> {
    let own = separator(heading);
    let mut names: Vec<String> = fields(heading, own).take(MAX_WIDTH + 1).map(String::from).collect();
    let is_marked = own.is_some() && (own == mark || own == Some('\t')) || heading.contains(['\t', '"']);
    // With spaces alone, `Point cloud data` is a title, and `point x y` a header.
    let is_plain = names.iter().all(|name| {
        is_axis(name) || role_by_name(name).is_some() || name.len() > 1 && names.iter().any(|name| is_axis(name))
    }) && names.iter().filter(|name| is_axis(name)).count() >= 2.min(names.len());
    // pandas and R give the index no name.
    if names.len() + 1 == row.len()
        && names.len() > 1
        && !names[0].is_empty()
        && !row[0].is_empty()
        && (is_marked && is_next || is_plain || is_next && heading.starts_with(' '))
    {
        names.insert(0, String::new());
    }
    let has_angles = names.iter().any(|name| name.eq_ignore_ascii_case("gamma"));
    let is_header =
        is_marked && names.len() > 1 && is_next || is_plain || has_angles || is_next && heading.starts_with(' ');
    (is_header && (names.len() == row.len() || is_marked && is_plain && names.len() > row.len())).then_some(names)
}

/// Whether a comment is a header, as `numpy.savetxt` writes it. It must name each column, and at least two axes or an id.
pub fn is_header(comment: &str, count: usize) -> bool {
    let names: Vec<&str> = fields(comment, separator(comment)).take(MAX_WIDTH).collect();
    let is_named = |name: &&str| is_axis(name) && name.contains(char::is_alphabetic);
    names.len() == count && names.iter().filter(|name| is_named(name)).count() >= 2
        || names.len() == count
            && names.iter().any(is_named)
            && names.iter().any(|name| role_by_name(name) == Some(Role::Label))
}

impl Columns {
    /// The place of a column that the user gives by its name, or by its number from 1.
    fn find(&self, wanted: &str, count: usize) -> Result<usize, String> {
        let named = |same: fn(&str, &str) -> bool| {
            self.names.iter().position(|name| same(name, wanted) && wanted.parse::<usize>().is_err())
        };
        let numbered = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&place| place < count);
        let found = named(|a, b| a == b).or_else(|| named(str::eq_ignore_ascii_case)).or_else(numbered);
        found.ok_or_else(|| {
            format!("there is no column {}: give a name from the header, or a number from 1 to {count}", shown(wanted))
        })
    }

    /// `headings` are the lines of words above the first `row`, nearest last, each with its distance from it.
    pub fn new(headings: &[(u64, String)], row: &[&str], mark: Option<char>, layout: &Layout) -> Result<Self, String> {
        let last = headings.len().saturating_sub(1);
        // pandas prints the name of an index on a line of its own.
        let is_lone = |heading: &str| !heading.trim().contains(char::is_whitespace);
        let candidates = headings
            .iter()
            .enumerate()
            .rev()
            .take(1 + usize::from(headings.last().is_some_and(|(_, heading)| is_lone(heading))));
        let found = candidates.into_iter().find_map(|(i, (distance, heading))| {
            header(
                heading,
                row,
                *distance <= 2 + (last - i) as u64
                    && (*distance == 1 || heading.contains([',', ';', '|', '\t', '"']) || i < last),
                mark,
            )
            .map(|names| (names, i))
        });
        let (names, heading) = found.unzip();
        let mut columns = Self { names: names.unwrap_or_default(), heading, ..Self::default() };
        columns.may_have_index = columns.names.is_empty()
            && headings.last().is_some_and(|(distance, heading)| {
                *distance == 1 && heading.split_whitespace().count() + 1 == row.len()
            });
        let role = |place: usize| {
            let (name, field) = (columns.names.get(place), row.get(place).copied().unwrap_or(""));
            match name.and_then(|name| role_by_name(name)) {
                _ if field.is_empty() && name.is_none_or(String::is_empty) => Role::Margin,
                Some(role) => role,
                None if is_number_like(field) || field.is_empty() || name.is_some_and(|name| is_axis(name)) => {
                    Role::Coordinate
                }
                None => Role::Words,
            }
        };
        columns.roles = (0..row.len().max(columns.names.len())).map(role).collect();
        // R reads its own index back as a column `X`.
        if columns.names.first().is_some_and(|name| name == "X")
            && columns.names[1..].iter().any(|name| ["x", "X1", "V1"].contains(&name.as_str()))
        {
            columns.roles[0] = Role::Label;
        }
        columns.apply(layout)?;
        let is_nameless = |place: &usize| {
            columns.roles[*place] == Role::Label
                && columns.names[*place].is_empty()
                && row.get(*place).is_some_and(|field| is_number_like(field))
        };
        let count = columns.roles.iter().filter(|&&role| role == Role::Coordinate).count();
        match (0..columns.names.len()).filter(is_nameless).find(|&place| place > 0 || count < 2) {
            Some(place) => Err(format!(
                "column {} has no name, and may be an index or a coordinate: name the coordinates with --use",
                place + 1
            )),
            None if count == 0 && !row.is_empty() => {
                Err("no column of this row has a number: mend it, or put a # before it".into())
            }
            None => Ok(columns),
        }
    }

    fn apply(&mut self, layout: &Layout) -> Result<(), String> {
        self.picked =
            layout.picked.iter().map(|wanted| self.find(wanted, self.roles.len())).collect::<Result<_, _>>()?;
        for (place, role) in self.roles.iter_mut().enumerate() {
            match *role {
                _ if self.picked.contains(&place) => *role = Role::Coordinate,
                Role::Group if layout.group.is_none() => {}
                Role::Coordinate | Role::Margin if layout.picked.is_empty() => {}
                _ if !layout.picked.is_empty() || layout.group.is_some() => *role = Role::Unused,
                _ => {}
            }
        }
        if let Some(wanted) = &layout.group {
            let place = self.find(wanted, self.roles.len())?;
            self.roles[place] = Role::Group;
        }
        let coordinates =
            || self.names.iter().zip(&self.roles).filter(|(_, role)| **role == Role::Coordinate).map(|(name, _)| name);
        let is_slip = |name: &String| name.chars().all(|c| "OolI0123456789.-".contains(c));
        if layout.picked.is_empty()
            && coordinates().all(is_slip)
            && coordinates().any(|name| name.contains(char::is_alphabetic))
        {
            return Err("the line above may be a header, or a row with letters for 0 or 1: mend it, or name the coordinates with --use".into());
        }
        let stray = coordinates().find(|name| !is_axis(name)).filter(|_| coordinates().any(|name| is_axis(name)));
        match stray.filter(|_| layout.picked.is_empty() && !layout.rows && !self.has_angles()) {
            Some(name) => Err(format!(
                "the column {} may be a coordinate or something else: name the coordinates with --use",
                shown(name)
            )),
            None => Ok(()),
        }
    }

    /// The columns of the coordinates in the order of their axes, if the header names those in another, as `z,y,x` does.
    pub fn in_axis_order(&self) -> Option<Vec<usize>> {
        let places =
            (0..self.names.len()).filter(|&place| self.roles[place] == Role::Coordinate && self.picked.is_empty());
        let key = |place: usize| {
            let name = self.names[place].to_lowercase();
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
            let letter = name
                .split(|c: char| !c.is_alphabetic())
                .find_map(|part| ["x", "y", "z"].iter().position(|axis| *axis == part));
            let numbered = name[stem.len()..].parse().ok().map(|number: usize| (stem.to_owned(), number));
            Some((numbered.or(letter.map(|letter| (String::new(), letter)))?, place))
        };
        let mut keys: Vec<_> = places.map(key).collect::<Option<_>>()?;
        let is_turned = !keys.is_sorted() && keys.iter().all(|((stem, _), _)| *stem == keys[0].0.0);
        keys.sort_unstable();
        (is_turned && keys.windows(2).all(|pair| pair[0].0 != pair[1].0))
            .then(|| keys.iter().map(|(_, place)| *place).collect())
    }

    /// The name of a column of numbers in `row` that is taken for labels, where a slip in the header could be the cause.
    /// It leaves one coordinate, or it follows a column of words whose name it may be.
    pub fn doubtful_label(&self, row: &[&str]) -> Option<&String> {
        let is_shifted = self.names.first()?.is_empty() && !is_number_like(row.first()?);
        let count = self.roles.iter().filter(|&&role| role == Role::Coordinate).count();
        let is_dropped = |place: &usize| self.roles[*place] == Role::Label && is_number_like(row[*place]);
        self.names.get((0..row.len()).find(is_dropped).filter(|_| is_shifted || count < 2)?)
    }

    /// Whether each row is the lengths and angles of a cell.
    pub fn has_angles(&self) -> bool {
        let coordinates = self.names.iter().zip(&self.roles).filter(|(_, role)| **role == Role::Coordinate);
        coordinates.map(|(name, _)| name.to_lowercase()).eq(["a", "b", "c", "alpha", "beta", "gamma"])
    }
}
