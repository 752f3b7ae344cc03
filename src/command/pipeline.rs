//! Streams records from the readers, through the worker threads, to the output in their order.

use crate::answer::Question;
use crate::bodies::Wanted;
use crate::job::{Bodies, Style};
use crate::read;
use crate::read::sink::{Event, Sink};
use crate::read::source::Source;
use crate::record::{Chunk, Fault, Grid, Id};
use crate::status::{Outcome, complain, exit_status};
use crate::write::{Output, Page, picture_file};
use std::fs::File;
use std::io;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

/// Reads all files, and hands on chunks. Their size bounds the memory of a run.
fn produce(job: &Bodies, mut send: impl FnMut(Chunk)) {
    // The other questions take far longer, so smaller chunks keep all threads busy.
    let most = if job.asked.question == Question::Size { 512 } else { 64 };
    let (mut chunk, mut entries, mut total, mut has_reports) = (Chunk::default(), 0, 0u64, false);
    for path in &job.files {
        let name = if path.as_os_str() == "-" { "<stdin>".into() } else { path.display().to_string() };
        let mut deliver = |event: Event| {
            let (mut record, pause) = match event {
                Event::Note(note) => return chunk.notes.push(note.located(&name)),
                Event::Record(record, pause) => (record, pause),
            };
            if chunk.file != name {
                if !chunk.records.is_empty() {
                    send(std::mem::take(&mut chunk));
                }
                chunk.file.clone_from(&name);
            }
            if let (Some(Id::Place(place)), true) = (&record.id, job.files.len() > 1) {
                record.id = Some(Id::Text(format!("{name}:{place}")));
            }
            // A body that may take long goes out at once, so that threads share such bodies and progress shows.
            let weight = |grid: &Grid| if grid.width > 6 || grid.words().is_none() && !grid.has_decimals { 64 * most } else { 0 } + grid.len();
            entries += record.data.as_ref().map_or(0, |data| weight(&data.grid));
            total += 1;
            chunk.records.push(record);
            // How the first record is shown depends on whether there is a second, unless its sender is waiting.
            has_reports |= total == 1 && pause && job.files.len() == 1;
            chunk.has_reports = has_reports;
            let undecided = total == 1 && (job.style == Style::Text && !has_reports || job.svg.is_some());
            if !undecided && (pause || chunk.records.len() >= most || entries >= 64 * most) {
                entries = 0;
                send(std::mem::take(&mut chunk));
            }
        };
        let mut sink = Sink::new(&job.layout, !matches!(job.asked.question.wants(), Wanted::Lattice(_)), &mut deliver);
        let opened = if path.as_os_str() == "-" {
            Source::new(io::stdin().lock())
        } else {
            File::open(path).and_then(Source::new)
        };
        match opened {
            Ok(mut source) => {
                let real = if path.as_os_str() == "-" { "/dev/stdin".as_ref() } else { path.as_path() };
                source.is_live = !real.is_file();
                read::read(job.format, &name, &mut source, &mut sink);
            }
            Err(error) => sink.fail(Fault::new(0, format!("cannot open it: {error}"))),
        }
    }
    send(Chunk { alone: total == 1, has_reports: has_reports || total == 1, ..chunk });
}

/// Ends the process at once if the output fails, since a reader may be waiting on its input.
fn print(output: &mut Output, page: Page) {
    if let Err(error) = output.print(page) {
        std::process::exit(exit_status(Err(error)).into());
    }
}

pub fn run(job: &Bodies) -> io::Result<Outcome> {
    if let Some(Err(why)) = job.svg.as_ref().map(|path| picture_file::check(path, &job.files)) {
        complain(&why);
        return Ok(Outcome::Failed);
    }
    let mut output = Output::new(job);
    if job.threads == 1 {
        produce(job, |chunk| print(&mut output, Page::of(job, &chunk)));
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
            produce(job, |chunk| {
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
