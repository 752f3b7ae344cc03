//! Streams records from the readers, through the worker threads, to the output in their order.

use crate::answer::Question;
use crate::job::{Bodies, Style};
use crate::pairing::Pairing;
use crate::read;
use crate::read::sink::{Event, Sink};
use crate::record::{Chunk, Fault, Grid, Id, Record};
use crate::status::{Outcome, complain, exit_status};
use crate::write::{Output, Page, picture_file};
use std::io;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

/// Gathers records into chunks. Their size bounds the memory of a run.
struct Packer<'a, F> {
    job: &'a Bodies,
    send: F,
    chunk: Chunk,
    entries: usize,
    total: u64,
    has_reports: bool,
}

impl<F: FnMut(Chunk)> Packer<'_, F> {
    fn flush(&mut self) {
        self.entries = 0;
        (self.send)(std::mem::take(&mut self.chunk));
    }

    /// With `pause`, the sender of the record is waiting for its answer.
    fn add(&mut self, name: &str, record: Record, pause: bool) {
        // The other questions take far longer, so smaller chunks keep all threads busy.
        let (job, most) = (self.job, if self.job.asked.question == Question::Size { 512 } else { 64 });
        if self.chunk.file != name {
            if !self.chunk.records.is_empty() {
                self.flush();
            }
            self.chunk.file = name.into();
        }
        // A body that may take long goes out at once, so that threads share such bodies and progress shows.
        let is_heavy = |grid: &Grid| grid.width > 6 || grid.words().is_none() && !grid.has_decimals;
        self.entries +=
            record.data.as_ref().map_or(0, |data| if is_heavy(&data.grid) { 64 * most } else { data.grid.len() });
        self.total += 1;
        self.chunk.records.push(record);
        // How the first record is shown depends on whether there is a second, unless its sender is waiting.
        self.has_reports |= self.total == 1 && pause && job.files.len() == 1;
        self.chunk.has_reports = self.has_reports;
        let undecided = self.total == 1 && (job.style == Style::Text && !self.has_reports || job.svg.is_some());
        if !undecided && (pause || self.chunk.records.len() >= most || self.entries >= 64 * most) {
            self.flush();
        }
    }
}

/// Reads all files, and hands on chunks.
fn produce(job: &Bodies, mut pairing: Pairing, send: impl FnMut(Chunk)) {
    let mut packer = Packer { job, send, chunk: Chunk::default(), entries: 0, total: 0, has_reports: false };
    for path in &job.files {
        let name = read::name(path);
        let mut deliver = |event: Event| {
            let (mut record, pause) = match event {
                Event::Note(note) => return packer.chunk.notes.push(note.located(&name)),
                Event::Record(record, pause) => (record, pause),
            };
            if let (Some(Id::Place(place)), true) = (&record.id, job.files.len() > 1) {
                record.id = Some(Id::Text(format!("{name}:{place}")));
            }
            // Only the last answer to a record is waited for.
            let mut last = None;
            pairing.pair(record, &mut |next| {
                last.replace(next).into_iter().for_each(|record| packer.add(&name, record, false))
            });
            last.into_iter().for_each(|record| packer.add(&name, record, pause));
        };
        read::read_file(
            job.format,
            path,
            &mut Sink::new(&job.layout, job.asked.question.wants().takes_rows_as_points(), &mut deliver),
        );
    }
    if packer.total == 0 {
        let fault = Fault::new(0, "there is one body, and a test of equivalence needs a second");
        packer.add(&read::name(&job.files[0]), Record::new(0, Err(fault)), false);
    }
    (packer.chunk.alone, packer.chunk.has_reports) = (packer.total == 1, packer.has_reports || packer.total == 1);
    packer.flush();
}

/// Ends the process at once if the output fails, since a reader may be waiting on its input.
fn print(output: &mut Output, page: Page) {
    if let Err(error) = output.print(page) {
        std::process::exit(exit_status(Err(error)).into());
    }
}

pub fn run(job: &Bodies) -> io::Result<Outcome> {
    let checked = job.svg.as_ref().map_or(Ok(()), |path| picture_file::check(path, &job.files));
    let Ok(pairing) = checked.and_then(|()| Pairing::new(job)).inspect_err(|why| complain(why)) else {
        return Ok(Outcome::Failed);
    };
    let mut output = Output::new(job);
    if job.threads == 1 {
        produce(job, pairing, |chunk| print(&mut output, Page::of(job, &chunk)));
        return output.finish();
    }
    // Each chunk travels with the sending end of its own channel, and the receiving ends queue in order.
    let (to_workers, tasks) = sync_channel::<(Chunk, SyncSender<Page>)>(job.threads);
    let (to_printer, pages) = sync_channel::<Receiver<Page>>(2 * job.threads);
    let tasks = Mutex::new(tasks);
    let next = || tasks.lock().ok()?.recv().ok();
    let work = || std::iter::from_fn(next).for_each(|(chunk, reply)| reply.send(Page::of(job, &chunk)).unwrap_or(()));
    thread::scope(|scope| {
        thread::Builder::new().spawn_scoped(scope, work)?;
        // More workers only add speed, so it does no harm if one cannot start.
        (1..job.threads).for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, work)));
        thread::Builder::new().spawn_scoped(scope, move || {
            produce(job, pairing, |chunk| {
                let (reply, page) = sync_channel(1);
                to_printer.send(page).unwrap_or(());
                to_workers.send((chunk, reply)).unwrap_or(());
            });
        })?;
        for page in pages {
            print(&mut output, page.recv().map_err(io::Error::other)?);
        }
        output.finish()
    })
}
