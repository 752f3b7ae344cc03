//! A model while it is being read: named columns, rows with two ends, and exact numbers.

use crate::limits::{MAX_INEQUALITIES, MAX_MODEL_DIM};
use crate::numbers::meant::{DOUBLE_BITS, meant};
use crate::numbers::{Allowance, Int, Rational, memory, sort_by, text};
use crate::programs::{Column, Constraint, Form, Objective, Problem};
use crate::runtime::Error;
use crate::status::{ErrorKind, Step};
use std::collections::BTreeMap;
use std::ffi::CString;

/// What is wrong on some line.
pub struct Fault(ErrorKind, String);

impl Fault {
    pub fn new(message: impl Into<String>) -> Self {
        Self(ErrorKind::MalformedText, message.into())
    }

    /// For a part of the format that describes more than a mixed integer linear program.
    pub fn unsolved(what: &str) -> Self {
        Self(ErrorKind::InvalidArgument, format!("{what} are not solved: latsize takes only linear models"))
    }

    /// Lines count from 1.
    pub fn at(self, line: usize) -> Error {
        Error::in_row(self.0, line.saturating_sub(1), format!("line {line}: {}", self.1))
    }
}

impl From<ErrorKind> for Fault {
    fn from(kind: ErrorKind) -> Self {
        Self(kind, kind.to_string())
    }
}

/// A word as a message shows it.
pub fn shown(word: &str) -> String {
    format!("{:?}", word.chars().take(40).collect::<String>())
}

/// A number that may stand for infinity.
#[derive(Clone)]
pub struct End {
    /// For the word `inf`, it only has the sign.
    pub value: Rational,
    pub is_word: bool,
    /// Solvers write 1e20 or more for a bound that is not there.
    pub is_huge: bool,
}

impl End {
    pub fn negated(self) -> Self {
        Self { value: self.value.negated(), ..self }
    }

    /// As the lower (side 0) or the upper (side 1) end of a range.
    pub fn bound(&self, side: usize) -> Result<Option<Rational>, Fault> {
        let is_outwards = self.value.num.is_negative() == (side == 0);
        if self.is_word && !is_outwards {
            return Err(Fault::new("no number is beyond infinity, so this bound cannot hold"));
        }
        Ok(Some(self.value.clone()).filter(|_| !(self.is_huge && is_outwards)))
    }
}

/// The fraction that a decimal stands for, if it is a double that was printed with all its digits.
fn printed_double(word: &str, exact: &Rational) -> Option<Rational> {
    let mantissa = word.bytes().take_while(|byte| !byte.eq_ignore_ascii_case(&b'e')).filter(u8::is_ascii_digit);
    let digits = mantissa.skip_while(|&digit| digit == b'0').count();
    (16..=40).contains(&digits).then_some(())?;
    let double: f64 = word.parse().ok().filter(|double: &f64| double.is_normal() && !exact.den.is_one())?;
    let (num, den) = text::parse(&format!("{double:.*e}", digits - 1)).ok()?;
    let binary = Rational::of_double(double);
    (Rational::new(num, den) == *exact).then(|| meant(binary.clone(), DOUBLE_BITS)).filter(|own| *own != binary)
}

/// Some terms, which may name a column twice.
pub type Terms = Vec<(usize, Rational)>;

/// A program with the names of its columns and rows.
pub struct Named {
    pub problem: Problem,
    pub names: Vec<CString>,
    pub row_names: Vec<CString>,
    /// The row of the file that each row of the program is from. A range makes two.
    pub groups: Vec<usize>,
}

impl Named {
    /// A program that is from no file.
    pub fn plain(problem: Problem) -> Self {
        Self { problem, names: Vec::new(), row_names: Vec::new(), groups: Vec::new() }
    }
}

#[derive(Default)]
pub struct Draft<'a> {
    places: BTreeMap<&'a str, usize>,
    names: Vec<CString>,
    pub columns: Vec<Column>,
    rows: Vec<Constraint>,
    row_names: Vec<CString>,
    groups: Vec<usize>,
    allowance: Allowance,
}

/// A multiple of a form, and the factor.
fn form_of(constant: Rational, mut terms: Terms) -> Step<(Form, Int)> {
    sort_by(&mut terms, &|a, b| a.0.cmp(&b.0))?;
    terms.dedup_by(|later, first| {
        if later.0 == first.0 {
            first.1 = first.1.plus(&later.1).lowest();
        }
        later.0 == first.0
    });
    Ok(Form::of_fractions(constant, &terms))
}

impl<'a> Draft<'a> {
    pub fn find(&self, name: &str) -> Option<usize> {
        self.places.get(name).copied()
    }

