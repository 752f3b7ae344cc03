//! Rows of input numbers, checked at the door and kept in the form that they came in.

use super::error::{Error, ensure};
use crate::numbers::{
    Allowance, Int, Number, Ratio, Rational, Real, Row, Rows, Wide, homogeneous, matrix, memory, text,
};
use crate::status::{ErrorKind, Step};
use std::borrow::Cow;
use std::str::FromStr;

/// The entries of a matrix, row by row, in one of the forms that the library reads.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Numbers<'a> {
    /// Machine integers.
    Integers(&'a [i64]),
    /// Fractions of machine integers.
    Fractions(&'a [Ratio]),
    /// Doubles, each taken as the exact number that it is.
    Doubles(&'a [f64]),
    /// Integers, fractions and decimals such as `-12`, `7/3` and `1.5e-3`, read exactly.
    Text(&'a [&'a str]),
    /// Numbers that were parsed, or that came from an answer. A square root is taken only as a bound.
    Parsed(&'a [Number]),
}

impl Numbers<'_> {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Integers(entries) => entries.len(),
            Self::Fractions(entries) => entries.len(),
            Self::Doubles(entries) => entries.len(),
            Self::Text(entries) => entries.len(),
            Self::Parsed(entries) => entries.len(),
        }
    }

    /// How many rows of `width` entries there are, if that is at most `limit`.
    #[inline(always)]
    pub(crate) fn count(&self, width: usize, limit: usize) -> Result<usize, Error> {
        let count = self.len() / width;
        ensure!(count * width == self.len(), InvalidArgument, "{} entries are not rows of {width}", self.len());
        check_count(count, limit).map(|()| count)
    }
}

#[inline(always)]
pub fn check_count(count: usize, limit: usize) -> Result<(), Error> {
    ensure!(count <= limit, TooLarge, "{count} rows are more than the limit of {limit}");
    Ok(())
}

/// The error for the entry at `index`, which is shown as `shown`.
pub fn bad_entry(kind: ErrorKind, index: usize, width: usize, shown: &str) -> Error {
    let (row, column) = (index / width, index % width);
    Error::in_row(kind, row, format!("row {}, entry {}: {shown} {}", row + 1, column + 1, complaint(kind)))
}

pub fn check_finite(entries: &[f64], width: usize) -> Result<(), Error> {
    match entries.iter().position(|x| !x.is_finite()) {
        Some(index) => Err(bad_entry(ErrorKind::NotFinite, index, width, &entries[index].to_string())),
        None => Ok(()),
    }
}

/// Shows at most the start of a text in a message.
fn quoted(text: &str) -> String {
    let start: String = text.chars().take(24).collect();
    format!("{start:?}{}", if start.len() < text.len() { "…" } else { "" })
}

/// What is wrong with a number, as the end of a sentence.
fn complaint(kind: ErrorKind) -> String {
    match kind {
        ErrorKind::TooLarge => format!("has more than {} digits", crate::limits::MAX_DIGITS),
        ErrorKind::ZeroDenominator => "has a zero denominator".into(),
        ErrorKind::NotFinite => "is not finite".into(),
        _ => "is not an integer, a fraction or a decimal".into(),
    }
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text::parse(text) {
            Ok((num, den)) => Ok(Self::fraction(Rational::new(num, den))),
            Err(kind) => Err(Error::new(kind, format!("{} {}", quoted(text), complaint(kind)))),
        }
    }
}

#[inline(always)]
pub fn check_dim(dim: usize, most: usize, what: &str) -> Result<(), Error> {
    let fits = (1..=most).contains(&dim);
    ensure!(fits, UnsupportedDimension, "dimension {dim} is not supported for {what}: the range is 1 to {most}");
    Ok(())
}

enum Entries<'a> {
    Words(Cow<'a, [i64]>),
    Fractions(Vec<Ratio>),
    Doubles(Vec<f64>),
    /// The rows, and their entries in doubles, which a pass reads far faster.
    Homogeneous(Rows, Vec<f64>),
}

impl Entries<'_> {
    fn homogeneous(rows: Rows, width: usize) -> Step<Self> {
        let rough = rows.iter().flat_map(|row| row[1..].iter().map(|x| (Wide::of(x) / Wide::of(&row[0])).to_f64()));
        let rough = memory::collected(rows.len() * width, rough)?;
        Ok(Self::Homogeneous(rows, rough))
    }
}

/// Rows of numbers that have passed the checks.
pub struct Table<'a> {
    pub width: usize,
    pub count: usize,
    entries: Entries<'a>,
}

/// Reads entries of any length. If all are machine integers, they are kept as such.
fn read_long<T>(
    entries: &[T],
    width: usize,
    word: impl Fn(&T) -> Option<i64>,
    parts: impl Fn(&T) -> Result<Rational, (ErrorKind, String)>,
) -> Result<Entries<'static>, Error> {
    let words = memory::collected(entries.len(), entries.iter().map_while(&word))?;
    if words.len() == entries.len() {
        return Ok(Entries::Words(words.into()));
    }
    drop(words);
    let (mut rows, mut allowance) = (memory::reserved(entries.len() / width)?, Allowance::default());
    for (i, row) in entries.chunks(width).enumerate() {
        let mut read = Vec::with_capacity(width);
        for (j, entry) in row.iter().enumerate() {
            allowance.spend(256)?;
            let x = word(entry)
                .map_or_else(|| parts(entry), |word| Ok(Int::from(word).into()))
                .map_err(|(kind, shown)| bad_entry(kind, i * width + j, width, &shown))?;
            allowance.spend(memory::weight([&x.num]) + (width + 1) * memory::weight([&x.den]))?;
            read.push(x);
        }
        rows.push(homogeneous(read.into_iter()));
    }
    Ok(Entries::homogeneous(rows, width)?)
}

