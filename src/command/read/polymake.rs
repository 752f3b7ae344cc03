//! polymake's plain text files: named sections, with the homogenising coordinate first.

use super::notes::has_numbers;
use super::properties::{Properties, Property};
use super::sink::Sink;
use super::source::Source;
use super::token::{push_line, words};
use super::vocabulary::{resembles, unknown};
use crate::record::{Fault, Grid, Record};

/// Unless the user has `named` the format, the file must show that it is polymake's.
pub fn read(source: &mut Source, sink: &mut Sink, mut is_sure: bool) -> Result<Record, Fault> {
    let (mut properties, mut text, mut start) = (Properties::default(), String::new(), 1);
    properties.is_polymake = true;
    let (mut section, mut heading) = (None::<(u64, Property, Grid)>, String::new());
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
            let is_points = matches!(property, Property::Points | Property::Vertices);
            if is_points && !is_sure && (0..grid.rows).any(|row| grid.get(row, 0) != 1.into()) {
                return Err(Fault::new(
                    line,
                    "this could be polymake's section or a title: say --format polymake or --format table",
                ));
            }
            properties.add(property, line, Ok(grid));
        }
        let Some(line) = line else { break };
        is_sure |= first.is_some_and(|word| word.starts_with('_'));
        if first == Some("_type") {
            properties.set_type(line, &text);
        }
        let slip = |keyword: &&str| {
            name.is_some_and(|name| Property::named(name.as_bytes()).is_none() && resembles(name, keyword))
        };
        if let Some(keyword) = ["EQUATIONS", "AFFINE_HULL", "INPUT_LINEALITY"].into_iter().find(slip) {
            return Err(Fault::new(line, unknown("the section", &text, &format!("if it is {keyword}, spell it so"))));
        }
        match (name, first, &mut section) {
            (Some(name), ..) => {
                section = Property::named(name.as_bytes()).map(|property| (line, property, Grid::new()));
                heading = name.into();
            }
            (_, Some(word), Some(_)) if word.starts_with('(') => {
                return Err(Fault::new(line, "sparse rows are not read: save the matrix dense"));
            }
            (_, Some(_), Some((.., grid))) => push_line(grid, &text).map_err(|why| Fault::new(line, why))?,
            (_, Some(word), _) if heading.is_empty() && !word.starts_with('_') => sink.pass_over(line, &text),
            _ if !heading.is_empty() && has_numbers(&text) => sink.pass_name(line, &heading),
            _ => {}
        }
    }
    Ok(Record::new(start, properties.body(start, sink)))
}
