//! Calls to the library, and their answers as named fields.

use crate::bodies::{Wanted, body};
use crate::busy;
use crate::certificate::Destination;
use crate::coefficients::Coefficients;
use crate::fit;
use crate::lists::{List, MAX_LONG_DIGITS, MAX_VECTORS, ShortVectors};
use crate::record::{Data, Extras, Fault, Kind, Record};
use crate::solve::{Part, Search, Solve, Solved};
use crate::watch::watched;
use latsize::{
    Basis, Body, CellNorm, Claim, Closest, CubeSize, ErrorKind, Hull, Map, NormalForm, Number, Numbers, Progress,
    QuickBasis, Shift, Size, SmallestBox, Width,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Question {
    Size,
    Simplex,
    Fit(Shift),
    Hull,
    Width,
    Short(List),
    Reduce(CellNorm),
    Quick(CellNorm),
    Solve(Solve, Part),
    /// The vector nearest to a target, or a list of near ones.
    Closest(CellNorm, Option<List>),
    Normal(Forms),
    Equivalent(Forms),
}

/// Which normal forms are meant.
#[derive(Clone, Copy, PartialEq)]
pub struct Forms {
    /// Whether bare rows are a cell.
    pub is_cell: bool,
    pub is_linear: bool,
}

/// A question with the options of the library.
#[derive(Clone, Copy)]
pub struct Asked {
    pub question: Question,
    pub limit: Option<u64>,
    pub tolerance: Option<f64>,
    /// The threads of one long search.
    pub threads: usize,
    /// Whether the output has room for the generators of the automorphisms, which take a second search.
    pub wants_generators: bool,
    pub search: Search,
    pub certificate: Option<&'static Destination>,
}

pub enum Answer {
    Cube(CubeSize),
    Box(SmallestBox),
    /// The size for the simplex, or for another shape.
    Dilate(Size),
    Hull(Box<Hull>, usize),
    Width(Width, usize),
    Short(ShortVectors),
    /// The basis, its norms as doubles, and the relations among the given rows.
    Reduced(Basis, Vec<f64>, Vec<Number>),
    /// The basis, and as doubles its norms and then its lower bound.
    Quick(Box<QuickBasis>, Vec<f64>, usize),
    Solved(Box<Solved>),
    /// With its distance as a double.
    Closest(Closest, [f64; 1]),
    /// With its number of automorphisms, and their generators if those are wanted.
    Normal(Box<NormalForm>, Number, Vec<Map>),
    Equivalent(Option<Map>),
    /// A search that reached its limit, in this many dimensions.
    Unfinished(Box<Progress>, usize),
}

/// Some numbers of an answer.
#[derive(Clone, Copy)]
pub enum Values<'a> {
    Words(&'a [i64]),
    Numbers(&'a [Number]),
    Doubles(&'a [f64]),
}

impl Values<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::Words(all) => all.len(),
            Self::Numbers(all) => all.len(),
            Self::Doubles(all) => all.len(),
        }
    }
}

/// The value under one key of the output.
#[derive(Clone, Copy)]
pub enum Field<'a> {
    Absent,
    Flag(bool),
    /// The last of the values.
    Scalar(Values<'a>),
    List(Values<'a>),
    /// Rows of this length.
    Matrix(Values<'a>, usize),
}

impl Question {
    pub fn wants(self) -> Wanted {
        match self {
            Self::Size | Self::Simplex | Self::Fit(Shift::Real) => Wanted::Convex,
            Self::Fit(_) | Self::Hull => Wanted::Meant,
            Self::Width | Self::Short(_) => Wanted::Any(None),
            Self::Closest(norm, _) => Wanted::Any(Some(norm)),
            Self::Normal(forms) | Self::Equivalent(forms) => Wanted::Any(forms.is_cell.then_some(CellNorm::Euclidean)),
            Self::Reduce(norm) => Wanted::Lattice(norm),
            Self::Quick(norm) => Wanted::Open(Some(norm)),
            Self::Solve(..) => Wanted::Open(None),
        }
    }

    /// The keys of the output, in the order of [`Answer::fields`]. The first is what `--summary` counts by.
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Size => &["size", "widths", "minima", "matrix", "shift"],
            Self::Simplex => &["simplex", "proved", "lower", "upper", "matrix", "shift"],
            Self::Fit(_) => &["size", "proved", "lower", "upper", "matrix", "shift"],
            Self::Hull => &["vertices", "facets", "equations"],
            Self::Width => &["width", "directions"],
            Self::Short(_) => &["count", "vectors", "norms"],
            Self::Reduce(_) => &["norms", "exact_norms", "matrix", "cell"],
            Self::Quick(_) => &["norms", "matrix", "lower", "inverse", "extents"],
            Self::Solve(solve, _) => solve.keys(),
            Self::Closest(_, None) => &["distance", "exact_distance", "coefficients", "vector"],
            Self::Closest(..) => &["count", "coefficients", "distances"],
            Self::Normal(_) => &["automorphisms", "vertices", "gram", "matrix", "shift", "cell"],
            Self::Equivalent(_) => &["equivalent", "matrix", "shift"],
        }
    }
}

