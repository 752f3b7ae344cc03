//! What a reader says aloud: each guess that it makes, and all numbers that it passes over.

use super::token::looks_numeric;
use super::vocabulary::shown;
use std::collections::HashSet;

/// So many names of keys get a note of their own.
const MOST_NAMES: usize = 12;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Note {
    Columns,
    Homogeneous,
    LastEntry,
    Index,
    Header,
    Blocks,
    Palp,
    Latte,
    Angles,
    Centred,
    Axes,
    Thousands,
    Negated,
    Totals,
    Denominator(String),
    Label(String),
    /// A line with numbers, or a key or a section with numbers or flags, is passed over.
    Line(String),
    Name(String),
}

impl Note {
    /// Whether it names another reading of bare rows, which `--rows` rules out.
    pub fn is_other_reading(&self) -> bool {
        use Note::{Angles, Blocks, Centred, Columns, Header, Homogeneous, Index, LastEntry, Palp};
        matches!(self, Columns | Homogeneous | LastEntry | Index | Header | Blocks | Palp | Angles | Centred)
    }

    pub fn text(&self) -> String {
        let text = match self {
            Self::Columns => {
                "the rows are read as points, but there are more columns: if those are the points, say --columns"
            }
            Self::Homogeneous => {
                "every point starts with 1, which is read as a coordinate: if it homogenises, say --homogeneous"
            }
            Self::LastEntry => {
                "the last entry of each vertex is read as a coordinate: if it homogenises, say --homogeneous"
            }
            Self::Index => {
                "a column counts the rows, and is read as a coordinate: if it is an index, name the others with --use"
            }
            Self::Header => "the first row is read as a point: if it is a header or a count, put a # before it",
            Self::Blocks => {
                "blank lines part the rows, which are read as one body: if they are several, put brackets around each"
            }
            Self::Palp => {
                "the rows are read as the points of a PALP matrix: if they are inequalities, say --format latte or --format polylib"
            }
            Self::Latte => {
                "every row starts with 1, and is read as an inequality: if they are vertices, say --format latte-vertices"
            }
            Self::Angles => {
                "the rows are read as one lattice: if each is lengths and angles, head them a b c alpha beta gamma"
            }
            Self::Centred => {
                "the space group is centred, so the crystal's lattice may be finer than this cell's: if that is wanted, give a primitive cell"
            }
            Self::Axes => {
                "the header names the axes in another order: points keep the order of the columns, and cells and targets take that of the axes"
            }
            Self::Thousands => {
                "a point before three digits is read as a decimal point: if it groups thousands, remove it"
            }
            Self::Negated => "the Gram matrix has a negative diagonal, so its negative is read",
            Self::Totals => "a row of totals is passed over",
            Self::Denominator(factor) => &format!(
                "the body is where the grading is 1 as it is written: Normaliz would first divide it by {factor}"
            ),
            Self::Label(name) => &format!(
                "the numbers under {} are taken as labels: if they are coordinates, name those with --use",
                shown(name)
            ),
            Self::Line(text) => {
                &format!("{} has numbers, and is passed over: if it is a comment, put a # before it", shown(text))
            }
            Self::Name(name) if name.is_empty() => "more keys with numbers or flags are not read",
            Self::Name(name) => &format!(
                "{} has numbers or flags that are not read: if it changes nothing, say --ignore with its name",
                shown(name)
            ),
        };
        format!("note: {text}{}", if self.is_other_reading() { "; if not, say --rows" } else { "" })
    }
}

/// The notes that a run has given. Each comes once.
#[derive(Default)]
pub struct Told {
    kinds: HashSet<std::mem::Discriminant<Note>>,
    names: Vec<String>,
}

impl Told {
    /// The note, or one for all further names, unless it has been given.
    pub fn first(&mut self, note: Note) -> Option<Note> {
        let Note::Name(name) = note else { return self.kinds.insert(std::mem::discriminant(&note)).then_some(note) };
        if self.names.len() > MOST_NAMES || self.names.contains(&name) {
            return None;
        }
        self.names.push(name.clone());
        Some(Note::Name(if self.names.len() > MOST_NAMES { String::new() } else { name }))
    }
}

/// Whether some word of a text is a number. A name such as `x1` is none.
pub fn has_numbers(text: &str) -> bool {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').any(looks_numeric)
}
