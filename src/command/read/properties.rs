//! The named matrices of a JSON object or a polymake file, and the body that they describe.

use super::notes::Note;
use super::sink::Sink;
use super::token::{flags, range_ends};
use crate::exact::rational;
use crate::record::{Data, Extras, Fault, Grid, Kind};
use latsize::CellNorm;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

#[derive(Clone, Copy, PartialEq)]
pub enum Property {
    Points,
    Vertices,
    Inequalities,
    Facets,
    Equations,
    AffineHull,
    Rays,
    Cell,
    Gram,
    Target,
    Objective,
}

impl Property {
    /// From a name in any letter case.
    pub fn named(name: &[u8]) -> Option<Self> {
        Self::NAMES
            .into_iter()
            .find_map(|(known, property)| name.trim_ascii().eq_ignore_ascii_case(known.as_bytes()).then_some(property))
    }

    fn name(self) -> &'static str {
        Self::NAMES.into_iter().find_map(|(name, property)| (property == self).then_some(name)).unwrap_or("")
    }

    const NAMES: [(&'static str, Self); 20] = [
        ("points", Self::Points),
        ("vertices", Self::Vertices),
        ("inequalities", Self::Inequalities),
        ("ieqs", Self::Inequalities),
        ("eqns", Self::Equations),
        ("equalities", Self::Equations),
        ("lines", Self::Rays),
        ("target", Self::Target),
        ("targets", Self::Target),
        ("objective", Self::Objective),
        ("facets", Self::Facets),
        ("equations", Self::Equations),
        ("affine_hull", Self::AffineHull),
        ("linear_span", Self::AffineHull),
        ("rays", Self::Rays),
        ("input_rays", Self::Rays),
        ("input_lineality", Self::Rays),
        ("lineality_space", Self::Rays),
        ("cell", Self::Cell),
        ("gram", Self::Gram),
    ];
}

#[derive(Default)]
pub struct Properties {
    found: Vec<(Property, Grid)>,
    /// polymake's points start with a homogenising coordinate, and all its other properties follow from the body.
    pub is_polymake: bool,
    pub has_capitals: bool,
    /// Whether the cell is its lengths and angles.
    pub has_angles: bool,
    pub norm: Option<String>,
    /// The words under the keys `pbc`, `lower` and `upper`.
    pub settings: Vec<(&'static str, String)>,
    /// The first bad matrix, and the first key that is not understood.
    fault: Option<Fault>,
    pub unknown: Option<Fault>,
}

/// Whether each point satisfies each row (b, a).
fn satisfies(points: &Grid, rows: &Grid, holds: fn(&BigRational) -> bool) -> bool {
    let value = |row: usize, point: usize| {
        rows.row(row)
            .skip(1)
            .zip(points.row(point))
            .fold(rational(&rows.get(row, 0)), |sum, (a, x)| sum + rational(&a) * rational(&x))
    };
    // A sample of the points keeps the work in proportion to the input.
    let some = || (0..points.rows).step_by(points.rows.div_ceil(32).max(1));
    rows.rows == 0
        || rows.width == points.width + 1 && (0..rows.rows).all(|row| some().all(|point| holds(&value(row, point))))
}

impl Properties {
    pub fn is_empty(&self) -> bool {
        self.found.is_empty() && self.fault.is_none()
    }

    /// Takes in polymake's type. A cone has the properties of a polytope, but they are homogeneous.
    pub fn set_type(&mut self, line: u64, text: &str) {
        if ["Cone", "Fan", "tropical"].iter().any(|kind| text.contains(kind)) {
            self.fault = Some(Fault::new(line, "this object of polymake is no polytope: save a Polytope"));
        }
    }

    pub fn add(&mut self, property: Property, line: u64, grid: Result<Grid, Fault>) {
        let is_repeated = property != Property::Rays && self.found.iter().any(|(known, _)| *known == property);
        let added = grid.and_then(|grid| match property {
            Property::Rays if grid.rows > 0 => Err(Fault::new(line, "a ray or a line makes the body unbounded")),
            _ if is_repeated => Err(Fault::new(line, "the same matrix is named twice")),
            _ => Ok(grid),
        });
        match added {
            Ok(grid) => self.found.push((property, grid)),
            Err(fault) => drop(self.fault.get_or_insert(fault)),
        }
    }