pub fn scalar(number: &Number) -> Field<'_> {
    Field::Scalar(Values::Numbers(std::slice::from_ref(number)))
}

fn is_exact(number: &Number) -> bool {
    number.is_rational() || !number.to_string().contains(['.', 'e'])
}

/// Rows of this length, unless there are none.
pub fn rows(entries: &[Number], width: usize) -> Field<'_> {
    if entries.is_empty() { Field::Absent } else { Field::Matrix(Values::Numbers(entries), width) }
}

impl Solved {
    fn fields(&self) -> [Field<'_>; 6] {
        use Field::{Absent, Flag, List, Matrix};
        let [value, lower, upper] =
            [self.values.first(), self.lower.as_ref(), self.upper.as_ref()].map(|x| x.map_or(Absent, scalar));
        let points = Values::Numbers(&self.points);
        match (self.asked, rows(&self.points, self.dim)) {
            (Solve::Point, Absent) => [value, Absent, Flag(self.is_proved), upper, Absent, Absent],
            (Solve::Point, _) => [value, List(points), Flag(self.is_proved), upper, Absent, Absent],
            (Solve::Conflict, _) => {
                let conflict = self.conflict.as_deref().map_or(Absent, |rows| List(Values::Numbers(rows)));
                [conflict, Flag(self.is_proved), Absent, Absent, Absent, Absent]
            }
            (Solve::First(_), _) => {
                let values = if self.sense.is_some() { List(Values::Numbers(&self.values)) } else { Absent };
                [values, Matrix(points, self.dim), Flag(self.is_proved), upper, Absent, Absent]
            }
            _ => [value, Flag(self.is_proved), lower, Matrix(points, self.dim), Absent, Absent],
        }
    }
}

impl Answer {
    pub fn fields(&self) -> [Field<'_>; 6] {
        use Field::{Absent, Flag, List, Matrix, Scalar};
        use Values::{Doubles, Numbers, Words};
        fn sized<'a>([widths, minima, matrix, shift]: [Values<'a>; 4]) -> [Field<'a>; 6] {
            [Scalar(widths), List(widths), List(minima), Matrix(matrix, widths.len()), List(shift), Absent]
        }
        match self {
            Self::Unfinished(..) => [Absent; 6],
            Self::Cube(cube) => sized([cube.widths(), cube.minima(), cube.matrix(), cube.shift()].map(Words)),
            Self::Box(smallest) => {
                sized([&smallest.widths, &smallest.minima, smallest.map.matrix(), smallest.map.shift()].map(Numbers))
            }
            Self::Dilate(size) => {
                let (proved, shift) = (size.proved(), size.map.shift());
                let matrix = Matrix(Numbers(size.map.matrix()), shift.len());
                [
                    proved.map_or(Absent, scalar),
                    Flag(proved.is_some()),
                    scalar(&size.lower),
                    scalar(&size.upper),
                    matrix,
                    List(Numbers(shift)),
                ]
            }
            Self::Hull(hull, dim) => {
                let [facets, equations] = [&hull.facets, &hull.equations].map(|rows| Matrix(Numbers(rows), dim + 1));
                [rows(&hull.vertices, *dim), facets, equations, Absent, Absent, Absent]
            }
            Self::Width(width, dim) => {
                [scalar(&width.width), Matrix(Numbers(&width.directions), *dim), Absent, Absent, Absent, Absent]
            }
            Self::Short(ShortVectors { count, dim, vectors, norms }) => {
                [scalar(count), Matrix(Numbers(vectors), *dim), List(Numbers(norms)), Absent, Absent, Absent]
            }
            Self::Reduced(basis, norms, _) => {
                let (rank, exact) = (norms.len(), is_exact(&basis.norms[0]));
                let cell = rows(&basis.cell, basis.cell.len() / rank);
                let exact = if exact { List(Numbers(&basis.norms)) } else { Absent };
                [List(Doubles(norms)), exact, rows(&basis.matrix, basis.matrix.len() / rank), cell, Absent, Absent]
            }
            Self::Quick(basis, doubles, dim) => {
                let (norms, lower) = doubles.split_at(basis.norms.len());
                let extents = rows(basis.extents.as_flattened(), 2);
                [
                    List(Doubles(norms)),
                    rows(&basis.matrix, *dim),
                    Scalar(Doubles(lower)),
                    rows(&basis.inverse, *dim),
                    extents,
                    Absent,
                ]
            }
            Self::Solved(solved) => solved.fields(),
            Self::Closest(Closest { coefficients, vector, distance, .. }, rounded) => {
                let exact = if is_exact(distance) { scalar(distance) } else { Absent };
                let vector = if vector.is_empty() { Absent } else { List(Numbers(vector)) };
                [Scalar(Doubles(rounded)), exact, List(Numbers(coefficients)), vector, Absent, Absent]
            }
            Self::Normal(form, count, _) => {
                let (NormalForm { vertices, gram, cell, map, .. }, dim) = (&**form, form.map.shift().len());
                let shift = if vertices.is_empty() { Absent } else { List(Numbers(map.shift())) };
                [
                    scalar(count),
                    rows(vertices, dim),
                    rows(gram, dim),
                    rows(map.matrix(), dim),
                    shift,
                    rows(cell, cell.len() / dim),
                ]
            }
            Self::Equivalent(None) => [Flag(false), Absent, Absent, Absent, Absent, Absent],
            Self::Equivalent(Some(map)) => {
                [Flag(true), rows(map.matrix(), map.shift().len()), List(Numbers(map.shift())), Absent, Absent, Absent]
            }
        }
    }

    pub fn is_proved(&self) -> bool {
        match self {
            Self::Dilate(size) => size.proved().is_some(),
            Self::Solved(solved) => solved.is_proved,
            _ => !matches!(self, Self::Unfinished(..)),
        }
    }

    /// The matrix and the shift, if the answer is a map.
    pub fn map(&self) -> Option<(Vec<Number>, Vec<Number>)> {
        let numbers = |words: &[i64]| words.iter().map(|&word| word.into()).collect();
        match self {
            Self::Cube(cube) => Some((numbers(cube.matrix()), numbers(cube.shift()))),
            Self::Box(SmallestBox { map, .. }) | Self::Dilate(Size { map, .. }) => {
                Some((map.matrix().into(), map.shift().into()))
            }
            _ => None,
        }
    }
}

