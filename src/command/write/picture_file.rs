//! Saves a picture without harm to any other file.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// Refuses a path that is an input, or holds anything but a picture.
pub fn check(path: &Path, inputs: &[PathBuf]) -> Result<(), String> {
    let refusal =
        |what: &str| Err(format!("{} is {what}, and is not overwritten: give --svg another name", path.display()));
    let Ok(real) = fs::canonicalize(path) else { return Ok(()) };
    if inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == real)) {
        return refusal("an input");
    } else if !real.is_file() {
        return Ok(());
    }
    let mut start = Vec::new();
    File::open(&real)
        .and_then(|file| file.take(4096).read_to_end(&mut start))
        .map_err(|error| format!("{}: {error}", path.display()))?;
    let text = String::from_utf8_lossy(&start);
    let mut tags =
        text.trim_start_matches('\u{feff}').trim_start().split('<').filter(|tag| !tag.starts_with(['?', '!']));
    let is_picture = tags.next() == Some("") && tags.next().is_some_and(|tag| tag.starts_with("svg"));
    if is_picture || start.is_empty() { Ok(()) } else { refusal("not an SVG picture") }
}

/// Writes beside the file and then renames, so that a failure leaves the old picture whole.
pub fn save(path: &Path, picture: &str) -> io::Result<()> {
    // A device or a pipe cannot be replaced.
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return fs::write(path, picture);
    }
    let real = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let beside = real.with_file_name(format!(".latsize-{}.svg", std::process::id()));
    let mut file = File::create_new(&beside)?;
    let saved = file.write_all(picture.as_bytes()).and_then(|()| fs::rename(&beside, &real));
    saved.inspect_err(|_| drop(fs::remove_file(&beside)))
}