impl<'a> Table<'a> {
    /// Copies rows of `width` entries. It refuses more than `limit` of them, and names the first entry that is no
    /// finite number.
    pub fn read(numbers: Numbers, width: usize, limit: usize) -> Result<Self, Error> {
        let count = numbers.count(width, limit)?;
        let entries = match numbers {
            Numbers::Integers(entries) => Entries::Words(memory::copied(entries)?.into()),
            Numbers::Fractions(entries) => {
                if let Some(index) = entries.iter().position(|x| x.den == 0) {
                    let shown = format!("{}/0", entries[index].num);
                    return Err(bad_entry(ErrorKind::ZeroDenominator, index, width, &shown));
                }
                Entries::Fractions(memory::copied(entries)?)
            }
            Numbers::Doubles(entries) => {
                check_finite(entries, width)?;
                Entries::Doubles(memory::copied(entries)?)
            }
            Numbers::Text(entries) => read_long(
                entries,
                width,
                |x| x.parse().ok(),
                |x| text::parse(x).map(|(num, den)| Rational::new(num, den)).map_err(|kind| (kind, quoted(x))),
            )?,
            Numbers::Parsed(entries) => read_long(entries, width, Number::to_i64, |x| {
                x.exact().ok_or_else(|| (ErrorKind::Inexact, quoted(&x.to_string())))
            })?,
        };
        Ok(Self { width, count, entries })
    }

    /// One vector of `length` entries, as a positive denominator and then the numerators.
    pub fn vector(numbers: Numbers, what: &str, length: usize, space: &str) -> Result<Row, Error> {
        let given = numbers.len();
        ensure!(
            given == length,
            InvalidArgument,
            "the {what} has {given} entries, and the {space} has dimension {length}"
        );
        Ok(Self::read(numbers, length, 1)?.row(0).into_owned())
    }

    pub fn of_words(width: usize, entries: &'a [i64]) -> Self {
        Self { width, count: entries.len() / width, entries: Entries::Words(entries.into()) }
    }

    /// From rows that start with their positive denominator.
    pub fn of_homogeneous(width: usize, rows: Rows) -> Step<Self> {
        Ok(Self { width, count: rows.len(), entries: Entries::homogeneous(rows, width)? })
    }

    pub fn words(&self) -> Option<&[i64]> {
        if let Entries::Words(words) = &self.entries { Some(words) } else { None }
    }

    /// Whether the entries came as doubles.
    pub fn is_rounded(&self) -> bool {
        matches!(self.entries, Entries::Doubles(_))
    }

    /// Row `i`: its positive denominator, then its numerators.
    pub fn row(&self, i: usize) -> Cow<'_, [Int]> {
        let span = i * self.width..(i + 1) * self.width;
        match &self.entries {
            Entries::Words(all) => [1].iter().chain(&all[span]).map(|&x| Int::from(x)).collect(),
            Entries::Fractions(all) => {
                homogeneous(all[span].iter().map(|x| Rational::new(x.num.into(), x.den.into()))).into()
            }
            Entries::Doubles(all) => homogeneous(all[span].iter().map(|&x| Rational::of_double(x))).into(),
            Entries::Homogeneous(rows, _) => Cow::Borrowed(&rows[i]),
        }
    }

    /// Row `i` in doubles, each right to a few roundings unless it overflows or underflows.
    pub fn rough_row(&self, i: usize, out: &mut [f64]) {
        for (j, rough) in out[..self.width].iter_mut().enumerate() {
            let at = i * self.width + j;
            *rough = match &self.entries {
                Entries::Words(all) => all[at] as f64,
                Entries::Fractions(all) => all[at].num as f64 / all[at].den as f64,
                Entries::Doubles(all) | Entries::Homogeneous(_, all) => all[at],
            };
        }
    }

    /// All rows as integers, and the common denominator that they stand over.
    pub fn scaled(&self) -> Step<(Rows, Int)> {
        if let Some(words) = self.words() {
            if words.len() > 256 {
                memory::ensure(48 * (words.len() + self.count))?;
            }
            return Ok((words.chunks(self.width).map(matrix::of_words).collect(), Int::ONE));
        }
        let (mut scale, mut rows, mut allowance) = (Int::ONE, Vec::new(), Allowance::default());
        for i in 0..self.count {
            let row = self.row(i);
            allowance.spend(memory::weight([&scale, &row[0]]))?;
            scale = scale.lcm(&row[0]);
        }
        for i in 0..self.count {
            let row = self.row(i);
            allowance.spend(memory::weight(row.iter()) + self.width * memory::weight([&scale]))?;
            memory::push(&mut rows, matrix::scaled(&row[1..], &(&scale / &row[0])))?;
        }
        Ok((rows, scale))
    }
}
