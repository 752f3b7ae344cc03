//! The bytes of a file, with UTF-16 turned into UTF-8 and every line end into `\n`.

use crate::record::Fault;
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::borrow::Cow;
use std::io::{self, Read};

const BLOCK: usize = 1 << 16;

/// The longest line of a format that is read by lines.
pub const MAX_LINE: usize = 1 << 26;

pub struct Source<'a> {
    reader: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    position: usize,
    after_return: bool,
    ended: bool,
    /// The error that ended the input early.
    pub failure: Option<io::Error>,
    /// The line of the next byte, from 1.
    pub line: u64,
}

/// Text from bytes. What is not UTF-8 is taken as Windows-1252, which can change only names and comments.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

impl<'a> Source<'a> {
    pub fn new(mut reader: impl Read + 'a) -> io::Result<Self> {
        let mut start = Vec::new();
        reader.by_ref().take(2).read_to_end(&mut start)?;
        // UTF-16 without a byte-order mark shows in the zero half of its first character.
        let unmarked = match start[..] {
            [0, 1..=255] => Some(UTF_16BE),
            [1..=255, 0] => Some(UTF_16LE),
            _ => None,
        };
        let mut builder = DecodeReaderBytesBuilder::new();
        let reader = Box::new(
            builder.encoding(unmarked).utf8_passthru(true).strip_bom(true).build(io::Cursor::new(start).chain(reader)),
        );
        Ok(Self { reader, buffer: Vec::new(), position: 0, after_return: false, ended: false, failure: None, line: 1 })
    }

    /// Reads once more, and says whether the input may go on.
    #[cold]
    pub fn fill(&mut self) -> bool {
        if self.ended {
            return false;
        }
        self.buffer.drain(..std::mem::take(&mut self.position));
        let old = self.buffer.len();
        self.buffer.resize(old + BLOCK, 0);
        let read = self.reader.read(&mut self.buffer[old..]);
        self.buffer.truncate(old + *read.as_ref().unwrap_or(&0));
        match read {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => (self.ended, self.failure) = (true, Some(error)),
            Ok(count) => self.ended = count == 0,
        }
        if self.after_return || self.buffer[old..].contains(&b'\r') {
            for byte in self.buffer.split_off(old) {
                if !(self.after_return && byte == b'\n') {
                    self.buffer.push(if byte == b'\r' { b'\n' } else { byte });
                }
                self.after_return = byte == b'\r';
            }
        }
        !self.ended
    }

    /// The bytes that are at hand without waiting.
    #[inline(always)]
    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.position..]
    }

    /// At least `count` bytes, unless the input ends before.
    #[inline(always)]
    pub fn ahead(&mut self, count: usize) -> &[u8] {
        while self.buffered().len() < count && self.fill() {}
        self.buffered()
    }

    #[inline(always)]
    pub fn peek(&mut self) -> Option<u8> {
        self.ahead(1).first().copied()
    }

    /// Passes bytes that have been seen, and among which is no line end.
    #[inline(always)]
    pub fn skip(&mut self, count: usize) {
        self.position += count;
    }

    #[inline(always)]
    pub fn next(&mut self) -> Option<u8> {
        let byte = self.peek()?;
        self.position += 1;
        self.line += u64::from(byte == b'\n');
        Some(byte)
    }

    /// Passes the rest of this line, but not its end.
    pub fn skip_line(&mut self) {
        while self.peek().is_some_and(|byte| byte != b'\n') {
            self.skip(1);
        }
    }

    /// The rest of this line, without passing it, cut to `most` + 1 bytes.
    pub fn peek_line(&mut self, most: usize) -> &[u8] {
        let mut length = 0;
        loop {
            let rest = &self.buffered()[length..self.buffered().len().min(most + 1)];
            let end = rest.iter().position(|&byte| byte == b'\n');
            length += end.unwrap_or(rest.len());
            if end.is_some() || length > most || !self.fill() {
                return &self.buffered()[..length];
            }
        }
    }

    /// Reads the next line into `text`, and gives its number.
    pub fn read_line(&mut self, text: &mut String) -> Result<Option<u64>, Fault> {
        if self.peek().is_none() {
            return Ok(None);
        }
        let number = self.line;
        let bytes = self.peek_line(MAX_LINE);
        if bytes.len() > MAX_LINE {
            return Err(Fault::new(number, format!("a line may have at most {MAX_LINE} bytes")));
        }
        let length = bytes.len();
        text.clear();
        text.push_str(decode(bytes).trim_start_matches('\u{feff}'));
        self.skip(length);
        self.next();
        Ok(Some(number))
    }

    /// Whether reading on would have to wait for the writer of a pipe.
    pub fn is_drained(&self) -> bool {
        !self.ended && self.buffered().iter().all(u8::is_ascii_whitespace)
    }
}