fn normal_form(body: &Body, forms: Forms, wants_generators: bool) -> Result<Answer, latsize::Error> {
    let form = if forms.is_linear { body.linear_normal_form() } else { body.normal_form() }?;
    let generators = match (wants_generators && form.automorphisms > 1, forms.is_linear) {
        (false, _) => Vec::new(),
        (true, true) => body.linear_automorphisms()?,
        (true, false) => body.automorphisms()?,
    };
    let count = (form.automorphisms as i64).into();
    Ok(Answer::Normal(form.into(), count, generators))
}

fn ask(
    data: &Data,
    Asked { question, limit, tolerance, threads, wants_generators, search, certificate }: Asked,
) -> Result<Answer, String> {
    let has_integer_shift = data.extras.as_ref().is_some_and(|extras| extras.has_integer_shift == Some(true));
    let question = if has_integer_shift && matches!(question, Question::Fit(_)) {
        Question::Fit(Shift::Integer)
    } else {
        question
    };
    // A time takes the place of the default limit.
    let own_limit = limit.filter(|_| question != Question::Simplex).or(search.seconds.map(|_| u64::MAX));
    let made = |data: &Data| {
        body(data, question.wants(), tolerance, own_limit).map(|body| body.with_threads(busy::share(threads)))
    };
    let (body, extras) = (made(data)?, data.extras.as_deref());
    let target = Numbers::Parsed(extras.map_or(&[], |extras| &extras.target));
    // Only a cell can have dependent rows. Asking any other body would spend time on an error message that nobody reads.
    let span = match (question.wants().reads_as(data.kind) == Kind::Cell).then(|| body.span()) {
        Some(Ok(span)) => Some(span),
        Some(Err(error)) if error.kind() != ErrorKind::WrongBody => {
            // Without the span, no rows can be given in the coefficients of the input.
            let mut progress = Box::new(error.progress().ok_or_else(|| error.to_string())?.clone());
            progress.matrix.clear();
            return Ok(Answer::Unfinished(progress, body.dim()));
        }
        _ => None,
    };
    let given = Coefficients::new(data, body.dim(), span, !matches!(question, Question::Closest(_, Some(_))))?;
    let listed = |mut list: ShortVectors| {
        given.convert(&mut list.vectors);
        Answer::Short(ShortVectors { dim: given.count, ..list })
    };
    if let (Question::Width, Some(destination)) = (question, certificate) {
        destination.certify(&body, Claim::Width)?.map_err(|error| error.to_string())?;
    }
    let answer = match question {
        Question::Quick(_) | Question::Normal(_) | Question::Equivalent(_) if span.is_some() => {
            return Err(
                "the rows of the cell are dependent: `latsize reduce` gives a basis of the lattice that they generate"
                    .into(),
            );
        }
        _ if given.is_origin() && !matches!(question, Question::Closest(_, None)) => {
            return Err("no row of the cell is periodic, so its lattice has no vector but 0".into());
        }
        Question::Size => body.smallest_box().map(Answer::Box),
        Question::Simplex => body.simplex_size(limit).map(Answer::Dilate),
        Question::Fit(shift) => fit::ask(&body, extras, shift)?.map(Answer::Dilate),
        Question::Hull => body.hull().map(|hull| Answer::Hull(hull.into(), body.dim())),
        Question::Width => body.width().map(|mut width| {
            given.convert(&mut width.directions);
            Answer::Width(width, given.count)
        }),
        Question::Short(list) => list.of(&body, None).map(listed),
        Question::Closest(_, Some(list)) => list.of(&body, Some(target)).map(listed),
        Question::Closest(..) => given.closest(&body, target).map(|mut closest| {
            given.convert(&mut closest.coefficients);
            let distance = closest.distance.to_f64();
            Answer::Closest(closest, [distance])
        }),
        Question::Normal(forms) => normal_form(&body, forms, wants_generators),
        Question::Equivalent(forms) => {
            let first = extras.and_then(|extras| extras.first.as_deref()).map_or(Err("it is missing".into()), made);
            let first = first.map_err(|why| format!("the first body: {why}"))?;
            if forms.is_linear { first.linear_equivalence(&body) } else { first.equivalence(&body) }
                .map(Answer::Equivalent)
        }
        Question::Solve(solve, part) => {
            let none = Extras::default();
            let extras = extras.unwrap_or(&none);
            search.check(&body, extras)?;
            let ask = |body: &Body| solve.ask(body, part, extras, search, certificate);
            watched(made(data)?, search.seconds, ask)?.map(|solved| Answer::Solved(solved.into()))
        }
        Question::Quick(_) => body.quick_basis().map(|basis| {
            // A lower bound must not be rounded up.
            let doubles =
                basis.norms.iter().map(Number::to_f64).chain([basis.lower.to_f64().next_down().max(0.0)]).collect();
            Answer::Quick(basis.into(), doubles, body.dim())
        }),
        Question::Reduce(_) => body.basis().map(|mut basis| {
            let (norms, mut relations) = (
                basis.norms.iter().map(Number::to_f64).collect(),
                span.map_or(Vec::new(), |span| span.relations.clone()),
            );
            given.convert(&mut basis.matrix);
            given.spread(&mut relations);
            Answer::Reduced(basis, norms, relations)
        }),
    };
    answer.or_else(|error| match (error.kind(), error.progress(), question) {
        (ErrorKind::Stopped, _, Question::Solve(..)) => {
            Err("there are too many points to list: --count gives their number".into())
        }
        (ErrorKind::Stopped, ..) => Err(format!(
            "there are more than {MAX_VECTORS} vectors or {} MiB of digits to list: lower --up-to",
            MAX_LONG_DIGITS >> 20
        )),
        (ErrorKind::LimitReached, None, _)
        | (ErrorKind::LimitReached, _, Question::Short(_) | Question::Closest(_, Some(_)) | Question::Simplex) => {
            Err("the search reached its limit: raise --limit".into())
        }
        (_, Some(progress), _) => {
            let mut progress = Box::new(progress.clone());
            given.convert(&mut progress.matrix);
            Ok(Answer::Unfinished(progress, given.count))
        }
        _ => Err(error.to_string()),
    })
}

/// In more dimensions a cube size can be a long search, which needs a body to keep to `--limit`.
const MAX_DIRECT_CUBE_DIM: usize = 3;

#[inline(always)]
pub fn answer(record: &Record, asked: Asked) -> Result<Answer, Fault> {
    let data @ Data { kind, grid, .. } = record.data.as_ref().map_err(Fault::clone)?;
    // The cube size of integer points needs no body. What fails here is asked again, as one.
    if let (Question::Size, None, Kind::Rows | Kind::Points) = (asked.question, asked.tolerance, kind)
        && let Some(words) = grid.words().filter(|_| grid.width <= MAX_DIRECT_CUBE_DIM)
        && let Ok(size) = latsize::cube_size(grid.width, words)
    {
        return Ok(Answer::Cube(size));
    }
    ask(data, asked).map_err(|why| Fault::new(record.line, why))
}
