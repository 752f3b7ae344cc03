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
        });
        let mut columns = Self { names: found.unwrap_or_default(), ..Self::default() };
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
        let stray = coordinates().find(|name| !is_axis(name)).filter(|_| coordinates().any(|name| is_axis(name)));
        match stray.filter(|_| layout.picked.is_empty() && !layout.rows && !self.has_angles()) {
            Some(name) => Err(format!(
                "the column {} may be a coordinate or something else: name the coordinates with --use",
                shown(name)
            )),
            None => Ok(()),
        }
    }

    /// Whether each row is the lengths and angles of a cell.
    pub fn has_angles(&self) -> bool {
        let coordinates = self.names.iter().zip(&self.roles).filter(|(_, role)| **role == Role::Coordinate);
        coordinates.map(|(name, _)| name.to_lowercase()).eq(["a", "b", "c", "alpha", "beta", "gamma"])
    }
}
