//! The named matrices of a JSON object or a polymake file, and the body that they describe.

use crate::record::{Data, Grid, Kind};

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
}

impl Property {
    /// From a name in any letter case.
    pub fn named(name: &[u8]) -> Option<Self> {
        let names = [
            ("points", Self::Points),
            ("vertices", Self::Vertices),
            ("inequalities", Self::Inequalities),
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
        names
            .into_iter()
            .find_map(|(known, property)| name.trim_ascii().eq_ignore_ascii_case(known.as_bytes()).then_some(property))
    }
}

#[derive(Default)]
pub struct Properties {
    found: Vec<(Property, Grid)>,
    /// Whether points start with a homogenising coordinate, as polymake's do.
    pub homogeneous: bool,
    /// Whether points, or the vectors of a cell, are columns.
    pub columns: bool,
}

impl Properties {
    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub fn add(&mut self, property: Property, grid: Grid) -> Result<(), String> {
        if property == Property::Rays && grid.rows > 0 {
            return Err("a ray or a line makes the body unbounded".into());
        }
        if property != Property::Rays && self.found.iter().any(|(known, _)| *known == property) {
            return Err("the same matrix is named twice".into());
        }
        self.found.push((property, grid));
        Ok(())
    }

    fn take(&mut self, wanted: Property) -> Option<Grid> {
        let index = self.found.iter().position(|(property, _)| *property == wanted)?;
        let grid = self.found.swap_remove(index).1;
        let turn = self.columns && matches!(wanted, Property::Points | Property::Vertices | Property::Cell);
        Some(if turn { grid.transposed() } else { grid })
    }

    pub fn body(mut self) -> Result<Data, String> {
        if let Some(grid) = self.take(Property::Points).or_else(|| self.take(Property::Vertices)) {
            return Ok(Data::points(if self.homogeneous { grid.dehomogenised()? } else { grid }));
        }
        for (inequalities, equations) in
            [(Property::Inequalities, Property::Equations), (Property::Facets, Property::AffineHull)]
        {
            if let Some(grid) = self.take(inequalities) {
                return Data::inequalities(self.take(equations).unwrap_or_default(), &grid);
            }
        }
        if let Some(equations) = self.take(Property::Equations) {
            return Data::inequalities(equations, &Grid::default());
        }
        let lattices = [(Property::Cell, Kind::Cell), (Property::Gram, Kind::Gram)];
        let lattice = lattices.into_iter().find_map(|(property, kind)| Some(Data { kind, grid: self.take(property)? }));
        lattice.ok_or(
            "there is no body here: the keys that are read are points, vertices, inequalities, cell and gram".into(),
        )
    }
}