    fn take(&mut self, wanted: Property) -> Option<Grid> {
        let index = self.found.iter().position(|(property, _)| *property == wanted)?;
        Some(self.found.swap_remove(index).1)
    }

    fn shape(&mut self, line: u64, sink: &mut Sink) -> Result<Data, String> {
        let layout = sink.layout;
        let turned = |grid: Grid| if layout.columns { grid.transposed() } else { grid };
        if let Some(grid) = self.take(Property::Points).or_else(|| self.take(Property::Vertices)).map(turned) {
            if self.is_polymake || layout.homogeneous {
                return Ok(Data::points(grid.dehomogenised()?));
            } else if self.has_capitals && grid.starts_with_ones() {
                sink.note(line, Note::Homogeneous);
            }
            let (equations, inequalities) = (
                self.take(Property::Equations).unwrap_or_default(),
                self.take(Property::Inequalities).unwrap_or_default(),
            );
            let agrees =
                satisfies(&grid, &equations, Zero::is_zero) && satisfies(&grid, &inequalities, |x| !x.is_negative());
            return agrees
                .then(|| Data::points(grid))
                .ok_or("the points do not satisfy the rows beside them: give one or the other".into());
        }
        let equations = self.take(Property::Equations);
        if let Some(grid) = self.take(Property::Inequalities) {
            return Data::inequalities(
                equations.or_else(|| self.take(Property::AffineHull)).unwrap_or_default(),
                &grid,
            );
        } else if let Some(grid) = self.take(Property::Facets) {
            return Data::inequalities(self.take(Property::AffineHull).or(equations).unwrap_or_default(), &grid);
        } else if let Some(equations) = equations {
            return Data::inequalities(equations, &Grid::default());
        }
        match (self.take(Property::Cell), self.take(Property::Gram)) {
            (Some(grid), _) if self.has_angles => Ok(Data::new(Kind::Angles, grid)),
            (Some(grid), _) => Ok(Data::new(Kind::Cell, turned(grid))),
            (_, Some(grid)) => Ok(Data::new(Kind::Gram, grid)),
            _ => Err("there is no body here: the keys that are read are points, vertices, inequalities, cell and gram"
                .into()),
        }
    }

    pub fn body(mut self, line: u64, sink: &mut Sink) -> Result<Data, Fault> {
        self.fault.take().map_or(Ok(()), Err)?;
        let mut data = self.shape(line, sink).map_err(|why| Fault::new(line, why))?;
        self.unknown.take().filter(|_| !self.is_polymake).map_or(Ok(()), Err)?;
        let is_lattice = data.kind.is_lattice();
        let norm = match self.norm.take_if(|_| is_lattice).map(|norm| norm.to_lowercase()).as_deref() {
            None => None,
            Some("euclidean") => Some(CellNorm::Euclidean),
            Some("sum") => Some(CellNorm::Sum),
            Some("max") => Some(CellNorm::Max),
            Some(_) => return Err(Fault::new(line, "the norm is euclidean, sum or max")),
        };
        let keys = sink.layout.keys;
        let [targets, objective] = [Property::Target, Property::Objective]
            .map(|key| keys.contains(&key.name()).then(|| self.take(key)).flatten());
        let has_extras = norm.is_some() || targets.is_some() || objective.is_some();
        data.extras = has_extras.then(|| Box::new(Extras { norm, targets, objective, ..Extras::default() }));
        for (key, text) in &self.settings {
            let fault = |why: String| Fault::new(line, format!("{key}: {why}"));
            match *key {
                "pbc" if is_lattice => {
                    data = flags(text).and_then(|flags| data.with_periodic(&flags)).map_err(fault)?
                }
                _ if keys.contains(key) => {
                    data.extras().ranges[usize::from(*key == "upper")] = range_ends(text).map_err(fault)?
                }
                _ => sink.pass_name(line, key),
            }
        }
        let unread = self.found.iter().filter(|(_, grid)| grid.len() > 0).map(|(property, _)| property.name());
        unread.chain(self.norm.map(|_| "norm")).for_each(|name| sink.pass_name(line, name));
        Ok(data)
    }
}