    pub fn has_name_but_for_case(&self, name: &str) -> bool {
        self.places.keys().any(|own| own.eq_ignore_ascii_case(name))
    }

    /// The column of this name. A new one is continuous and not negative.
    pub fn column(&mut self, name: &'a str) -> Result<usize, Fault> {
        if let Some(known) = self.find(name) {
            return Ok(known);
        } else if self.names.len() == MAX_MODEL_DIM {
            let why =
                format!("a model may have at most {MAX_MODEL_DIM} variables: a larger one is a job for a MIP solver");
            return Err(Fault(ErrorKind::UnsupportedDimension, why));
        } else if name.contains('\u{fffd}') {
            // Two such names could have differed in just those bytes.
            return Err(Fault::new("some bytes of this name do not decode: name the file's encoding"));
        }
        self.allowance.spend(name.len())?;
        self.places.insert(name, self.names.len());
        self.names.push(CString::new(name).map_err(|_| ErrorKind::MalformedText)?);
        self.columns.push(Column { bounds: [Some(Rational::ZERO), None], is_integer: false });
        Ok(self.names.len() - 1)
    }

    /// A finite decimal. Fortran writes its exponent with a D.
    pub fn number(&mut self, word: &str) -> Result<Rational, Fault> {
        let plain = word.replace(['D', 'd'], "e").replace('−', "-");
        let (num, den) = text::parse(&plain).map_err(|kind| match kind {
            ErrorKind::TooLarge => Fault(kind, format!("{} has too many digits", shown(word))),
            ErrorKind::NotFinite => Fault(kind, format!("{} is not finite", shown(word))),
            _ => Fault::new(format!("{} is not a number", shown(word))),
        })?;
        self.allowance.spend(2 * memory::weight([&num, &den]))?;
        let exact = Rational::new(num, den).lowest();
        Ok(printed_double(&plain, &exact).unwrap_or(exact))
    }

    /// A decimal or infinity. A number that is written out in digits is meant as it is, however long.
    pub fn end(&mut self, word: &str) -> Result<End, Fault> {
        if ["inf", "infinity"].iter().any(|own| word.trim_start_matches(['+', '-']).eq_ignore_ascii_case(own)) {
            let value = Int::from(if word.starts_with('-') { -1 } else { 1 }).into();
            return Ok(End { value, is_word: true, is_huge: true });
        }
        let value = self.number(word)?;
        let is_huge = word.contains(['e', 'E', 'd', 'D']) && value.num.abs() >= Int::from(10).pow(20) * &value.den;
        Ok(End { value, is_word: false, is_huge })
    }

    /// Adds the rows that keep a sum of terms between two ends. One with no name is called c1, c2 and so on, by its place.
    pub fn add_row(&mut self, name: Option<&str>, terms: Terms, ends: [Option<Rational>; 2]) -> Result<(), Fault> {
        if self.rows.len().max(self.row_names.len()) >= MAX_INEQUALITIES {
            return Err(Fault(ErrorKind::TooLarge, format!("a model may have at most {MAX_INEQUALITIES} rows")));
        }
        let longest =
            terms.iter().map(|(_, a)| a).chain(ends.iter().flatten()).map(|a| memory::weight([&a.num, &a.den])).max();
        self.allowance.spend(4 * (terms.len() + 2) * longest.unwrap_or(0))?;
        let group = self.row_names.len();
        let name = name.map_or_else(|| format!("c{}", group + 1), String::from);
        self.allowance.spend(name.len())?;
        memory::push(&mut self.row_names, CString::new(name).map_err(|_| ErrorKind::MalformedText)?)?;
        let is_equation = ends[0] == ends[1];
        for (side, end) in ends.into_iter().enumerate().take(2 - usize::from(is_equation)) {
            let Some((form, _)) = end.map(|end| form_of(end.negated(), terms.clone())).transpose()? else { continue };
            memory::push(&mut self.groups, group)?;
            memory::push(
                &mut self.rows,
                Constraint { form: if side == 0 { form } else { form.negated() }, is_equation },
            )?;
        }
        Ok(())
    }

    pub fn finish(self, constant: Rational, terms: Terms, is_maximum: bool) -> Result<Named, Fault> {
        if self.columns.is_empty() {
            return Err(Fault::new("the model has no variables"));
        }
        let (form, den) = form_of(constant, terms)?;
        let objective = Objective::new(form, &den, is_maximum);
        Ok(Named {
            problem: Problem { columns: self.columns, rows: self.rows, objective },
            names: self.names,
            row_names: self.row_names,
            groups: self.groups,
        })
    }
}
