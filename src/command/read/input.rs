//! An open file or pipe. The wait for a pipe can be cut short, so that a writer who wants an answer is not kept waiting.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

/// As much as a pipe holds.
const PIECE: usize = 1 << 16;

enum Stream {
    /// It is shared, so that it stays here if its thread cannot start.
    Direct(Arc<Mutex<dyn Read + Send>>),
    /// What a thread of its own has read.
    Relayed(Receiver<io::Result<Vec<u8>>>),
}

pub struct Input {
    /// What has been read and not yet used.
    held: Cursor<Vec<u8>>,
    stream: Stream,
    patience: Duration,
    /// Whether it comes from a program that may be waiting for an answer.
    pub is_live: bool,
}

impl Input {
    /// Opens the file at `path`, or standard input for `-`.
    pub fn open(path: &Path) -> io::Result<Self> {
        let (stream, path): (Arc<Mutex<dyn Read + Send>>, _) = match path.as_os_str() == "-" {
            true => (Arc::new(Mutex::new(io::stdin())), "/dev/stdin".as_ref()),
            false => (Arc::new(Mutex::new(File::open(path)?)), path),
        };
        let (stream, is_live) = (Stream::Direct(stream), !path.is_file());
        Ok(Self { held: Cursor::default(), stream, patience: Duration::MAX, is_live })
    }

    /// Gives a pipe its thread, and says whether [`Input::gather`] can now keep to its time.
    fn relay(&mut self) -> bool {
        let (true, Stream::Direct(stream)) = (self.is_live, &self.stream) else { return true };
        let (stream, (send, pieces)) = (stream.clone(), sync_channel(2));
        let relay = move || {
            let (Ok(mut stream), mut room) = (stream.lock(), vec![0; PIECE]) else { return };
            loop {
                // After a failure it goes on, so that the next reader meets it too.
                let piece = stream.read(&mut room).map(|length| room[..length].to_vec());
                if piece.as_ref().is_ok_and(Vec::is_empty) || send.send(piece).is_err() {
                    return;
                }
            }
        };
        let has_started = thread::Builder::new().spawn(relay).is_ok();
        if has_started {
            self.stream = Stream::Relayed(pieces);
        }
        has_started
    }

    /// Sets `text` to what one read gives, and says whether that worked.
    pub fn take_piece(&mut self, text: &mut Vec<u8>) -> bool {
        text.resize(PIECE, 0);
        let length = self.read(text).unwrap_or(0);
        text.truncate(length);
        length > 0
    }

    /// Adds `count` bytes to `text`, and says whether they all came with no pause longer than `patience`.
    ///
    /// A failed read is not reported: the next one meets the same failure.
    pub fn gather(&mut self, text: &mut Vec<u8>, count: usize, patience: Duration) -> bool {
        self.patience = patience;
        let is_whole = self.relay() && self.take(count as u64).read_to_end(text).is_ok_and(|length| length == count);
        self.patience = Duration::MAX;
        is_whole
    }

    /// Makes `text` the next to be read.
    pub fn put_back(&mut self, mut text: Vec<u8>) {
        text.extend_from_slice(&self.held.get_ref()[self.held.position() as usize..]);
        self.held = Cursor::new(text);
    }
}

impl Read for Input {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        match (self.held.read(room)?, &mut self.stream) {
            (0, Stream::Direct(stream)) => stream.lock().unwrap_or_else(PoisonError::into_inner).read(room),
            (0, Stream::Relayed(pieces)) if !room.is_empty() => {
                self.held = Cursor::new(match pieces.recv_timeout(self.patience) {
                    Ok(piece) => piece?,
                    Err(RecvTimeoutError::Timeout) => return Err(io::ErrorKind::TimedOut.into()),
                    Err(RecvTimeoutError::Disconnected) => Vec::new(),
                });
                self.held.read(room)
            }
            (length, _) => Ok(length),
        }
    }
}
