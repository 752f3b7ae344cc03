//! JSON objects, ours and polymake's.

use super::brackets::{Draft, Parser};
use super::lexer::closer;
use super::properties::{Properties, Property};
use super::source::decode;
use crate::record::{Fault, Id, Record};

/// Keys that only polymake writes.
const POLYMAKE: [&str; 4] = ["_type", "_ns", "_id", "cone_ambient_dim"];

impl Parser<'_, '_, '_> {
    /// Whether the brace that is next opens an object, and not one of Mathematica's lists.
    pub fn at_object(&mut self) -> bool {
        let mut at = 1;
        while at < 4096 && self.lexer.source.ahead(at + 1).get(at).is_some_and(u8::is_ascii_whitespace) {
            at += 1;
        }
        matches!(self.lexer.source.ahead(at + 1).get(at), Some(b'"' | b'\'' | b'/' | b'#'))
    }

    /// Reads an object, and lets `value` read the value of each key. The key is in the lexer's token.
    fn members(&mut self, mut value: impl FnMut(&mut Self, u8) -> Result<(), Fault>) -> Result<(), Fault> {
        self.lexer.enter()?;
        loop {
            match self.lexer.peek()? {
                Some(b'}') => break,
                Some(quote @ (b'"' | b'\'')) => self.lexer.string(quote)?,
                _ => return Err(self.lexer.unexpected("a key in quotes")),
            }
            if self.lexer.peek()? != Some(b':') {
                return Err(self.lexer.unexpected("a colon"));
            }
            self.lexer.advance();
            let first = self.lexer.peek()?.ok_or_else(|| self.lexer.unexpected("a value"))?;
            value(self, first)?;
            match self.lexer.peek()? {
                Some(b',') => self.lexer.advance(),
                Some(b'}') => break,
                _ => return Err(self.lexer.unexpected("a comma or a closing brace")),
            }
        }
        self.lexer.leave();
        Ok(())
    }

    /// Passes a value. With `search`, objects in its arrays are read as bodies; `demand` makes each be one.
    fn pass(&mut self, first: u8, search: bool, demand: bool) -> Result<bool, Fault> {
        let mut found = false;
        match first {
            b'"' | b'\'' => self.lexer.string(first)?,
            b'{' if search => found = self.object(demand)?,
            b'{' => self.members(|parser, first| parser.pass(first, false, false).map(drop))?,
            b'[' | b'(' => {
                self.lexer.enter()?;
                loop {
                    match self.lexer.peek()?.ok_or_else(|| self.lexer.unexpected("a closing bracket"))? {
                        b',' => self.lexer.advance(),
                        byte if Some(byte) == closer(first) => break,
                        byte => found |= self.pass(byte, search, demand)?,
                    }
                }
                self.lexer.leave();
            }
            _ => self.lexer.word()?,
        }
        Ok(found)
    }

    /// Reads an object among the rows of a matrix. Only polymake's `{"cols": n}` belongs there.
    pub fn column_count(&mut self, draft: &mut Draft) -> Result<(), Fault> {
        if self.lexer.at_margin && !self.lexer.source.ahead(7).starts_with(b"{\"cols\"") {
            return Err(Fault::new(self.lexer.source.line - 1, "the line ends before its brackets are closed"));
        }
        self.members(|parser, first| {
            if !parser.lexer.token.eq_ignore_ascii_case(b"cols") {
                draft.change(parser.lexer.source.line, |_| {
                    Err("a row is an object, as in a sparse matrix: write each row as a list".into())
                });
            }
            parser.pass(first, false, false).map(drop)
        })
    }

    fn id(&mut self, first: u8) -> Result<Id, Fault> {
        if closer(first).is_some() {
            return Err(self.lexer.unexpected("a string or a number, as the id,"));
        }
        self.pass(first, false, false)?;
        let text = decode(&self.lexer.token).into_owned();
        let bare = !matches!(first, b'"' | b'\'') && serde_json::from_str::<serde_json::Value>(&text).is_ok();
        Ok(if bare { Id::Bare(text) } else { Id::Text(text) })
    }

    /// Reads an object that is a body or holds a list of them, and says whether it gave a record.
    ///
    /// With `demand`, one that does neither is a fault.
    pub fn object(&mut self, demand: bool) -> Result<bool, Fault> {
        let (line, mut properties) = (self.lexer.source.line, Properties::default());
        let (mut ids, mut fault, mut holds_bodies) = ([None, None], None, false);
        let read = self.members(|parser, first| {
            let key = parser.lexer.token.trim_ascii();
            let is = |name: &str| key.eq_ignore_ascii_case(name.as_bytes());
            properties.homogeneous |= POLYMAKE.into_iter().any(is);
            if let Some(property) = Property::named(key).filter(|_| closer(first).is_some()) {
                let (at, mut draft) = (parser.lexer.source.line, Draft::new());
                if parser.list(first, &mut draft, false)? == super::brackets::Shape::Row {
                    draft.change(at, |_| Err("a list of rows should be here, not a list of numbers".into()));
                }
                let added = draft
                    .fault
                    .map_or_else(|| properties.add(property, draft.grid).map_err(|why| Fault::new(at, why)), Err);
                fault = fault.take().or(added.err());
            } else if is("id") || (is("_id") || is("name")) && closer(first).is_none() {
                let rank = usize::from(!is("id"));
                ids[rank] = Some(parser.id(first)?);
            } else {
                let demand = is("data");
                holds_bodies |= parser.pass(first, properties.is_empty() && (first == b'[' || demand), demand)?;
            }
            Ok(())
        });
        let [id, name] = ids;
        if let Err(fault) = read {
            self.sink.pending_id = id.or(name);
            return Err(fault);
        }
        if properties.is_empty() && fault.is_none() && (holds_bodies || !demand) {
            return Ok(holds_bodies);
        }
        properties.homogeneous |= self.sink.layout.homogeneous;
        properties.columns = self.sink.layout.columns;
        let data = fault.map_or_else(|| properties.body().map_err(|why| Fault::new(line, why)), Err);
        self.give(Record { id: id.or(name), line, data });
        Ok(true)
    }
}
