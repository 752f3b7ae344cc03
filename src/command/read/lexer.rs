//! The tokens of bracket lists and JSON.

use super::source::{Source, decode};
use super::token::short_integer;
use crate::record::Fault;

/// The deepest nesting of brackets.
pub const MAX_DEPTH: usize = 64;

/// The longest number, name or string. It holds the longest fraction that the library reads.
pub const MAX_TOKEN: usize = 1 << 16;

pub fn closer(opener: u8) -> Option<u8> {
    match opener {
        b'[' => Some(b']'),
        b'(' => Some(b')'),
        b'{' => Some(b'}'),
        b'<' => Some(b'>'),
        _ => None,
    }
}

#[inline(always)]
pub fn ends_word(byte: u8) -> bool {
    matches!(
        byte,
        b',' | b']' | b'[' | b'(' | b')' | b'{' | b'}' | b'<' | b'>' | b';' | b':' | b'=' | b'"' | b'#' | 0..=b' '
    )
}

pub struct Lexer<'s, 'a> {
    pub source: &'s mut Source<'a>,
    /// The bytes of the latest word or string.
    pub token: Vec<u8>,
    pub depth: usize,
    /// In a file with one record a line, the first two bytes of a record.
    pub boundary: Option<[u8; 2]>,
    /// Whether the latest space that was passed ended with a line end.
    pub at_margin: bool,
}

impl Lexer<'_, '_> {
    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(self.source.line, message)
    }

    /// Passes spaces and comments, and gives the byte after them.
    #[inline(always)]
    pub fn peek(&mut self) -> Result<Option<u8>, Fault> {
        match self.source.peek() {
            Some(byte @ (b'0'..=b'9' | b'-' | b',' | b'[' | b']')) => Ok(Some(byte)),
            _ => self.peek_past_space(),
        }
    }

    fn peek_past_space(&mut self) -> Result<Option<u8>, Fault> {
        while let Some(byte) = self.source.peek() {
            let ahead =
                if matches!(byte, b'/' | b'(' | 0x80..) { self.source.ahead(3) } else { self.source.buffered() };
            match ahead {
                [b'\n', ..] => {
                    self.source.next();
                    self.at_margin = true;
                    if self.depth > 0 && self.boundary.is_some_and(|start| self.source.ahead(2).starts_with(&start)) {
                        return Err(Fault::new(self.source.line - 1, "the line ends before its brackets are closed"));
                    }
                    continue;
                }
                [b' ' | b'\t' | 0xa0, ..] => self.source.skip(1),
                [0xc2, 0xa0, ..] => self.source.skip(2),
                [0xef, 0xbb, 0xbf, ..] => self.source.skip(3),
                [b'#' | b'%', ..] | [b'/', b'/', ..] => self.source.skip_line(),
                [b'/', b'*', ..] => self.comment(b"*/")?,
                [b'(', b'*', ..] => self.comment(b"*)")?,
                _ => return Ok(Some(byte)),
            }
            self.at_margin = false;
        }
        Ok(None)
    }

    fn comment(&mut self, end: &[u8]) -> Result<(), Fault> {
        let unclosed = self.fault("this comment is never closed");
        self.source.skip(2);
        while !self.source.ahead(2).starts_with(end) {
            self.source.next().ok_or_else(|| unclosed.clone())?;
        }
        self.source.skip(2);
        Ok(())
    }

    /// Passes the byte that `peek` gave.
    #[inline(always)]
    pub fn advance(&mut self) {
        self.source.skip(1);
        self.at_margin = false;
    }

    /// Passes an opening bracket.
    #[inline(always)]
    pub fn enter(&mut self) -> Result<(), Fault> {
        self.advance();
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            Err(self.fault(format!("brackets may nest at most {MAX_DEPTH} deep")))
        } else {
            Ok(())
        }
    }

    /// Passes a closing bracket.
    #[inline(always)]
    pub fn leave(&mut self) {
        self.advance();
        self.depth -= 1;
    }

    /// Reads a short integer, if one is next and whole in the buffer.
    #[inline(always)]
    pub fn integer(&mut self) -> Option<i64> {
        let bytes = self.source.buffered();
        let (value, end) =
            short_integer(bytes, 0).filter(|&(_, end)| bytes.get(end).is_some_and(|&byte| ends_word(byte)))?;
        self.source.skip(end);
        self.at_margin = false;
        Some(value)
    }

    /// Reads a list of short integers with commas into `row`, if one is next and whole in the buffer.
    #[inline(always)]
    pub fn short_row<'r>(&mut self, row: &'r mut [i64]) -> Option<&'r [i64]> {
        let bytes = self.source.buffered();
        let (close, mut at) = (closer(*bytes.first()?)?, 1);
        for index in 0..row.len() {
            (row[index], at) = short_integer(bytes, at)?;
            match bytes[at..] {
                [b',', b' ', ..] => at += 2,
                [b',', ..] => at += 1,
                [byte, ..] if byte == close => {
                    self.source.skip(at + 1);
                    self.at_margin = false;
                    return Some(&row[..=index]);
                }
                _ => break,
            }
        }
        None
    }

    fn take(&mut self, byte: u8) -> Result<(), Fault> {
        self.advance();
        self.token.push(byte);
        if self.token.len() > MAX_TOKEN {
            Err(self.fault(format!("a number or name may have at most {MAX_TOKEN} bytes")))
        } else {
            Ok(())
        }
    }

    /// Reads a number or a name into `token`.
    pub fn word(&mut self) -> Result<(), Fault> {
        self.token.clear();
        while let Some(byte) = self.source.peek().filter(|&byte| !ends_word(byte)) {
            self.take(byte)?;
        }
        if self.token.is_empty() { Err(self.unexpected("a value")) } else { Ok(()) }
    }

    /// Reads a string in single or double quotes into `token`, with its escapes resolved.
    pub fn string(&mut self, quote: u8) -> Result<(), Fault> {
        self.advance();
        self.token.clear();
        let plain = self
            .source
            .buffered()
            .iter()
            .take(MAX_TOKEN)
            .take_while(|&&byte| ![quote, b'\\', b'\n'].contains(&byte))
            .count();
        self.token.extend_from_slice(&self.source.buffered()[..plain]);
        self.source.skip(plain);
        let mut escaped = false;
        loop {
            let byte = self
                .source
                .peek()
                .filter(|&byte| byte != b'\n')
                .ok_or_else(|| self.fault("a string is not closed on its line"))?;
            if byte == quote && !escaped {
                self.advance();
                break;
            }
            escaped = byte == b'\\' && !escaped;
            self.take(byte)?;
        }
        if self.token.contains(&b'\\') {
            let text: String = serde_json::from_str(&format!("\"{}\"", decode(&self.token)))
                .map_err(|_| self.fault("a string has a bad escape"))?;
            self.token = text.into_bytes();
        }
        Ok(())
    }

    pub fn unexpected(&mut self, wanted: &str) -> Fault {
        let found = match self.source.peek() {
            Some(byte) => format!("not {:?}", char::from(byte)),
            None => "but the file ends".into(),
        };
        self.fault(format!("{wanted} should be here, {found}"))
    }
}
