//! A long file of plain records goes to the workers as text, so that all threads parse it.
//!
//! A block is sent before those ahead of it are known to be plain. If one is not, its output and that of the later
//! ones is dropped, and the full reader starts there.

use crate::read::plain::{self, Block};
use crate::read::{Format, Start};
use std::collections::VecDeque;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::mpsc::{SyncSender, sync_channel};

pub const SIZE: usize = 1 << 15;

/// A block, and where to say whether it is plain.
pub struct Unread {
    pub block: Block,
    pub verdict: SyncSender<bool>,
}

/// Sends up to `ahead` blocks before it waits for a verdict, and gives the place at which the full reader goes on.
pub fn send_plain(path: &Path, format: Format, ahead: usize, mut send: impl FnMut(Unread)) -> Start {
    let (mut next, mut waiting, mut text) = (Start { offset: 0, line: 1, before: 0 }, VecDeque::new(), Vec::new());
    let Ok(mut file) = File::open(path) else { return next };
    loop {
        // After a failed read the full reader meets the same failure, and reports it.
        let is_more = file.by_ref().take(SIZE as u64).read_to_end(&mut text).is_ok_and(|count| count > 0);
        let (length, lines, records) = if is_more { plain::cut(format, &text) } else { (0, 0, 0) };
        if length > 0 {
            let (mut rest, (verdict, answer)) = (Vec::with_capacity(2 * SIZE), sync_channel(1));
            rest.extend(text.drain(length..));
            send(Unread {
                block: Block { format, text: std::mem::replace(&mut text, rest), line: next.line, before: next.before },
                verdict,
            });
            waiting.push_back((next, answer));
            next =
                Start { offset: next.offset + length as u64, line: next.line + lines, before: next.before + records };
        }
        while waiting.len() > if length > 0 { ahead } else { 0 }
            && let Some((start, answer)) = waiting.pop_front()
        {
            if answer.recv() != Ok(true) {
                return start;
            }
        }
        if length == 0 {
            return next;
        }
    }
}
