//! Rows of input numbers, checked at the door and kept in the form that they came in.

use super::budget::Budget;
use super::error::{Error, ensure};
use crate::numbers::meant::{self, DOUBLE_BITS, SINGLE_BITS};
use crate::numbers::{
    Allowance, Int, Number, Point, Ratio, Rational, Real, Row, Rows, Wide, homogeneous, matrix, memory, text,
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
    /// Doubles. Each stands for the simple fraction or short decimal within a few units of its last place, if there is
    /// one, in a question about integer points, a model, a hull, the shape of a fit, a body that is fitted with an
    /// integer shift, and the quick basis of inequalities. The quick basis of points with no stated tolerance reads it
    /// so only where an integer slice could otherwise be lost. Elsewhere it is the exact number that it is.
    Doubles(&'a [f64]),
    /// The same in single precision.
    Floats(&'a [f32]),
    /// Integers, fractions and decimals such as `-12`, `7/3` and `1.5e-3`, read exactly. An ending such as `@53` says
    /// that the number came from a floating-point type with that many bits. If all did, from types that doubles hold,
    /// they count as doubles.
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
            Self::Floats(entries) => entries.len(),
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
    precisions: Precisions,
}

/// The bits of the floating-point types that the entries of a table came from.
enum Precisions {
    Exact,
    All(u32),
    /// It is 0 for an exact entry.
    Each(Vec<u32>),
}

impl Precisions {
    fn of(numbers: Numbers) -> Step<Self> {
        fn each<T>(entries: &[T], bits: impl Fn(&T) -> Option<u32>) -> Step<Precisions> {
            if entries.iter().all(|x| bits(x).is_none()) {
                return Ok(Precisions::Exact);
            }
            memory::collected(entries.len(), entries.iter().map(|x| bits(x).unwrap_or(0))).map(Precisions::Each)
        }
        match numbers {
            Numbers::Integers(_) | Numbers::Fractions(_) => Ok(Self::Exact),
            Numbers::Doubles(_) => Ok(Self::All(DOUBLE_BITS)),
            Numbers::Floats(_) => Ok(Self::All(SINGLE_BITS)),
            Numbers::Text(entries) => each(entries, |x| text::split_precision(x).ok()?.1),
            Numbers::Parsed(entries) => each(entries, |x| x.is_double().then_some(DOUBLE_BITS)),
        }
    }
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

/// The doubles that some texts are, if each says that it came from a type of at most their precision.
fn all_doubles(entries: &[&str]) -> Step<Option<Vec<f64>>> {
    let double = |entry: &&str| {
        let (number, bits) = text::split_precision(entry).ok()?;
        let (num, den) = bits.filter(|&bits| bits <= DOUBLE_BITS).and_then(|_| text::parse(number).ok())?;
        let exact = Rational::new(num, den);
        Some(Number::fraction(exact.clone()).to_f64()).filter(|&x| x.is_finite() && Rational::of_double(x) == exact)
    };
    if entries.first().and_then(double).is_none() {
        return Ok(None);
    }
    let doubles = memory::collected(entries.len(), entries.iter().map_while(double))?;
    Ok(Some(doubles).filter(|doubles| doubles.len() == entries.len()))
}

impl<'a> Table<'a> {
    /// Copies rows of `width` entries. It refuses more than `limit` of them, and names the first entry that is no
    /// finite number.
    pub fn read(numbers: Numbers, width: usize, limit: usize) -> Result<Self, Error> {
        let count = numbers.count(width, limit)?;
        let doubles = if let Numbers::Text(entries) = numbers { all_doubles(entries)? } else { None };
        let entries = match numbers {
            _ if doubles.is_some() => Entries::Doubles(doubles.unwrap_or_default()),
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
            Numbers::Floats(entries) => {
                let widened = memory::collected(entries.len(), entries.iter().map(|&x| f64::from(x)))?;
                check_finite(&widened, width)?;
                Entries::Doubles(widened)
            }
            Numbers::Text(entries) => read_long(
                entries,
                width,
                |x| x.parse().ok(),
                |x| {
                    let parsed = text::split_precision(x).and_then(|(number, _)| text::parse(number));
                    parsed.map(|(num, den)| Rational::new(num, den)).map_err(|kind| (kind, quoted(x)))
                },
            )?,
            Numbers::Parsed(entries) => read_long(entries, width, Number::to_i64, |x| {
                x.exact().ok_or_else(|| (ErrorKind::Inexact, quoted(&x.to_string())))
            })?,
        };
        // Machine integers are whole, so it does not matter where they came from.
        let precisions =
            if matches!(entries, Entries::Words(_)) { Precisions::Exact } else { Precisions::of(numbers)? };
        Ok(Self { width, count, entries, precisions })
    }

    /// One vector of `length` entries, as a positive denominator and then the numerators.
    pub fn vector(numbers: Numbers, what: &str, length: usize, space: &str) -> Result<Row, Error> {
        Ok(Self::of_vector(numbers, what, length, space)?.row(0).into_owned())
    }

    /// The same as a table of one row.
    pub fn of_vector(numbers: Numbers, what: &str, length: usize, space: &str) -> Result<Self, Error> {
        let given = numbers.len();
        ensure!(
            given == length,
            InvalidArgument,
            "the {what} has {given} entries, and the {space} has dimension {length}"
        );
        Self::read(numbers, length, 1)
    }

    #[inline(always)]
    pub fn of_words(width: usize, entries: impl Into<Cow<'a, [i64]>>) -> Self {
        let entries = entries.into();
        Self { width, count: entries.len() / width, entries: Entries::Words(entries), precisions: Precisions::Exact }
    }

    pub fn of_points(width: usize, points: Vec<Point>) -> Step<Self> {
        Self::of_homogeneous(width, points.into_iter().map(Point::into_homogeneous).collect())
    }

    /// From rows that start with their positive denominator.
    fn of_homogeneous(width: usize, rows: Rows) -> Step<Self> {
        Ok(Self {
            width,
            count: rows.len(),
            entries: Entries::homogeneous(rows, width)?,
            precisions: Precisions::Exact,
        })
    }

    pub fn words(&self) -> Option<&[i64]> {
        if let Entries::Words(words) = &self.entries { Some(words) } else { None }
    }

    /// Whether the entries came as doubles.
    pub fn is_rounded(&self) -> bool {
        matches!(self.entries, Entries::Doubles(_))
    }

    /// Whether any entry came from a floating-point type.
    pub fn has_floats(&self) -> bool {
        !matches!(self.precisions, Precisions::Exact)
    }

    /// The bits of the coarsest such type.
    pub fn least_precision(&self) -> Option<u32> {
        match &self.precisions {
            Precisions::Exact => None,
            Precisions::All(bits) => Some(*bits),
            Precisions::Each(all) => all.iter().copied().filter(|&bits| bits > 0).min(),
        }
    }

    /// The bits of the floating-point type that entry `j` of row `i` came from, if it did.
    pub fn precision(&self, i: usize, j: usize) -> Option<u32> {
        match &self.precisions {
            Precisions::Exact => None,
            Precisions::All(bits) => Some(*bits),
            Precisions::Each(all) => Some(all[i * self.width + j]).filter(|&bits| bits > 0),
        }
    }

    /// The table as a question about integer points reads it, unless it has no floating-point entries.
    pub fn meant(&self, budget: &mut Budget) -> Step<Option<Table<'static>>> {
        if !self.has_floats() {
            return Ok(None);
        }
        let mut rows = memory::reserved(self.count)?;
        let mut allowance = Allowance::default();
        for i in 0..self.count {
            let row = self.row(i);
            let mut entries = Vec::with_capacity(self.width);
            for (j, num) in row[1..].iter().enumerate() {
                let given = Rational { num: num.clone(), den: row[0].clone() };
                let bits = self.precision(i, j);
                budget.read(2000)?;
                budget.divisors(2, matrix::bits([num, &row[0]]).max(bits.unwrap_or(0).into()))?;
                entries.push(bits.map_or_else(|| given.clone(), |bits| meant::meant(given.clone(), bits)));
            }
            let row = homogeneous(entries.into_iter());
            allowance.spend(2 * memory::weight(&row))?;
            rows.push(row);
        }
        Table::of_homogeneous(self.width, rows).map(Some)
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

    pub fn point(&self, i: usize) -> Point {
        Point::from_homogeneous(self.row(i).into_owned())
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
    pub fn scaled(&self, budget: &mut Budget) -> Step<(Rows, Int)> {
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
            budget.divisors(usize::from(scale != row[0]), matrix::bits([&scale, &row[0]]))?;
            scale = scale.lcm(&row[0]);
        }
        for i in 0..self.count {
            let row = self.row(i);
            allowance.spend(memory::weight(row.iter()) + self.width * memory::weight([&scale]))?;
            budget.products(self.width + 4, scale.bits(), matrix::bits(row.iter()))?;
            memory::push(&mut rows, matrix::scaled(&row[1..], &(&scale / &row[0])))?;
        }
        Ok((rows, scale))
    }
}
