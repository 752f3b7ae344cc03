//! How a run tells the user that something went wrong.

use std::borrow::Cow;
use std::io::{self, Write};

/// How a run went. The worst outcome of any record is the exit status.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    #[default]
    Answered,
    Unproved,
    Failed,
}

/// Whether it is a control character, or one that breaks a line or sets the direction of text.
pub fn steers(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with each such character written out, so that a file cannot steer a terminal.
pub fn escaped(text: &str) -> Cow<'_, str> {
    if plain_length(text.as_bytes()) == text.len() {
        return text.into();
    }
    text.chars().flat_map(|c| if steers(c) { c.escape_default().collect() } else { vec![c] }).collect()
}

/// Tells the user on standard error. If that is closed too, there is nobody to tell.
pub fn complain(message: &str) {
    let lines: Vec<_> = message.split("\n  ").map(escaped).collect();
    writeln!(io::stderr(), "latsize: {}", lines.join("\n  ")).unwrap_or(());
}

/// A closed pipe is no failure: its reader has all that it wants.
pub fn exit_status(ended: io::Result<Outcome>) -> u8 {
    match ended {
        Ok(Outcome::Answered) => 0,
        Ok(Outcome::Failed) => 1,
        Ok(Outcome::Unproved) => 3,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => 0,
        // Windows may call it ERROR_PIPE_NOT_CONNECTED.
        Err(error) if cfg!(windows) && error.raw_os_error() == Some(233) => 0,
        Err(error) => {
            complain(&format!("cannot write the output: {error}"));
            1
        }
    }
}

/// How many of the first bytes are printable ASCII that JSON takes without an escape. It looks at eight at a time.
#[inline(always)]
pub fn plain_length(text: &[u8]) -> usize {
    let each = |byte: u8| u64::from_le_bytes([byte; 8]);
    let mut length = 0;
    while let Some(eight) = text[length..].first_chunk().map(|eight| u64::from_le_bytes(*eight)) {
        // A borrow or a carry spoils only the bytes after the first odd one.
        let [quotes, slashes] = [b'"', b'\\'].map(|odd| (eight ^ each(odd)).wrapping_sub(each(1)));
        let odd = (quotes | slashes | eight.wrapping_sub(each(b' ')) | eight.wrapping_add(each(1))) & each(0x80);
        if odd != 0 {
            return length + odd.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    length
        + text[length..]
            .iter()
            .take_while(|&&byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\')
            .count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_byte_is_judged_the_same_in_a_word_and_alone() {
        for (byte, place) in (0..=255).flat_map(|byte| (0..16).map(move |place| (byte, place))) {
            let mut text = *b" ~!#[]az09 ~!#[]";
            text[place] = byte;
            assert_eq!(plain_length(&text), if plain_length(&[byte]) == 1 { 16 } else { place });
        }
    }
}
