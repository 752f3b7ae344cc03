//! polymake's plain text files: named sections, with the homogenising coordinate first.

use super::properties::{Properties, Property};
use super::source::Source;
use super::token::{push_line, words};
use crate::record::{Fault, Grid, Record};

pub fn read(source: &mut Source) -> Result<Option<Record>, Fault> {
    let (mut properties, mut text, mut start) = (Properties::default(), String::new(), 1);
    properties.homogeneous = true;
    let mut section: Option<(u64, Property, Grid)> = None;
    loop {
        let line = source.read_line(&mut text)?;
        let first = words(&text).next().filter(|_| line.is_some());
        if first.is_some_and(|word| word.starts_with("<?xml")) {
            return Err(Fault::new(1, super::detect::XML));
        }
        let name =
            first.filter(|word| word.starts_with(|c: char| c.is_alphabetic() || c == '_') && words(&text).count() == 1);
        if let Some((line, property, grid)) = section.take_if(|_| name.is_some() || line.is_none()) {
            start = if properties.is_empty() { line } else { start };
            properties.add(property, grid).map_err(|why| Fault::new(line, why))?;
        }
        let Some(line) = line else { break };
        match (name, first, &mut section) {
            (Some(name), ..) => {
                section = Property::named(name.as_bytes()).map(|property| (line, property, Grid::new()))
            }
            (_, Some(word), Some(_)) if word.starts_with('(') => {
                return Err(Fault::new(line, "sparse rows are not read: save the matrix dense"));
            }
            (_, Some(_), Some((.., grid))) => push_line(grid, &text).map_err(|why| Fault::new(line, why))?,
            _ => {}
        }
    }
    Ok(Some(Record::new(start, properties.body().map_err(|why| Fault::new(start, why)))))
}
