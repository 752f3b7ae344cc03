//! A long input of plain records goes to the workers as text, so that all threads parse it.
//!
//! A block is sent before those ahead of it are known to be plain. If one is not, its output and that of the later
//! ones is dropped, and the full reader starts there. So it does when a pipe pauses.

use crate::read::input::Input;
use crate::read::plain::{self, Block};
use crate::read::{self, Format, Start};
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::Duration;

/// A shorter input is left to the full reader.
const LONG: usize = 1 << 17;

/// How long a pipe may pause. At first it is brief, since the writer may be waiting for each answer.
const FIRST_PATIENCE: Duration = Duration::from_millis(20);
const PATIENCE: Duration = Duration::from_millis(250);

/// A block, and where to say whether it is plain.
pub struct Unread {
    pub block: Arc<Block>,
    pub verdict: SyncSender<bool>,
}

/// The format of an input, if it is long and has a plain spelling.
fn plain_format(name: &str, input: &mut Input) -> Option<Format> {
    let mut head = Vec::new();
    // Only a pipe that starts well is given a thread.
    let is_long = input.take_piece(&mut head)
        && read::plain_format(name, &head).is_some()
        && input.gather(&mut head, LONG, FIRST_PATIENCE);
    let format = is_long.then(|| read::plain_format(name, &head)).flatten();
    input.put_back(head);
    format
}

/// Sends blocks of about `size` bytes, up to `ahead` of them before it waits for a verdict.
///
/// It leaves the rest in `input`. If any block was plain, it gives the place at which the full reader goes on.
pub fn send_plain(
    name: &str,
    input: &mut Input,
    (size, ahead): (usize, usize),
    mut send: impl FnMut(Unread),
) -> Option<Start> {
    let mut next = Start { format: plain_format(name, input)?, line: 1, before: 0 };
    let (mut waiting, mut text) = (VecDeque::<(Arc<Block>, Receiver<bool>)>::new(), Vec::new());
    let mut is_flowing = true;
    while is_flowing || !waiting.is_empty() {
        if is_flowing && waiting.len() <= ahead {
            is_flowing = input.gather(&mut text, size, PATIENCE);
            let (length, lines, records) = plain::cut(next.format, &text);
            if length == 0 {
                is_flowing &= text.len() < LONG;
                continue;
            }
            let (mut rest, (verdict, answer)) = (Vec::with_capacity(size + size / 8), sync_channel(1));
            rest.extend(text.drain(length..));
            let block = Arc::new(Block { text: std::mem::replace(&mut text, rest), start: next });
            send(Unread { block: block.clone(), verdict });
            waiting.push_back((block, answer));
            (next.line, next.before) = (next.line + lines, next.before + records);
        } else if waiting[0].1.recv() == Ok(true) {
            waiting.pop_front();
        } else {
            break;
        }
    }
    let unread: Vec<&[u8]> = waiting.iter().map(|(block, _)| &block.text[..]).chain([&text[..]]).collect();
    input.put_back(unread.concat());
    Some(waiting.front().map_or(next, |(block, _)| block.start)).filter(|start| start.before > 0)
}
